"""A flowsheet's compounds as thermo-core's."""

import contextlib
import functools
import math
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

import thermo_core as tc

ROOM_TEMPERATURE = 298.15
LOWER_TEMPERATURES = (250.0, 200.0, 150.0, 100.0, 50.0, 20.0)
HIGHER_TEMPERATURES = (400.0, 500.0, 700.0, 1000.0, 1500.0, 2000.0, 3000.0)
LEAST_HEAT_CAPACITY = 20.0  # J/(mol K), just under the 5/2 R of a gas of single atoms
VAPOR_PRESSURE_RANGES = ((0.4, 1.0), (0.5, 0.85))  # T / Tc; some of DWSIM's curves turn back outside the second
CURVES = (
    "ideal_gas_cp",
    "vapor_pressure",
    "liquid_volume",
    "liquid_viscosity",
    "gas_viscosity",
    "liquid_conductivity",
    "gas_conductivity",
    "surface_tension",
    "solid_volume",
    "solid_cp",
)
"""By the numbers under which the shim evaluates them."""
BASIC_CURVES, FLUID_CURVES, SOLID_CURVES = CURVES[:2], CURVES[2:-2], CURVES[-2:]
ESSENTIAL = ("Tc", "Pc", "omega", "molar_mass")
MELTING = ("triple_T", "enthalpy_of_fusion")
GROUPS = ("unifac_groups", "dortmund_groups")
INVOLATILE = {"Tc": 2500.0, "Pc": 5e6, "omega": 0.8}
"""They stand in for the constants of a solid that has none, and give it a vapour pressure of 1 Pa near 900 K."""
ORIGIN = ("given", "DWSIM")

Curves = Callable[[int, int, float], float]
"""The shim's function of a compound's position, a curve's number and T."""


@dataclass(frozen=True)
class HostCompound:
    """A compound as DWSIM describes it, in SI units per mole. Two are equal if their descriptions are."""

    description: bytes
    name: str = field(compare=False)
    cas: str = field(compare=False)
    constants: Mapping[str, float] = field(compare=False)
    """The essential ones, and those others that DWSIM has."""
    structure: Mapping[str, Any] = field(compare=False)
    """The formula and the groups, where DWSIM has them."""
    sizes: Mapping[str, float] = field(compare=False)
    """UNIQUAC's r and q."""
    curves: Mapping[str, Callable[[float], float]] = field(compare=False)
    """Each gives NaN where DWSIM cannot evaluate it. They can be called only while the request lasts."""
    vapor_pressure_terms: tuple[float, ...] = field(compare=False)
    is_solid: bool = field(compare=False)
    is_users_own: bool = field(compare=False)

    @property
    def valid_cas(self) -> str | None:
        return valid_cas(self.cas)


def valid_cas(text: str) -> str | None:
    """The CAS number, if its check digit is right. DWSIM makes up numbers for oil fractions."""
    cas = text.strip().lstrip("0")
    if not re.fullmatch(r"\d{2,7}-\d\d-\d", cas):
        return None
    check, *digits = map(int, reversed(cas.replace("-", "")))
    return cas if sum(place * digit for place, digit in enumerate(digits, 1)) % 10 == check else None


def read_compound(element: ElementTree.Element, position: int, curves: Curves) -> HostCompound:
    given = element.attrib
    others = {name: float(given[name]) for name in (*MELTING, "Tb", "specific_gravity")}
    structure: dict[str, Any] = {"formula": given["formula"].strip()}
    for name in GROUPS:
        counts = {group.attrib["id"]: float(group.text or 0) for group in element.iterfind(f"{name}/group")}
        structure[name] = {group: count for group, count in counts.items() if count > 0.0}
    return HostCompound(
        description=ElementTree.tostring(element).strip(),
        name=given["name"],
        cas="" if others["specific_gravity"] else given["cas"],
        constants={name: float(given[name]) for name in ESSENTIAL} | {k: v for k, v in others.items() if v > 0.0},
        structure={name: value for name, value in structure.items() if value},
        sizes={size: float(given[size]) for size in "rq"},
        curves={name: functools.partial(curves, position, number) for number, name in enumerate(CURVES)},
        vapor_pressure_terms=tuple(map(float, element.findtext("vapor_pressure", "").split())),
        is_solid=given["solid"] == "true",
        is_users_own=given["own"] == "true",
    )


def convert(host: HostCompound, taken: list[tc.Compound]) -> tuple[tc.Compound, tuple[str, ...]]:
    """The compound with DWSIM's constants and curves, and any warnings.

    The rest, such as groups and transport correlations, comes from the databank by CAS number. For a compound that the
    databank lacks, or that the user has defined, that too is DWSIM's wherever DWSIM has it. A CAS number that one of
    the compounds in `taken` has is not given again.
    """
    return _convert(host, host.valid_cas if all(other.cas != host.valid_cas for other in taken) else None)


@functools.lru_cache(maxsize=1024)
def _convert(host: HostCompound, cas: str | None) -> tuple[tc.Compound, tuple[str, ...]]:
    known = None
    if cas is not None:
        with contextlib.suppress(tc.InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore", tc.ThermoWarning)
            known = tc.compound(cas)

    def made(values: Mapping[str, Any], origin: tuple[str, str] = ORIGIN) -> tc.Compound:
        fields = {"name": host.name, "cas": cas, **values, "sources": dict.fromkeys(values, origin)}
        return tc.Compound(**fields) if known is None else known.replace(**fields)

    values: dict[str, Any] = {name: host.constants[name] for name in ESSENTIAL}
    choices = _further_values(host, known)
    with contextlib.suppress(tc.InputError):  # the usual case, at a tenth of the cost of trying each on its own
        return made(values | {name: each[0] for name, each in choices.items()}), ()

    notes = []
    try:
        compound = made(values)
    except tc.InputError as error:
        if not host.is_solid:
            raise tc.InputError(f"{error} Correct it in the flowsheet, or remove the compound.") from None
        compound = made(values | INVOLATILE, ("estimated", "stands for an involatile solid"))
        notes.append(f"{host.name} has no usable critical constants, and is taken as involatile.")
        choices = {name: each for name, each in choices.items() if name in ("ideal_gas_cp", "formula", *MELTING)}
    for name, each in choices.items():
        for value in each:
            with contextlib.suppress(tc.InputError):
                compound = compound.replace(**{name: value}, sources={name: ORIGIN})
                break
        else:
            if name in BASIC_CURVES:
                notes.append(f"DWSIM's {name} of {host.name} is not physical, so thermo-core's own is used.")
    return compound, tuple(notes)


def _further_values(host: HostCompound, known: tc.Compound | None) -> dict[str, list[Any]]:
    """By field, the values to try in turn."""
    Tc, curves = host.constants["Tc"], host.curves
    values: dict[str, list[Any]] = {
        "ideal_gas_cp": [(curves["ideal_gas_cp"], *_plausible_range(curves["ideal_gas_cp"]))],
        "vapor_pressure": [_vapor_pressure(host, low * Tc, high * Tc) for low, high in VAPOR_PRESSURE_RANGES],
    }
    values |= {name: [host.constants[name]] for name in MELTING if name in host.constants}
    is_own = known is None or host.is_users_own
    for name, value in host.structure.items():
        if known is None or getattr(known, name) is None or (is_own and name in GROUPS):
            values[name] = [value]
    if is_own:
        values |= {name: [host.constants[name]] for name in ("Tb", "specific_gravity") if name in host.constants}
        values |= {name: [curves[name]] for name in FLUID_CURVES if 0.0 < curves[name](0.7 * Tc) < math.inf}
        if melting := host.constants.get("triple_T"):
            values |= {name: [value] for name in SOLID_CURVES if 0.0 < (value := curves[name](melting)) < math.inf}
    return values


def _vapor_pressure(host: HostCompound, low: float, high: float) -> Any:
    """Most of DWSIM's are DIPPR's equation 101, and need no fit."""
    given = host.curves["vapor_pressure"]
    with contextlib.suppress(tc.InputError, ArithmeticError, ValueError):
        curve = tc.VaporPressure.dippr101(*host.vapor_pressure_terms, Tmin=low, Tmax=high)
        if all(math.isclose(curve.at(T), given(T), rel_tol=1e-9) for T in (low, 0.5 * (low + high), high)):
            return curve
    return given, low, high


def _plausible_range(heat_capacity: Callable[[float], float]) -> tuple[float, float]:
    """How far from room temperature a heat capacity stays physical. DWSIM's come without their ranges."""
    low = high = ROOM_TEMPERATURE
    for T in LOWER_TEMPERATURES:
        if not LEAST_HEAT_CAPACITY < heat_capacity(T) < 1.5 * heat_capacity(ROOM_TEMPERATURE):
            break
        low = T
    for T in HIGHER_TEMPERATURES:
        if not 0.95 * heat_capacity(high) < heat_capacity(T) < math.inf:
            break
        high = T
    return low, high
