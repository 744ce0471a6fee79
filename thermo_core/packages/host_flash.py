"""The flash as a host simulator calls it: one routine for every specification, and a flat result."""

from thermo_core.equilibrium.flash import FLASHES, energy_volume, isothermal, monotonic, saturated
from thermo_core.equilibrium.one_phase import one_phase
from thermo_core.equilibrium.specification import INTERNAL_ENERGY, PRESSURE, VAPOR_FRACTION
from thermo_core.equilibrium.split import Split
from thermo_core.equilibrium.status import BAD_SPECIFICATION
from thermo_core.jit.blocks import Vector, new
from thermo_core.jit.compiler import routine
from thermo_core.jit.elementary import copy
from thermo_core.kernels.contract import OK
from thermo_core.kernels.native import taking_addresses

_PAIRS = tuple(FLASHES)


@routine
def host_flash(memory: Vector, z: Vector, pair: int, a: float, b: float, max_phases: int, out: Vector) -> int:
    """See `NativeEntry`."""
    if not 0 <= pair < len(_PAIRS):
        return BAD_SPECIFICATION
    first, second = _PAIRS[pair]
    split = new(Split, z.size)
    if second == PRESSURE:
        status = isothermal(memory, z, first, a, second, b, max_phases, 0, split.buffer)
    elif second == VAPOR_FRACTION:
        status = saturated(memory, z, first, a, second, b, max_phases, 0, split.buffer)
    elif second == INTERNAL_ENERGY:
        status = energy_volume(memory, z, first, b, second, a, max_phases, 0, split.buffer)
    else:
        status = monotonic(memory, z, first, a, second, b, max_phases, 0, split.buffer)
    if status != OK:
        return status
    out[0], out[1], out[2], out[3] = split.T, split.P, split.count, split.limited
    for k in range(split.count):
        phase = out[4 + k * (2 + z.size) :]
        phase[0], phase[1] = split.kind[k], split.fraction[k]
        copy(split.x[k], phase[2:])
    return OK


FOR_HOSTS = taking_addresses(one_phase, host_flash)
