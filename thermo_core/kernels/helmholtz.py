"""From a residual Helmholtz energy to the kernel contract.

F is A_residual(T, V, n) / RT. Names and relations are those of Michelsen and Mollerup, Thermodynamic Models:
Fundamentals and Computational Aspects, chapter 2. A model gives these `inline` parts, all for one mole:

    mix(kernel, at, x, want, work) -> volume          puts what does not depend on V into `work`
    energy(kernel, at, x, work, V) -> F, F_V, F_VV
    derivatives(kernel, at, x, work, V, want, F)      fills in the fields of `Helmholtz` that are wanted

The two evaluators differ in who finds the volume roots, and in which volume `mix` returns.
"""

import functools
import math
from typing import Any

from thermo_core.jit.blocks import Block, Matrix, Vector, array, new, vector
from thermo_core.jit.compiler import Inline, Routine, inline, routine
from thermo_core.jit.elementary import log
from thermo_core.kernels.contract import (
    CHARACTER,
    COMPOSITION,
    LIQUID,
    OK,
    STABLE,
    THERMAL,
    UNDEFINED,
    VAPOR,
    Isotherm,
    Kernel,
    Properties,
)
from thermo_core.kernels.volume_roots import Energy, character_finder, volume_finder
from thermo_core.units.constants import R

PACKING_SCALE = math.atanh(0.25)
"""Without a covolume, the packing is tanh(PACKING_SCALE Vc / V): 0.25 at the critical volume, as a cubic's is, and
below 1 at any density."""


class Helmholtz(Block):
    """The derivatives of F = A_residual(T, V, n) / RT for one mole, each named after its variables.

    T is in K, V in m3 and n in mol. The notation is that of Michelsen and Mollerup, *Thermodynamic Models:
    Fundamentals and Computational Aspects*, chapter 2.
    """

    V: float
    """dF/dV. Wanted for THERMAL and for COMPOSITION."""
    VV: float
    """d2F/dV2. Wanted for THERMAL and for COMPOSITION."""
    F: float
    """F itself. Wanted for THERMAL."""
    T: float
    """dF/dT. Wanted for THERMAL."""
    TT: float
    """d2F/dT2. Wanted for THERMAL."""
    TV: float
    """d2F/(dT dV). Wanted for THERMAL."""
    n_i: Vector = array("n")
    """dF/dn_i, which is ln phi_i + ln Z. Always wanted."""
    n_iV: Vector = array("n")
    """d2F/(dn_i dV). Wanted for THERMAL and for COMPOSITION."""
    n_iT: Vector = array("n")
    """d2F/(dn_i dT). Wanted for THERMAL."""
    n_ij: Matrix = array("n", "n")
    """d2F/(dn_i dn_j). Wanted for COMPOSITION."""


@routine
def _derived_properties(F: Helmholtz, T: float, P: float, ln_Z: float, want: int, out: Properties) -> None:
    V, RT = out.volume, R * T
    P_V = -RT * (F.VV + 1.0 / (V * V))
    out.dV_dP = 1.0 / P_V
    partial_volume = vector(F.n)
    for i in range(F.n):
        partial_volume[i] = RT * (F.n_iV[i] - 1.0 / V) / P_V
    if want & COMPOSITION:
        for i in range(F.n):
            weight = partial_volume[i] * P_V / RT
            for j in range(F.n):
                out.dln_phi_dn[i, j] = F.n_ij[i, j] + 1.0 + weight * partial_volume[j]
    if want & THERMAL:
        P_T = P / T - RT * F.TV
        out.dV_dT = -P_T / P_V
        out.residual_enthalpy = -RT * (T * F.T + V * F.V)
        out.residual_entropy = R * (ln_Z - T * F.T - F.F)
        out.residual_cp = -RT * (T * F.TT + 2.0 * F.T) - T * P_T * P_T / P_V - R
        for i in range(F.n):
            out.dln_phi_dT[i] = F.n_iT[i] + 1.0 / T - partial_volume[i] * P_T / RT
            out.dln_phi_dP[i] = partial_volume[i] / RT - 1.0 / P


def _stable_root_finder(energy: Energy) -> Inline[..., int]:
    @inline
    def gibbs(kernel: Kernel, at: Isotherm, x: Vector, work: Vector, V: float, P: float) -> float:
        Z = P * V / (R * at.T)
        return energy(kernel, at, x, work, V)[0] + Z - log(Z)

    @inline
    def stable_root(
        kernel: Kernel, at: Isotherm, x: Vector, work: Vector, P: float, liquid: float, vapor: float
    ) -> int:
        """LIQUID or VAPOR, whichever of the two volumes has the lower Gibbs energy."""
        return LIQUID if gibbs(kernel, at, x, work, liquid, P) < gibbs(kernel, at, x, work, vapor, P) else VAPOR

    return stable_root


def _property_writer(derivatives: Inline[..., None]) -> Inline[..., None]:
    @inline
    def write_properties(
        kernel: Kernel, at: Isotherm, x: Vector, work: Vector, P: float, want: int, out: Properties
    ) -> None:
        """Fill in ln phi and the wanted derivatives, at the volume that `out` holds."""
        V, F = out.volume, new(Helmholtz, x.size)
        derivatives(kernel, at, x, work, V, want, F)
        ln_Z = log(P * V / (R * at.T))
        for i in range(x.size):
            out.ln_phi[i] = F.n_i[i] - ln_Z
        if want & (THERMAL | COMPOSITION):
            _derived_properties(F, at.T, P, ln_Z, want, out)

    return write_properties


@functools.cache
def helmholtz_evaluator(
    mix: Inline[..., float],
    energy: Energy,
    derivatives: Inline[..., None],
    volumes: Inline[..., tuple[float, float]] | None = None,
    critical_packing: float = 0.25,
) -> Routine[..., int]:
    """Make the `evaluate` routine of a Helmholtz energy whose isotherms have at most one loop.

    Each part is an `@inline` function for one mole, with F = A_residual / RT, volumes in m3 and pressures in Pa.

    Args:
        mix: `mix(kernel, at, x, want, work)` puts what does not depend on V into `work`, and returns the covolume.
        energy: `energy(kernel, at, x, work, V)` returns F and its first two derivatives in V.
        derivatives: `derivatives(kernel, at, x, work, V, want, F)` fills in the wanted fields of the `Helmholtz` F.
        volumes: `volumes(kernel, at, x, work, P)` returns the liquid's and the vapour's volume in closed form. It gives
            a lone root twice, and NaN if there is none. Without it, the roots are found by iteration.
        critical_packing: A rough value of the covolume divided by the critical volume.

    Returns:
        The routine to give to `make_kernel`.
    """
    find_character = character_finder(energy, critical_packing)
    find_volumes: Any = volume_finder(energy, critical_packing) if volumes is None else _ignoring_hints(volumes)
    stable_root, write_properties = _stable_root_finder(energy), _property_writer(derivatives)

    @routine
    def evaluate(kernel: Kernel, at: Isotherm, P: float, x: Vector, root: int, want: int, out: Properties) -> int:
        work = vector(kernel.work_size)
        covolume = mix(kernel, at, x, want, work)
        liquid, vapor = find_volumes(kernel, at, x, work, P, covolume, root)
        if not liquid > 0.0:
            return UNDEFINED
        if liquid == vapor:
            root = LIQUID if covolume > critical_packing * liquid else VAPOR
        elif root == STABLE:
            root = stable_root(kernel, at, x, work, P, liquid, vapor)
        V = liquid if root == LIQUID else vapor
        out.volume, out.root, out.packing = V, root, covolume / V
        if want & CHARACTER:
            out.character = root if liquid != vapor else find_character(kernel, at, x, work, V, covolume)
        write_properties(kernel, at, x, work, P, want, out)
        return OK

    return evaluate


@functools.cache
def helmholtz_evaluator_with_roots(
    mix: Inline[..., float],
    energy: Energy,
    derivatives: Inline[..., None],
    roots: Inline[..., tuple[float, float]],
    character: Inline[..., int],
) -> Routine[..., int]:
    """Make the `evaluate` routine of a Helmholtz energy that finds its own roots.

    Such a model needs no covolume, and its isotherms may have several loops.

    Args:
        mix: As for `helmholtz_evaluator`, but it returns the critical volume of the composition in m3/mol, or an
            estimate such as a reducing volume.
        energy: As for `helmholtz_evaluator`.
        derivatives: As for `helmholtz_evaluator`.
        roots: `roots(kernel, at, x, work, P, root)` returns the volumes on the liquid branch and on the vapour branch,
            with NaN for a branch that does not reach P. If `root` is LIQUID or VAPOR and that branch has a root, the
            other need not be sought. On an isotherm with no loop, it gives the root twice.
        character: `character(kernel, at, x, work, V)` returns LIQUID, VAPOR, DENSE or NEAR_CRITICAL for one of those
            volumes.

    Returns:
        The routine to give to `make_kernel`.
    """
    stable_root, write_properties = _stable_root_finder(energy), _property_writer(derivatives)

    @routine
    def evaluate(kernel: Kernel, at: Isotherm, P: float, x: Vector, root: int, want: int, out: Properties) -> int:
        work = vector(kernel.work_size)
        critical_volume = mix(kernel, at, x, want, work)
        liquid, vapor = roots(kernel, at, x, work, P, root)
        has_liquid, has_vapor = liquid > 0.0, vapor > 0.0
        if not (has_liquid or has_vapor):
            return UNDEFINED
        if has_liquid != has_vapor:
            root = LIQUID if has_liquid else VAPOR
        elif liquid == vapor:
            root = LIQUID if liquid < critical_volume else VAPOR
        elif root == STABLE:
            root = stable_root(kernel, at, x, work, P, liquid, vapor)
        V = liquid if root == LIQUID else vapor
        out.volume, out.root, out.packing = V, root, math.tanh(PACKING_SCALE * critical_volume / V)
        if want & CHARACTER:
            out.character = character(kernel, at, x, work, V)
        write_properties(kernel, at, x, work, P, want, out)
        return OK

    return evaluate


def _ignoring_hints(volumes: Inline[..., tuple[float, float]]) -> Inline[..., tuple[float, float]]:
    @inline
    def find(
        kernel: Kernel, at: Isotherm, x: Vector, work: Vector, P: float, covolume: float, root: int
    ) -> tuple[float, float]:
        return volumes(kernel, at, x, work, P)

    return find
