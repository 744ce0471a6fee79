"""The heat capacity of a liquid, from tables of measurements only."""

import contextlib
from collections.abc import Iterator

import chemicals
import numpy as np

from thermo_core import Compound
from thermo_plugins.databank import constants, curves
from thermo_plugins.databank.curves import Curve

HIGHEST_REDUCED = 0.9
"""In T / Tc. Above it the heat capacity climbs towards infinity, which the stored form cannot follow."""
AGREEMENT = 0.03
CONTRADICTION = 0.1
PLAUSIBLE_RATIOS = (0.5, 1.8)  # to the estimate by corresponding states


def _is_plausible(curve: Curve, fluid: Compound) -> bool:
    for T in np.linspace(curve.Tmin, curve.Tmax, 7).tolist():
        estimate = chemicals.Rowlinson_Poling(max(T, 0.4 * fluid.Tc), fluid.Tc, fluid.omega, fluid.ideal_gas_cp.at(T))
        if not PLAUSIBLE_RATIOS[0] < curve.function(T) / estimate < PLAUSIBLE_RATIOS[1]:
            return False
    return True


def _plausible_curves(cas: str, fluid: Compound) -> Iterator[Curve]:
    for whole in curves.liquid_cp(cas, fluid.Tc):
        curve = whole._replace(Tmax=min(whole.Tmax, HIGHEST_REDUCED * fluid.Tc))
        with contextlib.suppress(ArithmeticError, ValueError):
            if 0.0 < curve.Tmin < curve.Tmax and (curve.source == constants.REFERENCE or _is_plausible(curve, fluid)):
                yield curve


def _difference(first: Curve, second: Curve) -> float | None:
    """The largest relative difference where both hold, or None if their ranges do not meet."""
    low, high = max(first.Tmin, second.Tmin), min(first.Tmax, second.Tmax)
    if low > high:
        return None
    return max(abs(first.function(T) / second.function(T) - 1.0) for T in np.linspace(low, high, 7).tolist())


def _agree(first: Curve, second: Curve) -> bool:
    difference = _difference(first, second)
    return difference is not None and difference <= AGREEMENT


def _is_outvoted(curve: Curve, published: list[Curve]) -> bool:
    """Whether it contradicts the value at room temperature, and another source confirms that value."""
    for point in (each for each in published if each.is_point):
        is_confirmed = any(_agree(point, other) for other in published if not other.is_point)
        if is_confirmed and (_difference(point, curve) or 0.0) > CONTRADICTION:
            return True
    return False


def best_curve(cas: str, fluid: Compound) -> Curve | None:
    """The best source's curve; or a wider one that agrees with it, since the best may span only a few kelvins."""
    published = list(_plausible_curves(cas, fluid))
    if not published:
        return None
    if published[0].source == constants.REFERENCE:
        return published[0]
    kept = [curve for curve in published if not _is_outvoted(curve, published)] or published
    best = kept[0]
    if not best.Tmin <= constants.ROOM_TEMPERATURE <= best.Tmax:
        # Measurements of the cold or the hot liquid alone give way to a curve that covers ordinary conditions too.
        ordinary = (each for each in kept if each.Tmin <= constants.ROOM_TEMPERATURE <= each.Tmax and not each.is_point)
        best = next((each for each in ordinary if (_difference(each, best) or 0.0) <= CONTRADICTION), best)
    return max((curve for curve in kept if _agree(curve, best)), key=lambda curve: curve.Tmax - curve.Tmin)
