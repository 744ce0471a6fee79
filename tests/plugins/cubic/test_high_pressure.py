"""PSRK and the self-consistent mixing rule."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from thermo import PSRK, unifac

import thermo_core as tc
from thermo_core.plugin import GammaPhi
from thermo_core.testing import check_model
from thermo_plugins.cubic.excess_mixing import GAS_VOLUME, LEAST_EXACT_Q, reduced_volume

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

BINARY = ["ethanol", "water"]


@pytest.mark.parametrize(("T", "P", "kind"), [(290.0, 80e5, "liquid"), (450.0, 5e5, "vapor")])
def test_psrk_matches_thermo(T, P, kind):
    """`thermo` takes ln(1.1 / 2.1) for the published -0.64663, which limits the agreement."""
    package, x = tc.package("psrk", ["carbon dioxide", "methane", "ethanol"]), [0.2, 0.05, 0.75]
    groups = [{117: 1}, {118: 1}, {1: 1, 2: 1, 14: 1}]
    excess = unifac.UNIFAC.from_subgroups(T, x, groups, unifac.PSRKSG, unifac.PSRKIP, version=0)
    constants = [[getattr(c, name) for c in package.compounds] for name in ("Tc", "Pc", "omega")]
    alphas = [[package.parameters[k, name].value for k in ("c3", "c2", "c1")] + [1.0] for name in package.names]
    peer = PSRK(*constants, zs=x, alpha_coeffs=alphas, ge_model=excess, T=T, P=P)
    ours, side = package.phase(x, T=T, P=P, kind=kind), "l" if kind == "liquid" else "g"
    assert_allclose(ours.volume, getattr(peer, f"V_{side}"), rtol=1e-6)
    assert_allclose(ours.residual_entropy, getattr(peer, f"S_dep_{side}"), rtol=1e-5)
    assert_allclose(ours.residual_enthalpy, getattr(peer, f"H_dep_{side}"), rtol=1e-5)


def test_scmr_with_fsac_gives_the_computed_reference():
    """The case after Flores (2016): SRK with Soave's alpha, and F-SAC's ln gamma of 0.5413169 and 0.1834426."""
    compounds = [tc.compound("ethanol", Tc=513.9, Pc=61.48e5, omega=0.645), tc.compound("water", Tc=647.1, omega=0.344)]
    package = tc.package("srk-scmr", compounds, activity="fsac", alpha="soave")
    phase = package.phase([0.3, 0.7], T=343.15, P=1e5, kind="liquid")
    assert_allclose(phase.ln_gamma, [0.541304, 0.182373], rtol=0, atol=2e-6)


@pytest.mark.parametrize("activity", ["nrtl", "uniquac", "wilson", "unifac-dortmund", "ideal"])
def test_scmr_gives_back_its_activity_model_at_low_pressure(activity):
    phase = tc.package("srk-scmr", BINARY, activity=activity).phase([0.3, 0.7], T=343.15, P=1e5, kind="liquid")
    assert_allclose(phase.ln_gamma, GammaPhi(tc.package(activity, BINARY)).ln_gamma([0.3, 0.7], T=343.15), atol=0.005)


def test_the_continued_volume_is_smooth_monotonic_and_bounded():
    q = np.linspace(-1.0, 15.0, 8001)
    u, slope, curvature = np.array([reduced_volume(each) for each in q.tolist()]).T
    exact = q >= LEAST_EXACT_Q
    assert_allclose(u[exact], (q[exact] - 1 - np.sqrt(q[exact] ** 2 - 6 * q[exact] + 1)) / 2)
    assert_allclose(np.gradient(u, q)[1:-1], slope[1:-1], rtol=0, atol=1e-6)
    assert_allclose(np.gradient(slope, q)[1:-1], curvature[1:-1], rtol=0, atol=1e-4)
    assert (slope < 0).all() and u.max() < GAS_VOLUME


@pytest.mark.parametrize("names", [["propane", "n-decane"], ["ethanol", "water"]])
def test_scmr_has_no_step_or_hump_from_a_liquid_solute_to_a_supercritical_one(names):
    """The heat capacity is held against that of SRK with quadratic mixing, which needs no continuation."""
    packages = tc.package("srk-scmr", names, activity="ideal", alpha="soave"), tc.package("srk", names)
    temperatures = np.arange(0.55, 1.15, 0.002) * packages[0].compounds[0].Tc
    ours, plain = ([package.phase([1, 1], T=T, P=300e5) for T in temperatures.tolist()] for package in packages)
    cp = np.array([phase.cp for phase in ours])
    assert_allclose(cp, [phase.cp for phase in plain], rtol=0.1)
    assert_allclose(np.diff([phase.enthalpy for phase in ours]) / np.diff(temperatures), (cp[1:] + cp[:-1]) / 2, 1e-3)


def test_scmr_keeps_its_derivatives_through_the_continuation():
    conditions = [(T, 200e5, "liquid") for T in (220.0, 250.0, 310.0, 340.0, 365.0, 375.0, 450.0, 700.0)]
    check_model("srk-scmr", ["hydrogen", "propane", "n-decane"], conditions=conditions)


@pytest.mark.parametrize("name", ["water", "ethanol", "acetone", "n-decane"])
def test_mathias_copeman_follows_the_vapor_pressure(name):
    package = tc.package("psrk", [name])
    (compound,) = package.compounds
    temperatures = np.linspace(0.45, 0.97, 12) * compound.Tc
    ours = [package.flash([1], T=T, vapor_fraction=0.0).P for T in temperatures.tolist()]
    assert np.abs(ours / compound.vapor_pressure(temperatures) - 1.0).mean() < 0.01


def test_a_pure_compound_with_soaves_constants_is_srk():
    state = {"T": 400.0, "P": 20e5}
    reference = tc.package("srk", ["ethanol"]).phase([1], **state)
    for model in ("psrk", "srk-scmr"):
        assert_allclose(tc.package(model, BINARY, alpha="soave").phase([1, 0], **state).ln_phi[0], reference.ln_phi[0])


def test_options_reach_the_activity_model_and_the_file():
    pairs = {"bij": {("ethanol", "water"): 100.0, ("water", "ethanol"): 400.0}}
    package = tc.package("srk-scmr", BINARY, activity="nrtl", activity_options=pairs, volume_shift=True)
    phase, loaded = (each.phase([1, 2], T=360.0, P=5e5) for each in (package, tc.loads(package.dumps())))
    assert_allclose(phase.ln_gamma, GammaPhi(tc.package("nrtl", BINARY, **pairs)).ln_gamma([1, 2], T=360.0), atol=0.01)
    assert phase.volume == loaded.volume
    assert_allclose(package.phase([1, 0], T=360.0, P=5e5).volume, package.compounds[0].liquid_volume(360.0), rtol=0.005)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"activity": "srk"}, "must name an activity model"),
        ({"activity": "nrtl", "activity_options": {"poynting": False}}, "no option 'poynting'"),
        ({"activity": "nrtl", "activity_options": {"dimers": True}}, "no vapour with dimers"),
        ({"alpha": "twu"}, "'soave'"),
        ({"mathias_copeman": {"water": (1.0, 2.0)}}, r"\(c1, c2, c3\)"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(tc.InputError, match=message):
        tc.package("srk-scmr", BINARY, **options)


@pytest.mark.parametrize("model", ["psrk", "srk-scmr"])
def test_a_given_volume_shift_is_taken_as_in_the_other_cubics(model):
    plain, moved = (tc.package(model, ["ethanol"], volume_shift=shift) for shift in (False, {"ethanol": 5e-6}))
    before, after = (package.phase([1], T=300.0, P=1e5).volume for package in (plain, moved))
    assert_allclose(before - after, 5e-6, rtol=1e-9)
