"""Finding the table in a sheet: its names, its titles, and the columns that hold amounts, units, MW and SG."""

import itertools
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass

from thermo_core.errors import InputError
from thermo_core.files.reports import amounts, labels
from thermo_core.files.reports.amounts import NO_UNIT, Basis, Unit
from thermo_core.files.reports.sheets import Line, Sheet

NAME_TITLE = re.compile(
    r"(?:(?:gas|chemical|peak) )?(?:compound|[ck]ompon[ea]nte?|composant|substance|constituent|analyte)s?(?:[ _]?name)?"
    r"|компонент|species|(?:peak |chemical )?name|comp\.?"
)
AMOUNT_TITLE = re.compile(r"\b(?:amount|result|value|conc(?:entration)?|content|composition|quantity|typical)s?\b")
DETAIL_TITLES = {
    "mw": re.compile(r"\bm\.? ?wt?\b(?!\W*%)|\bmol\w*\.?[ _]?(?:wt|weight|mass)\b(?!\W*(?:%|frac))|\bk?g ?/ ?k?mol\b"),
    "sg": re.compile(r"\bs\.? ?g\b|\bsp\w*\.? ?gr|densit|\bgravity|\bapi\b|\bgamma\b"),
    "tb": re.compile(r"\b(?:tb|nbp|boiling)\b"),
}
NOT_AMOUNTS = re.compile(
    r"uncert|±|\+/-|error|\b(?:u|sd|rsd|std\.? ?dev\w*|dev|deviation|tolerance|precision|repeatability|reproducibility"
    r"|limits?|lo[dqr]|[mr]?dl|m?rl|pql|min(?:imum)?|max(?:imum)?|range|spec(?:ification)?s?|cum(?:ulative)?|diff\w*"
    r"|gpm|btu|mj|heating|calorific|retention|rt|time|height|factor|cas|index|method|tc|pc|critical)\b"
    r"|(?:\b(?:no|nr|number)\b|#)(?!\W*\w?-?\d)"
)
RAW = re.compile(r"\b(?:un|non|not)[- ]?norm|\braw\b")
FEWEST_ACROSS = 2


@dataclass(frozen=True)
class Column:
    place: int
    title: str
    unit: Unit


@dataclass
class Table:
    """The rows below the titles. Every row has a cell for each title."""

    name: str
    delimiter: str
    names: int
    titles: list[str]
    lines: list[Line]
    above: list[Line]
    """The rows before the titles."""
    has_titles: bool
    width: int
    """How many columns the titles span."""

    def cells(self, place: int) -> list[str]:
        """A column's cells in the rows of compounds, down to the total."""
        rows = (cells for _, cells in self.lines if cells[self.names])
        listed = itertools.takewhile(lambda cells: not labels.is_total(cells[self.names]), rows)
        return [cells[place] for cells in listed if not labels.is_property(cells[self.names])] or [
            cells[place] for _, cells in self.lines
        ]


def find_table(sheet: Sheet) -> Table | None:
    """None if no row has a name and an amount."""
    margin = min((len(list(itertools.takewhile(operator.not_, cells))) for _, cells in _wide(sheet.lines)), default=0)
    lines = _upright([(number, cells[margin:] if not any(cells[:margin]) else cells) for number, cells in sheet.lines])
    width = max((len(cells) for _, cells in lines), default=0)
    lines = [(number, cells + [""] * (width - len(cells))) for number, cells in lines]
    if width < 2:
        return None
    names = max(range(width), key=lambda place: _as_names(lines, place))
    data = [k for k, (_, cells) in enumerate(lines) if _is_data(cells, names)]
    if not data:
        return None
    first = _first_compound(lines, data, names)
    header = _header(lines, first, names)
    if header:
        rows = [cells for _, cells in lines[header.start : header.stop]]
        if rows[0][names].lower() in ("basis", "unit", "units"):  # a stream table has its conditions in between
            above_it = (cells for _, cells in reversed(_wide(lines[: header.start])))
            rows[:0] = itertools.islice((cells for cells in above_it if not any(map(amounts.is_number, cells))), 1)
        start, titles = header.stop, _titles(rows, names)
    else:
        start, titles = first, [""] * width
        while start and (start - 1 in data or labels.is_familiar(lines[start - 1][1][names])):
            start -= 1
    spanned = max((k + 1 for k, title in enumerate(titles) if title), default=0)
    above = lines[: header.start if header else start]
    return _stacked(Table(sheet.name, sheet.delimiter, names, titles, lines[start:], above, bool(header), spanned))


def _wide(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if sum(map(bool, line[1])) > 1]


def _upright(lines: list[Line]) -> list[Line]:
    """A table whose compounds stand side by side in one row is turned, so that each has a row."""
    familiar = [[labels.is_familiar(cell) for cell in cells] for _, cells in lines[:100]]
    across = max(range(len(familiar)), key=lambda k: sum(familiar[k]), default=0)
    down = max(map(sum, itertools.zip_longest(*familiar, fillvalue=False)), default=0)
    if not lines or sum(familiar[across]) < max(FEWEST_ACROSS, down + 1):
        return lines
    number, names = lines[across]
    if any(map(amounts.is_number, names)):
        return lines
    below = [cells for _, cells in _wide(lines[across + 1 :])]
    turned = [(number, list(cells)) for cells in itertools.zip_longest(names, *below, fillvalue="")]
    first = next(k for k, name in enumerate(names) if labels.is_familiar(name))
    naming = [cells for k, (_, cells) in enumerate(turned) if _names_samples(cells, is_leading=k < first)]
    if naming:
        titles = [" ".join(filter(None, cells)) for cells in zip(*naming, strict=True)][1:]
    else:
        numbers = itertools.count(1)
        titles = [str(next(numbers)) if any(map(amounts.is_number, cells)) else "" for cells in below]
    corner = names[0] if first and amounts.as_unit(names[0]) else "Component"
    header = [(number, [corner, *titles])] if naming or "2" in titles else []
    return [*lines[:across], *header, *(line for line in turned if line[1] not in naming)]


def _names_samples(cells: Sequence[str], is_leading: bool) -> bool:
    """Whether a column of a table that lies across tells its rows apart, and so makes the titles once it is turned."""
    title = cells[0].lower().replace("_", " ")
    if labels.is_familiar(title) or cells[0] == "NO":
        return False
    if is_leading and not (title and any(map(amounts.is_amount, cells[1:]))):
        return True
    return bool(re.search(r"\b(?:sample|id|no|nr|well|station|stream|date|run)\b|#", title))


def _is_text(cell: str) -> bool:
    return bool(re.search(r"[^\W\d_]", cell) or re.fullmatch(r"\d+-\d\d-\d", cell)) and not amounts.is_amount(cell)


def is_name_title(cell: str) -> bool:
    return bool(NAME_TITLE.fullmatch(labels.without_unit(cell.lstrip("# "))[0].lower()))


def _as_names(lines: Sequence[Line], place: int) -> tuple[bool, bool, int]:
    """How well a column does as that of the names."""
    cells = [row[place] for _, row in lines[:300]]
    texts = [cell for cell in cells if _is_text(cell) and not amounts.as_unit(cell)]
    familiar = sum(map(labels.is_familiar, texts))
    is_titled = len(texts) > 1 and any(map(is_name_title, texts))
    return is_titled and familiar > 0, is_titled or familiar > 0, bool(texts) + (familiar > 1)


def _is_data(cells: Sequence[str], names: int) -> bool:
    label = cells[names]
    if not _is_text(label) or is_name_title(label) or labels.is_property(label) or label.startswith("#"):
        return False
    others = [cell for place, cell in enumerate(cells[:50]) if place != names and cell]
    return any(amounts.is_amount(cell) or labels.is_familiar(label) for cell in others)


def _first_compound(lines: Sequence[Line], data: Sequence[int], names: int) -> int:
    """A row that is surely in the table, near its top. The title block may have rows that look like data."""
    familiar = [k for k in data if labels.is_familiar(lines[k][1][names])]
    rows = familiar or data
    for k, (_, cells) in enumerate(lines):
        before = sum(row < k for row in rows) if _is_titles(cells, names) else len(rows)
        if before < len(rows) and (not familiar or before <= min(2, len(rows) - before - 1)):
            return rows[before]
    return rows[0]


def _is_titles(cells: Sequence[str], names: int) -> bool:
    others = [cell for place, cell in enumerate(cells[:50]) if place != names and cell]
    if is_name_title(cells[names]):
        return bool(others)
    if any(map(amounts.is_number, others)) or labels.is_familiar(cells[names]):
        return False
    return any(amounts.unit_in(cell) != NO_UNIT or AMOUNT_TITLE.search(cell.lower()) for cell in others)


def _header(lines: Sequence[Line], first: int, names: int) -> range:
    """The rows of titles that are nearest above the compounds."""
    last = next((k for k in reversed(range(first)) if _is_titles(lines[k][1], names)), None)
    if last is None:
        above = lines[first - 1][1] if first else []
        numbers = [place for place, cell in enumerate(lines[first][1]) if amounts.is_amount(cell)]
        is_titles = above and numbers and all(_is_text(above[place]) for place in numbers)
        return range(first - 1, first) if is_titles and not labels.is_familiar(above[names]) else range(0)
    named = next((k for k in reversed(range(last)) if is_name_title(lines[k][1][names])), last)
    if not is_name_title(lines[last][1][names]) and any(_is_data(cells, names) for _, cells in lines[named:last]):
        last = named  # the nearer row is the heading of a section
    top = last
    while top and last - top < 3 and not any(map(amounts.is_number, lines[top - 1][1])):
        label = lines[top - 1][1][names]
        is_named = any(is_name_title(cells[names]) for _, cells in lines[top : last + 1])
        if label and (is_named or not is_name_title(label)):
            break
        top -= 1
    while last + 1 < first and not lines[last + 1][1][names] and not any(map(amounts.is_number, lines[last + 1][1])):
        last += 1
    return range(top, last + 1)


def _titles(rows: Sequence[Sequence[str]], names: int) -> list[str]:
    """One title a column. A title above several units, as a merged cell is, belongs to them all."""
    filled = [list(row) for row in rows]
    for row, below in itertools.pairwise(filled):
        for place in range(names + 2, len(row)):
            if not row[place] and amounts.as_unit(below[place]) and amounts.unit_in(row[place - 1]) == NO_UNIT:
                row[place] = "" if detail_of(row[place - 1]) else row[place - 1]
    return [" ".join(filter(None, cells)) for cells in zip(*filled, strict=True)]


def _stacked(table: Table) -> Table:
    """A long table that is printed in two halves, side by side, as one."""
    titles, names = table.titles, table.names
    again = next((k for k in range(names + 1, len(titles)) if titles[k] and titles[k] == titles[names]), None)
    if again is None:
        return table
    step = again - names
    left = [(number, cells[:step]) for number, cells in table.lines]
    right = [(number, (cells[step:] + [""] * step)[:step]) for number, cells in table.lines]
    is_same = [title for title in titles[:step] if title] == [title for title in titles[step:] if title]
    if not is_same or left[0][1][names] == right[0][1][names]:
        return table
    table.titles, table.lines = titles[:step], [line for line in left + right if any(line[1])]
    return table


def detail_of(title: str) -> str | None:
    """Whether a title is that of the molar mass, the gravity or the boiling point: "mw", "sg" or "tb"."""
    return next((key for key, form in DETAIL_TITLES.items() if form.search(title.lower().replace("_", " "))), None)


def amount_columns(table: Table) -> list[Column]:
    """The columns that may be the analysis. Those whose titles have a unit put the others out of the question."""
    found = []
    for place, title in enumerate(table.titles):
        words = title.lower().replace("_", " ")
        if place == table.names or detail_of(title) or NOT_AMOUNTS.search(words):
            continue
        cells = table.cells(place)
        is_numbering = len(cells) > 2 and [cell.removesuffix(".0") for cell in cells[:3]] == ["1", "2", "3"]
        if is_numbering and (place < table.names or (not title and place > table.names + 1)):
            continue
        unit = amounts.unit_in(title)
        if any(map(amounts.is_amount, cells)) or (unit != NO_UNIT and any(cells) and not unit_column(table, place)):
            found.append(Column(place, title, unit))
    if table.delimiter == " " and table.has_titles and len(found) + table.width > 3:
        widest = max(sum(map(bool, cells)) for _, cells in table.lines if _is_data(cells, table.names))
        if sum(map(bool, table.titles[table.names + 1 :])) > widest - 1:
            raise InputError(f"{table.name}: its titles cannot be matched with its columns. Save it as CSV.")
    if not table.has_titles:
        found.sort(key=lambda column: column.place < table.names)
    with_unit = [column for column in found if column.unit != NO_UNIT]
    worded = [column for column in found if AMOUNT_TITLE.search(column.title.lower())]
    if with_unit and all(column.unit.is_trace for column in with_unit):
        with_unit += [column for column in worded if column not in with_unit]
    chosen = with_unit or worded or [column for column in found if column.title] or found
    return [column for column in chosen if not RAW.search(column.title.lower())] or chosen


def unit_column(table: Table, place: int) -> bool:
    """Whether the column gives each row's unit."""
    cells = list(filter(None, table.cells(place)))
    is_titled = bool(re.fullmatch(r"units?(?: of measure\w*)?|uom|basis|einheit|unidade?", table.titles[place].lower()))
    return place != table.names and (is_titled or 2 * sum(map(bool, map(amounts.as_unit, cells))) > len(cells))


def stated_around(table: Table) -> Unit:
    """The unit that the report gives elsewhere than above the amounts, if it gives one basis only."""
    texts = [table.titles[table.names]]
    texts += [" ".join(cells) for _, cells in table.above]
    texts += [" ".join(cells) for _, cells in table.lines if sum(map(bool, cells)) == 1]
    phrase = (
        r"(?:liquid |gas )?(?:mol\w*|wt|weight|mass|vol\w*)\.?[ -]?(?:%|percent|frac\w*|basis)|% ?(?:mol|wt|vol|w/w)"
    )
    found = re.findall(rf"{phrase}|\bby (?:moles?|weight|mass|(?:liquid )?volume)", " ; ".join(texts).lower())
    units = {amounts.unit_in(text) for text in found}
    if len({unit.basis for unit in units}) != 1:
        return NO_UNIT
    return units.pop() if len(units) == 1 else Unit(units.pop().basis, None)


def preference(column: Column, mass: bool) -> tuple[bool, bool, int]:
    """The sort key of the columns: the one to read comes first."""
    basis = column.unit.basis
    return column.unit.is_trace, mass and basis is not Basis.MASS, list(Basis).index(basis)
