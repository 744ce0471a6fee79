"""How well the data determine each fitted parameter, by linearised least squares."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from thermo_core.files.names import Array

SAME_EFFECT = 0.9999
"""Two parameters with a correlation above this cannot be told apart."""
INSEPARABLE, UNCERTAIN = 0.999, 0.25
"""Nor can two with a correlation above the first, if a standard error is over the second share of its usual range."""
RESOLUTION = 1e-5
"""A direction in which the residuals change less than this, relative to the steepest, is lost in rounding."""


def errors_and_correlations(jacobian: Array, residuals: Array) -> tuple[Array, Array]:
    """The standard errors and the correlations of a least-squares estimate."""
    count, size = jacobian.shape
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths[lengths == 0.0] = 1.0
    padded = np.vstack([jacobian / lengths, np.zeros((size, size))])
    _, singular, directions = np.linalg.svd(padded, full_matrices=False)
    covariance = (directions.T / np.maximum(singular, RESOLUTION) ** 2) @ directions
    spread = np.sqrt(np.diag(covariance))
    lost = (abs(directions[singular < RESOLUTION]) > 0.01).any(axis=0) | (count <= size)
    errors = spread / lengths * math.sqrt(residuals @ residuals / max(count - size, 1))
    return np.where(lost, math.inf, errors), covariance / np.outer(spread, spread)


def parameter_doubts(names: Sequence[str], margins: Array, errors: Array, correlations: Array) -> Iterator[str]:
    """Warnings about the parameters. `margins` are their scaled distances from the nearer bound."""
    labels = np.array(names)
    limits = np.where(np.maximum.outer(errors, errors) > UNCERTAIN, INSEPARABLE, SAME_EFFECT)
    tied = (abs(correlations - np.eye(len(labels))) > limits).any(axis=1) | (errors == math.inf)
    if tied.any():
        yield (
            f"{', '.join(labels[tied])} cannot be told apart by these data: other values fit as well. "
            "Fix some, or add data at other conditions."
        )
    bounded = margins < 1e-6
    if bounded.any():
        yield f"The fit ended on a bound of {', '.join(labels[bounded])}, where standard errors do not hold."
