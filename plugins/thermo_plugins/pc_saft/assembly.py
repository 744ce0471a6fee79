"""From a package's parameters to the blocks of its kernel."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from thermo_core.kernels import Kernel, Matrix, Vector
from thermo_core.plugin import Parameters
from thermo_plugins.association.pairs import combined_bond
from thermo_plugins.association.sites import Sites
from thermo_plugins.common import symmetric_matrix
from thermo_plugins.pc_saft.kernel import pc_saft_kernel
from thermo_plugins.pc_saft.layout import Dipoles, Segments
from thermo_plugins.pc_saft.limits import SPHERES
from thermo_plugins.pc_saft.pairs import BOND
from thermo_plugins.pc_saft.pure import DEBYE, checked
from thermo_plugins.pc_saft.universal import DIPOLES, DISPERSION

BOLTZMANN = 1.380649e-23
SQUARE_DEBYE = 1e-49
"""Over 4 pi epsilon_0, in J m3."""
IN_POWERS = np.array([[1.0, 1.0, 1.0], [0.0, -1.0, -3.0], [0.0, 0.0, 2.0]])
"""From the coefficients of 1, (m - 1) / m and (m - 1) (m - 2) / m^2 to those of 1, 1 / m and 1 / m^2."""


def _universal(term: Mapping[str, Sequence[Sequence[float]]]) -> dict[str, Matrix]:
    return {name: IN_POWERS @ np.array(rows) for name, rows in term.items()}


def _segments(m: Vector, sigma: Vector, epsilon: Vector, kij: Matrix) -> Segments:
    size = np.outer(m, m) * (0.5 * np.add.outer(sigma, sigma)) ** 3
    energy = np.sqrt(np.outer(epsilon, epsilon)) * (1.0 - kij)
    orders = {"first_order": 12.0 * size * energy, "second_order": 6.0 * size * energy**2}
    return Segments(m.size, 0, number=m, sigma=sigma, epsilon=epsilon, **orders, **_universal(DISPERSION))


def _dipoles(m: Vector, sigma: Vector, epsilon: Vector, dipole: Vector) -> Dipoles:
    owner = np.flatnonzero(dipole)
    counted = np.clip(m[owner], 1.0, 2.0)
    return Dipoles(
        owner.size,
        0,
        owner=owner,
        strength=SPHERES * SQUARE_DEBYE / BOLTZMANN * (dipole[owner] / DEBYE) ** 2 / m[owner],
        root_epsilon=np.sqrt(epsilon[owner]),
        inverse_square_root=counted ** (-1.0 / 2.0),
        inverse_cube_root=counted ** (-1.0 / 3.0),
        inverse_sigma=2.0 / np.add.outer(sigma[owner], sigma[owner]),
        **_universal(DIPOLES),
    )


def _sites(names: Sequence[str], parameters: Parameters, sigma: Vector) -> Sites:
    """Many compounds have acceptors that bond only through a pair's record. Those with no partner are left out."""
    donors, acceptors = (parameters.vector(kind, names) for kind in ("donors", "acceptors"))
    pairs = [(i, j) for i in range(len(names)) if donors[i] for j in range(len(names)) if acceptors[j]]
    bonds = {(i, j): combined_bond(BOND, parameters, names[i], names[j]) for i, j in pairs}
    bonds = {pair: (epsilon, kappa) for pair, (epsilon, kappa) in bonds.items() if epsilon and kappa}
    givers, takers = sorted({i for i, _ in bonds}), sorted({j for _, j in bonds})
    counts = [donors[i] for i in givers] + [acceptors[j] for j in takers]
    sites = Sites(len(counts), len(givers), owner=givers + takers, count=counts)
    energies, volumes = sites.energy, sites.volume
    for (i, j), (epsilon, kappa) in bonds.items():
        at = givers.index(i), len(givers) + takers.index(j)
        energies[at], volumes[at] = epsilon, 6.0 / math.pi * kappa * (sigma[i] * sigma[j]) ** 1.5
    return sites


def assemble(names: Sequence[str], parameters: Parameters) -> Kernel:
    m, sigma, epsilon, dipole = (
        np.array([checked(kind, f"{kind} of {name!r}", parameters[kind, name].value) for name in names])
        for kind in ("m", "sigma", "epsilon_k", "mu")
    )
    sigma = sigma * math.cbrt(SPHERES)
    segments = _segments(m, sigma, epsilon, np.array(symmetric_matrix(parameters, "kij", names)))
    return pc_saft_kernel(segments, _dipoles(m, sigma, epsilon, dipole), _sites(names, parameters, sigma))
