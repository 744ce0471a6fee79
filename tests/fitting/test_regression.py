"""Regression. Expected values are the parameters that made the synthetic data, unless a test says otherwise."""

import dataclasses
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

import thermo_core as tc
from fitting.samples import X, bubble_points
from thermo_core.cli import main
from thermo_core.fitting.regression.selection import changed
from thermo_core.support import progress
from thermo_plugins import thf

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

PAIR = ("ethanol", "water")
FORWARD, REVERSE = ("bij", *PAIR), ("bij", *PAIR[::-1])
TRUE = {FORWARD: 20.0, REVERSE: 560.0}
DATA = Path(__file__).parents[2] / "examples" / "data"


@pytest.fixture(scope="module")
def nrtl():
    return tc.package("nrtl", PAIR)


@pytest.fixture(scope="module")
def isobar(nrtl):
    return bubble_points(changed(nrtl, TRUE), P=1e5)


@pytest.mark.parametrize("options", [{}, {"objective": "absolute"}, {"method": "swarm"}, {"method": "local"}])
def test_each_search_finds_the_parameters_and_repeats_itself(isobar, options):
    first, second = (tc.fit("nrtl", isobar, **options) for _ in range(2))
    assert first.values == second.values == pytest.approx(TRUE, abs=1e-2)
    assert first.sets[0].after["T"].mean < 1e-4 < first.sets[0].before["T"].mean


def test_standard_errors_and_correlations_are_those_of_scipys_curve_fit(nrtl):
    exact = bubble_points(changed(nrtl, TRUE), T=330.0)
    noisy = exact.replace(y1=None, P=exact.P * np.random.default_rng(1).normal(1.0, 0.003, X.size))

    def pressures(_, *values):
        return bubble_points(changed(nrtl, dict(zip(TRUE, values, strict=True))), T=330.0).P

    values, covariance = curve_fit(pressures, X, noisy.P, [*TRUE.values()], noisy.P, epsfcn=1e-10)
    result, errors = tc.fit(nrtl, noisy), np.sqrt(np.diag(covariance))
    assert_allclose([*result.values.values()], values, atol=0.01)
    assert_allclose([*result.standard_errors.values()], errors, rtol=1e-3)
    assert_allclose(result.correlations, covariance / np.outer(errors, errors), atol=1e-4)


def test_an_outlier_moves_neither_a_fit_that_gives_it_no_weight_nor_an_absolute_one(nrtl, isobar):
    spoiled = isobar.replace(T=isobar.T + 3.0 * (X[4] == X))
    assert tc.fit(nrtl, spoiled).values != pytest.approx(TRUE, abs=1.0)
    for options in ({"weights": [1.0 * (X[4] != X)]}, {"quantity_weights": {"T": 0}}, {"objective": "absolute"}):
        assert tc.fit(nrtl, spoiled, **options).values == pytest.approx(TRUE, abs=0.02)


def test_bounds_and_fixed_values_hold(nrtl, isobar):
    result = tc.fit(nrtl, isobar, bounds={REVERSE: (0, 500)}, fixed={"alpha": 0.35, FORWARD: 5.0})
    assert result.values == pytest.approx({REVERSE: 500.0})
    assert result.package.model_parameters["alpha", *PAIR].value == 0.35
    assert result.package.model_parameters[FORWARD].value == 5.0
    assert "bound" in result.notes[0]


def test_only_the_measured_pair_of_a_larger_package_changes(isobar):
    assert tc.fit(tc.package("nrtl", ["water", "methanol", "ethanol"]), isobar).values == pytest.approx(TRUE, abs=1e-2)


def test_parameters_that_one_isotherm_cannot_tell_apart_give_a_warning(nrtl):
    with pytest.warns(tc.ThermoWarning, match="cannot be told apart"):
        result = tc.fit(nrtl, bubble_points(changed(nrtl, TRUE), T=330.0), parameters=["aij", "bij"])
    assert result.standard_errors[FORWARD] == np.inf


def test_a_fitted_model_that_splits_the_liquid_gives_a_warning(nrtl, isobar):
    one_liquid = bubble_points(tc.package("wilson", ["methanol", "n-hexane"]), T=320.0)
    with pytest.warns(tc.ThermoWarning, match="splits the liquid"):
        tc.fit("nrtl", one_liquid, fixed={"alpha": 0.2})
    assert not tc.fit(nrtl, isobar).notes


def test_heats_of_mixing_and_infinite_dilution(nrtl):
    def liquid(x1):
        return changed(nrtl, TRUE).phase([x1, 1 - x1], T=300.0, P=101325.0, kind="liquid")

    heats = tc.ExcessEnthalpyData(T=300.0, x1=X, excess_enthalpy=[liquid(x).excess_enthalpy for x in X])
    gamma = np.exp([liquid(0.0).ln_gamma[0], liquid(1.0).ln_gamma[1]])
    dilute = tc.InfiniteDilutionData(T=300.0, gamma=gamma, solute=PAIR, solvent=PAIR[::-1])
    for data in (heats, dilute, [heats, dilute]):
        assert tc.fit(nrtl, data).values == pytest.approx(TRUE, abs=1e-2)


def test_a_pareto_front_trades_one_deviation_for_the_other():
    states = tc.package("srk", ["propane"]).flash_many([1.0], T=np.linspace(200.0, 330.0, 5), vapor_fraction=0.5)
    data = tc.SaturationData(T=states.T, P=states.P, liquid_volume=0.9 * states.phase_volume[:, 1], compounds="propane")
    first, last = (each.sets[0].after for each in tc.pareto_front("patel-teja", data, shares=[1, 0], method="local"))
    assert first["P"].mean < last["P"].mean
    assert first["liquid_volume"].mean > last["liquid_volume"].mean


def test_a_well_depth_is_recovered_from_hydrate_points():
    shares, model = [0.1, 0.15, 0.2], thf.hydrate_model(epsilon=312.0)
    T = [tc.hydrate_point({}, P=1e5, aqueous={"THF": share}, model=model).T for share in shares]
    found = tc.fit_hydrate(
        thf.hydrate_model, tc.HydrateData(T=T, P=1e5, aqueous={"THF": shares}), {"epsilon": (290, 330)}
    )
    assert found.values == pytest.approx({"epsilon": 312.0}, abs=1e-3)


def test_the_package_file_keeps_the_numbers_and_the_record(nrtl, isobar):
    fitted = tc.fit(nrtl, isobar.replace(source='a "run"\n[x]')).package
    for copy in (tc.loads(fitted.dumps()), pickle.loads(pickle.dumps(fitted))):
        assert copy.fits == fitted.fits
        assert (bubble_points(copy, P=1e5).T == bubble_points(fitted, P=1e5).T).all()
    (record,) = fitted.fits
    assert (record["source"], record["range"]["x1"]) == ('a "run"\n[x]', [0.05, 0.95])
    assert record["deviations"]["T"]["mean"] < 1e-4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parameters": ["kij"]}, "no parameter 'kij'"),
        ({"bounds": {"bij": (5, 1)}}, "first must be the lower"),
        ({"fixed": {"bij": 1.0}}, "nothing to fit"),
        ({"weights": [-1]}, "0 or more"),
        ({"weights": [0]}, "cannot determine"),
        ({"weights": [[1, 2]]}, "2 weights for the 12 points"),
        ({"quantity_weights": {"y": 1}}, "keys from"),
        ({"method": "best"}, "must be one of"),
    ],
)
def test_bad_input_is_refused(nrtl, isobar, options, message):
    with pytest.raises(tc.InputError, match=message):
        tc.fit(nrtl, isobar, **options)


def test_a_model_that_declares_nothing_is_left_out_of_a_comparison(nrtl, isobar):
    bare = dataclasses.replace(nrtl.model, adjustable=())
    with pytest.warns(tc.ThermoWarning, match="declares no adjustable"):
        ranked = tc.compare_fits(["wilson", bare, "nrtl"], isobar)
    assert [each.package.model.name for each in ranked] == ["nrtl", "wilson"]


def test_the_command_ranks_plots_and_saves_and_a_failure_spares_the_file(isobar, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    table = np.column_stack([isobar.T, isobar.x1, isobar.y1])
    np.savetxt("run.csv", table, "%.8f", ",", header="T_K,x1,y1", comments="")
    command = ["fit", "wilson", "run.csv", *PAIR, "-P", "1 bar", "--compare", "nrtl", "--save", "out.toml"]
    assert main([*command, "--plot", "fit.svg", "--json"]) == 0
    assert [each["model"] for each in json.loads(capsys.readouterr().out)["fits"]] == ["nrtl", "wilson"]
    assert tc.load("out.toml").model_parameters[REVERSE].value == pytest.approx(560.0, abs=0.01)
    assert "measured vapour" in Path("fit.svg").read_text()
    saved = Path("out.toml").read_bytes()
    assert main([*command, "--bound", "bij=3"]) == 2
    assert Path("out.toml").read_bytes() == saved
    assert main([*command, "--fix", "bij:ethanol:water=20"]) == 0
    assert "bij(water, ethanol) = 560" in capsys.readouterr().out


def test_data_with_two_liquids_are_fitted_by_the_stable_states():
    """Inside the gap, the bubble points of one liquid differ from those of two."""
    pair = ("1-butanol", "water")
    true = {("bij", *pair): 0.0, ("bij", *pair[::-1]): 1300.0}
    data = bubble_points(changed(tc.package("nrtl", pair), true), T=350.0)
    assert np.isclose(np.diff(data.P), 0.0, atol=1e-3).sum() >= 2
    assert tc.fit("nrtl", data).values == pytest.approx(true, abs=1e-2)


def test_results_draw_themselves_and_a_source_stays_text(nrtl, isobar, tmp_path):
    data = isobar.replace(source=r"run $\frac{$ 3")
    for result in (tc.fit(nrtl, data), tc.check_consistency(data)):
        result.plot(tmp_path / "plot.svg")
        assert "measured" in (tmp_path / "plot.svg").read_text("utf-8")


def test_progress_goes_to_standard_error_when_asked(nrtl, isobar, monkeypatch, capsys):
    monkeypatch.setattr(progress, "BETWEEN_LINES", 0.0)
    monkeypatch.setattr(progress, "_next_line_at", 0.0)
    tc.fit(nrtl, isobar, method="local")
    assert "fitting" not in capsys.readouterr().err
    tc.fit(nrtl, isobar, method="local", progress=True)
    output = capsys.readouterr()
    assert not output.out
    assert "fitting nrtl, trial 2\n" in output.err
    points = tc.read_hydrate(DATA / "thf-hydrate.csv")[:2]
    tc.fit_hydrate(thf.hydrate_model, points, {"epsilon": (300, 320)}, progress=True)
    assert "fitting oliveira-2, trial 2\n" in capsys.readouterr().err


def run(capsys, *words):
    assert main(["fit", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)["fits"]


def test_the_command_leaves_a_calculated_y_out(capsys):
    command = ("nrtl", DATA / "ethanol-water.xlsx", *PAIR)
    assert [*run(capsys, *command)[0]["sets"][0]["after"]] == ["T", "y1"]
    assert [*run(capsys, *command, "--y-calculated")[0]["sets"][0]["after"]] == ["T"]


def test_the_command_fits_files_of_several_kinds(tmp_path, capsys):
    files = DATA / "propane-critical-isotherm.csv", DATA / "propane-saturation.csv"
    options = ("--kind", "pvt", "--kind", "saturation", "-p", "Omega_b", "-p", "c0", "--method", "local")
    (fit,) = run(capsys, "abt", *files, "propane", *options, "--plot", tmp_path / "fit.png")
    assert [[*each["after"]] for each in fit["sets"]] == [["P"], ["P", "liquid_volume"]]
    assert fit["objective"] < fit["objective_before"]


def test_the_command_traces_a_front(tmp_path, capsys):
    options = ("--kind", "saturation", "--pareto", "--method", "local", "--plot", tmp_path / "front.png")
    fits = run(capsys, "patel-teja", DATA / "propane-saturation.csv", "propane", *options)
    pressure, volume = ([fit["sets"][0]["after"][name]["mean"] for fit in fits] for name in ("P", "liquid_volume"))
    assert np.diff(pressure).min() > -1e-6
    assert np.diff(volume).max() < 1e-6 < volume[0] - volume[-1]


def test_the_command_fits_a_well_depth(tmp_path, capsys):
    """The sample was computed with 309 K, and has noise."""
    command = ["thermo_plugins.thf:hydrate_model", str(DATA / "thf-hydrate.csv"), "--kind", "hydrate"]
    (fit,) = run(capsys, *command, "--bound", "epsilon=280:340", "--plot", tmp_path / "fit.png")
    assert fit["parameters"][0]["value"] == pytest.approx(309.0, abs=0.2)
    for options in ([], ["--bound", "depth=280:340"], ["--bound", "epsilon=280:340", "--save", str(tmp_path / "x")]):
        assert main(["fit", *command, *options]) == 2


def test_the_table_has_each_measurement_beside_its_fitted_value(isobar, tmp_path):
    tc.fit("nrtl", isobar).save_csv(tmp_path / "fit.csv")
    measured, fitted = np.loadtxt(tmp_path / "fit.csv", delimiter=",", skiprows=1, usecols=(6, 7)).T
    assert_allclose(measured, [*isobar.T, *isobar.y1])
    assert_allclose(fitted, measured, atol=1e-4)
