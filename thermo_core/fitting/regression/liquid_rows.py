"""The fugacities of many liquids at one T and P, in one compiled call."""

from thermo_core.jit.blocks import Matrix, Vector, new, view
from thermo_core.jit.compiler import routine
from thermo_core.jit.elementary import copy
from thermo_core.kernels.contract import LIQUID, VALUES, Isotherm, Properties, evaluate, prepare
from thermo_core.kernels.fluid import Fluid, kernel_of


@routine
def liquid_ln_phi(memory: Vector, T: float, P: float, x: Matrix, out: Matrix) -> None:
    """Each row of `out` gets ln phi of the liquid whose mole fractions are that row of `x`."""
    fluid = view(Fluid, memory)
    kernel = kernel_of(fluid)
    at, phase = new(Isotherm, fluid.n, kernel.cache_size), new(Properties, fluid.n)
    prepare(kernel, at, T, VALUES)
    for k in range(x.shape[0]):
        evaluate(kernel, at, P, x[k], LIQUID, VALUES, phase)
        copy(phase.ln_phi, out[k])
