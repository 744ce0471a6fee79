"""The rows of a report's table: which are compounds, which is the total, and what the others say of the cuts."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from thermo_core.compounds.petroleum import WATER_DENSITY, gravity_of_api
from thermo_core.errors import InputError
from thermo_core.files.numbers import decimal_marks
from thermo_core.files.reports import amounts, labels, layout
from thermo_core.files.reports.amounts import NO_UNIT, Unit
from thermo_core.files.reports.layout import Column, Table
from thermo_core.units.quantities import read_quantity
from thermo_core.units.symbols import FOOT, POUND

MOST_HEADINGS = 15
COMPLETE = 0.002
"""Amounts that are within this share of a whole lack no compound."""
LONGEST_NAME = 80
"""A longer text with no amount is a footnote."""
PLUS_FRACTION = re.compile(rf"\b(?:c ?\d\d?|(?:{labels.ALKANE})s?){labels.PLUS}(?![a-z])")
ANY_PLUS, ANY_PLUS_NAME = 0, re.compile(r"\bcn?\+|\bplus[- ]fraction")
"""What stands for the carbon number of a plus fraction that is named without one."""
DETAILS_IN_LABEL = re.compile(r"[(,; ]+(mw|sg) ?[=:]? ?(\d+\.?\d*)(?: ?g/mol)?\)?", re.IGNORECASE)


@dataclass(eq=False)
class Row:
    """A compound as it is printed. Where `text` is no number, `value` is 0."""

    number: int
    label: str
    text: str
    value: float = 0.0
    unit: Unit = NO_UNIT
    beside: str = ""
    """A formula or second name in another column."""
    details: dict[str, float] = field(default_factory=dict)
    is_below_total: bool = False


@dataclass
class Rows:
    compounds: list[Row] = field(default_factory=list)
    total: Row | None = None
    skipped: list[str] = field(default_factory=list)
    """The labels of rows that have a value, and are not part of the feed."""
    of_plus: dict[int, dict[str, float]] = field(default_factory=dict)
    """The details of a plus fraction that have rows of their own, by its carbon number."""
    notes: list[str] = field(default_factory=list)

    def details_of(self, group: labels.Group | None) -> dict[str, float]:
        if group is None or not group.plus:
            return {}
        return self.of_plus.get(ANY_PLUS, {}) | self.of_plus.get(group.carbons, {})


class Reader:
    """Reads one column of amounts. Where it has none, the `others`, which are in other units, may have one."""

    def __init__(self, table: Table, column: Column, others: Sequence[Column]) -> None:
        self.table, self.column, self.others = table, column, others
        places = range(len(table.titles))
        taken = {table.names, column.place, *(other.place for other in others)}
        nearest = sorted(set(places) - taken, key=self._remoteness)
        self.details = {k: key for k in nearest if (key := layout.detail_of(table.titles[k]))}
        units = [k for k in places if k not in taken and k not in self.details and layout.unit_column(table, k)]
        self.units = sorted(units, key=lambda k: abs(k - column.place - 0.25))[:2]
        if len(self.units) == 2 and "basis" not in (table.titles[k].lower() for k in self.units):
            del self.units[1]
        rest = [k for k in places if k not in taken and k not in self.details and k not in units]
        self.formulas = next((k for k in rest if sum(map(labels.is_familiar, table.cells(k))) > 1), None)
        self.mark = self._decimal_mark([cells[k] for _, cells in table.lines for k in (*taken, *self.details)])
        self.heading_unit, self.headings = column.unit, 0
        self.units_seen: set[Unit] = set()
        self.plus_heading: int | None = None
        self.plus_column: int | None = None
        self.rows = Rows()

    def _remoteness(self, place: int) -> tuple[int, int, bool, int]:
        """Of several columns of MW, that of this sample shares a word with its title, or is the next one."""
        title, own = self.table.titles[place], self.column
        shared = set(re.findall(r"\w+", title.lower())) & set(re.findall(r"\w+", own.title.lower())) - {"mol", "mass"}
        return -len(shared), len(title), place < own.place, abs(place - own.place)

    def _decimal_mark(self, cells: list[str]) -> str:
        numbers = list(filter(amounts.is_number, cells))
        if len(certain := decimal_marks(numbers)) == 1:
            return certain.pop()
        return "," if self.table.delimiter == ";" and not any("." in cell for cell in numbers) else "."

    def read(self) -> Rows:
        table, rows = self.table, self.rows
        for _, cells in table.above:
            self._note_plus_details(cells)
        rows.skipped += [cells[table.names] for _, cells in table.above if self._is_stray_compound(cells)]
        lines = iter(table.lines)
        for number, cells in lines:
            label = cells[table.names] or next(filter(labels.is_total, cells), "")
            if labels.is_total(label) or self._is_bare_sum(cells):
                rows.total = self._total(number, label, cells)
                if rows.compounds and not self._is_subtotal(number):
                    break
            elif rows.compounds and labels.PROPERTIES_HEADING.match(label.lower()):
                self._note_plus_details(cells)
                break
            else:
                self._read_listed(number, cells)
        for number, cells in lines:
            self._read_below_total(number, cells)
        return rows

    def _is_stray_compound(self, cells: Sequence[str]) -> bool:
        return labels.is_familiar(cells[self.table.names]) and any(map(amounts.is_number, cells))

    def plain(self, cell: str) -> float:
        """The number of a cell, or NaN."""
        try:
            return amounts.read_amount(cell, self.mark)[0]
        except ValueError:
            return math.nan

    def _is_bare_sum(self, cells: Sequence[str]) -> bool:
        """Whether this is a total with no label."""
        if cells[self.table.names] or len(self.rows.compounds) < 2:
            return False
        value, listed = self.plain(cells[self.column.place]), sum(row.value for row in self.rows.compounds)
        return value in (1.0, 100.0) or math.isclose(value, listed, rel_tol=1e-3)

    def _total(self, number: int, label: str, cells: Sequence[str]) -> Row | None:
        value = self.plain(text := cells[self.column.place])
        return Row(number, label, text, value) if value > 0.0 else None

    def _is_subtotal(self, number: int) -> bool:
        """Whether the compounds below this total are needed to make up a whole."""
        names, listed = self.table.names, sum(row.value for row in self.rows.compounds if not row.unit.is_trace)
        below = [cells for later, cells in self.table.lines if later > number and _may_be_compound(cells[names])]
        values = [self.plain(cells[self.column.place]) for cells in below]
        everything = listed + sum(value for value in values if value > 0.0)
        is_whole = any(abs(listed / whole - 1.0) < COMPLETE for whole in (1.0, 100.0))
        if is_whole or not any(abs(everything / whole - 1.0) < COMPLETE for whole in (1.0, 100.0)):
            return False
        self.rows.total = None
        return True

    def _read_listed(self, number: int, cells: Sequence[str]) -> None:
        label, text = cells[self.table.names], cells[self.column.place]
        if self._takes_heading(cells) or label.startswith("#"):
            return
        if not label and self.formulas is not None:
            label = cells[self.formulas]
        if not label:
            if amounts.is_number(text):
                raise InputError(f"{self.table.name}, row {number}: the amount {text} has no compound.")
        elif not _may_be_compound(label):
            self._skip(label, cells)
        elif text or len(label) < LONGEST_NAME:
            self._note_plus_details(cells, headings_only=True)
            if self._is_past_the_whole(label, cells):
                self.rows.skipped.append(label)
            else:
                self.rows.compounds.append(self._row(number, label, cells))

    def _is_past_the_whole(self, label: str, cells: Sequence[str]) -> bool:
        """Whether this is a property of no known name: the compounds are complete, and it is no trace of another."""
        listed, text = self.rows.compounds, cells[self.column.place]
        if not text or len(self.rows.skipped) > MOST_HEADINGS or any(cells[k] for k in self.details):
            return False
        if abs(sum(row.value * (row.unit.scale or 0.0) for row in listed) - 1.0) > COMPLETE:
            return False
        unit = max((row.unit for row in listed), key=lambda each: each.scale or 0.0)
        has_trace_unit = any(amounts.unit_in(cell).is_trace for cell in cells) or self.heading_unit.is_trace
        if has_trace_unit or 0.0 <= self.plain(text) * (unit.scale or 0.0) <= COMPLETE or labels.is_familiar(label):
            return False
        is_report = any(labels.is_familiar(row.label) for row in listed)
        name = labels.choose_name(labels.without_unit(label)[0])[0] if is_report else ""
        return is_report and not (labels.group(name) or labels.find(name))

    def _read_below_total(self, number: int, cells: Sequence[str]) -> None:
        """Below the total only a trace in its own unit is part of the feed."""
        label, text = cells[self.table.names], cells[self.column.place]
        if self._takes_heading(cells):
            return
        if label and _may_be_compound(label) and amounts.is_number(text):
            try:
                row = self._row(number, label, cells)
            except InputError:
                row = None
            if row and row.unit.is_trace and row.unit != self.column.unit:
                row.is_below_total = True
                self.rows.compounds.append(row)
                return
        self._skip(label, cells)

    def _takes_heading(self, cells: Sequence[str]) -> bool:
        """A row such as "Trace compounds (ppmv)" gives the unit of those below it, until the next heading."""
        label, text = cells[self.table.names], cells[self.column.place]
        has_amount = any(map(amounts.is_amount, cells[min(self.table.names, self.column.place) :]))
        if has_amount or (text and labels.is_familiar(label)):
            return False
        if not text and labels.is_familiar(label) and len(labels.without_unit(label)[0].split()) < 3:
            return False
        unit = amounts.unit_in(text or label)
        has_unit = unit != NO_UNIT and (text or unit.scale is not None) and len(text or label) < LONGEST_NAME
        if has_unit or (label and not text and self.heading_unit != self.column.unit):
            self.headings += 1
            if self.headings > MOST_HEADINGS:
                raise InputError(f"{self.table.name} has more than the limit of {MOST_HEADINGS} headings with units.")
            if text or not labels.find(labels.without_unit(label)[0]):
                self.heading_unit = unit.within(self.column.unit) if has_unit else self.column.unit
                return bool(has_unit)
        return bool(text) and (text == self.column.title or layout.is_name_title(label))

    def _skip(self, label: str, cells: Sequence[str]) -> None:
        has_value = any(re.search(r"\d", cell) for cell in cells if cell != label)
        if not self._note_plus_details(cells) and label and has_value:
            self.rows.skipped.append(label)

    def _note_plus_details(self, cells: Sequence[str], headings_only: bool = False) -> bool:
        """Take "Molecular weight of C7+, 218", or the same under a heading "Properties of heptanes plus"."""
        filled = [cell for cell in cells if cell]
        label, value = self._label_and_value(cells)
        named = (found := PLUS_FRACTION.search(label)) and labels.group(found[0])
        if headings_only or (not any(map(amounts.is_number, cells)) and value is None):
            self.plus_heading, self.plus_column = named.carbons if named and value is None else None, None
        if not headings_only:
            self._note_plus_beside(cells)
        if value is None or headings_only:
            return False
        carbons = named.carbons if named else ANY_PLUS if ANY_PLUS_NAME.search(label) else self.plus_heading
        key = layout.detail_of(label)
        if carbons is None or key not in ("mw", "sg") or math.isnan(number := self.plain(value)):
            return False
        self.rows.of_plus.setdefault(carbons, {}).setdefault(key, _in_usual_unit(key, number, " ".join(filled)))
        return True

    def _note_plus_beside(self, cells: Sequence[str]) -> None:
        """A plus fraction may be named left of the labels of its rows, or in the title of a column of properties."""
        for place, cell in enumerate(cells[:20]):
            if place != self.table.names and (group := labels.group(cell)) and group.plus:
                self.plus_heading, self.plus_column = group.carbons, place if place > self.table.names else None

    def _label_and_value(self, cells: Sequence[str]) -> tuple[str, str | None]:
        """Of a property's row. The value is that of this column, or else one that is in no other sample's column."""
        filled = {k: cell for k, cell in enumerate(cells) if cell}
        if len(filled) == 1:
            label, *values = re.split(r" ?[=:] ?", "".join(cells), maxsplit=1)
        else:
            label, titles = cells[self.table.names], self.table.titles
            others = [k for k in filled if not titles[k] or amounts.unit_in(titles[k]) != self.column.unit]
            places = [self.column.place] if self.column.place in filled else others
            values = [cells[k] for k in (places if self.plus_column is None else [self.plus_column])]
        return label.lower(), next((value.split()[0] for value in values if re.match(r"\.?\d", value)), None)

    def _row(self, number: int, label: str, cells: Sequence[str]) -> Row:
        details = {key.lower(): float(value) for key, value in DETAILS_IN_LABEL.findall(label)}
        name, unit = labels.without_unit(DETAILS_IN_LABEL.sub("", label))
        text = cells[self.column.place]
        row = Row(number, name, text, details=details, beside="" if self.formulas is None else cells[self.formulas])
        outer = unit.within(self._unit_of_row(number, cells, unit))
        if not self.plain(text) > 0.0:
            for other in self.others:
                if self.plain(cells[other.place]) > 0.0 and (not text or amounts.is_amount(text)):
                    row.text, outer = cells[other.place], other.unit
                    break
        if "<" in cells:
            row.text = f"<{row.text}"
        self._check_width(number, cells)
        row.unit = outer
        if row.text and not amounts.is_none_found(row.text) and not amounts.is_balance(row.text):
            try:
                row.value, own = amounts.read_amount(row.text, self.mark)
            except ValueError as error:
                raise InputError(f"{self.table.name}, row {number}: {row.text!r}, for {name}, {error}.") from None
            row.unit = own.within(outer)
            if row.value < 0.0:
                raise InputError(f"The amount of {name} is {row.text}. It must be zero or more.")
        for place, key in self.details.items():
            if (value := self.plain(cells[place])) > 0.0:
                row.details.setdefault(key, _in_usual_unit(key, value, self.table.titles[place]))
            elif cells[place] and value != 0.0 and not amounts.is_none_found(cells[place]):
                self.rows.notes.append(f"The {self.table.titles[place]} of {name}, {cells[place]!r}, is not used.")
        return row

    def _unit_of_row(self, number: int, cells: Sequence[str], in_label: Unit) -> Unit:
        """The unit in the row's own cell, or else that of the heading above it."""
        place = self.column.place
        text = " ".join(filter(None, (cells[k] for k in self.units)))
        if not self.units and place + 1 < len(cells) and not self.table.titles[place + 1]:
            text = cells[place + 1] if amounts.unit_in(cells[place + 1]) != NO_UNIT else ""
        if text and amounts.unit_in(text) != NO_UNIT:
            self.units_seen.add(unit := amounts.unit_in(text).within(self.heading_unit))
            return unit
        has_own = in_label != NO_UNIT or re.search(r"[a-df-z%]", cells[place].lower())
        if has_own or not self.plain(cells[place]) > 0.0:
            return self.heading_unit
        where = f"{self.table.name}, row {number}"
        if text.strip('-"'):
            raise InputError(f"{where}: the unit {text!r} is not known. Use one such as mol %, wt %, ppmv or mg/Sm3.")
        if self.heading_unit != NO_UNIT or not self.units_seen:
            return self.heading_unit
        if len(self.units_seen) > 1:
            raise InputError(f"{where} has no unit, and the rows above it have different ones. Give it its own.")
        self.rows.notes.append("Rows with no unit are taken to have that of the rows above them.")
        return next(iter(self.units_seen))

    def _check_width(self, number: int, cells: Sequence[str]) -> None:
        """A number with no title above it may be the rest of an amount that has a decimal comma."""
        table = self.table
        beyond = cells[max(table.width, self.column.place + 1, table.names + 1) :]
        if beyond and (table.delimiter in (",", " ") or not table.has_titles) and amounts.is_number(beyond[0]):
            raise InputError(
                f"{table.name}, row {number}: give a compound and its amount. "
                "Further columns need titles, as in: Compound, mol %, MW, SG."
            )


def _may_be_compound(label: str) -> bool:
    return bool(label) and not labels.is_property(DETAILS_IN_LABEL.sub("", label)) and not labels.is_total(label)


def _in_usual_unit(key: str, value: float, title: str) -> float:
    """A molar mass in g/mol, a gravity against water, or a boiling point in K, from the unit of its title."""
    words = title.lower().replace(" ", "")
    if key == "mw":
        return 1e3 * value if "kg/mol" in words and value < 3.0 else value
    if key == "tb":
        unit = re.search(r"(?:°|º|deg\.? ?|[(\[/ ,_])([KCFR])\W*$", title)
        if not unit:
            raise InputError(f"The column {title!r} has no unit. Title it as Tb (K), Tb (degC) or Tb (degF).")
        return read_quantity(f"{value} {unit[1]}", "temperature").value
    if "api" in words:
        return gravity_of_api(value)
    if re.search(r"lbm?/(cu\.?)?ft", words):
        return value * POUND / FOOT**3 / WATER_DENSITY
    if "kg/m" in words or ("densit" in words and value > 250.0):
        return value / WATER_DENSITY
    return value
