"""Solving a saved flowsheet, with its own property packages or another."""

import importlib
import os
from pathlib import Path
from typing import Any

import thermo_core as tc
from capeopen_bridge.dwsim import opening, runtime, streams
from capeopen_bridge.dwsim.host import Host, keep_only, start
from capeopen_bridge.dwsim.menu import PREFIX
from thermo_core.cli import Table, Units
from thermo_core.plugin import did_you_mean

KINDS = {"T": "temperature", "P": "pressure", "mass_flow": "mass flow"}


def solve(file: Path, package: str | None, folder: Path | None) -> tuple[list[dict[str, Any]], list[str], list[str]]:
    """The material streams by name, in SI units; the solver's errors; and our warnings. An error leaves no streams."""
    path = streams.checked_path(file)
    host = start(folder)
    runtime.divert_console()
    warnings: list[str] = []
    flowsheet = opening.load(host.automation, path, warnings)
    listen(flowsheet, warnings)
    if package is not None:
        _replace_packages(host, flowsheet, package)
    if errors := calculate(host, flowsheet):
        return [], errors, warnings
    warnings[:0] = map(describe_skipped, skipped_units(flowsheet))
    found = sorted(streams.material_streams(flowsheet), key=lambda stream: stream.GraphicObject.Tag)
    return [describe(stream) for stream in found], [], warnings


def calculate(host: Host, flowsheet: Any) -> list[str]:
    """Solve every object, whether or not DWSIM takes it for unchanged, and return the errors."""
    options = flowsheet.FlowsheetOptions
    was_forced, options.ForceObjectSolving = options.ForceObjectSolving, True
    errors = list(host.automation.CalculateFlowsheet4(flowsheet))
    options.ForceObjectSolving = was_forced
    # On older files DWSIM trips in the balance that it adds after solving. That error takes the place of any other.
    if errors and "UpdateMassAndEnergyBalance" not in errors[0].ToString():
        return [_describe_error(error, flowsheet) for error in errors]
    objects = streams.material_streams(flowsheet)
    if errors:
        objects += filter(streams.is_unit, map(streams.real, flowsheet.SimulationObjects.Values))
    failed = [each for each in objects if each.GraphicObject.Active and not each.Calculated]
    if causes := [f"{each.GraphicObject.Tag}: {each.ErrorMessage}" for each in failed if each.ErrorMessage]:
        return causes
    unsolved = ", ".join(sorted(each.GraphicObject.Tag for each in failed))
    return [f"DWSIM did not calculate {unsolved}."] if failed else []


def _describe_error(error: Any, flowsheet: Any) -> str:
    """The innermost message has the cause. The solver starts an outer one with the name of the object that failed."""
    cause: str = error.GetBaseException().Message
    names = [each.GraphicObject.Tag for each in flowsheet.SimulationObjects.Values]
    while error is not None:
        for name in names:
            if error.Message.startswith(f"{name}: "):
                return cause if cause.startswith((f"{name}: ", f"Stream '{name}'")) else f"{name}: {cause}"
        error = error.InnerException
    return cause


def skipped_units(flowsheet: Any) -> list[str]:
    """The CAPE-OPEN units whose program did not load. DWSIM marks them as solved, and leaves their outlets alone."""
    return sorted(
        each.GraphicObject.Tag
        for each in map(streams.real, flowsheet.SimulationObjects.Values)
        if each.GetType().Name == "CapeOpenUO" and each.GraphicObject.Active and each.GetCAPEOPENObject() is None
    )


def describe_skipped(unit: str) -> str:
    return (
        f"'{unit}' was NOT calculated: it is a CAPE-OPEN unit, such as a ChemSep column, that DWSIM could not load "
        "here. Its outlets keep their saved values, so the results from there on do not follow its inlets or package."
    )


def listen(flowsheet: Any, heard: list[str] | None = None) -> list[str]:
    """A list, `heard` or a new one, that fills with our packages' warnings and the errors of the flowsheet's scripts.

    Both go to the flowsheet's log, and neither stops the solver.
    """
    if heard is None:
        heard = []

    def hear(text: str, kind: Any) -> None:
        if str(kind) == "Warning" and PREFIX in text:
            heard.append(text)
        elif text.startswith("Error running script") and (line := " ".join(text.split())) not in heard:
            heard.append(line)

    system, interfaces = importlib.import_module("System"), importlib.import_module("DWSIM.Interfaces")
    flowsheet.SetMessageListener(system.Action[system.String, interfaces.IFlowsheet.MessageType](hear))
    return heard


def tabulate(results: list[dict[str, Any]], units: Units) -> Table:
    T, P, rate = (units[kind] for kind in KINDS.values())
    names = list(dict.fromkeys(name for each in results for name in each["mole_fractions"]))
    header = ["Stream", f"T ({T.name})", f"P ({P.name})", f"Flow ({rate.name})", "Vapour fraction", *names]
    rows = [
        [each["name"], *(units[kind].from_si(each[key]) for key, kind in KINDS.items()), each["vapor_fraction"]]
        + [each["mole_fractions"].get(name) for name in names]
        for each in results
    ]
    return Table(header, rows)


def _replace_packages(host: Host, flowsheet: Any, package: str) -> None:
    listed = list(host.automation.AvailablePropertyPackages.Keys)
    if title := next((title for title in (PREFIX + package, package) if title in listed), None):
        keep_only(flowsheet, flowsheet.CreateAndAddPropertyPackage(title))
    elif os.path.isfile(package):
        host.add_package(flowsheet, package, replace=True)
    else:
        choices = sorted(title.removeprefix(PREFIX) for title in listed)
        hint = did_you_mean(package, choices) or f" The names are: {'; '.join(choices)}."
        raise tc.InputError(f"'{package}' is neither a package file nor the name of a package.{hint}")


def describe(stream: Any) -> dict[str, Any]:
    return {
        "name": stream.GraphicObject.Tag,
        "package": stream.GetPropertyPackageObject().ComponentName,
        "T": stream.GetTemperature(),
        "P": stream.GetPressure(),
        "molar_flow": stream.GetMolarFlow(),
        "mass_flow": stream.GetMassFlow(),
        "vapor_fraction": stream.Phases[streams.VAPOR].Properties.molarfraction or 0.0,
        "mole_fractions": {each.Name: each.MoleFraction for each in stream.Phases[0].Compounds.Values},
    }
