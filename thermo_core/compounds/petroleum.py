"""Oil fractions, from the normal boiling point in K and the specific gravity at 60 degF."""

import math
import re

from thermo_core.units.constants import PSI

RANKINE = 1.8
WATER_DENSITY = 999.0170824078306
BOILING_RANGE = (250.0, 1000.0)
WATSON_RANGE = (8.0, 14.5)
HEAVIEST_RESIDUE = 2.0
SOREIDE_BASE = 0.2855
SOREIDE_FACTORS = (0.24, 0.40)
"""The first is a little below that of the normal alkanes, and the second near that of benzene's homologues."""
USUAL_SOREIDE_FACTOR = 0.286
"""It gives Katz and Firoozabadi's cuts from C7 to C30 within about 1 %."""
IN_A_FLUID = "for a cut of a characterised fluid"
"""The end of the source of a critical constant that has been estimated together with the cut's kij."""


def is_plus(name: str) -> bool:
    """Whether the name is that of a plus fraction, such as "C7+" or "Heptanes plus"."""
    return bool(re.search(r"(\+|plus|^C\d+P)[\s)]*(fraction|group|cut)?$", name, re.IGNORECASE))


def api_gravity(specific_gravity: float) -> float:
    return 141.5 / specific_gravity - 131.5


def gravity_of_api(degrees: float) -> float:
    return 141.5 / (degrees + 131.5)


def usual_gravity(molar_mass: float, factor: float = USUAL_SOREIDE_FACTOR) -> float:
    """That of an oil fraction of this molar mass, in the form of Soreide (1989)."""
    return SOREIDE_BASE + factor * math.pow(max(1e3 * molar_mass - 66.0, 4.0), 0.13)


def gravity_range(molar_mass: float) -> tuple[float, float]:
    """The least and the greatest specific gravity of an oil fraction."""
    paraffinic, aromatic = (usual_gravity(molar_mass, factor) for factor in SOREIDE_FACTORS)
    return paraffinic, aromatic


def why_no_fraction(molar_mass: float, specific_gravity: float) -> str:
    """A sentence with the range that is possible, where `boiling_point` finds none."""
    if not 0.05 <= molar_mass <= HEAVIEST_RESIDUE:
        return f"The molar mass is in kg/mol, from 0.05 to {HEAVIEST_RESIDUE:g}."
    low, high = gravity_range(molar_mass)
    return f"The gravity is against water, and at that molar mass lies between {low:.2f} and {high:.2f}."


def _alkane(boiling: float) -> tuple[float, float, float]:
    """Tc, 1 - Tb / Tc and the specific gravity of Twu's n-alkane that boils at `boiling`, in degrees Rankine."""
    reduced = 0.533272 + boiling * (0.191017e-3 + boiling * (0.779681e-7 - 0.284376e-10 * boiling))
    reduced += 0.959468e28 / boiling**13
    alpha = 1.0 - reduced
    return boiling / reduced, alpha, 0.843593 - 0.128624 * alpha - 3.36159 * alpha**3 - 13749.5 * alpha**12


def _alkane_molar_mass(boiling: float) -> float:
    """Newton's method in theta = ln M. Bisection would take most of the time of making a cut from its molar mass."""
    theta = math.log(boiling / (10.44 - 0.0052 * min(boiling, 1700.0)))
    for _ in range(30):
        power = math.exp(5.71419 + 2.71579 * theta - 0.28659 * theta**2 - 39.8544 / theta - 0.122488 / theta**2)
        slope = power * (2.71579 - 0.57318 * theta + 39.8544 / theta**2 + 0.244976 / theta**3)
        step = (power - 24.7522 * theta + 35.3155 * theta**2 - boiling) / (slope - 24.7522 + 70.631 * theta)
        theta -= step
        if abs(step) < 1e-9:
            break
    return min(max(math.exp(theta), 16.0), 3000.0)


def _perturbation(f: float) -> float:
    return ((1.0 + 2.0 * f) / (1.0 - 2.0 * f)) ** 2


def alkane_gravity(Tb: float) -> float:
    """The specific gravity of the n-alkane with this boiling point."""
    return _alkane(Tb * RANKINE)[2]


def constants(Tb: float, specific_gravity: float) -> dict[str, float]:
    """Tc, Pc and the molar mass by Twu, Fluid Phase Equilibria 16 (1984) 137."""
    boiling = Tb * RANKINE
    root = math.sqrt(boiling)
    alkane_Tc, alpha, gravity = _alkane(boiling)
    alkane_Pc = (3.83354 + 1.19629 * math.sqrt(alpha) + 34.8888 * alpha + 36.1952 * alpha**2 + 104.193 * alpha**4) ** 2

    delta = math.expm1(5.0 * (gravity - specific_gravity))
    Tc_ratio = _perturbation(delta * (-0.362456 / root + (0.0398285 - 0.948125 / root) * delta))
    mass_power = _perturbation(delta * (abs(0.012342 - 0.328086 / root) + (-0.0175691 + 0.193168 / root) * delta))
    delta = math.expm1(4.0 * (gravity**2 - specific_gravity**2))
    Vc_ratio = _perturbation(delta * (0.46659 / root + (-0.182421 + 3.01721 / root) * delta))
    delta = math.expm1(0.5 * (gravity - specific_gravity))
    first = 2.53262 - 46.1955 / root - 0.00127885 * boiling
    second = -11.4277 + 252.14 / root + 0.00230535 * boiling
    return {
        "Tc": alkane_Tc * Tc_ratio / RANKINE,
        "Pc": alkane_Pc * Tc_ratio / Vc_ratio * _perturbation(delta * (first + second * delta)) * PSI,
        "molar_mass": 1e-3 * _alkane_molar_mass(boiling) ** mass_power,
    }


def _boiling_range(specific_gravity: float) -> tuple[float, float]:
    coldest, hottest = ((watson * specific_gravity) ** 3 / RANKINE for watson in WATSON_RANGE)
    return max(BOILING_RANGE[0], coldest), min(BOILING_RANGE[1], hottest)


def nearest_boiling_point(molar_mass: float, specific_gravity: float) -> float:
    """The Tb at which `constants` gives this molar mass, or else the end of their range that comes nearest."""
    low, high = _boiling_range(specific_gravity)

    def excess(Tb: float) -> float:
        return math.log(constants(Tb, specific_gravity)["molar_mass"] / molar_mass)

    if low >= high or (above := excess(high)) <= 0.0:
        return high
    if (below := excess(low)) >= 0.0:
        return low
    # The Illinois method: ln M is nearly straight in Tb, so it takes a sixth of the steps of bisection.
    kept, kept_error, last, last_error = low, below, high, above
    for _ in range(50):
        Tb = last - last_error * (last - kept) / (last_error - kept_error)
        if abs(error := excess(Tb)) < 1e-14:
            break
        if error * last_error < 0.0:
            kept, kept_error = last, last_error
        else:
            kept_error /= 2.0
        last, last_error = Tb, error
    return Tb


def boiling_point(molar_mass: float, specific_gravity: float) -> float | None:
    """The Tb at which `constants` gives this molar mass, or None if no oil fraction has it.

    A residue that is heavier than their range reaches is given its highest boiling point.
    """
    low, high = _boiling_range(specific_gravity)
    if low >= high or molar_mass <= constants(low, specific_gravity)["molar_mass"]:
        return None
    paraffinic, aromatic = gravity_range(molar_mass)
    is_residue = molar_mass <= HEAVIEST_RESIDUE and paraffinic <= specific_gravity <= aromatic
    if is_residue or molar_mass < constants(high, specific_gravity)["molar_mass"]:
        return nearest_boiling_point(molar_mass, specific_gravity)
    return None


def watson_factor(Tb: float, specific_gravity: float) -> float:
    """Near 12.5 for paraffins and 10 for aromatics."""
    return math.cbrt(Tb * RANKINE) / specific_gravity


def specific_heat(T: float, watson: float) -> float:
    """The ideal gas's, in J/(kg K): the leading terms of Kesler and Lee, Hydrocarbon Processing 55(3) (1976) 153."""
    linear = -1e-4 * (6.99724 - 8.69326 * watson + 0.27715 * watson**2)
    return 1e3 * (-1.41779 + 0.11828 * watson + linear * T - 2.2582e-6 * T**2)


def kinematic_viscosity(T: float, Tb: float, specific_gravity: float) -> float:
    """The liquid's, in m2/s, by Twu, Ind. Eng. Chem. Process Des. Dev. 24 (1985) 1287."""
    boiling = Tb * RANKINE
    root = math.sqrt(boiling)
    _, alpha, gravity = _alkane(boiling)
    alkane_hot = math.exp(4.73227 - 27.0975 * alpha + 49.4491 * alpha**2 - 50.4706 * alpha**4) - 1.5
    alkane_warm = math.exp(0.801621 + 1.37179 * math.log(alkane_hot))
    delta = specific_gravity - gravity
    linear, square = abs(1.99873 - 56.7394 / root) * delta, 21.1141 * delta**2 / root

    def double_logarithm(alkane: float, f: float) -> float:
        nu = math.pow(alkane + 450.0 / boiling, _perturbation(f)) - 450.0 / boiling
        return math.log(math.log(nu + 0.7 + math.exp(-1.47 - 1.84 * nu - 0.51 * nu**2)))

    warm = double_logarithm(alkane_warm, 1.33932 * linear - square)
    hot = double_logarithm(alkane_hot, linear - square)
    position = math.log(T * RANKINE / 559.67) / math.log(669.67 / 559.67)
    z = math.exp(math.exp(warm + (hot - warm) * position)) - 0.7
    return 1e-6 * (z - math.exp(-0.7487 - 3.295 * z + 0.6119 * z**2 - 0.3193 * z**3))
