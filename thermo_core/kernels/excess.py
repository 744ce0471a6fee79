"""The compiled contract of an excess Gibbs energy. g is G_excess / RT of one mole.

A model is two routines and an array of parameters:

    prepare(kernel, at, want) -> status           work that depends on `at.T` alone, into `at.cache`
    evaluate(kernel, at, x, want, out) -> status  a liquid of mole fractions x, some of which may be 0, into `out`

`want` adds THERMAL and COMPOSITION. `evaluate` is asked for no more than `prepare` was, and leaves the cache alone.
"""

import math

from thermo_core.jit.blocks import Block, Matrix, Vector, array
from thermo_core.jit.compiler import Routine, address_for, by_address, inline
from thermo_core.kernels.contract import OK, UNDEFINED, Isotherm


class Excess(Block):
    """What an excess kernel's `evaluate` fills in for one mole of a liquid.

    With g = G_excess / RT, the excess properties follow from its fields:

        g_T = sum_i x_i dln_gamma_dT_i
        H_excess = -R T^2 g_T
        Cp_excess = -R T (2 g_T + T g_TT)
    """

    g_TT: float
    """The second derivative of g in T, in 1/K^2. Set for THERMAL."""
    ln_gamma: Vector = array("n")
    """The natural logarithm of each compound's activity coefficient."""
    dln_gamma_dT: Vector = array("n")
    """The derivative of ln gamma, in 1/K. Set for THERMAL."""
    dln_gamma_dn: Matrix = array("n", "n")
    """The derivative of ln gamma_i in the amount n_j, in 1/mol. Set for COMPOSITION."""


class ExcessKernel(Block):
    """Made by `make_excess_kernel`: an excess Gibbs energy with its parameters for n compounds."""

    _prepare_address: int
    _evaluate_address: int
    cache_size: int
    """How many doubles the model keeps for one temperature."""
    data: Vector = array("m")
    """The model's parameters, as `make_excess_kernel` was given them."""


@by_address
def _prepare(address: int, kernel: ExcessKernel, at: Isotherm, want: int) -> int:
    raise NotImplementedError


@by_address
def _evaluate(address: int, kernel: ExcessKernel, at: Isotherm, x: Vector, want: int, out: Excess) -> int:
    raise NotImplementedError


def make_excess_kernel(
    prepare: Routine[..., int], evaluate: Routine[..., int], n: int, data: Vector, cache_size: int
) -> ExcessKernel:
    """Join the two routines of an excess Gibbs energy to its parameters. The routines are compiled now if need be.

    Both return `OK`, or `UNDEFINED` where the model has no state.

    Args:
        prepare: `prepare(kernel, at, want)` puts the work that depends on `at.T` alone into `at.cache`.
        evaluate: `evaluate(kernel, at, x, want, out)` fills in the `Excess` `out` for the mole fractions x, some of
            which may be 0.
        n: The number of compounds.
        data: The parameters, which the routines find in `kernel.data`.
        cache_size: The number of doubles in `at.cache`.
    """
    addresses = {
        "_prepare_address": address_for(_prepare, prepare),
        "_evaluate_address": address_for(_evaluate, evaluate),
    }
    return ExcessKernel(n, data.size, cache_size=cache_size, data=data, **addresses)


@inline
def prepare_excess(kernel: ExcessKernel, at: Isotherm, T: float, want: int) -> None:
    """Make `at`, which has m = `kernel.cache_size`, ready for evaluations at T."""
    at.T = T
    if _prepare(kernel._prepare_address, kernel, at, want) != OK:
        at.T = math.nan


@inline
def evaluate_excess(kernel: ExcessKernel, at: Isotherm, x: Vector, want: int, out: Excess) -> int:
    """Evaluate one liquid, and return the status."""
    if math.isnan(at.T) or _evaluate(kernel._evaluate_address, kernel, at, x, want, out) != OK:
        return UNDEFINED
    return OK
