"""The ways to read a report's file as rows of text, within limits that keep every refusal quick."""

import io
import itertools
import os
import re
import zipfile
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from thermo_core.errors import InputError
from thermo_core.files import content as files
from thermo_core.files import delimited, workbook
from thermo_core.files.content import Cell, FilePath, Row
from thermo_core.files.numbers import tidy
from thermo_core.files.reports import amounts

MAX_FILE_BYTES = 20_000_000
MAX_TEXT_BYTES = 1_000_000
MAX_SHEET_BYTES = 5_000_000
"""Of a workbook's XML when unpacked. Pictures do not count."""
MAX_PARTS = 2000
MAX_STORED = {"rows": (rb"<(?:\w+:)?row\b", 10_000), "cells": (rb"<(?:\w+:)?c\b", 100_000)}
"""The tag and the limit of what a workbook's sheets store, which includes what is formatted but empty."""
MAX_ROWS = 2000
MAX_CELLS = 50_000
LONGEST_CELL = 300
SMALLER = "An analysis has at most 200 compounds. Save it in a file of its own."

Line = tuple[int, list[str]]


class Sheet(NamedTuple):
    """The rows that hold something, with their numbers."""

    name: str
    lines: list[Line]
    delimiter: str = ""


def read_chosen_sheets(path: FilePath) -> tuple[str, list[Sheet], list[str]]:
    """The file's name, its sheets, and the choices that are left for its columns.

    A path may end in choices, as "report.xlsx#March#Well 7" does. If the first names a sheet, only that one is kept.
    """
    match = re.fullmatch(r"(.+?\.\w{3,4})#(.+)", str(path)) if isinstance(path, str | os.PathLike) else None
    if match is None or os.path.exists(path):
        return *_read_sheets(path), []
    name, sheets = _read_sheets(match[1])
    choices = [choice.strip() for choice in match[2].split("#")]
    if chosen := [each for each in sheets if each.name.casefold().endswith(repr(choices[0]).casefold())]:
        return name, chosen, choices[1:]
    return name, sheets, choices


def _read_sheets(path: FilePath) -> tuple[str, list[Sheet]]:
    """The file's name, and its visible sheets; or a text as one sheet, split in the way that gives most amounts."""
    if isinstance(path, str | os.PathLike) and os.path.isfile(path) and os.path.getsize(path) > MAX_FILE_BYTES:
        raise InputError(f"'{path}' is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. {SMALLER}")
    name, content = files.read_bytes(path)
    if workbook.is_workbook(content):
        return name, _workbook_sheets(name, content)
    if len(content) > MAX_TEXT_BYTES:
        content = content.rstrip(b",;\t \r\n")  # a spreadsheet may save a million empty rows
    if len(content) > MAX_TEXT_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_TEXT_BYTES // 10**6} MB. {SMALLER}")
    text = files.decode(name, content, encoding=None).replace("\N{NO-BREAK SPACE}", " ").rstrip(",;\t \n")
    text = re.sub(r"(?m)^[,;\t ]+$", "", text)
    if len(re.findall(r"(?m)^.", text)) > MAX_ROWS:
        raise InputError(f"{name} has more than the limit of {MAX_ROWS} rows. {SMALLER}")
    sheets, errors = [], []
    for delimiter, rows in _splittings(name, text):
        try:
            sheets.append(Sheet(name, _lines(name, rows, iter(range(MAX_CELLS))), delimiter))
        except InputError as error:
            errors.append(error)
    best = max(sheets, key=_score, default=None)
    if errors and (best is None or best.delimiter == " " or not _score(best)):
        raise errors[0]
    return name, [best] if best else []


def _workbook_sheets(name: str, content: bytes) -> list[Sheet]:
    """An analysis may share its workbook with long sheets of other data. Then only the first sheet is read."""
    if content.count(b"PK\x01\x02") > MAX_PARTS:
        raise InputError(f"{name} has more than the limit of {MAX_PARTS} parts. {SMALLER}")
    with workbook.damage_reported(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        excess = _excess(archive, parts)
        first = [part for part in parts if part.filename.endswith("/worksheets/sheet1.xml")]
        if excess and (not first or _excess(archive, first)):
            raise InputError(f"{name}{excess}. {SMALLER}")
    grids, room = workbook.grids(name, content, None), iter(range(MAX_CELLS))
    sheets = []
    for grid in grids[:1] if excess else grids:
        try:
            sheets.append(Sheet(grid.name, _lines(name, grid.rows(), room)))
        except InputError:
            if not sheets:
                raise
            return sheets[:1]
    return sheets


def _excess(archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo]) -> str:
    """The end of a sentence on the limit that these parts pass, or nothing."""
    if sum(part.file_size for part in parts) > MAX_SHEET_BYTES:
        return f", unpacked, is larger than the limit of {MAX_SHEET_BYTES // 10**6} MB"
    sheets = b""
    for part in parts:
        if "/worksheets/" in part.filename and part.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            with archive.open(part) as file:
                sheets += file.read(part.file_size)
    for what, (tag, limit) in MAX_STORED.items():
        if any(itertools.islice(re.finditer(tag, sheets), limit, None)):
            return f" stores more than the limit of {limit:,} {what}"
    return ""


def _lines(name: str, rows: Iterable[Row], room: Iterator[int]) -> list[Line]:
    """Each cell takes one item of `room`."""
    lines: list[Line] = []
    for number, cells in rows:
        texts = [_text(cell) if cell != "" else "" for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        if len(list(itertools.islice(room, len(texts)))) < len(texts) or len(lines) == MAX_ROWS:
            raise InputError(f"{name} has more than the limit of {MAX_ROWS} rows or {MAX_CELLS:,} cells. {SMALLER}")
        if not all(re.fullmatch(r"[-=_:+ ]*", text) for text in texts):
            lines.append((number, texts))
    return lines


def _text(cell: Cell) -> str:
    """A cell without its typography, and without the marks of Markdown and TeX."""
    text = files.printable(tidy(str(cell)[:LONGEST_CELL])).removeprefix("'")
    if text.count("$") > 1:
        text = re.sub(r"\$([^$]*_[^$]*)\$", lambda formula: re.sub(r"[_{}]", "", formula[1]), text)
    return text.strip("*") if text.startswith("**") else text


def _score(sheet: Sheet) -> float:
    """The rows that have an amount apart from other cells. Spaces, which any text has, count for less."""
    rows = sum(len(cells) > 1 and any(map(amounts.is_amount, cells[:20])) for _, cells in sheet.lines[:300])
    return rows * (0.45 if sheet.delimiter == " " else 1.0)


def _splittings(name: str, text: str) -> Iterator[tuple[str, Iterable[Row]]]:
    for grid in delimited.grids(name, text):
        if grid.delimiter != " ":
            yield grid.delimiter, grid.rows()
    lines = [(number, line[: 10 * LONGEST_CELL]) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if "  " in text:
        yield " ", _aligned(lines)
    yield " ", ((number, _words(line)) for number, line in lines)


def _aligned(lines: list[tuple[int, str]]) -> Iterator[Row]:
    """Columns that are set apart by two spaces or more. The cells of a short row go under those of the fullest."""
    rows = [(number, list(re.finditer(r"\S+(?: \S+)*", line.expandtabs()))) for number, line in lines]
    with_amounts = [cells for _, cells in rows if any(amounts.is_amount(cell[0]) for cell in cells[:20])]
    fullest = max(with_amounts, key=len, default=[])[:20]
    for number, cells in rows:
        if len(cells) < len(fullest):
            places = [min(range(len(fullest)), key=lambda k: _gap(cell, fullest[k])) for cell in cells]
            if len(set(places)) == len(places):
                placed = dict(zip(places, cells, strict=True))
                yield number, [placed[k][0] if k in placed else "" for k in range(len(fullest))]
                continue
        yield number, [cell[0] for cell in cells]


def _gap(cell: re.Match[str], other: re.Match[str]) -> int:
    return max(cell.start(), other.start()) - min(cell.end(), other.end())


def _words(line: str) -> list[str]:
    """Cells that single spaces set apart. The words of a name stay together, and a unit stays with its number."""
    words = [quoted or bare for quoted, bare in delimited.SPACED_CELL.findall(line)][:100]
    has_amount = any(map(amounts.is_amount, words[1:]))
    cells: list[str] = []
    for word in words:
        if has_amount:
            is_name = len(cells) == 1 and not amounts.is_amount(cells[0]) and not amounts.is_amount(word)
            joins = is_name or (len(cells) > 1 and (cells[-1] == "<" or bool(amounts.as_unit(word))))
        else:
            joins = len(cells) > 1 and bool(re.match(r"%|percent|frac", word, re.IGNORECASE))
        if joins:
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells
