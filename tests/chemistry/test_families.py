"""The family of a compound follows from its structure, as any textbook of chemistry gives it."""

import pytest

import thermo_core as tc
from thermo_core.chemistry.families import NONE, Family, families_of
from thermo_core.chemistry.molecule import read_smiles
from thermo_core.plugin import chemistry_warnings

MEMBERS = {
    Family.SALT: ["NaCl", "KCl", "LiBr", "MgCl2", "ammonium chloride"],
    Family.ALKALI: ["NaOH", "KOH"],
    Family.STRONG_ACID: ["HCl", "H2SO4", "nitric acid", "phosphoric acid", "HF", "methanesulfonic acid"],
    Family.AMINE: ["MEA", "DEA", "MDEA", "piperazine", "morpholine", "hydrazine", "triethylamine"],
    Family.WEAK_BASE: ["pyridine", "aniline"],
    Family.CLUSTERING: ["formic acid", "propionic acid", "acrylic acid", "HF", "NO2"],
    Family.HYDRATING_ALDEHYDE: ["acetaldehyde", "propanal"],
    Family.EPOXIDE: ["ethylene oxide", "epichlorohydrin"],
    Family.OXIDISER: ["chlorine", "hydrogen peroxide", "nitric acid"],
    Family.WATER_REACTIVE: [
        *("acetic anhydride", "maleic anhydride", "acetyl chloride", "phenyl isocyanate", "phosgene"),
        *("SiCl4", "titanium tetrachloride", "SO3", "sodium"),
    ],
}
INERT = [
    *("methane", "toluene", "naphthalene", "nitrogen", "nitrous oxide", "sulfur hexafluoride", "mercury", "R134a"),
    *("DMF", "acetonitrile", "nitromethane", "NMP", "THF", "ethyl acetate", "chloroform", "sulfolane", "DMSO"),
]


@pytest.mark.parametrize(("family", "name"), [(family, name) for family, names in MEMBERS.items() for name in names])
def test_a_compound_is_in_its_family(family, name):
    assert family in families_of(tc.compound(name))


@pytest.mark.parametrize("name", INERT)
def test_an_inert_compound_is_in_none(name):
    assert families_of(tc.compound(name)) == NONE


def own(name, **fields):
    return tc.Compound(name, Tc=3000.0, Pc=2e7, omega=0.1, molar_mass=0.1, **fields)


def test_a_users_compound_is_known_by_its_formula_name_structure_or_groups():
    assert families_of(own("CaCl2")) == families_of(own("potash", formula="K2CO3")) == Family.SALT
    assert families_of(own("Ca(OH)2")) == Family.ALKALI
    assert families_of(own("ionic liquid", smiles="CC[n+]1ccn(C)c1.[Cl-]")) == Family.SALT
    assert Family.AMINE in families_of(own("solvent", smiles="CC(C)(N)CO"))
    assert Family.WEAK_BASE in families_of(own("solvent", smiles="Cc1ccccn1"))
    assert Family.AMINE in families_of(tc.compound("MDEA", smiles=None))
    assert all(families_of(own(name)) == NONE for name in ("C7", "CUT1", "Oil", "F1", "PC2"))


def test_an_ordinary_mixture_has_no_chemistry():
    names = ["water", "methanol", "TEG", "acetone", "CO2", "H2S", "oxygen", "ethylene", "phenol", *INERT]
    assert chemistry_warnings([tc.compound(name) for name in names]) == []


@pytest.mark.parametrize("text", ["C(", "C1CC", ")C", "C?C"])
def test_a_broken_structure_has_no_atoms(text):
    assert read_smiles(text) == []


def test_a_structure_must_be_a_smiles_string():
    with pytest.raises(tc.InputError, match="SMILES"):
        own("solvent", smiles="ethyl alcohol")


def test_the_name_of_a_cut_is_not_read_as_a_formula():
    assert families_of(tc.Compound("F2", molar_mass=0.12, specific_gravity=0.76)) == NONE
