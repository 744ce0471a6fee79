"""The cubics against the `thermo` library. Their derivatives are checked numerically in test_conformance.py."""

import numpy as np
import pytest
from thermo import PR78MIX, PRMIX, RKMIX, SRKMIX, VDWMIX, PRMIXTranslated

import thermo_core as tc
from thermo_core.plugin import R

PEERS = {
    "van-der-waals": VDWMIX,
    "redlich-kwong": RKMIX,
    "srk": SRKMIX,
    "peng-robinson": PRMIX,
    "peng-robinson-78": PR78MIX,
}
NAMES = ["methane", "carbon dioxide", "n-butane", "n-hexadecane"]
KIJ = [[0.0, 0.1, 0.02, 0.05], [0.1, 0.0, 0.13, 0.09], [0.02, 0.13, 0.0, -0.01], [0.05, 0.09, -0.01, 0.0]]
STATES = [
    (250.0, 1e5, [0.01, 0.02, 0.77, 0.2]),
    (300.0, 2e5, [0.1, 0.1, 0.79, 0.01]),
    (320.0, 2e7, [0.7, 0.1, 0.15, 0.05]),
    (200.0, 1e8, [0.25, 0.25, 0.25, 0.25]),
    (600.0, 1e3, [0.4, 0.3, 0.2, 0.1]),
    (2500.0, 5e6, [0.4, 0.3, 0.2, 0.1]),  # some alphas have passed through zero
]


def constants(package):
    Tcs, Pcs, omegas = zip(*[(c.Tc, c.Pc, c.omega) for c in package.compounds], strict=True)
    return {"Tcs": list(Tcs), "Pcs": list(Pcs), "omegas": list(omegas), "kijs": KIJ}


def assert_matches(package, peer, x):
    sides = [(kind, side) for kind, side in (("liquid", "l"), ("vapor", "g")) if hasattr(peer, f"Z_{side}")]
    assert sides
    for kind, side in sides:
        phase = package.phase(x, T=peer.T, P=peer.P, kind=kind)
        ours = [phase.Z, phase.residual_enthalpy, phase.residual_entropy, phase.residual_cp]
        theirs = [getattr(peer, f"{name}_{side}") for name in ("Z", "H_dep", "S_dep", "Cp_dep")]
        assert ours == pytest.approx(theirs, rel=1e-8, abs=1e-10)
        ln_phi = getattr(peer, f"lnphis_{side}")
        if isinstance(peer, VDWMIX):  # its closed form leaves kij out; its partial Gibbs energies do not
            ln_phi = np.array(peer.dnG_dep_dns(getattr(peer, f"Z_{side}"))) / (R * peer.T)
        assert phase.ln_phi == pytest.approx(ln_phi, rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("model", PEERS)
@pytest.mark.parametrize(("T", "P", "x"), STATES)
def test_a_phase_matches_thermo(model, T, P, x):
    package = tc.package(model, NAMES, kij=KIJ)
    assert_matches(package, PEERS[model](T=T, P=P, zs=x, **constants(package)), x)


@pytest.mark.parametrize(("T", "P", "x"), STATES[:4])
def test_a_volume_shift_matches_thermo(T, P, x):
    shifts = [-4e-6, -1e-6, -5e-6, 6e-5]
    package = tc.package("peng-robinson", NAMES, kij=KIJ, volume_shift=dict(zip(NAMES, shifts, strict=True)))
    assert_matches(package, PRMIXTranslated(T=T, P=P, zs=x, cs=shifts, **constants(package)), x)


def test_a_volume_shift_mends_the_density_of_water_and_moves_no_equilibrium():
    plain, shifted = (tc.package("srk", ["water"], volume_shift=shift) for shift in (False, True))
    T = 0.7 * plain.compounds[0].Tc
    before, after = (package.flash([1.0], T=T, vapor_fraction=0.0) for package in (plain, shifted))
    assert pytest.approx(before.P, rel=1e-9) == after.P
    assert after.volume == pytest.approx(plain.compounds[0].liquid_volume(T), rel=1e-4)
    assert before.volume > 1.2 * after.volume


def test_a_shift_in_the_wrong_unit_is_refused():
    with pytest.raises(tc.InputError, match="m3/mol"):
        tc.package("srk", ["methane"], volume_shift={"methane": 2.5})


@pytest.mark.parametrize("P", [1e-60, 1e-20, 1e-3])
def test_a_liquid_keeps_its_fugacity_down_to_a_vacuum(P):
    """Identity: at low pressure a liquid's volume and fugacity do not depend on it."""
    package = tc.package("peng-robinson", ["n-hexadecane"])
    low, reference = (package.phase([1.0], T=200.0, P=value, kind="liquid") for value in (P, 1e-2))
    assert low.volume == pytest.approx(reference.volume, rel=1e-10)
    assert low.ln_phi + np.log(P) == pytest.approx(reference.ln_phi + np.log(1e-2), abs=1e-7)


@pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
@pytest.mark.parametrize("model", ["srk", "peng-robinson"])
def test_the_shift_of_sulfur_gives_its_melt_the_databanks_density(model):
    package = tc.package(model, ["sulfur"], volume_shift=True)
    melt = package.phase([1.0], T=395.0, P=1e5, kind="liquid")
    assert melt.volume == pytest.approx(package.compounds[0].liquid_volume(395.0), rel=0.02)
