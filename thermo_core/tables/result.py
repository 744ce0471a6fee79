"""`PropertyTable`, and the files that it writes."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np

from thermo_core.display.output import Cell, Table
from thermo_core.errors import InputError, did_you_mean
from thermo_core.files.names import Array
from thermo_core.files.pvt_table import Fluid, write_pvt_table
from thermo_core.modeling.doubts import Doubt
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.tables.cells import PHASES
from thermo_core.units.quantities import Unit, Units, find_unit

KINDS = {
    "density": "density",
    "viscosity": "viscosity",
    "conductivity": "thermal conductivity",
    "tension": "surface tension",
    "heat": "molar entropy",
    "entropy": "molar entropy",
    "enthalpy": "molar energy",
}
"""By the last word of a column's name."""


@dataclass(frozen=True, eq=False, repr=False)
class PropertyTable:
    """The amounts and properties of gas, oil and water on a grid, in SI units per kilogram. Made by `property_table`.

    `table["gas_density"]` is a read-only array with a row for each of `P` and a column for each of `T`. It is NaN where
    there is no such phase.
    """

    T: Array
    """The temperatures in rising order, in K."""
    P: Array
    """The pressures in rising order, in Pa."""
    model: str
    """The model's name."""
    doubts: tuple[Doubt, ...]
    """What may be far off, worst first, judged on a sample of the cells."""
    notes: tuple[str, ...]
    """Sentences on the cells that failed, or in which several liquids were taken as one."""
    _values: Mapping[str, Array] = field(repr=False)
    _filled: Mapping[str, Array] = field(repr=False)
    """The same with a number in every cell, and with what only a PVT table has."""
    _fluid: Fluid = field(repr=False)

    def __post_init__(self) -> None:
        for values in (self.T, self.P, *self._values.values()):
            values.flags.writeable = False
        object.__setattr__(self, "_values", MappingProxyType(self._values))

    def __reduce__(self) -> tuple[Any, ...]:
        shown = self.T, self.P, self.model, self.doubts, self.notes
        return PropertyTable, (*shown, dict(self._values), self._filled, self._fluid)

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the properties."""
        return tuple(self._values)

    @property
    def solved(self) -> np.ndarray:
        """False at a cell whose flash failed. All its values are NaN, and a note gives the reason."""
        return np.asarray(np.isfinite(self._values["gas_mass_fraction"]))

    def __getitem__(self, name: str) -> Array:
        if name not in self._values:
            hint = did_you_mean(str(name), self._values) or f" It has {', '.join(self._values)}."
            raise InputError(f"The table has no column {name!r}.{hint}")
        return self._values[name]

    def to_frame(self) -> Any:
        """A pandas frame with a row for each cell: P, T and the `columns`. Its `attrs["doubts"]` has the doubts."""
        return data_frame(self._flat(), doubts=[*self.doubts, *self.notes])

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write a row for each cell, as CSV or as an .xlsx workbook. `units` is "metric", "field" or "si"."""
        cells_table(self, Units(units)).save_csv(Path(path))

    def save_tab(self, path: str | os.PathLike[str], *, label: str = "FLUID") -> None:
        """Write the keyword PVT table that pipeline simulators read, in which they know the fluid by its `label`."""
        if min(self.T.size, self.P.size) < 2:
            raise InputError("A PVT table needs at least two temperatures and two pressures.")
        write_pvt_table(Path(path), label, self._fluid, self.T, self.P, self._filled)

    def _flat(self) -> dict[str, Array]:
        P, T = np.meshgrid(self.P, self.T, indexing="ij")
        return {name: values.ravel() for name, values in {"P": P, "T": T, **self._values}.items()}

    def __repr__(self) -> str:
        return "\n".join([summary(self, Units()), *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        ranges, title = ranges_table(self, Units("si")), summary(self, Units("si"))
        return html_table(title, ranges.header, ranges.rows, doubts=self.doubts, notes=self.notes)


def unit_of(name: str, units: Units) -> Unit:
    """The unit in which a column is shown."""
    last = name.rpartition("_")[2]
    if last in ("P", "T"):
        return units["pressure" if last == "P" else "temperature"]
    if last in ("dP", "dT"):
        over = units["pressure" if last == "dP" else "temperature difference"]
        step = re.sub(r"(?<=bar|psi)[ag]|\(g\)", "", over.name)
        return Unit(f"{units['density'].name} per {step}", units["density"].scale / over.scale)
    if last not in KINDS:
        return Unit("")
    if KINDS[last].startswith("molar"):
        per_mass = units[KINDS[last]].name.replace("lbmol", "lb").replace("mol", "kg")
        return find_unit(per_mass, KINDS[last], molar_mass=1.0)
    return units[KINDS[last]]


def cells_table(table: PropertyTable, units: Units) -> Table:
    header, columns = [], []
    for name, values in table._flat().items():
        unit = unit_of(name, units)
        header.append(f"{name} ({unit.name})" if unit.name else name)
        columns.append(np.where(np.isnan(values), np.array(None), unit.from_si(values)).tolist())
    return Table(header, list(zip(*columns, strict=True)))


def ranges_table(table: PropertyTable, units: Units) -> Table:
    """The least and the greatest value of each column."""
    rows: list[list[Cell]] = []
    for name in table.columns:
        if (values := table[name][np.isfinite(table[name])]).size:
            unit = unit_of(name, units)
            rows.append([name, unit.from_si(values.min().item()), unit.from_si(values.max().item()), unit.name])
    return Table(["Column", "Least", "Greatest", "Unit"], rows)


def summary(table: PropertyTable, units: Units) -> str:
    """The grid, and how many of its cells have which phases."""
    axes = []
    for values, kind in ((table.P, "pressure"), (table.T, "temperature")):
        low, high = (units[kind].format(values.item(end)) for end in (0, -1))
        axes.append(f"{values.size} {kind}s from {low} to {high}" if values.size > 1 else f"the {kind} {low}")
    names = [name for name in PHASES if f"{name}_mass_fraction" in table.columns]
    present = np.stack([table[f"{name}_mass_fraction"].ravel() > 0.0 for name in names], axis=-1)
    sorts, counts = np.unique(present, axis=0, return_counts=True)
    listed = [
        f"{count:,} {' + '.join(name for name, there in zip(names, sort, strict=True) if there) or 'FAILED'}"
        for sort, count in zip(sorts[::-1], counts[::-1], strict=True)
    ]
    return f"Table of {table.model}: {' and '.join(axes)}.\nCells: {', '.join(listed)}."
