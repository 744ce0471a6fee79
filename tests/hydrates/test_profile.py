"""A line's profile. Expected values: `hydrate_risk` and `hydrate_dose` point by point, and balances."""

import html.parser
import pickle

import numpy as np
import pytest
from pytest import approx

import thermo_core as tc
from thermo_core.hydrates.sampling import Samples
from validation.munck_1988 import GAS

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
WET = {**GAS, "n-heptane": 0.02, "water": 0.01}
DISTANCE = np.array([0.0, 5e3, 10e3, 20e3, 30e3])
T, P = np.array([333.15, 305.15, 289.15, 280.15, 277.15]), np.array([150e5, 140e5, 130e5, 112e5, 95e5])


def package_of(feed, model="cpa"):
    return tc.package(model, list(feed))


def profile(feed=WET, model="cpa", **options):
    return tc.hydrate_profile(package_of(feed, model), feed, **{"T": T, "P": P, **options})


def risks(feed, T, P, model="cpa", **options):
    package = package_of(feed, model)
    return [tc.hydrate_risk(package.flash(feed, T=t, P=p), **options) for t, p in zip(T, P, strict=True)]


@pytest.mark.parametrize("model", ["cpa", "peng-robinson"])
@pytest.mark.parametrize("salts", [None, {"NaCl": 0.05}, tc.produced_water({"TDS": 5.0}, "wt%")])
def test_each_point_is_its_risk(model, salts):
    line = profile(model=model, salts=salts, margin=4.0)
    expected = risks(WET, T, P, model, salts=salts, margin=4.0)
    assert line.subcooling == approx([each.subcooling for each in expected], abs=1e-9)
    assert list(line.verdict) == [each.verdict for each in expected]
    assert list(line.uncertain) == [each.uncertain for each in expected]
    assert (line.worst, line.safe) == (4, False)
    assert line.risk(-1).hydrate_P == approx(expected[-1].hydrate_P)


@pytest.mark.parametrize(
    "feed",
    [WET, {**GAS, "water": 8e-4}, {**WET, "methanol": 0.002}, {**GAS, "water": 2e-3, "MEG": 3e-4}],
    ids=["wet", "partly dry", "methanol", "glycol"],
)
def test_a_long_line_in_any_order_agrees_with_its_points(feed):
    x = np.random.default_rng(1).permutation(np.linspace(0.0, 1.0, 1000))
    T, P = (277.0 + 56.0 * np.exp(-6.0 * x) + 0.3 * np.sin(40.0 * x)).round(2), 150e5 - 100e5 * x + 4e5 * np.sin(30 * x)
    line = profile(feed, T=T, P=P)
    some = [*range(60), line.worst]
    expected = risks(feed, T[some], P[some])
    assert line.subcooling[some] == approx([each.subcooling for each in expected], abs=0.01)
    assert list(line.verdict[some]) == [each.verdict for each in expected]
    assert list(line.free_water[some]) == [each.free_water for each in expected]


def test_sampling_finds_a_kink_and_a_step_with_few_evaluations():
    def function(T, P):
        return T > 310.0, [abs(T - 290.0) + 8.0 * np.log(P) + 5.0 * (T > 310.0)]

    T, P = np.linspace(330.0, 275.0, 10_000), np.linspace(150e5, 60e5, 10_000)
    samples = Samples(T, P, function, 1)
    samples.fill()
    assert samples.values[:, 0] == approx(function(T, P)[1][0], abs=0.005)
    assert samples.is_exact.sum() < 200


def test_stretches_end_where_the_subcooling_crosses_the_margin():
    line = profile(T=[300.0, 280.0, 300.0, 300.0, 290.0], P=70e5, distance=DISTANCE)
    first, second = line.stretches
    assert (first.verdict, second.verdict, second.end) == ("hydrate", "within margin", 30e3)
    assert np.interp([first.start, first.end, second.start], DISTANCE, line.subcooling) == approx(-3.0)
    backwards = profile(T=line.T[::-1], P=70e5, distance=DISTANCE[::-1])
    assert [each[:2] for each in backwards.stretches] == [approx(second[:2]), approx(first[:2])]


@pytest.mark.parametrize(("inhibitor", "lean"), [("methanol", 1.0), ("MEG", 0.8)])
def test_one_rate_protects_the_line_and_less_does_not(inhibitor, lean):
    """The last point has the most subcooling, but the first, in a warm and dense gas, loses more methanol to it."""
    feed, P = {**GAS, "water": 1e-3}, [150e5, 80e5, 40e5]
    T = tc.hydrate_curve(GAS, P=P).T - [9.0, -10.0, 10.0]
    line = profile(feed, T=T, P=P, flow=200.0)
    dose = line.dose(inhibitor, lean=lean)
    states = [line.package.flash(feed, T=t, P=p) for t, p in zip(T, P, strict=True)]
    singly = [tc.hydrate_dose(each, inhibitor=inhibitor, lean=lean, flow=200.0).injection for each in states]
    assert (dose.injection, dose.point) == (approx(max(singly), rel=1e-4), np.argmax(singly))
    assert dose.line.safe and dose.line.subcooling.max() == approx(-3.0, abs=0.01)
    assert dose.in_water + dose.lost_to_gas + dose.lost_to_condensate == approx(lean * dose.injection)
    assert (line.worst, dose.point) == (2, 0 if inhibitor == "methanol" else 2)


def test_a_safe_line_needs_nothing_until_it_is_shut_in():
    line = profile(T=[330.0, 320.0, 310.0], P=[100e5, 90e5, 80e5])
    cold = line.shut_in(277.0)
    assert line.safe and not line.stretches and line.dose().injection == 0.0
    assert cold.subcooling == approx(profile(T=277.0, P=line.P).subcooling) and cold.worst == 0
    assert cold.dose().injection > 0.0


def test_produced_water_is_diluted_by_the_water_of_the_feed():
    """Cold, nearly all water is liquid: 1 kg/s of 10 wt% brine with 0.9 kg/s of fresh water holds 0.1 of 1.9."""
    flow = 0.9 / tc.compound("water").molar_mass / 0.01
    water = tc.produced_water({"TDS": 10.0}, "wt%")
    line = profile({"methane": 0.99, "water": 0.01}, salts=water, flow=flow, water_rate=1.0)
    assert line.salt_fraction[-1] == approx(0.1 / 1.9, rel=0.01) and line.salt_fraction[0] > 1.05 * 0.1 / 1.9
    state = line.package.flash(line.z, T=T[1], P=P[1])
    assert line.subcooling[1] == approx(tc.hydrate_risk(state, salts=water.diluted(0.5)).subcooling)
    dosed = line.dose("MEG", lean=0.8)
    assert dosed.line.salt_fraction[-1] == approx(0.1 / (1.9 + dosed.injection), rel=0.01)


@pytest.mark.parametrize(
    ("feed", "verdict"), [({**GAS, "water": 0.0}, "no water"), ({"n-decane": 1.0, "water": 1.0}, "no former")]
)
def test_lines_that_cannot_form_hydrate(feed, verdict, tmp_path):
    line = profile(feed, T=np.linspace(300.0, 270.0, 300), P=1e6)
    assert set(line.verdict) == {verdict} and line.safe and line.worst == 299 and verdict in repr(line)
    line.save_report(tmp_path / "none.html", dose=line.dose())


def test_a_doubt_says_where_it_holds():
    with pytest.warns(tc.ThermoWarning):
        line = profile({"methane": 0.9, "ethane": 0.1, "water": 0.01}, T=280.0, P=[1e7, 9e7])
    assert [False, True] in [each.points.tolist() for each in line.doubts]


def test_results_are_immutable_and_travel(tmp_path):
    feed = tc.read_feed("examples/data/gas.csv")
    line = tc.hydrate_profile(tc.package("cpa", [*feed.compounds, "water"]), feed, T=T, P=P, water_rate=1e-3)
    dose = pickle.loads(pickle.dumps(line.dose()))
    assert not dose.line.T.flags.writeable and repr(pickle.loads(pickle.dumps(line))) == repr(line)
    assert line.to_frame().subcooling.tolist() == line.subcooling.tolist()
    line.plot(tmp_path / "line.png", dose=dose)


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_stands_alone_and_keeps_text_as_text(tmp_path):
    title, name = "</title><script>alert(1)</script> $x_$ & co", '<img src="x" onerror=alert(1)>'
    cut = tc.Compound(name, molar_mass=0.14, specific_gravity=0.78)
    package = tc.package("cpa", ["methane", "propane", cut, "water"])
    water = tc.produced_water({"Na": 3e4, "Cl": 46e3, "<b>": 1.0}, "mg/L")
    line = tc.hydrate_profile(package, [90, 8, 1, 1], T=T, P=P, distance=DISTANCE, salts=water).shut_in(277.0)
    line.save_report(tmp_path / "line.html", dose=line.dose(), title=title, units="field")
    page = Page((tmp_path / "line.html").read_text("utf-8"))
    assert not page.tags & {"script", "b", "link", "a"} and [link[:5] for link in page.links] == ["data:"]
    for words in (title, name, "<b>", "Assumptions", "Doubts", "gal/d", "Shut in", "thermo-core 1."):
        assert words in page.text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"T": [300.0, np.nan, 280.0], "P": 1e7}, r"T\[1\]"),
        ({"T": T - 273.15}, "kelvin"),
        ({"P": P / 1e5}, "pascal"),
        ({"P": [1e7, 1e7, -1.0, 1e7, 1e7]}, r"P\[2\]"),
        ({"P": P[:3]}, "one value for each point"),
        ({"T": [], "P": []}, "one value for each point"),
        ({"distance": [0, 1, 3, 2, 4]}, r"distance\[3\]"),
        ({"margin": -1.0}, "margin"),
        ({"water_rate": -1.0}, "water_rate"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(tc.InputError, match=words):
        profile(**options)


@pytest.mark.parametrize(
    ("feed", "options", "words"), [(WET, {"P": P / 1e3}, "pascal"), (GAS, {"salts": {"NaCl": 0.05}}, "water_rate")]
)
def test_a_line_that_is_safe_by_a_likely_slip_says_so(feed, options, words):
    with pytest.warns(tc.ThermoWarning, match=words):
        assert words in profile(feed, **options).notes[0]


@pytest.mark.parametrize("other", [{"margin": 1.0}, {"flow": 2.0}, {"salts": {"NaCl": 0.05}}, {"P": 0.9 * P}])
def test_a_report_refuses_the_dose_of_another_case(other, tmp_path):
    with pytest.raises(tc.InputError, match="own"):
        profile().save_report(tmp_path / "line.html", dose=profile(**other).dose())


@pytest.mark.parametrize("model", ["cpa", "peng-robinson"])
def test_a_water_rate_adds_water_to_a_package(model):
    """The line is that of the same package with water listed."""
    dry, kij = {**GAS, "n-heptane": 0.02}, {("methane", "n-heptane"): 0.1}
    packages = (tc.package(model, names, kij=kij) for names in ([*dry], [*dry, "water"]))
    lacking, listing = (tc.hydrate_profile(each, dry, T=T, P=P, water_rate=1e-3) for each in packages)
    assert dict(lacking.package.model_parameters) == dict(listing.package.model_parameters)
    assert lacking.subcooling == approx(listing.subcooling, abs=1e-9)


def test_the_plot_of_a_gas_with_little_water_shows_its_subcooling():
    line = profile({**GAS, "water": 2e-4}, T=[278.0, 277.0], P=100e5)
    curves = {each.get_label(): each.get_data() for each in line.plot(units="si").axes[0].lines}
    own, wet = (curves[label][::-1] for label in ("Hydrate curve of the stream", "Over the worst point's water"))
    assert np.interp(100e5, *wet) == approx(line.hydrate_T[line.worst], abs=0.02)
    assert np.interp(100e5, *own) < line.hydrate_T[line.worst] - 2.0
    assert "Over the worst point's water" not in [each.get_label() for each in profile().plot().axes[0].lines]
