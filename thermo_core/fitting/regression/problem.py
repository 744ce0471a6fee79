"""A fit as a function from scaled variables to weighted residuals."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from thermo_core.compounds.parameters import Key
from thermo_core.errors import InputError
from thermo_core.files.names import Array
from thermo_core.fitting.regression.selection import Unknown, trial_of
from thermo_core.fitting.regression.targets import Target, penalized
from thermo_core.packages.inputs import read_flag
from thermo_core.packages.package import Package
from thermo_core.support.checks import is_sequence, number
from thermo_core.support.progress import counting

REMEMBERED = 64


def counting_trials(model: str, progress: bool | None) -> AbstractContextManager[Callable[[], None]]:
    """Gives the function to call at each trial of a fit. `progress` is the fit's argument."""
    return counting(f"fitting {model}, trial", None if progress is None else read_flag("progress", progress))


class Problem:
    """`factors` multiply the residuals, by data set and quantity. Those with a factor of 0 are left out.

    A `quick` problem takes the targets' shortcuts.
    """

    def __init__(
        self,
        package: Package,
        targets: Sequence[Target],
        unknowns: Sequence[Unknown],
        factors: Sequence[Mapping[str, Array]],
        count_trial: Callable[[], None],
        quick: bool,
    ) -> None:
        self.package, self.targets, self.keys = package, targets, [each.key for each in unknowns]
        start, low, high, first, last = np.array([(u.start, u.low, u.high, u.first, u.last) for u in unknowns]).T
        self.origin, self.span, self._bounds = first, last - first, (low, high)
        self.start, self.low, self.high = ((each - first) / self.span for each in (start, low, high))
        every = np.concatenate([column for each in factors for column in each.values()])
        self.used = every > 0.0
        self.factors = every[self.used]
        self._count_trial, self._quick = count_trial, quick
        self._recent: dict[bytes, Array] = {}

    def values(self, point: Array) -> dict[Key, float]:
        return dict(zip(self.keys, (self.origin + self.span * point).clip(*self._bounds).tolist(), strict=True))

    def unweighted(self, point: Array) -> Array:
        """NaN where the model has no solution, and everywhere if it refuses the values."""
        key = point.tobytes()
        if key not in self._recent:
            if len(self._recent) == REMEMBERED:
                del self._recent[next(iter(self._recent))]
            self._recent[key] = self._evaluate(point)
        return self._recent[key]

    def residuals(self, point: Array) -> Array:
        return self.factors * penalized(self.unweighted(point))

    def _evaluate(self, point: Array) -> Array:
        self._count_trial()
        try:
            trial = trial_of(self.package, self.values(point))
        except (InputError, ArithmeticError):
            return np.full(self.factors.size, np.nan)
        columns = [column for target in self.targets for column in target.residuals(trial, self._quick).values()]
        return np.concatenate(columns)[self.used]


def factors_of(targets: Sequence[Target], weights: Any, by_quantity: Any, power: float) -> list[dict[str, Array]]:
    """The weights to that power, with 0 where nothing was measured."""
    weights = [1.0] * len(targets) if weights is None else weights
    if not is_sequence(weights) or len(weights) != len(targets):
        raise InputError(f"weights needs one entry for each of the {len(targets)} data sets, not {weights!r:.80}.")
    by_quantity = {} if by_quantity is None else by_quantity
    known = list(dict.fromkeys(name for target in targets for name in target.measured))
    if not isinstance(by_quantity, Mapping) or not set(by_quantity) <= set(known):
        raise InputError(f"quantity_weights must be a dict with keys from {known}, not {by_quantity!r:.80}.")
    factors = []
    for target, given in zip(targets, weights, strict=True):
        size = len(target.data)
        by_point = np.array([_weight(each) for each in given] if is_sequence(given) else [_weight(given)] * size)
        if by_point.size != size:
            raise InputError(f"There are {by_point.size} weights for the {size} points of {target.data!r}.")
        factors.append(
            {
                name: (by_point * _weight(by_quantity.get(name, 1.0)) * ~np.isnan(values)) ** power
                for name, values in target.measured.items()
            }
        )
    return factors


def _weight(given: Any) -> float:
    weight = number("A weight", given)
    if weight < 0.0:
        raise InputError(f"A weight is {weight:g}. It must be 0 or more.")
    return weight
