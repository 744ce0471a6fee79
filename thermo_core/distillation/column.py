"""A column of given stages, solved by Newton's method on all its equations at once.

An `Elimination` reduces each section to a few parameters. What is left is a small system: both sections must have the
same splits and enthalpy flow, they must arrive at the same liquid on the feed stage, and two more quantities are held.
"""

import dataclasses
import enum
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from thermo_core.distillation import stage
from thermo_core.distillation.elimination import Elimination
from thermo_core.distillation.stage import Section
from thermo_core.distillation.task import Task, ln_shares, ln_total
from thermo_core.errors import ConvergenceError
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.support.lazy import lazy

TOLERANCE = 1e-9
LAST_STEP = 3e-5
"""A trial column is accepted after a Newton step this small, which saves evaluating its stages once more.

Its `rows` then include that step, and its `found` arrays do not.
"""
MOST_ITERATIONS = 25
LARGEST_KEY_STEP = 3.0
"""In the split of a key, in one iteration."""
MOST_HALVINGS = 5
"""Of the step in a continuation."""


class StalledError(ConvergenceError):
    """The equations of one trial column were not solved. `last` is the nearest column that was, if any."""

    def __init__(self, message: str, last: "Column | None" = None) -> None:
        super().__init__(message)
        self.last = last


class Hold(enum.Enum):
    """The two quantities that are held fixed while a column of given stages is solved.

    `SPECIFICATION` holds both losses at their limits, and finds the reflux. `REFLUX` and `BOILUP` hold that ratio, and
    make both losses miss their limits by the same amount, which keeps the flow of distillate.
    """

    SPECIFICATION = enum.auto()
    REFLUX = enum.auto()
    BOILUP = enum.auto()


class Half(NamedTuple):
    """The stages of a section, from its end to the feed stage, as `stage.eliminate` has them."""

    rows: Matrix
    found: Matrix


@dataclass(frozen=True, eq=False)
class Column:
    task: Task
    splits: Vector
    enthalpy_flow: float
    top: Half
    bottom: Half

    @property
    def above(self) -> int:
        """The stages above the feed stage, with the condenser of either kind."""
        return len(self.top.rows) - 1

    @property
    def below(self) -> int:
        """Those below it, with the reboiler."""
        return len(self.bottom.rows) - 1

    @property
    def stages(self) -> int:
        return self.feed_stage + self.below

    @property
    def feed_stage(self) -> int:
        return self.above + self.task.condenser_stages

    @lazy
    def products(self) -> tuple[Vector, Vector]:
        return self.task.mixture.products(self.splits)

    @property
    def reflux(self) -> float:
        return float(self.top.rows[1, -1] / self.products[0].sum())

    @property
    def boilup(self) -> float:
        return float(self.bottom.rows[1, -1] / self.products[1].sum())

    @property
    def reboiler_heat(self) -> float:
        """In the units of the stage equations. It can be negative only where the feed enters the reboiler."""
        return float(self.enthalpy_flow - self.task.feed_heat + self.products[1].sum() * self.bottom.found[0, -2])

    @lazy
    def shortfall(self) -> float:
        """The sum of ln(loss / its limit) over both products. At 0 or below, the specification is met."""
        return float((self.task.losses(self.splits)[0] - self.task.allowed).sum())

    @lazy
    def ln_x(self) -> Matrix:
        """The liquid of each row, from the condenser to the reboiler."""
        return self._joined(self.top.rows, self.top.found, self.bottom.found)

    @lazy
    def ln_y(self) -> Matrix:
        """The vapour likewise. That of a total condenser is its first bubble."""
        return self._joined(self.top.found, self.top.rows, self.bottom.rows)

    def _joined(self, top: Matrix, at_total_condenser: Matrix, bottom: Matrix) -> Matrix:
        whole = np.vstack([top, bottom[-2::-1]] if self.below else [top])[:, :-2]
        if self.task.has_total_condenser:
            whole[0] = at_total_condenser[0, :-2]
        return whole

    @property
    def T(self) -> Vector:
        return np.concatenate([self.top.rows[:-1, -2], self.bottom.rows[::-1, -2]])

    @property
    def P(self) -> Vector:
        top, bottom = self.task.pressures(self.above, self.below)
        return np.concatenate([top[:-1], bottom[::-1]])


def end_row(task: Task, flows: Vector, P: float, vapor_fraction: float) -> Vector:
    """Start values for the stage on which a product is at its bubble point (0) or its dew point (1)."""
    x = flows / flows.sum()
    try:
        state = task.mixture.saturated(x, P, vapor_fraction)
    except ConvergenceError as error:
        raise StalledError(str(error)) from None
    ln_x, ln_K = np.log(np.maximum(x, 1e-300)), task.mixture.ln_K(state)
    ln_other = ln_x + ln_K if vapor_fraction == 0.0 else ln_x - ln_K
    return np.array([*ln_other, state.T, 1.0])


def _marched(task: Task, section: Section, P: Vector, starts: list[Vector]) -> Half:
    """As many of the stages at the pressures P as can be solved one after another."""
    rows, found = np.empty((2, P.size, section.n + 2))
    rows[: len(starts)] = starts[: P.size]
    count = stage.march.unchecked(task.mixture.fluid, section, P, rows, found)
    return Half(rows[:count], found[:count])


class Ends:
    """The condenser and the reboiler for given products, from which the sections are stepped off."""

    def __init__(self, task: Task, splits: Vector) -> None:
        self.task, self.splits = task, splits
        distillate, bottoms = task.mixture.products(splits)
        self.D, self.B = float(distillate.sum()), float(bottoms.sum())
        dew = end_row(task, distillate, task.P, 1.0)
        self._top = [end_row(task, distillate, task.P, 0.0) if task.has_total_condenser else dew, dew]
        self._bottom = end_row(task, bottoms, task.P + task.pressure_drop, 0.0)
        rectifying, stripping = task.sections(splits, 0.0)
        rectifying.has_total_condenser = False
        self.dew = _marched(task, rectifying, np.array([task.P]), [dew])
        """The stage whose vapour is the distillate."""
        self.reboiler = _marched(task, stripping, np.array([task.P + task.pressure_drop]), [self._bottom])
        if not (len(self.dew.rows) and len(self.reboiler.rows)):
            raise StalledError("A product's saturation point was not found.")
        self.no_reflux = self.D * float(self.dew.found[0, -2])
        """The enthalpy flow at which the reflux is zero."""
        self.no_boilup = task.feed_heat - self.B * float(self.reboiler.found[0, -2])
        self._latent = abs(float(self.dew.found[0, -2] - self.dew.found[0, -1]))

    def _rectifying(self, enthalpy_flow: float, P: Vector) -> Half:
        second = np.array([*self._top[1][:-1], (enthalpy_flow - self.no_reflux) / self._latent])
        return _marched(self.task, self.task.sections(self.splits, enthalpy_flow)[0], P, [self._top[0], second])

    def reflux_at(self, enthalpy_flow: float) -> float:
        if enthalpy_flow <= self.no_reflux:
            return 0.0
        rows = self._rectifying(enthalpy_flow, np.full(2, self.task.P)).rows
        if len(rows) < 2:
            raise StalledError("The stage below the condenser was not solved.")
        return float(rows[1, -1] / self.D)

    def enthalpy_flow_at(self, reflux: float) -> float:
        duty = reflux * self.D * self._latent
        for _ in range(MOST_ITERATIONS):
            ratio = reflux / self.reflux_at(self.no_reflux + duty)
            duty *= ratio
            if abs(ratio - 1.0) < 1e-7:
                break
        return self.no_reflux + duty

    def step_off(self, enthalpy_flow: float, above: int, below: int) -> Column:
        """Both sections, which do not yet meet. One is short of the stages asked for if a stage had no solution."""
        top_P, bottom_P = self.task.pressures(above, below)
        second = np.array([*self._bottom[:-1], max(enthalpy_flow - self.no_boilup, 1e-6 * self.B) / self._latent])
        stripping = self.task.sections(self.splits, enthalpy_flow)[1]
        bottom = _marched(self.task, stripping, bottom_P, [self._bottom, second])
        return Column(self.task, self.splits, enthalpy_flow, self._rectifying(enthalpy_flow, top_P), bottom)


def _held(task: Task, hold: Hold, splits: Vector, flow: float) -> tuple[Vector, Matrix]:
    """The two held quantities as logarithms, and their derivatives by the splits."""
    values, slopes = task.losses(splits)
    if hold is Hold.SPECIFICATION:
        return values - task.allowed, slopes
    # The difference of the losses, written with sums only: the smaller allowed loss is taken off both sides.
    allowed = np.exp(task.allowed)
    with np.errstate(divide="ignore"):
        sides = np.logaddexp(values, np.log(allowed[::-1] - allowed.min()))
    balance = (np.exp(values - sides) * (1.0, -1.0)) @ slopes
    up, down = ln_shares(splits)
    ln_flows, slope = (up, np.exp(down)) if hold is Hold.REFLUX else (down, -np.exp(up))
    ln_flows = ln_flows + task.mixture.ln_z
    ln_product = ln_total(ln_flows)
    ratio_slope = -np.exp(ln_flows - ln_product) * slope
    return np.array([sides[0] - sides[1], math.log(flow) - ln_product]), np.array([balance, ratio_slope])


class _Step(NamedTuple):
    """Where Newton's method stands, its step from there, and the share of that to take."""

    splits: Vector
    enthalpy_flow: float
    rows: tuple[Matrix, Matrix]
    change: Vector
    steps: tuple[Matrix, Matrix]
    length: float

    def take(self, top: Elimination, bottom: Elimination) -> tuple[Vector, float]:
        """Move the sections' rows, and return the new splits and enthalpy flow."""
        for section, rows, steps in zip((top, bottom), self.rows, self.steps, strict=True):
            section.rows[:] = rows
            stage.advance.unchecked(section.rows, steps, self.length)
        return self.splits + self.length * self.change[:-1], self.enthalpy_flow + self.length * float(self.change[-1])


def _newton(start: Column, hold: Hold, targets: Vector, is_trial: bool) -> Column:
    task, n = start.task, start.splits.size
    splits, enthalpy_flow = start.splits.copy(), start.enthalpy_flow
    top_P, bottom_P = task.pressures(start.above, start.below)
    rectifying, stripping = task.sections(splits, enthalpy_flow)
    top = Elimination(task.mixture.fluid, rectifying, top_P, start.top.rows.copy())
    bottom = Elimination(task.mixture.fluid, stripping, bottom_P, start.bottom.rows.copy())
    # The columns are the parameters of each section, and a slack for the feed stage's redundant mole fraction.
    system = np.zeros((2 * n + 3, 2 * n + 5))
    shared, matched, held = system[: n + 1], system[n + 1 : -2], system[-2:]
    of_top, of_bottom, constants = slice(n + 2), slice(n + 2, -1), [0, n + 2]
    unknowns = np.delete(np.arange(2 * n + 5), constants)
    own, of_own = (bottom, of_bottom) if hold is Hold.BOILUP else (top, of_top)
    matched[:, -1] = 1.0
    halves = Half(top.rows, top.found), Half(bottom.rows, bottom.found)
    last: _Step | None = None
    for _ in range(MOST_ITERATIONS):
        up, down = ln_shares(splits)
        residuals = (
            top.sweep(task.mixture.ln_z + up, np.exp(down), enthalpy_flow, 1.0),
            bottom.sweep(task.mixture.ln_z + down, -np.exp(up), task.feed_heat - enthalpy_flow, -1.0),
        )
        if math.isnan(sum(residuals)):  # the last step went beyond the two-phase region
            if last is None or last.length < 0.01:
                break
            last = last._replace(length=0.3 * last.length)
            splits, enthalpy_flow = last.take(top, bottom)
            continue
        mismatch = top.rows[-1, :n] - bottom.found[-1, :n]
        values, slopes = _held(task, hold, splits, own.rows[1, -1])
        misses = values - targets
        residual = max(*residuals, abs(mismatch).max(), abs(misses).max())
        if residual < TOLERANCE:
            return Column(task, splits, enthalpy_flow, *halves)

        shared[:, of_top], shared[:, of_bottom] = top.basis, -bottom.basis
        matched[:, of_top], matched[:, of_bottom] = top.feed_inward, -bottom.feed_outward
        matched[:, 0] += mismatch
        held[:, of_top], held[:, of_bottom] = slopes @ top.basis[:n], 0.0
        if hold is not Hold.SPECIFICATION:
            misses[1] = -math.expm1(min(-misses[1], 50.0))  # steps in a flow are relative, and not in its logarithm
            held[1, of_own] += own.first_flow
        held[:, 0] += misses
        solution = np.ones(2 * n + 5)
        solution[unknowns] = np.linalg.solve(system[:, unknowns], -system[:, constants].sum(axis=1))

        change, rows = top.basis @ solution[of_top], (top.rows.copy(), bottom.rows.copy())
        steps = top.steps(solution[of_top]), bottom.steps(solution[of_bottom])
        length = min(*map(stage.safe_length.unchecked, rows, steps), _safe_length(task, splits, change))
        if not length > 1e-3:
            break
        last = _Step(splits, enthalpy_flow, rows, change, steps, length)
        splits, enthalpy_flow = last.take(top, bottom)
        if is_trial and max(residual, abs(change).max()) < LAST_STEP:
            return Column(task, splits, enthalpy_flow, *halves)
    raise StalledError(f"A column of {start.stages} stages was not solved.")


def _solve(start: Column, hold: Hold, targets: Vector, is_trial: bool = True) -> Column:
    try:
        with np.errstate(all="ignore"):
            return _newton(start, hold, targets, is_trial)
    except np.linalg.LinAlgError:
        raise StalledError(f"The equations of a column of {start.stages} stages are singular.") from None


def _safe_length(task: Task, splits: Vector, change: Vector) -> float:
    """A key may become purer at any pace, but must not jump into the wrong product."""
    length = 1.0
    for key, wrong_way in ((task.mixture.light, -1.0), (task.mixture.heavy, 1.0)):
        room = LARGEST_KEY_STEP + max(wrong_way * (task.splits[key] - splits[key]), 0.0)
        if wrong_way * change[key] > room:
            length = min(length, room / abs(change[key]))
    return length


def _targets(ratio: float | None) -> Vector:
    return np.array([0.0, 0.0 if ratio is None else math.log(ratio)])


def converge(start: Column, hold: Hold, ratio: float | None = None) -> Column:
    """The column with the stages of `start`, which need not be solved. `ratio` is the held reflux or boil-up."""
    if start.above < 1 or start.below < 0:
        raise StalledError("An end of the column was not solved.")
    return _solve(start, hold, _targets(ratio))


def confirm(solved: Column) -> Column:
    """The same column to the full tolerance."""
    targets = _held(solved.task, Hold.REFLUX, solved.splits, solved.top.rows[1, -1])[0]
    return _solve(solved, Hold.REFLUX, targets, is_trial=False)


def operate(solved: Column, hold: Hold, ratio: float | None = None) -> Column:
    """As `converge`, from a solved column, in as many steps as it takes."""
    half = solved.bottom if hold is Hold.BOILUP else solved.top
    first, last = _held(solved.task, hold, solved.splits, half.rows[1, -1])[0], _targets(ratio)
    done, step = 0.0, 1.0
    while done < 1.0:
        reach = min(done + step, 1.0)
        try:
            solved = _solve(solved, hold, first + reach * (last - first))
        except StalledError as error:
            step = 0.5 * (reach - done)
            if step < 0.5**MOST_HALVINGS:
                raise StalledError(str(error), solved) from None
        else:
            done, step = reach, 1.5 * step
    return solved


def rebuild(solved: Column, above: int, below: int, hold: Hold, ratio: float | None = None) -> Column:
    """A solved column with other numbers of stages, in as many steps as it takes."""
    share = 1.0
    while (solved.above, solved.below) != (above, below):
        moves = [above - solved.above, below - solved.below]
        step = [int(math.copysign(math.ceil(share * abs(move)), move)) for move in moves]
        try:
            solved = _with_stages(solved, solved.above + step[0], solved.below + step[1], hold, ratio)
        except StalledError as error:
            share *= 0.5
            if max(map(abs, step)) == 1 or share < 0.5**MOST_HALVINGS:
                raise StalledError(str(error), solved) from None
        else:
            share = min(2.0 * share, 1.0)
    return solved


def _with_stages(solved: Column, above: int, below: int, hold: Hold, ratio: float | None) -> Column:
    try:
        return converge(resized(solved, above, below), hold, ratio)
    except StalledError:
        if max(above - solved.above, below - solved.below) != 1:
            raise
    # Where one stage changes much, no interpolation is near it, and it is stepped off.
    start = Ends(solved.task, solved.splits).step_off(solved.enthalpy_flow, above, below)
    if (start.above, start.below) != (above, below):
        raise StalledError("A stage has no solution.")
    return converge(start, hold, ratio)


def resized(column: Column, above: int, below: int) -> Column:
    """Start values for other numbers of stages."""
    top, bottom = column.top.rows, column.bottom.rows
    if column.task.has_total_condenser:  # its row is of another kind, and is kept out of the interpolation
        top = np.vstack([top[:1], _resampled(column.task, top[1:], above)])
    else:
        top = _resampled(column.task, top, above + 1, has_end=True)
    if below and not column.below:
        bottom = np.vstack([bottom, [*bottom[0, :-1], column.top.rows[-1, -1]]])
    bottom = _resampled(column.task, bottom, below + 1, has_end=True)
    return dataclasses.replace(column, top=Half(top, top), bottom=Half(bottom, bottom))


def _resampled(task: Task, rows: Matrix, count: int, has_end: bool = False) -> Matrix:
    """Stages are added or taken out where they change the least, which is at a pinch."""
    if count == len(rows):
        return rows
    if count == 1 or len(rows) == 1:
        return np.repeat(rows[:1], count, axis=0)
    rows = rows.copy()
    if has_end:
        rows[0, -1] = rows[1, -1]
    key_ratio = rows[:, task.mixture.light] - rows[:, task.mixture.heavy]
    gaps = abs(np.diff(key_ratio)) + 2.0 * abs(np.diff(np.exp(rows[:, :-2]), axis=0)).sum(axis=1) + 1e-9
    weights, lengths = gaps**-2.0, np.ones(gaps.size)
    while abs(lacking := count - 1 - lengths.sum()) > 1e-6:
        weights[lengths == 0.0] = 0.0
        lengths = np.maximum(lengths + lacking * weights / weights.sum(), 0.0)
    places = np.interp(np.arange(count), np.concatenate([[0.0], lengths.cumsum()]), np.arange(len(rows)))
    places[0] = 0.0
    before = np.minimum(places.astype(int), len(rows) - 2)
    resampled: Matrix = rows[before] + (places - before)[:, None] * (rows[before + 1] - rows[before])
    return resampled
