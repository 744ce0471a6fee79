"""`thermo-core quality`."""

from typing import TYPE_CHECKING, Annotated

import thermo_core as tc
from thermo_core.cli.arguments import (
    AllOption,
    CsvOption,
    FeedArgument,
    JsonOption,
    MassOption,
    UnitsOption,
    flag,
    is_model,
)
from thermo_core.cli.screen import show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.errors import InputError
from thermo_core.units.quantities import Unit, Units, UnitSystem, read_quantity
from thermo_core.units.symbols import FOOT, POUND

if TYPE_CHECKING:
    from thermo_core import GasQuality

BTU = 1055.05585262
BY_MASS = {"metric": Unit("MJ/kg", 1e6), "field": Unit("Btu/lb", BTU / POUND), "si": Unit("J/kg")}
BY_VOLUME = {"metric": Unit("MJ/m3", 1e6), "field": Unit("Btu/ft3", BTU / FOOT**3), "si": Unit("J/m3")}
DERIVED = (
    *("gross_heating_value_by_mass", "net_heating_value_by_mass", "gross_heating_value_by_volume"),
    *("net_heating_value_by_volume", "wobbe_index", "net_wobbe_index", "density"),
)
COMBUSTION_HELP = "The temperature of combustion: 0C, 15C, 20C, 25C or 60F. Default: 15C, or 60F with --units field."
METERING_HELP = "The temperature of the volumes: 0C, 15C, 20C or 60F. Default: 15C, or 60F with --units field."


def quality(
    feed: FeedArgument,
    combustion_T: Annotated[str | None, flag("--combustion-T", text=COMBUSTION_HELP)] = None,
    metering_T: Annotated[str | None, flag("--metering-T", text=METERING_HELP)] = None,
    metering_P: Annotated[
        str, flag("--metering-P", text="The pressure of the volumes: 90 to 110 kPa, such as 14.73psia.")
    ] = "1 atm",
    mass: MassOption = False,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
) -> None:
    """Find the heating values, Wobbe index and relative density of a gas, by ISO 6976.

    \b
    Examples:
      thermo-core quality C1=90 C2=6 C3=2 N2=1.5 CO2=0.5
      thermo-core quality gas.csv --combustion-T 25C --metering-T 0C
    """
    usual = "60F" if units is UnitSystem.field else "15C"
    combustion, metering = (read_quantity(text or usual, "temperature") for text in (combustion_T, metering_T))
    pressure, moles = read_quantity(metering_P, "pressure"), _read_moles(feed, mass)
    result = tc.gas_quality(moles, combustion_T=combustion.value, metering_T=metering.value, metering_P=pressure.value)

    shown = Units(units, {"temperature": metering.unit})
    table = _table(result, shown, units or UnitSystem.metric)
    if csv:
        table.save_csv(csv)
    if as_json:
        z = [amount / sum(moles.values()) for amount in moles.values()]
        derived = {name: getattr(result, name) for name in DERIVED}
        show_json({"compounds": [each.name for each in moles], "z": z} | vars(result) | derived)
        return
    T, P = shown["temperature"].format, shown["pressure"].format
    basis = f"burnt at {T(result.combustion_T)}; real gas at {T(result.metering_T)} and {P(result.metering_P)}"
    show_screenful(lambda most: [table, "", f"ISO 6976: {basis}."], everything)


def _read_moles(words: list[str], mass: bool) -> "dict[tc.Compound, float]":
    from thermo_core.cli.feeds import read_words
    from thermo_core.files.feeds import feed_of

    if is_model(words[0]):
        raise InputError(f"Leave out {words[0]!r}: ISO 6976 needs no model.")
    analysis = read_words(words, mass=mass)
    if analysis.saturated_at:
        raise InputError("Saturating a gas takes a model. Give the water's content, which `thermo-core dew` prints.")
    feed = feed_of(analysis, mass=mass)
    return dict(zip(feed.compounds, feed.z.tolist(), strict=True))


def _table(result: "GasQuality", shown: Units, system: UnitSystem) -> Table:
    by_mass, by_volume = BY_MASS[system], BY_VOLUME[system]
    rows = [
        ("Gross heating value", result.gross_heating_value_by_volume, by_volume),
        ("Gross heating value", result.gross_heating_value_by_mass, by_mass),
        ("Gross heating value", result.gross_heating_value, shown["molar energy"]),
        ("Net heating value", result.net_heating_value_by_volume, by_volume),
        ("Net heating value", result.net_heating_value_by_mass, by_mass),
        ("Net heating value", result.net_heating_value, shown["molar energy"]),
        ("Gross Wobbe index", result.wobbe_index, by_volume),
        ("Net Wobbe index", result.net_wobbe_index, by_volume),
        ("Relative density", result.relative_density, shown["ratio"]),
        ("Density", result.density, shown["density"]),
        ("Compression factor Z", result.Z, shown["ratio"]),
        ("Molar mass", result.molar_mass, shown["molar mass"]),
    ]
    cells: list[list[Cell]] = [[label, unit.from_si(value), unit.name] for label, value, unit in rows]
    return Table(("", "Value", "Unit"), cells)
