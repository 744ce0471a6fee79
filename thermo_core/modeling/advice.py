"""What a plugin needs in order to take part in the choice of a model."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from thermo_core.support.notebook import data_frame, html_columns, html_fields

if TYPE_CHECKING:
    from thermo_core.compounds import Compound

AUTO = "auto"
CHOSEN = "auto chose "
"""The start of the note in which a package records its choice."""
Span = tuple[float, float]


class Service(NamedTuple):
    """What a model is wanted for, as `recommend` gives it to an `Advisor`."""

    compounds: "tuple[Compound, ...]"
    """The compounds that the model must have."""
    T: Span | None = None
    """The lowest and the highest temperature in K, if they are known."""
    P: Span | None = None
    """The lowest and the highest pressure in Pa, if they are known."""
    z: tuple[float, ...] | None = None
    """Mole fractions, if they are known."""


@dataclass(frozen=True)
class Recommendation:
    """A model that can serve some compounds. `package(model, compounds, **options)` builds it."""

    model: str
    """The model's name."""
    options: Mapping[str, Any]
    """The options with which it is recommended."""
    reason: str
    """One sentence on what it is good for, and on how far off it is for like mixtures."""
    error: float = field(kw_only=True)
    """Its score: the mean relative error in a bubble pressure, plus a fifth of those in density and Cp."""

    def _repr_html_(self) -> str:
        return html_fields("Recommendation", vars(self))


class Recommendations(list[Recommendation]):
    """Made by `recommend`: a list of `Recommendation`s, best first, that shows as a table in a notebook."""

    def to_frame(self) -> Any:
        """A pandas frame with a row for each: `model`, `options`, `error` and `reason`."""
        return data_frame(self._columns())

    def _columns(self) -> dict[str, list[Any]]:
        return {name: [getattr(each, name) for each in self] for name in ("model", "options", "error", "reason")}

    def _repr_html_(self) -> str:
        return html_columns("Models, best first", self._columns())


@dataclass(frozen=True)
class Advisor:
    """A source of recommendations, as the hook `thermo_core_advisors` offers it."""

    name: str
    """Its name, which no other may have."""
    advise: Callable[[Service], Iterable[Recommendation]]
    """It returns a `Recommendation` for each model that it knows to suit a `Service`. It must compile nothing."""


def is_auto(model: object) -> bool:
    return isinstance(model, str) and model.strip().casefold() == AUTO


def choice_note(model: str, reason: str) -> str:
    return f"{CHOSEN}{model}. {reason}"
