"""A package's parameters, each with its origin."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal

from thermo_core.support.notebook import data_frame, html_table

Origin = Literal["given", "published", "estimated", "missing"]
"""Where a value is from: "given" by the user, "published", "estimated", or "missing"."""
Key = tuple[str, ...]
HEADER = ("parameter", "of", "value", "origin", "source")


@dataclass(frozen=True, slots=True)
class Parameter:
    """One number of a package, with its origin."""

    name: str
    """Such as "Tc" or "kij"."""
    subjects: tuple[str, ...]
    """The names of what it belongs to: a compound, a pair, groups, or nothing for a constant of the model."""
    value: float
    """Its value. A missing parameter has the value that the model uses in its place."""
    origin: Origin
    """"given", "published", "estimated" or "missing"."""
    source: str = ""
    """The table, paper or method that it is from."""

    @property
    def key(self) -> Key:
        """The name and then the subjects, such as `("kij", "methane", "water")`."""
        return (self.name, *self.subjects)


class Parameters(Mapping[Key, Parameter]):
    """Parameters by key: `parameters["Tc", "methane"]`, `parameters["kij", "methane", "water"]`.

    A pair that is stored in one order only is symmetric, and is found in either order.
    """

    def __init__(self, parameters: Iterable[Parameter] = ()) -> None:
        self._by_key = {parameter.key: parameter for parameter in parameters}

    def __getitem__(self, key: Key) -> Parameter:
        if key not in self._by_key and len(key) == 3 and (key[0], key[2], key[1]) in self._by_key:
            key = (key[0], key[2], key[1])
        return self._by_key[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._by_key)

    def __len__(self) -> int:
        return len(self._by_key)

    def vector(self, name: str, subjects: Sequence[str]) -> list[float]:
        """The value of `name` for each subject."""
        return [self[name, subject].value for subject in subjects]

    def matrix(self, name: str, subjects: Sequence[str]) -> list[list[float]]:
        """The value of `name` for each pair, with zeros on the diagonal."""
        return [[0.0 if a == b else self[name, a, b].value for b in subjects] for a in subjects]

    def to_frame(self) -> Any:
        """A pandas frame with a row for each parameter: `name`, `subjects`, `value`, `origin` and `source`."""
        return data_frame({each.name: [getattr(p, each.name) for p in self.values()] for each in fields(Parameter)})

    def _repr_html_(self) -> str:
        rows = [(p.name, " / ".join(p.subjects), p.value, p.origin, p.source) for p in self.values()]
        return html_table("", HEADER, rows)

    def __repr__(self) -> str:
        rows = [HEADER]
        rows += [(p.name, " / ".join(p.subjects), f"{p.value:.6g}", p.origin, p.source) for p in self.values()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
