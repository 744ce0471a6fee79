"""Equations of state compared on the critical isotherm, and Kahl's term: Vasquez Diaz (1995), chapters III and IV.

None has an alpha function, so none is a flash model. Unless a function says otherwise, pressures are in Pc,
temperatures in Tc and volumes in R Tc / Pc.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from numpy.polynomial import Polynomial
from scipy.integrate import quad

from thermo_core import InputError
from thermo_core.plugin import number

__all__ = [
    "DOHRN_PRAUSNITZ",
    "KLC1",
    "KLC1M",
    "KLC2",
    "MEDEIROS",
    "GeneralCubic",
    "Nitsche",
    "TwoParameterEquation",
    "kahl_term",
    "kahl_term_from_heat_capacity",
]

Surface = Callable[[float, float], float]


def _positive(name: str, value: float) -> float:
    if not number(name, value) > 0.0:
        raise InputError(f"{name} must be positive, not {value:g}.")
    return float(value)


def _above(name: str, volume: float, least: float) -> float:
    if not number(name, volume) > least:
        raise InputError(f"{name} is {volume:g}, but the equation needs more than {least:.6g} R Tc / Pc.")
    return float(volume)


def _real_roots(polynomial: Polynomial) -> list[float]:
    return [root.real for root in map(complex, polynomial.roots().tolist()) if root.imag == 0.0]


class _Ratio(NamedTuple):
    top: Polynomial
    bottom: Polynomial

    def __call__(self, y: float) -> float:
        return float(self.top(y) / self.bottom(y))

    def slope(self) -> "_Ratio":
        return _Ratio(self.top.deriv() * self.bottom - self.top * self.bottom.deriv(), self.bottom**2)


@dataclass(frozen=True)
class TwoParameterEquation:
    """An equation of state with two constants, on and around its critical isotherm.

        P = (RT / b) repulsion(y) - (a / b^2) attraction(y)        y = b / v

    Made by this module, which has five of them as constants.
    """

    name: str
    """The equation's name in the source."""
    _repulsion: _Ratio = field(repr=False)
    _attraction: _Ratio = field(repr=False)
    _pole: float = field(repr=False)

    @cached_property
    def _critical(self) -> tuple[float, float]:
        """y and a / (b RT) where the isotherm's slope and curvature vanish: the least a / (b RT) of any spinodal."""
        repulsion, attraction = self._repulsion.slope(), self._attraction.slope()
        spinodal = _Ratio(repulsion.top * attraction.bottom, repulsion.bottom * attraction.top)
        slope = spinodal.slope().top
        y = min(root for root in _real_roots(slope) if root > 1e-3)
        y -= slope(y) / slope.deriv()(y)
        return float(y), spinodal(y)

    @property
    def omega_b(self) -> float:
        """b in units of R Tc / Pc, solved from the critical conditions."""
        y, strength = self._critical
        return self._repulsion(y) - strength * self._attraction(y)

    @property
    def omega_a(self) -> float:
        """a in units of (R Tc)^2 / Pc, solved from the critical conditions."""
        return self._critical[1] * self.omega_b

    @property
    def Zc(self) -> float:
        """The equation's own critical compressibility factor."""
        return self.omega_b / self._critical[0]

    def pressure(self, volume: float, *, T: float = 1.0) -> float:
        """P / Pc at a volume in R Tc / Pc and a temperature in Tc, with a and b at their critical values."""
        y = self.omega_b / _above("volume", volume, self.omega_b / self._pole)
        thermal = _positive("T", T) * self._repulsion(y)
        return (thermal - self._critical[1] * self._attraction(y)) / self.omega_b


_y, _one = Polynomial([0.0, 1.0]), Polynomial([1.0])
_KLC = _Ratio(_y * (1.0 + 0.77 * _y), 1.0 - 0.42 * _y)
_packing = _y / 4.0
_CARNAHAN_STARLING = _Ratio(_y * (1.0 + _packing + _packing**2 - _packing**3), (1.0 - _packing) ** 3)

KLC1 = TwoParameterEquation("KLC1", _KLC, _Ratio(_y**2, 1.0 + 0.42 * _y), 1.0 / 0.42)
"""P = RT (v + 0.77 b) / (v (v - 0.42 b)) - a / (v (v + 0.42 b))."""
KLC2 = TwoParameterEquation("KLC2", _KLC, _Ratio(_y**2, (1.0 - 0.42 * _y) * (1.0 + 0.77 * _y)), 1.0 / 0.42)
"""KLC1's repulsion, with the attraction a / ((v - 0.42 b) (v + 0.77 b))."""
KLC1M = TwoParameterEquation("KLC1m", _KLC, _Ratio(_y**2, 1.0 + 0.65 * _y), 1.0 / 0.42)
"""KLC1's repulsion, with the attraction a / (v (v + 0.65 b))."""
MEDEIROS = TwoParameterEquation("Medeiros", _KLC, _Ratio(_y**2, _one), 1.0 / 0.42)
"""KLC1's repulsion, with the attraction a / v^2."""
DOHRN_PRAUSNITZ = TwoParameterEquation(
    "Dohrn-Prausnitz", _CARNAHAN_STARLING, _Ratio(_y**2 * (1.0 - 1.41 * _packing + 5.07 * _packing**2), _one), 4.0
)
"""Carnahan and Starling's repulsion, with the attraction a (1 - 1.41 eta + 5.07 eta^2) / v^2, where eta = b / (4 v)."""


@dataclass(frozen=True)
class GeneralCubic:
    """Abbott's general cubic on the critical isotherm, equations IV-1 to IV-14.

        P = (v^2 + alpha v + beta) / (v^3 + lambda v^2 + mu v + nu)

    Its own critical compressibility `zeta`, `beta` and the second virial coefficient fix the rest.
    """

    zeta: float
    """The equation's own critical compressibility factor."""
    beta: float
    """The constant of the numerator, in (R Tc / Pc)^2."""
    second_virial: float = -1.0 / 3.0
    """The second virial coefficient at Tc, in R Tc / Pc."""

    def __post_init__(self) -> None:
        _positive("zeta", self.zeta)
        number("beta", self.beta)
        number("second_virial", self.second_virial)

    @property
    def coefficients(self) -> tuple[float, float, float, float, float]:
        """The equation's alpha, beta, lambda, mu and nu."""
        alpha = self.second_virial + 1.0 - 3.0 * self.zeta
        return alpha, self.beta, 1.0 - 3.0 * self.zeta, alpha + 3.0 * self.zeta**2, self.beta - self.zeta**3

    @property
    def covolume(self) -> float:
        """The greatest volume at which the pressure has a pole, in R Tc / Pc. It is 0 if there is none."""
        return max([0.0, *_real_roots(self._denominator)])

    @property
    def _denominator(self) -> Polynomial:
        return Polynomial([*self.coefficients[:1:-1], 1.0])

    def pressure(self, volume: float) -> float:
        """P / Pc at a volume in R Tc / Pc.

        Below the `covolume` the result has no physical meaning, but it shows that a design fails (Table IV-2).
        """
        v, alpha = _positive("volume", volume), self.coefficients[0]
        return float(((v + alpha) * v + self.beta) / self._denominator(v))


def kahl_term(
    critical_pressure: Callable[[float], float],
    critical_slope: Callable[[float], float],
    *,
    T: float,
    Tc: float,
    P: float,
    liquid_volume: float,
    vapor_volume: float,
) -> float:
    """Kahl's correction to the equal-area rule at a saturated state: equation IV-22.

        integral of (P - critical_pressure(v) - (T - Tc) critical_slope(v)) dv, from the liquid to the vapour

    Any consistent units serve. The result is a pressure times a volume; divide it by Pc vc for the reduced form.

    Args:
        critical_pressure: The pressure on the critical isotherm, as a function of the volume.
        critical_slope: dP/dT at constant volume on that isotherm, as a function of the volume.
        T: The temperature of the saturated state.
        Tc: The critical temperature.
        P: The vapour pressure at T.
        liquid_volume: The saturated liquid's volume.
        vapor_volume: The saturated vapour's volume.
    """
    _check_state(T, Tc, liquid_volume, vapor_volume)

    def by_density(density: float) -> float:
        return (P - critical_pressure(1.0 / density) - (T - Tc) * critical_slope(1.0 / density)) / density**2

    return float(quad(by_density, 1.0 / vapor_volume, 1.0 / liquid_volume, epsabs=1e-13, limit=200)[0])


def kahl_term_from_heat_capacity(
    cv: Surface, *, T: float, Tc: float, liquid_volume: float, vapor_volume: float
) -> float:
    """Kahl's term from the function `cv(T, v)`, along the isochores of the two saturated phases.

        integral of (1 - T / t) (cv(t, vapor_volume) - cv(t, liquid_volume)) dt, from T to Tc

    The other arguments are those of `kahl_term`. Any consistent units serve.
    """
    _check_state(T, Tc, liquid_volume, vapor_volume)
    return float(quad(lambda t: (1.0 - T / t) * (cv(t, vapor_volume) - cv(t, liquid_volume)), T, Tc)[0])


def _check_state(T: float, Tc: float, liquid_volume: float, vapor_volume: float) -> None:
    if _positive("T", T) > _positive("Tc", Tc):
        raise InputError(f"T = {T:g} is above Tc = {Tc:g}; a saturated state lies below it.")
    if _positive("liquid_volume", liquid_volume) > _positive("vapor_volume", vapor_volume):
        raise InputError(f"liquid_volume = {liquid_volume:g} exceeds vapor_volume = {vapor_volume:g}. Swap them.")


@dataclass(frozen=True)
class Nitsche:
    """Nitsche's cubic, which has the measured Zc: equation IV-24. Only c depends on temperature.

        P = T / (v - b) - a / (v (v + c))

    Pressures are in Pc, temperatures in Tc, and volumes in R Tc / Pc.
    """

    Zc: float
    """The measured critical compressibility factor, up to 0.375."""

    def __post_init__(self) -> None:
        if not 0.0 < number("Zc", self.Zc) <= 0.375:
            raise InputError(f"Zc is {self.Zc:g}; it must lie between 0 and 0.375.")

    @cached_property
    def omega_b(self) -> float:
        """b in units of R Tc / Pc."""
        Zc = self.Zc
        return max(_real_roots(Polynomial([-(Zc**3), 1.0 - 3.0 * Zc * (1.0 - Zc), 2.0 - 3.0 * Zc, 1.0])))

    @property
    def omega_a(self) -> float:
        """a in units of (R Tc)^2 / Pc."""
        return self.Zc**3 / self.omega_b

    @property
    def omega_c(self) -> float:
        """c at the critical point, in units of R Tc / Pc."""
        return 1.0 + self.omega_b - 3.0 * self.Zc

    def pressure(self, volume: float, *, T: float = 1.0, c: float | None = None) -> float:
        """The reduced pressure. `c` is `omega_c` unless another is given."""
        c = self.omega_c if c is None else c
        v = _above("volume", volume, max(self.omega_b, -c))
        return _positive("T", T) / (v - self.omega_b) - self.omega_a / (v * (v + c))

    def fit_c(self, *, T: float, P: float, liquid_volume: float) -> float:
        """The c that puts the isotherm through a measured saturated liquid."""
        v = _above("liquid_volume", liquid_volume, self.omega_b)
        attraction = _positive("T", T) / (v - self.omega_b) - number("P", P)
        return self.omega_a / (v * _positive("The repulsion less the pressure", attraction)) - v

    def kahl_term(self, *, T: float, P: float, liquid_volume: float, vapor_volume: float) -> float:
        """Kahl's term over Pc vc at a measured saturated state, along the isotherm of `fit_c`: equation IV-23."""
        c = self.fit_c(T=T, P=P, liquid_volume=liquid_volume)
        state = {"T": T, "P": P, "liquid_volume": liquid_volume, "vapor_volume": vapor_volume}
        term = kahl_term(lambda v: self.pressure(v, c=c), lambda v: 1 / (v - self.omega_b), Tc=1.0, **state)
        return term / self.Zc
