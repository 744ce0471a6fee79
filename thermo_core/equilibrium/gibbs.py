"""The phase split at fixed T and P: minimise the Gibbs energy of a given set of phases.

Michelsen, Fluid Phase Equilibria 9 (1982) 21. Successive substitution makes the long moves and removes phases.
Newton's method, in the mole numbers of all but each compound's richest phase, finishes. No step raises the energy.
"""

import math

from thermo_core.equilibrium.rachford_rice import distribute
from thermo_core.equilibrium.split import (
    SLOTS,
    SMALLEST_X,
    Split,
    assign,
    fugacity_mismatch,
    merge_twins,
    record,
    remove_phase,
)
from thermo_core.equilibrium.status import NOT_CONVERGED
from thermo_core.jit.blocks import Block, Matrix, Vector, array, flat, matrix, new, place, size_of, vector, view
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import copy, dot, fill, normalize, sqrt
from thermo_core.jit.lanes import combine_rows
from thermo_core.jit.linear import factor_descent, solve_descent
from thermo_core.kernels.contract import COMPOSITION, OK, VALUES, Isotherm, Kernel, Properties, evaluate

TOLERANCE = 3e-11
"""On the mismatch: the greatest difference of ln fugacity between phases."""
ROUNDING = 1e-13
"""The relative error of the Gibbs energy. A rise by less is not taken for one."""
ITERATIONS, BACKTRACKS = 300, 20
FAR = 0.3
"""Substitution is preferred while the mismatch is above this."""
TRACE = 1e-8
"""A mole fraction below this does not shorten a Newton step by heading for zero."""
SPENT = 1e-18
"""A phase that holds less than this share of every compound is removed."""
SMALL_CHANGE, FAST = 1e-2, 0.03
"""The Hessian is kept while a step changes no mole number by more than the first share, and leaves less than the
second of the mismatch."""
LARGEST_SEED, SMALLEST_SEED = 1e-2, 1e-9
LINGERING = 16
"""In so many iterations Newton's method has converged, unless a phase has to go. Only substitution removes one."""


class _Surface(Block):
    """The Gibbs energy over RT at a split of up to m phases, with its derivatives."""

    gibbs: float
    mismatch: float
    ln_f: Matrix = array("m", "n")
    dln_phi_dn: Matrix = array("m", "n", "n")


@routine
def gibbs_energy(split: Split) -> float:
    """Over RT, without the terms that all splits of one feed share."""
    ln_f = matrix(SLOTS, split.n)
    fugacity_mismatch(split, ln_f)
    total = 0.0
    for k in range(split.count):
        total += split.fraction[k] * dot(split.x[k], ln_f[k])
    return total


@routine
def _survey(kernel: Kernel, at: Isotherm, split: Split, want: int, surface: _Surface) -> None:
    phase = new(Properties, split.n)
    for k in range(split.count):
        evaluate(kernel, at, split.P, split.x[k], int(split.root[k]), want, phase)
        record(split, k, phase)
        if want:
            copy(flat(phase.dln_phi_dn), flat(surface.dln_phi_dn[k]))
    surface.mismatch, surface.gibbs = fugacity_mismatch(split, surface.ln_f), 0.0
    for k in range(split.count):
        surface.gibbs += split.fraction[k] * dot(split.x[k], surface.ln_f[k])


class _Model(Block):
    """The quadratic model in m = n (count - 1) variables: a n + i moves compound i out of its richest phase."""

    richest: Vector = array("n")
    receiver: Vector = array("m")
    scale: Vector = array("m")
    """The square root of the receiver's mole number, which brings the Hessian's diagonal near one."""
    factors: Matrix = array("m", "m")


@routine
def _build_model(split: Split, surface: _Surface, model: _Model) -> None:
    n, count, beta, hessian = split.n, split.count, split.fraction, model.factors
    gain = matrix(count, model.m)  # of each phase, by each scaled variable
    fill(flat(gain), 0.0)
    fill(flat(hessian), 0.0)  # the blocks below the diagonal are not needed, but must hold numbers
    for i in range(n):
        r = 0
        for k in range(count):
            if beta[k] * split.x[k, i] > beta[r] * split.x[r, i]:
                r = k
        model.richest[i] = r
        for a in range(count - 1):
            k, v = a if a < r else a + 1, a * n + i  # the phases other than r, in order
            model.receiver[v], model.scale[v] = k, sqrt(beta[k]) * sqrt(split.x[k, i])
            gain[k, v], gain[r, v] = model.scale[v], -model.scale[v]
    for a in range(count - 1):
        for i in range(n):
            v = a * n + i
            k, r = int(model.receiver[v]), int(model.richest[i])
            per_k, per_r = gain[k, v] / beta[k], gain[r, v] / beta[r]
            in_k, in_r = surface.dln_phi_dn[k, i], surface.dln_phi_dn[r, i]
            for b in range(a, count - 1):
                row, gain_k, gain_r = hessian[v, b * n :], gain[k, b * n :], gain[r, b * n :]
                for j in range(n):
                    row[j] = per_k * (in_k[j] - 1.0) * gain_k[j] + per_r * (in_r[j] - 1.0) * gain_r[j]
                row[i] += per_r * gain_r[i] / split.x[r, i]
            hessian[v, v] += 1.0
    factor_descent(hessian)


@routine
def _newton_direction(split: Split, surface: _Surface, model: _Model, change: Matrix) -> float:
    """Newton's relative change of each mole number. Returns how much of it keeps them positive."""
    n, step = split.n, vector(model.m)
    for a in range(split.count - 1):
        for i in range(n):
            r, k = int(model.richest[i]), int(model.receiver[a * n + i])
            step[a * n + i] = model.scale[a * n + i] * (surface.ln_f[r, i] - surface.ln_f[k, i])
    solve_descent(model.factors, step)

    lowest = 0.0
    for i in range(n):
        r, moved = int(model.richest[i]), 0.0
        for a in range(split.count - 1):
            v = a * n + i
            change[int(model.receiver[v]), i] = step[v] / model.scale[v]
            moved += step[v] * model.scale[v]
        change[r, i] = -moved / (split.fraction[r] * split.x[r, i])
        for k in range(split.count):
            lowest = min(lowest, change[k, i] if split.x[k, i] > TRACE else 0.0)
    return -0.9 / lowest if lowest < -0.9 else 1.0


@inline
def _largest(change: Matrix, count: int) -> float:
    largest = 0.0
    for value in flat(change[:count]):
        largest = max(largest, abs(value))
    return largest


@routine
def _move(z: Vector, start: Split, change: Matrix, length: float, split: Split) -> None:
    """Change the mole numbers of `start` by a relative amount, then close the balance."""
    n, count, totals = split.n, split.count, vector(split.n)
    for k in range(count):
        for i in range(n):
            split.x[k, i] = start.x[k, i] * max(1.0 + length * change[k, i], 0.05)
    combine_rows(start.fraction, split.x[:count], totals)
    for k in range(count):
        x, total = split.x[k], 0.0
        for i in range(n):
            x[i] *= z[i] / totals[i]
            total += x[i]
        split.fraction[k], split.root[k] = start.fraction[k] * total, start.root[k]
        for i in range(n):
            x[i] = max(x[i] / total, SMALLEST_X) if start.x[k, i] > 2.0 * SMALLEST_X else SMALLEST_X


@routine
def _seed_last_phase(z: Vector, share: float, split: Split) -> None:
    """Give an empty last phase a share of the most that the feed could make of it."""
    last, most = split.count - 1, 1.0
    for i in range(split.n):
        most = min(most, z[i] / split.x[last, i])
    split.fraction[last] = share * most
    for k in range(last):
        for i in range(split.n):
            split.x[k, i] *= 1.0 - split.fraction[last] * split.x[last, i] / z[i]
        split.fraction[k] *= normalize(split.x[k])


@routine
def _restart(
    kernel: Kernel, at: Isotherm, z: Vector, start: Split, allowed: float, split: Split, surface: _Surface
) -> None:
    """Go back to `start`, and seed its last phase if that is empty.

    A phase below the tangent plane lowers the energy only in a small enough amount. From a larger one, the way down
    can lead back to the split without it.
    """
    share = LARGEST_SEED
    while True:
        assign(start, split)
        empty = split.fraction[split.count - 1] == 0.0
        if empty:
            _seed_last_phase(z, share, split)
        _survey(kernel, at, split, COMPOSITION, surface)
        share *= 0.1
        if not empty or surface.gibbs <= allowed or share < SMALLEST_SEED:
            return


@routine
def _remove_spent_phase(z: Vector, split: Split) -> int:
    """A phase with next to none of any compound would cut every Newton step short. Returns 1 if there was such."""
    for k in range(split.count):
        largest_share = 0.0
        for i in range(split.n):
            largest_share = max(largest_share, split.fraction[k] * split.x[k, i] / z[i])
        if largest_share <= SPENT:
            remove_phase(split, k)
            return 1
    return 0


@inline
def _rounding(gibbs: float) -> float:
    return ROUNDING * (10.0 + abs(gibbs))


@inline
def _substitute(z: Vector, split: Split) -> None:
    """New amounts and compositions from the present ln phi, without the phases that come out empty."""
    distribute(z, split)
    for k in range(split.count - 1, -1, -1):
        if split.fraction[k] == 0.0:
            remove_phase(split, k)


@routine
def minimize_gibbs(kernel: Kernel, at: Isotherm, z: Vector, split: Split, initial: float) -> int:
    """Converge `split` from its ln phi, dropping phases that are not needed. Its last phase may start empty.

    `initial` is the `gibbs_energy` of the start, or inf if that does not close the balance.
    """
    surface, start, change = new(_Surface, split.n, split.count), new(Split, split.n), matrix(SLOTS, split.n)
    memory = vector(size_of(_Model, split.n, split.n * (split.count - 1)))
    substitute, keep_hessian, gibbs, mismatch, last_mismatch = True, False, initial, math.inf, math.inf
    for iteration in range(ITERATIONS):
        assign(split, start)
        allowed = gibbs + _rounding(gibbs)
        if substitute:
            keep_hessian = False
            _substitute(z, split)
            _survey(kernel, at, split, VALUES if iteration == 0 else COMPOSITION, surface)
            substitute = iteration == 0 or surface.mismatch > FAR
            # With a tiny phase, rounding hides the rise in energy when substitution overshoots.
            if gibbs == math.inf:
                overshoots = False
            elif split.count < start.count:
                overshoots = initial < math.inf and surface.gibbs > initial - _rounding(initial)
            else:
                overshoots = surface.gibbs > gibbs - _rounding(gibbs) and surface.mismatch > mismatch
            if overshoots or not surface.gibbs <= allowed:
                if gibbs == math.inf:
                    return NOT_CONVERGED
                _restart(kernel, at, z, start, allowed, split, surface)
                substitute = False
        else:
            if not keep_hessian:
                _build_model(split, surface, place(_Model, memory, split.n, split.n * (split.count - 1)))
            length = _newton_direction(split, surface, view(_Model, memory), change)
            converges_fast = not keep_hessian or mismatch < FAST * last_mismatch
            keep_hessian = converges_fast and _largest(change, split.count) < SMALL_CHANGE
            for _ in range(BACKTRACKS):
                _move(z, start, change, length, split)
                _survey(kernel, at, split, VALUES if keep_hessian else COMPOSITION, surface)
                if surface.gibbs <= allowed:
                    break
                length *= 0.4
            substitute = length < 1.0 or surface.mismatch > FAR or (iteration + 1) % LINGERING == 0
        gibbs, mismatch, last_mismatch = surface.gibbs, surface.mismatch, mismatch
        stuck = mismatch > (FAR if iteration < LINGERING else TOLERANCE)
        if merge_twins(split):
            substitute, gibbs = True, math.inf
        elif stuck and _remove_spent_phase(z, split):
            substitute = True
        elif mismatch < TOLERANCE:
            return OK
    return NOT_CONVERGED
