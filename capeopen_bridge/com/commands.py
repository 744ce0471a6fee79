"""`thermo-core capeopen`. Every command line imports this module, so the rest is imported only on use."""

import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

import thermo_core as tc
from capeopen_bridge import findings
from thermo_core.cli import AllOption, note
from thermo_core.plugin import Command, hookimpl

MOST_LISTED = 15

capeopen = typer.Typer(
    help="Offer packages to CAPE-OPEN simulators, through COM on Windows.", no_args_is_help=True, rich_markup_mode=None
)

MachineOption = Annotated[bool, typer.Option("--machine", help="For all users. It needs an administrator.")]


@capeopen.command()
def register(
    package_files: Annotated[
        list[Path] | None, typer.Argument(metavar="[PACKAGE_FILE]...", help="Saved packages for the manager to list.")
    ] = None,
    machine: MachineOption = False,
    everything: AllOption = False,
) -> None:
    """Register the property package manager, and list each package file under its name without the suffix.

    Simulators will use this Python environment. Files from an earlier registration stay listed.

    \b
    Example:
      thermo-core capeopen register wet-gas.toml
    """
    _require_windows("register")
    from capeopen_bridge.com import identity, registration, trial
    from capeopen_bridge.com.registry import Classes

    classes = Classes(machine)
    files = registration.with_files(registration.listed(classes), package_files or [])
    packages = [tc.load(path) for path in package_files or []]
    for name, path in files.items():
        if not any(name == given.stem for given in package_files or []):
            try:
                packages.append(tc.load(path))
            except tc.ThermoError as error:
                note(f"Warning: '{name}' stays listed for the flowsheets that have saved it, but is unusable: {error}")
    _show(registration.install_server(classes))
    if packages:
        note("Trying each package.")
    for package in packages:
        trial.compile_for_hosts(package)
    _show(registration.register(classes, files))
    listed = [("listed", f"{name}  ({path})") for name, path in files.items()]
    if len(listed) > MOST_LISTED and not everything:
        listed[MOST_LISTED:] = [("listed", f"{len(listed) - MOST_LISTED} more. Add --all to print them.")]
    _show(listed)
    users = "all users" if machine else "this user"
    print(f"\n64-bit simulators will show '{identity.NAME}' to {users}, and run it with {sys.executable}.")
    if not files:
        print("It lists no package yet. Save one, and run this command again with its file.")
    if machine and registration.listed(Classes(False)).items() - files.items():
        note("Warning: This user's own registration hides the machine's. `thermo-core capeopen unregister` removes it.")


@capeopen.command()
def unregister(machine: MachineOption = False) -> None:
    """Remove what `register` wrote, and nothing else: the user's registration, or else the machine's.

    \b
    Example:
      thermo-core capeopen unregister
    """
    _require_windows("unregister")
    from capeopen_bridge.com import registration
    from capeopen_bridge.com.registry import Classes

    if not machine and not registration.is_registered(Classes(False)):
        machine = registration.is_registered(Classes(True))
    done = list(registration.unregister(Classes(machine)))
    _show(done)
    if not done:
        print("Nothing is registered.")


@capeopen.command()
def doctor(everything: AllOption = False) -> None:
    """Check the registration, and flash each package through COM in another process. A fault gives exit status 1.

    \b
    Example:
      thermo-core capeopen doctor
    """
    _require_windows("doctor")
    from capeopen_bridge.com.doctor import examine

    raise typer.Exit(findings.report(examine(), everything))


def _require_windows(command: str) -> None:
    if sys.platform != "win32":
        raise tc.InputError(
            f"`thermo-core capeopen {command}` is for Windows, where simulators find packages through COM. For DWSIM "
            "on this system, use `thermo-core dwsim install`."
        )
    if sysconfig.get_platform() != "win-amd64":
        raise tc.InputError(
            f"The COM server needs a Python for x86-64, and this one is for {sysconfig.get_platform()}."
        )


def _show(actions: Iterable[tuple[str, str]]) -> None:
    for action, what in actions:
        print(f"{action:8}{what}", flush=True)


@hookimpl
def thermo_core_commands() -> list[Command]:
    return [Command("capeopen", capeopen)]
