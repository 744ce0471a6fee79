"""The gas and the aqueous solution of hydrate points, from a table and from ThermoML."""

import re
from collections.abc import Mapping, Sequence

from thermo_core.errors import InputError
from thermo_core.files import numbers
from thermo_core.files.measurements.archive import FLUID, LIQUIDS, Fields, fields_of, refusal
from thermo_core.files.measurements.substances import Substance, as_in_file, as_named
from thermo_core.files.measurements.table import Table
from thermo_core.files.measurements.thermoml import COMPOSITIONS, OF_SOLVENT, Block, Document, Key, Point
from thermo_core.files.names import aqueous_mass_fractions, name_of

HYDRATE_PHASE = "Crystal of intercomponent compound"


def from_table(table: Table) -> Fields:
    """The gas and the water, from columns such as y_methane, or cells such as `methane:0.9;propane:0.1`."""
    gas: Fields = {}
    by_mass: Fields = {}
    by_mole: Fields = {}
    for column in (*table.columns("y1"), *table.columns("w"), *table.columns("x1")):
        share = table.share(column)
        if column.quantity == "y1":
            into = gas
        elif share.by_mass:
            into = by_mass
        else:
            into = by_mole
        is_word = re.fullmatch(r"[A-Z][A-Z ]{4,}|[A-Z][a-z]{4,}( [A-Za-z][a-z]+)*", share.subject)  # not THF or NaCl
        name = share.subject.lower() if is_word else share.subject
        if len(name) < 2 or name in into or (into is gas and share.by_mass):
            raise table.fault(column, 0, "needs a title with its own compound, as y_methane (by moles) or w_methanol")
        into[name] = table.fraction(column)
    if by_mass and by_mole:
        raise InputError(f"{table.name} gives the solution partly by mass and partly by moles. Use one.")
    if unread := table.body.unread:
        table.body.remarks.append(f"Not read: {unread!r:.200}. A composition's title is as y_methane or w_methanol.")
    fields = {"gas": gas, "aqueous": aqueous_mass_fractions(by_mole) if by_mole else by_mass}
    for phase in fields:
        if found := table.texts(phase, optional=True):
            column, texts = found
            if fields[phase]:
                raise table.fault(column, 0, "gives a composition that other columns give too. Keep one")
            known: dict[str, dict[str, float]] = {}
            for point, text in enumerate(texts):
                try:
                    known[text] = known.get(text) or _composition(text, phase)
                except ValueError:
                    raise table.fault(column, point, "is not of the form methane:0.9;propane:0.1") from None
            fields[phase] = _by_name([known[text] for text in texts])
    return fields


def _composition(text: str, phase: str) -> dict[str, float]:
    if phase == "gas" and text and not re.search("[:=;]", text):
        return {text: 1.0}
    shares = {}
    for part in filter(str.strip, text.split(";")):
        name, value = map(str.strip, re.split("[:=]", part))
        share, unit = numbers.read_cell(value, None, stated=False)
        share *= 0.01 if unit == "%" else 1.0
        if not name or name in shares or unit not in ("", "%") or not 0.0 <= share <= 1.0:
            raise ValueError(part)
        shares[name] = share
    return shares


def from_archive(document: Document) -> Fields:
    """The fields of a `HydrateData`, from the blocks that have water and a hydrate phase."""
    water = as_named(document, "water")
    points, gases, solutions, unread = [], [], [], []
    for block in document.blocks:
        has_hydrate = any(phase.startswith(HYDRATE_PHASE) for phase in block.phases)
        if water is None or water.key not in block.components or not has_hydrate:
            continue
        others = {key: as_in_file(document, key) for key in block.components if key != water.key}
        solvents = block.solvents()
        for point in block.points():
            if (found := _gas_and_solution(point, block, solvents, water, others)) is None:
                unread.append(block.place)
                continue
            points.append(point)
            gases.append(found[0])
            solutions.append(found[1])
    why = "does not give a water-free gas and a solution by mass or by moles."
    if not points and unread:
        raise InputError(f"{unread[0]} {why}")
    if not points:
        raise refusal(document, f"has no block with water and a phase '{HYDRATE_PHASE}'.")
    if unread:
        document.remarks.append(f"{len(unread)} points are left out: {unread[0]}, for one, {why}")
    fields = fields_of(document, points, ("T", "P"), (), gas=gases, aqueous=solutions)
    return fields | {phase: _by_name(fields[phase]) for phase in ("gas", "aqueous")}


def _by_name(compositions: Sequence[Mapping[str, float]]) -> dict[str, list[float]]:
    """One column for each compound, from one composition for each point."""
    names = dict.fromkeys(name for each in compositions for name in each)
    if len(names) > 200:
        raise InputError(f"The points name {len(names)} compounds, and the limit is 200.")
    return {name: [each.get(name, 0.0) for each in compositions] for name in names}


def _gas_and_solution(
    point: Point,
    block: Block,
    solvents: Mapping[Key, frozenset[str]],
    water: Substance,
    others: Mapping[str, Substance],
) -> tuple[dict[str, float], dict[str, float]] | None:
    """The gas's mole fractions and the water's mass fractions, or None if the point does not settle them.

    A compound with no stated fraction is the rest of the gas, or of the fluid that takes its place.
    """
    gas: dict[str, float] = {}
    dissolved: dict[str, dict[str, float]] = {}
    for key, value in point.values.items():
        quantity, phase, whose = key
        solvent = solvents.get(key, frozenset())
        if whose == water.key:
            return None
        if whose in others and phase in ("Gas", FLUID) and quantity.endswith("mole fraction"):
            gas[whose] = value
        elif whose in others and quantity in OF_SOLVENT and phase in LIQUIDS and water.key in solvent:
            dissolved.setdefault(quantity.removeprefix("solvent "), {})[whose] = value
        elif whose in others and quantity in COMPOSITIONS and phase == "Liquid" and solvent <= {water.key}:
            dissolved.setdefault(quantity, {})[whose] = value
        elif key in point.given and quantity not in ("T", "P"):
            return None
    scale, solutes = next(iter(dissolved.items()), ("mass fraction", {}))
    rest = [key for key in others if key not in gas and key not in solutes]
    has_guest_fluid = bool(block.phases & {"Gas", FLUID}) or len(block.phases & LIQUIDS) > 1
    if len(dissolved) > 1 or len(rest) > (1 if has_guest_fluid else 0):
        return None
    gas |= dict.fromkeys(rest, 1.0 - sum(gas.values()))
    by_moles = scale in ("mole fraction", "mole ratio")
    masses = {key: n * (others[key].molar_mass if scale.startswith("mol") else 1.0) for key, n in solutes.items()}
    of_water = 1.0 - sum(solutes.values()) if scale.endswith("fraction") else 1.0
    total = sum(masses.values()) + of_water * (water.molar_mass if by_moles else 1.0)
    return (
        {name_of(others[key].named): y for key, y in gas.items()},
        {name_of(others[key].named): mass / total for key, mass in masses.items()},
    )
