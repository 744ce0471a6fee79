"""`hydrate_profile`: the hydrate risk along a line, its shut-in case, and the one dose that protects all of it."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from thermo_core.compounds import Compound
from thermo_core.compounds.composition import Amounts, read_array
from thermo_core.display.plots import plot_path
from thermo_core.errors import ConvergenceError, InputError
from thermo_core.files.content import MAX_ROWS
from thermo_core.files.feeds import Feed
from thermo_core.hydrates import line_drawing, line_report, line_tables
from thermo_core.hydrates.dose import Dosing, read_flow
from thermo_core.hydrates.dose_result import dose_table
from thermo_core.hydrates.line import Contents, DoseOfLine, Line, fields_of, judge
from thermo_core.hydrates.model import HydrateModel
from thermo_core.hydrates.produced_water import ProducedWater
from thermo_core.hydrates.results import announce
from thermo_core.hydrates.risk import SIGN, HydrateRisk, present_in, read_margin, risk_of, warn_of_partition
from thermo_core.hydrates.salinity import Salts, read_salts
from thermo_core.hydrates.solver import LOWEST_T
from thermo_core.hydrates.streams import extended
from thermo_core.hydrates.system import choose_model, find_compound
from thermo_core.kernels import Vector
from thermo_core.modeling.doubts import Doubt
from thermo_core.packages.feeds import fractions_of
from thermo_core.packages.inputs import read_value
from thermo_core.packages.package import Package
from thermo_core.packages.trials import warn_of_conditions, warn_of_flash
from thermo_core.support.checks import number
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import UNLIKELY_BELOW, Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_ROUNDS = 50
MOST_SHOWN = 24
"""The most points that a notebook shows."""
VACUUM = 9e4
"""In Pa. A line that lies wholly below this probably has its pressures in another unit."""
IN_VACUUM = "The whole line is below atmospheric pressure. Check that P is in pascal, and absolute."
SALTS_ALONE = "Salts are given, but the stream has no water. Put water in the feed, or give water_rate."


@dataclass(frozen=True, eq=False, repr=False)
class HydrateProfile(Line):
    """Made by `hydrate_profile`: the hydrate risk along a line. Its arrays are read-only, with one value a point."""

    def risk(self, index: int) -> HydrateRisk:
        """The whole `HydrateRisk` of the point with this index, which includes its hydrate pressure."""
        if not isinstance(index, int | np.integer) or not -self.T.size <= index < self.T.size:
            raise InputError(f"{index!r:.80} is not the index of one of the {self.T.size} points.")
        package, z, _, salts, model, margin, _ = self._contents
        risk, warnings = risk_of(package.flash(z, T=self.T[index], P=self.P[index]), margin, salts, model)
        announce(warnings)
        return risk

    def shut_in(self, ambient: float) -> "HydrateProfile":
        """The same line after it has cooled to the temperature `ambient`, in K.

        Each point keeps its pressure and its composition. A point that is already colder keeps its temperature.
        """
        T = np.minimum(self.T, _checked("T", np.array([number("ambient", ambient)]), "ambient"))
        flowing = self.T if self._flowing_T is None else self._flowing_T
        line = _profile(self._contents, self.distance, T, self.P, flowing)
        announce(line.notes)
        return line

    def dose(self, inhibitor: str | Compound = "methanol", *, lean: float = 1.0) -> "LineDose":
        """The least injection at the inlet with which every point has the margin, found as in `hydrate_dose`.

        Args:
            inhibitor: An alcohol or a glycol that the hydrate model knows.
            lean: The mass fraction of inhibitor in what is injected. The rest is water.

        Raises:
            NoSolutionError: If no amount of the lean solution gives the margin.
        """
        package, z, flow, salts, model, margin, _ = self._contents
        point = self.worst
        state = package.flash(z, T=self.T[point], P=self.P[point])
        dosing, mass = Dosing(state, margin, salts, model, inhibitor, lean), 0.0
        for _ in range(MOST_ROUNDS):
            T, P = self.T.item(point), self.P.item(point)
            mass = dosing.least(T, P, mass)
            feed, diluted = dosing.dosed(mass)
            moles = float(feed.sum())
            contents = self._contents._replace(package=dosing.package, z=feed / moles, flow=flow * moles, salts=diluted)
            dosed = judge(contents, self.distance, self.T, self.P)
            if dosed.safe:
                break
            point = dosed.worst
        else:
            raise ConvergenceError(f"No one rate of {dosing.solute.name} was found that protects the whole line.")
        dose, line = dosing.result(mass, T, P, flow), _warned(dosed, self._flowing_T)
        notes = tuple(dict.fromkeys([*dose.notes, *line.notes]))
        announce(notes)
        return LineDose(**fields_of(dose, notes=notes), point=point, lean=dosing.lean, line=line, _case=self._case())

    def to_frame(self) -> Any:
        """A pandas frame with a row for each point and a column for each array. `attrs["doubts"]` has the doubts."""
        return data_frame(line_tables.columns(self), doubts=line_tables.placed_doubts(self, Units("si")))

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write a row for each point, as CSV or as an .xlsx workbook. `units` is "metric", "field" or "si"."""
        line_tables.points_table(self, None, Units(units)).save_csv(Path(path))

    def plot(
        self, path: str | os.PathLike[str] | None = None, *, dose: "LineDose | None" = None, units: str = "metric"
    ) -> "Figure":
        """Draw the line over its hydrate curves, and below that its temperatures along its length.

        Args:
            path: A .png, .svg or .pdf file to save the figure in. With none, nothing is saved.
            dose: What this line's `dose` returned. It adds the curve of the dosed stream.
            units: "metric", "field" or "si".

        Returns:
            The matplotlib figure, which a notebook shows.
        """
        return line_drawing.draw(plot_path(path), self, self._own(dose), Units(units))

    def save_report(
        self,
        path: str | os.PathLike[str],
        *,
        dose: "LineDose | None" = None,
        title: str = line_report.TITLE,
        units: str = "metric",
    ) -> None:
        """Write a report: the findings, curves, dose, doubts, points, inputs, assumptions and version.

        Args:
            path: The .html file, which needs no other file.
            dose: What this line's `dose` returned, to include it.
            title: The report's heading.
            units: "metric", "field" or "si".
        """
        line_report.write(Path(path), self, self._own(dose), Units(units), line_report.Context(str(title)))

    def _case(self) -> bytes:
        """A digest of all that a dose depends on."""
        numbers = self.T, self.P, self.z, self.hydrate_T, self.salt_fraction, [self.margin, self._contents.flow]
        return hashlib.sha256(np.concatenate(numbers).tobytes()).digest()

    def _own(self, dose: "LineDose | None") -> "LineDose | None":
        if dose is not None and not (isinstance(dose, LineDose) and dose._case == self._case()):
            raise InputError("dose must be what this profile's own `dose` method returns.")
        return dose

    def __repr__(self) -> str:
        doubts = line_tables.placed_doubts(self, Units())
        return "\n".join([*line_tables.findings(self, Units()), *(f"Note: {doubt}" for doubt in doubts)])

    def _repr_html_(self) -> str:
        units, shown = Units(), line_tables.chosen_points(self, None, MOST_SHOWN)
        table, notes = line_tables.points_table(self, None, units, shown), [*line_tables.findings(self, units), SIGN]
        if shown.size < self.T.size:
            notes.insert(0, f"These are {shown.size} of the {self.T.size:,} points; to_frame() has all.")
        title, doubts = f"{line_report.TITLE} ({self.model})", line_tables.placed_doubts(self, units)
        return html_table(title, table.header, table.rows, notes=notes, doubts=doubts)


@dataclass(frozen=True, repr=False)
class LineDose(DoseOfLine):
    """Made by `HydrateProfile.dose`: the injection that protects a line, as the `HydrateDose` of its neediest point."""

    line: HydrateProfile = field(repr=False)
    """The profile of the line with this dose in it."""
    _case: bytes = field(repr=False)

    def __repr__(self) -> str:
        return "\n".join([line_tables.dose_finding(self, Units()), *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        table, finding = dose_table(self, Units(), self.lean), line_tables.dose_finding(self, Units())
        title = f"Dose of {self.inhibitor} for the line"
        return html_table(title, table.header, table.rows, notes=[finding], doubts=self.notes)


def hydrate_profile(
    package: Package,
    feed: Amounts | Feed,
    *,
    T: ArrayLike,
    P: ArrayLike,
    margin: float = 3.0,
    distance: ArrayLike | None = None,
    salts: Mapping[str, float] | None = None,
    flow: float = 1.0,
    water_rate: float | None = None,
    model: str | HydrateModel | None = None,
) -> HydrateProfile:
    """The hydrate risk of a stream at each point of a line, as `hydrate_risk` judges it.

    The whole stream is taken to pass every point, with its phases at equilibrium. On a line of over 100 points, most
    hydrate temperatures are interpolated, to within 0.01 K.

    Args:
        package: The package with which the stream is flashed. Use `cpa` for a stream with an inhibitor.
        feed: The stream's moles, with any water that it carries. No water is added to a dry gas: see `saturate`.
        T: The temperature at each point in K, or one for all.
        P: The absolute pressure at each point in Pa, or one for all.
        margin: How far the stream must stay above its hydrate temperature, in K.
        distance: The distance of each point along the line, in m.
        salts: The salts of the water, as in `hydrate_risk`. With a `water_rate`, they are those of that water alone.
        flow: The flow of the feed in mol/s, without the `water_rate`.
        water_rate: The produced water that flows with the feed, with its salt, in kg/s. Water is added to a package
            that lacks it.
        model: A hydrate model, or its name. By default the compounds decide.
    """
    z, flow, brine = fractions_of(package, feed), read_flow(flow), read_salts(salts)
    if water_rate is not None:
        if not any(each.is_water for each in package.compounds):
            package, z = extended(package, [find_compound("water")]), np.append(z, 0.0)
        z, flow, brine = _with_water(package, z, flow, brine, number("water_rate", water_rate))
    chosen = choose_model(model, present_in(package, z))
    analysis = salts if isinstance(salts, ProducedWater) else None
    contents = Contents(package, z, flow, brine, chosen, read_margin(margin), analysis)
    line = _profile(contents, *_points(distance, T, P), None)
    announce([*(() if analysis is None else analysis.notes), *line.notes])
    return line


def _with_water(package: Package, z: Vector, flow: float, salts: Salts, rate: float) -> tuple[Vector, float, Salts]:
    """The mole fractions, flow and salts of a feed together with `rate` kg/s of a brine."""
    water = next(i for i, each in enumerate(package.compounds) if each.is_water)
    if rate < 0.0 or not flow:
        raise InputError(f"water_rate is {rate:g} kg/s and flow {flow:g} mol/s. Give a rate from 0 and a flow above 0.")
    added = rate / (1.0 + sum(salts.ratios.values())) / package.compounds[water].molar_mass
    moles = flow * z
    moles[water] += added
    diluted = salts.diluted(added / moles[water]).ratios if added else {}
    return moles / moles.sum(), float(moles.sum()), Salts(diluted, in_all_water=True)


def _points(distance: Any, T: Any, P: Any) -> tuple[Vector | None, Vector, Vector]:
    given = {"T": T, "P": P} if distance is None else {"T": T, "P": P, "distance": distance}
    arrays = {name: np.atleast_1d(read_array(name, values)) for name, values in given.items()}
    size = max(each.size for each in arrays.values())
    for name, values in arrays.items():
        if values.ndim != 1 or values.size not in ((size,) if name == "distance" else (1, size)) or not values.size:
            shapes = ", ".join(f"{name} {each.shape}" for name, each in arrays.items())
            raise InputError(f"Give one value for each point of the line. The shapes are {shapes}.")
    if size > MAX_ROWS:
        raise InputError(f"The line has more than the limit of {MAX_ROWS:,} points.")
    columns = {name: _checked(name, np.broadcast_to(values, size).copy(), name) for name, values in arrays.items()}
    if distance is not None:
        steps = np.sign(np.diff(columns["distance"]))
        if (against := steps == (1.0 if steps.sum() < 0.0 else -1.0)).any():
            raise InputError(f"distance[{against.argmax() + 1}] is out of order. Give the points along the line.")
    return columns.get("distance"), columns["T"], columns["P"]


def _checked(quantity: str, values: Vector, name: str) -> Vector:
    def place(index: Any) -> str:
        return f"{name}[{index}]" if values.size > 1 else name

    if not (finite := np.isfinite(values)).all():
        raise InputError(f"{place(finite.argmin())} is {values[finite.argmin()]}. Fill it in, or leave the point out.")
    if quantity == "T" and values.min() < LOWEST_T:
        raise InputError(f"{place(values.argmin())} is {values.min():g} K, which no line has. Give it in kelvin.")
    if quantity == "P" and 0.0 < values.max() < UNLIKELY_BELOW["pressure"]:
        raise InputError(f"P is at most {values.max():g} Pa, which no line has. Give it in pascal, and absolute.")
    if quantity == "distance":
        return values
    for index in (values.argmin(), values.argmax()):
        try:
            read_value(quantity, values.item(index))
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    return values


def _profile(
    contents: Contents, distance: Vector | None, T: Vector, P: Vector, flowing_T: Vector | None
) -> HydrateProfile:
    return _warned(judge(contents, distance, T, P), flowing_T)


def _warned(line: Line, flowing_T: Vector | None) -> HydrateProfile:
    """The result, once the package has judged the line's range and its worst point."""
    package, z, model = line.package, line.z, line._contents.model
    T, P = line.T.item(line.worst), line.P.item(line.worst)
    warn_of_conditions(package, line.T, line.P)
    warn_of_flash(package, z, T, P)
    if not line.free_water[line.worst]:
        warn_of_partition(line._contents.risk(T, P), package.flash(z, T=T, P=P), model)
    slips = []
    if line.P.max() < VACUUM:
        slips.append(IN_VACUUM)
    if line._contents.salts.ratios and "no water" in line.verdict:
        slips.append(SALTS_ALONE)
    doubts = [Doubt("hydrate_T", text, points=np.full(line.T.size, True)) for text in slips]
    return HydrateProfile(**fields_of(line, doubts=(*doubts, *line.doubts), _flowing_T=flowing_T))
