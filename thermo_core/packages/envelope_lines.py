"""The lines and landmarks of a phase envelope, as data."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.support.notebook import data_frame, html_columns

ARRAYS = ("T", "P", "kind", "phase_count", "x")


class Conditions(NamedTuple):
    """A special point of an envelope."""

    T: float
    """The temperature, in K."""
    P: float
    """The pressure, in Pa."""


@dataclass(frozen=True, eq=False, repr=False)
class _Points:
    T: Vector
    """The temperature of each point, in K."""
    P: Vector
    """The pressure of each point, in Pa."""
    kind: NDArray[np.str_]
    """The kind of each point.

    It is "bubble", "dew", "water dew", "liquid" (a further liquid appears), "critical", "saturation" (of a pure
    compound) or "quality".
    """
    phase_count: NDArray[np.int8]
    """The number of phases at each point, the incipient one included."""
    x: Matrix
    """A row for each point with the mole fractions of the incipient phase, or on a quality line of the vapour."""

    def __post_init__(self) -> None:
        for name in ARRAYS:
            getattr(self, name).flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(dict(v) if isinstance(v, Mapping) else v for v in vars(self).values())


@dataclass(frozen=True, eq=False, repr=False)
class EnvelopeLine(_Points):
    """One unbroken curve of an `Envelope`, with its points in order, in K and Pa. Made by `Package.envelope`."""

    ends: tuple[str, str]
    """Why the line starts where it does, and why it stops.

    Each is "P_min", "P_max", "T_min", "T_max", "critical point", "junction", "no vapor" or "lost".
    """
    _names: tuple[str, ...]

    def to_frame(self) -> Any:
        """A pandas frame with a row for each point: `T`, `P`, `kind`, `phase_count`, and "x methane" and so on."""
        return data_frame(self._columns())

    def _columns(self) -> dict[str, Any]:
        columns = {"T": self.T, "P": self.P, "kind": self.kind, "phase_count": self.phase_count}
        return columns | {f"x {name}": values for name, values in zip(self._names, self.x.T, strict=True)}

    def _repr_html_(self) -> str:
        columns = {"T (K)": self.T, "P (Pa)": self.P, "kind": self.kind, "phase_count": self.phase_count}
        return html_columns(repr(self), columns)

    def __repr__(self) -> str:
        kinds = ", ".join(dict.fromkeys(self.kind.tolist()))
        start, end = (f"{describe_point(self.T[k], self.P[k])} ({self.ends[k]})" for k in (0, -1))
        return f"EnvelopeLine({kinds}: {self.T.size} points from {start} to {end})"


@dataclass(frozen=True, eq=False, repr=False)
class Boundaries(_Points):
    """All of an `Envelope` but its package."""

    _model_name: str
    z: Vector
    """The feed's mole fractions."""
    critical_point: Conditions | None
    """The critical point, with `T` and `P`, or None. Of several, it is the hottest."""
    cricondenbar: Conditions | None
    """The point of highest pressure, with `T` and `P`. It is None if a limit cuts the curve off before that."""
    cricondentherm: Conditions | None
    """The point of highest temperature, with `T` and `P`. It is None if a limit cuts the curve off before that."""
    lines: tuple[EnvelopeLine, ...]
    """The bubble and dew lines, then the lines at which only a further liquid appears."""
    quality_lines: Mapping[float, EnvelopeLine]
    """The line of each vapour fraction that was asked for, by that fraction."""
    problems: tuple[str, ...]
    """What could not be found. Each has been given as a warning."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.z.flags.writeable = False
        object.__setattr__(self, "quality_lines", MappingProxyType(dict(self.quality_lines)))

    @property
    def complete(self) -> bool:
        """Whether every line was followed to its end, so that there are no `problems`."""
        return not self.problems

    def __repr__(self) -> str:
        points = {name: getattr(self, name) for name in ("critical_point", "cricondenbar", "cricondentherm")}
        rows = [f"{name}: {describe_point(*point) if point else None}" for name, point in points.items()]
        rows += [*map(repr, self.lines), *(f"{share:g}: {line!r}" for share, line in self.quality_lines.items())]
        return "\n  ".join([f"Envelope of {self._model_name}", *rows, *self.problems])


def describe_point(T: float, P: float) -> str:
    return f"{T:.6g} K, {P / 1e5:.6g} bar"
