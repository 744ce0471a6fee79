"""The factors of gamma-phi one by one, for hosts and for tests of data."""

import math

import numpy as np

from thermo_core.compounds import composition
from thermo_core.equilibrium.flash import in_range, mole_fractions
from thermo_core.equilibrium.specification import TEMPERATURE
from thermo_core.equilibrium.status import BAD_AMOUNTS, BAD_SPECIFICATION
from thermo_core.errors import InputError
from thermo_core.jit.blocks import Vector, new, vector, view
from thermo_core.jit.compiler import routine
from thermo_core.jit.elementary import copy, dot, exp
from thermo_core.kernels.contract import OK, UNDEFINED, VALUES, Isotherm, prepare
from thermo_core.kernels.excess import Excess, evaluate_excess, prepare_excess
from thermo_core.kernels.fluid import Fluid, kernel_of
from thermo_core.kernels.gamma_phi import parts, prepared
from thermo_core.kernels.pure_liquid import compression, ln_boiling_pressure, work
from thermo_core.modeling.activity.model import ActivityModel
from thermo_core.packages import inputs
from thermo_core.packages.package import Package
from thermo_core.units.constants import R

LN_PRESSURE, LN_POYNTING, LN_FUGACITY = range(3)


@routine
def _ln_gamma(memory: Vector, has_gases: int, T: float, amounts: Vector, out: Vector) -> int:
    kernel = kernel_of(view(Fluid, memory))
    activity, x, excess = parts(kernel)[1], vector(kernel.n), new(Excess, kernel.n)
    if not mole_fractions(amounts, x):
        return BAD_AMOUNTS
    if not in_range(TEMPERATURE, T):
        return BAD_SPECIFICATION
    at = new(Isotherm, kernel.n, kernel.cache_size)
    if has_gases:
        prepare(kernel, at, T, VALUES)
        at = prepared(at)[1]
    else:
        prepare_excess(activity, at, T, VALUES)
    if evaluate_excess(activity, at, x, VALUES, excess) != OK or not math.isfinite(dot(x, excess.ln_gamma)):
        return UNDEFINED
    copy(excess.ln_gamma, out)
    return OK


@routine
def _pure(memory: Vector, factor: int, T: float, P: float, out: Vector) -> None:
    kernel = kernel_of(view(Fluid, memory))
    at = new(Isotherm, kernel.n, kernel.cache_size)
    liquids, _, vapor = parts(kernel)
    prepare(kernel, at, T, VALUES)
    standard, weight = prepared(at)[0], liquids.poynting / (R * T)
    for i in range(kernel.n):
        v, K = standard.v[i, 0], standard.modulus[i]
        from_zero = weight * work(v, K, P, compression(K, P))
        if factor == LN_FUGACITY:
            out[i] = standard.L[i, 0] + from_zero
        elif factor == LN_PRESSURE:
            out[i] = ln_boiling_pressure(liquids, vapor, i, T)
        else:
            saturation = exp(ln_boiling_pressure(liquids, vapor, i, T))
            out[i] = from_zero - weight * work(v, K, saturation, compression(K, saturation))


class GammaPhi:
    """The factors of an activity model's liquid fugacity, one by one, for hosts and for tests of data.

        f = x gamma pure_fugacity
        pure_fugacity = vapor_pressure phi_saturated poynting

    The second line holds up to a compound's critical temperature, or to 0.95 of it with a real vapour. Each method
    takes T in K and P in Pa, and returns a value for each compound.
    """

    package: Package
    """The package whose liquid this is."""

    def __init__(self, package: Package) -> None:
        if not isinstance(package, Package):
            raise InputError(f"GammaPhi takes a package, not {package!r:.80}.")
        if not isinstance(package.model, ActivityModel):
            raise InputError(f"{package.model.name} is not an activity model. Use package.phase(...).ln_phi.")
        package._warn_of_compounds(range(len(package.names)))  # its callers are solvers, which try any mixture
        self.package = package
        self._memory = package._without_solids._memory
        self._has_gases = int(any(name in package.options["gases"] for name in package.names))

    def ln_gamma(self, x: composition.Amounts, *, T: float) -> Vector:
        """The logarithms of the activity coefficients in the liquid of composition x."""
        package = self.package
        T = T if type(T) is float else inputs.read_value("T", T)
        amounts = package._solvers.amounts(x)
        out = np.empty(amounts.size)
        if status := _ln_gamma.unchecked(self._memory, self._has_gases, T, amounts, out):
            raise package._solvers.failure(status, amounts, {"T": T})
        return out

    def vapor_pressure(self, *, T: float) -> Vector:
        """The pressure in Pa at which each pure liquid boils in this package, with its overrides and extrapolation."""
        return self._factor(LN_PRESSURE, T, 1.0)

    def poynting(self, *, T: float, P: float) -> Vector:
        """The Poynting factor from the vapour pressure to P. It is 1 with the option `poynting=False`."""
        return self._factor(LN_POYNTING, T, P)

    def pure_fugacity(self, *, T: float, P: float) -> Vector:
        """The fugacity of each pure liquid, in Pa."""
        return self._factor(LN_FUGACITY, T, P)

    def _factor(self, which: int, T: float, P: float) -> Vector:
        out = np.empty(len(self.package.names))
        _pure.unchecked(self._memory, which, inputs.read_value("T", T), inputs.read_value("P", P), out)
        factor: Vector = np.exp(out)
        return factor
