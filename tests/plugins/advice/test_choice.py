"""What "auto" chooses. Expected values: CoolProp, and the rules of docs/choosing-a-model.md."""

import os
import pickle
import subprocess
import sys
import warnings

import pytest
from CoolProp.CoolProp import PropsSI

import thermo_core as tc
from thermo_core.plugin import ActivityModel
from thermo_plugins.advice.candidates import CANDIDATES

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

GAS = ["methane", "ethane", "propane", "isobutane", "n-butane", "isopentane", "n-pentane", "n-hexane", "N2", "CO2"]
CUTS = [tc.Compound(f"C{n}", molar_mass=0.014 * n - 0.004, specific_gravity=0.664 + 0.008 * n) for n in range(7, 27)]


def chosen(names, **hints):
    return tc.recommend(names, **hints)[0].model


@pytest.mark.parametrize(
    ("fluid", "T", "P"),
    [("Water", 283.15, 1e5), ("Hydrogen", 288.15, 70e5), ("CO2", 338.7, 310e5), ("R32", 280.0, 5e5)],
)
def test_a_pure_fluid_gets_its_reference_equation(fluid, T, P):
    phase = tc.package("auto", [fluid]).flash([1.0], T=T, P=P).phases[0]
    for ours, key in ((phase.density, "D"), (phase.cp, "Cpmolar"), (phase.speed_of_sound, "A")):
        assert ours == pytest.approx(PropsSI(key, "T", T, "P", P, fluid), rel=5e-4)


def test_hydrogen_warms_through_a_valve():
    package = tc.package("auto", ["hydrogen"])
    outlet = package.flash([1.0], P=1e5, enthalpy=package.flash([1.0], T=283.15, P=1000e5).enthalpy)
    expected = PropsSI("T", "P", 1e5, "H", PropsSI("H", "T", 283.15, "P", 1000e5, "Hydrogen"), "Hydrogen")
    assert abs(outlet.T - expected) < 0.02


def mixture(amounts):
    total = sum(amounts.values())
    return "HEOS::" + "&".join(f"{name}[{amount / total}]" for name, amount in amounts.items())


def test_lng_has_its_density():
    lng = {"Methane": 88.29, "Ethane": 6.42, "Propane": 3.47, "IsoButane": 0.96, "n-Butane": 0.77, "Nitrogen": 0.09}
    density = tc.package("auto", list(lng)).flash(lng, T=128.0, P=12.2e5).density
    assert density == pytest.approx(PropsSI("D", "T|liquid", 128.0, "P", 12.2e5, mixture(lng)), rel=1e-3)


@pytest.mark.parametrize("amounts", [{"R32": 82.9, "R1234yf": 17.1}, {"CO2": 93, "N2": 2, "O2": 3, "Argon": 2}])
@pytest.mark.parametrize("hints", [{}, {"T": 273.15}])
def test_blends_and_captured_co2_have_their_bubble_pressure(amounts, hints):
    state = tc.package("auto", list(amounts), **hints).flash(amounts, T=273.15, vapor_fraction=0.0)
    assert abs(state.P / PropsSI("P", "T", 273.15, "Q", 0.0, mixture(amounts)) - 1.0) < 5e-3


@pytest.mark.parametrize(
    "names", [[*GAS, "water"], [*GAS, "water", "methanol"], ["methane", "TEG", "water"], ["CO2", "water"]]
)
def test_a_wet_gas_gets_cpa(names):
    assert chosen(names) == "cpa"


@pytest.mark.parametrize("gas", [{"nitrogen": 1.0}, tc.blend("air"), {"hydrogen": 1.0}], ids=["N2", "air", "H2"])
@pytest.mark.parametrize("hints", [{}, {"T": 300.0, "P": 1e5}, {"T": 300.0, "P": 50e5}])
def test_water_under_a_light_gas_has_its_density(gas, hints):
    feed = {**gas, "water": 0.1}
    water = tc.package("auto", feed, **hints).flash(feed, T=300.0, P=5e5).phases[-1]
    assert water.density == pytest.approx(PropsSI("D", "T", 300.0, "P", 5e5, "Water"), rel=0.015)


def test_a_trace_of_water_still_needs_cpa_and_none_does_not():
    assert chosen({"methane": 95.0, "ethane": 5.0, "water": 1e-4}) == "cpa"
    assert chosen({"methane": 95.0, "ethane": 5.0, "water": 0.0}) in ("gerg-2008", "multi-fluid")


@pytest.mark.parametrize("hints", [{"P": 50e5}, {"T": (300.0, 520.0)}, {"P": (1e5, 30e5)}])
def test_no_activity_model_is_advised_beyond_its_range(hints):
    def activity_models(**given):
        ranked = tc.recommend(["methanol", "water"], **given)
        return [each for each in ranked if isinstance(tc.models()[each.model], ActivityModel)]

    assert activity_models(P=1e5)
    assert not activity_models(**hints)


def test_acetic_acid_gets_its_dimers_and_has_no_azeotrope_with_water():
    package = tc.package("auto", ["acetic acid", "water"])
    assert (package.model.name, package.options["dimers"]) == ("nrtl", True)
    for x in (0.01, 0.14, 0.5, 0.95):
        assert package.flash([x, 1.0 - x], P=101325.0, vapor_fraction=0.0).phases[0].x[0] < x


def test_thirty_compounds_with_cuts_and_traces():
    z = [70.0, 8.0, 4.0, 1.0, 1.0, 0.5, 0.5, 0.5, 1e-9, 2.0, *[0.5] * len(CUTS)]
    state = tc.package("auto", GAS + CUTS, z=z).flash(z, T=330.0, P=60e5)
    assert [phase.kind for phase in state.phases] == ["vapor", "liquid"]
    assert 0.005 < state.expected_error["saturation_pressure"] < 0.5


def test_the_order_of_the_compounds_changes_nothing():
    names = ["ethanol", "acetone", "water", "methanol", "2-propanol"]
    forward, backward = (
        {each.model + str(each.options): each.error for each in tc.recommend(n)} for n in (names, names[::-1])
    )
    assert forward == pytest.approx(backward)


def test_every_recommendation_can_be_built_and_every_candidate_is_made_somewhere():
    seen = set()
    for names in (["ethanol", "water"], ["methane", "propane"]):
        for each in tc.recommend(names):
            assert tc.package(each.model, names, **each.options).model.name == each.model
            assert each.reason.endswith(".")
            assert ". " not in each.reason
            assert pickle.loads(pickle.dumps(each)) == each
            seen.add(each.model)
    assert seen == {each.model for each in CANDIDATES}


def test_it_is_saved_as_the_chosen_model_and_gives_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        package = tc.package("auto", ["methanol", "water"], P=1e5)
        loaded = tc.loads(package.dumps())
    assert package.notes[0].startswith(f"auto chose {package.model.name}. ")
    assert f'model = "{package.model.name}"' in package.dumps()
    first, second = (each.flash([0.3, 0.7], P=1e5, vapor_fraction=0.0) for each in (package, loaded))
    assert (first.T, first.expected_error) == (second.T, second.expected_error)


def test_the_ranking_compiles_nothing(tmp_path):
    script = (
        "import logging, thermo_core as tc; logging.basicConfig()\n"
        "logging.getLogger('thermo_core.compile').setLevel(20)\n"
        "for names in (['ethanol', 'water'], ['methane', 'propane'], ['acetic acid', 'toluene']): tc.recommend(names)"
    )
    environment = os.environ | {"THERMO_CORE_CACHE": str(tmp_path)}
    result = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    assert "compil" not in result.stderr


def test_the_rule_for_wet_acid_gas_is_only_for_the_gases_that_cpa_describes():
    assert chosen({"CO2": 95.0, "SO2": 0.1, "water": 4.9}) == "cpa"
    for solute in ("SO2", "hydrogen cyanide"):
        assert not any("dissolve in each other" in each.reason for each in tc.recommend([solute, "water"]))


def test_a_feed_and_a_blend_stand_for_their_compounds_and_amounts(tmp_path):
    (path := tmp_path / "gas.csv").write_text("component,mol%\nmethane,95\nethane,4.9\nn-octane,0.1\n")
    feed, blend = tc.read_feed(path), tc.blend("R407C")
    assert tc.recommend(feed) == tc.recommend(feed.compounds, z=feed.z) != tc.recommend(feed.compounds)
    assert tc.package("auto", feed).model.name == tc.recommend(feed)[0].model
    assert tc.package("auto", blend).dumps() == tc.package("auto", list(blend), z=blend).dumps()


@pytest.mark.parametrize("model", ["auto", "gerg-2008", "pc-saft"])
def test_a_changed_constant_that_the_model_does_not_use_is_named(model):
    with pytest.warns(tc.ThermoWarning, match="does not use the given Tc of propane"):
        tc.package(model, [tc.compound("propane", Tc=380.0)])
    with pytest.warns(tc.ThermoWarning, match="does not use the given vapor_pressure of propane"):
        tc.package(model, [tc.compound("propane", vapor_pressure=tc.compound("propylene").vapor_pressure)])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tc.package(model, [tc.compound("propane", Tc=370.0, Pc=42.5e5, omega=0.15)])


def test_a_model_that_lacks_a_pair_is_not_offered_in_its_own_place():
    with pytest.raises(tc.InputError, match="These models have all the compounds") as caught:
        tc.package("multi-fluid", ["R32", "n-hexane"])
    assert "multi-fluid" not in str(caught.value).partition("These models")[2]


def test_a_consistency_test_gets_an_equation_of_state_for_its_vapour():
    names, x = ["acetone", "water"], [k / 10 for k in range(1, 10)]
    package = tc.package("auto", names, P=1e5)
    assert isinstance(package.model, ActivityModel)
    states = [package.flash([each, 1.0 - each], P=1e5, vapor_fraction=0.0) for each in x]
    T, y = [state.T for state in states], [state.phases[0].x[0] for state in states]
    data = tc.VLEData(compounds=names, T=T, P=[1e5] * 9, x1=x, y1=y)
    assert not isinstance(tc.models()[tc.check_consistency(data, vapor="auto").vapor], ActivityModel)
