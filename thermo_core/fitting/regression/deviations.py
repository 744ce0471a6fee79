"""How far a model is from the measurements of one data set."""

import dataclasses
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from thermo_core.display.output import Cell, Table
from thermo_core.files.measurements.data import KINDS, LIQUID_COLUMNS, DataSet
from thermo_core.files.names import Array
from thermo_core.support.notebook import data_frame, html_fields, html_table
from thermo_core.units.quantities import Unit, Units

UNITS = {"T": "K", "y1": "mole fraction", "excess_enthalpy": "J/mol", "enthalpy_of_vaporization": "J/mol"}
UNITS |= {name: "mole fraction" for names in LIQUID_COLUMNS for name in names}
"""Deviations of other quantities are in percent."""


@dataclasses.dataclass(frozen=True)
class Deviation:
    """How far a model is from the measurements of one quantity. Made by `fit`."""

    mean: float
    """The mean magnitude of the deviations, in `unit`."""
    largest: float
    """The largest magnitude, in `unit`."""
    unit: str
    """"K", "mole fraction", "J/mol", or "%" of the measured value."""
    failed: int
    """The number of points at which the model has no solution. `mean` and `largest` leave them out."""

    def _repr_html_(self) -> str:
        return html_fields("Deviation", dataclasses.asdict(self))


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FittedSet:
    """One data set of a fit, with the model's values and deviations. Made by `fit`."""

    data: DataSet
    """The measurements."""
    predicted: Mapping[str, Array]
    """The fitted model's values at the points by quantity, in SI units. NaN stands for no solution."""
    before: Mapping[str, Deviation]
    """The deviations of the model before the fit, by quantity."""
    after: Mapping[str, Deviation]
    """The deviations of the fitted model, by quantity."""

    def to_frame(self) -> Any:
        """The data's frame in SI units, with a column such as "predicted T" for each quantity that was compared."""
        predicted = {f"predicted {name}": self.predicted[name] for name in self.after}
        return data_frame(self.data._flat() | predicted, index="row")

    @property
    def _title(self) -> str:
        return f"{self.data.source or ' + '.join(self.data.names) or 'Data'}, {len(self.data)} points"

    def _repr_html_(self) -> str:
        header = ["Deviation of", "Unit", "Mean before", "Mean after", "Largest", "Points not solved"]
        rows = [
            [name, after.unit, self.before[name].mean, after.mean, after.largest, after.failed]
            for name, after in self.after.items()
        ]
        return html_table(self._title, header, rows)

    def _where_largest(self, name: str) -> str:
        errors = np.nan_to_num(_errors(name, self.predicted[name], self.data.columns[name]), nan=0.0, posinf=0.0)
        return f", in row {self.data.rows[errors.argmax()]}" if errors.any() else ""

    def __repr__(self) -> str:
        return self._describe(Units("si"))

    def _describe(self, units: Units) -> str:
        lines = []
        for name, after in self.after.items():
            unit = deviation_unit(name, units)
            before, mean, largest = map(unit.from_si, (self.before[name].mean, after.mean, after.largest))
            lines.append(
                f"  mean deviation of {name} ({unit.name}): {before:.3g} before, "
                f"{mean:.3g} after; largest {largest:.3g}{self._where_largest(name)}"
            )
        return "\n".join([self._title, *lines])


def unit_of(name: str, units: Units) -> Unit:
    """The unit in which a measured quantity is shown."""
    return units[KINDS.get(name, "ratio")]


def deviation_unit(name: str, units: Units) -> Unit:
    """The unit in which a quantity's `Deviation` is shown."""
    if name in UNITS and name in KINDS:
        return units["temperature difference" if name == "T" else KINDS[name]]
    return Unit(UNITS.get(name, "%"))


def tabulate(fits: Sequence[Sequence[FittedSet]], units: Units) -> Table:
    """A row for each measurement, of each set of each fit."""
    rows: list[list[Cell]] = []
    T = units["temperature"]
    for rank, sets in enumerate(fits, 1):
        for number, each in enumerate(sets, 1):
            data, columns = each.data, each.data.columns
            shown = {name: unit_of(name, units) for name in each.after}
            for name, k in itertools.product(each.after, range(len(data))):
                x1 = columns["x1"].item(k) if "x1" in columns else None
                measured, fitted = map(shown[name].from_si, (columns[name].item(k), each.predicted[name].item(k)))
                if math.isfinite(measured):
                    place = [rank, number, data.rows.item(k), T.from_si(data.T.item(k)), x1]
                    rows.append([*place, name, measured, fitted if math.isfinite(fitted) else None, shown[name].name])
    return Table(["fit", "set", "row", f"T ({T.name})", "x1", "quantity", "measured", "fitted", "unit"], rows)


def deviations(predicted: Mapping[str, Array], measured: Mapping[str, Array]) -> dict[str, Deviation]:
    found = {}
    for name, values in measured.items():
        errors = _errors(name, predicted[name], values)[~np.isnan(values)]
        solved = errors[np.isfinite(errors)]
        mean, largest = (float(solved.mean()), float(solved.max())) if solved.size else (math.nan, math.nan)
        found[name] = Deviation(mean, largest, UNITS.get(name, "%"), errors.size - solved.size)
    return found


def _errors(name: str, predicted: Array, measured: Array) -> Array:
    return abs(predicted - measured) * (1.0 if name in UNITS else 100.0 / measured)


def record_of(fitted: FittedSet) -> dict[str, Any]:
    """What the package file says of one data set."""
    return {
        "source": fitted.data.source.encode(errors="replace").decode(),
        "points": len(fitted.data),
        "range": {name: list(span) for name, span in fitted.data.range.items()},
        "deviations": {name: dataclasses.asdict(each) for name, each in fitted.after.items()},
    }
