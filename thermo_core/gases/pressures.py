"""The pressures at which a fluid starts to split at a given temperature: bubble points, and both dew points."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from thermo_core.compounds.composition import Amounts
from thermo_core.errors import ConvergenceError
from thermo_core.files.feeds import Feed
from thermo_core.gases.wet_gas import divide, polar_compounds, read_fluid, sign_of_liquid
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.packages.phase import Phase
from thermo_core.packages.solids import refuse_solids
from thermo_core.packages.trials import quiet, warn_of_flash
from thermo_core.support.notebook import html_fields

HIGHEST, LOWEST = 2000e5, 1e-3
TRIALS = [*np.geomspace(HIGHEST, 1e6, 36).tolist(), *np.geomspace(5e5, LOWEST, 30).tolist()]
"""In Pa, falling."""
PRECISION, INSIDE = 1e-7, 1e-5
"""Shares of the pressure: to which a boundary is found, and by which a state beside it keeps clear."""
HEAVIEST_DENSE_GAS = 0.065
"""In kg/mol. A phase of less is the gas even if it is called a liquid, as one rich in carbon dioxide may be."""


@dataclass(frozen=True)
class DewPressures:
    """Made by `dew_pressures`. None means that the fluid has no such point up to 2000 bar."""

    T: float
    """The temperature, in K."""
    lower_P: float | None
    """The pressure in Pa at which a liquid other than the aqueous one first condenses, or 0 if it is below 0.001 Pa."""
    upper_P: float | None
    """The pressure in Pa at which the last of that liquid evaporates again: the upper dew point of a condensate."""
    bubble_P: float | None
    """The pressure in Pa at which the last of the gas dissolves. A fluid has either this or `upper_P`."""
    water_P: float | None
    """The pressure in Pa at which an aqueous liquid first condenses."""

    def _repr_html_(self) -> str:
        points = {
            "Lower dew point": self.lower_P,
            "Upper dew point": self.upper_P,
            "Bubble point": self.bubble_P,
            "Water dew point": self.water_P,
        }
        fields = {f"{label} (bar)": "none" if P is None else P / 1e5 for label, P in points.items()}
        return html_fields(f"Dew and bubble points at {self.T:.6g} K", fields)


def oily_phases(package: Package, z: np.ndarray, T: float, P: float, polar: list[bool]) -> list[Phase]:
    """All phases but the aqueous ones, the lightest first. They give no warning."""
    others = divide(quiet(package).flash(z, T=T, P=P), polar)[1]
    return sorted(others, key=lambda phase: phase.density) if len(others) > 1 else others


def _splitting(package: Package, z: np.ndarray, T: float) -> Callable[[float], bool]:
    """Whether gas and oil coexist at a pressure. Two oils, as where asphaltene comes out, do not count."""
    polar = polar_compounds(package)

    def is_split(P: float) -> bool:
        phases = oily_phases(package, z, T, P, polar)
        return len(phases) > 1 and (phases[0].molar_mass < HEAVIEST_DENSE_GAS or phases[0].kind == "vapor")

    return is_split


def _edge(holds: Callable[[float], bool], inside: float, outside: float, precision: float = PRECISION) -> float:
    while abs(inside / outside - 1.0) > precision:
        middle = math.sqrt(inside * outside)
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


def _narrow(package: Package, z: np.ndarray, T: float) -> list[float]:
    """Pressures in a two-phase range too narrow for the trials: of a nearly pure fluid, or by the cricondentherm."""
    found, dry = [], np.where(polar_compounds(package), 0.0, z)
    for fraction in (0.5, 1.0) if dry.any() else ():
        with contextlib.suppress(ConvergenceError):
            P = quiet(package).flash(dry, T=T, vapor_fraction=fraction).P
            found += [P, P * (1.0 + 10.0 * INSIDE), P * (1.0 - 10.0 * INSIDE)]
    return found


def highest_split(package: Package, z: np.ndarray, T: float) -> float | None:
    """The saturation pressure: the upper end of the highest range in which gas and oil coexist. It never warns."""
    refuse_solids(package.settings, "A saturation pressure")
    is_split = _splitting(package, z, T)
    outside = None
    for P in TRIALS:
        if not is_split(P):
            outside = P
        elif outside is not None:
            return _edge(is_split, P, outside)
        elif oily_phases(package, z, T, P, polar_compounds(package))[0].kind == "vapor":
            return None  # the gas never dissolves
    narrow = _narrow(package, z, T)
    if inside := next(filter(is_split, narrow), None):
        return _edge(is_split, inside, min((P for P in TRIALS if inside < P), default=HIGHEST))
    return narrow[0] if narrow and _is_pure(package, z) else None


def highest_split_near(package: Package, z: np.ndarray, T: float, guess: float) -> float | None:
    """`highest_split` to five figures, in a third of the flashes where the guess is good."""
    is_split = _splitting(package, z, T)
    is_below = is_split(guess)
    for factor in (1.0005, 1.01, 1.1):
        other = guess * factor if is_below else guess / factor
        if is_split(other) != is_below:
            return _edge(is_split, min(guess, other), max(guess, other), INSIDE)
    return highest_split(package, z, T)


def _is_pure(package: Package, z: np.ndarray) -> bool:
    dry = np.where(polar_compounds(package), 0.0, z)
    return bool(dry.max() > (1.0 - 1e-6) * dry.sum())


def is_dew_point(package: Package, z: np.ndarray, T: float, P: float) -> bool:
    """Whether the phase that appears at this saturation pressure is the denser one.

    The phases' names are not asked, since near the critical point those can be either way round.
    """
    phases = oily_phases(package, z, T, P, polar_compounds(package))
    return len(phases) > 1 and phases[0].fraction > sum(each.fraction for each in phases[1:])


def dew_pressures(package: Package, z: Amounts | Feed, *, T: float) -> DewPressures:
    """The dew and bubble points of a fluid that is compressed at constant temperature.

    Each is found with the other liquid present, if that has condensed by then.

    Args:
        package: Any package without solids.
        z: The moles, by name, in the package's order, or as a `Feed`.
        T: The temperature, in K.
    """
    feed, T = read_fluid(package, z), read_value("T", T)
    polar, is_split = polar_compounds(package), _splitting(package, feed, T)
    top = highest_split(package, feed, T)
    lower = top if top and _is_pure(package, feed) else None
    if lower is None:
        lower = _first_on_compression(is_split, sorted([*TRIALS, top] if top else TRIALS))
    water = None
    if feed[polar].any():
        water = _first_on_compression(
            lambda P: sign_of_liquid(package, feed, T, P, polar, aqueous=True) > 0.0, TRIALS[::-1]
        )
    for P in (top, lower, water):
        warn_of_flash(package, feed, T, P or None)
    if top is None and lower is None:
        warn_of_flash(package, feed, T, 100e5)  # that nothing condenses may be in doubt too
    is_dew = top is not None and lower != top and is_dew_point(package, feed, T, top)
    return DewPressures(T, lower, top if is_dew else None, None if is_dew else top, water)


def _first_on_compression(holds: Callable[[float], bool], rising: list[float]) -> float | None:
    """Zero if it holds at the lowest trial already, as it does for an oil with a residue."""
    for before, P in zip([None, *rising], rising, strict=False):
        if holds(P):
            return 0.0 if before is None else _edge(holds, P, before)
    return None
