"""The doubts of a package that includes pure solids. A package without them has only that of `frozen`."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from thermo_core.compounds import Compound
from thermo_core.errors import ConvergenceError
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt, Rule
from thermo_core.packages.frozen import TRACE
from thermo_core.packages.rules.wording import too_high_or_low
from thermo_core.packages.solids import HOTTEST, enthalpy_of_fusion, melting_slope, real_volume
from thermo_core.units.constants import R

HIGHEST_REDUCED_TRIPLE = 0.7
"""A compound whose triple point is not known is taken to be a fluid above this share of its critical temperature."""
HELIUM_TC = 6.0
NOTABLE_PRESSURE_ERROR, NOTABLE_DENSITY_ERROR = 0.1, 0.05
HIGH_ACTIVITY_COEFFICIENT = 10.0
"""Above it, a solubility rests on the model's pair parameters more than on the solid."""
NOTABLE_SHIFT = 3.0
"""In K. An activity coefficient that moves a freezing point by less is not doubted."""
NOTABLE_SHARE = 1e-3
"""A liquid that holds less of a compound's whole amount has a solubility that is of no account."""
COLD_SOLID = 0.62
"""Below this share of its triple point, a solid's heat capacity is no longer close to the measured one."""
LARGE_SHIFT = 10.0
"""In K. Pressure that moves a melting point further rests on the solid's volume, which is seldom known well."""
HIGH_PRESSURE = 1e8
"""Above it, a solid is no longer compared with its volume at the triple point."""
KIJ_FOR_DRY_ICE = " In liquid methane, a kij of 0.12 suits peng-robinson and srk."
HYDRATE_FORMER_TC, HYDRATE_PRESSURE = (180.0, 430.0), 1e5
"""The gases from methane to butane, and the least partial pressure of them at which a hydrate is mentioned."""


def solid_rules(compounds: Sequence[Compound]) -> list[Rule]:
    warmest = HOTTEST * max(each.triple_T or 0.0 for each in compounds)
    rules = [Rule(judge, Tmax=warmest) for judge in (_solubility, _sublimation, _high_pressure, _hydrate)]
    rules.append(Rule(_properties, ["density", "cp"], Tmax=warmest))
    if unknown := [each.Tc for each in compounds if _lacks_triple_point(each)]:
        rules.append(Rule(_unknown_solids, Tmax=HIGHEST_REDUCED_TRIPLE * max(unknown)))
    return rules


def _lacks_triple_point(compound: Compound) -> bool:
    return compound.triple_T is None and compound.Tc > HELIUM_TC


def _how_far(error: float) -> str:
    return f"about {100 * abs(error):.0f} % {too_high_or_low(error)}"


def _solids_in(state: Any) -> Iterator[tuple[int, Compound]]:
    for phase in state.phases:
        if phase.kind == "solid":
            i = int(phase.x.argmax())
            yield i, state.package.compounds[i]


def _unknown_solids(state: Any) -> list[Doubt]:
    names = [
        each.name
        for each, share in zip(state.package.compounds, state.z, strict=True)
        if _lacks_triple_point(each) and share > TRACE and HIGHEST_REDUCED_TRIPLE * each.Tc > state.T
    ]
    finding = f"No solid is known for {', '.join(names)}, which therefore never freezes here."
    return [Doubt(EQUILIBRIUM, finding, None, "", "Give triple_T and enthalpy_of_fusion.")] if names else []


def _solubility(state: Any) -> Iterator[Doubt]:
    for i, compound in _solids_in(state):
        for phase in state.phases:
            if phase.kind == "liquid" and phase.fraction * phase.x[i] > NOTABLE_SHARE * state.z[i]:
                yield from _of_saturated_liquid(compound, state.T, phase.ln_gamma[i])


def _of_saturated_liquid(compound: Compound, T: float, ln_gamma: float) -> Iterator[Doubt]:
    cure = "Set them to a measured solubility." + (KIJ_FOR_DRY_ICE if compound.formula == "CO2" else "")
    shift = abs(ln_gamma) * R * T * T / enthalpy_of_fusion(compound)
    if ln_gamma > math.log(HIGH_ACTIVITY_COEFFICIENT):
        finding = (
            f"The solubility of solid {compound.name} may be off by a factor of 2 or more, and the temperature at "
            "which it freezes out by 5 K or more."
        )
        cause = "It hardly dissolves in this liquid, so that small changes of the pair parameters count."
        yield Doubt(EQUILIBRIUM, finding, 1.0, cause, cure)
    elif shift > NOTABLE_SHIFT:
        finding = f"The temperature at which {compound.name} freezes out may be off by up to {shift:.0f} K."
        cause = "So much of it rests on the pair parameters, which are seldom fitted to liquids this cold."
        yield Doubt(EQUILIBRIUM, finding, math.expm1(abs(ln_gamma)), cause, cure)


def _sublimation(state: Any) -> Iterator[Doubt]:
    if state.phases[0].kind != "vapor":
        return
    for _, compound in _solids_in(state):
        T = compound.triple_T
        assert T is not None
        P = compound.vapor_pressure.at(T)
        try:
            error = state.package.flash({compound.name: 1.0}, T=T, vapor_fraction=0.5).P / P - 1.0
        except ConvergenceError:
            continue
        if abs(error) > NOTABLE_PRESSURE_ERROR:
            yield Doubt(
                EQUILIBRIUM,
                f"The sublimation pressure of {compound.name} is {_how_far(error)}, or more.",
                error,
                f"The model's vapour pressure is that far off at the triple point of {compound.name}.",
                "Use a model that is fitted to its vapour pressure" + (", such as cpa." if compound.is_water else "."),
            )


def _high_pressure(state: Any) -> Iterator[Doubt]:
    for _, compound in _solids_in(state):
        shift = abs(melting_slope(compound)) * state.P
        if shift > LARGE_SHIFT:
            yield Doubt(
                EQUILIBRIUM,
                f"This pressure moves the melting point of {compound.name} by about {shift:.0f} K, and that may be off "
                "by a third or more.",
                0.3,
                "A solid has one crystal form here, and an estimated compressibility.",
            )


def _hydrate(state: Any) -> list[Doubt]:
    low, high = HYDRATE_FORMER_TC
    formers = sum(share for each, share in zip(state.package.compounds, state.z, strict=True) if low < each.Tc < high)
    if formers * state.P < HYDRATE_PRESSURE or not any(each.is_water for _, each in _solids_in(state)):
        return []
    finding = "A gas hydrate may be more stable than this ice, and form at a higher temperature."
    return [Doubt(EQUILIBRIUM, finding, None, "Only pure solids are included.", "See hydrate_risk.")]


def _properties(phase: Any) -> Iterator[Doubt]:
    if phase.kind != "solid":
        return
    compound = phase.package.compounds[int(phase.x.argmax())]
    error = real_volume(compound) / phase.volume - 1.0
    if abs(error) > NOTABLE_DENSITY_ERROR and phase.P < HIGH_PRESSURE:
        finding = f"The density of solid {compound.name} is {_how_far(error)}."
        cause = "A solid's volume has the error of the model's liquid, so that pressure melts it as it should."
        yield Doubt("density", finding, error, cause, "Use volume_shift, or a model with a better liquid density.")
    elif compound.solid_volume is None:
        finding = f"The density of solid {compound.name} is estimated, and may be 10 % off."
        yield Doubt("density", finding, 0.1, "", "Give solid_volume.")
    if compound.solid_cp is None:
        finding = f"The heat capacity of solid {compound.name} is estimated, and may be 20 % off."
        yield Doubt("cp", finding, 0.2, "", "Give solid_cp.")
    elif COLD_SOLID * compound.triple_T > phase.T:
        finding = (
            f"The heat capacity of solid {compound.name} may be off by 30 % or more so far below its triple point."
        )
        yield Doubt("cp", finding, 0.3, "It is extrapolated from there.")
