"""Estimates of what a compound is not given, mostly by corresponding states.

The equations are those of the `chemicals` library's functions of the same authors, and are tested against them.
"""

import contextlib
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from thermo_core.compounds import petroleum
from thermo_core.compounds.correlations import (
    ExtendedAntoine,
    GasCurve,
    LiquidCurve,
    SurfaceTensionCurve,
    VaporPressure,
)
from thermo_core.compounds.fields import LIQUID_RANGE, Fields
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.heat_capacity import HeatCapacity
from thermo_core.support.roots import bisect
from thermo_core.units.constants import ATMOSPHERE, SIXTY_FAHRENHEIT, R

AVOGADRO = 6.02214076e23
DEBYE = 1e-21 / 299792458.0
USUAL_RACKETT_FACTOR = 0.26  # with it, Vc gives the handbooks' densities of organic liquids without bias
THICKEST_FITTED = 1.0  # m2/s

# ln(P / Pc) = f0 + omega f1, each as the coefficients of 1, 1 / Tr, ln Tr and Tr^6
LEE_KESLER = ((5.92714, -6.09648, -1.28862, 0.169347), (15.2518, -15.6875, -13.4721, 0.43577))

TWU = "Twu (1984), from Tb and specific gravity"
TWU_FROM_MASS = "Twu (1984), from molar mass and specific gravity"
FROM_BOILING_POINT = "Lee and Kesler (1975), from Tb"
CORRESPONDING_PRESSURE = "Lee and Kesler (1975)"
FROM_VAPOR_PRESSURE = "the vapour pressure"
RACKETT = "Rackett's equation"
KESLER_LEE = "Kesler and Lee (1976)"
LASTOVKA_SHAW = "Lastovka and Shaw (2013)"
MONATOMIC = "a monatomic gas"
TWU_VISCOSITY = "Twu (1985); Letsou and Stiel (1973)"
LETSOU_STIEL = "Letsou and Stiel (1973)"
LUCAS = "Lucas's method"
CHUNG = "Chung et al. (1984)"
SATO_RIEDEL = "Sato and Riedel's method"
MIQUEU = "Miqueu et al. (2000)"
METHODS = frozenset(
    {TWU, FROM_BOILING_POINT, CORRESPONDING_PRESSURE, FROM_VAPOR_PRESSURE, RACKETT, KESLER_LEE, LASTOVKA_SHAW}
    | {TWU_FROM_MASS, MONATOMIC, TWU_VISCOSITY, LETSOU_STIEL, LUCAS, CHUNG, SATO_RIEDEL, MIQUEU}
)


def lee_kesler_terms(reduced: float) -> tuple[float, float]:
    """f0 and f1 of ln(P / Pc) = f0 + omega f1 at saturation."""
    logarithm, sixth = math.log(reduced), reduced**6
    f0, f1 = (a + b / reduced + c * logarithm + d * sixth for a, b, c, d in LEE_KESLER)
    return f0, f1


def wilson_pressure(compound: Fields, T: float) -> float:
    """A rough vapour pressure in Pa at T in K, which goes on above the critical point. Over P it is Wilson's K value.

        ln(P / Pc) = 5.373 (1 + omega) (1 - Tc / T)

    The exponent is kept above -200, so that the result is never 0.
    """
    return compound.Pc * math.exp(max(5.373 * (1.0 + compound.omega) * (1.0 - compound.Tc / T), -200.0))


def acentric_factor(Tb: float, Tc: float, Pc: float) -> float:
    """The omega that puts the estimated vapour pressure through the boiling point."""
    f0, f1 = lee_kesler_terms(Tb / Tc)
    return (math.log(ATMOSPHERE / Pc) - f0) / f1


def _vapor_pressure(c: Fields) -> tuple[VaporPressure, str]:
    A, B, D, E = (f0 + c.omega * f1 for f0, f1 in zip(*LEE_KESLER, strict=True))
    coefficients = (A + math.log(c.Pc) - D * math.log(c.Tc), B * c.Tc, 0.0, D, E / c.Tc**6, 6.0)
    return VaporPressure(coefficients, 0.35 * c.Tc, c.Tc), CORRESPONDING_PRESSURE


def _boiling_point(c: Fields) -> tuple[float, str]:
    return bisect(lambda T: c.vapor_pressure.at(T) - ATMOSPHERE, 0.05 * c.Tc, 0.99 * c.Tc), FROM_VAPOR_PRESSURE


def _rackett_exponent(reduced: float) -> float:
    return 1.0 + math.pow(1.0 - reduced, 2.0 / 7.0)


def _has_usable_gravity(c: Fields) -> bool:
    return c.specific_gravity is not None and LIQUID_RANGE[1] * c.Tc >= SIXTY_FAHRENHEIT


def _rackett_factor(c: Fields) -> float:
    """The one that gives the specific gravity where that is known, otherwise Yamada and Gunn's (1973)."""
    if c.specific_gravity is None or not _has_usable_gravity(c):
        return min(max(0.29056 - 0.08775 * c.omega, 0.2), 0.31)
    volume = c.molar_mass / (c.specific_gravity * petroleum.WATER_DENSITY)
    return math.pow(volume * c.Pc / (R * c.Tc), 1.0 / _rackett_exponent(SIXTY_FAHRENHEIT / c.Tc))


def _critical_volume(c: Fields) -> tuple[float, str]:
    return _rackett_factor(c) * R * c.Tc / c.Pc, RACKETT


def _liquid_volume(c: Fields) -> tuple[LiquidCurve, str]:
    """Through the specific gravity; or else through a known Vc, which gives a third of the error that Pc does."""
    factor, unit = _rackett_factor(c), R * c.Tc / c.Pc
    if "Vc" in dict(c.sources) and not _has_usable_gravity(c):
        factor = max(factor, USUAL_RACKETT_FACTOR)
        unit = c.Vc / factor

    def volume(T: float) -> float:
        return unit * math.pow(factor, _rackett_exponent(T / c.Tc))

    return LiquidCurve.from_function(volume, 0.2 * c.Tc, LIQUID_RANGE[1] * c.Tc), RACKETT


def _lastovka_shaw(T: float, atoms_per_gram: float) -> float:
    """The heat capacity of the ideal gas, in J/(g K)."""
    a = atoms_per_gram
    value = 1.25 - 0.67 / (1.0 + math.exp((a - 0.17338003) / 0.014))
    for weight, theta in (
        (0.73917383 + 8.88308889 * a, 1188.28051 + 1813.04613 * a),
        (0.0483019 + 4.35656721 * a, 2897.01927 + 5987.80407 * a),
    ):
        value += weight * (theta / T / (2.0 * math.sinh(theta / T / 2.0))) ** 2
    return value


def _ideal_gas_cp(c: Fields) -> tuple[HeatCapacity, str]:
    grams = 1e3 * c.molar_mass
    if c.formula is None and c.specific_gravity is not None:
        watson = min(max(petroleum.watson_factor(c.Tb, c.specific_gravity), 9.5), 13.5)
        oil = HeatCapacity.from_function(lambda T: c.molar_mass * petroleum.specific_heat(T, watson), 250.0, 900.0)
        return oil, KESLER_LEE
    alkane_atoms = max(3.0 * (grams - 2.016) / 14.027 + 2.0, 2.0)
    count = alkane_atoms if c.formula is None else atoms(c.formula).total()
    if count == 1:
        return HeatCapacity(((math.inf, (2.5 * R,)),)), MONATOMIC
    # The correlation is for organic compounds. Others are kept between a rigid molecule and a fully excited one.
    similarity = min(count / grams, 0.35)
    cold, hot = (grams * _lastovka_shaw(T, similarity) for T in (100.0, 5000.0))
    rigid, excited = (3.5 * R, 4.5 * R) if count == 2 else (4.0 * R, (3.0 * count - 2.0) * R)
    lowest = max(cold * min(excited / hot, 1.0), rigid)
    scale = (max(min(hot, excited), lowest) - lowest) / (hot - cold)

    def cp(T: float) -> float:
        return lowest + scale * (grams * _lastovka_shaw(T, similarity) - cold)

    return HeatCapacity.from_function(cp, 100.0, 5000.0, tolerance=1e-3), LASTOVKA_SHAW


def _letsou_stiel(c: Fields, reduced: float) -> float:
    simple = 1.5174 - 2.135 * reduced + 0.75 * reduced**2
    correction = 4.2552 - 7.674 * reduced + 3.4 * reduced**2
    scale = math.sqrt(1e3 * c.molar_mass) * math.cbrt(c.Pc**2) / (2173.424 * math.pow(c.Tc, 1.0 / 6.0))
    return 1e-5 * (simple + max(c.omega, 0.0) * correction) * scale


def _oil_viscosities(c: Fields) -> dict[float, float]:
    """Twu's viscosity by temperature, in the cold part of the liquid range; none where the method has no answer."""
    if c.Tb < petroleum.BOILING_RANGE[0] or (c.Tb > petroleum.BOILING_RANGE[1] and not c.is_hydrocarbon):
        return {}
    Tb = min(c.Tb, petroleum.BOILING_RANGE[1])
    gravity = c.molar_mass / c.liquid_volume.at(SIXTY_FAHRENHEIT) / petroleum.WATER_DENSITY
    alkane = petroleum.alkane_gravity(Tb)
    gravity = min(max(gravity, alkane - 0.03), alkane + 0.3) if c.is_hydrocarbon else alkane
    points = {}
    for T in np.linspace(LIQUID_RANGE[0] * c.Tc, 0.65 * c.Tc, 15).tolist():
        with contextlib.suppress(OverflowError, ValueError):
            if 0.0 < (kinematic := petroleum.kinematic_viscosity(T, Tb, gravity)) < THICKEST_FITTED:
                points[T] = kinematic * c.molar_mass / c.liquid_volume.at(T)
    return points


def _liquid_viscosity(c: Fields) -> tuple[ExtendedAntoine, str]:
    hot = {reduced * c.Tc: _letsou_stiel(c, reduced) for reduced in (0.76, 0.8, 0.85, 0.9, 0.95)}
    cold = _oil_viscosities(c)
    if len(cold) >= 5:
        points = cold | {T: value for T, value in hot.items() if 0.85 * c.Tc <= T}
        curve = ExtendedAntoine.fit(np.array(list(points)), np.log(list(points.values())))
        if (np.diff(curve(np.linspace(0.95 * curve.Tmin, 1.05 * curve.Tmax, 24))) < 0.0).all():
            return curve, TWU_VISCOSITY
    return ExtendedAntoine.fit(np.array(list(hot)), np.log(list(hot.values()))), LETSOU_STIEL


def _gas_range(c: Fields) -> tuple[float, float]:
    return 0.4 * c.Tc, max(2.0 * c.Tc, 1000.0)


def _gas_viscosity(c: Fields) -> tuple[GasCurve, str]:
    bar = 1e-5 * c.Pc
    scale = 1e-7 / (0.176 * math.pow(c.Tc / (1e3 * c.molar_mass) ** 3 / bar**4, 1.0 / 6.0))
    polarity = 52.46 * ((c.dipole or 0.0) / DEBYE / c.Tc) ** 2 * bar
    polar = 30.55 * math.pow(max(0.292 - c.Pc * c.Vc / (R * c.Tc), 0.0), 1.72) if polarity >= 0.022 else 0.0

    def viscosity(T: float) -> float:
        Tr = T / c.Tc
        simple = 0.807 * math.pow(Tr, 0.618) - 0.357 * math.exp(-0.449 * Tr) + 0.34 * math.exp(-4.058 * Tr) + 0.018
        return scale * simple * (1.0 + polar * (0.96 + 0.1 * (Tr - 0.7) if polarity >= 0.075 else 1.0))

    return GasCurve.from_function(viscosity, *_gas_range(c)), LUCAS


def _gas_conductivity(c: Fields) -> tuple[GasCurve, str]:
    beta = 0.7862 - 0.7109 * c.omega + 1.3168 * c.omega**2

    def conductivity(T: float) -> float:
        alpha = max(c.ideal_gas_cp.at(T) / R - 2.5, 0.0)
        Z = 2.0 + 10.5 * (T / c.Tc) ** 2
        share = (0.215 + 0.28288 * alpha - 1.061 * beta + 0.26665 * Z) / (0.6366 + beta * Z + 1.061 * alpha * beta)
        return 3.75 * (1.0 + alpha * max(share, 0.0)) * R * c.gas_viscosity.at(T) / c.molar_mass

    return GasCurve.from_function(conductivity, *_gas_range(c)), CHUNG


def _liquid_conductivity(c: Fields) -> tuple[LiquidCurve, str]:
    def riedel(T: float) -> float:
        return 3.0 + 20.0 * math.cbrt((1.0 - T / c.Tc) ** 2)

    scale = 1.1053 / math.sqrt(1e3 * c.molar_mass) / riedel(c.Tb)
    return LiquidCurve.from_function(lambda T: scale * riedel(T), *(end * c.Tc for end in LIQUID_RANGE)), SATO_RIEDEL


def _surface_tension(c: Fields) -> tuple[SurfaceTensionCurve, str]:
    scale = R / AVOGADRO * c.Tc * math.cbrt((AVOGADRO / c.Vc) ** 2) * (4.35 + 4.14 * c.omega)

    def tension(T: float) -> float:
        t = 1.0 - T / c.Tc
        return scale * math.pow(t, 1.26) * (1.0 + 0.19 * math.sqrt(t) - 0.25 * t)

    return SurfaceTensionCurve.from_function(tension, LIQUID_RANGE[0] * c.Tc, c.Tc), MIQUEU


# In this order each estimate reads only Tc, Pc, omega, the molar mass, and the fields before it.
ESTIMATES: dict[str, Callable[[Fields], tuple[Any, str]]] = {
    "vapor_pressure": _vapor_pressure,
    "Tb": _boiling_point,
    "Vc": _critical_volume,
    "liquid_volume": _liquid_volume,
    "ideal_gas_cp": _ideal_gas_cp,
    "liquid_viscosity": _liquid_viscosity,
    "gas_viscosity": _gas_viscosity,
    "liquid_conductivity": _liquid_conductivity,
    "gas_conductivity": _gas_conductivity,
    "surface_tension": _surface_tension,
}
