"""Reading a package file: TOML that holds a model's name, its options and every resolved constant."""

import codecs
import contextlib
import math
import os
import tomllib
import warnings
from collections.abc import Collection, Mapping
from typing import Any, TypeVar, get_args

from thermo_core.compounds import Compound
from thermo_core.compounds.parameters import Key, Origin, Parameter, Parameters
from thermo_core.errors import InputError, ThermoError, ThermoWarning, did_you_mean
from thermo_core.kernels.settings import SETTINGS, read_settings
from thermo_core.modeling.lookup import find_model
from thermo_core.modeling.model import Model
from thermo_core.modeling.pair_rules import listed, warnings_among
from thermo_core.modeling.schemas import OptionTable, declared_schema
from thermo_core.packages.package import Package
from thermo_core.packages.package_limits import check_keys, check_size
from thermo_core.packages.package_text import (
    FORMAT,
    MODEL_CHECKSUM,
    beyond_format_1,
    checksum,
    model_checksum,
    read_path,
    toml_key,
)

MAX_BYTES = 50_000_000
ENTRIES = (
    *("format", "model", "compounds", "notes", "options_checksum"),
    *("options", "settings", "compound", "fit", "parameters"),
)
NEW_MODEL = "Undo the edit. To change the model, build a new package."
KINDS = {str: "text in quotes", int: "a whole number", float: "a number", list: "a list", dict: "a table"}

Value = TypeVar("Value")


def loads(text: str) -> Package:
    """The package that the text of a package file describes. No databank is asked and no code in it is run."""
    if not isinstance(text, str):
        raise InputError(f"Expected the text of a package file, not {type(text).__name__}. To read a file, use load.")
    return _read(text, "the package text")


def load(path: str | os.PathLike[str]) -> Package:
    """The package that `Package.save` wrote to `path`. No databank is asked and no code in the file is run."""
    label = f"the package file '{path}'"
    try:
        with read_path(path).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {label}: {error.strerror}.") from None
    package = _read(content, label)
    said = warnings_among(package.notes)
    unknown = _unknown_constants(package) if package.fits or not package.notes else []
    sentences = [f"In {label}, no value was known for {listed(unknown)}."] if unknown else []
    sentences += [f"When {label} was made: {' '.join(said)}"] if said else []
    if sentences:
        warnings.warn(" ".join(sentences), ThermoWarning, 2)
    return package


def _unknown_constants(package: Package) -> list[str]:
    """For a package whose notes do not cover its parameters. Those of pairs are weighed with each feed."""
    missing = [p for p in package.model_parameters.values() if p.origin == "missing" and not _is_of_a_pair(package, p)]
    return [f"{p.name} of {'/'.join(p.subjects)}" for p in missing]


def _is_of_a_pair(package: Package, parameter: Parameter) -> bool:
    return len(parameter.subjects) == 2 and set(parameter.subjects) <= set(package.names)


def _read(content: str | bytes, label: str) -> Package:
    try:
        if len(content) > MAX_BYTES:
            raise InputError(f"It is larger than the limit of {MAX_BYTES // 10**6} MB.")
        check_size(content)
        return _package(_parse(content if isinstance(content, str) else _decode(content)))
    except InputError as error:
        raise InputError(f"Cannot load {label}. {error}") from None


def _decode(content: bytes) -> str:
    encoding = "utf-8"
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in content:
        raise InputError("It is not UTF-8 text. If it is a package file, save it as UTF-8.")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not {encoding.upper()} text. Save the file as UTF-8.") from None


def _parse(text: str) -> dict[str, Any]:
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    check_keys(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"It is not valid TOML: {error}.") from None
    except RecursionError:
        raise InputError("Its lists or tables are nested too deeply.") from None


def _package(document: dict[str, Any]) -> Package:
    version = _format(document)
    _refuse_unknown(document, ENTRIES, "The file")
    model = find_model(_field(document, "model", str, "The file"))
    compounds = _compounds(_texts(document, "compounds", "The file"), _field(document, "compound", dict, "The file"))
    notes, fits = _texts(document, "notes", "The file"), _fits(document)
    table = _field(document, "parameters", dict, "The file")
    _refuse_unknown(table, ("count", "values"), "[parameters]")
    count = _field(table, "count", int, "[parameters]")
    rows = _parameters(_field(table, "values", list, "[parameters]"))
    record = Parameters(rows).get((MODEL_CHECKSUM,))
    parameters = Parameters(row for row in rows if row is not record)
    _check_model(model, record, compounds, parameters)

    stored_options = _options(model, document)
    stored_settings = _field(document, "settings", dict, "The file") if "settings" in document else {}
    options = OptionTable.of(model).from_file(stored_options)
    settings = read_settings({name: setting.format_1 for name, setting in SETTINGS.items()} | stored_settings)
    if record is not None and record.value != model_checksum(model.name, stored_options, stored_settings).value:
        raise InputError(
            f"Its {MODEL_CHECKSUM} does not fit the model {model.name} with the options {list(stored_options)} and the "
            f"settings {stored_settings}. Undo the edit. To change any of these, build a new package."
        )
    _check_format(version, beyond_format_1(model, stored_options, stored_settings, compounds, fits))

    try:
        package = Package(model, compounds, options, parameters.values(), fits, notes=notes)
    except KeyError as error:
        raise InputError(f"The model {model.name} needs {_describe(error.args[0])}, which the file lacks.") from None
    except ThermoError:
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"The model {model.name} cannot use the options {options} and these values: {error}."
        ) from None
    if len(rows) != count:
        raise InputError(
            f"It lists {len(rows)} parameters but says count = {count}: a line was lost or added. Undo that; to "
            "add a parameter, build a new package with the option that sets it."
        )
    return package.with_settings(**settings)


def _format(document: dict[str, Any]) -> int:
    if "format" not in document:
        raise InputError("It has no line 'format = 1' or the like, so it is not a file that Package.save wrote.")
    version = _field(document, "format", int, "The file")
    if not 1 <= version <= FORMAT:
        cure = " Upgrade thermo-core." if version > FORMAT else ""
        raise InputError(f"It has format {version}, and this version reads formats 1 to {FORMAT}.{cure}")
    return version


def _check_format(version: int, new_names: list[str]) -> None:
    """A file is of format 2 only if it holds something new. If we see nothing new, a later version wrote it."""
    if version == 1 and new_names:
        raise InputError(f"It says format = 1, but holds {new_names[0]!r}, which came with format 2. Undo the edit.")
    if version > 1 and not new_names:
        raise InputError(
            f"It has format {version}, but this version finds nothing of that format in it, and might misread it. "
            "Upgrade thermo-core and the model's plugin."
        )


def _check_model(model: Model, record: Parameter | None, compounds: list[Compound], parameters: Parameters) -> None:
    """Refuse parameters that were resolved for another model. A file of release 1.0.0 has no `record` of that."""
    if record is not None:
        if record.source != model.name:
            raise InputError(f"It names the model {model.name}, but was saved from {record.source}. {NEW_MODEL}")
        return
    schema = declared_schema(model.name)
    if schema and schema.misfit and (evidence := schema.misfit(compounds, parameters)):
        raise InputError(f"It names the model {model.name}, but was saved from another. {evidence} {NEW_MODEL}")


def _fits(document: dict[str, Any]) -> list[dict[str, Any]]:
    fits = document.get("fit", [])
    if not isinstance(fits, list) or not all(isinstance(record, dict) for record in fits):
        raise InputError(f"It has fit = {fits!r:.60}. Each record of a fit must be a table under [[fit]].")
    return fits


def _options(model: Model, document: dict[str, Any]) -> dict[str, Any]:
    options = _field(document, "options", dict, "The file")
    stated = _field(document, "options_checksum", str, "The file")
    with contextlib.suppress(TypeError):  # a date, which no option is
        if checksum(options) == stated:
            return options
    model.check_options(options)
    raise InputError(
        "Its [options] are not those that its parameters were resolved from. Undo the edit, and change a value under "
        "[parameters] or build a new package."
    )


def _compounds(names: list[str], tables: dict[str, Any]) -> list[Compound]:
    compounds = []
    for name in names:
        where = f"[compound.{toml_key(name)}]"
        if name not in tables:
            raise InputError(f"The compound {name!r} has no table {where}.")
        table = _field(tables, name, dict, "[compound]")
        sources = _field(table, "sources", dict, where)
        for field in sources:  # a Compound would estimate a lost value, and so give other numbers
            if field not in table:
                raise InputError(f"{where} lacks {field!r}.")
        if _field(table, "name", str, where) != name:
            raise InputError(f"{where} has the name {table['name']!r}. The two must be the same.")
        compounds.append(Compound.from_dict(table))
        for field in table:
            if field not in (*sources, "name", "sources"):
                raise InputError(f'{where} lacks the origin of {field}. Add: sources.{field} = ["given", ""]')
    _refuse_unknown(tables, names, "[compound]")
    return compounds


def _parameters(rows: list[Any]) -> list[Parameter]:
    parameters: dict[Key, Parameter] = {}
    for number, row in enumerate(rows, 1):
        where = f"Parameter {number}"
        if not isinstance(row, dict):
            raise InputError(f"{where} must be a table, not {row!r:.60}.")
        _refuse_unknown(row, ("name", "of", "value", "origin", "source"), where)
        key = (_field(row, "name", str, where), *_texts(row, "of", where))
        where = f"{where}, {_describe(key)},"
        if key in parameters:
            raise InputError(f"{where} is there twice. Keep one.")
        value, source = _field(row, "value", float, where), _field(row, "source", str, where)
        if not math.isfinite(value):
            raise InputError(f"{where} has the value {value}. It must be finite.")
        if _field(row, "origin", str, where) not in get_args(Origin):
            raise InputError(f"{where} has the origin {row['origin']!r}. Use one of: {', '.join(get_args(Origin))}.")
        parameters[key] = Parameter(key[0], key[1:], value, row["origin"], source)
    return list(parameters.values())


def _describe(key: object) -> str:
    if not isinstance(key, tuple):
        return f"the option {key!r}"
    return f"{key[0]} of {' and '.join(key[1:])}" if len(key) > 1 else str(key[0])


def _field(table: Mapping[str, Any], key: str, kind: type[Value], where: str) -> Value:
    if key not in table:
        raise InputError(f"{where} lacks {key!r}.")
    value = table[key]
    if kind is float and type(value) is int:
        value = float(str(value))  # by way of text, a huge one becomes inf instead of raising
    if type(value) is not kind:
        raise InputError(f"{where} has {key} = {value!r:.60}. It must be {KINDS[kind]}.")
    return value


def _texts(table: Mapping[str, Any], key: str, where: str) -> list[str]:
    names = _field(table, key, list, where)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{where} has {key} = {names!r:.60}. It must be a list of texts in quotes.")
    return names


def _refuse_unknown(table: Mapping[str, Any], known: Collection[str], where: str) -> None:
    for key in table:
        if key not in known:
            raise InputError(f"{where} has the unknown entry {key!r}.{did_you_mean(key, known)}")
