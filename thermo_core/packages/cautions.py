"""The doubts of one package: its rules are asked here, and each doubt becomes a warning once."""

import copy
import math
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from types import FrameType
from typing import Any, NamedTuple, Self

import numpy as np

from thermo_core.errors import ConvergenceError, ThermoWarning
from thermo_core.jit.blocks import Vector
from thermo_core.modeling.doubts import EQUILIBRIUM, Doubt, ErrorRule, Rule, SaturationRule, messages
from thermo_core.modeling.model import Validity
from thermo_core.modeling.pair_rules import PairRule, warnings_among
from thermo_core.packages.frozen import Frozen
from thermo_core.packages.pair_watch import PairWatch

RESTS_ON = {"volume": "density", "Z": "density"} | dict.fromkeys(("enthalpy", "entropy", "internal_energy", "cv"), "cp")
"""Reading one of these properties also raises the doubts of the other."""
FIFTH_PHASE = Doubt(EQUILIBRIUM, "More than four phases are stable; the result is the best split into four.")
ALWAYS_JUDGED = 200
"""After this many readings, a package asks its rules for a warning only of results that are unlike all before."""
SPOT_CHECK = 101
"""One in so many readings is judged all the same, for what a small change of composition may bring."""
MOST_REMEMBERED = 50_000
FROZEN = "frozen"
_EVERY_KELVIN = set(range(5001))

Found = tuple[Hashable, Doubt]
"""A doubt, after the topic under which it is said once."""


class Equilibrium(NamedTuple):
    """What a rule without quantities is given. Its package and phases never warn."""

    package: Any
    T: float
    P: float
    z: Vector
    phases: Sequence[Any]


def doubtful_columns(doubts: Iterable[Doubt], name: str, fractions: Sequence[float]) -> list[bool]:
    """Whether a table marks this property: of the whole state, and then of each phase, which have these fractions."""
    doubted = {doubt.phase for doubt in doubts if doubt.quantity in (name, RESTS_ON.get(name))}
    marks = [position in doubted for position in range(len(fractions))]
    return [any(mark and fraction > 0.0 for mark, fraction in zip(marks, fractions, strict=True)), *marks]


def _warn(message: str) -> None:
    warnings.warn(message, ThermoWarning, _level_of_caller())


class Cautions:
    """What one package has to warn of, and what it has said already.

    The methods that start with `of_` find doubts and never warn; `say` warns of those that are new. The phases that
    they take are those of a quiet package.
    """

    def __init__(
        self,
        model_name: str,
        validity: Validity | None,
        rules: Sequence[Rule] = (),
        notes: Iterable[str] = (),
        frozen: Frozen | None = None,
        names: Sequence[str] = (),
    ) -> None:
        self._model_name = model_name
        self._said: set[Hashable] = set()
        self.raised: list[Doubt] = []
        """The doubts that have been said."""
        self._deliver: Callable[[str], None] = _warn
        self.validity = validity
        """None where there is nothing to check, so that the fastest calls can leave `check` out."""
        self.notes = [Doubt(EQUILIBRIUM, note) for note in warnings_among(notes)]
        """These were said when the package was made."""
        self.pairs = PairWatch(names, [rule for rule in rules if isinstance(rule, PairRule)])
        self.error_rules = [rule for rule in rules if isinstance(rule, ErrorRule)]
        self._frozen, self._rules = frozen, [rule for rule in rules if not isinstance(rule, PairRule | ErrorRule)]
        self._set_rules(self._rules)

    def _set_rules(self, rules: Iterable[Rule]) -> None:
        numbered = list(enumerate(rules))
        self._of_flashes = [(number, rule) for number, rule in numbered if not rule.quantities]
        self._of_saturation = [(number, rule) for number, rule in numbered if isinstance(rule, SaturationRule)]
        self._readings = self._saturations = 0
        self.saturated_at: set[int] = set()
        """The whole kelvins at which `of_saturation` need not be asked again. A flash tests this in line."""
        self._judged: set[Hashable] = set()
        self._of_phases = [(number, rule) for number, rule in numbered if rule.quantities]
        self.watched: dict[str, list[tuple[int, Rule]]] = {}
        """The rules by the property whose reading asks them. Getters of other properties leave `of_phase` out."""
        for number, rule in self._of_phases:
            for name in {*rule.quantities, *(name for name, base in RESTS_ON.items() if base in rule.quantities)}:
                self.watched.setdefault(name, []).append((number, rule))
        self._set_limits()

    def _set_limits(self) -> None:
        """Work out the limits that spare most flashes the asking of any rule.

        No rule that is still waiting applies from `T_low` to `T_high` and up to `P_high`, and nothing can freeze above
        `T_frozen + frozen_slope * P`.
        """
        self.waiting = [
            (number, rule)
            for number, rule in self._of_flashes
            if number not in self._said and not isinstance(rule, SaturationRule)
        ]
        valid = self.validity or Validity()
        low, high, P_high = valid.Tmin, valid.Tmax, valid.Pmax
        if valid.caution:  # it may apply anywhere, so no flash is spared
            low = math.inf
        for _, rule in self.waiting:
            if rule.Tmax == math.inf and rule.Pmin > 0.0:
                P_high = min(P_high, math.nextafter(rule.Pmin, 0.0))
            elif rule.Tmax == math.inf:
                high = min(high, math.nextafter(rule.Tmin, 0.0))
            else:
                low = max(low, math.nextafter(rule.Tmax, math.inf))
        self.T_low, self.T_high, self.P_high = low, high, P_high
        # Where these are false, as for most cubics, a call tests nothing more. That saves 0.1 us of the 2 of ln phi.
        self.guards_phases = self.validity is not None or self.pairs.waiting is not None or "ln_phi" in self.watched
        self.guards_flashes = self.guards_phases or bool(self.waiting)
        self.guards_solutions = bool(self.pairs.solvents)
        frozen = None if FROZEN in self._said else self._frozen
        self.T_frozen, self.frozen_slope = (frozen.T, frozen.slope) if frozen else (0.0, 0.0)

    def anew(self, further: Iterable[Rule] = ()) -> Self:
        """The same cautions with nothing said yet, for a copy of the package whose settings bring `further` rules."""
        fresh = copy.copy(self)
        fresh._said, fresh.raised, fresh.pairs = set(), [], self.pairs.anew()
        fresh._set_rules([*self._rules, *further])
        return fresh

    def of_conditions(self, T: float, P: float) -> list[Found]:
        """Whether T and P lie outside the model's range, or the model has a caution for them."""
        valid = self.validity
        if valid is None:
            return []
        if not (valid.Tmin <= T <= valid.Tmax and valid.Pmax >= P):
            finding = f"{T:.5g} K and {P:.5g} Pa lie outside the range of {self._model_name}."
            return [("range", Doubt(EQUILIBRIUM, finding, None, valid.reason))]
        if valid.caution and (text := valid.caution(T, P)):
            return [("caution", Doubt(EQUILIBRIUM, text))]
        return []

    def of_equilibrium(self, state: Equilibrium, *, only_new: bool = False) -> list[Found]:
        """The doubts of the rules that have no quantities."""
        rules = self.waiting if only_new else self._of_flashes
        found: list[Found] = [(number, doubt) for number, rule in rules for doubt in _ask(rule, state)]
        if self._frozen and not (only_new and FROZEN in self._said):
            found += [(FROZEN, doubt) for doubt in self._frozen.judge(state)]
        has_liquid = any(phase.kind == "liquid" for phase in state.phases)
        return by_message(self.pairs.of_feed(state.package, state.z, has_liquid=has_liquid, only_new=only_new)) + found

    def of_saturation(self, state: Equilibrium) -> list[Found]:
        self._saturations += 1
        if self._saturations > ALWAYS_JUDGED:
            self.saturated_at.add(int(state.T))
        return [(number, doubt) for number, rule in self._of_saturation for doubt in _ask(rule, state)]

    def is_news(self, quantity: str, T: float, P: float, x: Vector, root: int) -> bool:
        """Whether a reading is worth judging, which takes several times as long as a property does.

        Results are alike within about 4 % in T and 40 % in P, if they have about as much of the same main compound.
        """
        self._readings += 1
        if self._readings <= ALWAYS_JUDGED or not self._readings % SPOT_CHECK:
            return True
        main = int(x.argmax())
        share = int(5.0 * x.item(main))
        cell = (quantity, root, int(25.0 * math.log(T)), int(3.0 * math.log(P)), main, share)
        if cell in self._judged:
            return False
        if len(self._judged) > MOST_REMEMBERED:
            self._judged.clear()
        self._judged.add(cell)
        return True

    def of_phase(self, phase: Any, names: Iterable[str] | None = None) -> list[Found]:
        """The doubts of these properties of a phase, or of all."""
        if names is None:
            found = [(number, doubt) for number, rule in self._of_phases for doubt in _ask(rule, phase)]
        else:
            asked = {*names}
            rules = dict(each for name in asked for each in self.watched.get(name, ()))
            asked |= {RESTS_ON[name] for name in asked if name in RESTS_ON}
            answers = ((number, doubt) for number, rule in rules.items() for doubt in _ask(rule, phase))
            found = [(number, doubt) for number, doubt in answers if doubt.quantity in asked]
        if not found:
            return []
        fluid = (phase.kind, int(phase.x.argmax()))  # what has been said of water has not been said of an oil
        return [((number, doubt.quantity, *fluid), doubt) for number, doubt in found]

    def say(self, found: Sequence[Found]) -> None:
        """Warn of the doubts whose topics are new, worst first and once for each cause."""
        new = [(topic, doubt) for topic, doubt in found if topic not in self._said]
        if new:
            self._said.update(topic for topic, _ in new)
            self.raised.extend(doubt for _, doubt in new)
            self._set_limits()
            for message in messages(doubt for _, doubt in new):
                self._deliver(message)

    def take(self, found: Sequence[Found]) -> list[str]:
        """The warnings that `say` would give. They then count as given."""
        texts: list[str] = []
        listener = copy.copy(self)  # it shares `_said`, and other threads go on warning through the original
        listener._deliver = texts.append
        listener.say(found)
        self._set_limits()
        return texts

    def asks_at(self, T: Any, P: Any) -> Any:
        """Whether a rule of equilibria that has not yet spoken is asked at T and P, which may be arrays."""
        asks = False
        for _, rule in self.waiting:
            asks = asks | ((rule.Tmin <= T) & (rule.Tmax >= T) & (rule.Pmin <= P))
        return asks

    def check(self, T: float, P: float) -> None:
        """Warn of the conditions alone."""
        if found := self.of_conditions(T, P):
            self.say(found)

    def check_extremes(self, T: Vector, P: Vector) -> None:
        """`check` the coldest point, the hottest, and that of the highest pressure."""
        for k in (T.argmin(), T.argmax(), P.argmax()):
            self.check(T[k], P[k])

    def check_many(self, T: Vector, P: Vector) -> None:
        """As `check` for each point, but only those points are tried that could be the first to fail."""
        valid = self.validity
        if valid is None or not T.size:
            return
        self.check_extremes(T, P)
        if valid.caution:
            inside = (valid.Tmin <= T) & (valid.Tmax >= T) & (valid.Pmax >= P)
            for point in _outline(T[inside], P[inside]):
                if "caution" in self._said:
                    break
                self.check(*point)

    def fifth_phase(self) -> None:
        self.say([("phases", FIFTH_PHASE)])


class Silence(Cautions):
    """The cautions of a quiet package, which has no rules and never warns."""

    def __init__(self) -> None:
        super().__init__("", None)
        self.saturated_at = _EVERY_KELVIN

    def is_news(self, quantity: str, T: float, P: float, x: Vector, root: int) -> bool:
        return False

    def say(self, found: Sequence[Found]) -> None:
        pass


def by_message(doubts: Iterable[Doubt]) -> list[Found]:
    return [(doubt.message, doubt) for doubt in doubts]


def _ask(rule: Rule, result: Any) -> list[Doubt]:
    """The doubts that a rule finds. A rule that fails never costs the user the result.

    If the model cannot give a number that the rule needs, there is no doubt. Any other failure, such as a missing
    table, becomes a doubt that says that the check could not be made.
    """
    if not (rule.Tmin <= result.T <= rule.Tmax and rule.Pmin <= result.P):
        return []
    try:
        return list(rule.judge(result) or ())
    except ConvergenceError:
        return []
    except Exception as error:
        finding = f"A check of this result could not be made: {error!r}."
        return [Doubt(quantity, finding) for quantity in rule.quantities or [EQUILIBRIUM]]


def _level_of_caller() -> int:
    """The `stacklevel` of the nearest line outside thermo_core, for the function that calls this one."""
    level = 1
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_globals.get("__name__", "").startswith("thermo_core."):
        frame, level = frame.f_back, level + 1
    return level


def _outline(T: Vector, P: Vector) -> Iterator[tuple[float, float]]:
    """The points that no other passes in both T and P, towards each of the four corners.

    A caution that holds beyond some T and P holds at one of these, if it does at any point.
    """
    order = np.argsort(T)
    for along in (order[::-1], order):
        for height in (P[along], -P[along]):
            record = np.maximum.accumulate(height)
            rising = along[np.diff(record, prepend=-math.inf) > 0.0]
            yield from zip(T[rising].tolist(), P[rising].tolist(), strict=True)
