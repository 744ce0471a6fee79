"""The hydrate point and the hydrate curve of a gas over water."""

import contextlib
import math
from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.feeds import Feed
from thermo_core.hydrates import solver
from thermo_core.hydrates.model import AssessedSystem, HydrateModel
from thermo_core.hydrates.results import HydrateCurve, HydratePoint, announce
from thermo_core.hydrates.system import (
    ACTIVITY_AT,
    FUGACITY_AT,
    ICE_AT,
    LIQUID_AT,
    Composition,
    Mixture,
    mixture,
    stablest,
)
from thermo_core.kernels import view
from thermo_core.kernels.clathrate import CAVITIES_PER_WATER, STRUCTURES, Structures
from thermo_core.packages.inputs import read_value
from thermo_core.support.checks import numbers

CURVE_PRESSURES = np.geomspace(1e5, 3e7, 50)
FARTHEST_SECOND_ROOT = 1e8
STEEP = 0.5
"""Kelvin per unit of ln P. A curve of a gas has about 8, and a steep one turns an error in T into a great one in P."""
STEEP_NOTE = "The hydrate curve is almost vertical here, so its pressure is ill-determined. Ask for T at a given P."

Key = TypeVar("Key")


def describe(given: Mixture, T: float, P: float, at: Structures, *remarks: str) -> HydratePoint:
    """The result for a root, with the model's review of it."""
    system, n = given.system, at.n
    values = at._memory[: FUGACITY_AT + n + len(CAVITIES_PER_WATER) * n].tolist()
    structure = stablest(values)
    start = FUGACITY_AT + n + 2 * structure * n  # of the structure's two rows of `occupancy`
    small, large = values[start : start + n], values[start + n : start + 2 * n]
    guests = CAVITIES_PER_WATER[2 * structure] * sum(small) + CAVITIES_PER_WATER[2 * structure + 1] * sum(large)
    point = HydratePoint(
        T,
        P,
        STRUCTURES[structure],
        "ice" if values[ICE_AT + structure] > values[LIQUID_AT + structure] else "liquid",
        math.exp(values[ACTIVITY_AT]),
        {name: (small[i], large[i]) for i, name in system.guests},
        1.0 / guests if guests else math.inf,
        given.gas,
        given.aqueous,
        system.model.name,
    )
    parts, fugacity = system.parts, values[FUGACITY_AT : FUGACITY_AT + n]
    error, doubts = parts.assess(point, fugacity) if isinstance(parts, AssessedSystem) else (None, ())
    vars(point).update(notes=(*remarks, *parts.review(point), *doubts, *system.notes), expected_error=error)
    return point


def point_at_pressure(given: Mixture, P: float) -> HydratePoint:
    T, at = given.system.temperature(P, given.y, given.x)
    return describe(given, T, P, at)


def point_at_temperature(given: Mixture, T: float) -> HydratePoint:
    """The hydrate point of lowest pressure, with a note if there is a second one or the curve is steep."""
    system, y, x, _ = given
    if not solver.LOWEST_T <= T <= solver.HIGHEST_T:
        limits = f"{solver.LOWEST_T:g} to {solver.HIGHEST_T:g} K"
        raise NoSolutionError(f"{system.model.name}: there is no hydrate point at {T:g} K, which is outside {limits}.")
    P, at = system.pressure(T, y, x)
    remarks = []
    with contextlib.suppress(NoSolutionError):
        rise = (system.temperature(1.01 * P, y, x)[0] - T) / math.log(1.01)
        if abs(rise) < STEEP:
            remarks.append(STEEP_NOTE)
        if rise < 0.0:
            remarks.append("Here hydrate is stable below this pressure, and melts on compression.")
        second = system.pressure(T, y, x, P * (1.0 + 1e-6))[0]
        if second < FARTHEST_SECOND_ROOT:
            remarks.append(f"The hydrate curve crosses this temperature a second time, near {second / 1e6:.2g} MPa.")
    return describe(given, T, P, at, *remarks)


def hydrate_point(
    gas: Composition | Feed,
    *,
    T: float | None = None,
    P: float | None = None,
    aqueous: Composition | None = None,
    model: str | HydrateModel | None = None,
) -> HydratePoint:
    """The hydrate temperature at a pressure, or the lowest hydrate pressure at a temperature, over free water or ice.

    By the model of van der Waals and Platteeuw, hydrate is stable where its water has a lower chemical potential than
    the liquid or the ice. The guests lower that potential below the empty lattice's by

        R T sum_m v_m ln(1 + sum_j C_mj f_j)

    Here v_m is the number of cavities of kind m for each water molecule, C_mj is the Langmuir constant of guest j in
    such a cavity, and f_j is the guest's fugacity. Each hydrate model names its sources in its `reference`.

    Args:
        gas: The water-free fluid, as {compound: moles} or as a `Feed`. It may condense.
        T: The temperature, in K. Give either this or `P`.
        P: The pressure, in Pa.
        aqueous: The mass fractions of inhibitors and salts in the water, such as `{"methanol": 0.2, "NaCl": 0.03}`,
            or a `Brine`. By default the water is fresh.
        model: A hydrate model, or its name. By default the compounds decide.

    Raises:
        InputError: If the model has no constants for a compound that is more than a trace.
        NoSolutionError: If there is no hydrate point from 120 to 400 K, or from 1 Pa to 300 MPa.
    """
    if (T is None) == (P is None):
        raise InputError("Give either T or P, and the hydrate point has the other.")
    given = mixture(gas, aqueous, model)
    if T is None:
        point = point_at_pressure(given, read_value("P", P))
    else:
        point = point_at_temperature(given, read_value("T", T))
    announce(point.notes)
    return point


def hydrate_curve(
    gas: Composition | Feed,
    *,
    P: ArrayLike | None = None,
    aqueous: Composition | None = None,
    model: str | HydrateModel | None = None,
) -> HydrateCurve:
    """The hydrate temperature at each of several pressures, as `hydrate_point` finds it.

    Args:
        gas: The water-free fluid, as {compound: moles} or as a `Feed`.
        P: The pressures, in Pa. By default there are 50, from 1 to 300 bar.
        aqueous: The mass fractions of inhibitors and salts in the water, or a `Brine`.
        model: A hydrate model, or its name. By default the compounds decide.

    Raises:
        NoSolutionError: If none of the pressures has a hydrate point.
    """
    given = mixture(gas, aqueous, model)
    system = given.system
    pressures = CURVE_PRESSURES.copy() if P is None else np.array([read_value("P", each) for each in numbers("P", P)])
    if not pressures.size:
        raise InputError("P is empty. Give at least one pressure.")
    temperatures, rows = np.empty(pressures.size), np.empty((pressures.size, system.result_size))
    solver.temperatures_at.unchecked(system.memory, system.case(given.y, given.x), pressures, temperatures, rows)
    found = (temperatures > 0.0).any()
    points: list[HydratePoint | None] = []
    for T, pressure, row in zip(temperatures.tolist(), pressures.tolist(), rows, strict=True):
        if math.isnan(T) or not found:
            raise system.failure(T, f"{pressure:.6g} Pa", given.y, given.x)
        points.append(describe(given, T, pressure, view(Structures, row)) if T > 0.0 else None)
    missing = ("At some of the pressures there is no hydrate point, and T is NaN.",)
    notes = tuple(dict.fromkeys(note for point in points for note in (point.notes if point else missing)))
    temperatures[temperatures < 0.0] = math.nan
    temperatures.flags.writeable = pressures.flags.writeable = False
    structures = tuple(point.structure if point else "" for point in points)
    waters = tuple(point.water if point else "" for point in points)
    errors = np.array([point.expected_error if point else None for point in points], dtype=float)
    errors.flags.writeable = False
    announce(notes)
    return HydrateCurve(temperatures, pressures, structures, waters, given.aqueous, system.model.name, notes, errors)


def pressure_span(around: float | None) -> tuple[float, float]:
    """The lowest and highest pressure of a curve: the usual ones, or those that show the pressure `around` well."""
    if around is None:
        return CURVE_PRESSURES.item(0), CURVE_PRESSURES.item(-1)
    return min(CURVE_PRESSURES.item(0), 0.5 * around), 2.0 * around


def dosed_water(aqueous: Mapping[Key, float], inhibitor: Key, dose: float) -> dict[Key, float]:
    """The mass fractions of a solution once so much inhibitor is added that it makes up the mass fraction `dose`."""
    return {inhibitor: dose, **{name: (1.0 - dose) * share for name, share in aqueous.items()}}
