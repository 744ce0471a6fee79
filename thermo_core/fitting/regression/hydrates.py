"""Fit the constants of a hydrate model, such as a guest's Kihara potential."""

import functools
import inspect
import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from thermo_core.errors import ConvergenceError, InputError, ThermoWarning
from thermo_core.files.measurements.data import HydrateData
from thermo_core.files.names import Array
from thermo_core.fitting.regression.deviations import FittedSet, deviations
from thermo_core.fitting.regression.drawing import FittedModel
from thermo_core.fitting.regression.problem import counting_trials
from thermo_core.fitting.regression.result import FitResult, parameter_lines
from thermo_core.fitting.regression.search import Search
from thermo_core.fitting.regression.selection import read_bounds
from thermo_core.fitting.regression.standard_errors import errors_and_correlations, parameter_doubts
from thermo_core.fitting.regression.targets import T_TO_P, penalized
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.points import hydrate_point
from thermo_core.units.quantities import Units


@dataclass(frozen=True, eq=False, repr=False)
class HydrateFit(FitResult):
    """A fitted hydrate model, and how well it meets the data. Made by `fit_hydrate`. Print it for a report."""

    model: HydrateModel
    """The model with the fitted values, to give as `model=` to the hydrate functions."""
    values: Mapping[str, float]
    """The fitted values by keyword, in the units that `make_model` takes."""
    standard_errors: Mapping[str, float]
    """The standard error of each value, by linearised least squares. It is infinite if the data leave it open."""
    correlations: Array
    """The matrix of correlations between the parameters, in the order of `values`."""
    sets: tuple[FittedSet, ...]
    """The one data set. Its `before` is for the defaults of `make_model`, or else the middle of the bounds."""
    notes: tuple[str, ...]
    """What the fit warned of, such as parameters that cannot be told apart."""

    def _drawn(self) -> FittedModel:
        return FittedModel(self.model.name, self.sets, package=None)

    def _repr_html_(self) -> str:
        return self._html(self.model.name, self.values, self.standard_errors)

    def _describe(self, units: Units) -> str:
        lines = parameter_lines(self.values, self.standard_errors, self.correlations)
        return "\n".join([self.model.name, *lines, *(each._describe(units) for each in self.sets)])


def fit_hydrate(
    make_model: Callable[..., HydrateModel],
    data: HydrateData,
    bounds: Mapping[str, tuple[float, float]],
    *,
    progress: bool | None = None,
) -> HydrateFit:
    """Fit constants of a hydrate model by least squares on the hydrate temperatures at the measured pressures.

    Args:
        make_model: A function that takes the keys of `bounds` as keywords, and returns a `HydrateModel`.
        data: The measured points, as from `read_hydrate`.
        bounds: Finite (low, high) by keyword. The search covers this range.
        progress: Whether a fit of over a second shows progress. By default it does on a terminal.

    Raises:
        ConvergenceError: The best constants give no hydrate at some of the points.
    """
    if not callable(make_model) or not isinstance(data, HydrateData) or not isinstance(bounds, Mapping) or not bounds:
        raise InputError("Give a function that makes a hydrate model, data from read_hydrate, and {name: (low, high)}.")
    low, high = np.array([read_bounds(name, each) for name, each in bounds.items()]).T
    if not np.isfinite(high - low).all():
        raise InputError(f"The bounds {bounds} must be finite, as they are the range that is searched.")
    if len(data) < len(bounds):
        raise InputError(f"{len(data)} points cannot determine {len(bounds)} constants. Give more, or fit fewer.")

    def values(point: Array) -> dict[str, float]:
        return dict(zip(bounds, (low + (high - low) * point).tolist(), strict=True))

    middle = np.full(low.size, 0.5)
    original = _original(make_model, values(middle))

    @functools.lru_cache(maxsize=16)
    def temperatures(*point: float) -> Array:
        count_trial()
        return _temperatures(make_model(**values(np.array(point))), data)

    def residuals(point: Array) -> Array:
        return penalized(T_TO_P * (temperatures(*point) - data.T) / data.T.mean())

    search = Search(residuals, np.zeros(low.size), np.ones(low.size), absolute=False)
    with counting_trials(original.name, progress) as count_trial, warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermoWarning)
        best = search.from_samples(middle, seed=0)
        before, after = {"T": _temperatures(original, data)}, {"T": temperatures(*best)}
        errors, correlations = errors_and_correlations(search.jacobian(best), residuals(best))
    if failed := np.isnan(after["T"]).sum():
        raise ConvergenceError(f"The best constants found give no hydrate at {failed} points. Try other bounds.")
    notes = tuple(parameter_doubts(list(bounds), np.minimum(best, 1.0 - best), errors, correlations))
    for note in notes:
        warnings.warn(note, ThermoWarning, 2)
    standard_errors = dict(zip(bounds, (errors * (high - low)).tolist(), strict=True))
    fitted = FittedSet(data, after, deviations(before, {"T": data.T}), deviations(after, {"T": data.T}))
    return HydrateFit(make_model(**values(best)), values(best), standard_errors, correlations, (fitted,), notes)


def _original(make_model: Callable[..., HydrateModel], middle: Mapping[str, float]) -> HydrateModel:
    try:
        signature = inspect.signature(make_model)
        signature.bind(**middle)
    except (TypeError, ValueError) as error:
        raise InputError(f"The function that makes the model cannot be given {list(middle)}: {error}.") from None
    optional = {name for name, each in signature.parameters.items() if each.default is not each.empty}
    model = make_model(**{name: value for name, value in middle.items() if name not in optional})
    if not isinstance(model, HydrateModel):
        raise InputError(f"The function must return a HydrateModel, not {model!r:.80}.")
    return model


def _temperatures(model: HydrateModel, data: HydrateData) -> Array:
    def temperature(point: int) -> float:
        gas, aqueous = data.composition(point)
        try:
            return hydrate_point(gas, P=data.P.item(point), aqueous=aqueous, model=model).T
        except ConvergenceError:
            return math.nan

    return np.array([temperature(point) for point in range(len(data))])
