"""`thermo-core flash`."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from thermo_core.cli.arguments import (
    AllOption,
    CsvOption,
    FeedArgument,
    JsonOption,
    KijOption,
    MassOption,
    ModelArgument,
    ModelOption,
    PlotOption,
    PressureOption,
    TemperatureOption,
    UnitsOption,
    flag,
    open_feed_for,
)
from thermo_core.cli.doubts import as_data, plus_or_minus
from thermo_core.cli.rows import main_compounds
from thermo_core.cli.screen import EVERY_ROW, note, show_screenful
from thermo_core.compounds.masses import mass_fractions, mean_molar_mass
from thermo_core.display.output import Cell, Doubtful, Table, show_json
from thermo_core.display.plots import plot_compositions
from thermo_core.errors import InputError, ThermoError
from thermo_core.packages.state_table import phase_names
from thermo_core.units.quantities import Reading, Unit, Units, read_number, read_quantity

if TYPE_CHECKING:
    from thermo_core import Doubt, Phase, State

# By name in the API: the label, and the kind of quantity.
QUANTITIES = {
    "T": ("Temperature", "temperature"),
    "P": ("Pressure", "pressure"),
    "vapor_fraction": ("Vapour fraction", "ratio"),
    "molar_mass": ("Molar mass", "molar mass"),
    "density": ("Density", "density"),
    "volume": ("Volume", "molar volume"),
    "Z": ("Z", "ratio"),
    "enthalpy": ("Enthalpy", "molar energy"),
    "entropy": ("Entropy", "molar entropy"),
    "internal_energy": ("Internal energy", "molar energy"),
    "cp": ("Cp", "molar entropy"),
    "cv": ("Cv", "molar entropy"),
    "speed_of_sound": ("Speed of sound", "speed"),
    "joule_thomson": ("Joule-Thomson", "temperature per pressure"),
    "viscosity": ("Viscosity", "viscosity"),
    "thermal_conductivity": ("Thermal conductivity", "thermal conductivity"),
}
OF_STATE = ("molar_mass", "density", "volume", "enthalpy", "entropy", "internal_energy")
OF_PHASE = tuple(name for name in QUANTITIES if name not in ("T", "P", "vapor_fraction"))
MAIN_OF_PHASE = ("molar_mass", "density", "Z", "enthalpy", "cp", "viscosity")
FEW_ROWS = 10
"""With room for fewer compounds than this, only the main properties are printed."""
OF_FLUIDS = ("speed_of_sound", "viscosity", "thermal_conductivity")
FLAGS = {
    "T": "-T",
    "P": "-P",
    "vapor_fraction": "--vapor-fraction",
    "enthalpy": "--enthalpy",
    "entropy": "--entropy",
    "internal_energy": "--internal-energy",
    "volume": "--volume",
}
PAIRS = (
    ("T", "P"),
    ("T", "vapor_fraction"),
    ("P", "vapor_fraction"),
    ("P", "enthalpy"),
    ("P", "entropy"),
    ("T", "volume"),
    ("internal_energy", "volume"),
)


def flash(
    model: ModelArgument,
    feed: FeedArgument,
    T: TemperatureOption = None,
    P: PressureOption = None,
    vapor_fraction: Annotated[
        str | None,
        flag("--vapor-fraction", "--vapour-fraction", text="By moles: 0 is the bubble point, 1 the dew point."),
    ] = None,
    enthalpy: Annotated[str | None, flag("-H", "--enthalpy", text='Such as "-2.5 kJ/mol" or "-80 kJ/kg".')] = None,
    entropy: Annotated[str | None, flag("-S", "--entropy", text='Such as "-30 J/(mol K)".')] = None,
    internal_energy: Annotated[
        str | None, flag("-U", "--internal-energy", text='Such as "-3 kJ/mol" or "-95 kJ/kg".')
    ] = None,
    volume: Annotated[str | None, flag("--volume", text='Such as "0.4 L/mol" or "0.02 m3/kg".')] = None,
    max_phases: Annotated[int, typer.Option(metavar="N", help="Look for at most this many phases.")] = 4,
    retrograde: Annotated[
        bool, typer.Option("--retrograde", help="Where two states have the vapour fraction, give the other one.")
    ] = False,
    mass: MassOption = False,
    kij: KijOption = None,
    option: ModelOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the package file.")] = None,
) -> None:
    """Find the phases of a mixture, and their properties.

    Give two specifications: -T and -P; -T or -P with --vapor-fraction; -P with --enthalpy or --entropy;
    --volume with -T or --internal-energy. For both dew points of a wet gas, see `thermo-core dew`.

    \b
    Examples:
      thermo-core flash peng-robinson methane=0.6 n-hexane=0.2 water=0.2 -T "68 degF" -P "49 barg"
      thermo-core flash srk propane=40 n-butane=60 -P "5 bar" --vapor-fraction 1
    """
    from thermo_core.packages.trials import expected_error, quiet, warn_of_table

    typed = _two_of(dict(zip(FLAGS, (T, P, vapor_fraction, enthalpy, entropy, internal_energy, volume), strict=True)))
    given = {name: _read(name, text) for name, text in typed.items() if name in ("T", "P")}
    package, z = open_feed_for(
        model, feed, kij, option, mass, **{name: reading.value for name, reading in given.items()}
    )
    molar_masses = [compound.molar_mass for compound in package.compounds]
    molar_mass = mean_molar_mass(z, molar_masses)
    given |= {name: _read(name, text, molar_mass) for name, text in typed.items() if name not in given}
    specification = {name: reading.value for name, reading in given.items()}
    state = quiet(package).flash(z, **specification, max_phases=max_phases, retrograde=retrograde)
    doubts = warn_of_table(package, state)

    # Only these two: a unit per mass was read with the feed's molar mass, which no phase has.
    shown = Units(units, {QUANTITIES[name][1]: given[name].unit for name in ("T", "P") if name in given})
    result = _result(state)
    result["expected_error"] = expected_error(package, state)
    table = functools.partial(_table, result, doubts, shown, molar_masses if mass else None)
    if plot:
        _draw(plot, result, shown)
    if csv:
        conditions = [_row(name, shown, [result[name]] * (1 + len(state.phases))) for name in ("T", "P")]
        whole = table(EVERY_ROW)
        Table(whole.header, [*conditions, *whole.rows]).save_csv(csv)
    if save:
        package.save(save)
    if as_json:
        show_json(result | as_data(doubts))
    else:
        heading, errors = _heading(result, given, shown), result["expected_error"]
        show_screenful(lambda most: [heading, "", _with_errors(table(most), errors)], everything)


def _two_of(options: dict[str, str | None]) -> dict[str, str]:
    typed = {name: text for name, text in options.items() if text is not None}
    if tuple(typed) not in PAIRS:
        got = ", ".join(FLAGS[name] for name in typed) or "none"
        choices = "".join(f"\n  {FLAGS[first]} and {FLAGS[second]}" for first, second in PAIRS)
        raise InputError(f"A flash needs exactly two specifications (given: {got}), as one of these pairs:{choices}")
    return typed


def _read(name: str, text: str, molar_mass: float | None = None) -> Reading:
    if name == "vapor_fraction":
        return Reading(read_number(text, "The vapour fraction"), Unit(""))
    return read_quantity(text, QUANTITIES[name][1], molar_mass=molar_mass)


def _result(state: "State") -> dict[str, Any]:
    problems: set[str] = set()

    def read(owner: object, *names: str) -> dict[str, Any]:
        values = dict.fromkeys(names)
        for name in names:
            try:
                values[name] = getattr(owner, name)
            except ThermoError as error:  # a property that cannot be had must not cost the user the flash
                problems.add(str(error))
        return values

    def of_phase(phase: "Phase") -> dict[str, Any]:
        names = ("kind", "fraction", "x", *OF_PHASE, "ln_phi")
        known = [name for name in names if phase.kind != "solid" or name not in OF_FLUIDS]
        return dict.fromkeys(names) | read(phase, *known)

    has_interface = {"vapor", "liquid"} <= {phase.kind for phase in state.phases}
    result = {
        "model": state.package.model.name,
        "compounds": state.package.names,
        **read(state, "z", "T", "P", "vapor_fraction", *OF_STATE),
        **(read(state, "surface_tension") if has_interface else {"surface_tension": None}),
        "phases": [of_phase(phase) for phase in state.phases],
    }
    for problem in sorted(problems):
        note(f"Warning: {problem}")
    return result


def _phase_names(result: dict[str, Any]) -> list[str]:
    return phase_names([(phase["kind"], phase["x"]) for phase in result["phases"]], result["compounds"])


def _heading(result: dict[str, Any], given: dict[str, Reading], shown: Units) -> str:
    count = len(result["phases"])
    lines = [("Model", result["model"])]
    for name in dict.fromkeys(("T", "P", *given)):
        label, kind = QUANTITIES[name]
        choices = [given[name].unit if name in given else shown[kind], shown[kind], Units.si(kind)]
        value = given[name].value if name in given else result[name]
        forms = " = ".join(dict.fromkeys(unit.format(value) for unit in choices))
        lines.append((label, forms if name in given else f"{forms}  (found)"))
    if "vapor_fraction" in given and (error := result["expected_error"].get("saturation_pressure")):
        lines.append(("Expected error", f"{plus_or_minus(error)} in the saturation pressure"))
    lines.append(("Phases", f"{count}: {', '.join(name[0].lower() + name[1:] for name in _phase_names(result))}"))
    if result["surface_tension"] is not None:
        lines.append(("Surface tension", shown["surface tension"].format(result["surface_tension"])))
    width = max(len(label) for label, _ in lines)
    return "\n".join(f"{label:{width}}  {text}" for label, text in lines)


def _row(name: str, shown: Units, values: list[float | None]) -> list[Cell]:
    label, kind = QUANTITIES[name]
    return [label, shown[kind].name, *(None if value is None else shown[kind].from_si(value) for value in values)]


def _table(
    result: dict[str, Any], doubts: "Sequence[Doubt]", shown: Units, molar_masses: list[float] | None, most: int
) -> Table:
    """The table with `most` compounds. With their `molar_masses`, mass fractions follow the mole fractions."""
    from thermo_core.packages.cautions import doubtful_columns

    phases = result["phases"]
    fractions = [phase["fraction"] for phase in phases]
    rows: list[Sequence[Cell]] = [
        ["Phase fraction", "mol/mol", 1.0, *fractions],
        ["Phase fraction", "kg/kg", 1.0, *mass_fractions(fractions, [phase["molar_mass"] for phase in phases])],
        [],
    ]
    bases = {"mol/mol": [result["z"], *(phase["x"] for phase in phases)]}
    if molar_masses:
        bases["kg/kg"] = [mass_fractions(x, molar_masses) for x in bases["mol/mol"]]
    kinds = [float, *(Doubtful if mark else float for mark in doubtful_columns(doubts, "x", fractions)[1:])]
    for unit, columns in bases.items():
        of_compounds: list[list[Cell]] = [
            [name, unit, *(kind(float(x[index])) for kind, x in zip(kinds, columns, strict=True))]
            for index, name in enumerate(result["compounds"])
        ]
        rows += [*main_compounds(of_compounds, most // len(bases)), []]
    for name in OF_PHASE if most >= FEW_ROWS else MAIN_OF_PHASE:
        label, unit_name, *cells = _row(name, shown, [result.get(name), *(phase[name] for phase in phases)])
        marks = zip(cells, doubtful_columns(doubts, name, fractions), strict=True)
        rows.append(
            [label, unit_name, *(Doubtful(cell) if mark and cell is not None else cell for cell, mark in marks)]
        )
    return Table(["", "Unit", "Overall", *_phase_names(result)], rows)


def _with_errors(table: Table, errors: dict[str, float]) -> Table:
    """With a last column for the expected errors of its rows, if there are any."""
    cells = {QUANTITIES[name][0]: plus_or_minus(error) for name, error in errors.items() if name in OF_PHASE}
    if not cells:
        return table
    return Table([*table.header, "Expected error"], [row and [*row, cells.get(str(row[0]))] for row in table.rows])


def _draw(path: Path, result: dict[str, Any], shown: Units) -> None:
    conditions = f"{shown['temperature'].format(result['T'])} and {shown['pressure'].format(result['P'])}"
    phases = {
        f"{name} ({100 * phase['fraction']:.3g} mol %)": phase["x"]
        for name, phase in zip(_phase_names(result), result["phases"], strict=True)
    }
    plot_compositions(path, f"{result['model']} at {conditions}", result["compounds"], phases)
