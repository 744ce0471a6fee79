"""From files as laboratories keep them to a fit. The data are made by the packages, so the truth is known."""

import json
import warnings

import numpy as np
import pytest

import thermo_core as tc
from fitting.samples import PAIR, TABLES, THERMOML, bubble_points, workbook
from thermo_core.cli import main
from thermo_core.fitting.consistency import dimers

TWO_TABLES = "Run one\n" + TABLES["vle"] + "\nRun two\nx1,y1,T (K),P (bar)\n0.1,0.4,340,0.5\n0.5,0.6,337,0.5\n"
ACID = ["water", "acetic acid"]


@pytest.fixture(scope="module")
def nrtl():
    return tc.package("nrtl", PAIR)


@pytest.mark.parametrize("content", [TWO_TABLES.encode(), workbook(TWO_TABLES)], ids=["text", "workbook"])
def test_one_table_among_several_is_chosen_by_its_rows(content, tmp_path, capsys):
    (path := tmp_path / "run").write_bytes(content)
    with pytest.raises(tc.InputError, match=r"row 8 starts another table.*rows=\(2, 5\)"):
        tc.read_vle(path, PAIR)
    first, second = (tc.read_vle(path, PAIR, rows=rows) for rows in ((2, 5), (8, 10)))
    assert first.x1.tolist() == [0.02, 0.15, 0.8]
    assert (second.T.tolist(), second.rows.tolist()) == ([340, 337], [9, 10])
    with pytest.raises(tc.InputError, match="no header in rows 3 to 5"):
        tc.read_vle(path, PAIR, rows=(3, 5))
    assert main(["check", str(path), *PAIR]) == 2
    assert "--rows 2:5" in " ".join(capsys.readouterr().err.split())
    assert main(["check", str(path), *PAIR, "--rows", "2:5"]) == 0


@pytest.mark.parametrize("rows", [5, (5, 2), (0, 4), "2:5", (1.5, 4), (1, 2, 3)])
def test_rows_that_are_no_span_are_refused(rows):
    with pytest.raises(tc.InputError, match="header's row"):
        tc.read_vle("run.csv", PAIR, rows=rows)


def test_thermoml_has_no_rows_and_a_frame_is_no_file(tmp_path, nrtl):
    (path := tmp_path / "run.xml").write_text(THERMOML)
    with pytest.raises(tc.InputError, match="has no rows"):
        tc.read_vle(path, PAIR, rows=(1, 5))
    with pytest.raises(tc.InputError, match=r"VLEData\(T="):
        tc.read_vle(bubble_points(nrtl, P=1e5).to_frame(), PAIR)


def without_constant(path, data):
    title, values = ("T/K", data.T) if data.kind == "isobaric" else ("P/Pa", data.P)
    np.savetxt(path, np.column_stack([data.x1, data.y1, values]), delimiter=",", header=f"x1,y1,{title}", comments="")
    return str(path)


def test_each_file_of_a_fit_has_its_own_constant(tmp_path, nrtl, capsys):
    conditions = [{"P": 1e5}, {"P": 5e4}, {"T": 330.0}]
    files = [without_constant(tmp_path / f"{k}.csv", bubble_points(nrtl, **each)) for k, each in enumerate(conditions)]
    command = ["fit", "nrtl", *files, *PAIR, "--method", "local", "--json", "-P", "1bar", "-P", "0.5bar"]
    assert main([*command, "-P", "-", "-T", "-", "-T", "-", "-T", "330K", "--unit", "T=K", "--unit", "P=Pa"]) == 0
    assert json.loads(capsys.readouterr().out)["fits"][0]["objective"] < 1e-10
    assert main(command) == 2
    assert "2 times for 3 files" in capsys.readouterr().err


def test_a_diagram_gives_its_condition_to_a_file_that_has_none(tmp_path, nrtl, capsys):
    file = without_constant(tmp_path / "run.csv", bubble_points(nrtl, P=1e5))
    assert main(["diagram", "txy", "nrtl", *PAIR, "-P", "1bar", "--data", file, "--rows", "1:5"]) == 0
    assert main(["diagram", "txy", "nrtl", *PAIR, "--data", file]) == 2
    assert "give -P" in " ".join(capsys.readouterr().err.split())
    assert main(["diagram", "txy", "nrtl", *PAIR, "-P", "1bar", "--rows", "1:5"]) == 2


@pytest.mark.parametrize("model", ["nrtl", "wilson", "uniquac"])
def test_a_pair_that_had_no_parameters_lacks_none_after_its_fit(model):
    pair = ["allyl alcohol", "ethylene glycol"]
    with warnings.catch_warnings(action="ignore"):
        start = tc.package(model, pair)
        data = bubble_points(tc.package(model, pair, bij={tuple(pair): 200.0, tuple(pair[::-1]): -120.0}), P=1e5)
    assert start.model_parameters["aij", *pair].origin == "missing"
    found = tc.fit(model, data, method="local")
    assert not found.notes
    state = tc.loads(found.package.dumps()).flash([1, 1], P=1e5, vapor_fraction=0.5)
    assert all(doubt.quantity != "equilibrium" for doubt in state.doubts)


def test_a_fit_that_reverses_the_volatility_says_so():
    with warnings.catch_warnings(action="ignore"):
        data = bubble_points(tc.package("nrtl", ["benzene", "cyclohexane"]), P=1e5)
    mirrored = data.replace(y1=data.x1 - 0.7 * (data.y1 - data.x1))
    with pytest.warns(tc.ThermoWarning, match="wrong compound the more volatile"):
        tc.fit("nrtl", mirrored[2:], method="local", quantity_weights={"y1": 0})


def test_a_fit_draws_the_deviations_of_the_vapour(nrtl):
    data = bubble_points(nrtl, P=1e5)
    found = tc.fit(nrtl, data.replace(y1=data.y1 + 0.005), method="local", quantity_weights={"y1": 0})
    assert found.plot().axes[2].lines[-1].get_ydata() == pytest.approx(-0.005, abs=1e-6)


@pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
@pytest.mark.parametrize("pair", [ACID, ["formic acid", "acetic acid"]])
def test_the_dimer_vapour_of_the_tests_is_that_of_the_packages(pair):
    package = tc.package("nrtl", pair, dimers=True)
    roots = np.array([dimers.root_of_constant(each, np.array([400.0])) for each in package.compounds])
    phi = dimers.fugacity_coefficients(roots, np.array([[0.3], [0.7]]), np.array([1e5]))
    assert np.log(phi[:, 0]) == pytest.approx(package.phase([0.3, 0.7], T=400.0, P=1e5, kind="vapor").ln_phi, abs=1e-8)


@pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
def test_good_data_of_an_acid_are_consistent():
    package = tc.package("nrtl", ACID, dimers=True)
    data = bubble_points(package, T=370.0)
    report = tc.check_consistency(data)
    assert report.verdict == "consistent" and report.point.mean_dy < 0.001
    assert any("associates" in note for note in tc.check_consistency(data, vapor="virial").notes)
    assert tc.check_consistency(data.replace(y1=data.y1 - 0.03)).verdict == "inconsistent"
    assert not any("leaves out" in note for note in tc.fit(package, data, method="local").package.notes)
    other = tc.check_consistency(data.replace(compounds=["water", "hydrogen fluoride"], P=5.0 * data.P))
    assert other.verdict == "not testable" and "clusters" in other.reason
