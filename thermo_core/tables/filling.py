"""Properties for a phase where there is none of it.

A simulator interpolates between cells, and its phases slip past each other, so it needs every phase everywhere. An
absent phase takes the composition that it has in the nearest cell where it is present, at the cell's own T and P.
"""

import contextlib
from collections.abc import Sequence

import numpy as np

from thermo_core.errors import ThermoError
from thermo_core.files.names import Array
from thermo_core.packages.package import Package
from thermo_core.tables.cells import ROOTS, Part, properties_of

Cells = Sequence[Sequence[dict[str, Part]]]
"""A row for each pressure, with the parts of each temperature."""

MOST_CHANGE = 2.0
"""By a larger factor in density, the model has given the other root: a liquid for a gas, or a gas for a liquid."""


def filled(package: Package, T: Array, P: Array, cells: Cells, spare: dict[str, Part | None]) -> Cells:
    """The cells with all the parts that `spare` names.

    A part that no cell has is carried over from its spare. With none, it is a copy of the cell's largest part.
    """
    result = [[dict(cell) for cell in row] for row in cells]
    for name in spare:
        present = np.array([[name in cell for cell in row] for row in cells])
        sources = nearest(present)
        for i, j in np.argwhere(~present).tolist():
            near_i, near_j = sources[:, i, j]
            source = cells[near_i][near_j][name] if present.any() else spare[name]
            if source is not None:
                result[i][j][name] = carried_over(package, name, source, T.item(j), P.item(i))
    for row in result:
        for cell in row:
            largest = max(cell.values(), key=lambda part: part.mass_fraction)
            cell.update({name: largest._replace(mass_fraction=0.0) for name in spare if name not in cell})
    return result


def nearest(present: np.ndarray) -> np.ndarray:
    """The row and the column, along the first axis, of the nearest cell at which `present` is true."""
    from scipy.ndimage import distance_transform_edt

    return np.asarray(distance_transform_edt(~present, return_distances=False, return_indices=True))


def carried_over(package: Package, name: str, source: Part, T: float, P: float) -> Part:
    """The phase of `source` at T and P. Where the model has no such phase, it keeps the source's properties.

    A gas's density and its derivatives then still follow the ideal gas, but rise no further than to twice the source's.
    """
    held = source.properties
    if name == "gas":
        factor = min(P / source.phase.P * source.phase.T / T, MOST_CHANGE)
        held = held._replace(density=factor * held.density, ddensity_dT=factor * held.ddensity_dT)
    with contextlib.suppress(ThermoError):
        phase = package.phase(source.phase.x, T=T, P=P, kind=ROOTS[name])
        if 1.0 / MOST_CHANGE < phase.density / held.density < MOST_CHANGE:
            properties = properties_of(phase)
            if properties.is_possible:
                return Part(phase, 0.0, properties)
    return Part(source.phase, 0.0, held)
