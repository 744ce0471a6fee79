"""From a request to a task: the feed's condition, the volatilities, and the products that the specification means."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import root
from scipy.special import expit, logit

from thermo_core.distillation import limits
from thermo_core.distillation.request import UnreachableError
from thermo_core.distillation.shortcut import fenske_splits
from thermo_core.distillation.task import Mixture, Task
from thermo_core.errors import ConvergenceError, InputError
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.packages.state import State

SHARPNESS = np.geomspace(0.2, 300.0, 120)
"""The differences between the keys' splits among which purities are looked for."""
PLACES = np.linspace(0.0, 1.0, 600)
LEAST_RECOVERY = 0.01
NEAR_A_KEY = 0.1
CONDENSED_TO = (0.0, 0.25, 0.5, 0.75, 0.9, 0.99)


class FeedState(NamedTuple):
    state: State
    q: float
    saturated: State
    """The feed itself, or its nearest state with both phases."""


class Volatilities(NamedTuple):
    """Logarithms, relative to the heavy key."""

    feed: Vector
    mean: Vector
    """Of the distillate's and the bottoms'."""


def feed_state(mixture: Mixture) -> FeedState:
    """At the column's mean pressure. Outside 0 to 1, q counts heat in units of that from bubble point to dew point."""
    request, P = mixture.request, mixture.request.mean_P

    def at(vapor_fraction: float) -> State:
        cure = "" if vapor_fraction else "A feed with a light gas is partly vapour: give feed_T, or a q below 1."
        return limits.saturated(mixture, "feed", mixture.z, P, vapor_fraction, cure)

    if request.q is None:
        state = mixture.package.flash(request.z, T=request.feed_T, P=P)
        if 0.0 < state.vapor_fraction < 1.0:
            return FeedState(state, 1.0 - state.vapor_fraction, at(state.vapor_fraction))
    elif 0.0 <= request.q <= 1.0:
        saturated = at(1.0 - request.q)
        return FeedState(mixture.package.flash(request.z, P=P, vapor_fraction=1.0 - request.q), request.q, saturated)
    is_vapor = state.vapor_fraction == 1.0 if request.q is None else request.q < 0.0
    # A vapour with a gas that does not condense has no bubble point, and its heat is counted from as far as it does.
    states = ((each, limits.saturated_or_none(mixture, mixture.z, P, each)) for each in CONDENSED_TO)
    shares = (each for each, found in states if found and not limits.is_frozen(mixture, found))
    lowest = next(shares, 0.0) if is_vapor else 0.0
    dew, bubble = at(1.0), at(lowest)
    latent = (dew.enthalpy - bubble.enthalpy) / (1.0 - lowest)
    q = (dew.enthalpy - state.enthalpy) / latent if request.q is None else request.q
    if request.q is not None:
        try:
            state = mixture.package.flash(request.z, P=P, enthalpy=dew.enthalpy - q * latent)
        except (ConvergenceError, InputError):
            raise InputError(f"No temperature of the feed gives q = {q:g}. Give a q nearer to 1, or feed_T.") from None
    return FeedState(state, q, bubble if q > 0.5 else dew)


def product_states(mixture: Mixture, splits: Vector) -> tuple[State, State]:
    """The distillate and the bottoms as they leave the column."""
    request, (distillate, bottoms) = mixture.request, mixture.products(splits)
    cure = "A partial condenser need not condense it all." if request.condenser == "total" else ""
    x = distillate / distillate.sum()
    top = limits.saturated(mixture, "distillate", x, request.P, request.distillate_vapor_fraction, cure)
    bottom_P = request.P + request.pressure_drop
    return top, limits.saturated(mixture, "bottom product", bottoms / bottoms.sum(), bottom_P, 0.0)


def _relative(mixture: Mixture, state: State) -> Vector:
    ln_K = mixture.ln_K(state)
    return ln_K - float(ln_K[mixture.heavy])


def binary_task(mixture: Mixture, feed: FeedState) -> Task:
    request, light, heavy = mixture.request, mixture.light, mixture.heavy
    splits = np.empty(2)
    if request.purity:
        for key, purity, product in zip((light, heavy), request.purity, ("distillate", "bottoms"), strict=True):
            if purity <= mixture.z[key]:
                cure = "Ask for more than that."
                if _relative(mixture, feed.saturated)[light] < 0.0:
                    cure = f"The keys are in the wrong order: {request.keys[0]} is the less volatile there. Swap them."
                raise InputError(
                    f"The purity {purity:g} of {mixture.names[key]} in the {product} is not above the feed's, which is "
                    f"{limits.fraction(mixture.z[key])}. {cure}"
                )
        top, bottom = request.purity
        ratio = (bottom - mixture.z[heavy]) / (top - mixture.z[light])
        splits[[light, heavy]] = math.log(ratio * top / (1.0 - bottom)), math.log(ratio * (1.0 - top) / bottom)
    elif request.recovery:
        splits[[light, heavy]] = logit(request.recovery[0]), -logit(request.recovery[1])
    return _task(mixture, feed, splits)


def _task(mixture: Mixture, feed: FeedState, splits: Vector) -> Task:
    request = mixture.request
    conditions = (feed.q, feed.state.enthalpy, request.P, request.pressure_drop)
    return Task(mixture, splits, *conditions, np.zeros(splits.size), is_by_purity=request.purity is not None)


def multicomponent_task(mixture: Mixture, feed: FeedState) -> tuple[Task, Volatilities]:
    """The compounds beside the keys are split as at total reflux."""
    at_feed = mean = _relative(mixture, feed.saturated)
    if at_feed[mixture.light] <= 0.0:
        light, heavy = mixture.request.keys
        order = ", ".join(mixture.names[i] for i in np.argsort(-at_feed))
        raise InputError(
            f"The keys are in the wrong order: in this feed at {mixture.request.mean_P:.6g} Pa, {light} is "
            f"{math.exp(at_feed[mixture.light]):.4g} times as volatile as {heavy}. Swap them. If {light} has the lower "
            f"boiling point, the feed lies beyond an azeotrope. From the most volatile, the order is: {order}."
        )
    splits = specified_splits(mixture, at_feed)
    for _ in range(2):
        top, bottom = (_relative(mixture, state) for state in product_states(mixture, splits))
        trial = 0.5 * (top + bottom)
        # Where the order of volatility changes along the column, a mean means nothing, and the feed's values stay.
        if min(top[mixture.light], bottom[mixture.light]) <= 0.0 or (trial.argsort() != at_feed.argsort()).any():
            break
        mean, splits = trial, specified_splits(mixture, trial)
    return _task(mixture, feed, splits), Volatilities(at_feed, mean)


def specified_splits(mixture: Mixture, ln_alpha: Vector) -> Vector:
    """Those on Fenske's line for these volatilities that meet the specification."""
    if recovery := mixture.request.recovery:
        return fenske_splits(ln_alpha, mixture.light, logit(recovery[0]), -logit(recovery[1]))
    purity = np.array(mixture.request.purity)
    exact = _exact_purities(mixture, ln_alpha, purity, _sharp_balance(mixture, ln_alpha, purity))
    if exact is not None:
        return exact
    # Look for the least sharp split that gives at least both purities.
    best = []
    for sharpness in SHARPNESS:
        heavy_splits = 8.0 - (sharpness + 16.0) * PLACES
        splits = heavy_splits[:, None] + sharpness * ln_alpha / ln_alpha[mixture.light]
        surplus = _purity_logits(mixture, splits) - logit(purity)
        if (margin := surplus.min(axis=1)).max() >= 0.0:
            found: Vector = splits[margin.argmax()]
            keys = found[[mixture.light, mixture.heavy]]
            if sharpness == SHARPNESS[0] or expit(keys * (1.0, -1.0)).min() < LEAST_RECOVERY:
                raise InputError(
                    f"The purities {mixture.request.purity} are so low that they ask for no separation of the keys, of "
                    f"which the feed has {mixture.z[mixture.light]:.4g} and {mixture.z[mixture.heavy]:.4g}. "
                    "Ask for higher ones, or give recovery."
                )
            exact = _exact_purities(mixture, ln_alpha, purity, keys)
            return found if exact is None else exact
        best.append(surplus)
    raise _beyond_balance(mixture, ln_alpha, np.vstack(best))


def _purity_logits(mixture: Mixture, splits: Matrix) -> Matrix:
    """ln of each product's key over its other compounds."""
    logits = []
    for flows, key in zip(mixture.products(splits), (mixture.light, mixture.heavy), strict=True):
        others = flows @ (np.arange(mixture.z.size) != key)
        logits.append(np.log(flows[..., key] + 1e-300) - np.log(others + 1e-250))
    return np.stack(logits, axis=-1)


def _sharp_balance(mixture: Mixture, ln_alpha: Vector, purity: Vector) -> Vector | None:
    """The keys' splits, if every other compound went wholly into the product of the nearer key."""
    z, keys = mixture.z, [mixture.light, mixture.heavy]
    if abs(purity.sum() - 1.0) < 1e-9:
        return None
    lighter = z @ (ln_alpha > 0.5 * ln_alpha[mixture.light]) - z[mixture.light]
    D = (lighter + z[mixture.heavy] - purity[1]) / (1.0 - purity.sum())
    recovered = purity * (D, 1.0 - D) / z[keys]
    return logit(recovered) * (1.0, -1.0) if recovered.min() > 0.0 and recovered.max() < 1.0 else None


def _exact_purities(mixture: Mixture, ln_alpha: Vector, purity: Vector, start: Vector | None) -> Vector | None:
    if start is None:
        return None

    def misses(keys: Vector) -> Vector:
        return _purity_logits(mixture, fenske_splits(ln_alpha, mixture.light, *keys)) - logit(purity)  # type: ignore[no-any-return]

    found = root(misses, start, tol=1e-13)
    is_solved = abs(found.fun).max() < 1e-9 and found.x[0] > found.x[1]
    is_solved = is_solved and expit(found.x * (1.0, -1.0)).min() > 1e-6
    return fenske_splits(ln_alpha, mixture.light, *found.x) if is_solved else None


def _beyond_balance(mixture: Mixture, ln_alpha: Vector, surplus: Matrix) -> UnreachableError:
    """`surplus` has the logits of the purities of all splits, less those that were asked for."""
    purity = np.array(mixture.request.purity)
    place = ln_alpha / ln_alpha[mixture.light]
    sides = (
        (mixture.light, place > 1.0 - NEAR_A_KEY, "distillate", "more"),
        (mixture.heavy, place < NEAR_A_KEY, "bottoms", "less"),
    )
    for end, (key, beyond, product, more) in enumerate(sides):
        if surplus[:, end].max() < 0.0:
            most = limits.fraction(expit(surplus[:, end].max() + logit(purity[end])))
            others = ", ".join(mixture.names[i] for i in np.flatnonzero(beyond) if i != key)
            return UnreachableError(
                f"The purity of {mixture.names[key]} in the {product} can reach only {most}, not {purity[end]:g}: what "
                f"is about as volatile in this feed, or {more} so, goes with it ({others}). "
                "Ask for less, or give recovery."
            )
    most = limits.fraction(expit(surplus[surplus[:, 1] >= 0.0, 0].max() + logit(purity[0])))
    light, heavy = mixture.request.keys
    return UnreachableError(
        f"By the material balance, with {purity[1]:g} of {heavy} in the bottoms, the purity of {light} in the "
        f"distillate can reach only {most}, not {purity[0]:g}: the other compounds must go into one product or the "
        "other. Ask for less, or give recovery."
    )
