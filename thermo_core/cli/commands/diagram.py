"""`thermo-core diagram`."""

import contextlib
import statistics
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli import data_options
from thermo_core.cli.arguments import (
    AllOption,
    CsvOption,
    JsonOption,
    KijOption,
    ModelArgument,
    ModelOption,
    PlotOption,
    PressureOption,
    TemperatureOption,
    UnitsOption,
    flag,
    is_model,
    open_package_for,
)
from thermo_core.cli.data_options import read_pairs, read_rows, reworded
from thermo_core.cli.doubts import raised_by, saturation_error
from thermo_core.cli.rows import between_rules, counted, first_of, largest, thinned, with_rules
from thermo_core.cli.screen import note, show_screenful
from thermo_core.display.output import Table, show_json
from thermo_core.errors import InputError
from thermo_core.units.quantities import Units, read_number, read_quantity

if TYPE_CHECKING:
    from thermo_core.diagrams.results.diagram import Diagram


class Kind(StrEnum):
    txy = "txy"
    pxy = "pxy"
    xy = "xy"
    activity = "activity"
    enthalpy = "enthalpy"
    volatility = "volatility"
    azeotropes = "azeotropes"
    residue = "residue"


# For each kind: the sets of conditions that it takes, and its further settings.
T_LIMITS, P_LIMITS = ("T_min", "T_max"), ("P_min", "P_max")
TAKES = {
    Kind.txy: (("P",), ("data", "points", *T_LIMITS)),
    Kind.pxy: (("T",), ("data", "points", *P_LIMITS)),
    Kind.xy: (("P", "T"), ("data", "points", *T_LIMITS, *P_LIMITS)),
    Kind.activity: (("P", "T", "TP"), ("data", "points")),
    Kind.enthalpy: (("P", "T", "TP"), ("points",)),
    Kind.volatility: (("P", "T"), ("data", "points")),
    Kind.azeotropes: (("P", "T"), ()),
    Kind.residue: (("P", "T"), ("curves", "through", "binodal_T")),
}
WITH_EXTREMES = ("T (", "P (", "HE (", "GE (", "Relative volatility")
"""The titles of the columns whose least and greatest values a thinned curve keeps."""


def diagram(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", case_sensitive=False, help=f"One of: {', '.join(Kind)}.")],
    model: ModelArgument,
    compounds: Annotated[
        list[str] | None, typer.Argument(metavar="COMPOUND", help="The first is on the x axis. A file needs none.")
    ] = None,
    T: TemperatureOption = None,
    P: PressureOption = None,
    compare: Annotated[
        list[str] | None,
        typer.Option(metavar="MODEL", help="Add another model, with its defaults, or a package file. Repeatable."),
    ] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw measured points too. They can stand for -T or -P.")
    ] = None,
    points: Annotated[int | None, typer.Option(metavar="N", help="Points across a binary. Default: 101.")] = None,
    T_min: Annotated[str | None, flag("--T-min", text="The lowest T of a T-x-y diagram, such as 20C.")] = None,
    T_max: Annotated[str | None, flag("--T-max", text="The highest T of a T-x-y diagram.")] = None,
    P_min: Annotated[str | None, flag("--P-min", text="The lowest P of a P-x-y diagram, such as 1bar.")] = None,
    P_max: Annotated[str | None, flag("--P-max", text="The highest P. Default: 1000 bar.")] = None,
    curves: Annotated[int | None, typer.Option(metavar="N", help="How many residue curves. Default: 14.")] = None,
    through: Annotated[
        list[str] | None, typer.Option(metavar="X1,X2,X3", help="Add the residue curve of this liquid. Repeatable.")
    ] = None,
    binodal_T: Annotated[
        str | None, flag("--binodal-T", text="The binodal's temperature, such as 25C. Default: boiling.")
    ] = None,
    unit: data_options.UnitOption = None,
    column: data_options.ColumnOption = None,
    decimal: data_options.DecimalOption = None,
    encoding: data_options.EncodingOption = None,
    sheet: data_options.SheetOption = None,
    rows: data_options.RowsOption = None,
    gaps: data_options.GapsOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
) -> None:
    """Compute phase diagrams, azeotropes and residue curves.

    \b
    Examples:
      thermo-core diagram txy nrtl ethanol water --compare unifac --data measured.csv --plot txy.png
      thermo-core diagram pxy peng-robinson methane propane -T "270 K" --csv pxy.csv
      thermo-core diagram enthalpy unifac-dortmund acetone chloroform -T "25 degC" -P "1 atm"
      thermo-core diagram residue unifac ethanol water benzene -P "1 atm" --plot map.png
    """
    from thermo_core import diagrams
    from thermo_core.compounds.blends import standard_name

    typed = {"T_min": T_min, "T_max": T_max, "P_min": P_min, "P_max": P_max, "binodal_T": binodal_T, "T": T, "P": P}
    readings = {name: read_quantity(text, _quantity(name)) for name, text in typed.items() if text is not None}
    liquids = [[read_number(part, "An amount of --through") for part in x.split(",")] for x in through or ()]
    others = {"points": points, "curves": curves, "through": liquids or None, "data": data}
    settings: dict[str, Any] = {name: value for name, value in others.items() if value is not None}
    settings |= {name: reading.value for name, reading in readings.items()}
    _refuse(kind, set(settings) - {"T", "P", *TAKES[kind][1]})
    reading: dict[str, Any] = {"units": read_pairs("--unit", unit), "columns": read_pairs("--column", column)}
    reading |= {"decimal": decimal, "encoding": encoding, "sheet": sheet, "rows": read_rows(rows), "gaps": gaps}
    if not data and any(reading.values()):
        raise InputError("An option that says how to read a file needs that file. Add --data FILE.")
    if any("=" in name for name in compounds or ()):
        raise InputError("A diagram covers all compositions. Name the compounds with no amounts, as in: ethanol water")
    if not compounds and is_model(model):
        raise InputError(f"Name the compounds after the model, as in: {kind} {model} ethanol water")

    if compounds and len(compounds) == 1 and standard_name(compounds[0]):
        compounds = list(tc.blend(compounds[0]))
    hints = {name: readings[name].value for name in ("T", "P") if name in readings}
    packages = {model: open_package_for(model, compounds or (), kij, option, **hints)}
    names = compounds or list(packages[model].names)
    for other in compare or ():
        packages[f"{other} (as it comes)" if other == model else other] = open_package_for(
            other, names, None, None, **hints
        )
    measured = _read_data(settings.pop("data"), names, hints, reading) if data else None
    if measured is not None and T is None and P is None:
        settings |= _condition_of(measured, kind)
    results = {label: _compute(kind, package, names, settings) for label, package in packages.items()}

    shown = Units(units, {_quantity(name): reading.unit for name, reading in readings.items()})
    if plot:
        view = None if kind in (Kind.txy, Kind.pxy) else kind.value
        diagrams.plot(results, plot, kind=view, data=measured, units=shown)
    elif data:
        note("Warning: Measured points are shown only in a figure. Add --plot FILE.")
    tables = {label: result._table(shown) for label, result in results.items()}
    table = _joined(tables)
    if csv:
        table.save_csv(csv)
    if as_json:
        found = [result.to_dict() for result in results.values()]
        show_json({"kind": kind.value, "diagrams": found} | raised_by(*packages.values()))
        return
    errors = {label: _expected_error(packages[label], names, result) for label, result in results.items()}

    def page(most: int) -> Iterator[str | Table]:
        each = max(most // len(tables), 2)
        yield from counted(_joined({label: _main_rows(kind, own, each) for label, own in tables.items()}), table)
        for label, result in results.items():
            yield "\n  ".join([f"\n{label}", *_remarks(result, each), *errors[label]])

    show_screenful(page, everything)


def _quantity(name: str) -> str:
    return "temperature" if "T" in name else "pressure"


def _refuse(kind: Kind, names: set[str]) -> None:
    if names:
        options = ", ".join(f"--{name.replace('_', '-')}" for name in sorted(names))
        raise InputError(f"This {kind} diagram has no use for {options}. Leave that out.")


def _read_data(path: Path, names: list[str], conditions: dict[Any, Any], reading: dict[str, Any]) -> "tc.VLEData":
    """A file with no column of T or P is taken to be at the diagram's. Any other may have points elsewhere too."""
    with contextlib.suppress(InputError):
        return tc.read_vle(path, names, **reading)
    try:
        return tc.read_vle(path, names, **conditions, **reading)
    except InputError as error:
        raise InputError(reworded(str(error))) from None


def _condition_of(data: "tc.VLEData", kind: Kind) -> dict[str, float]:
    if data.kind == "mixed":
        raise InputError("The data are at several temperatures and pressures. Choose among them with -T or -P.")
    name = "T" if data.kind == "isothermal" else "P"
    if name not in TAKES[kind][0]:
        raise InputError(f"The data are at one {_quantity(name)}, so draw them as {'pxy' if name == 'T' else 'txy'}.")
    return {name: float(statistics.median(getattr(data, name)))}


def _compute(kind: Kind, package: "tc.Package", names: list[str], settings: dict[str, Any]) -> "Diagram":
    from thermo_core import diagrams

    given, allowed = "".join(name for name in "TP" if name in settings), TAKES[kind][0]
    if given not in allowed:
        wanted = " or ".join("both" if each == "TP" else f"-{each}" for each in allowed)
        got = " and ".join(f"-{name}" for name in given) or "neither"
        raise InputError(f"The {kind} diagram needs {wanted}, and was given {got}.")
    if kind in (Kind.txy, Kind.pxy, Kind.xy):
        _refuse(kind, set(settings) & set(T_LIMITS if given == "T" else P_LIMITS))
        return (diagrams.pxy if given == "T" else diagrams.txy)(package, compounds=names, **settings)
    if kind is Kind.azeotropes:
        return diagrams.azeotropes(package, compounds=names, **settings)
    if kind is Kind.residue:
        return diagrams.residue_map(package, compounds=names, **settings)
    return diagrams.mixing_curves(package, compounds=names, **settings)


def _joined(tables: dict[str, Table]) -> Table:
    """The tables of several models as one, with a first column for the model."""
    first = next(iter(tables.values()))
    if len(tables) == 1:
        return first
    groups = ([[label, *row] if row else [] for row in table.rows] for label, table in tables.items())
    return Table(["Model", *first.header], with_rules(groups))


def _main_rows(kind: Kind, table: Table, most: int) -> Table:
    if len(table.rows) <= most:
        return table
    if kind not in (Kind.azeotropes, Kind.residue):
        numbers = [k for k, title in enumerate(table.header) if title.startswith(WITH_EXTREMES)]
        return thinned(table, most, extremes=numbers)
    # A map is told by its azeotropes and pure compounds, and then by its boundaries. Its other curves need a figure.
    points, *curves = between_rules(table.rows)
    points = [points[k] for k in largest([str(row[0]).endswith("azeotrope") for row in points], most)]
    boundaries = [curve for curve in curves if curve[0][0] == "boundary"]
    room = most - len(points)
    if room < 2 * len(boundaries):
        return Table(table.header, points)
    return Table(table.header, with_rules([points, thinned(Table(table.header, with_rules(boundaries)), room).rows]))


def _expected_error(package: "tc.Package", names: list[str], result: "Diagram") -> list[str]:
    """That of a binary's saturation pressure, at equal amounts."""
    from thermo_core.diagrams import BinaryDiagram

    if not isinstance(result, BinaryDiagram) or not result.x.size:
        return []
    k = abs(result.x - 0.5).argmin()
    return saturation_error(package, {names[0]: result.x[k], names[1]: 1.0 - result.x[k]}, result.T[k], result.P[k])


def _remarks(result: "Diagram", most: int) -> list[str]:
    from thermo_core.diagrams import Azeotropes, BinaryDiagram, ResidueMap

    remarks = []
    if isinstance(result, BinaryDiagram):
        for number, region in enumerate(result.regions, 1):
            remarks.append(f"Region {number}, {region.kind}: from {region.ends[0]} to {region.ends[1]}")
    if isinstance(result, ResidueMap):
        remarks += [f"Binodal {k}: from {gap.ends[0]} to {gap.ends[1]}" for k, gap in enumerate(result.binodals, 1)]
    if isinstance(result, BinaryDiagram | Azeotropes):
        remarks.append(f"Azeotropes: {len(result.azeotropes) or 'none'}")
    problems = first_of(result.problems, most // 4, "problems")
    return remarks + ([f"Not complete: {problem}" for problem in problems] or ["Complete"])
