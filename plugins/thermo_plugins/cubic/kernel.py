"""A cubic's kernel, assembled from an equation, an alpha function and a mixing rule.

    P = RT / (V - b) - a(T) / ((V + delta1 b)(V + delta2 b))
    F = -n ln(1 - B/V) - D f(V, B) / RT

The derivatives follow Michelsen and Mollerup, Thermodynamic Models: Fundamentals and Computational Aspects, chapter 3.
"""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from thermo_core import Compound
from thermo_core.kernels import (
    COMPOSITION,
    OK,
    THERMAL,
    Helmholtz,
    Inline,
    Isotherm,
    Kernel,
    Matrix,
    R,
    Routine,
    Vector,
    helmholtz_evaluator,
    inline,
    join,
    log,
    make_kernel,
    place,
    routine,
    size_of,
    view,
)
from thermo_plugins.cubic.attraction import Alpha, attraction_filler
from thermo_plugins.cubic.equations import CriticalPoint, Equation
from thermo_plugins.cubic.layout import Attraction, Constants, Mixed
from thermo_plugins.cubic.mixing import MixingRule
from thermo_plugins.cubic.roots import free_volumes


@inline
def _integral(constants: Constants, V: float, B: float) -> tuple[float, float, float]:
    """f, the attraction's integral from V to infinity, and its two derivatives in V."""
    delta1, delta2 = constants.delta1, constants.delta2
    first, second = V + delta1 * B, V + delta2 * B
    f_V = -1.0 / (first * second)
    ratio = (delta1 - delta2) * B / second
    if abs(ratio) < 1e-3:  # the logarithm's series, which also covers equal deltas
        f = (1.0 - ratio * (0.5 - ratio * (1.0 / 3.0 - ratio * (0.25 - 0.2 * ratio)))) / second
    else:
        f = log(1.0 + ratio) / ((delta1 - delta2) * B)
    return f, f_V, f_V * f_V * (first + second)


@inline
def energy(kernel: Kernel, at: Isotherm, x: Vector, work: Vector, V: float) -> tuple[float, float, float]:
    mixed = view(Mixed, work)
    f, f_V, f_VV = _integral(view(Constants, kernel.data), V, mixed.B)
    d, free = mixed.D / (R * at.T), V - mixed.B
    g_V = mixed.B / (V * free)
    return -log(free / V) - d * f, -g_V - d * f_V, g_V * (1.0 / free + 1.0 / V) - d * f_VV


@inline
def _volumes(kernel: Kernel, at: Isotherm, x: Vector, work: Vector, P: float) -> tuple[float, float]:
    constants, mixed = view(Constants, kernel.data), view(Mixed, work)
    beta, ideal = 1.0 / (R * at.T), R * at.T / P
    A, B = mixed.D * (P * beta * beta), mixed.B * (P * beta)
    first, second = (1.0 + constants.delta1) * B, (1.0 + constants.delta2) * B
    liquid, vapor = free_volumes(A, first + second, first * second)
    return mixed.B + liquid * ideal, mixed.B + vapor * ideal


@inline
def derivatives(kernel: Kernel, at: Isotherm, x: Vector, work: Vector, V: float, want: int, F: Helmholtz) -> None:
    mixed, T = view(Mixed, work), at.T
    B, B_i, D_i = mixed.B, mixed.B_i, mixed.D_i
    beta, free = 1.0 / (R * T), V - B
    d, g = mixed.D * beta, log(free / V)
    f, f_V, f_VV = _integral(view(Constants, kernel.data), V, B)
    f_B = -(f + V * f_V) / B
    F_B = 1.0 / free - d * f_B
    for i in range(x.size):
        F.n_i[i] = -g + F_B * B_i[i] - beta * f * D_i[i]
    if not want & (THERMAL | COMPOSITION):
        return

    g_V, f_BV = B / (V * free), -(2.0 * f_V + V * f_VV) / B
    F.V, F.VV = -g_V - d * f_V, g_V * (1.0 / free + 1.0 / V) - d * f_VV
    F_BV = -1.0 / (free * free) - d * f_BV
    for i in range(x.size):
        F.n_iV[i] = -g_V + F_BV * B_i[i] - beta * f_V * D_i[i]
    if want & THERMAL:
        d_T = beta * mixed.D_T - d / T
        F.F, F.T, F.TV = -g - d * f, -d_T * f, -d_T * f_V
        F.TT = -(beta * mixed.D_TT - 2.0 * d_T / T) * f
        for i in range(x.size):
            F.n_iT[i] = -d_T * f_B * B_i[i] - beta * f * (mixed.D_iT[i] - D_i[i] / T)
    if want & COMPOSITION:
        F_BB = 1.0 / (free * free) + d * (2.0 * f_B + V * f_BV) / B
        for i in range(x.size):
            alone, with_D = B_i[i] / free, -beta * f_B * B_i[i]
            with_B = 1.0 / free + F_BB * B_i[i] - beta * f_B * D_i[i]
            for j in range(x.size):
                F.n_ij[i, j] = alone + with_B * B_i[j] + with_D * D_i[j] - beta * f * mixed.D_ij[i, j]


@functools.cache
def routines_for(
    alpha: Alpha, prepare_rule: Callable[..., None], mix_rule: Inline[..., None]
) -> tuple[Routine[..., int], Routine[..., int]]:
    fill_attraction = attraction_filler(alpha)

    @routine
    def prepare(kernel: Kernel, at: Isotherm, want: int) -> int:
        constants, n = view(Constants, kernel.data), kernel.n
        attraction = place(Attraction, at.cache, n, kernel.cache_size - size_of(Attraction, n))
        fill_attraction(constants, at.T, attraction)
        prepare_rule(constants, attraction, at.T, want)
        return OK

    return prepare, _evaluator(mix_rule)


@functools.cache
def _evaluator(mix_rule: Inline[..., None]) -> Routine[..., int]:
    @inline
    def mix(kernel: Kernel, at: Isotherm, x: Vector, want: int, work: Vector) -> float:
        mixed = place(Mixed, work, x.size)
        mix_rule(view(Constants, kernel.data), view(Attraction, at.cache), at.T, x, want, mixed)
        return mixed.B

    return helmholtz_evaluator(mix, energy, derivatives, _volumes, 0.26)


def cubic_kernel(
    compounds: Sequence[Compound | CriticalPoint],
    equation: Equation,
    alpha: Alpha,
    coefficients: Matrix,
    rule: MixingRule,
) -> Kernel:
    """The kernel of these parts. `coefficients` has a row for each compound, which `alpha` is given."""
    n = len(compounds)
    Tc, Pc = np.array([(c.Tc, c.Pc) for c in compounds]).T
    constants = Constants(
        n,
        coefficients.shape[1],
        delta1=equation.delta1,
        delta2=equation.delta2,
        Tc=Tc,
        sqrt_ac=R * Tc * np.sqrt(equation.omega_a / Pc),
        b=equation.omega_b * R * Tc / Pc,
        alpha=coefficients,
    )
    prepare, evaluate = routines_for(alpha, rule.prepare, rule.mix)
    cache_size = size_of(Attraction, n, rule.cache_size)
    return make_kernel(prepare, evaluate, n, join(constants, rule.parameters), cache_size, size_of(Mixed, n))
