"""The stability test: is there a phase whose appearance would lower the Gibbs energy?

There is if the tangent-plane distance is negative anywhere (Michelsen, Fluid Phase Equilibria 9 (1982) 1). This file
lists the trial phases, the likeliest first, and `tangent_plane` minimises the distance from each.
"""

from thermo_core.equilibrium.split import Split, put_in_free_slot
from thermo_core.equilibrium.status import CHECK
from thermo_core.equilibrium.tangent_plane import ZERO, Composition, TangentPlane, minimize, set_plane
from thermo_core.equilibrium.wilson import wilson_ln_K
from thermo_core.jit.blocks import Block, Matrix, Vector, array, new, vector
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import argmax, copy, fill, log, sqrt
from thermo_core.kernels.contract import LIQUID, VALUES, VAPOR, Isotherm, Kernel, Properties, evaluate
from thermo_core.kernels.fluid import Fluid, kernel_of
from thermo_core.kernels.settings import SOLIDS_SLOT
from thermo_core.kernels.solid_search import search_with_solids
from thermo_core.units.constants import R

NEAR_SATURATION = -0.9
"""The least ln(activity) at which a compound may form a liquid of its own. That liquid need not be pure."""
WILSON_ERROR = 0.25
"""The share by which Wilson's ln K may be too high for a heavy compound, as it is for cold water."""
DENSITY_CHANGE = 0.2
"""The share by which `_add_denser_and_thinner` changes a phase's density. At 0.1 its trials often fall back to that
phase, and at 0.3 they can start beyond the new one."""
THIN_GAS = 0.1
"""A phase less packed than this is far from any critical point."""

# The effort of a test. Each has the trials of the one before, and more.
ORDINARY = 0
"""Wilson's trials, which find ordinary vapours and liquids."""
LIKELY = 1
"""Also an ideal gas, and each compound that is near its own saturation, such as water."""
THOROUGH = 2
"""Also the other compounds, and liquids between the phases that are present."""
EXHAUSTIVE = 3
"""Also trials close beside each phase that is present."""


class _Trials(Block):
    """Up to m trial phases: the root of each, and the logarithms of its mole numbers."""

    count: int
    root: Vector = array("m")
    ln_W: Matrix = array("m", "n")


@inline
def effort_for(max_phases: int) -> int:
    """A caller who allows two phases wants speed, and has no use for a search for the third."""
    return LIKELY if max_phases == 2 else EXHAUSTIVE


@inline
def _add_trial(trials: _Trials, root: int) -> int:
    """Returns the new trial's row, which the caller fills in."""
    trials.root[trials.count] = root
    trials.count += 1
    return trials.count - 1


@inline
def _add_scaled(trials: _Trials, root: int, ln_x: Vector, ln_K: Vector, power: float) -> None:
    """W = x K**power."""
    row = _add_trial(trials, root)
    for i in range(trials.n):
        trials.ln_W[row, i] = ln_x[i] + power * ln_K[i]


@inline
def _add_wilson(trials: _Trials, plane: TangentPlane, ln_K: Vector, has_vapor: bool, densest: int) -> None:
    """One phase gets the vapour W = x K and the liquid W = x / K. Several phases get the vapour, if they have none."""
    if not has_vapor:
        _add_scaled(trials, VAPOR, plane.ln_x[densest], ln_K, 1.0)
    if plane.phase_count == 1:
        _add_scaled(trials, LIQUID, plane.ln_x[0], ln_K, -1.0)
        if has_vapor:
            _add_scaled(trials, VAPOR, plane.ln_x[0], ln_K, 1.0)


@inline
def _add_pure_liquids(
    trials: _Trials, fluid: Fluid, T: float, plane: TangentPlane, ln_K: Vector, has_vapor: bool, effort: int
) -> None:
    """The nearly pure trials that belong to this effort and to no lower one.

    A compound's activity is estimated with K P as the fugacity of its pure liquid. A supercritical one that is far
    from that saturation only leads to the vapour. Leaving it out where a vapour is present saves a tenth of a flash.
    """
    for i in range(fluid.n):
        is_near_saturation = plane.d[i] - ln_K[i] > NEAR_SATURATION + WILSON_ERROR * min(ln_K[i], 0.0)
        is_supercritical = fluid.Tc[i] < T
        if is_supercritical and has_vapor and not is_near_saturation:
            continue
        needed_effort = LIKELY if is_near_saturation and not is_supercritical else THOROUGH
        if needed_effort == effort:
            row = _add_trial(trials, LIQUID)
            fill(trials.ln_W[row], log(ZERO))
            trials.ln_W[row, i] = 0.0


@inline
def _add_cube_root_wilson(trials: _Trials, plane: TangentPlane, ln_K: Vector, k: int) -> None:
    """Liquids from phase k with the cube root of K. They find the light liquid that Wilson's K values pass over."""
    _add_scaled(trials, LIQUID, plane.ln_x[k], ln_K, -1.0 / 3.0)
    if plane.root[k] == LIQUID:
        _add_scaled(trials, LIQUID, plane.ln_x[k], ln_K, 1.0 / 3.0)


@routine
def _add_denser_and_thinner(trials: _Trials, kernel: Kernel, at: Isotherm, split: Split, ln_x: Vector, k: int) -> None:
    """What substitution would give if phase k had a higher density, and a lower one.

    Near a critical point the new phase differs from a present one in density, but hardly in composition, and trials
    from afar take it for the trivial solution. The change of ln phi with volume comes from a finite difference.
    """
    root, volume, compressed = int(split.root[k]), split.volume[k], new(Properties, split.n)
    pressure_step = sqrt(ZERO) * R * split.T / volume  # the usual step: the root of the relative error
    evaluate(kernel, at, split.P + pressure_step, split.x[k], root, VALUES, compressed)
    dln_phi_dln_V = vector(split.n)
    for i in range(split.n):
        dln_phi_dln_V[i] = (compressed.ln_phi[i] - split.ln_phi[k, i]) * volume / (compressed.volume - volume)
    _add_scaled(trials, root, ln_x, dln_phi_dln_V, DENSITY_CHANGE)
    _add_scaled(trials, root, ln_x, dln_phi_dln_V, -DENSITY_CHANGE)


@inline
def _add_geometric_mean(trials: _Trials, ln_x: Vector, ln_y: Vector) -> None:
    """A liquid between two phases, in its traces too, as carbon dioxide forms between a gas and an oil."""
    row = _add_trial(trials, LIQUID)
    for i in range(trials.n):
        trials.ln_W[row, i] = 0.5 * (ln_x[i] + ln_y[i])


@routine
def _list_trials(
    fluid: Fluid, at: Isotherm, split: Split, plane: TangentPlane, ln_K: Vector, effort: int, trials: _Trials
) -> None:
    """The trial phases that belong to this effort and to no lower one."""
    trials.count, has_vapor = 0, False
    for k in range(split.count):
        has_vapor = has_vapor or split.root[k] == VAPOR
    if effort == ORDINARY:
        _add_wilson(trials, plane, ln_K, has_vapor, argmax(split.packing[: split.count]))
        return
    if effort == EXHAUSTIVE:
        plane.iterate_count = 0  # these differ in density alone, so a like composition does not make them repeats
        for k in range(split.count):
            if split.packing[k] > THIN_GAS:
                _add_denser_and_thinner(trials, kernel_of(fluid), at, split, plane.ln_x[k], k)
        return
    if effort == LIKELY and not has_vapor:  # an ideal gas, ln W = d: Wilson's K are far off for a gas in water
        copy(plane.d, trials.ln_W[_add_trial(trials, VAPOR)])
    _add_pure_liquids(trials, fluid, split.T, plane, ln_K, has_vapor, effort)
    if effort == THOROUGH:
        for k in range(split.count):
            _add_cube_root_wilson(trials, plane, ln_K, k)
            for j in range(k):
                _add_geometric_mean(trials, plane.ln_x[k], plane.ln_x[j])


@routine
def find_new_fluid(fluid: Fluid, at: Isotherm, split: Split, effort: int) -> float:
    """`find_new_phase` among fluids, for a split of fluids."""
    n = fluid.n
    most_trials = 1 + n + split.count * (2 + split.count)  # of one stage: the pure, and those from the phases
    plane, trials = new(TangentPlane, n, 2 * most_trials), new(_Trials, n, most_trials)
    set_plane(split, plane)
    ln_K, trial, phase, lowest = vector(n), new(Composition, n), new(Properties, n), 0.0
    wilson_ln_K(fluid, split.T, split.P, ln_K)
    for stage in range(effort + 1):
        _list_trials(fluid, at, split, plane, ln_K, stage, trials)
        for row in range(trials.count):
            copy(trials.ln_W[row], trial.ln_w)
            tpd = minimize(kernel_of(fluid), at, plane, int(trials.root[row]), trial, phase)
            if tpd < min(lowest, -ZERO):
                lowest = tpd
                put_in_free_slot(split, trial.w, phase)
            if lowest < -CHECK:  # a phase above this may be left out by the flash, and must not hide a deeper one
                return lowest
    return lowest


@inline
def find_new_phase(fluid: Fluid, at: Isotherm, split: Split, effort: int) -> float:
    """The tangent-plane distance of a phase that the converged `split` lacks, or 0 if it is stable.

    That phase is put in the first free slot, without being counted. `at` is prepared for COMPOSITION.
    """
    if fluid.settings[SOLIDS_SLOT]:
        return search_with_solids(fluid, at, split.buffer, effort)
    return find_new_fluid(fluid, at, split, effort)
