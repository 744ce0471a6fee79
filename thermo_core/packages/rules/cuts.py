"""Oil fractions, whose critical constants are estimates that matter only where the fraction can condense."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound, petroleum
from thermo_core.compounds.estimates import TWU
from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt, ErrorRule, Rule
from thermo_core.modeling.model import Model
from thermo_core.modeling.pair_rules import PairRule, listed

LEAST = 1e-4
"""The mole fraction from which a fraction can set a gas's dew point."""
RICH, RETROGRADE_PRESSURE = 0.01, 20e5
"""From this mole fraction and pressure on, the heavy end of a plus fraction may condense though its lump does not."""
CHARACTERISED_ERROR, BARE_ERROR = 0.1, 0.2
"""Four in five of the measured saturation pressures of validation/oil_fluids.py lie within these, untuned."""
CURE = "Check it against a measured saturation pressure, or give Tc, Pc and omega."
CURE_OF_LUMP = "Split it with tc.characterize, or in a command name the model auto."


def is_estimated_cut(compound: Compound) -> bool:
    """Whether its critical constants are estimated from its gravity, alone or in a characterised fluid."""
    sources = [source for field, (_, source) in compound.sources if field in ("Tc", "Pc")]
    return any(source == TWU or source.endswith(petroleum.IN_A_FLUID) for source in sources)


def is_bare_cut(compound: Compound) -> bool:
    """Whether it is an estimated cut that has no kij to go with its constants."""
    return any(field in ("Tc", "Pc") and source == TWU for field, (_, source) in compound.sources)


def rules(
    model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], parameters: Parameters
) -> Iterator[Rule]:
    if estimated := [place for place, each in enumerate(compounds) if is_estimated_cut(each)]:
        yield ErrorRule(functools.partial(_usual_error, estimated))
    bare = [each for each in compounds if is_bare_cut(each)]
    if cuts := [each.name for each in bare if not petroleum.is_plus(each.name)]:
        yield PairRule(_of_cuts, pairs={(name, name): LEAST**2 for name in cuts})
    if lumps := [each for each in bare if petroleum.is_plus(each.name)]:
        yield PairRule(_of_lumps, pairs={(each.name, each.name): LEAST**2 for each in lumps})
        places = [compounds.index(each) for each in lumps]
        yield Rule(
            functools.partial(_of_rich_gas, places), Tmax=max(each.Tc for each in lumps), Pmin=RETROGRADE_PRESSURE
        )


def _usual_error(places: Sequence[int], equilibrium: Any) -> dict[str, float]:
    present = [equilibrium.package.compounds[place] for place in places if equilibrium.z[place] >= LEAST]
    if not present:
        return {}
    return {"saturation_pressure": BARE_ERROR if any(map(is_bare_cut, present)) else CHARACTERISED_ERROR}


def _of_cuts(package: Any, pairs: Sequence[tuple[Compound, Compound]]) -> list[Doubt]:
    finding = (
        f"The critical constants of {listed([cut.name for cut, _ in pairs])} are estimated: a dew or bubble point "
        "may be off by 10 % in pressure or more."
    )
    return [Doubt(EQUILIBRIUM, finding, 0.1, cure=CURE)]


def _of_lumps(package: Any, pairs: Sequence[tuple[Compound, Compound]]) -> list[Doubt]:
    finding = (
        f"The critical constants of {listed([cut.name for cut, _ in pairs])} are estimated for one lump: "
        "a dew or bubble point may be 20 % too low in pressure, and a liquid may be missed."
    )
    return [Doubt(EQUILIBRIUM, finding, 0.2, cure=CURE_OF_LUMP)]


def _of_rich_gas(places: Sequence[int], equilibrium: Any) -> list[Doubt]:
    """The doubt of a gas that is rich in a lump. A state with a liquid gets it from the `PairRule` instead."""
    if any(phase.kind == "liquid" for phase in equilibrium.phases):
        return []
    rich = [equilibrium.package.compounds[place] for place in places if equilibrium.z[place] >= RICH]
    return _of_lumps(equilibrium.package, [(each, each) for each in rich]) if rich else []
