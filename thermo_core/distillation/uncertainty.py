"""How far a design moves with the error of its thermodynamics."""

import math
from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.special import stdtrit

from thermo_core.distillation import limits
from thermo_core.distillation.sizing import Sizing, size
from thermo_core.distillation.stages import Sized
from thermo_core.distillation.task import Mixture
from thermo_core.errors import ConvergenceError, InputError
from thermo_core.fitting.regression.covariance import Covariance, covariances
from thermo_core.fitting.regression.selection import trial_of
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.packages.trials import expected_error
from thermo_core.support.digits import percent
from thermo_core.support.notebook import html_fields

COVERAGE = 0.8


@dataclass(frozen=True)
class Uncertainty:
    """The same request, designed again at the edges of the error. Infinity stands for a split that cannot be made."""

    source: str
    """"covariance" if the parameters of a fit were varied, or "volatility" if the keys' relative volatility was."""
    volatility_error: float | None
    """The relative error that was put into that volatility, or None for a covariance."""
    coverage: float
    """The share of cases in which the true value is expected within the range."""
    minimum_reflux: tuple[float, float]
    """The lowest and the highest minimum reflux ratio."""
    stages: tuple[int, float]
    """The fewest and the most ideal stages."""
    may_be_impossible: bool
    """Whether an azeotrope or another limit lies within the error."""

    def _repr_html_(self) -> str:
        ranges = {"minimum_reflux": span(self.minimum_reflux), "stages": span(self.stages)}
        return html_fields("Uncertainty", asdict(self) | ranges)


class Outcome(NamedTuple):
    minimum_reflux: float
    stages: float
    obstacle: str = ""
    is_impossible: bool = False


def span(ends: tuple[float, float] | None) -> str:
    """A range as text."""
    return "" if ends is None else " to ".join(map(_end, ends))


def _end(value: float) -> str:
    if math.isinf(value):
        return "no limit"
    return f"{value:.3g}" if value < 999.0 else f"{value:.0f}"


def describe_error(volatility_error: float) -> str:
    return f"an error of {percent(volatility_error)} in the keys' relative volatility"


def assess(sizing: Sizing, sized: Sized, volatility_error: float | None) -> tuple[Uncertainty | None, list[str]]:
    """The ranges, if anything is known of the error, and the warnings that follow from them."""
    mixture, request = sizing.task.mixture, sizing.task.request
    fits = covariances(request.package)
    is_fitted = any(set(request.keys) <= compounds for _, sets in fits for compounds in sets)
    if volatility_error is None and is_fitted:
        source, error = "covariance", "the scatter of the fit"
        outcomes = _over_covariance(sizing, sized, [covariance for covariance, _ in fits])
    else:
        volatility_error = _expected_error(sizing) if volatility_error is None else volatility_error
        if volatility_error is None:
            return None, []
        source, error = "volatility", describe_error(volatility_error)
        shift = math.log1p(volatility_error)
        outcomes = [_outcome(sizing, sized, mixture, each) for each in (shift, -shift)]

    refluxes = [sizing.minimum_reflux, *(each.minimum_reflux for each in outcomes)]
    counts = [sized.column.stages, *(each.stages if each.obstacle else math.ceil(each.stages) for each in outcomes)]
    worst = max(outcomes, key=lambda each: (each.is_impossible, bool(each.obstacle)))
    notes = []
    if worst.is_impossible:
        notes.append(f"This split may be impossible. Within {error}, the answer can be: {worst.obstacle}")
    elif math.isinf(max(refluxes)):
        notes.append(f"The ranges have no upper end: at the edge of {error}, no design was found. {worst.obstacle}")
    ranges = (min(refluxes), max(refluxes)), (int(min(counts)), max(counts))
    return Uncertainty(source, volatility_error, COVERAGE, *ranges, worst.is_impossible), notes


def _expected_error(sizing: Sizing) -> float | None:
    """That of the two keys alone. If they do not boil at the column's pressure, that of the feed."""
    mixture, request = sizing.task.mixture, sizing.task.request
    keys = np.isin(np.arange(mixture.z.size), [mixture.light, mixture.heavy]) / 2.0
    try:
        state = mixture.package.flash(mixture.spread(keys), P=request.mean_P, vapor_fraction=0.5)
    except ConvergenceError:
        state = sizing.feed.saturated
    return expected_error(request.package, state).get("volatility")


def _outcome(nominal: Sizing, sized: Sized, mixture: Mixture, ln_alpha_shift: float = 0.0) -> Outcome:
    if found := nominal.nearby(mixture, ln_alpha_shift, sized.column):
        return Outcome(*found)
    try:
        sizing = size(mixture, ln_alpha_shift)
    except (InputError, ConvergenceError) as error:
        return Outcome(math.inf, math.inf, limits.first_sentence(error), isinstance(error, InputError))
    try:
        return Outcome(sizing.minimum_reflux, sizing.stages(sizing.reflux))
    except ConvergenceError as error:
        return Outcome(sizing.minimum_reflux, math.inf, limits.first_sentence(error))


def _axes(covariance: Covariance) -> Matrix:
    """The half-axes of the ellipsoid on which any one result reaches the ends of its range, as columns."""
    spread = np.sqrt(covariance.matrix.diagonal()) + 1e-100
    variances, directions = np.linalg.eigh(covariance.matrix / np.outer(spread, spread))
    radius = stdtrit(covariance.degrees_of_freedom, 0.5 + 0.5 * COVERAGE)
    return np.asarray(radius * spread[:, None] * directions * np.sqrt(np.maximum(variances, 0.0)))


def _over_covariance(sizing: Sizing, sized: Sized, fits: list[Covariance]) -> list[Outcome]:
    """Designs at the ends of the ellipsoid's axes, and then where these show each result to change the most."""
    request = sizing.task.request
    centre = np.array([value for each in fits for value in each.values.values()])
    keys, axes = [key for each in fits for key in each.values], block_diag(*map(_axes, fits))

    def at(values: Vector) -> Outcome:
        try:
            package = trial_of(request.package, dict(zip(keys, values.tolist(), strict=True)))
        except (InputError, ArithmeticError) as error:
            return Outcome(math.inf, math.inf, limits.first_sentence(error))
        return _outcome(sizing, sized, Mixture(request, package))

    def both_ways(direction: Vector) -> list[Outcome]:
        return [at(centre + way * axes @ direction) for way in (1.0, -1.0)]

    pairs = [both_ways(direction) for direction in np.eye(len(keys))]
    outcomes = [each for pair in pairs for each in pair]
    if len(keys) > 1:
        for field in ("minimum_reflux", "stages"):
            # Reciprocals stay finite where a split becomes impossible.
            slopes = np.array([np.diff([1.0 / (1.0 + getattr(each, field)) for each in pair])[0] for pair in pairs])
            if slopes.any():
                outcomes += both_ways(slopes / np.linalg.norm(slopes))
    return outcomes
