"""Residue curves of three compounds: the path dx/dt = x - y of a liquid that boils away, split or not."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from thermo_core.compounds import composition
from thermo_core.compounds.composition import Amounts
from thermo_core.diagrams.binodal import binodals
from thermo_core.diagrams.results.azeotropes import BoilingPoint
from thermo_core.diagrams.results.residue import ResidueCurve, ResidueMap
from thermo_core.diagrams.singular import find_azeotropes, modes, triangular_grid
from thermo_core.diagrams.system import TRACE, System, read_count, read_system
from thermo_core.errors import ConvergenceError, InputError, NoSolutionError
from thermo_core.packages import inputs
from thermo_core.packages.batch import Array
from thermo_core.packages.package import Package
from thermo_core.support.checks import is_sequence

SPACING = 0.01
ARRIVED = 1e-3
"""A curve that comes this close to the point that attracts it is joined to that point."""
BESIDE_NODE = 0.15
"""The first curves start this close to a node that has none, so that small distillation regions get theirs."""
OFFSET = 1e-4
TOLERANCE = 1e-6
MOST_STEPS = 3000


def residue_map(
    package: Package,
    *,
    T: float | None = None,
    P: float | None = None,
    compounds: Sequence[str] | None = None,
    curves: int = 14,
    through: Sequence[Amounts] = (),
    binodal_T: float | None = None,
) -> ResidueMap:
    """The residue curves, azeotropes, distillation boundaries and binodals of three compounds.

    A residue curve is the path of a liquid x that boils away, with y its vapour and t a dimensionless time:

        dx/dt = x - y

    Args:
        package: Any package without solids.
        T: The temperature, in K. Give either T or P.
        P: The pressure, in Pa.
        compounds: Which three of the package's compounds to take.
        curves: How many curves are spread over the triangle, from 0 to 200.
        through: Compositions through each of which one more curve is drawn.
        binodal_T: A temperature in K for the binodal, such as a decanter's. It needs P. By default the binodal is
            that of the boiling liquids.

    Raises:
        NoSolutionError: One of the compounds does not boil at this T or P.
    """
    system = read_system(package, compounds, 3, T, P)
    count, chosen = read_count("curves", curves, 0, 200), [package.compounds[i] for i in system.indices]
    if not is_sequence(through):
        raise InputError(f"Give `through` as a list of compositions, not {through!r:.80}.")
    starts = [composition.fractions(composition.read_amounts(chosen, amounts)) for amounts in through]
    if binodal_T is not None and P is None:
        raise InputError("A temperature for the binodal needs a map at a fixed pressure. Give P instead of T.")
    settled = system if binodal_T is None else replace(system, T=inputs.read_value("T", binodal_T))
    found = find_azeotropes(system)
    if len(found.pure) < 3:
        raise NoSolutionError(f"{system}: a residue-curve map needs every compound to boil. {found.problems[0]}")

    points, problems, stops = found.points, list(found.problems), list[str]()
    boundaries = [_curve(system, x) for x in _boundaries(system, points, stops)]

    def trace(start: Array) -> ResidueCurve:
        back, forth = (_follow(system, start, sign, points, stops) for sign in (-1.0, 1.0))
        return _curve(system, back[:0:-1] + forth)

    traced = [trace(start) for start in starts]
    candidates = triangular_grid(40)
    room = 1.5 * candidates.min(axis=1)
    for curve in (*boundaries, *traced):
        room = np.minimum(room, _distances(candidates, curve))
    nodes = [point.x for point in points if point.stability != "saddle"]
    for _ in range(count):
        nodes = [x for x in nodes if not any(np.array_equal(x, end) for each in traced for end in each.x[[0, -1]])]
        preference = room
        if nodes:
            preference = np.where(np.linalg.norm(candidates - nodes.pop(), axis=1) < BESIDE_NODE, room, 0.0)
        traced.append(trace(candidates[preference.argmax()]))
        room = np.minimum(room, _distances(candidates, traced[-1]))
    if stops:
        problems.append(stops[0])
    if len(stops) > 1:
        problems.append(f"{len(stops) - 1} more ends of curves stop short.")
    lines = (tuple(traced), tuple(boundaries), binodals(settled, problems))
    return ResidueMap(system, tuple(problems), found.azeotropes, found.pure, *lines)._announced()


def _distances(places: Array, curve: ResidueCurve) -> Array:
    return np.asarray(np.linalg.norm(places[:, None] - curve.x, axis=-1).min(axis=1))


def _curve(system: System, x: Sequence[Array]) -> ResidueCurve:
    bubbles = system.flash_many(np.array(x))
    return ResidueCurve(bubbles.T, bubbles.P, np.array(x), system.names)


def _boundaries(system: System, points: Sequence[BoilingPoint], problems: list[str]) -> Iterator[list[Array]]:
    for saddle in (point for point in points if point.stability == "saddle"):
        for rate, direction in modes(system, saddle.x):
            for start in (saddle.x + OFFSET * direction, saddle.x - OFFSET * direction):
                if start.min() > 0.0:
                    path = [saddle.x, *_follow(system, start, math.copysign(1.0, rate), points, problems)]
                    yield path if rate > 0.0 else path[::-1]


def _follow(
    system: System, start: Array, sign: float, points: Sequence[BoilingPoint], problems: list[str]
) -> list[Array]:
    """The curve from `start` as the liquid boils, or back in time. It is integrated in ln x, and so stays inside."""
    from scipy.integrate import RK45

    present, path = start > 0.0, [start]
    if present.all():
        goals = [point.x for point in points if point.stability == ("stable node" if sign > 0.0 else "unstable node")]
    else:
        on_edge = [point.x for point in points if not point.x[~present].any()]
        goals = [x for x in on_edge if all(sign * r < 0.0 for r, way in modes(system, x) if not way[~present].any())]
    if any(math.dist(start, point.x) < 1e-9 for point in points):
        return path

    def composition(ln_x: Array) -> Array:
        amounts: Array = np.exp(ln_x - ln_x[present].max(), where=present, out=np.zeros(3))
        return amounts / float(amounts.sum())

    def rates(_: float, ln_x: Array) -> Array:
        return np.where(present, sign * (1.0 - system.K(composition(ln_x))), 0.0)

    try:
        solver = RK45(rates, 0.0, np.log(np.maximum(start, TRACE)), math.inf, rtol=TOLERANCE, atol=TOLERANCE)
        for _ in range(MOST_STEPS):
            if solver.step():
                break
            x, between = composition(solver.y), solver.dense_output()
            times = np.linspace(solver.t_old, solver.t, 2 + int(2.0 * math.dist(x, path[-1]) / SPACING))[1:]
            for each in map(composition, between(times).T):
                if math.dist(each, path[-1]) > 0.5 * SPACING:
                    path.append(each)
            for goal in goals:
                if math.dist(x, goal) < ARRIVED:
                    return [*path, goal]
    except ConvergenceError as error:
        problems.append(f"A residue curve stops at {system.describe(path[-1])}: {error}")
    else:
        problems.append(f"A residue curve stops at {system.describe(path[-1])}, short of any node.")
    return path
