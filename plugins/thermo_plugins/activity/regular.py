"""The regular solution of Scatchard and Hildebrand, RT ln gamma = v (delta - mean delta)^2; and the ideal one."""

import math
from collections.abc import Sequence
from typing import Any

from thermo_core import Compound
from thermo_core.kernels import (
    COMPOSITION,
    OK,
    THERMAL,
    Block,
    Excess,
    ExcessKernel,
    Isotherm,
    R,
    Vector,
    array,
    dot,
    make_excess_kernel,
    routine,
    view,
)
from thermo_core.plugin import Parameter, Parameters, Resolution
from thermo_plugins.activity import tables
from thermo_plugins.activity.options import per_compound
from thermo_plugins.common import POLAR_DIPOLE, ROOM_TEMPERATURE


class _Regular(Block):
    v: Vector = array("n")
    delta: Vector = array("n")


@routine
def _prepare_regular(kernel: ExcessKernel, at: Isotherm, want: int) -> int:
    return OK


@routine
def _evaluate_regular(kernel: ExcessKernel, at: Isotherm, x: Vector, want: int, out: Excess) -> int:
    regular, beta = view(_Regular, kernel.data), 1.0 / (R * at.T)
    v, delta, volume, mean = regular.v, regular.delta, dot(x, regular.v), 0.0
    for i in range(x.size):
        mean += x[i] * v[i] * delta[i] / volume
    for i in range(x.size):
        weight = beta * v[i] * (delta[i] - mean)
        out.ln_gamma[i] = weight * (delta[i] - mean)
        if want & THERMAL:
            out.dln_gamma_dT[i] = -out.ln_gamma[i] / at.T
        if want & COMPOSITION:
            for j in range(x.size):
                out.dln_gamma_dn[i, j] = -2.0 * weight * v[j] * (delta[j] - mean) / volume
    out.g_TT = 2.0 * dot(x, out.ln_gamma) / (at.T * at.T)
    return OK


def _kernel(v: Sequence[float], delta: Sequence[float]) -> ExcessKernel:
    data = _Regular(len(v), v=v, delta=delta).buffer
    return make_excess_kernel(_prepare_regular, _evaluate_regular, len(v), data, 0)


def reference_temperature(compound: Compound) -> float:
    """Where a liquid's volume is taken: at 25 degC, or at the boiling point if that is lower."""
    return min(ROOM_TEMPERATURE, compound.Tb)


def _defaults(compound: Compound) -> tuple[Parameter, Parameter]:
    row, subjects = tables.constants(compound), (compound.name,)
    if row.get("delta") and row.get("volume"):
        return (
            Parameter("solubility_parameter", subjects, row["delta"], "published", tables.CHEMSEP),
            Parameter("molar_volume", subjects, row["volume"], "published", tables.CHEMSEP),
        )
    T, curve = reference_temperature(compound), compound.vapor_pressure
    volume = compound.liquid_volume(T)
    energy = R * T * (T * (curve.logarithm(T + 0.5) - curve.logarithm(T - 0.5)) - 1.0)
    delta = math.sqrt(max(energy, 0.0) / volume)
    return (
        Parameter("solubility_parameter", subjects, delta, "estimated", f"from the vapour pressure at {T:.5g} K"),
        Parameter("molar_volume", subjects, volume, "estimated", f"the liquid's at {T:.5g} K"),
    )


def resolve(compounds: Sequence[Compound], solubility_parameter: Any, molar_volume: Any) -> Resolution:
    parameters = {each.key: each for compound in compounds for each in _defaults(compound)}
    parameters |= per_compound("solubility_parameter", solubility_parameter, compounds, 100.0, 2e5, "Pa^0.5")
    parameters |= per_compound("molar_volume", molar_volume, compounds, 1e-6, 1.0, "m3/mol")
    polar = [
        c.name
        for c in compounds
        if (c.dipole or 0.0) > POLAR_DIPOLE and parameters["solubility_parameter", c.name].origin != "given"
    ]
    notes = [f"scatchard-hildebrand is for non-polar liquids, and can split a mixture with {', '.join(polar)} falsely."]
    return Resolution({}, list(parameters.values()), notes if polar and len(compounds) > 1 else [])


def build(compounds: Sequence[Compound], parameters: Parameters) -> ExcessKernel:
    names = [c.name for c in compounds]
    return _kernel(parameters.vector("molar_volume", names), parameters.vector("solubility_parameter", names))


def ideal_kernel(n: int) -> ExcessKernel:
    return _kernel([1.0] * n, [0.0] * n)
