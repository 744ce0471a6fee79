"""`thermo-core hydrate --profile`: a line, its water and its dose."""

import dataclasses
import re
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import thermo_core as tc
from thermo_core.cli.commands.hydrate_reports import Question, Report, read_flow, stream_package, values_of
from thermo_core.cli.data_options import reworded
from thermo_core.cli.doubts import with_notes
from thermo_core.cli.rows import counted
from thermo_core.cli.screen import note
from thermo_core.cli.words import assignment
from thermo_core.display.output import Table
from thermo_core.errors import InputError, NoSolutionError
from thermo_core.files.analysis import Analysis
from thermo_core.files.names import name_of
from thermo_core.files.water import UNITS, concentration_in
from thermo_core.hydrates import line_drawing, line_report, line_tables
from thermo_core.hydrates.produced_water import brine_density
from thermo_core.hydrates.risk import SIGN
from thermo_core.hydrates.salts import find_salt
from thermo_core.units.quantities import Units, read_quantity, split_quantity

FEWEST_POINTS = 8
"""With so many, the ends, the worst point and the one that needs most inhibitor are always among them."""


@dataclasses.dataclass(frozen=True)
class LineQuestion:
    """What a line needs beside a `Question`. The texts are as they were typed."""

    profile: "tc.LineProfile"
    water: "tc.ProducedWater | None"
    water_rate: str | None
    flow: str
    is_flow_typed: bool
    lean: float
    ambient: float | None
    kij: Sequence[str] | None
    system: str | None
    """That of --units."""
    report: Path | None
    title: str | None
    sources: Mapping[str, str | None]


def read_profile(path: str, **options: Any) -> "tc.LineProfile":
    try:
        profile = tc.read_profile(path, **options)
    except InputError as error:
        raise InputError(reworded(str(error))) from None
    for remark in profile.notes:
        note(f"Warning: {remark}")
    return profile


def read_water(text: str, unit: str | None, decimal: str | None) -> "tc.ProducedWater":
    """From a file, or from words such as `Na=31000,Cl=48000 mg/L` or `TDS=3.5wt%`. `unit` is for a file."""
    water = _water_of(text, unit, decimal)
    for remark in water.notes:
        warnings.warn(remark, tc.ThermoWarning, 2)
    return water


def _water_of(text: str, file_unit: str | None, decimal: str | None) -> "tc.ProducedWater":
    if "=" not in text:
        try:
            return tc.read_water(text, unit=file_unit, decimal=decimal)
        except InputError as error:
            raise InputError(reworded(str(error)).replace("unit='mg/L'", "--unit water=mg/L")) from None
    if file_unit is not None:
        raise InputError('--unit water= is for a file. Write the unit after the ions, as in "Na=31000,Cl=48000 mg/L".')
    form = 'a file, or ions with their unit, such as "Na=31000,Cl=48000 mg/L" or TDS=3.5wt%'
    pairs = [assignment(word, form) for word in text.split(",")]
    amounts = {name: split_quantity(value, f"The amount of {name}") for name, value in pairs}
    units = {unit for _, unit in amounts.values() if unit}
    if len(amounts) < len(pairs) or len({concentration_in(unit) for unit in units}) != 1:
        raise InputError(f"--water must have each ion once, and one unit: {UNITS}. Write {form}.")
    return tc.produced_water({name: value for name, (value, _) in amounts.items()}, units.pop())


def _water_rate(text: str, salts: Mapping[str, float]) -> float:
    """In kg/s, from a mass or a volume in time."""
    if not split_quantity(text, "--water-rate")[1]:
        raise InputError(f'--water-rate is {text!r}, with no unit. Write such as "20 m3/d", 150bbl/d or 800kg/h.')
    spelt = re.sub(r"(?i)(?:bw?pd|stb/d)\b", "bbl/d", re.sub(r"Sm3", "m3", text))
    try:
        return read_quantity(spelt, "mass flow").value
    except InputError:
        return read_quantity(spelt, "liquid flow").value * brine_density(salts)


def _wetted(asked: Question, given: LineQuestion, gas: Analysis, wet: bool) -> tuple[Question, list[str]]:
    """The question with water in its feed, and what was assumed of that water."""
    is_vapor = not wet or bool(gas.saturated_at or gas.content)
    has_salt = given.water is not None or any(map(find_salt, asked.aqueous))
    if has_salt and is_vapor and given.water_rate is None:
        raise InputError(
            'Give the rate of the produced water, such as --water-rate "20 m3/d". Water vapour has no salt.'
        )
    if wet:
        salted = "All the water of the feed is taken to be the produced water. If some is fresh, use --water-rate."
        return asked, [salted] if given.water is not None and given.water_rate is None else []
    feed = {**asked.feed, "water": 0.0}
    package = stream_package(dataclasses.replace(asked, feed=feed), given.kij, inhibited=True)
    T, P = given.profile.T, given.profile.P
    warmest = int(T.argmax())
    where = f"{asked.units['temperature'].format(T[warmest])} and {asked.units['pressure'].format(P[warmest])}"
    amounts = {name_of(key): amount for key, amount in feed.items()}
    try:
        share = tc.saturate(package, amounts, T=T[warmest], P=P[warmest])["water"]
    except NoSolutionError as error:
        raise InputError(f"The feed has no water. {error} Give its amount, such as water=0.5.") from None
    feed["water"] = sum(feed.values()) * share / (1.0 - share)
    assumed = [
        f"The feed has no water, so it is taken as saturated at the line's warmest point, {where}. If it comes from a "
        "warmer place it carries more, and needs a larger dose: give water=saturated,T=...,P=... of that place."
    ]
    if given.water_rate is None:
        assumed.append("No produced water is counted. If there is any, give --water-rate.")
    return dataclasses.replace(asked, feed=feed), assumed


def line(asked: Question, given: LineQuestion, gas: Analysis, *, wet: bool) -> Report:
    """`gas` is the feed as it was read, and `wet` says whether that has water."""
    profile = given.profile
    asked = dataclasses.replace(asked, units=Units(given.system, profile._units))
    asked, assumed = _wetted(asked, given, gas, wet)
    flow = read_flow(given.flow, asked.feed)
    units = Units(given.system, {**profile._units, **({"molar flow": flow.unit} if given.is_flow_typed else {})})
    if not given.is_flow_typed:
        assumed.append(f"The feed's flow is taken as {given.flow}. For the true injection rate, give --flow.")
    for remark in assumed:
        note(f"Warning: {remark}")
    rate = None if given.water_rate is None else _water_rate(given.water_rate, asked.aqueous)
    found = tc.hydrate_profile(
        stream_package(asked, given.kij, inhibited=True),
        {name_of(key): amount for key, amount in asked.feed.items()},
        T=profile.T,
        P=profile.P,
        distance=profile.distance,
        margin=asked.margin,
        salts=asked.aqueous,
        flow=flow.value,
        water_rate=rate,
        model=asked.model,
    )
    if given.ambient is not None:
        found = found.shut_in(given.ambient)
    dose, failure = None, None
    try:
        dose = found.dose(asked.inhibitor, lean=given.lean)
    except NoSolutionError as error:  # the line's own verdicts are still worth having
        failure = error
    understood = _understood(given, flow.value, rate, units)
    if given.report:
        sources = [*((label, text) for label, text in given.sources.items() if text), *understood.items()]
        notes = [*assumed, *gas.notes, *profile.notes]
        context = line_report.Context(given.title or line_report.TITLE, sources, notes, str(failure or ""))
        line_report.write(given.report, found, dose, units, context)

    table = line_tables.points_table(found, dose, units)

    def main_rows(most: int) -> list[str | Table]:
        shown = line_tables.chosen_points(found, dose, max(most, FEWEST_POINTS))
        return counted(line_tables.points_table(found, dose, units, shown), table)

    summary = [*line_tables.findings(found, units), *([line_tables.dose_finding(dose, units)] if dose else [])]
    summary += [*_losses(dose), "", *(f"{label}: {text}." for label, text in understood.items())]
    summary.append(f"Model: {found.model}, with {found.package.model.name}. {SIGN}")
    return Report(
        table,
        "\n".join(summary),
        {"flow": flow.value, "water_rate": rate, **_values(found, dose, given)},
        lambda path: line_drawing.draw(path, found, dose, units),
        main_rows,
        failure,
    )


def _losses(dose: "tc.LineDose | None") -> list[str]:
    if dose is None or not dose.injection:
        return []
    shares = [dose.in_water, dose.lost_to_gas, dose.lost_to_condensate]
    water, gas, oil = (f"{100 * share / sum(shares):.1f} %" for share in shares)
    where = f"{water} of the inhibitor is in the water, {gas} in the gas and {oil} in the condensate"
    return [f"At that point {where}. The water holds {100 * dose.mass_fraction:.1f} wt%."]


def _understood(given: LineQuestion, flow: float, rate: float | None, units: Units) -> dict[str, str]:
    said = {"Flow of the feed": units["molar flow"].format(flow)}
    of_water = [] if rate is None else [units["mass flow"].format(rate)]
    if (water := given.water) is not None:
        of_water += [f"{100 * water.tds:.4g} wt% of salt", f"charge balance {100 * water.charge_balance:+.1f} %"]
    if of_water:
        said["Produced water"] = ", ".join(of_water)
    if given.ambient is not None:
        said["Ambient temperature of the shut-in"] = units["temperature"].format(given.ambient)
    return said


def _values(found: "tc.HydrateProfile", dose: "tc.LineDose | None", given: LineQuestion) -> Mapping[str, Any]:
    values = {"distance": None, **line_tables.columns(found), "stretches": [s._asdict() for s in found.stretches]}
    values |= {name: getattr(found, name) for name in ("worst", "safe", "margin", "model", "z", "notes")}
    values |= {"compounds": found.package.names, "ambient": given.ambient}
    water = given.water
    names = ("molality", "tds", "density", "charge_balance", "notes")
    values["water"] = None if water is None else {name: getattr(water, name) for name in names}
    values["dose"] = dose and {**values_of(dose), "line": line_tables.columns(dose.line)}
    return values | with_notes([*found.notes, *(dose.notes if dose else ())], found.package)
