"""Mixing rules: from the pure compounds' a and b to the mixture's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from thermo_core.kernels import (
    COMPOSITION,
    THERMAL,
    Block,
    Inline,
    Matrix,
    Vector,
    array,
    combine_rows,
    copy,
    dot,
    following,
    inline,
    vector,
)
from thermo_plugins.cubic.layout import Attraction, Constants, Mixed, PairAttraction


@inline
def _nothing_to_prepare(constants: Constants, attraction: Attraction, T: float, want: int) -> None:
    pass


@dataclass(frozen=True)
class MixingRule:
    """A rule with its parameters, which stand after the `Constants` in the kernel's data.

    `mix(constants, attraction, T, x, want, mixed)` fills `mixed`.
    `prepare(constants, attraction, T, want)` may fill the `cache_size` doubles of `attraction.rule`.
    """

    mix: Inline[..., None]
    parameters: Vector
    prepare: Callable[..., None] = _nothing_to_prepare
    cache_size: int = 0


class _Quadratic(Block):
    one_minus_kij: Matrix = array("n", "n")


@inline
def _mix_quadratic(constants: Constants, attraction: Attraction, T: float, x: Vector, want: int, mixed: Mixed) -> None:
    n, q, q_T = x.size, attraction.q, attraction.q_T
    pair = following(_Quadratic, constants).one_minus_kij
    weighted, sums, B = vector(n), vector(n), 0.0
    for i in range(n):
        weighted[i] = x[i] * q[i]
        B += x[i] * constants.b[i]
    combine_rows(weighted, pair, sums)
    mixed.D, mixed.B = dot(weighted, sums), B
    copy(constants.b, mixed.B_i)
    for i in range(n):
        mixed.D_i[i] = 2.0 * q[i] * sums[i]
    if want & THERMAL:
        for i in range(n):
            weighted[i] = x[i] * q_T[i]
        sums_T, D_TT = vector(n), 0.0
        combine_rows(weighted, pair, sums_T)
        for i in range(n):
            mixed.D_iT[i] = 2.0 * (q_T[i] * sums[i] + q[i] * sums_T[i])
            D_TT += 2.0 * x[i] * (attraction.q_TT[i] * sums[i] + q_T[i] * sums_T[i])
        mixed.D_T, mixed.D_TT = 2.0 * dot(weighted, sums), D_TT
    if want & COMPOSITION:
        for i in range(n):
            for j in range(n):
                mixed.D_ij[i, j] = 2.0 * q[i] * q[j] * pair[i, j]


def quadratic(kij: Matrix) -> MixingRule:
    """The van der Waals rule: a quadratic with (1 - kij), b linear."""
    return MixingRule(_mix_quadratic, _Quadratic(len(kij), one_minus_kij=1.0 - np.asarray(kij)).buffer)


@inline
def mix_pairs(attraction: PairAttraction, b: Vector, x: Vector, want: int, mixed: Mixed) -> None:
    """The van der Waals rule, from each pair's own a(T)."""
    n = x.size
    for i in range(n):
        mixed.B_i[i], mixed.D_i[i] = b[i], 2.0 * dot(attraction.a[i], x)
    mixed.B, mixed.D = dot(x, b), 0.5 * dot(x, mixed.D_i)
    if want & THERMAL:
        D_TT = 0.0
        for i in range(n):
            mixed.D_iT[i] = 2.0 * dot(attraction.a_T[i], x)
            D_TT += x[i] * dot(attraction.a_TT[i], x)
        mixed.D_T, mixed.D_TT = 0.5 * dot(x, mixed.D_iT), D_TT
    if want & COMPOSITION:
        for i in range(n):
            for j in range(n):
                mixed.D_ij[i, j] = 2.0 * attraction.a[i, j]
