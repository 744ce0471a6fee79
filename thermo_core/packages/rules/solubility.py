"""Solubility in water, for which measured Henry's constants show how far off any model is."""

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from thermo_core.chemistry.families import Family, families_of
from thermo_core.chemistry.reactions import Pair
from thermo_core.compounds import Compound
from thermo_core.compounds.fields import ROOM_TEMPERATURE
from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.activity.solutes import published_henry
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt, Rule
from thermo_core.modeling.model import Model
from thermo_core.modeling.pair_rules import ChemistryRule, SolutionRule, listed
from thermo_core.packages.rules.pair_parameters import ATTRACTIONS, traits_of
from thermo_core.support.digits import to_figures
from thermo_core.units.constants import ATMOSPHERE

LEAST = 1e-6
"""The mole fraction of a solute in a feed of water from which it counts."""
FACTORS = {"IAPWS": 1.5, "ChemSep": 3.0, "Sander": 3.0}
"""By the source of a Henry's constant, the factor by which a model must miss it to be in doubt."""
LEAST_HENRY = 1e4
"""In Pa. Smaller constants are hard to measure, and their compilations disagree."""
CURE = "For solubility in water choose cpa, or an activity model with Henry's constants."
POLAR_CURE = "Choose nrtl or unifac-dortmund, or fit the pair to measurements."
AMMONIA = (
    "{} binds to water by hydrogen bonds and forms some ions, and the model's parameters were not fitted to this pair: "
    "the bubble pressure of the solution may be off by 30 % to a factor of several, and its heat of mixing as much."
)
AMMONIA_CURE = "Use a formulation made for ammonia with water, such as that of IAPWS, or fit nrtl to measurements."


def rules(
    model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters
) -> Iterator[Rule]:
    water = next((each for each in compounds if each.is_water), None)
    if water is None:
        return
    own: dict[str, list[Any]] = {each.name: [] for each in compounds if each is not water}
    for each in parameters.values():
        if len(each.subjects) == 2 and water.name in each.subjects and not each.name.startswith(("vapor_", "alpha")):
            for name in own.keys() & each.subjects:
                own[name].append(each)
    solutes, plain = {}, set()
    for solute in (each for each in compounds if each is not water):
        names = {each.name for each in own[solute.name]}
        is_fitted = any(each.origin == "given" or each.source.startswith("fitted") for each in own[solute.name])
        if "henry_A" in names or (is_fitted and traits_of(solute).is_polar):
            continue
        if Family.AMMONIA in families_of(solute):
            yield ChemistryRule(_of_ammonia, pairs={(solute.name, water.name): 10.0 * LEAST}, reactants=[solute.name])
            continue
        solutes[water.name, solute.name] = LEAST
        if names and names <= ATTRACTIONS and solute.is_hydrocarbon:
            plain.add(solute.name)
    if solutes:
        yield SolutionRule(functools.partial(_of_solutes, plain), pairs=solutes)


def _of_ammonia(package: Any, pairs: Sequence[Pair]) -> list[Doubt]:
    return [Doubt(EQUILIBRIUM, AMMONIA.format(pairs[0][0].name), 0.6, cure=AMMONIA_CURE)]


def _of_solutes(plain: set[str], package: Any, pairs: Sequence[Pair]) -> list[Doubt]:
    """`plain` are the hydrocarbons that have only a kij with water, which no value of it dissolves as they should."""
    water = pairs[0][0]
    liquid = package.phase({water.name: 1.0}, T=ROOM_TEMPERATURE, P=ATMOSPHERE, kind="liquid")
    ln_henry = dict(zip(package.names, liquid.ln_phi + math.log(ATMOSPHERE), strict=True))
    misses, unmeasured = {}, []
    for _, solute in pairs:
        measured = published_henry(solute, water)
        if measured and measured.logarithm(ROOM_TEMPERATURE) > math.log(LEAST_HENRY):
            miss = ln_henry[solute.name] - measured.logarithm(ROOM_TEMPERATURE)
            if abs(miss) > math.log(FACTORS[measured.source.split()[0]]):
                misses[solute.name] = float(miss)
        elif solute.name in plain:
            unmeasured.append(solute.name)
    worst_first = sorted(misses, key=lambda name: -abs(misses[name]))
    sizes = [f"of {name} in water is {_size(misses[name])}, by its measured Henry's constant" for name in worst_first]
    sizes += [f"of {name} in water is probably too low by orders of magnitude" for name in unmeasured]
    if not sizes:
        return []
    finding = f"At 25 degC the solubility {sizes[0]}."
    if others := [*worst_first, *unmeasured][1:]:
        finding += f" That of {listed(others)} is far off too."
    is_polar = any(traits_of(solute).is_polar for _, solute in pairs if solute.name in worst_first[:1])
    error = max((min(abs(each), 1.0) for each in misses.values()), default=1.0)
    return [Doubt(EQUILIBRIUM, finding, error, cure=POLAR_CURE if is_polar else CURE)]


def _size(miss: float) -> str:
    """`miss` is ln of the model's Henry's constant over the measured one."""
    factor = math.exp(min(abs(miss), 100.0))
    times = "over 1000" if factor > 1000.0 else f"{to_figures(factor, 2):g}"
    return f"{times} times too {'low' if miss > 0.0 else 'high'}"
