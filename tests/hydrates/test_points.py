import math
import pickle

import numpy as np
import pytest
from scipy.integrate import quad

import thermo_core as tc
from thermo_core.hydrates.salts import find_salt
from thermo_core.hydrates.system import mixture
from thermo_core.kernels import Kihara, Reference, make_lattice
from thermo_core.kernels.clathrate import BOLTZMANN, langmuir_constant
from thermo_core.plugin import HydrateModel, hookimpl
from thermo_core.registry import manager as registry
from thermo_plugins.gas_hydrates import natural_gas
from validation.munck_1988 import CHECK_VALUES, GAS, PUBLISHED

METHANE = {"methane": 1.0}
pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")


@pytest.mark.parametrize(("gas", "aqueous", "P", "T", "structure"), CHECK_VALUES)
@pytest.mark.parametrize("model", [PUBLISHED, "natural-gas-1.0"])
def test_check_values_and_their_inverse(gas, aqueous, P, T, structure, model):
    point = tc.hydrate_point(gas, P=P, aqueous=aqueous, model=model)
    assert (point.T, point.structure, point.notes) == (pytest.approx(T, abs=0.05), structure, ())
    assert pytest.approx(P, rel=1e-6) == tc.hydrate_point(gas, T=point.T, aqueous=aqueous, model=model).P


def test_kihara_constant_is_the_average_of_the_pair_potential_over_the_shell():
    """The identity that McKoy and Sinanoglu's closed form rests on, by quadrature."""
    guest, T = Kihara(0.4e-10, 3.1e-10, 155.0, 3.9e-10, 20), 275.0

    def cell(r):
        def pair(cosine):
            ratio = guest.sigma / (math.sqrt(guest.radius**2 + r * r - 2 * guest.radius * r * cosine) - guest.core)
            return 4 * guest.epsilon * (ratio**12 - ratio**6)

        return guest.coordination / 2 * quad(pair, -1, 1)[0]

    integral = quad(lambda r: math.exp(-cell(r * 1e-10) / T) * r * r, 0, 2)[0] * 1e-30
    water = [Reference(0, 0, 0)] * 2
    lattice = make_lattice(water, water, [[guest, None, None, None]])
    assert langmuir_constant(lattice, 0, 0, T) == pytest.approx(4 * math.pi * integral / (BOLTZMANN * T), rel=1e-6)
    assert langmuir_constant(lattice, 0, 1, T) == 0.0


def test_hydration_number_follows_from_the_unit_cell():
    point = tc.hydrate_point({"propane": 1}, P=3e5)
    small, large = point.occupancy["propane"]
    assert small == 0.0 and 0.99 < large < 1.0
    assert point.hydration_number == pytest.approx(136 / (8 * large))
    assert pickle.loads(pickle.dumps(point)) == point


@pytest.mark.parametrize(("guest", "structure", "lowest"), [("nitrogen", "sII", 5e5), ("methane", "sI", 8e4)])
def test_pure_guests_keep_their_known_structure(guest, structure, lowest):
    assert set(tc.hydrate_curve({guest: 1}, P=np.geomspace(lowest, 1e8, 60)).structure) == {structure}


def test_ice_is_chosen_by_potential_and_does_not_feel_salt():
    assert tc.hydrate_point(METHANE, T=270.0).water == "ice"
    assert tc.hydrate_point(METHANE, T=270.0, aqueous={"NaCl": 0.1}).water == "liquid"
    fresh, salty = (tc.hydrate_point(METHANE, P=1.5e6, aqueous=aqueous) for aqueous in ({}, {"NaCl": 0.03}))
    assert pytest.approx(fresh.T, abs=1e-7) == salty.T


def test_a_condensing_fluid_has_the_hydrate_point_of_each_of_its_phases():
    feed = {"methane": 0.6, "propane": 0.2, "n-decane": 0.2}
    point = tc.hydrate_point(feed, P=4e6)
    phases = tc.package("srk", list(feed)).flash(feed, T=point.T, P=4e6).phases
    assert len(phases) == 2
    for phase in phases:
        assert pytest.approx(point.T, abs=1e-5) == tc.hydrate_point(dict(zip(feed, phase.x, strict=True)), P=4e6).T


def test_absent_and_trace_compounds_change_nothing():
    T = tc.hydrate_point(METHANE, P=5e6).T
    point = tc.hydrate_point({"CH4": 50, "hydrogen": 0, "propane": 1e-15}, P=5e6, aqueous={"methanol": 0.0})
    assert pytest.approx(T, abs=1e-7) == point.T


def test_a_users_critical_constants_are_not_borrowed():
    assert tc.hydrate_point({tc.compound("methane", Tc=200.0): 1}, P=5e6).T == tc.hydrate_point(METHANE, P=5e6).T


def test_curve_is_its_points():
    curve = tc.hydrate_curve(GAS, aqueous={"MEG": 0.2})
    assert curve.T.size == 50
    assert pytest.approx([tc.hydrate_point(GAS, P=P, aqueous={"MEG": 0.2}).T for P in curve.P], abs=1e-6) == curve.T


def test_curve_says_where_it_has_no_point():
    with pytest.warns(tc.ThermoWarning, match="no hydrate point"):
        curve = tc.hydrate_curve(METHANE, P=[1e-3, 5e6])
    assert math.isnan(curve.T[0]) and curve.structure == ("", "sI")


def test_steep_curve_with_no_root_and_with_two():
    with pytest.raises(tc.NoSolutionError, match="nowhere at 285 K"):
        tc.hydrate_point({"propane": 1}, T=285.0)
    warmest = tc.hydrate_curve({"propane": 1}, P=np.geomspace(4e5, 1e8, 400)).T.max()
    with pytest.warns(tc.ThermoWarning) as caught:
        point = tc.hydrate_point({"propane": 1}, T=warmest - 1e-4)
    assert any("second time" in str(warning.message) for warning in caught)
    assert pytest.approx(point.T, abs=1e-6) == tc.hydrate_point({"propane": 1}, P=point.P).T


@pytest.mark.parametrize(
    ("gas", "aqueous", "P", "text"),
    [
        (METHANE, {}, 5.1e8, "ends at 500 MPa"),
        (GAS, {}, 6e7, "ends at 50 MPa"),
        (GAS, {}, 1e5, "240 K over ice"),
        ({"methane": 0.88, "propane": 0.07, "H2S": 0.05}, {}, 3e6, "II holds so much"),
        (METHANE, {"NaCl": 0.28}, 1e7, "saturation of halite"),
        (METHANE, {"Na2SO4": 0.15}, 4e6, "mirabilite. That precipitation is not modelled"),
        (METHANE, {"LiBr": 0.05}, 1e7, "Li (taken as Na), Br has not been validated"),
        (METHANE, {"methanol": 0.65}, 5e7, "ends at 60"),
        (METHANE, {"methanol": 0.1, "KCl": 0.02}, 1e7, "added up"),
        (METHANE, {"ethanol": 0.1}, 1e7, "enter the hydrate"),
        ({"methane": 0.9, "isopentane": 0.1}, {}, 3e6, "Structure H"),
        ({"methane": 0.8, "hydrogen": 0.2}, {}, 7e6, "only dilute"),
    ],
)
def test_doubts_are_warned_of_and_kept(gas, aqueous, P, text):
    with pytest.warns(tc.ThermoWarning) as caught:
        point = tc.hydrate_point(gas, P=P, aqueous=aqueous)
    assert tuple(str(warning.message) for warning in caught) == point.notes
    assert text in " ".join(point.notes)


@pytest.mark.parametrize(
    ("gas", "keywords", "text"),
    [
        ({"methane": 0.9, "hydrogen": 0.1}, {"model": "natural-gas-1.0"}, "'hydrogen'"),
        ({"methane": 0.9, "oxygen": 0.1}, {}, "'oxygen'"),
        ({"methylcyclohexane": 0.9, "hydrogen": 0.1}, {}, "no hydrate former"),
        ({"methane": 0.9, "cyclopentane": 0.1}, {}, "'cyclopentane'"),
        ({"methane": 0.9, "water": 0.1}, {}, "Leave water out"),
        ({"methane": 0.9, "methanol": 0.1}, {}, "in aqueous"),
        ({"methane": 0.9, "CH4": 0.1}, {}, "twice"),
        ({"methane": -1}, {}, "negative"),
        ({"methane": math.nan}, {}, "finite"),
        ({"methanee": 1}, {}, "Did you mean"),
        ({"n-decane": 1}, {}, "no hydrate former"),
        ({}, {}, "no hydrate former"),
        ([1.0], {}, "name: amount"),
        (METHANE, {"aqueous": {"methanol": 20}}, "0.2 for 20"),
        (METHANE, {"aqueous": {"acetone": 0.1}}, "'acetone'"),
        (METHANE, {"aqueous": {"tetrahydrofuran": 0.1}, "model": "natural-gas"}, "'tetrahydrofuran'"),
        (METHANE, {"T": 280.0}, "either T or P"),
        (METHANE, {"P": -1.0}, "out of range"),
        (METHANE, {"model": "natural-gass"}, "Did you mean"),
    ],
)
def test_bad_input(gas, keywords, text):
    with pytest.raises(tc.InputError, match=text):
        tc.hydrate_point(gas, **{"P": 5e6, **keywords})


def test_salts_by_formula():
    salt = find_salt("cacl2")
    assert (salt.name, salt.ions, salt.charge) == ("CaCl2", 3, 4)
    assert salt.molar_mass == pytest.approx(0.040078 + 2 * 0.035453, rel=1e-4)  # IUPAC atomic weights
    assert find_salt("Ca(NO3)2").ions == 3 and find_salt("CO2") is None


def test_gas_free_water_activity():
    """The check value for 10 wt% NaCl."""
    system, y, x, _ = mixture(METHANE, {"NaCl": 0.1}, PUBLISHED)
    assert math.exp(system.potentials(280.0, 1.0, y, x).ln_water_activity) == pytest.approx(0.9376, abs=1e-4)


def test_a_plugin_adds_a_hydrate_model(monkeypatch):
    class Plugin:
        @hookimpl
        def thermo_core_hydrate_models(self):
            return [natural_gas("no-first-structure", "", {"74-82-8": {"sI_small": [], "sI_large": []}})]

    private = registry.Registry()
    private.register(Plugin())
    tc.hydrate_point(METHANE, P=5e6)
    model = private.offers("thermo_core_hydrate_models", HydrateModel)
    monkeypatch.setattr("thermo_core.hydrates.system.hydrate_models", lambda: model)
    point = tc.hydrate_point(METHANE, P=5e6, model="no-first-structure")
    assert (point.model, point.structure) == ("no-first-structure", "sII")


def test_random_fluids_converge_and_invert():
    random = np.random.default_rng(0)
    names = [*GAS, "isobutane", "n-butane", "H2S", "n-heptane"]
    for _ in range(150):
        gas = dict(zip(names, random.dirichlet(np.full(len(names), 0.3)), strict=True))
        aqueous = {"methanol": random.uniform(0, 0.5), "NaCl": random.uniform(0, 0.1)}
        point = tc.hydrate_point(gas, P=10 ** random.uniform(5, 7.7), aqueous=aqueous)
        lowest = tc.hydrate_point(gas, T=point.T, aqueous=aqueous).P
        assert lowest <= point.P * (1 + 1e-5)
        assert pytest.approx(point.T, abs=1e-6) == tc.hydrate_point(gas, P=lowest, aqueous=aqueous).T


def test_a_feed_from_a_file_serves_as_the_gas(tmp_path):
    (tmp_path / "gas.csv").write_text("Compound,mol %\nmethane,95\npropane,5\n")
    feed, gas = tc.read_feed(tmp_path / "gas.csv"), {"methane": 95.0, "propane": 5.0}
    assert pytest.approx(tc.hydrate_point(gas, P=70e5).T, abs=1e-8) == tc.hydrate_point(feed, P=70e5).T
    package, at = tc.package("cpa", [*gas, "water"]), {"T": 300.0, "P": 70e5}
    assert tc.saturate(package, feed, **at) == pytest.approx(tc.saturate(package, gas, **at))
