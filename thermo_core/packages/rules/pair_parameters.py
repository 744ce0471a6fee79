"""Pairs of compounds whose parameters are missing or estimated, or too few for them, weighed by what they can change.

A pair's weight is how far ln gamma of either compound, dilute in the other, may be off. The excess Gibbs energy of a
mixture is then off by about the weight times the two mole fractions, in units of RT.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from thermo_core.chemistry.families import Family, families_of
from thermo_core.chemistry.reactions import Pair
from thermo_core.compounds import Compound
from thermo_core.compounds.fields import QUANTUM_TC
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.parameters import Parameter, Parameters
from thermo_core.modeling.activity.solutes import is_light
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt, Rule
from thermo_core.modeling.model import Model
from thermo_core.modeling.pair_rules import PairRule, listed
from thermo_core.support.digits import percent
from thermo_core.units.constants import R

LEAST_WEIGHT = 0.3
"""A pair of less weight moves no bubble pressure by more than 8 %."""
LEAST_EFFECT = 0.01
"""The weight times the two mole fractions, from which a pair is raised."""
ATTRACTIONS = {"kij", "ka", "kb"}
"""The parameters of an equation of state with van der Waals mixing."""
PASSED_OVER = ("vapor_", "henry_", "alpha")
"""Those of an activity model's vapour hardly matter, and the others are not the pair's own strength."""
POLAR_DIPOLE = 4e-30
BONDING = Family.WATER | Family.ALCOHOL | Family.PHENOL | Family.CARBOXYLIC_ACID | Family.AMINO_HYDROGEN
WARMEST = 300.0
"""A kij is weighed at this temperature, or at 0.7 Tc of the heavier compound if that is lower."""

# Most of ChemSep's kij for such pairs are smaller than these; see tests/packages/test_pair_weights.py.
KIJ_WITH_HYDROGEN, KIJ_WITH_WATER, KIJ_OF_UNLIKE, KIJ_OF_LIKE, KIJ_OF_UNSATURATION = 0.4, 0.2, 0.12, 0.003, 0.025
KIJ_OF_BONDS = 0.03
"""By how much one fitted kij misses a pair with hydrogen bonds, at one end or the other."""
# The usual size of ln gamma at infinite dilution.
WITH_WATER, POLAR_WITH_NONPOLAR, UNLIKE, LIKE = 3.0, 2.0, 1.0, 0.2
ESTIMATED_KIJ, ESTIMATED_ACTIVITY = 0.1, 0.2
"""The share of those sizes that remains in doubt where there is an estimate."""

OTHER_MODEL = "Choose a model for polar mixtures: nrtl or unifac-dortmund, or at high pressure psrk or cpa."


class Traits(NamedTuple):
    """What the size of a compound's pair parameters is judged by."""

    kind: tuple[Any, ...]
    """The same for the members of one series, such as the alcohols. Hydrocarbons have an empty one."""
    is_polar: bool
    has_bonds: bool
    unsaturation: float
    """Rings and double bonds for each carbon atom."""


class Gap(NamedTuple):
    state: str
    """One of "missing", "estimated" and "plain", which is a published kij where one is too few."""
    parameter: str
    weight: float
    of_pressure: float
    """How far ln P of an equimolar liquid's bubble point may be off."""
    needs_other_model: bool


@functools.lru_cache(maxsize=1024)
def _traits(formula: str | None, family: Family, dipole: float, is_hydrocarbon: bool) -> Traits:
    elements = atoms(formula)
    unsaturation = 0.2  # that of a petroleum fraction
    if elements and is_hydrocarbon:
        unsaturation = (elements["C"] + 1.0 - elements["H"] / 2.0) / elements["C"]
    kind = () if is_hydrocarbon else (frozenset(elements), family)
    has_bonds = bool(family & BONDING)
    return Traits(kind, has_bonds or dipole > POLAR_DIPOLE, has_bonds, unsaturation if is_hydrocarbon else 0.0)


def traits_of(compound: Compound) -> Traits:
    return _traits(compound.formula, families_of(compound), compound.dipole or 0.0, compound.is_hydrocarbon)


def plausible_kij(pair: Pair, traits: Sequence[Traits]) -> float:
    """How large the kij of a pair may be. Between like compounds it grows with their difference in size."""
    first, second = pair
    if min(first.Tc, second.Tc) < QUANTUM_TC:
        return KIJ_WITH_HYDROGEN
    if first.is_water or second.is_water:
        return KIJ_WITH_WATER
    if traits[0].kind != traits[1].kind:
        return KIJ_OF_UNLIKE
    ratio = math.cbrt(first.Vc / second.Vc)
    of_size = 1.0 - 2.0 * math.sqrt(ratio) / (1.0 + ratio)  # the form of Chueh and Prausnitz
    return KIJ_OF_LIKE + of_size + KIJ_OF_UNSATURATION * abs(traits[0].unsaturation - traits[1].unsaturation)


def effects_of_unit_kij(pair: Pair) -> list[float]:
    """d ln gamma / d kij of the smaller and of the larger molecule, each dilute in the other, by Soave's equation."""
    T = min(WARMEST, 0.7 * max(each.Tc for each in pair))
    attraction = 1.0
    for each in pair:
        slope = 0.48 + each.omega * (1.574 - 0.176 * each.omega)
        root_alpha = max(1.0 + slope * (1.0 - math.sqrt(T / each.Tc)), 0.3)
        attraction *= math.sqrt(0.42748 / each.Pc) * R * each.Tc * root_alpha
    covolumes = [0.08664 * R * each.Tc / each.Pc for each in pair]
    return sorted(2.0 * math.log(1.8) * attraction / (R * T * b) for b in covolumes)  # a liquid has 1 + b / V of 1.8


def _plausible_ln_gamma(pair: Pair, traits: Sequence[Traits]) -> float:
    if any(each.is_water for each in pair):
        return WITH_WATER
    if any(each.formula is None and each.specific_gravity is None for each in pair):
        return UNLIKE  # a user's own solvent, of which nothing is known
    if traits[0].kind == traits[1].kind:
        return LIKE + abs(traits[0].unsaturation - traits[1].unsaturation) / 2.0
    return POLAR_WITH_NONPOLAR if traits[0].is_polar != traits[1].is_polar else UNLIKE


def has_sites(compounds: Sequence[Compound], parameters: Parameters) -> bool:
    """Whether the model gives its compounds association sites, so that a kij need not stand in for hydrogen bonds."""
    return any(("donors", each.name) in parameters for each in compounds)


def _gap(pair: Pair, traits: Sequence[Traits], own: Sequence[Parameter], with_sites: bool) -> Gap | None:
    """What a pair with these parameters lacks, if anything."""
    missing = [each for each in own if each.origin == "missing"]
    if not missing and any(each.origin == "given" or each.source.startswith("fitted") for each in own):
        return None
    names = {each.name for each in own}
    lacking = missing or [each for each in own if each.origin == "estimated"]
    state = lacking[0].origin if lacking else "plain"
    if names.isdisjoint(ATTRACTIONS):
        weight = (1.0 if missing else ESTIMATED_ACTIVITY) * _plausible_ln_gamma(pair, traits)
        return Gap(state, lacking[-1].name, weight, weight / 4.0, needs_other_model=False) if lacking else None
    has_water, is_plain = any(each.is_water for each in pair), names <= ATTRACTIONS and not with_sites
    if has_water and not missing and not all(each.is_polar for each in traits):
        return None  # it is there for the water content of gas and oil; solubility in water has its own rule
    kij = plausible_kij(pair, traits) * (1.0 if missing else ESTIMATED_KIJ) if lacking else 0.0
    has_bonds = is_plain and any(each.has_bonds for each in traits) and traits[0].kind != traits[1].kind
    if has_bonds and not missing and kij < KIJ_OF_BONDS:
        state, kij = "plain", KIJ_OF_BONDS
    if not kij:
        return None
    smaller, larger = (kij * each for each in effects_of_unit_kij(pair))
    return Gap(state, min(names & ATTRACTIONS), larger, math.sqrt(smaller * larger) / 4.0, needs_other_model=has_bonds)


def rules(
    model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters
) -> Iterator[Rule]:
    if model.is_reference_equation:
        return
    by_name = {each.name: each for each in compounds}
    traits_by_name = {each.name: traits_of(each) for each in compounds}
    by_pair: dict[frozenset[str], list[Parameter]] = defaultdict(list)
    for each in parameters.values():
        is_of_pair = len(each.subjects) == 2 and each.subjects[0] in by_name and each.subjects[1] in by_name
        if is_of_pair and not each.name.startswith(PASSED_OVER):
            by_pair[frozenset(each.subjects)].append(each)
    gaps, with_sites = {}, has_sites(compounds, parameters)
    for own in by_pair.values():
        first, second = own[0].subjects
        pair, traits = (by_name[first], by_name[second]), (traits_by_name[first], traits_by_name[second])
        if "henry" in options and is_light(pair[0]) != is_light(pair[1]):
            continue  # what a gas lacks in an activity model is a Henry's constant, which has its own rule
        if (gap := _gap(pair, traits, own, with_sites)) and gap.weight >= LEAST_WEIGHT:
            gaps[first, second] = gap
    if gaps:
        least = {names: LEAST_EFFECT / gap.weight for names, gap in gaps.items()}
        yield PairRule(functools.partial(_of_gaps, gaps), pairs=least)


def _of_gaps(gaps: Mapping[tuple[str, str], Gap], package: Any, pairs: Sequence[Pair]) -> list[Doubt]:
    found = sorted(((gaps[a.name, b.name], f"{a.name}/{b.name}") for a, b in pairs), key=lambda each: -each[0].weight)
    worst = found[0][0]
    phrases = {
        "missing": "{} is missing for {}",
        "estimated": "{} is estimated for {}",
        "plain": "one {} cannot describe the hydrogen bonds of {}",
    }
    labels = defaultdict(list)
    for gap, label in found:
        labels[gap.state, gap.parameter].append(label)
    lacks = ", and ".join(phrases[state].format(name, listed(each)) for (state, name), each in labels.items())
    error = math.expm1(min(worst.of_pressure, 1.0))
    finding = (
        f"In {package.model.name}, {lacks}: a bubble pressure may be off by {_size(worst.of_pressure)} and the "
        f"solubility or K value of a dilute compound by {_size(worst.weight)}, and an azeotrope or a second liquid may "
        "be false or missing."
    )
    cure = f"Give {worst.parameter}={{(first, second): value}}, or fit it to measurements with `fit`."
    return [Doubt(EQUILIBRIUM, finding, min(error, 0.9), cure=OTHER_MODEL if worst.needs_other_model else cure)]


def _size(logarithm: float) -> str:
    if logarithm < math.log(2.0):
        return percent(math.expm1(logarithm), figures=1)
    return f"a factor of {math.exp(logarithm):.0f}" if logarithm < math.log(10.0) else "a factor of 10 or more"
