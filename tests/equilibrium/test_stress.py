"""A quick slice of benchmarks/stress.py, and proof that its judge tells wrong answers from right ones."""

import functools
from types import SimpleNamespace

import numpy as np
import pytest

import thermo_core as tc
from judge import CHECKS, TOO_MANY_PHASES, Generator, faults, try_case
from judge.boundaries import wrong_flashes
from judge.cases import CASES_PER_MIXTURE, usual_generator
from judge.known import CASES, package_of

SPLITS = {name: case for name, case in CASES.items() if "P" in case["spec"] and "T" in case["spec"]}
SPLITS = {name: case for name, case in SPLITS.items() if len(case["expect"]["phases"]) > 1}


def failures(generator, numbers, checks):
    found = [(number, finding) for number in numbers for finding in try_case(generator.case(number), checks)[1]]
    return [(number, finding) for number, finding in found if finding.kind != TOO_MANY_PHASES]


@pytest.mark.parametrize("model", ["peng-robinson", "srk"])
def test_pt_flashes_and_their_ph_round_trips(model):
    assert failures(Generator(model, seed=1), range(1000), ["PH"]) == []


def test_every_specification_and_the_phase_boundaries():
    assert failures(Generator("peng-robinson", seed=2), range(0, 1000, 5), CHECKS) == []


@pytest.mark.parametrize("model", ["srk", "cpa", "unifac-dortmund"])
def test_every_specification_with_solids(model):
    assert failures(usual_generator(model, seed=3, solids=True), range(0, 300, 5), CHECKS) == []


def test_the_judge_sees_a_missing_solid():
    fluids = tc.package("peng-robinson", ["methane", "carbon dioxide"])
    with pytest.warns(tc.ThermoWarning, match="would freeze"):
        state = fluids.flash([0.98, 0.02], T=130.0, P=5e5)
    assert "solid carbon dioxide" in faults(fluids.with_settings(solids=True), state.z, state)["unstable"]


@pytest.mark.parametrize(("seed", "number"), [(21, 1507), (33, 3383), (33, 3873), (33, 4799), (33, 4904), (33, 7744)])
def test_a_vapor_fraction_on_a_narrow_island_is_found(seed, number):
    """A PT flash gave each of these fractions, just under a cricondenbar or at a kink, so a solution exists."""
    assert failures(Generator("srk", seed), [number], ["PF", "TF", "boundary"]) == []


def test_water_that_is_stable_only_with_its_dissolved_traces_is_found():
    assert failures(Generator("peng-robinson", 71), [614], ["boundary"]) == []


def test_five_phases_on_the_way_do_not_end_the_search():
    """Four liquids drop out of this nitrogen before it is seen to be a liquid itself, which takes two of them back."""
    case = Generator("peng-robinson", seed=0).case(1800)
    state = case.package.flash(case.z, T=77.214, P=1e5)
    assert faults(case.package, case.z, state) == {}


def test_a_vanishing_phase_does_not_stall_the_others():
    assert failures(Generator("srk", 40, (), (60.0, 200.0), (1e3, 1e7)), [5399, 6433], ["PH"]) == []


JUST_STABLE = {
    "a second gas-rich liquid beyond a long Newton step": [(4, 77), (4, 159), (4, 253), (4, 576)],
    "a liquid stripped of its oil beyond a long Newton step": [(4, 225), (4, 267), (4, 585)],
    "the twin of a nearly pure critical fluid": [(4, 344), (4, 408), (4, 464)],
    "a vapour whose amount is below the first seed": [(0, 574), (1, 380)],
    "a phase that vanishes at nearly equal fugacities": [(1, 585), (2, 150)],
}


@pytest.mark.parametrize("mixtures", JUST_STABLE.values(), ids=JUST_STABLE)
def test_a_phase_that_has_just_become_stable_is_found(mixtures):
    """Gibbs's tangent-plane criterion, with the envelope's incipient phases as witnesses."""
    for seed, number in mixtures:
        case = Generator(("peng-robinson", "srk")[number % 2], seed).case(CASES_PER_MIXTURE * number)
        assert wrong_flashes(case.package, case.z, case.package.envelope(case.z)) == []


@pytest.mark.parametrize(("model", "seed", "number"), [("patel-teja", 8, 21), ("klc1", 9, 350), ("klc1", 10, 114)])
def test_a_liquid_between_an_oil_and_a_dense_gas_is_found(model, seed, number):
    """The same criterion. A plain substitution step from the oil lands in the gas."""
    case = Generator(model, seed).case(CASES_PER_MIXTURE * number)
    assert wrong_flashes(case.package, case.z, case.package.envelope(case.z)) == []


HARD_LIQUIDS = {
    "between a heavy solute and a dense gas": [("patel-teja", 13, 19), ("srk", 101, 243), ("klc1", 200, 1388)],
    "a nearly pure solvent near its critical point": [("klc1", 13, 712), ("klc1", 13, 724), ("klc1", 13, 744)],
    "close to another liquid": [("patel-teja", 13, 341), ("peng-robinson", 101, 332), ("klc1", 200, 2328)],
    "between a vapour and a liquid in its traces": [("srk", 200, 87), ("srk", 200, 1063)],
    "rich in supercritical water": [("klc1", 13, 38), ("patel-teja", 13, 451)],
    "so tiny that rounding hides its energy": [("klc1", 13, 40), ("klc1", 13, 762), ("klc1", 200, 2348)],
}


@pytest.mark.parametrize("mixtures", HARD_LIQUIDS.values(), ids=HARD_LIQUIDS)
def test_a_liquid_that_has_just_become_stable_is_found_and_converged(mixtures):
    """The same criterion."""
    for model, seed, number in mixtures:
        case = Generator(model, seed).case(CASES_PER_MIXTURE * number)
        assert wrong_flashes(case.package, case.z, case.package.envelope(case.z)) == []


HIDDEN = {
    "passed over by a Newton step that leaps in density": ("srk", 701, 29, 341.27286172, 5991459.9306, 2),
    "beyond an iterate of an earlier trial": ("psrk", 904, 78, 128.86943499, 3918537.0933, 4),
    "found only from a gas far above its critical temperature": ("psrk", 904, 23, 970.65370644, 59739077.256, 2),
}


@pytest.mark.parametrize(("model", "seed", "number", "T", "P", "count"), HIDDEN.values(), ids=HIDDEN)
def test_a_phase_that_few_trials_reach_is_found(model, seed, number, T, P, count):
    """Each state lies just inside a line of its envelope. The judge confirms the phases by their fugacities."""
    case = usual_generator(model, seed).case(CASES_PER_MIXTURE * number)
    state = case.package.flash(case.z, T=T, P=P)
    assert len(state.phases) == count
    assert faults(case.package, case.z, state) == {}


@pytest.mark.parametrize("model", sorted(tc.models()))
def test_every_model_on_the_mixtures_that_it_is_for(model):
    assert failures(usual_generator(model, seed=3), range(0, 60, 6), ["PH"]) == []


def test_a_model_judged_on_its_own_fugacities():
    generator = Generator("peng-robinson-78", compounds=["methane", "n-decane", "water"])
    assert failures(generator, range(0, 100, 10), ["PH"]) == []


def test_a_case_depends_on_seed_and_number_alone():
    used = Generator("srk", seed=3)
    used.case(5)
    assert used.case(77).z == Generator("srk", seed=3).case(77).z != Generator("srk", seed=4).case(77).z


def state_of(package, T, P, phases):
    """A state made of (fraction, x) pairs, with no flash."""
    made = []
    for fraction, x in phases:
        roots = [package.phase(x, T=T, P=P, kind=kind) for kind in ("liquid", "vapor")]
        root = min(roots, key=lambda phase: np.dot(x, phase.ln_phi))
        made.append(SimpleNamespace(kind="liquid", fraction=fraction, x=x, Z=root.Z, density=root.density))
    return SimpleNamespace(T=T, P=P, phases=sorted(made, key=lambda phase: phase.density))


@pytest.mark.parametrize("case", SPLITS.values(), ids=SPLITS)
def test_judge_accepts_the_known_split_and_refuses_one_phase(case):
    package, z = package_of(case), np.array(case["z"]) / sum(case["z"])
    known = [(phase["fraction"], phase["x"]) for phase in case["expect"]["phases"]]
    assert faults(package, z, state_of(package, **case["spec"], phases=known)) == {}
    assert list(faults(package, z, state_of(package, **case["spec"], phases=[(1.0, z)]))) == ["unstable"]


def test_judge_catches_a_flash_that_lacks_the_phase_of_a_line():
    case = Generator("srk", 4).case(CASES_PER_MIXTURE * 159)
    two_phases = SimpleNamespace(phase=case.package.phase, flash=functools.partial(case.package.flash, max_phases=2))
    assert wrong_flashes(two_phases, case.z, case.package.envelope(case.z))


def test_judge_catches_a_missed_third_phase():
    case = CASES["co2_oil_three_phase"]
    package = package_of(case)
    state = package.flash(case["z"], **case["spec"], max_phases=2)
    assert list(faults(package, case["z"], state)) == ["unstable"]


@pytest.mark.parametrize("model", ["srk", "redlich-kwong"])
def test_judge_catches_a_bad_balance_unequal_fugacities_and_a_missed_split(model):
    package, z = tc.package(model, ["methane", "n-butane"]), [0.5, 0.5]
    phases = [(phase.fraction, phase.x) for phase in package.flash(z, T=300.0, P=20e5).phases]
    assert faults(package, z, state_of(package, 300.0, 20e5, phases)) == {}
    assert list(faults(package, [0.5001, 0.4999], state_of(package, 300.0, 20e5, phases))) == ["balance"]
    assert list(faults(package, z, state_of(package, 300.001, 20e5, phases))) == ["fugacity"]
    assert list(faults(package, z, state_of(package, 300.0, 20e5, [(1.0, z)]))) == ["unstable"]
