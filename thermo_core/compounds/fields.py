"""The fields of a compound: what each accepts, and how it is written to a file."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, get_args

from thermo_core.compounds.correlations import (
    Correlation,
    ExtendedAntoine,
    GasCurve,
    LiquidCurve,
    SurfaceTensionCurve,
    VaporPressure,
)
from thermo_core.compounds.formula import atoms
from thermo_core.compounds.heat_capacity import HeatCapacity
from thermo_core.compounds.parameters import Origin
from thermo_core.errors import InputError
from thermo_core.support.checks import is_sequence, number, numbers
from thermo_core.units.constants import R

Groups = tuple[tuple[int | str, float], ...]
Sources = tuple[tuple[str, tuple[Origin, str]], ...]

WATER_CAS = "7732-18-5"
QUANTUM_TC = 50.0
"""The critical temperature in K below which a compound counts as a quantum gas: helium, hydrogen and neon."""
DOUBTFUL = "; doubtful, as "
"""In the source of a field, what follows these words says why its value cannot be trusted."""
LIQUID_RANGE = (0.3, 0.9)  # of T / Tc
# The lowest and highest value and the unit. The limits are wide: they are there to catch a wrong unit.
CONSTANTS = {
    "Tc": (1.0, 3e4, " K"),
    "Pc": (1e4, 1e10, " Pa"),
    "omega": (-0.5, 4.0, ""),
    "molar_mass": (5e-4, 10.0, " kg/mol"),
    "Vc": (1e-6, 0.03, " m3/mol"),
    "Tb": (0.05, 3e4, " K"),
    "specific_gravity": (0.05, 25.0, ""),
    "dipole": (0.0, 1e-27, " C m"),
    "triple_T": (0.05, 3e4, " K"),
    "enthalpy_of_fusion": (10.0, 2e6, " J/mol"),
    "solid_volume": (1e-6, 0.015, " m3/mol"),
    "enthalpy_of_formation": (-3e7, 1e7, " J/mol"),
    "solid_cp": (1.0, 2e4, " J/(mol K)"),
}
# The form, the range of T / Tc in which a bare function is fitted, and the limits and unit of a mid-range value.
CURVES: dict[str, tuple[type[Correlation], tuple[float, float], tuple[float, float, str]]] = {
    "vapor_pressure": (VaporPressure, (0.45, 1.0), (1e-9, 1e10, " Pa")),
    "liquid_volume": (LiquidCurve, (0.45, LIQUID_RANGE[1]), (1e-7, 0.015, " m3/mol")),
    "liquid_viscosity": (ExtendedAntoine, (0.45, LIQUID_RANGE[1]), (1e-8, 1e6, " Pa s")),
    "gas_viscosity": (GasCurve, (0.6, 2.0), (1e-9, 1e-2, " Pa s")),
    "liquid_conductivity": (LiquidCurve, (0.45, LIQUID_RANGE[1]), (1e-4, 1e3, " W/(m K)")),
    "gas_conductivity": (GasCurve, (0.6, 2.0), (1e-6, 10.0, " W/(m K)")),
    "surface_tension": (SurfaceTensionCurve, (0.45, 1.0), (1e-7, 5.0, " N/m")),
    "liquid_cp": (LiquidCurve, (0.45, LIQUID_RANGE[1]), (1.0, 2e4, " J/(mol K)")),
}
GROUPS = ("unifac_groups", "dortmund_groups")
TYPICAL_REDUCED_TEMPERATURE = 0.7
ROOM_TEMPERATURE = 298.15


@dataclass(frozen=True, init=False, repr=False)
class Fields:
    """The values of a compound, which are all that an estimate may read. `Compound` checks and completes them."""

    name: str
    """The name by which feeds, options and tables refer to it."""
    cas: str | None
    """The CAS number, by which models find their parameters for it."""
    formula: str | None
    """The molecular formula without brackets, such as "C2H6O". A compound with none is estimated as a hydrocarbon."""
    Tc: float
    """The critical temperature, in K."""
    Pc: float
    """The critical pressure, in Pa."""
    omega: float
    """The acentric factor."""
    molar_mass: float
    """The molar mass, in kg/mol."""
    Vc: float
    """The critical volume, in m3/mol."""
    Tb: float
    """The normal boiling point, in K."""
    specific_gravity: float | None
    """The liquid's density over that of water, both at 60 degF."""
    dipole: float | None
    """The dipole moment, in C m."""
    unifac_groups: Groups | None
    """Each subgroup of original UNIFAC with its count. Give them as `{subgroup: count}`."""
    dortmund_groups: Groups | None
    """The same for modified UNIFAC (Dortmund)."""
    aqueous_viscosity: tuple[float, ...] | None
    """The coefficients (a, b, n) of its excess viscosity in water, whose mass fraction is w.

        excess ln(viscosity) = w (1 - w) (a + b (2 w - 1)) (298.15 K / T)^n
    """
    ideal_gas_cp: HeatCapacity
    """The heat capacity of the ideal gas, in J/(mol K). This and the other correlations are called with T in K."""
    vapor_pressure: VaporPressure
    """The vapour pressure, in Pa."""
    liquid_volume: LiquidCurve
    """The volume of the saturated liquid, in m3/mol."""
    liquid_viscosity: ExtendedAntoine
    """The viscosity of the saturated liquid, in Pa s."""
    gas_viscosity: GasCurve
    """The viscosity of the dilute gas, in Pa s."""
    liquid_conductivity: LiquidCurve
    """The thermal conductivity of the saturated liquid, in W/(m K)."""
    gas_conductivity: GasCurve
    """The thermal conductivity of the dilute gas, in W/(m K)."""
    surface_tension: SurfaceTensionCurve
    """The surface tension of the saturated liquid, in N/m."""
    liquid_cp: LiquidCurve | None
    """The measured heat capacity of the saturated liquid, in J/(mol K)."""
    triple_T: float | None
    """The temperature of the triple point, in K."""
    enthalpy_of_fusion: float | None
    """The heat of fusion at the triple point, in J/mol."""
    solid_volume: float | None
    """The volume of the solid at the triple point, in m3/mol."""
    solid_cp: float | None
    """The heat capacity of the solid at the triple point, in J/(mol K)."""
    smiles: str | None
    """The structure as a SMILES string, from which its chemical families are read."""
    enthalpy_of_formation: float | None
    """That of the ideal gas at 298.15 K, from the elements, in J/mol. No package's enthalpy includes it."""
    sources: Sources
    """For each field that has a value: its name, then its origin, such as "published", and its source."""

    @property
    def is_water(self) -> bool:
        """Whether it is water: by its CAS number, or, if it has none, by its formula or name."""
        if self.cas is not None:
            return self.cas == WATER_CAS
        return self.formula == "H2O" or self.name.casefold() in ("water", "h2o")

    @property
    def is_hydrocarbon(self) -> bool:
        """Whether the formula is of carbon and hydrogen alone. With no formula, all but water count as oil."""
        if self.is_water:
            return False
        return self.formula is None or set(atoms(self.formula)) == {"C", "H"}

    def _marks(self) -> dict[str, str]:
        """By field, why the databank does not trust its value."""
        return {field: source.partition(DOUBTFUL)[2] for field, (_, source) in self.sources if DOUBTFUL in source}


def unit_of(field: str) -> str:
    """The SI unit of a constant, or of a correlation's value."""
    if field == "ideal_gas_cp":
        return "J/(mol K)"
    *_, unit = CONSTANTS.get(field) or CURVES[field][2]
    return unit.strip()


def read(field: str, value: Any, Tc: float) -> Any:
    """The checked value of `field`, from any of the ways to give it. Only correlations read `Tc`."""
    if field in CONSTANTS:
        return _within(number("it", value), *CONSTANTS[field])
    if field in CURVES:
        curve = _curve(field, value, Tc)
        _within(curve.at((curve.Tmin + curve.Tmax) / 2.0), *CURVES[field][2])
        return curve
    if field == "ideal_gas_cp":
        return _heat_capacity(value)
    if field == "cas":
        return _cas(value)
    if field == "smiles":
        return _smiles(value)
    if field == "formula":
        atoms(value)
        return value
    return _groups(value) if field in GROUPS else _aqueous_viscosity(value)


def write(field: str, value: Any) -> Any:
    """A field's value in the types of TOML and JSON."""
    if isinstance(value, Correlation | HeatCapacity):
        return value.to_dict()
    if field in GROUPS:
        return {str(group): count for group, count in value}
    return list(value) if isinstance(value, tuple) else value


def read_sources(sources: Any) -> dict[str, tuple[Origin, str]]:
    """The origin and the source of each field."""
    try:
        checked = {field: (origin, source) for field, (origin, source) in dict(sources).items()}
        if all(origin in get_args(Origin) and isinstance(source, str) for origin, source in checked.values()):
            return checked
    except (TypeError, ValueError):
        pass
    raise InputError(f"sources must give each field a pair: one of {', '.join(get_args(Origin))}, and a text.")


def _within(value: float, low: float, high: float, unit: str) -> float:
    if not low <= value <= high:
        raise InputError(f"{value:g} is outside {low:g} to {high:g}{unit}. Values are SI, per mole.")
    return value


def _is_ranged_function(value: Any) -> bool:
    return isinstance(value, tuple | list) and len(value) == 3 and callable(value[0])


def _curve(field: str, value: Any, Tc: float) -> Correlation:
    form, (low, high), _ = CURVES[field]
    if isinstance(value, form):
        return value
    if isinstance(value, Mapping) and set(value) == {"coefficients", "Tmin", "Tmax"}:
        return form(**value)
    if _is_ranged_function(value):
        return form.from_function(*value)
    if callable(value):
        return form.from_function(value, low * Tc, high * Tc)
    if isinstance(value, int | float) and field not in ("vapor_pressure", "surface_tension"):
        if number("it", value) <= 0.0:
            raise InputError(f"it must be positive, not {value!r}.")
        return form._constant(value, low * Tc, high * Tc)
    other = "VaporPressure.antoine(...), VaporPressure.dippr101(...), " if form is VaporPressure else ""
    raise InputError(f"give {other}a function of T, or (function, Tmin, Tmax), not {value!r}.")


def _heat_capacity(value: Any) -> HeatCapacity:
    if isinstance(value, HeatCapacity):
        result = value
    elif isinstance(value, Mapping) and set(value) == {"breaks", "polynomials"}:
        result = HeatCapacity._from_breaks(**value)
    elif _is_ranged_function(value):
        result = HeatCapacity.from_function(*value)
    elif callable(value):
        result = HeatCapacity.from_function(value, 200.0, 1000.0)
    else:
        result = HeatCapacity(((math.inf, value if is_sequence(value) else (value,)),))
    if not R < (room := result.at(ROOM_TEMPERATURE)) < 2e4:
        raise InputError(f"it is {room:g} at {ROOM_TEMPERATURE} K, which no gas has. The unit is J/(mol K).")
    return result


def _cas(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"\d{2,}-\d\d-\d", value.strip()):
        raise InputError(f"give a CAS number such as '74-82-8', or None, not {value!r}.")
    return value.strip().lstrip("0")


def _smiles(value: Any) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"[\w()\[\]=#:/\\.@%+-]{1,1000}", value, re.ASCII):
        raise InputError(f"give the structure as a SMILES string, such as 'CCO', not {value!r:.80}.")
    return value


def _aqueous_viscosity(value: Any) -> tuple[float, ...]:
    coefficients = numbers("it", value)
    if len(coefficients) != 3 or max(map(abs, coefficients)) > 12.0:
        raise InputError(f"give three coefficients between -12 and 12, not {value!r}.")
    return coefficients


def _groups(value: Any) -> Groups:
    try:
        counts = dict(value)
    except (TypeError, ValueError):
        raise InputError(f"give a count for each subgroup, such as {{1: 2, 2: 4}}, not {value!r}.") from None
    groups = [(int(key) if str(key).isdecimal() else str(key), number("a count", n)) for key, n in counts.items()]
    if not groups or min(count for _, count in groups) <= 0.0:
        raise InputError(f"give at least one subgroup, each with a positive count, not {value!r}.")
    return tuple(sorted(groups, key=lambda group: str(group[0]).zfill(8)))
