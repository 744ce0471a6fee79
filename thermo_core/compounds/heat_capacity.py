"""The ideal-gas heat capacity, as the piecewise polynomial that the compiled core integrates."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.polynomial import Polynomial, polynomial

from thermo_core.compounds.correlations import FunctionOfTemperature
from thermo_core.errors import InputError
from thermo_core.support.checks import is_sequence, number, numbers, positive_value, temperature_range
from thermo_core.units.constants import R

MOST_COEFFICIENTS = 8
NARROWEST_PIECE = 1.3  # upper over lower temperature; powers of T lose their digits on a narrower one

Piece = tuple[float, tuple[float, ...]]


@dataclass(frozen=True)
class HeatCapacity(FunctionOfTemperature):
    """An ideal-gas heat capacity in J/(mol K), which is called with T in K. It is a polynomial in pieces."""

    pieces: tuple[Piece, ...]
    """Each piece's upper temperature in K, and its coefficients with the constant term first.

    The upper temperatures rise, and the last is infinite.
    """

    def __post_init__(self) -> None:
        given = list(self.pieces) if is_sequence(self.pieces) else []
        if not given or not all(isinstance(piece, list | tuple) and len(piece) == 2 for piece in given):
            raise InputError("each piece must be an upper temperature and a list of coefficients.")
        uppers = [*(number("an upper temperature", upper) for upper, _ in given[:-1]), math.inf]
        if given[-1][0] != math.inf or uppers[0] <= 0.0 or uppers != sorted(set(uppers)):
            raise InputError("the upper temperatures of the pieces must be positive, rise, and end with inf.")
        polynomials = [numbers("the coefficients", coefficients) for _, coefficients in given]
        if not all(1 <= len(coefficients) <= MOST_COEFFICIENTS for coefficients in polynomials):
            raise InputError(f"a polynomial takes 1 to {MOST_COEFFICIENTS} coefficients, constant term first.")
        vars(self)["pieces"] = tuple(zip(uppers, polynomials, strict=True))

    def at(self, T: float) -> float:
        """The value at one temperature in K. Unlike a call, it does not check the temperature."""
        value = 0.0
        for coefficient in reversed(next(coefficients for upper, coefficients in self.pieces if upper >= T)):
            value = value * T + coefficient
        return value

    @classmethod
    def from_function(
        cls, function: Callable[[float], float], Tmin: float, Tmax: float, *, tolerance: float = 1e-6
    ) -> Self:
        """Pieces that follow a smooth `function` from `Tmin` to `Tmax`, to the relative `tolerance`.

        They are continuous, and level off outside the range, so that the result is positive at any temperature.
        """
        Tmin, Tmax = temperature_range(Tmin, Tmax)
        inside = list(_interpolate(lambda T: positive_value(function, T), Tmin, Tmax, tolerance))
        return cls((_below(Polynomial(inside[0][1]), Tmin), *inside, *_above(Polynomial(inside[-1][1]), Tmax)))

    def to_dict(self) -> dict[str, Any]:
        """The pieces without the last, infinite, upper temperature."""
        return {
            "breaks": [upper for upper, _ in self.pieces[:-1]],
            "polynomials": [list(coefficients) for _, coefficients in self.pieces],
        }

    @classmethod
    def _from_breaks(cls, breaks: Any, polynomials: Any) -> Self:
        """The inverse of `to_dict`."""
        uppers = (*numbers("the breaks", breaks), math.inf)
        if not isinstance(polynomials, list | tuple) or len(polynomials) != len(uppers):
            raise InputError("there must be one polynomial more than there are breaks.")
        return cls(tuple(zip(uppers, polynomials, strict=True)))


def _interpolate(function: Callable[[float], float], low: float, high: float, tolerance: float) -> Iterator[Piece]:
    """Interpolation at Chebyshev-Lobatto points, which include both ends, checked at the points between them."""
    T = low + (high - low) * np.sin(np.linspace(0.0, math.pi / 2, 2 * MOST_COEFFICIENTS - 1)) ** 2
    T[-1] = high
    values = np.array([function(each) for each in T.tolist()])
    for step in (14, 7, 2):
        nodes = T[::step] / high
        coefficients = np.linalg.solve(np.vander(nodes, increasing=True), values[::step])
        coefficients /= high ** np.arange(len(nodes))
        if np.abs(polynomial.polyval(T, coefficients) / values - 1.0).max() <= tolerance:
            break
    else:
        if high / low > NARROWEST_PIECE**2:
            middle = math.sqrt(low * high)
            yield from _interpolate(function, low, middle, tolerance)
            yield from _interpolate(function, middle, high, tolerance)
            return
    yield high, tuple(coefficients)


def _below(first: Polynomial, Tmin: float) -> Piece:
    """A parabola that is flat at 0 K. Where that would fall below a rigid molecule's 4 R, a higher power of T."""
    value, slope = first(Tmin), first.deriv()(Tmin)
    fall = min(max(slope * Tmin / 2.0, 0.0), max(value - 4.0 * R, 0.0))
    coefficients = [value - fall, 0.0, fall / Tmin**2]
    if 0.0 < fall < slope * Tmin / 2.0:
        # Two neighbouring powers are mixed so that the slope is kept.
        power = min(slope * Tmin / fall, MOST_COEFFICIENTS - 1.0)
        shares = [max(1.0 - abs(k - power), 0.0) for k in range(2, math.ceil(power) + 1)]
        coefficients[2:] = [fall * share / Tmin**k for k, share in enumerate(shares, 2)]
    return Tmin, tuple(coefficients)


def _above(last: Polynomial, Tmax: float) -> tuple[Piece, Piece]:
    """A parabola that is flat at twice `Tmax`, and then a constant."""
    rise = max(last.deriv()(Tmax), 0.0) * Tmax / 2.0
    top = last(Tmax) + rise
    return (2.0 * Tmax, (top - 4.0 * rise, 4.0 * rise / Tmax, -rise / Tmax**2)), (math.inf, (top,))
