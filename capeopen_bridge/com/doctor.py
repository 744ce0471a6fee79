"""Checks of the COM registration. Each returns what it found, or raises the fault with its cure."""

import functools
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import thermo_core as tc
from capeopen_bridge.com import environment, identity, registration, trial
from capeopen_bridge.com.registry import Classes
from capeopen_bridge.findings import Finding
from capeopen_bridge.fluids import flash_fluids
from thermo_core import plugin

REGISTER = "Run `thermo-core capeopen register` from the Python environment that simulators should use."
SCRIPT = Path(__file__).with_name("flash.vbs")
CLASS_NOT_REGISTERED = ("80040154", "800401F3", "1AD")  # as COM, a ProgID's lookup and VBScript report it
PATIENCE_SECONDS = 900
BITS = "64-bit programs only. A 32-bit simulator or Excel cannot list thermo-core: use its 64-bit edition."


class Fault(tc.ThermoError):
    """Its message names the cure."""


def examine() -> Iterator[Finding]:
    """The user's registration hides the machine's, so that is the one examined where there are both."""
    found = [classes for classes in (Classes(False), Classes(True)) if registration.is_registered(classes)]
    if found:
        yield from _examine(found[0])
    else:
        yield Finding("Registry", False, f"thermo-core is not registered. {REGISTER}")
    yield Finding("Hosts", True, BITS)


def _examine(classes: Classes) -> Iterator[Finding]:
    yield _check("Registry", functools.partial(_registry, classes))
    yield _check("Server", functools.partial(_server, classes))
    yield _check("Python", functools.partial(_python, classes))
    yield _check("Cache", _cache)
    for name, path in (packages := registration.listed(classes)).items():
        yield _check("Package", functools.partial(_package, name, path))
    if not packages:
        yield Finding("Package", True, "none is listed yet: run `thermo-core capeopen register PACKAGE_FILE`")
        yield _check("Trial flash", _flash_unlisted)


def _check(subject: str, check: Callable[[], str]) -> Finding:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", tc.ThermoWarning)
            return Finding(subject, True, check())
    except (tc.ThermoError, OSError) as error:
        return Finding(subject, False, str(error))


def _registry(classes: Classes) -> str:
    for path, values in registration.keys(Path(), {}).items():
        found = classes.read(path)
        if found is None or values.keys() - found.keys():
            raise Fault(f"{classes.title(path)} is missing or incomplete. {REGISTER}")
    if classes.machine:
        return f"{identity.PROGRAM_ID}, for all users"
    return f"{identity.PROGRAM_ID}, for this user; a program that runs as administrator needs `register --machine`"


def _server(classes: Classes) -> str:
    server = Path((classes.read(registration.SERVER_KEY) or {}).get("", ""))
    if not server.is_file():
        raise Fault(f"The DLL {server} has been moved or deleted. {REGISTER}")
    if _is_this_python(classes) and server.read_bytes() != identity.SERVER.read_bytes():
        raise Fault(f"{server} is damaged, or is of another version of thermo-core. {REGISTER}")
    return str(server)


def _is_this_python(classes: Classes) -> bool:
    registered = (classes.read(identity.PYTHON_KEY) or {}).get("Executable", "")
    return os.path.normcase(registered) == os.path.normcase(environment.settings()["Executable"])


def _python(classes: Classes) -> str:
    settings = classes.read(identity.PYTHON_KEY) or {}
    for name in ("Executable", "Library"):
        if not os.path.isfile(settings.get(name, "")):
            raise Fault(f"{settings.get(name, 'Python')} has been moved or deleted. {REGISTER}")
    return settings["Executable"] + ("" if _is_this_python(classes) else f", which is not this one, {sys.executable}")


def _cache() -> str:
    content = os.urandom(8)
    plugin.write_cache("doctor", content)
    if plugin.read_cache("doctor") != content:
        raise Fault(
            "The cache folder cannot be written, so every start looks up compounds and compiles anew. Set "
            "THERMO_CORE_CACHE to a folder that can, and register again."
        )
    return "compiled code can be kept"


def _package(name: str, path: Path) -> str:
    if not path.exists():
        raise Fault(
            f"{name}: {path} is gone, so only flowsheets that have saved it can use it. Put it back, or register its "
            "new place. To drop it, unregister, and register the other files."
        )
    return f"{name}: {_flash(name, tc.load(path))}"


def _flash_unlisted() -> str:
    with tempfile.TemporaryDirectory() as folder:
        path, package = Path(folder, "trial.toml"), tc.package("peng-robinson", ["propane", "n-hexane"])
        package.save(path)
        return _flash(str(path), package)


def _flash(name: str, package: tc.Package) -> str:
    z, T, P = trial.conditions(package)
    answer = _ask_script(name, f"{T:.0f}", f"{P:.0f}")
    try:
        expected = flash_fluids(package, z, T=T, P=P).vapor_fraction
    except tc.ThermoError as error:
        if not answer.startswith("error 800405") or str(error)[:40] not in answer:
            raise Fault(f"{name}: {_explain(answer)}") from None
        return f"it answers through COM as in Python, and has no fluid state at the trial's {T:.0f} K and 1 atm"
    if not answer.startswith("vapour fraction "):
        raise Fault(f"{name}: {_explain(answer)}")
    if not abs((found := float(answer.split()[-1])) - expected) < 1e-8:
        raise Fault(f"{name}: the vapour fraction is {found} through COM, and {expected} in this Python. {REGISTER}")
    return f"vapour fraction {found:.4f} at {T:.0f} K and 1 atm, through COM as in Python"


def _ask_script(name: str, *conditions: str) -> str:
    """The answer of flash.vbs in cscript, a process that has no Python until the server starts one.

    It goes to a file, because a service that Wine starts for the host would keep a pipe open.
    """
    host = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "cscript.exe")
    command = [str(host), "//nologo", str(SCRIPT), name, *conditions]
    with tempfile.TemporaryFile() as output:
        try:
            run = subprocess.run(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, timeout=PATIENCE_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise Fault(f"{name}: the flash through COM gave no answer in {PATIENCE_SECONDS} s. {REGISTER}") from None
        output.seek(0)
        lines = output.read().decode("oem", "replace").strip().splitlines()
    for line in lines:
        if line.startswith(("error ", "vapour fraction ")):
            return line
    raise Fault(
        f"{name}: cscript ended with status {run.returncode} ({lines[-1] if lines else 'no message'}). If VBScript is "
        f"switched off, add it among Windows's optional features; simulators do not need it. Otherwise: {REGISTER}"
    )


def _explain(answer: str) -> str:
    _, code, message = f"{answer} ".split(" ", 2)
    if code in CLASS_NOT_REGISTERED:
        return (
            f"COM cannot create the manager (code {code}). {REGISTER} A program that runs as administrator, or under "
            "Wine, sees only `register --machine`."
        )
    return message.strip() if code.startswith("800405") else f"COM failed with code {code}. {message}{REGISTER}"
