"""A warning comes once, when a user asks for the number. The searches' trial points neither give it nor use it up."""

import contextlib
import dataclasses
import itertools
import pickle
import warnings

import numpy as np
import pytest

import thermo_core as tc
from capeopen_bridge.dwsim import served
from thermo_core import diagrams, plugin
from thermo_core.packages.cautions import RESTS_ON

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
WET, Z, AT = ["methane", "n-hexane", "water"], [0.6, 0.2, 0.2], {"T": 293.15, "P": 50e5}
OF_THE_FLASH = {
    "package",
    "T",
    "P",
    "x",
    "z",
    "kind",
    "fraction",
    "phases",
    "vapor_fraction",
    "doubts",
    "expected_error",
}
METHODS = {"plot", "to_frame"}
PROPERTIES = sorted({name for name in (*dir(tc.Phase), *dir(tc.State)) if name[0] != "_"} - OF_THE_FLASH - METHODS)


@contextlib.contextmanager
def heard():
    texts = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield texts
    texts += [str(each.message) for each in caught]


def doubtful(names=WET, model="srk", **limits):
    """A model with a caution for every property of a liquid. The caution reads the phase, which must not warn."""

    def judge(phase):
        is_oil = phase.kind == "liquid" and phase.density > 0.0 and phase.x[-1] < 0.5
        return [tc.Doubt(name, f"rough {name}") for name in PROPERTIES if is_oil]

    valid = plugin.Validity("Limited.", **limits).with_rules(plugin.Rule(judge, PROPERTIES))
    return tc.package(dataclasses.replace(tc.models()[model], validity=lambda *_: valid), names)


def its_own(texts):
    return [text for text in texts if text.startswith("rough") or text.endswith("Limited.")]


@pytest.mark.parametrize("quantity", PROPERTIES)
def test_each_getter_warns_of_its_own_quantity_once(quantity):
    for owner in (tc.Phase, tc.State):
        if hasattr(owner, quantity):
            pkg = doubtful()
            liquid = pkg.phase([0, 1, 0], **AT, kind="liquid")
            result = liquid if owner is tc.Phase else pkg.flash(Z, **AT)
            with heard() as first:
                getattr(result, quantity)
            with heard() as second:
                getattr(result, quantity)
            expected = {f"rough {name}" for name in (quantity, RESTS_ON.get(quantity, quantity))}
            assert (sorted(its_own(first)), second) == (sorted(expected), [])


def test_the_caution_knows_the_phase_and_the_warning_names_the_users_line():
    vapor, oil, _ = doubtful().flash(Z, **AT).phases
    with heard() as texts:
        assert vapor.density > 0.0
    assert texts == []
    with pytest.warns(tc.ThermoWarning, match="rough density") as caught:
        assert oil.density > 0.0
    assert caught[0].filename == __file__


@pytest.mark.parametrize("name", ["density", "phase_density", "gibbs_energy"])
def test_arrays_warn_as_single_states_do(name):
    states = doubtful().flash_many(Z, T=[700.0, np.nan, 293.15], P=50e5)
    with heard() as texts:
        getattr(states, name), getattr(states, name)
    assert its_own(texts) == [f"rough {name.removeprefix('phase_')}"]


def test_an_activity_model_keeps_its_cautions_for_properties():
    excess = tc.models()["ideal"].excess
    valid = plugin.Validity().with_rules(plugin.Rule(lambda phase: [tc.Doubt("cp", "rough cp")], ["cp"]))
    model = plugin.activity_model("doubtful", "", "", excess.resolve, excess.build, lambda *_: valid)
    with pytest.warns(tc.ThermoWarning, match="rough cp"):
        assert tc.package(model, ["water"]).phase([1.0], T=300.0, P=1e5).cp > 0.0


def test_a_quiet_package_gives_the_same_numbers_and_uses_nothing_up():
    pkg = doubtful(Tmin=300.0)
    with heard() as texts:
        state = plugin.quiet(pkg).flash(Z, **AT)
        density = state.density, state.phases[1].viscosity, plugin.quiet(pkg).flash_many(Z, **AT).density
    assert texts == []
    with heard() as texts:
        state = pkg.flash(Z, **AT)
        assert (state.density, state.phases[1].viscosity, pytest.approx(state.density)) == density
    assert texts[0].endswith("Limited.")
    assert its_own(texts)[1:] == ["rough density", "rough viscosity"]
    assert state.package is state.phases[0].package is pkg


JOBS = {
    "repr": lambda pkg: repr(pkg.flash(Z, **AT)) + pkg.flash(Z, **AT)._repr_html_(),
    "saturate": lambda pkg: tc.saturate(pkg, [0.9, 0.1, 0.0], **AT),
    "dew_points": lambda pkg: tc.dew_points(pkg, [0.989, 0.01, 0.001], P=50e5),
    "hydrate_risk": lambda pkg: tc.hydrate_risk(pkg.flash([0.95, 0.0, 1e-4], **AT)),
    "pxy": lambda pkg: diagrams.pxy(pkg, T=300.0, compounds=WET[:2]),
    "azeotropes": lambda pkg: diagrams.azeotropes(pkg, P=1e5, compounds=WET[1:]),
}


@pytest.mark.parametrize("job", [job for job in JOBS if job != "repr"])  # a printed state warns of what it shows
def test_a_job_with_its_answer_in_range_leaves_every_warning_for_the_user(job):
    """The dew points are searched for from above the critical point of water, and so from far outside this range."""
    pkg = doubtful(Tmin=250.0, Tmax=400.0)
    with heard() as texts:
        JOBS[job](pkg)
    assert its_own(texts) == []
    with heard() as texts:
        assert pkg.flash(Z, T=249.0, P=50e5).density > 0.0
    assert len(its_own(texts)) == 2


@pytest.mark.parametrize("job", JOBS)
def test_a_job_with_its_answer_out_of_range_warns(job):
    pkg = doubtful(Tmax=200.0)
    with pytest.warns(tc.ThermoWarning, match="outside the range"):
        JOBS[job](pkg)


def test_a_dew_point_that_is_not_found_warns_if_the_search_ended_out_of_range():
    pkg = doubtful(["nitrogen", "water"], Tmin=250.0)
    with pytest.warns(tc.ThermoWarning, match="outside the range"):
        assert tc.dew_points(pkg, [1.0, 0.0], P=1e4).hydrocarbon_T is None


def test_curves_that_show_a_property_warn_of_it():
    pkg = doubtful(["methanol", "ethanol"], "ideal")
    with heard() as texts:
        diagrams.mixing_curves(pkg, T=330.0, points=11)
    assert sorted(texts) == ["rough excess_enthalpy", "rough excess_gibbs_energy", "rough ln_gamma"]


def test_the_dosed_stream_that_a_user_gets_still_warns():
    pkg = doubtful(["methane", "water", "methanol"], "cpa")
    with heard() as texts:
        dose = tc.hydrate_dose(pkg.flash([0.9, 0.1, 0.0], T=275.0, P=80e5))
    assert its_own(texts) == []
    assert dose.state.package is pkg


def test_a_pickled_state_warns_as_a_new_one():
    state = pickle.loads(pickle.dumps(plugin.quiet(tc.package("nrtl", ["water"])).flash([1.0], T=300.0, P=1e5)))
    with pytest.warns(tc.ThermoWarning, match="outside the range"):
        state.package.flash([1.0], T=300.0, P=1e8)


def test_a_host_asks_after_its_own_flashes():
    pkg = doubtful(Tmin=300.0)

    with heard() as texts:
        first, again = (served.doubts(pkg, [0.0, 1.0, 0.0], 293.15, 50e5, "liquid") for _ in range(2))
        assert pkg.flash(Z, **AT).enthalpy < 0.0
    assert sum(text.endswith("Limited.") for text in first) == 1
    names = itertools.chain(*served.STREAM_PROPERTIES.values())
    assert {text for text in first if text.startswith("rough")} == {f"rough {name}" for name in names}
    assert again == its_own(texts) == []


OILS = ["n-hexane", "n-heptane", "n-octane", "n-nonane", "n-decane"]
OILY_GAS = {"methane": 0.5} | dict.fromkeys(OILS, 0.1)


def immiscible(compounds):
    """With this made-up kij each oil is a liquid of its own, so five of them need more than four phases."""
    return tc.package("srk", compounds, kij=dict.fromkeys(itertools.combinations(OILS, 2), 0.4))


def hydrate_model(**changes):
    usual = tc.hydrate_models()[tc.hydrate_point({"methane": 1.0}, P=50e5).model]
    return dataclasses.replace(usual, **changes)


def solids_over_five_oils():
    def build(gas, solutes):
        return dataclasses.replace(hydrate_model().build(gas, solutes), gas=immiscible(gas))

    tc.flash_with_solids(OILY_GAS | {"water": 1.0}, **AT, model=hydrate_model(build=build, partition=None))


def dry_stream_of_five_oils(job):
    pkg = immiscible([*OILY_GAS, "methanol", "water"])
    job(pkg.flash(OILY_GAS | {"water": 1e-7}, **AT, max_phases=3), model=hydrate_model(partition="srk"))


def saturate_five_oils():
    with contextlib.suppress(tc.NoSolutionError):  # the aqueous liquid may be the one that is left out
        tc.saturate(immiscible([*OILY_GAS, "water"]), OILY_GAS, **AT)


FIVE_PHASES = {
    "saturate": saturate_five_oils,
    "dew_points": lambda: tc.dew_points(immiscible([*OILY_GAS, "water"]), OILY_GAS | {"water": 1e-4}, P=50e5),
    "flash_with_solids": solids_over_five_oils,
    "hydrate_risk": lambda: dry_stream_of_five_oils(tc.hydrate_risk),
}


@pytest.mark.parametrize("job", FIVE_PHASES)
def test_an_answer_that_rests_on_four_of_five_phases_warns_once(job):
    with heard() as texts:
        FIVE_PHASES[job]()
    assert sum("More than four phases" in text for text in texts) == 1
