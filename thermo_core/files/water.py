"""A laboratory's water analysis: the names and units of its rows, and the reading of its file."""

import dataclasses
import functools
import itertools
import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from thermo_core.errors import InputError
from thermo_core.files import numbers
from thermo_core.files.content import FilePath
from thermo_core.files.reports.amounts import TRIMMINGS, is_none_found
from thermo_core.files.reports.sheets import Line, Sheet, read_sheets
from thermo_core.units.symbols import FOOT, GALLON, POUND

TDS, DENSITY = "TDS", "density"
WORDS = {
    "Li": "lithium",
    "Na": r"sodium|(?:na|sodium)\+? ?(?:\+|&|and) ?(?:k|potassium)",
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
    DENSITY: r"specific gravity|sp\.? ?gr\.?|s\.?g\.?|relative density",
}
CHARGE = r"(?: ?\^?(?:[+=-]{1,2}|[12] ?[+-]|[+-][12]|ii))?"
NAMES = {key: re.compile(rf"(?:{key}|{words}){CHARGE}", re.IGNORECASE) for key, words in WORDS.items()}
QUALIFIERS = re.compile(
    r"(?i)\b(?:total|dissolved(?! s)|soluble|ions?|calc(?:ulated)?|meas(?:ured)?)\b\.?|(?:@|\bat\b).*"
)
NO_ION = re.compile(
    r"(?i)\bph\b|hardness|alkalin|conductiv|resistiv|temp|pressure|depth|suspended|\btss\b|turbid|\boil\b|grease"
    r"|ionic strength|balance|\bsum\b|^totals?\b(?! iron)|^(?:cat|an)ions$|\bco2\b|carbon dioxide|h2s|sul(?:f|ph)ide"
    r"|oxygen|\b[bc]od\b|\btoc\b|sample|report|date|well|page|index|ratio\b|\bcut\b|bs&w"
)
"""What an analysis may list beside its ions."""
NO_VALUES = re.compile(
    r"(?i)limit|\b(?:lo[dqr]|[mr]dl|pql|rl|no|id)\b|uncert|±|method|factor|weight(?! ?%)|valen|charge"
)
"""The title of a column of numbers that are not the sample's."""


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
US_DENSITIES = {r"(?i)lbs? ?/ ?gal|ppg": POUND / GALLON, r"(?i)lbs? ?/ ?(?:ft|cu)": POUND / FOOT**3}
"""A density in any other unit is near 1 or near 1000, which tells its unit."""
DENSITY_UNIT = re.compile(r"(?i)k?g ?/ ?(?:c?m\^?3|cc|m?l)|lbs? ?/ ?(?:gal|ft\^?3)|ppg")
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


def read_report(path: FilePath, unit: Concentration | None, decimal: str | None) -> tuple[str, WaterReport]:
    """The file's name and its analysis. "water.xlsx#Well 7" chooses a sheet or a sample's column."""
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    parts = re.fullmatch(r"(?i)(.*?\.(?:csv|tsv|txt|xlsx))#(.+)", path) if isinstance(path, str) else None
    name, sheets = read_sheets(parts[1] if parts else path)
    wanted = parts[2].casefold().split("#") if parts else []
    if named := [each for each in sheets if wanted and each.name.casefold().endswith(f"sheet {wanted[0]!r}")]:
        sheets, wanted = named, wanted[1:]
    with_ions = [each for each in sheets if any(_is_ion(cell) for _, cells in each.lines for cell in cells)]
    if not with_ions:
        raise InputError(f"{name} has no ion and no TDS. Give a row for each, such as: Sodium, 31000, mg/L.")
    if len(with_ions) > 1:
        raise InputError(f"{name} has analyses in several sheets. Choose one, as in '{name}#SHEET'.")
    return with_ions[0].name, _Reader(with_ions[0], unit, decimal, "#".join(wanted)).read()


def _is_ion(cell: str) -> bool:
    return key_of(cell) not in (None, DENSITY)


def _is_value(cell: str) -> bool:
    """A number, perhaps with a unit, or a word for none."""
    match = numbers.NUMBER.fullmatch(TRIMMINGS.sub("", cell))
    has_unit = match and match[4] and (concentration_in(match[4]) or DENSITY_UNIT.fullmatch(match[4]))
    return bool(has_unit or (match and not match[4]) or (is_none_found(cell) and not key_of(cell)))


def _has_values(cells: list[str]) -> bool:
    """A word for none, such as LOQ, may also be a column's title. It is a value only in the row of an ion."""
    is_of_ion = any(map(_is_ion, cells))
    return any(_is_value(cell) and (is_of_ion or not NO_VALUES.fullmatch(cell)) for cell in cells)


def _upright(lines: list[Line]) -> list[Line]:
    """A table whose ions stand side by side, turned so that each has a row."""
    for at, (number, cells) in enumerate(lines):
        named = [k for k, cell in enumerate(cells) if key_of(cell)]
        next_row = dict(enumerate(lines[at + 1][1])) if at + 1 < len(lines) else {}
        is_over_value = any(_is_value(next_row.get(k, "")) for k in named) and not any(map(key_of, next_row.values()))
        if (len({key_of(cells[k]) for k in named}) > 1 or is_over_value) and not any(map(_is_value, cells)):
            below = lines[at:] if len(cells) == 1 else itertools.takewhile(lambda line: len(line[1]) > 1, lines[at:])
            columns = itertools.zip_longest(*(row for _, row in below), fillvalue="")
            return [*lines[:at], *((number, list(column)) for column in columns)]
    return lines


def _names_first(lines: list[Line]) -> list[Line]:
    """A table whose amounts all stand before their names, mirrored."""
    after_names = (itertools.dropwhile(lambda cell: not _is_ion(cell), cells) for _, cells in lines)
    if any(_is_value(cell) for cells in after_names for cell in cells):
        return lines
    width = max(len(cells) for _, cells in lines)
    return [(number, [""] * (width - len(cells)) + cells[::-1]) for number, cells in lines]


class _Value(NamedTuple):
    cell: str
    title: str
    unit: Concentration | None
    has_own_unit: bool = False
    """Whether its cell, row or column states the unit, and not just the file."""


class _Reader:
    """A row has one name with its values, or several such groups side by side."""

    def __init__(self, sheet: Sheet, unit: Concentration | None, decimal: str | None, sample: str) -> None:
        self.name, self.lines, self.sample = sheet.name, _names_first(_upright(sheet.lines)), sample
        self.report, self.titles = WaterReport(), dict[int, str]()
        cells = [cell for _, row in self.lines for cell in row]
        marks = numbers.decimal_marks([cell.lstrip("<") for cell in cells if _is_value(cell)])
        certain = decimal or (marks.pop() if len(marks) == 1 else "." if sheet.delimiter in (",", "") else None)
        self.mark, self.is_certain = certain or (None if sheet.delimiter == ";" else "."), certain is not None
        remarks = [cell for _, row in self.lines if not any(map(_is_value, row)) for cell in row]
        stated = set(filter(None, map(concentration_in, remarks)))
        stated = {each for each in stated if not each.salt} or stated  # a footnote may be about the alkalinity
        self.usual_unit = unit or (stated.pop() if len(stated) == 1 else None)

    def read(self) -> WaterReport:
        in_table, absent, unread = False, [], []
        for number, cells in self.lines:
            if not _has_values(cells) and not any(map(_is_ion, cells)):
                self._take_titles(cells)
                in_table = in_table or any(map(concentration_in, cells[1:]))
                continue
            for label, key, values in self._groups(cells):
                where = f"{self.name}, row {number}"
                is_amount = any(each.unit if in_table else each.has_own_unit for each in values)
                if key == DENSITY:
                    self._take_density(where, label, values)
                elif key or (is_amount and not NO_ION.search(label)):
                    in_table = True
                    if not self._take_amount(where, key or label, values):
                        absent.append(label)
                elif values and (in_table or not NO_ION.search(label)):
                    unread.append(label)
        if not self.report.amounts:
            raise InputError(f"{self.name} gives no amount of any ion. Put each amount beside or below its name.")
        if absent:
            self.report.notes.append(f"In the water analysis these are taken as 0: {', '.join(absent)}.")
        if unread:
            self.report.notes.append(f"These rows of the water analysis are not used: {', '.join(unread)}.")
        return self.report

    def _take_titles(self, cells: list[str]) -> None:
        """A row of nothing but units adds to the titles above it. Any other, but for dates, replaces them."""
        if len(cells) > 1 and not (self.titles and re.search(r"(?i)date|time", cells[0])):
            units_only = all(concentration_in(cell) and len(cell) < 12 for cell in cells[1:] if cell) and not cells[0]
            above = self.titles if units_only else {}
            self.titles = {k: f"{above.get(k, '')} {cell}".strip() for k, cell in enumerate(cells)}

    def _groups(self, cells: list[str]) -> Iterator[tuple[str, str | None, list[_Value]]]:
        starts = [k for k, cell in enumerate(cells) if key_of(cell) or self._heads_group(k, cell)]
        starts = starts or [k for k, cell in enumerate(cells) if cell and not _is_value(cell)][:1]
        if (first := next((k for k, cell in enumerate(cells) if cell), 0)) not in starts and not _is_value(
            cells[first]
        ):
            starts.insert(0, first)
        # A symbol may follow a name in a cell of its own.
        starts = [k for k in starts if k - 1 not in starts or key_of(cells[k]) != key_of(cells[k - 1])]
        for start, end in itertools.pairwise([*starts, len(cells)]):
            words = " ".join(cell for cell in cells[start:end] if not _is_value(cell))
            units = [cell for cell in cells[start + 1 : end] if not _is_value(cell) and concentration_in(cell)]
            values = []
            for k in range(start + 1, end):
                title = self.titles.get(k, "")
                is_unit_cell = re.fullmatch(r"(?i)\W*units?\W*", title)
                if cells[k] and not NO_VALUES.search(title) and not is_unit_cell:
                    if _is_value(cells[k]):
                        beside = cells[k + 1] if len(units) > 1 and k + 1 < end else words
                        unit = concentration_in(cells[k]) or concentration_in(beside) or concentration_in(title)
                        expressed = expressed_as(unit or self.usual_unit, f"{cells[start]} {title}")
                        values.append(_Value(cells[k], title, expressed, unit is not None))
                    elif re.match(r"[-+.,>]?\d|[#=]", cells[k]) and key_of(cells[start]):
                        values.append(_Value(cells[k], title, self.usual_unit))
            key = key_of(cells[start])
            yield words if key == DENSITY else cells[start], key, values

    def _heads_group(self, column: int, cell: str) -> bool:
        """Whether a cell is a name in a column that is titled as one of names."""
        is_name = bool(cell) and not _is_value(cell)
        return is_name and bool(re.fullmatch(r"(?i)(?:cat|an)?ions?", self.titles.get(column, "")))

    def _chosen(self, where: str, label: str, values: list[_Value]) -> _Value | None:
        """Of one sample's amount in several units, the first. Of several samples, the one that was named."""
        if self.sample:
            titles = [title for title in self.titles.values() if title]
            if not any(_names(title, self.sample) for title in titles):
                raise InputError(f"{self.name} has no sheet or column {self.sample!r}. Its titles are {titles}.")
            values = [each for each in values if _names(each.title, self.sample)]
        values = [each for each in values if each.unit] or values
        if len(rivals := [each for each in values if each.unit == values[0].unit]) > 1:
            if all(each.title for each in rivals):
                cure = f"Choose a sample by its title, as in '{self.name.partition(',')[0]}#{rivals[0].title}'"
            else:
                cure = "Title each column. If a number holds a comma or a space, separate the columns by semicolons"
            raise InputError(f"{where}: {label} has several values, {' and '.join(v.cell for v in rivals)}. {cure}.")
        return values[0] if values else None

    def _number(self, where: str, label: str, cell: str) -> float:
        if is_none_found(cell):
            return 0.0
        try:
            if not _is_value(cell):
                raise ValueError("is not one number with a known unit. Correct it")
            value = numbers.read_cell(TRIMMINGS.sub("", cell), self.mark, stated=self.is_certain)[0]
        except ValueError as error:
            raise InputError(f"{where}, {label}: {cell!r:.60} {error}.") from None
        if not 0.0 <= value < 1e12:
            raise InputError(f"{where}, {label}: {cell!r:.60} is out of range. Correct it.")
        return value

    def _take_amount(self, where: str, key: str, values: list[_Value]) -> bool:
        """False if the report found none."""
        value = self._chosen(where, key, values)
        if value is None or not (amount := self._number(where, key, value.cell)):
            return False
        if value.unit is None:
            cure = f"Add one of {UNITS} to the title or to the row"
            raise InputError(f"{where}: {key} has no unit that is known. {cure}.")
        earlier = self.report.amounts.setdefault(key, (amount, value.unit))
        if earlier[1].salt != value.unit.salt:  # the same amount again, expressed as a salt
            self.report.amounts[key] = (amount, value.unit) if earlier[1].salt else earlier
        elif earlier != (amount, value.unit) and key not in (TDS, "Fe"):  # measured and summed; total and dissolved
            raise InputError(f"{where}: {key} is given twice. Give it once, with its whole amount.")
        return True

    def _take_density(self, where: str, label: str, values: list[_Value]) -> None:
        if self.sample:
            values = [each for each in values if _names(each.title, self.sample)] or values
        # 1.065 and 1,065 are one density, whether the mark is a decimal one or not.
        cell = re.sub(r"^1[.,](?=\d{3}(?![\d.,]))", "1", values[0].cell) if values else ""
        if cell and (value := self._number(where, "the density", cell)):
            scales = (scale for form, scale in US_DENSITIES.items() if re.search(form, f"{label} {cell}"))
            self.report.density = value * next(scales, 1e3 if value < 2.0 else 1.0)


def _names(title: str, sample: str) -> bool:
    return bool(re.match(rf"{re.escape(sample)}(?!\w)", title.casefold()))
