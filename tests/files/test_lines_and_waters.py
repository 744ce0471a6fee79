"""The readers of a line's profile and of a water analysis. Every layout holds the same numbers."""

import openpyxl
import pytest
from pytest import approx

import thermo_core as tc

PROFILES = {
    "plain": "Distance (km),P (bara),T (degC)\n0,150,60\n5,140,32\n30,95,4\n",
    "gauge": "KP [km];Gauge pressure [bar];Temp. [°C]\n0;148,98675;60\n5;138,98675;32\n30;93,98675;4\n",
    "units below": "Total distance\tElevation\tPressure\tAmbient temperature\tFluid temperature\nm\tm\tMPa\tdegC\tK\n"
    "0\t-80\t15\t4\t333.15\n5000\t-90\t14\t4\t305.15\n30000\t0\t9.5\t4\t277.15\n",
    "simulator": 'Pipeline length [m],"PT [Pa] (TIE-IN) ""Pressure""",Pipeline length [m],'
    '"TM [C] (TIE-IN) ""Fluid temperature"""\n0,150e5,0,60\n5000,140e5,5000,32\n30000,95e5,30000,4\n',
    "field": "Case 7\n\ndistance_ft,pressure_psig,Pressure drop (psi),temperature_F\n"
    "0,2160.87,0,140\n16404.2,2015.832,145,89.6\n98425.2,1363.163,653,39.2\n",
    "reversed": "x (km)  P (bara)  T (C)\n30  95  4\n5  140  32\n0  150  60\n",
    "a well": "Measured depth (km),P (bara),T (C)\n0,150,60\n5,140,32\n30,95,4\n",
    "in the cells": "Length,Pressure,Temperature\n0 km,150 bara,60 C\n5 km,14 MPa,32 C\n30000 m,95 bara,4 C\n",
}


def saved(tmp_path, text):
    (tmp_path / "data.csv").write_text(text, "utf-8")
    return tmp_path / "data.csv"


@pytest.mark.parametrize("layout", PROFILES)
def test_profiles(layout, tmp_path):
    line = tc.read_profile(saved(tmp_path, PROFILES[layout]))
    assert line.distance == approx([0.0, 5e3, 30e3], rel=1e-6)
    assert [*line.T, *line.P] == approx([333.15, 305.15, 277.15, 150e5, 140e5, 95e5], rel=1e-6)
    assert bool(line.notes) == (layout == "reversed")


def test_what_a_profile_leaves_unsaid(tmp_path):
    path = saved(tmp_path, "P,Bore temp (K)\n10,300\n9,290\n")
    line = tc.read_profile(path, units={"P": "bar"}, columns={"T": "Bore temp (K)"})
    assert (line.distance, line.P.tolist()) == (None, [1e6, 9e5]) and "absolute" in line.notes[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x (km),P,T (C)\n0,150,60\n", "column 2 .* no unit"),
        ("Distance,P (bar),T (C)\n0,150,60\n", r"no unit.*\(km\)"),
        ("x (km),P (bar),T (C)\n0,150,60\n5,,32\n", "row 3, column 2.* no value"),
        ("x (km),P (bar),T (C)\n0,150,60\n,140,32\n", "row 3, column 1.* no value"),
        ("x (km),P (bar),T (C)\n0,150,60\n5,140,-999\n", "row 3, column 3"),
        ("x (km),P (bar),T (K)\n0,150,60\n", "row 2, column 3.* unit"),
        ("x (km),P (barg),T (C)\n0,150,60\n5,-2,32\n", "row 3, column 2.* absolute"),
        ("x (km),P (bar),T (C)\n0,150,60\n5,140,32\n4,130,20\n9,120,9\n", "row 4, column 1.* out of order"),
        ("Length (m),P (bar),T (C)\n500,150,60\n500,140,32\n500,130,20\n", "row 3, column 1.* each section"),
        ("x (km),P (bar),Ambient T (C)\n0,150,4\n", "no column is T"),
        ("x (km),P (furlong),T (C)\n0,150,4\n", "furlong"),
    ],
)
def test_faulty_profiles(text, words, tmp_path):
    with pytest.raises(tc.InputError, match=words):
        tc.read_profile(saved(tmp_path, text))


IONS = {"Na": 31200.0, "Ca": 4150.0, "Cl": 55300.0, "SO4": 120.5}
WATERS = {
    "plain": "Ion,mg/L\nNa,31200\nCa,4150\nCl,55300\nSO4,120.5\nDensity,1.06\n",
    "unit column": "Sample no.,4711\nParameter,Result,Unit,Detection limit\npH,6.4,,\nSodium (Na+),31.2,g/L,1\n"
    'Calcium,"4,150",mg/L,1\nBarium,<0.5,mg/L,0.5\nChloride,55300,mg/L,1\nSulphate,120.5,mg/L,1\n'
    "Total hardness as CaCO3,10400,mg/L,\nDensity at 20 C,1060,kg/m3,\n",
    "halves": "Cations;mg/l;meq/l;Anions;mg/l;meq/l\nNa⁺;31200;1357,1;Cl⁻;55300;1559,8\n"
    "Ca²⁺;4150;207,1;SO₄²⁻;120,5;2,5\nSpecific gravity;1,06\n",
    "sideways": "Well\tNa\tCa\tCl\tSO4\tSG\n\tmg/L\tmg/L\tmg/L\tmg/L\t\nA-7\t31200\t4150\t55300\t120.5\t1.06\n",
    "sideways, with units": "Na (mg/L),Ca (mg/L),Cl_mg_L,SO4 mg/L,Density (g/mL)\n31200,4150,55300,120.5,1.06\n",
    "printed": "Water analysis, all in mg/L\n\nSodium     Na      31200\nCalcium    Ca       4150\n"
    "Chloride   Cl      55300\nSulfate    SO4     120.5\nSp. gr.             1.06\n",
    "German": "Ion;mg/l\nNatrium (Na);31200\nKalzium (Ca);4150\nChlorid (Cl);55300\nSulfat (SO4);120,5\nSG;1,06\n",
    "amounts first": "mg/L;Ion\n31200;Na\n4150;Ca\n55300;Cl\n120.5;SO4\n1.060;SG\n",
    "with limits": "Parameter,Method,Result,Unit,LOQ\nSodium,ICP,31200,mg/L,5\nCalcium,ICP,4150,mg/L,1\n"
    "Chloride,IC,55300,mg/L,5\nSulphate,IC,120.5,mg/L,5\nDensity,,1.06,g/cm3,\n",
    "also as a salt": "Ion,mg/L\nNa,31200\nCalcium as CaCO3,10360\nCa,4150\nCl,55300\nChloride (as NaCl),91160\n"
    "SO4,120.5\nDensity,1.06\n",
    "in the cells": "Na,31200 mg/L\nCa,4.15 g/L\nCl,55300 mg/L\nSO4,120.5 mg/L\nDensity,1.06 g/cm3\n",
}


@pytest.mark.parametrize("layout", WATERS)
def test_waters(layout, tmp_path):
    water = tc.read_water(saved(tmp_path, WATERS[layout]))
    assert water.molality == approx(tc.produced_water(IONS, "mg/L", density=1060.0).molality)


def test_one_sample_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Ion", "Well 1 (mg/L)", "Well 12 (mg/L)"), *((ion, 2 * c, c) for ion, c in IONS.items())]:
        book.active.append(row)
    book.save(tmp_path / "water.xlsx")
    assert tc.read_water(f"{tmp_path}/water.xlsx#Well 12").molality == approx(tc.produced_water(IONS, "mg/L").molality)
    assert tc.read_water(tmp_path / "water.xlsx#Well 12").tds == approx(tc.produced_water(IONS, "mg/L").tds)
    with pytest.raises(tc.InputError, match="#Well 1"):
        tc.read_water(tmp_path / "water.xlsx")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ion,Result\nNa,31200\nCl,48000\n", "row 2: Na has no unit"),
        ("Ion,mg/L\nNa,31200\nCl,48000\nUnobtainium,9000\n", "'Unobtainium'"),
        ("Ion,Value,Unit\nCalcum,2000,mg/L\nNa,31200,mg/L\nCl,48000,mg/L\n", "'Calcum'.*calcium"),
        ("Xx (mg/L),Na (mg/L),Cl (mg/L)\n5000,31200,48000\n", "'Xx"),
        ("Ion,mg/L\nNa,31,200\nCl,48,000\n", "row 2.* several values"),
        ("Ion;mg/L\nNa;31.200\nCl;48.000\n", "row 2.* could be"),
        ("Ion,mg/L\nNa,31200\nCl,48000\nSodium,5\n", "row 4.* twice"),
        ("Ion,mg/L\nNa,31200\nCl,4800O\n", "row 3"),
        ("Ion,mg/L\nNa,-31200\nCl,48000\n", "row 2"),
        ("methane,90\nethane,10\n", "no ion"),
    ],
)
def test_faulty_waters(text, words, tmp_path):
    with pytest.raises(tc.InputError, match=words):
        tc.read_water(saved(tmp_path, text))


@pytest.mark.parametrize(
    "text",
    [
        "Ion,Result,Unit\nChloride,10,wt% as NaCl\n",
        "Ion,wt%\nChloride (as NaCl),10\n",
        "Ion,ppm NaCl\nChloride,100000\n",
        "Ion,ppm as CaCO3\nNa,85627\nCl,85627\n",
        "Ion,mol/kg solution\nNa,1.71107\nCl,1.71107\n",
        "TDS (wt%)\n10\n",
        "Salinity,100000,ppm as NaCl\n",
    ],
)
def test_ways_to_say_a_tenth_of_sodium_chloride(text, tmp_path):
    """100 g of it are 1.71107 mol, which have the charge of 85.627 g of calcium carbonate."""
    assert tc.read_water(saved(tmp_path, text)).tds == approx(0.1, rel=1e-4)
    assert tc.produced_water({"Chloride as NaCl": 10.0}, "wt%").tds == approx(0.1, rel=1e-4)


def test_a_row_above_the_first_ion_is_named(tmp_path):
    water = tc.read_water(saved(tmp_path, "Ion,Value\nCalcum,200\nNa,31200\nCl,48000\n"), unit="mg/L")
    assert "Calcum" in water.notes[0]
