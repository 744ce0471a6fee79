"""The three plots of a design."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from thermo_core.display.plots import (
    add_legend,
    figure_of,
    names_as_text,
    new_figure,
    plot_to,
    save_figure,
)
from thermo_core.distillation import limits
from thermo_core.distillation.profile import Profile
from thermo_core.distillation.request import LEAST_REFLUX, Request
from thermo_core.distillation.sizing import size
from thermo_core.distillation.task import Mixture
from thermo_core.errors import ConvergenceError
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.packages.trials import quiet
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


MOST_LINES = 10
REFLUX_FACTORS = 1.0 + np.geomspace(0.03, 2.5, 22)


def _title(request: Request, units: Units) -> str:
    return f"{' from '.join(request.keys)} at {units['pressure'].format(request.P)}, {request.package.model.name}"


def _crossing(points: Matrix, slopes: Vector) -> Vector:
    """Of two lines, each given by a point and a slope."""
    intercepts = points[:, 1] - slopes * points[:, 0]
    x = (intercepts[1] - intercepts[0]) / (slopes[0] - slopes[1])
    return np.array([x, intercepts[0] + slopes[0] * x])


def draw_steps(
    path: Path | None, request: Request, profile: Profile, feed_stage: int, q: float, units: Units
) -> "Figure":
    """With more compounds than the keys, the fractions are those among the keys alone, as Hengstebeck drew them."""
    mixture, is_total = Mixture(request, quiet(request.package)), request.condenser == "total"
    is_binary = mixture.z.size == 2

    def share(fractions: Matrix) -> Vector:
        return fractions[..., request.light] / (fractions[..., request.light] + fractions[..., request.heavy])

    x, y, z = share(profile.x), share(profile.y), float(share(request.z))
    # An operating line joins the streams that pass each other between two stages.
    passing = np.concatenate([y[:1], x]), np.concatenate([y, x[-1:]])
    of = request.keys[0] if is_binary else f"{request.keys[0]} among the keys"
    with plot_to(
        path, _title(request, units), f"Liquid: mole fraction of {of}", f"Vapour: mole fraction of {of}"
    ) as axes:
        axes.figure.figure.set_size_inches(6.6, 7.0)
        axes.plot([0, 1], [0, 1], color="0.6", linewidth=0.8)
        if is_binary:
            grid = 0.5 - 0.5 * np.cos(np.linspace(0.0, np.pi, 161))
            liquids = np.where(np.arange(2) == mixture.light, grid[:, None], 1.0 - grid[:, None])
            vapors = limits.bubble_points(mixture, liquids, request.mean_P).x[:, 0, request.light]
            axes.plot(
                grid, vapors, label="Equilibrium at the mean pressure" if request.pressure_drop else "Equilibrium"
            )
            reach = 0.4 / np.hypot(q, q - 1.0)
            axes.plot([z, z + reach * (q - 1.0)], [z, z + reach * q], ":", color="C4", label="Feed line")
        else:
            axes.plot(x, y, label="Equilibrium on the stages")
        points = np.column_stack(passing)
        above, below = points[:feed_stage], points[feed_stage:]
        if is_binary and min(len(above), len(below)) > 1:
            slopes = (profile.liquid_flow[:-1] / profile.vapor_flow[1:])[feed_stage - 2 : feed_stage]
            corner = _crossing(np.array([above[-1], below[0]]), slopes)
            above, below = np.vstack([above, corner]), np.vstack([corner, below])
        axes.plot(*above.T, color="C1", label="Rectifying section")
        axes.plot(*below.T, color="C2", label="Stripping section")
        steps = np.repeat(passing[0], 2)[1:], np.repeat(passing[1], 2)[:-1]
        label = f"{x.size} stages" + ("" if is_total else ", with the condenser")
        axes.plot(*steps, color="black", linewidth=0.7, label=label)
        axes.plot(x[feed_stage - 1], y[feed_stage - 1], "o", color="C3", label=f"Feed stage {feed_stage}")
        axes.set(xlim=(0, 1), ylim=(0, 1))
    return figure_of(axes)


def draw_profiles(path: Path | None, request: Request, profile: Profile, feed_stage: int, units: Units) -> "Figure":
    from matplotlib.ticker import MaxNLocator

    figure, T = new_figure(10.0, 6.0), units["temperature"]
    liquid, temperature, flows = figure.subplots(1, 3, sharey=True, width_ratios=(2, 1, 1))
    stages, peaks = np.arange(1, profile.T.size + 1), profile.x.max(axis=0)
    peaks[[request.light, request.heavy]] = 2.0
    with names_as_text(figure):
        for i in sorted(i for i in np.argsort(-peaks)[:MOST_LINES].tolist() if peaks[i] > 0.0):
            liquid.plot(profile.x[:, i], stages, ".-", label=request.package.names[i])
        temperature.plot(T.from_si(profile.T), stages, ".-", color="black")
        flows.plot(profile.liquid_flow, stages, color="black", label="Liquid flow")
        flows.plot(profile.vapor_flow, stages, "--", color="black", label="Vapour flow")
        for axes in (liquid, temperature, flows):
            axes.grid(alpha=0.3)
            axes.axhline(feed_stage, color="0.5", linestyle=":", label="Feed stage" if axes is flows else None)
        liquid.set(xlabel="Mole fraction in the liquid", ylabel="Stage", ylim=(stages.size + 0.5, 0.5), xlim=(0, 1))
        liquid.yaxis.set_major_locator(MaxNLocator(integer=True))
        temperature.set(xlabel=f"Temperature ({T.name})")
        flows.set(xlabel="Flow per mole of feed", xlim=(0, None))
        figure.suptitle(_title(request, units))
    lines = [line for axes in (liquid, flows) for line in axes.lines if axes is flows or line.get_marker() == "."]
    add_legend(figure, lines, [str(line.get_label()) for line in lines])
    save_figure(figure, path)
    return figure


def draw_stages(path: Path | None, request: Request, reflux: float, stages: int, units: Units) -> "Figure":
    sizing, points = size(Mixture(request, quiet(request.package))), []
    least = sizing.minimum_reflux
    refluxes = least + (REFLUX_FACTORS - 1.0) * max(least, 0.2) if least else np.geomspace(LEAST_REFLUX, 2.0, 22)
    for each in sorted([*refluxes.tolist(), reflux]):
        with contextlib.suppress(ConvergenceError):
            points.append((each, sizing.stages(each)))
    with plot_to(path, _title(request, units), "Reflux ratio", "Ideal stages, with the reboiler") as axes:
        axes.plot(*zip(*points, strict=True), label="Stages needed")
        axes.axvline(least, color="C1", linestyle="--", label=f"Minimum reflux, {least:.3g}")
        axes.axhline(
            sizing.minimum_stages, color="C2", linestyle="--", label=f"Minimum stages, {sizing.minimum_stages:.3g}"
        )
        axes.plot(reflux, stages, "o", color="black", label=f"Design: {stages} stages at {reflux:.3g}")
        axes.set(xlim=(0, None), ylim=(0, None))
    return figure_of(axes)
