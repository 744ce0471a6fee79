"""`thermo-core column`."""

import functools
import textwrap
import warnings
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli.arguments import (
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
from thermo_core.cli.rows import first_of
from thermo_core.cli.screen import prose_width, show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.display.plots import check_plot_path
from thermo_core.errors import InputError
from thermo_core.units.quantities import Units, read_number, read_quantity

MOST_COMPARED = 5


class Condenser(StrEnum):
    total = "total"
    partial = "partial"


class Method(StrEnum):
    rigorous = "rigorous"
    mccabe_thiele = "mccabe-thiele"


def _plot(name: str, text: str) -> Any:
    return typer.Option(name, metavar="FILE", callback=check_plot_path, help=text)


def column(
    model: ModelArgument,
    feed: FeedArgument,
    P: Annotated[str, flag("-P", "--pressure", text="The condenser's pressure, such as 1atm.")],
    light: Annotated[str, flag("--light", text="The light key.", form="COMPOUND")],
    heavy: Annotated[str, flag("--heavy", text="The heavy key.", form="COMPOUND")],
    purity: Annotated[
        str | None, flag("--purity", text="Each key's mole fraction in its product: 0.85,99%.", form="TOP,BOTTOM")
    ] = None,
    recovery: Annotated[
        str | None, flag("--recovery", text="Or the share of each key that gets there.", form="TOP,BOTTOM")
    ] = None,
    q: Annotated[str | None, flag("-q", "--q", text="The feed's liquid fraction. Default: 1, boiling.")] = None,
    feed_T: Annotated[str | None, flag("-T", "--feed-T", text="Or the feed's temperature, such as 40C.")] = None,
    reflux_factor: Annotated[
        str | None, flag("--reflux-factor", text="The reflux ratio over its minimum. Default: 1.3.")
    ] = None,
    reflux: Annotated[str | None, flag("--reflux", text="Or the reflux ratio itself.")] = None,
    pressure_drop: Annotated[str | None, flag("--pressure-drop", text="The whole column's, such as 0.2bar.")] = None,
    efficiency: Annotated[str | None, flag("--efficiency", text="The overall tray efficiency, such as 70%.")] = None,
    condenser: Annotated[
        Condenser, typer.Option(help="A partial condenser gives a vapour distillate.")
    ] = Condenser.total,
    method: Annotated[Method, typer.Option(help="mccabe-thiele is constant molar overflow.")] = Method.rigorous,
    volatility_error: Annotated[
        str | None,
        flag(
            "--volatility-error", text="The error of the keys' relative volatility, such as 5%. Default: the package's."
        ),
    ] = None,
    flow: Annotated[str | None, flag("--flow", text="The feed's flow, such as 100kmol/h or 5t/h.")] = None,
    compare: Annotated[bool, typer.Option("--compare", help="Add the designs of the recommended models.")] = False,
    profile: Annotated[bool, typer.Option("--profile", help="Print every stage, however many.")] = False,
    mass: MassOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: Annotated[Path | None, flag("--csv", text="Write every stage, as CSV or .xlsx.", form="FILE")] = None,
    plot: Annotated[Path | None, _plot("--plot", "Draw the McCabe-Thiele steps to a .png, .svg or .pdf.")] = None,
    plot_profiles: Annotated[Path | None, _plot("--plot-profiles", "Draw compositions, T and flows.")] = None,
    plot_reflux: Annotated[Path | None, _plot("--plot-reflux", "Draw the stages against the reflux.")] = None,
) -> None:
    """Design a distillation column: reflux, stages, feed stage and duties.

    \b
    Examples:
      thermo-core column auto ethanol=20 water=80 -P 1atm --light ethanol --heavy water --purity 0.8,0.99
      thermo-core column srk C3=5 nC4=40 iC5=30 C6=25 -P 7bar --light nC4 --heavy iC5 --recovery 98%,98% --compare
    """
    pressure = read_quantity(P, "pressure")
    typed = {"pressure": pressure.unit}
    settings: dict[str, Any] = {"P": pressure.value, "condenser": condenser.value, "method": method.value}
    settings |= {"purity": _read_pair(purity, "--purity"), "recovery": _read_pair(recovery, "--recovery")}
    plain_numbers = {"q": q, "reflux_factor": reflux_factor, "reflux": reflux, "efficiency": efficiency}
    for name, text in (plain_numbers | {"volatility_error": volatility_error}).items():
        if text is not None:
            settings[name] = read_number(text, f"--{name.replace('_', '-')}")
    if feed_T is not None:
        reading = read_quantity(feed_T, "temperature")
        settings["feed_T"], typed["temperature"] = reading.value, reading.unit
    if pressure_drop is not None:
        reading = read_quantity(pressure_drop, "pressure")
        settings["pressure_drop"] = reading.value - reading.unit.offset  # a difference is the same in gauge units

    package, z = open_feed_for(model, feed, kij, option, mass, P=pressure.value)
    rate = None
    if flow is not None:
        molar_mass = sum(share * each.molar_mass for share, each in zip(z, package.compounds, strict=True))
        reading = read_quantity(flow, "molar flow", molar_mass=molar_mass)
        if (rate := reading.value) <= 0.0:
            raise InputError(f"--flow is {flow!r}. It must be above 0.")
    shown, settings = Units(units, typed), settings | {"light": light, "heavy": heavy}
    try:
        design = tc.design_column(package, z, **settings)
    except tc.ConvergenceError:
        if compare and not as_json:  # another model may not share the obstacle
            show_screenful(functools.partial(_comparison, _compared(package, z, settings), shown, rate), everything)
        raise
    others = _compared(package, z, settings) if compare else {}

    for path, kind in ((plot, "mccabe-thiele"), (plot_profiles, "profiles"), (plot_reflux, "reflux")):
        if path:
            design.plot(path, kind=kind, units=shown)  # type: ignore[arg-type]
    if csv:
        design._profile_table(shown).save_csv(csv)
    if as_json:
        compared = [
            {"label": label, "error": each, "design": None}
            if isinstance(each, str)
            else {"label": label, "error": None, "design": each.to_dict()}
            for label, each in others.items()
        ]
        show_json(design.to_dict() | ({"compared": compared} if compare else {}))
        return

    def page(most: int) -> Iterator[str | Table]:
        yield design._describe(shown, rate)
        if profile or everything:
            yield from ("", design._profile_table(shown))
        if compare:
            yield ""
            yield from _comparison({f"{package.model.name} (as above)": design, **others}, shown, rate, most)

    show_screenful(page, everything or profile)


def _read_pair(text: str | None, name: str) -> tuple[float, ...] | None:
    if text is None:
        return None
    if text.count(",") != 1:
        raise InputError(
            f"{name} is {text!r}. Give two numbers with a comma between them, such as 0.95,0.99 or 95%,99%."
        )
    return tuple(read_number(part, name) for part in text.split(","))


def _compared(package: "tc.Package", z: list[float], settings: dict[str, Any]) -> dict[str, "tc.ColumnDesign | str"]:
    """The design of each recommended model, or why it has none. Their doubts are counted, and not warned of."""
    found: dict[str, tc.ColumnDesign | str] = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)
        for candidate in tc.recommend(package.compounds, P=settings["P"], z=z)[:MOST_COMPARED]:
            options = ", ".join(f"{name}={value}" for name, value in candidate.options.items())
            label = f"{candidate.model} ({options})" if options else candidate.model
            try:
                other = tc.package(candidate.model, package.compounds, **candidate.options)
                is_same = other.model is package.model and dict(other.options) == dict(package.options)
                if not (is_same and dict(other.model_parameters) == dict(package.model_parameters)):
                    found[label] = tc.design_column(other, z, **settings)
            except tc.ThermoError as error:
                found[label] = str(error)
    return found


def _comparison(
    designs: dict[str, "tc.ColumnDesign | str"], units: Units, flow: float | None, most: int
) -> list[str | Table]:
    from thermo_core.distillation.result import duty_in
    from thermo_core.distillation.uncertainty import span

    header = ["", "Model", "Min. reflux", "Range", "Stages", "Range", "Feed"]
    header += [f"Reboiler ({duty_in(units, 0.0, flow)[1]})", "Doubts"]
    rows: list[list[Cell]] = []
    remarks = []
    for number, (label, each) in enumerate(designs.items(), 1):
        model, _, options = label.partition(" ")
        if isinstance(each, str):
            rows.append([number, model, "none", *[None] * 6])
            options = f"{options} {each}".strip()
        else:
            refluxes, stages = (span(getattr(each.uncertainty, name, None)) for name in ("minimum_reflux", "stages"))
            figures = (each.minimum_reflux, duty_in(units, each.reboiler_duty, flow)[0])
            reflux, duty = (float(f"{value:.4g}") for value in figures)
            rows.append([number, model, reflux, refluxes, each.stages, stages, each.feed_stage, duty, len(each.doubts)])
        if options:
            remarks.append(textwrap.fill(f"{number}: {options}", prose_width(), subsequent_indent="   "))
    return [Table(header, rows), "", *first_of(remarks, most // 4, "remarks on these models")]
