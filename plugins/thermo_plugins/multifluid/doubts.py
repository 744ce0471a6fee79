"""Where a reference equation is outside its published range, or rests on pairs that were never fitted."""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from thermo_core import Compound, Doubt
from thermo_core.plugin import PairRule, Parameters, R, Rule, Validity, percent
from thermo_plugins.common import WATER, cas_of, listed
from thermo_plugins.multifluid.estimates import correction, estimate, sort_of
from thermo_plugins.multifluid.tables import GERG_2008

EQUILIBRIUM = "equilibrium"
PROPERTIES = ("density", "cp", "cv", "speed_of_sound", "joule_thomson")
MARGIN = 1e-4
"""The share by which a state may pass a weighted limit, so that a trace does not move a triple point out of range."""
LN_GAMMA_PER_GAMMA_T = 14.0
"""Twice a liquid's residual energy over RT: how ln gamma of a dilute compound follows a relative change of gamma_T."""
LEAST_WEIGHT, LEAST_EFFECT = 0.3, 0.01
"""As for any model's pairs: in ln gamma, and in that times the two mole fractions."""
LEAST_WITH_WATER = 1e-6
NONPOLAR = ("hydrocarbon", "fluorocarbon", "gas", "quantum")
AT_SPINODAL = 2e-4
"""A reduced slope of the isotherm below this marks the stand-in that `roots` gives where no branch has a root."""
COLD_GERG_LIQUIDS = {WATER: (303.0, 0.13), "74-98-6": (125.0, 0.19), "75-28-5": (150.0, 0.13), "74-84-0": (100.0, 0.08)}
"""For water, propane, isobutane and ethane: the temperature below which the short equation of GERG-2008 has a Cp some
4 % above that of the full one, and the excess at the triple point."""

Pairs = Sequence[tuple[Compound, Compound]]


def validity(model: str, compounds: Sequence[Compound], parameters: Parameters) -> Validity:
    limits = np.array([_limits(compound.name, parameters) for compound in compounds])
    Tmin, Tmax, Pmax = limits[:, 0].min(), limits[:, 1].max(), limits[:, 2].max()
    rules = [*_range_rules(model, limits), *_pair_rules(compounds, parameters)]
    if len(compounds) > 1:
        rules.append(Rule(_at_spinodal, PROPERTIES))
    if model == GERG_2008.model:
        for index, compound in enumerate(compounds):
            if cold := COLD_GERG_LIQUIDS.get(cas_of(compound)):
                rules.append(Rule(functools.partial(_cold_cp, index, cold[1]), ("cp", "cv"), Tmax=cold[0]))
    reason = f"Its equations hold from {Tmin:.5g} to {Tmax:g} K, and up to {Pmax / 1e6:g} MPa."
    return Validity(reason, float(Tmin), float(Tmax), float(Pmax)).with_rules(*rules)


def _limits(name: str, parameters: Parameters) -> tuple[float, float, float]:
    Tmin, Tmax, Pmax = (parameters[limit, name].value for limit in ("Tmin", "Tmax", "Pmax"))
    if ("cold_tau", name) in parameters:
        Tmin = max(Tmin, parameters["reducing_T", name].value / parameters["cold_tau", name].value)
    return Tmin, Tmax, Pmax


def _range_rules(model: str, limits: Any) -> Iterator[Rule]:
    """A mixture's range is the mean of its fluids' by mole fraction. Outside all of theirs, `Validity` speaks."""
    least, greatest = limits.min(axis=0).tolist(), limits.max(axis=0).tolist()

    def of_phase(quantities: Sequence[str], phase: Any) -> list[Doubt]:
        Tmin, Tmax, Pmax = (phase.x @ limits * (1.0 - MARGIN, 1.0 + MARGIN, 1.0 + MARGIN)).tolist()
        T, P = phase.T, phase.P
        is_said = not (least[0] <= T <= greatest[1] and greatest[2] >= P)
        if is_said or phase.kind == "solid" or (Tmin <= T <= Tmax and Pmax >= P):
            return []
        kind, main = "vapour" if phase.kind == "vapor" else "liquid", phase.package.names[int(phase.x.argmax())]
        finding = f"The {kind} rich in {main} lies outside the range of {model}, so its properties are extrapolated."
        cause = f"The equations of its fluids hold from {Tmin:.4g} to {Tmax:.3g} K, and up to {Pmax / 1e6:.3g} MPa."
        return [Doubt(quantity, finding, None, cause) for quantity in quantities]

    def of_equilibrium(state: Any) -> list[Doubt]:
        return [doubt for phase in state.phases for doubt in of_phase([EQUILIBRIUM], phase)][:1]

    if least[0] < greatest[0]:
        yield Rule(of_equilibrium, Tmax=greatest[0])
    if least[1] < greatest[1]:
        yield Rule(of_equilibrium, Tmin=least[1])
    if least[2] < greatest[2]:
        yield Rule(of_equilibrium, Pmin=least[2])
    if least != greatest:
        yield Rule(functools.partial(of_phase, PROPERTIES), PROPERTIES)


def _pair_rules(compounds: Sequence[Compound], parameters: Parameters) -> Iterator[Rule]:
    sorts = {compound.name: sort_of(compound) for compound in compounds}
    weights, aqueous = {}, {}
    for names in itertools.combinations(sorts, 2):
        gamma_T, pair_sorts = parameters["gamma_T", *names], (sorts[names[0]], sorts[names[1]])
        if ("F", *names) in parameters or gamma_T.origin == "given" or gamma_T.source.startswith("fitted"):
            continue
        if "water" in pair_sorts and any(sort in NONPOLAR for sort in pair_sorts):
            aqueous[names] = gamma_T.origin == "published"
        elif gamma_T.origin == "estimated":
            constants = ("reducing_T", "reducing_density")
            first, second = ({each: parameters[each, name].value for each in constants} for name in names)
            from_likeliest = abs(math.log(gamma_T.value / estimate(first, second, pair_sorts).gamma_T))
            weight = LN_GAMMA_PER_GAMMA_T * max(correction(*pair_sorts)[1], from_likeliest)
            if weight >= LEAST_WEIGHT:
                weights[names] = weight
    if weights:
        least = {names: LEAST_EFFECT / weight for names, weight in weights.items()}
        yield PairRule(functools.partial(_of_estimates, weights), pairs=least)
    if aqueous:
        yield PairRule(functools.partial(_of_water, aqueous), pairs=dict.fromkeys(aqueous, LEAST_WITH_WATER))


def _of_estimates(weights: Mapping[tuple[str, str], float], package: Any, pairs: Pairs) -> list[Doubt]:
    found = sorted(((first.name, second.name) for first, second in pairs), key=lambda names: -weights[names])
    error = math.expm1(min(weights[found[0]] / 4.0, 1.0))  # of an equimolar liquid
    size = percent(error, figures=1) if error < 0.9 else "a factor of 2 or more"
    finding = (
        f"In {package.model.name}, the parameters of {listed(['/'.join(names) for names in found])} are estimated: a "
        f"bubble pressure may be off by {size}, and an azeotrope or a second liquid may be false or missing."
    )
    cure = "Give gamma_T={(first, second): value}, or fit it to measurements with `fit`."
    return [Doubt(EQUILIBRIUM, finding, min(error, 0.9), cure=cure)]


def _of_water(is_fitted: Mapping[tuple[str, str], bool], package: Any, pairs: Pairs) -> list[Doubt]:
    """The sizes are those against cpa, from 30 to 200 bar."""
    others = {
        (second if sort_of(first) == "water" else first).name: (first.name, second.name) for first, second in pairs
    }
    finding = (
        f"{package.model.name} is rough for water with {listed(list(others))}: the water content of a gas may be 10 to "
        "50 % too high, and solubilities in a liquid off by orders of magnitude."
    )
    if unfitted := [name for name, names in others.items() if not is_fitted[names]]:
        finding += f" It was never fitted for {listed(unfitted)}, so a liquid of water may be false or missing."
    return [Doubt(EQUILIBRIUM, finding, 0.5, cure="For a wet gas or oil, choose cpa.")]


def _at_spinodal(phase: Any) -> list[Doubt]:
    if phase.kind == "solid" or phase.x.max() > 0.999 or -(phase.volume**2) / (R * phase.T * phase.dV_dP) > AT_SPINODAL:
        return []
    finding = "No single phase of this composition can exist at this T and P, and its properties mean nothing."
    return [Doubt(quantity, finding, 1.0, "The mixture splits.", "Flash it instead.") for quantity in PROPERTIES]


def _cold_cp(index: int, error: float, phase: Any) -> list[Doubt]:
    if phase.kind != "liquid" or phase.x[index] < 0.5:
        return []
    finding = f"Liquid {phase.package.names[index]}: the heat capacities may be 4 to {100.0 * error:.0f} % too high."
    cause = "GERG-2008 has a short equation for this fluid, which is rough in the cold."
    return [Doubt(quantity, finding, error, cause, "multi-fluid has the full one.") for quantity in ("cp", "cv")]
