"""Dew-point plants on GERG-2008 in real DWSIM. Expected values: our own flashes in Python, and balances."""

import contextlib
import io
import json
from pathlib import Path

import numpy as np
import pytest

import thermo_core as tc
from dwsim.test_real import Column, fed, flash

pytestmark = pytest.mark.filterwarnings("ignore::thermo_core.ThermoWarning")

GAS = {"Methane": 0.8, "Ethane": 0.08, "Propane": 0.05, "N-butane": 0.025, "N-pentane": 0.01, "N-hexane": 0.005}
GAS |= {"Nitrogen": 0.01, "Carbon dioxide": 0.02}
NOTEBOOK = Path(__file__).parents[2] / "docs" / "notebooks" / "flowsheet.ipynb"
PRODUCTS = ("sales", "fuel", "distillate", "bottoms")


def test_a_gas_is_chilled_expanded_and_recompressed_and_its_liquid_distilled(real):
    sheet = fed(real, GAS, 303.15, 70e5, "thermo-core: gerg-2008")
    chiller = sheet.add("Cooler", "chiller", ["feed"], ["chilled"])
    chiller.CalcMode, chiller.OutletTemperature = chiller.CalculationMode.OutletTemperature, 253.15
    valve = sheet.add("Valve", "valve", ["chilled"], ["cold"])
    valve.CalcMode, valve.OutletPressure = valve.CalculationMode.OutletPressure, 30e5
    sheet.add("Vessel", "separator", ["cold"], ["residue", "liquid"])
    compressor = sheet.add("Compressor", "compressor", ["residue"], ["sales"])
    compressor.CalcMode, compressor.POut = compressor.CalculationMode.OutletPressure, 70e5
    compressor.AdiabaticEfficiency = 80.0
    let_down = sheet.add("Valve", "let-down", ["liquid"], ["let down"])
    let_down.CalcMode, let_down.OutletPressure = let_down.CalculationMode.OutletPressure, 8e5
    heater = sheet.add("Heater", "heater", ["let down"], ["warmed"])
    heater.CalcMode, heater.OutletTemperature = heater.CalculationMode.OutletTemperature, 290.0
    sheet.add("Vessel", "stabiliser", ["warmed"], ["fuel", "to column"])
    Column(P=8e5, bottoms=2.5).add_to(sheet, "to column")
    sheet.solve()

    package = real.package_of(sheet["feed"])
    assert package.model.name == "gerg-2008"
    warm, chilled = flash(real, sheet["feed"]), flash(real, sheet["chilled"])
    assert 1e3 * chiller.DeltaQ == pytest.approx(100.0 * (warm.enthalpy - chilled.enthalpy), rel=1e-5)
    cold = flash(real, sheet["cold"], P=30e5, enthalpy=chilled.enthalpy)
    assert sheet["cold"].GetTemperature() == pytest.approx(cold.T, abs=1e-3)
    assert sheet["residue"].GetMolarFlow() == pytest.approx(100.0 * cold.vapor_fraction, rel=1e-5)
    gas = cold.phases[0]
    ideal = package.flash(gas.x, P=70e5, entropy=gas.entropy)
    sales = package.flash(gas.x, P=70e5, enthalpy=gas.enthalpy + (ideal.enthalpy - gas.enthalpy) / 0.8)
    assert sheet["sales"].GetTemperature() == pytest.approx(sales.T, abs=0.01)
    assert sheet["sales"].Phases[0].Properties.density == pytest.approx(sales.density, rel=1e-4)
    bottoms = flash(real, sheet["bottoms"], P=8e5, vapor_fraction=0.0)
    assert sheet["bottoms"].GetTemperature() == pytest.approx(bottoms.T, abs=0.05)
    products = sum(sheet[name].GetMolarFlow() * np.array(sheet[name].GetOverallComposition()) for name in PRODUCTS)
    assert products == pytest.approx(100.0 * np.array(list(GAS.values())), rel=1e-3)
    assert tc.gas_quality(sales).wobbe_index < tc.gas_quality(warm).wobbe_index


def test_the_flowsheet_notebook_runs_its_part_in_dwsim(real):
    """The manual's build has no DWSIM, and skips that part. The notebook itself asserts the agreement."""
    cells = [cell for cell in json.loads(NOTEBOOK.read_bytes())["cells"] if cell["cell_type"] == "code"]
    with contextlib.chdir(NOTEBOOK.parent), contextlib.redirect_stdout(io.StringIO()) as output:
        exec("\n".join("".join(cell["source"]) for cell in cells), {"__name__": "__main__"})
    assert "DWSIM agrees with Python" in output.getvalue()
