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
    """What a model is wanted for. `T` and `P` are the lowest and the highest value, in K and Pa."""

    compounds: "tuple[Compound, ...]"
    T: Span | None = None
    P: Span | None = None
    z: tuple[float, ...] | None = None
    """Mole fractions, if they are known."""


@dataclass(frozen=True)
class Recommendation:
    """A model that can serve some compounds. `package(model, compounds, **options)` builds it."""

    model: str
    options: Mapping[str, Any]
    reason: str
    """One sentence."""
    error: float = field(kw_only=True)
    """What ranks them: the mean relative error to expect in a bubble pressure, plus a share of the thermal ones."""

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
    """`advise(service)` gives a `Recommendation` for each model that it knows to suit, and compiles nothing."""

    name: str
    advise: Callable[[Service], Iterable[Recommendation]]


def is_auto(model: object) -> bool:
    return isinstance(model, str) and model.strip().casefold() == AUTO


def choice_note(model: str, reason: str) -> str:
    return f"{CHOSEN}{model}. {reason}"
