"""A screenful. Expected values: the same command's whole output, from --all, --csv or --json."""

import contextlib
import csv
import io
import json
import re
import shlex
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import thermo_core as tc
from thermo_core.cli import AllOption, Table, main, note, show_screenful
from thermo_core.cli.app import BUILT_IN
from thermo_core.cli.screen import SHORTENED
from thermo_core.plugin import Command
from thermo_core.registry import manager as registry

DATA = Path(__file__).parents[2] / "examples" / "data"
ALKANES = ["methane", "ethane", "propane", "n-butane", "n-pentane", "n-hexane", "n-heptane", "n-octane", "n-decane"]
CUTS = " ".join(f"cut{k}=0.2,MW={100 + 3 * k},SG={0.72 + 0.002 * k:.3f}" for k in range(60))
GAS = "srk methane=70 ethane=10 propane=7 n-butane=6"
LONG = {
    "flash": f"flash srk methane=50 water=5 {CUTS} -T 320 -P 20bar --mass",
    "envelope": f"envelope {GAS} -q 0.9",
    "quality lines": f"envelope {GAS} " + " ".join(f"-q {share}%" for share in range(4, 99, 3)),
    "dew": f"dew {GAS} " + " ".join(f"-P {P}bar" for P in range(5, 125, 2)),
    "txy": "diagram txy nrtl ethanol water -P 1atm --compare unifac --compare wilson",
    "enthalpy": "diagram enthalpy nrtl ethanol water -T 25C -P 1atm",
    "residue": "diagram residue nrtl acetone chloroform benzene -P 1atm --curves 3",
    "hydrate diagram": "hydrate --diagram THF",
    "oil": f"oil {shlex.quote(str(DATA / 'oil.csv'))} -T 220F --cuts 45",
    "list of compounds": "compounds",
    "compounds": f"compounds {' '.join(ALKANES)}",
}


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "xterm")


def printed(line, on_terminal=False, status=0):
    """Standard output and standard error together, in lines as the reader sees them."""
    stream = Terminal() if on_terminal else io.StringIO()
    with contextlib.redirect_stdout(stream), contextlib.redirect_stderr(stream):
        assert main(shlex.split(line)) == status, stream.getvalue()
    without_status = re.sub(r"(\rthermo-core: [^\r\n]*)+\r +\r", "", stream.getvalue())  # shown, and then wiped
    lines = re.sub(r"\x1b\[[\d;]*m", "", without_status).splitlines()
    return [each[k : k + 80] for each in lines for k in range(0, len(each) or 1, 80)] if on_terminal else lines


def numbers(lines, start):
    """The numbers of each line that starts so."""
    found = (re.findall(r"(?<!\S)-?\d[\d.e+-]*", line.removeprefix(start)) for line in lines if line.startswith(start))
    return [[float(text) for text in each] for each in found]


@pytest.fixture
def as_command(monkeypatch):
    def offer(run):
        offers, own = registry.offers, {"own": Command("own", run)}
        monkeypatch.setattr(registry, "offers", lambda hook, kind: own if kind is Command else offers(hook, kind))

    return offer


@pytest.mark.parametrize("name", LONG)
def test_a_long_result_fits_a_terminal_and_says_how_to_get_the_rest(name):
    lines = printed(LONG[name], on_terminal=True)
    assert len(lines) <= 60
    assert lines[-1] == SHORTENED
    assert not any("left out here" in line or "no room" in line for line in lines)


def test_all_and_files_keep_every_point_and_the_screen_keeps_the_landmarks():
    short, whole = printed(f"{LONG['envelope']} --csv points.csv"), printed(f"{LONG['envelope']} --all")
    saved = [row for row in csv.reader(Path("points.csv").read_text("utf-8").splitlines()) if row[0] == "1"]
    few, every = numbers(short, "1  "), numbers(whole, "1  ")
    assert len(short) <= 60 and SHORTENED not in whole
    assert len(few) < len(every) == len(saved)
    assert (few[0], few[-1]) == (every[0], every[-1])
    assert [max(column) for column in zip(*few, strict=True)] == [max(column) for column in zip(*every, strict=True)]
    assert any(line.split()[:2] == ["1", "critical"] for line in short)


def test_the_compounds_of_a_flash_that_are_not_shown_are_summed():
    lines = printed(LONG["flash"].removesuffix("--mass"))
    rows = [line for line in lines if "mol/mol" in line and not line.startswith("Phase")]
    fractions = [numbers([row.partition("mol/mol")[2]], "")[0] for row in rows]
    assert [sum(column) for column in zip(*fractions, strict=True)] == pytest.approx([1.0] * 4, abs=1e-5)
    assert [row.split()[0] for row in rows[:2]] == ["methane", "water"]
    assert rows[-1].startswith(f"{62 - len(rows) + 1} others")


def test_the_highest_dew_point_is_kept():
    points = json.loads("".join(line for line in printed(f"{LONG['dew']} --json") if not line.startswith("Warning")))[
        "points"
    ]
    highest = max(each["hydrocarbon_T"] or 0.0 for each in points)
    assert any(f"{highest - 273.15:.6g}" in line for line in printed(LONG["dew"]))


def test_a_short_result_is_printed_whole():
    line = "flash srk propane=40 n-butane=60 -T 300 -P 5bar"
    assert printed(line) == printed(f"{line} --all")


def isotherms(count, spoilt):
    """Write a model's own bubble points, with a false vapour in one of the isotherms."""
    package, rows = tc.package("nrtl", ["methanol", "water"]), ["T (K),P (Pa),x1,y1"]
    for k in range(count):
        for x in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9):
            state = package.flash([x, 1.0 - x], T=310.0 + 4 * k, vapor_fraction=0.0)
            rows.append(f"{state.T},{state.P},{x},{state.phases[0].x[0] - (0.06 if k == spoilt else 0.0)}")
    Path("sets.csv").write_text("\n".join(rows), "utf-8")


def test_of_many_sets_the_worst_is_reported():
    isotherms(8, spoilt=6)
    lines = printed("check sets.csv methanol water --units si")
    assert len(lines) <= 60
    assert "Of the 8 sets, the worst first: 1 inconsistent, 7 consistent." in lines
    assert any(line.startswith("Data") and "334 K" in line for line in lines)


def test_of_many_fitted_sets_the_worst_come_first():
    isotherms(24, spoilt=None)
    header, *rows = Path("sets.csv").read_text("utf-8").splitlines()
    for k in range(24):
        own = [row.rpartition(",")[0] + ",0.6" if k == 17 else row for row in rows[9 * k : 9 * k + 9 : 3]]
        Path(f"set{k}.csv").write_text("\n".join([header, *own]), "utf-8")
    files = " ".join(f"set{k}.csv" for k in range(24))
    lines = printed(f"fit wilson {files} methanol water --method local")
    assert len(lines) <= 60
    assert "set17.csv" in next(line for line in lines if line.startswith("y1"))


def test_many_warnings_are_joined_and_keep_their_range(as_command):
    def run(everything: AllOption = False):
        for k in range(1, 101):
            warnings.warn(f"At {k} bar the density of C7+ may be {k % 40} % too low.", tc.ThermoWarning, 1)
            note(f"Warning: S{k}: The stream may freeze.")
        show_screenful(lambda most: [Table(["k"], [[k] for k in range(500)][:most])], everything)

    as_command(run)
    lines = printed("own")
    assert len(lines) <= 60
    assert lines[0] == "Warning: (100 times) At 1 to 100 bar the density of C7+ may be 0 to 39 % too low."
    assert lines[1].startswith("Warning: S1, S2, ") and lines[1].endswith("S100: The stream may freeze.")
    assert len(printed("own --all")) == 200 + 502


def test_an_error_outlasts_any_number_of_warnings(as_command):
    def run(everything: AllOption = False):
        for k in range(100):
            note(f"Warning: Compound{k} is unknown.")
        raise tc.InputError("The cause. The cure.")

    as_command(run)
    *warned, last = [line for line in printed("own", status=2) if line != SHORTENED]
    assert last == "Error: The cause. The cure."
    assert f"no room for {100 - (len(warned) - 1)} more warnings" in warned[-1]
    assert len(warned) < 59


def test_a_page_that_cannot_shrink_loses_its_middle(as_command):
    def run(everything: AllOption = False):
        show_screenful(lambda most: map(str, range(1000)), everything)

    as_command(run)
    lines = printed("own")
    assert (len(lines) <= 60, lines[0], lines[-2]) == (True, "0", "999")
    assert f"[{1000 - (len(lines) - 2)} lines are left out here.]" in lines


@pytest.mark.parametrize("command", BUILT_IN)
def test_help_fits_and_names_every_option(command):
    short, whole = (
        printed(f"{command} --help{more}", on_terminal=True) for more in ("", " --all" * (command != "warmup"))
    )
    assert len(short) <= 60
    assert set(re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", "\n".join(whole))) <= set(
        re.findall(r"--[\w-]+", " ".join(short))
    )


def test_a_flash_imports_only_what_it_needs():
    words = shlex.split("flash srk propane=40 n-butane=60 -P 70psig -H -100Btu/lb --units field")
    script = f"import sys, thermo_core.cli as c; assert c.main({words}) == 0; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    imported = set(done.stdout.splitlines()[-1].split())
    assert not imported & {"pint", "matplotlib", "pandas", "openpyxl", "scipy.optimize"}
    assert [name for name in imported if name.startswith("thermo_core.cli.commands.")] == [
        "thermo_core.cli.commands.flash"
    ]
