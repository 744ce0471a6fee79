"""Results as tables or JSON on standard output, and everything else on standard error."""

import sys
from collections.abc import Sequence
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
        import rich.box
        import rich.console
        import rich.table

        table = rich.table.Table(box=rich.box.HORIZONTALS, show_edge=False, pad_edge=False)
        marked = {k for row in self.rows for k, cell in enumerate(row) if isinstance(cell, Doubtful)}
        least_width = 0
        for index, title in enumerate(self.header):
            cells = [row[index] for row in self.rows if row]
            numeric = any(isinstance(cell, int | float) for cell in cells)
            pieces = [piece for cell in (title, *cells) for piece in cell_text(cell).split()]
            width = max(map(len, pieces), default=0)
            least_width += width + 3
            table.add_column(title, justify="right" if numeric else "left", overflow="fold", min_width=width)
        for row in self.rows:
            if row:
                table.add_row(*(_padded(cell) if k in marked else cell_text(cell) for k, cell in enumerate(row)))
            else:
                table.add_section()
        console = rich.console.Console(markup=False, highlight=False, emoji=False)
        console.width = max(console.width, least_width) if console.is_terminal else UNLIMITED_WIDTH
        with console.capture() as captured:
            console.print(table, crop=False)
        print("\n".join(line.rstrip() for line in captured.get().replace(PAD, " ").splitlines()))
        if marked:
            print(f"{MARK} may be far off: see the warning.")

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


def _padded(cell: Cell) -> str:
    """In a column with marks, a blank that rich does not strip keeps the digits of the other numbers in line."""
    return cell_text(cell) if isinstance(cell, Doubtful) else cell_text(cell) + PAD


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else six_figures(cell) + MARK * isinstance(cell, Doubtful)
