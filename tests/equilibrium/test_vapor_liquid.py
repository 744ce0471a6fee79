"""The solver for a vapour and one liquid, against the general Newton's method, which has other unknowns."""

import pytest

import thermo_core as tc
from thermo_core.equilibrium.newton import Tangent, converge
from thermo_core.equilibrium.specification import PRESSURE, TEMPERATURE, VAPOR_FRACTION, Specification
from thermo_core.equilibrium.split import Split
from thermo_core.equilibrium.vapor_liquid import from_wilson
from thermo_core.jit.blocks import view
from thermo_core.kernels.contract import OK
from thermo_core.kernels.fluid import Fluid


@pytest.mark.parametrize("fraction", [0.0, 0.4, 1.0])
@pytest.mark.parametrize(("given", "value"), [(PRESSURE, 30e5), (PRESSURE, 1e-3), (TEMPERATURE, 300.0)])
def test_the_solution_and_its_slope_are_those_of_the_general_solver(given, value, fraction):
    package = tc.package("peng-robinson", ["methane", "propane", "n-decane"])
    fluid, z = view(Fluid, package._memory), package.flash([0.2, 0.5, 0.3], T=300.0, P=1e5).z
    spec = Specification(0, first=given, first_value=value, second=VAPOR_FRACTION, second_value=fraction)
    split, ours, general = Split(3), Tangent(3), Tangent(3)
    assert from_wilson(fluid, z, spec, split, ours) == OK
    found = (split.T, split.P, *split.x[:2].ravel())

    split.ln_phi[1] += 1e-7  # so that the general solver takes a step
    assert converge(fluid, z, spec, split, general) == OK
    assert found == pytest.approx((split.T, split.P, *split.x[:2].ravel()), rel=1e-8, abs=0.0)
    assert (ours.ln_T, ours.ln_P) == pytest.approx((general.ln_T, general.ln_P), rel=1e-3, abs=1e-12)
