"""Fitting what a command prints, its result and its warnings together, on one screen.

A command gives its result as a page: a function from the most rows that a list may have to the texts and tables to
print. The command knows which rows matter most, and this module finds how many there is room for. Until then, the
command's warnings are held back, since they take their share of the screen first.
"""

import contextlib
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from thermo_core.cli.remarks import ERROR, KINDS, shortened
from thermo_core.cli.rows import rounded, without_blank_columns
from thermo_core.display import output
from thermo_core.display.output import Table
from thermo_core.support.progress import is_terminal

Page = Callable[[int], Iterable[str | Table]]

SCREEN = 60
ROOM = SCREEN - 3
"""The lines for a result and its warnings. The others are for SHORTENED, and for lines of progress."""
EVERY_ROW, MOST_ROWS, FEWEST_ROWS = sys.maxsize, 36, 4
LEAST_ROOM_FOR_REMARKS = 20
PROSE_WIDTH = 110
SHORTENED = "Shortened to fit a screen. Add --all to print everything."


@dataclass
class _Output:
    """What the running command has said beside its result."""

    is_holding: bool = False
    held: list[str] = field(default_factory=list)
    lines_printed: int = 0


_running = _Output()


@contextlib.contextmanager
def running_a_command() -> Iterator[None]:
    """On leaving, whatever is still held back is printed, however the command has ended."""
    _running.lines_printed = 0
    try:
        yield
    finally:
        if _running.held:
            show_screenful(lambda most: ())
        _running.is_holding = False


def hold_warnings() -> None:
    """From now on, keep warnings, notes and errors until the result is printed."""
    _running.is_holding = True


def note(message: str) -> None:
    """Print a warning or a word on progress to standard error, apart from the results.

    In a command that has an `AllOption`, a message that starts with "Warning: ", "Note: " or "Error: " is printed with
    the result, and shares the screen with it.
    """
    if _running.is_holding and message.startswith(KINDS):
        _running.held.append(message)
    else:
        _running.lines_printed += height(message)
        output.note(message)


def show_screenful(page: Page, everything: bool = False) -> None:
    """Print a command's result, so that it takes at most 60 lines together with the command's warnings.

    Args:
        page: A function that is given the most rows that a table or a list may have, and returns the texts and the
            `Table`s to print. It is first asked for all rows, with `sys.maxsize`, and then for fewer until they fit,
            down to four. It should keep the rows that matter most, and say what it leaves out.
        everything: Print all rows and all warnings. This is the value of the command's `AllOption`.
    """
    remarks, _running.held = _running.held, []
    if everything:
        lines = [part if isinstance(part, str) else part._text() for part in page(EVERY_ROW)]
        is_shortened = False
    else:
        remarks, lines, is_shortened = _fitted(remarks, page, ROOM - _running.lines_printed)
    for remark in remarks:
        if not remark.startswith(ERROR):
            output.note(remark)
    if lines:
        print(*lines, *([SHORTENED] if is_shortened else []), sep="\n", flush=True)
    elif is_shortened:
        output.note(SHORTENED)
    for remark in remarks:
        if remark.startswith(ERROR):
            output.note(remark)


def _fitted(remarks: list[str], page: Page, room: int) -> tuple[list[str], list[str], bool]:
    """The remarks and the texts of the result that fit in `room` lines, and whether anything is left out."""
    parts = list(page(EVERY_ROW))
    whole = _rendered(parts) if sum(len(part.rows) for part in parts if isinstance(part, Table)) <= room else None
    if whole is not None and height(*remarks, *whole) <= room:
        return remarks, whole, False
    lines = _rendered(page(FEWEST_ROWS))
    remarks = shortened(remarks, max(room - height(*lines), LEAST_ROOM_FOR_REMARKS), height)
    room -= height(*remarks)
    if whole is not None and height(*whole) <= room:
        return remarks, whole, True
    fitting, too_many = FEWEST_ROWS, MOST_ROWS + 1
    while too_many - fitting > 1:
        most = (fitting + too_many) // 2
        trial = _rendered(page(most))
        if height(*trial) <= room:
            fitting, lines = most, trial
        else:
            too_many = most
    return remarks, _without_middle(lines, room), True


def _without_middle(texts: list[str], room: int) -> list[str]:
    """The last resort, where even a page's fewest rows are too long. A result's summary is at its start or its end."""
    lines = "\n".join(texts).split("\n")
    if height(*texts) <= room or len(lines) < 3:
        return texts
    kept = max(min(len(lines) - 1, room) // 2, 1)
    while kept > 1 and height(*lines[:kept], *lines[-kept:]) >= room:
        kept -= 1
    return [*lines[:kept], f"[{len(lines) - 2 * kept:,} lines are left out here.]", *lines[-kept:]]


def _rendered(parts: Iterable[str | Table]) -> list[str]:
    return [part if isinstance(part, str) else _narrowed(part) for part in parts]


def _narrowed(table: Table) -> str:
    """A table that is wider than the terminal loses its blank columns and wide gaps, and then up to two figures."""
    text = table._text()
    if not _wraps(text):
        return text
    table = without_blank_columns(table)
    for narrower in (table, rounded(table, 5), rounded(table, 4)):
        if not _wraps(trial := narrower._text(is_tight=True)):
            return trial
    return table._text(is_tight=True)


def _wraps(text: str) -> bool:
    return height(text) > text.count("\n") + 1


def terminal_width() -> int | None:
    """None where the output goes to a file or a pipe, in which a line is one line however long."""
    on_terminal = is_terminal(sys.stdout) or is_terminal(sys.stderr)
    return shutil.get_terminal_size().columns if on_terminal else None


def prose_width() -> int:
    """The width to which paragraphs are wrapped."""
    return min(terminal_width() or PROSE_WIDTH, PROSE_WIDTH)


def height(*texts: str) -> int:
    """The lines that these texts take on the screen, each printed by itself."""
    width = terminal_width() or sys.maxsize
    lines = (re.sub(r"\x1b\[[\d;]*m", "", line) for text in texts for line in text.split("\n"))
    return sum(1 + max(len(line) - 1, 0) // width for line in lines)
