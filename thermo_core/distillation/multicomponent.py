"""More than two compounds: the two limits of a design, from columns solved stage by stage.

The shortcut gives the start values. The minimum stages are those at total reflux, and the minimum reflux is what
the reflux of a column that just meets the specification tends to as it grows.
"""

import contextlib
import dataclasses
import math
from collections.abc import Iterator

import numpy as np

from thermo_core.distillation import limits
from thermo_core.distillation.column import Column, Ends, Hold, StalledError, converge, operate, rebuild, resized
from thermo_core.distillation.request import MOST_STAGES, UnreachableError
from thermo_core.distillation.stages import PinchedError, Search, Sized
from thermo_core.distillation.task import Task

TOTAL_REFLUX = 2000.0
"""A reflux ratio of this times (1 + Underwood's minimum) stands for total reflux."""
FINITE_REFLUXES = (30.0, 12.0, 5.0, 2.2, 1.0, 0.4)
"""The factors on (1 + Underwood's minimum) that are tried where total reflux stops at a distillation boundary."""
TRIAL_STAGES = 80
PURITY_TRIALS = 4
GROWTH = 1.5
"""The factor by which the stages grow from one column to the next, on the way to the minimum reflux."""
HARM = 1.02
"""Added stages do harm if they raise the reflux that is needed by this factor."""
STEEP_FALL = 0.8
"""Where growing takes the reflux below this share, the feed is badly placed, and is moved."""
SETTLED = 2e-3
"""The minimum reflux is taken once a longer column moves its extrapolation by less than this share."""
LONGEST, MOST_NUMBERS = 3000, 3e7
"""No column has more stages than the first, nor a Jacobian of more numbers than the second."""
NO_FLOW = 1e-3
"""A reflux or boil-up ratio that counts as none."""
THROTTLE = 0.4
"""The factor by which one step turns down the reflux or the boil-up."""
DRY = 0.5
"""The stages above the feed are running dry if less than this share of the reflux reaches the feed."""


def from_ends(
    task: Task, above: int, below: int, reflux: float, hold: Hold = Hold.REFLUX, stretch: float = 1.0
) -> Column:
    """A column solved from the profile that is stepped off from the task's own products.

    The splits beyond the keys' are first moved away from those by the factor `stretch`. A trace that starts too small
    is set right in one step, but one that starts too large takes over its section.
    """
    among_keys = task.splits.clip(task.splits[task.mixture.heavy], task.splits[task.mixture.light])
    ends = Ends(task, among_keys + stretch * (task.splits - among_keys))
    start = ends.step_off(ends.enthalpy_flow_at(reflux), above, below)
    if start.above < 1:
        raise StalledError("The stage below the condenser was not solved.")
    return converge(resized(start, above, below), hold, reflux if hold is Hold.REFLUX else None)


def _smallest(task: Task, reflux: float) -> Column:
    """A reboiler and a condenser, which hardly separate. Any column can be grown from this one."""
    mixture = task.mixture
    share = float(mixture.products(task.splits)[0].sum())
    state = mixture.saturated(mixture.z, task.P, share)
    splits = mixture.ln_K(state) + math.log(share / (1.0 - share))
    ends = Ends(task, splits)
    return converge(ends.step_off(ends.enthalpy_flow_at(reflux), 1, 0), Hold.REFLUX, reflux)


def total_reflux(task: Task, fenske: float, underwood: float) -> Sized:
    reflux = TOTAL_REFLUX * (1.0 + underwood)
    mixture, size = task.mixture, max(round(min(fenske, 0.5 * MOST_STAGES)), 2)
    light, heavy = np.maximum(task.splits[[mixture.light, mixture.heavy]] * (1.0, -1.0), 0.1)
    above = min(max(round(size * heavy / (light + heavy)), 1), size - 1)
    try:
        return Search(from_ends(task, above, size - above, reflux), reflux, moves_feed=False).fewest()
    except (PinchedError, StalledError) as error:
        # That column may lie in another distillation region than the feed. One grown from the feed does not.
        try:
            start = rebuild(_smallest(task, reflux), 1, 1, Hold.REFLUX, reflux)
            return Search(start, reflux, moves_feed=False).fewest()
        except StalledError as second:
            raise (error if isinstance(error, PinchedError) or second.last is None else second) from None


def _by_purity(solved: Column, task: Task) -> Sized:
    """From a column that was sized by the keys' flows. It grows until the purities mean something for it."""
    stuck = None
    for _ in range(PURITY_TRIALS):
        try:
            start = operate(dataclasses.replace(solved, task=task), Hold.REFLUX, solved.reflux)
            return Search(start, solved.reflux, moves_feed=False).fewest()
        except PinchedError as error:
            stuck = error.column
        except StalledError:
            pass
        above, below = (math.ceil(1.15 * count) for count in (solved.above, solved.below))
        solved = rebuild(solved, above, below, Hold.REFLUX, solved.reflux)
    raise StalledError("No column was found that has just these purities.", stuck or solved)


def least_stages(task: Task, fenske: float, underwood: float) -> Sized:
    """At total reflux. A split that only a finite reflux gives has the fewest stages at the first that was found."""
    # Purities say little of a column that is far from them, so the search goes by the keys' flows first.
    by_flows = dataclasses.replace(task, is_by_purity=False)
    try:
        found = total_reflux(by_flows, fenske, underwood)
    except PinchedError as error:
        if error.column is None:
            raise UnreachableError(f"Even at total reflux, the split takes more than {MOST_STAGES} stages.") from None
        return _past_boundary(error.column, task, underwood)
    except StalledError as error:
        if error.last is None or not _is_at_boundary(error.last):
            raise
        return _past_boundary(error.last, task, underwood)
    return _by_purity(found.column, task) if task.is_by_purity else found


def _past_boundary(stuck: Column, task: Task, underwood: float) -> Sized:
    """Other flows of the keys may still give the purities, and a finite reflux can cross a curved boundary."""
    limits.refuse_two_liquids(stuck)
    if task.is_by_purity:
        with contextlib.suppress(StalledError):
            stuck = operate(dataclasses.replace(stuck, task=task), Hold.REFLUX, stuck.reflux)
    for start in _starts(stuck, underwood):
        with contextlib.suppress(StalledError, PinchedError):
            found = Search(start, start.reflux).fewest()
            return found if found.column.task.is_by_purity == task.is_by_purity else _by_purity(found.column, task)
    raise limits.beyond_boundary(stuck)


def _starts(stuck: Column, underwood: float) -> Iterator[Column]:
    """Columns that may do better than one that is stuck at total reflux."""
    refluxes, column = [(1.0 + underwood) * factor for factor in FINITE_REFLUXES], stuck
    for reflux in (stuck.reflux, *refluxes):
        try:
            column = operate(column, Hold.REFLUX, reflux)
        except StalledError as error:
            if error.last and error.last.shortfall <= 0.0:
                yield error.last
            break
        if column.shortfall <= 0.0:
            yield column
    # The long column may have no way to the other side. And a heavy solvent in the feed can break an azeotrope, but
    # only with few stages above the feed. So short columns are tried too.
    by_flows = dataclasses.replace(stuck.task, is_by_purity=False)
    for reflux in refluxes:
        with contextlib.suppress(StalledError):
            column = rebuild(_smallest(by_flows, reflux), 1, 1, Hold.REFLUX, reflux)
            column = Search(column, reflux).best(min(stuck.stages, TRIAL_STAGES), column)
            if stuck.task.is_by_purity:
                column = operate(dataclasses.replace(column, task=stuck.task), Hold.REFLUX, reflux)
            if column.shortfall < stuck.shortfall:
                yield column


def _is_at_boundary(column: Column) -> bool:
    """At total reflux, only an azeotrope or a pure compound stops the liquid from changing."""
    return bool(abs(np.diff(np.exp(column.ln_x), axis=0)).sum(axis=1).min() < 1e-3)


def _dries_out(column: Column) -> bool:
    """Whether most of the reflux boils away before it reaches the feed, as in a stabiliser with its wide range of T."""
    liquids = column.top.rows[1:, -1]
    return bool(liquids[-1] < DRY * liquids[0])


def _just_enough(column: Column) -> Column:
    """The same stages with the reflux turned down until the specification is just met, or a flow is all but gone.

    The feed moves up where the stages above it would run dry.
    """
    while column.shortfall < -1e-6:
        is_boilup = column.below and column.bottom.rows[1, -1] < column.top.rows[1, -1]
        hold, ratio = (Hold.BOILUP, column.boilup) if is_boilup else (Hold.REFLUX, column.reflux)
        if ratio < 1.01 * NO_FLOW:
            return column
        try:
            column = operate(column, hold, max(THROTTLE * ratio, NO_FLOW))
        except StalledError as error:
            if (last := error.last) is None or not _dries_out(last):
                raise
            column = rebuild(last, last.above - 1, last.below + 1, Hold.REFLUX, last.reflux)
    return operate(column, Hold.SPECIFICATION)


def _first_to_meet(sharp: Column, above: int, below: int, underwood: float) -> Column:
    stretch = (above + below) / (sharp.above + sharp.below)
    with contextlib.suppress(StalledError):
        return from_ends(sharp.task, above, below, 1.3 * underwood + 0.2, Hold.SPECIFICATION, stretch)
    with contextlib.suppress(StalledError):
        return _just_enough(from_ends(sharp.task, above, below, 3.0 * underwood + 0.5, Hold.REFLUX, stretch))
    longer = rebuild(sharp, sharp.above + 1, sharp.below + 1, Hold.REFLUX, sharp.reflux)
    if longer.shortfall > 0.0:
        longer = rebuild(sharp, sharp.above, sharp.below + 1, Hold.REFLUX, sharp.reflux)
    return _just_enough(longer)


def _grown(column: Column, above: int, below: int) -> Column:
    """With these stages. Where those of one section do harm, as across a boundary, only the other grows."""
    failure, found = StalledError("No longer column was solved."), []
    for sizes in ((above, below), (column.above, below), (above, column.below)):
        try:
            try:
                found.append(rebuild(column, *sizes, Hold.SPECIFICATION))
            except StalledError:
                found.append(_just_enough(rebuild(column, *sizes, Hold.REFLUX, column.reflux)))
        except StalledError as error:
            failure = error
        else:
            if found[-1].reflux < HARM * column.reflux:
                break
    if not found:
        raise failure
    return min(found, key=lambda each: each.reflux)


def _longer_columns(sharp: Column, underwood: float) -> Iterator[Column]:
    """Ever longer columns that just meet the specification, from one that meets it with the fewest stages."""
    task, mixture = sharp.task, sharp.task.mixture
    size = sharp.above + sharp.below
    key_ratios = sharp.ln_x[:, mixture.light] - sharp.ln_x[:, mixture.heavy]
    above = int(abs(key_ratios - (mixture.ln_z[mixture.light] - mixture.ln_z[mixture.heavy])).argmin())
    above, below = 2 * above + size // 4 + 2, 2 * (size - above) + size // 4 + 2
    column = _first_to_meet(sharp, above, below, underwood)
    while True:
        yield column
        above, below = (math.ceil(GROWTH * count) + 1 for count in (column.above, column.below))
        if above + below > min(LONGEST, MOST_NUMBERS / (task.splits.size + 2) ** 2):
            return
        before, column = column, _grown(column, above, below)
        if column.reflux < STEEP_FALL * before.reflux and column.shortfall > -1e-6:
            with contextlib.suppress(StalledError):
                better = Search(column, column.reflux).best(column.above + column.below, column)
                column = _just_enough(better) if better.below else column


@dataclasses.dataclass(frozen=True)
class LeastReflux:
    reflux: float
    kind: str
    columns: list[Column]
    """Those from which it was found. Each meets the specification."""
    last_change: float = 0.0
    """The share by which the longest of them still moved it."""


def _extrapolated(refluxes: list[float]) -> float:
    """Aitken's limit, where the reflux falls by steadily less. It settles slowly at a tangent pinch."""
    falls = -np.diff(refluxes[-3:])
    if falls.size == 2 and 0.0 < falls[1] < 0.75 * falls[0]:
        return max(refluxes[-1] - float(falls[1] ** 2 / (falls[0] - falls[1])), 0.5 * refluxes[-1])
    return min(refluxes)


def least_reflux(sharp: Column, underwood: float) -> LeastReflux:
    columns: list[Column] = []
    estimate = change = math.inf
    try:
        for column in _longer_columns(sharp, underwood):
            columns.append(column)
            if column.reflux < 1.01 * NO_FLOW:
                return LeastReflux(0.0, "no reflux", columns)
            if column.boilup < 1.01 * NO_FLOW:
                return LeastReflux(column.reflux, "no boil-up", columns)
            before, estimate = estimate, _extrapolated([each.reflux for each in columns])
            change = abs(before / estimate - 1.0)
            if change < SETTLED:
                break
    except StalledError:
        if not columns:
            raise
    return LeastReflux(estimate, "pinch", columns, change)
