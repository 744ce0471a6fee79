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
    """Made by `inhibitor_fraction`: how much inhibitor the water needs, by the model and by two hand rules."""

    inhibitor: str
    """The inhibitor's name."""
    mass_fraction: float
    """The mass fraction of inhibitor in the aqueous phase, by the hydrate model."""
    hammerschmidt: float
    """The hand check of Hammerschmidt (1934), as a mass fraction.

    It is the w for which `depression` = 1297 w / (M (1 - w)), with the inhibitor's molar mass M in g/mol.
    """
    nielsen_bucklin: float
    """The hand check of Nielsen and Bucklin (1983), as a mass fraction.

    It has the mole fraction x for which `depression` = -72 ln(1 - x). The rule was made for methanol.
    """
    depression: float
    """By how many kelvin the inhibitor has to lower the hydrate temperature."""
    aqueous: Mapping[str, float]
    """The mass fractions of the whole dosed solution, as `hydrate_point` takes them."""
    notes: tuple[str, ...]
    """Why the result may be doubtful. Each note is also given as a warning."""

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
    """Made by `hydrate_dose`: the injection that protects a stream, and where the inhibitor goes.

    `in_water` and the two losses are rates of pure inhibitor. They include any that the stream already carried.
    """

    inhibitor: str
    """The inhibitor's name."""
    mass_fraction: float
    """The mass fraction of inhibitor in the dosed stream's aqueous phase, or 0 if it has none."""
    injection: float
    """The rate of lean solution to inject, in kg/s."""
    injection_volume: float
    """The same rate in m3/s, as the sum of the volumes of its pure liquids at 60 degF."""
    in_water: float
    """The inhibitor in the aqueous phase, in kg/s."""
    lost_to_gas: float
    """The inhibitor in the gas, in kg/s."""
    lost_to_condensate: float
    """The inhibitor in the hydrocarbon liquid, in kg/s."""
    hammerschmidt: float
    """The hand check of Hammerschmidt (1934), as a mass fraction. See `InhibitorFraction`."""
    nielsen_bucklin: float
    """The hand check of Nielsen and Bucklin (1983), as a mass fraction. See `InhibitorFraction`."""
    state: State = field(repr=False)
    """The dosed stream, at the same T and P."""
    notes: tuple[str, ...]
    """Why the result may be doubtful. Each note is also given as a warning."""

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
