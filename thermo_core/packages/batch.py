"""Many flashes at once: arrays in, the work shared between threads, arrays out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_core.compounds import composition
from thermo_core.errors import InputError
from thermo_core.kernels.contract import VAPOR
from thermo_core.packages import inputs
from thermo_core.packages.buffers import KINDS, PointTable, Solvers
from thermo_core.packages.threads import read_threads, share

Array = NDArray[np.float64]
Index = int | tuple[int, ...]

CHUNK_DOUBLES = 1 << 16
"""The most numbers that a thread computes before it copies them into the arrays of all points."""
CHUNKS_PER_THREAD = 16
SMALL_JOB = 200
"""Up to this many points times compounds, starting threads costs more than it gains."""
FEW_POINTS = 50
GRID = (6, 3, 2)
"""The cells in T, ln P and composition of `Batch.unlike_points`."""


def indices(wanted: NDArray[np.bool_]) -> list[tuple[int, ...]]:
    return [tuple(place) for place in np.argwhere(wanted).tolist()]


@dataclass(frozen=True, eq=False)
class Batch:
    """What many flashes were asked for, and what they gave."""

    feeds: Array
    given: Mapping[str, Array]
    max_phases: int
    retrograde: bool
    arrays: dict[str, NDArray[Any]]
    """Those of `PointTable` in the shape of the points, and those that have been derived from them."""

    def array(self, name: str) -> NDArray[Any]:
        """The read-only array that `States` has under this name."""
        if name not in self.arrays:
            self.arrays[name] = np.asarray(self._derive(name))
        self.arrays[name].setflags(write=False)
        return self.arrays[name]

    def _derive(self, name: str) -> Any:
        arrays = self.arrays
        match name:
            case "solved":
                return arrays["status"] == 0
            case "internal_energy":
                return arrays["enthalpy"] - arrays["P"] * arrays["volume"]
            case "gibbs_energy":
                return arrays["enthalpy"] - arrays["T"] * arrays["entropy"]
            case "kind":
                return np.select([arrays["kind_code"] == code for code in KINDS], list(KINDS.values()), "")
        raise KeyError(name)

    def equilibrium(self, index: tuple[int, ...]) -> tuple[float, float, Array, list[tuple[Array, str, float]]]:
        """T, P and the feed of a solved point, and x, kind and fraction of each of its phases."""
        T, P, count, x, kind, fraction = (
            self.array(name)[index] for name in ("T", "P", "phase_count", "x", "kind", "fraction")
        )
        phases = [(x[k], str(kind[k]), float(fraction[k])) for k in range(count)]
        return float(T), float(P), fraction[:count] @ x[:count], phases

    def solved_feeds(self) -> tuple[Array, NDArray[np.bool_]]:
        """The amounts of each solved point, and whether it has more than a vapour. One feed for all is given once."""
        solved = self.array("solved")
        has_liquid = ((self.arrays["phase_count"] > 1) | (self.arrays["kind_code"][..., 0] != VAPOR))[solved]
        if self.feeds.ndim == 1 and has_liquid.size:
            return self.feeds[np.newaxis], has_liquid.any(keepdims=True)
        return np.broadcast_to(self.feeds, (*solved.shape, self.feeds.shape[-1]))[solved], has_liquid

    def unlike_points(self, wanted: NDArray[np.bool_]) -> list[tuple[int, ...]]:
        """The points on which rules of doubt are asked for a warning: all if they are few, else one of each sort.

        Points are of one sort if they have the same phases with the same main compounds, and lie in one cell of a grid
        over T, P and the share of the last phase's main compound. The grid spans these points.
        """
        if np.count_nonzero(wanted) <= FEW_POINTS:
            return indices(wanted)
        T, P, x, kinds, count = (self.arrays[name][wanted] for name in ("T", "P", "x", "kind_code", "phase_count"))
        last = x[np.arange(len(x)), count - 1]
        sort = (last.argmax(axis=1) * (self.max_phases + 1) + count) * 2 + (kinds[:, 0] == VAPOR)
        for values, cells in zip((T, np.log(P), last.max(axis=1)), GRID, strict=True):
            sort = sort * (cells + 1) + ((values - values.min()) * cells / (np.ptp(values) or 1.0)).astype(int)
        chosen = np.unique(sort, return_index=True)[1].tolist()
        chosen = sorted({*chosen, T.argmin(), T.argmax(), P.argmin(), P.argmax()})
        return [tuple(place) for place in np.argwhere(wanted)[chosen].tolist()]

    def point(self, index: Index) -> tuple[Array, dict[str, Any]]:
        """The feed and the two specified values of one point."""
        status = self.arrays["status"]
        try:
            is_point = np.ndim(status[index]) == 0
        except IndexError:
            is_point = False
        if not is_point:
            raise InputError(f"{index!r} is not one point of the shape {status.shape}. Give a whole number an axis.")
        z = np.broadcast_to(self.feeds, (*status.shape, self.feeds.shape[-1]))[index]
        return z, {name: float(np.broadcast_to(values, status.shape)[index]) for name, values in self.given.items()}


def flash_many(
    solvers: Solvers,
    z: Any,
    specified: Mapping[str, Any],
    *,
    max_phases: int,
    retrograde: bool,
    threads: int | None,
    progress: bool | None,
) -> Batch:
    """See `Package.flash_many`. `specified` has the values by the quantities' names, and None for those left out."""
    pair = inputs.find_pair(**specified)
    max_phases, threads = inputs.read_max_phases(max_phases), read_threads(threads)
    retrograde = inputs.read_retrograde(retrograde, pair[1])
    given = {name: composition.read_array(name, specified[name]) for name in (inputs.NAMES[each] for each in pair)}
    for name, values in given.items():
        if values.ndim == 0:
            inputs.read_value(name, float(values))
    feeds = composition.read_feeds(solvers.compounds, z)
    shape = composition.common_shape(
        {**{name: v.shape for name, v in given.items()}, "the feeds of z": feeds.shape[:-1]}
    )

    count, width = math.prod(shape), PointTable.width(solvers.size, max_phases)
    try:
        table = PointTable(solvers, count, pair, max_phases, retrograde)
    except (MemoryError, ValueError):
        size = f"{8e-9 * count * width:,.0f} GB"
        raise InputError(f"The results for the shape {shape} need {size}. Flash the points in parts.") from None

    feed_rows = feeds.reshape(-1, solvers.size)
    row_numbers = np.arange(len(feed_rows)).reshape(feeds.shape[:-1])
    rows, a, b = (np.broadcast_to(values, shape) for values in (row_numbers, *given.values()))
    in_this_thread = count == 0 or (count * solvers.size <= SMALL_JOB and not progress)
    chunk = count if in_this_thread else max(1, min(CHUNK_DOUBLES // width, count // (threads * CHUNKS_PER_THREAD)))

    def solve(start: int) -> int:
        part = slice(start, start + chunk)
        table.solve(part, feed_rows[rows.flat[part]], a.flat[part], b.flat[part])
        return min(chunk, count - start)

    if in_this_thread:
        solve(0)
    else:
        share(solve, range(0, count, chunk), threads, table.stop, progress)
    arrays = {name: values.reshape((*shape, *values.shape[1:])) for name, values in table.arrays.items()}
    return Batch(feeds, given, max_phases, retrograde, arrays)
