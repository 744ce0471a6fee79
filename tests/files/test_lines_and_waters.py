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


SAMPLES = (
    "Well,Basin,Year,SPGRAV,Alk,Ca,Cl,KNa,Na,SO4\n"
    "A-1,North,2001,1.1,90,9000,90000,48000,47000,50\n"
    "A-7,North,2002,1.06,90,4150,55300,31900,31200,120.5\n"
    "B-2,South,2003,1.06,90,4150,55300,31200,,120.5\n" + 6 * "C-3,West,2004,1.0,90,10,200,,120,5\n"
)


@pytest.mark.parametrize("sample", ["A-7", "2002", "row 3", "b-2", "South"])
def test_one_sample_of_many_rows(sample, tmp_path):
    """B-2 has only the sum of sodium and potassium, and A-7 has sodium beside that sum."""
    water = tc.read_water(f"{saved(tmp_path, SAMPLES)}#{sample}", unit="mg/L")
    assert water.molality == approx(tc.produced_water(IONS, "mg/L", density=1060.0).molality)


@pytest.mark.parametrize(
    ("choice", "words"),
    [("", "and 5 more. .*#row 2'"), ("#C-3", "and 2 more. .*#row 5'"), ("#D-4", "no sheet or sample 'd-4'.*#row 2'")],
)
def test_a_choice_of_rows_that_is_not_one_sample(choice, words, tmp_path):
    with pytest.raises(tc.InputError, match=words):
        tc.read_water(f"{saved(tmp_path, SAMPLES)}{choice}", unit="mg/L")


def test_a_named_column_has_the_unit_that_ends_its_title(tmp_path):
    path = saved(tmp_path, "DEPTH_ft,BH_psig,BH_degF,Probe C\n0,0,32,4\n1000,0,212,5\n")
    columns = {"distance": "DEPTH_ft", "P": "BH_psig", "T": "BH_degF"}
    line = tc.read_profile(path, columns=columns)
    assert [*line.distance, *line.P, *line.T] == approx([0.0, 304.8, 101325.0, 101325.0, 273.15, 373.15])
    with pytest.raises(tc.InputError, match="no unit"):
        tc.read_profile(path, columns=columns | {"T": "Probe C"})
    with pytest.raises(tc.InputError, match="columns="):
        tc.read_profile(path)


def test_a_spike_is_named_and_a_choke_is_not(tmp_path):
    def notes(rows):
        text = "".join(f"{x},{P},{T}\n" for x, (P, T) in enumerate(rows))
        return tc.read_profile(saved(tmp_path, f"x (km),P (bara),T (C)\n{text}")).notes

    choked = 15 * [(300, 60)] + [(90, 10 + step) for step in range(15)]
    assert not notes(choked)
    choked[5], choked[20] = (300, -40), (1, 15)
    cold, low = notes(choked)
    assert "temperature jumps away and back at row 7." in cold and "pressure jumps away and back at row 22." in low


PROFILE_PLOT = """'OLGA 2020'
PROFILE PLOT
NETWORK
2
GEOMETRY ' (M)  '
BRANCH
'tie-back'
3
    0.0  1000.0  3000.0
 7000.0
  -90.0   -95.0  -100.0
 -100.0
BRANCH
'riser'
1
    0.0   100.0
 -100.0     0.0
CATALOG
5
GT 'BOUNDARY:' 'BRANCH:' 'tie-back' '(KG/S)' 'Total mass flow'
TM 'SECTION:' 'BRANCH:' 'tie-back' '(C)' 'Fluid temperature'
PT 'SECTION:' 'BRANCH:' 'tie-back' '(PA)' 'Pressure'
PT 'SECTION:' 'BRANCH:' 'riser' '(PA)' 'Pressure'
TM 'SECTION:' 'BRANCH:' 'riser' '(C)' 'Fluid temperature'
TIME SERIES  ' (S)  '
0.0e+00
9 9 9 9
4.0e+00 4.0e+00 4.0e+00
1.0e+07 1.0e+07 1.0e+07
9.0e+06
5.0e+00
3.600005e+03
9 9 9 9
6.0e+01 3.2e+01 4.0e+00
1.5e+07 1.4e+07 9.5e+06
8.0e+06
3.0e+00
"""


def test_a_profile_plot(tmp_path):
    (path := tmp_path / "case.ppl").write_text(PROFILE_PLOT, newline="\r\n")
    line = tc.read_profile(f"{path}#tie-back")
    assert [*line.distance, *line.T, *line.P] == approx([500, 2e3, 5e3, 333.15, 305.15, 277.15, 15e6, 14e6, 9.5e6])
    assert "only the last" in line.notes[0]
    for time, expected in (("0", [50.0, 278.15, 9e6]), ("3600", [50.0, 276.15, 8e6])):
        riser = tc.read_profile(f"{path}#Riser#{time}")
        assert [*riser.distance, *riser.T, *riser.P] == approx(expected) and not riser.notes


@pytest.mark.parametrize(
    ("old", "new", "choice", "words"),
    [
        ("", "", "", "branches .*#tie-back"),
        ("", "", "#riser#3000", "nearest is at 3600"),
        ("", "", "#riser#end", "must be a number"),
        ("3.0e+00\n", "", "#riser", "cut short"),
        ("8.0e+06", "8.0e+06 7.0e+06", "#riser", "for each section"),
        ("8.0e+06", "NaN", "#riser", "not finite"),
        ("8.0e+06", "-8.0e+06", "#riser", "no line is at"),
        ("TM 'S", "TWS 'S", "#riser", "both PT and TM"),
        ("CATALOG", "", "#riser", "no profile plot"),
    ],
)
def test_faulty_profile_plots(old, new, choice, words, tmp_path):
    (path := tmp_path / "case.ppl").write_text(PROFILE_PLOT.replace(old, new))
    with pytest.raises(tc.InputError, match=words):
        tc.read_profile(f"{path}{choice}")
