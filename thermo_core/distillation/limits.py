"""Why no column exists, with the limit that can be reached."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from thermo_core.distillation.column import Column
from thermo_core.distillation.request import UnreachableError
from thermo_core.distillation.task import TRACE, Mixture, Task
from thermo_core.errors import NoSolutionError
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.modeling.activity.model import ActivityModel
from thermo_core.packages.state import State
from thermo_core.packages.states import States

MAIN_COMPOUND = 0.02
"""A liquid hotter than the critical point of every compound that it has so much of is no liquid."""
COLDEST = 0.2
"""No compound is a liquid below this share of its critical temperature."""
SAME_VOLATILITY, UNCHANGED = 0.02, 2e-3
HIGH_REFLUX = 1000.0
NEAR_CRITICAL = 1.1
"""A liquid that does not boil at this multiple of the pressure is near its critical point."""
PRESSURE_STEPS = (0.9, 0.7, 0.4, 0.1, 0.01)
DECANTER = "Such a column needs a decanter, which is not designed here."


class TwoLiquidsError(UnreachableError):
    """A stage would hold two liquids."""


def fraction(value: float) -> str:
    """A fraction as text, with four figures. One that is near 1 has four figures of its distance from 1."""
    figures = 4
    if value > 0.99:
        figures = min(3 - math.floor(math.log10(max(1.0 - value, 1e-16))), 15)
    return f"{value:.{figures}g}"


def edge(holds: Callable[[float], bool], inside: float, outside: float, halvings: int = 24) -> float:
    """The last value from `inside` towards `outside` for which something holds."""
    for _ in range(halvings):
        middle = 0.5 * (inside + outside)
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


def is_supercritical(mixture: Mixture, T: Vector | float, liquid: Vector) -> NDArray[np.bool_]:
    """A model may go on boiling above the real critical point. An activity model has none at all."""
    if isinstance(mixture.package.model, ActivityModel):
        return np.asarray(liquid @ mixture.fluid.Tc < T)
    is_main = liquid >= np.minimum(MAIN_COMPOUND, liquid.max(axis=-1, keepdims=True))
    return np.asarray(np.where(is_main, mixture.fluid.Tc, 0.0).max(axis=-1) < T)


def saturated_or_none(mixture: Mixture, x: Vector, P: float, vapor_fraction: float) -> State | None:
    try:
        state = mixture.saturated(x, P, vapor_fraction)
    except NoSolutionError:
        return None
    return None if is_supercritical(mixture, state.T, state.phases[-1].x[mixture.present]) else state


def is_frozen(mixture: Mixture, state: State) -> bool:
    return bool(COLDEST * mixture.fluid.Tc[state.phases[-1].x[mixture.present].argmax()] > state.T)


def saturated(mixture: Mixture, what: str, x: Vector, P: float, vapor_fraction: float, cure: str = "") -> State:
    """The feed or a product at a vapour fraction. Where there is no such state, the error has the highest pressure."""
    if state := saturated_or_none(mixture, x, P, vapor_fraction):
        if not vapor_fraction and is_frozen(mixture, state):
            raise UnreachableError(
                f"The {what} ({mixture.describe(x)}) has no bubble point at {P:.6g} Pa above {state.T:.4g} K, where it "
                f"would be frozen: it holds a gas that does not condense. {cure}".strip()
            )
        return state

    def exists(trial: float) -> bool:
        return saturated_or_none(mixture, x, trial, vapor_fraction) is not None

    point = {0.0: "bubble point", 1.0: "dew point"}.get(vapor_fraction, f"vapour fraction of {vapor_fraction:.4g}")
    text = f"The {what} ({mixture.describe(x)}) has no {point} at {P:.6g} Pa"
    start = min(P, 2.0 * float(mixture.fluid.Pc.max()))
    lower = next((step * start for step in PRESSURE_STEPS if exists(step * start)), None)
    if lower is None:
        raise UnreachableError(
            f"{text}, nor at a hundredth of that: it holds a gas that does not condense. {cure}".strip()
        )
    highest = math.exp(edge(lambda ln_P: exists(math.exp(ln_P)), math.log(lower), math.log(P), 12))
    raise UnreachableError(
        f"{text}. That is above the critical pressure, or the highest at which it boils: "
        f"it has one up to about {highest:.3g} Pa. Lower the pressure. {cure}".strip()
    )


def bubble_points(mixture: Mixture, x: Matrix, P: Vector | float) -> States:
    """The package's own flashes of these liquids, each tested for a second liquid."""
    amounts = mixture.spread(np.maximum(x, TRACE))
    return mixture.package.flash_many(amounts, P=P, vapor_fraction=0.0, threads=1, progress=False)


def split_liquid(column: Column, states: States) -> str | None:
    """A sentence on the stages whose `bubble_points` have two liquids, if any has."""
    rows = np.flatnonzero(states.phase_count > 2).tolist()
    if not rows:
        return None
    mixture, offset = column.task.mixture, column.task.condenser_stages
    places = ["the condenser"] if rows[0] == 0 else []
    if numbers := [row + offset for row in rows if row]:
        places.append(f"stage {numbers[0]}" if len(numbers) == 1 else f"stages {numbers[0]} to {numbers[-1]}")
    first, second = (mixture.describe(states.x[rows[0], k, mixture.present]) for k in (1, 2))
    return (
        f"Two liquids form on {' and '.join(places)} of {column.stages}. At {states.T[rows[0]]:.5g} K, one liquid can "
        f"be reached only as far as ({first}) from one side, and ({second}) from the other."
    )


def refuse_two_liquids(column: Column) -> States:
    """Returns the bubble points of the column's stages."""
    states = bubble_points(column.task.mixture, np.exp(column.ln_x), column.P)
    if finding := split_liquid(column, states):
        raise TwoLiquidsError(f"{finding} {DECANTER}")
    return states


def reached(task: Task, splits: Vector) -> tuple[float, float]:
    """The two purities or recoveries, whichever were specified."""
    mixture, (distillate, bottoms) = task.mixture, task.mixture.products(splits)
    wholes = (distillate.sum(), bottoms.sum()) if task.request.purity else mixture.z[[mixture.light, mixture.heavy]]
    return float(distillate[mixture.light] / wholes[0]), float(bottoms[mixture.heavy] / wholes[1])


def describe_reached(column: Column) -> str:
    top, bottom = map(fraction, reached(column.task, column.splits))
    light, heavy = column.task.request.keys
    kind = column.task.request.specified[0]
    return f"a {kind} of {top} for {light} and {bottom} for {heavy}"


def _obstacle(column: Column) -> str:
    """A sentence on the stage where a key is no longer told from another compound that matters there, if any."""
    mixture, x, ln_K = column.task.mixture, np.exp(column.ln_x), column.ln_y - column.ln_x
    best, found = 0.0, ""
    for key in (mixture.light, mixture.heavy):
        for other in np.flatnonzero(np.arange(mixture.z.size) != key).tolist():
            ln_alpha = ln_K[:, key] - ln_K[:, other]
            row = int(abs(ln_alpha).argmin())
            turns = ln_alpha.min() < 0.0 < ln_alpha.max() or abs(ln_alpha[row]) < SAME_VOLATILITY
            if turns and np.ptp(ln_alpha) > SAME_VOLATILITY and (weight := x[row, key] * x[row, other]) > best:
                pair, liquid = f"{mixture.names[key]} and {mixture.names[other]}", mixture.describe(x[row])
                best, found = (
                    weight,
                    f" There, {pair} become equally volatile near {column.T[row]:.5g} K, in ({liquid}).",
                )
    return found


def beyond_boundary(column: Column) -> UnreachableError:
    """For a column at total reflux that more stages no longer improve."""
    products, cause = [column.task.mixture.describe(flows) for flows in column.products], _obstacle(column)
    return UnreachableError(
        f"The split lies beyond an azeotrope or a distillation boundary at {column.task.P:.6g} Pa.{cause} With this "
        f"flow of distillate, any number of stages at total reflux reaches only {describe_reached(column)}: the "
        f"distillate is then ({products[0]}), and the bottoms ({products[1]})."
    )


def first_sentence(error: Exception) -> str:
    return str(error).partition(". ")[0].removesuffix(".") + "."


def explain_stall(mixture: Mixture, last: Column | None) -> None:
    """Raise the reason why the stage equations had no solution, if it is one of the mixture's own."""
    if last is not None:
        refuse_two_liquids(last)
        _refuse_near_critical(last)
        misses = np.less(reached(last.task, last.splits), last.task.request.specified[1]).any()
        # A column that goes by purities gets here when more stages no longer improve it.
        is_stuck = last.task.is_by_purity or _rests_at_azeotrope(last)
        if misses and is_stuck and last.reflux > HIGH_REFLUX and _obstacle(last):
            raise beyond_boundary(last)
    state = saturated_or_none(mixture, mixture.z, mixture.request.mean_P, 0.0)
    if state and len(state.phases) > 2:
        raise two_liquids_in(mixture, "feed", state)


def _rests_at_azeotrope(column: Column) -> bool:
    x, y = np.exp(column.ln_x), np.exp(column.ln_y)
    return bool((abs(y - x).sum(axis=1) < UNCHANGED * (0.999 - x.max(axis=1))).any())


def _refuse_near_critical(column: Column) -> None:
    mixture, x, P = column.task.mixture, np.exp(column.ln_x), column.P
    row = int(np.ptp(column.ln_y - column.ln_x, axis=1).argmin())
    if saturated_or_none(mixture, x[row], NEAR_CRITICAL * P[row], 0.0) is None:
        highest = edge(
            lambda each: bool(saturated_or_none(mixture, x[row], each, 0.0)), P[row], NEAR_CRITICAL * P[row], 6
        )
        raise UnreachableError(
            f"The column runs into a critical point. With {column.stages} stages it gives {describe_reached(column)}, "
            f"and one liquid ({mixture.describe(x[row])}) then boils only up to about {highest:.3g} Pa. No sharper "
            "column was found with two phases on every stage. Lower the pressure."
        )


def two_liquids_in(mixture: Mixture, what: str, state: State) -> TwoLiquidsError:
    first, second = (mixture.describe(each.x[mixture.present]) for each in state.phases[1:3])
    return TwoLiquidsError(
        f"Two liquids form in the {what} where it boils, at {state.T:.5g} K. One liquid can be reached only as far as "
        f"({first}) from one side, and ({second}) from the other. {DECANTER}"
    )
