"""The `thermo-core` command, and what a plugin's command needs to look and behave like the built-in ones."""

from thermo_core.cli.app import main
from thermo_core.cli.arguments import (
    AllOption,
    CsvOption,
    FeedArgument,
    HydrateModelOption,
    InhibitorOption,
    JsonOption,
    KijOption,
    LeanOption,
    MarginOption,
    MassOption,
    ModelArgument,
    ModelOption,
    PlotOption,
    PressureOption,
    TemperatureOption,
    UnitsOption,
    open_feed,
    open_package,
)
from thermo_core.cli.screen import note, show_screenful
from thermo_core.display.output import Table, show_json
from thermo_core.display.plots import plot_with_formulas_to as plot_to
from thermo_core.units.quantities import Reading, Unit, Units, read_number, read_quantity

__all__ = [
    "AllOption",
    "CsvOption",
    "FeedArgument",
    "HydrateModelOption",
    "InhibitorOption",
    "JsonOption",
    "KijOption",
    "LeanOption",
    "MarginOption",
    "MassOption",
    "ModelArgument",
    "ModelOption",
    "PlotOption",
    "PressureOption",
    "Reading",
    "Table",
    "TemperatureOption",
    "Unit",
    "Units",
    "UnitsOption",
    "main",
    "note",
    "open_feed",
    "open_package",
    "plot_to",
    "read_number",
    "read_quantity",
    "show_json",
    "show_screenful",
]
