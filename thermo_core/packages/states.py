"""The results of many flashes."""

import dataclasses
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_core.equilibrium.split import MAX_PHASES
from thermo_core.equilibrium.status import MESSAGES
from thermo_core.errors import InputError
from thermo_core.modeling.doubts import Doubt, rank, worst_first
from thermo_core.packages import batch, inputs
from thermo_core.packages.base import PackageBase, getter
from thermo_core.packages.batch import Array, Batch, Index
from thermo_core.packages.buffers import KIND_CODES
from thermo_core.packages.cautions import FIFTH_PHASE, Equilibrium, Found, by_message
from thermo_core.packages.pair_watch import SOLVENT_SHARE
from thermo_core.packages.phase import Phase
from thermo_core.packages.state import State, found_in
from thermo_core.support.lazy import Immutable, lazy
from thermo_core.support.notebook import data_frame, html_columns

OF_POINTS = (
    *("status", "solved", "phase_count", "T", "P", "vapor_fraction"),
    *("enthalpy", "entropy", "volume", "density", "internal_energy", "gibbs_energy"),
)
OF_PHASES = ("kind", "fraction", "phase_enthalpy", "phase_entropy", "phase_volume", "phase_density")
WITHOUT_ARRAY = ("cv", "speed_of_sound", "joule_thomson", "viscosity", "thermal_conductivity", "surface_tension")
SHOWN = {
    "T": "T (K)",
    "P": "P (Pa)",
    "phase_count": "phase_count",
    "vapor_fraction": "vapor_fraction",
    "density": "density (kg/m3)",
    "enthalpy": "enthalpy (J/mol)",
}
"""The columns of a notebook's table, with their headings."""


class States(Immutable):
    """Read-only arrays in the shape of the points, in SI units per mole. Made by `Package.flash_many`.

    `fraction`, `kind`, `x` and the `phase_` properties have a further axis of phases, in the order of `State.phases`;
    a phase that is not there has fraction 0 and is otherwise NaN. Every number of a failed point is NaN.
    """

    package: Any
    """The `Package` that made it."""
    _batch: Batch
    _checked: set[str]

    def __init__(self, package: PackageBase, found: Batch) -> None:
        self.package = package
        self._batch = found
        self._checked = set()

    status: NDArray[np.int8] = getter("status")
    """0 where the point is solved. Elsewhere it is the code of the failure, and `reason` gives its message."""
    solved: NDArray[np.bool_] = getter("solved")
    """True where the point is solved."""
    phase_count: NDArray[np.int8] = getter("phase_count")
    """The number of phases; 0 at a failed point."""
    T: Array = getter("T")
    """The temperature, in K."""
    P: Array = getter("P")
    """The pressure, in Pa."""
    vapor_fraction: Array = getter("vapor_fraction")
    """Moles of vapour per mole of feed."""
    enthalpy: Array = getter("enthalpy")
    """The enthalpy of all phases together, in J/mol."""
    entropy: Array = getter("entropy")
    """The entropy of all phases together, in J/(mol K)."""
    volume: Array = getter("volume")
    """The volume of all phases together, in m3/mol."""
    density: Array = getter("density")
    """The mass of all phases over their volume, in kg/m3."""
    internal_energy: Array = getter("internal_energy")
    """The internal energy, H - P V, in J/mol."""
    gibbs_energy: Array = getter("gibbs_energy")
    """The Gibbs energy, H - T S, in J/mol."""
    kind: NDArray[np.str_] = getter("kind")
    """The kind of each phase: "vapor", "liquid", "solid", or "" where there is none."""
    fraction: Array = getter("fraction")
    """Moles of each phase per mole of feed."""
    x: Array = getter("x")
    """The mole fractions of each phase, with the compounds on the last axis."""
    phase_enthalpy: Array = getter("phase_enthalpy")
    """The enthalpy of each phase, in J per mole of that phase."""
    phase_entropy: Array = getter("phase_entropy")
    """The entropy of each phase, in J/(mol K)."""
    phase_volume: Array = getter("phase_volume")
    """The molar volume of each phase, in m3/mol."""
    phase_density: Array = getter("phase_density")
    """The mass density of each phase, in kg/m3."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape to which the feeds and the two specifications were broadcast."""
        return self.status.shape

    def reason(self, index: Index) -> str:
        """Why a point failed, in the words of the error that `Package.flash` would raise; "solved" if it did not."""
        z, given = self._batch.point(index)
        status = int(self.status[index])
        if not status:
            return MESSAGES[status]
        remark = inputs.describe_options(self._batch.max_phases, self._batch.retrograde)
        try:
            return str(self.package._solvers.failure(status, z, given, remark))
        except InputError as error:
            return str(error)

    def state(self, index: Index) -> State:
        """One point flashed again, for the properties that have no array here. A failed point raises its error."""
        z, given = self._batch.point(index)
        options = {"max_phases": self._batch.max_phases, "retrograde": self._batch.retrograde}
        state: State = self.package.flash(z, **given, **options)
        return state

    @lazy
    def doubts(self) -> tuple[Doubt, ...]:
        """What may be far off at any point, worst first. Reading them gives no warning.

        Each doubt has the message of its worst point, and `points` says where it holds. Every point is judged, which
        takes longer than its flash did.
        """
        return self._doubts_at(batch.indices(self.solved))

    def to_frame(self) -> Any:
        """A pandas frame with a row for each point, in the order of `numpy.ravel`, and a column for each array.

        An array with an axis of phases gives a column for each phase that some point has: "fraction 0", "fraction 1"
        and so on, and for the mole fractions "x 0 methane". `frame.attrs["doubts"]` has the texts of the doubts, which
        are judged on a sample if there are more than 50 points.
        """
        columns = {name: getattr(self, name).ravel() for name in OF_POINTS}
        for k in range(self.phase_count.max(initial=0)):
            columns |= {f"{name} {k}": getattr(self, name)[..., k].ravel() for name in OF_PHASES}
            x = self.x[..., k, :]
            columns |= {f"x {k} {name}": x[..., i].ravel() for i, name in enumerate(self.package.names)}
        return data_frame(columns, doubts=self._sampled_doubts())

    def _sampled_doubts(self) -> list[Doubt]:
        """Those that bear on the arrays, from one point of each sort."""
        doubts = self._doubts_at(self._batch.unlike_points(self.solved))
        return [doubt for doubt in doubts if doubt.quantity not in WITHOUT_ARRAY]

    def _doubts_at(self, indices: Iterable[tuple[int, ...]]) -> tuple[Doubt, ...]:
        cautions = self.package._cautions
        worst: dict[Hashable, Doubt] = {}
        points: defaultdict[Hashable, NDArray[np.bool_]] = defaultdict(lambda: np.zeros(self.shape, dtype=bool))
        for index in indices:
            state = self._silent(index)
            found = found_in(cautions, state, None)
            if len(state.phases) == MAX_PHASES and self._batch.arrays["limited"][index]:
                found.append(("phases", FIFTH_PHASE))
            for topic, doubt in found:
                key = (topic, doubt.quantity)
                worst[key] = max(worst.get(key, doubt), doubt, key=rank)
                points[key][index] = True
        marked = [*((note, self.solved) for note in cautions.notes), *((worst[key], points[key]) for key in worst)]
        for _, where in marked:
            where.setflags(write=False)
        return worst_first(dataclasses.replace(doubt, phase=None, points=where) for doubt, where in marked)

    def _silent(self, index: tuple[int, ...]) -> Equilibrium:
        quiet = self.package._quiet
        T, P, z, found = self._batch.equilibrium(index)
        phases = [Phase(quiet, T, P, x, KIND_CODES[kind], kind, fraction) for x, kind, fraction in found]
        return Equilibrium(quiet, T, P, z, phases)

    def _warn_of_flashes(self) -> None:
        cautions = self.package._cautions
        for index in self._batch.unlike_points(self.solved & cautions.asks_at(self.T, self.P)):
            cautions.say(cautions.of_equilibrium(self._silent(index), only_new=True))

    def _warn_of_saturation(self) -> None:
        cautions = self.package._cautions
        points = self._batch.unlike_points(self.solved & (self._batch.array("phase_count") > 1))
        cautions.say(_worst_of(each for index in points for each in cautions.of_saturation(self._silent(index))))

    def _read(self, name: str) -> Any:
        quantity, cautions = name.removeprefix("phase_"), self.package._cautions
        if name == "x" and cautions.pairs.solvents:
            x, is_liquid = self._batch.array("x"), self._batch.array("kind") == "liquid"
            for solvent in cautions.pairs.solvents:
                if len(solutions := x[is_liquid & (x[..., solvent] >= SOLVENT_SHARE)]):
                    cautions.say(by_message(cautions.pairs.of_solution(self.package._quiet, solutions.max(axis=0))))
        if quantity in cautions.watched and name not in self._checked:
            self._checked.add(name)
            phases = [phase for index in self._batch.unlike_points(self.solved) for phase in self._silent(index).phases]
            phases = [phase for phase in phases if cautions.is_news(quantity, phase.T, phase.P, phase.x, phase._root)]
            if name == quantity:  # an incipient phase adds nothing to a total
                phases = [phase for phase in phases if phase.fraction > 0.0]
            cautions.say(_worst_of(each for phase in phases for each in cautions.of_phase(phase, [quantity])))
        return self._batch.array(name)

    def __repr__(self) -> str:
        return "\n  ".join([self._title(), *self._status_counts()])

    def _repr_html_(self) -> str:
        columns = {heading: self._batch.array(name).ravel() for name, heading in SHOWN.items()}
        return html_columns(self._title(), columns, doubts=self._sampled_doubts(), notes=self._status_counts())

    def _title(self) -> str:
        return f"States of {self.package.model.name}, shape {self.shape}"

    def _status_counts(self) -> list[str]:
        codes, counts = np.unique(self.status, return_counts=True)
        return [f"{count:,} with status {code}: {MESSAGES[code]}" for code, count in zip(codes, counts, strict=True)]


def _worst_of(found: Iterable[Found]) -> list[Found]:
    """The worst doubt under each topic."""
    return list(dict(sorted(found, key=lambda each: rank(each[1]))).items())
