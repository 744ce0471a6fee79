"""What a result may be far off in, and the rules that say so. `packages.cautions` asks the rules and gives warnings."""

import dataclasses
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

EQUILIBRIUM = "equilibrium"
"""The quantity of a doubt about the flash's own answer: which phases there are, what they hold, and T or P."""
COMPOSITION = "x"
"""That of a doubt about the traces in one phase, on which the rest of the answer does not depend."""

UNKNOWN_ERROR = 0.1
"""A doubt that does not know its size ranks as one of this size."""
WEIGHTS = {"density": 4.0, "cp": 2.0, "viscosity": 1.0, "thermal_conductivity": 1.0, "surface_tension": 1.0}
"""How much an error in a property matters, against the same relative error in another."""
MINOR_WEIGHT, MINOR = 0.25, ("cv", "speed_of_sound", "joule_thomson", COMPOSITION)
OTHER_WEIGHT = 4.0  # the equilibrium, under any name: everything else is computed from it


@dataclass(frozen=True)
class Doubt:
    """One number of a result that may be far off: which, how far, why, and what to do about it."""

    quantity: str
    """The name of a property, such as "density"; or "equilibrium", for the phases, their compositions, T and P."""
    finding: str
    """A sentence that says what is off, and how far."""
    error: float | None = None
    """How far off it may be, as a share of the true value, or None if that is not known."""
    cause: str = ""
    """A sentence that says why. Doubts with the same cause are given as one warning."""
    cure: str = ""
    """A sentence that says what to do instead."""
    phase: int | None = field(default=None, kw_only=True)
    """In `State.doubts`, the position of the phase that it is about, if it is about one."""
    points: Any = field(default=None, kw_only=True, compare=False)
    """In `States.doubts`, an array that is True at the points where it holds."""

    @property
    def message(self) -> str:
        """The text of its warning."""
        return _sentences([self.finding, self.cause, self.cure])

    def __repr__(self) -> str:
        return f"Doubt({self.quantity!r}, {self.message!r})"


@dataclass(frozen=True)
class Rule:
    """A function that finds the doubts of a result, and the conditions in which it is asked.

    A rule with `quantities` is given a `Phase`, when one of those properties is read. A rule with none is given an
    equilibrium, which has `package`, `T`, `P`, `z` and `phases`, by every flash until it has found a doubt. What it is
    given never warns, so it may read any property.
    """

    judge: Callable[[Any], Iterable[Doubt]]
    """The function. It returns a list of `Doubt`s, which is empty where there is none."""
    quantities: Sequence[str] = ()
    """The names of the properties that it judges."""
    Tmin: float = field(default=0.0, kw_only=True)
    """The lowest temperature at which it is asked, in K. A flash outside its limits pays nothing for it."""
    Tmax: float = field(default=math.inf, kw_only=True)
    """The highest temperature at which it is asked, in K."""
    Pmin: float = field(default=0.0, kw_only=True)
    """The lowest pressure at which it is asked, in Pa."""


@dataclass(frozen=True)
class SaturationRule(Rule):
    """A rule of equilibria that a flash asks only if it is given a vapour fraction, so that no other pays for it.

    It is also asked when a state's vapour fraction is read, and when the state is printed.
    """


@dataclass(frozen=True)
class ErrorRule(Rule):
    """A rule of equilibria that gives their usual errors, as `{quantity: relative error}`, and never warns.

    Four of five comparable measurements lie within each. It is asked only when `State.expected_error` is read.
    """

    judge: Callable[[Any], Any]
    """It takes an equilibrium, and returns `{quantity: relative error}`."""


@dataclass(frozen=True)
class RuleSet:
    """Rules for packages of any model, as the hook `thermo_core_rule_sets` offers them."""

    name: str
    """Its name, which no other may have."""
    rules: Callable[..., Iterable[Rule]]
    """`rules(model, compounds, options, parameters)` returns the rules of one package."""


def rank(doubt: Doubt) -> float:
    """The larger, the more the doubt matters. Errors of over 100 % count alike, since the number is then of no use."""
    weight = MINOR_WEIGHT if doubt.quantity in MINOR else WEIGHTS.get(doubt.quantity, OTHER_WEIGHT)
    return weight * (UNKNOWN_ERROR if doubt.error is None else min(abs(doubt.error), 1.0))


def worst_first(doubts: Iterable[Doubt]) -> tuple[Doubt, ...]:
    return tuple(sorted(doubts, key=rank, reverse=True))


def messages(doubts: Iterable[Doubt]) -> list[str]:
    """The warnings of these doubts, worst first. Those with one cause share a warning, and traces end the last."""
    groups: dict[str, list[Doubt]] = {}
    ranked = worst_first(doubts)
    for doubt in ranked:
        if doubt.quantity != COMPOSITION:
            groups.setdefault(doubt.cause or doubt.message, []).append(doubt)
    texts = [
        _sentences([*_findings(group), group[0].cause, *(each.cure for each in group)])
        if len(group) > 1
        else group[0].message
        for group in groups.values()
    ]
    traces = [doubt.message for doubt in ranked if doubt.quantity == COMPOSITION]
    return [*texts[:-1], _sentences([*texts[-1:], *traces])] if traces else texts


def _findings(doubts: Iterable[Doubt]) -> list[str]:
    """Findings that start with the same subject and a colon become one sentence."""
    parts: dict[str, dict[str, None]] = {}
    for doubt in doubts:
        subject, _, rest = doubt.finding.partition(": ")
        parts.setdefault(subject, {})[rest.removesuffix(".")] = None
    return [f"{subject}: {'; '.join(rest)}." if any(rest) else subject for subject, rest in parts.items()]


def of_phase(doubt: Doubt, position: int) -> Doubt:
    return dataclasses.replace(doubt, phase=position)


def _sentences(texts: Iterable[str]) -> str:
    return " ".join(dict.fromkeys(text for text in texts if text))
