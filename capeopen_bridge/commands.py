"""`thermo-core dwsim`. Every command line imports this module, so the bridge itself is imported only on use."""

import dataclasses
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from capeopen_bridge import findings
from thermo_core import InputError, ThermoWarning
from thermo_core.cli import (
    CsvOption,
    HydrateModelOption,
    InhibitorOption,
    JsonOption,
    LeanOption,
    MarginOption,
    PlotOption,
    Units,
    UnitsOption,
    note,
    read_number,
    read_quantity,
    show_json,
)
from thermo_core.plugin import Command, hookimpl

MOST_WARNINGS = 8

dwsim = typer.Typer(help="Work with DWSIM and its flowsheets.", no_args_is_help=True, rich_markup_mode=None)

FolderOption = Annotated[
    Path | None, typer.Option("--dwsim", metavar="FOLDER", help="DWSIM's folder. Default: DWSIM_HOME, or a search.")
]


@dwsim.command()
def install(
    package_files: Annotated[
        list[Path] | None, typer.Argument(metavar="[PACKAGE_FILE]...", help="Saved packages to list as well.")
    ] = None,
    folder: FolderOption = None,
) -> None:
    """Put every model, and any package files, in DWSIM's own list of property packages.

    DWSIM will use this Python environment. Package files from an earlier install stay listed.

    \b
    Example:
      thermo-core dwsim install ethanol-water.toml
    """
    from capeopen_bridge.dwsim import discovery, environment, menu, ppacks

    home = discovery.find_dwsim(folder)
    ppacks.check_writable(home)
    ppacks.read_record(home)  # refuse a damaged or newer one before the long wait
    python = environment.current()
    entries = menu.gather(package_files or [], menu.read(home / ppacks.FOLDER)[0])
    note("Compiling the models. The first time, this takes a few minutes.")
    for entry in entries:
        if error := menu.compile_kernels(entry):
            note(f"Warning: '{entry.title}' is listed, but could not be tried: {error}")
    titles = {f"{entry.assembly}.dll": f"  ({entry.title})" for entry in entries}
    for path, action in ppacks.write(home, menu.files(entries, python)).items():
        print(f"{action:8}{path}{titles.get(path.name, '')}")
    print(f"\nDWSIM will list {len(entries)} entries from its next start, and run them with {python.executable}.")


@dwsim.command()
def uninstall(folder: FolderOption = None) -> None:
    """Remove what `install` wrote, and nothing else.

    \b
    Example:
      thermo-core dwsim uninstall
    """
    from capeopen_bridge.dwsim import discovery, ppacks

    home = discovery.find_dwsim(folder)
    print("\n".join(f"removed {path}" for path in ppacks.remove(home)) or f"Nothing is installed in {home}.")


@dwsim.command()
def doctor(folder: FolderOption = None) -> None:
    """Check DWSIM, .NET, permissions, the entries, Python and a flash. The exit status is 1 if any has a fault.

    \b
    Example:
      thermo-core dwsim doctor --dwsim /opt/dwsim
    """
    from capeopen_bridge.dwsim.doctor import examine

    raise typer.Exit(findings.report(examine(folder)))


@dwsim.command()
def run(
    flowsheet: Annotated[Path, typer.Argument(metavar="FLOWSHEET", help="A .dwxmz or .dwxml file. It is not changed.")],
    package: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE", help="A model, a package file or one of DWSIM's packages, for every unit."),
    ] = None,
    folder: FolderOption = None,
    units: UnitsOption = None,
    as_json: JsonOption = False,
    csv: CsvOption = None,
) -> None:
    """Solve a saved flowsheet and print its material streams, with their mole fractions.

    \b
    Example:
      thermo-core dwsim run plant.dwxmz --package cpa
    """
    from capeopen_bridge.dwsim import solving

    _keep(flowsheet, csv)
    with _without_python_warnings():
        results, errors, heard = solving.solve(flowsheet, package, folder)
    _report(heard, errors, as_json)
    table = solving.tabulate(results, Units(units))
    if csv:
        table.save_csv(csv)
    if as_json:
        show_json({"streams": results, "warnings": heard})
    else:
        table.show()


@dwsim.command()
def convert(
    flowsheet: Annotated[Path, typer.Argument(metavar="FLOWSHEET", help="A .dwxmz or .dwxml file. It is not changed.")],
    output: Annotated[Path, typer.Argument(metavar="OUTPUT", help="The new flowsheet, a .dwxmz or .dwxml file.")],
    model: Annotated[
        str | None, typer.Option(metavar="NAME", help="A model, or auto, for every package. Default: its counterpart.")
    ] = None,
    folder: FolderOption = None,
    units: UnitsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Exchange a flowsheet's packages for ours, solve it with both, and show the streams and duties that moved most.

    The packages' parameters and settings carry over. Nothing is written if ours do not solve it.

    \b
    Example:
      thermo-core dwsim convert plant.dwxmz plant-new.dwxmz
    """
    from capeopen_bridge.dwsim import converting

    chosen = Units(units)
    with _without_python_warnings():
        result = converting.convert(flowsheet, output, model, folder)
    _report(result.warnings, result.errors, as_json)
    if as_json:
        exchanged = [each._asdict() for each in result.packages]
        changes = {name: list(map(dataclasses.asdict, getattr(result, name))) for name in ("streams", "duties")}
        said = {"errors_before": result.errors_before, "warnings": result.warnings}
        show_json({"output": str(output), "agrees": result.agrees, "packages": exchanged, **changes, **said})
        return
    for old, new in result.packages:
        print(f"'{old}' is now thermo-core: {new}." if new else f"'{old}' has no counterpart, and stays.")
    print()
    if result.streams:
        converting.tabulate(result, chosen).show()
        print()
    print(f"{converting.summarize(result)}\nWrote {output}.")


@dwsim.command()
def scan(
    flowsheet: Annotated[Path, typer.Argument(metavar="FLOWSHEET", help="A solved .dwxmz or .dwxml file.")],
    margin: MarginOption = "3 K",
    allowance: Annotated[str, typer.Option(metavar="VALUE", help="How far beyond the margin a dose aims.")] = "0.5 K",
    inhibitor: InhibitorOption = "methanol",
    lean: LeanOption = "100%",
    model: HydrateModelOption = None,
    folder: FolderOption = None,
    units: UnitsOption = None,
    as_json: JsonOption = False,
    csv: CsvOption = None,
    plot: PlotOption = None,
) -> None:
    """List a flowsheet's streams by hydrate risk, worst first, with the inhibitor that each needs.

    \b
    Example:
      thermo-core dwsim scan plant.dwxmz --margin 5K --inhibitor MEG --lean 85% --plot scan.png
    """
    from capeopen_bridge.dwsim import scan_hydrates
    from capeopen_bridge.dwsim.scan_report import summarize

    _keep(flowsheet, csv)
    dosing: dict[str, Any] = {"inhibitor": inhibitor, "lean": read_number(lean, "--lean")}
    for name, text in (("margin", margin), ("allowance", allowance)):
        dosing[name] = read_quantity(text, "temperature difference").value
    result = scan_hydrates(flowsheet, model=model, folder=folder, **dosing)
    table = result.table(units=units or "metric")
    if plot:
        result.plot(plot, units=units or "metric")
    if csv:
        table.save_csv(csv)
    for remark in result.notes:
        note(f"Warning: {remark}")
    if as_json:
        show_json({"safe": result.safe, **_values(result), "streams": [_values(each) for each in result.streams]})
    else:
        table.show()
        print(f"\n{summarize(result, units or 'metric')}")


def _without_python_warnings() -> "warnings.catch_warnings[None]":
    """The flowsheet's log has the same, with the streams' names."""
    return warnings.catch_warnings(action="ignore", category=ThermoWarning)


def _report(heard: list[str], errors: list[str], as_json: bool) -> None:
    for text in heard[:MOST_WARNINGS]:
        note(f"Warning: {text}")
    if len(heard) > MOST_WARNINGS:
        note(f"There are {len(heard) - MOST_WARNINGS} more warnings{'' if as_json else ', which --json lists'}.")
    if errors:
        note("\n".join(f"Error: {error}" for error in errors))
        raise typer.Exit(1)


def _keep(flowsheet: Path, csv: Path | None) -> None:
    if csv and csv.exists() and flowsheet.exists() and csv.samefile(flowsheet):
        raise InputError(f"--csv would overwrite the flowsheet '{csv}'. Choose another name.")


def _values(result: Any) -> Any:
    if not dataclasses.is_dataclass(result):
        return result
    return {
        each.name: _values(getattr(result, each.name)) for each in dataclasses.fields(result) if each.name != "state"
    }


@hookimpl
def thermo_core_commands() -> list[Command]:
    return [Command("dwsim", dwsim)]
