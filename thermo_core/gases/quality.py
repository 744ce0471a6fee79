"""Heating values, Wobbe index and relative density of a gas, by the method of ISO 6976. It needs no model."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermo_core.compounds import Compound, compound
from thermo_core.compounds.composition import fractions, given_twice, is_labelled, named_amounts, refuse_empty
from thermo_core.errors import InputError, ThermoWarning
from thermo_core.files.analysis import Analysis, expand_blends, identity
from thermo_core.files.feeds import Feed, amounts_of
from thermo_core.gases.combustion import AIR_MOLAR_MASS, AIR_Z, AS_ALKANE, FROM_FORMATION, TEMPERATURES, constants_of
from thermo_core.modeling.pair_rules import listed
from thermo_core.support.checks import number
from thermo_core.support.notebook import html_table
from thermo_core.units.constants import ATMOSPHERE, R

STANDARD_T = TEMPERATURES["15"]
SAME_T = 0.02
"""In K. The standard writes 60 degF as 15.55 degC."""
LOWEST_P, HIGHEST_P = 90e3, 110e3
LEAST_Z = 0.9
ASSUMPTIONS = {
    FROM_FORMATION: "The tables of ISO 6976 lack {}, for which the enthalpy of formation is used.",
    AS_ALKANE: "{} is taken as the normal alkane of its molar mass.",
}


@dataclass(frozen=True, repr=False)
class GasQuality:
    """Made by `gas_quality`. Every volume is that of the real gas at `metering_T` and `metering_P`."""

    gross_heating_value: float
    """The heat of combustion in J/mol, with the water that forms condensed: the higher, or superior, value."""
    net_heating_value: float
    """The heat of combustion in J/mol, with the water left as vapour: the lower, or inferior, value."""
    molar_mass: float
    """The molar mass, in kg/mol."""
    Z: float
    """The compression factor at the metering conditions."""
    relative_density: float
    """The density over that of dry air at the same conditions."""
    combustion_T: float
    """The temperature at which the gas is burnt, in K."""
    metering_T: float
    """The temperature at which its volume is taken, in K."""
    metering_P: float
    """The pressure at which its volume is taken, in Pa."""
    notes: tuple[str, ...]
    """What was assumed. Each note is also given as a warning."""

    @property
    def _molar_density(self) -> float:
        return self.metering_P / (self.Z * R * self.metering_T)

    @property
    def density(self) -> float:
        """The density at the metering conditions, in kg/m3."""
        return self.molar_mass * self._molar_density

    @property
    def gross_heating_value_by_mass(self) -> float:
        """The gross heating value, in J/kg."""
        return self.gross_heating_value / self.molar_mass

    @property
    def net_heating_value_by_mass(self) -> float:
        """The net heating value, in J/kg."""
        return self.net_heating_value / self.molar_mass

    @property
    def gross_heating_value_by_volume(self) -> float:
        """The gross heating value, in J/m3."""
        return self.gross_heating_value * self._molar_density

    @property
    def net_heating_value_by_volume(self) -> float:
        """The net heating value, in J/m3."""
        return self.net_heating_value * self._molar_density

    @property
    def wobbe_index(self) -> float:
        """The gross heating value by volume over the square root of the relative density, in J/m3."""
        return self.gross_heating_value_by_volume / math.sqrt(self.relative_density)

    @property
    def net_wobbe_index(self) -> float:
        """The net heating value by volume over the square root of the relative density, in J/m3."""
        return self.net_heating_value_by_volume / math.sqrt(self.relative_density)

    def _rows(self) -> list[tuple[str, float, float]]:
        return [
            ("heating value, kJ/mol", self.gross_heating_value / 1e3, self.net_heating_value / 1e3),
            ("heating value, MJ/kg", self.gross_heating_value_by_mass / 1e6, self.net_heating_value_by_mass / 1e6),
            ("heating value, MJ/m3", self.gross_heating_value_by_volume / 1e6, self.net_heating_value_by_volume / 1e6),
            ("Wobbe index, MJ/m3", self.wobbe_index / 1e6, self.net_wobbe_index / 1e6),
        ]

    def _title(self) -> str:
        return (
            f"Gas quality by ISO 6976, burnt at {self.combustion_T:.2f} K and metered at {self.metering_T:.2f} K "
            f"and {self.metering_P:g} Pa"
        )

    def _densities(self) -> str:
        return (
            f"relative density {self.relative_density:.5f}, density {self.density:.5f} kg/m3, Z {self.Z:.6f}, "
            f"molar mass {1e3 * self.molar_mass:.4f} g/mol"
        )

    def _repr_html_(self) -> str:
        notes = [f"The gas has {self._densities()}."]
        return html_table(self._title(), ["", "gross", "net"], self._rows(), notes=notes, doubts=self.notes)

    def __repr__(self) -> str:
        rows = [f"  {label:22}{gross:10.6g}{net:10.6g}" for label, gross, net in self._rows()]
        lines = [self._title(), f"  {'':22}{'gross':>10}{'net':>10}", *rows, f"  {self._densities()}"]
        return "\n".join([*lines, *(f"Note: {note}" for note in self.notes)])


def gas_quality(
    gas: Any, *, combustion_T: float = STANDARD_T, metering_T: float = STANDARD_T, metering_P: float = ATMOSPHERE
) -> GasQuality:
    """The heating values, Wobbe index and relative density of a gas, by the method of ISO 6976. It needs no model.

    The molar heating values and the molar mass are means by mole fraction. Volumes are those of the real gas, with

        Z = 1 - (P / 101325 Pa) (sum_j z_j s_j)^2

    where s_j is the standard's summation factor of compound j.

    Args:
        gas: A `Feed`, a `State`, a `Phase` or {compound: moles}. Only its composition counts.
        combustion_T: The temperature at which it is burnt, in K: that of 0, 15, 20 or 25 degC, or of 60 degF.
        metering_T: The temperature at which its volume is taken, in K: one of the same, except 25 degC.
        metering_P: The pressure at which its volume is taken, in Pa, from 90 to 110 kPa.

    Raises:
        InputError: If the fluid is a liquid at those conditions, or a compound has no heating value.
    """
    combustion, metering = _label("combustion_T", combustion_T, TEMPERATURES), _label("metering_T", metering_T, AIR_Z)
    P = number("metering_P", metering_P)
    if not LOWEST_P <= P <= HIGHEST_P:
        raise InputError(f"ISO 6976 meters a gas from 90 to 110 kPa, not at {P:g} Pa. The pressure is absolute.")
    moles, notes = _composition(gas)
    found = {each: constants_of(each, combustion, metering) for each, amount in moles.items() if amount > 0.0}
    z = fractions(np.array([moles[each] for each in found]))
    molar_mass, summation_factor, gross, net = (z @ np.array([constants for constants, _ in found.values()])).tolist()
    Z, air_Z = 1.0 - P / ATMOSPHERE * summation_factor**2, 1.0 - P / ATMOSPHERE * (1.0 - AIR_Z[metering])
    if Z < 0.5:
        raise InputError("This fluid is a liquid at the reference conditions, and ISO 6976 is for gases.")
    for way, text in ASSUMPTIONS.items():
        if names := [each.name for each, (_, source) in found.items() if source == way]:
            notes.append(text.format(listed(names)))
    if Z < LEAST_Z:
        notes.append(
            f"ISO 6976 holds for a Z above {LEAST_Z}, and this is {Z:.3f}: only the molar and mass values hold."
        )
    for note in notes:
        warnings.warn(note, ThermoWarning, 2)
    relative_density = molar_mass / AIR_MOLAR_MASS * air_Z / Z
    temperatures = TEMPERATURES[combustion], TEMPERATURES[metering]
    return GasQuality(gross, net, molar_mass, Z, relative_density, *temperatures, P, tuple(notes))


def _label(name: str, value: Any, allowed: dict[str, float]) -> str:
    T = number(name, value)
    for label in allowed:
        if abs(T - TEMPERATURES[label]) < SAME_T:
            return label
    choices = ", ".join(f"{TEMPERATURES[each]:.2f} K ({each if 'F' in each else f'{each}C'})" for each in allowed)
    raise InputError(f"{name} is {T:g} K, but ISO 6976 has its constants only at {choices}.")


def _composition(gas: Any) -> tuple[dict[Compound, float], list[str]]:
    """The moles of each compound, and a note if they may not be those that the user means."""
    if isinstance(gas, Feed):
        return amounts_of(gas), []
    if is_labelled(gas):
        return _by_compound(gas), []
    # A state and a phase are known by their attributes, since to import them would load the compiler.
    if hasattr(gas, "package") and hasattr(gas, "x") and np.ndim(gas.x) == 1:
        return dict(zip(gas.package.compounds, gas.x.tolist(), strict=True)), []
    if hasattr(gas, "package") and hasattr(gas, "phases"):
        note = "The state has several phases, and this is the quality of all together. For its gas, give phases[0]."
        return dict(zip(gas.package.compounds, gas.z.tolist(), strict=True)), [note] if len(gas.phases) > 1 else []
    raise InputError(f"Give the gas as a feed, a state, a phase or {{compound: moles}}, not {gas!r:.80}.")


def _by_compound(amounts: Any) -> dict[Compound, float]:
    analysis = Analysis(dict(named_amounts("the gas", amounts)))
    refuse_empty(analysis.amounts.values())
    expand_blends(analysis, mass=False)
    moles: dict[Compound, float] = {}
    for label, amount in analysis.amounts.items():
        found = compound(label)
        if twin := next((each for each in moles if identity(each) == identity(found)), None):
            raise given_twice(twin, label)
        moles[found] = amount
    return moles
