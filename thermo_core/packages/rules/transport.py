"""Where the methods for viscosity and thermal conductivity are rough, even with published curves and a true density.

The regions and the sizes are those found against CoolProp: see `validation/doubt_sweep.py` and docs/transport.md.
"""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from thermo_core.compounds import Compound
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.parameters import Parameters
from thermo_core.modeling.doubts import Doubt, Rule
from thermo_core.modeling.model import Model
from thermo_core.packages.rules.fluids import Mixtures
from thermo_core.packages.rules.wording import off

MOSTLY = 0.5
THIN = 0.45  # Vc / V up to which a gas is little changed by its density
LONG_OMEGA, HEAVY_OMEGA = 0.19, 0.45  # from n-butane and from n-decane on
COLD_HALOCARBON = 0.58  # of Tc
USUAL, AT_THE_PEAK = 0.2, 0.35

DENSE = "The correlations of viscosity and conductivity are rough in a dense fluid and in a hot liquid."
FEW_DATA = "Published correlations for cold halocarbons differ by that much."
CURE = "Check against measurements or a reference correlation."


def rules(model: Model, compounds: Sequence[Compound], options: Mapping[str, Any], _: Parameters) -> list[Rule]:
    found = [Rule(functools.partial(_dense, Mixtures(compounds)), ["viscosity", "thermal_conductivity"])]
    for index, compound in enumerate(compounds):
        elements = atoms(compound.formula)
        if "C" in elements and "F" in elements:
            judge = functools.partial(_cold_halocarbon, index)
            found.append(Rule(judge, ["viscosity"], Tmax=COLD_HALOCARBON * compound.Tc))
    return found


def _dense(mixtures: Mixtures, phase: Any) -> Iterator[Doubt]:
    """The dense-gas terms are for small, non-polar molecules, and have no peak at the critical point."""
    place = mixtures.place(phase)
    if phase.kind == "solid" or place.density < THIN:
        return
    unusual = place.polar + place.quantum + place.guessed >= MOSTLY
    if unusual or place.omega > LONG_OMEGA:
        viscosity = conductivity = 0.93 < place.Tr < 1.35
    else:
        near = 0.96 < place.Tr < 1.12
        viscosity, conductivity = near and place.density < 1.9, near and (place.density < 1.5 or place.Tr < 1.06)
    if place.omega > HEAVY_OMEGA:  # the effect of pressure on a hot liquid, and its handing over to the dense gas
        viscosity = (0.75 if place.Pr > 1.0 else 0.88) < place.Tr < 1.35
    if viscosity:
        yield off(phase, "viscosity", USUAL, DENSE, CURE)
    if conductivity:
        yield off(phase, "thermal_conductivity", AT_THE_PEAK if 0.98 < place.Tr < 1.04 else USUAL, DENSE, CURE)


def _cold_halocarbon(index: int, phase: Any) -> Iterator[Doubt]:
    if phase.kind == "liquid" and phase.x[index] > MOSTLY:
        yield off(phase, "viscosity", USUAL, FEW_DATA, CURE)
