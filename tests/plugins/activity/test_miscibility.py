"""False and missed liquid splits. Which liquids mix is common laboratory knowledge."""

import warnings

import numpy as np
import pytest

import thermo_core as tc
from thermo_core.plugin import GammaPhi, quiet
from thermo_plugins.activity import binary, gaps, tables


def build(model, names, **options):
    """The package, and what it warns of when it is made and gives an equimolar liquid."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        package = tc.package(model, names, **options)
        package.phase([1.0] * len(names), T=300.0, P=1e5, kind="liquid")
    return package, " ".join(str(each.message) for each in caught)


def most_liquids(package, T):
    return max(len(package.flash([x, 1.0 - x], T=T, P=5e5).phases) for x in np.linspace(0.02, 0.98, 25))


@pytest.mark.parametrize("model", ["nrtl", "uniquac", "unifac", "unifac-dortmund", "psrk"])
@pytest.mark.parametrize("solvent", ["methanol", "ethanol", "1-propanol", "acetone", "THF", "acetonitrile", "TEG"])
def test_a_solvent_that_mixes_with_water_stays_mixed_or_warns(model, solvent):
    package, said = build(model, [solvent, "water"])
    assert "mix in all proportions" in said or most_liquids(package, 298.15) == 1


@pytest.mark.parametrize("model", ["ideal", "nrtl", "uniquac", "wilson", "unifac", "unifac-dortmund", "fsac", "psrk"])
def test_alcohol_and_water_give_no_warning(model):
    assert build(model, ["methanol", "ethanol", "water"])[1] == ""


def test_fsac_splits_acetone_and_water_as_its_authors_parameters_do_and_says_so():
    """A separate implementation, with the unrounded values of github.com/lvpp/f-sac, gives these ln gamma."""
    package, said = build("fsac", ["acetone", "water"])
    ours = [GammaPhi(package).ln_gamma([x, 1.0 - x], T=298.15)[0] for x in (0.0, 0.2, 0.3)]
    assert ours == pytest.approx([2.873, 1.263, 0.846], rel=0.005)
    assert most_liquids(package, 298.15) == 2
    assert "acetone/water (at 298 to 373 K)" in said


@pytest.mark.parametrize(
    ("model", "names"),
    [("nrtl", ["2-propanol", "water"]), ("nrtl", ["acetonitrile", "water"]), ("uniquac", ["1-butanol", "hexane"])],
)
def test_an_estimate_does_not_split_a_pair_that_mixes(model, names):
    package, _ = build(model, names)
    assert "held to one liquid" in package.parameters["bij", *names].source
    assert most_liquids(package, 280.0) == 1


@pytest.mark.parametrize("alkane", ["hexane", "heptane", "octane", "isooctane"])
def test_methanol_and_an_alkane_have_one_gap(alkane):
    package, _ = build("nrtl", ["methanol", alkane])
    states = [package.flash([x, 1.0 - x], T=290.0, P=1e5) for x in (0.25, 0.5, 0.75)]
    ends = [[phase.x[0] for phase in state.phases] for state in states]
    assert np.shape(ends) == (3, 2)
    assert np.ptp(ends, axis=0).max() < 1e-6


def test_no_default_nrtl_pair_is_unstable_in_two_ranges_without_a_warning():
    """Only a large alpha can do that."""
    rows = tables.chemsep_pairs("nrtl")
    pairs = [key.split() for key, row in rows.items() if row["alphaij"] > 0.42 and row["bij"] > 500.0]
    pairs = [(a, b) for a, b in pairs if a < b and rows[f"{b} {a}"]["bij"] > 500.0]
    assert len(pairs) > 5
    for pair in pairs:
        package, said = build("nrtl", pair)
        kernel = binary.build("nrtl", package.compounds, package.model_parameters)
        if any(gaps.splits(kernel, T) > 1 for T in gaps.TEMPERATURES):
            assert "ChemSep's parameters give two" in said or "all proportions" in said, package


@pytest.mark.parametrize("model", ["wilson", "ideal"])
@pytest.mark.parametrize("other", ["hexane", "1-butanol", tc.Compound("oil", Tb=500.0, specific_gravity=0.8)])
def test_a_model_that_cannot_split_says_so(model, other):
    assert f"{model} never gives two liquids" in build(model, ["water", other])[1]


def test_wilson_trusts_a_known_miscible_pair_over_unifac():
    assert "never gives" not in build("wilson", ["water", "tert-butanol"])[1]


@pytest.mark.parametrize("model", ["nrtl", "uniquac"])
def test_an_estimate_dissolves_about_as_much_water_in_hexane_as_cpa(model):
    """cpa's pairs are fitted to measured solubilities."""
    packages = (build(each, ["hexane", "water"])[0] for each in (model, "cpa"))
    ours, fitted = (package.flash([1, 1], T=298.15, P=1e5).phases[0].x[1] for package in packages)
    assert 0.4 < ours / fitted < 2.5


@pytest.mark.parametrize(
    ("model", "names", "words"),
    [
        ("nrtl", ["1-butanol", "water"], "only rough mutual solubilities"),
        ("nrtl", ["methanol", "1-heptene"], "two liquids where UNIFAC gives one"),
        ("uniquac", ["2-methyl-2-butanol", "water"], "one liquid where UNIFAC gives two"),
        ("unifac-dortmund", ["hexane", "water"], "solubility of hexane in water"),
        ("psrk", ["propane", "water"], "solubility of propane in water"),
        ("srk-scmr", ["hydrogen", "toluene"], "solubility of hydrogen"),
        ("peng-robinson", ["CO2", "water"], "solubility of CO2 in water"),
        ("peng-robinson", ["hydrogen", "toluene"], "too much gas"),
        *((model, ["acetic acid"], "dimers") for model in ("nrtl", "srk", "klc1", "patel-teja", "psrk", "srk-scmr")),
        ("nrtl", ["hydrogen fluoride"], "clusters"),
        ("nrtl", ["HCl", "water"], "HCl forms ions with water"),
        ("srk", ["CO2", "MDEA", "water"], "CO2 reacts with MDEA"),
    ],
)
def test_a_known_weakness_warns(model, names, words):
    assert words in build(model, names)[1]


@pytest.mark.parametrize("solvent", ["methanol", "ethanol", "1-propanol", "2-propanol", "MEG", "TEG"])
def test_cpa_warns_exactly_where_it_splits_a_solvent_from_water(solvent):
    package, said = build("cpa", [solvent, "water"])
    assert ("mix in all proportions" in said) == (most_liquids(package, 348.15) == 2) == (solvent == "1-propanol")


def test_rounding_is_not_taken_for_a_split():
    """Wilson's equation never splits. With both Lambdas near 0, its liquid is on the very edge of stability."""
    pair = ("ethanol", "water")
    package = quiet(tc.package("wilson", pair, bij={pair: -1e4, pair[::-1]: -1e4}))
    assert [gaps.splits(gaps.Binary(package, pair), T) for T in gaps.TEMPERATURES] == [0] * len(gaps.TEMPERATURES)
