"""The last resort for a vapour fraction: isothermal flashes over the whole range of T or P.

The grid is refined wherever a solution could hide between two points: where the phases change, and where the vapour
fraction turns back short of its goal. Just under a cricondenbar the solutions lie on an island that a grid steps over.
It is wider at a lower pressure, so a solution is sought there and followed up.
"""

import math

from thermo_core.equilibrium.nested_loops import Bracket, is_answer, pt_flash_miss, search, set_bracket
from thermo_core.equilibrium.newton import Tangent, converge, converge_present
from thermo_core.equilibrium.specification import LN_K, PRESSURE, TEMPERATURE, VAPOR_FRACTION, Specification, specify
from thermo_core.equilibrium.split import Split, assign
from thermo_core.equilibrium.status import MAX_P, MAX_T, MIN_P, MIN_T, NO_SOLUTION, NOT_CONVERGED
from thermo_core.equilibrium.wilson import wilson_saturation
from thermo_core.jit.blocks import Block, Vector, array, new, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import argmax, argmin, clamp, copy, exp, log
from thermo_core.jit.lanes import add_multiple
from thermo_core.kernels.contract import OK, VAPOR
from thermo_core.kernels.fluid import Fluid

POINTS, MOST_POINTS = 50, 800
FINEST = 2e-4
"""In ln T or ln P."""
HIGHEST_UNASKED_P = 1e8
"""Above it, a retrograde solution is two dense fluids unmixing, which nobody means by a bubble or dew point."""
BESIDE = 1e-6
"""The scan also looks this close on both sides of a known solution."""
BELOW = 0.05
"""How far below the given pressure an island is looked for, in ln P."""
LINE_STEPS, SHORTEST_STEP, ARRIVED = 60, 1e-6, 1e-8
SLOWEST_STEP = 8
"""A step along a line that takes more Newton iterations may have landed on another line, and is shortened."""


class _Grid(Block):
    """Flashes in the order of the scan: from hot to cold, or from low to high pressure."""

    count: int
    v: Vector = array(MOST_POINTS)
    error: Vector = array(MOST_POINTS)
    phases: Vector = array(MOST_POINTS)
    """Their number, negative if none is a vapour."""


@routine
def _add(fluid: Fluid, z: Vector, spec: Specification, v: float, grid: _Grid) -> int:
    """Flash at ln T or ln P = v. Returns False if that fails, or the grid is full."""
    split, direction = new(Split, fluid.n), -1.0 if spec.first == PRESSURE else 1.0
    error = pt_flash_miss(fluid, z, spec, v, split) if grid.count < MOST_POINTS else math.nan
    if math.isnan(error):
        return False
    k = grid.count
    while k > 0 and (grid.v[k - 1] - v) * direction > 0.0:
        grid.v[k], grid.error[k], grid.phases[k] = grid.v[k - 1], grid.error[k - 1], grid.phases[k - 1]
        k -= 1
    grid.v[k], grid.error[k], grid.phases[k] = v, error, split.count if split.kind[0] == VAPOR else -split.count
    grid.count += 1
    return True


@inline
def _turns_back(grid: _Grid, k: int) -> bool:
    """Whether the miss is least at point k, and its neighbours leave room for it to reach zero."""
    if k == 0 or k == grid.count - 1:
        return False
    before, after = grid.error[k - 1] / grid.error[k], grid.error[k + 1] / grid.error[k]
    return bool(min(before, after) >= 1.0 and max(before, after) > 1.02)


@inline
def _may_hide(grid: _Grid, k: int) -> bool:
    """Whether a solution could lie between points k and k + 1 though the miss has one sign at both."""
    return bool(grid.phases[k] != grid.phases[k + 1] or _turns_back(grid, k) or _turns_back(grid, k + 1))


@routine
def _refine(fluid: Fluid, z: Vector, spec: Specification, grid: _Grid) -> None:
    k = 0
    while k < grid.count - 1:
        wide = abs(grid.v[k + 1] - grid.v[k]) > FINEST
        if wide and _may_hide(grid, k) and _add(fluid, z, spec, 0.5 * (grid.v[k] + grid.v[k + 1]), grid):
            k = max(k - 1, 0)
        else:
            k += 1


@routine
def _survey(fluid: Fluid, z: Vector, spec: Specification, known: float, grid: _Grid) -> None:
    coldest, hottest, grid.count = fluid.Tc[argmin(fluid.Tc)], fluid.Tc[argmax(fluid.Tc)], 0
    if spec.first == PRESSURE:
        first, last = log(min(1.5 * hottest, MAX_T)), log(max(0.3 * coldest, MIN_T))
    else:
        first, last = log(1e4), log(MAX_P)
        dew = wilson_saturation(fluid, z, 1.0, TEMPERATURE, spec.first_value)
        _add(fluid, z, spec, log(clamp(1e-15 * dew, MIN_P, 1.0)), grid)
    points = 3 * POINTS if 0.0 < spec.second_value < 1.0 else POINTS  # a fraction may be met on a narrow island
    for k in range(points):
        _add(fluid, z, spec, first + (last - first) * k / (points - 1), grid)
    if not math.isnan(known):
        _add(fluid, z, spec, known - BESIDE, grid)
        _add(fluid, z, spec, known + BESIDE, grid)
    _refine(fluid, z, spec, grid)


@routine
def is_unasked(spec: Specification, split: Split) -> int:
    """Whether a retrograde solution lies where it cannot stand in for a normal one."""
    return spec.first == TEMPERATURE and not spec.retrograde and split.P > HIGHEST_UNASKED_P


@inline
def runs_retrograde(tangent: Tangent) -> bool:
    """Whether more vapour takes a lower T or a higher P. A pure compound takes neither, but for rounding."""
    return tangent.ln_T - tangent.ln_P < -1e-10


@routine
def is_retrograde(fluid: Fluid, z: Vector, spec: Specification, split: Split) -> int:
    trial, tangent = new(Split, fluid.n), new(Tangent, fluid.n)
    assign(split, trial)
    return converge(fluid, z, spec, trial, tangent) == OK and runs_retrograde(tangent)


@routine
def _solve_brackets(fluid: Fluid, z: Vector, spec: Specification, grid: _Grid, split: Split) -> int:
    """Search between neighbours whose misses differ in sign."""
    trial, bracket, status = new(Split, fluid.n), new(Bracket, 0), NO_SOLUTION
    for k in range(1, grid.count):
        retrograde = grid.error[k] >= 0.0
        changes_sign = retrograde != (grid.error[k - 1] >= 0.0)
        could_stand_in = not spec.retrograde and status != OK
        if not (changes_sign and (retrograde == spec.retrograde or could_stand_in)):
            continue
        if retrograde and not spec.retrograde and grid.v[k] > log(HIGHEST_UNASKED_P):
            break
        below, above = (grid.v[k - 1], grid.v[k]) if retrograde else (grid.v[k], grid.v[k - 1])
        set_bracket(bracket, below, above, grid.v[k], abs(above - below))
        found = search(fluid, z, spec, bracket, trial)
        if found == OK:
            assign(trial, split)
            if retrograde == spec.retrograde:
                return OK
        if status != OK and found != NO_SOLUTION:
            status = found
    return status


@routine
def follow_line(
    fluid: Fluid, z: Vector, spec: Specification, held: int, longest: float, split: Split, tangent: Tangent
) -> int:
    """Continuation: move a split along the line of the specified vapour fraction, to the given T or P.

    Each point is solved with the quantity `held` specified, whose logarithm changes by at most `longest` in a step.
    """
    along, trial, slope, step = new(Specification, 0), new(Split, fluid.n), new(Tangent, fluid.n), 0.0
    assign(split, trial)
    for _ in range(LINE_STEPS):
        if held >= LN_K:
            value = trial.ln_phi[0, held - LN_K] - trial.ln_phi[1, held - LN_K]
        else:
            value = trial.T if held == TEMPERATURE else trial.P
        specify(along, VAPOR_FRACTION, spec.second_value, held, value)
        solved = converge(fluid, z, along, trial, slope) == OK and trial.packing[0] < trial.packing[1]
        if solved and (step == 0.0 or slope.iterations <= SLOWEST_STEP):
            assign(trial, split)
            copy(slope.buffer, tangent.buffer)
        else:
            longest = 0.4 * abs(step)
        left = log(spec.first_value / (split.P if spec.first == PRESSURE else split.T))
        if abs(left) < ARRIVED:
            return converge(fluid, z, spec, split, tangent)
        if longest < SHORTEST_STEP:
            break
        step = clamp(left / (tangent.ln_P if spec.first == PRESSURE else tangent.ln_T), -longest, longest)
        assign(split, trial)
        trial.T, trial.P = split.T * exp(step * tangent.ln_T), split.P * exp(step * tangent.ln_P)
        add_multiple(trial.ln_phi[1], -step, tangent.ln_K)
    return NOT_CONVERGED


@routine
def _solve_from_below(fluid: Fluid, z: Vector, spec: Specification, split: Split) -> int:
    """Whether a solution at a slightly lower pressure can be followed up to the given one."""
    lower, grid = new(Specification, 0), new(_Grid, 0)
    copy(spec.buffer, lower.buffer)
    lower.first_value *= exp(-BELOW)
    _survey(fluid, z, lower, math.nan, grid)
    if _solve_brackets(fluid, z, lower, grid, split) != OK:
        return False
    status = follow_line(fluid, z, spec, PRESSURE, BELOW, split, new(Tangent, fluid.n))
    return status == OK and is_answer(fluid, spec, split)


@routine
def _solve_near_misses(fluid: Fluid, z: Vector, spec: Specification, grid: _Grid, split: Split) -> int:
    """Newton's method from both ends of each interval that may still hide a solution.

    Beside a critical point it would fall into the trivial solution. So the split first comes as near as it can with
    its largest ln K specified, which rules that solution out (Michelsen, Fluid Phase Equilibria 4 (1980) 1).
    """
    sizes, tangent = vector(fluid.n), new(Tangent, fluid.n)
    for k in range(grid.count - 1):
        if not _may_hide(grid, k):
            continue
        for end in (k, k + 1):
            if grid.phases[end] < 2.0 or math.isnan(pt_flash_miss(fluid, z, spec, grid.v[end], split)):
                continue
            for i in range(fluid.n):
                sizes[i] = abs(split.ln_phi[0, i] - split.ln_phi[1, i])
            largest = argmax(sizes)
            follow_line(fluid, z, spec, LN_K + largest, 0.5 * sizes[largest], split, tangent)
            if converge_present(fluid, z, spec, split) == OK and is_answer(fluid, spec, split):
                retrograde = is_retrograde(fluid, z, spec, split)
                if retrograde == spec.retrograde or (retrograde and not is_unasked(spec, split)):
                    return OK
    return NO_SOLUTION


@routine
def scan(fluid: Fluid, z: Vector, spec: Specification, known: float, split: Split) -> int:
    """The first solution of the kind that is wanted; with no normal one, a retrograde one serves.

    `known` is ln T or ln P of some solution, or NaN.
    """
    grid = new(_Grid, 0)
    _survey(fluid, z, spec, known, grid)
    status = _solve_brackets(fluid, z, spec, grid, split)
    if status == OK or _solve_near_misses(fluid, z, spec, grid, split) == OK:
        return OK
    return OK if spec.first == PRESSURE and _solve_from_below(fluid, z, spec, split) else status
