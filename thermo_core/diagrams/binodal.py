"""The liquid-liquid gaps of three compounds, followed by flashes from the middle of one tie line to the next."""

import math
from dataclasses import dataclass

import numpy as np

from thermo_core.diagrams.results.residue import Binodal
from thermo_core.diagrams.singular import DIVISIONS, triangular_grid
from thermo_core.diagrams.system import System
from thermo_core.errors import ConvergenceError
from thermo_core.packages.batch import Array

SPACING = 0.015
"""The most that either end of a tie line moves in a step."""
LEAST_STEP = 1e-7
SHORTEST_TIE = 0.01
PLAIT_TIE = 0.04
"""Where flashes give out, a tie line shorter than this is taken to be beside the plait point."""
MOST_STEPS = 3000


@dataclass(frozen=True, eq=False)
class _Split:
    T: float
    P: float
    liquids: Array
    y: Array

    def distance(self, liquids: Array) -> float:
        return float(min(abs(self.liquids - liquids).max(), abs(self.liquids - liquids[::-1]).max()))


def binodals(system: System, problems: list[str]) -> tuple[Binodal, ...]:
    """Every liquid-liquid gap: at the bubble point, or at T and P if both are fixed."""
    grid = triangular_grid(DIVISIONS)
    flashes, gaps, known = system.flash_many(grid), [], list[_Split]()
    if failures := int((flashes.phase_count == 0).sum()):
        problems.append(f"{failures} flashes failed in the search for two liquids.")
    boils = len(system.fixed) == 1
    if not boils and flashes.has_vapor.any():
        problems.append("Some mixtures boil at the binodal's temperature, and have no tie lines.")
    for k in np.flatnonzero((flashes.liquid_count == 2) & (flashes.has_vapor == boils)):
        liquids = flashes.x[k, 1:3] if boils else flashes.x[k, :2]
        if any(split.distance(liquids) < 2.0 * SPACING for split in known) or math.dist(*liquids) < PLAIT_TIE:
            continue
        seed = _Split(flashes.T[k], flashes.P[k], liquids, flashes.x[k, 0] if boils else np.full(3, math.nan))
        (back, start), (forth, end) = (_follow(system, seed, sign) for sign in (-1.0, 1.0))
        splits = back[:0:-1] + forth
        known += splits
        T, P, both, y = (np.array([getattr(each, name) for each in splits]) for name in ("T", "P", "liquids", "y"))
        both, y = (np.where(values < 1e-20, 0.0, values) for values in (both, y))
        gaps.append(Binodal(T, P, both[:, 0], both[:, 1], y, (start, end), system.names))
        for last, reason in ((back[-1], start), (forth[-1], end)):
            if reason == "lost":
                problems.append(f"A binodal was lost at {system.describe(last.liquids[0])}.")
    return tuple(gaps)


def _split(system: System, z: Array, last: _Split) -> _Split | str:
    """The two liquids of z, in the order of the last ones; or what is there instead."""
    try:
        state = system.flash(z)
    except ConvergenceError:
        return "lost"
    liquids = np.array([system.own(phase.x) for phase in state.phases if phase.kind == "liquid"])
    has_vapor = len(liquids) < len(state.phases)
    if has_vapor and len(system.fixed) == 2:
        return "boiling"
    if len(liquids) != 2:
        return "three liquids" if len(liquids) > 2 else "lost"
    if (liquids[1] - liquids[0]) @ (last.liquids[1] - last.liquids[0]) < 0.0:
        liquids = liquids[::-1]
    return _Split(state.T, state.P, liquids, system.own(state.phases[0].x) if has_vapor else last.y)


def _follow(system: System, seed: _Split, sign: float) -> tuple[list[_Split], str]:
    splits, step, obstacle = [seed], SPACING / 2, "lost"
    for _ in range(MOST_STEPS):
        last = splits[-1]
        middle, length = last.liquids.mean(axis=0), math.dist(*last.liquids)
        across = sign * np.cross(last.liquids[1] - last.liquids[0], np.ones(3)) / (math.sqrt(3.0) * length)
        if ((middle < 1e-20) & (across < 0.0)).any():
            return splits, "edge"
        if length < SHORTEST_TIE or (step < LEAST_STEP and length < PLAIT_TIE and obstacle == "lost"):
            return [*splits, _Split(last.T, last.P, np.array([middle, middle]), last.y)], "plait point"
        if step < LEAST_STEP:
            return splits, obstacle
        found = _split(system, np.maximum(middle + step * across, 0.0), last)
        if isinstance(found, str):
            step, obstacle = 0.4 * step, obstacle if found == "lost" else found
        elif last.distance(found.liquids) > SPACING:
            step *= 0.4
        else:
            splits.append(found)
            step = min(1.5 * step, SPACING)
    return splits, "lost"
