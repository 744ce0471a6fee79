import math

import pytest

import thermo_core as tc
from validation import Report, munck_1988
from validation.munck_1988 import GAS

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
WET = {**GAS, "n-heptane": 0.03, "water": 0.01}


def flash(feed, T=277.0, P=7e6, model="cpa"):
    return tc.package(model, list(feed)).flash(feed, T=T, P=P)


@pytest.mark.parametrize(("inhibitor", "T", "fraction"), [("methanol", 279.63, 0.2), ("MEG", 280.0, 0.3)])
def test_fraction_returns_the_check_values(inhibitor, T, fraction):
    found = tc.inhibitor_fraction(GAS, T=T + 3.0, P=7e6, inhibitor=inhibitor, model=munck_1988.PUBLISHED)
    assert found.mass_fraction == pytest.approx(fraction, abs=5e-4)
    assert found.depression == pytest.approx(288.87 - T, abs=0.02)


def test_hand_rules_in_their_usual_form():
    found = tc.inhibitor_fraction(GAS, T=277.0, P=7e6)
    w = found.hammerschmidt
    assert 1297 * w / (32.042 * (1 - w)) == pytest.approx(found.depression, rel=1e-4)
    methanol, water = found.nielsen_bucklin / 32.042, (1 - found.nielsen_bucklin) / 18.015
    assert -72 * math.log(water / (water + methanol)) == pytest.approx(found.depression, rel=1e-4)


def test_fraction_in_brine_fed_back():
    found = tc.inhibitor_fraction(GAS, T=275.0, P=7e6, margin=2.0, aqueous={"NaCl": 0.05})
    assert found.aqueous["NaCl"] == pytest.approx(0.05 * (1 - found.mass_fraction))
    assert pytest.approx(273.0, abs=1e-5) == tc.hydrate_point(GAS, P=7e6, aqueous=found.aqueous).T


@pytest.mark.parametrize(("inhibitor", "lean"), [("methanol", 1.0), ("MEG", 0.8)])
@pytest.mark.parametrize("feed", [WET, {**GAS, "water": 6e-5}], ids=["wet", "dry"])
def test_injection_mixed_in_by_hand_gives_the_margin(feed, inhibitor, lean):
    T, flow = (277.0 if feed is WET else 265.0), 250.0
    dose = tc.hydrate_dose(flash(feed, T, model="peng-robinson"), 4.0, inhibitor=inhibitor, lean=lean, flow=flow)
    moles = {name: flow * amount / sum(feed.values()) for name, amount in feed.items()}
    moles["water"] += dose.injection * (1 - lean) / tc.compound("water").molar_mass
    moles[inhibitor] = dose.injection * lean / tc.compound(inhibitor).molar_mass
    risk = tc.hydrate_risk(flash(moles, T), 4.0)
    assert risk.safe and risk.subcooling == pytest.approx(-4.0, abs=0.02)
    assert dose.in_water + dose.lost_to_gas + dose.lost_to_condensate == pytest.approx(lean * dose.injection)
    assert dose.mass_fraction == pytest.approx(risk.aqueous.get(inhibitor, 0.0))


def hydrate_of(state, T):
    feed = dict(zip(state.package.names, state.z, strict=True))
    return tc.flash_with_solids(feed, T=T, P=state.P).fraction("hydrate")


@pytest.mark.parametrize("water", [1.5e-4, 3e-4, 0.01])
def test_the_margin_of_a_glycol_holds_however_little_water_has_condensed(water):
    """The flash with solids is a separate calculation, with its own way of sharing out the water."""
    dosed = tc.hydrate_dose(flash({**GAS, "water": water}), 3.0, inhibitor="MEG").state
    assert not hydrate_of(dosed, 277.0 - 2.8) and hydrate_of(dosed, 277.0 - 3.2)


@pytest.mark.parametrize("water", [1e-4, 1.5e-4, 3e-4])
def test_a_dose_of_methanol_leaves_no_hydrate_on_the_way_down(water):
    dosed = tc.hydrate_dose(flash({**GAS, "water": water}, 265.0), 3.0).state
    assert not any(hydrate_of(dosed, float(T)) for T in range(263, 290, 2))


def test_methanol_is_lost_and_glycol_hardly():
    methanol, glycol = (tc.hydrate_dose(flash(WET), inhibitor=name) for name in ("methanol", "MEG"))
    assert len(methanol.state.phases) == 3
    assert min(methanol.lost_to_gas, methanol.lost_to_condensate) > 0.01 * methanol.injection
    assert glycol.in_water > 0.999 * glycol.injection


def test_methanol_in_the_gas_against_frost():
    report = Report()
    munck_1988.methanol_in_gas(report)
    assert [verdict for verdict, _ in report.verdicts] == ["ok"]


def test_what_the_stream_has_is_credited():
    whole = tc.hydrate_dose(flash(WET), flow=sum(WET.values()))
    half = {**WET, "methanol": whole.injection / 2 / tc.compound("methanol").molar_mass}
    assert tc.hydrate_dose(flash(half), flow=sum(half.values())).injection == pytest.approx(whole.injection / 2, 1e-4)
    assert tc.hydrate_dose(flash(WET), salts={"NaCl": 0.05}, flow=sum(WET.values())).injection < 0.9 * whole.injection


@pytest.mark.parametrize(("feed", "T"), [(WET, 300.0), (GAS, 260.0), ({"water": 1.0}, 280.0)])
def test_a_safe_stream_needs_nothing(feed, T):
    assert tc.hydrate_dose(flash(feed, T)).injection == 0.0


def test_refusals():
    state = flash(WET)
    with pytest.raises(tc.NoSolutionError, match="20 wt% MEG"):
        tc.hydrate_dose(state, inhibitor="MEG", lean=0.2)
    for arguments, text in [({"lean": 80}, "0.8 for 80"), ({"flow": -1}, "flow"), ({"inhibitor": "NaCl"}, "methanol")]:
        with pytest.raises(tc.InputError, match=text):
            tc.hydrate_dose(state, **arguments)


@pytest.mark.parametrize("shift", [False, True])
def test_a_tuned_package_that_lacks_the_inhibitor_keeps_its_parameters(shift):
    """The dose is that of the same package with the inhibitor listed."""
    options = {"kij": {("methane", "n-heptane"): 0.15, ("methane", "water"): 0.1}, "volume_shift": shift}
    packages = [tc.package("cpa", names, **options) for names in ([*WET], [*WET, "methanol"])]
    lacking, listing = (tc.hydrate_dose(each.flash(WET, T=277.0, P=7e6)) for each in packages)
    assert dict(lacking.state.package.model_parameters) == dict(packages[1].model_parameters)
    assert lacking.injection == pytest.approx(listing.injection, rel=1e-9)
    assert lacking.lost_to_condensate != pytest.approx(tc.hydrate_dose(flash(WET)).lost_to_condensate, rel=0.01)
    assert not any("default parameters" in note for note in lacking.notes)


def test_another_package_gives_way_with_a_warning():
    with pytest.warns(tc.ThermoWarning, match="default parameters, not with those of the stream's peng-robinson"):
        tc.hydrate_dose(flash(WET, model="peng-robinson"))
