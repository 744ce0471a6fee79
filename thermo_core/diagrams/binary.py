"""T-x-y and P-x-y diagrams.

Bubble points across the compositions are the whole diagram if they form one plain lens. Otherwise they, and a grid of
isothermal flashes, are the seeds from which each region is traced. A "level" is the height on the diagram, as `ties`
defines it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from thermo_core.diagrams.results.binary import BinaryDiagram, BinaryPoint, Region, ThreePhaseLine
from thermo_core.diagrams.system import TRACE, Flashes, System, pairs, read_count, read_system
from thermo_core.diagrams.ties import conditions, fraction, level_of, log_ratio, solve
from thermo_core.diagrams.tracing import PURE, Path, Tracer
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.packages import inputs
from thermo_core.packages.batch import Array
from thermo_core.packages.package import Package

HIGHEST_PRESSURE = 1e8
MARGIN, LEAST_MARGIN = 0.25, 0.4
"""Liquids are followed beyond the boiling range by this share of it, and by at least this much in level."""
GRID_STEP = 0.8
GRID_FRACTIONS = np.linspace(0.05, 0.95, 10)
DILUTE = np.array([1e-7, 1e-5, 1e-3, 1 - 1e-3, 1 - 1e-5, 1 - 1e-7])
WIDEST_VAPOR_STEP, WIDEST_LEVEL_STEP, FILLING_PASSES = 12.0, 30.0, 3
"""Dew points fill any step in y, or in level, of more than this many steps in x."""
BISECTIONS = 60
VAPOR_LIQUID = ("liquid", "vapor")


def txy(
    package: Package,
    *,
    P: float,
    compounds: Sequence[str] | None = None,
    points: int = 101,
    T_min: float | None = None,
    T_max: float | None = None,
) -> BinaryDiagram:
    """The T-x-y diagram of two compounds, with its azeotropes, critical points and liquid-liquid gaps.

    Args:
        package: Any package without solids.
        P: The pressure, in Pa.
        compounds: Which two of the package's compounds to take. The first is on the x axis.
        points: The number of compositions, from 11 to 5001. More are added where a line is steep.
        T_min: The lowest temperature, in K. By default it is a margin below the boiling range. Lower it to find a
            liquid-liquid gap further down.
        T_max: The highest temperature, in K. By default it is the top of the boiling range.

    Raises:
        NoSolutionError: There are no two phases within the limits.
    """
    return binary_diagram(read_system(package, compounds, 2, None, P), points, T_min, T_max)._announced()


def pxy(
    package: Package,
    *,
    T: float,
    compounds: Sequence[str] | None = None,
    points: int = 101,
    P_min: float | None = None,
    P_max: float | None = None,
) -> BinaryDiagram:
    """The P-x-y diagram of two compounds, with its azeotropes, critical points and liquid-liquid gaps.

    Args:
        package: Any package without solids.
        T: The temperature, in K.
        compounds: Which two of the package's compounds to take. The first is on the x axis.
        points: The number of compositions, from 11 to 5001. More are added where a line is steep.
        P_min: The lowest pressure, in Pa. By default it is the bottom of the boiling range.
        P_max: The highest pressure, in Pa. By default, a region that does not close is followed to 1000 bar.

    Raises:
        NoSolutionError: There are no two phases within the limits.
    """
    return binary_diagram(read_system(package, compounds, 2, T, None), points, P_min, P_max)._announced()


def binary_diagram(system: System, points: int, low: float | None, high: float | None) -> BinaryDiagram:
    points, free = read_count("points", points, 11, 5001), "T" if system.T is None else "P"
    low, high = (None if value is None else inputs.read_value(free, value) for value in (low, high))
    liquids = pairs(np.linspace(0.0, 1.0, points))
    bubbles = system.flash_many(liquids)
    tracer = Tracer(system, 1.0 / (points - 1), *_limits(system, bubbles, low, high))
    if lens := _lens(tracer, bubbles):
        tracer.paths.append(lens)
    else:
        for flashes in (bubbles, system.flash_many(pairs(DILUTE)), *_between_limits(tracer, liquids, bubbles)):
            for seed in _seeds(system, flashes, flashes.phase_count > 1):
                tracer.add_seed(*seed)
                tracer.leave_junctions(liquids_too=False)

    bottom, top = _window(tracer, low_given=low is not None, high_given=high is not None)
    levels = np.linspace(bottom, top, 1 + math.ceil((top - bottom) / GRID_STEP))
    values = _free_value(system, levels.repeat(GRID_FRACTIONS.size))
    grid = system.flash_many(pairs(np.tile(GRID_FRACTIONS, levels.size)), **{free: values})
    tracer.low, tracer.high = bottom, top
    tracer.leave_junctions(liquids_too=True)
    for seed in _seeds(system, grid, (grid.liquid_count if lens else grid.phase_count) > 1):
        tracer.add_seed(*seed)
        tracer.leave_junctions(liquids_too=True)
    if not tracer.paths:
        first, last = (inputs.describe(free, _free_value(system, level)) for level in (bottom, top))
        raise NoSolutionError(f"{system}: no two phases were found from {first} to {last}.")
    return _assemble(tracer, int((grid.phase_count == 0).sum()))


def _limits(system: System, bubbles: Flashes, low: float | None, high: float | None) -> tuple[float, float]:
    if system.T is None:
        critical = [system.package.compounds[i].Tc for i in system.indices]
        ends = bubbles.T[[-1, 0]]
        free, least, most = "T", 0.7 * np.fmin(ends, critical).min(), 1.5 * np.fmax(ends, critical).max()
    else:
        free, least, most = "P", 1e-90, HIGHEST_PRESSURE
    least, most = low or least, high or most
    if least >= most:
        raise InputError(f"{free}_min ({least:.6g}) must be below {free}_max ({most:.6g}). Give both, in SI units.")
    return level_of(system, least), level_of(system, most)


def _window(tracer: Tracer, *, low_given: bool, high_given: bool) -> tuple[float, float]:
    """The levels between which further regions are looked for: those known, and a margin on the liquids' side."""
    isobaric = tracer.system.T is None
    if not tracer.paths:
        return tracer.low if isobaric or low_given else min(math.log(1e5), tracer.high - 5.0), tracer.high
    levels = np.concatenate([path.rows[:, 2] for path in tracer.paths])
    bottom, top = levels.min(), levels.max()
    if isobaric:
        bottom -= max(MARGIN * (top - bottom), LEAST_MARGIN)
    else:
        top += math.log1p(MARGIN)
    return tracer.low if low_given else max(bottom, tracer.low), tracer.high if high_given else min(top, tracer.high)


def _free_value(system: System, level: Any) -> Any:
    """Whichever of T and P is not fixed, at a level or an array of them."""
    T, P = conditions(system, level)
    return T if system.T is None else P


def _levels(system: System, flashes: Flashes) -> Array:
    return np.asarray(level_of(system, flashes.T if system.T is None else flashes.P))


def _between_limits(tracer: Tracer, liquids: Array, bubbles: Flashes) -> Iterator[Flashes]:
    """A bubble point within the limits, for each two neighbouring liquids that boil on opposite sides of them."""

    def sides(flashes: Flashes) -> Array:
        """1 above the limits, -1 below them, and otherwise 0."""
        levels = _levels(tracer.system, flashes)
        return np.select([levels > tracer.high, levels < tracer.low], [1.0, -1.0], 0.0)

    ratios, side = log_ratio(np.maximum(liquids, TRACE)), sides(bubbles)
    for k in np.flatnonzero(side[:-1] * side[1:] < 0.0):
        first, last = ratios[k : k + 2]
        for _ in range(BISECTIONS):
            middle = 0.5 * (first + last)
            found = tracer.system.flash_many(fraction(np.array([[middle, -middle]])))
            if not (now := sides(found)[0]):
                yield found
                break
            first, last = (middle, last) if now == side[k] else (first, middle)


def _tie_rows(system: System, flashes: Flashes) -> Array:
    return np.column_stack([log_ratio(flashes.x[:, 1::-1]), _levels(system, flashes)])


def _lens(tracer: Tracer, bubbles: Flashes) -> Path | None:
    """The bubble points as one region, if each has one liquid far from critical and they run from end to end."""

    def is_plain(flashes: Flashes) -> bool:
        volumes = flashes.phase_volume
        return bool(((flashes.phase_count == 2) & (volumes[:, 0] > 3.0 * volumes[:, 1])).all())

    if not is_plain(bubbles):
        return None
    rows = _tie_rows(tracer.system, bubbles)
    for _ in range(FILLING_PASSES):
        y = fraction(rows[:, 1])
        steps, rises = np.diff(y) / tracer.spacing, abs(np.diff(rows[:, 2])) / tracer.spacing
        wide = np.flatnonzero((steps > WIDEST_VAPOR_STEP) | ((steps > 1.0) & (rises > WIDEST_LEVEL_STEP)))
        if not wide.size:
            break
        filling = [np.linspace(y[k], y[k + 1], 4 + int(steps[k] / 4.0))[1:-1] for k in wide]
        dews = tracer.system.flash_many(pairs(np.concatenate(filling)), vapor_fraction=1.0)
        if not is_plain(dews):
            return None
        rows = np.concatenate([rows, _tie_rows(tracer.system, dews)])
        rows = rows[rows[:, 0].argsort()]
    inside = tracer.low <= rows[:, 2].min() and rows[:, 2].max() <= tracer.high
    if inside and (np.diff(rows[:, 1]) > 0.0).all() and rows[0, 1] < -PURE and rows[-1, 1] > PURE:
        return Path(VAPOR_LIQUID, rows, ("pure compound", "pure compound"))
    return None


def _seeds(system: System, flashes: Flashes, chosen: np.ndarray) -> Iterator[tuple[tuple[str, ...], Array]]:
    levels = _levels(system, flashes)
    for k in np.flatnonzero(chosen):
        count, level = flashes.phase_count[k], levels[k]
        ratios = log_ratio(flashes.x[k, :count])[::-1]
        if count <= 3 and not (ratios.min() > PURE or ratios.max() < -PURE):
            yield ("liquid",) * (count - 1) + ("vapor" if flashes.has_vapor[k] else "liquid",), np.append(ratios, level)


def _region(system: System, path: Path) -> Region:
    rows, ends, boils = path.rows, path.ends, "vapor" in path.kinds
    rising = rows[:, 0] if boils else rows[:, 2]  # the liquid's composition, or the level of two liquids
    if rising[0] > rising[-1]:
        rows, ends = rows[::-1], ends[::-1]
    x = fraction(rows[:, :2] if boils else np.sort(rows[:, :2]))
    for k in (0, -1):
        if ends[k] == "pure compound":
            x[k] = x[k].round()
    T, P = (np.full(len(rows), values) for values in conditions(system, rows[:, 2]))
    return Region("vapor-liquid" if boils else "liquid-liquid", T, P, x[:, 0], x[:, 1], ends)


def _azeotropes(system: System, path: Path, problems: list[str]) -> Iterator[BinaryPoint]:
    """Where the vapour changes from the richer phase to the poorer."""
    rows = path.rows
    if path.ends[0] == "critical point":
        rows = rows[1:]
    if path.ends[1] == "critical point":
        rows = rows[:-1]
    excess = rows[:, 1] - rows[:, 0]
    for k in np.flatnonzero(np.diff(excess > 0.0)):
        share, (before, after) = excess[k] / (excess[k] - excess[k + 1]), rows[k : k + 2]
        ratio = log_ratio(np.array([1.0 - share, share]) @ fraction(np.outer(rows[k : k + 2, 0], (1.0, -1.0))))
        start = np.array([ratio, ratio, before[2] + share * (after[2] - before[2])])
        tie = solve(system, path.kinds, start, np.array([1.0, -1.0, 0.0]))
        if tie is None or abs(tie.separation[1]) < 1e-3:
            problems.append(f"An azeotrope near the mole fraction {fraction(ratio):.3g} could not be solved for.")
        else:
            kind = "minimum-boiling" if (excess[k] > 0.0) == (after[0] > before[0]) else "maximum-boiling"
            T, P = map(float, conditions(system, tie.level))
            yield BinaryPoint(T, P, float(tie.x[0, 0]), kind)


def _assemble(tracer: Tracer, failures: int) -> BinaryDiagram:
    system, problems = tracer.system, tracer.losses()
    if failures:
        problems.append(f"{failures} flashes failed in the search for further regions.")
    regions = sorted((_region(system, path) for path in tracer.paths), key=lambda r: (r.kind != "vapor-liquid", r.x[0]))
    azeotropes = [at for path in tracer.paths if "vapor" in path.kinds for at in _azeotropes(system, path, problems)]
    critical = [
        BinaryPoint(float(region.T[k]), float(region.P[k]), float(region.x[k]), region.kind)
        for region in regions
        for k in (0, -1)
        if region.ends[k] == "critical point"
    ]
    lines = []
    for junction in tracer.junctions:
        (T, P), x = map(float, conditions(system, junction.tie.level)), junction.tie.x[:, 0].tolist()
        boils = junction.tie.kinds[2] == "vapor"
        lines.append(ThreePhaseLine(T, P, tuple(x[:2]), x[2]) if boils else ThreePhaseLine(T, P, tuple(x), None))
        if boils and x[0] < x[2] < x[1]:
            azeotropes.append(BinaryPoint(T, P, x[2], "heterogeneous"))
    boiling = [np.array([each.T, each.P, each.x, each.y]) for each in regions if each.kind == "vapor-liquid"]
    T, P, x, y = np.concatenate(boiling or [np.empty((4, 0))], axis=1)
    special = (tuple(sorted(azeotropes, key=lambda point: point.x)), tuple(critical), tuple(lines))
    return BinaryDiagram(system, tuple(problems), T, P, x, y, tuple(regions), *special)
