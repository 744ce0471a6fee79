"""A laboratory's water analysis: the names of its ions, and the units of their concentrations."""

import dataclasses
import functools
import re
from enum import Enum
from typing import NamedTuple

from thermo_core.files import numbers

TDS, DENSITY = "TDS", "density"
SODIUM_AND_POTASSIUM = r"(?:na|sodium)\+? ?(?:\+|&|and) ?(?:k|potassium)|k ?\+? ?na"
WORDS = {
    "Li": "lithium",
    "Na": f"sodium|{SODIUM_AND_POTASSIUM}",
    "K": "potassium",
    "Cs": "ca?esium",
    "NH4": "ammonium",
    "Mg": "magnesium",
    "Ca": "calcium",
    "Sr": "strontium",
    "Ba": "barium",
    "Fe": "iron|ferrous(?: iron)?",
    "Mn": "manganese",
    "Zn": "zinc",
    "Cl": "chlorides?",
    "Br": "bromides?",
    "I": "iodides?",
    "NO3": "nitrates?",
    "HCO3": "bicarbonates?|hydrogen ?carbonate",
    "HCOO": "formate",
    "CH3COO": "acetate",
    "SO4": "sul(?:f|ph)ates?",
    "CO3": "carbonates?",
    TDS: r"t\.?d\.?s\.?|dissolved (?:solids|salts)|salinity",
    DENSITY: r"specific gravity|sp(?:ec)?\.? ?gr(?:av(?:ity)?)?\.?|s\.?g\.?|relative density",
}
CHARGE = r"(?: ?\^?(?:[+=-]{1,2}|[12] ?[+-]|[+-][12]|ii))?"
NAMES = {key: re.compile(rf"(?:{key}|{words}){CHARGE}", re.IGNORECASE) for key, words in WORDS.items()}
QUALIFIERS = re.compile(
    r"(?i)\b(?:total|dissolved(?! s)|soluble|ions?|calc(?:ulated)?|meas(?:ured)?)\b\.?|(?:@|\bat\b).*"
)
NO_ION = re.compile(
    r"(?i)\bph\b|hardness|alkalin|\balk\b|conductiv|resistiv|temp|pressure|depth|suspended|\btss\b|turbid|\boil\b|grease"
    r"|ionic strength|balance|\bsum\b|^totals?\b(?! iron)|^(?:cat|an)ions$|\bco2\b|carbon dioxide|h2s|sul(?:f|ph)ide"
    r"|oxygen|\b[bc]od\b|\btoc\b|sample|report|date|well|page|index|ratio\b|\bcut\b|bs&w"
)
"""What an analysis may list beside its ions."""


class Per(Enum):
    """What an amount is contained in."""

    VOLUME = "m3 of the brine"
    BRINE = "kg of the brine"
    WATER = "kg of its water"


class Concentration(NamedTuple):
    """1 stands for `scale` of the `measure`, which is "kg", "mol" or "eq", in one of `per`.

    A mass with a `salt` is not the ion's own, but that of as much of that salt as has the same charge.
    """

    measure: str
    scale: float
    per: Per
    salt: str = ""


EQUIVALENT_MASSES = {"caco3": 0.050043, "nacl": 0.058443}
"""Kilograms for a mole of charge, of the salts in which laboratories express an ion."""
AS_SALT = re.compile(rf"(?i)(?:\bas |(?<=/l|pm|kg) )({'|'.join(EQUIVALENT_MASSES)})\b")
OF_THE_BRINE = re.compile(r" ?(?:of )?(?:solution|sol\.|soln|brine|sample)")
PREFIXES = {"": 1.0, "k": 1e3, "m": 1e-3, "u": 1e-6, "μ": 1e-6}
RATIO = re.compile(
    r"(?<![a-z])([kmuμ]?)(g|mol|eq|val) ?(?:/ ?|per |[ .·])(l|lit(?:re|er)|dm3|m3|kg ?(?:w|h2o|water)?)\b"
)
WHOLE_WORDS = {
    r"ppm": Concentration("kg", 1e-6, Per.BRINE),
    r"ppt\b|psu\b|‰": Concentration("kg", 1e-3, Per.BRINE),
    r"ppb": Concentration("kg", 1e-9, Per.BRINE),
    r"molal(?:ity)?": Concentration("mol", 1.0, Per.WATER),
    r"molar(?:ity)?(?! mass)": Concentration("mol", 1e3, Per.VOLUME),
    r"(?:wt|weight|mass)\.? ?%|% ?(?:wt|w/w|m/m|by (?:weight|mass))": Concentration("kg", 1e-2, Per.BRINE),
    r"mass fraction": Concentration("kg", 1.0, Per.BRINE),
}
UNITS = "mg/L, g/L, ppm, mg/kg, wt%, meq/L, mmol/L, mol/L or mol/kg"


@dataclasses.dataclass
class WaterReport:
    """Amounts by the keys of `WORDS`, or by the label that the report gives to an ion that is not among them."""

    amounts: dict[str, tuple[float, Concentration]] = dataclasses.field(default_factory=dict)
    density: float | None = None
    notes: list[str] = dataclasses.field(default_factory=list)


def concentration_in(text: str) -> Concentration | None:
    """The unit that a text such as "Result (mg/L)" or "ppm as NaCl" names. Moles in a kilogram are a molality."""
    text = numbers.tidy(text).casefold().replace("_", "/").replace("^", "")
    return expressed_as(_plain_concentration(text), text)


def expressed_as(unit: Concentration | None, text: str) -> Concentration | None:
    """The unit, with the salt that the text may name for it."""
    found = AS_SALT.search(numbers.tidy(text))
    return unit._replace(salt=found[1].casefold()) if found and unit and unit.measure == "kg" else unit


def _plain_concentration(text: str) -> Concentration | None:
    if found := RATIO.search(text):
        prefix, measure, whole = found.groups()
        scale = PREFIXES[prefix] * (1e-3 if measure == "g" else 1.0)
        measure = {"g": "kg", "val": "eq"}.get(measure, measure)
        if not whole.startswith("kg"):
            return Concentration(measure, scale * (1.0 if whole == "m3" else 1e3), Per.VOLUME)
        of_brine = whole.strip() == "kg" and (measure == "kg" or OF_THE_BRINE.match(text, found.end()))
        return Concentration(measure, scale, Per.BRINE if of_brine else Per.WATER)
    if "w/v" in text and "ppm" in text:
        return Concentration("kg", 1e-3, Per.VOLUME)
    return next((unit for form, unit in WHOLE_WORDS.items() if re.search(rf"(?<![a-z])(?:{form})", text)), None)


@functools.lru_cache(maxsize=4096)
def key_of(label: str) -> str | None:
    """The key in `WORDS` of a label such as "Sodium (Na+)", "SO4--", "Iron, total" or "Cl_mg/L"."""
    text = numbers.tidy(label).replace("_", " ")
    if NO_ION.search(text) or re.search(r"(?i)\bas [nsp]\b", text):
        return TDS if re.match(r"(?i)total dissolved s|(?:tds|salinity)\b", text) else None
    text = QUALIFIERS.sub(" ", AS_SALT.sub(" ", text))
    parts = [part.strip() for part in re.split(r"[,;:()\[\]]| as | in | - ", text) if part.strip()]
    words = parts[0].split() if parts else []
    for name in (" ".join(words[:count]) for count in range(len(words), 0, -1)):
        key = next((key for key, form in NAMES.items() if form.fullmatch(name)), None)
        rest = " ".join(words).removeprefix(name).strip()
        if key and (not rest or NAMES[key].fullmatch(rest) or concentration_in(rest) or key == DENSITY):
            return key
    # A name in another language may have its symbol beside it.
    return next((key for part in parts[1:2] for key in WORDS if re.fullmatch(key + CHARGE, part)), None)
