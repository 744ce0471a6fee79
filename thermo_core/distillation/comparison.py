"""The shortcut's own design, and what that column really gives."""

import contextlib
import math
from dataclasses import asdict, dataclass

from thermo_core.distillation import limits, shortcut
from thermo_core.distillation.column import Column, Hold, StalledError, operate, rebuild
from thermo_core.distillation.request import LEAST_REFLUX, MOST_STAGES
from thermo_core.distillation.sizing import MulticomponentSizing
from thermo_core.support.notebook import html_fields


@dataclass(frozen=True)
class Shortcut:
    """The design by the shortcut method of Fenske, Underwood, Gilliland and Kirkbride."""

    minimum_reflux: float
    """Underwood's minimum reflux ratio."""
    minimum_stages: float
    """Fenske's stages at total reflux."""
    reflux: float
    """The reflux ratio that was given, or `reflux_factor` times Underwood's minimum."""
    stages: int | None
    """The ideal stages by Gilliland's curve, or None if the reflux is too near its minimum."""
    feed_stage: int | None
    """Kirkbride's feed stage, counted from the top, or None if `stages` is None."""
    reached: tuple[float, float] | None
    """The two purities or recoveries of that column, solved stage by stage; None if it has no solution."""

    def _repr_html_(self) -> str:
        return html_fields("Shortcut design", asdict(self))


def shortcut_design(sizing: MulticomponentSizing, final: Column) -> Shortcut:
    task, request, mixture = sizing.task, sizing.task.request, sizing.task.mixture
    reflux = request.reflux or max((request.reflux_factor or 0.0) * sizing.underwood, LEAST_REFLUX)
    found = (sizing.underwood, sizing.fenske, reflux)
    estimate = shortcut.gilliland(sizing.fenske, sizing.underwood, reflux)
    if estimate > MOST_STAGES:
        return Shortcut(*found, None, None, None)
    first = 1 if task.has_total_condenser else 2
    stages = max(math.ceil(estimate), first)
    share = shortcut.kirkbride(*mixture.products(task.splits), mixture.light, mixture.heavy)
    feed_stage = min(max(round(share * stages) + 1, first), stages)
    with contextlib.suppress(StalledError):
        column = rebuild(final, feed_stage + 1 - first, stages - feed_stage, Hold.REFLUX, sizing.reflux)
        return Shortcut(*found, stages, feed_stage, limits.reached(task, operate(column, Hold.REFLUX, reflux).splits))
    return Shortcut(*found, stages, feed_stage, None)
