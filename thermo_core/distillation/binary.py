"""Two compounds: the constructions of Ponchon and Savarit, and of McCabe and Thiele, on the model's own tie lines.

A composition is the logit of the light key's mole fraction, so that both pure ends keep their digits.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from thermo_core.distillation import limits, stage
from thermo_core.distillation.column import Column, Ends, Half, StalledError
from thermo_core.distillation.products import FeedState, product_states
from thermo_core.distillation.request import MOST_STAGES, UnreachableError
from thermo_core.distillation.task import TRACE, Task
from thermo_core.errors import InputError
from thermo_core.jit.blocks import Matrix, Vector

POINTS = 30
"""Tie lines between the products, evenly in mole fraction, and as many again evenly in its logit."""
ZOOMS, ZOOM_POINTS = 6, 13
TOTAL_REFLUX = 1e7
NEARLY_PURE = 14.0
FIRST_STEPS = 32
CRITICAL_SPREAD = 2e-3
"""Three phases this much alike are a critical point."""


class Pinch(NamedTuple):
    reflux: float
    kind: str
    x: float | None
    """The light key in the liquid there."""


class Steps(NamedTuple):
    column: Column
    """Its sections overlap by less than a stage, and do not yet meet."""
    stages: float


def logit_of(task: Task, ln_x: Matrix) -> Vector:
    return ln_x[..., task.mixture.light] - ln_x[..., task.mixture.heavy]


def _ln_fractions(task: Task, logits: Vector) -> Matrix:
    ln_x = np.empty((logits.size, 2))
    ln_x[:, task.mixture.light], ln_x[:, task.mixture.heavy] = -np.logaddexp(0.0, -logits), -np.logaddexp(0.0, logits)
    return ln_x


def _between(low: float, high: float) -> Vector:
    even = np.linspace(expit(low), expit(high), POINTS)[1:-1].clip(1e-15, 1.0 - 1e-15)
    return np.unique(np.concatenate([np.linspace(low, high, POINTS), np.log(even / (1.0 - even)).clip(low, high)]))


class Curve:
    """The bubble points of some liquids. `rows` and `found` are as for a reboiler in `stage.eliminate`."""

    def __init__(self, task: Task, logits: Vector, rows: Matrix) -> None:
        self.task, self.logits, self.rows, self.found = task, logits, rows, np.empty_like(rows)
        section, ln_x = task.sections(task.splits, 0.0)[1], _ln_fractions(task, logits)
        self.failed = stage.boil.unchecked(task.mixture.fluid, section, task.P, ln_x, rows, self.found)

    def at(self, logits: Vector) -> "Curve":
        rows = np.column_stack([np.interp(logits, self.logits, values) for values in self.rows.T])
        return Curve(self.task, logits, rows)

    @property
    def ln_alpha(self) -> Vector:
        return logit_of(self.task, self.rows) - self.logits


class Survey:
    """The package's flashes of some liquids, and for each what keeps a column from passing it, or ""."""

    def __init__(self, task: Task, logits: Vector) -> None:
        mixture, x = task.mixture, np.exp(_ln_fractions(task, logits))
        self.states = limits.bubble_points(mixture, x, task.P)
        y, T = self.states.x[:, 0, mixture.present], self.states.T
        self.rows = np.ascontiguousarray(np.column_stack([np.log(np.maximum(y, 1e-300)), T, np.ones(T.size)]))
        ln_alpha = logit_of(
            task, self.rows - np.log(np.maximum(np.hstack([x, x]), TRACE)) + np.tile(task.ln_K_shift, 2)
        )
        no_boiling = ~self.states.solved | limits.is_supercritical(mixture, T, x)
        is_split = self.states.phase_count > 2
        no_boiling |= is_split & (np.ptp(self.states.x[:, :3, mixture.request.light], axis=1) < CRITICAL_SPREAD)
        faults = [no_boiling, is_split, ln_alpha <= 0.0]
        self.faults: list[str] = np.select(faults, ["critical", "two liquids", "azeotrope"], "").tolist()


def equilibrium_curve(task: Task, feed: FeedState) -> Curve:
    """From the bottoms to the richest liquid in the column. Refuses a range that no column can span."""
    mixture = task.mixture
    with np.errstate(divide="ignore"):
        top, low = (float(logit_of(task, np.log(flows))) for flows in mixture.products(task.splits))
    high, start = top, float(logit_of(task, mixture.ln_z))
    if not task.has_total_condenser and (dew := limits.saturated_or_none(mixture, _x(task, top), task.P, 1.0)):
        high = top - float(logit_of(task, mixture.ln_K(dew)))
        start = min(start, float(logit_of(task, np.log(feed.saturated.phases[-1].x[mixture.present]))))
    low, high = sorted((low, high))
    start = min(max(start, low), high)
    logits = np.unique([*_between(low, high), start])
    survey, first = Survey(task, logits), int(np.searchsorted(logits, start))
    if survey.faults[first]:
        _refuse_feed(task, start, survey)
    for way in (range(first, logits.size), range(first, -1, -1)):
        for k in way:
            if survey.faults[k]:
                _refuse_product(task, float(logits[k - way.step]), float(logits[k]))
    product_states(mixture, task.splits)
    curve = Curve(task, logits, survey.rows)
    if curve.failed:
        raise StalledError("A bubble point was not found.")
    if curve.ln_alpha.min() <= 0.0:
        raise UnreachableError("A product lies at an azeotrope. Ask for a little less.")
    return curve


def _x(task: Task, logit: float) -> Vector:
    return np.exp(_ln_fractions(task, np.array([logit])))[0]  # type: ignore[no-any-return]


def _last_before(task: Task, inside: float, outside: float) -> tuple[float, Survey]:
    """The last composition that is like `inside`, and a survey of the first that is not."""
    for _ in range(3):
        logits = np.linspace(inside, outside, 24)
        faults = Survey(task, logits).faults
        k = next((k for k, fault in enumerate(faults) if fault != faults[0]), len(faults) - 1)
        inside, outside = float(logits[k - 1]), float(logits[k])
    return inside, Survey(task, np.array([outside]))


def _gap(task: Task, survey: Survey) -> str:
    k, light = survey.faults.index("two liquids"), task.request.light
    y, *liquids = survey.states.x[k, :3, light].tolist()
    low, high = sorted(liquids)
    azeotrope = ", a heterogeneous azeotrope" if low < y < high else ""
    return (
        f"Two liquids form at {task.P:.6g} Pa between {limits.fraction(low)} and {limits.fraction(high)} "
        f"{task.request.keys[0]}. They boil at {survey.states.T[k]:.5g} K to a vapour of {y:.4g}{azeotrope}."
    )


def _refuse_feed(task: Task, start: float, survey: Survey) -> None:
    light, heavy = task.request.keys
    here = Survey(task, np.array([start]))
    if here.faults[0] == "two liquids":
        raise limits.TwoLiquidsError(f"{_gap(task, here)} The feed lies between them. {limits.DECANTER}")
    if here.faults[0] == "critical":
        product_states(task.mixture, task.splits)
        limits.saturated(task.mixture, "feed", _x(task, start), task.P, 0.0)
        raise StalledError("The feed's bubble point was not found.")
    logits = _between(-NEARLY_PURE, NEARLY_PURE)
    passable = logits[np.array(Survey(task, logits).faults) == ""]
    if not passable.size:
        raise InputError(
            f"The keys are in the wrong order: at {task.P:.6g} Pa, {light} is less volatile than {heavy}. Swap them."
        )
    azeotrope, beyond = _last_before(task, float(passable[abs(passable - start).argmin()]), start)
    place = f"at {limits.fraction(expit(azeotrope))} {light} and {beyond.states.T[0]:.5g} K"
    where = _gap(task, beyond) if beyond.faults[0] == "two liquids" else f"The azeotrope is {place}."
    raise UnreachableError(
        f"The keys are in the wrong order for this feed, which lies beyond an azeotrope: at {task.P:.6g} Pa, {light} "
        f"is the less volatile there. {where} Swap the keys, and keep both products on the feed's side of it."
    )


def _refuse_product(task: Task, inside: float, outside: float) -> None:
    limit, beyond = _last_before(task, inside, outside)
    is_top = outside > inside
    product, key = ("distillate", task.request.keys[0]) if is_top else ("bottoms", task.request.keys[1])
    if is_top and not task.has_total_condenser:
        limit = float(logit_of(task, Survey(task, np.array([limit])).rows)[0])
    most = f"The purity of {key} in the {product} can reach only {limits.fraction(expit(limit if is_top else -limit))}"
    if task.request.recovery:
        asked = task.mixture.products(task.splits)[0 if is_top else 1]
        purity = asked[task.mixture.light if is_top else task.mixture.heavy] / asked.sum()
        most += f", and these recoveries need {limits.fraction(purity)}"
    if beyond.faults[0] == "two liquids":
        raise limits.TwoLiquidsError(f"{_gap(task, beyond)} {most} with one liquid. {limits.DECANTER}")
    if beyond.faults[0] == "azeotrope":
        raise UnreachableError(
            f"The {product} would lie beyond an azeotrope, which at {task.P:.6g} Pa has "
            f"{limits.fraction(expit(limit))} {task.request.keys[0]} and boils at {beyond.states.T[0]:.5g} K. {most}. "
            "Ask for less, or try another pressure."
        )
    try:
        product_states(task.mixture, task.splits)
    except UnreachableError as error:
        raise UnreachableError(f"{error} {most} at this pressure.") from None
    raise StalledError("A bubble point between the products was not found.")


def find_pinch(curve: Curve, ends: Ends) -> Pinch:
    """The least reflux at which a step can be taken from every tie line between the products.

    A tie line, drawn on to a product's composition in the diagram of enthalpy, gives the least duty with which that
    product's section passes it. It needs only the lesser of the two, and they are equal for the tie line of the feed.
    """
    task = curve.task
    top, bottom = (flows / flows.sum() for flows in task.mixture.products(task.splits))
    light, heavy = task.mixture.light, task.mixture.heavy

    def enthalpy_flows(ties: Curve) -> Matrix:
        x, y, h, H = np.exp(ties.found[:, :2]), np.exp(ties.rows[:, :2]), ties.found[:, 2], ties.found[:, 3]

        def distance(a: Vector, b: Vector) -> Vector:
            return a[..., light] * b[..., heavy] - a[..., heavy] * b[..., light]

        slope = (H - h) / distance(y, x)
        return np.array(
            [ends.D * (H + slope * distance(top, y)), task.feed_heat - ends.B * (h - slope * distance(x, bottom))]
        )

    richest = float(logit_of(task, ends.dew.rows)[0])
    ties = curve.at(np.unique(np.minimum(curve.logits, richest)))
    best = (-math.inf, math.nan, "")
    # A tangent pinch and the feed pinch may be nearly equal, so each peak is looked at closely.
    needs = np.concatenate([[-math.inf], enthalpy_flows(ties).min(axis=0), [-math.inf]])
    peaks = np.flatnonzero((needs[1:-1] >= needs[:-2]) & (needs[1:-1] >= needs[2:]))
    highest = sorted(peaks.tolist(), key=lambda k: -needs[k + 1])[:3] if ties.logits.size > 1 else []
    for peak in highest:
        near, k = ties, peak
        for _ in range(ZOOMS):
            near = near.at(
                np.linspace(near.logits[max(k - 1, 0)], near.logits[min(k + 1, near.logits.size - 1)], ZOOM_POINTS)
            )
            flows = enthalpy_flows(near)
            k = int(flows.min(axis=0).argmax())
        if near.failed:
            raise StalledError("A bubble point was not found.")
        is_above_feed = flows[0] < flows[1]
        if is_above_feed.all():
            kind = "tangent above the feed"
        elif is_above_feed.any():
            kind = "feed"
        else:
            kind = "tangent below the feed"
        best = max(best, (float(flows[:, k].min()), float(expit(near.logits[k])), kind))
    enthalpy_flow, x, kind = best
    rounding = 1e-9 * (ends.D + abs(ends.no_reflux))
    if enthalpy_flow > max(ends.no_reflux, ends.no_boilup) + rounding:
        return Pinch(ends.reflux_at(enthalpy_flow), kind, x)
    if ends.no_boilup > ends.no_reflux:
        return Pinch(ends.reflux_at(ends.no_boilup), "no boil-up", None)
    return Pinch(0.0, "no reflux", None)


def step_off(ends: Ends, reflux: float) -> Steps:
    """The fewest stages: both sections are stepped off from their products, and joined where that takes the fewest."""
    task, enthalpy_flow, count = ends.task, ends.enthalpy_flow_at(reflux), FIRST_STEPS
    while True:
        column = ends.step_off(enthalpy_flow, count, count)
        top = logit_of(task, column.top.rows)
        if task.has_total_condenser:
            top[0] = logit_of(task, column.top.found)[0]
        bottom = np.maximum.accumulate(logit_of(task, column.bottom.found))
        below = np.interp(top[1:], bottom, np.arange(bottom.size), right=math.inf)
        is_past = top[1:] < bottom[0]
        below[is_past] = np.maximum((top[1:] - bottom[0])[is_past] / (abs(np.diff(top))[is_past] + 1e-12), -0.999)
        totals = np.arange(1, top.size) + below
        if totals.size and totals.min() < count:
            break
        if count > MOST_STAGES:
            if min(column.above, column.below) < count:
                raise StalledError("A stage was not solved.")
            at = "total reflux" if reflux == TOTAL_REFLUX else f"a reflux ratio of {reflux:.5g}"
            raise UnreachableError(f"At {at}, the split takes more than {MOST_STAGES} stages, which is the limit.")
        count = min(3 * count, MOST_STAGES + 1)
    above = int(totals.argmin()) + 1
    sizes = (above + 1, math.ceil(below[above - 1]) + 1)
    halves = [
        Half(half.rows[:size], half.found[:size]) for half, size in zip((column.top, column.bottom), sizes, strict=True)
    ]
    stages = float(totals.min()) + task.condenser_stages
    return Steps(Column(task, task.splits, enthalpy_flow, *halves), stages)
