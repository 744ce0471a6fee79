"""What the commands that read data files share."""

import re
from collections.abc import Sequence
from typing import Annotated, Any

import typer

from thermo_core.cli.arguments import KINDS, flag
from thermo_core.errors import InputError
from thermo_core.units.quantities import Units, UnitSystem, read_quantity

ConstantT = Annotated[str | None, flag("-T", "--temperature", text="For a file with no T column, such as 50C.")]
ConstantP = Annotated[str | None, flag("-P", "--pressure", text="For a file with no P column, such as 1atm.")]
UnitOption = Annotated[list[str] | None, flag(form="NAME=UNIT", text="A column's unit, such as T=degC. Repeatable.")]
ColumnOption = Annotated[
    list[str] | None, flag(form="NAME=TITLE", text="Say which column is T, P or another quantity. Repeatable.")
]
DecimalOption = Annotated[str | None, flag(form="MARK", text="The file's decimal mark: a point or a comma.")]
EncodingOption = Annotated[str | None, flag(form="NAME", text="The text file's encoding, such as cp1251.")]
SheetOption = Annotated[str | None, flag(form="NAME", text="The sheet to read from a workbook.")]
RowsOption = Annotated[
    str | None, flag(form="FIRST:LAST", text="Read only these rows, from the header to the last point.")
]
GapsOption = Annotated[bool, typer.Option("--gaps", help="Allow blanks in optional columns, such as y.")]
CalculatedOption = Annotated[bool, typer.Option("--y-calculated", help="The file's y was calculated, not measured.")]

# The messages of the Python API, in the words of the command line.
WORDING = {
    r"\b(unit|column)s=\{'(\w+)': ([^}]+)\}": r"--\1 \2=\3",
    r"\b(unit|column)s=(?=[ .])": r"--\1",
    r"\b([TP])=(?=[ .])": r"-\1",
    r"\b(decimal|sheet)=(?='|\.)": r"--\1 ",
    r"\brows=\((\d+), (\d+)\)": r"--rows \1:\2",
    r"\brows=(?=\.)": "--rows",
    r"\bgaps=True": "--gaps",
    r"\bcompounds=": "the compounds after the file",
    r"\bvapor_pressure\b": "--vapor-pressure",
}


def read_pairs(option: str, words: Sequence[str] | None) -> dict[str, str]:
    pairs = {}
    for word in words or ():
        name, _, value = (part.strip() for part in word.partition("="))
        if not name or not value or name in pairs:
            raise InputError(f"Cannot use {option} {word!r}. Write NAME=VALUE, once for each name.")
        pairs[name] = value
    return pairs


def read_rows(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    match = re.fullmatch(r"\s*(\d{1,9})\s*[:-]\s*(\d{1,9})\s*", text)
    if not match:
        raise InputError(f"Cannot use --rows {text!r}. Write the header's row and the last point's, such as 39:50.")
    return int(match[1]), int(match[2])


def read_constants(T: str | None, P: str | None, system: UnitSystem | None) -> tuple[dict[str, Any], Units]:
    """Those of -T and -P that are given, in SI, and the units of the results."""
    typed = {name: read_quantity(text, KINDS[name]) for name, text in (("T", T), ("P", P)) if text is not None}
    shown = Units(system, {KINDS[name]: reading.unit for name, reading in typed.items()})
    return {name: reading.value for name, reading in typed.items()}, shown


def reworded(message: str) -> str:
    for pattern, replacement in WORDING.items():
        message = re.sub(pattern, replacement, message)
    return message
