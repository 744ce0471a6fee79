"""A binary's activity coefficients over all compositions, and whether its liquid splits."""

import math
from typing import NamedTuple

import numpy as np

from thermo_core import Package
from thermo_core.kernels import (
    OK,
    VALUES,
    Excess,
    ExcessKernel,
    Isotherm,
    Matrix,
    Vector,
    copy,
    evaluate_excess,
    fill,
    new,
    prepare_excess,
    routine,
)

TEMPERATURES = (278.15, 298.15, 323.15, 348.15, 373.15)
"""Where a pair's miscibility is looked at."""
LIQUID_PRESSURE = 2e6
"""At which an equation of state is looked at: no solvent boils there."""
ROUNDING = 1e-9
"""A `stability` must be below minus this to count. That of Wilson's equation can be 0 within rounding, but no less."""
_LOGITS = np.linspace(-7.0, 7.0, 113)
_GRID = 1.0 / (1.0 + np.exp(np.column_stack([-_LOGITS, _LOGITS])))


@routine
def _sample(kernel: ExcessKernel, T: float, x: Matrix, ln_gamma: Matrix) -> None:
    at, excess = new(Isotherm, kernel.n, kernel.cache_size), new(Excess, kernel.n)
    prepare_excess(kernel, at, T, VALUES)
    for k in range(x.shape[0]):
        if evaluate_excess(kernel, at, x[k], VALUES, excess) != OK:
            fill(excess.ln_gamma, math.nan)
        copy(excess.ln_gamma, ln_gamma[k])


class Binary(NamedTuple):
    """Two compounds of a quiet package, of any model."""

    package: Package
    names: tuple[str, str]


def sample(liquid: ExcessKernel | Binary, T: float, compositions: Matrix) -> Matrix:
    """ln gamma at each composition; of a package, ln phi, which differs from it by constants."""
    ln_gamma = np.empty_like(compositions)
    if isinstance(liquid, ExcessKernel):
        _sample.unchecked(liquid, T, compositions, ln_gamma)
        return ln_gamma
    package = liquid.package
    places = [package.names.index(name) for name in liquid.names]
    amounts = np.zeros((len(compositions), len(package.names)))
    amounts[:, places] = compositions
    return np.array([package.phase(x, T=T, P=LIQUID_PRESSURE, kind="liquid").ln_phi for x in amounts])[:, places]


def stability(liquid: ExcessKernel | Binary, T: float) -> Vector:
    """d ln(x1 gamma1) / d ln x1 across the compositions: 1 in an ideal liquid, and negative where it must split."""
    ln_gamma = sample(liquid, T, _GRID)
    slopes: Vector = 1.0 + np.diff(ln_gamma[:, 0] - ln_gamma[:, 1]) / np.diff(_LOGITS)
    return slopes


def splits(liquid: ExcessKernel | Binary, T: float) -> int:
    """In how many separate ranges of composition the liquid is unstable."""
    is_unstable = stability(liquid, T) < -ROUNDING
    return int(np.count_nonzero(np.diff(is_unstable.astype(int), prepend=0) > 0))
