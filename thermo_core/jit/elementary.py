"""Elementary functions for compiled code. Out of range they give inf or NaN, also when interpreted."""

import math
from collections.abc import Callable

import numpy as np

from thermo_core.jit.blocks import Vector
from thermo_core.jit.compiler import INTERPRETED, inline
from thermo_core.jit.lanes import binary_exponent, power_of_two

_library = np if INTERPRETED else math
exp: Callable[[float], float] = _library.exp
log: Callable[[float], float] = _library.log
sqrt: Callable[[float], float] = _library.sqrt


@inline
def quick_exp(x: float) -> float:
    """exp for x <= 700, never below 1e-300. It has no call in it, so a loop over it runs on vector units."""
    x = -690.0 if x < -690.0 else x
    k = np.rint(x * 1.4426950408889634)
    r = x - k * 0.6931471805599453
    r2 = r * r
    r4 = r2 * r2
    low = 1.0 + r + r2 * (1.0 / 2.0 + r / 6.0) + r4 * (1.0 / 24.0 + r / 120.0 + r2 * (1.0 / 720.0 + r / 5040.0))
    high = 1.0 / 40320.0 + r / 362880.0 + r2 * (1.0 / 3628800.0 + r / 39916800.0) + r4 / 479001600.0
    return float(low + r4 * r4 * high) * power_of_two(k)


@inline
def quick_log(x: float) -> float:
    """log for 1e-300 < x < 1e300, by the series of artanh. Like `quick_exp`, it runs on vector units."""
    k = binary_exponent(x * 1.4142135623730951)
    near_one = x * power_of_two(-k)
    s = (near_one - 1.0) / (near_one + 1.0)
    t = s * s
    t2 = t * t
    t4 = t2 * t2
    low = 1.0 + t / 3.0 + t2 * (1.0 / 5.0 + t / 7.0) + t4 * (1.0 / 9.0 + t / 11.0 + t2 * (1.0 / 13.0 + t / 15.0))
    return k * 0.6931471805599453 + 2.0 * s * (low + t4 * t4 * (1.0 / 17.0 + t / 19.0))


@inline
def copy(source: Vector, target: Vector) -> None:
    """Copy `source` to the start of `target`."""
    for i in range(source.size):
        target[i] = source[i]


@inline
def fill(target: Vector, value: float) -> None:
    """Set every element."""
    for i in range(target.size):
        target[i] = value


@inline
def dot(a: Vector, b: Vector) -> float:
    """The sum of products, over the length of `a`."""
    total = 0.0
    for i in range(a.size):
        total += a[i] * b[i]
    return total


@inline
def total_of(values: Vector) -> float:
    """The sum of the elements."""
    total = 0.0
    for i in range(values.size):
        total += values[i]
    return total


@inline
def argmin(values: Vector) -> int:
    """The first index of the least value."""
    index = 0
    for i in range(values.size):
        index = i if values[i] < values[index] else index
    return index


@inline
def argmax(values: Vector) -> int:
    """The first index of the greatest value."""
    index = 0
    for i in range(values.size):
        index = i if values[i] > values[index] else index
    return index


@inline
def normalize(amounts: Vector) -> float:
    """Scale to a sum of one, and return the sum as it was."""
    total = 0.0
    for i in range(amounts.size):
        total += amounts[i]
    for i in range(amounts.size):
        amounts[i] /= total
    return total


@inline
def clamp(value: float, low: float, high: float) -> float:
    """The nearest number from `low` to `high`. NaN stays NaN."""
    return low if value < low else high if value > high else value
