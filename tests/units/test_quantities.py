"""Typed quantities. Expected values: pint's own definitions, and gauge = absolute less one standard atmosphere."""

import pint
import pytest

from thermo_core import InputError, ThermoWarning, from_si, to_si
from thermo_core.units.quantities import (
    PRESSURES,
    SYSTEMS,
    Units,
    UnitSystem,
    read_number,
    read_quantity,
)

Quantity = pint.UnitRegistry().Quantity


@pytest.mark.parametrize(
    "text",
    [
        "-40 degC",
        "-40C",
        "-40 °C",
        "\N{MINUS SIGN}40 deg C",
        "-40 degrees Celsius",
        "-40f",
        "419.67 R",
        "233.15",
        "233.15K",
    ],
)
def test_temperatures(text):
    assert read_quantity(text, "temperature").value == pytest.approx(Quantity(-40, "degF").m_as("K"), rel=1e-14)


@pytest.mark.parametrize("name", PRESSURES)
def test_pressures_in_any_case_absolute_or_gauge(name):
    pascals = Quantity(2.5, name.replace("cm2", "cm**2")).m_as("Pa")
    for spelling in (name, name.lower(), name.upper(), f"{name}a", f"{name} (abs)"):
        assert read_quantity(f"2.5 {spelling}", "pressure").value == pytest.approx(pascals, rel=1e-14)
    for spelling in (f"{name}g", f"{name}(g)", f"{name} gauge"):
        assert read_quantity(f"2.5{spelling}", "pressure").value == pytest.approx(pascals + 101325, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("2 inHg", "pressure", Quantity(2, "inHg").m_as("Pa")),
        ("2 N/m2", "pressure", 2),
        ("-2 kcal/mol", "molar energy", Quantity(-2, "kcal").m_as("J")),
        ("2 kJ/kgmole", "molar energy", 2),
        ("2 BTU/lb-mol", "molar energy", Quantity(2, "Btu/lb").m_as("J/g")),
        ("2 kJ/kg", "molar energy", 2000 * 0.044),
        ("2 J/mol.K", "molar entropy", 2),
        ("2 J/mol/K", "molar entropy", 2),
        ("2 kJ/kg-C", "molar entropy", 2000 * 0.044),
        ("2 Btu/(lbmol °F)", "molar entropy", Quantity(2, "Btu/lb/degR").m_as("J/g/K")),
        ("2 cm3/mol", "molar volume", 2e-6),
        ("2 m³/kg", "molar volume", 2 * 0.044),
    ],
)
def test_other_units(text, kind, expected):
    assert read_quantity(text, kind, molar_mass=0.044).value == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("20 bar", "temperature", "'bar' is not a unit of temperature"),
        ("20 degC", "pressure", "'degC' is not a unit of pressure"),
        ("20 brag", "pressure", "Did you mean 'barg'"),
        ("1,5 bar", "pressure", "decimal point"),
        ("1 500 psia", "pressure", "thousands separator"),
        ("5 mPa", "pressure", "MPa"),
        ("5 Pa**9**9**9", "pressure", "not a unit"),
        ("5 )", "pressure", "not a unit"),
        ("nan", "pressure", "finite number"),
        ("1e999 K", "temperature", "finite number"),
        ("", "temperature", "finite number"),
    ],
)
def test_bad_quantities(text, kind, cause):
    with pytest.raises(InputError, match=cause):
        read_quantity(text, kind)


def moles(volume, temperature):
    return (Quantity(1, "atm") * Quantity(volume) / Quantity(1, "molar_gas_constant") / temperature.to("K")).m_as("mol")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 MMSCFD", moles("2e6 ft**3", Quantity(60, "degF")) / 86400),
        ("2 Mscf/d", moles("2e3 ft**3", Quantity(60, "degF")) / 86400),
        ("2 MMSm3/day", moles("2e6 m**3", Quantity(15, "degC")) / 86400),
        ("2 Nm³/h", moles("2 m**3", Quantity(0, "degC")) / 3600),
        ("7 lb/MMscf", Quantity(7, "lb").m_as("g") / 18.01528 / moles("1e6 ft**3", Quantity(60, "degF"))),
        ("2 lb/d", Quantity(2, "lb/day").m_as("kg/s")),
        ("2 gal/d", Quantity(2, "gal/day").m_as("m**3/s")),
        ("2 bbl/d", Quantity(84, "gal/day").m_as("m**3/s")),
        ("2 barrels/day", Quantity(84, "gal/day").m_as("m**3/s")),
        ("2 bbls/d", Quantity(84, "gal/day").m_as("m**3/s")),
        ("2 kbbl/d", Quantity(84e3, "gal/day").m_as("m**3/s")),
        ("2 short_ton/h", Quantity(4000, "lb/hour").m_as("kg/s")),
        ("2 psig", Quantity(2, "psi").m_as("Pa") + 101325),
        ("40 degF", Quantity(40, "degF").m_as("K")),
    ],
)
def test_the_unit_tells_the_kind(text, expected):
    number, unit = text.split()
    assert (to_si(text), from_si(expected, unit)) == pytest.approx((expected, float(number)), rel=1e-9)


def test_a_temperature_difference_has_no_offset():
    assert [to_si(text, kind="temperature difference") for text in ("9 degF", "5C", "5K")] == pytest.approx([5] * 3)


@pytest.mark.parametrize("text", ["5", 5, "5 furlongs", "5 kJ/kg", "1e308 GPa"])
def test_what_cannot_be_converted(text):
    with pytest.raises(InputError):
        to_si(text)


@pytest.mark.parametrize("unit", ["Mlb/h", "Mlbmol/h", "Mbbl/d", "mgal/d", "Mm3/d", "ton/h", "mt/h"])
def test_a_unit_with_two_meanings_is_refused(unit):
    with pytest.raises(InputError, match="ambiguous"):
        to_si(f"2 {unit}")
    with pytest.raises(InputError, match="ambiguous"):
        read_quantity(f"2 {unit}", "molar flow", molar_mass=0.02)


def test_a_percentage():
    assert read_number("25 %", "It") == 0.25


@pytest.mark.parametrize("system", UnitSystem)
def test_every_system_has_every_kind(system):
    assert all(Units(system)[kind].scale > 0 for kind in SYSTEMS)


def test_a_bare_number_that_is_unlikely_as_si_is_a_warning():
    with pytest.warns(ThermoWarning, match="has no unit, so it is read as 50 Pa"):
        assert read_quantity("50", "pressure").value == 50.0
