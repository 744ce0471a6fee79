"""Quantities as engineers type them, and the units that results are shown in.

Temperatures, pressures and gas volumes stand in tables here, since pint knows no gauge pressure and no standard cubic
foot, and reads C as coulomb. Every other unit is made of symbols, and `symbols.py` gives its size.
"""

import contextlib
import math
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from thermo_core.errors import InputError, ThermoWarning, did_you_mean
from thermo_core.support.digits import six_figures as six_figures
from thermo_core.units.constants import ATMOSPHERE, PSI, SIXTY_FAHRENHEIT, R
from thermo_core.units.symbols import DAY, FOOT, GALLON, HOUR, POUND, size_in

WATER_MOLAR_MASS = 0.01801528
# Moles of ideal gas at one atmosphere: at 60 degF, at 15 degC and at 0 degC.
SCF = FOOT**3 * ATMOSPHERE / (R * SIXTY_FAHRENHEIT)
SM3, NM3 = ATMOSPHERE / (R * 288.15), ATMOSPHERE / (R * 273.15)
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


@dataclass(frozen=True)
class Unit:
    """A unit of measure. A number in this unit is `number * scale + offset` in SI."""

    name: str
    """The unit as it is printed, such as "barg"."""
    scale: float = 1.0
    """The size of one step of the unit, in SI."""
    offset: float = 0.0
    """The SI value of the unit's zero, such as 273.15 for degC and 101325 for a gauge pressure."""

    def from_si(self, value: Any) -> Any:
        """An SI value, or an array of them, in this unit."""
        return (value - self.offset) / self.scale

    def format(self, value: float) -> str:
        """An SI value as text in this unit, such as `49 barg`."""
        return f"{six_figures(self.from_si(value))} {self.name}".rstrip()


@dataclass(frozen=True)
class Reading:
    """What `read_quantity` understood of a typed quantity."""

    value: float
    """The quantity in SI units."""
    unit: Unit
    """The unit that it was typed in."""


class UnitSystem(StrEnum):
    """The sets of units for results."""

    metric = "metric"
    field = "field"
    si = "si"


# For each kind of quantity, its unit in each system, in the order of UnitSystem.
SYSTEMS = {
    "temperature": ("degC", "degF", "K"),
    "pressure": ("bar", "psia", "Pa"),
    "temperature difference": ("K", "degF", "K"),
    "water content": ("mg/Sm3", "lb/MMscf", "mol/mol"),
    "molar energy": ("kJ/mol", "Btu/lbmol", "J/mol"),
    "molar entropy": ("J/(mol K)", "Btu/(lbmol degR)", "J/(mol K)"),
    "molar volume": ("L/mol", "ft3/lbmol", "m3/mol"),
    "molar mass": ("g/mol", "lb/lbmol", "kg/mol"),
    "molar flow": ("kmol/h", "lbmol/h", "mol/s"),
    "mass flow": ("kg/h", "lb/h", "kg/s"),
    "injection": ("kg/h", "lb/d", "kg/s"),
    "liquid flow": ("L/h", "gal/d", "m3/s"),
    "density": ("kg/m3", "lb/ft3", "kg/m3"),
    "speed": ("m/s", "ft/s", "m/s"),
    "temperature per pressure": ("K/bar", "degR/psi", "K/Pa"),
    "viscosity": ("cP", "cP", "Pa s"),
    "thermal conductivity": ("W/(m K)", "Btu/(h ft degR)", "W/(m K)"),
    "surface tension": ("mN/m", "dyn/cm", "N/m"),
    "length": ("km", "ft", "m"),
    "ratio": ("", "", ""),
}
# For each system, the pattern of the typed units that it keeps in place of its own.
KEPT_AS_TYPED = ("^barg$|[SN]m3", "^psig$|scf", "^$")
TEMPERATURES = {
    ("k", "kelvin"): Unit("K"),
    ("c", "celsius", "centigrade"): Unit("degC", 1.0, 273.15),
    ("f", "fahrenheit"): Unit("degF", 5 / 9, 459.67 * 5 / 9),
    ("r", "rankine"): Unit("degR", 5 / 9),
}
PRESSURES = {
    "Pa": 1.0,
    "kPa": 1e3,
    "MPa": 1e6,
    "GPa": 1e9,
    "mbar": 1e2,
    "bar": 1e5,
    "atm": ATMOSPHERE,
    "psi": PSI,
    "mmHg": 133.322387415,
    "torr": ATMOSPHERE / 760,
    "kgf/cm2": 98066.5,
}
# M is a thousand before scf, and a thousand or a million before Sm3, where it is therefore not taken.
GAS_VOLUMES = {"scf": SCF, "Mscf": 1e3 * SCF, "MMscf": 1e6 * SCF, "Sm3": SM3, "kSm3": 1e3 * SM3, "MMSm3": 1e6 * SM3}
GAS_VOLUMES |= {"Nm3": NM3, "kNm3": 1e3 * NM3}
PERIODS = {"d": DAY, "day": DAY, "h": HOUR, "hr": HOUR}
GAS_FLOWS = {
    f"{volume}{slash}{period}": moles / seconds
    for volume, moles in GAS_VOLUMES.items()
    for period, seconds in PERIODS.items()
    for slash in ("/", "")
}
WATER_CONTENTS = {"lb/MMscf": POUND / (1e6 * SCF), "mg/Sm3": 1e-6 / SM3, "mg/Nm3": 1e-6 / NM3}
LENGTHS = {"m metre metres meter meters": 1.0, "km kilometre kilometres kilometer kilometers": 1e3}
LENGTHS |= {"ft foot feet": FOOT, "kft": 1e3 * FOOT, "mi mile miles": 5280 * FOOT}
TABLED = {
    "molar flow": GAS_FLOWS,
    "water content": {name: mass / WATER_MOLAR_MASS for name, mass in WATER_CONTENTS.items()}
    | {"ppm": 1e-6, "ppmv": 1e-6},
    "length": {name: metres for names, metres in LENGTHS.items() for name in names.split()},
    "injection": {"lb/d": POUND / DAY},
    "liquid flow": {"gal/d": GALLON / DAY},
}
AMBIGUOUS = {
    r"\b[Mm](lb|gal|bbl|barrel|Btu|BTU|ft)|\bMm\^?[3³]": "M can be a thousand or a million. Use k, or no prefix",
    r"\b(tons?|mt)\b": "tons differ. Write t for 1000 kg, short_ton or long_ton",
}
# A bare number so low was probably not meant as SI.
UNLIKELY_BELOW = {"temperature": 100.0, "pressure": 1000.0, "molar flow": math.inf}
EXAMPLES = {
    "temperature": "K, degC, degF, degR",
    "pressure": "Pa, kPa, MPa, bar, barg, atm, psia, psig, mmHg",
    "temperature difference": "K, degC, degF",
    "water content": "lb/MMscf, mg/Sm3, mg/Nm3, ppm",
    "molar flow": "kmol/h, lbmol/h, MMscfd, Mscfd, Sm3/d, MMSm3/d, Nm3/h, kg/h, lb/h",
    "length": "m, km, ft, mi",
    "liquid flow": "m3/d, m3/h, L/h, bbl/d, gal/d",
    "molar energy": "J/mol, kJ/mol, kJ/kg, Btu/lbmol, Btu/lb",
    "molar entropy": "J/(mol K), kJ/(kg K), Btu/(lbmol degR)",
    "molar volume": "m3/mol, L/mol, cm3/mol, m3/kg, ft3/lbmol",
}


class Units:
    """The units in which results are shown. `units["pressure"]` is the `Unit` for that kind of quantity.

    The kinds are those of `read_quantity`.

    Args:
        system: "metric", "field" or "si". With None, a kind has the unit that the user typed, or else the metric one.
        typed: The units that the user typed, by kind. Of these, "metric" keeps barg and a flow in Sm3 or Nm3, and
            "field" keeps psig and a flow in scf.
    """

    def __init__(self, system: str | None = None, typed: Mapping[str, Unit] | None = None) -> None:
        if system is not None and system not in list(UnitSystem):
            raise InputError(f"units must be one of {', '.join(UnitSystem)}, not {system!r}.")
        self._column = list(UnitSystem).index(UnitSystem(system or "metric"))
        kept = KEPT_AS_TYPED[self._column]
        self._typed = {kind: unit for kind, unit in (typed or {}).items() if not system or re.search(kept, unit.name)}
        if "temperature" in self._typed and self._typed["temperature"].scale != 1.0:
            self._typed["temperature difference"] = replace(self._typed["temperature"], offset=0.0)

    def __getitem__(self, kind: str) -> Unit:
        return self._typed.get(kind) or find_unit(SYSTEMS[kind][self._column], kind)

    @staticmethod
    def si(kind: str) -> Unit:
        """The SI unit of a kind of quantity."""
        return Unit(SYSTEMS[kind][-1])


def as_units(units: "str | Units") -> Units:
    return units if isinstance(units, Units) else Units(units)


def to_si(text: str, *, kind: str | None = None) -> float:
    """The SI value of a number with its unit, such as "1000 psig", "40 degF", "25 MMscfd" or "7 lb/MMscf".

    A gauge pressure is measured from 101325 Pa. A flow of standard volumes gives mol/s, and a water content gives a
    mole fraction.

    Args:
        text: The number and its unit, as the command line takes them.
        kind: The kind of quantity, which the unit usually tells. Give "temperature difference" to read "9 degF" as 5 K.

    Raises:
        InputError: The unit is missing, unknown or ambiguous.
    """
    if not isinstance(text, str):
        raise InputError(f'Give a number with its unit, such as "1000 psig", not {text!r:.80}.')
    number, spelling = split_quantity(text, "The quantity")
    unit = _any_unit(spelling, kind)
    return _in_si(number, unit, text)


def from_si(value: Any, unit: str, *, kind: str | None = None) -> Any:
    """An SI value, or a NumPy array of them, in another unit.

    Args:
        value: The number or the array, in SI units.
        unit: The unit of the result, such as "psig", "degF" or "gal/d".
        kind: The kind of quantity, which the unit usually tells. Give "temperature difference" to turn 5 K into 9 degF.

    Raises:
        InputError: The unit is unknown or ambiguous.
    """
    found = _any_unit(unit, kind)
    try:
        return found.from_si(value)
    except TypeError:
        raise InputError(f"Give a number or a NumPy array to convert, not {value!r:.80}.") from None


def _any_unit(spelling: str, kind: str | None) -> Unit:
    if not isinstance(spelling, str) or not spelling.strip():
        raise InputError(f'A unit is needed, such as "psig" or "degF", not {spelling!r:.80}.')
    kinds = [each for each in SYSTEMS if each != "ratio"]
    if kind is not None:
        if kind not in kinds:
            raise InputError(f"kind must be one of {', '.join(kinds)}, not {kind!r:.80}.")
        return find_unit(spelling, kind)
    _refuse_ambiguous(spelling)
    for each in TABLED:  # first, or pint would be imported to see whether MMscfd is a pressure
        if unit := _tabled(spelling, each):
            return unit
    for each in kinds:
        with contextlib.suppress(InputError):
            return find_unit(spelling, each)
    near = did_you_mean(spelling, ", ".join(EXAMPLES.values()).split(", "))
    raise InputError(f"{spelling!r} is not a known unit, or needs a molar mass to be per mole.{near}")


def read_number(text: str, what: str) -> float:
    """The finite number that `text` holds. A % sign divides it by 100.

    Anything else raises an `InputError`, whose message calls the number `what`.
    """
    number, rest = split_quantity(text, what)
    if rest not in ("", "%"):
        raise InputError(f"{what} is {text!r}, which is not a plain number.")
    return number / 100 if rest else number


def read_quantity(text: str, kind: str, *, molar_mass: float | None = None) -> Reading:
    """The SI value and the unit of a typed quantity, such as `-40 degC`.

    A number with no unit is SI. It raises a `ThermoWarning` if it is a temperature below 100 K, a pressure below
    1000 Pa or a molar flow.

    Args:
        text: The number and its unit.
        kind: One of "temperature", "pressure", "temperature difference", "water content", "molar energy",
            "molar entropy", "molar volume", "molar mass", "molar flow", "mass flow", "injection" (the mass flow of an
            inhibitor), "liquid flow", "density", "speed", "temperature per pressure", "viscosity",
            "thermal conductivity", "surface tension", "length" and "ratio".
        molar_mass: In kg/mol. With it, a molar quantity may also be typed by mass, as in kJ/kg or kg/h.

    Raises:
        InputError: The text does not start with a finite number, or its unit is not one of that kind.
    """
    number, spelling = split_quantity(text, f"The {kind}")
    unit = find_unit(spelling or SYSTEMS[kind][-1], kind, molar_mass)
    if not spelling and number < UNLIKELY_BELOW.get(kind, -math.inf):
        warnings.warn(f"The {kind} {text} has no unit, so it is read as {unit.format(number)}.", ThermoWarning, 2)
    return Reading(_in_si(number, unit, text), unit)


def find_unit(spelling: str, kind: str, molar_mass: float | None = None) -> Unit:
    """The unit of a `kind` of quantity that `spelling` names."""
    metric, _, si = SYSTEMS[kind]
    if spelling == si:
        return Unit(si)
    if tabled := _tabled(spelling, kind):
        return tabled
    _refuse_ambiguous(spelling)
    if kind == "temperature":
        unit = _temperature(spelling)
    elif kind == "temperature difference":
        level = _temperature(spelling)
        unit = replace(level, offset=0.0) if level else None
    elif kind in ("water content", "length"):
        unit = None
    elif kind == "pressure":
        unit = _pressure(spelling) or _from_symbols(spelling, si)
    else:
        unit = _from_symbols(spelling, si, molar_mass if kind != "molar mass" else None)
    if unit is None:
        examples = EXAMPLES.get(kind, f"{metric}, {si}")
        near = did_you_mean(spelling, examples.split(", "))
        raise InputError(f"{spelling!r} is not a unit of {kind}.{near} Units include {examples}.")
    return unit


def is_unit(word: str) -> bool:
    """Whether `word` is an everyday unit of temperature, pressure, gas flow or water content."""
    return bool(_temperature(word) or _pressure(word) or any(_tabled(word, kind) for kind in TABLED))


def _refuse_ambiguous(spelling: str) -> None:
    for form, cure in AMBIGUOUS.items():
        if re.search(form, spelling):
            raise InputError(f"{spelling!r} is ambiguous: {cure}.")


def _tabled(spelling: str, kind: str) -> Unit | None:
    word = re.sub(r"[\s^]", "", spelling.casefold()).replace("³", "3")
    return next((Unit(name, scale) for name, scale in TABLED.get(kind, {}).items() if name.casefold() == word), None)


def split_quantity(text: str, what: str) -> tuple[float, str]:
    match = re.fullmatch(rf"\s*({NUMBER})\s*(.*?)\s*", re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", text))
    if not match or not math.isfinite(float(match[1])):
        raise InputError(f"{what} is {text!r}, which does not start with a finite number.")
    if re.match(r"[,.']?\d", match[2]):
        raise InputError(f"{what} is {text!r}. Write the number with a decimal point and no thousands separator.")
    return float(match[1]), match[2]


def _in_si(number: float, unit: Unit, text: str) -> float:
    value = number * unit.scale + unit.offset
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large a number.")
    return value


def _temperature(spelling: str) -> Unit | None:
    word = spelling.replace("\N{DEGREE CELSIUS}", "C").replace("\N{DEGREE FAHRENHEIT}", "F").casefold()
    word = re.sub(r"^(degrees?|deg\.?|[°º˚o])[\s_]*", "", word)
    return next((unit for words, unit in TEMPERATURES.items() if word in words), None)


def _pressure(spelling: str) -> Unit | None:
    if spelling.startswith(("mPa", "Mbar")):
        raise InputError(f"{spelling!r} is a billion times off the usual unit. Write MPa or mbar, or give Pa.")
    word = re.sub(r"[\s()^*_-]", "", spelling.casefold()).replace("²", "2").replace("kg/", "kgf/")
    for name, scale in PRESSURES.items():
        if match := re.fullmatch(rf"{name.casefold()}s?(?:(g|gauge)|a|abs|absolute)?", word):
            if match[1]:
                return Unit(f"{name}g" if name in ("bar", "psi") else f"{name}(g)", scale, ATMOSPHERE)
            return Unit("psia" if name == "psi" else name, scale)
    return None


def _from_symbols(spelling: str, si: str, molar_mass: float | None = None) -> Unit | None:
    """With a `molar_mass`, a unit that has a mass where `si` has moles is taken too."""
    scale = size_in(spelling, si)
    if scale is not None:
        return Unit(spelling, scale)
    if molar_mass is not None and (unit := _from_symbols(spelling, si.replace("mol", "kg"))):
        return replace(unit, scale=unit.scale / molar_mass if si.startswith("mol") else unit.scale * molar_mass)
    return None
