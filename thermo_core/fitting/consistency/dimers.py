"""The vapour of carboxylic acids: an ideal gas of single molecules and dimers in chemical equilibrium."""

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.files.names import Array
from thermo_core.modeling.activity import dimers

MOST_STEPS = 30
TOLERANCE = 1e-14


def root_of_constant(acid: Compound, T: Array) -> Array:
    """The square root of K, the dimer's pressure over the square of the monomer's, in 1/Pa. It is 0 for no acid."""
    values = {each.name: each.value for each in dimers.resolve([acid], dimers=True).parameters}
    if not values:
        return np.zeros_like(T)
    A, B, C = (values[name] for name in dimers.NAMES)
    return np.asarray(np.exp(0.5 * (A + B / T + C * (1.0 - 340.0 / T) ** 2)))


def fugacity_coefficients(roots: Array, y: Array, P: Array) -> Array:
    """Each monomer's pressure over y P. `roots` and `y` have a row for each compound and a column for each point.

    With s as the sum of sqrt(K) times the monomer's pressure, all dimers together have the pressure s^2. Then

        phi = (1 + s^2 / P) / (1 + 2 s sqrt(K))

    and s is found by Newton's method. The start is the exact value for a vapour with one acid.
    """
    largest = roots.max(axis=0)
    mean = (roots * y).sum(axis=0)
    s = 2.0 * mean * P / (1.0 + np.sqrt(1.0 + 4.0 * (2.0 * largest - mean) * mean * P))
    for _ in range(MOST_STEPS):
        monomers = 1.0 / (1.0 + 2.0 * s * roots)
        terms = roots * y * monomers
        excess = s - (P + s**2) * terms.sum(axis=0)
        if (abs(excess) <= TOLERANCE * s).all():
            break
        s = s - excess / (1.0 + 2.0 * (terms * ((P + s**2) * roots * monomers - s)).sum(axis=0))
    return np.asarray((1.0 + s**2 / P) * monomers)
