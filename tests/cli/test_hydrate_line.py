"""`thermo-core hydrate --profile` as a user runs it. Expected values: the Python API with the same input in SI."""

import csv
import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import thermo_core as tc
from thermo_core.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
LINE = "hydrate methane=90 propane=9 water=1 --profile line.csv"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    for name in ("gas.csv", "line.csv", "water.csv"):
        shutil.copy(Path(__file__).parents[2] / "examples" / "data" / name, tmp_path)
    monkeypatch.chdir(tmp_path)


def json_of(capsys, line):
    assert main(shlex.split(f"{line} --json")) == 0, capsys.readouterr().err
    return json.loads(capsys.readouterr().out)


def test_from_the_three_files_to_the_dose_and_the_report(capsys):
    given = "--profile line.csv --water water.csv --water-rate 20m3/d --flow 1000mol/s --inhibitor MEG --lean 80%"
    result = json_of(capsys, f"hydrate gas.csv {given} --report line.html --plot line.svg --csv out.csv")
    feed, points, water = tc.read_feed("gas.csv"), tc.read_profile("line.csv"), tc.read_water("water.csv")
    package = tc.package("cpa", [*feed.compounds, "water"])
    wet = tc.saturate(package, [*feed.z, 0.0], T=points.T[0], P=points.P[0])
    rate = 20.0 / 86400.0 * 1065.0
    line = tc.hydrate_profile(package, wet, T=points.T, P=points.P, salts=water, flow=1000.0, water_rate=rate)
    assert result["subcooling"] == approx(line.subcooling, abs=1e-5)
    assert (result["verdict"], result["worst"]) == (list(line.verdict), 10)
    assert result["dose"]["injection"] == approx(line.dose("MEG", lean=0.8).injection, rel=1e-5)
    assert not any(name.startswith("_") for name in result["dose"])
    assert any("C7+" in doubt["message"] for doubt in result["doubts"])
    assert next(csv.DictReader(Path("out.csv").read_text("utf-8").splitlines()))["P (barg)"] == "149"
    assert all(words in Path("line.html").read_text("utf-8") for words in ("water.csv", "taken as saturated", "MEG"))


def test_a_volume_of_brine_weighs_more_than_one_of_water(capsys):
    """The density is Laliberté's, from the library `thermo`."""
    from thermo.electrochem import Laliberte_density

    result = json_of(capsys, f"{LINE} -a NaCl=20% --water-rate 86.4m3/d")
    assert result["water_rate"] == approx(1e-3 * Laliberte_density(293.15, [0.2], ["7647-14-5"]), rel=3e-3)


def test_auto_splits_the_plus_fraction_and_hardly_moves_a_gas(capsys):
    lumped, split = (json_of(capsys, f"hydrate {model} gas.csv --profile line.csv") for model in ("", "auto"))
    assert len(split["compounds"]) > len(lumped["compounds"])
    assert split["subcooling"] == approx(lumped["subcooling"], abs=0.2)


def test_a_long_line_prints_few_rows_and_writes_all(capsys):
    x = np.linspace(0.0, 1.0, 400)
    rows = np.column_stack([1e5 * x, 2000 - 600 * x, 140 - 100 * x])
    np.savetxt("long.csv", rows, delimiter=",", header="Distance (ft),P (psig),T (F)", comments="")
    assert main(shlex.split(f"{LINE.replace('line.csv', 'long.csv')} --shut-in 40F --csv out.csv")) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 60 and "Subcooling (degF)" in lines[0]
    assert "Shut in, the line is inside the hydrate region from 0 to 100000 ft." in lines
    assert len(Path("out.csv").read_text("utf-8").splitlines()) == 401


def test_a_water_analysis_serves_a_point_too(capsys):
    water = tc.produced_water({"Na": 31000, "Cl": 47800}, "mg/L")
    result = json_of(capsys, 'hydrate methane -P 90bar --water "Na=31000,Cl=47800 mg/L" -a MEG=20%')
    aqueous = {"MEG": 0.2, "NaCl": 0.8 * water.tds}
    assert result["T"] == approx(tc.hydrate_point({"methane": 1}, P=90e5, aqueous=aqueous).T)
    assert [doubt["message"] for doubt in result["doubts"]] == result["notes"]


def test_a_line_that_no_dose_protects_is_still_reported(capsys):
    assert main(shlex.split(f"{LINE} --inhibitor MEG --lean 10% --report line.html")) == 1
    out, err = capsys.readouterr()
    assert "worst point" in out and "No amount of 10 wt%" in err
    assert "No amount of 10 wt%" in Path("line.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("hydrate gas.csv --profile line.csv --water water.csv", "--water-rate"),
        ("hydrate gas.csv --profile line.csv -a NaCl=20%", "--water-rate"),
        ("hydrate gas.csv water=saturated,T=40C,P=90bar -T 4C -P 90bar --water water.csv", "no salt"),
        (f"{LINE} -T 4C", "Leave out -T"),
        (f"{LINE} --water water.csv -a NaCl=3%", "Use one"),
        (f"{LINE} --water-rate 20", "no unit"),
        (f"{LINE} --water-rate 20bar", "m3/d"),
        (f"{LINE} --water Na=1,Cl=2", "one unit"),
        (f"{LINE} --report line.pdf", ".html"),
        (f"{LINE} --csv line.csv", "overwrite"),
        (f"{LINE} --title A", "--report"),
        (f"{LINE} --dose 10% --plot a.png", "--dose needs"),
        (f"{LINE} --shut-in 4", "kelvin"),
        ("hydrate methane -P 90bar --shut-in 4C", "needs --profile"),
        ("hydrate gas.csv --profile gas.csv", "header"),
    ],
)
def test_refusals(capsys, line, words):
    assert main(shlex.split(line)) == 2
    out, err = capsys.readouterr()
    assert not out and words in err


def test_the_unit_of_a_water_file_that_states_none(capsys):
    Path("bare.csv").write_text("Well,Na,Cl\nA-7,31000,48000\n")
    given = f"{LINE} --water bare.csv"
    assert main(shlex.split(given)) == 2 and "--unit water=mg/L" in " ".join(capsys.readouterr().err.split())
    result = json_of(capsys, f"{given} --unit water=mg/L")
    assert result["water"]["tds"] == approx(tc.read_water("bare.csv", unit="mg/L").tds)
    assert main(shlex.split("hydrate methane=1 -P 70bar --water bare.csv --unit water=mg/L")) == 0
    assert main(shlex.split(f"{LINE} --unit water=mg/L")) == 2


def test_an_e300_file_is_flashed_as_it_is_characterised(capsys):
    heavy = tc.Compound("C7+", molar_mass=0.2, specific_gravity=0.84)
    fluid = {"methane": 50.0, "propane": 10.0, heavy: 40.0}
    tc.characterize(fluid, model="peng-robinson", cuts=2).save_e300("oil.e300")
    result = json_of(capsys, "hydrate oil.e300 water=0.05 --profile line.csv --flow 100mol/s")
    oil, points = tc.characterize(tc.read_feed("oil.e300"), model="cpa"), tc.read_profile("line.csv")
    moles = 100.0 * result["z"][result["compounds"].index("water")]
    rate = moles * tc.compound("water").molar_mass
    line = tc.hydrate_profile(oil.package, oil.z, T=points.T, P=points.P, flow=100.0 - moles, water_rate=rate)
    assert result["dose"]["lost_to_gas"] == approx(line.dose().lost_to_gas, rel=1e-4)
    assert result["dose"]["injection"] == approx(line.dose().injection, rel=1e-4)
