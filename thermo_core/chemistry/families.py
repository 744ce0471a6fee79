"""The chemical families of a compound: from its formula, and from its structure or else its UNIFAC groups."""

import functools
import re
from collections import Counter
from collections.abc import Iterator
from enum import Flag, auto

from thermo_core.chemistry.molecule import AROMATIC, Atom, has_hydroxyl, is_carbonyl, is_saturated, read_smiles
from thermo_core.compounds import Compound
from thermo_core.compounds.formula import PLAIN_FORMULA, atoms


class Family(Flag):
    """The chemical families of a compound, as flags that combine."""

    WATER = auto()
    """Water."""
    ALCOHOL = auto()
    """An alcohol or a glycol: a hydroxyl group on a saturated carbon."""
    PHENOL = auto()
    """A hydroxyl group on an aromatic or other unsaturated carbon."""
    SALT = auto()
    """A salt of a metal or of ammonium, or another compound of ions."""
    ALKALI = auto()
    """A hydroxide or an oxide of an alkali or alkaline-earth metal."""
    STRONG_ACID = auto()
    """A mineral acid, a sulfonic acid, or a carboxylic acid with two or more halogens beside its acid group."""
    CARBOXYLIC_ACID = auto()
    """A carboxylic acid."""
    ACID_GAS = auto()
    """CO2, H2S, SO2, COS or HCN."""
    HYDROLYSING_GAS = auto()
    """A gas of which a part forms acids in water."""
    AMMONIA = auto()
    """Ammonia."""
    AMINE = auto()
    """An aliphatic amine, or hydrazine."""
    WEAK_BASE = auto()
    """An aniline or a pyridine."""
    AMINO_HYDROGEN = auto()
    """A base with hydrogen on its nitrogen."""
    FORMALDEHYDE = auto()
    """Formaldehyde."""
    ALDEHYDE = auto()
    """An aldehyde."""
    HYDRATING_ALDEHYDE = auto()
    """An aldehyde of two to four carbon atoms, which reacts in part with water."""
    KETONE = auto()
    """A ketone."""
    EPOXIDE = auto()
    """An epoxide."""
    WATER_REACTIVE = auto()
    """An anhydride, an acid halide, an isocyanate, a ketene, a volatile halide or hydride, or an alkali metal."""
    OXIDISER = auto()
    """Fluorine, chlorine, bromine, a peroxide, ozone, NO2, ClO2, or nitric or perchloric acid."""
    REDUCER = auto()
    """A sulfide, a thiol, or a compound with a double or triple bond between carbons outside an aromatic ring."""
    CLUSTERING = auto()
    """Its vapour is largely dimers or larger clusters."""


NONE = Family(0)
HALOGENS = ("F", "Cl", "Br", "I")
ACTIVE_METALS = {"Li", "Na", "K", "Rb", "Cs", "Mg", "Ca", "Sr", "Ba"}
METALS = ACTIVE_METALS | {
    *("Be", "Al", "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn", "Ga", "Y", "Zr", "Nb", "Mo", "Pd", "Ag"),
    *("Cd", "In", "Sn", "Sb", "La", "Ce", "Nd", "Hf", "Ta", "W", "Re", "Os", "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Th"),
    "U",
}
HYDROLYSING_CENTRES = ("B", "Si", "P", "Ge", "As")
"""A halogen on one of these is split off by water."""
LOWEST_SALT_TB = 520.0
"""A metal's compound that boils below this is made of molecules, as titanium tetrachloride is."""
HEAVIEST_DIMER = 0.12
"""In kg/mol. Heavier acids boil where their vapour holds few dimers."""
LARGEST_HYDRATING_ALDEHYDE = 4
"""In carbon atoms."""

BY_FORMULA = {
    "NH3": Family.AMMONIA | Family.AMINO_HYDROGEN,
    "N2H4": Family.AMINE | Family.AMINO_HYDROGEN,
    "CH2O": Family.FORMALDEHYDE | Family.ALDEHYDE,
    "CH4O": Family.ALCOHOL,
    "CH2O2": Family.CARBOXYLIC_ACID,
    "HF": Family.STRONG_ACID | Family.CLUSTERING,
    "HNO3": Family.STRONG_ACID | Family.OXIDISER,
    "HClO4": Family.STRONG_ACID | Family.OXIDISER,
    "H2S": Family.ACID_GAS | Family.REDUCER,
    "SO2": Family.ACID_GAS | Family.HYDROLYSING_GAS,
    "F2": Family.OXIDISER | Family.WATER_REACTIVE,
    **dict.fromkeys(("HCl", "HBr", "HI"), Family.STRONG_ACID),
    **dict.fromkeys(("CO2", "COS", "HCN"), Family.ACID_GAS),
    **dict.fromkeys(("NO2", "N2O4"), Family.CLUSTERING | Family.OXIDISER | Family.HYDROLYSING_GAS),
    **dict.fromkeys(("Cl2", "Br2"), Family.OXIDISER | Family.HYDROLYSING_GAS),
    **dict.fromkeys(("O3", "H2O2", "ClO2"), Family.OXIDISER),
    **dict.fromkeys(("SO3", "N2O5", "P4O10", "B2H6", "COCl2", "SOCl2", "SO2Cl2", "ClF3"), Family.WATER_REACTIVE),
}
"""Small molecules, whose formula allows one structure."""

BY_GROUP: dict[int | str, Family] = {
    **dict.fromkeys((14, 15, 62, 100, 101), Family.ALCOHOL),
    17: Family.PHENOL,
    **dict.fromkeys((18, 19), Family.KETONE),
    20: Family.ALDEHYDE,
    **dict.fromkeys((28, 29, 30, 31, 32, 33, 105), Family.AMINE | Family.AMINO_HYDROGEN),
    **dict.fromkeys((34, 35), Family.AMINE),
    36: Family.WEAK_BASE | Family.AMINO_HYDROGEN,
    **dict.fromkeys((37, 38, 39), Family.WEAK_BASE),
    **dict.fromkeys((42, 43), Family.CARBOXYLIC_ACID),
    **dict.fromkeys((5, 6, 7, 8, 59, 60, 65, 66, 70), Family.REDUCER),
    109: Family.WATER_REACTIVE,
}
"""By the number of a subgroup of original UNIFAC, for a compound whose structure is not known."""


def families_of(compound: Compound) -> Family:
    """All the `Family` flags of a compound.

    If it has no formula, a name such as "CaCl2" is read as one. The name of an oil's cut, such as "F2", is not.
    """
    if compound.is_water:
        return Family.WATER
    formula = compound.formula or (compound.name if compound.specific_gravity is None else "")
    groups = tuple(group for group, _ in compound.unifac_groups or ())
    found = _families(formula, compound.smiles or "", groups, compound.Tb < LOWEST_SALT_TB)
    if Family.CARBOXYLIC_ACID in found and compound.molar_mass < HEAVIEST_DIMER:
        found |= Family.CLUSTERING
    return found


@functools.lru_cache(maxsize=1024)
def _families(formula: str, smiles: str, groups: tuple[int | str, ...], is_volatile: bool) -> Family:
    elements, structure = _elements(formula), read_smiles(smiles)
    if known := _small_molecules().get(frozenset(elements.items())):
        return known
    if inorganic := _by_elements(elements, is_volatile):
        return inorganic
    if "." in smiles and any(atom.is_charged for atom in structure):
        return Family.SALT
    found = NONE
    for atom in structure:
        for family in _at_atom(atom):
            found |= family
    if not structure:
        for group in groups:
            found |= BY_GROUP.get(group, NONE)
    if Family.ALDEHYDE in found and 0 < elements["C"] <= LARGEST_HYDRATING_ALDEHYDE:
        found |= Family.HYDRATING_ALDEHYDE
    return found


def _elements(text: str) -> Counter[str]:
    """Those of a formula, which may have one level of brackets. Other text, such as the name "CUT1", has none."""
    flat = re.sub(r"\(([A-Za-z\d]+)\)([1-9]?)", lambda match: match[1] * int(match[2] or 1), text)
    if not PLAIN_FORMULA.fullmatch(flat):
        return Counter()
    elements = atoms(flat)
    known = METALS | {*HALOGENS, *HYDROLYSING_CENTRES, "C", "H", "N", "O", "S", "Se"}
    return elements if known.issuperset(elements) else Counter()


@functools.cache
def _small_molecules() -> dict[frozenset[tuple[str, int]], Family]:
    return {frozenset(atoms(formula).items()): family for formula, family in BY_FORMULA.items()}


def _by_elements(elements: Counter[str], is_volatile: bool) -> Family:
    """Salts, alkalis, mineral acids and inorganic compounds that water destroys."""
    metals, others = elements.keys() & METALS, elements.keys() - METALS
    has_halogen, is_active = not others.isdisjoint(HALOGENS), bool(metals & ACTIVE_METALS)
    if metals:
        if is_active and others <= {"H"}:
            return Family.WATER_REACTIVE
        if is_active and others in ({"O", "H"}, {"O"}):
            return Family.ALKALI
        if is_active or (others and not is_volatile):
            return Family.SALT
        return Family.WATER_REACTIVE if has_halogen or (others and metals & {"Al", "Zn", "Ga"}) else NONE
    if "C" in elements:
        return NONE
    if elements["N"] and elements["H"] >= 4 and (has_halogen or elements["S"] or elements["O"] >= 3):
        return Family.SALT  # of ammonium
    if elements["H"] and elements["O"] >= 3 and (has_halogen or others & {"N", "S", "P", "Se"}):
        return Family.STRONG_ACID
    return Family.WATER_REACTIVE if has_halogen and others.intersection(HYDROLYSING_CENTRES) else NONE


def _at_atom(atom: Atom) -> Iterator[Family]:
    """The functional groups that have this atom at their centre."""
    if is_carbonyl(atom):
        yield _carbonyl(atom)
    elif atom.element == "C":
        if has_hydroxyl(atom):
            yield Family.ALCOHOL if is_saturated(atom) else Family.PHENOL
        if (atom.neighbours("C", order=2.0) or atom.neighbours("C", order=3.0)) and not _is_aromatic(atom):
            yield Family.REDUCER
    elif atom.element == "N":
        yield _nitrogen(atom)
    elif atom.element == "O":
        carbons = atom.neighbours("C")
        if len(carbons) == 2 and carbons[0] in carbons[1].bonds:
            yield Family.EPOXIDE
        if atom.neighbours("O"):
            yield Family.OXIDISER
    elif atom.element == "S":
        yield _sulfur(atom)
    elif atom.element in HYDROLYSING_CENTRES and atom.neighbours(*HALOGENS):
        yield Family.WATER_REACTIVE


def _carbonyl(carbon: Atom) -> Family:
    is_cumulated = bool(carbon.neighbours("N", "C", order=2.0))  # an isocyanate or a ketene
    is_anhydride = any(sum(is_carbonyl(each) for each in oxygen.bonds) == 2 for oxygen in carbon.neighbours("O"))
    if is_cumulated or is_anhydride or carbon.neighbours(*HALOGENS):
        return Family.WATER_REACTIVE
    carbons = carbon.neighbours("C")
    if has_hydroxyl(carbon):
        is_strong = any(len(each.neighbours(*HALOGENS)) >= 2 for each in carbons)
        return Family.CARBOXYLIC_ACID | (Family.STRONG_ACID if is_strong else NONE)
    if len(carbons) == len(carbon.bonds) - 1:
        return Family.KETONE if len(carbons) == 2 else Family.ALDEHYDE
    return NONE


def _nitrogen(nitrogen: Atom) -> Family:
    """The nitrogen of an amide, a nitrile, a nitro group or a pyrrole is no base."""
    if nitrogen.is_charged:
        return NONE
    if _is_aromatic(nitrogen):
        return Family.WEAK_BASE if len(nitrogen.bonds) == 2 else NONE
    if not is_saturated(nitrogen) or any(
        is_carbonyl(atom) or atom.element not in ("C", "N", "O") or (atom.element == "N" and not is_saturated(atom))
        for atom in nitrogen.bonds
    ):
        return NONE
    unsaturated = sum(not is_saturated(atom) for atom in nitrogen.bonds)
    if unsaturated > 1:
        return NONE
    base = Family.WEAK_BASE if unsaturated else Family.AMINE
    return base | Family.AMINO_HYDROGEN if len(nitrogen.bonds) < 3 else base


def _sulfur(sulfur: Atom) -> Family:
    oxygens = len(sulfur.neighbours("O", order=2.0))
    if sulfur.neighbours("Cl", "Br"):
        return Family.WATER_REACTIVE
    if oxygens == 2 and has_hydroxyl(sulfur):
        return Family.STRONG_ACID
    return Family.REDUCER if is_saturated(sulfur) and len(sulfur.bonds) <= 2 else NONE


def _is_aromatic(start: Atom) -> bool:
    """Whether the atom lies in a ring of six that all have a double bond, or is written as aromatic."""

    def closes(path: list[Atom]) -> bool:
        if len(path) == 6:
            return start in path[-1].bonds
        return any(closes([*path, atom]) for atom in path[-1].bonds if atom not in path and not is_saturated(atom))

    return AROMATIC in start.bonds.values() or (not is_saturated(start) and closes([start]))
