"""What every diagram can do: say whether it is complete, give its numbers, and be drawn, alone or with others."""

import os
import textwrap
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from thermo_core.diagrams.marginal import marginal_azeotropes
from thermo_core.diagrams.results.canvas import Canvas
from thermo_core.diagrams.results.measured import matching
from thermo_core.diagrams.system import System
from thermo_core.display.output import Cell, Table
from thermo_core.display.plots import (
    add_legend,
    names_as_text,
    new_figure,
    plot_path,
    save_figure,
)
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.files.measurements.data import VLEData, with_unit
from thermo_core.files.writing import plain
from thermo_core.modeling.doubts import messages
from thermo_core.packages.batch import Array
from thermo_core.packages.trials import doubts_of_compounds, warn_of_compounds, warn_of_conditions
from thermo_core.support.notebook import data_frame, html_columns, html_table
from thermo_core.units.quantities import Units, as_units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

View = Callable[[Canvas, Mapping[str, Any]], None]
"""One kind of figure. It draws diagrams of one class, given by their labels."""

WITH_DATA = ("phases", "xy", "activity", "volatility")
TITLE_WIDTH = 64


@dataclass(frozen=True, eq=False)
class Diagram(ABC):
    """What the diagrams have in common."""

    _system: System = field(repr=False)
    problems: tuple[str, ...]
    """A sentence on each part that could not be computed, and where it lies."""

    @property
    def model(self) -> str:
        """The name of the package's model."""
        return self._system.package.model.name

    @property
    def compounds(self) -> tuple[str, ...]:
        """The names of the diagram's compounds, in its order."""
        return self._system.names

    @property
    def complete(self) -> bool:
        """Whether there are no `problems`."""
        return not self.problems

    def to_dict(self) -> dict[str, Any]:
        """Everything, in SI units and ready for `json.dumps`. A missing number is None."""
        head = {"model": self.model, "compounds": self.compounds, "fixed": self._system.fixed}
        return {**plain(head), "complete": self.complete, **plain(self)}

    def to_frame(self) -> Any:
        """The points as a pandas frame in SI units, with the doubts and the `problems` in `attrs["doubts"]`."""
        return data_frame(self._columns(), doubts=self._doubts())

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write every point of the diagram as CSV or .xlsx. `units` is "si", "metric" or "field"."""
        self._table(as_units(units)).save_csv(Path(path))

    def plot(
        self, path: str | os.PathLike[str] | None = None, *, kind: str | None = None, units: str = "metric"
    ) -> "Figure":
        """Draw the diagram. To add measured points or other diagrams, use `diagrams.plot`.

        Args:
            path: A .png, .svg or .pdf file to save the figure in, if any.
            kind: "phases" or "xy" for a `BinaryDiagram`; "activity", "enthalpy" or "volatility" for `MixingCurves`;
                "residue" or "azeotropes" for a `ResidueMap`. The first of each is the default.
            units: "metric", "field" or "si".
        """
        return plot(self, path, kind=kind, units=units)

    def _repr_html_(self) -> str:
        table = self._table(Units("si"))
        return html_table(str(self._system), table.header, table.rows, doubts=self._doubts())

    def _doubts(self) -> list[str]:
        system = self._system
        return [
            *self.problems,
            *messages(doubts_of_compounds(system.package, system.indices) or marginal_azeotropes(system)),
        ]

    @abstractmethod
    def _columns(self) -> dict[str, Any]:
        """Those of `to_frame`."""

    @abstractmethod
    def _table(self, units: Units) -> Table: ...

    @abstractmethod
    def _views(self) -> dict[str, View]:
        """The kinds of figure by name, the default first."""

    @abstractmethod
    def _parts(self) -> Sequence[Any]:
        """Its points and lines, each of which has T and P."""

    def _announced(self) -> Self:
        """Warn of what is missing, and of what the package has to say of the conditions that the diagram shows."""
        warn_of_compounds(self._system.package, self._system.indices, marginal_azeotropes(self._system))
        for part in self._parts():
            warn_of_conditions(self._system.package, part.T, part.P)
        if self.problems:
            warnings.warn(f"The diagram ({self._system}) is not complete. {' '.join(self.problems)}", ThermoWarning, 3)
        return self


def by_compound(symbol: str, compounds: Sequence[str], values: Array) -> dict[str, Array]:
    """Columns such as "x water", from an array with a column for each compound."""
    return {f"{symbol} {name}": column for name, column in zip(compounds, values.T, strict=True)}


def stacked(parts: Iterable[Mapping[str, Any]]) -> dict[str, list[Any]]:
    """The columns of several tables, one below the other. A single value stands for every row of its table."""
    columns: dict[str, list[Any]] = {}
    for part in parts:
        for name, values in zip(part, np.broadcast_arrays(*map(np.atleast_1d, part.values())), strict=True):
            columns.setdefault(name, []).extend(values.tolist())
    return columns


def html_lines(title: str, columns: Mapping[str, Any]) -> str:
    """The table of one line or region of a diagram."""
    return html_columns(title, {with_unit(name): values for name, values in columns.items()})


def condition_header(units: Units) -> list[str]:
    return [f"T ({units['temperature'].name})", f"P ({units['pressure'].name})"]


def condition_rows(units: Units, head: Sequence[Cell], T: Any, P: Any, *columns: Any) -> list[list[Cell]]:
    """Rows that start with `head`, T and P. Numbers and arrays broadcast, and NaN is left blank."""
    values = (units["temperature"].from_si(T), units["pressure"].from_si(P), *columns)
    return [[*head, *row] for row in plain(np.column_stack(np.broadcast_arrays(*map(np.atleast_1d, values))))]


def plot(
    diagrams: Diagram | Sequence[Diagram] | Mapping[str, Diagram],
    path: str | os.PathLike[str] | None = None,
    *,
    kind: str | None = None,
    data: VLEData | None = None,
    units: str | Units = "metric",
    axes: "Axes | None" = None,
) -> "Figure":
    """Draw one diagram or several on one figure, with measured points if there are any. No screen is needed.

    Args:
        diagrams: A diagram, a list of diagrams of the same kind and compounds, or a dict of them by label.
        path: A .png, .svg or .pdf file to save the figure in, if any.
        kind: "phases" or "xy" for a `BinaryDiagram`; "activity", "enthalpy" or "volatility" for `MixingCurves`;
            "residue" or "azeotropes" for a `ResidueMap`. The first of each is the default.
        data: Measured points, as from `read_vle`. Those at other conditions are left out with a warning.
        units: "metric", "field" or "si".
        axes: matplotlib axes to draw on, in place of a new figure.

    Returns:
        The matplotlib figure.
    """
    shown, listed = as_units(units), _listed(diagrams)
    first = listed[0]
    kinds = first._views()
    kind = next(iter(kinds)) if kind is None else kind
    if kind not in kinds:
        raise InputError(f"The kind of plot for a {type(first).__name__} is {' or '.join(kinds)}, not {kind!r}.")
    if data is not None and kind not in WITH_DATA:
        raise InputError(f"Measured tie lines cannot be laid over a plot of {kind}. Leave out the data.")
    file = plot_path(path)
    measured = None if data is None else matching(data, [each._system for each in listed])

    own = axes is None
    if axes is None:
        size = {"residue": (7.5, 7.4), "xy": (6.4, 6.4)}.get(kind, (7.5, 5.2))
        axes = new_figure(*size).add_subplot()
    canvas = Canvas(axes, shown, measured)
    labels, title = _captions(listed, canvas)
    named = dict(zip(map(str, diagrams) if isinstance(diagrams, Mapping) else labels, listed, strict=True))
    incomplete = "" if all(each.complete for each in listed) else " (not complete)"
    figure = axes.figure.figure
    formulas = list(named) if isinstance(diagrams, Mapping) else []  # the caller's own labels may hold some
    with names_as_text(figure, formulas):
        kinds[kind](canvas, named)
        axes.set_title(textwrap.fill(title + incomplete, TITLE_WIDTH))
        if canvas.legend and not own:
            axes.legend(canvas.legend.values(), canvas.legend, fontsize="small")
    if canvas.legend and own:
        add_legend(figure, list(canvas.legend.values()), list(canvas.legend), formulas)
    if file or own:
        figure.draw_without_rendering()  # axes of a fixed aspect need a second pass of the layout to fit their title
    save_figure(figure, file)
    return figure


def _listed(diagrams: Any) -> list[Diagram]:
    if isinstance(diagrams, Mapping):
        listed = list(diagrams.values())
    elif isinstance(diagrams, list | tuple):
        listed = list(diagrams)
    else:
        listed = [diagrams]
    if not listed or not all(isinstance(each, Diagram) for each in listed):
        raise InputError(f"plot takes results of thermo_core.diagrams, not {diagrams!r:.80}.")

    def nature(each: Diagram) -> object:
        return type(each), each._system.identities, list(each._system.fixed)

    for each in listed:
        if nature(each) != nature(listed[0]):
            raise InputError(
                "Diagrams on one plot need the same kind and the same compounds in the same order. "
                f"These differ: {listed[0]._system}; {each._system}."
            )
    return listed


def _captions(diagrams: Sequence[Diagram], canvas: Canvas) -> tuple[list[str], str]:
    """What differs between the diagrams goes into their labels, and what they share into the title."""
    models = [each.model for each in diagrams]
    places = [" and ".join(canvas.text(*pair) for pair in each._system.fixed.items()) for each in diagrams]
    one_model, one_place = len(set(models)) == 1, len(set(places)) == 1
    if one_place:
        labels = models
    elif one_model:
        labels = places
    else:
        labels = [f"{model}, {place}" for model, place in zip(models, places, strict=True)]
    if len(set(labels)) < len(labels):
        labels = [f"{label} ({number})" for number, label in enumerate(labels, 1)]
    title = " + ".join(diagrams[0].compounds)
    if one_place:
        title += f" at {places[0]}"
    if one_model:
        title += f", {models[0]}"
    return labels, title
