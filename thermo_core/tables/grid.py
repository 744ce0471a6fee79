"""`property_table`: a flash at each point of a grid."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import Amounts, read_array
from thermo_core.errors import ConvergenceError, InputError, ThermoWarning
from thermo_core.files.content import MAX_ROWS
from thermo_core.files.feeds import Feed
from thermo_core.files.names import Array
from thermo_core.files.pvt_table import Fluid
from thermo_core.modeling.doubts import Doubt
from thermo_core.packages.cautions import by_message
from thermo_core.packages.feeds import fractions_of
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.packages.solids import refuse_solids
from thermo_core.packages.trials import quiet
from thermo_core.support.progress import counting
from thermo_core.tables import filling
from thermo_core.tables.cells import (
    PHASES,
    Part,
    Properties,
    aqueous_compounds,
    flash_cell,
    properties_of,
    tensions,
    water_in,
)
from thermo_core.tables.filling import Cells
from thermo_core.tables.result import PropertyTable
from thermo_core.units.constants import ATMOSPHERE, SIXTY_FAHRENHEIT

JUDGED = 8
"""So many pressures and temperatures are judged for doubts."""
TABULATED = ("density", "cp", "viscosity", "thermal_conductivity", "surface_tension")
UNTABULATED = ("cv", "speed_of_sound", "joule_thomson", "ln_phi")
LEAST_TENSION = 1e-6
"""N/m. A simulator divides by the tension, which is zero between a dense fluid and its copy."""


def property_table(package: Package, feed: Amounts | Feed, *, T: ArrayLike, P: ArrayLike) -> PropertyTable:
    """The amounts and properties of gas, oil and water at every pair of some temperatures and pressures.

    "Water" is the aqueous liquid, with any inhibitor. A cell whose flash fails is blank, and a warning says why.

    Args:
        package: Any package without solids.
        feed: The amounts in moles, as a sequence, as `{compound: amount}` or from `read_feed`.
        T: The temperatures, in K, in any order.
        P: The pressures, in Pa, in any order.
    """
    z = fractions_of(package, feed)
    refuse_solids(package.settings, "A table of gas, oil and water")
    temperatures, pressures = _axis("T", T), _axis("P", P)
    if temperatures.size * pressures.size > MAX_ROWS:
        raise InputError(f"The table would have more than the limit of {MAX_ROWS:,} cells. Take fewer points.")
    silent, aqueous = quiet(package), aqueous_compounds(package, z)
    names = PHASES if any(aqueous) else PHASES[:2]
    failures: list[ConvergenceError] = []

    def cell(T: float, P: float) -> dict[str, Part]:
        try:
            return flash_cell(silent, z, T, P, aqueous)
        except ConvergenceError as error:
            failures.append(error)
            return {}

    cells = []
    with counting(f"flashing at {pressures.size:,} pressures, now at number") as count_pressure:
        for P in pressures.tolist():
            count_pressure()
            cells.append([cell(T, P) for T in temperatures.tolist()])
    if len(failures) == temperatures.size * pressures.size:
        raise failures[0]
    notes = _notes(cells, names, failures)
    for note in notes:
        warnings.warn(note, ThermoWarning, 2)
    doubts = _doubts(package, z, temperatures, pressures)

    standard = cell(SIXTY_FAHRENHEIT, ATMOSPHERE)
    spare = {name: standard.get(name) for name in names}
    if "water" in spare and not spare["water"]:
        spare["water"] = _pure_water(silent)
    complete = filling.filled(silent, temperatures, pressures, cells, spare)
    values = _columns(cells, names, aqueous)
    nearest = complete[int(abs(pressures - ATMOSPHERE).argmin())][int(abs(temperatures - SIXTY_FAHRENHEIT).argmin())]
    fluid = _fluid(silent, z, aqueous, standard, nearest)
    filled = _for_simulators(values, _columns(complete, names, aqueous))
    return PropertyTable(temperatures, pressures, package.model.name, doubts, notes, values, filled, fluid)


def _axis(name: str, given: Any) -> Array:
    values = np.atleast_1d(read_array(name, given))
    if values.ndim != 1 or not values.size:
        raise InputError(f"{name} must be a list of values, the table's axis, not an array of shape {values.shape}.")
    for end in (values.min(), values.max()):
        read_value(name, end.item())
    return np.unique(values)


def _notes(cells: Cells, names: tuple[str, ...], failures: list[ConvergenceError]) -> tuple[str, ...]:
    every = [cell for row in cells for cell in row]
    notes = []
    if failures:
        where = f"{len(failures):,} of {len(every):,} cells"
        notes.append(f"The flash failed in {where}, which a PVT table fills from their neighbours. {failures[0]}")
    for name in names:
        if count := sum(name in cell and cell[name].liquids > 1 for cell in every):
            notes.append(f"In {count:,} cells the {name} is several liquids, which the table takes as one.")
    if count := sum(not all(part.properties.is_possible for part in cell.values()) for cell in every):
        notes.append(f"In {count:,} cells the model gives an impossible value, such as a negative heat capacity.")
    return tuple(notes)


def _doubts(package: Package, z: Array, T: Array, P: Array) -> tuple[Doubt, ...]:
    """Warn of a sample of the cells, and give its doubts."""
    T, P = (axis[np.unique(np.linspace(0, axis.size - 1, JUDGED).round().astype(int))] for axis in (T, P))
    states = package.flash_many(z, T=T, P=P[:, np.newaxis], threads=1, progress=False)
    doubts = [Doubt(each.quantity, each.finding, each.error, each.cause, each.cure) for each in states.doubts]
    package._cautions.say(by_message(each for each in doubts if each.quantity in TABULATED))
    return tuple(each for each in doubts if each.quantity not in UNTABULATED)


def _pure_water(package: Package) -> Part:
    alone = [float(each.is_water) for each in package.compounds]
    phase = package.phase(alone, T=SIXTY_FAHRENHEIT, P=ATMOSPHERE, kind="liquid")
    return Part(phase, 0.0, properties_of(phase))


def _columns(cells: Cells, names: tuple[str, ...], aqueous: list[bool]) -> dict[str, Array]:
    keys = [f"{name}_mass_fraction" for name in names]
    if "water" in names:
        keys.append("water_in_gas")
    keys += [f"{name}_{quantity}" for name in names for quantity in Properties._fields]
    keys += [f"{light}_{heavy}_tension" for i, light in enumerate(names) for heavy in names[i + 1 :]]
    columns = {key: np.full((len(cells), len(cells[0])), np.nan) for key in keys}
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            values = {f"{name}_mass_fraction": 0.0 for name in names if cell} | tensions(cell)
            for name, part in cell.items():
                values[f"{name}_mass_fraction"] = part.mass_fraction
                values.update((f"{name}_{key}", value) for key, value in part.properties._asdict().items())
            if "gas" in cell and "water" in names:
                values["water_in_gas"] = water_in(cell["gas"].phase, aqueous)
            for key, value in values.items():
                columns[key][i, j] = value
    return columns


def _for_simulators(values: dict[str, Array], complete: dict[str, Array]) -> dict[str, Array]:
    """The complete columns, and the gas's share of the mass of gas and oil, or with neither a neighbour's share."""
    gas, oil = values["gas_mass_fraction"], values["oil_mass_fraction"]
    known = gas + oil > 0.0
    share = np.divide(gas, gas + oil, out=np.zeros_like(gas), where=known)
    columns = complete | {"gas_share": share[tuple(filling.nearest(known))] if known.any() else share}
    return {name: np.maximum(each, LEAST_TENSION) if "tension" in name else each for name, each in columns.items()}


def _fluid(
    package: Package, z: Array, aqueous: list[bool], standard: dict[str, Part], nearest: dict[str, Part]
) -> Fluid:
    """`standard` has the parts at the standard state, and `nearest` all parts of the cell that is nearest to it."""
    present = [each for each, share in zip(package.compounds, z, strict=True) if share]
    masses = z * [each.molar_mass for each in package.compounds]
    parts = {
        name: standard.get(name) or filling.carried_over(package, name, part, SIXTY_FAHRENHEIT, ATMOSPHERE)
        for name, part in nearest.items()
    }
    return Fluid(
        package.model.name,
        [each.name for each in present],
        z[z > 0.0].tolist(),
        [each.molar_mass for each in present],
        [_liquid_density(each) for each in present],
        {name: part.properties.density for name, part in parts.items()},
        {name: part.mass_fraction / part.properties.density for name, part in parts.items()},
        float(masses[aqueous].sum() / masses.sum()),
    )


def _liquid_density(compound: Compound) -> float:
    """At the standard state, or 0 for a compound that boils below it."""
    if (compound.Tb or 0.0) < SIXTY_FAHRENHEIT:
        return 0.0
    return float(compound.molar_mass / compound.liquid_volume.at(SIXTY_FAHRENHEIT))
