"""`thermo-core dew`."""

from collections.abc import Sequence
from typing import Annotated, Any

import thermo_core as tc
from thermo_core.cli.arguments import (
    AllOption,
    CsvOption,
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
from thermo_core.cli.doubts import raised_by, saturation_error
from thermo_core.cli.rows import counted, thinned
from thermo_core.cli.screen import show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.errors import InputError
from thermo_core.units.quantities import Unit, Units, read_quantity


def dew(
    model: ModelArgument,
    feed: FeedArgument,
    P: Annotated[list[str] | None, flag("-P", "--pressure", text='Such as "70 bar" or 1000psig. Repeatable.')] = None,
    T: Annotated[
        list[str] | None, flag("-T", "--temperature", text="Find the pressures instead, such as at 20C. Repeatable.")
    ] = None,
    mass: MassOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
) -> None:
    """Find the hydrocarbon and the water dew point of a gas, at a pressure or at a temperature.

    \b
    Examples:
      thermo-core dew peng-robinson C1=90 C2=6 C3=3.5 C7+=0.5,MW=110,SG=0.75 water=7lb/MMscf -P 1000psig
      thermo-core dew cpa gas.csv water=saturated,T=100F,P=1000psig -P 400psig -P 800psig --units field
      thermo-core dew auto C1=80 C2=9 C3=5 C7+=6,MW=150,SG=0.8 -T "120 degC"
    """
    if bool(P) == bool(T):
        raise InputError("Give either -P, for the dew points' temperatures, or -T, for their pressures.")
    kind = "pressure" if P else "temperature"
    given = [read_quantity(text, kind) for text in P or T or ()]
    package, z = open_feed_for(model, feed, kij, option, mass, **{"P" if P else "T": [each.value for each in given]})
    water = sum(share for share, each in zip(z, package.compounds, strict=True) if each.is_water)
    shown = Units(units, {kind: given[0].unit})
    find = _temperatures if P else _pressures
    points, table, remark = find(package, z, [each.value for each in given], shown["temperature"], shown["pressure"])

    if csv:
        table.save_csv(csv)
    if as_json:
        result = {"model": package.model.name, "compounds": package.names, "z": z, "points": points}
        show_json(result | raised_by(package))
        return
    content = f"Water content: {shown['water content'].format(water)}, or {100 * water:.4g} mol %."
    summary = ["", f"Model: {package.model.name}. {content if water else 'The feed has no water.'}"]
    if remark:
        summary.append(remark)
    if dew_point := next(filter(all, map(_hydrocarbon_point, points)), None):
        summary += saturation_error(package, z, *dew_point)
    results = range(1, len(table.header))
    show_screenful(lambda most: [*counted(thinned(table, most, extremes=results), table), *summary], everything)


def _hydrocarbon_point(point: Any) -> tuple[Any, Any]:
    """Its T and P, one of which is None where there is no such point."""
    if isinstance(point, tc.DewPoints):
        return point.hydrocarbon_T, point.P
    return point.T, point.upper_P or point.bubble_P or point.lower_P


def _temperatures(
    package: "tc.Package", z: list[float], pressures: list[float], T_unit: Unit, P_unit: Unit
) -> tuple[Sequence[object], Table, str]:
    points = [tc.dew_points(package, z, P=P) for P in pressures]
    rows: list[list[Cell]] = [
        [P_unit.from_si(at.P), *(T_unit.from_si(T) if T else "none" for T in (at.hydrocarbon_T, at.water_T))]
        for at in points
    ]
    table = Table([f"P ({P_unit.name})", *(f"{of} dew point ({T_unit.name})" for of in ("Hydrocarbon", "Water"))], rows)
    remark = "With no hydrocarbon dew point, the fluid may still split at a bubble point: see `thermo-core envelope`."
    return points, table, remark if any(at.hydrocarbon_T is None for at in points) else ""


def _pressures(
    package: "tc.Package", z: list[float], temperatures: list[float], T_unit: Unit, P_unit: Unit
) -> tuple[Sequence[object], Table, str]:
    points = [tc.dew_pressures(package, z, T=T) for T in temperatures]
    found = [(at.lower_P, at.upper_P, at.bubble_P, at.water_P) for at in points]
    rows: list[list[Cell]] = [
        [T_unit.from_si(T), *("none" if P is None else P_unit.from_si(P) for P in pressures)]
        for T, pressures in zip(temperatures, found, strict=True)
    ]
    titles = ("Lower dew point", "Upper dew point", "Bubble point", "Water dew point")
    table = Table([f"T ({T_unit.name})", *(f"{title} ({P_unit.name})" for title in titles)], rows)
    remark = "A hydrocarbon liquid and a gas coexist from the lower dew point up to the upper one or the bubble point."
    return points, table, remark if any(at.lower_P is not None for at in points) else ""
