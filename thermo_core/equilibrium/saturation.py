"""Flashes at a given vapour fraction and T or P, bubble and dew points among them.

The routes are tried from the cheapest to the surest: Newton's method from Wilson's K values; the same from milder
conditions, followed up to the given ones; nested loops around the PT flash, which find second liquids; a scan of
the whole range. A solution is normal if vapour forms on heating or on expanding, and retrograde otherwise.
"""

import math

from thermo_core.equilibrium.nested_loops import Bracket, is_answer, is_stable, open_bracket, search, varied_value
from thermo_core.equilibrium.newton import Tangent
from thermo_core.equilibrium.scan import follow_line, is_retrograde, is_unasked, runs_retrograde, scan
from thermo_core.equilibrium.specification import PRESSURE, VAPOR_FRACTION, Specification, specify
from thermo_core.equilibrium.split import MAX_PHASES, Split, assign
from thermo_core.equilibrium.status import NO_SOLUTION, NOT_CONVERGED
from thermo_core.equilibrium.vapor_liquid import from_wilson
from thermo_core.equilibrium.wilson import wilson_saturation
from thermo_core.jit.blocks import Vector, new
from thermo_core.jit.compiler import routine
from thermo_core.jit.elementary import copy, exp, log
from thermo_core.kernels.contract import OK
from thermo_core.kernels.fluid import Fluid


@routine
def _from_milder(fluid: Fluid, z: Vector, spec: Specification, split: Split, tangent: Tangent) -> int:
    """Start at a lower T or P, and follow the line. This reaches islands that are too small for the scan."""
    milder, step = new(Specification, 0), 0.7 if spec.first == PRESSURE else 0.07
    for attempt in range(1, 7):
        specify(milder, spec.first, spec.first_value * exp(-attempt * step), VAPOR_FRACTION, spec.second_value)
        if from_wilson(fluid, z, milder, split, tangent) == OK:
            return follow_line(fluid, z, spec, spec.first, step, split, tangent)
    return NOT_CONVERGED


@routine
def flash_vapor_fraction(fluid: Fluid, z: Vector, given: Specification, split: Split) -> int:
    """With too few phases allowed for the stable answer, the vapour and one liquid are returned as `limited`."""
    spec, tangent, pair, other = new(Specification, 0), new(Tangent, fluid.n), new(Split, fluid.n), new(Split, fluid.n)
    copy(given.buffer, spec.buffer)
    spec.max_phases = MAX_PHASES

    has_pair = from_wilson(fluid, z, spec, pair, tangent) == OK or _from_milder(fluid, z, spec, pair, tangent) == OK
    known = varied_value(spec, pair) if has_pair else math.nan
    assign(pair, split)
    if has_pair and is_answer(fluid, given, split):
        status, retrograde = OK, runs_retrograde(tangent)
    else:
        bracket = new(Bracket, 0)
        start = known if has_pair else log(wilson_saturation(fluid, z, spec.second_value, spec.first, spec.first_value))
        open_bracket(bracket, spec, start)
        status = search(fluid, z, spec, bracket, split)
        retrograde = status == OK and bool(is_retrograde(fluid, z, spec, split))

    if status != OK or retrograde != spec.retrograde:
        scanned = scan(fluid, z, spec, varied_value(spec, split) if status == OK else known, other)
        if scanned == OK:
            assign(other, split)
        # Where no normal solution exists, a retrograde one serves.
        if status != OK or spec.retrograde or is_unasked(spec, split):
            status = scanned

    if given.max_phases < MAX_PHASES and (status != OK or split.count > given.max_phases):
        if not has_pair or given.max_phases == 1 or spec.retrograde or is_stable(fluid, spec, pair):
            return NO_SOLUTION if status == OK else status
        assign(pair, split)
        split.limited = True
        return OK
    return status
