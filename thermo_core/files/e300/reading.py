"""From the records of an E300 file to a fluid in SI units."""

import math
import re

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import refuse_too_many
from thermo_core.errors import InputError
from thermo_core.files.content import FilePath
from thermo_core.files.e300.deck import UNIT_SYSTEMS, VISCOSITY, Deck, read_deck
from thermo_core.files.e300.fluid import LIGHT, Constants, FiledFluid, identify
from thermo_core.units.constants import ATMOSPHERE, PSI
from thermo_core.units.quantities import NUMBER
from thermo_core.units.symbols import FOOT, POUND

# For each system: absolute temperature, pressure and molar volume in SI, and the zero of the scale of RTEMP.
UNITS = {
    "METRIC": (1.0, 1e5, 1e-3, 273.15),
    "FIELD": (1.0 / 1.8, PSI, FOOT**3 / (1e3 * POUND), 459.67),
    "LAB": (1.0, ATMOSPHERE, 1e-6, 273.15),
    "PVT-M": (1.0, ATMOSPHERE, 1e-3, 273.15),
}
# For each keyword, in the order of `Constants`: the range of its values in SI.
RANGES = {
    "TCRIT": (2.0, 3000.0),
    "PCRIT": (0.5e5, 300e5),
    "ACF": (-0.5, 3.0),
    "MW": (1e-3, 5.0),
    "TBOIL": (0.0, 3000.0),
    "VCRIT": (0.0, 0.05),
    "SSHIFT": (-2.0, 0.9),
    "OMEGAA": (0.1, 1.5),
    "OMEGAB": (0.02, 0.25),
    "BIC": (-1.0, 1.0),
}
REQUIRED = ("TCRIT", "PCRIT", "ACF", "MW")


def read_e300(path: FilePath) -> FiledFluid:
    deck = read_deck(path)
    if absent := [keyword for keyword in REQUIRED if keyword not in deck.records]:
        raise InputError(f"{deck.name} has no {', '.join(absent)}, so it holds no compositional fluid.")
    notes: list[str] = []
    system, names = _system(deck, notes), _names(deck)
    reservoir = _constants(deck, names, system, "")
    surface = _constants(deck, names, system, "S")
    equation = _word(deck, "EOS") or "PR"
    if (_word(deck, "EOSS") or equation) != equation:
        raise InputError(f"{deck.name} has another equation for surface conditions, EOSS. Remove it, or use it as EOS.")
    if "PRCORR" in deck.records and equation == "PR":
        equation += " PRCORR"
    if viscous := [keyword for keyword in deck.passed_over if keyword in VISCOSITY]:
        notes.append(f"Viscosities are the package's own, and do not follow {', '.join(viscous)}.")
    known = _known(deck, names, reservoir, notes)
    z, T = _composition(deck, len(names), notes), _temperature(deck, system)
    other = None if surface == reservoir else surface
    return FiledFluid(deck.name, equation, names, known, reservoir, other, z, T, tuple(notes))


def _word(deck: Deck, keyword: str) -> str:
    if keyword not in deck.records:
        return ""
    place, words = deck.records[keyword]
    if len(words) > 1:
        raise InputError(f"{place}: {keyword} takes one word, but has {len(words)}.")
    return "".join(word or "" for word in words).upper()


def _system(deck: Deck, notes: list[str]) -> str:
    stated = {keyword for keyword in UNIT_SYSTEMS if keyword in deck.records} | ({_word(deck, "FILEUNIT")} - {""})
    if len(stated) > 1 or not stated <= UNITS.keys():
        raise InputError(f"{deck.name} has the units {' and '.join(sorted(stated))}. Give one of {', '.join(UNITS)}.")
    if not stated:
        notes.append(f"{deck.name} names no units, so they are taken as METRIC.")
    return next(iter(stated), "METRIC")


def _names(deck: Deck) -> tuple[str, ...]:
    count = len(deck.records["TCRIT"].words)
    place, words = deck.records.get("CNAMES", (deck.name, [None] * count))
    refuse_too_many(deck.name, len(words))
    names = tuple(word or f"COMP{number}" for number, word in enumerate(words, 1))
    if not names or len({name.casefold() for name in names}) < len(names):
        raise InputError(f"{place}: CNAMES must give each component a name of its own.")
    for keyword in ("NCOMPS", "COMPS"):
        if keyword in deck.records and _numbers(deck, keyword) != [len(names)]:
            raise InputError(
                f"{deck.records[keyword].place}: {keyword} is not the {len(names)} components that follow."
            )
    return names


def _numbers(deck: Deck, keyword: str, count: int | None = None) -> list[float]:
    """NaN stands for a default."""
    place, words = deck.records[keyword]
    values = []
    for word in words:
        text = "" if word is None else re.sub("[dD]", "e", word)
        if word is not None and not (re.fullmatch(NUMBER, text) and math.isfinite(float(text))):
            raise InputError(f"{place}: {keyword} has {word!r:.40}, which is not a number with a decimal point.")
        values.append(float(text or "nan"))
    if count is not None and len(values) != count:
        raise InputError(f"{place}: {keyword} has {len(values)} values, but the components need {count}.")
    return values


def _constants(deck: Deck, names: tuple[str, ...], system: str, suffix: str) -> Constants:
    """With the suffix S, those for surface conditions, which are the reservoir's unless the file has others."""
    kelvin, pascal, volume, _ = UNITS[system]
    scales = {"TCRIT": kelvin, "TBOIL": kelvin, "PCRIT": pascal, "VCRIT": volume, "MW": 1e-3}
    columns = []
    for plain, (low, high) in RANGES.items():
        keyword, scale = plain + suffix if plain + suffix in deck.records else plain, scales.get(plain, 1.0)
        subjects = [f"{a} with {b}" for i, b in enumerate(names) for a in names[:i]] if plain == "BIC" else names
        values = _numbers(deck, keyword, len(subjects)) if keyword in deck.records else [math.nan] * len(subjects)
        for subject, value in zip(subjects, values, strict=True):
            if not low <= scale * value <= high and (plain in REQUIRED or not math.isnan(value)):
                raise InputError(
                    f"{deck.records[keyword].place}: the {keyword} of {subject} is "
                    f"{'left out' if math.isnan(value) else format(value, 'g')}. In {system} units it lies between "
                    f"{low / scale:.4g} and {high / scale:.4g}."
                )
        columns.append(tuple(0.0 if math.isnan(value) else scale * value for value in values))
    return Constants(*columns)


def _known(deck: Deck, names: tuple[str, ...], constants: Constants, notes: list[str]) -> tuple[Compound | None, ...]:
    known: list[Compound | None] = []
    for name, molar_mass, Tc in zip(names, constants.molar_mass, constants.Tc, strict=True):
        try:
            found = identify(name, molar_mass, Tc)
        except InputError as error:
            raise InputError(f"{deck.name}: {error}") from None
        known.append(None if found and any(each and each.cas == found.cas for each in known) else found)
    lumped = [name for name, each, M in zip(names, known, constants.molar_mass, strict=True) if not each and M < LIGHT]
    if lumped:
        notes.append(
            f"No single compound is known for {', '.join(lumped)}. Their heat capacities are estimated as those of "
            "hydrocarbons, and they form no hydrate, so hydrate results do not hold."
        )
    return tuple(known)


def _composition(deck: Deck, count: int, notes: list[str]) -> tuple[float, ...] | None:
    """That of ZI, or else the one that a deck has at every depth or in every cell."""
    keyword = next((each for each in ("ZI", "ZMFVD", "ZMF") if each in deck.records), None)
    if keyword is None:
        return None
    values = _numbers(deck, keyword, count if keyword == "ZI" else None)
    if keyword != "ZI":
        if keyword == "ZMFVD":  # rows of a depth and the mole fractions there
            width = count + 1
            columns = [values[1 + i :: width] for i in range(count)]
        else:  # the first component in every cell, then the second, and so on
            width, cells = count, len(values) // count
            columns = [values[i * cells : (i + 1) * cells] for i in range(count)]
        if len(values) % width or any(len(set(column)) != 1 for column in columns):
            return None
        values = [column[0] for column in columns]
    total, place = sum(values), deck.records[keyword].place
    if not total > 0.0 or min(values) < 0.0:
        raise InputError(f"{place}: {keyword} needs a mole fraction from 0 to 1 for each component, and not all 0.")
    if abs(total - 1.0) > 1e-3:
        notes.append(f"The mole fractions of {keyword} add up to {total:.6g}, and are scaled to 1.")
    return tuple(value / total for value in values)


def _temperature(deck: Deck, system: str) -> float | None:
    keyword = next((each for each in ("RTEMP", "RTEMPA", "TEMPI") if each in deck.records), None)
    values = set(_numbers(deck, keyword, None if keyword == "TEMPI" else 1)) if keyword else set()
    if len(values) != 1 or math.isnan(value := values.pop()):
        return None
    kelvin, _, _, zero = UNITS[system]
    if not 150.0 <= (T := (value + zero) * kelvin) <= 1000.0:
        raise InputError(f"{deck.name}: {keyword} comes to {T:.5g} K, but it lies between 150 and 1000 K.")
    return T
