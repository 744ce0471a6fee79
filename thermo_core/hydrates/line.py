"""What flows in a line, and its hydrate risk at every point."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from thermo_core.errors import ThermoError
from thermo_core.hydrates import sampling
from thermo_core.hydrates.dose_result import HydrateDose
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.produced_water import ProducedWater
from thermo_core.hydrates.risk import UNCERTAIN, UNSAFE, HydrateRisk, assess, verdict_of
from thermo_core.hydrates.salinity import Salts
from thermo_core.hydrates.salts import find_salt
from thermo_core.kernels import Vector
from thermo_core.modeling.doubts import Doubt
from thermo_core.packages.package import Package
from thermo_core.packages.trials import quiet

CLOSE = 0.01
"""A point within so many kelvin of a change of verdict is never interpolated."""
MOST_RIVALS = 10
"""So many points are evaluated to settle which is the worst."""
WEIGHTS = np.array([1.0, 0.05, 2.0, 2.0])
"""The weights of the hydrate temperature, its expected error, and the fractions of salt and of inhibitor.

Each is multiplied by its weight before it is interpolated, so that one tolerance in kelvin serves all four.
"""


class Contents(NamedTuple):
    """What flows in a line, with `flow` in mol/s, and how it is judged."""

    package: Package
    z: Vector
    flow: float
    salts: Salts
    model: HydrateModel
    margin: float
    analysis: ProducedWater | None = None
    """Where the salts come from one, for the report."""

    def risk(self, T: float, P: float) -> HydrateRisk:
        return assess(quiet(self.package).flash(self.z, T=T, P=P), self.margin, self.salts, self.model)


class Stretch(NamedTuple):
    """A part of a line that lacks the margin, from `start` to `end` in m or as indices, and its worst `verdict`."""

    start: float
    end: float
    verdict: str


@dataclass(frozen=True, eq=False, repr=False)
class Line:
    """The numbers of a `HydrateProfile`, which its tables and plots are made of."""

    distance: Vector | None
    """The distance of each point along the line, in m, or None if none was given."""
    T: Vector
    """The temperature at each point, in K."""
    P: Vector
    """The pressure at each point, in Pa."""
    hydrate_T: Vector
    """The hydrate temperature at each point in K, as in `HydrateRisk`. NaN where a point has none."""
    expected_error: Vector
    """The expected error of each hydrate temperature, in K. NaN if the model has no such figure."""
    verdict: NDArray[np.str_]
    """The verdict of each point: "hydrate", "within margin", "safe", "no water" or "no former"."""
    structure: NDArray[np.str_]
    """The structure that would form at each point: "sI", "sII" or "sH", or "" if none would."""
    free_water: NDArray[np.bool_]
    """Whether each point has an aqueous phase."""
    salt_fraction: Vector
    """The mass fraction of salt in each point's aqueous phase, or 0 where there is no such phase."""
    inhibitor_fraction: Vector
    """The mass fraction of inhibitor in each point's aqueous phase, or 0 where there is no such phase."""
    doubts: tuple[Doubt, ...]
    """Why the result may be doubtful. The `points` of each doubt are an array that is true where it holds."""
    _contents: Contents
    _flowing_T: Vector | None = field(default=None, kw_only=True)
    """For a line that is shut in, the temperatures that it had while it flowed."""

    def __post_init__(self) -> None:
        for values in (*vars(self).values(), self._contents.z, *(each.points for each in self.doubts)):
            if isinstance(values, np.ndarray):
                values.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickled array comes back writable."""
        vars(self).update(state)
        self.__post_init__()

    @property
    def package(self) -> Package:
        """The package with which the stream is flashed."""
        return self._contents.package

    @property
    def z(self) -> Vector:
        """The mole fractions of all that flows, with any produced water and inhibitor."""
        return self._contents.z

    @property
    def margin(self) -> float:
        """How far the line must stay above its hydrate temperature, in K."""
        return self._contents.margin

    @property
    def model(self) -> str:
        """The hydrate model's name."""
        return self._contents.model.name

    @property
    def notes(self) -> tuple[str, ...]:
        """The messages of the `doubts`."""
        return tuple(each.message for each in self.doubts)

    @property
    def subcooling(self) -> Vector:
        """`hydrate_T - T` at each point, in K. It is positive inside the hydrate region."""
        return self.hydrate_T - self.T

    @property
    def uncertain(self) -> NDArray[np.bool_]:
        """Whether each point is nearer to its hydrate temperature than the `expected_error`."""
        return np.abs(self.subcooling) < self.expected_error

    @property
    def safe(self) -> bool:
        """Whether every point has the margin."""
        return not np.isin(self.verdict, UNSAFE).any()

    @property
    def worst(self) -> int:
        """The index of the point with the most subcooling, or of the coldest if none has a hydrate temperature."""
        return int(self.T.argmin() if np.isnan(self.hydrate_T).all() else np.nanargmax(self.subcooling))

    @property
    def stretches(self) -> tuple[Stretch, ...]:
        """The parts of the line that lack the margin, each with its `start`, its `end` and its worst `verdict`.

        The ends are in m, or are indices if there is no `distance`. The subcooling is taken as linear between points.
        """
        return tuple(stretches_over(self, -self.margin))


@dataclass(frozen=True)
class DoseOfLine(HydrateDose):
    """The numbers of a `LineDose`."""

    point: int
    """The index of the point that needs most. The fraction, the losses and the state are those of that point."""
    lean: float
    """The mass fraction of inhibitor in what is injected."""
    line: Line = field(repr=False)


def places(line: Line) -> Vector:
    return np.arange(line.T.size, dtype=float) if line.distance is None else line.distance


def stretches_over(line: Line, level: float) -> Iterator[Stretch]:
    """The parts of a line whose subcooling is above `level`."""
    subcooling, place = line.subcooling, places(line)

    def boundary(inside: int, outside: int) -> float:
        if not 0 <= outside < place.size:
            return place.item(inside)
        share = (subcooling[inside] - level) / (subcooling[inside] - subcooling[outside])
        return float(place[inside] + np.nan_to_num(share, nan=1.0) * (place[outside] - place[inside]))

    changes = np.flatnonzero(np.diff(subcooling > level, prepend=False, append=False)).tolist()
    for first, after in zip(changes[::2], changes[1::2], strict=True):
        start, end = sorted([boundary(first, first - 1), boundary(after - 1, after)])
        yield Stretch(start, end, verdict_of(subcooling[first:after].max(), line.margin))


class _Sort(NamedTuple):
    """What is not a number in the risk of a point."""

    verdict: str
    """That of a point with no hydrate temperature; otherwise empty."""
    structure: str
    free_water: bool
    has_error: bool
    notes: tuple[str, ...]


def _outcome(contents: Contents, T: float, P: float) -> sampling.Outcome:
    try:
        risk = contents.risk(T, P)
    except ThermoError as error:
        error.args = (f"At the point of {T:.6g} K and {P / 1e5:.6g} bar: {error}",)
        raise
    salt = sum(share for name, share in risk.aqueous.items() if find_salt(name))
    values = np.array([risk.hydrate_T, risk.expected_error, salt, sum(risk.aqueous.values()) - salt], dtype=float)
    notes = tuple(note for note in risk.notes if note != UNCERTAIN)
    verdict = risk.verdict if risk.hydrate_T is None else ""
    sort = _Sort(verdict, risk.structure or "", risk.free_water, risk.expected_error is not None, notes)
    return sort, (WEIGHTS * values).tolist()


def judge(contents: Contents, distance: Vector | None, T: Vector, P: Vector) -> Line:
    """The risk at each point. It gives no warning."""
    # A pair of T and P is held as one complex number, so that `unique` finds the points that repeat.
    distinct, position = np.unique(T + 1j * P, return_inverse=True)
    samples = sampling.Samples(distinct.real, distinct.imag, lambda T, P: _outcome(contents, T, P), WEIGHTS.size)
    samples.fill()
    _settle(samples, distinct.real, contents.margin)
    hydrate_T, error, salt, inhibitor = (samples.values[position] / WEIGHTS).T.copy()
    labels = samples.labels[position]
    sorts: list[Any] = list(samples.sorts)
    verdict = np.array([sort.verdict for sort in sorts])[labels]
    structure = np.array([sort.structure for sort in sorts])[labels]
    free_water = np.array([sort.free_water for sort in sorts])[labels]
    subcooling = hydrate_T - T
    judged = np.select([subcooling > 0.0, subcooling > -contents.margin], UNSAFE, "safe")
    notes = dict.fromkeys(note for sort in sorts for note in sort.notes)
    where = {note: np.array([note in sort.notes for sort in sorts])[labels] for note in notes}
    where[UNCERTAIN] = np.abs(subcooling) < error
    doubts = tuple(Doubt("hydrate_T", note, points=points) for note, points in where.items() if points.any())
    fractions = np.maximum(salt, 0.0), np.maximum(inhibitor, 0.0)
    verdicts = np.where(verdict == "", judged, verdict)
    return Line(distance, T, P, hydrate_T, error, verdicts, structure, free_water, *fractions, doubts, contents)


def _settle(samples: sampling.Samples, T: Vector, margin: float) -> None:
    """Evaluate the points whose verdict hangs on the last digits, and the worst."""
    subcooling = samples.values[:, 0] - T
    samples.evaluate(np.flatnonzero(np.minimum(abs(subcooling), abs(subcooling + margin)) < CLOSE))
    for _ in range(MOST_RIVALS):
        worst = int(np.nan_to_num(samples.values[:, 0] - T, nan=-math.inf).argmax())
        if samples.is_exact[worst]:
            break
        samples.evaluate([worst])


def fields_of(result: Any, **changes: Any) -> dict[str, Any]:
    return {each.name: getattr(result, each.name) for each in dataclasses.fields(result)} | changes
