"""Data sets, consistency tests and fits in a notebook. Expected values: the results' own attributes."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import thermo_core as tc

DATA = Path(__file__).parents[2] / "examples" / "data"


@pytest.fixture(scope="module")
def data():
    return tc.read_vle(DATA / "ethanol-water.csv", ["ethanol", "water"]).replace(source="<run>", uncertainty={"T": 0.1})


@pytest.fixture(scope="module")
def fits(data):
    return tc.compare_fits(["nrtl", "wilson"], data, method="local")


def test_a_data_set_is_a_frame_by_its_rows(data):
    frame = data.to_frame()
    assert list(frame) == ["T", "P", "x1", "y1", "uncertainty T"]
    assert frame.loc[3].tolist() == pytest.approx([370.18, 101330, 0.01, 0.1089, 0.1])  # the file's third row
    assert "&lt;run&gt;" in data._repr_html_()


def test_frames_keep_what_each_point_is_of():
    hydrates = tc.HydrateData(T=[280.0, 285.0], P=5e6, gas={"methane": 1.0}, aqueous={"methanol": [0.1, 0.0]})
    assert hydrates.to_frame()["aqueous methanol"].tolist() == [0.1, 0.0]
    dilute = tc.InfiniteDilutionData(T=300.0, gamma=[4.0, 2.0], solute=["ethanol", "methanol"], solvent="water")
    assert dilute.to_frame()["solute"].tolist() == ["ethanol", "methanol"]


def test_a_consistency_report_shows_its_tests(data):
    report = tc.check_consistency(data)
    frame = report.to_frame()
    np.testing.assert_allclose(frame["y1"] - frame["measured y1"], report.point.dy)
    np.testing.assert_array_equal(report.area.to_frame()["ln_gamma_ratio"], report.area.ln_gamma_ratio)
    assert all("<table>" in each._repr_html_() for each in (report, report.point, report.area, *report.ends))
    assert len(report.plot().axes) == 4


def test_the_frame_of_untestable_data_says_why(data):
    report = tc.check_consistency(data[:2])
    assert len(report.to_frame()) == 2
    assert report.reason in report.to_frame().attrs["doubts"]


def test_a_fit_is_a_frame_of_its_measurements(fits):
    fit = fits[0]
    of_T = fit.to_frame().query("quantity == 'T'")
    assert (of_T["predicted"] - of_T["measured"]).abs().mean() == pytest.approx(fit.sets[0].after["T"].mean)
    assert fit.sets[0].to_frame()["predicted T"].tolist() == of_T["predicted"].tolist()
    assert "bij(ethanol, water)" in fit._repr_html_()
    assert "<run>" not in fit._repr_html_()


def test_a_comparison_is_a_list_and_a_table(fits):
    assert isinstance(fits, list)
    assert pickle.loads(pickle.dumps(fits)).to_frame()["objective"].tolist() == [each.objective for each in fits]
    assert {"nrtl", "wilson"} <= {text.get_text() for text in fits.plot().legends[0].get_texts()}


def test_a_front_keeps_each_share_with_its_fit(data):
    options = {"objective": "least-squares", "method": "local"}
    front = tc.pareto_front("wilson", data, quantities=("T", "y1"), shares=(0.9, 0.1), **options)
    front.reverse()
    frame = pickle.loads(pickle.dumps(front)).to_frame()
    assert frame["share"].tolist() == [0.1, 0.9]
    (axes,) = front.plot().axes
    assert axes.get_xlabel() == "T, K"
    assert list(axes.lines[0].get_xdata()) == frame["mean deviation of T (K)"].tolist()
