"""Hydrate points and curves, as they are returned, with the table and the figure of curves."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from thermo_core.display.output import Cell, Table
from thermo_core.display.plots import figure_of, plot_path, plot_to
from thermo_core.errors import ThermoWarning
from thermo_core.kernels import Vector
from thermo_core.support.notebook import data_frame, html_columns, html_fields, html_table
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

T_SPAN = 35.0
"""A plot of curves reaches this far below the coldest of their warm ends, and leaves out the long tails over ice."""
LEAST_SPAN = 10.0
"""Kelvin across a plot, so that an upright curve looks upright."""


@dataclass(frozen=True)
class HydratePoint:
    """Made by `hydrate_point`: the state at which hydrate, gas and water are in equilibrium."""

    T: float
    """The hydrate temperature, in K. At this pressure, hydrate is stable below it."""
    P: float
    """The hydrate pressure, in Pa."""
    structure: str
    """The crystal structure that forms: "sI", "sII" or "sH"."""
    water: str
    """The state of the free water: "liquid" or "ice"."""
    water_activity: float
    """The activity of water in the aqueous solution, with its dissolved gas."""
    occupancy: Mapping[str, tuple[float, float]]
    """For each guest, by name, the share of the small and the share of the large cavities that it fills."""
    hydration_number: float
    """The number of water molecules in the hydrate for each guest molecule."""
    gas: Mapping[str, float]
    """The mole fractions of the water-free fluid, by name."""
    aqueous: Mapping[str, float]
    """The mass fractions of inhibitors and salts in the gas-free solution, by name."""
    model: str
    """The name of the hydrate model."""
    notes: tuple[str, ...] = ()
    """Why the result may be doubtful. Each note is also given as a warning."""
    expected_error: float | None = None
    """Four of five comparable measurements lie within this many K of `T`. None if the model has no such figure."""

    def _repr_html_(self) -> str:
        fields = {
            "Hydrate temperature (K)": self.T,
            "Its expected error (K)": self.expected_error,
            "Pressure (bar)": self.P / 1e5,
            "Structure": self.structure,
            "State of the water": self.water,
            "Activity of water": self.water_activity,
            "Hydration number": self.hydration_number,
        }
        title = f"Hydrate point over {water_label(self.aqueous)} ({self.model})"
        cavities = [[name, *shares] for name, shares in self.occupancy.items()]
        header = ["Guest", "Share of the small cavities", "Share of the large cavities"]
        return html_fields(title, fields) + html_table("", header, cavities, doubts=self.notes)


@dataclass(frozen=True, eq=False)
class HydrateCurve:
    """Made by `hydrate_curve`: the hydrate temperature at each of several pressures."""

    T: Vector
    """The hydrate temperatures, in K. Where a pressure has no hydrate point, the value is NaN and a note says so."""
    P: Vector
    """The pressures, in Pa."""
    structure: tuple[str, ...]
    """The structure at each pressure: "sI", "sII" or "sH", or "" where there is no hydrate point."""
    water: tuple[str, ...]
    """The state of the free water at each pressure: "liquid" or "ice", or "" where there is no hydrate point."""
    aqueous: Mapping[str, float]
    """The mass fractions of inhibitors and salts in the gas-free solution, by name."""
    model: str
    """The name of the hydrate model."""
    notes: tuple[str, ...] = ()
    """Why the result may be doubtful. Each note is also given as a warning."""
    expected_error: Vector = field(default_factory=lambda: np.empty(0))
    """The expected error of each temperature in K, as in `HydratePoint`. NaN where there is no such figure."""

    def to_frame(self) -> Any:
        """A pandas frame with a row for each pressure, and the notes in `attrs["doubts"]`.

        Its columns are `P`, `T`, `structure`, `water` and `expected_error`.
        """
        names = ("P", "T", "structure", "water", "expected_error")
        return data_frame({name: getattr(self, name) for name in names}, doubts=self.notes)

    def _repr_html_(self) -> str:
        columns = {
            "P (bar)": self.P / 1e5,
            "T (K)": self.T,
            "Expected error (K)": self.expected_error,
            "Structure": self.structure,
            "Water": self.water,
        }
        title = f"Hydrate curve over {water_label(self.aqueous)} ({self.model})"
        return html_columns(title, columns, doubts=self.notes)

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the pressure against the hydrate temperature.

        Args:
            path: A .png, .svg or .pdf file to save the figure in. With none, nothing is saved.
            units: "metric", "field" or "si".

        Returns:
            The matplotlib figure, which a notebook shows.
        """
        return draw_curves(plot_path(path), {water_label(self.aqueous): self}, (), Units(units))

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write the curve as a CSV file, with a row for each pressure. `units` is "metric", "field" or "si"."""
        curves_table({water_label(self.aqueous): self}, Units(units)).save_csv(Path(path))


def announce(notes: Iterable[str]) -> None:
    """Warn the caller of a public function. Python shows the same text from the same line once."""
    for note in notes:
        warnings.warn(note, ThermoWarning, 3)


class Mark(NamedTuple):
    label: str
    T: float
    P: float


def curves_table(curves: Mapping[str, HydrateCurve], units: Units) -> Table:
    """Curves of the same pressures, by their labels."""
    T, P = units["temperature"], units["pressure"]
    header = [f"P ({P.name})", *(title for name in curves for title in (f"T, {name} ({T.name})", "Phases"))]
    rows: list[list[Cell]] = [[P.from_si(each)] for each in next(iter(curves.values())).P.tolist()]
    for curve in curves.values():
        for row, value, structure, water in zip(rows, curve.T.tolist(), curve.structure, curve.water, strict=True):
            phases = f"{structure}, ice" if water == "ice" else structure
            row += [T.from_si(value), phases] if structure else [None, None]
    return Table(header, rows)


def water_label(aqueous: Mapping[str, float]) -> str:
    return ", ".join(f"{100 * w:.3g} wt% {name}" for name, w in aqueous.items() if w) or "fresh water"


def draw_curves(path: Path | None, curves: Mapping[str, HydrateCurve], marks: Sequence[Mark], units: Units) -> "Figure":
    T, P = units["temperature"], units["pressure"]
    title = f"Hydrate is stable to the left of each curve ({next(iter(curves.values())).model})"
    with plot_to(path, title, f"Temperature ({T.name})", f"Pressure ({P.name})") as axes:
        for label, curve in curves.items():
            axes.plot(T.from_si(curve.T), P.from_si(curve.P), label=label)
        for mark, marker in zip(marks, "ox^s", strict=False):
            axes.plot(T.from_si(mark.T), P.from_si(mark.P), marker, color="black", label=mark.label)
        coldest = min([*(np.nanmax(c.T) - T_SPAN for c in curves.values()), *(mark.T - 5.0 for mark in marks)])
        left, right = max(T.from_si(coldest), axes.get_xlim()[0]), axes.get_xlim()[1]
        room = max(LEAST_SPAN / T.scale - (right - left), 0.0) / 2.0
        axes.set_xlim(left - room, right + room)
        axes.set_ylim(bottom=P.from_si(0.0))
    return figure_of(axes)
