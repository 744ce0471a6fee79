"""A costly function of T and P at many points, from its values at few of them.

The points are divided until a polynomial in T and ln P passes through all that were evaluated in each part, with some
to spare. A part in which the function has a step or a kink is divided further, until every point of it is evaluated.
"""

import itertools
from collections.abc import Callable, Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from thermo_core.kernels import Vector

Members = NDArray[np.intp]
Outcome = tuple[Hashable, Sequence[float]]
"""A label, which says what sort of result this is, and values, which are smooth where the label does not change."""

TOLERANCE = 5e-4
ALL_EXACT = 100
"""Up to so many points, every one is evaluated."""
FEW = 10
"""A part of up to so many points is evaluated rather than interpolated."""
DEGREES = (2, 3, 4)
CHECKS = 4
"""Points beyond those that fix a polynomial, which it has to meet too."""
SCALES = (50.0, 1.0)
"""A change in T and one in ln P that count as equally large."""
NEGLIGIBLE = 1e-5
"""A term that adds less than this to the others, over the points of a part, is left out. On a curve, most do."""
PREFERENCE = 3.0
"""The weight by which a point that is already evaluated is preferred as a node of the polynomial."""


def _pivots(rows: NDArray[np.float64]) -> list[int]:
    """The most independent rows, as many as there are columns. A polynomial through those points swings least.

    scipy's pivoted QR does the same, but importing it takes ten times as long as a line of a thousand points.
    """
    chosen = []
    for _ in range(rows.shape[1]):
        squares = np.einsum("ij,ij->i", rows, rows)
        chosen.append(best := int(squares.argmax()))
        rows = rows - np.outer(rows @ rows[best] / squares[best], rows[best])
    return chosen


class Samples:
    """After `fill`, `labels` and `values` have every point. A value may be NaN if the label tells where it is."""

    def __init__(self, T: Vector, P: Vector, function: Callable[[float, float], Outcome], width: int) -> None:
        self._T, self._P, self._function = T, P, function
        self._places = np.column_stack([T, np.log(P)]) / SCALES
        self.labels = np.zeros(T.size, dtype=int)
        """Positions in `sorts`."""
        self.sorts: dict[Hashable, int] = {}
        self.values = np.empty((T.size, width))
        self.is_exact = np.zeros(T.size, dtype=bool)

    def evaluate(self, points: Sequence[int] | Members) -> None:
        for i in points:
            if not self.is_exact[i]:
                label, self.values[i] = self._function(self._T.item(i), self._P.item(i))
                self.labels[i], self.is_exact[i] = self.sorts.setdefault(label, len(self.sorts)), True

    def fill(self) -> None:
        parts = [np.arange(self._T.size)]
        if self._T.size <= ALL_EXACT:
            self.evaluate(parts.pop())
        while parts:
            members = parts.pop()
            if members.size <= FEW:
                self.evaluate(members)
            elif not self._interpolate(members):
                parts += self._divide(members)

    def _known(self, members: Members) -> Members:
        return members[self.is_exact[members]]

    def _is_of_one_sort(self, members: Members) -> bool:
        return bool(np.ptp(self.labels[self._known(members)]) == 0)

    def _interpolate(self, members: Members) -> bool:
        places = self._places[members]
        self.evaluate(members[[*places.argmin(axis=0), *places.argmax(axis=0)]])
        spans = np.ptp(places, axis=0)
        u, v = ((2.0 * (places - places.min(axis=0)) - spans) / np.where(spans > 0.0, spans, 1.0)).T
        for degree in DEGREES:
            if not self._is_of_one_sort(members):
                return False
            terms = np.column_stack([u**i * v**j for i in range(degree + 1) for j in range(degree + 1 - i)])
            directions, sizes, _ = np.linalg.svd(terms, full_matrices=False)
            basis = directions[:, sizes > NEGLIGIBLE * sizes[0]]
            weights = np.where(self.is_exact[members], PREFERENCE, 1.0)
            self.evaluate(members[_pivots(basis * weights[:, np.newaxis])])
            self._check_gaps(members, np.column_stack([u, v]), basis.shape[1] + CHECKS)
            if not self._is_of_one_sort(members):
                return False
            known = self.is_exact[members]
            values = self.values[members[known]]
            fitted = basis @ np.linalg.lstsq(basis[known], np.nan_to_num(values), rcond=None)[0]
            if not (np.abs(fitted[known] - values) > TOLERANCE).any():
                self.values[members[~known]] = np.where(np.isnan(values[0]), np.nan, fitted[~known])
                self.labels[members] = self.labels[members[known][0]]
                return True
        return False

    def _check_gaps(self, members: Members, places: NDArray[np.float64], wanted: int) -> None:
        """Evaluate the point farthest from all that are known, and go on so until `wanted` are known."""
        gaps = np.full(members.size, np.inf)
        new = np.flatnonzero(self.is_exact[members])
        for _ in range(max(wanted - new.size, 1)):
            for known in new:
                gaps = np.minimum(gaps, np.hypot(*(places - places[known]).T))
            new = np.array([gaps.argmax()])
            self.evaluate(members[new])

    def _divide(self, members: Members) -> list[Members]:
        """In two along the wider axis: where the label changes, if the labels lie in order along it, or else evenly."""
        places = self._places[members]
        members = members[places[:, np.ptp(places, axis=0).argmax()].argsort(kind="stable")]
        known = np.flatnonzero(self.is_exact[members])
        labels = self.labels[members[known]].tolist()
        runs = [len(list(run)) for _, run in itertools.groupby(labels)]
        if len(runs) == 1 or len(runs) > len(set(labels)):
            return [members[: members.size // 2], members[members.size // 2 :]]
        low, high = known[runs[0] - 1], known[runs[0]]
        while high - low > 1:
            middle = (low + high) // 2
            self.evaluate([members[middle]])
            low, high = (middle, high) if self.labels[members[middle]] == labels[0] else (low, middle)
        return [members[:high], members[high:]]
