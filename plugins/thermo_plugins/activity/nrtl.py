"""The kernel of NRTL (Renon and Prausnitz, 1968).

g = sum_j x_j C_j / S_j,    S_j = sum_i x_i G_ij,    C_j = sum_i x_i tau_ij G_ij,    G = exp(-alpha tau)
"""

from numpy.typing import ArrayLike

from thermo_core.kernels import (
    COMPOSITION,
    OK,
    THERMAL,
    Block,
    Excess,
    ExcessKernel,
    Isotherm,
    Matrix,
    Vector,
    array,
    exp,
    log,
    make_excess_kernel,
    matrix,
    place,
    routine,
    size_of,
    vector,
    view,
)
from thermo_plugins.activity.pair_terms import TERMS, of_temperature


class _Pairs(Block):
    tau: Vector = array("n", "n", TERMS)
    alpha: Matrix = array("n", "n")
    alpha_slope: Matrix = array("n", "n")


class _Weights(Block):
    """G and H = tau G; the first index is the order of the derivative in T."""

    G: Vector = array(3, "n", "n")
    H: Vector = array(3, "n", "n")


@routine
def _prepare_nrtl(kernel: ExcessKernel, at: Isotherm, want: int) -> int:
    pairs, weights, T, ln_T = view(_Pairs, kernel.data), place(_Weights, at.cache, kernel.n), at.T, log(at.T)
    G, H = weights.G, weights.H
    for i in range(kernel.n):
        for j in range(kernel.n):
            tau, tau_T, tau_TT = of_temperature(pairs.tau[i, j], T, ln_T)
            slope = pairs.alpha_slope[i, j]
            alpha = pairs.alpha[i, j] + slope * T
            G[0, i, j] = weight = exp(-alpha * tau) if i != j else 1.0
            H[0, i, j] = tau * weight
            if want & THERMAL:
                rate = -alpha * tau_T - slope * tau
                G[1, i, j], G[2, i, j] = weight * rate, weight * (rate * rate - alpha * tau_TT - 2.0 * slope * tau_T)
                H[1, i, j] = tau_T * weight + tau * G[1, i, j]
                H[2, i, j] = tau_TT * weight + 2.0 * tau_T * G[1, i, j] + tau * G[2, i, j]
    return OK


@routine
def _thermal(weights: _Weights, x: Vector, per_S: Vector, mean: Vector, out: Excess) -> None:
    n, G, H = x.size, weights.G, weights.H
    rate, mean_T, out.g_TT = vector(n), vector(n), 0.0
    for j in range(n):
        S_T = C_T = second = 0.0
        for i in range(n):
            S_T += x[i] * G[1, i, j]
            C_T += x[i] * H[1, i, j]
            second += x[i] * (H[2, i, j] - mean[j] * G[2, i, j])
        rate[j], mean_T[j] = S_T * per_S[j], (C_T - mean[j] * S_T) * per_S[j]
        out.g_TT += x[j] * (second * per_S[j] - 2.0 * mean_T[j] * rate[j])
    for i in range(n):
        total = mean_T[i]
        for j in range(n):
            change = H[1, i, j] - mean[j] * G[1, i, j] - mean_T[j] * G[0, i, j]
            total += x[j] * per_S[j] * (change - rate[j] * (H[0, i, j] - mean[j] * G[0, i, j]))
        out.dln_gamma_dT[i] = total


@routine
def _evaluate_nrtl(kernel: ExcessKernel, at: Isotherm, x: Vector, want: int, out: Excess) -> int:
    n, weights = x.size, view(_Weights, at.cache)
    G, H, per_S, mean, E = weights.G[0], weights.H[0], vector(n), vector(n), matrix(n, n)
    for j in range(n):
        S = C = 0.0
        for i in range(n):
            S += x[i] * G[i, j]
            C += x[i] * H[i, j]
        per_S[j] = 1.0 / S
        mean[j] = C * per_S[j]
    for i in range(n):
        total = mean[i]
        for j in range(n):
            E[i, j] = (H[i, j] - mean[j] * G[i, j]) * per_S[j]
            total += x[j] * E[i, j]
        out.ln_gamma[i] = total
    if want & THERMAL:
        _thermal(weights, x, per_S, mean, out)
    if want & COMPOSITION:
        for i in range(n):
            for j in range(i + 1):
                total = E[i, j] + E[j, i]
                for k in range(n):
                    total -= x[k] * per_S[k] * (G[i, k] * E[j, k] + G[j, k] * E[i, k])
                out.dln_gamma_dn[i, j] = out.dln_gamma_dn[j, i] = total
    return OK


def nrtl_kernel(tau: Vector, alpha: ArrayLike, alpha_slope: ArrayLike) -> ExcessKernel:
    """`tau[i, j]` holds the terms of `of_temperature`; the non-randomness is alpha + alpha_slope T."""
    n = len(tau)
    pairs = _Pairs(n, tau=tau, alpha=alpha, alpha_slope=alpha_slope)
    return make_excess_kernel(_prepare_nrtl, _evaluate_nrtl, n, pairs.buffer, size_of(_Weights, n))
