"""Arithmetic that numba's own code generation leaves slow on short vectors. `lane_forms` has the machine forms."""

import math

from thermo_core.jit.blocks import Matrix, Vector


def power_of_two(k: float) -> float:
    """2**k for a whole k from -1022 to 1023."""
    return float(2.0**k)


def add_multiple(target: Vector, factor: float, source: Vector) -> None:
    """target += factor * source, for arrays that do not overlap."""
    target += factor * source[: target.size]


def combine_rows(weights: Vector, rows: Matrix, out: Vector) -> None:
    """out = weights @ rows. Compiled, it keeps eight sums at a time in one register."""
    out[:] = weights[: len(rows)] @ rows


def rough_cube_root(x: float) -> float:
    """Within 4 % of the cube root of a positive x. Compiled, it divides the bits of the exponent by three."""
    return float(x ** (1.0 / 3.0))


def binary_exponent(x: float) -> float:
    """The whole k for which 2**k <= x < 2**(k + 1), for a normal positive x."""
    return float(math.frexp(x)[1] - 1)
