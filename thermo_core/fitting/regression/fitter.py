"""Fit the parameters that any model declares."""

import dataclasses
import functools
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from thermo_core.compounds.parameters import Key
from thermo_core.errors import ConvergenceError, InputError, ThermoWarning
from thermo_core.files.measurements.data import LIQUID_COLUMNS, DataSet, ExcessEnthalpyData, LLEData, VLEData
from thermo_core.files.measurements.plausibility import unit_doubt
from thermo_core.files.names import Array, distinct
from thermo_core.fitting.regression.covariance import covariance_entry
from thermo_core.fitting.regression.deviations import FittedSet, deviations, record_of
from thermo_core.fitting.regression.fits import Fits
from thermo_core.fitting.regression.problem import Problem, counting_trials, factors_of
from thermo_core.fitting.regression.result import Fit
from thermo_core.fitting.regression.search import Search
from thermo_core.fitting.regression.selection import (
    Selector,
    Unknown,
    by_key,
    changed,
    choices,
    label,
    trial_of,
    unknowns_of,
)
from thermo_core.fitting.regression.standard_errors import errors_and_correlations, parameter_doubts
from thermo_core.fitting.regression.targets import LIQUIDS, Target, target_of
from thermo_core.modeling.model import Model
from thermo_core.modeling.pair_rules import warnings_among
from thermo_core.packages import package as packages
from thermo_core.packages.package import Package
from thermo_core.packages.trials import doubts_of_compounds
from thermo_core.support.checks import is_sequence, number

OBJECTIVES = ("least-squares", "absolute")
METHODS = ("multistart", "swarm", "local")
NO_EFFECT = 1e-9
PROBE = 0.01
SAME_RESIDUAL = 1e-6
POOR = {"T": 2.0, "P": 8.0, "y1": 0.04} | {name: 0.04 for names in LIQUID_COLUMNS for name in names}
"""Mean deviations from equilibria, in K, percent and mole fraction, that are many times any laboratory's error."""
CLEAR_ENRICHMENT = 0.02
"""A measured y1 that is this far from x1 leaves no doubt of which compound is the more volatile."""


def fit(
    package: Package | Model | str,
    data: DataSet | Sequence[DataSet],
    *,
    parameters: Sequence[Selector] | str | None = None,
    bounds: Mapping[Selector, tuple[float, float]] | None = None,
    fixed: Mapping[Selector, float] | None = None,
    weights: Sequence[Any] | None = None,
    quantity_weights: Mapping[str, float] | None = None,
    objective: str = "least-squares",
    method: str = "multistart",
    seed: int = 0,
    progress: bool | None = None,
) -> Fit:
    """Fit a model's parameters to one data set or several. No start values are needed.

    With a weight w and a dimensionless residual r for each measured quantity of each point, the objective is

        least-squares:  sum(w r^2)
        absolute:       sum(w |r|)

    A parameter is named as "kij", for all of that name, or as ("kij", "methane", "water") for one.

    Args:
        package: A package, or a model or its name, which is then built with the data's compounds.
        data: A data set from one of the readers, or a list of them. Hydrate points go to `fit_hydrate`.
        parameters: What to fit. By default, the model declares what suits each kind of data.
        bounds: (low, high) by parameter, in SI units, in place of the model's bounds.
        fixed: Values to set and hold, by parameter, in SI units.
        weights: An entry for each data set: a number, or a list with one for each point.
        quantity_weights: A weight by quantity, such as `{"y1": 0}`.
        objective: "least-squares" or "absolute".
        method: "multistart", "swarm" for an objective with many minima, or "local" for one descent.
        seed: The seed of the start values. The same seed gives the same fit.
        progress: Whether a fit of over a second shows progress. By default it does on a terminal.

    Returns:
        The fitted package, with its standard errors and deviations. Each of its `notes` is also a warning.

    Raises:
        InputError: The model has nothing to fit to these data, or there are fewer measurements than parameters.
        ConvergenceError: The best parameters leave most of the points without a solution.
    """
    for name, value, known in (("objective", objective, OBJECTIVES), ("method", method, METHODS)):
        if value not in known:
            raise InputError(f"{name} must be one of {', '.join(known)}, not {value!r}.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed must be a whole number, 0 or more, not {seed!r}.")
    sets = _data_sets(data)
    original = package if isinstance(package, Package) else _package_for(package, sets)
    silent = trial_of(original, {})
    targets = [dataclasses.replace(target_of(silent, each), relative=objective == "absolute") for each in sets]
    held = {key: number(label(key), value) for key, value in by_key(original, "fixed", fixed).items()}
    base = changed(original, held, "held in a fit")
    unknowns = unknowns_of(base, targets, parameters, by_key(base, "bounds", bounds), held)
    factors = factors_of(targets, weights, quantity_weights, 1.0 if objective == "absolute" else 0.5)
    with (
        counting_trials(base.model.name, progress) as count_trial,
        warnings.catch_warnings(),
        np.errstate(all="ignore"),
    ):
        pose = functools.partial(Problem, base, targets, factors=factors, count_trial=count_trial)
        warnings.simplefilter("ignore", ThermoWarning)
        problem = pose(unknowns, quick=True)
        effective = _effective(problem, unknowns)
        if effective != unknowns:
            problem = pose(effective, quick=True)
        problem, best = _minimize(problem, pose(effective, quick=False), method, seed, absolute=objective == "absolute")
        idle = [label(each.key) for each in unknowns if each not in effective and parameters is not None]
        notes = [f"The data do not depend on {', '.join(idle)}: not fitted."] if idle else []
        result = _result(original, problem, best, objective, notes)
    for note in result.notes:
        warnings.warn(note, ThermoWarning, 2)
    return result


def compare_fits(models: Sequence[Package | Model | str], data: DataSet | Sequence[DataSet], **options: Any) -> Fits:
    """Fit several models to the same data, and rank them by their objective.

    Args:
        models: Packages, models or their names. One that cannot be fitted is left out with a warning.
        data: A data set, or a list of them.
        **options: Those of `fit`.

    Returns:
        The fits, best first. The rank takes no account of the number of parameters.
    """
    if not is_sequence(models) or not len(models):
        raise InputError(f"Give the models as a list, such as ['nrtl', 'wilson'], not {models!r:.80}.")
    fits, failures = [], []
    for model in models:
        try:
            fits.append(fit(model, data, **options))
        except (InputError, ConvergenceError) as error:
            failures.append((model, error))
    if not fits:
        raise failures[0][1]
    for model, failure in failures:
        warnings.warn(f"{model!r} is left out of the comparison. {failure}", ThermoWarning, 2)
    return Fits(sorted(fits, key=lambda each: each.objective))


def pareto_front(
    package: Package | Model | str,
    data: DataSet | Sequence[DataSet],
    *,
    quantities: tuple[str, str] = ("P", "liquid_volume"),
    shares: Sequence[float] = (0.99, 0.9, 0.7, 0.5, 0.3, 0.1, 0.01),
    **options: Any,
) -> Fits:
    """Fit one model several times, trading the deviation in one quantity against that in another.

    Args:
        package: A package, or a model or its name.
        data: A data set, or a list of them, with measurements of both quantities.
        quantities: The names of the two quantities. Any other gets no weight.
        shares: For each fit, the weight of the first quantity, from 0 to 1. The second has the rest.
        **options: Those of `fit`. Here the default `objective` is "absolute".

    Returns:
        A fit for each share, in their order.
    """
    if not is_sequence(quantities) or len(quantities) != 2 or quantities[0] == quantities[1]:
        raise InputError(f"Give two quantities, such as ('P', 'liquid_volume'), not {quantities!r:.80}.")
    if not is_sequence(shares) or not all(0.0 <= number("A share", share) <= 1.0 for share in shares):
        raise InputError(f"shares must be a list of numbers from 0 to 1, not {shares!r:.80}.")
    sets = _data_sets(data)
    package = package if isinstance(package, Package) else _package_for(package, sets)
    unused = {name: 0.0 for each in sets for name in target_of(trial_of(package, {}), each).measured}
    if not unused.keys() >= set(quantities):
        raise InputError(f"The front needs measurements of {' and '.join(quantities)}, not of {', '.join(unused)}.")
    options = {"objective": "absolute", **options}
    found = {}
    for share in shares:
        weights = unused | {quantities[0]: share, quantities[1]: 1.0 - share}
        found[fit(package, sets, quantity_weights=weights, **options)] = float(share)
    return Fits(found, quantities, found)


def _data_sets(data: Any) -> list[DataSet]:
    sets = list(data) if isinstance(data, list | tuple) else [data]
    if not sets or not all(isinstance(each, DataSet) for each in sets):
        raise InputError(f"Give a data set, as from read_vle, or a list of them, not {data!r:.80}.")
    return sets


def _package_for(model: Model | str, sets: Sequence[DataSet]) -> Package:
    compounds = distinct(each for data in sets for each in data.compounds)
    if not compounds:
        raise InputError("The data name no compounds. Give them to the reader, or fit a package in a model's place.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ThermoWarning)  # those that the fit does not mend are among its notes
        return packages.package(model, compounds)


def _effective(problem: Problem, unknowns: Sequence[Unknown]) -> list[Unknown]:
    """The unknowns on which the data depend. Two points are tried, since one parameter at 0 may silence another."""
    if problem.factors.size < len(unknowns):
        raise InputError(
            f"{problem.factors.size} weighted measurements cannot determine {len(unknowns)} parameters. "
            "Give more data, or fit fewer parameters."
        )

    def matters(index: int, point: Array) -> bool:
        moved = point.copy()
        moved[index] += PROBE if point[index] + PROBE < problem.high[index] else -PROBE
        change = problem.unweighted(moved) - problem.unweighted(point)
        return bool(np.isnan(change).all() or (abs(change) > NO_EFFECT).any())

    points = (problem.start, 0.9 * problem.start + 0.1 * np.linspace(0.3, 0.7, len(unknowns)))
    found = [each for index, each in enumerate(unknowns) if any(matters(index, point) for point in points)]
    if not found:
        raise InputError(f"The data do not depend on {', '.join(map(label, problem.keys))}. {choices(problem.package)}")
    return found


def _minimize(quick: Problem, full: Problem, method: str, seed: int, *, absolute: bool) -> tuple[Problem, Array]:
    """The best point, and the problem that holds there. Full flashes search again if they disagree with it."""
    found: list[Array] = []
    for problem in (quick, full):
        search = Search(problem.residuals, problem.low, problem.high, absolute)
        found = [search.descend(each) for each in found]
        if method == "local":
            found.append(search.descend(problem.start))
        elif method == "swarm":
            found.append(search.from_swarm(problem.start, seed))
        else:
            found.append(search.from_samples(problem.start, seed))
        best = min(found, key=search.cost)
        if np.allclose(problem.unweighted(best), full.unweighted(best), 0.0, SAME_RESIDUAL, equal_nan=True):
            break
    return problem, best


def _result(original: Package, problem: Problem, best: Array, objective: str, notes: list[str]) -> Fit:
    search = Search(problem.residuals, problem.low, problem.high, absolute=objective == "absolute")
    solved = np.isfinite(problem.unweighted(best))
    if solved.mean() < 0.5 and all(target.two_liquids for target in problem.targets):
        raise ConvergenceError(
            f"With the best parameters found, {original.model.name} does not split into two liquids at most of the "
            "points. Check the data's units and compounds, or choose a model that can split, such as nrtl or uniquac."
        )
    if solved.mean() < 0.5:
        raise ConvergenceError(
            f"With the best parameters found, {original.model.name} has no solution at most of the points. "
            "Check the data's units and order of compounds, and the model's range."
        )
    values = problem.values(best)
    trial = trial_of(problem.package, values)
    sets = tuple(_fitted_set(target, original, trial) for target in problem.targets)
    jacobian = Search(problem.unweighted, problem.low, problem.high, absolute=False).jacobian(best)
    rows = np.isfinite(jacobian).all(axis=1)
    scale = problem.factors[rows] ** (0.5 if search.absolute else 1.0)
    weighted = scale[:, None] * jacobian[rows], scale * problem.unweighted(best)[rows]
    errors, correlations = errors_and_correlations(*weighted)
    how = {"parameters": [list(key) for key in values], "objective": objective}
    if np.isfinite(errors).all():
        how |= covariance_entry(problem, best, rows, *weighted)
    records = [
        {"compounds": [original.names[i] for i in target.indices], **record_of(each), **how}
        for target, each in zip(problem.targets, sets, strict=True)
    ]
    source = "fitted to " + "; ".join(dict.fromkeys(record["source"] or "measurements" for record in records))
    margins = np.minimum(best - problem.low, problem.high - best)
    faults = [*_faults(original.model.name, sets), *_false_splits(trial, problem.targets)]
    completed = changed(problem.package, _held_terms(problem), "held in a fit")
    fitted = changed(completed, values, source, [*original.fits, *records], faults)
    notes = [*faults, *notes, *parameter_doubts(list(map(label, values)), margins, errors, correlations)]
    return Fit(
        fitted,
        values,
        dict(zip(values, (errors * problem.span).tolist(), strict=True)),
        correlations,
        sets,
        search.cost(problem.start),
        search.cost(best),
        tuple(dict.fromkeys([*notes, *_unmended(original, fitted, {key[0] for key in values})])),
    )


def _held_terms(problem: Problem) -> dict[Key, float]:
    """The missing terms of each pair that was fitted to equilibria, as aij beside bij. The fit makes up for them."""
    package = problem.package
    measured = [
        {package.names[i] for i in target.indices}
        for target in problem.targets
        if not isinstance(target.data, ExcessEnthalpyData)
    ]
    pairs = [set(key[1:]) for key in problem.keys if len(key) == 3 and any(set(key[1:]) <= each for each in measured)]
    adjustable = {each.name for each in package.model.adjustable_with(package.options)}
    return {
        key: parameter.value
        for key, parameter in package.model_parameters.items()
        if parameter.origin == "missing" and parameter.name in adjustable and set(parameter.subjects) in pairs
    }


def _unmended(original: Package, fitted: Package, names: set[str]) -> list[str]:
    """The start's notes, less those on an earlier fit or on a kind of parameter that now has all its values.

    The doubts of the fitted package's mixtures follow them.
    """
    names = names - {each.name for each in fitted.model_parameters.values() if each.origin in ("estimated", "missing")}
    notes = warnings_among(fitted.notes if original.fits else original.notes)
    kept = [note for note in notes if names.isdisjoint(re.findall(r"\w+", note))]
    return [*kept, *(doubt.message for doubt in doubts_of_compounds(fitted, range(len(fitted.names))))]


def _fitted_set(target: Target, original: Package, fitted: Package) -> FittedSet:
    before, after = target.predict(trial_of(original, {})), target.predict(fitted)
    return FittedSet(target.data, after, deviations(before, target.measured), deviations(after, target.measured))


def _faults(model: str, sets: Sequence[FittedSet]) -> Iterator[str]:
    for each in sets:
        source = each.data.source or "the data"
        poor = [(name, miss) for name, miss in each.after.items() if miss.mean > POOR.get(name, np.inf)]
        if poor and isinstance(each.data, VLEData):
            name, miss = poor[0]
            first = each.data.names[0] if each.data.names else "the first compound"
            cure = unit_doubt(each.data) or (
                f"Check the units and that x1 is the mole fraction of {first}, "
                "test the data's consistency, or try another model."
            )
            yield f"The fitted {model} misses {name} of {source} by {miss.mean:.3g} {miss.unit} on average. {cure}"
        elif poor and isinstance(each.data, LLEData):
            name, miss = poor[0]
            yield (
                f"The fitted {model} misses {name} of {source} by {miss.mean:.3g} on average. Check the order of the "
                "compounds and whether the fractions are by mass, or fit more parameters."
            )
        elif (x1 := _reversed_volatility(each)).size > 1:
            yield (
                f"The fitted {model} makes the wrong compound the more volatile at {x1.size} points of {source}, from "
                f"x1 = {x1.min():.3g} to {x1.max():.3g}. Do not design a separation with it. Test the data's "
                "consistency, or try another model."
            )
        if LIQUIDS in each.predicted and (split := each.predicted[LIQUIDS] > 1.0).any():
            x1 = each.data.columns["x1"][split]
            yield (
                f"The fitted {model} splits the liquid in two at x1 = {x1.min():.3g} to {x1.max():.3g}, where {source} "
                "has one liquid. Unless the mixture does split, try another model or other bounds."
            )
        if failed := max(deviation.failed for deviation in each.after.values()):
            lack = "does not split" if isinstance(each.data, LLEData) else "has no solution"
            yield f"The fitted {model} {lack} at {failed} points of {source}; the deviations leave them out."


def _reversed_volatility(fitted: FittedSet) -> Array:
    """The x1 of the points whose vapour is clearly richer than the liquid in one compound, and the model's poorer."""
    if "y1" not in fitted.after:
        return np.empty(0)
    x1, y1 = fitted.data.columns["x1"], fitted.data.columns["y1"]
    return np.asarray(x1[(abs(y1 - x1) > CLEAR_ENRICHMENT) & ((y1 - x1) * (fitted.predicted["y1"] - x1) < 0.0)])


def _false_splits(fitted: Package, targets: Sequence[Target]) -> Iterator[str]:
    for target in targets:
        if target.two_liquids is None:
            continue
        for split in target.two_liquids.false_splits(fitted):
            yield (
                f"The fitted {fitted.model.name} {split}, which {target.data.source or 'the data'} does not show. "
                "Add measurements there, or try other bounds or another model."
            )
