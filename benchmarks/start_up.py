"""Time installing and the first answers with an empty cache, beside release 1.0.0 in the same run.

    python benchmarks/start_up.py

It installs this repository's HEAD from its git URL and from a wheel, and the release from its git URL, each into a new
environment. So commit first. It needs Linux or macOS, and takes about eight minutes. The exit status is 1 if a target
is missed.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "c62323f"
WET_GAS = ["methane=0.6", "n-hexane=0.2", "water=0.2", "-T", "68 degF", "-P", "49 barg"]
CONDENSATE = ["methane=70", "ethane=10", "propane=7", "n-butane=6", "n-hexane=6", "water=1"]
COMMANDS = {
    "flash": ["flash", "peng-robinson", *WET_GAS],
    "hydrate": ["hydrate", "methane=90", "propane=10", "-P", "60 bar"],
    "envelope": ["envelope", "peng-robinson", *CONDENSATE, "--plot", "envelope.png"],
}
WITH_AUTO = ["flash", "auto", *WET_GAS]
TARGET = 10.0
ROUNDS = 5


def timed(command, folder, cache=None):
    """Wall seconds, and peak memory in MB. Without `cache`, ours and matplotlib's are both empty."""
    cache = cache or tempfile.mkdtemp(dir=folder)
    environment = {**os.environ, "THERMO_CORE_CACHE": cache, "MPLCONFIGDIR": f"{cache}/matplotlib"}
    environment.pop("PYTHONPATH", None)
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        if process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed:\n{output.read()}")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


class Installation:
    def __init__(self, folder, name, source):
        self.folder, self.programs = folder, folder / name / "bin"
        subprocess.run([sys.executable, "-m", "venv", folder / name], check=True)
        self.install_time, _ = timed([self.programs / "pip", "install", "--no-cache-dir", source], folder)

    def run(self, arguments, rounds=1, cache=None):
        runs = [timed([self.programs / "thermo-core", *arguments], self.folder, cache) for _ in range(rounds)]
        return tuple(statistics.median(column) for column in zip(*runs, strict=True))

    def install_and_three(self):
        """The three commands share one cache here, so a release that compiles does so only once."""
        cache = tempfile.mkdtemp(dir=self.folder)
        return self.install_time + sum(self.run(arguments, cache=cache)[0] for arguments in COMMANDS.values())


def main(folder):
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ROOT], check=True)
    ours = {
        "wheel": Installation(folder, "wheel", next(folder.glob("*.whl"))),
        "git URL": Installation(folder, "git", f"git+{ROOT.as_uri()}"),
    }
    release = Installation(folder, "release", f"git+{ROOT.as_uri()}@{RELEASE}")
    before = {name: release.run(arguments)[0] for name, arguments in COMMANDS.items()}
    before["flash, auto"] = before["flash"]  # the release has no auto

    ratios = []
    for source, installation in ours.items():
        for name, arguments in (COMMANDS | {"flash, auto": WITH_AUTO}).items():
            seconds, memory = installation.run(arguments, ROUNDS)
            ratios.append(before[name] / seconds)
            print(f"{source:8} {name:12} {seconds:5.2f} s {memory:4.0f} MB; release {before[name]:.1f} s", end="")
            print(f", {ratios[-1]:.0f} times as long (target {TARGET:g})")
    cache = tempfile.mkdtemp(dir=folder)
    for name, arguments in {"--help": ["--help"], "later flash": COMMANDS["flash"], "later auto": WITH_AUTO}.items():
        seconds, memory = ours["wheel"].run(arguments, ROUNDS, cache)
        print(f"{'wheel':8} {name:12} {seconds:5.2f} s {memory:4.0f} MB")

    now, then = ours["git URL"].install_and_three(), release.install_and_three()
    installs = [f"{name} {each.install_time:.0f} s" for name, each in (ours | {"release": release}).items()]
    print(f"Installing: {', '.join(installs)}")
    print(f"From a git URL, installing and the three commands: {now:.0f} s; release {then:.0f} s")
    return min(ratios) < TARGET or now >= then


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
