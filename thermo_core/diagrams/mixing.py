"""Activity coefficients, excess enthalpy and relative volatility across a binary."""

import math
from collections.abc import Sequence

import numpy as np

from thermo_core.diagrams.results.mixing import MixingCurves
from thermo_core.diagrams.system import TRACE, System, pairs, read_count, read_system
from thermo_core.errors import ConvergenceError, NoSolutionError
from thermo_core.packages.batch import Array
from thermo_core.packages.package import Package
from thermo_core.packages.trials import warn_of_properties
from thermo_core.units.constants import R


def mixing_curves(
    package: Package,
    *,
    T: float | None = None,
    P: float | None = None,
    compounds: Sequence[str] | None = None,
    points: int = 101,
) -> MixingCurves:
    """The activity coefficients, excess properties and relative volatility of two compounds, by composition.

    With only T or only P, each liquid is at its bubble point. With both, it is at that T and P.

    Args:
        package: Any package without solids.
        T: The temperature, in K.
        P: The pressure, in Pa.
        compounds: Which two of the package's compounds to take. The first is on the x axis.
        points: The number of evenly spaced compositions, from 11 to 5001.

    Raises:
        NoSolutionError: No composition gives a liquid.
    """
    system = read_system(package, compounds, 2, T, P)
    x = np.linspace(0.0, 1.0, read_count("points", points, 11, 5001))
    states, rows = zip(*(_point(system, each) for each in pairs(x)), strict=True)
    state, values, problems = np.array(states), np.array(rows), []
    missing = state == "no liquid"
    if missing.all():
        raise NoSolutionError(f"{system}: no composition gives a liquid.")
    faults = {
        "No liquid was found": missing,
        "A pure compound cannot be liquid, which leaves no activity coefficient for it and no excess properties,": (
            np.isnan(values[:, 4]) & ~missing
        ),
    }
    for fault, where in faults.items():
        if where.any():
            problems.append(f"{fault} at {where.sum()} points from x = {x[where][0]:.4g} to {x[where][-1]:.4g}.")
    columns = (values[:, 0], values[:, 1], values[:, 2:4], values[:, 4], values[:, 5], values[:, 6])
    return MixingCurves(system, tuple(problems), x, state, *columns)._announced()


def _point(system: System, feed: Array) -> tuple[str, list[float]]:
    nothing, x = ("no liquid", [math.nan] * 7), np.maximum(feed, TRACE)
    try:
        state = system.flash(x)
    except ConvergenceError:
        return nothing
    T, P, first, volatility = state.T, state.P, state.phases[0], math.nan
    liquids = [phase for phase in state.phases if phase.kind == "liquid"]
    label = "liquid" if len(liquids) == 1 else "two liquids"
    if len(system.fixed) == 1:
        K = system.own(first.x) / x
        volatility = K[0] / K[1]
    elif first.kind == "vapor":
        if not system.can_be_liquid(x, T, P):
            return nothing
        label, liquids = "superheated", [system.phase(x, T, P, "liquid")]
    gamma = system.own(liquids[0].x) * np.exp(system.own(liquids[0].ln_gamma)) / x
    referenced = [system.can_be_liquid(unit, T, P) for unit in np.eye(2)]
    enthalpy = sum(phase.fraction * phase.excess_enthalpy for phase in liquids) if all(referenced) else math.nan
    gamma = np.where(referenced, gamma, math.nan)
    for liquid in liquids:
        warn_of_properties(system.package, liquid, ("ln_gamma", "excess_enthalpy", "excess_gibbs_energy"))
    return label, [T, P, *gamma, enthalpy, R * T * float(feed @ np.log(gamma)), volatility]
