"""The one compiled contract between models and solvers.

A model is two routines and an array of parameters:

    prepare(kernel, at, want) -> status                    work that depends on `at.T` alone, into `at.cache`
    evaluate(kernel, at, P, x, root, want, out) -> status  one phase of mole fractions x, into `out`

`evaluate` is asked for no more than `prepare` was. Neither keeps anything between calls.
"""

import math

from thermo_core.jit.blocks import Block, Matrix, Vector, array
from thermo_core.jit.compiler import Routine, address_for, by_address, inline
from thermo_core.jit.elementary import fill

OK = 0
"""The status of a routine that has done its work."""
UNDEFINED = 1
"""The status of a model that has no state at the given conditions."""

# Where the model has one root only, it gives that one whichever is asked for.
LIQUID = 0
"""The root with the smaller volume. As a character, the liquid side of a deep loop of the isotherm."""
VAPOR = 1
"""The root with the larger volume. As a character, the vapour side of a loop, or a thin gas."""
STABLE = 2
"""Whichever root has the lower Gibbs energy."""
DENSE = 3
"""The character of a dense phase whose isotherm has no loop at its composition."""
NEAR_CRITICAL = 4
"""The character of a phase on the liquid side of a shallow loop. A mixture's critical point can lie there."""
SOLID = 5
"""The kind, and the root, of a solid phase in a flash's result. Models describe fluids: only `solids` is asked."""

# The argument `want` is a sum of these flags.
VALUES = 0
"""The flag that asks for the volume and ln phi alone. They are given with every other flag too."""
THERMAL = 1
"""The flag that asks for the residual enthalpy, entropy and Cp, and for the derivatives in T and P."""
COMPOSITION = 2
"""The flag that asks for the derivatives in the amounts."""
CHARACTER = 4
"""The flag that asks for `Properties.character`."""


class Properties(Block):
    """What a kernel's `evaluate` fills in for one mole of one phase.

    Residual properties are measured from the ideal gas at the same T and P.
    """

    volume: float
    """The molar volume, in m3/mol."""
    root: int
    """LIQUID or VAPOR. A lone root takes the name that it would keep if a second one appeared."""
    packing: float
    """Reduced density from 0 to 1. Of several phases, only the least packed can be the vapour."""
    character: int
    """LIQUID, VAPOR, DENSE or NEAR_CRITICAL. Set for CHARACTER."""
    dV_dP: float
    """The derivative of the volume at constant T, in m3/(mol Pa). Set for THERMAL and for COMPOSITION."""
    dV_dT: float
    """The derivative of the volume at constant P, in m3/(mol K). Set for THERMAL."""
    residual_enthalpy: float
    """In J/mol. Set for THERMAL."""
    residual_entropy: float
    """In J/(mol K). Set for THERMAL."""
    residual_cp: float
    """In J/(mol K). Set for THERMAL."""
    ln_phi: Vector = array("n")
    """The natural logarithm of each compound's fugacity coefficient."""
    dln_phi_dT: Vector = array("n")
    """The derivative of ln phi at constant P, in 1/K. Set for THERMAL."""
    dln_phi_dP: Vector = array("n")
    """The derivative of ln phi at constant T, in 1/Pa. Set for THERMAL."""
    dln_phi_dn: Matrix = array("n", "n")
    """The derivative of ln phi_i in the amount n_j at constant T and P, in 1/mol. Set for COMPOSITION."""


class Kernel(Block):
    """Made by `make_kernel`: a model with its parameters for n compounds. `data` may hold further kernels."""

    _prepare_address: int
    _evaluate_address: int
    cache_size: int
    """How many doubles the model keeps for one temperature."""
    work_size: int
    """How many doubles an adapter lends the model for one evaluation."""
    data: Vector = array("m")
    """The model's parameters, as `make_kernel` was given them."""


class Isotherm(Block):
    """A temperature, and what a kernel has prepared for it. Make it with m = `kernel.cache_size`."""

    T: float
    """The temperature, in K. It is NaN if the kernel has no state there."""
    cache: Vector = array("m")
    """The `kernel.cache_size` doubles that the model's `prepare` fills and its `evaluate` reads."""


@by_address
def _prepare(address: int, kernel: Kernel, at: Isotherm, want: int) -> int:
    raise NotImplementedError


@by_address
def _evaluate(
    address: int, kernel: Kernel, at: Isotherm, P: float, x: Vector, root: int, want: int, out: Properties
) -> int:
    raise NotImplementedError


def make_kernel(
    prepare: Routine[..., int], evaluate: Routine[..., int], n: int, data: Vector, cache_size: int, work_size: int = 0
) -> Kernel:
    """Join a model's two routines to its parameters. The routines are compiled now if need be.

    Both return `OK`, or `UNDEFINED` where the model has no state. Neither keeps anything between calls.

    Args:
        prepare: `prepare(kernel, at, want)` puts the work that depends on `at.T` alone into `at.cache`.
        evaluate: `evaluate(kernel, at, P, x, root, want, out)` fills in the `Properties` `out`, for the pressure P in
            Pa and the mole fractions x. `helmholtz_evaluator` makes one from a Helmholtz energy.
        n: The number of compounds.
        data: The parameters, which the routines find in `kernel.data`.
        cache_size: The number of doubles in `at.cache`.
        work_size: The number of doubles that `helmholtz_evaluator` lends its parts as `work`.
    """
    addresses = {
        "_prepare_address": address_for(_prepare, prepare),
        "_evaluate_address": address_for(_evaluate, evaluate),
    }
    return Kernel(n, data.size, cache_size=cache_size, work_size=work_size, data=data, **addresses)


@inline
def prepare(kernel: Kernel, at: Isotherm, T: float, want: int) -> None:
    """Make `at` ready for evaluations at T."""
    at.T = T
    if _prepare(kernel._prepare_address, kernel, at, want) != OK:
        at.T = math.nan


@inline
def evaluate(kernel: Kernel, at: Isotherm, P: float, x: Vector, root: int, want: int, out: Properties) -> None:
    """Evaluate one phase. Where the model fails, volume and ln phi are NaN, which no check of a solver passes."""
    if math.isnan(at.T) or _evaluate(kernel._evaluate_address, kernel, at, P, x, root, want, out) != OK:
        out.volume, out.packing, out.root, out.character = math.nan, math.nan, LIQUID, LIQUID
        fill(out.ln_phi, math.nan)
