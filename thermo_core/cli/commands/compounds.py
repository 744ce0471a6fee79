"""`thermo-core compounds`."""

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

import thermo_core as tc
from thermo_core.cli.arguments import AllOption, JsonOption, UnitsOption
from thermo_core.cli.rows import counted, largest, listed
from thermo_core.cli.screen import EVERY_ROW, note, prose_width, show_screenful
from thermo_core.display.output import Cell, Table, show_json
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from thermo_core import Compound

# By name in the API: the label, and the kind of quantity.
CONSTANTS = {
    "molar_mass": ("Molar mass", "molar mass"),
    "Tc": ("Critical temperature", "temperature"),
    "Pc": ("Critical pressure", "pressure"),
    "Vc": ("Critical volume", "molar volume"),
    "omega": ("Acentric factor", "ratio"),
    "Tb": ("Boiling point", "temperature"),
    "enthalpy_of_formation": ("Enthalpy of formation, gas", "molar energy"),
    "ideal_gas_cp": ("Ideal-gas Cp", "molar entropy"),
    "vapor_pressure": ("Vapour pressure", "pressure"),
    "liquid_volume": ("Liquid volume", "molar volume"),
}
MAIN_CONSTANTS = {"molar_mass": "Molar mass", "Tc": "Tc", "Pc": "Pc", "omega": "Acentric factor", "Tb": "Tb"}
NAMES_FOR_A_ROW = 5


def compounds(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="COMPOUND", help="Names, synonyms, formulas or CAS numbers.")
    ] = None,
    units: UnitsOption = None,
    everything: AllOption = False,
    as_json: JsonOption = False,
) -> None:
    """Show compounds' constants, or list the common compounds."""
    if not names:
        _list(everything, as_json)
        return
    from thermo_core.compounds.blends import standard_name

    blends = {name: tc.blend(name) for name in names if standard_name(name) not in (None, "air")}
    for name, shares in blends.items():
        parts = ", ".join(f"{x:.6g} {each}" for each, x in shares.items())
        note(f"Note: {standard_name(name)} is, by mole, {parts}.")
    found = [tc.compound(each) for name in names for each in blends.get(name, [name])]
    if as_json:
        show_json([_summary(compound) for compound in found])
        return
    shown = Units(units, {"temperature": Units.si("temperature")})

    def page(most: int) -> Iterator[str | Table]:
        if len(found) > 1 and most != EVERY_ROW:
            yield from _overview(found, shown, most)
            return
        for index, compound in enumerate(found):
            identity = (compound.name, compound.formula, compound.cas and f"CAS {compound.cas}")
            if index > 0:
                yield ""
            yield from (", ".join(dict.fromkeys(filter(None, identity))), "", _table(compound, shown))

    show_screenful(page, everything)


def _list(everything: bool, as_json: bool) -> None:
    from thermo_core.compounds.lookup import sources

    names = sorted({name for source in sources() if source.names for name in source.names()})
    if as_json:
        show_json(names)
        return
    note(f"There are {len(names)} common compounds. Thousands more are found by name, formula or CAS number.")

    def page(most: int) -> list[str]:
        if len(names) <= most:
            return names
        kept = largest([-len(name) for name in names], NAMES_FOR_A_ROW * most)  # everyday compounds have short names
        text = textwrap.fill("; ".join(names[k] for k in kept), prose_width(), break_on_hyphens=False)
        return [f"The {len(kept)} with the shortest names:", text]

    show_screenful(page, everything)


def _overview(found: "list[Compound]", shown: Units, most: int) -> Iterator[str | Table]:
    """A row for each compound with its main constants, and the names of those whose constants are estimates."""
    units = {name: shown[CONSTANTS[name][1]] for name in MAIN_CONSTANTS}
    header = [f"{title} ({units[name].name})".removesuffix(" ()") for name, title in MAIN_CONSTANTS.items()]
    rows: list[list[Cell]] = []
    estimated = []
    for compound in found:
        known = {each.name: each for each in compound.parameters() if each.name in units}
        values = [unit.from_si(known[name].value) if name in known else None for name, unit in units.items()]
        rows.append([compound.name, *values])
        if any(each.origin == "estimated" for each in known.values()):
            estimated.append(compound.name)
    whole = Table(["Compound", *header], rows)
    yield from counted(Table(whole.header, rows[:most]), whole, "compounds")
    if estimated:
        yield f"Some of these constants are estimated for {listed(estimated, most)}."


def _summary(compound: "Compound") -> dict[str, Any]:
    fields = ("name", "cas", "formula", "molar_mass", "Tc", "Pc", "Vc", "omega", "Tb")
    origins = {p.name: {"origin": p.origin, "source": p.source} for p in compound.parameters()}
    return {**{field: getattr(compound, field) for field in fields}, "origins": origins}


def _table(compound: "Compound", shown: Units) -> Table:
    parameters = {parameter.name: parameter for parameter in compound.parameters()}
    rows: list[list[Cell]] = []
    for name, (label, kind) in CONSTANTS.items():
        if parameter := parameters.get(name):
            rows.append(
                [label, shown[kind].from_si(parameter.value), shown[kind].name, parameter.origin, parameter.source]
            )
    return Table(("", "Value", "Unit", "Origin", "Source"), rows)
