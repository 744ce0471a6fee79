"""The flowsheet of examples/dwsim_column.py through DWSIM's own menu, in a .NET program that has no Python.

The entries are installed in a temporary copy of DWSIM. The program solves the saved flowsheet with DWSIM's
Peng-Robinson and with ours in turns. It needs Mono's `mcs`. Exit status 1 if a target is missed.
"""

import argparse
import runpy
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from capeopen_bridge import dwsim

ROOT = Path(__file__).parents[1]
example = runpy.run_path(str(ROOT / "examples" / "dwsim_column.py"))
sys.path.insert(0, str(ROOT / "tests"))
dotnet = runpy.run_path(str(ROOT / "tests" / "dwsim" / "dotnet.py"))
PACKAGES = example["THEIRS"], example["OURS"]
COMMAND = [sys.executable, "-c", "import sys, thermo_core.cli as c; sys.exit(c.main())", "dwsim"]
RUNTIMES = {".NET's defaults": {}, "No tiered compilation": {"DOTNET_TieredCompilation": "0"}}
LEAST_SPEEDUP, MOST_KELVIN = 2.5, 0.05
WARM_UP_ROUNDS = 10


def speedup(label, lines):
    if lines["error"] or lines["python"] != ["False", "True"]:
        sys.exit(f"Errors: {lines['error']}. Python loaded, before and after: {lines['python']}.")
    for product in ("distillate", "bottoms"):
        theirs, ours = (float(T) for _, T in lines[product])
        if not abs(ours - theirs) <= MOST_KELVIN:
            sys.exit(f"The packages disagree. {product}: {theirs} and {ours} K")
    times = [[float(seconds) for title, seconds in lines["seconds"] if title == package] for package in PACKAGES]
    theirs, ours = (statistics.median(each[WARM_UP_ROUNDS:]) for each in times)
    print(
        f"{label}: DWSIM {theirs * 1e3:.1f} ms, thermo-core {ours * 1e3:.1f} ms, {theirs / ours:.2f} times as fast. "
        f"First solves: {times[0][0]:.1f} s, and {times[1][0]:.1f} s with Python's start."
    )
    return theirs / ours


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", help="DWSIM's folder; by default DWSIM_HOME")
    parser.add_argument("--rounds", type=int, default=30)
    arguments = parser.parse_args()
    try:
        host = dwsim.start(arguments.folder)
    except dwsim.HostError as error:
        sys.exit(str(error))
    with tempfile.TemporaryDirectory() as folder:
        home, file = shutil.copytree(host.folder, Path(folder, "DWSIM")), str(Path(folder, "column.dwxmz"))
        host.automation.SaveFlowsheet(example["build"](host.automation, example["THEIRS"]).inner, file, True)
        subprocess.run([*COMMAND, "install", "--dwsim", home], stdout=subprocess.DEVNULL, check=True)
        program = dotnet["build"]("SolveFlowsheets", Path(folder), home)
        given = home, file, str(WARM_UP_ROUNDS + arguments.rounds), *PACKAGES
        leads = [speedup(label, dotnet["run"](program, *given, **variables)) for label, variables in RUNTIMES.items()]
    if min(leads) < LEAST_SPEEDUP:
        sys.exit(f"Missed: at least {LEAST_SPEEDUP} times as fast.")


if __name__ == "__main__":
    main()
