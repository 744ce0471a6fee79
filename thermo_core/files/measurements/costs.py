"""What is refused of a file of measurements by counting, before any parser sees it."""

import contextlib
import io
import re
import zipfile
import zlib

from thermo_core.errors import InputError
from thermo_core.files.content import MAX_BYTES, MAX_COLUMNS, check_rows

ROWS_ABOVE_DATA = 1000
LONGEST_ROW = 200 * MAX_COLUMNS
LONG_ROW = re.compile(rf"^[^\n]{{{LONGEST_ROW}}}", re.MULTILINE)
MOST_STYLES = 2 * 65_490  # Excel allows so many formats of cells, and as many named styles

# ThermoML's tags are long: with no indentation, its elements still average over 30 bytes.
FEW_XML_NODES = 100_000
LEAST_BYTES_PER_NODE = 20
LONG_NAMESPACE = re.compile(r"""xmlns(?::[^\s=]{0,200}+)?\s*+=\s*+(?:"[^"]{500}|'[^']{500})""")
XML_ROOT = re.compile(r"<(?:[\w.-]+:)?DataReport[\s/>]")
MOST_XML_PARTS = {"Compound": 1000, "PureOrMixtureData": 2000}


def check_text(name: str, text: str) -> None:
    check_rows(name, text.count("\n") - ROWS_ABOVE_DATA)
    if len(text) > LONGEST_ROW and (found := LONG_ROW.search(text)):
        row = text.count("\n", 0, found.start()) + 1
        raise InputError(f"{name}, row {row} is too long for the limit of {MAX_COLUMNS} columns.")


def check_workbook(name: str, content: bytes) -> None:
    """A workbook that is damaged, or too large when unpacked, is left for its reader to refuse."""
    unreadable = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
    counts = []
    with contextlib.suppress(*unreadable), zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [
            part for part in archive.infolist() if part.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        ]
        if sum(part.file_size for part in parts) > MAX_BYTES:
            return
        for part in parts:
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            counts.append([sum(xml.count(b"<" + tag + end) for end in (b" ", b">", b"/")) for tag in (b"row", b"xf")])
    for rows, styles in counts:
        check_rows(name, rows - ROWS_ABOVE_DATA)
        if styles > MOST_STYLES:
            raise InputError(f"{name} has more styles than Excel allows. Save its data as CSV.")


def check_xml(name: str, text: str) -> None:
    nodes = text.count("<") - text.count("</") + text.count("=")
    if nodes > FEW_XML_NODES and not XML_ROOT.search(text, 0, FEW_XML_NODES):
        raise InputError(f"{name} is XML but not ThermoML: it does not start with a 'DataReport'.")
    if nodes > max(FEW_XML_NODES, len(text) / LEAST_BYTES_PER_NODE):
        raise InputError(f"{name} has {nodes:,} elements and attributes, too many for ThermoML of its size.")
    if "<!ATTLIST" in text or LONG_NAMESPACE.search(text):  # either is copied into every element
        raise InputError(f"{name} declares default attributes or a very long namespace, as ThermoML does not.")
    for tag, most in MOST_XML_PARTS.items():
        if text.count(f"</{tag}>") + text.count(f":{tag}>") // 2 + text.count(f"<{tag}/>") > most:
            raise InputError(f"{name} has more than the limit of {most} elements {tag!r}. Split it.")
