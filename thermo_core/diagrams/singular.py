"""Azeotropes of two and three compounds, and how residue curves behave at them and at the pure compounds."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from thermo_core.diagrams.binary import binary_diagram
from thermo_core.diagrams.results.azeotropes import Azeotropes, BoilingPoint, by_volatility
from thermo_core.diagrams.system import TRACE, System, read_system, require_one_condition
from thermo_core.errors import ConvergenceError, NoSolutionError
from thermo_core.packages.batch import Array
from thermo_core.packages.package import Package

DIVISIONS = 24
SLACK = 0.5
"""A cell of the grid is searched if its linear estimate of an azeotrope is no more than this many cells outside it."""
DIFFERENCE = 1e-5
TOLERANCE = 1e-8
ITERATIONS = 40


def azeotropes(
    package: Package, *, T: float | None = None, P: float | None = None, compounds: Sequence[str] | None = None
) -> Azeotropes:
    """The azeotropes of every pair and every three of the compounds, heterogeneous ones too.

    Args:
        package: Any package without solids.
        T: The temperature, in K. Give either T or P.
        P: The pressure, in Pa.
        compounds: Two or more of the package's compounds. By default all are taken.

    Raises:
        NoSolutionError: Nothing boils at this T or P.
    """
    return find_azeotropes(read_system(package, compounds, None, T, P))._announced()


def find_azeotropes(system: System) -> Azeotropes:
    require_one_condition(system)
    count, problems, points = len(system.indices), list[str](), list[BoilingPoint]()
    searches = {1: _pure, 2: _binary, 3: _ternary}
    for members in (each for size in searches for each in itertools.combinations(range(count), size)):
        part, search = system.part(members), searches[len(members)]
        try:
            for found in search(part, problems):
                x = np.zeros(count)
                x[list(members)] = found
                points.append(_boiling_point(system, x))
        except ConvergenceError as error:
            problems.append(f"The search in {' + '.join(part.names)} stopped: {error}")
    if not points and problems:
        raise NoSolutionError(f"{system}: nothing boils. {' '.join(problems)}")
    if count == 3 and not problems and _index_sum(points) != 2:
        problems.append("The nodes and saddles break the rule of azeotropy, so an azeotrope is missing.")
    mixed = by_volatility([point for point in points if point.kind != "pure"])
    pure = by_volatility([point for point in points if point.kind == "pure"])
    return Azeotropes(system, tuple(problems), mixed, pure)


def modes(system: System, x: Array) -> list[tuple[float, Array]]:
    """The rates at which residue curves leave a boiling point, each with a direction that leads onto such a curve."""
    present, units, K = np.flatnonzero(x), np.eye(x.size), system.K(x)
    found = [(1.0 - K[i], units[i] - x) for i in np.flatnonzero(x == 0.0)]
    if present.size > 1:
        basis, step = units[present[:-1]] - units[present[-1]], DIFFERENCE * x[present].min()
        changes = [_first_bubble(system, x + step * way) - _first_bubble(system, x - step * way) for way in basis]
        rates, vectors = np.linalg.eig(np.eye(len(basis)) - np.array(changes).T[present[:-1]] / (2.0 * step))
        found += zip(rates.real.tolist(), vectors.real.T @ basis, strict=True)
    return found


def _first_bubble(system: System, x: Array) -> Array:
    return x * system.K(x)


def triangular_grid(divisions: int) -> Array:
    steps = [(i, j, divisions - i - j) for i in range(divisions + 1) for j in range(divisions + 1 - i)]
    return np.asarray(np.divide(steps, divisions))


def _index_sum(points: Sequence[BoilingPoint]) -> int:
    """2 (N3 - S3) + N2 - S2 + N1, by nodes N and saddles S of so many compounds, is 2 on any triangle."""
    nodes = Counter(int(np.count_nonzero(point.x)) for point in points if point.stability != "saddle")
    saddles = Counter(int(np.count_nonzero(point.x)) for point in points if point.stability == "saddle")
    return 2 * (nodes[3] - saddles[3]) + nodes[2] - saddles[2] + nodes[1]


def _boiling_point(system: System, x: Array) -> BoilingPoint:
    state, rates = system.flash(x), [rate for rate, _ in modes(system, x)]
    liquids = state.phases[1:]
    if np.count_nonzero(x) == 1:
        kind = "pure"
    elif len(liquids) == 1:
        kind = "homogeneous"
    else:
        kind = "heterogeneous"
    if min(rates) > 0.0:
        stability = "unstable node"
    elif max(rates) < 0.0:
        stability = "stable node"
    else:
        stability = "saddle"
    compositions = np.array([np.where(x > 0.0, system.own(phase.x), 0.0) for phase in liquids])
    fractions = np.array([phase.fraction for phase in liquids])
    return BoilingPoint(state.T, state.P, x, kind, stability, compositions, fractions, system.names)


def _pure(system: System, problems: list[str]) -> Iterator[Array]:
    if system.flash_many(np.ones((1, 1))).phase_count[0]:
        yield np.ones(1)
    else:
        problems.append(f"Pure {system.names[0]} has no boiling point here.")


def _binary(system: System, problems: list[str]) -> Iterator[Array]:
    diagram = binary_diagram(system, 101, None, None)
    problems += [f"{' + '.join(system.names)}: {problem}" for problem in diagram.problems]
    return (np.array([point.x, 1.0 - point.x]) for point in diagram.azeotropes)


def _ternary(system: System, problems: list[str]) -> Iterator[Array]:
    """Newton's method, from each cell of a grid in or near which both relative volatilities pass through 1."""
    grid = triangular_grid(DIVISIONS)
    bubbles = system.flash_many(grid)
    if failures := int((bubbles.phase_count == 0).sum()):
        names = " + ".join(system.names)
        problems.append(f"{failures} of {len(grid)} liquids of {names} gave no bubble point, and were not searched.")
    ln_K = np.log(np.maximum(bubbles.x[:, 0], 1e-300) / np.maximum(grid, TRACE))
    errors = np.column_stack([ln_K[:, :2] - ln_K[:, 2:], np.ones(len(grid))])
    row = {(round(a * DIVISIONS), round(b * DIVISIONS)): k for k, (a, b, _) in enumerate(grid.tolist())}
    corners = [[(i + up, j + up), (i + 1, j), (i, j + 1)] for i, j in row for up in (0, 1)]
    cells = np.array([[row[each] for each in cell] for cell in corners if all(each in row for each in cell)])
    cells = cells[np.isfinite(errors[cells]).all(axis=(1, 2))]
    weights = np.linalg.pinv(errors[cells])[:, 2]
    near = (weights.min(axis=1) > -SLACK) & (abs(weights.sum(axis=1) - 1.0) < 1e-6)
    found: list[Array] = []
    for cell, shares in zip(cells[near], weights[near], strict=True):
        x = _converge(system, np.maximum(shares @ grid[cell], 1e-3))
        if x is not None and all(abs(x - other).max() > 1e-4 for other in found):
            found.append(x)
            yield x


def _converge(system: System, start: Array) -> Array | None:
    def composition(ratios: Array) -> Array:
        amounts: Array = np.exp(np.append(ratios, 0.0))
        return amounts / float(amounts.sum())

    def errors(ratios: Array) -> Array:
        ln_K = np.log(system.K(composition(ratios)))
        return np.asarray(ln_K[:2] - ln_K[2])

    ratios = np.log(start[:2] / start[2])
    try:
        error = errors(ratios)
        for _ in range(ITERATIONS):
            if abs(error).max() < TOLERANCE:
                return composition(ratios)
            slopes = np.transpose([errors(ratios + DIFFERENCE * way) - error for way in np.eye(2)]) / DIFFERENCE
            step = np.linalg.solve(slopes, error)
            for share in 0.5 ** np.arange(8) / max(1.0, abs(step).max()):
                if np.linalg.norm(trial := errors(ratios - share * step)) < np.linalg.norm(error):
                    ratios, error = ratios - share * step, trial
                    break
            else:
                break
    except (ConvergenceError, np.linalg.LinAlgError):
        pass  # one start among several; the rule of azeotropy tells if a point is missed by all
    return None
