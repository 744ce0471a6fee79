"""The packages that the shim holds by address, and what it asks of them that is not compiled."""

import copy
import ctypes
import functools
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import thermo_core as tc
from capeopen_bridge.dwsim.compounds import ORIGIN
from capeopen_bridge.dwsim.packages import Bound
from thermo_core import plugin

Doubles = ctypes.POINTER(ctypes.c_double)
Integer, Real, Address = ctypes.c_int64, ctypes.c_double, ctypes.c_void_p
QueryFunction = ctypes.CFUNCTYPE(Integer, Integer, Real, Real, Doubles, Doubles, Doubles, Address, Integer)

LIQUID_TRANSPORT, VAPOR_TRANSPORT, SURFACE_TENSION = range(3)
STREAM_PROPERTIES = {
    "equilibrium": ("ln_phi",),
    "density": ("volume", "density", "Z"),
    "heat": ("enthalpy", "entropy", "cp", "cv", "speed_of_sound", "joule_thomson"),
    "transport": ("viscosity", "thermal_conductivity", "surface_tension"),
}
"""Those whose doubts go to DWSIM's log once a stream is solved, in groups that the user may take from elsewhere."""
MOST_LISTENERS = 32
ENVELOPE_STEP = 0.25


@dataclass
class Served:
    """`entry` and `query` own the memory that the shim's addresses point to."""

    bound: Bound
    entry: plugin.NativeEntry
    query: Any
    listeners: dict[str, tc.Package] = field(default_factory=dict)

    def listener(self, log: str) -> tc.Package:
        """A package remembers what it has warned of, so each flowsheet that shares it has a copy."""
        if log not in self.listeners:
            self.listeners[log] = copy.copy(self.bound.package) if self.listeners else self.bound.package
            if len(self.listeners) > MOST_LISTENERS:
                del self.listeners[next(iter(self.listeners))]
        return self.listeners[log]


_served: list[Served] = []


def serve(bound: Bound, notes: Iterable[str] = ()) -> Element:
    """Compile the package, and keep it for as long as the process lives.

    The reply has the addresses, the package's position for each of the flowsheet's compounds, their ideal-gas heat
    capacities, its messages by status, and the notes.
    """
    package = plugin.quiet(bound.package)
    entry, query = plugin.native_entry(package), QueryFunction(functools.partial(_query, package))
    compounds = [package.compounds[slot] for slot in bound.slots]
    values = {
        "number": len(_served),
        "model": package.model.name,
        "size": len(package.names),
        "water": next((i for i, compound in enumerate(compounds) if compound.is_water), -1),
        "solids": int(package.settings["solids"]),
        "reference": int(package.model.is_reference_equation),
        "fluid": entry.fluid,
        "phase": entry.phase,
        "flash": entry.flash,
        "query": address(query),
    }
    _served.append(Served(bound, entry, query))
    reply = _with_warnings(Element("bound", {name: str(value) for name, value in values.items()}), notes)
    for slot, compound in zip(bound.slots, compounds, strict=True):
        SubElement(reply, "slot").text = str(slot)
        reply.append(_heat_capacity(compound, package.model.name))
    for status, message in entry.messages.items():
        SubElement(reply, "message", status=str(status)).text = message
    return reply


def answer(request: Element) -> Element:
    """The reply to a request that names a served package."""
    served, given = _served[int(request.attrib["of"])], request.attrib
    package, reply = served.bound.package, Element(request.tag)
    x = [float(amount.text or 0) for amount in request.iter("amount")]
    if request.tag == "solids":
        return serve(Bound(package.with_settings(solids=True), served.bound.slots))
    if request.tag == "envelope":
        return _envelope(package, x, [float(given["quality"])] if "quality" in given else [])
    if request.tag == "doubts":
        T, P, others = float(given["T"]), float(given["P"]), given["except"].split()
        try:
            return _with_warnings(reply, doubts(served.listener(given["log"]), x, T, P, given["kind"], others))
        except tc.ThermoError as error:  # it must not cost the user a stream that has been solved
            return _with_warnings(reply, [f"The result could not be checked for doubts: {error}"])
    reply.text = package.dumps()
    return reply


def doubts(
    package: tc.Package, x: Sequence[float], T: float, P: float, kind: str, others: Sequence[str] = ()
) -> list[str]:
    """What is new to say of a phase of a solved stream, but for the groups of properties in `others`."""
    names = [name for group, members in STREAM_PROPERTIES.items() if group not in others for name in members]
    return plugin.take_warnings(package, plugin.quiet(package).phase(x, T=T, P=P, kind=kind), names)


def describe_error(error: BaseException) -> str:
    """The message, without the characters that XML cannot hold."""
    text = str(error) if isinstance(error, tc.ThermoError) and str(error) else f"{type(error).__name__}: {error}"
    return re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff]", " ", text)


def address(function: Any) -> int:
    return ctypes.cast(function, Address).value or 0


def _with_warnings(reply: Element, texts: Iterable[str]) -> Element:
    for text in texts:
        SubElement(reply, "warning").text = text
    return reply


def _heat_capacity(compound: tc.Compound, model: str) -> Element:
    """Polynomials in T, constant term first. Each but the last has the temperature at which it ends.

    There are none for a package file's curve, in whose place DWSIM's reactors and valves go on using their own.
    """
    origin = dict(compound.sources)["ideal_gas_cp"]
    element = Element("heat_capacity", own=str(int(origin == ("published", model))))
    if origin not in (ORIGIN, ("published", model)):
        return element
    for upper, coefficients in compound.ideal_gas_cp.pieces:
        piece = SubElement(element, "piece", {"upper": str(upper)} if math.isfinite(upper) else {})
        for coefficient in coefficients:
            SubElement(piece, "coefficient").text = str(coefficient)
    return element


def _envelope(package: tc.Package, z: list[float], quality: list[float]) -> Element:
    """DWSIM draws one bubble line and one dew line, each from low pressure up to the critical point."""
    fluids = plugin.quiet(package.with_settings(solids=False))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)
        envelope = fluids.envelope(z, quality=quality, step=ENVELOPE_STEP)
    reply = _with_warnings(Element("envelope"), envelope.problems)
    has_dew_line = "dew" in envelope.kind
    for name in ("bubble", "dew"):
        kinds = [name, "saturation", "critical"]
        if name == "dew" and not has_dew_line:
            kinds.append("water dew")
        points = [(T, P) for T, P, kind in zip(envelope.T, envelope.P, envelope.kind, strict=True) if kind in kinds]
        if points and points[0][1] >= points[-1][1]:
            points.reverse()
        for T, P in points:
            SubElement(reply, name, T=str(T), P=str(P))
    if has_dew_line and "water dew" in envelope.kind:
        text = "The envelope's dew line is that of the hydrocarbons. Water condenses at higher temperatures."
        _with_warnings(reply, [text])
    for line in envelope.quality_lines.values():
        for T, P in zip(line.T, line.P, strict=True):
            SubElement(reply, "quality", T=str(T), P=str(P))
    if point := envelope.critical_point:
        volume = fluids.phase(z, T=point.T, P=point.P).volume
        SubElement(reply, "critical", T=str(point.T), P=str(point.P), volume=str(volume))
    return reply


def _query(
    package: tc.Package, query: int, T: float, P: float, x: Any, y: Any, values: Any, message: int, room: int
) -> int:
    """Fills `values` and returns 0, or writes an error into `message` and returns its length."""
    try:
        size = len(package.names)
        phase = package.phase(x[:size], T=T, P=P, kind="vapor" if query == VAPOR_TRANSPORT else "liquid")
        if query == SURFACE_TENSION:
            vapor = package.phase(y[:size], T=T, P=P, kind="vapor") if any(y[:size]) else None
            values[0] = plugin.surface_tension(phase, vapor)
        else:
            values[0], values[1] = phase.viscosity, phase.thermal_conductivity
    except BaseException as error:  # ctypes would print it and report success
        content = describe_error(error).encode(errors="replace")[:room]
        ctypes.memmove(message, content, len(content))
        return len(content)
    return 0
