"""The covariance of fitted parameters, which a package keeps in the records of its fits."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from thermo_core.compounds.parameters import Key
from thermo_core.errors import InputError
from thermo_core.files.names import Array
from thermo_core.fitting.regression.problem import Problem
from thermo_core.packages.package import Package
from thermo_core.packages.package_text import COVARIANCE

MOST_LEVERAGE = 0.9
"""A point that alone settles a parameter counts as if it had this share in it."""


class Covariance(NamedTuple):
    values: dict[Key, float]
    matrix: Array
    degrees_of_freedom: int


def covariance_entry(problem: Problem, best: Array, rows: Any, jacobian: Array, residuals: Array) -> dict[str, Any]:
    """What a fit's records get, from the weighted `rows` of the problem that have a solution.

    It is the linearised jackknife: the scatter of the optimum as each measured point is left out in turn. Unlike the
    standard errors, that does not assume that the weights match the noise, nor that a point's T and y err apart.
    """
    points, count = [], 0
    for target in problem.targets:
        points += [count + np.arange(len(column)) for column in target.measured.values()]
        count += len(target.data)
    point = np.concatenate(points)[problem.used][rows]
    count, size = np.unique(point).size, jacobian.shape[1]
    if count <= size:
        return {}
    inverse, moves = np.linalg.pinv(jacobian), []
    for each in np.unique(point):
        own = point == each
        leverage, axes = np.linalg.eigh(jacobian[own] @ inverse[:, own])
        unseen = axes @ (residuals[own] @ axes / (1.0 - np.minimum(leverage, MOST_LEVERAGE)))
        moves.append(inverse[:, own] @ unseen * problem.span)
    matrix = (count - 1) / count * np.transpose(moves) @ moves
    entry = {"values": list(problem.values(best).values()), "matrix": matrix.tolist()}
    return {COVARIANCE: entry | {"degrees_of_freedom": count - size}}


def standing_records(package: Package) -> list[Mapping[str, Any]]:
    """The records that have a covariance, and whose parameters still have their fitted values."""
    table = package.model_parameters
    return [
        record
        for record in package.fits
        if COVARIANCE in record
        and all(key in table and table[key].value == value for key, value in _read(record)[0].values.items())
    ]


def covariances(package: Package) -> list[tuple[Covariance, list[set[str]]]]:
    """That of each fit whose parameters still have their fitted values, with the compounds of each of its data sets."""
    found: dict[tuple[Key, ...], tuple[Covariance, list[set[str]]]] = {}
    for covariance, compounds in map(_read, standing_records(package)):
        found.setdefault(tuple(covariance.values), (covariance, []))[1].append(compounds)
    return list(found.values())


def _read(record: Mapping[str, Any]) -> tuple[Covariance, set[str]]:
    try:
        entry = record[COVARIANCE]
        values = dict(zip(map(tuple, record["parameters"]), map(float, entry["values"]), strict=True))
        matrix = np.array(entry["matrix"], dtype=float).reshape(len(values), len(values))
        freedom = int(entry["degrees_of_freedom"])
        if values and np.isfinite(matrix).all() and matrix.diagonal().min() >= 0.0 and freedom > 0:
            return Covariance(values, matrix, freedom), set(record["compounds"])
    except (LookupError, TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"The {COVARIANCE} in a [[fit]] of this package is damaged. Fit it again, or undo the edit.")
