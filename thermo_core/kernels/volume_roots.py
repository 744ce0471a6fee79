"""Volume roots, and the side of the isotherm that a root lies on, for a Helmholtz energy with at most one loop.

Both work in the packing, covolume / V, which runs from 0 to 1, and in the reduced pressure, P covolume / RT.
"""

import math

from thermo_core.jit.blocks import Vector
from thermo_core.jit.compiler import Inline, Routine, inline, routine
from thermo_core.kernels.contract import DENSE, LIQUID, NEAR_CRITICAL, STABLE, VAPOR, Isotherm, Kernel
from thermo_core.units.constants import R

Energy = Inline[..., tuple[float, float, float]]

ITERATIONS = 200
TOLERANCE = 1e-13
"""On the square of the last relative step, which bounds the error that is left."""
IDEAL = 1e-100
"""A reduced pressure below which the vapour is ideal, and the square of its volume could overflow."""
# Multiples of the critical packing. Between the first two lies the least slope of an isotherm that has a loop.
THINNEST_LIQUID, DENSEST_VAPOR, LIQUID_START = 0.4, 2.2, 3.3
DEEP_LOOP = -0.14
"""A least reduced slope that a cubic reaches some 9 % below the critical temperature of its composition."""
STOP_AT_SPINODAL, CROSS_SPINODAL = 0, 1
"""What a search for a root does where its branch of the isotherm ends."""
GOLDEN = 0.5 * (3.0 - math.sqrt(5.0))


def _isotherm(energy: Energy) -> Inline[..., tuple[float, float]]:
    @inline
    def pressure(
        kernel: Kernel, at: Isotherm, x: Vector, work: Vector, covolume: float, packing: float
    ) -> tuple[float, float]:
        """The reduced pressure and its slope."""
        V = covolume / packing
        _, F_V, F_VV = energy(kernel, at, x, work, V)
        return packing * (1.0 - V * F_V), 1.0 + V * V * F_VV

    return pressure


@inline
def _step(excess: float, slope: float, free: float, bend: float) -> float:
    """Halley's step on excess * free, which has no pole at the covolume; `bend` is its second derivative.

    It is held to twice Newton's step, which on a convex or concave branch can pass a root but not the branch's end.
    """
    value, rise = excess * free, slope * free - excess
    divisor = rise * rise - 0.5 * value * bend
    if rise > 0.0 and free * rise * slope < 2.0 * divisor:
        return -value * rise / divisor
    return -2.0 * excess / slope


def _branch_follower(energy: Energy, critical_packing: float) -> Routine[..., float]:
    pressure = _isotherm(energy)
    thinnest, densest = THINNEST_LIQUID * critical_packing, DENSEST_VAPOR * critical_packing
    liquid_start = min(LIQUID_START * critical_packing, 0.85)

    @routine
    def follow(
        kernel: Kernel, at: Isotherm, x: Vector, work: Vector, covolume: float, goal: float, side: int, at_end: int
    ) -> float:
        """The packing at which the reduced pressure is `goal`, searched from the liquid or the vapour `side`.

        With STOP_AT_SPINODAL the result is NaN if that branch ends before it reaches the pressure.
        """
        stops = at_end == STOP_AT_SPINODAL
        if side == VAPOR and goal < IDEAL:
            return goal
        low, high, start = 0.0, 1.0, liquid_start
        packing = start if side == LIQUID else goal
        last, last_value, last_rise = 0.0 if side == VAPOR else packing, -goal, 1.0 + goal
        for _ in range(ITERATIONS):
            reached, slope = pressure(kernel, at, x, work, covolume, packing)
            excess, free = reached - goal, 1.0 - packing
            if excess < 0.0:
                low = packing
            else:
                high = packing
            if stops and side == VAPOR and high == 1.0 and slope * (densest - packing) < -excess:
                return math.nan
            ends = low == 0.0 and packing < start and slope * (packing - thinnest) < excess
            if stops and side == LIQUID and ends:
                return math.nan

            value, rise, bend, step = excess * free, slope * free - excess, 0.0, math.nan
            if abs(packing - last) > 1e-5 * packing:  # from the cubic through both points; closer ones give noise
                inverse = 1.0 / (packing - last)
                bend = (2.0 * last_rise + 4.0 * rise - 6.0 * (value - last_value) * inverse) * inverse
            if slope > 0.0:
                if abs(excess) < 4e-16 * packing:
                    return packing
                step = _step(excess, slope, free, bend if math.isfinite(bend) else 0.0)
                if max(abs(step), abs(excess / slope)) ** 2 < TOLERANCE * min(slope, 1.0) * (packing * free) ** 2:
                    return packing + step
            last, last_value, last_rise = packing, value, rise
            if low < packing + step < high:
                packing += step
            elif high - low > 4e-16 * high:
                packing = 0.5 * (low + high) if low > 0.0 else 0.75 * high
            elif high < 1.0 and abs(excess) <= 1e-9 * packing * (1.0 + abs(slope)):
                return packing
            elif side == LIQUID and 0.7 * start > critical_packing:  # the pressure falls again towards the covolume
                low, high, start = 0.0, 1.0, 0.7 * start
                packing = last = start
            else:
                break
        return math.nan

    return follow


def volume_finder(energy: Energy, critical_packing: float = 0.25) -> Inline[..., tuple[float, float]]:
    """The least and the greatest volume at a pressure. If one root is asked for, it may be given as both."""
    follow = _branch_follower(energy, critical_packing)

    @inline
    def find(
        kernel: Kernel, at: Isotherm, x: Vector, work: Vector, P: float, covolume: float, root: int
    ) -> tuple[float, float]:
        goal = P * covolume / (R * at.T)
        if goal > critical_packing:  # above the top of any loop
            first = second = follow(kernel, at, x, work, covolume, goal, LIQUID, CROSS_SPINODAL)
        else:
            side, other = (LIQUID, VAPOR) if root == LIQUID else (VAPOR, LIQUID)
            first = second = follow(kernel, at, x, work, covolume, goal, side, STOP_AT_SPINODAL)
            # The caller names a lone root by its packing. If that name would be wrong, look for the other root too.
            named_rightly = first > critical_packing if root == LIQUID else first < critical_packing
            if root == STABLE or not named_rightly:
                at_end = CROSS_SPINODAL if math.isnan(first) else STOP_AT_SPINODAL
                second = follow(kernel, at, x, work, covolume, goal, other, at_end)
            if not abs(first - second) > 1e-9 * first:
                first = second = second if math.isnan(first) else first
        return covolume / max(first, second), covolume / min(first, second)

    return find


def character_finder(energy: Energy, critical_packing: float) -> Routine[..., int]:
    """Make a routine that tells on which side of its isotherm a phase lies.

    The routine searches for the isotherm's least slope by golden section. If that is negative, there is a loop.

    Args:
        energy: As for `helmholtz_evaluator`. Its isotherms have at most one loop around the critical density.
        critical_packing: A rough value of the covolume divided by the critical volume.

    Returns:
        A routine `(kernel, at, x, work, V, covolume)` that returns LIQUID, VAPOR, DENSE or NEAR_CRITICAL.
    """
    pressure = _isotherm(energy)

    @routine
    def character(kernel: Kernel, at: Isotherm, x: Vector, work: Vector, V: float, covolume: float) -> int:
        packing = covolume / V
        low, best, high = (
            THINNEST_LIQUID * critical_packing,
            critical_packing,
            min(DENSEST_VAPOR * critical_packing, 0.9),
        )
        if packing < low:
            return VAPOR
        least = pressure(kernel, at, x, work, covolume, best)[1]
        while least > DEEP_LOOP and high - low > 1e-5:
            if least - (0.0 if least > 0.0 else DEEP_LOOP) > 200.0 * (high - low) ** 2:
                break  # the rest of the search could not change the answer
            trial = best + GOLDEN * (high - best if high - best > best - low else low - best)
            slope = pressure(kernel, at, x, work, covolume, trial)[1]
            if slope < least:
                best, trial, least = trial, best, slope
            low, high = (trial, high) if trial < best else (low, trial)
        if least <= 0.0:
            return VAPOR if packing < best else LIQUID if least <= DEEP_LOOP else NEAR_CRITICAL
        return DENSE if packing > 0.7 * critical_packing else VAPOR

    return character
