"""A line's hydrate risk and its dose, in words and as tables."""

import math
from typing import Any

import numpy as np

from thermo_core.display.output import Cell, Table
from thermo_core.hydrates.dose_result import WEIGHT_PERCENT
from thermo_core.hydrates.line import DoseOfLine, Line, Stretch, stretches_over
from thermo_core.units.quantities import Unit, Units

MOST_STRETCHES = 4


def columns(line: Line) -> dict[str, Any]:
    """Each array of a line, by its name."""
    names = ["distance", "T", "P", "hydrate_T", "subcooling", "verdict", "expected_error", "uncertain", "structure"]
    names += ["free_water", "salt_fraction", "inhibitor_fraction"]
    return {name: values for name in names if (values := getattr(line, name)) is not None}


def place_of(line: Line, index: int, units: Units) -> str:
    return f"point {index + 1}" if line.distance is None else units["length"].format(line.distance.item(index))


def placed_doubts(line: Line, units: Units) -> list[str]:
    """The message of each doubt, with the part of the line where it holds."""
    return [f"{doubt.message} {_extent(line, doubt.points, units)}".strip() for doubt in line.doubts]


def _extent(line: Line, points: np.ndarray, units: Units) -> str:
    if points.all():
        return ""
    where = np.flatnonzero(points)
    first, last = (place_of(line, int(index), units) for index in where[[0, -1]])
    return f"(At {first}.)" if where.size == 1 else f"(At {where.size:,} points, between {first} and {last}.)"


def _listed(line: Line, stretches: list[Stretch], units: Units) -> str:
    if line.distance is None:
        ends = [(math.ceil(each.start) + 1, math.floor(each.end) + 1) for each in stretches]
        spans = [f"at point {first}" if first == last else f"from point {first} to {last}" for first, last in ends]
    else:
        unit = units["length"]
        spans = [f"from {_short(unit, each.start)} to {_short(unit, each.end)} {unit.name}" for each in stretches]
    more = len(spans) - MOST_STRETCHES
    return " and ".join(spans[:MOST_STRETCHES]) + (f", and in {more} more stretches" if more > 0 else "")


def _short(unit: Unit, value: float) -> str:
    shown = unit.from_si(value)
    return f"{shown:.0f}" if abs(shown) >= 1000.0 else f"{shown + 0.0:.4g}"


def findings(line: Line, units: Units) -> list[str]:
    """Sentences on where the line is at risk, and on its worst point."""
    step, worst = units["temperature difference"], line.worst
    if np.isnan(line.hydrate_T).all():
        reason = "stream has " + str(line.verdict[0]) if line.verdict[0] != "safe" else "stream has no hydrate point"
        dry_basis = ["An analysis is usually of the dry gas. If this one is, add its water."]
        return [f"No hydrate forms in this line: the {reason}.", *(dry_basis if line.verdict[0] == "no water" else [])]
    subject, margin = "The line" if line._flowing_T is None else "Shut in, the line", step.format(line.margin)
    inside, short = list(stretches_over(line, 0.0)), list(line.stretches)
    said = [f"{subject} is inside the hydrate region {_listed(line, inside, units)}."] if inside else []
    if not short:
        said.append(f"{subject} has its margin of {margin} at every point.")
    elif short != inside:
        said.append(f"{'It' if inside else subject} lacks its margin of {margin} {_listed(line, short, units)}.")
    T, P = units["temperature"], units["pressure"]
    state = f"{_short(T, line.T[worst])} {T.name} and {_short(P, line.P[worst])} {P.name}"
    error = "" if np.isnan(line.expected_error[worst]) else f" +/- {step.from_si(line.expected_error[worst]):.1f}"
    subcooling = f"{step.from_si(line.subcooling[worst]):+.1f}{error} {step.name}"
    return [*said, f"The worst point is at {place_of(line, worst, units)}, {state}, with a subcooling of {subcooling}."]


def chosen_points(line: Line, dose: DoseOfLine | None, most: int) -> np.ndarray:
    """Up to `most` indices: the ends, the worst points, the two sides of each change of verdict, and even steps."""
    size = line.T.size
    changes = np.flatnonzero(line.verdict[1:] != line.verdict[:-1])
    first = [0, size - 1, line.worst, *([dose.point] if dose else []), *np.column_stack([changes, changes + 1]).ravel()]
    kept = list(dict.fromkeys(first))[: most // 2]
    even = np.linspace(0, size - 1, size if size <= most else most - len(kept)).round().astype(int)
    return np.union1d(kept, even)


def points_table(line: Line, dose: DoseOfLine | None, units: Units, shown: np.ndarray | None = None) -> Table:
    """A row for each point; or for the points `shown`, with the numbers rounded for reading."""
    T, step = units["temperature"], units["temperature difference"]
    numeric: list[tuple[str, Unit, Any, int]] = [
        ("P", units["pressure"], line.P, 2),
        ("T", T, line.T, 2),
        ("Hydrate T", T, line.hydrate_T, 2),
        ("Subcooling", step, line.subcooling, 2),
    ]
    if line.distance is not None:
        numeric.insert(0, ("Distance", units["length"], line.distance, 3))
    if not np.isnan(line.expected_error).all():
        numeric.append(("Error", step, line.expected_error, 1))
    if line.salt_fraction.any():
        numeric.append(("Salt", WEIGHT_PERCENT, line.salt_fraction, 2))
    if line.inhibitor_fraction.any():
        numeric.append(("Inhibitor", WEIGHT_PERCENT, line.inhibitor_fraction, 2))
    if dose and dose.injection:
        numeric.append(("Dosed subcooling", step, dose.line.subcooling, 2))
    rows = np.arange(line.T.size) if shown is None else shown
    table: dict[str, list[Cell]] = {"Point": [int(row) + 1 for row in rows]} if line.distance is None else {}
    for title, unit, values, decimals in numeric:
        converted = unit.from_si(values[rows]) if shown is None else unit.from_si(values[rows]).round(decimals)
        table[f"{title} ({unit.name})"] = np.where(np.isnan(converted), np.array(None), converted).tolist()
    if shown is None:
        table["Structure"] = line.structure.tolist()
        table["Free water"] = np.where(line.free_water, "yes", "no").tolist()
        table["Uncertain"] = np.where(line.uncertain, "yes", "no").tolist()
        table["Verdict"] = line.verdict.tolist()
    else:
        table["Verdict"] = np.char.add(line.verdict, np.where(line.uncertain, ", uncertain", ""))[rows].tolist()
    return Table(list(table), list(zip(*table.values(), strict=True)))


def dose_finding(dose: DoseOfLine, units: Units) -> str:
    if not dose.injection:
        return f"No {dose.inhibitor} is needed."
    mass, volume = units["injection"], units["liquid flow"]
    rate = f"{_short(mass, dose.injection)} {mass.name} ({_short(volume, dose.injection_volume)} {volume.name})"
    needs = f"The point that needs most is at {place_of(dose.line, dose.point, units)}"
    if not np.isnan(error := dose.line.expected_error[dose.point]):
        step = units["temperature difference"]
        needs += f", where the expected error is then {step.from_si(error):.1f} {step.name}"
    return f"Inject {rate} of {100 * dose.lean:g} wt% {dose.inhibitor} to give every point the margin. {needs}."
