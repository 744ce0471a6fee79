"""Phase amounts and compositions at fixed fugacity coefficients, for any number of phases.

Michelsen, Computers & Chemical Engineering 18 (1994) 545: minimise the convex Q = sum(beta) - sum(z ln E), with
E_i = sum(beta_k / phi_ik), over beta >= 0. Its gradient is 1 - sum(x_k). A phase that is not needed gets beta = 0.
"""

from thermo_core.equilibrium.split import SLOTS, SMALLEST_X, Split
from thermo_core.jit.blocks import Matrix, Vector, matrix, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import copy, dot, quick_exp, sqrt
from thermo_core.jit.lanes import combine_rows
from thermo_core.jit.linear import factor_descent, solve_descent

ITERATIONS = 200
TOLERANCE = 1e-12
WELL_PRESENT = 1e-4
FAR = 0.3
"""A phase whose mole fractions miss a sum of one by more than this is corrected alone."""


@routine
def _correct_alone(z: Vector, ratio: Vector, total: float, beta: float) -> float:
    """Newton's step on 1 / sum(x) for one phase. It is exact for a trace phase, however many decades away it lies."""
    curvature = least = 0.0
    for i in range(z.size):
        curvature += z[i] * ratio[i] / total * ratio[i]
        least = max(least, z[i] - max(1.0 / ratio[i] - beta, 0.0))  # so that x_i <= 1
    return max(beta + (total - 1.0) / curvature, least)


@routine
def _correct_together(z: Vector, ratio: Matrix, totals: Vector, beta: Vector) -> None:
    """Newton's step on the phases that are present or want to be, stopped where the first of them vanishes."""
    count = ratio.shape[0]
    hessian, scale, step = matrix(count, count), vector(SLOTS), vector(count)
    for k in range(count):
        scale[k] = 1.0 if beta[k] > 0.0 or totals[k] > 1.0 else 0.0
    again = True
    while again:
        for k in range(count):
            for j in range(k, -1, -1):
                total = 0.0
                if scale[k] > 0.0 and scale[j] > 0.0:
                    for i in range(z.size):
                        total += z[i] * ratio[k, i] * ratio[j, i]
                if j == k and total > 0.0:
                    scale[k] = 1.0 / sqrt(total)
                hessian[k, j] = hessian[j, k] = 1.0 if j == k else total * scale[k] * scale[j]
            step[k] = (totals[k] - 1.0) * scale[k]
        factor_descent(hessian)
        solve_descent(hessian, step)
        again = False
        for k in range(count):
            step[k] *= scale[k]
            if beta[k] == 0.0 and step[k] < 0.0:
                scale[k], again = 0.0, True
    length, vanishing = 1.0, -1
    for k in range(count):
        if beta[k] + length * step[k] < 0.0:
            length, vanishing = -beta[k] / step[k], k
    for k in range(count):
        beta[k] = 0.0 if k == vanishing else max(beta[k] + length * step[k], 0.0)


@inline
def _solve_pair(z: Vector, weight: Matrix, beta: Vector) -> None:
    """For two phases, the classic equation in one unknown. It leaves `beta` alone unless both are well present."""
    share = beta[1] / (beta[0] + beta[1])
    for _ in range(8):
        value = slope = 0.0
        for i in range(z.size):
            difference = weight[1, i] - weight[0, i]
            term = difference / (weight[0, i] + share * difference)
            value += z[i] * term
            slope += z[i] * term * term
        share += value / slope
        if not WELL_PRESENT < share < 1.0 - WELL_PRESENT:
            return
        if abs(value) < 1e-7:
            beta[0], beta[1] = 1.0 - share, share
            return


@routine
def distribute(z: Vector, split: Split) -> None:
    """Set the split's fractions and compositions from its ln phi. The material balance closes exactly."""
    n, count, beta = split.n, split.count, split.fraction
    weight, ratio, totals, E = matrix(count, n), matrix(count, n), vector(count), vector(n)
    least = vector(n)
    copy(split.ln_phi[0], least)
    for k in range(1, count):
        for i in range(n):
            least[i] = min(least[i], split.ln_phi[k, i])
    for k in range(count):
        for i in range(n):
            weight[k, i] = quick_exp(least[i] - split.ln_phi[k, i])

    if count == 2:
        _solve_pair(z, weight, beta)
    for iteration in range(ITERATIONS):
        combine_rows(beta, weight, E)
        worst, error = 0, 0.0
        for k in range(count):
            for i in range(n):
                ratio[k, i] = weight[k, i] / max(E[i], 1e-305)
            totals[k] = dot(z, ratio[k])
            miss = abs(totals[k] - 1.0) if beta[k] > 0.0 else totals[k] - 1.0
            if miss > error:
                worst, error = k, miss
        if error < TOLERANCE or iteration == ITERATIONS - 1:
            break
        if error > FAR:
            beta[worst] = _correct_alone(z, ratio[worst], totals[worst], beta[worst])
        else:
            _correct_together(z, ratio, totals, beta)

    for k in range(count):
        beta[k] *= totals[k]
        for i in range(n):
            split.x[k, i] = max(z[i] * ratio[k, i] / totals[k], SMALLEST_X)
