"""Narrow cuts gathered into a few lumps of about equal mass, for one fluid or for several that share them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from thermo_core.errors import InputError
from thermo_core.files.names import Array
from thermo_core.oils.splitting import NarrowCuts, tilted

USUAL_COUNT, LEAST_OF_PLUS, SHARED_COUNT = 7, 3, 12
LEAST_TAIL = 1e-4
"""By default no lump is made of less than this share of the mass."""

Places = NDArray[np.intp]
"""For each narrow cut of a fluid, the position of its lump."""


class Lump(NamedTuple):
    name: str
    molar_mass: float
    gravity: float
    Tb: float
    """NaN unless the lump is one cut with a measured boiling point."""
    mass_fractions: Array
    """Of its narrow cuts, as are the next two."""
    molar_masses: Array
    gravities: Array


def _equal_masses(masses: Array, count: int) -> Places:
    """Each lump takes neighbours until it is nearest to an equal share of what is left."""
    places, start = np.empty(masses.size, dtype=np.intp), 0
    for place in range(count):
        left, sums = count - place, np.cumsum(masses[start:])
        size = int(np.abs(sums[: sums.size - left + 1] - sums[-1] / left).argmin()) + 1
        places[start:] = place
        start += size
    return places


def _usual(masses: Array, count: int) -> int:
    """`count`, or fewer lumps where the heaviest cuts have next to no mass."""
    tails = np.cumsum(masses[::-1])
    return min(count, int((tails >= LEAST_TAIL * tails[-1]).sum()))


def _check(count: int, most: int) -> None:
    if count > most:
        raise InputError(f"cuts is {count}, but the fluid can be divided into 1 to {most} cuts.")


def group(cuts: NarrowCuts, count: int | None) -> Places:
    """Measured cuts stay as they are, unless `count` then leaves too few lumps for the plus fraction."""
    masses, measured = cuts.shares * cuts.molar_masses, sum(map(bool, cuts.names))
    plus = masses[measured:]
    share = plus.sum() / masses.sum() if plus.size else 0.0
    if count is None:
        count = measured
        if plus.size:
            count += _usual(plus, max(math.ceil(USUAL_COUNT * share - 1e-9), LEAST_OF_PLUS))
    elif masses.size:
        _check(count, masses.size)
        if count - measured < min(count * share / 2.0, LEAST_OF_PLUS, plus.size) or count < measured:
            return _equal_masses(masses, count)
    if not plus.size:
        return np.arange(measured)
    return np.append(np.arange(measured), measured + _equal_masses(plus, count - measured))


def group_together(fluids: Sequence[NarrowCuts], count: int | None) -> list[Places]:
    """Lumps by carbon number, in which every fluid's heavy part counts alike."""
    carbons = np.unique(np.concatenate([each.carbons for each in fluids]))
    rows, masses = [np.searchsorted(carbons, each.carbons) for each in fluids], np.zeros(carbons.size)
    if not carbons.size:
        return rows
    for each, row in zip(fluids, rows, strict=True):
        np.add.at(masses, row, _mass_fractions(each))
    _check(count or 0, carbons.size)
    places = _equal_masses(masses, count or _usual(masses, SHARED_COUNT))
    return [places[row] for row in rows]


def _mass_fractions(cuts: NarrowCuts) -> Array:
    masses: Array = cuts.shares * cuts.molar_masses
    return masses / float(masses.sum() or 1.0)


def make_lumps(fluids: Sequence[NarrowCuts], places: Sequence[Places], taken: Sequence[str]) -> list[Lump]:
    """Each has the moles, mass and volume of its cuts. `taken` are the names of the other compounds."""
    place, masses = np.concatenate(places), np.concatenate([_mass_fractions(each) for each in fluids])
    carbons, molar_masses, gravities, Tb = (
        np.concatenate([getattr(each, name) for each in fluids])
        for name in ("carbons", "molar_masses", "gravities", "Tb")
    )
    names, used, lumps = [name for each in fluids for name in each.names], {name.casefold() for name in taken}, []
    for index in range(place.max(initial=-1) + 1):
        members = np.flatnonzero(place == index)
        first, last = int(carbons[members].min()), int(carbons[members].max())
        name = f"C{first}" if first == last else f"C{first}-C{last}"
        if members.size == 1 and names[members[0]]:
            name = names[members[0]]
        while name.casefold() in used:
            name += " cut"
        used.add(name.casefold())
        w, M, SG = masses[members] / masses[members].sum(), molar_masses[members], gravities[members]
        molar_mass, gravity = (float(each[0] if members.size == 1 else 1.0 / (w / each).sum()) for each in (M, SG))
        boils = float(Tb[members[0]]) if members.size == 1 else math.nan
        lumps.append(Lump(name, molar_mass, gravity, boils, w, M, SG))
    return lumps


def lump_amounts(cuts: NarrowCuts, places: Places, lumps: Sequence[Lump]) -> Array:
    """A fluid's moles in each lump. Shared lumps are not quite its own, so these are tilted to keep its mass."""
    amounts = np.bincount(places, cuts.amounts, len(lumps)).astype(float)
    molar_masses, total = np.array([each.molar_mass for each in lumps]), float(amounts.sum())
    if not total:
        return amounts
    mean = float(cuts.amounts @ cuts.molar_masses) / total
    if math.isclose(amounts @ molar_masses / total, mean, rel_tol=1e-12):
        return amounts
    held = molar_masses[amounts > 0.0]
    if held.min() + 1e-3 < mean < held.max() - 1e-3:
        return total * tilted(amounts, molar_masses, mean)
    return amounts
