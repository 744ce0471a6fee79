"""The salt of a stream, and how strong a brine it makes where some of the water is in the gas."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from thermo_core.compounds.composition import given_twice, named_amounts
from thermo_core.errors import InputError
from thermo_core.hydrates.brine import saturation, water_activity
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.produced_water import ProducedWater
from thermo_core.hydrates.salts import find_salt
from thermo_core.support.roots import first_root

SCALES = ("gypsum", "anhydrite", "celestite", "barite")
"""The scale minerals. They hold too little of the salt to move a hydrate point when they precipitate."""
MOST_SALT = 0.8
"""Kilograms in a kilogram of water. No brine is taken to be stronger, whatever its minerals."""
TOLERANCE, ITERATIONS = 1e-4, 50
DRIES_OUT = "The gas can hold all of the produced water, whose salt may therefore precipitate."


class Salts(NamedTuple):
    """Kilograms of each salt for each kilogram of water: of all the stream's, or of that in its aqueous phase."""

    ratios: Mapping[str, float]
    in_all_water: bool = False

    def diluted(self, share: float) -> "Salts":
        return self._replace(ratios={name: share * ratio for name, ratio in self.ratios.items()})


NO_SALTS = Salts({})


class Strength(NamedTuple):
    """Kilograms of each dissolved salt for each kilogram of liquid water, and what is to be said of the rest."""

    ratios: Mapping[str, float]
    notes: tuple[str, ...] = ()


def read_salts(salts: Any) -> Salts:
    """From the mass fractions of a brine, or from a `ProducedWater`."""
    if salts is None:
        return NO_SALTS
    fractions: dict[str, float] = {}
    for name, fraction in named_amounts("salts, as mass fractions of the brine,", salts):
        if find_salt(name) is None:
            raise InputError(f"Unknown salt {name!r}. Salts go by formula, such as 'NaCl' or 'CaCl2'.")
        if name in fractions:
            raise given_twice(name, name)
        fractions[name] = fraction
    water = 1.0 - sum(fractions.values())
    if water <= 0.0:
        raise InputError(f"salts must be mass fractions that leave some water, 0.035 for 3.5 wt%, not {salts!r:.80}.")
    return Salts({name: value / water for name, value in fractions.items() if value}, isinstance(salts, ProducedWater))


def _fractions(ratios: Mapping[str, float], factor: float) -> dict[str, float]:
    """The mass fractions of a brine that is stronger by this factor."""
    whole = 1.0 + factor * sum(ratios.values())
    return {name: factor * ratio / whole for name, ratio in ratios.items()}


def conserved(salts: Salts, outside: float, T: float, model: HydrateModel) -> Salts:
    """The same salts in all of a stream's water. Over fresh water, the share `outside` would be in its gas and oil."""
    if salts.in_all_water or not salts.ratios:
        return salts
    liquid = 1.0 - outside * water_activity(_fractions(salts.ratios, 1.0), T, model)
    return Salts(salts.diluted(liquid).ratios, in_all_water=True)


def _concentration(ratios: Mapping[str, float], outside: float, T: float, model: HydrateModel) -> float:
    """The stream's water over that of its liquid, which is 1 / (1 - outside * activity).

    Each round takes ln of the activity as proportional to the strength, and solves that by Newton's method.
    """
    most = MOST_SALT / sum(ratios.values())
    factor = min(1.0 / max(1.0 - outside, TOLERANCE), most)
    for _ in range(ITERATIONS):
        slope, last = math.log(water_activity(_fractions(ratios, factor), T, model)) / factor, factor
        factor = 1.0
        for _ in range(ITERATIONS):
            in_gas = outside * math.exp(slope * factor)
            step = (in_gas + 1.0 / factor - 1.0) / (1.0 / factor**2 - slope * in_gas)
            factor += step
            if step < 1e-9 * factor or factor > most:
                break
        factor = min(factor, most)
        if outside * abs(factor - last) < TOLERANCE:
            break
    return factor


def strength(salts: Salts, outside: float, T: float, model: HydrateModel) -> Strength:
    """The brine of a stream at T. `outside` is as in `conserved`.

    The flash knows no salt. Salt lowers the water in the gas as it lowers the water's activity, and so keeps some of it
    in the liquid. A brine that would pass saturation is held there.
    """
    if not (salts.in_all_water and salts.ratios):
        return Strength(salts.ratios)

    def solids(factor: float) -> dict[str, float]:
        return saturation(_fractions(salts.ratios, factor), T, model)

    def supersaturation(factor: float) -> float:
        return max([0.0, *(ratio for name, ratio in solids(factor).items() if name not in SCALES)]) - 1.0

    factor = _concentration(salts.ratios, outside, T, model)
    above = [name for name, ratio in solids(factor).items() if ratio > 1.0]
    notes = []
    if main := [name for name in above if name not in SCALES]:
        factor = first_root(supersaturation, [1e-3 * factor, factor]) or factor
        notes.append(f"The brine would precipitate {main[0]}. Only as much salt as saturates it is credited.")
    for scale in sorted(set(above) - set(main)):
        notes.append(f"By a rough estimate the brine is supersaturated with {scale}, and may form scale.")
    return Strength(salts.diluted(factor).ratios, tuple(notes))
