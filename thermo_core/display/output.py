"""Results as tables or JSON on standard output, and everything else on standard error."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from thermo_core.files.writing import json_text, write_csv
from thermo_core.support.notebook import html_table
from thermo_core.units.quantities import six_figures

Cell = str | float | None
UNLIMITED_WIDTH = 10_000
MARK, PAD = "*", "\N{BRAILLE PATTERN BLANK}"


class Doubtful(float):
    """A number that may be far off. A printed table marks it, and a CSV file holds it as it is."""

    mark = MARK


@dataclass(frozen=True)
class Table:
    """Rows of text, numbers and blanks (None) under a header. An empty row draws a line."""

    header: Sequence[str]
    """The title of each column."""
    rows: Sequence[Sequence[Cell]]
    """Each row has a cell for each column, or none."""

    def show(self) -> None:
        """Print the table, with numbers to six figures. Text wraps to fit a terminal; nothing is ever cut."""
        print(self._text())

    def _text(self, is_tight: bool = False) -> str:
        """The table as `show` prints it. A tight one has two blanks between its columns instead of three."""
        import rich.box
        import rich.console
        import rich.table

        console = rich.console.Console(markup=False, highlight=False, emoji=False)
        marked = {k for row in self.rows for k, cell in enumerate(row) if isinstance(cell, Doubtful)}
        texts = [[_padded(cell) if k in marked else cell_text(cell) for k, cell in enumerate(row)] for row in self.rows]
        gap = 2 if is_tight else 3
        room = console.width - gap * (len(self.header) - 1) if console.is_terminal else UNLIMITED_WIDTH
        widths = _widths(self.header, [row for row in texts if row], room)
        table = rich.table.Table(box=rich.box.HORIZONTALS, show_edge=False, pad_edge=False, padding=(0, gap - 1, 0, 0))
        for k, (title, width) in enumerate(zip(self.header, widths, strict=True)):
            numeric = any(isinstance(row[k], int | float) for row in self.rows if row)
            table.add_column(title, justify="right" if numeric else "left", overflow="fold", max_width=width)
        for row in texts:
            if row:
                table.add_row(*row)
            else:
                table.add_section()
        console.width = sum(widths) + gap * len(widths)
        with console.capture() as captured:
            console.print(table, crop=False)
        lines = [line.rstrip() for line in captured.get().replace(PAD, " ").splitlines()]
        return "\n".join([*lines, f"{MARK} may be far off: see the warning."] if marked else lines)

    def save_csv(self, path: Path) -> None:
        """Write the table as CSV, with numbers to 15 figures."""
        write_csv(path, [row for row in (self.header, *self.rows) if row])

    def _repr_html_(self) -> str:
        return html_table("", self.header, self.rows)


def show_json(result: object) -> None:
    """Print strict JSON: arrays become lists, and a number that is not finite becomes null."""
    print(json_text(result))


def note(message: str) -> None:
    """Print a warning or a word on progress, apart from the results."""
    print(message, file=sys.stderr, flush=True)


def _widths(header: Sequence[str], rows: Sequence[Sequence[str]], room: int) -> list[int]:
    """The columns' widths. To fit in `room`, titles wrap first and then cells, but no word or number is broken."""
    from rich.cells import cell_len

    def widest(texts: Iterable[str]) -> int:
        return max(map(cell_len, texts), default=0)

    columns = list(zip(header, *rows, strict=True))
    widths = [widest(column) for column in columns]
    of_words = [widest(word for text in column for word in text.split()) for column in columns]
    of_cells = [max(widest(column[1:]), word) for column, word in zip(columns, of_words, strict=True)]
    for least in (of_cells, of_words):
        while sum(widths) > room and any(slack := [width - limit for width, limit in zip(widths, least, strict=True)]):
            widths[slack.index(max(slack))] -= 1
    return widths


def _padded(cell: Cell) -> str:
    """In a column with marks, a blank that rich does not strip keeps the digits of the other numbers in line."""
    return cell_text(cell) if isinstance(cell, Doubtful) else cell_text(cell) + PAD


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else six_figures(cell) + MARK * isinstance(cell, Doubtful)
