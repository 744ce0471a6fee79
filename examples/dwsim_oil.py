"""A characterised oil through three separators in DWSIM, beside our own separator test.

Run `python examples/dwsim_oil.py [DWSIM's folder]`. Without the folder, DWSIM_HOME is used.
"""

import runpy
import sys
from pathlib import Path

import thermo_core as tc
from capeopen_bridge import dwsim
from thermo_core.plugin import R

HERE = Path(__file__).parent
Flowsheet = runpy.run_path(str(HERE / "dwsim_column.py"))["Flowsheet"]
RESERVOIR = tc.to_si("220 degF"), tc.to_si("2620 psig")
STANDARD = tc.to_si("60 degF"), 101325.0
STAGES = [(330.0, 40e5), (315.0, 8e5), STANDARD]


def add_compounds(flowsheet, package):
    """Give the flowsheet the package's compounds, in order: DWSIM's own by CAS number, and each cut as a fraction."""
    from DWSIM.Thermodynamics.BaseClasses import ConstantProperties

    known = {each.CAS_Number: each.Name for each in flowsheet.AvailableCompounds.Values if each.OriginalDB == "ChemSep"}
    for number, each in enumerate(package.compounds):
        if each.cas is not None:
            flowsheet.AddCompound(known[each.cas])
            continue
        cut = ConstantProperties()
        cut.Name, cut.ID, cut.CAS_Number, cut.Formula = each.name, 900_000 + number, "", ""
        cut.OriginalDB, cut.CurrentDB, cut.IsPF = "DWSIM", "DWSIM", 1
        cut.Critical_Temperature, cut.Critical_Pressure, cut.Acentric_Factor = each.Tc, each.Pc, each.omega
        cut.Molar_Weight = cut.PF_MM = 1e3 * each.molar_mass
        cut.Normal_Boiling_Point = cut.NBP = each.Tb
        cut.PF_SG, cut.PF_Watson_K = each.specific_gravity, (1.8 * each.Tb) ** (1 / 3) / each.specific_gravity
        flowsheet.SelectedCompounds.Add(cut.Name, cut)


def build(host, oil):
    """Before each separator, a cooler brings the liquid to its temperature and pressure."""
    sheet = Flowsheet.create(host.automation, [])
    add_compounds(sheet.inner, oil.package)
    host.add_package(sheet.inner, oil.package)
    inlet, P = "feed", RESERVOIR[1] + 50e5  # well above the saturation pressure
    sheet.feed(inlet, oil.z.tolist(), RESERVOIR[0], P)
    for number, (T, lower) in enumerate(STAGES):
        cooler = sheet.add("Cooler", f"cooler {number}", [inlet], [f"cooled {number}"])
        cooler.CalcMode = cooler.CalculationMode.OutletTemperature
        cooler.OutletTemperature, cooler.DeltaP = T, P - lower
        inlet, P = f"oil {number}", lower
        sheet.add("Vessel", f"separator {number}", [f"cooled {number}"], [f"gas {number}", inlet])
    return sheet


def gas_oil_ratio(sheet):
    gas = sum(sheet[f"gas {number}"].GetMolarFlow() for number in range(len(STAGES)))
    return gas * R * STANDARD[0] / STANDARD[1] / sheet[f"oil {len(STAGES) - 1}"].GetVolumetricFlow()


def tuned_oil():
    return tc.characterize(tc.read_feed(HERE / "data" / "oil.csv"), saturation=RESERVOIR)


def main():
    try:
        host = dwsim.start(*sys.argv[1:2])
    except dwsim.HostError as error:
        sys.exit(str(error))
    oil = tuned_oil()
    sheet = build(host, oil).solve()
    print(f"Gas-oil ratio: {gas_oil_ratio(sheet):.4f} Sm3/Sm3 in DWSIM, {oil.separate(STAGES).gas_oil_ratio:.4f} here")


if __name__ == "__main__":
    main()
