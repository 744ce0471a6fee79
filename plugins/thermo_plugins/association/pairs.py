"""Which two compounds can bond, and the parameters of their bond."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from thermo_core import InputError
from thermo_core.plugin import Parameters


class BondNames(NamedTuple):
    """What a model calls the energy and the volume of a bond: within one compound, and between two."""

    energy: str
    volume: str
    cross_energy: str
    cross_volume: str


def can_bond(parameters: Parameters, first: str, second: str) -> bool:
    """Whether one of the two has donors and the other acceptors."""

    def gives(donor: str, acceptor: str) -> bool:
        return parameters["donors", donor].value > 0.0 and parameters["acceptors", acceptor].value > 0.0

    return gives(first, second) or gives(second, first)


def without_bond(names: BondNames, pair: tuple[str, str], given: Mapping[str, float]) -> dict[str, float]:
    """The other given parameters of a pair that cannot bond. A matrix holds zeros for its bond; all else is refused."""
    cross = names.cross_energy, names.cross_volume
    if any(given.get(name) for name in cross):
        raise InputError(
            f"{pair[0]!r} and {pair[1]!r} cannot bond, so they take no {' or '.join(cross)}. Give one "
            "donors and the other acceptors, as in pure={compound: {'acceptors': 1}}."
        )
    return {name: value for name, value in given.items() if name not in cross}


def combined_bond(names: BondNames, parameters: Parameters, first: str, second: str) -> tuple[float, float]:
    """The energy and the volume of a bond: the pair's own, or else the arithmetic and the geometric mean (CR-1)."""
    energies, volumes = (parameters.vector(name, (first, second)) for name in (names.energy, names.volume))
    energy = parameters.get((names.cross_energy, first, second))
    volume = parameters.get((names.cross_volume, first, second))
    return (
        energy.value if energy else 0.5 * (energies[0] + energies[1]),
        volume.value if volume else math.sqrt(volumes[0] * volumes[1]),
    )
