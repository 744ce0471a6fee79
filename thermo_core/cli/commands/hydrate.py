"""`thermo-core hydrate`: its options, and which question they ask."""

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli import oils
from thermo_core.cli.arguments import (
    FEED_HELP,
    KINDS,
    AllOption,
    CsvOption,
    HydrateModelOption,
    InhibitorOption,
    JsonOption,
    KijOption,
    LeanOption,
    MarginOption,
    MassOption,
    PlotOption,
    PressureOption,
    TemperatureOption,
    UnitsOption,
    flag,
    is_named_in,
)
from thermo_core.cli.data_options import (
    ColumnOption,
    DecimalOption,
    EncodingOption,
    SheetOption,
    UnitOption,
    read_pairs,
)
from thermo_core.cli.screen import note, show_screenful
from thermo_core.cli.words import assignment
from thermo_core.display.document import check_document_path
from thermo_core.display.output import show_json
from thermo_core.errors import InputError
from thermo_core.modeling.advice import is_auto
from thermo_core.units.quantities import Units, read_number, read_quantity

if TYPE_CHECKING:
    from thermo_core.cli.commands.hydrate_reports import Question
    from thermo_core.files.analysis import Analysis

INHIBITOR, MARGIN, LEAN, FLOW = "methanol", "3 K", "100%", "1000 kmol/h"
# For each option: the questions that it bears on, and how to ask them. Those of CURVES also serve most plots.
DOSING = (("dose", "stream", "line"), "a gas with -T and -P, or --profile")
STREAM = (("stream", "line"), "a stream: water in the feed, -T and -P; or --profile")
FREE_WATER = (("point", "curves", "dose", "stream", "line"), "free water: a gas with no water in the feed, or a stream")
LINE = (("line",), "--profile")
CURVES = (("curves",), "a curve: leave out -T, -P and water, or add --plot")
BEARS_ON = {
    "--margin": DOSING,
    "--inhibitor": (("dose", "stream", "line"), "-T and -P, --profile or --dose"),
    "--lean": STREAM,
    "--flow": STREAM,
    "--kij": STREAM,
    "--dose": CURVES,
    "--P-min": CURVES,
    "--P-max": CURVES,
    "--aqueous": FREE_WATER,
    "--water": FREE_WATER,
    **dict.fromkeys(["--water-rate", "--shut-in", "--report", "--unit", "--column", "--encoding", "--sheet"], LINE),
}


def hydrate(
    feed: Annotated[
        list[str] | None,
        typer.Argument(metavar="COMPOUND=AMOUNT", help=f"The gas, or with water the whole stream. {FEED_HELP}"),
    ] = None,
    T: TemperatureOption = None,
    P: PressureOption = None,
    aqueous: Annotated[
        list[str] | None,
        flag(
            "--aqueous", "-a", form="NAME=SHARE", text="A solute in the water, by mass, such as NaCl=3.5%. Repeatable."
        ),
    ] = None,
    dose: Annotated[
        list[str] | None,
        flag("--dose", "-d", text="Add a curve with this much inhibitor by mass, such as 20%. Repeatable."),
    ] = None,
    P_min: Annotated[str | None, flag("--P-min", text="The curve's lowest pressure. Default: 1 bar.")] = None,
    P_max: Annotated[str | None, flag("--P-max", text="The curve's highest pressure. Default: 300 bar.")] = None,
    inhibitor: InhibitorOption = INHIBITOR,
    margin: MarginOption = MARGIN,
    lean: LeanOption = LEAN,
    flow: Annotated[str | None, flag("--flow", text=f'A stream\'s flow, such as 25MMscfd. Default: "{FLOW}".')] = None,
    mass: MassOption = False,
    kij: KijOption = None,
    solids: Annotated[bool, typer.Option("--solids", help="Give the amounts of hydrate and ice.")] = False,
    diagram: Annotated[
        str | None, flag("--diagram", form="GUEST", text="Give the T-x diagram of water and a guest such as THF.")
    ] = None,
    profile: Annotated[str | None, flag("--profile", form="FILE", text="A line's distances, T and P.")] = None,
    water: Annotated[str | None, flag("--water", form="FILE", text="A water analysis, or TDS=35000mg/L.")] = None,
    water_rate: Annotated[str | None, flag("--water-rate", text="The produced water, such as 20m3/d.")] = None,
    shut_in: Annotated[str | None, flag("--shut-in", text="Cool the line to this T, such as 4C.")] = None,
    report: Annotated[
        Path | None,
        typer.Option(
            "--report", metavar="FILE", callback=check_document_path, help="Write the line's report, as .html."
        ),
    ] = None,
    title: Annotated[str | None, flag("--title", form="TEXT", text="The report's title.")] = None,
    unit: UnitOption = None,
    column: ColumnOption = None,
    decimal: DecimalOption = None,
    encoding: EncodingOption = None,
    sheet: SheetOption = None,
    model: HydrateModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
) -> None:
    """Find where hydrate forms, and how much inhibitor stops it.

    -T or -P gives the hydrate point, neither gives the curve, and both give the dose. With water in the feed, both
    give the injection rate. --profile gives the risk along a line, and the one rate that protects it.

    \b
    Examples:
      thermo-core hydrate methane=0.9 propane=0.1 -P "70 bar" -a methanol=20%
      thermo-core hydrate C1=90 C3=9 water=1 -T 40F -P 900psig --flow 25MMscfd
      thermo-core hydrate gas.csv --profile line.csv --report line.html
    """
    from thermo_core.cli.commands import hydrate_line as lines
    from thermo_core.cli.commands import hydrate_reports as reports
    from thermo_core.hydrates.system import find_solute

    typed = {"T": T, "P_min": P_min, "P_max": P_max, "P": P}
    given = {name: read_quantity(text, KINDS[name[0]]) for name, text in typed.items() if text is not None}
    typed_units = {KINDS[name[0]]: reading.unit for name, reading in given.items()}
    words = _without_auto(feed or [])
    gas = _read_gas(words, mass)
    if feed and is_auto(feed[0]):
        gas = _with_cuts(gas, mass, kij or ())
    water_key = next((key for key in gas.amounts if getattr(find_solute(key), "is_water", False)), None)
    wet = water_key is not None and bool(gas.amounts[water_key] or gas.content or gas.saturated_at)
    asks = _question(
        has_feed=bool(words or aqueous),
        wet=wet,
        has_T=T is not None,
        has_P=P is not None,
        solids=solids,
        diagram=diagram is not None,
        profile=profile is not None,
    )
    file_units = read_pairs("--unit", unit)
    water_unit = file_units.pop("water", None)
    if water_unit is not None and water is None:
        raise InputError("--unit water= needs the file of --water.")
    used = {"--margin": margin != MARGIN, "--inhibitor": inhibitor != INHIBITOR and not dose, "--lean": lean != LEAN}
    others = {"--flow": flow, "--kij": kij, "--dose": dose, "--P-min": P_min, "--P-max": P_max, "--aqueous": aqueous}
    of_line = {"--water": water, "--water-rate": water_rate, "--shut-in": shut_in, "--report": report}
    of_file = {"--unit": file_units, "--column": column, "--encoding": encoding, "--sheet": sheet}
    draws_curves = bool(plot) and asks not in ("solids", "diagram", "line")
    _refuse_idle(used | others | of_line | of_file, asks, draws_curves)
    if title is not None and not report:
        raise InputError("--title needs --report.")
    if decimal is not None and profile is None and water is None:
        raise InputError("--decimal needs the file of --profile or --water.")
    if water is not None and aqueous and asks in ("stream", "line"):
        raise InputError("--water and --aqueous both give the salts. Use one.")
    if water is not None and asks == "stream" and (gas.content or gas.saturated_at):
        raise InputError("Water vapour has no salt. With --water, give the amount of produced water, such as water=2.")

    analysis = None if water is None else lines.read_water(water, water_unit, decimal)
    question = reports.Question(
        feed={key: amount for key, amount in gas.amounts.items() if wet or key is not water_key},
        aqueous=_solution(_solutes(aqueous or []), analysis),
        doses=[_share(text, "--dose") for text in dose or ()],
        inhibitor=inhibitor,
        margin=read_quantity(margin, "temperature difference").value,
        model=model,
        units=Units(units, typed_units),
        equation=gas.equation,
        **{name: given[name].value if name in given else None for name in typed},
    )
    if gas.equation is not None:
        note(
            f"Warning: The hydrate model has its own equation of state. It takes the constants of {gas.equation.name}, "
            "but not its kij."
        )
    if words:
        question = _in_moles(question, gas, mass, kij, asks)
    if diagram is not None:
        answer = reports.diagram(question, diagram)
    elif profile is not None:
        options = {"units": file_units, "columns": read_pairs("--column", column)}
        points = lines.read_profile(profile, **options, decimal=decimal, encoding=encoding, sheet=sheet)
        case = lines.LineQuestion(
            profile=points,
            water=analysis,
            water_rate=water_rate,
            flow=flow or FLOW,
            is_flow_typed=flow is not None,
            lean=read_number(lean, "--lean"),
            ambient=None if shut_in is None else read_quantity(shut_in, "temperature").value,
            kij=kij,
            system=units,
            report=report,
            title=title,
            sources={"Feed": " ".join(feed or ()), "Profile": profile, "Water analysis": water},
        )
        answer = lines.line(question, case, gas, wet=wet)
    elif water_key is not None and asks == "stream":
        rate = reports.read_flow(flow or FLOW, question.feed)
        shown = Units(units, typed_units | ({"molar flow": rate.unit} if flow else {}))
        question = dataclasses.replace(question, units=shown)
        answer = reports.stream(question, water_key, rate.value, read_number(lean, "--lean"), kij)
    elif water_key is not None and asks == "moist gas":
        answer = reports.moist_gas(question, water_key)
    else:
        answers = {"solids": reports.solids, "dose": reports.dose, "point": reports.point, "curves": reports.curves}
        answer = answers[asks](question)

    if plot:
        answer.draw(plot)
    if csv:
        answer.table.save_csv(csv)
    if answer.failure:
        note(f"Error: {answer.failure}")
    if as_json:
        show_json(answer.values)
    else:
        main_rows = answer.main_rows or (lambda most: [answer.table])
        show_screenful(lambda most: [*main_rows(most), "", answer.summary], everything)
    if answer.failure:
        raise typer.Exit(1)


def _without_auto(words: list[str]) -> list[str]:
    """Other commands take `auto` for a model. This one always chooses its own, and only splits a plus fraction."""
    return words[1:] if words and is_auto(words[0]) else words


def _with_cuts(gas: "Analysis", mass: bool, kij: Sequence[str]) -> "Analysis":
    """The gas with its plus fraction split, as the model auto has it in other commands.

    The lump stays whole if --kij names it, or if it cannot be split: it forms no hydrate, so there is an answer still.
    """
    fractions = [key.name for key in gas.amounts if isinstance(key, tc.Compound) and key.cas is None]
    if any(is_named_in(kij, name) for name in fractions):
        return gas
    try:
        return oils.with_cuts(gas, mass)
    except InputError as error:
        note(f"Warning: The plus fraction is not split. {error}")
        return gas


def _solution(solutes: dict[str, float], analysis: "tc.ProducedWater | None") -> Mapping[str, float]:
    """The mass fractions in the aqueous phase. What the `solutes` leave of it is the analysed water."""
    if analysis is None or not solutes:
        return solutes if analysis is None else analysis
    rest = 1.0 - sum(solutes.values())
    return {name: solutes.get(name, 0.0) + rest * analysis.get(name, 0.0) for name in {**solutes, **analysis}}


def _read_gas(words: list[str], mass: bool) -> "Analysis":
    from thermo_core.cli.feeds import read_words
    from thermo_core.files.analysis import Analysis

    if words and words[0].casefold() in tc.models():
        raise InputError(f"Leave out {words[0]!r}: a hydrate model has its own equation of state. See --model.")
    if mass and not words:
        raise InputError("--mass is for the amounts of a feed, and there is none. --aqueous is always by mass.")
    return read_words(words, mass=mass) if words else Analysis()


def _question(
    *, has_feed: bool, wet: bool, has_T: bool, has_P: bool, solids: bool, diagram: bool, profile: bool
) -> str:
    """What is asked, by what is given."""
    if profile and (has_T or has_P or solids or diagram):
        raise InputError("--profile gives the temperatures and pressures. Leave out -T, -P, --solids and --diagram.")
    if diagram:
        if has_feed or has_T or solids:
            raise InputError(
                "--diagram covers all mixtures and temperatures. Leave out any feed, --aqueous, -T and --solids."
            )
        return "diagram"
    if not has_feed:
        raise InputError('Give a gas, as in: thermo-core hydrate methane=0.9 propane=0.1 -P "70 bar"')
    if profile:
        return "line"
    if solids:
        if not (has_T and has_P):
            raise InputError("--solids needs both -T and -P.")
        return "solids"
    if wet:
        if not has_P:
            raise InputError("A feed with water needs -P, or both -T and -P. For the hydrate curve, leave water out.")
        return "stream" if has_T else "moist gas"
    if has_T and has_P:
        return "dose"
    return "point" if has_T or has_P else "curves"


def _refuse_idle(options: dict[str, Any], asks: str, draws_curves: bool) -> None:
    for name, value in options.items():
        questions, needs = BEARS_ON[name]
        if value and asks not in questions and not (draws_curves and BEARS_ON[name] is CURVES):
            raise InputError(
                f"{name} does not go with --{asks}." if asks in ("solids", "diagram") else f"{name} needs {needs}."
            )


def _in_moles(question: "Question", gas: "Analysis", mass: bool, kij: list[str] | None, asks: str) -> "Question":
    from thermo_core.cli.commands.hydrate_reports import stream_package
    from thermo_core.gases.feeds import saturated
    from thermo_core.hydrates.system import find_solute

    molar_mass = (lambda key: find_solute(key).molar_mass) if mass else None
    moles = saturated(
        gas, gas.moles(molar_mass), lambda: stream_package(question, kij, inhibited=asks in ("stream", "line"))
    )
    return dataclasses.replace(question, feed={key: moles[key] for key in question.feed})


def _solutes(words: list[str]) -> dict[str, float]:
    shares: dict[str, float] = {}
    for word in words:
        name, text = assignment(word, "NAME=SHARE, such as --aqueous methanol=20%")
        if name in shares:
            raise InputError(f"--aqueous has {name} twice. Give it once, with its whole amount.")
        shares[name] = _share(text, f"The share of {name}")
    return shares


def _share(text: str, what: str) -> float:
    if not 0.0 <= (value := read_number(text, what)) < 1.0:
        raise InputError(f"{what} is {text}. It must be a mass fraction from 0 to below 1: write 0.2 or 20%.")
    return value
