"""Checks of DWSIM and of our entries in it. Each returns what it found, or raises the fault with its cure."""

import os
import re
import struct
import subprocess
from collections.abc import Iterator
from pathlib import Path

import thermo_core as tc
from capeopen_bridge.dwsim import discovery, environment, host, menu, packages, ppacks
from capeopen_bridge.dwsim.discovery import HostError
from capeopen_bridge.findings import Finding

SUPPORTED_VERSION = 10
BUNDLED_RUNTIMES = ("coreclr.dll", "libcoreclr.so", "libcoreclr.dylib")
REINSTALL = "Run `thermo-core dwsim install` from the Python environment that DWSIM should use."
TRIAL_MODEL = "peng-robinson"
TRIAL_FEED, TRIAL_T, TRIAL_P = ("Methane", "N-hexane"), 300.0, 20e5
PATIENCE_SECONDS = 600


def examine(folder: Path | None) -> Iterator[Finding]:
    try:
        home = discovery.find_dwsim(folder)
    except HostError as error:
        yield Finding("DWSIM", False, str(error))
        return
    checks = {"DWSIM": _version, ".NET": _dotnet, "Permissions": _permissions, "Entries": _entries, "Python": _python}
    for subject, check in (checks | {"Trial flash": _trial}).items():
        try:
            yield Finding(subject, True, check(home))
        except (HostError, tc.InputError, OSError) as error:
            yield Finding(subject, False, str(error))


def trial_flash(folder: str) -> str:
    """Flash a mixture in the DWSIM in `folder`, or without DWSIM if that is empty. It runs in a process of its own."""
    if not folder:
        state = tc.package(TRIAL_MODEL, TRIAL_FEED).flash([0.5, 0.5], T=TRIAL_T, P=TRIAL_P)
        return f"vapour fraction {state.vapor_fraction:.4f}, in Python alone"
    running = host.start(folder)
    from DWSIM.Interfaces.Enums.GraphicObjects import ObjectType

    flowsheet = running.automation.CreateFlowsheet()
    for name in TRIAL_FEED:
        flowsheet.AddCompound(name)
    flowsheet.CreateAndAddPropertyPackage(menu.PREFIX + TRIAL_MODEL)
    stream = flowsheet.AddObject(ObjectType.MaterialStream, 0, 0, "trial").__implementation__
    stream.SetTemperature(TRIAL_T)
    stream.SetPressure(TRIAL_P)
    for error in running.automation.CalculateFlowsheet4(flowsheet):
        raise HostError(error.Message)
    found = stream.Phases[2].Properties.molarfraction
    state = running.package_of(stream).flash(list(stream.GetOverallComposition()), T=TRIAL_T, P=TRIAL_P)
    if not abs(found - state.vapor_fraction) < 1e-6:
        raise HostError(f"DWSIM shows a vapour fraction of {found}, and Python {state.vapor_fraction}")
    return f"vapour fraction {found:.4f}, in DWSIM as in Python"


def _version(home: Path) -> str:
    """From the VS_FIXEDFILEINFO in the engine's version resource."""
    found = re.search(rb"\xbd\x04\xef\xfe.{4}(.{8})", (home / discovery.ENGINE).read_bytes(), re.DOTALL)
    minor, major, _, patch = struct.unpack("<4H", found[1]) if found else (0, 0, 0, 0)
    if not major:
        return f"in {home}; this build does not state its version"
    label = f"{major}.{minor}.{patch} in {home}"
    if major < SUPPORTED_VERSION:
        raise HostError(f"Version {label} is too old. Install DWSIM {SUPPORTED_VERSION} from https://dwsim.org.")
    return f"version {label}"


def _dotnet(home: Path) -> str:
    if discovery.needs_net_framework(home):
        return "the .NET Framework of Windows"
    try:
        runtime = discovery.find_runtime(home)
    except HostError:
        if any((home / name).is_file() for name in BUNDLED_RUNTIMES):
            return "DWSIM's own, which serves its menu; `run` and `scan` need a separate .NET runtime"
        raise
    return f"{runtime.label} in {runtime.root}"


def _permissions(home: Path) -> str:
    ppacks.check_writable(home)
    return f"{home / ppacks.FOLDER} can be written"


def _entries(home: Path) -> str:
    record = ppacks.read_record(home)
    if record is None:
        raise HostError(f"None are installed. {REINSTALL}")
    if (damaged := ppacks.damaged(home, record)) or not record.files:
        named = ", ".join(damaged[:3]) or "no file was written"
        if len(damaged) > 3:
            named += ", ..."
        raise HostError(f"The installation was interrupted or changed: {named}. {REINSTALL}")
    host.check_installed_shim(home)
    entries, _ = menu.read(home / ppacks.FOLDER)
    if missing := packages.entries().keys() - {entry.model for entry in entries}:
        raise HostError(f"Not listed yet: {', '.join(sorted(missing))}. {REINSTALL}")
    return f"{len(entries)} in {home / ppacks.FOLDER}"


def _python(home: Path) -> str:
    entries, _ = menu.read(home / ppacks.FOLDER)
    python = _environment(home)
    models = _ask(python, "import thermo_core; print('models', *thermo_core.models())").split()
    if lost := {entry.model for entry in entries}.difference(models, [packages.AUTO]):
        raise HostError(f"{python.executable} no longer has {', '.join(sorted(lost))}. {REINSTALL}")
    return f"{python.version}, {python.executable}"


def _trial(home: Path) -> str:
    try:
        discovery.find_runtime(home)
        folder = str(home)
    except HostError:
        folder = ""
    return _ask(_environment(home), f"from capeopen_bridge.dwsim import doctor; print(doctor.trial_flash({folder!a}))")


def _environment(home: Path) -> environment.Environment:
    """The one that DWSIM would start: the installed one, or else this one."""
    python = menu.read(home / ppacks.FOLDER)[1] or environment.current()
    for path in (python.executable, python.library):
        if not os.path.isfile(path):
            raise HostError(f"{path} has been moved or deleted. {REINSTALL}")
    return python


def _ask(python: environment.Environment, statement: str) -> str:
    """The last line that `statement` prints, after the script that DWSIM runs."""
    script = f"{python.script}\nif not result.isdigit(): raise SystemExit(result)\n{statement}"
    command = [python.executable, "-E", "-S", "-P", "-X", "utf8", "-c", script]
    try:
        run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", timeout=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        raise HostError(f"{python.executable} gave no answer in {PATIENCE_SECONDS} s. {REINSTALL}") from None
    if run.returncode:
        cause = run.stderr.strip().rpartition("\n")[2] or f"exit status {run.returncode}"
        raise HostError(f"{python.executable} failed: {cause.rstrip('.')}. {REINSTALL}")
    return run.stdout.strip().rpartition("\n")[2]
