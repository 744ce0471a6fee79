"""The T-x diagram of water with a guest as a result, with its table and its figure."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from thermo_core.display.output import Cell, Table
from thermo_core.display.plots import figure_of, plot_path, plot_to
from thermo_core.kernels import Vector
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import Unit, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# By name in the API: the label, and the marker.
POINTS = {
    "eutectic": ("Eutectic", "v"),
    "congruent": ("Congruent point", "^"),
    "azeotrope": ("Azeotrope", "s"),
    "consolute": ("Consolute point", "o"),
}
# By name in the API: the colour and the dashes.
LINES = {
    "ice": ("tab:cyan", "-"),
    "hydrate": ("tab:blue", "-"),
    "bubble": ("tab:green", "-"),
    "dew": ("tab:red", "-"),
    "two liquids": ("tab:purple", "-"),
    "metastable two liquids": ("tab:purple", ":"),
}


class DiagramPoint(NamedTuple):
    """A point of a diagram: the guest's mole fraction `x`, and `T` in K."""

    x: float
    T: float


class DiagramLine(NamedTuple):
    """A line of a diagram: the guest's mole fractions `x`, and `T` in K. A line that it does not have is empty."""

    x: Vector
    T: Vector


@dataclass(frozen=True, eq=False)
class HydrateDiagram:
    """Made by `hydrate_diagram`: the T-x diagram of water with a guest that mixes with it.

    Each line and each point has `x`, the guest's mole fraction, and `T` in K. The diagram starts at 250 K, and has no
    solid guest.
    """

    guest: str
    """The guest's name."""
    P: float
    """The pressure, in Pa."""
    model: str
    """The name of the hydrate model."""
    lines: Mapping[str, DiagramLine]
    """The lines "ice", "hydrate", "bubble", "dew", "two liquids" and "metastable two liquids". Some may be empty."""
    eutectic: DiagramPoint | None
    """The point at which ice, hydrate and liquid coexist, or None."""
    congruent: DiagramPoint
    """The congruent melting point: the first maximum of the hydrate line, for one liquid."""
    hydrate_x: float
    """The guest's mole fraction in the hydrate at the congruent point."""
    azeotrope: DiagramPoint | None
    """The point at which the vapour has the liquid's composition, or None."""
    consolute: DiagramPoint | None
    """The upper critical point of the two liquids, whether or not they are stable there, or None."""
    notes: tuple[str, ...] = ()
    """Why the result may be doubtful. Each note is also given as a warning."""

    def to_frame(self) -> Any:
        """A pandas frame with a row for each point of each line: the name of the `line`, `x`, and `T` in K."""
        columns = {
            "line": [name for name, line in self.lines.items() for _ in line.x],
            "x": [x for line in self.lines.values() for x in line.x.tolist()],
            "T": [T for line in self.lines.values() for T in line.T.tolist()],
        }
        return data_frame(columns, doubts=self.notes)

    def _repr_html_(self) -> str:
        rows = [[label, at.x, at.T] for name, (label, _) in POINTS.items() if (at := getattr(self, name))]
        title = f"Water and {self.guest} at {self.P / 1e5:.6g} bar ({self.model})"
        hint = "plot() draws the lines, and to_frame() lists them."
        return html_table(title, ["Point", f"x of {self.guest}", "T (K)"], rows, notes=[hint], doubts=self.notes)

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the diagram. The arguments and the result are those of `HydrateCurve.plot`."""
        return draw_diagram(plot_path(path), self, Units(units))

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write every point of every line as a CSV file. `units` is "metric", "field" or "si"."""
        diagram_table(self, Units(units)).save_csv(Path(path))


def diagram_table(diagram: HydrateDiagram, units: Units) -> Table:
    unit = units["temperature"]
    rows: list[list[Cell]] = []
    for name, line in diagram.lines.items():
        rows += [[name, x, unit.from_si(T)] for x, T in zip(line.x.tolist(), line.T.tolist(), strict=True)]
    return Table(["Line", f"x of {diagram.guest}", f"T ({unit.name})"], rows)


def draw_diagram(path: Path | None, diagram: HydrateDiagram, units: Units) -> "Figure":
    T = units["temperature"]
    title = f"Water and {diagram.guest} at {units['pressure'].format(diagram.P)} ({diagram.model})"
    with plot_to(path, title, f"Mole fraction of {diagram.guest}", f"Temperature ({T.name})") as axes:
        _draw_lines(axes, diagram, T, labelled=True)
        floor = min(line.T.min() for line in diagram.lines.values() if line.T.size)
        axes.set(xlim=(0.0, 1.0), ylim=(T.from_si(floor), None))
        if diagram.lines["bubble"].T.size:
            inset = axes.inset_axes((0.62, 0.29, 0.35, 0.3))
            _draw_lines(inset, diagram, T, labelled=False)
            low, high = (diagram.eutectic or diagram.congruent).T - 1.5, diagram.congruent.T + 1.0
            inset.set(xlim=(0.0, 2.0 * diagram.hydrate_x), ylim=(T.from_si(low), T.from_si(high)))
            inset.tick_params(labelsize=7)
    return figure_of(axes)


def _draw_lines(axes: "Axes", diagram: HydrateDiagram, T: Unit, labelled: bool) -> None:
    for name, line in diagram.lines.items():
        if line.x.size:
            color, dashes = LINES[name]
            axes.plot(line.x, T.from_si(line.T), dashes, color=color, label=name.capitalize() if labelled else None)
    solid = diagram.hydrate_x
    axes.vlines(solid, T.from_si(diagram.lines["hydrate"].T.min()), T.from_si(diagram.congruent.T), "gray", lw=0.8)
    if diagram.eutectic:
        axes.hlines(T.from_si(diagram.eutectic.T), 0.0, solid, "gray", lw=0.8)
    boiling = (diagram.azeotrope or diagram.congruent).T
    for name, (label, marker) in POINTS.items():
        if (at := getattr(diagram, name)) and not (diagram.azeotrope and name == "consolute" and boiling < at.T):
            axes.plot(at.x, T.from_si(at.T), marker, color="black", markersize=4, label=label if labelled else None)
