"""Patel-Teja. Unless a test says otherwise, expected values come from a separate implementation of the equations of
Galo (2020), with her Tables 1 and 2, constant zeta_c and the right sign of Cv."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

import thermo_core as tc
from thermo_core.kernels import R
from thermo_core.testing import check_model
from thermo_plugins.patel_teja.constants import generalised
from thermo_plugins.patel_teja.derived import _mixture, inversion_pressure, saturation_table, second_virial
from thermo_plugins.patel_teja.equation import integral, omegas
from validation.galo_2020 import frozen_ramp, reference
from validation.tables import read_table

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")


def pure(name, parameter_set=None):
    """With the ideal gas and the molar mass of the reference values."""
    gas = next(row for row in read_table("galo_2020/ideal_gas.csv") if row["name"] == name)
    cp = [R * float(gas[f"a{k}"]) for k in range(5)]
    compound = tc.compound(name, ideal_gas_cp=cp, molar_mass=float(gas["M_g_mol"]) / 1e3)
    return tc.package("patel-teja", [compound], parameter_set=parameter_set)


def test_the_constants():
    assert_allclose(omegas(0.317), (0.44602310, 0.08104531, 0.049), atol=1e-8)
    assert_allclose(omegas(0.269), (0.50455420, 0.06510303, 0.193), atol=1e-8)
    assert_allclose(omegas(1 / 3), (0.42748023, 0.08664035, 0.0), atol=1e-8)
    assert_allclose(generalised(0.152), (0.64466831, 0.31784823), atol=1e-8)


def test_saturated_propane():
    package = pure("propane")
    assert_allclose(_mixture(package, [1], 300.0), (1.1247035, -2.0558334e-3 * 300, 5.8665088e-5, 3.5468914e-5), 1e-7)
    expected = {
        "volume": (9.097431e-5, 2.043497e-3),
        "ln_phi": ([-0.1678497], [-0.1678497]),
        "residual_enthalpy": (-16120.31, -1285.951),
        "residual_entropy": (-52.33877, -2.890922),
        "cv": (78.34117, 66.56629),
        "cp": (127.2960, 83.42200),
        "speed_of_sound": (542.2267, 214.1644),
        "joule_thomson": (2.549358e-7, 1.886456e-5),
    }
    phases = package.flash([1], T=300.0, vapor_fraction=0.5).phases[::-1]
    for name, values in expected.items():
        assert_allclose([getattr(phase, name) for phase in phases], values, rtol=5e-7, err_msg=name)
    (row,) = saturation_table(package, T=[300.0])
    assert_allclose([row.P, *row[4:]], (999104.67, 14834.36, 49.44785, 12883.58), rtol=5e-7)


@pytest.mark.parametrize(
    ("name", "parameter_set", "T", "expected"),
    [
        ("water", "patel_teja_1982", 373.15, (102514.96, 1.848973e-5, 40647.06, 75.04931)),
        ("water", "forero_velasquez_2010", 373.15, (101435.78, 1.909846e-5, 40879.83, 76.24448)),
        ("water", "mota_vsat", 373.15, (97210.225, 1.871415e-5, 41206.34, 76.41722)),
        ("water", "mota_intermediate", 373.15, (101032.66, 1.889865e-5, 40875.38, 75.99378)),
        ("water", "mota_psat", 373.15, (101368.77, 1.925689e-5, 40919.87, 76.51425)),
        ("water", None, 620.0, (15902337, 3.464537e-5, 16651.59)),
        ("neon", "mota_vsat", 30.0, (215917.32, 1.714664e-5, 1728.680)),
    ],
)
def test_saturation(name, parameter_set, T, expected):
    vapor, liquid = pure(name, parameter_set).flash([1], T=T, vapor_fraction=0.5).phases
    assert_allclose(
        [liquid.P, liquid.volume, vapor.enthalpy - liquid.enthalpy, liquid.cp][: len(expected)], expected, 5e-7
    )


def test_compressed_methane():
    package = pure("methane", "mota_psat")
    gas = package.phase([1], T=300.0, P=10e6)
    ours = [gas.Z, gas.residual_enthalpy, gas.cp, gas.speed_of_sound, gas.joule_thomson]
    assert_allclose(ours, (0.8332567, -1760.972, 48.15745, 440.6046, 3.318587e-6), rtol=5e-7)
    assert_allclose(second_virial(package, [1], T=300.0), -5.453391e-5, rtol=5e-7)


def test_hydrogen_takes_the_arctangent():
    package = tc.package("patel-teja", [tc.compound("hydrogen", Tc=33.19, Pc=1.313e6, omega=-0.216)])
    gas, (_, _, b, c) = package.phase([1], T=300.0, P=10e6), _mixture(package, [1], 300.0)
    assert b * c + (b + c) ** 2 / 4 < 0
    assert_allclose([gas.Z, integral(gas.volume, b, c)[0], *gas.ln_phi], (1.0616412, 3698.5716, 0.06021297), rtol=2e-7)


@pytest.mark.parametrize("c", [2.0, -0.15, -0.16, 8**0.5 - 3, -0.18, -0.2, -1.5])
def test_each_branch_of_the_integral(c):
    """Against quadrature."""
    expected = [
        k * quad(lambda v, n=n: (v * (v + 1) + c * (v - 1)) ** -n, 1.1, np.inf, epsabs=1e-14)[0]
        for k, n in ((1, 1), (1, 2), (2, 3))
    ]
    assert_allclose(integral(1.1, 1.0, c), expected, rtol=1e-10)


def test_a_mixture():
    package = tc.package("patel-teja", ["methane", "n-butane"], kij=np.zeros((2, 2)))
    liquid = package.phase([0.3, 0.7], T=310.0, P=6e6, kind="liquid")
    assert_allclose([liquid.Z, *liquid.ln_phi], (0.2147675, 1.0425815, -2.6758886), rtol=5e-7)
    bubble = package.flash([0.3, 0.7], T=310.0, vapor_fraction=0)
    assert_allclose([bubble.P, bubble.phases[0].x[0]], (6400427, 0.8782313), rtol=5e-7)


def test_conformance_on_both_sides_of_q_zero():
    check_model("patel-teja", ["helium", "hydrogen", "neon"])
    check_model("patel-teja", ["hydrogen", "CO2", "water"], parameter_set="mota_vsat")


def test_zeta_of_one_third_is_soaves_equation():
    names, kij = ["methane", "n-hexane"], [[0, 0.04], [0.04, 0]]
    chosen = {c.name: (0.480 + 1.574 * c.omega - 0.176 * c.omega**2, 1 / 3) for c in map(tc.compound, names)}
    packages = tc.package("patel-teja", names, parameter_set=chosen, kij=kij), tc.package("srk", names, kij=kij)
    assert_allclose(*(package.phase([1, 2], T=320.0, P=80e5).ln_phi for package in packages), rtol=1e-11)


def test_sets_are_chosen_per_compound():
    """Table 2."""
    chosen = {"water": "mota_psat", "methanol": "generalised"}
    with pytest.warns(tc.ThermoWarning, match="rough for methanol"):
        parameters = tc.package("patel-teja", ["water", "propane", "methanol"], parameter_set=chosen).parameters
    assert [parameters["m", name].value for name in ("water", "propane")] == [0.725052, 0.648049]
    assert parameters["m", "methanol"].origin == "estimated"


def test_the_virial_coefficient_is_the_low_pressure_limit():
    package = tc.package("patel-teja", ["nitrogen", "CO2", "n-butane"])
    excess = package.phase([3, 2, 1], T=300.0, P=1.0).volume - R * 300.0
    assert_allclose(second_virial(package, [3, 2, 1], T=300.0), excess, rtol=1e-6)


@pytest.mark.parametrize("T", [200.0, 300.0, 550.0])
def test_the_joule_thomson_coefficient_changes_sign_at_the_inversion(T):
    package = tc.package("patel-teja", ["nitrogen", "methane"])
    P = inversion_pressure(package, [4, 1], T=T)
    low, high = (package.phase([4, 1], T=T, P=P * factor).joule_thomson for factor in (1 - 1e-6, 1 + 1e-6))
    assert low > 0 > high


@pytest.mark.parametrize("T", [80.0, 900.0])
def test_the_inversion_curve_ends(T):
    with pytest.raises(tc.NoSolutionError, match="inversion"):
        inversion_pressure(pure("nitrogen"), [1], T=T)


def test_the_ramp_obeys_clapeyron():
    low, row, high = saturation_table(pure("water"), T=[619.99, 620.0, 620.01], ramp=True)
    assert_allclose([row.P, row.liquid_volume], (15468981, 2.976290e-5), rtol=5e-7)
    assert_allclose(
        row.enthalpy_of_vaporization,
        620.0 * (row.vapor_volume - row.liquid_volume) * (high.P - low.P) / 0.02,
        rtol=1e-6,
    )
    assert saturation_table(pure("water"), T=[500.0], ramp=True) == saturation_table(pure("water"), T=[500.0])


def test_the_frozen_ramp_of_the_validation():
    vapor, liquid = frozen_ramp(pure("water"), 620.0).flash([1], T=620.0, vapor_fraction=0.5).phases
    assert_allclose(vapor.enthalpy - liquid.enthalpy, 18368.22, rtol=5e-7)


@pytest.mark.parametrize(
    ("name", "quantity", "key", "expected"),
    [("nitrogen", "cv", "Cv_liq", 7.2698), ("water", "speed_of_sound", "w_liq", 52.5528)],
)
def test_galos_deviations_without_her_errors(name, quantity, key, expected):
    """Tables 10 and 12, at the reference pressure as she takes them."""
    grid = next(
        row for row in read_table("galo_2020/temperatures.csv") if (row["name"], row["tables"]) == (name, "8-15")
    )
    package, errors = pure(name), []
    for T in map(float, grid["temperatures_K"].split()):
        true = reference(grid["cas"], T)
        errors.append(abs(getattr(package.phase([1], T=T, P=true["Psat"], kind="liquid"), quantity) / true[key] - 1))
    assert 100 * np.mean(errors) == pytest.approx(expected, abs=1e-3)


def test_warnings():
    assert "suspect" in tc.package("patel-teja", ["n-pentane"]).notes[0]
    with pytest.warns(tc.ThermoWarning, match="lacks toluene"):
        tc.package("patel-teja", ["toluene"], parameter_set="mota_vsat")
    with pytest.warns(tc.ThermoWarning, match="nitrogen reaches zero at 1087 K"):
        pure("nitrogen").phase([1], T=1200.0, P=1e5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parameter_set": "mota_sat"}, "mota_vsat"),
        ({"parameter_set": {"toluene": "mota_vsat"}}, "lacks 'toluene'"),
        ({"parameter_set": {"toluene": (0.7, 31.0)}}, "zeta_c of 'toluene' is 31"),
        ({"parameter_set": {"toluene": (0.7,)}}, r"\(m, zeta_c\)"),
        ({"ramp": True}, "no option 'ramp'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(tc.InputError, match=message):
        tc.package("patel-teja", ["methane", "toluene"], **options)


def test_tables_need_one_patel_teja_compound():
    with pytest.raises(tc.InputError, match="one compound"):
        saturation_table(tc.package("patel-teja", ["methane", "ethane"]), T=[150.0], ramp=True)
    with pytest.raises(tc.InputError, match="patel-teja package"):
        second_virial(tc.package("srk", ["methane"]), [1], T=300.0)


def test_a_saturation_table_goes_into_pandas_and_notebooks():
    table = saturation_table(pure("water"), T=[400.0, 500.0])
    frame = table.to_frame()
    assert list(frame.columns) == list(table[0]._fields)
    assert frame["P"].tolist() == [row.P for row in table]
    assert table._repr_html_().count("<tr") == table[0]._repr_html_().count("<tr") + 1
