"""Azeotropes and pure compounds as a result, with their table and their figure in the order of boiling."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from thermo_core.diagrams.results.canvas import Canvas
from thermo_core.diagrams.results.diagram import Diagram, View, by_compound, condition_header, condition_rows, stacked
from thermo_core.display.output import Cell, Table
from thermo_core.files.measurements.data import with_unit
from thermo_core.packages.batch import Array
from thermo_core.support.notebook import html_fields
from thermo_core.units.quantities import Units


@dataclass(frozen=True, eq=False)
class BoilingPoint:
    """An azeotrope or a pure compound, which boils without changing. Made by `azeotropes` and `residue_map`."""

    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""
    x: Array
    """The mole fractions of the vapour, which are those of the whole liquid too."""
    kind: str
    """"pure", "homogeneous" (one liquid) or "heterogeneous" (more than one)."""
    stability: str
    """"unstable node" if it is more volatile than all mixtures near it, "stable node" if less, or else "saddle"."""
    liquids: Array
    """The mole fractions of the liquid phases, with a row for each, from light to heavy."""
    liquid_fractions: Array
    """The share of the moles that each liquid phase holds."""
    _compounds: tuple[str, ...] = field(repr=False)

    def _columns(self) -> dict[str, Any]:
        head = {"kind": self.kind, "stability": self.stability, "T": self.T, "P": self.P}
        return head | by_compound("x", self._compounds, self.x)

    def _repr_html_(self) -> str:
        return html_fields("Boiling point", {with_unit(name): value for name, value in self._columns().items()})


@dataclass(frozen=True, eq=False)
class Azeotropes(Diagram):
    """The azeotropes and the pure compounds at one T or P. Made by `azeotropes`."""

    azeotropes: tuple[BoilingPoint, ...]
    """The azeotropes, the most volatile first."""
    pure: tuple[BoilingPoint, ...]
    """The pure compounds that boil, the most volatile first."""

    @property
    def points(self) -> tuple[BoilingPoint, ...]:
        """The azeotropes and the pure compounds together, the most volatile first."""
        return by_volatility([*self.azeotropes, *self.pure])

    def _columns(self) -> dict[str, Any]:
        return stacked(point._columns() for point in self.points)

    def _table(self, units: Units) -> Table:
        rows: list[list[Cell]] = []
        for point in self.points:
            kind = "pure compound" if point.kind == "pure" else f"{point.kind} azeotrope"
            rows += condition_rows(units, [kind, point.stability], point.T, point.P, *point.x)
            if point.kind == "heterogeneous":
                rows += condition_rows(units, ["its liquid", None], point.T, point.P, *point.liquids.T)
        return Table(["Kind", "Detail", *condition_header(units), *(f"x {name}" for name in self.compounds)], rows)

    def _parts(self) -> Sequence[Any]:
        return (*self.pure, *self.azeotropes)

    def _views(self) -> dict[str, View]:
        return {"azeotropes": _draw_boiling_order}


def by_volatility(points: Sequence[BoilingPoint]) -> tuple[BoilingPoint, ...]:
    return tuple(sorted(points, key=lambda point: point.T / point.P))


def boiling_text(canvas: Canvas, diagram: Azeotropes, point: BoilingPoint) -> str:
    return canvas.text("T", point.T, 4) if diagram._system.T is None else canvas.text("P", point.P, 4)


def _draw_boiling_order(canvas: Canvas, diagrams: Mapping[str, Azeotropes]) -> None:
    """A bar of composition for each azeotrope and pure compound, the most volatile on top."""
    rows = [(label, each, point) for label, each in diagrams.items() for point in each.points]
    x, axes = np.array([point.x for _, _, point in rows]), canvas.axes
    for k, name in enumerate(rows[0][1].compounds):
        bars = axes.barh(range(len(rows)), x[:, k], 0.7, x[:, :k].sum(axis=1), color=f"C{k}", alpha=0.55)
        axes.bar_label(bars, [f"{v:.3f}" if 0.06 < v < 1.0 else "" for v in x[:, k]], label_type="center", fontsize=8)
        canvas.legend[name] = bars
    captions = []
    for label, diagram, point in rows:
        text = boiling_text(canvas, diagram, point)
        captions.append(f"{label}: {text}" if len(diagrams) > 1 else text)
    remarks = [("heterogeneous, " if p.kind == "heterogeneous" else "") + p.stability for _, _, p in rows]
    axes.set_yticks(range(len(rows)), captions)
    axes.secondary_yaxis("right").set_yticks(range(len(rows)), remarks, fontsize=9)
    axes.set(xlim=(0.0, 1.0), ylim=(len(rows) - 0.4, -0.6), xlabel="Mole fraction")
    for end in np.cumsum([len(each.points) for each in diagrams.values()])[:-1]:
        axes.axhline(end - 0.5, color="black", linewidth=0.8)
    figure = axes.figure.figure
    if len(figure.axes) == 1:
        figure.set_figheight(1.8 + 0.3 * len(rows))
