"""Minimising the tangent-plane distance from one trial phase.

    tpd(w) = sum of w_i (ln w_i + ln phi_i(w) - d_i),    d_i = ln x_i + ln phi_i(x) in any phase x that is present

The method is Michelsen's (Fluid Phase Equilibria 9 (1982) 1; Michelsen and Mollerup, Thermodynamic Models:
Fundamentals and Computational Aspects): two steps of successive substitution, one that is accelerated by the dominant
eigenvalue method, and then Newton's method. His mole numbers W are normalised to w at every step; his tm and tpd have
the same stationary points and the same sign there. A step that raises tpd is halved.

Four things are not in the book, and each says what it buys: `_may_overshoot`, `_leaps_in_density`,
`_joins_earlier_trial`, and the test of direction in `_approaches_trivial_solution`.
"""

import math

from thermo_core.equilibrium.split import SLOTS, SMALLEST_X, Split, richest_phase
from thermo_core.equilibrium.status import MAX_ITERATIONS
from thermo_core.jit.blocks import Block, Matrix, Vector, array, matrix, new, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import argmax, copy, dot, log, quick_exp, quick_log, sqrt, total_of
from thermo_core.jit.linear import factor_descent, solve_descent
from thermo_core.kernels.contract import COMPOSITION, VALUES, Isotherm, Kernel, Properties, evaluate

ZERO = 1e-10
"""A distance smaller than this counts as zero, since the fugacities of a converged split agree no better."""
CONVERGED = 1e-4
"""A trial has converged when substitution would gain only this share of |tpd|. At 1e-2, near-critical phases are
missed."""
LONGEST_STEP = 0.2
"""The limit of an accelerated or Newton step in Michelsen's variables 2 sqrt(w), to first order, so that it does not
hold traces back. From 0.5 on, steps jump over shallow minima."""
NEAR_SEPARATION = 0.05
"""The `_separation` within which no further minimum is expected, so that a trial may be given up. At 0.1, a liquid
that differs from a present one in a trace alone can be missed."""
NEAR_RATIO = 0.3
"""The relative tolerance of the two tests that give a trial up. At 0.1 a flash near a critical point takes half as
long again, and finds no more."""
NEAR_PLANE = 0.01
"""Below this tpd a trial's later iterates can be joined, as its first always can. Higher up the slopes are steep, and
Newton's steps from two neighbouring points can end in different minima."""
DENSITY_LEAP = 1.5
"""A Newton step that changes the packing by more than this factor is halved."""
SMALLEST_SUM = 1e-30
"""Mole numbers with a sum between this and its inverse are normalised without a search for the largest."""


class Composition(Block):
    """Mole fractions with their logarithms, which stay exact for traces."""

    w: Vector = array("n")
    ln_w: Vector = array("n")


class TangentPlane(Block):
    """The plane d that touches the Gibbs energy at the phases x, and up to m iterates of earlier trials."""

    P: float
    phase_count: int
    iterate_count: int
    d: Vector = array("n")
    root: Vector = array(SLOTS)
    x: Matrix = array(SLOTS, "n")
    ln_x: Matrix = array(SLOTS, "n")
    iterate_root: Vector = array("m")
    iterate_tpd: Vector = array("m")
    iterate: Matrix = array("m", "n")
    ln_iterate: Matrix = array("m", "n")


@routine
def set_plane(split: Split, plane: TangentPlane) -> None:
    """The tangent plane of a converged split."""
    plane.P, plane.phase_count, plane.iterate_count = split.P, split.count, 0
    for k in range(split.count):
        plane.root[k] = split.root[k]
        for i in range(split.n):
            plane.x[k, i], plane.ln_x[k, i] = split.x[k, i], quick_log(split.x[k, i])
    for i in range(split.n):
        k = richest_phase(split, i)
        plane.d[i] = plane.ln_x[k, i] + split.ln_phi[k, i]


@inline
def _exponentiate(trial: Composition) -> float:
    """Set `w` to exp(`ln_w`), as far as that does not overflow, and return its sum."""
    total = 0.0
    for i in range(trial.n):
        trial.w[i] = quick_exp(min(trial.ln_w[i], -2.0 * log(SMALLEST_SUM)))
        total += trial.w[i]
    return total


@routine
def _scale_to_largest(trial: Composition) -> float:
    """Divide mole numbers of an extreme size by the largest. Returns its logarithm."""
    largest = trial.ln_w[argmax(trial.ln_w)]
    for i in range(trial.n):
        trial.ln_w[i] -= largest
        trial.w[i] = quick_exp(trial.ln_w[i])
    return float(largest)


@inline
def _normalize(trial: Composition) -> float:
    """Take `ln_w` as the logarithms of mole numbers W, and make them mole fractions. Returns ln(sum W)."""
    total, ln_scale = _exponentiate(trial), 0.0
    if not SMALLEST_SUM < total < 1.0 / SMALLEST_SUM:
        ln_scale = _scale_to_largest(trial)
        total = total_of(trial.w)
    ln_total = log(total)
    for i in range(trial.n):
        trial.w[i] = max(trial.w[i] / total, SMALLEST_X)
        trial.ln_w[i] -= ln_total
    return ln_scale + ln_total


@inline
def _assign(source: Composition, target: Composition) -> None:
    """Field by field, as they were written: a processor stalls on a copy of the whole block."""
    for i in range(source.n):
        target.w[i], target.ln_w[i] = source.w[i], source.ln_w[i]


@inline
def _separation(trial: Composition, x: Vector, ln_x: Vector) -> float:
    """How far two compositions are apart. When they are close, it is their squared distance in 2 sqrt(w)."""
    total = 0.0
    for i in range(trial.n):
        total += (trial.w[i] - x[i]) * (trial.ln_w[i] - ln_x[i])
    return total


@inline
def _distance(plane: TangentPlane, trial: Composition, phase: Properties, gradient: Vector) -> float:
    """Returns tpd, and fills in its derivatives by the mole numbers."""
    tpd = 0.0
    for i in range(trial.n):
        gradient[i] = trial.ln_w[i] + phase.ln_phi[i] - plane.d[i]
        tpd += trial.w[i] * gradient[i]
    for i in range(trial.n):
        gradient[i] -= tpd
    return tpd


@inline
def _substitute(plane: TangentPlane, phase: Properties, substituted: Composition) -> float:
    """Successive substitution: ln W = d - ln phi. Returns ln(sum W)."""
    for i in range(plane.n):
        substituted.ln_w[i] = plane.d[i] - phase.ln_phi[i]
    return _normalize(substituted)


@inline
def _accelerate(gradient: Vector, last_gradient: Vector, squared_step: float, trial: Composition) -> None:
    """The dominant eigenvalue method: substitution's steps shrink by a steady ratio, so take their sum at once."""
    overlap = last_square = 0.0
    for i in range(trial.n):
        overlap += trial.w[i] * gradient[i] * last_gradient[i]
        last_square += trial.w[i] * last_gradient[i] * last_gradient[i]
    eigenvalue, factor = overlap / last_square, 1.0
    if 0.0 < eigenvalue < 1.0:
        factor = max(1.0, min(1.0 / (1.0 - eigenvalue), LONGEST_STEP / sqrt(squared_step)))
    for i in range(trial.n):
        trial.ln_w[i] -= factor * gradient[i]
    _normalize(trial)


@routine
def _newton_step(gradient: Vector, phase: Properties, trial: Composition) -> None:
    """A restricted Newton step in the variables 2 sqrt(w), whose Hessian is I + sqrt(w_i w_j) dln_phi_i/dn_j.

    As in the book, that lacks a diagonal term which vanishes at the solution. The step is applied to ln w, which keeps
    traces positive.
    """
    n = trial.n
    hessian, sqrt_w, step = matrix(n, n), vector(n), vector(n)
    for i in range(n):
        sqrt_w[i] = sqrt(trial.w[i])
        step[i] = -sqrt_w[i] * gradient[i]
    for i in range(n):
        scale = sqrt_w[i]
        for j in range(n):
            hessian[i, j] = scale * sqrt_w[j] * phase.dln_phi_dn[i, j]
        hessian[i, i] += 1.0
    factor_descent(hessian)
    solve_descent(hessian, step)
    share = min(1.0, LONGEST_STEP / sqrt(dot(step, step)))
    for i in range(n):
        trial.ln_w[i] += share * step[i] / sqrt_w[i]
    _normalize(trial)


@inline
def _halve_step(accepted: Composition, trial: Composition) -> None:
    for i in range(trial.n):
        trial.ln_w[i] = 0.5 * (accepted.ln_w[i] + trial.ln_w[i])
    _normalize(trial)


@inline
def _leaps_in_density(before: float, after: float) -> bool:
    """Whether a Newton step between two packings may have passed over a shallow minimum, though it went downhill.

    Near a critical point a small change of a heavy compound makes a large one of density.
    """
    return after > DENSITY_LEAP * before or before > DENSITY_LEAP * after


@inline
def _may_overshoot(tpd: float, ln_sum_W: float, squared_step: float) -> bool:
    """Whether a long step of substitution aims from above the plane to below it.

    It aims at the minimum of an ideal solution, where tpd is -ln(sum W). If the real mixture is far from ideal, the
    full step can pass over a new phase and land beside a known one, as when a heavy oil dissolves in a dense gas.
    Going halfway and on by Newton's method finds the liquid between the two, at no cost that can be measured.
    """
    return tpd > 0.0 and -ln_sum_W < -ZERO and squared_step > NEAR_SEPARATION


@inline
def _go_halfway(target: Composition, trial: Composition) -> None:
    """Halfway in 2 sqrt(w). Halfway in ln w, a trial that starts pure would still be pure."""
    for i in range(trial.n):
        trial.ln_w[i] = 2.0 * quick_log(sqrt(trial.w[i]) + sqrt(target.w[i]))
    _normalize(trial)


@inline
def _approaches_trivial_solution(
    plane: TangentPlane, trial: Composition, root: int, tpd: float, gradient: Vector, squared_step: float
) -> bool:
    """Whether the trial is about to converge to a phase x that is present. Stopping here saves a third of a flash.

    Close to x, tpd is a quadratic form, so that Michelsen's ratio 2 tpd / ((w - x) . gradient) tends to 1. The step
    must also point at x: if it does not, a second minimum may lie along a direction in which tpd is nearly flat.
    """
    for k in range(plane.phase_count):
        separation = _separation(trial, plane.x[k], plane.ln_x[k])
        if plane.root[k] == root and separation < NEAR_SEPARATION:
            slope = -dot(plane.x[k], gradient)  # w . gradient is zero
            ratio = 2.0 * tpd / slope
            squared_cosine = slope * slope / (separation * squared_step)
            if tpd > 0.0 and abs(ratio - 1.0) < NEAR_RATIO and squared_cosine > 1.0 - NEAR_RATIO:
                return True
    return False


@inline
def _remember_iterate(plane: TangentPlane, trial: Composition, root: int, tpd: float) -> None:
    k = plane.iterate_count
    if k == plane.m:
        return
    plane.iterate_root[k], plane.iterate_tpd[k] = root, tpd
    copy(trial.w, plane.iterate[k])
    copy(trial.ln_w, plane.ln_iterate[k])
    plane.iterate_count += 1


@inline
def _joins_earlier_trial(plane: TangentPlane, earlier_count: int, trial: Composition, root: int, tpd: float) -> bool:
    """Whether the trial has come to an iterate of an earlier one, and so would end as that did.

    One substitution takes similar compounds to nearly the same point. Following only the first of them saves a
    quarter of a flash. Near the plane small differences matter more, so the reach shrinks with the iterate's tpd.
    A trial whose last `tpd` was lower than the iterate's has got further by itself, and goes on.
    """
    for k in range(earlier_count):
        reach = min(NEAR_SEPARATION, NEAR_RATIO * plane.iterate_tpd[k])
        is_ahead = plane.iterate_root[k] == root and plane.iterate_tpd[k] < tpd
        if is_ahead and _separation(trial, plane.iterate[k], plane.ln_iterate[k]) < reach:
            return True
    return False


@routine
def minimize(
    kernel: Kernel, at: Isotherm, plane: TangentPlane, root: int, trial: Composition, phase: Properties
) -> float:
    """Minimise tpd from the mole numbers in `trial.ln_w`. Returns the tpd reached, or inf if the start has no state.

    If that is below -ZERO, `trial` and `phase` are the new phase. The volume root is held, so that tpd is smooth. The
    root of least Gibbs energy could only lower it, so a negative value still proves instability.
    """
    n, earlier_count = plane.n, plane.iterate_count
    accepted, substituted = new(Composition, n), new(Composition, n)
    gradient, last_gradient = vector(n), vector(n)
    lowest, steps, use_newton, packing_before_newton = math.inf, 0, False, math.nan
    _normalize(trial)
    for _ in range(MAX_ITERATIONS):
        evaluate(kernel, at, plane.P, trial.w, root, COMPOSITION if use_newton else VALUES, phase)
        tpd = _distance(plane, trial, phase, gradient)
        is_too_far = tpd > 0.0 and _leaps_in_density(packing_before_newton, phase.packing)
        packing_before_newton = math.nan  # a step is halved for its leap only once, since a root may end between
        if is_too_far or not tpd <= lowest + ZERO:  # or uphill, or the model has no state here
            if steps == 0:
                return lowest
            _halve_step(accepted, trial)
            use_newton = True  # substitution need not go downhill, but a short Newton step does
            continue
        lowest = tpd
        ln_sum_W = _substitute(plane, phase, substituted)
        squared_step = _separation(trial, substituted.w, substituted.ln_w)  # also the gain that it predicts
        if steps == 1 or (steps > 1 and tpd < NEAR_PLANE):
            _remember_iterate(plane, trial, root, tpd)
        share = CONVERGED if tpd > -ZERO else sqrt(CONVERGED)  # a new phase need only be a start for the flash
        if squared_step < share * max(abs(tpd), ZERO):
            return tpd
        if steps > 0 and _approaches_trivial_solution(plane, trial, phase.root, tpd, gradient, squared_step):
            return tpd

        _assign(trial, accepted)
        if use_newton:
            _newton_step(gradient, phase, trial)
            packing_before_newton = phase.packing
        elif _may_overshoot(tpd, ln_sum_W, squared_step):
            _go_halfway(substituted, trial)
            use_newton = True
        elif steps < 2:  # most trials end here, and Newton's steps cost twice as much
            _assign(substituted, trial)
        else:
            _accelerate(gradient, last_gradient, squared_step, trial)
            use_newton = True
        if tpd > 0.0 and _joins_earlier_trial(plane, earlier_count, trial, root, tpd):
            return tpd
        copy(gradient, last_gradient)
        steps += 1

    _assign(accepted, trial)
    evaluate(kernel, at, plane.P, trial.w, root, VALUES, phase)
    return lowest
