"""Separators, dropout and vapour pressures, against a laboratory's report and against identities."""

import numpy as np
import pytest

import thermo_core as tc
from oil_cases import BUBBLE_POINT, DEW_POINT, SEPARATORS, cut, gas_5, good_oil

REID_T = tc.to_si("100 degF")


@pytest.fixture(scope="module")
def oil():
    return tc.characterize(good_oil())


def test_the_separator_test_of_core_laboratories_rfl_88001(oil):
    tank = oil.separate(SEPARATORS, T=BUBBLE_POINT[0], standard=(288.706, 1.0101e5))
    assert tank.gas_oil_ratio * 5.614583 == pytest.approx(768.0, rel=0.03)
    assert tank.api_gravity == pytest.approx(40.7, abs=2.0)
    assert tank.formation_volume_factor == pytest.approx(1.474, rel=0.02)


def test_separators_conserve_mass_and_end_in_a_tank(oil):
    tank = oil.separate([(330.0, 40e5), (310.0, 5e5)])
    assert [each.P for each in tank.stages] == [40e5, 5e5, 101325.0]
    air = 0.0289647 * 101325.0 / (8.314462618 * 288.70556)
    gas = sum(each.gas_oil_ratio * each.gas_gravity * air for each in tank.stages)
    mass = oil.z @ [each.molar_mass for each in oil.package.compounds]
    assert tank.oil_volume * (gas + tank.density) == pytest.approx(mass, rel=1e-6)
    with pytest.raises(tc.InputError, match="highest pressure down"):
        oil.separate([(310.0, 5e5), (330.0, 40e5)])


def test_a_condensate_drops_liquid_out_and_takes_it_back():
    gas = tc.characterize(gas_5(), saturation=DEW_POINT)
    test = gas.dropout(P=np.array([400e5, 300e5, 150e5, 20e5]))
    assert test.liquid[0] == 0.0 < test.liquid[1] < test.liquid[2] > test.liquid[3]
    assert test.relative_volume[0] < 1.0 < test.relative_volume[1]
    assert test.depleted_liquid[1] == pytest.approx(test.liquid[1])  # no gas has been drawn off yet
    assert test.depleted_liquid[2] < test.liquid[2]
    liquid = gas.package.flash(gas.z, T=gas.T, P=150e5).phases[1]
    assert test.liquid[2] == pytest.approx(liquid.fraction * liquid.volume / test.saturation.volume)
    mixed = gas.dropout(P=[20e5, 400e5, 150e5, 300e5, 150e5])
    for name in ("P", "relative_volume", "liquid", "depleted_liquid"):
        assert getattr(mixed, name) == pytest.approx([getattr(test, name)[k] for k in (3, 0, 2, 1, 2)])


def test_reid_pressure_has_four_volumes_of_vapour(oil):
    tank = oil.stock_tank_oil(SEPARATORS)
    found = tank.vapor_pressure()
    assert found.true == pytest.approx(tank.package.flash(tank.z, T=REID_T, vapor_fraction=0.0).P, rel=1e-5)
    volume = tank.package.flash(tank.z, T=REID_T, P=found.reid).volume
    assert volume == pytest.approx(5.0 * tank.package.flash(tank.z, T=REID_T, P=1.001 * found.true).volume, rel=1e-4)


def test_a_pure_liquid_has_one_vapour_pressure():
    package = tc.package("srk", ["n-butane"])
    found, P = tc.Oil(package, [1.0]).vapor_pressure(), package.flash([1.0], T=REID_T, vapor_fraction=0.5).P
    assert (found.true, found.reid) == pytest.approx((P, P), rel=1e-5)


def test_the_kind_changes_at_the_critical_point():
    fluid = tc.characterize({"methane": 65, "ethane": 10, "propane": 10, cut("C7+", 160, 0.81): 15})
    critical = fluid.package.envelope(fluid.z).critical_point
    assert [fluid.saturation(critical.T + step).kind for step in (-1.0, 1.0)] == ["bubble", "dew"]


def test_a_second_oil_is_no_dew_point():
    """Reservoir 5 at 28 m of SPE 175085, simplified. The model splits it into two oils above its bubble point."""
    with pytest.warns(tc.ThermoWarning, match="asphaltenes"):
        heavy = tc.characterize({"C1": 30, "C2": 10, "C3": 12, "nC4": 7, "nC5": 5, cut("C7+", 340, 0.98): 36})
    found = heavy.saturation(353.0)
    assert found.kind == "bubble"
    assert heavy.package.flash(heavy.z, T=353.0, P=0.99 * found.P).phases[0].molar_mass < 0.04


def test_a_dry_gas_has_no_oil():
    gas = tc.characterize({"methane": 0.95, "ethane": 0.05})
    for ask in (gas.separate, lambda: gas.saturation(300.0)):
        with pytest.raises(tc.NoSolutionError):
            ask()


def test_api_gravity_is_at_sixty_fahrenheit_whatever_the_standard_conditions(oil):
    stages = [(297.0, 101325.0)]  # the tank itself, so that both trains leave the same oil
    usual, warm = oil.separate(stages), oil.separate(stages, standard=(298.15, 101325.0))
    assert warm.density < usual.density - 3.0
    assert warm.api_gravity == pytest.approx(usual.api_gravity, rel=1e-12)


def test_the_results_show_in_a_notebook(oil):
    tank, test = oil.separate(SEPARATORS), oil.dropout(T=BUBBLE_POINT[0], P=[100e5, 50e5])
    volatility = oil.stock_tank_oil().vapor_pressure()
    assert oil.to_frame()["z"].tolist() == oil.z.tolist()
    assert tank.to_frame()["gas_oil_ratio"].sum() == pytest.approx(tank.gas_oil_ratio)
    for result, figure in [
        (oil, 100.0 * oil.z[-1]),
        (tank, tank.stages[0].gas_oil_ratio),
        (test, test.liquid[0]),
        (test.saturation, test.saturation.P / 1e5),
        (volatility, volatility.reid / 1e3),
    ]:
        assert f">{figure:.6g}</td>" in result._repr_html_()
    drawn = test.plot().axes[0].lines[0]
    assert list(drawn.get_ydata()) == pytest.approx([100.0 * test.liquid[1], 100.0 * test.liquid[0], 100.0])
