"""Single rows of the data files that `chemicals` and `thermo` install.

The libraries' own readers load every table whole through pandas, which takes seconds. A row takes a millisecond.
"""

import contextlib
import json
import math
import mmap
import re
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path
from typing import Any

from thermo_core import ThermoError

Row = dict[str, float]

REMEMBERED = 256
"""How many searches are kept. Assembling one compound asks for the same rows many times."""


_library = cache(metadata.distribution)


@cache
def path(name: str) -> Path:
    """Where the file `name`, which starts with its library's folder, is installed."""
    library = _library(name.partition("/")[0])
    found = Path(str(library.locate_file(name)))
    if not found.is_file():
        raise ThermoError(f"{library.name} {library.version} lacks {name}. Install thermo-core's dependencies again.")
    return found


@cache
def content(name: str) -> mmap.mmap:
    """The bytes of a file, without a copy in memory. Search it with explicit start positions: threads share it."""
    with path(name).open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


@cache
def _text(name: str) -> str:
    return path(name).read_text("utf-8")


@lru_cache(maxsize=REMEMBERED)
def record(name: str, cas: str) -> Any:
    """What a JSON file has under a CAS number, or None. The other compounds' records are not parsed."""
    key = re.search(rf'"{re.escape(cas)}"\s*:\s*', _text(name))
    return json.JSONDecoder().raw_decode(_text(name), key.end())[0] if key else None


def cells_at(name: str, position: int) -> list[str]:
    """The cells of the line that holds the byte at `position`."""
    data = content(name)
    end = data.find(b"\n", position)
    line = data[data.rfind(b"\n", 0, position) + 1 : end if end >= 0 else len(data)]
    return line.decode(errors="replace").rstrip("\r").split("\t")


def cells(name: str, key: str) -> list[str]:
    """The cells of the first line that starts with `key`; none if there is no such line."""
    return cells_starting(name, f"{key}\t")


def cells_starting(name: str, start: str) -> list[str]:
    """The same, for a line whose first cell may go on after `start`."""
    position = _find(name, f"\n{start}")
    return cells_at(name, position + 1) if position >= 0 else []


@lru_cache(maxsize=REMEMBERED)
def _find(name: str, text: str) -> int:
    return content(name).find(text.encode(), 0)


def _numbers(header: list[str], values: list[str]) -> Row:
    numbers = {}
    for column, value in zip(header[1:], values[1:], strict=False):
        with contextlib.suppress(ValueError):
            if math.isfinite(float(value)):
                numbers[column] = float(value)
    return numbers


def row(table: str, cas: str) -> Row:
    """The numbers that a table of `chemicals` has for a compound, by column."""
    name = f"chemicals/{table}"
    first = cells_at(name, content(name).find(b"\n", 0) + 1)[0]
    return _numbers(cells_at(name, 0), cells(name, cas if "-" in first else cas.replace("-", "")))


def rows(table: str, cas: str) -> list[tuple[list[str], Row]]:
    """The cells and the numbers of each line that a table of `chemicals` has for a compound."""
    name = f"chemicals/{table}"
    starts = re.finditer(rf"\n{cas} *\t".encode(), content(name))
    lines = [cells_at(name, start.end()) for start in starts]
    return [(line, _numbers(cells_at(name, 0), line)) for line in lines]


@cache
def holders(table: str, column: str) -> frozenset[str]:
    """The CAS numbers, without hyphens, for which a table of `chemicals` has a value in `column`."""
    name = f"chemicals/{table}"
    skipped = cells_at(name, 0).index(column) - 1
    found = re.findall(rb"\n([\d-]+)\t(?:[^\t\n]*\t){%d}\d" % skipped, content(name))
    return frozenset(cas.decode().replace("-", "") for cas in found)
