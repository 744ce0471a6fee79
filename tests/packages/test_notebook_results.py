"""Results as frames, tables and plots. Expected values: the results' own attributes."""

import pickle

import numpy as np
import pytest

import thermo_core as tc

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

NAME = "<b>hexane"
Z = [0.5, 0.3, 0.2]


@pytest.fixture(scope="module")
def package():
    return tc.package("peng-robinson", ["methane", tc.compound("n-hexane", name=NAME), "water"])


@pytest.fixture(scope="module")
def state(package):
    return package.flash(Z, T=300.0, P=20e5)


@pytest.fixture(scope="module")
def envelope(package):
    return package.envelope([0.7, 0.3, 0.0], quality=0.5)


def test_a_state_has_a_row_for_each_phase_and_keeps_its_doubts(state):
    frame = state.to_frame()
    assert frame["kind"].tolist() == ["vapor", "liquid", "liquid"]
    assert frame["fraction"] @ frame[["x methane", f"x {NAME}", "x water"]].to_numpy() == pytest.approx(Z)
    assert frame["fraction"] @ frame["enthalpy"] == pytest.approx(state.enthalpy)
    assert any("density" in text for text in frame.attrs["doubts"])


def test_a_phase_has_a_row_for_each_compound(state):
    water = state.phases[2]
    assert water.to_frame().loc["water"].tolist() == [water.x[2], water.ln_phi[2]]
    assert f"{water.density:.6g}*" in water._repr_html_()


def test_states_have_a_row_for_each_point_failed_ones_too(package):
    states = package.flash_many(Z, T=[[300.0], [600.0]], P=[1e5, 20e5, np.nan])
    frame = states.to_frame()
    assert frame["solved"].tolist() == [True, True, False] * 2
    np.testing.assert_array_equal(frame["density"], states.density.ravel())
    np.testing.assert_array_equal(frame["x 2 water"], states.x[..., 2, 2].ravel())
    assert "kind 3" not in frame
    assert any("density" in text for text in frame.attrs["doubts"])
    assert "2 with status 6" in states._repr_html_()


@pytest.mark.parametrize(("T", "rows"), [([], 0), (300.0, 1), ([np.nan], 1), (np.linspace(300.0, 400.0, 200), 200)])
def test_states_of_any_size_make_a_frame_and_a_short_table(package, T, rows):
    states = package.flash_many(Z, T=T, P=1e5)
    assert len(states.to_frame()) == rows
    assert states._repr_html_().count("<tr>") < 25


def test_an_envelope_has_the_points_of_all_its_lines(envelope):
    by_line = dict(list(envelope.to_frame().groupby("line")))
    assert by_line["1"]["T"].tolist() == envelope.lines[0].T.tolist()
    quality = pickle.loads(pickle.dumps(envelope)).quality_lines[0.5]
    assert by_line["quality 0.5"]["x methane"].tolist() == quality.to_frame()["x methane"].tolist()
    assert f"{envelope.cricondentherm.T:.6g}" in envelope._repr_html_()
    assert "quality" in quality._repr_html_()


def test_plots_need_no_file(state, envelope):
    assert len(state.plot().axes[0].patches) == 9
    assert envelope.plot().axes[0].get_title() == "Phase envelope, peng-robinson"


def test_constants_and_parameters_are_frames(package):
    assert package.compounds[0].to_frame().loc["Tc", "value"] == package.compounds[0].Tc
    assert len(package.parameters.to_frame()) == len(package.parameters)


def test_recommendations_are_a_list_and_a_table():
    ranked = tc.recommend(["methane", "propane"])
    assert ranked == list(ranked)
    assert ranked.to_frame()["model"].tolist() == [each.model for each in ranked]
    assert ranked[0].model in ranked[0]._repr_html_()
    assert ranked[-1].model in ranked._repr_html_()


def test_a_property_table_shows_its_ranges_and_doubts(package):
    table = tc.property_table(package, Z, T=[290.0, 300.0], P=[1e5, 20e5])
    assert "water_density" in table._repr_html_()
    assert table.doubts[0].message in table.to_frame().attrs["doubts"]


def test_names_are_escaped(package, state):
    frost = tc.freezing_point(package, [0.0, 1.0, 0.0])
    for result in (package, package.compounds[1], package.model_parameters, state, state.phases[0], frost):
        assert "&lt;b&gt;hexane" in result._repr_html_()
        assert NAME not in result._repr_html_()
