import json
import math

import chemicals
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import thermo_core as tc
from thermo_plugins.databank import constants, curves, tables
from thermo_plugins.databank.source import common_names

FLUIDS = ["Methane", "Propane", "Nitrogen", "CO2", "Water", "Methanol", "Toluene", "Hydrogen", "Decane"]


@pytest.mark.parametrize("fluid", FLUIDS)
def test_against_coolprop(fluid):
    c = tc.compound(fluid)
    assert c.Tc == pytest.approx(PropsSI("Tcrit", fluid), rel=2e-3)
    assert c.Pc == pytest.approx(PropsSI("pcrit", fluid), rel=2e-2)
    assert c.molar_mass == pytest.approx(PropsSI("M", fluid), rel=1e-3)
    for T in np.linspace(max(PropsSI("Tmin", fluid), 0.45 * c.Tc), 0.9 * c.Tc, 6):
        assert c.vapor_pressure(T) == pytest.approx(PropsSI("P", "T", T, "Q", 0, fluid), rel=5e-3)
        assert c.liquid_volume(T) == pytest.approx(1 / PropsSI("Dmolar", "T", T, "Q", 0, fluid), rel=3e-3)
    for T in (300.0, 450.0, 600.0):
        assert c.ideal_gas_cp(T) == pytest.approx(PropsSI("Cp0molar", "T", T, "P", 100.0, fluid), rel=1e-2)


@pytest.mark.parametrize(
    "name",
    [
        curves.REFERENCE_FITS,
        "chemicals/Heat Capacity/webbook_shomate_coefficients.json",
        "chemicals/Heat Capacity/JANAF_1998_gas_Cp.json",
        "thermo/Misc/inorganic_correlations.json",
    ],
)
def test_a_record_read_alone_is_that_of_the_whole_file(name):
    whole = json.loads(tables.path(name).read_bytes())
    assert {cas: tables.record(name, cas) for cas in whole} == whole
    assert tables.record(name, "0-00-0") is None


def sample():
    numbers = sorted(constants.tabulated())[::100]
    return [*common_names()[::6], *(f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}" for digits in numbers)]


def test_a_sample_of_the_databank_is_sane_or_says_what_it_lacks():
    T = np.geomspace(1.0, 5000.0, 25)
    resolved = 0
    for identifier in sample():
        try:
            c = tc.compound(identifier)
        except tc.InputError as error:
            assert "the databank has Tc = " in str(error)
            continue
        resolved += 1
        assert c.Tb < c.Tc
        assert c.omega == pytest.approx(-1 - math.log10(c.vapor_pressure(0.7 * c.Tc) / c.Pc), abs=0.01)
        assert c.ideal_gas_cp(T).min() > 19.9
        for (upper, _), _ in zip(c.ideal_gas_cp.pieces, c.ideal_gas_cp.pieces[1:], strict=False):
            assert c.ideal_gas_cp(upper * (1 + 1e-12)) == pytest.approx(c.ideal_gas_cp(upper), rel=1e-8)
        assert (np.diff([c.vapor_pressure.logarithm(each) for each in T]) > 0).all()
    assert resolved > 0.85 * len(sample())


def test_a_compound_outside_chemsep_has_the_constants_of_chemicals_and_marked_estimates():
    c = tc.compound("limonene")
    assert (c.Tc, c.Pc) == (chemicals.Tc(c.cas), chemicals.Pc(c.cas))
    origins = {parameter.name: parameter.origin for parameter in c.parameters()}
    assert (origins["Tc"], origins["liquid_volume"], origins["ideal_gas_cp"]) == ("published", "estimated", "estimated")


def test_predicted_critical_constants_are_marked():
    assert dict(tc.compound("pentoxifylline").sources)["Tc"][0] == "estimated"


def test_groups_are_those_of_thermo():
    from thermo.unifac import UNIFAC_group_assignment_DDBST

    c = tc.compound("isopropanol")
    assert dict(c.unifac_groups) == UNIFAC_group_assignment_DDBST(c.cas, "UNIFAC")
    assert dict(c.dortmund_groups) == UNIFAC_group_assignment_DDBST(c.cas, "MODIFIED_UNIFAC")


def test_a_curve_that_fails_when_hot_still_serves_when_cold():
    expected = chemicals.PPDS9(320.0, *chemicals.viscosity.mu_data_VDI_PPDS_7.loc["56-81-5", list("ABCDE")])
    assert tc.compound("glycerol").liquid_viscosity(320.0) == pytest.approx(expected, rel=0.25)


@pytest.mark.parametrize(("name", "T"), [("HF", 273.15), ("N2O4", 290.0), ("sulfur", 600.0), ("CBr4", 400.0)])
def test_a_published_density_is_kept_where_the_estimate_is_at_fault(name, T):
    """Against the VDI Heat Atlas, as `chemicals` reads it."""
    c = tc.compound(name)
    row = chemicals.volume.rho_data_VDI_PPDS_2.loc[c.cas, ["Tc", "rhoc", "A", "B", "C", "D"]]
    assert c.molar_mass / c.liquid_volume(T) == pytest.approx(chemicals.volume_VDI_PPDS(T, *row), rel=0.03)


def test_a_critical_point_with_an_impossible_compressibility_gives_way():
    c = tc.compound("diphenylamine")
    assert (c.Tc, c.Pc) == tuple(each(c.cas, method="PINAMARTINES") for each in (chemicals.Tc, chemicals.Pc))


def test_doubtful_critical_constants_come_with_a_warning():
    with pytest.warns(tc.ThermoWarning, match="critical constants of 1-bromotetratriacontane"):
        package = tc.package("peng-robinson", ["1-bromotetratriacontane"])
    assert "doubtful" in package.parameters["Pc", "1-bromotetratriacontane"].source


def test_joback_heat_capacity_holds_over_its_own_range():
    c = tc.compound("limonene")
    row = chemicals.miscdata.joback_predictions.loc[int(c.cas.replace("-", ""))]
    for T in (300.0, 950.0):
        assert c.ideal_gas_cp(T) == pytest.approx(chemicals.EQ100(T, row.Cpg0, row.Cpg1, row.Cpg2, row.Cpg3), rel=1e-4)


@pytest.mark.parametrize(("name", "method"), [("methylcyclopentane", "CRC"), ("acrylic acid", "PSRK")])
def test_a_misprinted_critical_point_is_outvoted(name, method):
    c = tc.compound(name)
    assert c.Tc == chemicals.Tc(c.cas, method=method)
    assert c.vapor_pressure(c.Tc) == pytest.approx(c.Pc, rel=0.04)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("trans-1,4-dimethylcyclohexane", "cis-1,4-dimethylcyclohexane"), ("trans-decalin", "cis-decalin")],
)
def test_stereoisomers_share_their_groups(name, expected):
    assert tc.compound(name).dortmund_groups == tc.compound(expected).dortmund_groups is not None


@pytest.mark.parametrize("name", ["titanium tetrachloride", "phosphorus trichloride", "silicon tetrachloride"])
def test_a_tabulated_heat_capacity_comes_before_an_estimate(name):
    c = tc.compound(name)
    tabulated = chemicals.heat_capacity.CRC_standard_data.at[c.cas, "Cpg"]
    assert c.ideal_gas_cp(298.15) == pytest.approx(tabulated, rel=0.01)
