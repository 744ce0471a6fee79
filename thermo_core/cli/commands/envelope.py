"""`thermo-core envelope`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli.arguments import (
    KINDS,
    AllOption,
    CsvOption,
    FeedArgument,
    JsonOption,
    KijOption,
    MassOption,
    ModelArgument,
    ModelOption,
    PlotOption,
    UnitsOption,
    flag,
    open_feed_for,
)
from thermo_core.cli.doubts import raised_by, saturation_error
from thermo_core.cli.rows import between_rules, counted, first_of, listed, thinned, with_rules
from thermo_core.cli.screen import show_screenful
from thermo_core.display.output import Table, show_json
from thermo_core.errors import InputError
from thermo_core.units.quantities import Unit, Units, read_number, read_quantity

if TYPE_CHECKING:
    from thermo_core.packages.package import Envelope

ENDS = {
    "P_min": "the lowest pressure",
    "P_max": "the highest pressure",
    "T_min": "the lowest temperature",
    "T_max": "the highest temperature",
    "critical point": "the critical point",
    "junction": "a junction with other lines",
    "no vapor": "where the vapour turns liquid",
    "lost": "where it was LOST",
}
T_COLUMN, P_COLUMN, PHASES_COLUMN = 2, 3, 4
FEWEST_POINTS = 6
"""A line that is printed with fewer points shows nothing of its shape."""
WHOLE_ENVELOPE = (1e5, 1e7)
"""The pressures for which "auto" chooses a model. An envelope needs an equation of state."""


def envelope(
    model: ModelArgument,
    feed: FeedArgument,
    quality: Annotated[
        list[str] | None,
        typer.Option(
            "--quality", "-q", metavar="VALUE", help="Add the line of a molar vapour fraction, such as 0.9. Repeatable."
        ),
    ] = None,
    T_min: Annotated[str | None, flag("--T-min", text='The lowest temperature, such as "-60 degC".')] = None,
    T_max: Annotated[str | None, flag("--T-max", text="The highest temperature, such as 100C.")] = None,
    P_min: Annotated[str | None, flag("--P-min", text="The lowest pressure. Default: 1 bar.")] = None,
    P_max: Annotated[str | None, flag("--P-max", text="The highest pressure. Default: 1000 bar.")] = None,
    max_phases: Annotated[int, typer.Option(metavar="N", help="Leave out lines with more phases.")] = 4,
    step: Annotated[float, typer.Option(metavar="SCALE", help="A smaller step gives more points.")] = 0.5,
    hydrate: Annotated[bool, typer.Option("--hydrate", help="Draw the hydrate line over fresh water too.")] = False,
    mass: MassOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
) -> None:
    """Trace the bubble and dew lines of a mixture.

    \b
    Examples:
      thermo-core envelope peng-robinson methane=0.85 ethane=0.08 n-butane=0.05 n-heptane=0.02 --plot gas.png
      thermo-core envelope srk CO2=0.95 nitrogen=0.05 --T-min "-56 degC" -q 0.5 --csv co2.csv
    """
    from thermo_core.packages.envelope_drawing import draw, tabulate

    typed = {"T_min": T_min, "T_max": T_max, "P_min": P_min, "P_max": P_max}
    given = {name: read_quantity(text, KINDS[name[0]]) for name, text in typed.items() if text is not None}
    fractions = [read_number(text, "The quality") for text in quality or ()]
    if hydrate and not plot:
        raise InputError(
            "--hydrate adds a line to the plot, so it needs --plot. `thermo-core hydrate` lists its points."
        )
    package, z = open_feed_for(model, feed, kij, option, mass, P=WHOLE_ENVELOPE)
    gas = {each: share for each, share in zip(package.compounds, z, strict=True) if not each.is_water}
    curve = tc.hydrate_curve(gas) if hydrate else None
    limits = {name: reading.value for name, reading in given.items()}
    result = package.envelope(z, quality=fractions, max_phases=max_phases, step=step, **limits)

    shown = Units(units, {KINDS[name[0]]: reading.unit for name, reading in given.items()})
    table = tabulate(result, shown)
    if plot:
        draw(plot, result, shown, curve, whole=P_max is not None)
    if csv:
        table.save_csv(csv)
    if as_json:
        show_json(_result(result) | raised_by(package))
    else:
        highest = result.P.argmax()
        error = saturation_error(package, z, result.T[highest], 0.8 * result.P[highest])

        def page(most: int) -> list[str | Table]:
            summary = _summary(result, shown["temperature"], shown["pressure"], most)
            return [*counted(_main_points(table, most), table), "", summary, *error]

        show_screenful(page, everything)


def _main_points(table: Table, most: int) -> Table:
    """The lines, thinned. If they are too many for that, those of a vapour fraction are left out."""
    lines = between_rules(table.rows)
    if len(lines) * FEWEST_POINTS > most:
        table = Table(table.header, with_rules(line for line in lines if not str(line[0][0]).startswith("quality")))
    return thinned(table, most, extremes=(T_COLUMN, P_COLUMN), marks=(PHASES_COLUMN,))


def _result(result: "Envelope") -> dict[str, Any]:
    from thermo_core.packages.envelope_drawing import POINTS

    def arrays(owner: object, *more: str) -> dict[str, Any]:
        return {name: getattr(owner, name) for name in ("T", "P", "kind", "phase_count", *more)}

    points = {name: getattr(result, name) for name in POINTS}
    return {
        "model": result.package.model.name,
        "compounds": result.package.names,
        "z": result.z,
        **{name: point._asdict() if point else None for name, point in points.items()},
        "complete": result.complete,
        "problems": result.problems,
        **arrays(result),
        "lines": [arrays(line, "x", "ends") for line in result.lines],
        "quality_lines": {str(share): arrays(line, "x", "ends") for share, line in result.quality_lines.items()},
    }


def _summary(result: "Envelope", T: Unit, P: Unit, most: int) -> str:
    """The landmarks, and how each line ends. Where `most` rows are few, lines that end alike share a row."""
    from thermo_core.packages.envelope_drawing import POINTS, named_lines

    rows = [("Model", result.package.model.name)]
    for name, (label, _) in POINTS.items():
        point = getattr(result, name)
        rows.append((label, f"{T.format(point.T)}, {P.format(point.P)}" if point else "none on these lines"))
    courses: dict[str, list[str]] = {}
    lines = named_lines(result)
    is_crowded = len(lines) * FEWEST_POINTS > most
    for name, line in lines.items():
        kinds = ", ".join(dict.fromkeys(line.kind.tolist()))
        course = f"{kinds}: from {ENDS[line.ends[0]]} to {ENDS[line.ends[1]]}"
        if is_crowded and name.startswith("quality"):
            courses.setdefault(course.removeprefix("quality: "), []).append(name.removeprefix("quality "))
        else:
            rows.append((f"Line {name}", course))
    rows += [
        ("Quality lines", f"{listed(fractions, FEWEST_POINTS)}: {course}") for course, fractions in courses.items()
    ]
    rows += [("Not complete", problem) for problem in first_of(result.problems, most // 4, "problems")]
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:{width}}  {text}" for label, text in rows)
