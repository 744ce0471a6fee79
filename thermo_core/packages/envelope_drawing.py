"""A phase envelope as a table and as a plot."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from thermo_core.display.output import Cell, Table
from thermo_core.display.plots import figure_of, plot_to
from thermo_core.jit.blocks import Vector
from thermo_core.packages.envelope_lines import Boundaries, EnvelopeLine
from thermo_core.support.notebook import html_table
from thermo_core.units.quantities import Unit, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Curve(Protocol):
    """A line in K and Pa, such as a `HydrateCurve`."""

    @property
    def T(self) -> Vector: ...

    @property
    def P(self) -> Vector: ...


# By name in the API: the label, and the marker.
POINTS = {
    "critical_point": ("Critical point", "o"),
    "cricondenbar": ("Cricondenbar", "^"),
    "cricondentherm": ("Cricondentherm", ">"),
}
# By kind: the label, the colour and the dashes.
STYLES = {
    "bubble": ("Bubble line", "tab:green", "-"),
    "dew": ("Dew line", "tab:red", "-"),
    "water dew": ("Water dew line", "tab:blue", "-"),
    "liquid": ("A further liquid", "tab:purple", "--"),
    "saturation": ("Vapour pressure", "tab:red", "-"),
    "quality": ("Vapour fraction", "tab:gray", ":"),
}
HEADROOM = 1.35
"""A closed envelope's plot ends at this many times its cricondenbar, whatever other lines do."""


def named_lines(result: Boundaries) -> dict[str, EnvelopeLine]:
    lines = {str(number): line for number, line in enumerate(result.lines, 1)}
    return lines | {f"quality {fraction:g}": line for fraction, line in result.quality_lines.items()}


def tabulate(result: Boundaries, units: Units) -> Table:
    T, P = units["temperature"], units["pressure"]
    rows: list[list[Cell]] = []
    for name, line in named_lines(result).items():
        columns = (line.kind, T.from_si(line.T), P.from_si(line.P), line.phase_count)
        if rows:
            rows.append([])  # a blank row between two lines
        rows += [[name, *cells] for cells in zip(*(column.tolist() for column in columns), strict=True)]
    return Table(["Line", "Kind", f"T ({T.name})", f"P ({P.name})", "Phases"], rows)


def columns_of(result: Boundaries) -> dict[str, Any]:
    """The points of all lines, one line after another, with the name of each point's line."""
    parts = [{"line": np.full(line.T.size, name), **line._columns()} for name, line in named_lines(result).items()]
    return {column: np.concatenate([part[column] for part in parts]) for column in parts[0]}


def summary_html(result: Boundaries, doubts: Sequence[object]) -> str:
    """The special points, and a row for each line."""
    points = [(label, *(getattr(result, name) or (None, None))) for name, (label, _) in POINTS.items()]
    lines = [
        (name, ", ".join(dict.fromkeys(line.kind.tolist())), line.T.size, *line.ends)
        for name, line in named_lines(result).items()
    ]
    first = html_table(f"Envelope of {result._model_name}", ["", "T (K)", "P (Pa)"], points)
    return first + html_table("", ["Line", "Kinds", "Points", "Starts at", "Ends at"], lines, doubts=doubts)


def _draw_line(axes: "Axes", line: EnvelopeLine, T: Unit, P: Unit, labelled: set[str]) -> None:
    x, y, start = T.from_si(line.T), P.from_si(line.P), 0
    for kind, run in itertools.groupby(line.kind.tolist()):
        stop = start + len(list(run))
        if kind in STYLES:
            label, color, dashes = STYLES[kind]
            follows_critical_point = start > 0 and line.kind[start - 1] == "critical"
            part = slice(start - 1 if follows_critical_point else start, stop + 1)
            axes.plot(x[part], y[part], dashes, color=color, label=None if kind in labelled else label)
            labelled.add(kind)
        start = stop
    for k in (0, -1):
        if line.ends[k] == "lost":
            axes.plot(x[k], y[k], "kx", label=None if "lost" in labelled else "Line lost here")
            labelled.add("lost")


def draw(
    path: Path | None, result: Boundaries, units: Units, hydrate: Curve | None, *, whole: bool = False
) -> "Figure":
    T, P = units["temperature"], units["pressure"]
    title = f"Phase envelope, {result._model_name}"
    with plot_to(path, title, f"Temperature ({T.name})", f"Pressure ({P.name})") as axes:
        labelled: set[str] = set()
        for line in named_lines(result).values():
            _draw_line(axes, line, T, P, labelled)
        for fraction, line in result.quality_lines.items():
            k = int(abs(line.P - 0.5 * line.P.max()).argmin())
            place, box = (T.from_si(line.T[k]), P.from_si(line.P[k])), {"color": "white", "pad": 0.5}
            axes.annotate(f"{fraction:g}", place, color="dimgray", fontsize=8, ha="center", va="center", bbox=box)
        if hydrate is not None:
            axes.plot(T.from_si(hydrate.T), P.from_si(hydrate.P), "-.", color="tab:orange", label="Hydrate line")
        for name, (label, marker) in POINTS.items():
            if point := getattr(result, name):
                axes.plot(T.from_si(point.T), P.from_si(point.P), marker, color="black", markersize=5, label=label)
        top = P.from_si(HEADROOM * result.cricondenbar.P) if result.cricondenbar and not whole else None
        axes.set_ylim(P.from_si(0.0), top)
    return figure_of(axes)
