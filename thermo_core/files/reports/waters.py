"""A water analysis in the rows of a file: finding each ion's amount and unit, and the sample's density."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from thermo_core.errors import InputError
from thermo_core.files import numbers
from thermo_core.files.content import FilePath
from thermo_core.files.reports.amounts import TRIMMINGS, is_none_found
from thermo_core.files.reports.sheets import Line, Sheet, read_chosen_sheets
from thermo_core.files.water import (
    DENSITY,
    NO_ION,
    SODIUM_AND_POTASSIUM,
    TDS,
    UNITS,
    Concentration,
    WaterReport,
    concentration_in,
    expressed_as,
    key_of,
)
from thermo_core.units.symbols import FOOT, GALLON, POUND

NO_VALUES = re.compile(
    r"(?i)limit|\b(?:lo[dqr]|[mr]dl|pql|rl|no|id)\b|uncert|±|method|factor|weight(?! ?%)|valen|charge"
)
"""The title of a column of numbers that are not the sample's."""
US_DENSITIES = {r"(?i)lbs? ?/ ?gal|ppg": POUND / GALLON, r"(?i)lbs? ?/ ?(?:ft|cu)": POUND / FOOT**3}
"""A density in any other unit is near 1 or near 1000, which tells its unit."""
DENSITY_UNIT = re.compile(r"(?i)k?g ?/ ?(?:c?m\^?3|cc|m?l)|lbs? ?/ ?(?:gal|ft\^?3)|ppg")
MOST_LISTED = 4


def read_water_report(path: FilePath, unit: Concentration | None, decimal: str | None) -> tuple[str, WaterReport]:
    """The file's name and its analysis. "water.xlsx#Well 7" chooses a sheet or a sample's column."""
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    name, sheets, choices = read_chosen_sheets(path)
    with_ions = [each for each in sheets if any(_is_ion(cell) for _, cells in each.lines for cell in cells)]
    if not with_ions:
        raise InputError(f"{name} has no ion and no TDS. Give a row for each, such as: Sodium, 31000, mg/L.")
    if len(with_ions) > 1:
        raise InputError(f"{name} has analyses in several sheets. Choose one, as in '{name}#SHEET'.")
    return with_ions[0].name, _Reader(with_ions[0], unit, decimal, "#".join(choices).casefold()).read()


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


def _header_of_ions(lines: list[Line]) -> int | None:
    """The position of the line in which the ions stand side by side, if they do."""
    for at, (_, cells) in enumerate(lines):
        named = [k for k, cell in enumerate(cells) if key_of(cell)]
        next_row = dict(enumerate(lines[at + 1][1])) if at + 1 < len(lines) else {}
        is_over_value = any(_is_value(next_row.get(k, "")) for k in named) and not any(map(key_of, next_row.values()))
        if (len({key_of(cells[k]) for k in named}) > 1 or is_over_value) and not any(map(_is_value, cells)):
            return at
    return None


class _Layout(NamedTuple):
    """Lines with a row for each ion, and the name of the sample if that is still to be chosen among their columns."""

    lines: list[Line]
    sample: str
    sample_rows: tuple[int, ...] = ()
    """The numbers of the file's rows that are samples, if its ions stand side by side."""


def _upright(lines: list[Line], sample: str) -> _Layout:
    """A table whose ions stand side by side is turned. Its sample is named by any of its cells, or as "row 7"."""
    at = _header_of_ions(lines)
    if at is None:
        return _Layout(lines, sample)
    number, titles = lines[at]
    table = lines[at:] if len(titles) == 1 else list(itertools.takewhile(lambda line: len(line[1]) > 1, lines[at:]))
    of_ions = {k for k, title in enumerate(titles) if key_of(title)}
    labels = {
        row: {f"row {row}", *(cell.casefold() for k, cell in enumerate(cells) if k not in of_ions)}
        for row, cells in table[1:]
        if any(_is_value(cell) for k, cell in enumerate(cells) if k in of_ions)
    }
    if sample and (chosen := {row: names for row, names in labels.items() if sample in names}):
        table = [line for line in table if line[0] in chosen or line[0] not in labels]
        labels, sample = chosen, ""
    columns = itertools.zip_longest(*(cells for _, cells in table), fillvalue="")
    return _Layout([*lines[:at], *((number, list(column)) for column in columns)], sample, tuple(labels))


def _names_first(lines: list[Line]) -> list[Line]:
    """A table whose amounts all stand before their names, mirrored."""
    after_names = (itertools.dropwhile(lambda cell: not _is_ion(cell), cells) for _, cells in lines)
    if any(_is_value(cell) for cells in after_names for cell in cells):
        return lines
    width = max(len(cells) for _, cells in lines)
    return [(number, [""] * (width - len(cells)) + cells[::-1]) for number, cells in lines]


def _decimal_mark(given: str | None, seen: set[str], delimiter: str) -> tuple[str | None, bool]:
    """The decimal mark of a sheet, and whether it is certain. `seen` are the marks that its numbers prove."""
    if given:
        return given, True
    if len(seen) == 1:
        return next(iter(seen)), True
    if delimiter in (",", ""):
        return ".", True
    return (None if delimiter == ";" else "."), False


class _Value(NamedTuple):
    cell: str
    title: str
    unit: Concentration | None
    has_own_unit: bool = False
    """Whether its cell, row or column states the unit, and not just the file."""


class _Reader:
    """A row has one name with its values, or several such groups side by side."""

    def __init__(self, sheet: Sheet, unit: Concentration | None, decimal: str | None, sample: str) -> None:
        lines, self.sample, self.sample_rows = _upright(sheet.lines, sample)
        self.name, self.lines = sheet.name, _names_first(lines)
        self.report, self.titles = WaterReport(), dict[int, str]()
        cells = [cell for _, row in self.lines for cell in row]
        marks = numbers.decimal_marks([cell.lstrip("<") for cell in cells if _is_value(cell)])
        self.mark, self.is_certain = _decimal_mark(decimal, marks, sheet.delimiter)
        remarks = [cell for _, row in self.lines if not any(map(_is_value, row)) for cell in row]
        stated = set(filter(None, map(concentration_in, remarks)))
        stated = {each for each in stated if not each.salt} or stated  # a footnote may be about the alkalinity
        self.usual_unit = unit or (stated.pop() if len(stated) == 1 else None)

    def read(self) -> WaterReport:
        in_table, absent, unread, sums = False, [], [], []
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
                elif key == "Na" and re.match(SODIUM_AND_POTASSIUM, label, re.IGNORECASE):
                    in_table = True
                    sums.append((where, label, values))
                elif key or (is_amount and not NO_ION.search(label)):
                    in_table = True
                    if not self._take_amount(where, key or label, values):
                        absent.append(label)
                elif values and (in_table or not NO_ION.search(label)):
                    unread.append(label)
        for where, label, values in sums:  # the sum stands in for sodium only where that has no amount of its own
            if "Na" in self.report.amounts:
                unread += [label] if values else []
            elif self._take_amount(where, "Na", values):
                absent = [each for each in absent if key_of(each) != "Na"]
            else:
                absent.append(label)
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
        first = next((k for k, cell in enumerate(cells) if cell), 0)
        if first not in starts and not _is_value(cells[first]):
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
                cure = self._choose_a_row() if self.sample_rows else f"Its titles are {titles!r:.300}"
                raise InputError(f"{self.name} has no sheet or sample {self.sample!r}. {cure}.")
            values = [each for each in values if _names(each.title, self.sample)]
        values = [each for each in values if each.unit] or values
        if len(rivals := [each for each in values if each.unit == values[0].unit]) > 1:
            if len(self.sample_rows) > 1:
                cure = self._choose_a_row()
            elif all(each.title for each in rivals):
                cure = f"Choose a sample by its title, as in '{self.name.partition(',')[0]}#{rivals[0].title}'"
            else:
                cure = "Title each column. If a number holds a comma or a space, separate the columns by semicolons"
            listed = [each.cell for each in rivals[:MOST_LISTED]]
            listed += [f"{len(rivals) - MOST_LISTED} more"] if len(rivals) > MOST_LISTED else []
            raise InputError(f"{where}: {label} has several values, {' and '.join(listed)}. {cure}.")
        return values[0] if values else None

    def _choose_a_row(self) -> str:
        example = f"{self.name.partition(',')[0]}#row {self.sample_rows[0]}"
        return f"Choose a sample by a name that only its row has, or by that row's number, as in '{example}'"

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
            cure = f"Add one of {UNITS} to the title or to the row, or give it as unit='mg/L'"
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
