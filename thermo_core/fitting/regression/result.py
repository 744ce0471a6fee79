"""What a fit returns: the package, its deviations, and how well the data determine each parameter."""

import dataclasses
import math
import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from thermo_core.compounds.parameters import Key
from thermo_core.display.plots import plot_path
from thermo_core.files.names import Array
from thermo_core.fitting.regression.deviations import FittedSet, tabulate
from thermo_core.fitting.regression.drawing import FittedModel, draw
from thermo_core.fitting.regression.selection import label
from thermo_core.packages.package import Package
from thermo_core.support.notebook import data_frame, html_columns
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class FitResult(ABC):
    """What a fit of a package and a fit of a hydrate model both can do."""

    sets: tuple[FittedSet, ...]
    notes: tuple[str, ...]

    def to_frame(self) -> Any:
        """A pandas frame in SI units with a row for each measurement, and the `notes` in `attrs["doubts"]`.

        The columns are `set` (counted from 1), `row`, `T`, `x1`, `quantity`, `measured`, `predicted` and `unit`.
        """
        rows = tabulate([self.sets], Units("si")).rows
        names = ("fit", "set", "row", "T", "x1", "quantity", "measured", "predicted", "unit")
        columns = {name: [math.nan if row[k] is None else row[k] for row in rows] for k, name in enumerate(names)}
        del columns["fit"]
        return data_frame(columns, doubts=self.notes)

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write each measurement beside its fitted value, as CSV or .xlsx. `units` is "si", "metric" or "field"."""
        tabulate([self.sets], Units(units)).save_csv(Path(path))

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the fit over the measurements, and its deviations beside it.

        Args:
            path: A .png, .svg or .pdf file to save the figure in, if any.
            units: "metric", "field" or "si".
        """
        return draw([self._drawn()], plot_path(path), Units(units))

    def __repr__(self) -> str:
        return self._describe(Units("si"))

    def _html(self, title: str, values: Mapping[str, float], errors: Mapping[Any, float]) -> str:
        columns = {"Parameter": values.keys(), "Value": values.values(), "Standard error": errors.values()}
        return html_columns(title, columns, doubts=self.notes) + "".join(each._repr_html_() for each in self.sets)

    @abstractmethod
    def _drawn(self) -> FittedModel: ...

    @abstractmethod
    def _describe(self, units: Units) -> str: ...


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Fit(FitResult):
    """A fitted package, and how well it meets the data. Made by `fit`. Print it for a report."""

    package: Package
    """The package with the fitted values. It can be used and saved as any other."""
    values: Mapping[Key, float]
    """The fitted values in SI units, by keys such as ("bij", "ethanol", "water")."""
    standard_errors: Mapping[Key, float]
    """The standard error of each value, by linearised least squares. It is infinite if the data leave it open."""
    correlations: Array
    """The matrix of correlations between the parameters, in the order of `values`."""
    sets: tuple[FittedSet, ...]
    """Each data set, with the model's values and its deviations."""
    objective_before: float
    """The objective at the start values. It has no unit."""
    objective: float
    """The objective at the fitted values."""
    notes: tuple[str, ...]
    """What the fit warned of, such as parameters that cannot be told apart."""

    def _drawn(self) -> FittedModel:
        return FittedModel(self.package.model.name, self.sets, self.package)

    @property
    def _heading(self) -> str:
        return f"{self.package.model.name}: objective {self.objective_before:.6g} before, {self.objective:.6g} after"

    @property
    def _labelled(self) -> dict[str, float]:
        return {label(key): value for key, value in self.values.items()}

    def _repr_html_(self) -> str:
        return self._html(self._heading, self._labelled, self.standard_errors)

    def _describe(self, units: Units) -> str:
        lines = parameter_lines(self._labelled, self.standard_errors, self.correlations)
        return "\n".join([self._heading, *lines, *(each._describe(units) for each in self.sets)])


def parameter_lines(values: Mapping[str, float], errors: Mapping[Any, float], correlations: Array) -> list[str]:
    rounded = (float(f"{error:.2g}") for error in errors.values())
    stated = [f"{name} = {values[name]:.6g} +/- {error:g}" for name, error in zip(values, rounded, strict=True)]
    if len(stated) > 1:
        width, rows = max(map(len, stated)), (" ".join(f"{each:6.3f}" for each in row) for row in correlations)
        stated = [f"{text:{width}}   correlations {row}" for text, row in zip(stated, rows, strict=True)]
    return [f"  {text}" for text in stated]
