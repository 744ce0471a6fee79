"""A set of phases at one temperature and pressure: what every solver works on, and what a flash returns."""

import math

from thermo_core.jit.blocks import Block, Matrix, Vector, array, flat
from thermo_core.jit.compiler import inline, routine
from thermo_core.jit.elementary import copy, quick_log
from thermo_core.kernels.contract import Properties

MAX_PHASES = 4
SLOTS = MAX_PHASES + 1
"""One more than is ever returned, so that a further stable phase can be noticed."""
SMALLEST_X = 1e-290
"""A mole fraction that would underflow is held here, and its fugacity is then too high."""
SAME_PHASE = 1e-6


class Split(Block):
    T: float
    P: float
    count: int
    limited: int
    """1 if more phases are stable than were allowed."""
    fraction: Vector = array(SLOTS)
    kind: Vector = array(SLOTS)
    """VAPOR, LIQUID or SOLID, as set by `labels.label`."""
    root: Vector = array(SLOTS)
    volume: Vector = array(SLOTS)
    packing: Vector = array(SLOTS)
    x: Matrix = array(SLOTS, "n")
    ln_phi: Matrix = array(SLOTS, "n")


@inline
def record(split: Split, k: int, phase: Properties) -> None:
    """Keep an evaluation of phase k."""
    split.root[k], split.volume[k], split.packing[k] = phase.root, phase.volume, phase.packing
    copy(phase.ln_phi, split.ln_phi[k])


@inline
def put_in_free_slot(split: Split, x: Vector, phase: Properties) -> None:
    """Keep a new phase after the present ones, empty and not yet counted."""
    free = split.count
    split.fraction[free] = 0.0
    for i in range(split.n):
        split.x[free, i] = max(x[i], SMALLEST_X)
    record(split, free, phase)


@inline
def richest_phase(split: Split, i: int) -> int:
    """The phase with the highest mole fraction of compound i, where its fugacity is known best."""
    richest = 0
    for k in range(1, split.count):
        if split.x[k, i] > split.x[richest, i]:
            richest = k
    return richest


@routine
def assign(source: Split, target: Split) -> None:
    copy(source.buffer, target.buffer)


@routine
def copy_phase(source: Split, k: int, target: Split, j: int) -> None:
    target.fraction[j], target.kind[j], target.root[j] = source.fraction[k], source.kind[k], source.root[k]
    target.volume[j], target.packing[j] = source.volume[k], source.packing[k]
    for i in range(source.n):
        target.x[j, i], target.ln_phi[j, i] = source.x[k, i], source.ln_phi[k, i]


@routine
def remove_phase(split: Split, k: int) -> None:
    for j in range(k + 1, split.count):
        copy_phase(split, j, split, j - 1)
    split.count -= 1


@routine
def distance(first: Split, k: int, second: Split, j: int) -> float:
    """How unlike two phases are, in composition and volume."""
    total = abs(first.volume[k] - second.volume[j]) / (first.volume[k] + second.volume[j])
    for i in range(first.n):
        total += abs(first.x[k, i] - second.x[j, i])
    return float(total)


@routine
def merge_twins(split: Split) -> int:
    """Join two phases that have become the same. Returns 1 if there were such."""
    for k in range(1, split.count):
        for j in range(k):
            if distance(split, k, split, j) < SAME_PHASE:
                split.fraction[j] += split.fraction[k]
                remove_phase(split, k)
                return 1
    return 0


@inline
def _lower_floored(split: Split, ln_f: Matrix) -> None:
    """A mole fraction that is held at SMALLEST_X has too high a fugacity, and gets that of the richest phase."""
    for i in range(split.n):
        richest = richest_phase(split, i)
        for k in range(split.count):
            if split.x[k, i] < 2.0 * SMALLEST_X:
                ln_f[k, i] = min(ln_f[k, i], ln_f[richest, i])


@routine
def fugacity_mismatch(split: Split, ln_f: Matrix) -> float:
    """Fill in ln(x phi), and return its greatest difference between phases; NaN if a value is not finite."""
    worst = total = 0.0
    x, ln_phi, all_ln_f, floored = flat(split.x), flat(split.ln_phi), flat(ln_f), 0
    for j in range(split.count * split.n):
        all_ln_f[j] = quick_log(x[j]) + ln_phi[j]
        total += all_ln_f[j]
        floored += x[j] < 2.0 * SMALLEST_X
    if floored:
        _lower_floored(split, ln_f)
    for k in range(1, split.count):
        for j in range(k):
            for i in range(split.n):
                worst = max(worst, abs(ln_f[k, i] - ln_f[j, i]))
    return worst if abs(total) < 1e300 else math.nan
