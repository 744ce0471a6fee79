"""The commands as a user runs them. Expected values: the Python API with the same input in SI."""

import csv
import json
import shlex
import subprocess
import sys
from types import SimpleNamespace

import pytest
import typer

import thermo_core as tc
from thermo_core.cli import main
from thermo_core.plugin import Command
from thermo_core.registry import manager as registry

WET_GAS = 'flash peng-robinson methane=0.6 n-hexane=0.2 water=0.2 -T "68 degF" -P "49 barg"'
LPG = "flash srk propane=40 n-butane=60"
AMBIENT = "-T 300 -P 1e5"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(shlex.split(line))
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.fixture
def run_json(run):
    def run_json(line):
        result = run(f"{line} --json")
        assert result.status == 0, result.err
        return json.loads(result.out, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))

    return run_json


def test_solids_are_shown_when_asked_for_with_a_model_or_a_file(run, run_json):
    cold = "methane=0.9 CO2=0.1 -T 140 -P 5bar"
    assert "would freeze" in run(f"flash srk {cold} --save cold.toml").err
    assert "2: vapour, solid CO2" in run(f"flash srk {cold} -o solids=true").out
    _, solid = run_json(f"flash cold.toml {cold} -o solids=true")["phases"]
    assert (solid["kind"], solid["x"], solid["viscosity"]) == ("solid", [0.0, 1.0], None)


def test_json_has_the_numbers_of_the_api(run_json):
    state = tc.package("peng-robinson", ["methane", "n-hexane", "water"]).flash([6, 2, 2], T=293.15, P=5001325.0)
    result = run_json(WET_GAS)
    for name in ("T", "P", "vapor_fraction", "enthalpy", "entropy"):
        assert result[name] == pytest.approx(getattr(state, name))
    assert [phase["kind"] for phase in result["phases"]] == ["vapor", "liquid", "liquid"]
    for shown, phase in zip(result["phases"], state.phases, strict=True):
        assert shown["x"] == pytest.approx(list(phase.x))
        assert shown["density"] == pytest.approx(phase.density)


def test_the_table_repeats_what_was_understood(run):
    out = run(WET_GAS).out
    for expected in ("68 degF = 293.15 K", "49 barg = 5001325 Pa", "Vapour", "Liquid 2", "kg/m3"):
        assert expected in out


def test_an_unlikely_bare_number_is_pointed_out(run):
    assert "is read as 50 Pa" in run(f"{LPG} -T 300 -P 50").err
    assert "is read as" not in run(f"{LPG} -T 300 -P 50Pa").err


def test_field_units(run, run_json):
    row = next(line for line in run(f"{WET_GAS} --units field").out.splitlines() if line.startswith("Density"))
    pound_per_cubic_foot = 0.45359237 / 0.3048**3
    assert row.split()[1] == "lb/ft3"
    assert float(row.partition("+/-")[0].split()[-1].rstrip("*")) * pound_per_cubic_foot == pytest.approx(
        run_json(WET_GAS)["phases"][-1]["density"], rel=1e-5
    )


@pytest.mark.parametrize(
    "specification",
    [
        "-T {T} --vapor-fraction 30%",
        "-P {P} --vapour-fraction 0.3",
        "-P {P} -H {enthalpy}",
        "-P {P} --enthalpy '{per_kilogram} kJ/kg'",
        "-P {P} --entropy {entropy}",
        "-T {T} --volume {volume}",
        "-U {internal_energy} --volume {volume}",
    ],
)
def test_every_specification(run_json, specification):
    known = run_json(f"{LPG} -T '-10 degC' --vapor-fraction 0.3")
    typed = specification.format(**known, per_kilogram=known["enthalpy"] / known["molar_mass"] / 1000)
    result = run_json(f"{LPG} {typed}")
    assert (result["T"], result["P"], result["vapor_fraction"]) == pytest.approx((263.15, known["P"], 0.3), rel=1e-6)


def test_max_phases(run_json):
    assert len(run_json(f"{WET_GAS} --max-phases 2")["phases"]) == 2


def test_retrograde_gives_the_other_dew_point(run_json):
    line = "flash peng-robinson methane=0.9 n-butane=0.1 -T 280 --vapor-fraction 1"
    assert run_json(f"{line} --retrograde")["P"] > 2 * run_json(line)["P"]


def test_amounts_by_mass(run, run_json):
    result = run_json(f"{LPG} --mass {AMBIENT}")
    masses = [z * tc.compound(name).molar_mass for z, name in zip(result["z"], result["compounds"], strict=True)]
    assert masses[0] / masses[1] == pytest.approx(40 / 60)
    rows = [line.split() for line in run(f"{LPG} --mass {AMBIENT}").out.splitlines()]
    assert ["propane", "kg/kg", "0.4", "0.4"] in rows


def test_a_unit_per_mass_is_repeated_but_not_applied_to_the_phases(run):
    heading, table = run(f"{LPG} -P 2bar -H '-250 kJ/kg'").out.split("\n\n")
    assert "-250 kJ/kg = " in heading
    assert "kJ/kg" not in table


@pytest.mark.parametrize("pair", ["1,3-butadiene,CO2", "CO2,1,3-butadiene", "1,3-butadiene:co2"])
def test_kij_of_names_with_commas_and_digits(run, pair):
    assert run(f"flash srk 1,3-butadiene=1 CO2=1 {AMBIENT} --kij {pair}=0.123 --save gas.toml").status == 0
    assert tc.load("gas.toml").parameters["kij", "1,3-butadiene", "CO2"].value == 0.123


def test_a_model_option(run):
    assert run(f"{LPG} {AMBIENT} -o 'kij=[[0, 0.02], [0.02, 0]]' --save gas.toml").status == 0
    assert tc.load("gas.toml").parameters["kij", "propane", "n-butane"].value == 0.02


def test_a_package_file_stands_for_a_model(run, run_json):
    first = run_json(f"{WET_GAS} --kij methane,water=0.4 --save gas.toml")
    assert run_json(WET_GAS.replace("peng-robinson", "gas.toml")) == first
    assert run_json(f"flash gas.toml H2O=1 methane=3 {AMBIENT}")["z"] == pytest.approx([0.75, 0, 0.25])
    for mistake in ("argon=1", "water=1 H2O=1", "water=1 --kij methane,water=0.5"):
        assert run(f"flash gas.toml {mistake} {AMBIENT}").status == 2


def test_csv_and_plot(run_json, tmp_path):
    result = run_json(f"{WET_GAS} --csv out.csv --plot out.png")
    rows = {row[0]: row for row in csv.reader((tmp_path / "out.csv").read_text().splitlines())}
    assert float(rows["methane"][3]) == pytest.approx(result["phases"][0]["x"][0], rel=1e-14)
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_no_solution_is_status_1(run):
    result = run(f"{LPG} -P 200bar --vapor-fraction 1 --json")
    assert (result.status, result.out) == (1, "")
    assert result.err.splitlines()[-1].startswith("Error: ")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"flash peng-robinsen methane=1 {AMBIENT}", "peng-robinson"),
        (f"flash srk methnae=1 {AMBIENT}", "'methane'"),
        (f"flash methane=1 ethane=1 {AMBIENT}", "Name a model"),
        (f"flash absent.toml methane=1 {AMBIENT}", "absent.toml"),
        (f"flash srk methane=1 CH4=1 {AMBIENT}", "CH4"),
        (f"flash srk methane=1 ethane=-1 {AMBIENT}", "ethane is -1"),
        (f"flash srk methane=0 ethane=0 {AMBIENT}", "zero"),
        (f"flash srk methane=nan {AMBIENT}", "'nan'"),
        (f"flash srk methane=0,5 {AMBIENT}", "decimal point"),
        (f"flash srk methane=90% ethane=10 {AMBIENT}", "% sign"),
        (f"flash srk carbon dioxide=1 {AMBIENT}", '"carbon dioxide=0.2"'),
        (f"{LPG} -T 20 degC -P 1e5", "in quotes"),
        (f"{LPG} -T 300", "given: -T)"),
        (f"{LPG} {AMBIENT} -H 0", "exactly two"),
        (f"{LPG} {AMBIENT} -T 310", "-T is given 2 times"),
        (f"{LPG} -T 300 -H 0", "these pairs"),
        (f"{LPG} -T 5bar -P 1e5", "unit of temperature"),
        (f"{LPG} -T -40 -P 1e5", "-40"),
        (f"{LPG} -T 6000 -P 1e5", "5000"),
        (f"{LPG} -T 300 --vapor-fraction 1.5", "1.5"),
        (f"{LPG} {AMBIENT} --max-phases 0", "phases"),
        (f"{LPG} {AMBIENT} --kij propane=0.1", "two compounds"),
        (f"{LPG} {AMBIENT} --kij propane,water=0.1", "water"),
        (f"{LPG} {AMBIENT} -o kij=[[0]]", "kij"),
        (f"{LPG} {AMBIENT} -o colour=red", "colour"),
        (f"{LPG} {AMBIENT} --plot out.doc", ".png"),
        (f"{LPG} {AMBIENT} --csv absent/out.csv", "out.csv'"),
        (f"flash pr methane=1 {AMBIENT}", "'peng-robinson'"),
        (f"{LPG} {AMBIENT} --units si --units field", "--units is given 2 times"),
        ("diagram txy srk propane n-butane -P 1e5 --pressure 2e5", "-P is given 2 times"),
        ("envelope srk methane=9 propane=1 --hydrate", "needs --plot"),
        ("dew gas.csv -P 1e6", "Name a model"),
        ("compounds methnae", "'methane'"),
        ("warmup srkk", "srk"),
        ("flahs", "flash"),
    ],
)
def test_bad_input_is_status_2_with_its_cause(run, line, cause):
    result = run(line)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_models(run, run_json):
    assert list(run_json("models")) == sorted(tc.models())
    assert all(name in run("models").out for name in ("srk", "peng-robinson-78"))


def test_compounds(run, run_json):
    assert run_json("compounds CO2")[0]["Tc"] == tc.compound("CO2").Tc
    assert "CAS 124-38-9" in run("compounds CO2").out
    assert "methane" in run_json("compounds")


def test_warmup(run):
    assert "srk: ready" in run("warmup srk").out


def test_a_plugin_adds_commands_and_a_faulty_one_is_left_out(run, monkeypatch):
    def greet(name: str):
        print(f"hello {name}")

    def faulty(value: object):
        pass

    group = typer.Typer()
    group.command("greet")(greet)
    commands = [Command("faulty", faulty), Command("greet", greet), Command("group", group), Command("flash", greet)]
    offers = registry.offers
    own = {command.name: command for command in commands}
    monkeypatch.setattr(registry, "offers", lambda hook, kind: own if kind is Command else offers(hook, kind))
    result = run("greet you")
    assert result.out == run("group greet you").out == "hello you\n"
    assert "'flash' is left out" in result.err


def test_a_flash_imports_nothing_heavy(run):
    command = "flash peng-robinson methane=0.6 n-hexane=0.2 water=0.2 -T 68degF -P 49barg"
    run(command)  # compiling takes numba, and the first look-up of a compound takes chemicals
    libraries = ["numba", "scipy", "pandas", "pint", "chemicals", "thermo", "matplotlib", "openpyxl"]
    heavy = [*libraries, "thermo_core.files.reports", "thermo_core.files.e300.reading", "thermo_core.gases.wet_gas"]
    script = f"import sys, thermo_core.cli as c; c.main(); print([m for m in {heavy} if m in sys.modules])"
    done = subprocess.run([sys.executable, "-c", script, *command.split()], capture_output=True, text=True, check=True)
    assert "liquid 2" in done.stdout
    assert done.stdout.endswith("[]\n")


def test_ctrl_c_while_a_command_is_imported_ends_it_quietly(run, monkeypatch):
    def interrupted(asked):
        raise KeyboardInterrupt

    monkeypatch.setattr("thermo_core.cli.app.build_application", interrupted)
    result = run("models")
    assert (result.status, result.err) == (130, "")


def test_help_imports_nothing_heavy():
    heavy = ["numba", "numpy", "scipy", "pint", "chemicals", "matplotlib"]
    script = f"import sys, thermo_core.cli as c; c.main(['--help']); print([m for m in {heavy} if m in sys.modules])"
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "flash" in out
    assert out.endswith("[]\n")
