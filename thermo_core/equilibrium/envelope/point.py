"""One point of a line along which phase 0 keeps its fraction, and the line's direction there.

With a fraction of zero the line is a phase boundary. The unknowns are ln T, ln P, the fractions, and for each further
phase its ln K and ln volume against phase 0. Holding any one of them fixes a point, and all of them are smooth along
the line, also through a critical point. After Michelsen, Fluid Phase Equilibria 4 (1980) 1; the volumes are added
because they alone tell the phases apart in a pure compound or an azeotrope.

The compositions and their derivatives come from the flash's `newton`, but not the iteration. A flash starts far off and
takes long damped steps. A point starts close, and must fail fast so that the step along the line is shortened.
"""

import functools
import math

import numpy as np

from thermo_core.equilibrium.newton import Unknowns, add_nonideality, differentiate_x, equations_with, set_compositions
from thermo_core.equilibrium.split import SAME_PHASE, SLOTS, Split, assign, copy_phase, distance, record
from thermo_core.equilibrium.status import NOT_CONVERGED
from thermo_core.jit.blocks import (
    Block,
    Matrix,
    Vector,
    array,
    flat,
    following,
    matrix,
    new,
    offset_of,
    place,
    size_of,
    vector,
)
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import clamp, copy, exp, fill, log, sqrt
from thermo_core.jit.lanes import add_multiple, combine_rows
from thermo_core.jit.linear import solve_augmented
from thermo_core.kernels.contract import COMPOSITION, OK, THERMAL, VALUES, Isotherm, Properties, evaluate, prepare
from thermo_core.kernels.fluid import Fluid, kernel_of
from thermo_core.units.constants import R

LN_T, LN_P, FRACTIONS = range(3)
"""Positions among the unknowns."""
JACOBIAN = THERMAL | COMPOSITION
ITERATIONS = 24
TOLERANCE = 1e-11
LAST_STEP = 1e-4
"""Near a critical point a small residual proves little, so the last step must be small as well, in paces."""
STALLED, JITTER = 1e-3, 1e-2
"""Near a critical point: the residual below which steps can wander, and the paces that rounding can cause."""
VOLUME_WEIGHT = 1e-3
"""Of a volume's residual, which rounding blurs where the phase is very compressible."""
PACE_LN_T, PACE_LN_P, PACE_LN_K, PACE_LN_VOLUME, PACE_SHARE = 0.05, 0.8, 1.0, 0.8, 0.4
"""One pace is the distance along a line in which the first of these is used up."""


class Point(Block):
    """Followed by its `Split`. Make one with `place_point`."""

    held: int
    """The unknown that was held to find this point."""
    crossed: int
    """The phase that was one with phase 0 at a critical point just before this one, or 0."""
    vapor: int
    """Which phase is the vapour, or -1."""
    values: Vector = array("m")
    slope: Vector = array("m")
    """The change of each unknown in one pace along the line."""
    weight: Vector = array("m")
    """Paces for a unit change of each unknown."""


@inline
def ratios_at(n: int, count: int, k: int) -> int:
    """Where the ln K and then the ln volume of phase k start. For k = count, the number of unknowns."""
    return FRACTIONS + count + (k - 1) * (n + 1)


@inline
def point_size(n: int) -> int:
    return size_of(Point, n, ratios_at(n, SLOTS, SLOTS)) + size_of(Split, n)


@inline
def place_point(memory: Vector, n: int) -> Point:
    point = place(Point, memory, n, ratios_at(n, SLOTS, SLOTS))
    place(Split, memory[point.buffer.size :], n)
    return point


@inline
def split_of(point: Point) -> Split:
    return following(Split, point)


@inline
def unknowns(point: Point) -> int:
    return ratios_at(point.n, split_of(point).count, split_of(point).count)


@functools.cache
def columns(n: int) -> dict[str, int]:
    """Where each field of a point and of its split lies in a row, and where the "split" starts and the row "ends"."""
    m = ratios_at(n, SLOTS, SLOTS)
    start = size_of(Point, n, m)
    of_point = {field: offset_of(Point, field, n, m) for field in (*Point._scalars, *Point._arrays)}
    of_split = {field: start + offset_of(Split, field, n, 0) for field in (*Split._scalars, *Split._arrays)}
    return of_point | of_split | {"split": start, "ends": point_size(n)}


def blank_split(n: int) -> Vector:
    """Memory for a flash to fill."""
    at = columns(n)
    return np.empty(at["ends"] - at["split"])


@routine
def assign_point(source: Point, target: Point) -> None:
    copy(source.buffer, target.buffer)
    assign(split_of(source), split_of(target))


@routine
def start_from(source: Split, order: Vector, memory: Vector) -> None:
    """Make an unsolved point in `memory` from these phases of a split, in this order."""
    n, count = source.n, order.size
    fill(memory, 0.0)
    point = place_point(memory, n)
    split = split_of(point)
    split.T, split.P, split.count = source.T, source.P, count
    point.values[LN_T], point.values[LN_P] = log(source.T), log(source.P)
    for k in range(count):
        copy_phase(source, int(order[k]), split, k)
        point.values[FRACTIONS + k] = split.fraction[k]
        if k:
            ratios = point.values[ratios_at(n, count, k) :]
            for i in range(n):
                ratios[i] = split.ln_phi[0, i] - split.ln_phi[k, i]
            ratios[n] = log(split.volume[k] / split.volume[0])


@routine
def _spread(z: Vector, point: Point, ratios: Unknowns) -> int:
    """Set the split's T, P, fractions and compositions. Returns False if a negative fraction allows none."""
    n, split, values = point.n, split_of(point), point.values
    split.T, split.P = exp(values[LN_T]), exp(values[LN_P])
    for k in range(split.count):
        split.fraction[k], start = values[FRACTIONS + k], ratios_at(n, split.count, k)
        for i in range(n):
            ratios.ln_K[k, i] = values[start + i] if k else 0.0
    return set_compositions(z, ratios, split)


@routine
def compose(z: Vector, point: Point) -> None:
    """Bring the split's T, P, fractions and compositions into step with the unknowns."""
    _spread(z, point, new(Unknowns, point.n, split_of(point).count))


@inline
def _add_term(count: int, sign: float, by_x: Vector, dx: Matrix, term: Vector, row: Vector) -> None:
    """Add to a row the derivatives of a term, from those by a phase's mole numbers and the derivatives of these."""
    n = by_x.size
    combine_rows(by_x, dx, term)
    for p in range(count):
        row[FRACTIONS + p] += sign * term[(count - 1) * n + p]
    for p in range(1, count):
        start = ratios_at(n, count, p)
        add_multiple(row[start : start + n], sign, term[(p - 1) * n :])


@inline
def _is_feed(split: Split, k: int) -> bool:
    """Whether phase k is the whole feed, so that its composition depends on no unknown."""
    return bool(k == 1 and split.count == 2 and split.fraction[0] == 0.0)


@routine
def _add_derivatives(split: Split, ratios: Unknowns, k: int, phase: Properties, system: Matrix) -> None:
    """Of phase k's terms: its sum of mole fractions, its fugacities and its volume."""
    n, count, T, P, V, sign = split.n, split.count, split.T, split.P, phase.volume, 1.0 if k else -1.0
    dx, term, by_x = matrix(n, (count - 1) * n + count), vector((count - 1) * n + count), vector(n)
    differentiate_x(ratios, split, k, dx)
    fill(by_x, 1.0)
    _add_term(count, 1.0, by_x, dx, term, system[FRACTIONS + k])
    for i in range(n):
        by_x[i] = R * T * (phase.dln_phi_dP[i] + 1.0 / P) / V - 1.0
    for p in equations_with(k, count):
        start = ratios_at(n, count, p)
        for i in range(n):
            system[start + i, LN_T] += sign * T * phase.dln_phi_dT[i]
            system[start + i, LN_P] += sign * P * phase.dln_phi_dP[i]
        if not _is_feed(split, k):
            add_nonideality(sign, phase, dx, FRACTIONS + count, n + 1, FRACTIONS, system[start : start + n])
        system[start + n, LN_T] -= sign * T * phase.dV_dT / V
        system[start + n, LN_P] -= sign * P * phase.dV_dP / V
        _add_term(count, -sign, by_x, dx, term, system[start + n])
    if k > 0:
        for r in range(ratios_at(n, count, k), ratios_at(n, count, k + 1)):
            system[r, r] += 1.0


@routine
def _set_residuals(point: Point, ratios: Unknowns, system: Matrix) -> float:
    n, split, size, error = point.n, split_of(point), unknowns(point), 0.0
    for k in range(split.count):
        system[FRACTIONS + k, size] = -log(ratios.total[k])
        error += system[FRACTIONS + k, size] ** 2
    for k in range(1, split.count):
        start = ratios_at(n, split.count, k)
        for i in range(n):
            system[start + i, size] = split.ln_phi[0, i] - split.ln_phi[k, i] - point.values[start + i]
            error += system[start + i, size] ** 2
        system[start + n, size] = log(split.volume[k] / split.volume[0]) - point.values[start + n]
        error += (VOLUME_WEIGHT * system[start + n, size]) ** 2
    return math.sqrt(error)


@routine
def linearize(fluid: Fluid, z: Vector, point: Point, want: int, system: Matrix) -> float:
    """Evaluate the phases, fill in the negated residuals, and return their length. `want` is VALUES or JACOBIAN.

    Each equation has the row of its own unknown. Those of ln T and ln P are left for the two things that are held.
    """
    n, split, kernel = point.n, split_of(point), kernel_of(fluid)
    at, phase, ratios = new(Isotherm, n, kernel.cache_size), new(Properties, n), new(Unknowns, n, split.count)
    if not _spread(z, point, ratios):
        return math.nan
    if want == JACOBIAN:
        fill(flat(system), 0.0)
    prepare(kernel, at, split.T, want)
    for k in range(split.count):
        needed = THERMAL if want == JACOBIAN and _is_feed(split, k) else want
        evaluate(kernel, at, split.P, split.x[k], int(split.root[k]), needed, phase)
        record(split, k, phase)
        if want == JACOBIAN:
            _add_derivatives(split, ratios, k, phase, system)
    return _set_residuals(point, ratios, system)


@routine
def _weigh(z: Vector, point: Point) -> None:
    """A fraction counts by the largest share of any compound that goes with it, so a trace phase is not overlooked.

    Where every phase is a liquid at a low pressure, ln P changes little else, and counts for less.
    """
    n, split, weight = point.n, split_of(point), point.weight
    weight[LN_T], weight[LN_P], weight[FRACTIONS] = 1.0 / PACE_LN_T, 0.0, 0.0
    for k in range(split.count):
        Z = split.P * split.volume[k] / (R * split.T)
        weight[LN_P] = max(weight[LN_P], clamp(3.0 * Z, 0.4, 1.0) / PACE_LN_P)
    for k in range(1, split.count):
        start, richest = ratios_at(n, split.count, k), 1.0
        for i in range(n):
            weight[start + i] = 1.0 / (PACE_LN_K + 0.25 * abs(point.values[start + i]))
            richest = max(richest, split.x[k, i] / z[i])
        weight[FRACTIONS + k], weight[start + n] = richest / PACE_SHARE, 1.0 / PACE_LN_VOLUME


@routine
def _take_slope(system: Matrix, point: Point) -> None:
    """From the last column of a solved system, scaled to one pace."""
    size, fastest = system.shape[0], 0.0
    for r in range(size):
        fastest = max(fastest, abs(system[r, size + 1]) * point.weight[r])
    for r in range(size):
        point.slope[r] = system[r, size + 1] / fastest
    point.slope[FRACTIONS] = 0.0


@routine
def _loosest(system: Matrix, point: Point) -> int:
    """The unknown that the step in a solved system moves by the most paces."""
    size, loosest = system.shape[0], LN_T
    for r in range(size):
        if abs(system[r, size]) * point.weight[r] > abs(system[loosest, size]) * point.weight[loosest]:
            loosest = r
    return loosest


@routine
def correct(fluid: Fluid, z: Vector, point: Point, held: int) -> int:
    """Newton's method with one unknown held, each phase on the root that it starts with.

    The slope then points to larger values of that unknown.

    Between phases that are nearly one, rounding in the sum of phase 0 throws the point about in a direction that the
    equations hardly feel. Every second step then holds the unknown that moves most, in place of that sum, and settles
    the rest.
    """
    size, split = unknowns(point), split_of(point)
    system, roots = matrix(size, size + 2), vector(SLOTS)
    copy(split.root, roots)
    point.held, loosest, settling = held, LN_T, False
    last_step = free_step = last_error = math.inf
    for iteration in range(ITERATIONS):
        tolerance = TOLERANCE * (1.0 if iteration < 6 else 10.0)
        copy(roots, split.root)
        if last_step < LAST_STEP and free_step < JITTER and linearize(fluid, z, point, VALUES, system) < tolerance:
            return OK
        copy(roots, split.root)
        error = linearize(fluid, z, point, JACOBIAN, system)
        if not error < (1e3 if iteration < 4 else max(2.0 * last_error, STALLED)):
            break
        if iteration == 0:
            _weigh(z, point)
        settling = iteration >= 8 and error < STALLED and not settling
        if settling:
            fill(system[FRACTIONS], 0.0)
            system[FRACTIONS, loosest] = 1.0
        system[LN_T, FRACTIONS] = system[LN_P, held] = system[LN_P, size + 1] = 1.0
        solve_augmented(system)
        if not settling:
            _take_slope(system, point)
        loosest, last_error = _loosest(system, point), error
        last_step = abs(system[loosest, size]) * point.weight[loosest]
        free_step = free_step if settling else last_step
        for r in range(size):
            if r != held and r != FRACTIONS:
                point.values[r] += system[r, size] / max(1.0, 0.5 * last_step)
    return NOT_CONVERGED


@routine
def interpolate(first: Point, second: Point, held: int, value: float, point: Point) -> None:
    """The unknowns and their slopes where `held` has this value, on the cubic through two points and their slopes."""
    span = second.values[held] - first.values[held]
    t = (value - first.values[held]) / span
    for r in range(unknowns(first)):
        rise = second.values[r] - first.values[r]
        a, b = span * first.slope[r] / first.slope[held] - rise, span * second.slope[r] / second.slope[held] - rise
        point.values[r] = first.values[r] + t * (rise + (1.0 - t) * (a - t * (a + b)))
        point.slope[r] = (rise + a - t * (4.0 * a + 2.0 * b - 3.0 * t * (a + b))) / span * second.slope[held]
    point.values[held] = value


@routine
def turn_round(point: Point) -> None:
    for r in range(unknowns(point)):
        point.slope[r] = -point.slope[r]


@routine
def is_physical(point: Point) -> int:
    """Whether the phases differ, and none has a negative fraction."""
    split = split_of(point)
    for k in range(1, split.count):
        if split.fraction[k] < 0.0:
            return False
        for j in range(k):
            if distance(split, k, split, j) < 100.0 * SAME_PHASE:
                return False
    return True


@inline
def separation(point: Point, k: int) -> float:
    """Of phase k from phase 0. It is zero at their critical point, and grows evenly with the distance from there."""
    n, split = point.n, split_of(point)
    ratios = point.values[ratios_at(n, split.count, k) :]
    total = ratios[n] * ratios[n]
    for i in range(n):
        total += (split.x[k, i] - split.x[0, i]) * ratios[i]
    return sqrt(abs(total))
