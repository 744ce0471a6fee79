"""What a liquid's heat capacity is known or estimated to be, for the fits that are held to it."""

from typing import NamedTuple

import numpy as np

from thermo_core.compounds.correlations import Array
from thermo_core.compounds.record import Compound
from thermo_core.units.constants import R

REDUCED_RANGE = (0.35, 0.92)
"""Outside it the estimate would rise without limit, and is held constant instead."""
MEASURED_ERROR = 0.01
ESTIMATED_ERROR = 0.05
REACH = 0.2
"""The distance from the measurements, in T / Tc, at which their continuation is no better than the estimate."""


class LiquidHeat(NamedTuple):
    """The heat capacity of a saturated liquid, at each of some temperatures."""

    cp: Array
    """In J/(mol K)."""
    residual_cp: Array
    """`cp` less that of the ideal gas, in J/(mol K)."""
    error: Array
    """The likely error, as a share of `cp`."""


def _rowlinson_poling(compound: Compound, T: Array) -> Array:
    """The residual Cp by corresponding states: Poling, Prausnitz and O'Connell (2001)."""
    Tr = np.clip(T / compound.Tc, *REDUCED_RANGE)
    correction = 4.2775 + 6.3 * np.cbrt(1.0 - Tr) / Tr + 0.4355 / (1.0 - Tr)
    residual: Array = R * (1.586 + 0.49 / (1.0 - Tr) + max(compound.omega, 0.0) * correction)
    return residual


def liquid_heat(compound: Compound, T: Array) -> LiquidHeat:
    """The saturated liquid's heat capacity at an array of temperatures in K, for a model that is fitted to it.

    It is the compound's `liquid_cp` within its range. Below the range the residual Cp stays constant, and above it
    that changes as the estimate does. With no curve it is the estimate, by the corresponding states of Poling,
    Prausnitz and O'Connell (2001).

    Returns:
        The arrays `cp` and `residual_cp` in J/(mol K), and `error`, which is the likely error as a share of `cp`.
    """
    ideal = np.array([compound.ideal_gas_cp.at(each) for each in T.tolist()])
    residual, error = _rowlinson_poling(compound, T), np.full(T.size, ESTIMATED_ERROR)
    if (curve := compound.liquid_cp) is not None:
        nearest = np.clip(T, curve.Tmin, curve.Tmax)
        rise = np.where(nearest < T, residual - _rowlinson_poling(compound, nearest), 0.0)
        known = {each: curve.at(each) - compound.ideal_gas_cp.at(each) for each in set(nearest.tolist())}
        residual = np.array([known[each] for each in nearest.tolist()]) + rise
        error = np.interp(abs(T - nearest) / compound.Tc, (0.0, REACH), (MEASURED_ERROR, ESTIMATED_ERROR))
    # Where an estimated ideal gas exceeds the measured liquid, the continuation could otherwise fall through zero.
    cp = np.maximum(ideal + residual, 0.5 * ideal)
    return LiquidHeat(cp, cp - ideal, error)
