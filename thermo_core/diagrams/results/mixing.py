"""The properties of a binary liquid as a result, with its table and its figures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_core.diagrams.results.canvas import NEUTRAL, Canvas
from thermo_core.diagrams.results.diagram import Diagram, View, by_compound, condition_header, condition_rows
from thermo_core.diagrams.results.measured import measured_gamma
from thermo_core.display.output import Table
from thermo_core.errors import InputError
from thermo_core.packages.batch import Array
from thermo_core.units.quantities import Units

LOGARITHMIC = 30.0
"""Values that span more than this factor get a logarithmic axis."""
DOTTED = ("two liquids", "superheated")


@dataclass(frozen=True, eq=False)
class MixingCurves(Diagram):
    """The properties of a binary liquid by composition. Made by `mixing_curves`.

    Where the liquid splits, each value is that of both liquids together, as it would be measured.
    """

    x: Array
    """The mole fraction of the first compound in the whole liquid."""
    state: NDArray[np.str_]
    """At each x: "liquid", "two liquids", "superheated" if it would boil, or "no liquid", whose values are NaN."""
    T: Array
    """The temperature at each x, in K."""
    P: Array
    """The pressure at each x, in Pa."""
    gamma: Array
    """The activity coefficients, with a column for each compound. NaN if the compound cannot be a pure liquid."""
    excess_enthalpy: Array
    """The heat of mixing of the pure liquids, in J/mol."""
    excess_gibbs_energy: Array
    """RT sum(x ln gamma), in J/mol."""
    relative_volatility: Array
    """(y1 / x1) / (y2 / x2) at the bubble point. It is NaN if both T and P were fixed."""

    def _columns(self) -> dict[str, Any]:
        first = {name: getattr(self, name) for name in ("x", "state", "T", "P")}
        last = {name: getattr(self, name) for name in ("excess_enthalpy", "excess_gibbs_energy", "relative_volatility")}
        return first | by_compound("gamma", self.compounds, self.gamma) | last

    def _table(self, units: Units) -> Table:
        energy = units["molar energy"]
        energies = (energy.from_si(self.excess_enthalpy), energy.from_si(self.excess_gibbs_energy))
        rows = condition_rows(units, [], self.T, self.P, self.x, *self.gamma.T, *energies, self.relative_volatility)
        header = ["State", *condition_header(units), f"x {self.compounds[0]}"]
        header += [*(f"gamma {name}" for name in self.compounds), f"HE ({energy.name})", f"GE ({energy.name})"]
        states = self.state.tolist()
        return Table([*header, "Relative volatility"], [[state, *row] for state, row in zip(states, rows, strict=True)])

    def _parts(self) -> Sequence[Any]:
        return (self,)

    def _views(self) -> dict[str, View]:
        return {"activity": _draw_activity, "enthalpy": _draw_enthalpy, "volatility": _draw_volatility}


def _property(canvas: Canvas, curves: MixingCurves, values: Array, label: str, color: str, dashes: str = "-") -> None:
    """A property by composition, dotted where the liquid is not one stable phase."""
    stable = curves.state == "liquid"
    canvas.line(curves.x, np.where(stable, values, math.nan), label, color=color, linestyle=dashes)
    for state in DOTTED:
        if (where := curves.state == state).any():
            joined = np.convolve(where, np.ones(3), "same") > 0.0
            canvas.line(curves.x, np.where(joined, values, math.nan), None, color=color, linestyle=":")


def _finish(canvas: Canvas, diagrams: Mapping[str, MixingCurves], y_label: str, neutral: float) -> None:
    from matplotlib.ticker import FormatStrFormatter, LogLocator

    for state in DOTTED:
        if any(state in curves.state for curves in diagrams.values()):
            canvas.line([], [], state.capitalize(), color=NEUTRAL, linestyle=":")
    drawn = canvas.axes.dataLim
    if neutral and drawn.y1 > LOGARITHMIC * drawn.y0:
        canvas.axes.set_yscale("log")
        canvas.axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if drawn.y1 < 1e3 * drawn.y0 else (1,)))
        canvas.axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    canvas.line([0.0, 1.0], [neutral] * 2, None, color="gray", linewidth=0.8, zorder=1)
    canvas.frame(f"Mole fraction of {next(iter(diagrams.values())).compounds[0]} in the liquid", y_label)


def _draw_activity(canvas: Canvas, diagrams: Mapping[str, MixingCurves]) -> None:
    first, several = next(iter(diagrams.values())), len(diagrams) > 1
    for number, (label, curves) in enumerate(diagrams.items()):
        for k, (name, dashes) in enumerate(zip(first.compounds, ("-", "--"), strict=True)):
            text, color = (f"{name}, {label}", f"C{number}") if several else (name, f"C{k}")
            _property(canvas, curves, curves.gamma[:, k], text, color, dashes)
    if canvas.measured:
        points = canvas.measured_tie_lines(1e-12)
        gamma = np.array([measured_gamma(first._system, *point) for point in points.T.tolist()])
        for name, values, fill in zip(first.compounds, gamma.T, ("black", "white"), strict=True):
            canvas.mark(points[2], values, f"{name}, measured", "o", fill, 4.0)
    _finish(canvas, diagrams, "Activity coefficient", 1.0)


def _draw_enthalpy(canvas: Canvas, diagrams: Mapping[str, MixingCurves]) -> None:
    unit = canvas.units["molar energy"]
    for number, (label, curves) in enumerate(diagrams.items()):
        _property(canvas, curves, unit.from_si(curves.excess_enthalpy), label, f"C{number}")
    _finish(canvas, diagrams, f"Excess enthalpy ({unit.name})", 0.0)


def _draw_volatility(canvas: Canvas, diagrams: Mapping[str, MixingCurves]) -> None:
    for number, (label, curves) in enumerate(diagrams.items()):
        if len(curves._system.fixed) > 1:
            raise InputError("A relative volatility belongs to the bubble point. Give T or P, not both.")
        _property(canvas, curves, curves.relative_volatility, label, f"C{number}")
    if canvas.measured:
        x, y = canvas.measured_tie_lines(1e-12)[2:]
        canvas.mark(x, y * (1.0 - x) / (x * (1.0 - y)), "Measured", "o", "white", 4.5)
    _finish(canvas, diagrams, "Relative volatility of {} to {}".format(*next(iter(diagrams.values())).compounds), 1.0)
