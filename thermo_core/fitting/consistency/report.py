"""The result of the consistency tests: in words, as a table and as a figure."""

import math
import os
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from thermo_core.display.output import Cell, Table
from thermo_core.display.plots import figure_of, plot_path, plot_to
from thermo_core.files.measurements.data import VLEData
from thermo_core.fitting.consistency.area import AreaTest
from thermo_core.fitting.consistency.ends import EndPoint
from thermo_core.fitting.consistency.point import Y_LIMIT, PointTest, measured_columns
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


USES = {
    "A": "fit for any use",
    "B": "fit for design and correlation",
    "C": "fit for work of low accuracy",
    "D": "to be used with great caution",
    "E": "to be rejected",
}
OUTCOMES = {True: "passed", False: "FAILED", None: "no verdict"}


@dataclass(frozen=True, eq=False, repr=False)
class Consistency:
    """The verdict on a set of measured equilibria. Made by `check_consistency`. Print it for the whole report."""

    data: VLEData
    """The measurements that were tested."""
    verdict: str
    """"consistent", "inconsistent" or "not testable"."""
    reason: str
    """Why that is the verdict, in words."""
    notes: tuple[str, ...] = ()
    """Warnings, such as a row that looks mistyped. They do not change the verdict."""
    vapor: str | None = None
    """The name of the model of the vapour, or None if the pressures were not fitted."""
    point: PointTest | None = None
    """The point test, or None if the pressures were not fitted."""
    area: AreaTest | None = None
    """The area test, or None if too few points have a measured y."""
    ends: tuple[EndPoint, ...] = ()
    """The check of each pure compound. It is empty if the pressures were not fitted."""

    def to_frame(self) -> Any:
        """The frame of the point test, or only its measured columns if no fit was made.

        `attrs["doubts"]` has the `notes`, and the `reason` unless the data are consistent.
        """
        columns = self.point._columns() if self.point else measured_columns(self.data)
        doubts = self.notes if self.verdict == "consistent" else (self.reason, *self.notes)
        return data_frame(columns, index="row", doubts=doubts)

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the measured and fitted vapours, the area test, and the deviations in y and P.

        Args:
            path: A .png, .svg or .pdf file to save the figure in, if any.
            units: "metric", "field" or "si".
        """
        return draw([self], plot_path(path), Units(units))

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write the measured and fitted points as CSV or .xlsx. `units` is "si", "metric" or "field"."""
        residuals([self], Units(units)).save_csv(Path(path))

    def __repr__(self) -> str:
        return describe(self, Units("si"))

    def _repr_html_(self) -> str:
        return html_table("Consistency tests", (), _findings(self, Units("si")), doubts=self.notes)


def held_at(data: VLEData, units: Units) -> str:
    """The mean T of an isotherm or P of an isobar; nothing for other data."""
    if data.kind == "isothermal":
        return units["temperature"].format(data.T.mean())
    return units["pressure"].format(data.P.mean()) if data.kind == "isobaric" else ""


def describe(report: Consistency, units: Units, width: int = 110) -> str:
    """The whole report as text."""
    lines = [*_findings(report, units), *(("Warning", note) for note in report.notes)]
    return "\n".join(
        textwrap.fill(text, width, initial_indent=f"{label:12}", subsequent_indent=" " * 12) for label, text in lines
    )


def _findings(report: Consistency, units: Units) -> list[tuple[str, str]]:
    """Each line of the report after its label, without the warnings."""
    data = report.data
    about = f"{' + '.join(data.names)}, {len(data)} points, {data.kind}"
    if held := held_at(data, units):
        about += f" at {held}"
    lines = [("Data", about), ("Verdict", f"{report.verdict}. {report.reason}"), ("Vapour", report.vapor or "")]
    tests = [("Point test", report.point), ("Area test", report.area), *(("End point", end) for end in report.ends)]
    lines += [(label, f"{OUTCOMES[test.passed]}. {test.reason}") for label, test in tests if test]
    for basis, test in (("pressure", report.point), ("area", report.area)):
        if test and test.quality:
            overruled = report.verdict == "inconsistent" and test.quality != "E"
            use = ", which does not outweigh the verdict" if overruled else f": {USES[test.quality]}"
            lines.append(("Class", f"{test.quality} by {basis} alone{use}."))
    return [(label, text) for label, text in lines if text]


def residuals(reports: Sequence[Consistency], units: Units) -> Table:
    """The measured and fitted points of several sets."""
    T, P = units["temperature"], units["pressure"]
    rows: list[list[Cell]] = []
    for number, report in enumerate(reports, 1):
        if point := report.point:
            data = point.data
            measured = (data.rows, T.from_si(data.T), P.from_si(data.P), data.x1, data.y1)
            columns = (*measured, P.from_si(point.P), point.y1, *point.gamma)
            for index in range(len(data)):
                values = [math.nan if column is None else float(column[index]) for column in columns]
                rows.append([number, *(None if math.isnan(value) else value for value in values)])
    header = ["set", "row", f"T ({T.name})", f"P ({P.name})", "x1", "y1", f"P_calc ({P.name})", "y1_calc"]
    return Table([*header, "gamma1", "gamma2"], rows)


def draw(reports: Sequence[Consistency], path: Path | None, units: Units) -> "Figure":
    """The measured and fitted curves of several sets, their area tests, and their residuals."""
    names = reports[0].data.names
    with plot_to(path, "Measured, and fitted to P and x", "", "y1") as curve:
        figure: Any = curve.figure
        figure.set_size_inches(10, 7.5)
        figure.suptitle(" + ".join(names))
        grid = figure.add_gridspec(2, 2)
        curve.set_subplotspec(grid[0])
        area = figure.add_subplot(grid[1], title="Area test", ylabel="ln(\u03b3\u2081/\u03b3\u2082)")
        in_y = figure.add_subplot(
            grid[2], title="Point test (the band is the mean's limit)", ylabel="y1: fit - measured"
        )
        in_P = figure.add_subplot(grid[3], title="Pressure", ylabel="P: fit - measured, %")
        in_y.axhspan(-Y_LIMIT, Y_LIMIT, color="0.92", zorder=0)
        for axes in (curve, area, in_y, in_P):
            axes.set(xlim=(0, 1), xlabel=f"x1 ({names[0]})")
            axes.axhline(0, color="0.4", linewidth=0.8)
            axes.grid(True, alpha=0.3)
        for axes, drawn in (
            (area, any(each.area for each in reports)),
            (in_y, any(each.point and each.point.dy is not None for each in reports)),
            (in_P, any(each.point for each in reports)),
        ):
            if not drawn:
                axes.text(0.5, 0.6, "Not tested: see the report", ha="center", transform=axes.transAxes)
        for number, report in enumerate(reports):
            data, color = report.data, f"C{number}"
            marks: Any = {"marker": "o", "markersize": 4, "linestyle": "", "color": color}
            y1 = np.full(len(data), np.nan) if data.y1 is None else data.y1
            curve.plot(data.x1, y1, label=f"{held_at(data, units) or 'Other points'}: {report.verdict}", **marks)
            if point := report.point:
                x1 = point.data.x1
                curve.plot(np.sort(x1), point.y1[x1.argsort()], color=color, linewidth=1)
                in_P.plot(x1, 100 * point.dP, **marks)
                if point.dy is not None:
                    in_y.plot(x1, point.dy, **marks)
            if report.area:
                x1 = np.linspace(0, 1, 101)
                area.plot(report.area.x1, report.area.ln_gamma_ratio, **marks)
                area.fill_between(x1, np.polyval(report.area.coefficients[::-1], x1), color=color, alpha=0.2)
    return figure_of(curve)
