"""How far a model's pure liquids are from the compounds' own correlations."""

import math
from typing import NamedTuple

import numpy as np

from thermo_core.compounds import Compound
from thermo_core.compounds.fields import QUANTUM_TC
from thermo_core.compounds.lee_kesler import reduced_fluid
from thermo_core.kernels.contract import LIQUID, VAPOR
from thermo_core.modeling.activity.tables import shipped
from thermo_core.packages.buffers import Solvers, Thermal
from thermo_core.units.constants import R

HOTTEST_LIQUID = 0.955  # of Tc; the correlations of a saturated liquid say little beyond it
LOWEST_PRESSURE = 10.0  # Pa
STEPS_IN_LN_T = 200  # a liquid is compared once in each 0.5 % of T
BEYOND_RANGE = 0.03  # the share of T by which a correlation may be extrapolated and still be evidence

SOUND_FIT = (2.622, 0.538, -1.025, 0.273, -1.094, -0.945)
"""ln(w sqrt(M / R Tc)) of a saturated liquid, in 1, L = ln(1 - Tr), Tr, omega, g = R / ideal-gas Cp, and g L.

It is our fit to 50 liquids of CoolProp without hydrogen bonds, and has a mean error of 4 %.
"""
MODULUS_AT, MODULUS_UP_TO = 0.65, 0.72  # of Tc: where a shipped bulk modulus is stated, and the end of its fit

BONDING_GROUPS = {14, 15, 16, 17, *range(28, 37), 42, 43, 62}
"""Hydroxyl, amine and acid groups, as original UNIFAC numbers them."""
POLAR_ZC_DEFICIT = 0.015


def is_polar(compound: Compound) -> bool:
    """Whether corresponding states fail for it: it has hydrogen bonds, or a Zc that is low for its acentric factor."""
    if compound.is_water or not BONDING_GROUPS.isdisjoint(dict(compound.unifac_groups or ())):
        return True
    Zc = compound.Pc * compound.Vc / (R * compound.Tc)
    return not compound.is_hydrocarbon and Zc < normal_Zc(compound) - POLAR_ZC_DEFICIT


def normal_Zc(compound: Compound) -> float:
    """Yamada and Gunn's (1973)."""
    return max(0.29056 - 0.08775 * compound.omega, 0.15)


def is_quantum(compound: Compound) -> bool:
    return compound.Tc < QUANTUM_TC


def is_estimated(compound: Compound, field: str) -> bool:
    return any(name == field and origin == "estimated" for name, (origin, _) in compound.sources)


class Comparison(NamedTuple):
    """One saturated liquid. Each error is the model's value less the expected one, and None where none is expected."""

    volume: float
    volume_error: float
    cp_error: float | None
    cv_error: float | None
    sound_error: float | None
    """Relative."""
    ln_pressure_error: float


class PureLiquids:
    """The comparisons of one package, each made when it is first needed."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], Comparison] = {}

    def compare(self, solvers: Solvers, index: int, T: float) -> Comparison:
        step = round(STEPS_IN_LN_T * math.log(T))
        if (index, step) not in self._known:
            self._known[index, step] = _compare(solvers, index, math.exp(step / STEPS_IN_LN_T))
        return self._known[index, step]


def _compare(solvers: Solvers, index: int, T: float) -> Comparison:
    compound, pure = solvers.compounds[index], np.zeros(solvers.size)
    pure[index] = 1.0
    ln_saturation = compound.vapor_pressure.logarithm(T)
    P = max(math.exp(ln_saturation), LOWEST_PRESSURE)
    liquid, vapor = (solvers.thermal(pure, T, P, root) for root in (LIQUID, VAPOR))
    volume = compound.liquid_volume.at(T)
    if vapor.volume > 1.01 * liquid.volume:  # one Newton step in ln P towards the model's vapour pressure
        gap = P * (vapor.volume - liquid.volume) / (R * T)
        ln_error = (liquid.ln_phi[index] - vapor.ln_phi[index]) / gap + math.log(P) - ln_saturation
    elif liquid.volume > 2.0 * volume:  # at the true vapour pressure the model has no liquid at all
        liquid, ln_error = solvers.thermal(pure, T, compound.Pc, LIQUID), 0.5 * math.log(compound.Pc / P)
    else:
        ln_error = -0.5 * math.log(compound.Pc / P)
    cp, sound = _expected_cp(compound, T), _expected_sound(compound, T)
    cv_error = None
    if cp and sound:
        cv = cp / (1.0 + T * compound.molar_mass * (_expansion(compound, T) / volume * sound) ** 2 / cp)
        cv_error = liquid.cp + T * liquid.dV_dT**2 / liquid.dV_dP - cv
    return Comparison(
        liquid.volume,
        liquid.volume - volume,
        None if cp is None else liquid.cp - cp,
        cv_error,
        None if sound is None else _sound(liquid, T, compound.molar_mass) / sound - 1.0,
        float(ln_error),
    )


def _expansion(compound: Compound, T: float) -> float:
    """dV/dT of the saturated liquid."""
    return (compound.liquid_volume.at(1.001 * T) - compound.liquid_volume.at(0.999 * T)) / (0.002 * T)


def _sound(liquid: Thermal, T: float, molar_mass: float) -> float:
    """0 where it is not real."""
    softness = -(liquid.dV_dP + T * liquid.dV_dT**2 / liquid.cp)
    return liquid.volume / math.sqrt(molar_mass * softness) if softness > 0.0 else 0.0


def _expected_cp(compound: Compound, T: float) -> float | None:
    measured = compound.liquid_cp
    if measured and (1.0 - BEYOND_RANGE) * measured.Tmin <= T <= (1.0 + BEYOND_RANGE) * measured.Tmax:
        return measured.at(T)
    if is_polar(compound) or is_quantum(compound):
        return None
    Pr = max(compound.vapor_pressure.at(T), LOWEST_PRESSURE) / compound.Pc
    fluid = reduced_fluid(T / compound.Tc, Pr, compound.omega, liquid=True)
    return compound.ideal_gas_cp.at(T) + R * fluid.residual_cp if fluid else None


def _expected_sound(compound: Compound, T: float) -> float | None:
    Tr, curve = T / compound.Tc, compound.liquid_volume
    modulus = shipped("bulk_modulus", compound)
    if modulus and Tr <= MODULUS_UP_TO and (cp := _expected_cp(compound, T)):
        volume = curve.at(T)
        dV_dT = _expansion(compound, T)
        softness = volume / (modulus * (curve.at(MODULUS_AT * compound.Tc) / volume) ** 8) - T * dV_dT**2 / cp
        return volume / math.sqrt(compound.molar_mass * softness) if softness > 0.0 else None
    if is_polar(compound) or is_quantum(compound):
        return None
    L, g = math.log(1.0 - Tr), R / compound.ideal_gas_cp.at(T)
    terms = (1.0, L, Tr, compound.omega, g, g * L)
    reduced = math.exp(sum(k * term for k, term in zip(SOUND_FIT, terms, strict=True)))
    return reduced * math.sqrt(R * compound.Tc / compound.molar_mass)
