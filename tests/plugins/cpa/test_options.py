"""CPA's options, defaults and warnings."""

import warnings

import pytest

import thermo_core as tc
from thermo_plugins.cpa.tables import pair_table, pure_table

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")
PAIR = ("water", "methane")
FIELDS = ("a0", "b", "c1", "model_Tc", "epsilon", "beta")


def ln_phi(package, T=320.0):
    return package.phase([0.9, 0.1], T=T, P=5e7, kind="liquid").ln_phi


@pytest.mark.parametrize("host", ["water", "methanol", "MEG"])
def test_no_pair_of_an_inhibitor_with_natural_gas_is_missing(host):
    others = [
        "nitrogen",
        "CO2",
        "H2S",
        "methane",
        "ethane",
        "propane",
        "isobutane",
        "n-butane",
        "isopentane",
        "benzene",
    ]
    others += [name for name in ("water", "methanol", "MEG", "n-decane", "p-xylene") if name != host]
    oil = tc.Compound("oil", Tc=800.0, Pc=1.1e6, omega=0.9, molar_mass=0.3)
    parameters = tc.package("cpa", [host, *others, oil]).model_parameters.values()
    assert [p.key for p in parameters if host in p.subjects and p.origin == "missing"] == []


def test_the_pair_table_names_its_compounds_rightly():
    for (first, second), row in pair_table().items():
        assert [tc.compound(name).cas for name in row["pair"].split("/")] == [first, second]
        assert bool(row["cross_beta"]) <= ("scheme" not in pure_table().get(second, {}))


def test_fitted_pairs_give_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        package = tc.package("cpa", ["water", "methanol", "methane"])
    assert [package.parameters["a0", name].origin for name in PAIR] == ["published", "estimated"]


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["acetic acid"], "no association parameters for acetic acid"),
        (["ammonia"], "no association parameters for ammonia"),
        (["water", "acetone"], "no pair parameters for water/acetone"),
        (["water", "p-xylene"], "estimated for water/p-xylene"),
    ],
)
def test_a_gap_is_noted(names, message):
    assert message in " ".join(tc.package("cpa", names).notes)


def test_a_compound_that_lacks_its_bonds_warns_in_a_mixture():
    with pytest.warns(tc.ThermoWarning, match="no association parameters for phenol") as caught:
        tc.package("cpa", ["phenol", "toluene"]).flash([1, 1], T=350.0, P=1e5)
    assert len(caught) == 1


def test_a_users_compound_can_be_made_methanol():
    known = tc.package("cpa", ["methanol", "water"], kij={("methanol", "water"): -0.09})
    own = tc.Compound("mine", Tc=500.0, Pc=8e6, omega=0.5, molar_mass=0.032)
    pure = {"mine": {"scheme": "2B", **{name: known.parameters[name, "methanol"].value for name in FIELDS}}}
    package = tc.package("cpa", [own, "water"], pure=pure, kij={("mine", "water"): -0.09})
    assert ln_phi(package) == pytest.approx(ln_phi(known), abs=1e-12)
    assert package.parameters["epsilon", "mine"].origin == "given"


def test_a_given_kij_is_constant_unless_it_has_a_slope():
    sloped = tc.package("cpa", PAIR, kij={PAIR: 0.1}, kij_slope={PAIR: 0.001}, kij_span=1e9)
    assert ln_phi(sloped, 398.15) == pytest.approx(ln_phi(tc.package("cpa", PAIR, kij={PAIR: 0.2}), 398.15), abs=1e-10)


def test_cross_parameters_replace_cr1():
    pair = ("water", "methanol")
    cr1 = {"cross_epsilon": (16655.0 + 24591.0) / 2, "cross_beta": (0.0692 * 0.0161) ** 0.5}
    default = ln_phi(tc.package("cpa", pair))
    for name, value in cr1.items():
        assert ln_phi(tc.package("cpa", pair, **{name: {pair: value}})) == pytest.approx(default, abs=1e-12)
        assert ln_phi(tc.package("cpa", pair, **{name: {pair: 1.1 * value}}))[1] < default[1] - 0.05


def test_a_pair_fitted_with_other_sites_is_not_used():
    package = tc.package("cpa", ["water", "CO2"], pure={"CO2": {"scheme": "inert"}})
    assert package.parameters["kij", "water", "CO2"].origin == "missing"


def test_a_saved_package_gives_the_same_numbers():
    package = tc.package("cpa", ["water", "CO2"], cross_epsilon={("water", "CO2"): 9000.0}, kij_span=80.0)
    assert ln_phi(tc.loads(package.dumps())).tolist() == ln_phi(package).tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pure": {"water": {"b": 14.5}}}, "m3/mol"),
        ({"pure": {"water": {"epsilon": 166.55}}}, "bar L/mol"),
        ({"pure": {"water": {"epsilom": 1e4}}}, "Did you mean 'epsilon'"),
        ({"pure": {"water": {"scheme": "5X"}}}, "one of inert, 2B, 4C"),
        ({"pure": {"water": {"scheme": "inert"}}}, "Give a0, b, c1 too"),
        ({"pure": {"methane": {"scheme": "2B"}}}, "epsilon, beta too"),
        ({"pure": {"methane": {"epsilon": 1e4}}}, "give a scheme"),
        ({"pure": {"water": {}, "H2O": {}}}, "twice"),
        ({"pure": {"ethane": {}}}, "not among"),
        ({"pure": {"water": 3}}, "must be a mapping"),
        ({"pure": [1]}, "pure must be"),
        ({"cross_beta": {PAIR: 0.1}}, "cannot bond"),
        ({"kij": {PAIR: 30}}, "between -2 and 2"),
        ({"kij_span": 0}, "1 K or more"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(tc.InputError, match=message):
        tc.package("cpa", PAIR, **options)


@pytest.mark.parametrize("other", ["CO2", "TEG"])
def test_a_given_kij_is_not_joined_to_the_rest_of_a_fitted_set(other):
    pair = ("water", other)
    default, given = (tc.package("cpa", pair, **options).parameters for options in ({}, {"kij": {pair: -0.1}}))
    assert {("kij_aqueous", *pair), ("cross_epsilon", *pair)}.isdisjoint(given)
    assert given.get(("cross_beta", *pair)) != default["cross_beta", *pair]


def test_a_fitted_set_can_be_given_and_is_saved():
    pair = ("CO2", "water")
    default = tc.package("cpa", pair)
    options = {p.name: {pair: p.value} for p in default.model_parameters.values() if p.subjects == pair}
    assert "kij_aqueous" in options
    for package in (tc.package("cpa", pair, **options), tc.loads(default.dumps())):
        assert package.flash([1, 1], T=300.0, P=1e7).enthalpy == default.flash([1, 1], T=300.0, P=1e7).enthalpy
    assert "aqueous_term = true" in default.dumps()


def test_kij_aqueous_needs_water():
    with pytest.raises(tc.InputError, match="kij_aqueous is for water"):
        tc.package("cpa", ["methanol", "CO2"], kij_aqueous={("methanol", "CO2"): 0.1})


def test_a_changed_constant_is_named_only_where_the_published_parameters_overrule_it():
    with pytest.warns(tc.ThermoWarning, match="does not use the given Tc of methanol"):
        tc.package("cpa", [tc.compound("methanol", Tc=530.0)])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        package = tc.package("cpa", [tc.compound("propane", Tc=380.0)])
    assert package.parameters["model_Tc", "propane"].value == 380.0


def test_the_shift_of_srk_is_not_taken_with_another_critical_temperature():
    package = tc.package("cpa", ["propane", "n-hexane"], pure={"propane": {"model_Tc": 400.0}}, volume_shift=True)
    assert package.parameters["volume_shift", "propane"].value == 0.0
    of_srk = tc.package("srk", ["n-hexane"], volume_shift=True).parameters["volume_shift", "n-hexane"]
    assert package.parameters["volume_shift", "n-hexane"] == of_srk
