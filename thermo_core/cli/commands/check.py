"""`thermo-core check`."""

import dataclasses
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli import data_options
from thermo_core.cli.arguments import AllOption, CsvOption, JsonOption, PlotOption, UnitsOption, flag, open_package
from thermo_core.cli.data_options import read_constants, read_pairs, read_rows, reworded
from thermo_core.cli.rows import counted, first_of, listed
from thermo_core.cli.screen import EVERY_ROW, prose_width, show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.errors import InputError
from thermo_core.modeling.advice import is_auto
from thermo_core.units.quantities import Units, read_quantity

WORST_FIRST = ("inconsistent", "not testable", "consistent")


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV, TSV, xlsx or ThermoML file.")],
    compounds: Annotated[
        list[str] | None,
        typer.Argument(metavar="COMPOUND1 COMPOUND2", help="The compound of x1 and y1, then the other."),
    ] = None,
    T: data_options.ConstantT = None,
    P: data_options.ConstantP = None,
    unit: data_options.UnitOption = None,
    column: data_options.ColumnOption = None,
    decimal: data_options.DecimalOption = None,
    encoding: data_options.EncodingOption = None,
    sheet: data_options.SheetOption = None,
    rows: data_options.RowsOption = None,
    gaps: data_options.GapsOption = False,
    y_calculated: data_options.CalculatedOption = False,
    vapor: Annotated[
        str | None,
        flag("--vapor", "--vapour", form="MODEL", text="ideal, virial, dimers, a model or a package file."),
    ] = None,
    vapor_pressure: Annotated[
        list[str] | None,
        flag(form="COMPOUND=VALUE", text="Replace the databank's at an isotherm, such as water=12.3kPa."),
    ] = None,
    terms: Annotated[int | None, flag(form="N", text="Terms of the point test's series. Default: 3 to 5.")] = None,
    degree: Annotated[int | None, flag(form="N", text="Degree of the area test's polynomial. Default: 2 to 4.")] = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
) -> None:
    """Test measured binary vapour-liquid equilibria for thermodynamic consistency.

    Each isotherm and isobar of the file gets its own verdict. The exit status is 0 whatever the verdict.

    \b
    Example:
      thermo-core check run.xlsx ethanol water -P "760 mmHg" --plot residuals.png
    """
    constants, shown = read_constants(T, P, units)
    typed = read_pairs("--vapor-pressure", vapor_pressure)
    pressures = {name: read_quantity(text, "pressure").value for name, text in typed.items()}
    options: Any = {"decimal": decimal, "encoding": encoding, "sheet": sheet, "rows": read_rows(rows), "gaps": gaps}
    options |= {"units": read_pairs("--unit", unit), "columns": read_pairs("--column", column)}
    try:
        data = tc.read_vle(file, compounds, y_calculated=y_calculated, **constants, **options)
        is_plain = vapor is None or vapor in ("ideal", "virial", "dimers") or is_auto(vapor)
        model = vapor if is_plain else open_package(str(vapor), data.names)
        sets = data.sets()
        if pressures and len(sets) > 1:
            raise InputError(f"vapor_pressure serves one isotherm, and the file has {len(sets)} sets. Split it.")
        reports = [
            tc.check_consistency(each, vapor=model, vapor_pressure=pressures, terms=terms, degree=degree)
            for each in sets
        ]
    except InputError as error:
        raise InputError(reworded(str(error))) from None
    from thermo_core.fitting.consistency.report import draw, residuals

    if plot:
        draw(reports, plot, shown)
    if csv:
        residuals(reports, shown).save_csv(csv)
    if as_json:
        show_json({"source": data.source, "compounds": data.names, "sets": [_plain(each) for each in reports]})
    else:
        show_screenful(lambda most: [f"Source      {data.source}", *_page(reports, shown, most)], everything)


def _page(reports: "Sequence[tc.Consistency]", units: Units, most: int) -> Iterator[str | Table]:
    """Each set's report. With too little room, a row for each set, the worst first, and the report of the worst."""
    from thermo_core.fitting.consistency.report import OUTCOMES, describe, held_at

    if most == EVERY_ROW or len(reports) == 1:
        yield from (f"\n{describe(each, units, prose_width())}" for each in reports)
        return
    ranked = sorted(enumerate(reports, 1), key=lambda pair: _worst_first(pair[1]))
    rows: list[list[Cell]] = []
    for number, each in ranked:
        tests = [OUTCOMES[test.passed] if test else None for test in (each.point, each.area)]
        rows.append([number, held_at(each.data, units), len(each.data), each.verdict, *tests, len(each.notes)])
    whole = Table(["Set", "At", "Points", "Verdict", "Point test", "Area test", "Warnings"], rows)
    verdicts = [each.verdict for each in reports]
    counts = ", ".join(f"{verdicts.count(each)} {each}" for each in WORST_FIRST if each in verdicts)
    yield f"\nOf the {len(reports)} sets, the worst first: {counts}.\n"
    yield from counted(Table(whole.header, rows[:most]), whole, "sets")
    number, worst = ranked[0]
    owners: dict[str, list[str]] = {}
    for other, each in ranked[1:]:
        for remark in each.notes:
            owners.setdefault(remark, []).append(str(other))
    remarks = [f"Warning on set {listed(numbers, most)}: {remark}" for remark, numbers in owners.items()]
    yield from first_of(remarks, most // 3, "warnings")
    yield f"\nThe report of set {number}:\n{describe(worst, units, prose_width())}"


def _worst_first(report: "tc.Consistency") -> tuple[int, float]:
    return WORST_FIRST.index(report.verdict), -report.point.mean_dP if report.point else 0.0


def _plain(value: Any) -> Any:
    if isinstance(value, tc.VLEData):
        return {"kind": value.kind, "rows": value.rows, **value.columns}
    if dataclasses.is_dataclass(value):
        return {name: _plain(each) for name, each in vars(value).items()}
    return [_plain(each) for each in value] if isinstance(value, tuple) else value
