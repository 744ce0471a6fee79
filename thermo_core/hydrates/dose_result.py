"""Doses of inhibitor, as they are returned, with their table."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from thermo_core.display.output import Cell, Table
from thermo_core.packages.state import State
from thermo_core.support.notebook import html_fields, html_table
from thermo_core.units.quantities import Unit, Units

WEIGHT_PERCENT = Unit("wt%", 0.01)


@dataclass(frozen=True)
class InhibitorFraction:
    """Made by `inhibitor_fraction`: mass fractions in the aqueous phase, by the model and by two hand rules."""

    inhibitor: str
    mass_fraction: float
    hammerschmidt: float
    nielsen_bucklin: float
    depression: float
    """By how many kelvin the inhibitor has to lower the hydrate temperature."""
    aqueous: Mapping[str, float]
    """The whole dosed solution, as `hydrate_point` takes it."""
    notes: tuple[str, ...]

    def _repr_html_(self) -> str:
        fields = {
            "By the hydrate model (wt%)": 100.0 * self.mass_fraction,
            "Hand check, Hammerschmidt (wt%)": 100.0 * self.hammerschmidt,
            "Hand check, Nielsen-Bucklin (wt%)": 100.0 * self.nielsen_bucklin,
            "Depression of the hydrate temperature (K)": self.depression,
        }
        return html_fields(f"Dose of {self.inhibitor} in the water", fields, doubts=self.notes)


@dataclass(frozen=True)
class HydrateDose:
    """Made by `hydrate_dose`, in kg/s. The three shares are of pure inhibitor, with any that the stream brought."""

    inhibitor: str
    mass_fraction: float
    """In the aqueous phase of the dosed stream; 0 if it has none."""
    injection: float
    """Of lean solution, to be added."""
    injection_volume: float
    """The same in m3/s, as the sum of its pure liquids' volumes at 60 degF."""
    in_water: float
    lost_to_gas: float
    lost_to_condensate: float
    hammerschmidt: float
    nielsen_bucklin: float
    state: State = field(repr=False)
    """The dosed stream, at the same T and P."""
    notes: tuple[str, ...]

    def _repr_html_(self) -> str:
        table = dose_table(self, Units())
        return html_table(f"Dose of {self.inhibitor}", table.header, table.rows, doubts=self.notes)


def dose_table(dose: HydrateDose, units: Units, lean: float | None = None) -> Table:
    """The injection, and where the inhibitor goes. `lean` is the strength of what is injected, if that is known."""
    rate, strength = units["injection"], "lean" if lean is None else f"{100 * lean:g} wt%"
    rows = [
        (f"Injection of {strength} {dose.inhibitor}", dose.injection, rate),
        ("The same by volume", dose.injection_volume, units["liquid flow"]),
        ("Inhibitor in the water", dose.in_water, rate),
        ("Inhibitor lost to gas", dose.lost_to_gas, rate),
        ("Inhibitor lost to condensate", dose.lost_to_condensate, rate),
        (f"Dose of {dose.inhibitor} in the water", dose.mass_fraction, WEIGHT_PERCENT),
        ("Hand check, Hammerschmidt", dose.hammerschmidt, WEIGHT_PERCENT),
        ("Hand check, Nielsen-Bucklin", dose.nielsen_bucklin, WEIGHT_PERCENT),
    ]
    cells: list[list[Cell]] = [[label, float(f"{unit.from_si(value):.4g}"), unit.name] for label, value, unit in rows]
    return Table(["Quantity", "Value", "Unit"], cells)
