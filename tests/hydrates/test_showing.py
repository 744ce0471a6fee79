"""Hydrate results in a notebook. Expected values: the results' own attributes."""

import pytest

import thermo_core as tc

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
GAS = {"methane": 0.95, "propane": 0.05}
WET = {**GAS, "water": 0.01}


@pytest.fixture(scope="module")
def package():
    return tc.package("cpa", list(WET))


def test_a_curve_keeps_its_doubts_in_its_frame():
    curve = tc.hydrate_curve(GAS, P=[50e5, 900e5])
    frame = curve.to_frame()
    assert frame["T"].tolist() == curve.T.tolist()
    assert frame.attrs["doubts"] == list(curve.notes) != []
    assert "outside the validated range" in curve._repr_html_()
    assert curve.plot(units="field").axes[0].get_xlabel() == "Temperature (degF)"


def test_a_line_says_where_each_doubt_holds(package):
    near = tc.hydrate_point(GAS, P=70e5).T + 0.1
    line = tc.hydrate_profile(package, WET, T=[310.0, near, 277.0], P=70e5, distance=[0.0, 5e3, 9e3])
    assert line.uncertain.tolist() == [False, True, False]
    assert "is not certain. (At 5 km.)" in repr(line)
    assert "is not certain. (At 5 km.)" in line._repr_html_()
    assert line.to_frame().attrs["doubts"][0].endswith("(At 5000 m.)")
    dose = line.dose()
    assert f"{3600.0 * dose.injection:.4g} kg/h" in repr(dose)
    assert "Injection of 100 wt% methanol" in dose._repr_html_()
    assert len(line.plot(dose=dose).axes) == 2


def test_a_frame_of_phases_adds_up_to_the_feed():
    state = tc.flash_with_solids({"methane": 5.0, "water": 10.0, "NaCl": 0.1}, T=275.0, P=70e5)
    frame = state.to_frame()
    assert (frame["fraction"] @ frame[list(state.names)]).tolist() == pytest.approx(state.z)
    assert "hydrate sI" in state._repr_html_()
    assert [label.get_text() for label in state.plot().axes[0].get_xticklabels()] == ["vapor", "aqueous", "hydrate sI"]


def test_a_diagram_lists_every_point_of_its_lines():
    diagram = tc.hydrate_diagram("THF", P=20e5)
    frame = diagram.to_frame()
    assert frame[frame["line"] == "hydrate"]["T"].tolist() == diagram.lines["hydrate"].T.tolist()
    assert f"{diagram.congruent.T:.6g}" in diagram._repr_html_()
    assert diagram.plot().axes[0].get_xlabel() == f"Mole fraction of {diagram.guest}"


def test_single_results_show_their_main_figure(package):
    state, at = package.flash(WET, T=277.0, P=70e5), {"T": 265.0, "P": 70e5}
    point, risk, dose = tc.hydrate_point(GAS, P=70e5), tc.hydrate_risk(state), tc.hydrate_dose(state)
    limits, allowed = tc.water_limits(GAS, P=70e5, water=60e-6), tc.allowed_water(GAS, **at)
    fraction, dew = tc.inhibitor_fraction(GAS, **at), tc.dew_points(package, WET, P=70e5)
    pressures, quality = tc.dew_pressures(package, WET, T=320.0), tc.gas_quality(GAS)
    for result, figure in [
        (point, f"{point.T:.6g}"),
        (risk, f"{risk.subcooling:.6g}"),
        (dose, f"{100.0 * dose.mass_fraction:.4g}"),
        (limits, f"{limits.hydrate_T:.6g}"),
        (allowed, f"{allowed.lb_per_MMscf:.6g}"),
        (fraction, f"{100.0 * fraction.mass_fraction:.6g}"),
        (dew, f"{dew.water_T:.6g}"),
        (pressures, f"{pressures.water_P / 1e5:.6g}"),
        (quality, f"{quality.wobbe_index / 1e6:.6g}"),
    ]:
        assert f">{figure}</td>" in result._repr_html_()


def test_what_was_read_from_files_shows_as_it_was_written(tmp_path):
    (tmp_path / "gas.csv").write_text("Compound,mol %,MW,SG\nmethane,99\n<b>tail,1,120,0.76\n")
    (tmp_path / "line.csv").write_text("Distance (ft),P (psig),T (degF)\n0,1500,120\n9000,1234,45\n")
    (tmp_path / "water.csv").write_text("Ion,mol/kg\nNa,1.25\nCl,1.25\nBa,<1\n")
    feed, points = tc.read_feed(tmp_path / "gas.csv"), tc.read_profile(tmp_path / "line.csv")
    water = tc.read_water(tmp_path / "water.csv")
    assert feed.to_frame().loc["methane", "z"] == pytest.approx(0.99)
    assert "&lt;b&gt;tail" in feed._repr_html_()
    assert points.to_frame()["distance"].tolist() == pytest.approx([0.0, 9000 * 0.3048])
    assert ">1234</td>" in points._repr_html_()
    assert water.to_frame().loc["Na", "molality"] == pytest.approx(1.25)
    assert water.to_frame().attrs["doubts"] == list(water.notes) != []
    assert ">1.25</td>" in water._repr_html_()
    assert ">0.5</td>" in tc.Brine({"K": 0.5, "Cl": 0.5})._repr_html_()
