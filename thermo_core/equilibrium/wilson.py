"""Wilson's K values, from which solvers start."""

from thermo_core.equilibrium.specification import PRESSURE
from thermo_core.equilibrium.status import MAX_P, MAX_T, MIN_P, MIN_T
from thermo_core.jit.blocks import Vector, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import clamp, exp, log, quick_exp
from thermo_core.kernels.fluid import Fluid

SLOPE = 7.0 / 3.0 * 2.302585092994046
"""7/3 ln 10, which makes the line pass through the point that defines the acentric factor."""


@inline
def _steepness(fluid: Fluid, i: int) -> float:
    return float(SLOPE * max(1.0 + fluid.omega[i], 0.1))


@routine
def wilson_ln_K(fluid: Fluid, T: float, P: float, ln_K: Vector) -> None:
    ln_P = log(P)
    for i in range(fluid.n):
        ln_K[i] = clamp(fluid.ln_Pc[i] - ln_P + _steepness(fluid, i) * (1.0 - fluid.Tc[i] / T), -300.0, 300.0)


@routine
def wilson_saturation(fluid: Fluid, z: Vector, beta: float, given: int, value: float) -> float:
    """The T at a given PRESSURE, or the P at a given TEMPERATURE, at which the vapour fraction is beta.

    Newton's method on ln(sum y / sum x), in -1/T or ln P, kept inside a bracket.
    """
    ln_K, find_T = vector(fluid.n), given == PRESSURE
    low, high, v = (-1.0 / MIN_T, -1.0 / MAX_T, -1.0 / 300.0) if find_T else (log(MIN_P), log(MAX_P), log(1e5))
    for _ in range(60):
        wilson_ln_K(fluid, -1.0 / v if find_T else value, value if find_T else exp(v), ln_K)
        sum_x = sum_y = slope_x = slope_y = 0.0
        for i in range(fluid.n):
            K = quick_exp(ln_K[i])
            share = 1.0 / (1.0 - beta + beta * K)
            rate = _steepness(fluid, i) * fluid.Tc[i] if find_T else -1.0
            sum_x += z[i] * share
            sum_y += z[i] * share * K
            slope_x += z[i] * share * rate * (beta * K * share)
            slope_y += z[i] * share * K * rate * ((1.0 - beta) * share)
        error = log(sum_y / sum_x)
        step = -error / (slope_y / sum_y + slope_x / sum_x)
        if abs(step) < 1e-3 * (abs(v) if find_T else 1.0):
            v += step
            break
        low, high = (v, high) if step > 0.0 else (low, v)
        v = v + step if low < v + step < high else 0.5 * (low + high)
    return -1.0 / v if find_T else clamp(exp(v), MIN_P, MAX_P)
