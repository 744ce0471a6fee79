"""Newton's method for a given set of phases under any two specifications.

The unknowns are ln K of each phase against phase 0, the phase fractions, ln T and ln P. The equations are equal
fugacities, mole fractions that sum to one, and the specifications. Nothing in them is singular for a pure compound,
an azeotrope or a binary with three phases, where T and P alone do not fix the state. Fractions may come out negative.
"""

import math

from thermo_core.equilibrium.specification import (
    ENTHALPY,
    ENTROPY,
    INTERNAL_ENERGY,
    LN_K,
    PRESSURE,
    TEMPERATURE,
    VAPOR_FRACTION,
    VOLUME,
    Specification,
    ideal_part,
    residual_part,
    unit_of,
)
from thermo_core.equilibrium.split import SMALLEST_X, Split, merge_twins, record, remove_phase
from thermo_core.equilibrium.status import MAX_P, MAX_T, MIN_P, MIN_T, NOT_CONVERGED
from thermo_core.jit.blocks import Block, Matrix, Vector, array, flat, matrix, new, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import argmax, argmin, clamp, copy, exp, fill, log, normalize, quick_exp
from thermo_core.jit.lanes import add_multiple, combine_rows
from thermo_core.jit.linear import solve_augmented
from thermo_core.kernels.contract import COMPOSITION, OK, THERMAL, Isotherm, Properties, evaluate, prepare
from thermo_core.kernels.fluid import Fluid, IdealGas, ideal_gas, kernel_of
from thermo_core.units.constants import R

ITERATIONS = 30
TOLERANCE = 1e-11
STALLED_TOLERANCE = 1e-10
"""Enough, if rounding keeps the residual from falling further."""
MAX_LN_T, MAX_LN_P, MAX_LN_K = 0.15, 2.0, 3.0
"""The longest steps."""


class Tangent(Block):
    """Derivatives of the solution by the second specified value, or by its logarithm if that is T or P."""

    ln_T: float
    ln_P: float
    iterations: int
    ln_K: Vector = array("n")
    """Of phase 1."""


class Unknowns(Block):
    """For m phases. `ratio` is x / z before x is normalised, and `total` the sum of that x."""

    total: Vector = array("m")
    ln_K: Matrix = array("m", "n")
    ratio: Matrix = array("m", "n")


@routine
def set_compositions(z: Vector, unknowns: Unknowns, split: Split) -> int:
    """Set the compositions. Returns False if a negative fraction makes one of them negative."""
    n, count, ratio, ln_K = split.n, split.count, unknowns.ratio, unknowns.ln_K
    largest, E = vector(n), vector(n)
    copy(ln_K[0], largest)
    for k in range(1, count):
        for i in range(n):
            largest[i] = max(largest[i], ln_K[k, i])
    for k in range(count):
        for i in range(n):
            ratio[k, i] = quick_exp(max(ln_K[k, i] - largest[i], -680.0))
    combine_rows(split.fraction, ratio[:count], E)
    for i in range(n):
        if not E[i] > 0.0:
            return False
    for k in range(count):
        total = 0.0
        for i in range(n):
            ratio[k, i] /= E[i]
            total += z[i] * ratio[k, i]
        unknowns.total[k] = total
        for i in range(n):
            split.x[k, i] = max(z[i] * ratio[k, i] / total, SMALLEST_X)
    return True


@routine
def differentiate_x(unknowns: Unknowns, split: Split, k: int, dx: Matrix) -> None:
    """Row j becomes the derivatives of phase k's x_j, before it is normalised, by the ln K and the fractions."""
    n, count = split.n, split.count
    fill(flat(dx), 0.0)
    for j in range(n):
        for p in range(count):
            ratio = unknowns.ratio[p, j]
            dx[j, (count - 1) * n + p] = -split.x[k, j] * ratio
            if p > 0:
                kronecker = 1.0 if p == k else 0.0
                dx[j, (p - 1) * n + j] = split.x[k, j] * (kronecker - split.fraction[p] * ratio)


@inline
def equations_with(k: int, count: int) -> range:
    """The phases whose equations hold a term of phase k. Each phase is set against phase 0, which is thus in all."""
    return range(1, count) if k == 0 else range(k, k + 1)


@routine
def _add_equilibrium(unknowns: Unknowns, split: Split, k: int, phase: Properties, dx: Matrix, system: Matrix) -> None:
    """Phase k's terms in the equations of fugacity, as for an ideal solution, and its sum of mole fractions."""
    n, count, size, sign = split.n, split.count, system.shape[0], 1.0 if k else -1.0
    for p in equations_with(k, count):
        for i in range(n):
            r = (p - 1) * n + i
            system[r, size - 2] += sign * split.T * phase.dln_phi_dT[i]
            system[r, size - 1] += sign * split.P * phase.dln_phi_dP[i]
            system[r, size] -= sign * phase.ln_phi[i] + unknowns.ln_K[k, i]
            if k:
                system[r, r] += 1.0
    ones, row = vector(n), system[(count - 1) * n + k]
    fill(ones, 1.0)
    combine_rows(ones, dx, row[: size - 2])
    row[size] = -log(unknowns.total[k])


@routine
def add_nonideality(
    sign: float, phase: Properties, dx: Matrix, ln_K_at: int, ln_K_stride: int, fractions_at: int, rows: Matrix
) -> None:
    """Add to n rows the change of a phase's ln phi with its composition, whose derivatives are `dx`.

    The columns of phase 1's ln K start at `ln_K_at`, and those of each further phase `ln_K_stride` later.
    An x_j depends on the ln K of no other compound, which saves a product of matrices.
    """
    n, count = phase.n, (dx.shape[1] + phase.n) // (phase.n + 1)
    slope, term = vector(n), vector(n)
    for p in range(count - 1):
        for j in range(n):
            slope[j] = sign * dx[j, p * n + j]
        for i in range(n):
            row, dln_phi = rows[i, ln_K_at + p * ln_K_stride :], phase.dln_phi_dn[i]
            for j in range(n):
                row[j] += dln_phi[j] * slope[j]
    for p in range(count):
        for j in range(n):
            slope[j] = sign * dx[j, (count - 1) * n + p]
        combine_rows(slope, phase.dln_phi_dn, term)
        for i in range(n):
            rows[i, fractions_at + p] += term[i]


@routine
def _add_extensive(
    unknowns: Unknowns, split: Split, k: int, phase: Properties, dx: Matrix, quantity: int, row: Vector
) -> None:
    """Phase k's share of a specified enthalpy, entropy, volume or internal energy."""
    n, T, P, size = split.n, split.T, split.P, row.size - 2
    amount = split.fraction[k] * unknowns.total[k]
    for i in range(n):
        partial_h = -R * T * T * phase.dln_phi_dT[i]
        partial_v = R * T * (phase.dln_phi_dP[i] + 1.0 / P)
        if quantity == ENTROPY:
            partial = partial_h / T - R * (phase.ln_phi[i] + log(split.x[k, i]))
        elif quantity == INTERNAL_ENERGY:
            partial = partial_h - P * partial_v
        else:
            partial = partial_v if quantity == VOLUME else partial_h
        add_multiple(row[: size - 2], amount * partial, dx[i])

    if quantity == VOLUME:
        by_T, by_P = phase.dV_dT, phase.dV_dP
    elif quantity == ENTROPY:
        by_T, by_P = phase.residual_cp / T, R / P - phase.dV_dT
    elif quantity == INTERNAL_ENERGY:
        by_T, by_P = phase.residual_cp - P * phase.dV_dT, -T * phase.dV_dT - P * phase.dV_dP
    else:
        by_T, by_P = phase.residual_cp, phase.volume - T * phase.dV_dT
    molar = residual_part(quantity, P, split.x[k], phase)
    row[(split.count - 1) * n + k] += unknowns.total[k] * molar
    row[size - 2] += amount * T * by_T
    row[size - 1] += amount * P * by_P
    row[size] -= amount * molar


@routine
def _close(fluid: Fluid, z: Vector, unknowns: Unknowns, split: Split, quantity: int, value: float, row: Vector) -> None:
    """Complete the row of one specification."""
    size = row.size - 2
    if quantity == TEMPERATURE:
        row[size - 2], row[size] = 1.0, log(value / split.T)
    elif quantity == PRESSURE:
        row[size - 1], row[size] = 1.0, log(value / split.P)
    elif quantity == VAPOR_FRACTION:
        row[(split.count - 1) * split.n], row[size] = 1.0, value - split.fraction[0]
    elif quantity >= LN_K:
        row[quantity - LN_K], row[size] = 1.0, value - unknowns.ln_K[1, quantity - LN_K]
    else:
        ideal = new(IdealGas, 0)
        ideal_gas(fluid, split.T, split.P, z, ideal)
        row[size] += value - ideal_part(quantity, ideal)
        if quantity == ENTROPY:
            row[size - 2] += ideal.cp
            row[size - 1] -= R
        elif quantity != VOLUME:
            row[size - 2] += split.T * ideal.cp
        for j in range(row.size):
            row[j] /= unit_of(quantity, value, split.T)


@routine
def _sum_fractions(split: Split, system: Matrix) -> None:
    """For the largest phase, a sum of fractions is the same equation as a sum of x, and free of rounding."""
    first, largest, total = (split.count - 1) * split.n, argmax(split.fraction[: split.count]), 0.0
    row = system[first + largest]
    fill(row, 0.0)
    for k in range(split.count):
        row[first + k] = 1.0
        total += split.fraction[k] if k != largest else 0.0
    row[system.shape[0]] = (1.0 - split.fraction[largest]) - total


@routine
def _advance(z: Vector, spec: Specification, system: Matrix, unknowns: Unknowns, split: Split) -> int:
    """Take as much of the solved step as is safe. Returns False if there is none."""
    n, count, size = split.n, split.count, system.shape[0]
    length = 1.0 / max(1.0, abs(system[size - 2, size]) / MAX_LN_T, abs(system[size - 1, size]) / MAX_LN_P)
    for k in range(1, count):
        for i in range(n):
            step = abs(system[(k - 1) * n + i, size])
            length = min(length, (MAX_LN_K + 0.5 * abs(unknowns.ln_K[k, i])) / step)
    T, P, taken = split.T, split.P, 0.0
    for _ in range(12):
        for k in range(count):
            split.fraction[k] += (length - taken) * system[(count - 1) * n + k, size]
        for k in range(1, count):
            for i in range(n):
                unknowns.ln_K[k, i] += (length - taken) * system[(k - 1) * n + i, size]
        split.T = clamp(T * exp(length * system[size - 2, size]), MIN_T, MAX_T)
        split.P = clamp(P * exp(length * system[size - 1, size]), MIN_P, MAX_P)
        _hold(split, spec.first, spec.first_value)
        _hold(split, spec.second, spec.second_value)
        if set_compositions(z, unknowns, split):
            return True
        taken, length = length, 0.5 * length
    return False


@routine
def _hold(split: Split, quantity: int, value: float) -> None:
    """Set a specified T, P or vapour fraction, free of rounding.

    Among several liquids, only Newton's step knows which of them gives up the vapour, so that step is awaited.
    """
    if quantity == TEMPERATURE:
        split.T = value
    elif quantity == PRESSURE:
        split.P = value
    elif quantity == VAPOR_FRACTION and split.count == 2:
        split.fraction[0], split.fraction[1] = value, 1.0 - value
    elif quantity == VAPOR_FRACTION and abs(split.fraction[0] - value) < STALLED_TOLERANCE:
        split.fraction[0] = value


@inline
def has_settled(error: float, last_error: float) -> bool:
    """Whether Newton's method is done, by the squared residuals of this iteration and of the one before."""
    return error < TOLERANCE**2 or 0.1 * last_error < error < STALLED_TOLERANCE**2


@routine
def converge(fluid: Fluid, z: Vector, spec: Specification, split: Split, tangent: Tangent) -> int:
    """Solve from the split's T, P, fractions, roots and ln phi. Phase 0 is the vapour of a vapour fraction.

    `tangent` is that of the last step.
    """
    n, count, kernel = fluid.n, split.count, kernel_of(fluid)
    size = (count - 1) * n + count + 2
    system, unknowns, roots = matrix(size, size + 2), new(Unknowns, n, count), vector(split.root.size)
    at, phase, dx = new(Isotherm, n, kernel.cache_size), new(Properties, n), matrix(n, size - 2)
    specified = ((size - 2, spec.first, spec.first_value), (size - 1, spec.second, spec.second_value))
    copy(split.root, roots)
    for k in range(count):
        for i in range(n):
            unknowns.ln_K[k, i] = split.ln_phi[0, i] - split.ln_phi[k, i]
    split.limited = False
    for _, quantity, value in specified:
        _hold(split, quantity, value)
    if not set_compositions(z, unknowns, split):
        return NOT_CONVERGED

    last_error, confirming = math.inf, False
    for iteration in range(ITERATIONS):
        # After so small an error this step only confirms the answer, and needs no exact Jacobian.
        confirming = last_error < 1e-13 and not confirming
        want = THERMAL if confirming or count == 1 else THERMAL | COMPOSITION
        fill(flat(system), 0.0)
        prepare(kernel, at, split.T, want)
        for k in range(count):
            evaluate(kernel, at, split.P, split.x[k], int(roots[k]), want, phase)
            record(split, k, phase)
            differentiate_x(unknowns, split, k, dx)
            _add_equilibrium(unknowns, split, k, phase, dx, system)
            if not confirming:
                for p in equations_with(k, count):
                    rows = system[(p - 1) * n : p * n]
                    add_nonideality(1.0 if k else -1.0, phase, dx, 0, n, (count - 1) * n, rows)
            for r, quantity, _ in specified:
                if ENTHALPY <= quantity <= INTERNAL_ENERGY:
                    _add_extensive(unknowns, split, k, phase, dx, quantity, system[r])
        for r, quantity, value in specified:
            _close(fluid, z, unknowns, split, quantity, value, system[r])
        _sum_fractions(split, system)
        error = 0.0
        for r in range(size):
            error += system[r, size] * system[r, size]
        if not error < math.inf or merge_twins(split):
            return NOT_CONVERGED
        if iteration > 0 and has_settled(error, last_error):
            return OK

        if confirming:
            continue
        last_error, system[size - 1, size + 1] = error, 1.0
        solve_augmented(system)
        tangent.ln_T, tangent.ln_P = system[size - 2, size + 1], system[size - 1, size + 1]
        tangent.iterations = iteration + 1
        if count > 1:
            for i in range(n):
                tangent.ln_K[i] = system[i, size + 1]
        if not _advance(z, spec, system, unknowns, split):
            return NOT_CONVERGED
    return NOT_CONVERGED


@routine
def converge_present(fluid: Fluid, z: Vector, spec: Specification, split: Split) -> int:
    """Newton's method, repeated without a phase for as long as one has a negative fraction."""
    tangent, fewest = new(Tangent, fluid.n), 2 if spec.second == VAPOR_FRACTION else 1
    while split.count >= fewest and converge(fluid, z, spec, split, tangent) == OK:
        least = argmin(split.fraction[: split.count])
        if split.fraction[least] >= 0.0:
            return OK
        remove_phase(split, least)
        for k in range(split.count):
            split.fraction[k] = max(split.fraction[k], 0.0)
        normalize(split.fraction[: split.count])
    return NOT_CONVERGED
