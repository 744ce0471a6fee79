"""The figure of a line: its path over the hydrate curves, and its temperatures along its length."""

import contextlib
import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from thermo_core.display.plots import figure_of, plot_to
from thermo_core.errors import ThermoError
from thermo_core.hydrates.line import Contents, DoseOfLine, Line, places
from thermo_core.hydrates.salinity import NO_SALTS
from thermo_core.kernels import Vector
from thermo_core.units.quantities import Unit, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CURVE_POINTS = 25
WARM = 310.0
"""K. The search for a point of a curve starts above any hydrate."""
MOST_MARKERS = 40
APART = 0.5
"""In K. A curve that is nearer than this to the stream's own is not drawn beside it."""
COLORS = {"hydrate": "tab:red", "within margin": "tab:orange", "dosed": "tab:green", "fresh": "tab:blue"}


def onset(contents: Contents, P: float) -> float:
    """The temperature at which the stream's own subcooling is zero, or NaN."""
    T = WARM
    with contextlib.suppress(ThermoError):
        for _ in range(12):
            last, T = T, contents.risk(T, P).hydrate_T or math.nan
            if not abs(T - last) > 0.02:
                return T
    return math.nan


def over_free_water(contents: Contents, T: float, P: float) -> float:
    """The hydrate temperature over the aqueous phase that the stream has at T and P, or NaN."""
    with contextlib.suppress(ThermoError):
        if (risk := contents.risk(T, P)).free_water:
            return risk.free_water_T or math.nan
    return math.nan


def draw(path: Path | None, line: Line, dose: DoseOfLine | None, units: Units) -> "Figure":
    T, P = units["temperature"], units["pressure"]
    dosed = dose if dose and dose.injection else None
    title = f"Hydrate is stable to the left of each curve ({line.model})"
    with plot_to(path, title, f"Temperature ({T.name})", f"Pressure ({P.name})") as curves:
        figure = figure_of(curves)
        figure.set_size_inches(8.0, 8.5)
        grid = figure.add_gridspec(2, 1, height_ratios=[3, 2])
        curves.set_subplotspec(grid[0])
        _over_curves(curves, line, dosed, units)
        _along(figure.add_subplot(grid[1], axisbelow=True), line, dosed, units)
    return figure


def _over_curves(axes: "Axes", line: Line, dose: DoseOfLine | None, units: Units) -> None:
    T, P, contents = units["temperature"], units["pressure"], line._contents
    pressures = np.geomspace(0.5 * line.P.min(), 1.15 * line.P.max(), CURVE_POINTS)
    y = P.from_si(pressures)

    def curve(of: Contents) -> Vector:
        return np.array([onset(of, pressure) for pressure in pressures.tolist()])

    if not np.isnan(line.hydrate_T).all():
        own = curve(contents)
        axes.plot(T.from_si(own), y, color=COLORS["hydrate"], label="Hydrate curve of the stream")
        margin = f"Margin of {units['temperature difference'].format(line.margin)}"
        band = T.from_si(own), T.from_si(own + line.margin)
        axes.fill_betweenx(y, *band, color=COLORS["within margin"], alpha=0.25, linewidth=0, label=margin)
        # A stream with little water dries as it warms, so its own curve lies below the one that gives its subcooling.
        worst_T, worst_P = line.T.item(line.worst), line.P.item(line.worst)
        if line.free_water[line.worst] and line.hydrate_T[line.worst] > onset(contents, worst_P) + APART:
            wet = np.array([over_free_water(contents, worst_T, pressure) for pressure in pressures.tolist()])
            axes.plot(T.from_si(wet), y, "-.", color=COLORS["hydrate"], label="Over the worst point's water")
        if contents.salts.ratios:
            fresh = curve(contents._replace(salts=NO_SALTS))
            axes.plot(T.from_si(fresh), y, "--", color=COLORS["fresh"], label="Without the salt")
    if dose:
        axes.plot(T.from_si(curve(dose.line._contents)), y, color=COLORS["dosed"], label=f"With {dose.inhibitor}")
    _draw_line(axes, line, lambda values: (T.from_si(values), P.from_si(line.P)), labelled=True)
    worst = T.from_si(line.T[line.worst]), P.from_si(line.P[line.worst])
    axes.plot(*worst, "o", markersize=12, fillstyle="none", color="black", label="Worst point")


def _draw_line(
    axes: "Axes", line: Line, coordinates: Callable[[Vector], tuple[Vector, Vector]], labelled: bool
) -> None:
    style = ".-" if line.T.size <= MOST_MARKERS else "-"
    label = "The line" if line._flowing_T is None else "The line, shut in"
    axes.plot(*coordinates(line.T), style, color="black", label=label if labelled else None)
    if line._flowing_T is not None:
        axes.plot(*coordinates(line._flowing_T), ":", color="gray", label="The line, flowing" if labelled else None)


def _along(axes: "Axes", line: Line, dose: DoseOfLine | None, units: Units) -> None:
    T, length = units["temperature"], Unit("", 1.0, -1.0) if line.distance is None else units["length"]
    x, hydrate_T = length.from_si(places(line)), T.from_si(line.hydrate_T)
    axes.set(xlabel="Point" if line.distance is None else f"Distance ({length.name})", ylabel=f"Temperature ({T.name})")
    axes.grid(alpha=0.3)
    style = "-" if x.size > 1 else "o"
    axes.plot(x, hydrate_T, style, color=COLORS["hydrate"])
    limit = T.from_si(line.hydrate_T + line.margin)
    axes.fill_between(x, hydrate_T, limit, color=COLORS["within margin"], alpha=0.25, linewidth=0)
    if (inside := line.subcooling > 0.0).any():
        shade: dict[str, Any] = {
            "color": COLORS["hydrate"],
            "alpha": 0.15,
            "linewidth": 0,
            "label": "Inside the hydrate region",
        }
        axes.fill_between(x, T.from_si(line.T), hydrate_T, where=inside.tolist(), interpolate=True, **shade)
    if dose:
        axes.plot(x, T.from_si(dose.line.hydrate_T), style, color=COLORS["dosed"])
    _draw_line(axes, line, lambda values: (x, T.from_si(values)), labelled=False)
