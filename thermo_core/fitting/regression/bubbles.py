"""Bubble points of liquids that are taken to be stable, which is all that most trials of a fit need."""

import math

from thermo_core.equilibrium.newton import Tangent
from thermo_core.equilibrium.specification import VAPOR_FRACTION, Specification, specify
from thermo_core.equilibrium.split import Split
from thermo_core.equilibrium.vapor_liquid import from_wilson
from thermo_core.jit.blocks import Matrix, Vector, new, view
from thermo_core.jit.compiler import routine
from thermo_core.kernels.contract import OK
from thermo_core.kernels.fluid import Fluid


@routine
def untested_bubble_points(memory: Vector, x: Matrix, given: int, values: Vector, first: int, out: Matrix) -> None:
    """The rows of `out` get T, P and the vapour's fraction of compound `first`; NaN where Newton's method fails."""
    fluid = view(Fluid, memory)
    spec, split, tangent = new(Specification, 0), new(Split, fluid.n), new(Tangent, fluid.n)
    for k in range(values.size):
        specify(spec, given, values[k], VAPOR_FRACTION, 0.0)
        if from_wilson(fluid, x[k], spec, split, tangent) == OK and tangent.ln_T >= tangent.ln_P:
            out[0, k], out[1, k], out[2, k] = split.T, split.P, split.x[0, first]
        else:
            out[0, k], out[1, k], out[2, k] = math.nan, math.nan, math.nan
