"""The readers. Expected values: the made-up files' own numbers, converted by the units' definitions."""

import io
import pickle
import zipfile

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import thermo_core as tc
from fitting.samples import PAIR, READERS, TABLES, THERMOML, workbook

CLEAN = TABLES["vle"]
EXPECTED = {"T": [368.65, 357.4, 351.65], "P": [101300] * 3, "x1": [0.02, 0.15, 0.8], "y1": [0.17, 0.5, 0.82]}
BODY = CLEAN.partition("\n")[2]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, kind="vle", **options):
        (tmp_path / "run").write_bytes(content.encode() if isinstance(content, str) else content)
        return READERS[kind](tmp_path / "run", **options)

    return read


def assert_columns(data, expected):
    assert data.columns.keys() == expected.keys()
    for name, values in expected.items():
        np.testing.assert_allclose(data.columns[name], values, rtol=1e-12)


def show_percent(book):
    book.active["C1"] = "x1 (%)"
    for row in (2, 3, 4):
        book.active.cell(row, 3).number_format = "0.0%"


SAME = {
    **{page: CLEAN.encode(page) for page in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "cp932")},
    "tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n"),
    "spaces": CLEAN.replace(",", "   "),
    "decimal commas": EUROPEAN,
    "title": "Pressure, temperature and x, run 3\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "slashes": "t/°C,p/kPa,X1,Y1\n" + BODY,
    "underscores": "# T_degC,P_kPa,x_1,y_1\n" + BODY,
    "words": "Temperature [C],Pressure [kPa],Liquid mole fraction ethanol,y(EtOH)\n" + BODY,
    "symbols last": "\u03b8/°C,PressureKPa,mole fraction x1,Vapour y1\n" + BODY,
    "dots": "T.degC,P.kPa,x.1,y.1\n" + BODY,
    "ring for a degree sign": CLEAN.replace("°", "\N{RING ABOVE}"),
    "a Windows letter in UTF-8": b"Caf\xe9 run\n" + CLEAN.encode(),
    "percent first": "T_K,P_Pa,mol% x1,y1_molpct\n368.65,101300,2,17\n357.4,101300,15,50\n351.65,101300,80,82",
    "row of units": "T,P,x₁,y₁\n°C,kPa,-,mol/mol\n" + BODY,
    "number and name": CLEAN.replace("x1", "x1 (ethanol)"),
    "row of dashes": CLEAN.replace("y1\n", "y1\n-,-,-,-\n"),
    "percent of water": "y2 (mol%),x_water/%,P_Pa,T_K\n83,98,101300,368.65\n50,85,101300,357.4\n18,20,101300,351.65",
    "units in cells": CLEAN.replace(" (kPa)", "").replace("101.3", "1.013 bar"),
    "x of each phase": CLEAN.replace("x1,y1", "x1 (liquid),x1 (vapour)"),
    "phases in the second row": "T,P,x1,x1\n°C,kPa,liquid,vapour\n" + BODY,
    "xlsx": workbook(CLEAN),
    "xlsx in percent": workbook(CLEAN, show_percent),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_data(read, form):
    assert_columns(read(SAME[form]), EXPECTED)


def test_options_supply_what_the_file_lacks(read):
    text = "Still,x,y\n95.5,2,17\n84.25,15,50\n78.5,80,82\n"
    data = read(text, P="1013 mbar", columns={"T": "still"}, units={"T": "degC", "x": "%", "y": "%"})
    assert_columns(data, EXPECTED)
    assert_columns(read(EUROPEAN.replace("kPa", "Pa").replace("101,3", "101.300"), decimal=","), EXPECTED)


@pytest.mark.parametrize(
    ("titles", "scale", "options"),
    [
        ("w1 liquid,w1 vapour", 1, {}),
        ("w1,W (vapour)", 1, {"columns": {"x1": "w1", "y1": "W (vapour)"}}),
        ("Still mass fraction,Head kg/kg", 1, {"columns": {"x1": "Still mass fraction", "y1": "Head kg/kg"}}),
        ("Still wt%,Head_w/w_%", 100, {"columns": {"x1": "Still wt%", "y1": "Head_w/w_%"}}),
        ("x1,y1", 100, {"units": {"x1": "weight%", "y1": "% w/w"}}),
        ("x1,y1", 1, {"units": {"x1": "mass fraction", "y1": "kg/kg"}}),
    ],
)
def test_a_basis_of_mass_is_heeded_wherever_it_is_said(read, titles, scale, options):
    ethanol, water = (tc.compound(each).molar_mass for each in PAIR)
    x, y = (scale * each * ethanol / (each * ethanol + (1 - each) * water) for each in (0.15, 0.5))
    data = read(f"T/K,P/Pa,{titles}\n350,1e5,{x},{y}\n", **options)
    assert (data.x1[0], data.y1[0]) == pytest.approx((0.15, 0.5))


def test_an_uncertainty_by_mass_is_converted_with_its_value(read):
    data = read("T/K,P/Pa,x1 (wt%),u(x1)\n350,1e5,39.9,0.1\n350,1e5,40,0.1\n350,1e5,40.1,0.1\n")
    assert data.uncertainty["x1"][1] == pytest.approx((data.x1[2] - data.x1[0]) / 2, rel=1e-4)


def test_a_chosen_column_keeps_what_its_title_says(read):
    assert read(CLEAN.replace("y1", "Head calc"), columns={"y1": "Head calc"}).y_calculated
    for title in ("Gauge pressure (bar)", "Gauge pressure (barg)"):
        assert read(f"T/K,{title},x1\n350,1,0.5\n", columns={"P": title}).P[0] == 201325
    text = "solute,solvent,T/K,Mean ln gamma\nethanol,water,300,1\n"
    assert read(text, "infinite_dilution", columns={"gamma": "Mean ln gamma"}).gamma[0] == pytest.approx(np.e)
    with pytest.raises(tc.InputError, match="base is in doubt"):
        read(text.replace("ln", "log"), "infinite_dilution", columns={"gamma": "Mean log gamma"})


@pytest.mark.parametrize(
    ("title", "options", "message"),
    [
        ("x1", {"units": {"x1": "vol%"}}, "'vol%' is not a unit of x1"),
        ("Still vol%", {"columns": {"x1": "Still vol%"}}, "by volume"),
        ("x1 (wt%)", {"units": {"x1": "mol%"}}, "both by mass and by moles"),
        ("w1 (mol%)", {}, "both by mass and by moles"),
        ("x1 (vapour)", {}, "no column is x1"),
    ],
)
def test_a_fraction_in_doubt_is_refused(read, title, options, message):
    with pytest.raises(tc.InputError, match=message):
        read(f"T/K,P/Pa,{title}\n350,1e5,0.5\n", **options)


def test_an_inhibitor_is_not_misread_or_lost_in_silence(read):
    text = "T/K,P/MPa,y_methane,x_methanol\n280,5,1,10\n"
    assert read(text, "hydrate", units={"x": "wt%"}).aqueous["methanol"][0] == 0.1
    with pytest.warns(tc.ThermoWarning, match=r"Not read: \['methanol \(wt%\)'"):
        read(text.replace("x_methanol", "methanol (wt%)"), "hydrate")


@pytest.mark.parametrize(
    ("unit", "moles"),
    [("mol/L", 1e3), ("kmol/m3", 1e3), ("kgmol/m3", 1e3), ("mmol/cm3", 1e3), ("lbmol/ft3", 453.59237 / 0.3048**3)],
)
def test_molar_densities(read, unit, moles):
    assert read(f"T/K,P/Pa,density ({unit})\n300,1e5,2\n", "pvt").volume[0] == pytest.approx(0.5 / moles)


REFUSED = {
    r"row 1, column 1 \('T'\): it has no unit": CLEAN.replace(" (°C)", ""),
    r"row 3, column 3 \('x1'\): '15' is out of range": CLEAN.replace("0.15", "15"),
    r"row 3, column 1 .*'84.2S'": CLEAN.replace("84.25", "84.2S"),
    r"row 3, column 4 .*gaps=True": CLEAN.replace("0.5\n", "\n"),
    r"row 2, column 2 .*could be 101.300 or 101300": CLEAN.replace("101.3", '"101,300"'),
    r"row 2, column 5: .* no title": CLEAN.replace(".", ","),
    r"row 2: a quotation mark": CLEAN.replace("y1", "y1,note").replace("0.17", '0.17,"open'),
    r"row 3, column 1 .*'#REF!'": CLEAN.replace("84.25", "#REF!"),
    "row 5 starts another table": CLEAN + "T/K,P/bar,x1,y1\n350,1,0.5,0.6\n",
    r"row 5 is marked 'Mean'": CLEAN.replace("y1", "y1,run") + "86,101.3,0.3,0.5,Mean\n",
    r"'benzene' is neither compound": CLEAN.replace("y1", "y_benzene"),
    r"'ppm' is neither compound": CLEAN.replace("y1", "y1 (ppm)"),
    r"makes water compound 1": CLEAN.replace("x1", "x1 (water)"),
    r"whose the other is": CLEAN.replace("x1,y1", "x_water,y"),
    r"no column is P": "T_K,x1\n350,0.5\n",
    r"row 2, column 4 .*never calculated": workbook(CLEAN, lambda book: book.active.cell(2, 4, "=1/2")),
    r"Choose one with sheet": workbook(CLEAN, lambda book: book.copy_worksheet(book.active)),
    r"entities": THERMOML.replace("<DataReport", '<!DOCTYPE d [<!ENTITY a "b">]><DataReport'),
    r"no header": "",
}


@pytest.mark.parametrize("message", REFUSED)
def test_faults_are_named(read, message):
    with pytest.raises(tc.InputError, match=message):
        read(REFUSED[message])


def test_no_row_is_dropped_in_silence(read):
    with pytest.warns(tc.ThermoWarning, match="row 5"):
        assert_columns(read(CLEAN + "Measured on Monday\n"), EXPECTED)
    assert np.isnan(read(CLEAN.replace("0.5\n", "\n"), gaps=True).y1).tolist() == [False, True, False]


def test_limits(read, tmp_path):
    with pytest.raises(tc.InputError, match="1,000,000 rows"):
        read("T_K,P_Pa,x1\n" + "9,9,1\n" * 1_000_001)
    with (tmp_path / "large").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(tc.InputError, match="50 MB"):
        tc.read_vle(tmp_path / "large")
    content = io.BytesIO(workbook(CLEAN))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(50_000_001))
    with pytest.raises(tc.InputError, match=r"unpacked.*50 MB"):
        read(content.getvalue())


@pytest.mark.parametrize("form", [str, workbook])
def test_other_kinds(read, form):
    saturation, heat, dilute, pvt, hydrate = (read(form(TABLES[kind]), kind) for kind in list(TABLES)[1:])
    assert saturation.liquid_volume[0] == pytest.approx(tc.compound("water").molar_mass / 996.5)
    assert (saturation.P[1], saturation.enthalpy_of_vaporization[1]) == pytest.approx((42500.5, 41700))
    assert heat.excess_enthalpy.tolist() == [-700.5, -400.25, -150.5]
    assert (dilute[1].solute, dilute[1].solvent, dilute[1].gamma[0]) == (("acetone",), ("water",), 7.75)
    assert (pvt.P[1], pvt.volume[1]) == pytest.approx((40.25e6, tc.compound("water").molar_mass / 580.5))
    shouted = read(TABLES["hydrate"].replace("methan", "METHAN").replace("Ne,", "NE,").replace("Nol", "NOL"), "hydrate")
    assert shouted.names == hydrate.names
    assert hydrate.composition(0) == ({"methane": 0.9, "propane": 0.1}, {"methanol": 0.1})
    assert hydrate[1].P[0] == 4.25e6


def test_thermoml_blocks_are_joined_and_sorted_out(read):
    expected = {"T": [323] * 3, "P": [21e3, 28e3, 29e3], "x1": [0.1, 0.5, 0.8], "y1": [0.45, np.nan, 0.82]}
    assert_columns(read(THERMOML), expected)
    assert_columns(read(THERMOML, "excess_enthalpy"), {"T": [298], "x1": [0.1], "excess_enthalpy": [-700]})
    assert_columns(read(THERMOML, "infinite_dilution"), {"T": [298], "gamma": [4]})
    volume = tc.compound("water").molar_mass / 1000
    assert_columns(read(THERMOML, "saturation"), {"T": [300], "P": [3500], "liquid_volume": [volume]})
    assert_columns(read(THERMOML, "pvt"), {"T": [400], "P": [1e5], "volume": [1800 * volume]})
    assert read(THERMOML, "hydrate").composition(0) == ({"methane": 1.0}, {})


def test_data_are_immutable_and_survive_pickling(read):
    data = pickle.loads(pickle.dumps(read("T (°C),u(T),P/kPa,x1\n90,0.1,100,0.1\n80,0.2,100,0.6\n")))
    part = data[data.x1 > 0.5]
    assert (part.uncertainty["T"].tolist(), part.rows.tolist(), part.source, part.y1) == ([0.2], [3], "run", None)
    assert (data.kind, data.range["x1"], data.reversed().names) == ("isobaric", (0.1, 0.6), ("water", "ethanol"))
    with pytest.raises(ValueError, match="read-only"):
        data.T[0] = 1.0
    with pytest.raises(AttributeError):
        data.T = data.P


def test_data_from_arrays():
    data = tc.VLEData(T=[300, 320] * 3, P=np.arange(1, 7) * 1e4, x1=np.linspace(0, 1, 6), compounds=PAIR)
    assert [each.rows.tolist() for each in data.sets()] == [[1, 3, 5], [2, 4, 6]]
    with pytest.raises(tc.InputError, match=r"x1 is 1\.5 at point 2"):
        tc.VLEData(T=300, P=1e5, x1=[0.5, 1.5])


def damaged(content, edits):
    for place, length, inserted in edits:
        start = place % (len(content) + 1)
        content = content[:start] + inserted + content[start + length :]
    return content


PIECES = st.sampled_from([each.encode() for each in [*',;\t\n"%#-.()0 <', "", "1e999", "nan"]]) | st.binary(max_size=3)
EDITS = st.lists(st.tuples(st.integers(0, 10**5), st.integers(0, 6), PIECES), min_size=1, max_size=3)


@pytest.mark.filterwarnings("ignore::thermo_core.errors.ThermoWarning")
@pytest.mark.parametrize("form", ["text", "thermoml", "zip", "sheet"])
@pytest.mark.parametrize("kind", READERS)
def test_damage_gives_data_or_an_input_error(read, kind, form):
    book = workbook(TABLES[kind])

    @settings(max_examples=60, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(EDITS)
    def attempt(edits):
        content = damaged({"text": TABLES[kind].encode(), "thermoml": THERMOML.encode()}.get(form, book), edits)
        if form == "sheet":
            with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(packed := io.BytesIO(), "w") as new:
                for name in old.namelist():
                    new.writestr(name, damaged(old.read(name), edits if "sheet1" in name else []))
            content = packed.getvalue()
        try:
            data = read(content, kind)
        except tc.InputError:
            return
        assert all(np.isfinite(data.columns[name]).all() for name in data._required)

    attempt()


@pytest.mark.parametrize(
    "unit", ["mol fract.", "mol. fr.", "mole-fraction", "Mole fractions", "molfrac", "kmol/kmol", "fração molar"]
)
def test_a_mole_fraction_may_be_spelt_in_many_ways(read, unit):
    for header in (f"T/K,P/kPa,x1 ({unit}),y1 [{unit}]", f"T,P,x1,y1\nK,kPa,{unit},{unit}"):
        assert_columns(read(f"{header}\n360,100,0.05,0.33\n"), {"T": [360], "P": [1e5], "x1": [0.05], "y1": [0.33]})


@pytest.mark.parametrize("unit", ["mass fract.", "wt. fr.", "wtfrac", "weight-fraction", "fração mássica", "by mass"])
def test_a_mass_fraction_may_be_spelt_in_as_many(read, unit):
    ethanol, water = (0.5 / tc.compound(name).molar_mass for name in ("ethanol", "water"))
    assert read(f"T,P,x1\nK,kPa,{unit}\n360,100,0.5\n").x1 == pytest.approx([ethanol / (ethanol + water)])


@pytest.mark.parametrize("titles", ["x1 (ethanol),y water", "x2 (water),y water", "x ethanol,y2 (water)"])
def test_titles_alone_say_whose_each_fraction_is(tmp_path, titles):
    x = 0.9 if titles.startswith("x2") else 0.1
    (tmp_path / "run.csv").write_text(f"T/K,P/kPa,{titles}\n359.5,101.3,{x},0.56\n")
    assert_columns(tc.read_vle(tmp_path / "run.csv"), {"T": [359.5], "P": [101300], "x1": [0.1], "y1": [0.44]})


def test_a_third_compound_in_the_titles_is_not_taken_for_the_second(tmp_path):
    (tmp_path / "run.csv").write_text("T/K,P/kPa,x ethanol,x water,y benzene\n359.5,101.3,0.1,0.9,0.56\n")
    with pytest.raises(tc.InputError, match="'benzene' is neither compound"):
        tc.read_vle(tmp_path / "run.csv")


def test_a_subset_with_no_y_left_can_be_copied():
    data = tc.VLEData(T=350.0, P=1e5, x1=[0.1, 0.2], y1=[np.nan, 0.5], uncertainty={"y1": 0.002, "T": 0.1})
    part = pickle.loads(pickle.dumps(data[:1]))
    assert part.y1 is None
    assert list(part.uncertainty) == ["T"]
