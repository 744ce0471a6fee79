"""Peneloux's volume shift, V - sum(x c), around any kernel. It moves densities and no phase equilibrium."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from thermo_core import Compound, InputError
from thermo_core.kernels import (
    LIQUID,
    OK,
    THERMAL,
    UNDEFINED,
    VALUES,
    Block,
    Isotherm,
    Kernel,
    Properties,
    R,
    Vector,
    array,
    dot,
    evaluate,
    following,
    join,
    make_kernel,
    new,
    prepare,
    routine,
    vector,
    view,
)
from thermo_core.plugin import ATMOSPHERE, Parameter, by_position, number

GRAVITY_T = 288.7056  # K: 60 degF, at which a specific gravity holds
COLD = 0.4  # T / Tc of the cold liquid, where the triple point is not known
LEAST_COLD_VOLUME = 0.6
"""The share of its true volume that the usual shift must leave to the cold liquid."""


class _Shift(Block):
    """Followed by the kernel that is shifted."""

    c: Vector = array("n")


@routine
def _prepare_shifted(kernel: Kernel, at: Isotherm, want: int) -> int:
    prepare(following(Kernel, view(_Shift, kernel.data)), at, at.T, want)
    return OK


@routine
def _evaluate_shifted(kernel: Kernel, at: Isotherm, P: float, x: Vector, root: int, want: int, out: Properties) -> int:
    shift, RT = view(_Shift, kernel.data), R * at.T
    evaluate(following(Kernel, shift), at, P, x, root, want, out)
    out.volume -= dot(x, shift.c)
    for i in range(x.size):
        out.ln_phi[i] -= shift.c[i] * P / RT
    if want & THERMAL:
        out.residual_enthalpy -= P * dot(x, shift.c)
        for i in range(x.size):
            out.dln_phi_dT[i] += shift.c[i] * P / (RT * at.T)
            out.dln_phi_dP[i] -= shift.c[i] / RT
    return OK if out.volume > 0.0 else UNDEFINED


def shifted(kernel: Kernel, compounds: Sequence[Compound], c: Sequence[float]) -> Kernel:
    """`kernel` with each compound's volume lowered by c, in m3/mol."""
    for compound, shift in zip(compounds, c, strict=True):
        if abs(shift) > 0.5 * max(compound.Vc, 0.25 * R * compound.Tc / compound.Pc):  # a long chain's Zc is far lower
            raise InputError(f"The volume_shift of {compound.name!r}, {shift:g}, is too large to be in m3/mol.")
    data = join(_Shift(kernel.n, c=c), kernel)
    return make_kernel(_prepare_shifted, _evaluate_shifted, kernel.n, data, kernel.cache_size)


@routine
def _liquid_volume(kernel: Kernel, T: float, P: float) -> float:
    at, x, liquid = new(Isotherm, 1, kernel.cache_size), vector(1), new(Properties, 1)
    x[0] = 1.0
    prepare(kernel, at, T, VALUES)
    evaluate(kernel, at, P, x, LIQUID, VALUES, liquid)
    return liquid.volume


def matching_shift(pure: Kernel, compound: Compound) -> float:
    """The shift that gives the compound's own saturated liquid volume at 0.7 Tc."""
    T = 0.7 * compound.Tc
    return _liquid_volume(pure, T, compound.vapor_pressure(T)) - compound.liquid_volume(T)


def _has_typed_density(compound: Compound) -> bool:
    """Whether its liquid volume rests on a specific gravity that the user gave, as an oil fraction's does."""
    origins = {field: origin for field, (origin, _) in compound.sources}
    is_typed = origins.get("specific_gravity") == "given" and origins["liquid_volume"] == "estimated"
    return is_typed and compound.liquid_volume.Tmin <= GRAVITY_T <= compound.liquid_volume.Tmax


def _estimated_shift(pure: Kernel, compound: Compound) -> Parameter:
    if _has_typed_density(compound):
        P = max(ATMOSPHERE, compound.vapor_pressure(GRAVITY_T))
        shift = _liquid_volume(pure, GRAVITY_T, P) - compound.liquid_volume(GRAVITY_T)
        source = "matches the specific gravity at 60 degF"
    else:
        shift = matching_shift(pure, compound)
        source = "matches the liquid volume at 0.7 Tc, after Peneloux, Rauzy and Freze (1982)"
        # The critical constants of sulfur are those of molecules of several atoms. Its shift is then several times its
        # volume, and the model's liquid would shrink to nothing on cooling.
        T = compound.triple_T or COLD * compound.Tc
        unshifted = _liquid_volume(pure, T, max(ATMOSPHERE, compound.vapor_pressure(T)))
        if unshifted - shift < LEAST_COLD_VOLUME * compound.liquid_volume(T):
            shift, source = unshifted - compound.liquid_volume(T), f"matches the liquid volume at {T:.5g} K"
    return Parameter("volume_shift", (compound.name,), shift, "estimated", source)


def resolve_shifts(compounds: Sequence[Compound], given: Any, pure: Callable[[Compound], Kernel]) -> list[Parameter]:
    """The parameters of the option `volume_shift`, if any. `pure` makes one compound's kernel without a shift."""
    if given is False or given is None:
        return []
    if given is True:
        return [_estimated_shift(pure(c), c) for c in compounds]
    if not isinstance(given, Mapping):
        raise InputError(f"volume_shift must be True, False or {{compound: shift in m3/mol}}, not {given!r:.80}.")
    shifts = {c.name: Parameter("volume_shift", (c.name,), 0.0, "missing", "not given") for c in compounds}
    for i, value in by_position("volume_shift", given, compounds).items():
        name = compounds[i].name
        shifts[name] = Parameter("volume_shift", (name,), number(f"volume_shift of {name!r}", value), "given")
    return list(shifts.values())
