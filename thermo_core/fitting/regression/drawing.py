"""The figures of fits: measurements beside the fitted models, and a Pareto front."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from thermo_core.display.plots import figure_of, plot_to
from thermo_core.files.measurements.data import DataSet, HydrateData, LLEData, SaturationData, VLEData
from thermo_core.files.names import Array
from thermo_core.fitting.regression.deviations import FittedSet, deviation_unit, unit_of
from thermo_core.fitting.regression.selection import trial_of
from thermo_core.fitting.regression.targets import target_of
from thermo_core.packages.package import Package
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


Points = NDArray[np.bool_]

CURVE = np.linspace(0.0, 1.0, 201)
LONGEST_TITLE = 60
LABELS = {
    "volume": "Volume",
    "liquid_volume": "Liquid volume",
    "vapor_volume": "Vapour volume",
    "enthalpy_of_vaporization": "Enthalpy of vaporization",
    "excess_enthalpy": "Excess enthalpy",
    "gamma": "Activity coefficient at infinite dilution",
}
MEASURED: Any = {"color": "black", "fillstyle": "none", "linestyle": ""}


class FittedModel(NamedTuple):
    """What is drawn of a fit. With a `package`, equilibria are drawn as whole curves, and not only at the points."""

    name: str
    sets: Sequence[FittedSet]
    package: Package | None


def draw(fits: Sequence[FittedModel], path: Path | None, units: Units) -> "Figure":
    """A row for each data set and quantity, of fits to the same data: the values, and the deviations.

    Those of a measured vapour get a third column.
    """
    panels = [
        (index, name, *view)
        for index, each in enumerate(fits[0].sets)
        for name in each.after
        if name != "y1" and (name == next(iter(each.after)) or not isinstance(each.data, LLEData))
        for view in _views(each.data, name)
    ]
    widths = (3, 2, 2) if any("y1" in each.after for each in fits[0].sets) else (3, 2)
    with plot_to(path, "", "", "") as first:
        figure: Any = first.figure
        figure.set_size_inches(3 + 1.6 * sum(widths), 0.6 + 3.9 * min(len(panels), 60))
        grid = figure.add_gridspec(len(panels), len(widths), width_ratios=widths)
        first.set_subplotspec(grid[0, 0])
        for row, (index, name, shown, points) in enumerate(panels):
            values = figure.add_subplot(grid[row, 0]) if row else first
            if isinstance(fits[0].sets[index].data, LLEData):
                _draw_liquids(values, figure.add_subplot(grid[row, 1]), fits, index, units)
                continue
            _draw_values(values, fits, index, shown, points, units, in_legend=row == 0)
            _draw_deviations(figure.add_subplot(grid[row, 1]), fits, index, name, points, units)
            if "y1" in fits[0].sets[index].after:
                _draw_deviations(figure.add_subplot(grid[row, 2]), fits, index, "y1", points, units)
    return figure_of(first)


def draw_front(
    fits: Sequence[FittedModel], path: Path | None, quantities: Sequence[str] = ("P", "liquid_volume")
) -> "Figure":
    """The mean deviations of two quantities against each other, with a point for each fit."""
    means, labels = [], []
    for name in quantities:
        means.append([np.mean([each.after[name].mean for each in fit.sets if name in each.after]) for fit in fits])
        is_vapor_pressure = name == "P" and isinstance(fits[0].sets[0].data, SaturationData)
        label = "Vapour pressure" if is_vapor_pressure else LABELS.get(name, name)
        labels.append(f"{label}, {deviation_unit(name, Units('si')).name}")
    with plot_to(path, "Pareto front of mean deviations", *labels) as axes:
        axes.plot(*means, "o-")
    return figure_of(axes)


def _label(name: str, units: Units) -> str:
    return ", ".join(filter(None, [LABELS.get(name, name), unit_of(name, units).name]))


def _title(data: DataSet) -> str:
    title = data.source or " + ".join(data.names)
    return title[:LONGEST_TITLE] + "..." if len(title) > LONGEST_TITLE else title


def _views(data: DataSet, name: str) -> list[tuple[str, Points]]:
    """The quantity to show, with the points to show it for. Isobars among other data get a T-x-y diagram."""
    isobaric = np.zeros(len(data), bool)
    if isinstance(data, VLEData) and data.kind == "mixed":
        for part in data.replace(rows=np.arange(1, len(data) + 1)).sets():
            isobaric[part.rows - 1] = part.kind == "isobaric"
    return [(shown, points) for shown, points in ((name, ~isobaric), ("T", isobaric)) if points.any()]


def _abscissa(data: DataSet, name: str, units: Units) -> tuple[Array, str]:
    along = next(each for each in ("x1", "volume", "T", "P") if each in data.columns and each != name)
    x = data.columns[along]
    if isinstance(data, HydrateData) and data.aqueous and np.ptp(x) < 0.02 * x.max():
        return sum(data.aqueous.values(), 0 * x), "Mass fraction of solutes"
    whose = data.names[0] if data.names else "the first compound"
    return unit_of(along, units).from_si(x), f"Mole fraction of {whose}" if along == "x1" else _label(along, units)


def _draw_values(
    axes: Any, fits: Sequence[FittedModel], index: int, name: str, points: Points, units: Units, *, in_legend: bool
) -> None:
    prefix = "" if in_legend else "_"  # matplotlib leaves a label that starts with _ out of the legend
    data, shown = fits[0].sets[index].data[points], unit_of(name, units).from_si
    x, x_label = _abscissa(data, name, units)
    axes.set(title=_title(data), xlabel=x_label, ylabel=_label(name, units))
    axes.grid(True, alpha=0.3)
    axes.plot(x, shown(data.columns[name]), marker="o", label=f"{prefix}measured", **MEASURED)
    if "y1" in fits[0].sets[index].after and "y1" in data.columns:
        axes.plot(data.columns["y1"], shown(data.columns[name]), "^", label=f"{prefix}measured vapour", **MEASURED)
    parts = data.sets() if isinstance(data, VLEData) else []
    for number, fit in enumerate(fits):
        color, label = f"C{number}", prefix + fit.name
        if fit.package is not None and parts and all(part.kind != "mixed" for part in parts):
            for part in parts:
                line = _curve(fit.package, part)
                lines = axes.plot(CURVE, shown(line[name]), line["y1"], shown(line[name]), color=color)
            lines[0].set_label(label)
        else:
            axes.plot(x, shown(fit.sets[index].predicted[name][points]), "+", color=color, label=label)


def _draw_deviations(
    axes: Any, fits: Sequence[FittedModel], index: int, name: str, points: Points, units: Units
) -> None:
    data, unit = fits[0].sets[index].data, deviation_unit(name, units)
    (x, x_label), measured = _abscissa(data, name, units), data.columns[name]
    axes.set(xlabel=x_label, ylabel=f"Fit less measured, {unit.name}", title=f"Deviations of {name.replace('_', ' ')}")
    axes.axhline(0.0, color="0.4", linewidth=0.8)
    axes.grid(True, alpha=0.3)
    for number, fit in enumerate(fits):
        difference = (fit.sets[index].predicted[name] - measured) * (100.0 / measured if unit.name == "%" else 1.0)
        axes.plot(x[points], unit.from_si(difference[points]), "o", color=f"C{number}", markersize=4)


def _draw_liquids(axes: Any, misses: Any, fits: Sequence[FittedModel], index: int, units: Units) -> None:
    """A binary's liquids against T, or a ternary's tie lines; and beside them the deviations of all fractions."""
    data, T = fits[0].sets[index].data, units["temperature"].from_si(fits[0].sets[index].data.T)
    names = [f"Mole fraction of {name}" for name in data.names or ("the first compound", "the second compound")]
    is_binary = "x2_first" not in data.columns

    def lines(columns: Mapping[str, Array]) -> list[Array]:
        ends = [[columns.get(f"x{k}_{liquid}", np.nan * T) for liquid in ("first", "second")] for k in (1, 2)]
        return [np.array(ends[0]), np.array([T, T] if is_binary else ends[1])]

    axes.set(title=_title(data), xlabel=names[0], ylabel=_label("T", units) if is_binary else names[1])
    misses.set(title="Deviations", xlabel="Measured mole fraction", ylabel="Fit less measured")
    misses.axhline(0.0, color="0.4", linewidth=0.8)
    prefix, style = "_" if index else "", "" if is_binary else "-"
    axes.plot(*lines(data.columns), "o" + style, color="black", fillstyle="none", lw=0.6)[0].set_label(
        f"{prefix}measured"
    )
    for number, fit in enumerate(fits):
        own = fit.sets[index]
        axes.plot(*lines(own.predicted), "+" + style, color=f"C{number}", lw=0.6)[0].set_label(prefix + fit.name)
        for name in own.after:
            misses.plot(data.columns[name], own.predicted[name] - data.columns[name], "o", color=f"C{number}", ms=4)
    for each in (axes, misses):
        each.grid(True, alpha=0.3)


def _curve(fitted: Package, data: VLEData) -> dict[str, Array]:
    """The bubble points of all compositions, at the T or P of an isotherm or isobar."""
    package, x = trial_of(fitted, {}), np.zeros((CURVE.size, len(fitted.names)))
    first, second = target_of(package, data).indices
    x[:, first], x[:, second] = CURVE, 1.0 - CURVE
    held: dict[str, Any] = {"P": data.P.mean()} if data.kind == "isobaric" else {"T": data.T.mean()}
    states = package.flash_many(x, **held, vapor_fraction=0.0, threads=1, progress=False)
    return {"T": states.T, "P": states.P, "y1": states.x[:, 0, first]}
