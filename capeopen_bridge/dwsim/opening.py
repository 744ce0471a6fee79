"""Opening a saved flowsheet, which may list property packages that this DWSIM lacks."""

import tempfile
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import thermo_core as tc
from capeopen_bridge.dwsim.menu import PREFIX
from capeopen_bridge.dwsim.streams import cause_of


def load(automation: Any, path: Path, warnings: list[str] | None = None) -> Any:
    """DWSIM refuses a file with a package that it lacks, even an unused one. Those are left out, with a warning."""
    root = _read(path)
    unused = [each for each in _lacking(automation, root) if not _is_used(each, root)]
    if not unused:
        return _load(automation, path, path)
    if warnings is not None:
        warnings += [
            f"This DWSIM lacks the package '{each.findtext('ComponentName')}'. No object uses it, so it is left out."
            for each in unused
        ]
    for listed in root.iterfind("PropertyPackages"):
        listed[:] = [each for each in listed if each not in unused]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        _write(root, path, copy)
        flowsheet = _load(automation, copy, path)
    # Scripts and nested flowsheets look for their files beside this one.
    flowsheet.FilePath = flowsheet.FlowsheetOptions.FilePath = str(path.resolve())
    return flowsheet


def _load(automation: Any, file: Path, original: Path) -> Any:
    try:
        return automation.LoadFlowsheet2(str(file.resolve()))
    except Exception as error:  # .NET's errors share no other base
        cause = cause_of(error)
        if PREFIX in cause:
            cure = "Install that model's plugin"
        elif "library was not found" in cause:
            cure = "Or open it in the DWSIM that made it, give its objects another package, and save it"
        else:
            cure = "Open it in DWSIM and save it again"
        raise tc.InputError(f"DWSIM cannot open '{original}': {cause}. {cure}.") from None


def _lacking(automation: Any, root: Element) -> list[Element]:
    """DWSIM finds a package by its name. It reads an empty name as Raoult's law, and renames an old Seawater."""
    return [
        each
        for each in root.iterfind("PropertyPackages/*")
        if (name := each.findtext("ComponentName"))
        and "Seawater" not in name
        and not automation.AvailablePropertyPackages.ContainsKey(name)
    ]


def _is_used(package: Element, root: Element) -> bool:
    """An object that names no package of the flowsheet gets the first."""
    listed = root.findall("PropertyPackages/*")
    named = {each.text for each in root.iterfind("SimulationObjects//PropertyPackage")}
    known = {each.findtext("ID") for each in listed}
    return package.findtext("ID") in named or (package is listed[0] and not (named and named <= known))


def _is_zipped(path: Path) -> bool:
    return path.suffix.casefold() == ".dwxmz"


def _document_in(archive: zipfile.ZipFile) -> str:
    """Of several, DWSIM reads the last."""
    return [name for name in archive.namelist() if name.casefold().endswith(".xml")][-1]


def _read(path: Path) -> Element:
    """An empty element if the file cannot be read here. DWSIM then says what is wrong with it."""
    try:
        if not _is_zipped(path):
            return ElementTree.parse(path).getroot()
        with zipfile.ZipFile(path) as archive:
            return ElementTree.fromstring(archive.read(_document_in(archive)))
    except Exception:  # a damaged or encrypted archive raises errors of many kinds
        return Element("unread")


def _write(root: Element, original: Path, copy: Path) -> None:
    """The copy of an archive keeps the files that are embedded in it."""
    document = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    if not _is_zipped(original):
        copy.write_bytes(document)
        return
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(name, document if name == _document_in(old) else old.read(name))
