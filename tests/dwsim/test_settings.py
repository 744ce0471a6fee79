"""The user's settings, the log and the editor, on the stand-ins.

Expected values come from the Python API on the same constants, from balances, or from the formula that is named.
"""

import io
import math
import sys
from unittest import mock

import numpy as np
import pytest
from numpy.testing import assert_allclose

import thermo_core as tc
from dwsim.test_shim import DRY, MODEL, WET, X, constants, flowsheet, ln_phi, sheet_package, state
from dwsim.worker import doubles

BENZENE = {"TemperatureOfFusion": 278.68, "EnthalpyOfFusionAtTf": 9.87}  # as in ChemSep, in K and kJ/mol


class Plant:
    """A flowsheet with one stream, "feed", on our package, which is added after DWSIM's own `before`."""

    def __init__(self, host, compounds, model=MODEL, before=None):
        from StandIns import Graphic, Stream

        self.host, self.sheet = host, flowsheet(host)
        made = [constants(each) if isinstance(each, str) else each for each in compounds]
        for each in made:
            self.sheet.SelectedCompounds[each.Name] = each
        self.stream = Stream(self.sheet, made)
        self.stream.Name, self.stream.GraphicObject = "1", Graphic()
        self.stream.GraphicObject.Tag = "feed"
        self.sheet.SimulationObjects["1"] = self.stream
        if before is not None:
            before.Tag = "theirs"
            self.sheet.AddPropertyPackage(before)
        self.use(sheet_package(host, model))

    def use(self, inside):
        self.inside = self.stream.PropertyPackage = inside
        self.sheet.AddPropertyPackage(inside)
        inside.CurrentMaterialStream = self.stream

    def reopen(self):
        """With only our package, and only what it saves."""
        self.sheet.PropertyPackages.Clear()
        self.use(self.inside.Clone())

    @property
    def package(self):
        return self.host.package_of(self.stream)

    @property
    def log(self):
        return "\n".join(self.sheet.Messages)

    def flash(self, z, T, P):
        """Fills the stream as DWSIM does, and returns the fractions of vapour, both liquids and solid."""
        from DWSIM.Thermodynamics.PropertyPackages import Phase

        self.inside.CurrentMaterialStream = self.stream
        r = self.inside.FlashBase.Flash_PT(doubles(z), P, T, self.inside)
        mixture = self.stream.Phases[0].Properties
        mixture.temperature, mixture.pressure, mixture.molarflow = T, P, 1.0
        shares = {0: (1.0, z), 2: (r[1], r[3]), 3: (r[0], r[2]), 4: (r[5], r[6]), 7: (r[7], r[8])}
        for key, (fraction, x) in shares.items():
            self.stream.Phases[key].Properties.molarfraction = fraction
            for compound, value in zip(self.stream.Phases[key].Compounds.Values, x, strict=True):
                compound.MoleFraction = float(value)
        for phase in (Phase.Vapor, Phase.Liquid1, Phase.Liquid2, Phase.Mixture):
            self.inside.DW_CalcPhaseProps(phase)
        assert_allclose(sum(f * np.array(list(x)) for f, x in list(shares.values())[1:]), z, atol=1e-9)
        return [fraction for fraction, _ in list(shares.values())[1:]]

    def assert_other_flashes_return(self, z, T, P):
        from DWSIM.Thermodynamics.PropertyPackages import FlashSpec

        expected = self.flash(z, T, P)
        enthalpy, entropy = list(self.inside.DW_CalcEquilibrio_ISOL(FlashSpec.T, FlashSpec.P, T, P, 0.0))[4:6]
        flash, z = self.inside.FlashBase, doubles(z)
        found = [flash.Flash_PH(z, P, enthalpy, 0.0, self.inside), flash.Flash_PS(z, P, entropy, 500.0, self.inside)]
        if 0.0 < expected[0] < 1.0 - expected[3] - 1e-9:
            found.append(flash.Flash_PV(z, P, expected[0], 0.0, self.inside))
            assert_allclose(flash.Flash_TV(z, T, expected[0], 0.0, self.inside)[4], P, rtol=1e-6)
        for r in found:
            assert_allclose([r[4], r[1], r[0], r[7], r[9]], [T, *expected], rtol=1e-6, atol=1e-7)

    def rows(self):
        from DWSIM.UI.Shared.Avalonia import AvaloniaEditorPanel

        self.inside.PopulateCrossPlatformEditor(panel := AvaloniaEditorPanel())
        return list(panel.Children)

    def edit(self, label, value):
        """Returns the editor's texts afterwards."""
        rows = self.rows()
        next(row for row in rows if row.Label == label).Change(str(value))
        return " ".join(row.Text or "" for row in rows)


def set_flash(package, name, value=True):
    from DWSIM.Interfaces.Enums import FlashSetting

    package.FlashSettings[getattr(FlashSetting, name)] = str(value)


def peng_robinson(kij=0.0):
    from StandIns import PengRobinsonPropertyPackage

    theirs = PengRobinsonPropertyPackage()
    theirs.Kij = kij
    return theirs


def test_a_predecessors_kij_is_followed_and_outlives_it(stand_in):
    plant = Plant(stand_in, WET, before=(theirs := peng_robinson(0.15)))
    ln_phi(plant.inside, X)
    assert {each.value for each in plant.package.model_parameters.values()} == {0.15}
    theirs.Kij = 0.0
    plant.flash(X, 300.0, 1e6)
    assert "Taken over from 'theirs'" in plant.log
    assert "kij with water is 0" in plant.log
    expected = ln_phi(plant.inside, X)
    plant.reopen()
    assert plant.package.parameters["kij", "Methane", "Water"].value == 0.0
    assert_allclose(ln_phi(plant.inside, X), expected, rtol=1e-12)
    assert 'format="2"' in plant.inside.SaveData()[0].ToString()


def test_a_package_that_comes_later_changes_nothing(stand_in):
    plant = Plant(stand_in, DRY)
    expected = ln_phi(plant.inside, X)
    plant.sheet.AddPropertyPackage(peng_robinson(0.15))
    plant.inside.CurrentMaterialStream = plant.stream
    assert_allclose(ln_phi(plant.inside, X), expected, rtol=1e-12)


def test_nrtl_takes_dwsims_energies_and_enthalpy_method(stand_in):
    from StandIns import Energies, NRTLPropertyPackage

    theirs, pair, T = NRTLPropertyPackage(), Energies(), 340.0
    pair.A12, pair.A21, pair.B12, pair.C21, pair.alpha12 = 300.0, 900.0, 0.5, 1e-3, 0.35
    theirs.m_act.Add("Water", "Ethanol", pair)
    plant = Plant(stand_in, ["ethanol", "water"], "nrtl", theirs)
    # Renon and Prausnitz at infinite dilution: ln gamma_1 = tau_21 + tau_12 exp(-alpha tau_12), here with water as 1.
    tau_12, tau_21 = (300.0 + 0.5 * T) / (1.98721 * T), (900.0 + 1e-3 * T * T) / (1.98721 * T)
    ln_gamma = ln_phi(plant.inside, [1.0, 0.0], T=T)[1] - ln_phi(plant.inside, [0.0, 1.0], T=T)[1]
    assert_allclose(ln_gamma, tau_21 + tau_12 * math.exp(-0.35 * tau_12), rtol=1e-9)
    assert plant.inside.PropertyMethodsInfo.Liquid_Enthalpy_Entropy_CpCv == "Lee-Kesler"
    assert "Lee and Kesler" in plant.log
    plant.assert_other_flashes_return([0.3, 0.7], 357.0, 1e5)


def test_raoults_law_keeps_the_flowsheets_latent_heats_densities_and_transport(stand_in):
    from StandIns import RaoultPropertyPackage

    plant = Plant(stand_in, DRY, "ideal", theirs := RaoultPropertyPackage())
    plant.assert_other_flashes_return(X, 340.0, 5e5)
    liquid, vapor = (plant.inside.DW_CalcEnthalpy(doubles(X), 300.0, 1.0, state(kind)) for kind in ("liquid", "vapor"))
    assert_allclose(vapor - liquid, theirs.OwnLatentHeat, rtol=1e-6)
    shown = plant.stream.Phases[3].Properties
    assert (shown.density, shown.viscosity) == (theirs.OwnDensity, theirs.OwnViscosity)
    assert plant.inside.PropertyMethodsInfo.Liquid_Density.startswith("DWSIM")
    plant.edit("Take settings from", "No other package")
    plant.flash(X, 340.0, 5e5)
    ours = plant.package.flash(X, T=340.0, P=5e5).phases[1]
    assert_allclose(
        [shown.density, shown.viscosity, shown.molar_enthalpy], [ours.density, ours.viscosity, ours.enthalpy]
    )


def test_what_cannot_be_honoured_is_named_once(stand_in):
    theirs = peng_robinson()
    theirs.OverrideEnthalpyCalculation = True
    plant = Plant(stand_in, DRY, before=theirs)
    for _ in range(2):
        plant.flash(X, 300.0, 1e6)
    assert plant.log.count("OverrideEnthalpyCalculation of 'theirs' is not honoured") == 1


def test_handle_solids_gives_the_cores_solid(stand_in):
    set_flash(theirs := peng_robinson(), "HandleSolidsInDefaultEqCalcMode")
    plant, z = Plant(stand_in, [constants("benzene", **BENZENE), "n-hexane"], before=theirs), [0.9, 0.1]
    liquid, solid = plant.package.with_settings(solids=True).flash(z, T=240.0, P=1e5).phases
    assert_allclose(plant.flash(z, 240.0, 1e5), [0.0, liquid.fraction, 0.0, solid.fraction], rtol=1e-9)
    pure, mass = (doubles([1, 0]), 240.0, 1e5, state("solid")), 1000 * solid.molar_mass
    assert_allclose(plant.inside.DW_CalcEnthalpy(*pure) * mass, solid.enthalpy, rtol=1e-12)
    assert_allclose(plant.inside.DW_CalcEntropy(*pure) * mass, solid.entropy, rtol=1e-12)
    assert_allclose(plant.inside.DW_CalcSolidEnthalpy(240.0, pure[0], None) * mass, solid.enthalpy, rtol=1e-12)
    assert_allclose(plant.inside.DW_CalcFugCoeff(*pure)[0], liquid.x[0] * math.exp(liquid.ln_phi[0]), rtol=1e-7)
    plant.assert_other_flashes_return(z, 240.0, 1e5)


@pytest.mark.parametrize("T", [240.0, 370.0, 700.0])
@pytest.mark.parametrize("changes", [BENZENE, {}, {"Critical_Temperature": 0.0, "CAS_Number": ""}], ids=str)
def test_a_forced_solid_stays_out_of_the_equilibrium(stand_in, changes, T):
    theirs = peng_robinson()
    theirs.ForcedSolids.Add("Benzene")
    plant = Plant(stand_in, [constants("benzene", **changes), "propane", "n-hexane"], before=theirs)
    fluids = plant.package.flash([0.0, 0.5, 0.5], T=T, P=1e6)
    vapor, *_, solid = plant.flash([0.2, 0.4, 0.4], T, 1e6)
    assert_allclose([vapor, solid], [0.8 * fluids.vapor_fraction, 0.2], rtol=1e-9)
    plant.assert_other_flashes_return([0.2, 0.4, 0.4], T, 1e6)
    plant.assert_other_flashes_return([1.0, 0.0, 0.0], T, 1e6)


@pytest.mark.parametrize(("T", "P"), [(300.0, 30e5), (350.0, 5e5), (360.0, 3e5), (450.0, 1e5)])
def test_immiscible_water_is_pure_and_exerts_its_vapour_pressure(stand_in, T, P):
    plant, z = Plant(stand_in, WET), [0.2, 0.7, 0.1]
    set_flash(plant.inside, "ImmiscibleWaterOption")
    vapor, oil, water, _ = plant.flash(z, T, P)
    in_vapor, in_oil, in_water = (plant.stream.Phases[key].Compounds["Water"].MoleFraction for key in (2, 3, 4))
    assert oil == 0.0 or in_oil == 0.0
    saturated = plant.package.compounds[2].vapor_pressure(T) / P
    assert in_vapor == pytest.approx(min(saturated, 0.1 / vapor), rel=1e-6)
    assert in_water == (water > 0.0)
    plant.assert_other_flashes_return(z, T, P)


def test_the_type_vle_has_one_liquid(stand_in):
    plant, z = Plant(stand_in, WET), [0.1, 0.8, 0.1]
    assert plant.flash(z, 320.0, 10e5)[2] > 0.0
    set_flash(plant.inside, "ForceEquilibriumCalculationType", "VLE")
    assert plant.flash(z, 320.0, 100e5) == pytest.approx([0.0, 1.0, 0.0, 0.0], abs=1e-12)
    plant.assert_other_flashes_return(z, 320.0, 100e5)
    plant.assert_other_flashes_return(z, 320.0, 10e5)


@pytest.mark.parametrize("takes_over", [False, True])
def test_a_pure_stream_has_the_phase_of_the_vapour_pressure_curve(stand_in, takes_over):
    plant, P = Plant(stand_in, ["water"], before=peng_robinson() if takes_over else None), 1e5
    models = plant.package.flash([1.0], P=P, vapor_fraction=0.5).T
    water = constants("water")
    curves = water.Vapor_Pressure_Constant_B / (math.log(P) - water.Vapor_Pressure_Constant_A)
    assert plant.flash([1.0], (models + curves) / 2, P)[0] == (curves < models)
    assert "Stream 'feed'" in plant.log
    assert "give the vapour fraction" in plant.log
    boiling = plant.inside.FlashBase.Flash_PV(doubles([1]), P, 0.5, 0.0, plant.inside)[4]
    assert_allclose(boiling, curves if takes_over else models, rtol=1e-9)
    for T in (300.0, 500.0):
        plant.assert_other_flashes_return([1.0], T, P)


def test_doubts_reach_each_flowsheets_log_once_whatever_the_standard_error_is(stand_in):
    for _ in range(2):
        plant = Plant(stand_in, [constants("ethanol", Ideal_Gas_Heat_Capacity_Const_A=-500.0), "water"], "nrtl")
        with mock.patch.object(sys, "stderr", io.BytesIO()), pytest.MonkeyPatch.context() as patch:
            patch.setattr("warnings.filters", [("always", None, Warning, None, 0)])
            plant.flash([0.5, 0.5], 480.0, 60e5)
            plant.flash([0.5, 0.5], 520.0, 90e5)
        (line,) = [each for each in plant.sheet.Messages if "outside the range" in each]
        assert line.startswith("Warning: Stream 'feed': thermo-core: nrtl")


def test_an_error_names_the_stream(stand_in):
    from CapeOpenBridge.Dwsim import ModelException

    plant = Plant(stand_in, DRY)
    with pytest.raises(ModelException, match=r"Stream 'feed': .*no state meets"):
        plant.inside.FlashBase.Flash_PV(doubles(X), 300e5, 0.5, 300.0, plant.inside)
    plant.inside.ForcedSolids.Add("Propane")
    for enthalpy in (1e9, -1e9, math.nan):
        with pytest.raises(ModelException, match="Stream 'feed'"):
            plant.inside.FlashBase.Flash_PH(doubles(X), 1e5, enthalpy, 300.0, plant.inside)


def test_the_members_that_dwsim_leaves_to_a_package_are_served(stand_in):
    from DWSIM.Thermodynamics.PropertyPackages import Phase

    plant, T, P = Plant(stand_in, DRY), 390.0, 8e5
    plant.flash(X, T, P)
    inside, ours = plant.inside, plant.package.flash(X, T=T, P=P)
    for code, phase in zip((Phase.Vapor, Phase.Liquid1), ours.phases, strict=True):
        mass = 1000 * phase.molar_mass
        expected = {
            "MassaEspecifica": phase.density,
            "ViscosidadeDinamica": phase.viscosity,
            "K": phase.thermal_conductivity,
            "Cp": phase.cp / mass,
            "Cv": phase.cv / mass,
            "MM": mass,
        }
        found = [getattr(inside, f"DW_Calc{name}_ISOL")(code, T, P) for name in expected]
        assert_allclose(found, list(expected.values()), rtol=1e-9)
        assert_allclose(inside.DW_CalcP(doubles(phase.x), T, phase.volume), P, rtol=1e-8)
        assert_allclose(
            np.log(list(inside.DW_CalcFugCoeff(doubles(phase.x), T, phase.volume))), phase.ln_phi, atol=1e-8
        )
    vapor, liquid = ours.phases
    assert_allclose(list(inside.DW_CalcKvalue3(doubles(3 * liquid.x), doubles(2 * vapor.x), T, P)), vapor.x / liquid.x)
    assert_allclose(inside.DW_CalcTensaoSuperficial_ISOL(Phase.Liquid1, T, P), ours.surface_tension, rtol=1e-6)
    assert_allclose(inside.DW_CalcPVAP_ISOL(T), ours.package.flash(X, T=T, vapor_fraction=0.0).P, rtol=1e-9)
    assert_allclose(inside.DW_CalcMassaEspecifica_ISOL(Phase.Mixture, T, P), ours.density, rtol=1e-9)
    plant.stream.Phases[0].Properties.massflow = ours.molar_mass
    assert_allclose(1000 * inside.DW_CalcEnergyFlowMistura_ISOL(T, P), ours.enthalpy, rtol=1e-9)
    assert inside.AUX_CONDTG(T, P) > 0.0
    details = inside.PropertyMethodsInfo
    assert all("thermo-core" in field.GetValue(details) for field in details.GetType().GetProperties())


def test_a_stream_of_fewer_compounds_is_not_what_is_saved(stand_in):
    from StandIns import Stream

    plant = Plant(stand_in, DRY)
    ln_phi(plant.inside, X)
    saved = plant.inside.SaveData()[0].ToString()
    plant.inside.CurrentMaterialStream = Stream(plant.sheet, [constants(name) for name in DRY[:2]])
    ln_phi(plant.inside, [0.5, 0.5])
    assert plant.inside.SaveData()[0].ToString() == saved


def test_an_oil_fraction_brings_its_gravity_and_viscosity(stand_in):
    cut = constants("n-decane", Name="Cut", IsPF=1, PF_SG=0.8, Normal_Boiling_Point=450.0, LiquidViscosity=3e-3)
    compound = Plant(stand_in, [cut]).package.compounds[0]
    assert (compound.cas, compound.specific_gravity, compound.Tb) == (None, 0.8, 450.0)
    assert_allclose(compound.liquid_viscosity(400.0), 3e-3, rtol=1e-6)


@pytest.mark.parametrize("configured", [False, True])
def test_edits_apply_at_once_and_are_saved(stand_in, configured):
    plant, pair = Plant(stand_in, DRY), "kij: Propane / N-hexane"
    if configured:
        plant.use(stand_in.add_package(plant.sheet, plant.package, replace=True))
    before = plant.package
    assert "ChemSep" in " ".join(row.Text or "" for row in plant.rows())
    assert "'0.o7' is not a number" in plant.edit(pair, "0.o7")
    assert "from -2 to 2" in plant.edit(pair, "70")
    for label, value in ((pair, "0,07"), ("volume_shift", True), ("Handle Solids", True), ("N-butane", True)):
        plant.edit(label, value)
    assert list(plant.inside.ForcedSolids) == ["N-butane"]
    expected = tc.package(MODEL, before.compounds, kij={("Propane", "N-hexane"): 0.07}, volume_shift=True)
    for _ in range(2):
        plant.inside.CurrentMaterialStream = plant.stream
        assert_allclose(ln_phi(plant.inside, X), expected.phase(X, T=340.0, P=8e5, kind="liquid").ln_phi, atol=1e-12)
        plant.reopen()
    assert next(row.Text for row in plant.rows() if row.Label == pair) == "0.07"
    plant.edit("Keep the options and pair parameters that were edited here", False)
    assert plant.package.model_parameters == before.model_parameters


SOUR = ["methane", "CO2", "n-hexane"]


def assert_same_fugacities(plant, expected):
    """At two temperatures, since a predicted kij changes with temperature and a given one does not."""
    plant.inside.CurrentMaterialStream = plant.stream
    for T in (250.0, 340.0):
        assert_allclose(ln_phi(plant.inside, X, T=T), expected.phase(X, T=T, P=8e5, kind="liquid").ln_phi, atol=1e-12)


@pytest.mark.parametrize("configured", [False, True])
def test_a_method_for_kij_that_is_chosen_in_the_editor_overrules_the_tables(stand_in, configured):
    plant = Plant(stand_in, SOUR, before=peng_robinson(0.15))
    compounds = plant.package.compounds
    if configured:
        plant.use(stand_in.add_package(plant.sheet, tc.package(MODEL, compounds), replace=True))
    plant.edit("kij_from", "e-ppr78")
    assert_same_fugacities(plant, tc.package(MODEL, compounds, kij_from="e-ppr78"))


@pytest.mark.parametrize("count", [2, 3], ids=["extended", "whole"])
def test_an_edit_keeps_a_package_files_constant_kij_and_its_record_of_fits(stand_in, count):
    plant = Plant(stand_in, SOUR)
    compounds = plant.package.compounds
    options = {"kij": {(compounds[0].name, compounds[1].name): 0.12}, "kij_from": "e-ppr78"}
    made, fits = tc.package(MODEL, compounds[:count], **options), ({"source": "laboratory.csv"},)
    fitted = tc.Package(made.model, made.compounds, made.options, made.model_parameters.values(), fits)
    plant.use(stand_in.add_package(plant.sheet, fitted, replace=True))
    plant.edit("volume_shift", True)
    assert_same_fugacities(plant, tc.package(MODEL, compounds, volume_shift=True, **options))
    plant.edit(f"kij: {compounds[1].name} / {compounds[2].name}", 0.1)
    assert plant.package.fits == fits


@pytest.mark.parametrize("fraction", [0.0, 1.0])
def test_a_forced_solid_is_kept_at_the_bubble_and_dew_points_of_immiscible_liquids(stand_in, fraction):
    plant = Plant(stand_in, ["n-hexane", "water", "n-decane"])
    plant.inside.ForcedSolids.Add(plant.package.names[2])
    set_flash(plant.inside, "ImmiscibleWaterOption")
    plant.inside.CurrentMaterialStream = plant.stream
    for water in (0.05, 0.2, 0.4, 0.79999):
        result = plant.inside.FlashBase.Flash_PV(doubles([0.8 - water, water, 0.2]), 1e5, fraction, 0.0, plant.inside)
        assert_allclose([result[1], result[9]], [0.8 * fraction, 0.2], atol=1e-8)


def test_an_option_that_the_model_refuses_is_not_kept(stand_in):
    plant = Plant(stand_in, ["ethanol", "water"], "nrtl")
    assert "vapor is not changed" in plant.edit("vapor", "sr")
    assert plant.package.options["vapor"] == "ideal"
    plant.edit("vapor", "srk")
    assert plant.package.options["vapor"] == "srk"


def test_auto_stores_the_model_that_it_chose(stand_in):
    plant = Plant(stand_in, ["ethanol", "water"], "auto")
    feed = plant.stream.Phases[0].Properties
    feed.temperature, feed.pressure = 350.0, 1e5
    expected, chosen = ln_phi(plant.inside, [0.5, 0.5]), tc.recommend(["ethanol", "water"], 350.0, 1e5)[0].model
    with mock.patch.object(tc, "recommend", side_effect=AssertionError("it was chosen anew")):
        plant.reopen()
        assert plant.package.model.name == chosen
        assert_allclose(ln_phi(plant.inside, [0.5, 0.5]), expected, rtol=1e-12)
        assert any(f"auto chose {chosen}" in (row.Text or "") for row in plant.rows())
