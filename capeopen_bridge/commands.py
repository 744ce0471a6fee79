"""`thermo-core dwsim`. Every command line imports this module, so the bridge itself is imported only on use."""

import contextlib
import dataclasses
import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from capeopen_bridge import findings
from thermo_core import ThermoWarning
from thermo_core.cli import (
    AllOption,
    CsvOption,
    HydrateModelOption,
    InhibitorOption,
    JsonOption,
    LeanOption,
    MarginOption,
    PlotOption,
    Table,
    Units,
    UnitsOption,
    note,
    read_number,
    read_quantity,
    show_json,
    show_screenful,
)
from thermo_core.plugin import Command, hookimpl

NAMES_FOR_A_ROW = 10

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
    everything: AllOption = False,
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
    note("Trying each model.")
    for entry in entries:
        if error := menu.compile_kernels(entry):
            note(f"Warning: '{entry.title}' is listed, but could not be tried: {error}")
    titles = {f"{entry.assembly}.dll": f"  ({entry.title})" for entry in entries}
    done = ppacks.write(home, menu.files(entries, python))
    actions = [f"{action:8}{path}{titles.get(path.name, '')}" for path, action in done.items()]
    counts = ", ".join(f"{action} {count}" for action, count in Counter(done.values()).items())
    closing = f"\nDWSIM will list {len(entries)} entries from its next start, and run them with {python.executable}."

    def page(most: int) -> list[str]:
        return [*(actions if most >= len(actions) else [f"Files in {home / ppacks.FOLDER}: {counts}."]), closing]

    show_screenful(page, everything)


@dwsim.command()
def uninstall(folder: FolderOption = None, everything: AllOption = False) -> None:
    """Remove what `install` wrote, and nothing else.

    \b
    Example:
      thermo-core dwsim uninstall
    """
    from capeopen_bridge.dwsim import discovery, ppacks

    home = discovery.find_dwsim(folder)
    actions = [f"removed {path}" for path in ppacks.remove(home)] or [f"Nothing is installed in {home}."]
    counted = [f"Removed {len(actions)} files and folders from {home}."]
    show_screenful(lambda most: actions if most >= len(actions) else counted, everything)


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
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
) -> None:
    """Solve a saved flowsheet and print its material streams, with their mole fractions.

    \b
    Example:
      thermo-core dwsim run plant.dwxmz --package cpa
    """
    from capeopen_bridge.dwsim import solving

    with _without_python_warnings(), _output_as_errors():
        results, errors, heard = solving.solve(flowsheet, package, folder)
    _report(heard, errors)
    table = solving.tabulate(results, Units(units))
    if csv:
        table.save_csv(csv)
    if as_json:
        show_json({"streams": results, "warnings": heard})
        return

    def page(most: int) -> Iterator[str | Table]:
        """With too little room, the conditions of the streams with the largest flows."""
        if most == sys.maxsize:
            yield table
            return
        largest = sorted(results, key=lambda stream: -stream["mass_flow"])[:most]
        kept = [{**stream, "mole_fractions": {}} for stream in results if stream in largest]
        yield solving.tabulate(kept, Units(units))
        which = (
            "The streams are" if len(kept) == len(results) else f"The {len(kept)} largest of {len(results)} streams are"
        )
        yield f"{which} shown without their mole fractions."

    show_screenful(page, everything)


@dwsim.command()
def convert(
    flowsheet: Annotated[Path, typer.Argument(metavar="FLOWSHEET", help="A .dwxmz or .dwxml file. It is not changed.")],
    output: Annotated[Path, typer.Argument(metavar="OUTPUT", help="The new flowsheet, a .dwxmz or .dwxml file.")],
    model: Annotated[
        str | None, typer.Option(metavar="NAME", help="A model, or auto, for every package. Default: its counterpart.")
    ] = None,
    folder: FolderOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
    csv: CsvOption = None,
) -> None:
    """Exchange a flowsheet's packages for ours, solve it with both, and show the streams and duties that moved most.

    The packages' parameters and settings carry over. Nothing is written if ours do not solve it.

    \b
    Example:
      thermo-core dwsim convert plant.dwxmz plant-new.dwxmz
    """
    from capeopen_bridge.dwsim import converting

    chosen = Units(units)
    with _without_python_warnings(), _output_as_errors():
        result = converting.convert(flowsheet, output, model, folder)
    _report(result.warnings, [*result.errors, converting.explain_failure(result)] if result.errors else [])
    if csv:
        converting.tabulate(result, chosen).save_csv(csv)
    if as_json:
        exchanged = [each._asdict() for each in result.packages]
        changes = {name: list(map(dataclasses.asdict, getattr(result, name))) for name in ("streams", "duties")}
        said = {"errors_before": result.errors_before, "warnings": result.warnings}
        show_json({"output": str(output), "agrees": result.agrees, "packages": exchanged, **changes, **said})
        return
    exchanges = [
        f"'{old}' is now thermo-core: {new}." if new else f"'{old}' has no counterpart, and stays."
        for old, new in result.packages
    ]

    def page(most: int) -> Iterator[str | Table]:
        yield from (*exchanges, "")
        table = converting.tabulate(result, chosen, None if everything else min(most // 2, converting.MOST_ROWS))
        if table.rows:
            yield from (table, "")
        yield f"{converting.summarize(result)}\nWrote {output}."

    show_screenful(page, everything)


@dwsim.command()
def scan(
    flowsheet: Annotated[Path, typer.Argument(metavar="FLOWSHEET", help="A solved .dwxmz or .dwxml file.")],
    margin: MarginOption = "3 K",
    allowance: Annotated[
        str, typer.Option(metavar="VALUE", help="How far beyond the margin a dose aims, such as 1F.")
    ] = "0.5 K",
    inhibitor: InhibitorOption = "methanol",
    lean: LeanOption = "100%",
    model: HydrateModelOption = None,
    folder: FolderOption = None,
    units: UnitsOption = None,
    everything: AllOption = False,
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
    from capeopen_bridge.dwsim.scan_report import FAILING, summarize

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
        return

    def page(most: int) -> Iterator[str | Table]:
        """The worst streams. Those that fail and have no row are named below the table."""
        yield Table(table.header, table.rows[:most])
        if len(table.rows) > most:
            yield f"These are the worst {most} of {len(table.rows)} streams."
        for verdict in FAILING:
            if names := [each.name for each in result.streams[most:] if each.verdict == verdict]:
                named = names[: NAMES_FOR_A_ROW * most]
                others = f" and {len(names) - len(named)} more" if named != names else ""
                yield f"Also {verdict}: {', '.join(named)}{others}."
        yield f"\n{summarize(result, units or 'metric')}"

    show_screenful(page, everything)


def _without_python_warnings() -> "warnings.catch_warnings[None]":
    """The flowsheet's log has the same, with the streams' names."""
    return warnings.catch_warnings(action="ignore", category=ThermoWarning)


@contextlib.contextmanager
def _output_as_errors() -> Iterator[None]:
    """A script unit prints to the process's own standard output, where it would spoil the table or the JSON."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)


def _report(heard: list[str], errors: list[str]) -> None:
    for text in heard:
        note(f"{'Note' if ': auto chose ' in text else 'Warning'}: {text}")
    if any(re.search(r"[Gg]ive \w+=", text) for text in heard):
        note("Note: Set such options in the package's editor in DWSIM, or in a package file for `dwsim run --package`.")
    for error in errors:
        note(f"Error: {error}")
    if errors:
        raise typer.Exit(1)


def _values(result: Any) -> Any:
    if not dataclasses.is_dataclass(result):
        return result
    return {
        each.name: _values(getattr(result, each.name)) for each in dataclasses.fields(result) if each.name != "state"
    }


@hookimpl
def thermo_core_commands() -> list[Command]:
    return [Command("dwsim", dwsim)]
