"""Starting the CLR in this process."""

import atexit
import ctypes.util
import importlib
import json
import sys
import tempfile
from pathlib import Path

from capeopen_bridge.dwsim import discovery
from capeopen_bridge.dwsim.discovery import HostError


def start_clr(home: Path) -> None:
    """Start a CLR that suits the DWSIM in `home`, unless the user's script has started one."""
    import pythonnet

    running = pythonnet.get_runtime_info()
    if running is not None:
        if running.kind == "Mono":
            raise HostError(
                "pythonnet has already started Mono, on which DWSIM does not run. "
                "Call dwsim.start() before `import clr`."
            )
        pythonnet.load()
    elif discovery.needs_net_framework(home):
        pythonnet.load("netfx")
    else:
        _start_coreclr(discovery.find_runtime(home))
        # pythonnet's shutdown collects garbage over and over, which with DWSIM loaded delays the exit by 10 to 20 s.
        atexit.unregister(pythonnet.unload)
    if sys.platform != "win32":
        _use_plain_utf8()


def _start_coreclr(runtime: discovery.Runtime) -> None:
    import clr_loader
    import pythonnet

    # With tiers, DWSIM's solvers run unoptimised for a hundred solves, and the recompiling adds 8 % of memory.
    properties = {"System.Runtime.TieredCompilation": False}
    if sys.platform == "linux" and ctypes.util.find_library("icuuc") is None:
        # Without ICU, .NET would end the process at its first use of a culture.
        properties |= {"System.Globalization.Invariant": True, "System.Globalization.PredefinedCulturesOnly": False}
    options = {"framework": {"name": discovery.FRAMEWORK, "version": runtime.label}, "configProperties": properties}
    with tempfile.TemporaryDirectory() as folder:
        configuration = Path(folder, "runtimeconfig.json")
        configuration.write_text(json.dumps({"runtimeOptions": options}))
        try:
            pythonnet.load(clr_loader.get_coreclr(runtime_config=configuration, dotnet_root=runtime.root))
        except Exception as error:
            raise HostError(
                f".NET {runtime.label} in {runtime.root} did not start: {error}. "
                "Install it again, or set DOTNET_ROOT to another installation of the same architecture as Python."
            ) from error


def _use_plain_utf8() -> None:
    """In a UTF-8 locale .NET wraps the console's encoding in one with no code page, on which IronPython does not load.

    DWSIM's script units would then all fail. The bytes that the console reads and writes stay the same.
    """
    console = importlib.import_module("System").Console
    if console.OutputEncoding.WebName == "utf-8":
        console.InputEncoding = console.OutputEncoding = importlib.import_module("System.Text").UTF8Encoding(False)


def divert_console() -> None:
    """Send what DWSIM prints to the standard error, where it cannot spoil a command's table or JSON."""
    console = importlib.import_module("System").Console
    console.SetOut(console.Error)
