"""Pure-compound properties as functions of temperature.

Each form gives the logarithm of an SI value, so it is positive, and each goes on smoothly outside its range.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self, overload

import numpy as np
from numpy.typing import NDArray

from thermo_core.errors import InputError
from thermo_core.support.checks import number, numbers, positive_value, temperature_range
from thermo_core.units.constants import ATMOSPHERE

Array = NDArray[np.float64]

FIT_POINTS = 32
LARGEST_LOGARITHM = 690.0
LEVELLING_WIDTH = 0.1
PRESSURE_UNITS = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "atm": ATMOSPHERE, "mmHg": ATMOSPHERE / 760.0}
TEMPERATURE_ZEROS = {"K": 0.0, "degC": 273.15}


class FunctionOfTemperature(ABC):
    """Callable with one temperature in K, or with an array of them."""

    @abstractmethod
    def at(self, T: float) -> float:
        """The value at one temperature in K. Unlike a call, it does not check the temperature."""

    @overload
    def __call__(self, T: float) -> float: ...
    @overload
    def __call__(self, T: Array | Sequence[float]) -> Array: ...
    def __call__(self, T: Any) -> Any:
        if np.ndim(T) > 0:
            return np.array([self(each) for each in T])
        if number("T", T) <= 0.0:
            raise InputError(f"T must be above 0 K, not {T!r}.")
        return self.at(float(T))


@dataclass(frozen=True)
class Correlation(FunctionOfTemperature):
    """Coefficients, and the range of temperature in which they hold."""

    coefficients: tuple[float, ...]
    """The coefficients of its equation, in the order in which the class names them."""
    Tmin: float
    """The lower end of its range, in K."""
    Tmax: float
    """The upper end of its range, in K."""

    _size: ClassVar[int]

    def __post_init__(self) -> None:
        coefficients = numbers("the coefficients", self.coefficients)
        if len(coefficients) != self._size:
            raise InputError(f"this form has {self._size} coefficients, not {len(coefficients)}.")
        Tmin, Tmax = temperature_range(self.Tmin, self.Tmax)
        vars(self).update(coefficients=coefficients, Tmin=Tmin, Tmax=Tmax)

    @abstractmethod
    def logarithm(self, T: float) -> float:
        """The natural logarithm of the value, at any positive temperature."""

    @classmethod
    @abstractmethod
    def fit(cls, T: Array, logarithms: Array) -> Self:
        """The least-squares fit to points in rising order of temperature."""

    def at(self, T: float) -> float:
        """The value at one temperature in K. Unlike a call, it does not check the temperature."""
        return math.exp(min(self.logarithm(T), LARGEST_LOGARITHM))

    @classmethod
    def from_function(cls, function: Callable[[float], float], Tmin: float, Tmax: float) -> Self:
        """This form fitted to any positive function of temperature, over the range given."""
        Tmin, Tmax = temperature_range(Tmin, Tmax)
        T = Tmin + (Tmax - Tmin) * np.sin(np.linspace(0.0, math.pi / 2, FIT_POINTS)) ** 2
        T[-1] = Tmax
        return cls.fit(T, np.log([positive_value(function, each) for each in T.tolist()]))

    @classmethod
    def _constant(cls, value: float, Tmin: float, Tmax: float) -> Self:
        return cls((math.log(value), *[0.0] * (cls._size - 1)), Tmin, Tmax)

    def to_dict(self) -> dict[str, Any]:
        """The arguments that make this correlation again."""
        return {"coefficients": list(self.coefficients), "Tmin": self.Tmin, "Tmax": self.Tmax}


class ExtendedAntoine(Correlation):
    """ln y = A + B / (T + C) + D ln T + E T^F, which holds both Antoine's equation and DIPPR 101.

    Outside the range, ln y is the straight line in 1/T that has the value and the slope of the nearer end.
    """

    _size = 6

    def __post_init__(self) -> None:
        super().__post_init__()
        C, F = self.coefficients[2], self.coefficients[5]
        if self.Tmin + C <= 0.0:
            raise InputError(f"the equation has a pole at {-C:g} K; give a Tmin above it.")
        if abs(F) > 20.0:
            raise InputError(f"the exponent of T is {F:g}; check the order of the coefficients.")

    def logarithm(self, T: float) -> float:
        """The natural logarithm of the value at T, in K."""
        A, B, C, D, E, F = self.coefficients
        end = min(max(T, self.Tmin), self.Tmax)
        power = E * math.pow(end, F)
        value = A + B / (end + C) + D * math.log(end) + power
        if end == T:
            return value
        slope = -B / (end + C) ** 2 + (D + F * power) / end
        return value + slope * end * (1.0 - end / T)

    @classmethod
    def fit(cls, T: Array, logarithms: Array) -> Self:
        """The fit to the logarithms of values at rising temperatures, with the best C and F of a grid."""
        reduced = T / T[-1]
        offsets = np.repeat(-T[0] * np.array([0.0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8]), 5)[:, None]
        powers = np.tile([1.0, 2.0, 4.0, 6.0, 10.0], 7)[:, None]
        terms = np.stack(np.broadcast_arrays(1.0, T[-1] / (T + offsets), np.log(reduced), reduced**powers), axis=-1)
        bases = np.linalg.qr(terms)[0]
        fitted = np.einsum("kij,kj->ki", bases, logarithms @ bases)
        best = int(np.abs(fitted - logarithms).max(axis=1).argmin())
        C, F = float(offsets[best, 0]), float(powers[best, 0])
        A, B, D, E = np.linalg.lstsq(terms[best], logarithms, rcond=None)[0]
        return cls((A - D * math.log(T[-1]), B * T[-1], C, D, E / T[-1] ** F, F), T[0], T[-1])


class VaporPressure(ExtendedAntoine):
    """A vapour pressure in Pa, which is called with T in K.

        ln P = A + B / (T + C) + D ln T + E T^F

    Outside its range, ln P is a straight line in 1/T. `antoine` and `dippr101` make one from published constants.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        T = [0.9 * self.Tmin, *np.linspace(self.Tmin, self.Tmax, 12).tolist(), 1.1 * self.Tmax]
        if not (np.diff([self.logarithm(each) for each in T]) > 0.0).all():
            raise InputError("a vapour pressure must rise with temperature; check the signs and the range.")

    @classmethod
    def dippr101(cls, A: float, B: float, C: float, D: float, E: float, *, Tmin: float, Tmax: float) -> Self:
        """From the constants of DIPPR's equation 101, which hold from `Tmin` to `Tmax` in K.

        ln(P / Pa) = A + B / T + C ln T + D T^E
        """
        return cls((A, B, 0.0, C, D, E), Tmin, Tmax)

    @classmethod
    def antoine(
        cls,
        A: float,
        B: float,
        C: float,
        *,
        Tmin: float,
        Tmax: float,
        pressure_unit: str,
        temperature_unit: str,
        base: float = 10.0,
    ) -> Self:
        """From the constants of Antoine's equation, in the units in which they were published.

            log P = A - B / (T + C)

        Args:
            A: The first constant.
            B: The second constant, which is positive in this form.
            C: The third constant.
            Tmin: The lower end of their range, in K whatever `temperature_unit` is.
            Tmax: The upper end, in K.
            pressure_unit: "Pa", "kPa", "MPa", "bar", "atm" or "mmHg".
            temperature_unit: "K" or "degC".
            base: That of the logarithm: 10 or `math.e`.
        """
        for unit, known in ((pressure_unit, PRESSURE_UNITS), (temperature_unit, TEMPERATURE_ZEROS)):
            if unit not in known:
                raise InputError(f"The unit {unit!r} of an Antoine equation must be one of {', '.join(known)}.")
        A, B, C, base = numbers("the Antoine coefficients", (A, B, C, base))
        if base <= 1.0:
            raise InputError(f"The base of the logarithm is 10 or math.e, not {base:g}.")
        A = A * math.log(base) + math.log(PRESSURE_UNITS[pressure_unit])
        return cls((A, -B * math.log(base), C - TEMPERATURE_ZEROS[temperature_unit], 0.0, 0.0, 0.0), Tmin, Tmax)


class _Series(Correlation):
    """ln y as a polynomial, constant term first, in a variable that is 0 at Tmax."""

    def _polynomial(self, u: float) -> float:
        value = 0.0
        for coefficient in reversed(self.coefficients):
            value = value * u + coefficient
        return value

    def _slope(self, u: float) -> float:
        return sum(k * c * u ** (k - 1) for k, c in enumerate(self.coefficients) if k)

    @classmethod
    def _fit_series(cls, T: Array, u: Array, logarithms: Array) -> Self:
        terms = np.vander(u, cls._size, increasing=True)
        return cls(tuple(np.linalg.lstsq(terms, logarithms, rcond=None)[0]), T[0], T[-1])


class LiquidCurve(_Series):
    """ln y = sum of c_k u^k with u = T / Tmax - 1, for a liquid's volume, heat capacity and thermal conductivity.

    Past an end u0 the value levels off, so that a dissolved gas keeps a liquid-like one at any temperature:
    ln y = ln y(u0) + slope(u0) w tanh((u - u0) / w) with w = 0.1.
    """

    _size = 6

    @cached_property
    def _ends(self) -> tuple[tuple[float, float, float], ...]:
        return tuple((u, self._polynomial(u), self._slope(u)) for u in (self.Tmin / self.Tmax - 1.0, 0.0))

    def logarithm(self, T: float) -> float:
        """The natural logarithm of the value at T, in K."""
        u = T / self.Tmax - 1.0
        if self.Tmin <= T <= self.Tmax:
            return self._polynomial(u)
        end, value, slope = self._ends[1 if u > 0.0 else 0]
        return value + slope * LEVELLING_WIDTH * math.tanh((u - end) / LEVELLING_WIDTH)

    @classmethod
    def fit(cls, T: Array, logarithms: Array) -> Self:
        """The least-squares fit to the logarithms of values at rising temperatures."""
        return cls._fit_series(T, T / T[-1] - 1.0, logarithms)


class GasCurve(_Series):
    """ln y = sum of c_k u^k with u = ln(T / Tmax), for a dilute gas's viscosity and thermal conductivity.

    Outside the range y is a power of T. Its exponent is that of the nearer end, kept between those of hard
    spheres (1/2) and of a gas whose heat capacity still rises (2 below the range, 1 above).
    """

    _size = 5

    @cached_property
    def _ends(self) -> tuple[tuple[float, float, float], ...]:
        ends = ((math.log(self.Tmin / self.Tmax), 2.0), (0.0, 1.0))
        return tuple((u, self._polynomial(u), min(max(self._slope(u), 0.5), steepest)) for u, steepest in ends)

    def logarithm(self, T: float) -> float:
        """The natural logarithm of the value at T, in K."""
        u = math.log(T / self.Tmax)
        if self.Tmin <= T <= self.Tmax:
            return self._polynomial(u)
        end, value, exponent = self._ends[1 if u > 0.0 else 0]
        return value + exponent * (u - end)

    def rounded(self, T: float, width: float) -> float:
        """As `at`, but past an end the exponent passes from the curve's own to the kept one over this width of ln T."""
        if self.Tmin <= T <= self.Tmax or width == 0.0:
            return self.at(T)
        end, _, exponent = self._ends[1 if self.Tmax < T else 0]
        beyond = math.log(T / self.Tmax) - end
        return self.at(T) * math.exp((self._slope(end) - exponent) * width * math.tanh(beyond / width))

    @classmethod
    def fit(cls, T: Array, logarithms: Array) -> Self:
        """The least-squares fit to the logarithms of values at rising temperatures."""
        return cls._fit_series(T, np.log(T / T[-1]), logarithms)


class SurfaceTensionCurve(Correlation):
    """DIPPR 106: ln y = A + (B + C Tr + D Tr^2) ln(1 - Tr), with Tr = T / Tmax; 0 from Tmax, the critical point.

    Below the range the exponent keeps its value at Tmin.
    """

    _size = 4

    def logarithm(self, T: float) -> float:
        """The natural logarithm of the value at T, in K."""
        return self._logarithm(T, max(T, self.Tmin))

    def rounded(self, T: float, width: float) -> float:
        """As `at`, but below the range the exponent levels off over this width of T / Tmax."""
        if self.Tmin <= T or width == 0.0:
            return self.at(T)
        span = width * self.Tmax
        return math.exp(
            min(self._logarithm(T, self.Tmin + span * math.tanh((T - self.Tmin) / span)), LARGEST_LOGARITHM)
        )

    def _logarithm(self, T: float, exponent_T: float) -> float:
        if self.Tmax <= T:
            return -math.inf
        A, B, C, D = self.coefficients
        reduced = exponent_T / self.Tmax
        return A + (B + reduced * (C + reduced * D)) * math.log1p(-T / self.Tmax)

    @classmethod
    def from_function(cls, function: Callable[[float], float], Tmin: float, Tmax: float) -> Self:
        """This form fitted to a function that vanishes at `Tmax`."""
        Tmin, Tmax = temperature_range(Tmin, Tmax)
        T = np.linspace(Tmin, Tmax, FIT_POINTS)
        return cls.fit(T, np.log([positive_value(function, each) for each in T[:-1].tolist()]))

    @classmethod
    def fit(cls, T: Array, logarithms: Array) -> Self:
        """The last temperature is the critical one, and has no logarithm."""
        reduced = T[:-1] / T[-1]
        terms = np.column_stack([np.ones_like(reduced), *(reduced**k * np.log1p(-reduced) for k in range(3))])
        return cls(tuple(np.linalg.lstsq(terms, logarithms, rcond=None)[0]), T[0], T[-1])
