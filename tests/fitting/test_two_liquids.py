"""Liquid-liquid data. Expected values: measured tie lines, and those of a known model."""

import json
import pickle
import warnings

import numpy as np
import pytest

import thermo_core as tc
from fitting.samples import KELVIN, KILOPASCAL, PAIR, THERMOML, block
from thermo_core.cli import main
from thermo_core.fitting.regression.selection import trial_of
from thermo_core.fitting.regression.two_liquids import TwoLiquids

# J. Chem. Eng. Data, doi:10.1021/je700397g, from the ThermoML Archive
T, OIL, METHANOL = [268.15, 278.15, 288.15, 298.15], [0.896, 0.863, 0.814, 0.733], [0.091, 0.127, 0.165, 0.199]
NAMES = ["n-hexane", "methanol"]
TIES = tc.LLEData(compounds=NAMES, T=T, x1_first=OIL, x1_second=METHANOL)
THREE = ["acetone", "toluene", "water"]


def liquids(package, z, T):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)
        return np.array(sorted((phase.x for phase in package.flash(z, T=T, P=2e5).phases), key=lambda x: x[-1]))


def nrtl(b12, b21, alpha=0.3):
    return tc.package("nrtl", NAMES, bij={tuple(NAMES): b12, tuple(NAMES[::-1]): b21}, alpha=alpha)


@pytest.mark.parametrize("model", ["nrtl", "uniquac"])
def test_methanol_and_hexane_give_both_liquids(model):
    fit = tc.fit(model, TIES)
    assert fit.notes == ()
    for each, *measured in zip(T, OIL, METHANOL, strict=True):
        assert liquids(fit.package, [1, 1], each)[:, 0] == pytest.approx(measured, abs=0.012)


def test_cloud_points_lead_to_a_known_model_from_a_start_that_does_not_split():
    true, temperatures = nrtl(500.0, 620.0), [280.0, 281.0, 282.0, 283.0]
    lone = [liquids(true, [1, 1], each)[k % 2, 0] for k, each in enumerate(temperatures)]
    fit = tc.fit(nrtl(10.0, 10.0), tc.LLEData(compounds=NAMES, T=temperatures, x1_first=lone))
    assert list(fit.values.values()) == pytest.approx([500.0, 620.0], rel=1e-5)


def test_tie_lines_and_bubble_points_together():
    true, x = nrtl(500.0, 620.0), np.array([0.02, 0.05, 0.95, 0.98])
    P = true.flash_many(np.column_stack([x, 1 - x]), T=330.0, vapor_fraction=0.0).P
    first, second = liquids(true, [1, 1], 290.0)[:, 0]
    data = [
        tc.VLEData(compounds=NAMES, T=330.0, P=P, x1=x),
        tc.LLEData(compounds=NAMES, T=290.0, x1_first=second, x1_second=first),
    ]
    assert list(tc.fit(nrtl(10.0, 10.0), data).values.values()) == pytest.approx([500.0, 620.0], rel=1e-5)


@pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
def test_a_ternary_meets_the_tie_lines_of_another_model(tmp_path):
    true = tc.package("unifac", THREE)
    ends = np.array([liquids(true, [z, 0.4, 0.6], 298.15) for z in (0.0, 0.05, 0.1, 0.2, 0.3)])
    columns = {f"x{i + 1}_{name}": ends[:, k, i] for k, name in enumerate(("first", "second")) for i in (0, 1)}
    fit = tc.fit("nrtl", tc.LLEData(compounds=THREE, T=298.15, **columns), method="local")
    assert np.abs(liquids(fit.package, [0.15, 0.4, 0.6], 298.15) - liquids(true, [0.15, 0.4, 0.6], 298.15)).max() < 0.01
    assert not [note for note in fit.notes if "split" in note]
    fit.plot(tmp_path / "ties.png")


def test_a_model_that_cannot_split_is_refused():
    with pytest.raises(tc.ConvergenceError, match="wilson does not split into two liquids"):
        tc.fit("wilson", TIES)


def test_a_second_gap_is_found():
    """NRTL with alpha above 0.426 and large equal energies has two gaps."""
    false, sound = (trial_of(each, {}) for each in (nrtl(950.0, 950.0, alpha=0.45), nrtl(500.0, 620.0)))
    assert "in two ranges" in next(TwoLiquids(false, TIES, [0, 1]).false_splits(false))
    assert not list(TwoLiquids(sound, TIES, [0, 1]).false_splits(sound))


def test_points_that_do_not_split_are_told():
    beyond = tc.LLEData(compounds=NAMES, T=[*T, 480.0], x1_first=[*OIL, 0.55])
    with pytest.warns(tc.ThermoWarning) as caught:
        tc.fit(nrtl(500.0, 620.0), beyond, parameters="bij", weights=[[1, 1, 1, 1, 0]])
    assert any("does not split at 1 points" in str(each.message) for each in caught)


@pytest.fixture
def read(tmp_path):
    def read(text, compounds=NAMES, **options):
        (tmp_path / "ties.csv").write_text(text, encoding="utf-8")
        return tc.read_lle(tmp_path / "ties.csv", compounds, **options)

    return read


@pytest.mark.parametrize(
    "table",
    [
        "T/K;x1 (I);x1 (II)\n298,15;0,733;0,199",
        "T/K,x1',x1''\n298.15,0.733,0.199",
        "T/K,x\u2081\u2032,x\u2081\u2033\n298.15,0.733,0.199",
        "T (degC),x1_alpha,x1_beta\n25,0.733,0.199",
        "T/K,x methanol in hexane-rich phase,x hexane in methanol-rich phase\n298.15,0.267,0.199",
        "T/K,x1 upper layer (mol%),x2 upper layer (mol%),x2 lower layer (mol%)\n298.15,73.3,26.7,80.1",
        "T/K,x1 (phase 1),x1 (phase 2),u(T)\n298.15,0.733,0.199,0.1",
        "T/K,w1 (organic),w1 (aqueous)\n298.15,0.88072,0.40054",
    ],
)
def test_titles(read, table):
    data = read(table)
    assert [data.T.item(), data.x1_first.item(), data.x1_second.item()] == pytest.approx(
        [298.15, 0.733, 0.199], abs=2e-5
    )


def test_three_compounds_by_mass_under_repeated_titles(read):
    with pytest.warns(tc.ThermoWarning, match="the left one"):
        data = read("w1,w2,w3,w1,w2,w3\n0.2,0.79,0.01,0.15,0.001,0.849", THREE, T="25 degC")
    moles = np.array([[0.2, 0.79, 0.01], [0.15, 0.001, 0.849]]) / [tc.compound(each).molar_mass for each in THREE]
    assert pickle.loads(pickle.dumps(data)).liquids()[0] == pytest.approx(moles / moles.sum(axis=1, keepdims=True))


def test_a_blank_is_a_liquid_that_was_not_measured(read):
    assert np.isnan(read("T/K,x1 I,x1 II\n290,0.8,\n295,,0.18").liquids()[..., 0]).tolist() == [
        [False, True],
        [True, False],
    ]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("T/K,x1,x2\n298,0.733,0.801", "row 2.*does not add up to 1"),
        ("T/K,x1 (I),x1\n298,0.733,0.199", "column 3.*its liquid is in doubt"),
        ("T/K,x11,x12\n298,0.733,0.199", "'11' is neither compound"),
        ("T/K,x1 I,x3 II\n298,0.733,0.199", "none of the compounds"),
        ("T/K,x1 I,x1 II\n298,73.3,19.9", "row 2.*For percent"),
        ("T/K,x1 I,x1 II\n298,0.7,0.2\n299,,", "row 3: no liquid has a composition"),
        ("T/K,x1 I,x1 II\n298,1,0.2", "row 2: a liquid is a pure compound"),
        ("T/K,P/bar\n298,1", "no column is a composition"),
    ],
)
def test_faults_are_named(read, table, message):
    with pytest.raises(tc.InputError, match=message):
        read(table)


def test_thermoml_joins_the_two_liquids_and_takes_cloud_points(read):
    both = ("Liquid mixture 1", "Liquid mixture 2")
    first, second = ("Mole fraction", both[0], 1), ("Mole fraction", both[1], 2)
    cloud = ("Liquid-liquid equilibrium temperature, K", both[0], None)
    blocks = [
        block((1, 2), both, first, (KILOPASCAL, KELVIN), [(101, 290, 0.8)]),
        block((1, 2), both, second, (KILOPASCAL, KELVIN), [(101, 290, 0.9)]),
        block((1, 2), both, cloud, (KILOPASCAL, first), [(101, 0.6, 305)]),
    ]
    data = read("".join([THERMOML[: THERMOML.index("<PureOrMixtureData>")], *blocks, "</DataReport>"]), PAIR)
    assert data.T.tolist() == [290.0, 305.0]
    assert data.liquids()[..., 0] == pytest.approx(np.array([[0.8, 0.1], [0.6, np.nan]]), nan_ok=True)


def test_the_command(tmp_path, capsys):
    rows = [",".join(map(str, row)) for row in zip(T, OIL, METHANOL, strict=True)]
    (tmp_path / "ties.csv").write_text("\n".join(["T/K,x1 I,x1 II", *rows]))
    files = ["--plot", str(tmp_path / "fit.png"), "--csv", str(tmp_path / "fit.csv")]
    assert main(["fit", "nrtl", str(tmp_path / "ties.csv"), *NAMES, "--kind", "lle", "--json", *files]) == 0
    assert json.loads(capsys.readouterr().out)["fits"][0]["objective"] == pytest.approx(tc.fit("nrtl", TIES).objective)
    assert len((tmp_path / "fit.csv").read_text().splitlines()) == 9
