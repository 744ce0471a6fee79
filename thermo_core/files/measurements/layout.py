"""Finding the table in a grid: its header, its row of units, and its rows of data."""

import dataclasses
import itertools
import re
from array import array
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from thermo_core.errors import InputError, did_you_mean
from thermo_core.files.content import Cell, Grid, Row, check_rows
from thermo_core.files.measurements.headers import Column, bare, in_its_phase, read_chosen, read_title
from thermo_core.files.numbers import BLANKS, is_number, tidy

HEADER_WITHIN = 200
MOST_TITLES_TRIED = 5000
MOST_LISTED = 10
COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|#*$)")  # but not a spreadsheet's #REF! or ####
SUMMARY = re.compile(r"(?:(?:grand |sub)?totals?|sum|mean|average|avg|min|max|median|std ?dev)\W*", re.I)


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int
    titles: Sequence[str]
    columns: Sequence[Column]

    @property
    def score(self) -> int:
        return len({column.quantity for column in self.columns})


@dataclass(frozen=True)
class Body:
    """The cells of the header's columns, by the column's index, and what the user should be told of the other rows."""

    header: Header
    rows: Sequence[int]
    cells: Mapping[int, Sequence[Cell]]
    unread: Sequence[str]
    """The titles of the other columns that start with a number."""
    remarks: list[str]


TitleReader = Callable[[int, str, Collection[str]], Column | None]


def _between(grid: Grid, first: int, last: int) -> Grid:
    """The grid with only the rows from `first` to `last`, which keep their numbers."""

    def rows() -> Iterator[Row]:
        return (row for row in itertools.takewhile(lambda row: row[0] <= last, grid.rows()) if row[0] >= first)

    return dataclasses.replace(grid, rows=rows, last_row=min(grid.last_row, last))


def find_header(
    name: str,
    grids: Sequence[Grid],
    quantities: Collection[str],
    chosen: Mapping[str, str],
    reader: TitleReader = read_title,
    rows: tuple[int, int] | None = None,
) -> Header:
    """The row that names the most quantities, among a text's delimiters or a workbook's sheets."""
    grids = [_between(grid, *rows) for grid in grids] if rows else grids
    found: list[Header] = []
    faults = []
    for grid in grids:
        if grid.delimiter == " " and any(each.score > 1 for each in found):
            break
        try:
            if header := _header_of(grid, quantities, chosen, reader):
                found.append(header)
        except InputError as error:
            if not grid.delimiter:
                raise
            faults.append(error)
    if faults and all(header.score < 2 for header in found):
        raise faults[0]
    if not found and rows:
        raise InputError(f"{name} has no header in rows {rows[0]} to {rows[1]}. Include the row of the titles.")
    if not found:
        advice = f"Title the columns, as in 'T/K' or 'P (kPa)'. Those read here are {', '.join(quantities)}"
        raise InputError(f"{name} has no header in its first {HEADER_WITHIN} rows. {advice}.")
    best = max(found, key=lambda header: header.score)
    rivals = [header.grid.name.removeprefix(f"{name}, ") for header in found if header.score >= min(best.score, 2)]
    if not best.grid.delimiter and len(rivals) > 1:
        raise InputError(f"{name} has data in {' and '.join(rivals)}. Choose one with sheet=.")
    for title in chosen.values():
        if not any(_same(title, column.title) for column in best.columns):
            raise InputError(f"{best.grid.name} has no column {title!r}.{did_you_mean(title, best.titles)}")
    return best


def read_body(header: Header) -> Body:
    """Every row under the header is data, or a repeat of the header, or a note that the user is told of."""
    grid, width = header.grid, len(header.titles)
    used = [column.index for column in header.columns]
    others = [index for index in range(width) if index not in used]
    numeric = [column.index for column in header.columns if column.quantity not in ("solute", "solvent", "gas")]
    titled = max(index for index, title in enumerate(header.titles) if title) + 1
    cells: dict[int, list[Cell]] = {index: [] for index in used}
    numbers, skipped, headings, top = array("q"), [], [_filled(header.titles)], header.row
    for number, row in grid.rows():
        if number <= header.row:
            if number < header.row and sum(map(is_number, row)) >= max(2, header.score):
                skipped.append(number)
            continue
        if len(row) < width:
            row = [*row, *[""] * (width - len(row))]
        if not _starts_with_digit(row[numeric[0]] if numeric else "") or _is_comment(row):
            if _filled(row) in headings:
                continue
            wordy = not any(_starts_with_digit(row[index]) or is_number(row[index]) for index in numeric)
            if wordy and top == header.row and not numbers and _is_units(header, row):
                columns = [_with_subtitle(each, str(row[each.index])) for each in header.columns]
                header, top = dataclasses.replace(header, columns=columns), number
                headings.append(_filled(row))
                continue
            if _is_comment(row) or (wordy and _is_note(row, header)):
                skipped.append(number)
                continue
            if wordy and numbers and _count_titles(row, header) > 1:
                raise InputError(
                    f"{grid.name}, row {number} starts another table. Choose one by its rows, from the header to the "
                    f"last point, as rows=({header.row}, {numbers[-1]}) does for the first."
                )
        if not numbers or not grid.last_row:
            check_rows(grid.name, max(number, grid.last_row) - top)
        if len(row) > titled and grid.delimiter:
            _check_surplus(grid, number, row, titled, width)
        for index in others:
            if isinstance(label := row[index], str) and SUMMARY.fullmatch(label):
                raise InputError(f"{grid.name}, row {number} is marked {label!r}, so it is no measurement. Remove it.")
        if not numbers:
            unread = [header.titles[index] for index in others if header.titles[index] and is_number(row[index])]
        numbers.append(number)
        for index in used:
            cells[index].append(row[index])
    if not numbers:
        raise InputError(f"{grid.name} has no rows of numbers under its header in row {header.row}.")
    listed = ", ".join(map(str, skipped[:MOST_LISTED]))
    if len(skipped) > MOST_LISTED:
        listed += f" and {len(skipped) - MOST_LISTED} more"
    return Body(header, numbers, cells, unread, [f"Taken as notes, and not read: row {listed}."] if skipped else [])


def _header_of(
    grid: Grid, quantities: Collection[str], chosen: Mapping[str, str], reader: TitleReader
) -> Header | None:
    best, tried = None, 0
    for number, row in itertools.islice(grid.rows(), HEADER_WITHIN):
        count = sum(map(is_number, row))
        tried += len(_filled(row)) - count
        if (best and count >= best.score > 1) or tried > MOST_TITLES_TRIED:
            break
        titles = [str(cell) for cell in row]
        columns = [each for i, title in enumerate(titles) if (each := _column(i, title, quantities, chosen, reader))]
        header = Header(grid, number, titles, columns)
        # Of two rows that name as many quantities the later wins, unless each names only one.
        if header.score > count and (not best or header.score >= max(best.score, 2)):
            best = header
    return best


def _column(
    index: int, title: str, quantities: Collection[str], chosen: Mapping[str, str], reader: TitleReader
) -> Column | None:
    for quantity, wanted in chosen.items():
        if _same(title, wanted):
            return read_chosen(index, title, quantity)
    column = reader(index, title, quantities) if title else None
    return None if column and column.quantity in chosen and column.role != "uncertainty" else column


def _with_subtitle(column: Column, cell: str) -> Column:
    """The cell under a title is a unit, or says the quantity again with more, as "x methanol" does under "Liquid"."""
    again = read_title(column.index, cell, [column.quantity])
    if again is None or column.quantity not in ("T", "P", "x1", "y1"):
        return in_its_phase(dataclasses.replace(column, unit=bare(cell)))
    unit = "" if _same(again.rest, column.rest) else again.rest
    return dataclasses.replace(column, unit=unit, role=again.role if column.role == "measured" else column.role)


def _same(first: str, second: str) -> bool:
    return tidy(first).casefold() == tidy(second).casefold()


def _filled(row: Sequence[Cell]) -> list[tuple[int, Cell]]:
    return [(index, cell) for index, cell in enumerate(row) if cell != ""]


def _starts_with_digit(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell.lstrip("-+.,")[:1].isdigit()


def _is_comment(row: Sequence[Cell]) -> bool:
    """A first cell such as #3 is a label."""
    return isinstance(row[0], str) and row[0][:1] == "#" and bool(COMMENT.match(row[0])) and not row[0][1:].isdigit()


def _is_units(header: Header, row: Sequence[Cell]) -> bool:
    said = [str(row[column.index]) for column in header.columns if row[column.index] != ""]
    short = all(len(cell) <= 30 and not cell.startswith(("#", "=")) for cell in said)
    unit = re.compile(
        r"(?i)%|mol|frac|/|pa\b|bar|atm|psi|hg|torr|^\W*(?:deg\w*\W*|o)?[kcfr]\W*$|kelvin|celsius|fahrenh"
        r"|^\W*(?:k?m|ft)\W*$"
    )
    if said and not any(map(bare, said)):
        return True
    return short and any(unit.search(tidy(cell)) for cell in said if cell.casefold() not in BLANKS)


def _count_titles(row: Sequence[Cell], header: Header) -> int:
    """How many cells of the row name one of the header's quantities."""
    quantities = {column.quantity for column in header.columns}
    return sum(read_title(0, str(cell), quantities) is not None for _, cell in _filled(row))


def _is_note(row: Sequence[Cell], header: Header) -> bool:
    """Words that neither fill the columns nor title a second table."""
    filled = [str(cell) for _, cell in _filled(row)]
    titles = _count_titles(row, header)
    fills = all(row[column.index] != "" for column in header.columns) and max(map(len, filled)) < 12
    return titles < 2 and not fills and not _is_units(header, row) and not filled[0].startswith(("=", "#"))


def _check_surplus(grid: Grid, number: int, row: Sequence[Cell], titled: int, width: int) -> None:
    for index in range(titled, len(row)):
        if is_number(row[index]) and (index >= width or grid.delimiter == ","):
            raise InputError(
                f"{grid.name}, row {number}, column {index + 1}: {row[index]!r:.40} has no title above it. If the "
                "numbers hold commas or spaces, separate the columns by semicolons or tabs."
            )
