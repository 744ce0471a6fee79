"""The kinds of compound, and the qualities of their constants, by which scores are kept."""

import functools

from thermo_core import Compound
from thermo_core.plugin import QUANTUM_TC, Family, atoms, families_of
from thermo_plugins.common import POLAR_DIPOLE, with_known_formula

PERMANENT_GAS_TC, GAS_TB = 200.0, 273.15
HEAVY_MOLAR_MASS = 0.2
HANDBOOKS = ("Perry", "Poling", "VDI")
"""Their curves are of common compounds, and are evaluated from many measurements."""

WATER, ACID, ALCOHOL, AMINE, POLAR = "water", "carboxylic acid", "alcohol", "amine", "polar solvent"
QUANTUM_GAS, PERMANENT_GAS, ACID_GAS = "quantum gas", "permanent gas", "acid gas"
ALKANE, UNSATURATED, HEAVY = "alkane", "unsaturated hydrocarbon", "heavy hydrocarbon"
FLUORINATED, CHLORINATED, NONPOLAR, UNKNOWN = "fluorinated", "chlorinated", "other non-polar", "unknown"
HYDROCARBONS = frozenset((ALKANE, UNSATURATED, HEAVY))
GASES = frozenset((QUANTUM_GAS, PERMANENT_GAS, ACID_GAS))


@functools.lru_cache(maxsize=1024)
def kind_of(compound: Compound) -> str:
    """Methane counts as a permanent gas, glycols and phenols as alcohols, and ammonia as an amine."""
    if compound.is_water:
        return WATER
    if compound.Tc < PERMANENT_GAS_TC:
        return QUANTUM_GAS if compound.Tc < QUANTUM_TC else PERMANENT_GAS
    compound = with_known_formula(compound)
    if compound.formula is None:
        if compound.specific_gravity is None:
            return UNKNOWN
        return HEAVY if compound.molar_mass > HEAVY_MOLAR_MASS else ALKANE
    counts = atoms(compound.formula)
    if compound.is_hydrocarbon:
        if compound.molar_mass > HEAVY_MOLAR_MASS:
            return HEAVY
        is_saturated = counts["H"] >= 2 * counts["C"] and Family.REDUCER not in families_of(compound)
        return ALKANE if is_saturated else UNSATURATED
    return _by_groups(compound, set(counts))


def _by_groups(compound: Compound, elements: set[str]) -> str:
    family = families_of(compound)
    for groups, kind in (
        (Family.CARBOXYLIC_ACID, ACID),
        (Family.ALCOHOL | Family.PHENOL, ALCOHOL),
        (Family.AMINO_HYDROGEN, AMINE),
        (Family.ACID_GAS, ACID_GAS),
    ):
        if family & groups:
            return kind
    if "F" in elements:
        return FLUORINATED
    if elements & {"O", "N"} and compound.dipole != 0.0 and compound.formula != "N2O":
        return POLAR
    if elements & {"Cl", "Br", "I"}:
        return CHLORINATED
    return POLAR if (compound.dipole or 0.0) > POLAR_DIPOLE or len(elements) > 2 else NONPOLAR


def is_cut(compound: Compound) -> bool:
    return compound.formula is None and compound.cas is None and compound.specific_gravity is not None


def is_gas(compound: Compound) -> bool:
    """Whether its liquid needs pressure at room temperature."""
    return compound.Tb < GAS_TB


def quality_of(compound: Compound, field: str) -> str:
    """Of one constant or curve: "absent", "estimated", "reference", "handbook", or "measured" for any other."""
    origin, source = dict(compound.sources).get(field, ("absent", ""))
    if origin in ("estimated", "absent"):
        return origin
    if source.startswith("reference equation"):
        return "reference"
    return "handbook" if source.startswith(HANDBOOKS) else "measured"
