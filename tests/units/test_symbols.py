"""Units that are made of symbols. Expected values: pint's."""

import pytest

from thermo_core import to_si
from thermo_core.units import symbols
from thermo_core.units.quantities import EXAMPLES, SYSTEMS, Units, UnitSystem, read_quantity
from thermo_core.units.symbols import SYMBOLS, as_expression, pint_registry, size_in

TYPED = [
    *[("kJ/kmol", "J/mol"), ("BTU/lb-mol", "J/mol"), ("kcal/kg", "J/kg"), ("J/mol.K", "J/(mol K)")],
    *[("Btu/(lb °F)", "J/(kg K)"), ("kJ/kg/K", "J/(kg K)"), ("m³/kg", "m3/kg"), ("ft^3/lbmol", "m3/mol")],
    *[("t/h", "kg/s"), ("kgmole/hr", "mol/s"), ("bbl/d", "m3/s"), ("L/min", "m3/s"), ("g/cm3", "kg/m3")],
    *[("mPa.s", "Pa s"), ("Btu/(h ft degR)", "W/(m K)"), ("degR/psi", "K/Pa"), ("dyn/cm", "N/m"), ("N/m2", "Pa")],
]


@pytest.fixture
def without_pint(monkeypatch):
    monkeypatch.setattr(symbols, "pint_registry", lambda: pytest.fail("pint was asked"))


def test_each_symbol_has_the_size_and_the_dimension_that_pint_gives_it():
    for symbol, (size, powers) in SYMBOLS.items():
        base_units = "*".join(f"{base}**({power})" for base, power in powers.items())
        assert pint_registry().Quantity(1.0, symbol).m_as(base_units) == pytest.approx(size, rel=1e-14), symbol


@pytest.mark.parametrize(("typed", "si"), TYPED)
def test_everyday_units_agree_with_pint_and_do_not_need_it(typed, si, without_pint):
    expected = pint_registry().Quantity(1.0, as_expression(typed)).m_as(as_expression(si))
    assert size_in(typed, si) == pytest.approx(expected, rel=1e-14)
    assert size_in(typed, "K") is None


def test_no_unit_of_a_result_or_of_a_message_needs_pint(without_pint):
    assert all(Units(system)[kind].scale > 0.0 for system in UnitSystem for kind in SYSTEMS)
    for kind, examples in EXAMPLES.items():
        assert all(read_quantity(f"1 {unit}", kind, molar_mass=0.02).value > 0.0 for unit in examples.split(", "))
    assert all(to_si(f"1 {unit}") > 0.0 for unit in ("MMscfd", "lb/MMscf", "kg/h", "cP", "km"))


def test_other_symbols_and_nested_brackets_are_left_to_pint():
    assert size_in("kWh/mol", "J/mol") == pytest.approx(3.6e6)
    assert size_in("J/(mol/K)", "J/(mol K)") is None
