"""A residue-curve map as a result, with its table and its figure."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from thermo_core.diagrams.results.azeotropes import Azeotropes, boiling_text
from thermo_core.diagrams.results.canvas import LIQUIDS, Canvas
from thermo_core.diagrams.results.diagram import View, by_compound, condition_rows, html_lines, stacked
from thermo_core.display.output import Table
from thermo_core.packages.batch import Array
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import Units

CORNERS = np.array([[0.5, math.sqrt(0.75)], [0.0, 0.0], [1.0, 0.0]])
CENTER = CORNERS.mean(axis=0)
EDGE_ANGLES = (0, -60, 60)
"""In degrees, of the edge that lacks each compound."""
CORNER_LABEL_OFFSETS = ((0.0, 0.055), (-0.04, -0.055), (0.04, -0.055))
STABILITY = {"unstable node": ("o", "white"), "saddle": ("s", "silver"), "stable node": ("o", "black")}
TIE_SPACING = 0.09


@dataclass(frozen=True, eq=False)
class ResidueCurve:
    """The path of a liquid as it boils away. Made by `residue_map`."""

    T: Array
    """The bubble temperature at each point, in K."""
    P: Array
    """The bubble pressure at each point, in Pa."""
    x: Array
    """The mole fractions of the whole liquid, with a row for each point, in the order of boiling."""
    _compounds: tuple[str, ...] = field(repr=False)

    def to_frame(self) -> Any:
        """A pandas frame of `T`, `P` and `x`, with a row for each point."""
        return data_frame(self._columns())

    def _columns(self) -> dict[str, Any]:
        return {"T": self.T, "P": self.P, **by_compound("x", self._compounds, self.x)}

    def _repr_html_(self) -> str:
        return html_lines("Residue curve", self._columns())


@dataclass(frozen=True, eq=False)
class Binodal:
    """The tie lines of one liquid-liquid gap of three compounds. Made by `residue_map`."""

    T: Array
    """The temperature of each tie line, in K."""
    P: Array
    """The pressure of each tie line, in Pa."""
    first: Array
    """The mole fractions of one liquid, with a row for each tie line."""
    second: Array
    """The mole fractions of the other liquid."""
    y: Array
    """The mole fractions of the vapour over both liquids, or NaN if they do not boil."""
    ends: tuple[str, str]
    """Why the gap ends at each side: "edge", "plait point", "three liquids", "boiling" or "lost"."""
    _compounds: tuple[str, ...] = field(repr=False)

    def to_frame(self) -> Any:
        """A pandas frame of `T`, `P`, `first`, `second` and `y`, with a row for each tie line."""
        return data_frame(self._columns())

    def _columns(self) -> dict[str, Any]:
        columns = {"T": self.T, "P": self.P}
        for name in ("first", "second", "y"):
            columns |= by_compound(name, self._compounds, getattr(self, name))
        return columns

    def _repr_html_(self) -> str:
        return html_lines(f"Binodal. Its ends: {', '.join(self.ends)}", self._columns())


@dataclass(frozen=True, eq=False)
class ResidueMap(Azeotropes):
    """A residue-curve map of three compounds. Made by `residue_map`.

    `to_frame()` has a row for each of the `points`, and then for each point of every line, by `kind` and `number`.
    """

    curves: tuple[ResidueCurve, ...]
    """The residue curves: first those through the given liquids, and then those spread over the triangle."""
    boundaries: tuple[ResidueCurve, ...]
    """The distillation boundaries, which are the residue curves that enter or leave a saddle."""
    binodals: tuple[Binodal, ...]
    """The liquid-liquid gaps."""

    def _lines(self) -> list[tuple[str, int, Array, Array, Array]]:
        """The kind, number, T, P and composition of every line on the map."""
        lines = [
            (kind, number, curve.T, curve.P, curve.x)
            for kind, curves in (("boundary", self.boundaries), ("residue curve", self.curves))
            for number, curve in enumerate(curves, 1)
        ]
        for number, gap in enumerate(self.binodals, 1):
            sides = {"binodal, first liquid": gap.first, "binodal, second liquid": gap.second, "vapor line": gap.y}
            lines += [(kind, number, gap.T, gap.P, x) for kind, x in sides.items() if not np.isnan(x).all()]
        return lines

    def _columns(self) -> dict[str, Any]:
        points = [(point.kind, number, point.T, point.P, point.x) for number, point in enumerate(self.points, 1)]
        return stacked(
            {"kind": kind, "number": number, "T": T, "P": P, **by_compound("x", self.compounds, x)}
            for kind, number, T, P, x in (*points, *self._lines())
        )

    def _repr_html_(self) -> str:
        points = super()._table(Units("si"))
        counts = f"Curves: {len(self.curves)}. Boundaries: {len(self.boundaries)}. Binodals: {len(self.binodals)}."
        notes = [f"{counts} plot() draws them, and to_frame() lists their points."]
        return html_table(str(self._system), points.header, points.rows, doubts=self._doubts(), notes=notes)

    def _table(self, units: Units) -> Table:
        points = super()._table(units)
        rows = list(points.rows)
        for kind, number, T, P, x in self._lines():
            rows += [[], *condition_rows(units, [kind, str(number)], T, P, *x.T)]
        return Table(points.header, rows)

    def _parts(self) -> Sequence[Any]:
        return (*super()._parts(), *self.curves, *self.boundaries, *self.binodals)

    def _views(self) -> dict[str, View]:
        return {"residue": _draw_map, **super()._views()}


def _draw_map(canvas: Canvas, diagrams: Mapping[str, ResidueMap]) -> None:
    """The first map in full; of the others, the boundaries, azeotropes and binodals."""
    several, first = len(diagrams) > 1, next(iter(diagrams.values()))
    _triangle(canvas, first)
    if several:
        for number, label in enumerate(diagrams):
            canvas.line([], [], label, color=f"C{number}", linewidth=2.0)
    for number, (label, diagram) in enumerate(diagrams.items()):
        color, leading = f"C{number}" if several else None, diagram is first
        if leading:
            text, shade = (f"Residue curve ({label})", "gray") if several else ("Residue curve", "tab:blue")
            for curve in diagram.curves:
                _curve(canvas, curve, text, shade, 0.8)
        for curve in diagram.boundaries:
            _curve(canvas, curve, None if several else "Boundary", color or "tab:red", 2.0)
        for gap in diagram.binodals:
            _binodal(canvas, gap, color)
        for point in diagram.points if leading else diagram.azeotropes:
            marker, fill = STABILITY[point.stability]
            canvas.mark(*_across_up(point.x @ CORNERS), point.stability.capitalize(), marker, fill, 7.0)
            if leading and point.kind != "pure":
                _name_azeotrope(canvas, boiling_text(canvas, diagram, point), point.x)


def _across_up(places: Any) -> tuple[Any, Any]:
    across, up = np.transpose(places)
    return across, up


def _outward(absent: int) -> Array:
    """The unit normal of the edge that lacks a compound."""
    away: Array = CENTER - CORNERS[absent]
    return away / math.hypot(*away)


def _triangle(canvas: Canvas, diagram: ResidueMap) -> None:
    axes, units = canvas.axes, np.eye(3)
    axes.set(xlim=(-0.13, 1.13), ylim=(-0.13, 0.97), aspect="equal")
    axes.set_axis_off()
    canvas.line(*_across_up(CORNERS[[0, 1, 2, 0]]), None, color="black", linewidth=1.0, zorder=3)
    centered: dict[str, Any] = {"ha": "center", "va": "center"}
    for k, name in enumerate(diagram.compounds):
        before, after = (k - 1) % 3, (k + 1) % 3
        for tenth in range(1, 10):
            ends = (0.1 * tenth * units[k] + (1.0 - 0.1 * tenth) * units[[before, after]]) @ CORNERS
            canvas.line(*_across_up(ends), None, color="0.9", linewidth=0.6, zorder=0)
            if tenth % 2 == 0:
                axes.text(
                    *_across_up(ends[0] + 0.027 * _outward(after)),
                    f"0.{tenth}",
                    color="dimgray",
                    fontsize=8,
                    **centered,
                )
        x, y = 0.5 * (CORNERS[k] + CORNERS[before]) + 0.125 * _outward(after)
        axes.text(
            x, y, f"Mole fraction of {name}", color="dimgray", rotation=EDGE_ANGLES[after], fontsize=9, **centered
        )
        pure = next(point for point in diagram.pure if point.x[k])
        x, y = CORNERS[k] + CORNER_LABEL_OFFSETS[k]
        axes.text(x, y, f"{name}\n{boiling_text(canvas, diagram, pure)}", **centered)


def _name_azeotrope(canvas: Canvas, text: str, x: Array) -> None:
    absent, place, rotation = int(x.argmin()), x @ CORNERS, 0
    if x[absent] == 0.0:
        clear_of_corners = np.where(x > 0.0, np.clip(x, 0.1, 0.9), 0.0)
        place, rotation = clear_of_corners @ CORNERS + 0.07 * _outward(absent), EDGE_ANGLES[absent]
    else:
        place += (math.copysign(0.07, 0.5 - place[0]), 0.025)
    (across, up), box = place, {"color": "white", "alpha": 0.85, "pad": 1.0}
    canvas.axes.text(across, up, text, fontsize=9, ha="center", va="center", rotation=rotation, bbox=box, zorder=5)


def _curve(canvas: Canvas, curve: ResidueCurve, label: str | None, color: str, width: float) -> None:
    places = curve.x @ CORNERS
    canvas.line(*_across_up(places), label, color=color, linewidth=width)
    if len(places) > 4:
        inside = np.flatnonzero(curve.x[:-1].min(axis=1) >= 0.3 * curve.x[:-1].min(axis=1).max())
        k = inside[len(inside) // 2]
        arrow = {"arrowstyle": "-|>", "color": color, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 9 + 3 * width}
        canvas.axes.annotate("", places[k + 1], places[k], arrowprops=arrow, in_layout=False)


def _binodal(canvas: Canvas, gap: Binodal, color: str | None) -> None:
    first, second, boils = gap.first @ CORNERS, gap.second @ CORNERS, np.isfinite(gap.y).all()
    label = "Binodal at the bubble point" if boils else f"Binodal at {canvas.text('T', gap.T[0])}"
    for side in (first, second):
        canvas.line(*_across_up(side), label, color=color or LIQUIDS, linestyle="--", linewidth=1.5)
    for k, end in zip((0, -1), gap.ends, strict=True):
        if end == "plait point":
            canvas.mark(*_across_up(first[k]), "Plait point", "*", color or LIQUIDS, 10.0)
        elif end != "edge":
            text = {"lost": "Binodal lost here", "boiling": "Boiling starts", "three liquids": "Three liquids start"}
            canvas.line(*_across_up([first[k], second[k]]), text[end], color="tab:purple", linewidth=1.5)
    if color:
        return
    canvas.axes.fill(*np.concatenate([first, second[::-1]]).T, color=LIQUIDS, alpha=0.1, lw=0)
    moves = np.maximum(*(np.linalg.norm(np.diff(side, axis=0), axis=1) for side in (first, second)))
    for k in np.flatnonzero(np.diff(moves.cumsum() // TIE_SPACING)).tolist():
        canvas.line(*_across_up([first[k], second[k]]), "Tie line", color=LIQUIDS, linewidth=0.7, linestyle=":")
    if boils:
        canvas.line(
            *_across_up(gap.y @ CORNERS), "Vapour over two liquids", color="tab:orange", linestyle="-.", linewidth=1.3
        )
