"""The units of an analysis, and what a cell that should hold an amount may hold."""

import functools
import math
import re
from enum import Enum
from typing import NamedTuple

from thermo_core.files.numbers import read_cell, tidy
from thermo_core.units.quantities import NM3, SCF, SM3
from thermo_core.units.symbols import POUND


class Basis(Enum):
    """What an amount measures, the surest way to mole fractions first."""

    MOLE = "moles"
    GAS_VOLUME = "gas volume"
    VOLUME = "volume"
    MASS = "mass"
    UNSTATED = "no stated basis"
    LIQUID_VOLUME = "liquid volume"
    CONCENTRATION = "mass in a volume of gas"


class Unit(NamedTuple):
    """`scale` is the share of the whole that 1 stands for, or None. Of a concentration, it is kg in a mole of gas."""

    basis: Basis
    scale: float | None
    measure: str = ""
    """A unit that is no share, such as kg/h."""

    @property
    def is_trace(self) -> bool:
        return self.basis is Basis.CONCENTRATION or (self.scale is not None and self.scale < 1e-3)

    def within(self, outer: "Unit") -> "Unit":
        """This unit, completed by that of its column: a cell of 5 % under the title Mass is 5 % by mass."""
        basis = outer.basis if self.basis is Basis.UNSTATED and not self.is_trace else self.basis
        if self.scale is None and not self.measure and basis is outer.basis:
            return outer
        return self._replace(basis=basis)


NO_UNIT = Unit(Basis.UNSTATED, None)
GRAIN = POUND / 7000.0
MASSES = {"ng": 1e-12, "ug": 1e-9, "μg": 1e-9, "mg": 1e-6, "g": 1e-3, "lb": POUND, "lbs": POUND, "lbm": POUND}
MASSES |= {"gr": GRAIN, "grain": GRAIN, "grains": GRAIN}
GAS_VOLUMES = {"nm3": NM3, "m3n": NM3, "sm3": SM3, "scm": SM3, "m3s": SM3, "m3": SM3, "mmscf": 1e6 * SCF}
GAS_VOLUMES |= {"mmcf": 1e6 * SCF, "100scf": 100 * SCF, "100cf": 100 * SCF, "100ft3": 100 * SCF, "ccf": 100 * SCF}
CONCENTRATION = re.compile(rf"(?<![a-z])({'|'.join(MASSES)})(?:h2o|h2s)?(?:/|per)({'|'.join(GAS_VOLUMES)})(\(n\))?")
PREFIXES = {"": 1.0, "k": 1e3, "c": 1e-2, "m": 1e-3, "u": 1e-6, "μ": 1e-6, "n": 1e-9}
RATIO = re.compile(r"\b([kcmuμn]?)(mol|g)(?: ?/ ?([km]?)\2\b| ([km]?)\2-1)")
MEASURES = {
    Basis.MOLE: r"\b(?:k|kg|lb)-?mol(?:es?)?\b(?: ?/ ?[a-z]+)?|\bmol(?:es?)? ?/ ?(?:s|min|hr?|d|day)\b",
    Basis.MASS: r"\b(?:g|kg|lbs?|t|tonnes?) ?/ ?(?:s|min|hr?|d|day)\b|(?<![/\w])(?:kg|lbs?|grams?)\b(?! ?/)",
}
BASES = {
    Basis.LIQUID_VOLUME: r"\bl\.? ?v\b|\bliq\w*\.? ?(vol|%)|\bvol\w*\W*liq",
    Basis.GAS_VOLUME: r"\b(gas|vapou?r) vol|\bpp[mb] ?\(?v(ol|d)?\b|\bvppm",
    Basis.MASS: r"\b(wt|wgt|weight|mass|gew|peso|poids|масс)|\b(w/w|m/m)\b|\bpp[mb] ?\(?wt?\b|\bwppm|\bw ?%|% ?w\b",
    Basis.MOLE: r"\bmol(?!ecul)|\b\u043c\u043e\u043b|^[xyz] ?i?( ?\W.*)?$",
    Basis.VOLUME: r"\bvol(um\w*)?\b|\bv/v\b|\bv ?%|% ?v\b",
}
SCALES = {1e-9: r"ppb", 1e-6: r"ppm|parts per million", 1e-2: r"%|per ?cent|pct", 1.0: r"frac|frak"}
UNIT_WORDS = re.compile(
    r"(?:[^a-z0-9]|mol(?:es?|ar)?|wt|weight|mass|vol(?:ume)?|liq(?:uid)?|lv|gas|by|in|dry|per ?cent(?:age)?|pct"
    r"|frac(?:tion|t)?s?|[vw]?pp[mb](?:vd?|wt?|mol)?|v/v|w/w|m/m|[vw]\b)*+"
)

NONE_FOUND = re.compile(
    r"(?:<|≤|less than|below).*|n[./ ]{0,2}[damrt]\.?|tr(?:aces?)?\.?|nil|none|null|nan|#n/a|absent|neg(?:ligible)?\.?"
    r"|b\.?d\.?l?\.?|b?lo[dq]|n\.? ?n\.?|-+|(?:not|non|none|un)[- ]?(?:detect|determ|meas|analy|test|report|avail).*"
)
BALANCE = re.compile(r"bal(?:ance)?\.?|rest|remainder|by diff(?:erence)?\.?")
TRIMMINGS = re.compile(r"^(?:[~≈]|ca\.|approx\.) ?| ?(?:±|\+/-) ?[\d.,]+| ?[*†‡]+$")
NUMBER_AND_UNIT = re.compile(r"([-+]? ?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?) ?(.*)")


@functools.lru_cache(maxsize=1024)
def unit_in(title: str) -> Unit:
    """The unit that a title such as "Normalised mol %" names, as far as it does."""
    text = re.sub(r"(?<=[a-z])(?=Frac|Perc|Pct)", " ", title).lower().replace("_", " ").replace("^", "")
    if found := CONCENTRATION.search(re.sub(r" (?=/|per |\d)|(?<=/) |(?<=\bper) |(?<=100) ", "", text)):
        moles = NM3 if found[3] else GAS_VOLUMES[found[2]]
        return Unit(Basis.CONCENTRATION, MASSES[found[1]] / moles, "" if found[3] else found[2])
    if found := RATIO.search(text):
        scale = PREFIXES[found[1]] / PREFIXES[found[3] or found[4] or ""]
        return Unit(Basis.MOLE if found[2] == "mol" else Basis.MASS, 1e-2 if "%" in text else scale)
    share = next((scale for scale, form in SCALES.items() if re.search(form, text)), None)
    for basis, form in MEASURES.items():
        if share is None and (found := re.search(form, text)):
            return Unit(basis, None, found[0].replace(" ", ""))
    text = text.replace("ppmmol", "ppm mol")
    return Unit(next((basis for basis, form in BASES.items() if re.search(form, text)), Basis.UNSTATED), share)


def as_unit(text: str) -> Unit | None:
    """The unit, if the text is one and nothing else."""
    if len(text) > 40 or (unit := unit_in(text)) == NO_UNIT:
        return None
    lower = text.lower().replace("_", " ")
    is_compound_unit = unit.measure or unit.basis is Basis.CONCENTRATION or RATIO.search(lower)
    if is_compound_unit:
        return unit if re.fullmatch(r"\W*\S{1,7}(?: ?/ ?(?:100 )?\S+| per .*| \w+-1)?\W*", lower) else None
    return unit if UNIT_WORDS.fullmatch(lower) else None


def is_amount(cell: str) -> bool:
    """Whether the cell is a number with at most a unit, or a word that laboratories print in place of one."""
    if match := NUMBER_AND_UNIT.fullmatch(TRIMMINGS.sub("", cell)):
        return not match[2] or as_unit(match[2]) is not None
    return is_none_found(cell) or is_balance(cell)


def is_number(cell: str) -> bool:
    return is_amount(cell) and not is_none_found(cell) and not is_balance(cell)


def is_none_found(cell: str) -> bool:
    return bool(NONE_FOUND.fullmatch(cell.lower().partition(" (")[0].rstrip("* ")))


def is_balance(cell: str) -> bool:
    return bool(BALANCE.fullmatch(cell.lower()))


def read_amount(cell: str, mark: str) -> tuple[float, Unit]:
    """The number and the unit beside it. `mark` is the table's decimal mark. A `ValueError` says what is wrong."""
    match = NUMBER_AND_UNIT.fullmatch(TRIMMINGS.sub("", tidy(cell)))
    if not match:
        raise ValueError("is not a number. Give one, or <0.01, n.d. or trace for none")
    unit = as_unit(match[2]) if match[2] else NO_UNIT
    if unit is None:
        raise ValueError("is not one number with a unit such as mol %, wt %, ppmv, ppmw or mg/Sm3")
    try:
        value = read_cell(match[1], mark, stated=False)[0]
    except ValueError as error:
        raise ValueError(f"{str(error).partition('. ')[0]}. Write it with no thousands separator") from None
    if not math.isfinite(value):
        raise ValueError("is too large a number")
    return value, unit
