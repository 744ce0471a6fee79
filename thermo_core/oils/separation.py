"""A train of separators that ends in a stock tank."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from thermo_core.compounds import petroleum
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.names import Array
from thermo_core.gases.wet_gas import divide, polar_compounds
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.packages.phase import Phase
from thermo_core.packages.trials import quiet, warn_of_properties, warn_of_state
from thermo_core.support.checks import is_sequence
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.constants import ATMOSPHERE, SIXTY_FAHRENHEIT, R

Conditions = tuple[float, float]
"""T in K and P in Pa."""
STANDARD = (SIXTY_FAHRENHEIT, ATMOSPHERE)
HIGHEST_TANK_PRESSURE = 1.3e5
AIR_MOLAR_MASS = 0.0289647
"""In kg/mol, for gas gravities. ISO 6976 prescribes a slightly different one for its own relative density."""


class Stage(NamedTuple):
    """One separator or the stock tank, at `T` in K and `P` in Pa."""

    T: float
    P: float
    gas_oil_ratio: float
    """Its gas for each volume of stock-tank oil, in Sm3/Sm3."""
    gas_gravity: float | None
    """The molar mass of its gas over that of air, or None if it gives off no gas."""


@dataclass(frozen=True, repr=False)
class Separation:
    """Made by `Oil.separate`. Volumes of gas are those of the ideal gas at standard conditions."""

    stages: tuple[Stage, ...]
    """The separators and the stock tank, from the highest pressure down."""
    gas_oil_ratio: float
    """The gas of all stages for each volume of stock-tank oil, in Sm3/Sm3."""
    density: float
    """The density of the stock-tank oil at standard conditions, in kg/m3."""
    api_gravity: float
    """The API gravity of the stock-tank oil, which is always at 60 degF."""
    oil_volume: float
    """The volume of stock-tank oil in m3 for each mole of feed."""
    x: tuple[float, ...]
    """The mole fractions of the stock-tank oil."""
    formation_volume_factor: float | None = None
    """The volume of the saturated reservoir fluid for each volume of stock-tank oil, if its temperature is known."""

    def to_frame(self) -> Any:
        """A pandas frame with a row for each stage: `T`, `P`, `gas_oil_ratio` and `gas_gravity`."""
        return data_frame({name: [getattr(stage, name) for stage in self.stages] for name in Stage._fields})

    def _title(self) -> str:
        title = (
            f"Separation: gas-oil ratio {self.gas_oil_ratio:.5g} Sm3/Sm3, oil of {self.density:.4g} kg/m3 "
            f"({self.api_gravity:.1f} API)"
        )
        factor = self.formation_volume_factor
        return f"{title}, formation volume factor {factor:.4g}" if factor else title

    def _repr_html_(self) -> str:
        rows = [[T, P / 1e5, ratio, gravity] for T, P, ratio, gravity in self.stages]
        return html_table(self._title(), ["T (K)", "P (bar)", "Gas-oil ratio (Sm3/Sm3)", "Gas gravity"], rows)

    def __repr__(self) -> str:
        rows = [f"  {T:.2f} K  {P / 1e5:8.5g} bar  {ratio:.5g} Sm3/Sm3" for T, P, ratio, _ in self.stages]
        return "\n".join([self._title(), *rows])


def read_conditions(what: str, given: Any) -> Conditions:
    if not is_sequence(given) or len(values := list(given)) != 2:
        raise InputError(f"{what} must be (T, P) in K and Pa, such as (350.0, 50e5), not {given!r:.80}.")
    try:
        T, P = read_value("T", values[0]), read_value("P", values[1])
    except InputError as error:
        raise InputError(f"{what} is (T, P). {error}") from None
    if not 150.0 <= T <= 1000.0 or P < 1000.0:
        raise InputError(f"{what} is ({T:g}, {P:g}). Give T from 150 to 1000 K and then P in Pa, from 1000 up.")
    return T, P


def read_stages(separators: Any) -> list[Conditions]:
    if not is_sequence(separators):
        raise InputError(f"separators must be a list of (T, P) in K and Pa, not {separators!r:.80}.")
    stages = [read_conditions("Each of the separators", each) for each in separators]
    for number, (before, after) in enumerate(itertools.pairwise(stages), 2):
        if after[1] > before[1]:
            raise InputError(
                f"Separator {number} is at {after[1] / 1e5:.5g} bar, above the {before[1] / 1e5:.5g} bar of the one "
                "before it. List them from the highest pressure down."
            )
    return stages


def gas_and_oil(package: Package, z: Array, T: float, P: float) -> tuple[list[Phase], list[Phase]]:
    """The quiet phases of a flash, without any aqueous one. The package gives the warnings of the flash."""
    state = quiet(package).flash(z, T=T, P=P)
    warn_of_state(package, state)
    phases = sorted(divide(state, polar_compounds(package))[1], key=lambda phase: phase.density)
    gas = [phase for phase in phases[:1] if phase.kind == "vapor"]
    return gas, phases[len(gas) :]


def moles_of(phases: Sequence[Phase]) -> Array:
    """Of each compound, for one mole of the feed that was flashed."""
    total: Array = np.sum([phase.fraction * phase.x for phase in phases], axis=0)
    return total


def volume_of(phases: Sequence[Phase]) -> float:
    return float(sum(phase.fraction * phase.volume for phase in phases))


def separate(
    package: Package, z: Array, separators: Sequence[Conditions], standard: Conditions = STANDARD
) -> Separation:
    """Unless the last separator is about atmospheric, a tank at standard conditions follows it. Water is drained."""
    stages = list(separators)
    if not stages or stages[-1][1] > HIGHEST_TANK_PRESSURE:
        stages.append(standard)
    moles, gases = z, []
    for T, P in stages:
        gas, oil = gas_and_oil(package, moles, T, P)
        if not oil:
            raise NoSolutionError(f"The fluid leaves no oil in a separator at {T:.5g} K and {P / 1e5:.5g} bar.")
        total = float(moles.sum())
        gases.append((total * gas[0].fraction, gas[0].molar_mass / AIR_MOLAR_MASS) if gas else (0.0, None))
        moles = total * moles_of(oil)
    tank = quiet(package).phase(moles, T=standard[0], P=standard[1], kind="liquid")
    warn_of_properties(package, tank, ["density"])
    volume = float(moles.sum()) * tank.volume
    per_mole = R * standard[0] / standard[1] / volume
    found = tuple(Stage(*at, per_mole * gas, gravity) for at, (gas, gravity) in zip(stages, gases, strict=True))
    at_sixty_fahrenheit = quiet(package).phase(moles, T=SIXTY_FAHRENHEIT, P=ATMOSPHERE, kind="liquid")
    api = petroleum.api_gravity(at_sixty_fahrenheit.density / petroleum.WATER_DENSITY)
    return Separation(
        found, sum(each.gas_oil_ratio for each in found), tank.density, api, volume, tuple(tank.x.tolist())
    )
