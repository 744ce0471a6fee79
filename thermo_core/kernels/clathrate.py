"""The van der Waals-Platteeuw model of structures I, II and H, and the contract of a hydrate model's solution.

Potentials are those of water over RT, measured down from the empty lattice: the phase with the highest is stable.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from thermo_core.jit.blocks import Block, Matrix, Vector, array, new, view
from thermo_core.jit.compiler import Routine, address_for, by_address, inline, routine
from thermo_core.jit.elementary import dot, exp, fill, log, quick_exp
from thermo_core.units.constants import R

STRUCTURES = ("sI", "sII", "sH")
CAVITIES_PER_WATER = (1 / 23, 3 / 23, 2 / 17, 1 / 17, 5 / 34, 1 / 34)
"""Cavities are always in this order: the small and the large of each structure. The two small ones of sH are one."""
SII_SMALL, SII_LARGE, SH_SMALL, SH_LARGE = 2, 3, 4, 5
SH_VACANCY = 1e-30
"""An empty large cavity of sH has this weight in place of 1, since the structure does not stand without its guest."""
ICE_POINT = 273.15
BOLTZMANN = 1.380649e-23
NODES = 64
_CORRELATION, _KIHARA = 1, 2


class Reference(NamedTuple):
    """The properties of one structure's empty lattice minus those of liquid water or ice, at 273.15 K."""

    potential: float
    """The difference in chemical potential, in J/mol."""
    enthalpy: float
    """The difference in enthalpy, in J/mol."""
    volume: float
    """The difference in volume, in m3/mol."""
    cp: float = 0.0
    """The difference in heat capacity, in J/(mol K)."""
    cp_slope: float = 0.0
    """In J/(mol K^2). At the temperature T, the difference in heat capacity is cp + cp_slope (T - 273.15 K)."""


class Langmuir(NamedTuple):
    """A guest in one cavity, described by a correlation of its Langmuir constant C in 1/Pa.

    C = (A / T) exp(B / T + B_cold max(1/T - 1/T_cold, 0))
    """

    A: float
    """In K/Pa."""
    B: float
    """In K."""
    B_cold: float = 0.0
    """In K. It is added to the slope of ln(C T) in 1/T below `T_cold`."""
    T_cold: float = ICE_POINT
    """In K."""


class Kihara(NamedTuple):
    """A guest in a spherical cavity of one shell, with the cell potential of McKoy and Sinanoglu."""

    core: float
    """The radius of the guest's hard core, in m."""
    sigma: float
    """The distance between the cores at which the pair potential is zero, in m."""
    epsilon: float
    """The depth of the pair potential over Boltzmann's constant, in K."""
    radius: float
    """The radius of the cavity, in m."""
    coordination: float
    """The number of water molecules in the cavity's wall."""


class Lattice(Block):
    """Made by `make_lattice`: the constants of the hydrate structures, with their cavities for n compounds."""

    gas_constant: float
    """The gas constant that goes with these constants, in J/(mol K)."""
    _reference_pressure: float
    _mean_temperature: int
    _structures: int
    """Two, or three if some compound is a large guest of sH and another enters the small cavities."""
    _reference: Matrix = array(4, 5)
    _volume_slope: Vector = array(2)
    _form: Matrix = array("n", 6)
    _constants: Vector = array("n", 6, 5)
    _guest_volume: Matrix = array("n", 2)
    _widening: Vector = array("n")
    _node: Vector = array(NODES)
    _weight: Vector = array(NODES)


class Potentials(Block):
    """What `enclathrate` reads and fills in, for water and n compounds at one T and P.

    Each potential is that of water in the empty lattice minus that in the phase, over RT, for sI and for sII. The
    phase with the highest value is the stable one.
    """

    ln_water_activity: float
    """The natural logarithm of the activity of water in the aqueous solution. The caller sets it."""
    hydrate: Vector = array(2)
    """The potential of the filled hydrate."""
    liquid: Vector = array(2)
    """The potential of the aqueous solution. That of pure liquid water is higher by `ln_water_activity`."""
    ice: Vector = array(2)
    """The potential of ice."""
    fugacity: Vector = array("n")
    """Each compound's fugacity, in Pa. The caller sets it."""
    occupancy: Matrix = array(4, "n")
    """The share of the cavities that each compound fills. The rows are sI small, sI large, sII small, sII large."""


class Structures(Block):
    """`Potentials` with structure H as a third. A structure that has no guests has 0 in `hydrate`."""

    ln_water_activity: float
    hydrate: Vector = array(3)
    liquid: Vector = array(3)
    ice: Vector = array(3)
    fugacity: Vector = array("n")
    occupancy: Matrix = array(6, "n")
    langmuir: Matrix = array(6, "n")
    """The constants, in 1/Pa, that give those occupancies at these fugacities."""


class Solution(Block):
    """Made by `make_solution`: the aqueous solution of a hydrate model, with n solutes."""

    _address: int
    data: Vector = array("m")
    """The parameters, as `make_solution` was given them."""


@functools.cache
def _quadrature() -> tuple[Vector, Vector]:
    return np.polynomial.legendre.leggauss(NODES)


def make_lattice(
    liquid: Sequence[Reference],
    ice: Sequence[Reference],
    guests: Sequence[Sequence[Langmuir | Kihara | None]],
    *,
    gas_constant: float = R,
    reference_pressure: float = 0.0,
    mean_temperature: bool = False,
) -> Lattice:
    """Collect the constants of the van der Waals-Platteeuw model for structures I and II.

    Args:
        liquid: The `Reference` against liquid water, for sI and for sII.
        ice: The same against ice.
        guests: Four cavities for each compound: sI small, sI large, sII small and sII large. None stands for a cavity
            that the compound does not enter.
        gas_constant: The value with which the constants were published, in J/(mol K).
        reference_pressure: The pressure at which each `Reference` holds, in Pa.
        mean_temperature: Whether the pressure term is taken halfway between T and 273.15 K, as some sources take it.
    """
    node, weight = _quadrature()
    lattice = Lattice(len(guests), _reference=[*liquid, *ice], _node=(node + 1.0) / 2.0, _weight=weight / 2.0)
    lattice.gas_constant, lattice._reference_pressure = gas_constant, reference_pressure
    lattice._mean_temperature, lattice._structures = mean_temperature, 2
    for i, cavities in enumerate(guests):
        for cavity, given in zip(range(4), cavities, strict=True):
            _set_cavity(lattice, i, cavity, given)
    return lattice


def _set_cavity(lattice: Lattice, i: int, cavity: int, given: Langmuir | Kihara | None) -> None:
    if given is not None:
        lattice._form[i, cavity] = _KIHARA if isinstance(given, Kihara) else _CORRELATION
        lattice._constants[i, cavity, : len(given)] = given


def extend_lattice(
    lattice: Lattice,
    *,
    volume_slope: Sequence[float] = (0.0, 0.0),
    guest_volume: Sequence[Sequence[float]] = (),
    widening: Sequence[float] = (),
    structure_H: Sequence[Langmuir | Kihara | None] = (),
) -> Lattice:
    """Copy a lattice, and add terms to the copy.

    Args:
        lattice: What `make_lattice` gave.
        volume_slope: The change of `Reference.volume` with pressure, in m3/(mol Pa), for sI and for sII.
        guest_volume: For each compound, the v of a factor exp(-v P / RT) on its Langmuir constants, in m3/mol, for sI
            and for sII.
        widening: For each compound, what is added to ln C of the two small cavities beside a large sII cavity that it
            fills.
        structure_H: For each compound, its large cavity of sH, or None. sH takes its small cavities and its reference
            properties from sII.
    """
    extended = view(Lattice, lattice.buffer.copy())
    extended._volume_slope[:] = volume_slope
    if len(guest_volume):
        extended._guest_volume[:] = guest_volume
    if len(widening):
        extended._widening[:] = widening
    if any(structure_H) and lattice._form[:, SII_SMALL].any():
        extended._structures = 3
        for i, given in zip(range(lattice.n), structure_H, strict=True):
            _set_cavity(extended, i, SH_LARGE, given)
    return extended


def is_guest(lattice: Lattice, i: int) -> bool:
    """Whether compound i enters any cavity."""
    return bool(lattice._form[i].any())


@by_address
def _activity(address: int, solution: Solution, T: float, P: float, x: Vector, fugacity: Vector) -> float:
    raise NotImplementedError


def make_solution(activity: Routine[..., float], n: int, data: Vector) -> Solution:
    """Join the routine that describes a hydrate model's aqueous solution to its parameters.

    Args:
        activity: `activity(solution, T, P, x, fugacity)` returns ln of the activity of water, or NaN, at T in K and P
            in Pa. x holds the gas-free mole fractions of the solutes, with a salt counted undissociated. `fugacity`
            comes with those of the gas's compounds, in Pa, and then n zeros. The routine fills in those of the solutes
            that are guests.
        n: The number of solutes.
        data: The parameters, which the routine finds in `solution.data`.
    """
    return Solution(n, data.size, _address=address_for(_activity, activity), data=data)


@inline
def dissolve(solution: Solution, T: float, P: float, x: Vector, out: Structures) -> None:
    out.ln_water_activity = _activity(solution._address, solution, T, P, x, out.fugacity)


@inline
def _shell(inner: float, outer: float, core: float, power: int) -> float:
    """McKoy and Sinanoglu's delta(N) + (a/R) delta(N + 1), from the reciprocal distances to the wall."""
    near, far = inner**power, outer**power
    return (near - far) / power + core * (near * inner - far * outer) / (power + 1)


@routine
def langmuir_constant(lattice: Lattice, i: int, cavity: int, T: float) -> float:
    """Of compound i at zero pressure, in 1/Pa."""
    form, given = lattice._form[i, cavity], lattice._constants[i, cavity]
    if form == _CORRELATION:
        return float(given[0] / T * exp(given[1] / T + given[2] * max(1.0 / T - 1.0 / given[3], 0.0)))
    if form != _KIHARA:
        return 0.0
    radius = given[3]
    core, attraction, depth = given[0] / radius, (given[1] / radius) ** 6, 2.0 * given[4] * given[2] / T
    total = 0.0
    for k in range(NODES):
        r = lattice._node[k] * (1.0 - core)
        inner, outer = 1.0 / (1.0 - r - core), 1.0 / (1.0 + r - core)
        energy = depth * attraction / r * (attraction * _shell(inner, outer, core, 10) - _shell(inner, outer, core, 4))
        total += lattice._weight[k] * quick_exp(min(-energy, 700.0)) * r * r
    return float(4.0 * math.pi / (BOLTZMANN * T) * radius**3 * (1.0 - core) * total)


@inline
def _pure_water(lattice: Lattice, row: int, T: float, P: float, ln_ratio: float) -> float:
    given, T0 = lattice._reference[row], ICE_POINT
    cp, slope = given[3], given[4]
    thermal = (given[1] - cp * T0 + slope * T0 * T0 / 2.0) * (1.0 / T - 1.0 / T0) + (cp - slope * T0) * ln_ratio
    rise = P - lattice._reference_pressure
    volume = given[2] + 0.5 * lattice._volume_slope[row % 2] * rise
    work = volume * rise / ((T + T0) / 2.0 if lattice._mean_temperature else T)
    return float((given[0] / T0 + thermal + slope * (T0 - T) / 2.0 + work) / lattice.gas_constant)


@inline
def _widen(lattice: Lattice, out: Structures) -> float:
    """Let each large cavity of sII act on two small ones, and return what that adds to the potential of sII.

    The three cavities are one site, whose partition function is (1 + S)^2 + sum C f (1 + g S)^2. S is the sum of C f in
    a small cavity, and g = exp(widening). The constants are replaced by those of independent cavities that are as full.
    """
    small, large = out.langmuir[SII_SMALL], out.langmuir[SII_LARGE]
    S = dot(small, out.fugacity)
    empty = filled = 1.0
    for i in range(lattice.n):
        if large[i] > 0.0:
            g = exp(lattice._widening[i])
            ratio = (1.0 + g * S) / (1.0 + S)
            share = large[i] * out.fugacity[i] * ratio
            empty, filled = empty + share, filled + share * g
            large[i] *= ratio * ratio
    for i in range(lattice.n):
        small[i] *= filled / empty
    return float(CAVITIES_PER_WATER[SII_SMALL] * log((1.0 + S) / (1.0 + S * filled / empty)))


@routine
def fill_structures(lattice: Lattice, T: float, P: float, out: Structures) -> None:
    """Fill in the potentials and occupancies, from the fugacities and the activity of water that `out` holds."""
    ln_ratio, compression = log(ICE_POINT / T), P / (lattice.gas_constant * T)
    for structure in range(2):
        out.liquid[structure] = _pure_water(lattice, structure, T, P, ln_ratio) - out.ln_water_activity
        out.ice[structure] = _pure_water(lattice, 2 + structure, T, P, ln_ratio)
    out.liquid[2], out.ice[2] = out.liquid[1], out.ice[1]
    widens = False
    for i in range(lattice.n):
        for cavity in range(6):
            out.langmuir[cavity, i] = langmuir_constant(lattice, i, cavity, T) if lattice._form[i, cavity] else 0.0
        for structure in range(2):
            if lattice._guest_volume[i, structure] != 0.0:
                factor = exp(-lattice._guest_volume[i, structure] * compression)
                out.langmuir[2 * structure, i] *= factor
                out.langmuir[2 * structure + 1, i] *= factor
        if lattice._structures == 3:
            out.langmuir[SH_SMALL, i] = out.langmuir[SII_SMALL, i]
            out.langmuir[SH_LARGE, i] /= SH_VACANCY
        widens = widens or lattice._widening[i] != 0.0
    fill(out.hydrate, 0.0)
    if lattice._structures == 3:
        out.hydrate[2] = CAVITIES_PER_WATER[SH_LARGE] * math.log(SH_VACANCY)
    if widens:
        out.hydrate[1] = _widen(lattice, out)
    for cavity in range(6):
        total = 1.0
        for i in range(lattice.n):
            constant = out.langmuir[cavity, i]
            out.occupancy[cavity, i] = constant * out.fugacity[i] if constant != 0.0 else 0.0
            total += out.occupancy[cavity, i]
        if total != 1.0:
            for i in range(lattice.n):
                out.occupancy[cavity, i] /= total
            out.hydrate[cavity // 2] += CAVITIES_PER_WATER[cavity] * log(total)


@routine
def enclathrate(lattice: Lattice, T: float, P: float, out: Potentials) -> None:
    """Fill in the potentials and occupancies, from the fugacities and the activity of water that `out` holds."""
    every = new(Structures, lattice.n)
    every.ln_water_activity = out.ln_water_activity
    for i in range(lattice.n):
        every.fugacity[i] = out.fugacity[i]
    fill_structures(lattice, T, P, every)
    for k in range(2):
        out.hydrate[k], out.liquid[k], out.ice[k] = every.hydrate[k], every.liquid[k], every.ice[k]
    for cavity in range(4):
        for i in range(lattice.n):
            out.occupancy[cavity, i] = every.occupancy[cavity, i]
