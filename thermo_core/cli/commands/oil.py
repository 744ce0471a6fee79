"""`thermo-core oil`."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli.arguments import (
    AllOption,
    FeedArgument,
    JsonOption,
    KijOption,
    MassOption,
    ModelOption,
    UnitsOption,
    flag,
    is_model,
    model_keywords,
    open_feed,
)
from thermo_core.cli.doubts import raised_by
from thermo_core.cli.oils import open_oil
from thermo_core.cli.rows import counted, evenly, thinned
from thermo_core.cli.screen import show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.errors import InputError
from thermo_core.units.quantities import NUMBER, Unit, Units, read_number, read_quantity
from thermo_core.units.symbols import FOOT, GALLON

if TYPE_CHECKING:
    from thermo_core.oils.report import Report

FIELD_RATIO, METRIC_RATIO = Unit("scf/STB", FOOT**3 / (42.0 * GALLON)), Unit("Sm3/Sm3")
RATIOS = {"scf/stb": FIELD_RATIO, "scf/bbl": FIELD_RATIO, "sm3/sm3": METRIC_RATIO, "m3/m3": METRIC_RATIO}


def oil(
    feed: FeedArgument,
    T: Annotated[str | None, flag("-T", "--temperature", text="The reservoir's temperature, such as 220F.")] = None,
    separator: Annotated[
        list[str] | None,
        flag("--separator", form="P,T", text="A separator, such as 100psig,75F. Repeat it down to the stock tank."),
    ] = None,
    P: Annotated[
        list[str] | None,
        flag("-P", "--pressure", text="A pressure for the liquid dropout, such as 2000psig. Repeatable."),
    ] = None,
    saturation: Annotated[
        str | None, flag("--saturation", text="Tune to this bubble or dew pressure at -T, such as 2620psig.")
    ] = None,
    gor: Annotated[str | None, flag("--gor", text='Tune to this gas-oil ratio, such as "768 scf/STB".')] = None,
    api: Annotated[str | None, flag("--api", text="Tune to this API gravity of the stock-tank oil.")] = None,
    density: Annotated[str | None, flag("--density", text='Or to its density, such as "821 kg/m3".')] = None,
    model: Annotated[str, flag("--model", form="MODEL", text="A model's name, or a package file.")] = "auto",
    cuts: Annotated[int | None, flag("--cuts", form="N", text="The number of cuts to lump into.")] = None,
    mass: MassOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    save: Annotated[Path | None, typer.Option("--save", metavar="FILE", help="Write the package file.")] = None,
    csv: Annotated[
        Path | None, typer.Option("--csv", metavar="FILE", help="Write the feed that goes with that package.")
    ] = None,
    e300: Annotated[
        Path | None, typer.Option("--e300", metavar="FILE", help="Write package and feed as an E300 file.")
    ] = None,
) -> None:
    """Characterise an oil or a condensate, and give what a PVT report holds.

    The feed is an analysis with a plus fraction, an assay, or an E300 file.

    \b
    Examples:
      thermo-core oil C1=40 C2=10 C3=10 C7+=40,MW=218,SG=0.85 -T 220F --separator 100psig,75F --separator 0psig,75F
      thermo-core oil oil.csv -T 220F --saturation 2620psig --save oil.toml --csv cuts.csv --e300 oil.e300
    """
    from thermo_core.cli.feeds import read_words
    from thermo_core.oils.report import make_report

    typed: dict[str, Unit] = {}

    def read(text: str, kind: str) -> float:
        reading = read_quantity(text, kind)
        typed.setdefault(kind, reading.unit)
        return reading.value

    reservoir_T = read(T, "temperature") if T else None
    saturation_P = read(saturation, "pressure") if saturation else None
    stages = [(read(heat, "temperature"), read(level, "pressure")) for level, heat in map(_stage, separator or ())]
    pressures = [read(text, "pressure") for text in P or ()]
    measured = _measured(gor, api, density)
    if measured:
        measured["separators"] = stages
    if is_model(model.casefold()):
        analysis = read_words(feed, mass=mass)
        reservoir_T = reservoir_T or (analysis.equation.T if analysis.equation else None)
        if saturation_P is not None:
            measured["saturation"] = (reservoir_T, saturation_P)
        _need_temperature(reservoir_T, saturation or P)
        fluid = open_oil(model, analysis, mass, model_keywords(kij, option), cuts=cuts, **measured)
    elif measured or saturation or cuts is not None:
        raise InputError(f"'{model}' already fixes the cuts. Name a model to tune or to lump.")
    else:
        _need_temperature(reservoir_T, P)
        fluid = tc.Oil(*open_feed(model, feed, kij=kij, options=option, mass=mass))

    report = make_report(fluid, reservoir_T, stages, pressures or None)
    if e300:
        report.oil.save_e300(e300)
    if save:
        fluid.package.save(save)
    if csv:
        _feed_table(fluid).save_csv(csv)
    if as_json:
        values = {"model": fluid.package.model.name, "compounds": fluid.package.names, "z": fluid.z}
        results = {name: getattr(report, name) for name in ("saturation", "separation", "dropout", "vapor_pressure")}
        packages = filter(None, (fluid.package, fluid.surface_package))
        show_json(values | {"changes": fluid.changes, "notes": report.notes} | results | raised_by(*packages))
    else:
        show_screenful(functools.partial(_page, report, Units(units, typed)), everything)


def _need_temperature(T: float | None, needed: object) -> None:
    if needed and T is None:
        raise InputError("--saturation and -P need the reservoir's temperature. Give it with -T.")


def _stage(text: str) -> tuple[str, str]:
    """The pressure and the temperature, which may be typed in either order."""
    parts = [part.strip() for part in text.split(",")]
    heats = [part for part in parts if re.search(r"(?i)([\d\s°º.]|deg)[cfkr]$|[℃℉]|kelvin|celsius|fahrenheit", part)]
    if len(parts) != 2 or len(heats) != 1:
        raise InputError(f"Cannot read --separator {text!r}. Write its pressure and temperature, such as 100psig,75F.")
    return parts[1 - parts.index(heats[0])], heats[0]


def _measured(gor: str | None, api: str | None, density: str | None) -> dict[str, Any]:
    from thermo_core.compounds import petroleum

    measured = {}
    if gor:
        match = re.fullmatch(rf"({NUMBER})(.*)", gor.replace(" ", "").replace("³", "3"))
        if not match or match[2].lower() not in RATIOS:
            raise InputError(f"Cannot read --gor {gor!r}. Write a number with scf/STB or Sm3/Sm3.")
        measured["gas_oil_ratio"] = float(match[1]) * RATIOS[match[2].lower()].scale
    if api and density:
        raise InputError("--api and --density say the same. Give one.")
    if api:
        if not -10.0 < (degrees := read_number(api, "--api")) < 120.0:
            raise InputError(f"--api is {degrees:g}. That of an oil lies between -10 and 120.")
        measured["stock_tank_density"] = petroleum.gravity_of_api(degrees) * petroleum.WATER_DENSITY
    if density:
        measured["stock_tank_density"] = read_quantity(density, "density").value
    return measured


def _feed_table(fluid: "tc.Oil") -> Table:
    rows: list[list[Cell]] = [
        [each.name, 100.0 * z, *((None, None) if each.cas else (1e3 * each.molar_mass, each.specific_gravity))]
        for each, z in zip(fluid.package.compounds, fluid.z.tolist(), strict=True)
    ]
    return Table(["Component", "mol %", "MW", "SG"], rows)


def _rounded(*values: float | None) -> list[Cell]:
    """Four figures are more than any of these results has."""
    return [None if value is None else float(f"{value:.4g}") for value in values]


def _page(report: "Report", shown: Units, most: int) -> Iterator[str | Table]:
    T_unit, P_unit = shown["temperature"], shown["pressure"]
    is_field = P_unit.name.startswith("psi") or T_unit.name == "degF"
    yield from _cuts(report.oil, T_unit, most // 2)
    rows: list[list[Cell]] = []

    def add(title: str, value: float | None, unit: Unit) -> None:
        if value is not None:
            rows.append([title, *_rounded(unit.from_si(value)), unit.name])

    if at := report.saturation:
        add(f"{at.kind.capitalize()} point at {T_unit.format(at.T)}", at.P, P_unit)
        add("Density there", at.density, shown["density"])
    ratio = FIELD_RATIO if is_field else METRIC_RATIO
    if tank := report.separation:
        add("Gas-oil ratio", tank.gas_oil_ratio or None, ratio)
        add("Formation volume factor", tank.formation_volume_factor, Unit("bbl/STB" if is_field else "m3/Sm3"))
        add("Stock-tank gravity", tank.api_gravity, Unit("API"))
        add("Stock-tank density at 60 degF", tank.density, shown["density"])
    if volatility := report.vapor_pressure:
        absolute = Units("field" if is_field else "metric")["pressure"] if P_unit.offset else P_unit
        whose = "" if report.is_stabilized else " of the stock-tank oil"
        add(f"Reid vapour pressure{whose}", volatility.reid, absolute)
        add(f"True vapour pressure{whose}, at 100 degF", volatility.true, absolute)
    if rows:
        yield from (Table(["Result", "Value", "Unit"], rows), "")
    if tank and tank.gas_oil_ratio:
        header = [f"Separator P ({P_unit.name})", f"T ({T_unit.name})", f"Gas-oil ratio ({ratio.name})", "Gas gravity"]
        stages = [(P_unit.from_si(P), T_unit.from_si(T), ratio.from_si(gas), air) for T, P, gas, air in tank.stages]
        train = Table(header, [_rounded(*each) for each in stages])
        yield from (*counted(thinned(train, most), train, "separators"), "")
    if test := report.dropout:
        header = [f"P ({P_unit.name})", "Relative volume", "Liquid, constant mass (%)", "Liquid, constant volume (%)"]
        steps = zip(test.P, test.relative_volume, test.liquid, test.depleted_liquid, strict=True)
        table = Table(header, [_rounded(P_unit.from_si(P), V, 100.0 * a, 100.0 * b) for P, V, a, b in steps])
        yield from counted(thinned(table, most, extremes=(2, 3)), table, "pressures")
        yield "Volumes are shares of that at the saturation point.\n"
    yield from report.notes or [f"Model: {report.oil.package.model.name}."]


def _cuts(fluid: "tc.Oil", T_unit: Unit, most: int) -> list[str | Table]:
    rows = [
        [each.name, *_rounded(100.0 * z, 1e3 * each.molar_mass, each.specific_gravity, T_unit.from_si(each.Tb))]
        for each, z in zip(fluid.package.compounds, fluid.z.tolist(), strict=True)
        if each.cas is None
    ]
    whole = Table(["Cut", "mol %", "MW", "SG", f"Tb ({T_unit.name})"], rows)
    return [*counted(Table(whole.header, evenly(rows, most)), whole, "cuts"), ""] if rows else []
