"""The arrays of doubles in which compiled solvers take their input and leave their results.

Nothing but this module and `packing`, its compiled side, knows where a number lies in such an array. With ten
compounds a call of ln phi takes under 2 us in all and a simple flash about 12 us, so each function here says what its
form saves over the plain one.
"""

import functools
import struct
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy import empty, ndarray
from numpy.typing import NDArray

from thermo_core.compounds import Compound, composition
from thermo_core.compounds.composition import PLAIN_NUMBERS
from thermo_core.equilibrium import one_phase as layout
from thermo_core.equilibrium.flash import FLASHES
from thermo_core.equilibrium.labels import kind_of
from thermo_core.equilibrium.one_phase import LN_PHI, one_phase
from thermo_core.equilibrium.split import MAX_PHASES, Split
from thermo_core.equilibrium.status import MESSAGES, NO_SOLUTION, NOT_CONVERGED
from thermo_core.errors import ConvergenceError, NoSolutionError
from thermo_core.jit.blocks import Matrix, Vector, offset_of, size_of, view
from thermo_core.kernels.contract import COMPOSITION, LIQUID, SOLID, THERMAL, VAPOR
from thermo_core.kernels.fluid import Fluid
from thermo_core.kernels.settings import SOLIDS_SLOT
from thermo_core.packages import inputs, packing
from thermo_core.packages.packing import in_place, ln_phi_in_place
from thermo_core.packages.pair_watch import reaches_any

KINDS = {VAPOR: "vapor", LIQUID: "liquid", SOLID: "solid"}
"""The public name of each kind of phase that a solver reports."""
KIND_CODES = {name: code for code, name in KINDS.items()}

Made = TypeVar("Made")

_DOUBLE = 8  # bytes
_FLASHES = {pair: in_place(flash) for pair, flash in FLASHES.items()}
_LOOPS = {pair: packing.loop_over(flash) for pair, flash in FLASHES.items()}
_FRACTION_AT, _KIND_AT, _X_AT = (offset_of(Split, field, 0, 0) for field in ("fraction", "kind", "x"))
# A buffer holds whole numbers as doubles. Under float keys they are looked up with no call of int() first.
_ROOTS = {float(code): code for code in KINDS}
_KIND_NAMES = {float(code): name for code, name in KINDS.items()}


def _reader_of(**counts: int) -> Any:
    """A function that gives the first `count` numbers of each named field of a `Split`, as one tuple of floats.

    One such call takes as long as reading two numbers from the array by their indices.
    """
    code, end = "", 0
    for field, count in counts.items():
        start = offset_of(Split, field, 0, 0)
        code += f"{_DOUBLE * (start - end)}x{count}d"
        end = start + count
    return struct.Struct(code).unpack_from


_read_outcome = _reader_of(T=1, P=1, count=1, limited=1)
_READ_PHASES = {float(count): _reader_of(fraction=count, kind=count, root=count) for count in range(1, MAX_PHASES + 1)}


@functools.cache
def _phase_places(size: int) -> dict[float, list[tuple[slice, int, int, int]]]:
    """By the number of phases, where each has its x in the buffer, and its fraction, kind and root in `_READ_PHASES`.

    Working them out for each flash would cost it 0.15 us.
    """
    x = [slice(_X_AT + k * size, _X_AT + (k + 1) * size) for k in range(MAX_PHASES)]
    return {
        float(count): [(x[k], k, count + k, 2 * count + k) for k in range(count)] for count in range(1, MAX_PHASES + 1)
    }


_POINT_COLUMNS = {
    "status": (packing.STATUS, np.int8),
    "phase_count": (packing.COUNT, np.int8),
    "limited": (packing.LIMITED, np.bool_),
    "T": (packing.T, np.float64),
    "P": (packing.P, np.float64),
    "vapor_fraction": (packing.VAPOR_FRACTION, np.float64),
    "enthalpy": (packing.ENTHALPY, np.float64),
    "entropy": (packing.ENTROPY, np.float64),
    "volume": (packing.VOLUME, np.float64),
    "density": (packing.DENSITY, np.float64),
}
_PHASE_COLUMNS = {
    "kind_code": packing.KIND,
    "fraction": packing.FRACTION,
    "phase_enthalpy": packing.PHASE_ENTHALPY,
    "phase_entropy": packing.PHASE_ENTROPY,
    "phase_volume": packing.PHASE_VOLUME,
    "phase_density": packing.PHASE_DENSITY,
}


def _scalar(position: int) -> Any:
    return property(lambda thermal: thermal.buffer.item(position))


class Thermal:
    """What one evaluation of a phase gives. Most callers want one number of it, so each is read only when asked for."""

    def __init__(self, buffer: Vector, size: int) -> None:
        self.buffer = buffer
        self._size = size

    volume: float = _scalar(layout.VOLUME)
    enthalpy: float = _scalar(layout.ENTHALPY)
    entropy: float = _scalar(layout.ENTROPY)
    residual_enthalpy: float = _scalar(layout.RESIDUAL_ENTHALPY)
    residual_entropy: float = _scalar(layout.RESIDUAL_ENTROPY)
    cp: float = _scalar(layout.CP)
    dV_dT: float = _scalar(layout.DV_DT)
    dV_dP: float = _scalar(layout.DV_DP)

    @property
    def ln_phi(self) -> Vector:
        return self._row(0)

    @property
    def dln_phi_dT(self) -> Vector:
        return self._row(1)

    @property
    def dln_phi_dP(self) -> Vector:
        return self._row(2)

    def _row(self, number: int) -> Vector:
        start = LN_PHI + number * self._size
        return self.buffer[start : start + self._size]


class Solvers:
    """The compiled solvers of one fluid, which `memory` holds. They raise errors, and never warn."""

    def __init__(self, model_name: str, compounds: Sequence[Compound], memory: Vector) -> None:
        self.model_name = model_name
        self.compounds = compounds
        self.memory = memory
        self.size = len(compounds)
        self._shape = (self.size,)
        self._pack_into: Callable[..., None] = struct.Struct(f"{self.size}d").pack_into
        self._flash_length = size_of(Split, self.size) + self.size
        self._phase_length = LN_PHI + 3 * self.size
        self._last, self._last_bytes = slice(-self.size, None), -_DOUBLE * self.size
        self._ln_phi = slice(LN_PHI, LN_PHI + self.size)
        self._spare_ln_phi = slice(LN_PHI + self.size, LN_PHI + 2 * self.size)
        self._phase_places = _phase_places(self.size)

    def _with_amounts(self, amounts: Any, length: int) -> Vector:
        """A new array of this length that ends with the amounts.

        Input and result share the array, as each one that is made and passed costs 0.15 us. Plain numbers are put in
        unread, which saves 3 us: the compiled code checks their values, and `failure` has the reader name a fault.
        """
        buffer = empty(length)
        kind = type(amounts)
        if kind is list or kind is tuple:
            for value in amounts:
                if value.__class__ is not float and type(value) not in PLAIN_NUMBERS:
                    break
            else:
                try:
                    self._pack_into(buffer, self._last_bytes, *amounts)  # in half the time of assigning a list
                    return buffer
                except (struct.error, OverflowError):
                    pass
        elif kind is ndarray and amounts.dtype.kind in "fiu" and amounts.shape == self._shape:
            buffer[self._last] = amounts
            return buffer
        buffer[self._last] = composition.read_amounts(self.compounds, amounts)
        return buffer

    def amounts(self, amounts: Any) -> Vector:
        """The amounts as an array, for a compiled routine that checks their values itself."""
        return self._with_amounts(amounts, self.size)

    def amounts_of(self, buffer: Vector) -> Vector:
        """The amounts that `flash` or `one_phase` was given."""
        return buffer[self._last]

    def failure(self, status: int, amounts: Vector, given: Mapping[str, Any], remark: str = "") -> ConvergenceError:
        """The error for a solver's status. Raises `InputError` instead where the input is at fault."""
        z = composition.fractions(composition.read_amounts(self.compounds, amounts.tolist()))
        wanted = ", ".join(inputs.describe(name, inputs.read_value(name, value)) for name, value in given.items())
        feed = inputs.describe_feed(self.compounds, z)
        error = NoSolutionError if status == NO_SOLUTION else ConvergenceError
        message = f"{self.model_name}: {MESSAGES[status]}. Specification: {wanted}{remark}. Feed: {feed}."
        has_solids = view(Fluid, self.memory).settings[SOLIDS_SLOT]
        if has_solids and status == NOT_CONVERGED and np.count_nonzero(z) >= MAX_PHASES:
            message += " The state may need more than four phases, solids included: leave out a trace that freezes."
        return error(message)

    def compile(self) -> None:
        """Compile every routine that is called from here, or load it from the cache."""
        ln_phi_in_place.compile()
        for pair in FLASHES:
            _FLASHES[pair].compile()
            _LOOPS[pair].compile()

    # A flash leaves a buffer that holds the `Split`, and then the amounts of the feed.

    def flash(
        self, z: Any, pair: tuple[int, int], a: float, b: float, max_phases: int, retrograde: bool
    ) -> tuple[Vector, tuple[float, float, float, float]]:
        """The buffer, and from it T, P, the number of phases, and whether more are stable than were allowed.

        `pair` is a key of `FLASHES`, and a and b are the values of its two quantities.
        """
        first, second = pair
        buffer = self._with_amounts(z, self._flash_length)
        status = _FLASHES[pair].unchecked(self.memory, first, a, second, b, max_phases, retrograde, buffer)
        if status:
            given = {inputs.NAMES[first]: a, inputs.NAMES[second]: b}
            raise self.failure(status, self.amounts_of(buffer), given, inputs.describe_options(max_phases, retrograde))
        return buffer, _read_outcome(buffer)

    def is_limited(self, buffer: Vector) -> bool:
        """Whether more phases are stable than the flash was allowed."""
        *_, limited = _read_outcome(buffer)
        return bool(limited)

    def reaches(self, pairs: Matrix, buffer: Vector, count: float) -> int:
        """Whether a flash's feed reaches one of the pairs that a `PairWatch` waits for."""
        return reaches_any.unchecked(pairs, buffer, self.size, count > 1.0 or buffer.item(_KIND_AT) != VAPOR)

    def vapor_fraction_of(self, buffer: Vector) -> float:
        """Read without making the phases, which takes 0.7 us and more."""
        return buffer.item(_FRACTION_AT) if buffer.item(_KIND_AT) == VAPOR else 0.0

    def phases_of(
        self, buffer: Vector, count: float, make: Callable[..., Made], owner: object, T: float, P: float
    ) -> tuple[Made, ...]:
        """`make(owner, T, P, x, root, kind, fraction)` for each phase. Its mole fractions x are a read-only view.

        Making the phases here, and not from a list of their values, saves 0.1 us.
        """
        buffer.setflags(False)  # type: ignore[call-arg]  # write=False takes twice as long
        numbers, phases = _READ_PHASES[count](buffer), []
        for x, fraction, kind, root in self._phase_places[count]:
            phases.append(
                make(owner, T, P, buffer[x], _ROOTS[numbers[root]], _KIND_NAMES[numbers[kind]], numbers[fraction])
            )
        return tuple(phases)

    # `one_phase` leaves a buffer that holds the volume, ln phi twice, and then the amounts.

    def one_phase(self, amounts: Any, T: float, P: float, root: int) -> tuple[Vector, Vector]:
        """The buffer of a phase without derivatives, and a spare ln phi that the caller may change or give away.

        The spare is copied by the compiled code, which saves 0.1 us over `ln_phi_of`.
        """
        buffer = self._with_amounts(amounts, self._phase_length)
        status = ln_phi_in_place.unchecked(self.memory, T, P, root, buffer)
        if status:
            raise self.failure(status, self.amounts_of(buffer), {"T": T, "P": P})
        return buffer, buffer[self._spare_ln_phi]

    def volume_of(self, buffer: Vector) -> float:
        return buffer.item(layout.VOLUME)

    def ln_phi_of(self, buffer: Vector) -> Vector:
        """A copy, which the caller may change."""
        return buffer[self._ln_phi].copy()

    # The rest of a phase's properties are worked out from its mole fractions, when they are asked for.

    def _evaluate(self, x: Vector, T: float, P: float, root: int, want: int, rows: int) -> Vector:
        """Read-only: the scalar results, and then `rows` rows of results with a number for each compound."""
        buffer = np.zeros(LN_PHI + rows * self.size)
        status = one_phase.unchecked(self.memory, x, T, P, root, want, buffer)
        if status:
            raise self.failure(status, x, {"T": T, "P": P})
        buffer.setflags(write=False)
        return buffer

    def thermal(self, x: Vector, T: float, P: float, root: int) -> Thermal:
        return Thermal(self._evaluate(x, T, P, root, THERMAL, rows=3), self.size)

    def dln_phi_dn(self, x: Vector, T: float, P: float, root: int) -> Matrix:
        buffer = self._evaluate(x, T, P, root, COMPOSITION, rows=3 + self.size)
        return buffer[-(self.size**2) :].reshape(self.size, self.size)

    def kind(self, x: Vector, T: float, P: float, root: int) -> str:
        return KINDS[kind_of(view(Fluid, self.memory), T, P, np.maximum(x, 1e-100), root)]


class PointTable:
    """The results of many flashes: an array for each property, with the points along its first axis.

    The compiled loop writes one row of numbers a point. A thread files its rows here after each chunk of points, so
    that the rows of all points never exist beside the arrays.
    """

    def __init__(self, solvers: Solvers, count: int, pair: tuple[int, int], max_phases: int, retrograde: bool) -> None:
        self._solvers, self._pair, self._max_phases, self._retrograde = solvers, pair, max_phases, retrograde
        self._stop = np.zeros(1)
        self.arrays: dict[str, NDArray[Any]] = {name: empty(count, kind) for name, (_, kind) in _POINT_COLUMNS.items()}
        self.arrays |= {name: empty((count, max_phases)) for name in _PHASE_COLUMNS}
        self.arrays["x"] = empty((count, max_phases, solvers.size))

    @staticmethod
    def width(compound_count: int, max_phases: int) -> int:
        """How many numbers a point has."""
        return packing.PHASES + max_phases * (packing.X + compound_count)

    def solve(self, part: slice, feeds: Matrix, a: Vector, b: Vector) -> None:
        """Flash the points `part`, which have these feeds and these values of the two specified quantities."""
        (first, second), n, max_phases = self._pair, self._solvers.size, self._max_phases
        rows = empty((a.size, self.width(n, max_phases)))
        loop = _LOOPS[self._pair].unchecked
        loop(self._solvers.memory, feeds, first, a, second, b, max_phases, self._retrograde, self._stop, rows)
        if self._stop[0]:
            return
        phases = rows[:, packing.PHASES :].reshape(a.size, max_phases, packing.X + n)
        for name, (column, _) in _POINT_COLUMNS.items():
            self.arrays[name][part] = rows[:, column]
        for name, column in _PHASE_COLUMNS.items():
            self.arrays[name][part] = phases[..., column]
        self.arrays["x"][part] = phases[..., packing.X :]

    def stop(self) -> None:
        """End the compiled loops of all threads after their present point."""
        self._stop[0] = 1.0
