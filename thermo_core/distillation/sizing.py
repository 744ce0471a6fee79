"""From a mixture to its column: the limits, the reflux, and the stages at any reflux."""

import contextlib
import dataclasses
import math
from abc import ABC, abstractmethod

import numpy as np
from scipy.special import expit

from thermo_core.distillation import binary, limits, multicomponent, shortcut
from thermo_core.distillation.column import Column, Ends, Hold, StalledError, confirm, converge, operate
from thermo_core.distillation.products import FeedState, binary_task, feed_state, multicomponent_task, specified_splits
from thermo_core.distillation.request import UnreachableError
from thermo_core.distillation.stages import MET, Search, Sized, heated, with_task
from thermo_core.distillation.task import Mixture, Task
from thermo_core.errors import ConvergenceError, InputError
from thermo_core.support.lazy import lazy

RECOVERY_TRIALS = 12
NEARBY = 1.4
"""Within this factor of the minimum reflux, the longest column that was solved is still long enough."""


class Sizing(ABC):
    """The two limits are those at the column's mean pressure."""

    task: Task
    feed: FeedState
    minimum_reflux: float
    pinch: str

    @property
    @abstractmethod
    def minimum_stages(self) -> float: ...

    @abstractmethod
    def _level_column(self, reflux: float) -> Sized:
        """With no pressure drop."""

    @lazy
    def reflux(self) -> float:
        request = self.task.request
        if request.reflux_factor is not None and request.reflux_factor <= 1.0:
            raise UnreachableError(
                f"reflux_factor is {request.reflux_factor:g}, which is not above the minimum reflux, here "
                f"{self.minimum_reflux:.4g}. Give a factor above 1."
            )
        return request.reflux_for(self.minimum_reflux)

    def column(self, reflux: float) -> Sized:
        found = self._level_column(reflux)
        if self.task.pressure_drop:
            found = Search(with_task(found.column, self.task, reflux), reflux).fewest()
        return found if found.column.reboiler_heat > 0.0 else Sized(heated(found.column, reflux), found.stages)

    def stages(self, reflux: float) -> float:
        return self.column(reflux).stages

    def nearby(self, mixture: Mixture, ln_alpha_shift: float, final: Column) -> tuple[float, float] | None:
        """The minimum reflux and the stages for slightly other thermodynamics, if these columns lead to them."""
        return None


class BinarySizing(Sizing):
    def __init__(self, mixture: Mixture, ln_alpha_shift: float) -> None:
        self.feed = feed_state(mixture)
        task = binary_task(mixture, self.feed)
        shift = np.where(np.arange(2) == mixture.light, 0.5, -0.5) * ln_alpha_shift
        self.task = dataclasses.replace(task, ln_K_shift=shift)
        self.curve = binary.equilibrium_curve(self.task.level, self.feed)
        self._ends = Ends(self.task.level, self.task.splits)
        self.minimum_reflux, self.pinch, self.pinch_x = binary.find_pinch(self.curve, self._ends)

    @property
    def minimum_stages(self) -> float:
        return binary.step_off(self._ends, binary.TOTAL_REFLUX).stages

    def _level_column(self, reflux: float) -> Sized:
        steps = binary.step_off(self._ends, reflux)
        return Sized(heated(steps.column, reflux), steps.stages)

    def stages(self, reflux: float) -> float:
        return super().stages(reflux) if self.task.pressure_drop else binary.step_off(self._ends, reflux).stages


class MulticomponentSizing(Sizing):
    def __init__(self, mixture: Mixture, ln_alpha_shift: float) -> None:
        self.feed = feed_state(mixture)
        task, volatilities = multicomponent_task(mixture, self.feed)
        light, heavy = mixture.light, mixture.heavy
        # The error lies between the keys. What is lighter or heavier keeps its distance from the nearer key.
        self._shares = (volatilities.feed / volatilities.feed[light]).clip(0.0, 1.0) - 0.5
        self.task = dataclasses.replace(task, ln_K_shift=self._shares * ln_alpha_shift)
        self.fenske = float((task.splits[light] - task.splits[heavy]) / volatilities.mean[light])
        recovered = mixture.products(task.splits)[0] / mixture.z
        self.underwood = shortcut.underwood(volatilities.feed, mixture.z, task.q, light, heavy, recovered)[0]
        self._sharp = multicomponent.least_stages(self.task.level, self.fenske, self.underwood)
        self.least = multicomponent.least_reflux(self._sharp.column, self.underwood)
        self.minimum_reflux, self.pinch = self.least.reflux, self.least.kind

    @property
    def minimum_stages(self) -> float:
        return self._sharp.stages

    def _level_column(self, reflux: float) -> Sized:
        stages = min(shortcut.gilliland(self.minimum_stages, self.minimum_reflux, reflux), 1e4)
        nearest = sorted(self.least.columns, key=lambda each: abs(math.log(each.stages / stages)))
        failure = StalledError("")
        for start in (*nearest[:2], self.least.columns[-1], self._sharp.column):
            try:
                solved = operate(start, Hold.REFLUX, reflux)
                with contextlib.suppress(StalledError):
                    return Search(solved, reflux).fewest(min(stages / solved.stages, 1.0))
                return Search(solved, reflux).fewest()
            except StalledError as error:
                failure = error
        raise failure

    def nearby(self, mixture: Mixture, ln_alpha_shift: float, final: Column) -> tuple[float, float] | None:
        if self.pinch != "pinch":
            return None
        with contextlib.suppress(ConvergenceError):
            feed, longest = feed_state(mixture), self.least.columns[-1]
            changes = {"q": feed.q, "feed_enthalpy": feed.state.enthalpy, "ln_K_shift": self._shares * ln_alpha_shift}
            task = dataclasses.replace(self.task, mixture=mixture, **changes)
            ratio = converge(dataclasses.replace(longest, task=task.level), Hold.SPECIFICATION).reflux / longest.reflux
            if abs(math.log(ratio)) < math.log(NEARBY):
                reflux = task.request.reflux_for(ratio * self.minimum_reflux)
                start = converge(dataclasses.replace(final, task=task), Hold.REFLUX, reflux)
                expected = ratio if task.request.reflux_factor else None
                return ratio * self.minimum_reflux, Search(start, reflux).fewest(expected).stages
        return None


def size(mixture: Mixture, ln_alpha_shift: float = 0.0) -> Sizing:
    """`ln_alpha_shift` is an error to put into the keys' relative volatility."""
    return (BinarySizing if mixture.z.size == 2 else MulticomponentSizing)(mixture, ln_alpha_shift)


def design(mixture: Mixture) -> tuple[Sizing, Sized]:
    """The column for the request. Its task has recoveries in place of purities that no column gave exactly."""
    try:
        return _design(mixture)
    except StalledError as error:
        if mixture.request.purity is None or mixture.z.size == 2:
            raise
        with contextlib.suppress(StalledError, UnreachableError):
            return _design_by_recoveries(mixture, mixture.request.purity)
        raise error


def _design(mixture: Mixture) -> tuple[Sizing, Sized]:
    sizing = size(mixture)
    sized = sizing.column(sizing.reflux)
    if sized.column.shortfall > MET:
        raise StalledError("The column does not meet its specification.")
    return sizing, Sized(confirm(sized.column), sized.stages)


def _design_by_recoveries(mixture: Mixture, purity: tuple[float, float]) -> tuple[Sizing, Sized]:
    """Each trial shows how the other compounds really split, and so which recoveries the next one needs."""
    task, keys = multicomponent_task(mixture, feed_state(mixture))[0], [mixture.light, mixture.heavy]
    splits, misses = task.splits, []
    for trial in range(RECOVERY_TRIALS):
        top, bottom = expit(splits[keys] * (1.0, -1.0) + 0.02 * 1.6**trial).clip(None, 1.0 - 1e-12).tolist()
        request = dataclasses.replace(mixture.request, purity=None, recovery=(top, bottom))
        sizing, sized = _design(Mixture(request, mixture.package))
        found = sized.column.splits
        misses.append(float(np.subtract(purity, limits.reached(task, found)).max()))
        if misses[-1] <= 0.0:
            return sizing, sized
        if len(misses) > 2 and min(misses[-2:]) > 0.9 * min(misses[:-2]):
            break
        with contextlib.suppress(InputError):
            splits = specified_splits(mixture, found - found[mixture.heavy])
    raise StalledError("No recoveries were found that give these purities.")
