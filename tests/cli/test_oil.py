"""`thermo-core oil`, and oils in the other commands. The measurements are those of `oil_cases`."""

import json

import pytest

import thermo_core as tc
from oil_cases import DATA, LEAN
from thermo_core.cli import main

OIL = str(DATA / "oil.csv")
GAS = [*(f"{name}={amount}" for name, amount in LEAN.items()), "C7+=5.88,MW=153,SG=0.81"]


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        assert main([str(word) for word in words]) == status
        out, errors = capsys.readouterr()
        return json.loads(out) if "--json" in words else out, errors

    return run


def test_the_report_fits_a_screen(run):
    out, errors = run("oil", OIL, "-T", "220F", "--separator", "100psig,75F", "--separator", "75F,0psig")
    assert len(out.splitlines()) <= 60
    assert not errors
    for words in ("Bubble point at 220 degF", "scf/STB", "API", "Formation volume factor", "Reid", "constant volume"):
        assert words in out


def test_a_tuned_fluid_is_saved_for_other_commands(run, tmp_path):
    package, feed, e300 = (tmp_path / name for name in ("oil.toml", "cuts.csv", "oil.e300"))
    tuning = ["-T", "220F", "--saturation", "181.7bar", "--gor", "850scf/STB", "--api", "40"]
    tuned, _ = run("oil", OIL, *tuning, "--save", package, "--csv", feed, "--e300", e300, "--json")
    assert tuned["separation"]["gas_oil_ratio"] == pytest.approx(850 / 5.614583, rel=1e-3)
    assert tuned["separation"]["api_gravity"] == pytest.approx(40.0, abs=0.05)
    for fluid in ([package, feed], [e300], ["srk", e300], [e300, e300]):
        found, _ = run("dew", *fluid, "-T", "220F", "--json")
        assert found["points"][0]["bubble_P"] == pytest.approx(181.7e5, rel=2e-4)
    assert "--csv" in run("flash", package, OIL, "-T", "300", "-P", "1bar", status=2)[1]


def test_auto_characterises_and_a_named_model_doubts(run):
    found, errors = run("dew", "auto", *GAS, "-T", "267F", "--json")
    assert found["points"][0]["upper_P"] == pytest.approx(334.9e5, rel=0.05)
    assert "C7+ is characterised as 7 cuts" in errors
    assert "one lump" in run("flash", "srk", *GAS, "-T", "267F", "-P", "320bar")[1]


def test_auto_takes_cpa_for_a_saturated_gas(run):
    found, _ = run("dew", "auto", *GAS, "water=saturated,T=100C,P=300bar", "-T", "100C", "-T", "5C", "--json")
    assert found["model"] == "cpa"
    assert found["points"][0]["water_P"] == pytest.approx(300e5, rel=1e-3)


def test_hydrate_splits_the_plus_fraction_after_auto_unless_a_kij_names_it(run):
    (split, errors), (whole, _) = (run("hydrate", *model, *GAS, "-P", "70bar", "--json") for model in (["auto"], []))
    assert "characterised as 7 cuts" in errors
    assert split["T"] != whole["T"] == pytest.approx(split["T"], abs=1.0)
    given = ["water=1", "-T", "5C", "-P", "70bar", "--kij", "C7+,water=0.1", "--json"]
    lumped, errors = run("hydrate", "auto", *GAS, *given)
    assert "characterised as" not in errors
    assert lumped["hydrate_T"] == pytest.approx(split["T"], abs=1.0)


def test_hydrate_keeps_a_plus_fraction_that_cannot_be_split(run):
    found, errors = run("hydrate", "auto", "methane=99", "C7+=1,MW=90,SG=0.72", "-P", "70bar", "--json")
    lump = tc.Compound("C7+", molar_mass=0.09, specific_gravity=0.72)
    assert "not split" in errors
    assert found["T"] == pytest.approx(tc.hydrate_point({"methane": 99.0, lump: 1.0}, P=70e5).T)


def test_an_assay_needs_no_temperature(run):
    found, _ = run("oil", DATA / "assay.csv", "--json")
    assert found["separation"]["api_gravity"] == pytest.approx(62.4, abs=0.3)
    assert found["saturation"] is None


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--saturation", "180bar"], "-T"),
        (["--separator", "100psig"], "pressure and temperature"),
        (["--gor", "768"], "scf/STB or Sm3/Sm3"),
        (["-T", "220F", "--saturation", "20bar"], "is possible"),
        (["-o", "saturation=1"], "no option of a model"),
    ],
)
def test_bad_input_is_named(run, words, message):
    assert message in run("oil", OIL, *words, status=2)[1]
