"""Whether the data of a fit bear out a column: they must cover its conditions, and the fit must meet them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from thermo_core.distillation.profile import Operation
from thermo_core.distillation.request import Request
from thermo_core.errors import InputError
from thermo_core.fitting.regression.covariance import standing_records
from thermo_core.support.digits import to_figures

FAR_IN_T = 20.0
"""In K. A stage that is this much hotter or colder than all the data is outside them."""
FAR_IN_X = 0.25
"""The same for the light key's mole fraction in the liquid, counting the keys only."""
POOR_IN_Y = 0.01
"""The mean deviation of y at which data fail the point test of consistency."""


class Measured(NamedTuple):
    """What a package has recorded of one data set of the two keys."""

    T: tuple[float, float]
    x: tuple[float, float] | None
    """The span of the light key's mole fraction, or None if the data are no vapour-liquid equilibria."""
    points: int
    miss_in_y: float | None


def unsupported(request: Request, found: Operation) -> list[str]:
    """Warnings of errors that the covariance of the keys' fit does not show."""
    records = [each for each in standing_records(request.package) if set(each["compounds"]) == set(request.keys)]
    sets = [_read(each, request.keys[0]) for each in records]
    if not sets:
        return []
    equilibria = [each for each in sets if each.x]
    if not equilibria:
        return [
            "The keys were fitted to no vapour-liquid equilibria, so their relative volatility is a prediction. "
            "The range leaves that out. Add such data to the fit, or give volatility_error (--volatility-error)."
        ]
    notes = []
    if outside := list(_outside(request, found, equilibria)):
        notes.append(
            f"The column lies outside the data of the fit. {' '.join(outside)} The model may be far off there. "
            "The range leaves that out. Add data at the column's conditions, or give volatility_error "
            "(--volatility-error)."
        )
    if (miss := _mean_miss_in_y(equilibria)) > POOR_IN_Y:
        error = min(to_figures(4.0 * miss, 1), 1.0)  # dy = y (1 - y) d ln(alpha), and y (1 - y) is at most 1/4
        notes.append(
            f"The fit misses the measured vapour's mole fraction by {miss:.2g} on average, which is about "
            f"{100.0 * error:.0f} % or more in the keys' relative volatility. The range leaves that out. "
            f"Test the data's consistency, try another model, or give volatility_error={error:g} (--volatility-error)."
        )
    return notes


def _read(record: Mapping[str, Any], light: str) -> Measured:
    try:
        spans, deviations = record["range"], record["deviations"]
        coldest, hottest = map(float, spans["T"])
        x = None
        if "x1" in spans and ("T" in deviations or "P" in deviations):
            low, high = map(float, spans["x1"])
            x = (low, high) if record["compounds"][0] == light else (1.0 - high, 1.0 - low)
        miss = float(deviations["y1"]["mean"]) if "y1" in deviations else None
        return Measured((coldest, hottest), x, max(int(record["points"]), 1), miss)
    except (LookupError, TypeError, ValueError, OverflowError):
        raise InputError("A [[fit]] of this package is damaged. Fit it again, or undo the edit.") from None


def _outside(request: Request, found: Operation, sets: Sequence[Measured]) -> Iterator[str]:
    T, measured = found.profile.T, np.array([each.T for each in sets])
    if T.min() < measured.min() - FAR_IN_T or T.max() > measured.max() + FAR_IN_T:
        yield f"Its stages are at {_span(T, '.0f')} K, and the data at {_span(measured, '.0f')} K."
    light, heavy = found.profile.x[:, request.light], found.profile.x[:, request.heavy]
    x, measured = light / (light + heavy), np.array([each.x for each in sets])
    if x.min() < measured.min() - FAR_IN_X or x.max() > measured.max() + FAR_IN_X:
        yield (
            f"The share of {request.keys[0]} in the two keys is {_span(x, '.2f')} in its liquids, and "
            f"{_span(measured, '.2f')} in the data."
        )


def _span(values: Any, form: str) -> str:
    return " to ".join(dict.fromkeys(format(each, form) for each in (values.min(), values.max())))


def _mean_miss_in_y(sets: Sequence[Measured]) -> float:
    misses = [(each.miss_in_y, each.points) for each in sets if each.miss_in_y is not None]
    return sum(miss * points for miss, points in misses) / max(sum(points for _, points in misses), 1)
