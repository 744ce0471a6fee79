"""An estimate of a pair that has no published parameters, and how far off it may be."""

import math

from thermo_core import Compound
from thermo_core.plugin import QUANTUM_TC, atoms
from thermo_plugins.common import cas_of
from thermo_plugins.multifluid.tables import Pair, Record

ESTIMATE = "van der Waals' one-fluid rule, corrected for such pairs"
GAS_TC = 210.0
WATERS = ("7732-18-5", "7789-20-0")
BONDING = ("67-56-1", "64-17-5", "57-55-6", "7664-41-7")
"""Methanol, ethanol, propylene glycol and ammonia."""
BY_SORTS = {
    ("bonding", "hydrocarbon"): (-0.125, 0.077),
    ("bonding", "hydrofluorocarbon"): (0.005, 0.076),
    ("bonding", "other"): (-0.027, 0.067),
    ("fluorocarbon", "fluorocarbon"): (-0.015, 0.022),
    ("fluorocarbon", "hydrocarbon"): (-0.044, 0.055),
    ("fluorocarbon", "hydrofluorocarbon"): (-0.058, 0.039),
    ("fluorocarbon", "other"): (-0.088, 0.067),
    ("gas", "gas"): (-0.009, 0.014),
    ("gas", "hydrocarbon"): (-0.005, 0.043),
    ("hydrocarbon", "hydrocarbon"): (-0.004, 0.011),
    ("hydrocarbon", "hydrofluorocarbon"): (-0.086, 0.055),
    ("hydrocarbon", "other"): (-0.051, 0.060),
    ("hydrofluorocarbon", "hydrofluorocarbon"): (-0.008, 0.023),
    ("hydrofluorocarbon", "other"): (-0.026, 0.072),
    ("other", "other"): (-0.010, 0.064),
}
"""The median share by which the fitted gamma_T of such pairs exceed the rule's, and the distance from that within which
four in five lie. `python -m validation reference_pairs` finds them again."""
FEW_FITTED = (0.0, 0.15)
"""For the sorts that have fewer than six fitted pairs."""


def sort_of(compound: Compound) -> str:
    elements = set(atoms(compound.formula))
    if compound.Tc < QUANTUM_TC:
        return "quantum"
    if cas_of(compound) in (*WATERS, *BONDING):
        return "water" if cas_of(compound) in WATERS else "bonding"
    if elements == {"C", "H"}:
        return "hydrocarbon"
    if {"C", "F"} <= elements:
        return "hydrofluorocarbon" if "H" in elements else "fluorocarbon"
    return "gas" if compound.Tc < GAS_TC else "other"


def correction(first_sort: str, second_sort: str) -> tuple[float, float]:
    return BY_SORTS.get((min(first_sort, second_sort), max(first_sort, second_sort)), FEW_FITTED)


def one_fluid_gamma(first: Record, second: Record) -> float:
    """The gamma_T at which an equimolar mixture has the reducing temperature of van der Waals' one-fluid theory."""
    T1, T2 = first["reducing_T"], second["reducing_T"]
    V1, V2 = 1.0 / first["reducing_density"], 1.0 / second["reducing_density"]
    T12, V12 = math.sqrt(T1 * T2), (math.cbrt(V1) + math.cbrt(V2)) ** 3 / 8.0
    T = (T1 * V1 + 2.0 * T12 * V12 + T2 * V2) / (V1 + 2.0 * V12 + V2)
    return float((4.0 * T - T1 - T2) / (2.0 * T12))


def estimate(first: Record, second: Record, sorts: tuple[str, str]) -> Pair:
    gamma_T = one_fluid_gamma(first, second) * (1.0 + correction(*sorts)[0])
    return Pair(1.0, gamma_T, 1.0, 1.0, 0.0, "", fitted=False, source=ESTIMATE)
