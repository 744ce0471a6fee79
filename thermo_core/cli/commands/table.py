"""`thermo-core table`."""

from pathlib import Path
from typing import Annotated

import typer

import thermo_core as tc
from thermo_core.cli.arguments import (
    KINDS,
    AllOption,
    FeedArgument,
    JsonOption,
    KijOption,
    MassOption,
    ModelArgument,
    ModelOption,
    UnitsOption,
    flag,
    open_feed_for,
)
from thermo_core.cli.doubts import as_data
from thermo_core.cli.rows import counted, largest
from thermo_core.cli.screen import show_screenful
from thermo_core.display.output import Table, show_json
from thermo_core.errors import InputError
from thermo_core.units.quantities import Unit, Units, read_quantity

POINTS, MOST_POINTS = 50, 1000
MAIN_COLUMNS = ("_mass_fraction", "_density", "_viscosity")
"""The endings of the columns whose ranges are printed first, where there is no room for all."""
RANGES = {"T": ("0 degC", "100 degC"), "P": ("1 bar", "200 bar")}


def table(
    model: ModelArgument,
    feed: FeedArgument,
    T_min: Annotated[str | None, flag("--T-min", text="The lowest temperature. Default: 0 degC.")] = None,
    T_max: Annotated[str | None, flag("--T-max", text="The highest temperature. Default: 100 degC.")] = None,
    T_points: Annotated[
        int | None, flag("--T-points", form="N", text=f"How many temperatures. Default: {POINTS}.")
    ] = None,
    P_min: Annotated[str | None, flag("--P-min", text="The lowest pressure. Default: 1 bar.")] = None,
    P_max: Annotated[str | None, flag("--P-max", text="The highest pressure. Default: 200 bar.")] = None,
    P_points: Annotated[
        int | None, flag("--P-points", form="N", text=f"How many pressures. Default: {POINTS}.")
    ] = None,
    T: Annotated[
        list[str] | None,
        flag("-T", "--temperature", text="One temperature, such as 4C, instead of a range. Repeatable."),
    ] = None,
    P: Annotated[
        list[str] | None, flag("-P", "--pressure", text="One pressure, such as 70bar, instead of a range. Repeatable.")
    ] = None,
    log_P: Annotated[bool, typer.Option("--log-P", help="Space the pressures by equal factors.")] = False,
    mass: MassOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: Annotated[Path | None, flag("--csv", form="FILE", text="Write a row for each cell, as CSV or .xlsx.")] = None,
    tab: Annotated[Path | None, flag("--tab", form="FILE", text="Write a pipeline simulator's PVT table.")] = None,
    label: Annotated[
        str | None, flag("--label", form="NAME", text="The fluid's name in the PVT table. Default: FLUID.")
    ] = None,
) -> None:
    """Tabulate a feed's phases and properties over pressure and temperature.

    \b
    Examples:
      thermo-core table cpa gas.csv water=1 --T-min -10C --T-max 90C --P-max 250bar --tab gas.tab
      thermo-core table peng-robinson methane=9 propane=1 -T 4C -T 20C --P-points 10 --csv gas.xlsx
    """
    from thermo_core.files.pvt_table import check_label
    from thermo_core.tables.result import cells_table, ranges_table, summary

    if label is not None and not tab:
        raise InputError("--label names the fluid in a PVT table. Add --tab FILE.")
    if csv and csv.suffix.lower() == ".tab":
        raise InputError(f"--csv writes CSV or a workbook. For a PVT table, write --tab {csv}.")
    label = check_label("FLUID" if label is None else label)
    temperatures, T_unit = _axis("T", T, T_min, T_max, T_points, by_factors=False)
    pressures, P_unit = _axis("P", P, P_min, P_max, P_points, by_factors=log_P)
    package, z = open_feed_for(model, feed, kij, option, mass, T=temperatures, P=pressures)
    found = tc.property_table(package, z, T=temperatures, P=pressures)
    shown = Units(units, {"temperature": T_unit, "pressure": P_unit})

    if tab:
        found.save_tab(tab, label=label)
    if csv:
        cells_table(found, shown).save_csv(csv)
    if as_json:
        values = {"model": found.model, "compounds": package.names, "z": z, "T": found.T, "P": found.P}
        values |= {name: found[name] for name in found.columns}
        show_json({**values, "notes": found.notes, **as_data(found.doubts)})
        return
    ranges = ranges_table(found, shown)
    written = " and ".join(f"'{path}'" for path in (csv, tab) if path)
    closing = f"Written to {written}." if written else "For the cells themselves, add --csv FILE, --tab FILE or --json."

    def page(most: int) -> list[str | Table]:
        kept = largest([str(row[0]).endswith(MAIN_COLUMNS) for row in ranges.rows], most)
        main = Table(ranges.header, [ranges.rows[k] for k in kept])
        return [summary(found, shown), "", *counted(main, ranges, "columns"), "", closing]

    show_screenful(page, everything)


def _axis(
    name: str, typed: list[str] | None, low: str | None, high: str | None, points: int | None, *, by_factors: bool
) -> tuple[list[float], Unit]:
    """The values of T or P in SI, and the unit that they were typed in."""
    import numpy as np

    if typed:
        if by_factors or (low, high, points) != (None, None, None):
            raise InputError(f"-{name} lists the {KINDS[name]}s, so the options for their range have no bearing.")
        readings = [read_quantity(text, KINDS[name]) for text in typed]
        return [each.value for each in readings], readings[0].unit
    ends = [usual if text is None else text for text, usual in zip((low, high), RANGES[name], strict=True)]
    first, last = (read_quantity(text, KINDS[name]) for text in ends)
    if not 0.0 < first.value < last.value:
        cure = f"Give --{name}-min below --{name}-max, and both above absolute zero"
        raise InputError(f"The {KINDS[name]} would run from {ends[0]} to {ends[1]}. {cure}.")
    points = POINTS if points is None else points
    if not 2 <= points <= MOST_POINTS:
        raise InputError(f"--{name}-points is {points}. It must be from 2 to {MOST_POINTS}.")
    spaced = np.geomspace if by_factors else np.linspace
    return spaced(first.value, last.value, points).tolist(), (last if low is None else first).unit
