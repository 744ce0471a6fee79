"""Several fits to the same data, as a list that is also a table and a figure."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from thermo_core.display.plots import plot_path
from thermo_core.fitting.regression.deviations import Deviation
from thermo_core.fitting.regression.drawing import draw, draw_front
from thermo_core.fitting.regression.result import Fit
from thermo_core.support.notebook import data_frame, html_columns
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Fits(list[Fit]):
    """A list of fits to the same data. Made by `compare_fits` and `pareto_front`."""

    def __init__(
        self, fits: Iterable[Fit], quantities: Sequence[str] = (), shares: Mapping[Fit, float] | None = None
    ) -> None:
        super().__init__(fits)
        self._quantities, self._shares = tuple(quantities), dict(shares or {})

    def to_frame(self) -> Any:
        """A pandas frame with a row for each fit, and the fits' notes in `attrs["doubts"]`.

        It has the `model`, the `objective` and the mean deviations, such as "mean deviation of T (K)". A comparison
        also has the number of `parameters`. A Pareto front has each fit's `share` and the values of its parameters.
        """
        return data_frame(self._columns(), doubts=self._notes())

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the models of a comparison over the data, or the two mean deviations of a front against each other.

        Args:
            path: A .png, .svg or .pdf file to save the figure in, if any.
            units: "metric", "field" or "si". A front's deviations keep their own units.
        """
        drawn, shown = [each._drawn() for each in self], Units(units)
        if self._quantities:
            return draw_front(drawn, plot_path(path), self._quantities)
        return draw(drawn, plot_path(path), shown)

    def _repr_html_(self) -> str:
        title = f"Pareto front, by the share of {self._quantities[0]}" if self._quantities else "Comparison of fits"
        return html_columns(title, self._columns(), doubts=self._notes())

    def _columns(self) -> dict[str, list[Any]]:
        rows = [self._row(each) for each in self]
        names = dict.fromkeys(name for row in rows for name in row)
        return {name: [row.get(name, math.nan) for row in rows] for name in names}

    def _row(self, fit: Fit) -> dict[str, Any]:
        own = {"share": self._shares[fit], **fit._labelled} if fit in self._shares else {"parameters": len(fit.values)}
        means = {f"mean deviation of {name} ({each.unit})": each.mean for name, each in _deviations(fit).items()}
        return {"model": fit.package.model.name, **own, "objective": fit.objective, **means}

    def _notes(self) -> list[str]:
        return [f"{fit.package.model.name}: {note}" for fit in self for note in fit.notes]


def _deviations(fit: Fit) -> dict[str, Deviation]:
    """By quantity, and by the number of the data set if there are several."""
    return {
        f"{name} in set {number}" if len(fit.sets) > 1 else name: deviation
        for number, each in enumerate(fit.sets, 1)
        for name, deviation in each.after.items()
    }
