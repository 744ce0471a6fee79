"""A package as C functions, which a host simulator calls by address: no interpreter and no GIL."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from thermo_core.jit.blocks import Vector, memory_at
from thermo_core.jit.compiler import Routine, routine

_UNKNOWN_LENGTH = 1 << 40


@dataclass(frozen=True)
class NativeEntry:
    """Made by `native_entry`: addresses that stay valid while this object lives. Thread-safe; SI, per mole.

        int64 phase(void *fluid, double T, double P, double *x, int64 root, int64 want, double *out)
        int64 flash(void *fluid, int64 pair, double first, double second, double *z, int64 max_phases, double *out)

    Both return 0, or a key of `messages`. Amounts are normalised inside.

    `phase`: root is 0 liquid, 1 vapour, 2 the stable one; want adds 1 for thermal and 2 for composition derivatives.
    `out` is V, then (thermal) H, S, residual H, residual S, Cp, dV/dT, dV/dP; from position 8, ln phi; then (thermal)
    its derivatives by T and by P; then (composition) its n by n derivatives by mole numbers.

    `flash`: pair is 0 (T, P), 1 (P, H), 2 (P, S), 3 (P, vapour fraction), 4 (T, vapour fraction), 5 (T, V), 6 (U, V).
    `out` is T, P, the number of phases, and 1 if `max_phases` hid a stable phase; then for each phase its kind
    (0 liquid, 1 vapour, 5 solid), its fraction and its n mole fractions. The vapour comes first and solids last, and
    there are never more than `max_phases` in all. Only a setting of the package can bring solids about. A host that
    cannot hold one must refuse the result.
    """

    fluid: int
    """The address of the package's data, which both functions take as their first argument."""
    phase: int
    flash: int
    messages: Mapping[int, str]
    _memory: Vector = field(repr=False, compare=False)


Routines = tuple[Routine[..., int], Routine[..., int]]


def taking_addresses(one_phase: Routine[..., int], host_flash: Routine[..., int]) -> Routines:
    """The two routines with the arguments that a C caller gives."""

    @routine
    def phase(fluid: int, T: float, P: float, x: int, root: int, want: int, out: int) -> int:
        memory = memory_at(fluid, _UNKNOWN_LENGTH)
        return one_phase(memory, memory_at(x, int(memory[0])), T, P, root, want, memory_at(out, _UNKNOWN_LENGTH))

    @routine
    def flash(fluid: int, pair: int, first: float, second: float, z: int, max_phases: int, out: int) -> int:
        memory = memory_at(fluid, _UNKNOWN_LENGTH)
        amounts = memory_at(z, int(memory[0]))
        return host_flash(memory, amounts, pair, first, second, max_phases, memory_at(out, _UNKNOWN_LENGTH))

    return phase, flash


def make_entry(memory: Vector, routines: Routines, messages: Mapping[int, str]) -> NativeEntry:
    phase, flash = routines
    return NativeEntry(memory.ctypes.data, phase._address_for_c, flash._address_for_c, messages, memory)
