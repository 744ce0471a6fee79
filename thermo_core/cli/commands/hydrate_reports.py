"""The answers of `thermo-core hydrate`, each as a table, a summary, values for JSON and a plot."""

import contextlib
import dataclasses
import itertools
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import thermo_core as tc
from thermo_core.cli.arguments import model_keywords, open_package
from thermo_core.cli.doubts import with_notes
from thermo_core.cli.oils import open_oil
from thermo_core.cli.rows import counted, largest, main_compounds, thinned, with_rules
from thermo_core.cli.screen import Page
from thermo_core.compounds.masses import mean_molar_mass
from thermo_core.display.output import Cell, Table
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.analysis import SATURATED_FORM, Analysis, identity
from thermo_core.files.e300.fluid import FiledFluid
from thermo_core.files.names import Named, name_of
from thermo_core.hydrates.diagram_result import POINTS, diagram_table, draw_diagram
from thermo_core.hydrates.points import CURVE_PRESSURES, dosed_water, pressure_span
from thermo_core.hydrates.results import Mark, curves_table, draw_curves, water_label
from thermo_core.hydrates.risk import SIGN, model_for
from thermo_core.hydrates.solids_result import draw_solids
from thermo_core.hydrates.system import Composition, choose_model, find_solute
from thermo_core.units.constants import ATMOSPHERE
from thermo_core.units.quantities import SYSTEMS, Reading, Units, read_quantity


@dataclasses.dataclass(frozen=True)
class Question:
    """What was typed, in SI units."""

    feed: dict[Named, float]
    aqueous: Mapping[str, float]
    doses: list[float]
    inhibitor: str
    margin: float
    model: str | None
    units: Units
    T: Any
    P: Any
    P_min: float | None
    P_max: float | None
    equation: FiledFluid | None = None
    """That of an E300 file in the feed."""


class Report(NamedTuple):
    table: Table
    summary: str
    values: Mapping[str, Any]
    draw: Callable[[Path], object]
    main_rows: Page | None = None
    """What is printed in place of a `table` that can be too long for the screen."""
    failure: NoSolutionError | None = None
    """Why a part of the answer has no solution. The rest is shown all the same."""


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """Silence the curves that are drawn behind a result. Their far ends warn of matters that do not concern it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)
        yield


def values_of(result: Any) -> dict[str, Any]:
    names = [each.name for each in dataclasses.fields(result) if not each.name.startswith("_")]
    return {name: getattr(result, name) for name in names if name != "state"}


def _quantities(units: Units, rows: Sequence[tuple[str, Any, str]]) -> Table:
    """A row's last item is a kind of quantity, or else the unit that the value is already in."""
    cells: list[list[Cell]] = []
    for label, value, unit in rows:
        if value is None:
            cells.append([label, "none", None])
        elif unit in SYSTEMS:
            cells.append([label, units[unit].from_si(value), units[unit].name])
        else:
            cells.append([label, 100.0 * value if unit == "wt%" else value, unit])
    return Table(["Quantity", "Value", "Unit"], cells)


def _curves(
    asked: Question, gas: Composition, waters: Sequence[Mapping[str, float]], around: float | None = None
) -> dict[str, "tc.HydrateCurve"]:
    """The hydrate curves, by label, over each of the `waters` and over the first of them with each dose added.

    `around` is a pressure that has to be in view.
    """
    low, high = pressure_span(around)
    if asked.P_min is not None:
        low = asked.P_min
    if asked.P_max is not None:
        high = asked.P_max
    if not 0.0 < low < high:
        raise InputError(f"The curve would run from {low:g} to {high:g} Pa. Give 0 < --P-min < --P-max.")
    base = waters[0]
    if asked.doses and identity(find_solute(asked.inhibitor)) in (identity(find_solute(name)) for name in base):
        raise InputError(f"The water already has {asked.inhibitor}. Leave it out there to use --dose.")
    doses = [dosed_water(base, asked.inhibitor, dose) for dose in asked.doses if dose]
    distinct = {water_label(each): each for each in (base, *doses, *waters[1:])}
    P = np.geomspace(low, high, CURVE_PRESSURES.size)
    return {label: tc.hydrate_curve(gas, P=P, aqueous=each, model=asked.model) for label, each in distinct.items()}


def _over_curves(
    asked: Question, gas: Composition, waters: Sequence[Mapping[str, float]], marks: Sequence[Mark]
) -> Callable[[Path], None]:
    def draw(path: Path) -> None:
        with _quietly():
            found = _curves(asked, gas, waters, marks[0].P)
        draw_curves(path, found, marks, asked.units)

    return draw


def curves(asked: Question) -> Report:
    found = _curves(asked, asked.feed, [asked.aqueous])
    gas = {name_of(key): amount for key, amount in asked.feed.items()}
    values: dict[str, Any] = {"gas": gas, "curves": [values_of(curve) for curve in found.values()]}
    values |= with_notes(note for curve in found.values() for note in curve.notes)
    summary = f"Model: {next(iter(found.values())).model}. Hydrate is stable below these temperatures."
    table = curves_table(found, asked.units)
    temperatures = range(1, len(table.header), 2)

    def main_rows(most: int) -> list[str | Table]:
        return counted(thinned(table, most, extremes=temperatures), table, "pressures")

    return Report(table, summary, values, lambda path: draw_curves(path, found, (), asked.units), main_rows)


def point(asked: Question) -> Report:
    found = tc.hydrate_point(asked.feed, T=asked.T, P=asked.P, aqueous=asked.aqueous, model=asked.model)
    rows: list[tuple[str, Any, str]] = [
        ("Hydrate temperature", found.T, "temperature"),
        ("Hydrate pressure", found.P, "pressure"),
        *_expected_error(found.expected_error),
        ("Structure", found.structure, ""),
        ("Water", found.water, ""),
        ("Water activity", found.water_activity, ""),
        ("Hydration number", found.hydration_number, ""),
    ]
    cavities = [
        (f"{name} in {size} cavities", share, "")
        for name, shares in found.occupancy.items()
        for size, share in zip(("small", "large"), shares, strict=True)
    ]
    table = _quantities(asked.units, [*rows, *cavities])

    def main_rows(most: int) -> list[str | Table]:
        fullest = [cavities[k] for k in largest([share for _, share, _ in cavities], most)]
        return counted(_quantities(asked.units, [*rows, *fullest]), table, "rows")

    draw = _over_curves(asked, asked.feed, [asked.aqueous], [Mark("Hydrate point", found.T, found.P)])
    summary = f"Model: {found.model}, over {water_label(found.aqueous)}."
    return Report(table, summary, values_of(found) | with_notes(found.notes), draw, main_rows)


def _expected_error(error: float | None) -> list[tuple[str, Any, str]]:
    return (
        []
        if error is None
        else [("Expected error of the hydrate temperature", round(error, 1), "temperature difference")]
    )


def _conditions(
    asked: Question, hydrate_T: float | None, error: float | None, structure: str | None
) -> list[tuple[str, Any, str]]:
    return [
        ("Temperature", asked.T, "temperature"),
        ("Pressure", asked.P, "pressure"),
        ("Hydrate temperature", hydrate_T, "temperature"),
        *_expected_error(error),
        ("Structure", structure, ""),
        ("Subcooling", None if hydrate_T is None else hydrate_T - asked.T, "temperature difference"),
        ("Margin", asked.margin, "temperature difference"),
    ]


def _fractions(found: "tc.InhibitorFraction | tc.HydrateDose") -> list[tuple[str, Any, str]]:
    return [
        (f"Dose of {found.inhibitor} in the water", found.mass_fraction, "wt%"),
        ("Hand check, Hammerschmidt", found.hammerschmidt, "wt%"),
        ("Hand check, Nielsen-Bucklin", found.nielsen_bucklin, "wt%"),
    ]


def _operating(asked: Question) -> list[Mark]:
    return [
        Mark("Operating point", asked.T, asked.P),
        Mark("With the margin", asked.T - asked.margin, asked.P),
    ]


def dose(asked: Question) -> Report:
    shared = {"P": asked.P, "aqueous": asked.aqueous, "model": asked.model}
    found = tc.inhibitor_fraction(asked.feed, T=asked.T, margin=asked.margin, inhibitor=asked.inhibitor, **shared)
    before = tc.hydrate_point(asked.feed, **shared)
    rows = [*_conditions(asked, before.T, before.expected_error, before.structure), *_fractions(found)]
    values = {"T": asked.T, "P": asked.P, "margin": asked.margin, "subcooling": before.T - asked.T}
    values |= {"point": values_of(before), "dose": values_of(found)} | with_notes([*before.notes, *found.notes])
    summary = f"Model: {before.model}. {SIGN}\n"
    summary += f"For the injection rate, add --flow and the stream's water, such as {SATURATED_FORM}."
    draw = _over_curves(asked, asked.feed, [asked.aqueous, found.aqueous], _operating(asked))
    return Report(_quantities(asked.units, rows), summary, values, draw)


def read_flow(text: str, feed: Mapping[Named, float]) -> Reading:
    molar_mass = mean_molar_mass(list(feed.values()), [find_solute(key).molar_mass for key in feed])
    return read_quantity(text, "molar flow", molar_mass=molar_mass)


def stream_package(asked: Question, kij: Sequence[str] | None, inhibited: bool) -> "tc.Package":
    """The package that shares out water and inhibitor, for the hydrate model that suits the feed."""
    given = [find_solute(name) for name in asked.feed]
    compounds = [each for each in given if isinstance(each, tc.Compound)]
    if len(compounds) < len(given) and not inhibited:
        raise InputError("A feed with salt cannot be saturated. Give the amount of water, or leave the salt out.")
    if len(compounds) < len(given) or any(isinstance(find_solute(name), tc.Compound) for name in asked.aqueous):
        raise InputError("A stream has its inhibitor in the feed, by moles, and its salts in --aqueous, by mass.")
    model = choose_model(asked.model, [each for each, n in zip(given, asked.feed.values(), strict=True) if n])
    if model.partition is None:
        raise InputError(f"{model.name} has no injection rate. Use --solids, or leave out water and use --aqueous.")
    inhibitor = find_solute(asked.inhibitor)
    names = list(asked.feed)
    if inhibited and inhibitor.cas is not None and all(each.cas != inhibitor.cas for each in compounds):
        names.append(asked.inhibitor)
    if asked.equation is None:
        return open_package(model.partition, names, kij=kij)
    # Free water and inhibitor have no part in the file's saturation pressure, to which the package is tuned.
    dry = {name: asked.feed[name] if name_of(name) in asked.equation.names else 0.0 for name in names}
    return open_oil(model.partition, Analysis(dry, equation=asked.equation), False, model_keywords(kij, None)).package


def stream(asked: Question, water: Named, flow: float, lean: float, kij: Sequence[str] | None) -> Report:
    amounts = {name_of(key): amount for key, amount in asked.feed.items()}
    state = stream_package(asked, kij, inhibited=True).flash(amounts, T=asked.T, P=asked.P)
    model = model_for(state, asked.model)
    shared: dict[str, Any] = {"margin": asked.margin, "salts": asked.aqueous, "model": model}
    risk = tc.hydrate_risk(state, **shared)
    found = tc.hydrate_dose(state, inhibitor=asked.inhibitor, lean=lean, flow=flow, **shared)
    content = asked.feed[water] / sum(asked.feed.values())
    rows = [
        ("Verdict", f"{risk.verdict}, uncertain" if risk.uncertain else risk.verdict, ""),
        *_conditions(asked, risk.hydrate_T, risk.expected_error, risk.structure),
        ("Hydrate pressure", risk.hydrate_P, "pressure"),
        *_fractions(found),
        ("Stream", flow, "molar flow"),
        ("Water in the stream", content, "water content"),
        (f"Injection of {100 * lean:g} wt% {found.inhibitor}", found.injection, "injection"),
        ("The same by volume", found.injection_volume, "liquid flow"),
        ("Inhibitor in the water", found.in_water, "injection"),
        ("Inhibitor lost to gas", found.lost_to_gas, "injection"),
        ("Inhibitor lost to condensate", found.lost_to_condensate, "injection"),
    ]

    def draw(path: Path) -> None:
        if risk.model is None:
            raise InputError(f"The stream has {risk.verdict}, so there is no hydrate curve to draw.")
        with _quietly():
            dosed = tc.hydrate_risk(found.state, **shared).aqueous
        gas = {each: risk.gas[each.name] for each in state.package.compounds if each.name in risk.gas}
        _over_curves(asked, gas, [risk.aqueous, dosed], _operating(asked))(path)

    values = {**values_of(risk), "flow": flow, "water_content": content, "lean": lean, "dose": values_of(found)}
    values |= {"uncertain": risk.uncertain} | with_notes([*risk.notes, *found.notes], state.package)
    return Report(_quantities(asked.units, rows), f"Model: {model.name}, with {model.partition}. {SIGN}", values, draw)


def moist_gas(asked: Question, water: Named) -> Report:
    gas = {name: amount for name, amount in asked.feed.items() if name is not water}
    present = [find_solute(name) for name, amount in gas.items() if amount]
    if inhibitors := [each.name for each in present if each.cas in choose_model(asked.model, present).solutes]:
        raise InputError(f"The dew and frost points take no {', '.join(inhibitors)}. Add -T to judge the stream.")
    content = asked.feed[water] / sum(asked.feed.values())
    found = tc.water_limits(gas, P=asked.P, water=content, model=asked.model)
    points = {
        "Hydrate temperature": found.hydrate_T,
        "Water dew point": found.dew_T,
        "Frost point": found.frost_T,
        "Hydrate temperature over free water": found.free_water_T,
    }
    rows: list[tuple[str, Any, str]] = [("Pressure", asked.P, "pressure"), ("Water", content, "water content")]
    rows.append(("The same by moles", 1e6 * content, "ppm"))
    rows += [*((label, T, "temperature") for label, T in points.items()), ("Structure", found.structure, "")]
    marks = [Mark(label, T, asked.P) for label, T in points.items() if T]
    summary = "Each temperature is found as if the other phases did not form. Add -T for the margin and the dose."
    values = values_of(found) | with_notes(found.notes)
    return Report(_quantities(asked.units, rows), summary, values, _over_curves(asked, gas, [{}], marks))


def solids(asked: Question) -> Report:
    state = tc.flash_with_solids(asked.feed, T=asked.T, P=asked.P, model=asked.model)
    labels = [f"{phase.kind} {phase.structure or ''}".strip() for phase in state.phases]
    rows: list[list[Cell]] = [
        ["Share by moles", 1.0, *(phase.fraction for phase in state.phases)],
        ["Share by mass", 1.0, *(phase.mass_fraction for phase in state.phases)],
        [],
    ]
    compounds: list[list[Cell]] = [
        [name, float(state.z[i]), *(float(p.x[i]) for p in state.phases)] for i, name in enumerate(state.names)
    ]
    header = ["", "feed", *labels]
    where = f"{asked.units['temperature'].format(state.T)} and {asked.units['pressure'].format(state.P)}"
    values = values_of(state) | {"phases": [values_of(phase) for phase in state.phases]} | with_notes(state.notes)
    summary = f"Model: {state.model}, at {where}. Compositions are mole fractions."
    return Report(
        Table(header, [*rows, *compounds]),
        summary,
        values,
        lambda path: draw_solids(path, state, labels, where),
        lambda most: [Table(header, [*rows, *main_compounds(compounds, most)])],
    )


def diagram(asked: Question, guest: str) -> Report:
    found = tc.hydrate_diagram(guest, P=ATMOSPHERE if asked.P is None else asked.P, model=asked.model)
    unit = asked.units["temperature"]
    points = {name: getattr(found, name) for name in POINTS}
    summary = [f"Model: {found.model}, at {asked.units['pressure'].format(found.P)}."]
    summary += [f"{POINTS[name][0]}: x = {at.x:.4g}, {unit.format(at.T)}" for name, at in points.items() if at]
    values = values_of(found) | {name: at._asdict() if at else None for name, at in points.items()}
    values["lines"] = {name: line._asdict() for name, line in found.lines.items()}
    values |= with_notes(found.notes)
    table = diagram_table(found, asked.units)
    by_line = Table(
        table.header, with_rules(list(rows) for _, rows in itertools.groupby(table.rows, lambda row: row[0]))
    )

    def main_rows(most: int) -> list[str | Table]:
        return counted(thinned(by_line, most, extremes=(2,)), table)

    return Report(table, "\n".join(summary), values, lambda path: draw_diagram(path, found, asked.units), main_rows)
