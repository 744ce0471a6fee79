"""What a fit returns: the package, its deviations, and how well the data determine each parameter."""

import dataclasses
import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from thermo_core.compounds.parameters import Key
from thermo_core.files.names import Array
from thermo_core.fitting.regression.deviations import FittedSet, tabulate
from thermo_core.fitting.regression.drawing import FittedModel, draw
from thermo_core.fitting.regression.selection import label
from thermo_core.packages.package import Package
from thermo_core.units.quantities import Units


class FitResult(ABC):
    """What a fit of a package and a fit of a hydrate model both can do."""

    sets: tuple[FittedSet, ...]

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write each measurement beside its fitted value."""
        tabulate([self.sets], Units(units)).save_csv(Path(path))

    def plot(self, path: str | os.PathLike[str], *, units: str = "metric") -> None:
        """Draw the fit and its deviations to a .png, .svg or .pdf file. `units` is "metric", "field" or "si"."""
        draw([self._drawn()], Path(path), Units(units))

    def __repr__(self) -> str:
        return self._describe(Units("si"))

    @abstractmethod
    def _drawn(self) -> FittedModel: ...

    @abstractmethod
    def _describe(self, units: Units) -> str: ...


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Fit(FitResult):
    """The fitted package, with its parameters in SI units. Made by `fit`. `print` it for a report."""

    package: Package
    values: Mapping[Key, float]
    standard_errors: Mapping[Key, float]
    """From the linearised model; infinite for a parameter that the data do not determine."""
    correlations: Array
    """In the order of `values`."""
    sets: tuple[FittedSet, ...]
    objective_before: float
    objective: float
    notes: tuple[str, ...]

    def _drawn(self) -> FittedModel:
        return FittedModel(self.package.model.name, self.sets, self.package)

    def _describe(self, units: Units) -> str:
        head = f"{self.package.model.name}: objective {self.objective_before:.6g} before, {self.objective:.6g} after"
        values = {label(key): value for key, value in self.values.items()}
        lines = parameter_lines(values, self.standard_errors, self.correlations)
        return "\n".join([head, *lines, *(each._describe(units) for each in self.sets)])


def parameter_lines(values: Mapping[str, float], errors: Mapping[Any, float], correlations: Array) -> list[str]:
    stated = [f"{name} = {values[name]:.6g} +/- {e:.2g}" for name, e in zip(values, errors.values(), strict=True)]
    if len(stated) > 1:
        width, rows = max(map(len, stated)), (" ".join(f"{each:6.3f}" for each in row) for row in correlations)
        stated = [f"{text:{width}}   correlations {row}" for text, row in zip(stated, rows, strict=True)]
    return [f"  {text}" for text in stated]
