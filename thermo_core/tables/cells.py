"""One cell of a property table: its flash, divided into gas, oil and water, and their properties per kilogram."""

import itertools
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from thermo_core.gases.wet_gas import divide, polar_compounds
from thermo_core.packages.package import Package
from thermo_core.packages.phase import Phase
from thermo_core.packages.state import surface_tension

PHASES = ("gas", "oil", "water")
ROOTS = {"gas": "vapor", "oil": "liquid", "water": "liquid"}


class Properties(NamedTuple):
    """Of one phase, in SI units per kilogram. The derivatives are at the phase's own composition."""

    density: float
    ddensity_dP: float
    ddensity_dT: float
    viscosity: float
    specific_heat: float
    specific_enthalpy: float
    specific_entropy: float
    thermal_conductivity: float

    @property
    def is_possible(self) -> bool:
        positive = self.density, self.ddensity_dP, self.viscosity, self.specific_heat, self.thermal_conductivity
        return all(map(math.isfinite, self)) and min(positive) > 0.0


class Part(NamedTuple):
    """The gas, the oil or the water of a cell. Where several liquids are taken as one, `phase` is the largest."""

    phase: Phase
    mass_fraction: float
    properties: Properties
    liquids: int = 1


def properties_of(phase: Phase) -> Properties:
    density, mass = phase.density, phase.molar_mass
    slope = -density / phase.volume
    specific = phase.cp / mass, phase.enthalpy / mass, phase.entropy / mass
    return Properties(
        density, slope * phase.dV_dP, slope * phase.dV_dT, phase.viscosity, *specific, phase.thermal_conductivity
    )


def aqueous_compounds(package: Package, z: np.ndarray) -> list[bool]:
    """Water, and beside it any alcohol or glycol. In a feed with no water these are oil like the rest."""
    has_water = any(each.is_water and share > 0.0 for each, share in zip(package.compounds, z, strict=True))
    return polar_compounds(package) if has_water else [False] * z.size


def flash_cell(package: Package, z: np.ndarray, T: float, P: float, aqueous: list[bool]) -> dict[str, Part]:
    """The parts that are present, by their names in `PHASES`."""
    state = package.flash(z, T=T, P=P)
    water, others = divide(state, aqueous)
    gas, oil = ([each for each in others if each.kind == kind] for kind in ("vapor", "liquid"))
    groups = zip(PHASES, (gas, oil, water), strict=True)
    mass = sum(each.fraction * each.molar_mass for each in state.phases)
    return {name: _as_one(phases, mass) for name, phases in groups if any(each.fraction for each in phases)}


def _as_one(phases: list[Phase], whole_mass: float) -> Part:
    """Volumes add up, and all else is a mean by mass."""
    masses = np.array([each.fraction * each.molar_mass for each in phases])
    each = [properties_of(phase) for phase in phases]
    if len(phases) == 1:
        return Part(phases[0], masses.item() / whole_mass, each[0])
    shares, densities = masses / masses.sum(), np.array([liquid.density for liquid in each])
    density = float(1.0 / (shares @ (1.0 / densities)))
    weights = shares * (density / densities) ** 2  # the derivative of that density in each liquid's
    mean = Properties(*(shares @ np.array(each)).tolist())._replace(
        density=density,
        ddensity_dP=float(weights @ [liquid.ddensity_dP for liquid in each]),
        ddensity_dT=float(weights @ [liquid.ddensity_dT for liquid in each]),
    )
    return Part(phases[int(masses.argmax())], masses.sum() / whole_mass, mean, len(phases))


def tensions(parts: Mapping[str, Part]) -> dict[str, float]:
    """Between each two of the parts, under names such as "gas_oil_tension"."""
    pairs = itertools.combinations([name for name in PHASES if name in parts], 2)
    return {
        f"{light}_{heavy}_tension": surface_tension(parts[heavy].phase, parts[light].phase) for light, heavy in pairs
    }


def water_in(phase: Phase, aqueous: list[bool]) -> float:
    """The mass fraction of water and inhibitor in a phase."""
    masses = phase.x * [each.molar_mass for each in phase.package.compounds]
    return float(masses[aqueous].sum() / masses.sum())
