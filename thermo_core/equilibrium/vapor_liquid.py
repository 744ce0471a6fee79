"""Newton's method for a vapour and one liquid, at a given vapour fraction and T or P.

The unknowns are ln K and whichever of ln T and ln P is not given (Michelsen, Fluid Phase Equilibria 4 (1980) 1):

    ln K_i + ln phi_i(y) - ln phi_i(x) = 0,    ln(sum y / sum x) = 0,    x = z / (1 - beta + beta K),    y = K x

`newton` solves this too, among any phases and specifications. But most bubble and dew points need no more than
this, and the smaller system saves a tenth of their time.
"""

import math

from thermo_core.equilibrium.newton import ITERATIONS, MAX_LN_K, MAX_LN_P, MAX_LN_T, Tangent, has_settled
from thermo_core.equilibrium.specification import PRESSURE, Specification
from thermo_core.equilibrium.split import SAME_PHASE, SMALLEST_X, Split, distance, record
from thermo_core.equilibrium.status import MAX_P, MAX_T, MIN_P, MIN_T, NOT_CONVERGED
from thermo_core.equilibrium.wilson import wilson_ln_K, wilson_saturation
from thermo_core.jit.blocks import Matrix, Vector, flat, matrix, new, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import clamp, exp, fill, log, quick_exp, total_of
from thermo_core.jit.lanes import combine_rows
from thermo_core.jit.linear import solve_augmented
from thermo_core.kernels.contract import (
    COMPOSITION,
    LIQUID,
    OK,
    THERMAL,
    VALUES,
    VAPOR,
    Isotherm,
    Properties,
    evaluate,
    prepare,
)
from thermo_core.kernels.fluid import Fluid, kernel_of

LARGEST_LN_K = 680.0
"""Beyond it, K would overflow."""


@inline
def _K_of(ln_K: float) -> float:
    return quick_exp(min(ln_K, LARGEST_LN_K))


@routine
def _set_compositions(z: Vector, ln_K: Vector, split: Split) -> float:
    """Returns ln(sum y / sum x), from before they are normalised."""
    y, x, sum_y, sum_x = split.x[0], split.x[1], 0.0, 0.0
    for i in range(z.size):
        K = _K_of(ln_K[i])
        x[i] = z[i] / (split.fraction[1] + split.fraction[0] * K)
        y[i] = K * x[i]
        sum_x += x[i]
        sum_y += y[i]
    for i in range(z.size):
        x[i], y[i] = max(x[i] / sum_x, SMALLEST_X), max(y[i] / sum_y, SMALLEST_X)
    return log(sum_y / sum_x)


@routine
def _set_jacobian(
    spec: Specification, ln_K: Vector, split: Split, vapor: Properties, liquid: Properties, system: Matrix
) -> None:
    """Fill in the columns of ln K and of ln T or ln P, and last the negated derivatives by the vapour fraction."""
    n, y, x, of_vapor, of_liquid = split.n, split.x[0], split.x[1], split.fraction[0], split.fraction[1]
    dy_dln_K, dx_dln_K, dy_dbeta, dx_dbeta = vector(n), vector(n), vector(n), vector(n)
    for j in range(n):
        K = _K_of(ln_K[j])
        share = 1.0 / (of_liquid + of_vapor * K)
        dy_dln_K[j], dx_dln_K[j] = of_liquid * share * y[j], -of_vapor * K * share * x[j]
        dy_dbeta[j], dx_dbeta[j] = (1.0 - K) * share * y[j], (1.0 - K) * share * x[j]
        system[n, j] = dy_dln_K[j] - dx_dln_K[j]
    system[n, n], system[n, n + 2] = 0.0, total_of(dx_dbeta) - total_of(dy_dbeta)
    in_vapor, in_liquid = vector(n), vector(n)
    combine_rows(dy_dbeta, vapor.dln_phi_dn, in_vapor)
    combine_rows(dx_dbeta, liquid.dln_phi_dn, in_liquid)
    for i in range(n):
        for j in range(n):
            system[i, j] = vapor.dln_phi_dn[i, j] * dy_dln_K[j] - liquid.dln_phi_dn[i, j] * dx_dln_K[j]
        system[i, i] += 1.0
        if spec.first == PRESSURE:
            system[i, n] = split.T * (vapor.dln_phi_dT[i] - liquid.dln_phi_dT[i])
        else:
            system[i, n] = split.P * (vapor.dln_phi_dP[i] - liquid.dln_phi_dP[i])
        system[i, n + 2] = in_liquid[i] - in_vapor[i]


@inline
def _advance(spec: Specification, system: Matrix, ln_K: Vector, split: Split, tangent: Tangent) -> None:
    """Take as much of the solved step as is safe, and note the slope of ln T or ln P by the vapour fraction."""
    n, finds_T = ln_K.size, spec.first == PRESSURE
    step, slope = system[n, n + 1], system[n, n + 2]
    length = min(1.0, (MAX_LN_T if finds_T else MAX_LN_P) / abs(step))
    for i in range(n):
        length = min(length, (MAX_LN_K + 0.5 * abs(ln_K[i])) / abs(system[i, n + 1]))
    for i in range(n):
        ln_K[i] += length * system[i, n + 1]
    if finds_T:
        split.T, tangent.ln_T, tangent.ln_P = clamp(split.T * exp(length * step), MIN_T, MAX_T), slope, 0.0
    else:
        split.P, tangent.ln_T, tangent.ln_P = clamp(split.P * exp(length * step), MIN_P, MAX_P), 0.0, slope


@routine
def from_wilson(fluid: Fluid, z: Vector, spec: Specification, split: Split, tangent: Tangent) -> int:
    """A vapour and one liquid, not tested for stability. `spec` is T or P, then the vapour fraction.

    Of the tangent, only `ln_T` and `ln_P` are set. The first step is one of successive substitution, which replaces
    Wilson's K values by the model's. The second takes ln phi as independent of composition, which suits a rough start.
    """
    n, kernel, beta, given = fluid.n, kernel_of(fluid), spec.second_value, spec.first_value
    at, vapor, liquid = new(Isotherm, n, kernel.cache_size), new(Properties, n), new(Properties, n)
    ln_K, system, last_error = vector(n), matrix(n + 1, n + 3), math.inf
    found = wilson_saturation(fluid, z, beta, spec.first, given)
    split.T, split.P = (found, given) if spec.first == PRESSURE else (given, found)
    split.count, split.limited, split.fraction[0], split.fraction[1] = 2, False, beta, 1.0 - beta
    wilson_ln_K(fluid, split.T, split.P, ln_K)
    for iteration in range(ITERATIONS + 1):
        want = VALUES if iteration == 0 else THERMAL if iteration == 1 else THERMAL | COMPOSITION
        system[n, n + 1] = -_set_compositions(z, ln_K, split)
        prepare(kernel, at, split.T, want)
        evaluate(kernel, at, split.P, split.x[0], VAPOR, want, vapor)
        evaluate(kernel, at, split.P, split.x[1], LIQUID, want, liquid)
        if iteration == 0:
            for i in range(n):
                ln_K[i] = liquid.ln_phi[i] - vapor.ln_phi[i]
            continue
        record(split, 0, vapor)
        record(split, 1, liquid)
        error = system[n, n + 1] ** 2
        for i in range(n):
            system[i, n + 1] = liquid.ln_phi[i] - vapor.ln_phi[i] - ln_K[i]
            error += system[i, n + 1] ** 2
        if not error < math.inf or distance(split, 0, split, 1) < SAME_PHASE:
            break
        if iteration == 1:
            fill(flat(vapor.dln_phi_dn), 0.0)
            fill(flat(liquid.dln_phi_dn), 0.0)
        elif has_settled(error, last_error):
            return OK if vapor.packing < liquid.packing else NOT_CONVERGED
        _set_jacobian(spec, ln_K, split, vapor, liquid, system)
        solve_augmented(system)
        _advance(spec, system, ln_K, split, tangent)
        last_error = error
    return NOT_CONVERGED
