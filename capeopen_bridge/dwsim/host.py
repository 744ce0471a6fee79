"""DWSIM in this process, with every model registered."""

import importlib
import os
import sys
import threading
import warnings
from pathlib import Path
from typing import Any

import thermo_core as tc
from capeopen_bridge.dwsim import binding, discovery, packages, ppacks, runtime, streams
from capeopen_bridge.dwsim.discovery import HostError
from thermo_core import plugin

SHIM = Path(__file__).with_name("shim") / "CapeOpenBridge.Dwsim.dll"
ASSEMBLIES = (
    "CapeOpen",
    "DWSIM.Interfaces",
    "DWSIM.GlobalSettings",
    "DWSIM.SharedClasses",
    "DWSIM.Thermodynamics",
    "DWSIM.UnitOperations",
    "DWSIM.FlowsheetBase",
    "DWSIM.FlowsheetSolver",
    "DWSIM.Automation",
)


class Host:
    """DWSIM, running inside this Python process. Made by `start`."""

    automation: Any
    """DWSIM's `Automation3` object, which creates, loads, solves and saves flowsheets."""
    folder: Path
    """The folder that DWSIM was loaded from."""

    def __init__(self, folder: Path) -> None:
        check_installed_shim(folder)
        runtime.start_clr(folder)
        self.folder = folder
        try:
            self.automation = _load_dwsim(folder)
            self._shim = _load_shim(folder)
        except Exception as error:
            cause = str(error).strip().partition("\n")[0]
            raise HostError(
                f"The DWSIM in {folder} did not start: {type(error).__name__}: {cause} "
                "Check that the folder holds a complete installation of DWSIM 10."
            ) from error

    def add_package(
        self,
        flowsheet: Any,
        package: tc.Package | str | os.PathLike[str],
        *,
        tag: str | None = None,
        replace: bool | None = None,
    ) -> Any:
        """Add a package with its own constants and parameters to a flowsheet.

        Its compounds are matched to the flowsheet's by name or CAS number, in any order.

        Args:
            flowsheet: A DWSIM flowsheet.
            package: A `Package`, or the path of a package file.
            tag: Its name in the flowsheet. The default is "thermo-core: " and the model's name.
            replace: With True, every object gets the new package and the others are removed. With False, objects keep
                the packages that they have. The default acts as False, but warns if there are other packages.

        Returns:
            DWSIM's object for the package, which can be set as the `PropertyPackage` of a unit.
        """
        if not isinstance(package, tc.Package):
            package = tc.load(package)
        if package.model.name not in tc.models():
            raise tc.InputError(
                f"The model {package.model.name!r} is not registered, so a flowsheet could not find it again. "
                "Register it through the hook thermo_core_models."
            )
        self._register_models()
        added = self._shim.Package.Create(package.model.name, package.model.summary, package.dumps())
        added.Tag = tag or added.ComponentName
        others = [each.Tag or each.ComponentName for each in map(streams.real, flowsheet.PropertyPackages.Values)]
        if others and replace is None:
            warnings.warn(
                f"The flowsheet's objects go on using {', '.join(others)}. Give replace=True to use the new package "
                "everywhere, or replace=False and set the PropertyPackage of some objects.",
                tc.ThermoWarning,
                2,
            )
        flowsheet.AddPropertyPackage(added)
        if replace:
            keep_only(flowsheet, added)
        return added

    def package_of(self, stream: Any) -> tc.Package:
        """The package that calculates a material stream, with the constants that it has in the flowsheet.

        Raises `InputError` if the stream uses one of DWSIM's own packages.
        """
        if isinstance(stream, str):
            raise tc.InputError(
                f"Expected a material stream, not its name. Give flowsheet.GetFlowsheetSimulationObject({stream!r})."
            )
        stream = streams.real(stream)
        inside = stream.GetPropertyPackageObject() if hasattr(stream, "GetPropertyPackageObject") else None
        if not isinstance(inside, self._shim.Package):
            raise tc.InputError(f"Expected a material stream with a thermo-core package, not {inside or stream}.")
        try:
            return tc.loads(inside.PackageFile(stream))
        except self._shim.ModelException as error:
            raise tc.InputError(error.Message) from None

    def _register_models(self) -> None:
        available = self.automation.AvailablePropertyPackages
        for name, summary in packages.entries().items():
            if not available.ContainsKey(title := self._shim.Package.Prefix + name):
                available.Add(title, self._shim.Package.Create(name, summary, ""))

    def __repr__(self) -> str:
        return f"<DWSIM in {self.folder}>"


_lock = threading.Lock()
_host: Host | None = None


def start(folder: str | os.PathLike[str] | None = None) -> Host:
    """Start DWSIM in this process, with each model listed as "thermo-core: NAME".

    Call it before `import clr`. A later call returns the same host, and lists any model that has been added since.

    Args:
        folder: The folder that holds `DWSIM.Thermodynamics.dll`. The default is `DWSIM_HOME`, or else the places where
            DWSIM is usually installed.

    Raises:
        HostError: DWSIM or .NET is missing or does not start, or DWSIM holds the entries of another version of
            thermo-core.
    """
    global _host
    with _lock:
        if _host is None:
            _host = Host(discovery.find_dwsim(folder))
            _load_solvers()
        elif folder and discovery.find_dwsim(folder) != _host.folder:
            raise HostError(f"The DWSIM in {_host.folder} is running. Use a new process for the one in {folder}.")
        _host._register_models()
        return _host


def keep_only(flowsheet: Any, package: Any) -> None:
    """Give one of the flowsheet's packages to every object, and remove the others."""
    package = streams.real(package)
    if hasattr(package, "LookForPredecessor"):
        package.LookForPredecessor(flowsheet)
    flowsheet.PropertyPackages.Clear()
    flowsheet.AddPropertyPackage(package)
    for each in flowsheet.SimulationObjects.Values:
        streams.give_package(each, package)


def check_installed_shim(folder: Path) -> None:
    """DWSIM loads the shim in `ppacks` by itself, and a process can hold only one."""
    installed = folder / ppacks.FOLDER / SHIM.name
    if installed.is_file() and installed.read_bytes() != SHIM.read_bytes():
        raise HostError(
            f"{installed} is from another version of thermo-core. Run `thermo-core dwsim install` to renew it, "
            "or `thermo-core dwsim uninstall`."
        )


def _load_solvers() -> None:
    """Load the databank and the compiled solvers now, and not in the middle of the first solve."""
    for name in tc.models().keys() & {"peng-robinson", "ideal"}:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", tc.ThermoWarning)
            plugin.native_entry(tc.package(name, ["n-pentane", "n-hexane"]))


def _load_dwsim(folder: Path) -> Any:
    import clr

    sys.path.append(str(folder))
    for name in ASSEMBLIES:
        if (path := folder / f"{name}.dll").exists():
            clr.AddReference(str(path))
    settings = importlib.import_module("DWSIM.GlobalSettings").Settings
    # A task costs more than the calculation that DWSIM would hand to it.
    settings.EnableParallelProcessing = False
    settings.CheckForUpdates = False
    return importlib.import_module("DWSIM.Automation").Automation3()


def _load_shim(folder: Path) -> Any:
    import clr

    installed = folder / ppacks.FOLDER / SHIM.name
    clr.AddReference(str(installed if installed.is_file() else SHIM))
    shim = importlib.import_module("CapeOpenBridge.Dwsim")
    shim.Interpreter.Connect(binding.bind_address())
    return shim
