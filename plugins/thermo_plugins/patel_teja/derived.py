"""What a Patel-Teja package gives besides its flashes: virial coefficient, inversion curve and saturation tables."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from thermo_core import InputError, NoSolutionError, Package
from thermo_core.kernels import R
from thermo_core.plugin import Parameters, number, quiet, read_amounts
from thermo_plugins.cubic.alpha import soave
from thermo_plugins.patel_teja.equation import integral, omegas

__all__ = ["Saturation", "inversion_pressure", "saturation_table", "second_virial"]

RAMP_START = 0.9
ANY_PRESSURE = 1e5
HEADINGS = (
    "T (K)",
    "P (Pa)",
    "Liquid volume (m3/mol)",
    "Vapour volume (m3/mol)",
    "Enthalpy of vaporisation (J/mol)",
    "Entropy of vaporisation (J/(mol K))",
    "Internal energy of vaporisation (J/mol)",
)

Amounts = Sequence[float] | Mapping[str, float]


class Saturation(NamedTuple):
    """One row of a saturation table. Made by `saturation_table`."""

    T: float
    """The temperature, in K."""
    P: float
    """The vapour pressure, in Pa."""
    liquid_volume: float
    """In m3/mol."""
    vapor_volume: float
    """In m3/mol."""
    enthalpy_of_vaporization: float
    """In J/mol."""
    entropy_of_vaporization: float
    """In J/(mol K)."""
    internal_energy_of_vaporization: float
    """In J/mol."""

    def _repr_html_(self) -> str:
        return _SaturationTable([self])._repr_html_()


class _SaturationTable(list[Saturation]):
    """A list of rows that also goes into pandas and shows in Jupyter."""

    def to_frame(self) -> Any:
        import pandas

        return pandas.DataFrame(list(self), columns=Saturation._fields)

    def _repr_html_(self) -> str:
        from thermo_core.cli import Table

        return Table(HEADINGS, self)._repr_html_()


def _parameters(package: Package) -> Parameters:
    if not isinstance(package, Package) or package.model.name != "patel-teja":
        raise InputError(f"This needs a patel-teja package, not {package!r:.80}.")
    return package.model_parameters


def _mixture(package: Package, z: Amounts, T: float) -> tuple[float, float, float, float]:
    """a, T da/dT, b and c."""
    parameters, names = _parameters(package), package.names
    x = package.phase(z, T=T, P=ANY_PRESSURE).x
    Tc, Pc, m, zeta = (np.array(parameters.vector(name, names)) for name in ("model_Tc", "model_Pc", "m", "zeta_c"))
    omega_a, omega_b, omega_c = omegas(zeta)
    unit, Tr = R * Tc / Pc, T / Tc
    root, slope, _ = np.array([soave(m[i:], Tr[i]) for i in range(x.size)]).T * x * unit * np.sqrt(omega_a * Pc)
    sums = (1.0 - np.array(parameters.matrix("kij", names))) @ root
    return (
        float(root @ sums),
        float(2.0 * (Tr * slope) @ sums),
        float(x @ (omega_b * unit)),
        float(x @ (omega_c * unit)),
    )


def second_virial(package: Package, z: Amounts, *, T: float) -> float:
    """The second virial coefficient, b - a / RT, in m3/mol, of the amounts z of a `patel-teja` package at T in K."""
    a, _, b, _ = _mixture(package, z, T)
    return b - a / (R * T)


def inversion_pressure(package: Package, z: Amounts, *, T: float) -> float:
    """The pressure at which the Joule-Thomson coefficient changes sign. Below it, throttling cools.

        T (dP/dT)_V + V (dP/dV)_T = 0

    Args:
        package: A package of `patel-teja`.
        z: The amounts, as a list or by name.
        T: The temperature, in K.

    Returns:
        The pressure, in Pa.

    Raises:
        NoSolutionError: If no single stable phase has an inversion at T.
    """
    if isinstance(z, Iterator):  # it is read twice
        z = read_amounts(package.compounds, z).tolist()
    a, T_a_T, b, c = _mixture(package, z, T)
    # T P_T + V P_V = 0, times its denominators, with V in units of b.
    V, scale = Polynomial([0.0, 1.0]), R * T * b
    denominator = V * (V + 1.0) + c / b * (V - 1.0)
    condition = (V - 1.0) ** 2 * (a * V * denominator.deriv() - T_a_T * denominator) / scale - denominator**2
    roots = map(complex, condition.roots().tolist())
    for v in sorted(root.real for root in roots if root.imag == 0.0 and root.real > 1.0):
        P = float((scale / (v - 1.0) - a / denominator(v)) / b**2)
        if P > 0.0:
            state = quiet(package).flash(z, T=T, P=P)
            if len(state.phases) == 1 and abs(state.volume / (v * b) - 1.0) < 1e-6:
                return P
    raise NoSolutionError(
        f"patel-teja: no single stable phase has a Joule-Thomson inversion at {T:g} K. The curve runs from where it "
        "meets the bubble line to the highest inversion temperature."
    )


def ramped_zeta(package: Package, T: float) -> tuple[float, float]:
    """zeta and its slope in T on the ramp to the measured Zc: Galo (2020), equation 60."""
    parameters, (compound,) = _parameters(package), package.compounds
    zeta, Tc, Zc = (parameters[name, compound.name].value for name in ("zeta_c", "model_Tc", "measured_Zc"))
    slope = (Zc - zeta) / ((1.0 - RAMP_START) * Tc)
    start = RAMP_START * Tc
    ramped = zeta + slope * (min(max(T, start), Tc) - start)
    return ramped, (slope if start < T < Tc else 0.0)


def _ramp_entropy(package: Package, T: float, V: float) -> float:
    """-dA/dzeta at constant T and V, for a pure fluid."""
    a, _, b, c = _mixture(package, [1.0], T)
    zeta = package.model_parameters["zeta_c", package.names[0]].value
    omega_a, omega_b, _ = omegas(zeta)
    omega_b_slope = 3.0 * (omega_b - zeta) ** 2 / (3.0 * (omega_b**2 + zeta**2) + (4.0 - 6.0 * zeta) * omega_b)
    omega_a_slope = 6.0 * (zeta - omega_b) - 3.0 + (3.0 - 6.0 * zeta + 2.0 * omega_b) * omega_b_slope
    b_slope, c_slope = b * omega_b_slope / omega_b, -3.0 * b / omega_b
    f, f_q, _ = integral(V, b, c)
    f_slope = 0.5 * f_q * ((b + 3.0 * c) * b_slope + (c + 3.0 * b) * c_slope)
    f_slope -= 0.5 * (b_slope + c_slope) / (V * (V + b) + c * (V - b))
    return a * (f * omega_a_slope / omega_a + f_slope) - R * T * b_slope / (V - b)


def saturation_table(package: Package, *, T: Iterable[float], ramp: bool = False) -> list[Saturation]:
    """The saturated states of a pure compound, after Galo (2020).

    Args:
        package: A package of `patel-teja` with one compound.
        T: The temperatures, in K.
        ramp: Whether zeta runs from `zeta_c` at 0.9 Tc to the measured Zc at Tc, which about halves the error of the
            liquid's volume. The ramp's slope is accounted for, so the table obeys Clapeyron's equation, and enthalpy
            jumps at 0.9 Tc.

    Returns:
        A list with one `Saturation` for each temperature. Its `to_frame()` gives a pandas `DataFrame` with the same
        columns, and it shows as a table in Jupyter.
    """
    _parameters(package)
    if len(package.compounds) != 1:
        raise InputError(f"A saturation table is of one compound, not {', '.join(package.names)}.")
    if not isinstance(ramp, bool):
        raise InputError(f"ramp must be True or False, not {ramp!r:.80}.")
    if not isinstance(T, Iterable):
        raise InputError(f"Give T as a list of temperatures, not {T!r:.80}.")
    return _SaturationTable(_saturation(package, number("T", each), ramp) for each in T)


def _saturation(package: Package, T: float, ramp: bool) -> Saturation:
    parameters, slope = package.model_parameters, 0.0
    if ramp:
        zeta, slope = ramped_zeta(package, T)
        moved = dataclasses.replace(parameters["zeta_c", package.names[0]], value=zeta)
        package = Package(package.model, package.compounds, package.options, [*parameters.values(), moved])
    state = package.flash([1.0], T=T, vapor_fraction=0.5)
    vapor, liquid = state.phases
    entropy = vapor.entropy - liquid.entropy
    if slope:
        entropy += slope * (_ramp_entropy(package, T, vapor.volume) - _ramp_entropy(package, T, liquid.volume))
    work = state.P * (vapor.volume - liquid.volume)
    return Saturation(T, state.P, liquid.volume, vapor.volume, T * entropy, entropy, T * entropy - work)
