"""The report on a line: what was found, from which inputs, under which assumptions, and what is in doubt."""

import datetime
import tempfile
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import numpy as np

from thermo_core.display.document import Document, check_document_path
from thermo_core.display.output import Cell, Table
from thermo_core.hydrates import line_drawing, line_tables
from thermo_core.hydrates.dose_result import dose_table
from thermo_core.hydrates.line import DoseOfLine, Line
from thermo_core.hydrates.produced_water import ProducedWater, ions_table
from thermo_core.hydrates.risk import SIGN
from thermo_core.hydrates.sampling import ALL_EXACT
from thermo_core.modeling.doubts import messages
from thermo_core.packages.trials import raised_doubts
from thermo_core.units.quantities import Units

TITLE = "Hydrate risk of a line"
MOST_ROWS = 200
TONES = {"hydrate": "bad", "within margin": "near"}


class Context(NamedTuple):
    """What a command knows beside the result. `sources` has a label and a text for each input, such as its file."""

    title: str = TITLE
    sources: Sequence[tuple[str, str]] = ()
    assumptions: Sequence[str] = ()
    no_dose: str = ""
    """Why there is no dose, if one was sought."""


def write(path: Path, line: Line, dose: DoseOfLine | None, units: Units, context: Context) -> None:
    check_document_path(path)
    report = Document(context.title)
    report.small_print(f"Calculated with thermo-core {version('thermo-core')} on {datetime.date.today()}.")
    doubts = list(_doubts(line, dose, units))
    findings = line_tables.findings(line, units)
    if dose:
        findings.append(line_tables.dose_finding(dose, units))
    elif context.no_dose:
        findings.append(context.no_dose)
    if doubts:
        findings.append("Read the doubts below before relying on these figures.")
    report.box(findings, TONES.get(line.verdict[line.worst], "good"))

    report.heading("Curves")
    with tempfile.TemporaryDirectory() as folder:
        line_drawing.draw(figure := Path(folder, "line.svg"), line, dose, units)
        report.picture(figure.read_bytes(), "The line over its hydrate curves, and its temperatures along its length")
    if dose and dose.injection:
        report.heading("Dose")
        where = line_tables.place_of(line, dose.point, units)
        report.paragraph(f"The shares are of pure inhibitor, at the point that needs most ({where}).")
        report.table(dose_table(dose, units, dose.lean))
    report.heading("Doubts")
    if doubts:
        report.items(doubts)
    else:
        report.paragraph("The models raised none.")
    _points(report, line, dose, units)
    _inputs(report, line, units, context)
    report.heading("Assumptions")
    water = line._contents.analysis
    report.items([*context.assumptions, *(water.notes if water is not None else ()), *_assumptions(line, dose)])
    report.save(path)


def _doubts(line: Line, dose: DoseOfLine | None, units: Units) -> Iterator[str]:
    yield from line_tables.placed_doubts(line, units)
    for note in dose.notes if dose else ():
        if note not in line.notes:
            yield f"With the dose: {note}"
    yield from dict.fromkeys(messages(raised_doubts(line.package, *([dose.line.package] if dose else []))))


def _points(report: Document, line: Line, dose: DoseOfLine | None, units: Units) -> None:
    report.heading("Points")
    shown = line_tables.chosen_points(line, dose, MOST_ROWS)
    extent = f" These are {shown.size} of the {line.T.size:,} points." if shown.size < line.T.size else ""
    report.paragraph(f"{SIGN} Verdicts are without the dose.{extent}")
    tones = [TONES.get(verdict, "") for verdict in line.verdict[shown].tolist()]
    report.table(line_tables.points_table(line, dose, units, shown), tones)


def _inputs(report: Document, line: Line, units: Units, context: Context) -> None:
    contents = line._contents
    report.heading("Inputs, as understood")
    spans = [(units["pressure"], line.P), (units["temperature"], line.T)]
    if line.distance is not None:
        spans.append((units["length"], line.distance))
    extent = ", ".join(f"{unit.format(values.min())} to {unit.format(values.max())}" for unit, values in spans)
    rows = [
        *context.sources,
        ("Line", f"{line.T.size:,} points: {extent}"),
        ("Margin", units["temperature difference"].format(line.margin)),
        ("Whole stream, with its water", units["molar flow"].format(contents.flow)),
        ("Hydrate model", f"{contents.model.name}: {contents.model.summary}"),
        ("Its sources", contents.model.reference),
        ("Fluid model", line.package.model.name),
    ]
    report.table(Table(["Input", "Value"], rows))
    report.heading("The whole stream", 3)
    feed: list[list[Cell]] = [
        [each.name, each.cas, round(1e3 * each.molar_mass, 2), float(f"{100.0 * share:.5g}")]
        for each, share in zip(line.package.compounds, line.z.tolist(), strict=True)
        if share
    ]
    report.table(Table(["Compound", "CAS number", "Molar mass (g/mol)", "mol %"], feed))
    if contents.analysis is not None:
        _water(report, contents.analysis)
    elif contents.salts.ratios:
        report.heading("Salts", 3)
        whose = "all the water" if contents.salts.in_all_water else "liquid water"
        report.table(Table(["Salt", f"g per kg of {whose}"], [[n, 1e3 * r] for n, r in contents.salts.ratios.items()]))


def _water(report: Document, water: ProducedWater) -> None:
    report.heading("The produced water", 3)
    report.paragraph(
        f"It has {100 * water.tds:.4g} wt% of salt and a density of {water.density:.0f} kg/m3. The charge balance of "
        f"its analysis is {100 * water.charge_balance:+.1f} %, and these are the ions after balancing."
    )
    report.table(ions_table(water))


def _assumptions(line: Line, dose: DoseOfLine | None) -> Iterator[str]:
    yield (
        "The whole stream passes every point, and its phases are at equilibrium there. Nothing is said of slip, of "
        "water that gathers in low spots or condenses at the top of the pipe, or of how fast hydrate forms and plugs."
    )
    yield "The ends of a stretch are found by taking the subcooling as linear between the points."
    if line.T.size > ALL_EXACT:
        yield "Most hydrate temperatures are interpolated between points that were calculated, to within 0.01 K."
    if line._flowing_T is not None:
        yield "Shut in, each point cools to the ambient temperature and keeps its flowing pressure and composition."
    if line._contents.salts.in_all_water:
        yield "The salt stays in the liquid water: evaporation strengthens the brine, and added water dilutes it."
    elif line._contents.salts.ratios:
        yield "The liquid water has the same salinity at every point."
    if not np.isnan(line.expected_error).all():
        yield "Four of five comparable measurements lie within the stated error of a hydrate temperature."
    if dose and dose.injection:
        shared = dose.line.package.model.name
        yield f"The inhibitor is injected at the inlet and changes no T or P. Its losses are from the model {shared}."
