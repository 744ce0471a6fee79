"""Envelopes, judged by isothermal flashes, by saturation flashes and by thermopack."""

import csv
import json
import pickle
import shlex

import numpy as np
import pytest

import thermo_core as tc
from judge.boundaries import false_points, flash_is_at_fault, missed_boundaries
from judge.cases import CASES_PER_MIXTURE, Generator
from thermo_core.cli import main
from thermo_core.equilibrium.envelope import edges, network

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

GAS = {"methane": 0.75, "ethane": 0.1, "n-butane": 0.1, "n-heptane": 0.05}


def traced(feed, model="peng-robinson", kij=None, **options):
    """The package and a complete envelope, each of whose points the flash agrees with."""
    pkg = tc.package(model, list(feed), **({} if kij is None else {"kij": kij}))
    envelope = pkg.envelope(feed, **options)
    assert envelope.complete, envelope.problems
    assert false_points(pkg, feed, envelope) == []
    return pkg, envelope


def kinds(line):
    return list(dict.fromkeys(line.kind.tolist()))


def test_one_curve_runs_through_the_critical_point():
    _, envelope = traced(GAS)
    (line,) = envelope.lines
    assert (kinds(line), line.ends) == (["dew", "critical", "bubble"], ("P_min", "P_min"))
    assert envelope.P[0] == envelope.P[-1] == 1e5
    assert (envelope.P.max(), envelope.T.max()) == (envelope.cricondenbar.P, envelope.cricondentherm.T)
    np.testing.assert_allclose(envelope.x[envelope.kind == "critical"][0], envelope.z, rtol=1e-5)


def test_summits_are_solved_for_whatever_the_step():
    pkg, coarse = traced(GAS, step=2)
    fine = pkg.envelope(GAS, step=0.1)
    assert fine.T.size > 8 * coarse.T.size
    for name in ("critical_point", "cricondenbar", "cricondentherm"):
        np.testing.assert_allclose(getattr(coarse, name), getattr(fine, name), rtol=2e-6)
    near = 1 + np.linspace(-0.01, 0.01, 41)
    for factor, most in ((1 - 1e-7, 2), (1 + 1e-7, 1)):
        T, P = coarse.cricondenbar
        assert pkg.flash_many(GAS, T=T * near, P=P * factor).phase_count.max() == most
        T, P = coarse.cricondentherm
        assert pkg.flash_many(GAS, T=T * factor, P=P * near).phase_count.max() == most


@pytest.mark.parametrize("seed", range(12))
def test_critical_point_equals_thermopacks(seed):
    cubic = pytest.importorskip("thermopack.cubic").cubic
    random = np.random.default_rng(seed)
    alkanes = ["methane", "ethane", "propane", "n-butane", "n-pentane", "n-hexane", "n-heptane"]
    names = random.permutation(alkanes)[: random.integers(2, 8)].tolist()
    z = random.dirichlet(np.full(len(names), 2.0))
    pkg = tc.package("peng-robinson", names, kij=np.zeros((z.size, z.size)))
    peer = cubic(",".join(["PSEUDO"] * z.size), "PR")
    constants = zip(*[(c.Tc, c.Pc, c.omega, c.molar_mass) for c in pkg.compounds], strict=True)
    peer.init_pseudo(",".join(f"X{i}" for i in range(z.size)), *constants)
    T, _, P = peer.critical(z)
    np.testing.assert_allclose(pkg.envelope(z).critical_point, (T, P), rtol=1e-6)


@pytest.mark.parametrize("model", ["peng-robinson", "srk", "van-der-waals"])
def test_a_pure_compound_ends_at_its_own_critical_constants(model):
    pkg, envelope = traced({"methane": 0.0, "propane": 1.0}, model)
    propane = pkg.compounds[1]
    assert envelope.lines[0].ends == ("P_min", "critical point")
    assert envelope.critical_point == envelope.cricondenbar == envelope.cricondentherm
    np.testing.assert_allclose(envelope.critical_point, (propane.Tc, propane.Pc), rtol=1e-6)
    saturated = pkg.flash_many([0, 1], T=envelope.T[:-1], vapor_fraction=0.5)
    np.testing.assert_allclose(saturated.P, envelope.P[:-1], rtol=1e-8)


@pytest.mark.parametrize("amount", [0.0, 1e-15])
def test_an_absent_or_trace_compound_changes_nothing(amount):
    without, envelope = traced(GAS)[1], traced({"propane": amount, **GAS})[1]
    for name in ("critical_point", "cricondenbar", "cricondentherm"):
        np.testing.assert_allclose(getattr(envelope, name), getattr(without, name), rtol=2e-6)
    assert envelope.x.shape[1] == 5 and envelope.x[:, 0].max() <= 100 * amount


@pytest.mark.parametrize(
    ("feed", "kij"),
    [
        ({"propane": 0.5, "propylene": 0.5}, 0.0),
        ({"n-butane": 1.0, "ethane": 1e-12}, 0.0),
        ({"carbon dioxide": 0.67, "ethane": 0.33}, 0.13),
    ],
)
def test_narrow_and_azeotropic_mixtures_close(feed, kij):
    _, envelope = traced(feed, kij={tuple(feed): kij})
    assert (kinds(envelope.lines[0]), envelope.lines[0].ends) == (["dew", "critical", "bubble"], ("P_min", "P_min"))


@pytest.mark.parametrize("gas", ["hydrogen", "nitrogen"])
def test_an_open_curve_has_no_cricondenbar_and_says_where_it_ends(gas):
    _, envelope = traced({gas: 0.7, "n-decane": 0.3}, kij={(gas, "n-decane"): 0.11})
    assert envelope.lines[0].ends == ("P_min", "P_max") and envelope.lines[0].P[-1] == 1e8
    assert envelope.cricondenbar is None and envelope.T.max() == envelope.cricondentherm.T


def test_a_wet_gas_has_a_water_dew_line_and_its_hydrocarbon_envelope():
    feed = {**GAS, "water": 0.02}
    pkg, wet = traced(feed)
    hydrocarbon, water = wet.lines
    assert kinds(hydrocarbon) == ["dew", "critical", "bubble"] and "water dew" in water.kind
    assert set(hydrocarbon.phase_count) == set(water.phase_count) == {2, 3}
    assert wet.T.size == hydrocarbon.T.size + water.T.size and water.x[:, -1].min() > 0.99
    np.testing.assert_allclose(wet.cricondenbar, traced(GAS)[1].cricondenbar, rtol=0.01)
    assert missed_boundaries(pkg, feed, wet) == []
    assert set(pkg.envelope(feed, max_phases=2).phase_count) == {2}


def test_a_three_phase_point_breaks_the_curve():
    """Methane and hexane form two liquids just above methane's critical point."""
    feed = {"methane": 0.95, "n-hexane": 0.05}
    pkg, envelope = traced(feed, kij={tuple(feed): 0.04})
    assert {2, 3} <= set(np.concatenate([line.phase_count for line in envelope.lines]))
    assert missed_boundaries(pkg, feed, envelope, np.linspace(10e5, 100e5, 10)) == []


@pytest.mark.parametrize(("model", "second"), [("nrtl", "ethanol"), ("unifac", "toluene")])
def test_an_activity_model_has_no_critical_point(model, second):
    _, envelope = traced({"water": 0.6, second: 0.4}, model)
    assert envelope.critical_point is envelope.cricondenbar is envelope.cricondentherm is None
    assert "bubble" in envelope.kind and all(set(line.ends) == {"P_min", "P_max"} for line in envelope.lines)


@pytest.mark.parametrize("water", [0.0, 0.02])
def test_quality_lines_have_their_vapor_fraction_and_meet_at_the_critical_point(water):
    feed = {**GAS, "water": water}
    pkg, envelope = traced(feed, quality=[0.1, 0.5, 0.9])
    for fraction, line in envelope.quality_lines.items():
        assert line.ends == ("P_min", "critical point")
        np.testing.assert_allclose((line.T[-1], line.P[-1]), envelope.critical_point, rtol=1e-5)
        states = pkg.flash_many(feed, T=line.T[:-1], P=line.P[:-1])
        np.testing.assert_allclose(states.vapor_fraction, fraction, atol=1e-4)


def test_a_window_cuts_the_curve():
    pkg, envelope = traced(GAS, T_min=220.0, P_max=100e5)
    assert sorted(sorted(line.ends) for line in envelope.lines) == [["P_max", "P_min"], ["P_max", "T_min"]]
    assert (envelope.T.min(), envelope.P.max(), envelope.cricondenbar) == (220.0, 100e5, None)
    with pytest.raises(tc.NoSolutionError, match="No phase boundary"):
        pkg.envelope(GAS, T_min=500.0)


def test_a_line_that_is_lost_is_never_lost_in_silence(monkeypatch):
    pkg = tc.package("peng-robinson", list(GAS))
    monkeypatch.setattr(network, "MOST_POINTS", 12)
    with pytest.warns(tc.ThermoWarning, match="could not be followed past"):
        envelope = pkg.envelope(GAS)
    assert not envelope.complete and envelope.cricondenbar is None
    assert [line.ends for line in envelope.lines] == [("P_min", "lost")] * 2


def test_a_flash_that_fails_at_the_edge_is_not_passed_over_in_silence(monkeypatch):
    flash_at = edges.EdgeSearch._flash_at
    monkeypatch.setattr(edges.EdgeSearch, "_flash_at", lambda s, where: (0, None) if where == 3 else flash_at(s, where))
    with pytest.warns(tc.ThermoWarning, match="could not be solved near 600 K, 1000 bar"):
        assert not tc.package("peng-robinson", list(GAS)).envelope(GAS, T_max=600.0).complete


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"quality": 1.0}, "below 1"),
        ({"quality": ["half"]}, "quality"),
        ({"step": 0}, "step"),
        ({"max_phases": 1}, "max_phases"),
        ({"P_min": 2e5, "P_max": 1e5}, "P_min must lie below"),
        ({"T_min": -5}, "out of range"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(tc.InputError, match=words):
        tc.package("srk", list(GAS)).envelope(GAS, **options)


def test_an_envelope_is_immutable_and_pickles():
    envelope = traced(GAS, quality=0.5)[1]
    copy = pickle.loads(pickle.dumps(envelope))
    assert repr(copy) == repr(envelope) and np.array_equal(copy.T, envelope.T)
    assert not copy.T.flags.writeable and not copy.quality_lines[0.5].P.flags.writeable
    with pytest.raises(AttributeError):
        envelope.T = None
    with pytest.raises(TypeError):
        envelope.quality_lines[0.1] = None


def drawn(number, seed=0):
    """A mixture of benchmarks/envelopes.py."""
    return Generator(("peng-robinson", "srk")[number % 2], seed).case(CASES_PER_MIXTURE * number)


@pytest.mark.parametrize(
    ("seed", "number", "T", "P", "count"),
    [(0, 84, 105.0, 7e5, 4), (0, 101, 120.0, 1e5, 4), (0, 261, 185.0, 1e5, 3), (1, 13, 179.0, 1e5, 3)],
)
def test_a_band_of_a_further_phase_that_meets_no_other_line_is_found(seed, number, T, P, count):
    """The flash has that many phases at T and P, and one fewer on both sides."""
    case = drawn(number, seed)
    assert len(case.package.flash(case.z, T=T, P=P).phases) == count
    envelope = case.package.envelope(case.z)
    (band,) = (line for line in envelope.lines if line.ends in (("P_min",) * 2, ("T_min",) * 2) and around(line, T, P))
    assert set(band.phase_count) == {count}
    assert false_points(case.package, case.z, envelope) == missed_boundaries(case.package, case.z, envelope) == []


@pytest.mark.parametrize(
    ("seed", "number", "T", "count"),
    [
        (12, 519, 184.48, 3),  # one liquid gives way to another, between two lines on which the first is incipient
        (20, 216, 154.5, 3),
        (17, 30, 120.0, 4),  # a third liquid comes and goes while the two others are far from splitting
    ],
)
def test_a_band_between_two_places_with_like_phases_is_found(seed, number, T, count):
    """The flash has that many phases at T and 1 bar, and one fewer a few kelvin to both sides."""
    case = drawn(number, seed)
    assert len(case.package.flash(case.z, T=T, P=1e5).phases) == count
    envelope = case.package.envelope(case.z)
    assert envelope.complete, envelope.problems
    assert false_points(case.package, case.z, envelope) == missed_boundaries(case.package, case.z, envelope) == []


def around(line, T, P):
    """Whether a line with more than two phases throughout spans a point."""
    return line.phase_count.min() > 2 and line.T.min() < T < line.T.max() and line.P.min() <= P < line.P.max()


@pytest.mark.parametrize(("number", "gas", "rtol"), [(572, "hydrogen", 1e-5), (51, "nitrogen", 1e-3)])
def test_a_nearly_pure_gas_over_an_oil_passes_its_own_critical_point(number, gas, rtol):
    """The hydrogen holds less than 1e-40 of other compounds there, and the nitrogen 2e-5."""
    case, pure = drawn(number), tc.compound(gas)
    envelope = case.package.envelope(case.z)
    assert all("fifth phase" in text for text in envelope.problems), envelope.problems
    coldest = min((line.T[k], line.P[k]) for line in envelope.lines for k in np.flatnonzero(line.kind == "critical"))
    np.testing.assert_allclose(coldest, (pure.Tc, pure.Pc), rtol=rtol)


@pytest.mark.parametrize(("seed", "number"), [(0, 319), (1, 109), (1, 273)])
def test_a_line_between_two_liquids_that_are_nearly_one_is_followed(seed, number):
    case = drawn(number, seed)
    envelope = case.package.envelope(case.z)
    assert all("fifth phase" in text for text in envelope.problems), envelope.problems
    assert missed_boundaries(case.package, case.z, envelope) == []


def test_a_line_that_stops_at_a_fifth_phase_says_so_and_has_no_summit_there():
    case = drawn(350)
    with pytest.warns(tc.ThermoWarning, match="where a fifth phase appears"):
        envelope = case.package.envelope(case.z)
    line = envelope.lines[0]
    assert line.ends == ("P_min", "lost") and line.P[-1] == line.P.max() and envelope.cricondenbar is None


@pytest.mark.parametrize("number", range(40))
def test_random_mixtures_agree_with_flashes(number):
    case = drawn(number)
    envelope = case.package.envelope(case.z)
    assert all("fifth phase" in text for text in envelope.problems), envelope.problems
    for T, P, _ in false_points(case.package, case.z, envelope):
        assert flash_is_at_fault(case.package, case.z, T, P)
    assert missed_boundaries(case.package, case.z, envelope) == []


def test_the_command_gives_the_numbers_of_the_api(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line = shlex.split("envelope srk methane=0.7 n-butane=0.3 -q 50% --P-min 2bar --T-min '-100 degC'")
    expected = tc.package("srk", ["methane", "n-butane"]).envelope([7, 3], P_min=2e5, T_min=173.15, step=0.5)
    assert main([*line, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["T"] == pytest.approx(expected.T) and result["complete"] and list(result["quality_lines"]) == ["0.5"]
    assert result["critical_point"] == pytest.approx(expected.critical_point._asdict())

    assert main([*line, "--csv", "curve.csv", "--plot", "curve.svg"]) == 0
    assert f"{expected.cricondenbar.P / 1e5:.6g} bar" in capsys.readouterr().out.partition("Cricondenbar")[2]
    rows = list(csv.DictReader((tmp_path / "curve.csv").read_text().splitlines()))
    assert [float(row["T (degC)"]) for row in rows if row["Line"] == "1"] == pytest.approx(expected.T - 273.15)
    assert "Bubble line" in (tmp_path / "curve.svg").read_text()
    assert (main([*line[:-1], "600"]), main([*line, "-q", "2"])) == (1, 2)


def test_a_ratio_that_changes_sign_alone_is_no_critical_point():
    """At a critical point of the feed, the incipient phase has the feed's composition."""
    case = Generator("peng-robinson", 300).case(CASES_PER_MIXTURE * 126)
    line = case.package.envelope(case.z).lines[0]
    assert line.x.sum(axis=1) == pytest.approx(1.0)
    assert line.x[line.kind == "critical"] == pytest.approx(np.array([case.z]), abs=1e-3)
