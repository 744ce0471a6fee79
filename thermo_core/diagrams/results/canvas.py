"""Axes with their units, and a legend that names each thing once."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from thermo_core.diagrams.results.measured import Points
from thermo_core.errors import InputError
from thermo_core.packages.batch import Array
from thermo_core.units.quantities import Unit, Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes

QUANTITIES = {"T": "temperature", "P": "pressure"}
NEUTRAL = "dimgray"
LIQUIDS = "tab:green"


@dataclass(frozen=True)
class Canvas:
    axes: "Axes"
    units: Units
    measured: Points | None
    legend: dict[str, Any] = field(default_factory=dict)

    def unit(self, symbol: str) -> Unit:
        return self.units[QUANTITIES[symbol]]

    def unit_name(self, symbol: str) -> str:
        return self.unit(symbol).name.replace("deg", "\N{DEGREE SIGN}")

    def text(self, symbol: str, value: float, figures: int = 6) -> str:
        return f"{float(f'{self.unit(symbol).from_si(value):.{figures}g}'):.10g} {self.unit_name(symbol)}"

    def line(self, x: Any, y: Any, label: str | None, **style: Any) -> None:
        (handle,) = self.axes.plot(x, y, **style)
        if label:
            self.legend.setdefault(label, handle)

    def mark(self, x: Any, y: Any, label: str | None, marker: str, fill: str, size: float = 6.0) -> None:
        style = {"markerfacecolor": fill, "markersize": size, "markeredgewidth": 0.8, "clip_on": False}
        self.line(x, y, label, color="black", linestyle="", marker=marker, zorder=4.0 + size / 100, **style)

    def frame(self, x_label: str, y_label: str) -> None:
        self.axes.set(xlim=(0.0, 1.0), xlabel=x_label, ylabel=y_label, axisbelow=True)
        self.axes.grid(alpha=0.3)

    def measured_tie_lines(self, least: float) -> Array:
        """T, P, x and y of the measured points that have both compositions, with at least so much of each compound."""
        points = np.array(self.measured)
        points = points[:, (np.minimum(points[2:], 1.0 - points[2:]) >= least).all(axis=0)]
        if not points.size:
            raise InputError(
                "This plot needs both x1 and y1 of a measured mixture. Lay these data over a T-x-y or P-x-y."
            )
        return points
