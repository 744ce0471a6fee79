"""The readers. Each takes a CSV, TSV, xlsx or ThermoML file, which it tells apart by the content."""

import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict, TypeVar, Unpack

import numpy as np

from thermo_core.errors import InputError, ThermoWarning, did_you_mean
from thermo_core.files import content as files
from thermo_core.files import delimited, workbook
from thermo_core.files.content import FilePath
from thermo_core.files.measurements import archive, costs, hydrates, layout, liquids, thermoml
from thermo_core.files.measurements.archive import Fields
from thermo_core.files.measurements.data import (
    KINDS,
    SAME_PRESSURE,
    SAME_TEMPERATURE,
    DataSet,
    ExcessEnthalpyData,
    HydrateData,
    InfiniteDilutionData,
    LLEData,
    PVTData,
    SaturationData,
    VLEData,
)
from thermo_core.files.measurements.headers import read_title
from thermo_core.files.measurements.table import Table
from thermo_core.files.measurements.thermoml import Document
from thermo_core.files.names import Named, position, read_compounds
from thermo_core.support.checks import is_sequence, number
from thermo_core.units.quantities import Unit, read_quantity

Data = TypeVar("Data", bound=DataSet)
Constant = float | str | None
SHORT_NAMES = {"x": "x1", "y": "y1"}


class Options(TypedDict, total=False):
    """What every reader takes, for whatever the file leaves unsaid."""

    units: Mapping[str, str] | None
    columns: Mapping[str, str] | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    rows: tuple[int, int] | None
    gaps: bool


def read_vle(
    path: FilePath,
    compounds: Sequence[Named] | None = None,
    *,
    T: Constant = None,
    P: Constant = None,
    y_calculated: bool = False,
    **options: Unpack[Options],
) -> VLEData:
    """Read vapour-liquid equilibria of two compounds: T, P, x1, and y1 if the file has it.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        compounds: The two compounds. x1 and y1 are mole fractions of the first.
        T: The temperature of a file that has no such column: a number in K, or a text such as "25 degC".
        P: The pressure of a file that has no such column: a number in Pa, or a text such as "760 mmHg".
        y_calculated: Whether y was derived from the other columns. Such a y is neither tested nor fitted.
        **options: What the file leaves unsaid. Every reader takes these.

            - `units`, such as `{"T": "degC", "x1": "%"}`, for columns that state no unit.
            - `columns`, such as `{"T": "Still bottom (K)"}`, for titles that are not understood.
            - `decimal`, "." or ",", which settles what 1,234 means.
            - `encoding`, for a text that has no byte-order mark.
            - `sheet`, for a workbook that has data on several sheets.
            - `rows`, such as `(39, 50)`, the rows from the header to the last point, for one table among several.
            - `gaps=True`, to let an optional column such as y1 have blanks, which become NaN.

    Returns:
        The data, in K, Pa and mole fractions.

    Raises:
        InputError: The file cannot be read without a guess. The message names the row and the column.
    """
    pair = read_compounds(compounds, 2)
    source = open_source(path, pair, ("T", "P", "x1", "y1", "w"), options)
    if isinstance(source, Document):
        fields = archive.vle(source, pair)
    else:
        fields = _fields(source, VLEData, T=T, P=P) | {"y_calculated": "y1" in source.calculated}
    fields["y_calculated"] |= bool(y_calculated)
    return _finish(VLEData, source, fields, T=T, P=P)


def read_lle(
    path: FilePath,
    compounds: Sequence[Named] | None = None,
    *,
    T: Constant = None,
    P: Constant = None,
    **options: Unpack[Options],
) -> LLEData:
    """Read the mutual solubilities of two compounds, or the tie lines of three, as mole fractions.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        compounds: The two or three compounds, in the order of the numbers in the titles.
        T: The temperature of a file that has no such column: a number in K, or a text such as "25 degC".
        P: The pressure of a file that has no such column: a number in Pa, or a text such as "760 mmHg".
        **options: Those of `read_vle`.
    """
    named = read_compounds(compounds, 3 if is_sequence(compounds) and len(compounds or ()) > 2 else 2)
    options["gaps"] = options.get("gaps") or len(named) < 3
    source = open_source(path, named, liquids.QUANTITIES, options, liquids.read_liquid_title)
    if isinstance(source, Document):
        fields = liquids.from_archive(source, named)
    else:
        fields = _fields(source, LLEData, T=T, P=P) | liquids.from_table(source)
    return _finish(LLEData, source, fields, T=T, P=P)


def read_saturation(path: FilePath, compound: Named | None = None, **options: Unpack[Options]) -> SaturationData:
    """Read a pure fluid's vapour pressures, saturated volumes or densities, and enthalpies of vaporization.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        compound: The fluid. It is needed to convert values that are given per unit of mass.
        **options: Those of `read_vle`.
    """
    fluid = read_compounds(compound, 1)
    source = open_source(path, fluid, ("T", *SaturationData._optional), options)
    fields = archive.saturation(source, fluid) if isinstance(source, Document) else _fields(source, SaturationData)
    return _finish(SaturationData, source, fields)


def read_pvt(
    path: FilePath, compound: Named | None = None, *, T: Constant = None, P: Constant = None, **options: Unpack[Options]
) -> PVTData:
    """Read a pure fluid's pressures and its volumes or densities, in one phase.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        compound: The fluid. It is needed to convert values that are given per unit of mass.
        T: The temperature of a file that has no such column: a number in K, or a text such as "25 degC".
        P: The pressure of a file that has no such column: a number in Pa, or a text such as "760 mmHg".
        **options: Those of `read_vle`.
    """
    fluid = read_compounds(compound, 1)
    source = open_source(path, fluid, PVTData._required, options)
    fields = archive.pvt(source, fluid) if isinstance(source, Document) else _fields(source, PVTData, T=T, P=P)
    return _finish(PVTData, source, fields, T=T, P=P)


def read_excess_enthalpy(
    path: FilePath,
    compounds: Sequence[Named] | None = None,
    *,
    T: Constant = None,
    P: Constant = None,
    **options: Unpack[Options],
) -> ExcessEnthalpyData:
    """Read the heats of mixing of two liquids.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        compounds: The two compounds. x1 is the mole fraction of the first.
        T: The temperature of a file that has no such column: a number in K, or a text such as "25 degC".
        P: The pressure of a file that has no such column: a number in Pa, or a text such as "760 mmHg".
        **options: Those of `read_vle`.
    """
    pair = read_compounds(compounds, 2)
    source = open_source(path, pair, ("T", "P", "x1", "w", "excess_enthalpy"), options)
    if isinstance(source, Document):
        fields = archive.excess_enthalpy(source, pair)
    else:
        fields = _fields(source, ExcessEnthalpyData, T=T, P=P)
    return _finish(ExcessEnthalpyData, source, fields, T=T, P=P)


def read_infinite_dilution(
    path: FilePath, compounds: Sequence[Named] | None = None, *, T: Constant = None, **options: Unpack[Options]
) -> InfiniteDilutionData:
    """Read activity coefficients at infinite dilution.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        compounds: The solute and the solvent, if no columns name them.
        T: The temperature of a file that has no such column: a number in K, or a text such as "25 degC".
        **options: Those of `read_vle`.
    """
    pair = read_compounds(compounds, 2)
    source = open_source(path, pair, ("T", "gamma", "solute", "solvent"), options)
    if isinstance(source, Document):
        return _finish(InfiniteDilutionData, source, archive.infinite_dilution(source, pair), T=T)
    fields = _fields(source, InfiniteDilutionData, T=T)
    for index, role in enumerate(("solute", "solvent")):
        found = source.texts(role)
        if not found and not pair:
            raise source.missing(role, "If there is one pair, give compounds=[solute, solvent]. ")
        if found and pair:
            for name in dict.fromkeys(found[1]):
                if position(pair, name) != index:
                    raise source.fault(found[0], found[1].index(name), f"is not the {role} given. Omit compounds=")
        fields[role] = found[1] if found and not pair else pair[index]
    return _finish(InfiniteDilutionData, source, fields, T=T)


def read_hydrate(
    path: FilePath,
    *,
    gas: Mapping[str, float] | None = None,
    aqueous: Mapping[str, float] | None = None,
    T: Constant = None,
    P: Constant = None,
    **options: Unpack[Options],
) -> HydrateData:
    """Read the temperatures and pressures at which a hydrate forms.

    Args:
        path: A CSV, TSV, xlsx or ThermoML file.
        gas: Water-free mole fractions by compound, for a file that does not give the gas.
        aqueous: Mass fractions of the solutes in the water, for a file that does not give them.
        T: The temperature of a file that has no such column: a number in K, or a text such as "25 degC".
        P: The pressure of a file that has no such column: a number in Pa, or a text such as "760 mmHg".
        **options: Those of `read_vle`.
    """
    source = open_source(path, (), ("T", "P", "gas", "aqueous", "x1", "y1", "w"), options)
    if isinstance(source, Document):
        fields = hydrates.from_archive(source)
    else:
        fields = _fields(source, HydrateData, T=T, P=P) | hydrates.from_table(source)
    for phase, given in (("gas", gas), ("aqueous", aqueous)):
        if given is not None:
            if fields[phase]:
                raise InputError(f"{source.name} has its own {phase} compositions. Omit {phase}=.")
            fields[phase] = given
    return _finish(HydrateData, source, fields, T=T, P=P)


def open_source(
    path: FilePath,
    compounds: Sequence[Named],
    quantities: Sequence[str],
    options: Options,
    reader: layout.TitleReader = read_title,
) -> Table | Document:
    known = Options.__annotations__
    for option in options:
        if option not in known:
            hint = did_you_mean(option, known)
            raise InputError(f"There is no option {option!r}.{hint} There are {', '.join(known)}.")
    units, chosen = (_by_quantity(option, options.get(option), quantities) for option in ("units", "columns"))
    if (decimal := options.get("decimal")) not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    rows = _read_rows(options.get("rows"))
    if hasattr(path, "columns"):
        raise InputError(
            "A reader takes the path of a file. Make a data set of a frame's columns in SI units, as in "
            "VLEData(T=frame['T'], P=101325.0, x1=frame['x'], y1=frame['y'], compounds=[...])."
        )
    name, content = files.read_bytes(path)
    if workbook.is_workbook(content):
        costs.check_workbook(name, content)
        grids = workbook.grids(name, content, options.get("sheet"))
    else:
        text = files.decode(name, content, options.get("encoding"))
        if options.get("sheet") is not None:
            raise InputError(f"{name} is no workbook, so it has no sheets. Omit sheet=.")
        if re.match(r"\s*<(?:[?!]|(?:\w+:)?DataReport|\w+ xmlns)", text):
            if units or chosen:
                raise InputError(f"{name} is XML, which states its own quantities and units. Omit units= and columns=.")
            if rows:
                raise InputError(f"{name} is XML, which has no rows. Omit rows=.")
            costs.check_xml(name, text)
            return thermoml.parse(name, text)
        text = text.rstrip("\n")
        costs.check_text(name, text)
        grids = delimited.grids(name, text)
    body = layout.read_body(layout.find_header(name, grids, quantities, chosen, reader, rows))
    for quantity in units:
        if all(column.quantity != quantity for column in body.header.columns):
            raise InputError(
                f"A unit is given for {quantity}, but {name} has no such column. Write a constant's with it."
            )
    return Table(body, compounds, units, decimal, bool(options.get("gaps")))


def _read_rows(given: Any) -> tuple[int, int] | None:
    if given is None:
        return None
    is_pair = is_sequence(given) and len(given) == 2 and all(isinstance(each, int | np.integer) for each in given)
    if not is_pair or not 1 <= given[0] < given[1]:
        raise InputError(f"Give the header's row and the last point's, such as rows=(39, 50), not {given!r:.80}.")
    return int(given[0]), int(given[1])


def _by_quantity(option: str, given: Any, quantities: Sequence[str]) -> dict[str, str]:
    if given is None:
        return {}
    if not isinstance(given, Mapping) or not all(isinstance(each, str) for pair in given.items() for each in pair):
        raise InputError(f"Give {option} as {{quantity: text}}, not {given!r:.80}.")
    known = {name.casefold(): name for name in quantities} | {k: v for k, v in SHORT_NAMES.items() if v in quantities}
    for key in given:
        if key.casefold() not in known:
            raise InputError(f"{option} names {key!r}, which is none of {', '.join(quantities)}.")
    return {known[key.casefold()]: text for key, text in given.items()}


def _fields(table: Table, kind: type[DataSet], **constants: Constant) -> Fields:
    fields: Fields = {"source": table.name, "compounds": table.compounds, "rows": table.body.rows}
    for name in (*kind._required, *kind._optional):
        fields[name] = table.values(name, optional=name in kind._optional)
        if fields[name] is None and name in kind._required and constants.get(name) is None:
            cure = f"If it is constant, give {name}= with its unit. " if name in constants else ""
            raise table.missing(name, cure)
    if kind is VLEData and fields["y1"] is None and (unread := table.body.unread):
        table.body.remarks.append(f"No column is y1. If one of {unread!r:.200} is, give columns={{'y1': TITLE}}.")
    return fields | {"uncertainty": table.uncertainty}


def _finish(kind: type[Data], source: Table | Document, fields: Fields, **constants: Constant) -> Data:
    for name, given in constants.items():
        if given is None:
            continue
        value = read_quantity(given, KINDS[name]).value if isinstance(given, str) else number(name, given)
        column = fields.get(name)
        if column is None or np.isnan(column).all():
            fields[name] = value
        elif (far := abs(column - value) > (SAME_TEMPERATURE if name == "T" else SAME_PRESSURE * value)).any():
            unit, at = Unit("K" if name == "T" else "Pa"), int(far.argmax())
            place = f"row {fields['rows'][at]}" if "rows" in fields else f"point {at + 1}"
            raise InputError(
                f"{source.name}, {place} has {name} = {unit.format(column[at])}, but {unit.format(value)} was given "
                f"as the constant. Omit {name}=."
            )
    remarks = " ".join(dict.fromkeys(source.remarks if isinstance(source, Document) else source.body.remarks))
    for name in ("T", "P"):
        if name in kind._required and np.isnan(fields[name]).all():
            cure = f" If it is constant, give {name}= with its unit." if name in constants else ""
            raise InputError(f"{source.name} states no {name} for these data.{cure} {remarks}".rstrip())
    try:
        data = kind(**fields)
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(source.name) else f"{source.name}: {error}") from None
    if remarks:
        warnings.warn(f"{source.name}: {remarks}", ThermoWarning, 3)
    return data
