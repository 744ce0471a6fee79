"""A T-x-y or P-x-y diagram as a result, with its table and its figures.

One diagram has a colour for each line; several on one figure have a colour each.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermo_core.diagrams.results.canvas import LIQUIDS, NEUTRAL, QUANTITIES, Canvas
from thermo_core.diagrams.results.diagram import Diagram, View, condition_header, condition_rows, html_lines, stacked
from thermo_core.display.output import Cell, Table
from thermo_core.packages.batch import Array
from thermo_core.support.notebook import data_frame, html_fields
from thermo_core.units.quantities import Units


@dataclass(frozen=True, eq=False)
class Region:
    """The tie lines of one two-phase region of a binary. Made by `txy` and `pxy`."""

    kind: str
    """"vapor-liquid" or "liquid-liquid"."""
    T: Array
    """The temperature of each tie line, in K."""
    P: Array
    """The pressure of each tie line, in Pa."""
    x: Array
    """The mole fraction of the first compound in the liquid, or in the liquid that has less of it."""
    y: Array
    """The mole fraction of the first compound in the vapour, or in the liquid that has more of it."""
    ends: tuple[str, str]
    """Why the region ends where it does, at its first and its last tie line.

    Each is "pure compound", "three-phase line", "critical point", a limit such as "T_min", or "lost".
    """

    def to_frame(self) -> Any:
        """A pandas frame of `T`, `P`, `x` and `y`, with a row for each tie line."""
        return data_frame(self._columns())

    def _columns(self) -> dict[str, Any]:
        return {"T": self.T, "P": self.P, "x": self.x, "y": self.y}

    def _repr_html_(self) -> str:
        return html_lines(f"A {self.kind} region. Its ends: {', '.join(self.ends)}", self._columns())


@dataclass(frozen=True)
class BinaryPoint:
    """An azeotrope or a critical point of a binary. Made by `txy` and `pxy`."""

    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""
    x: float
    """The mole fraction of the first compound."""
    kind: str
    """For an azeotrope, "minimum-boiling", "maximum-boiling" or "heterogeneous". Otherwise its region's kind."""

    def _repr_html_(self) -> str:
        return html_fields("", {"kind": self.kind, "T (K)": self.T, "P (Pa)": self.P, "x": self.x})


@dataclass(frozen=True)
class ThreePhaseLine:
    """Two liquids and a vapour, or three liquids, that coexist in a binary. Made by `txy` and `pxy`."""

    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""
    liquids: tuple[float, ...]
    """The mole fraction of the first compound in each liquid, lowest first."""
    y: float | None
    """The mole fraction of the first compound in the vapour, or None if there are three liquids."""

    def _repr_html_(self) -> str:
        liquids = {f"liquid {number}": x for number, x in enumerate(self.liquids, 1)}
        return html_fields("Three-phase line", {"T (K)": self.T, "P (Pa)": self.P, **liquids, "y": self.y})


@dataclass(frozen=True, eq=False)
class BinaryDiagram(Diagram):
    """A T-x-y or P-x-y diagram. Made by `txy` and `pxy`.

    `T`, `P`, `x` and `y` hold the tie lines of the vapour-liquid regions, one region after another. `to_frame()` has
    those of all `regions`, with each region's number and kind.
    """

    T: Array
    """The temperature of each tie line, in K."""
    P: Array
    """The pressure of each tie line, in Pa."""
    x: Array
    """The mole fraction of the first compound in the liquid."""
    y: Array
    """The mole fraction of the first compound in the vapour."""
    regions: tuple[Region, ...]
    """Every two-phase region, with the vapour-liquid ones first."""
    azeotropes: tuple[BinaryPoint, ...]
    """The azeotropes, in the order of x."""
    critical_points: tuple[BinaryPoint, ...]
    """The points at which the two phases of a region become one."""
    three_phase_lines: tuple[ThreePhaseLine, ...]
    """The conditions at which three phases coexist."""

    def _columns(self) -> dict[str, Any]:
        return stacked({"region": k, "kind": each.kind, **each._columns()} for k, each in enumerate(self.regions, 1))

    def _table(self, units: Units) -> Table:
        rows: list[Sequence[Cell]] = []
        for number, each in enumerate(self.regions, 1):
            others = (math.nan, each.y) if each.kind == "liquid-liquid" else (each.y, math.nan)
            rows += [*condition_rows(units, [str(number), each.kind], each.T, each.P, each.x, *others), []]
        for line in self.three_phase_lines:
            middle = line.liquids[1] if line.y is None else line.y
            kind = "three liquids" if line.y is None else "three-phase line"
            rows += condition_rows(units, [None, kind], line.T, line.P, line.liquids[0], middle, line.liquids[-1])
        for name, points in (("azeotrope", self.azeotropes), ("critical point", self.critical_points)):
            for at in points:
                rows += condition_rows(units, [None, f"{at.kind} {name}"], at.T, at.P, at.x, at.x, math.nan)
        fractions = [f"{symbol} {self.compounds[0]}" for symbol in ("x", "y", "second liquid x")]
        return Table(["Region", "Kind", *condition_header(units), *fractions], rows if rows[-1] else rows[:-1])

    def _parts(self) -> Sequence[Any]:
        return (*self.regions, *self.three_phase_lines)

    def _views(self) -> dict[str, View]:
        return {"phases": _draw_phases, "xy": _draw_xy}


def _colored(canvas: Canvas, diagrams: Mapping[str, Diagram]) -> Iterator[tuple[Any, str | None]]:
    for number, label in enumerate(diagrams):
        if len(diagrams) > 1:
            canvas.line([], [], label, color=f"C{number}")
    return ((each, f"C{number}" if len(diagrams) > 1 else None) for number, each in enumerate(diagrams.values()))


def _styled(canvas: Canvas, x: Any, y: Any, label: str, own: str, shared: str | None, dashes: str = "-") -> None:
    """A line in its own colour; or in its diagram's, with the dashes explained in grey."""
    if shared and dashes != "-":
        canvas.line([], [], label, color=NEUTRAL, linestyle=dashes)
    canvas.line(x, y, None if shared else label, color=shared or own, linestyle=dashes, zorder=3)


def _mark_losses(canvas: Canvas, region: Region, heights: Array) -> None:
    for k in (0, -1):
        if region.ends[k] == "lost":
            canvas.mark(region.x[k], heights[k], "Line lost here", "x", "black")


def _draw_phases(canvas: Canvas, diagrams: Mapping[str, BinaryDiagram]) -> None:
    first = next(iter(diagrams.values()))
    free = "T" if first._system.T is None else "P"

    def height(owner: object) -> Any:
        return canvas.unit(free).from_si(getattr(owner, free))

    for diagram, color in _colored(canvas, diagrams):
        for region in diagram.regions:
            level = height(region)
            if region.kind == "vapor-liquid":
                _styled(canvas, region.x, level, "Bubble line", "tab:blue", color)
                _styled(canvas, region.y, level, "Dew line", "tab:red", color)
            else:
                for side in (region.x, region.y):
                    _styled(canvas, side, level, "Two liquids", LIQUIDS, color, "--")
            if not color:
                shade = "tab:gray" if region.kind == "vapor-liquid" else LIQUIDS
                canvas.axes.fill([*region.x, *region.y[::-1]], [*level, *level[::-1]], color=shade, alpha=0.1, lw=0)
            _mark_losses(canvas, region, level)
        for line in diagram.three_phase_lines:
            span = sorted([*line.liquids, *([] if line.y is None else [line.y])])
            _styled(canvas, span, [height(line)] * 3, "Three phases", "black", color, "-.")
        for point in diagram.azeotropes:
            canvas.mark(point.x, height(point), "Azeotrope", "D", color or "gold")
        for point in diagram.critical_points:
            canvas.mark(point.x, height(point), "Critical point", "*", color or "gold", 11.0)
    if data := canvas.measured:
        for x, label, fill in ((data.x, "Measured liquid", "black"), (data.y, "Measured vapour", "white")):
            if np.isfinite(x).any():
                canvas.mark(x, height(data), label, "o", fill, 4.0)
    canvas.frame(f"Mole fraction of {first.compounds[0]}", f"{QUANTITIES[free].title()} ({canvas.unit_name(free)})")

    canvas.axes.set_xlim(-0.008, 1.008)  # the line of a nearly pure phase would hide under the frame
    cuts = [(end, r) for each in diagrams.values() for r in each.regions for end in r.ends]
    drawn = canvas.axes.dataLim
    if bottoms := [height(region).min() for end, region in cuts if end.endswith("_min")]:
        canvas.axes.set_ylim(bottom=drawn.y0 if math.isclose(min(bottoms), drawn.y0, abs_tol=1e-6) else None)
    if any(end.endswith("_max") for end, _ in cuts):
        canvas.axes.set_ylim(top=drawn.y1)
    if free == "P":
        canvas.axes.set_ylim(bottom=max(canvas.axes.get_ylim()[0], canvas.unit(free).from_si(0.0)))


def _draw_xy(canvas: Canvas, diagrams: Mapping[str, BinaryDiagram]) -> None:
    canvas.line([0.0, 1.0], [0.0, 1.0], None, color="gray", linewidth=0.8)
    for diagram, color in _colored(canvas, diagrams):
        for region in diagram.regions:
            if region.kind == "vapor-liquid":
                _styled(canvas, region.x, region.y, "Equilibrium", "tab:blue", color)
                _mark_losses(canvas, region, region.y)
        for line in diagram.three_phase_lines:
            if line.y is not None:
                _styled(canvas, line.liquids, [line.y] * 2, "Two liquids", LIQUIDS, color, "--")
        for point in diagram.azeotropes:
            canvas.mark(point.x, point.x, "Azeotrope", "D", color or "gold")
        for point in diagram.critical_points:
            if point.kind == "vapor-liquid":
                canvas.mark(point.x, point.x, "Critical point", "*", color or "gold", 11.0)
    if canvas.measured:
        x, y = canvas.measured_tie_lines(0.0)[2:]
        canvas.mark(x, y, "Measured", "o", "white", 4.5)
    name = next(iter(diagrams.values())).compounds[0]
    canvas.frame(f"Mole fraction of {name} in the liquid", f"Mole fraction of {name} in the vapour")
    canvas.axes.set(ylim=(0.0, 1.0), aspect="equal")
