"""The one function through which the COM server's DLL reaches Python, and what it answers.

A request names a method of `capeopen.interfaces`, which goes to the `PropertyPackage`, or one of the `OPERATIONS`.
"""

import contextvars
import ctypes
import functools
import itertools
import os
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

import thermo_core as tc
from capeopen_bridge.capeopen import CapeError, ErrorKind, Manager, Material, PropertyPackage, properties
from capeopen_bridge.capeopen.errors import PartlyAvailable, find, hresult, translate
from capeopen_bridge.capeopen.interfaces import METHODS, Kind
from capeopen_bridge.capeopen.material import kind_of, match_compounds
from capeopen_bridge.capeopen.package import read_saved, with_material
from capeopen_bridge.com import variants
from capeopen_bridge.com.host import Address, CallMaterial, HostMaterial, HostStream, Status, Variants
from thermo_core import plugin

SUCCESS = 1
PAIRS = (("T", "P"), ("P", "enthalpy"), ("P", "entropy"), ("P", "vapor_fraction"), ("T", "vapor_fraction"))
"""The keywords of `Package.flash` for the pairs of `NativeEntry.flash`."""


class Request(ctypes.Structure):
    """The twin of Request in native/python.c."""

    _fields_ = (
        ("operation", ctypes.c_wchar_p),
        ("handle", ctypes.c_int64),
        ("input_count", ctypes.c_int64),
        ("inputs", Variants),
        ("outputs", Variants),
        ("material", Address),
        ("slots", ctypes.POINTER(ctypes.c_int32)),
        ("slot_count", ctypes.c_int64),
        ("call_material", CallMaterial),
        ("failure", Address),
        ("warnings", Address),
    )

    def values(self) -> list[Any]:
        return [variants.read(self.inputs[k]) for k in range(self.input_count)]


class Served:
    """A package that the DLL holds by its handle."""

    def __init__(self, cape: PropertyPackage) -> None:
        self.cape = cape
        self.logged: set[str] = set()
        self.entry: plugin.NativeEntry | None = None


_served: dict[int, Served] = {}
_handles = itertools.count(1)
_preparing = threading.RLock()
"""A host's threads may all ask for their first package at once. Plugins and solvers are loaded by one at a time."""
_heard: contextvars.ContextVar[list[str] | None] = contextvars.ContextVar("heard", default=None)


@functools.cache
def entry_address() -> int:
    """Prepares for requests, and gives the address that the DLL sends them to."""
    show = warnings.showwarning
    show_once = functools.lru_cache(maxsize=1000)(lambda text: show(text, tc.ThermoWarning, "CAPE-OPEN package", 0))

    def hear(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if (heard := _heard.get()) is None or not issubclass(category, tc.ThermoWarning):
            return show(message, category, *place, **more)
        heard.append(" ".join(str(message).split()))
        return show_once(str(message))

    warnings.showwarning = hear
    # Python would show a text once in a process, and each package has a log of its own.
    warnings.simplefilter("always", tc.ThermoWarning, append=True)
    return ctypes.cast(_entry, Address).value or 0


def _serve(pointer: Any) -> int:
    request: Request = pointer.contents
    heard: list[str] = []
    outer = _heard.set(heard)
    try:
        OPERATIONS.get(request.operation, _forward)(request)
        return SUCCESS
    except BaseException as cause:  # a model's SystemExit must not end the host
        error = translate(cause, ErrorKind.ThrmPropertyNotAvailable)
        request.failure = variants.new_text(error.description)
        return hresult(error.kind)
    finally:
        _heard.reset(outer)
        logged = _served[request.handle].logged if request.handle in _served else set()
        if news := [text for text in dict.fromkeys(heard) if text not in logged]:
            logged.update(news)
            request.warnings = variants.new_text("".join(f"thermo-core: {text}\n" for text in news))


_entry = ctypes.CFUNCTYPE(Status, ctypes.POINTER(Request))(_serve)


def _forward(request: Request) -> None:
    method, cape = METHODS[request.operation], _served[request.handle].cape
    if request.material:
        material = cast(Material, HostMaterial(request.material, request.call_material))
        cape = with_material(cape, material, request.slots[: request.slot_count])
    arguments = [variants.read(request.inputs[k], kind, name) for k, (name, kind) in enumerate(method.inputs.items())]
    if "props" in method.inputs and not arguments[0]:
        raise CapeError(ErrorKind.InvalidArgument, "props is UNDEFINED or empty. Name at least one property.")
    try:
        result = getattr(cape, method.name)(*arguments)
    except PartlyAvailable as error:
        if any(value is not None for value in error.values):
            variants.write(request.outputs[0], method.returned[0], error.values)
        raise
    for k, kind in enumerate(method.returned):
        variants.write(request.outputs[k], kind, result if len(method.returned) == 1 else result[k])


def _reply_with(request: Request, cape: PropertyPackage | None, name: str = "", absence: str = "") -> None:
    """What adopt_package in native/package.c takes."""
    handle = next(_handles) if cape else 0
    texts = (cape.ComponentName, cape.ComponentDescription, "") if cape else (name, "", absence)
    variants.write_wide(request.outputs[0], handle)
    for k, text in enumerate(texts, 1):
        variants.write(request.outputs[k], Kind.TEXT, str(text))
    if cape:
        _served[handle] = Served(cape)


def _open(request: Request) -> None:
    """Where a listed file is gone, the host gets an empty package, into which it can still load one that it saved."""
    wanted, names, paths = request.values()
    files = dict(zip(names, paths, strict=True))
    name = find(wanted, files)
    if name is None and os.path.isabs(wanted):
        files, wanted = {Path(wanted).stem: wanted}, Path(wanted).stem
    elif not files:
        raise CapeError(
            ErrorKind.InvalidArgument,
            f"There is no package {wanted!r}. List one: `thermo-core capeopen register FILE`.",
        )
    if name is not None and not os.path.exists(files[name]):
        cure = "Put it back, or run `thermo-core capeopen register` with its new place."
        _reply_with(request, None, name, f"The package file {files[name]} is gone. {cure}")
    else:
        with _preparing:
            _reply_with(request, Manager(files).GetPropertyPackage(wanted))


def _load(request: Request) -> None:
    stream: Any = HostStream(*request.values())
    with _preparing:
        _reply_with(request, read_saved(stream))


def _close(request: Request) -> None:
    del _served[request.handle]


def _persist(request: Request) -> None:
    cape = _served[request.handle].cape
    cape.ComponentName, cape.ComponentDescription, *of_save = request.values()
    arguments = (HostStream(of_save[0]), bool(of_save[1])) if of_save else ()
    variants.write_wide(request.outputs[0], int(getattr(cape, request.operation)(*arguments) or 0))


def _map(request: Request) -> None:
    """What map_compounds in native/package.c takes. The solvers are loaded here, for a package's first material."""
    served = _served[request.handle]
    package = served.cape.package
    identifiers = variants.read(request.inputs[0], Kind.TEXTS, "The material's list of compounds")
    numbers = variants.read(request.inputs[1], Kind.TEXTS, "The material's list of CAS numbers")
    slots = match_compounds(package, identifiers, numbers)
    with _preparing:
        entry = served.entry = served.entry or plugin.native_entry(package)
    variants.write(request.outputs[0], Kind.INTEGERS, slots)
    variants.write(request.outputs[1], Kind.INTEGER, len(package.names))
    variants.write(request.outputs[2], Kind.REAL, plugin.R)
    for k, address in enumerate((entry.fluid, entry.phase, entry.flash), 3):
        variants.write_wide(request.outputs[k], address)


def _review_flash(request: Request) -> None:
    """Repeat a flash that the DLL made by address, for its warnings."""
    pair, *values, z = request.values()
    state = _served[request.handle].cape.package.flash(z, **dict(zip(PAIRS[pair], values, strict=True)))
    _ = state.vapor_fraction, [phase.x for phase in state.phases]


def _review_property(request: Request) -> None:
    """Repeat a property that the DLL calculated by address, for its warnings."""
    name, label, T, P, x = request.values()
    phase = _served[request.handle].cape.package.phase(x, T=T, P=P, kind=kind_of(label))
    properties.single_phase(name, phase, request.slots[: request.slot_count])


OPERATIONS: dict[str, Callable[[Request], None]] = {
    "open": _open,
    "load": _load,
    "close": _close,
    "map": _map,
    "review_flash": _review_flash,
    "review_property": _review_property,
    **dict.fromkeys(("IsDirty", "GetSizeMax", "Save"), _persist),
}
