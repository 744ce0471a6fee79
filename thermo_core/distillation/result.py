"""The design of a column, as it is returned and printed."""

import os
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from thermo_core.display.output import Table
from thermo_core.display.plots import plot_path
from thermo_core.distillation import drawing
from thermo_core.distillation.comparison import Shortcut
from thermo_core.distillation.limits import fraction
from thermo_core.distillation.profile import ColumnStream, Profile
from thermo_core.distillation.request import Request
from thermo_core.distillation.uncertainty import Uncertainty, describe_error, span
from thermo_core.errors import InputError
from thermo_core.files.writing import plain
from thermo_core.modeling.doubts import Doubt
from thermo_core.packages.package import Package
from thermo_core.support.notebook import data_frame, html_table
from thermo_core.units.quantities import Units, as_units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


MOST_COMPOUNDS_SHOWN = 16
DISAGREEMENT = 0.05
"""The shortcut's minimum reflux is said to differ from this relative difference on."""
WIDTH = 110
PINCHES = {
    "feed": "The minimum reflux is set by a pinch at the feed.",
    "tangent above the feed": "The minimum reflux is set by a tangent pinch above the feed.",
    "tangent below the feed": "The minimum reflux is set by a tangent pinch below the feed.",
    "no boil-up": "The minimum reflux is that at which the reboiler has nothing to boil: there is no pinch.",
}


@dataclass(frozen=True, eq=False, repr=False)
class ColumnDesign:
    """A distillation column, in SI units per mole of feed. Made by `design_column`. Print it for a report.

    Stages are ideal and counted from the top. They include the reboiler and a partial condenser, but not a total one.
    """

    _request: Request
    minimum_reflux: float
    """The reflux ratio at which the split needs infinitely many stages, at the column's mean pressure."""
    minimum_stages: float
    """The stages at total reflux and the mean pressure, with the fraction of the last one that is needed."""
    pinch: str
    """What sets the minimum reflux.

    It is "feed", "tangent above the feed", "tangent below the feed", "no reflux" or "no boil-up". With more than two
    compounds, the first three are all called "pinch".
    """
    reflux: float
    """The reflux ratio of the design: moles of reflux per mole of distillate."""
    stages: int
    """The fewest ideal stages that meet the specification at that reflux."""
    feed_stage: int
    """The best stage for the feed, counted from 1 at the top."""
    trays: int
    """The real trays at the overall efficiency, without the condenser and the reboiler."""
    feed_tray: int | None
    """The real tray of the feed, counted from the top, or None if the feed enters the reboiler."""
    q: float
    """The feed's liquid fraction. It is above 1 for a cold liquid, and below 0 for a superheated vapour."""
    feed: ColumnStream
    """The feed, with its `flow` (1), mole fractions `z`, `T` in K, `P` in Pa and `enthalpy` in J/mol."""
    distillate: ColumnStream
    """The top product, with the attributes of `feed`. Its `flow` is in moles per mole of feed."""
    bottoms: ColumnStream
    """The bottom product, with the attributes of `feed`."""
    condenser_duty: float
    """The heat that the condenser removes, in J per mole of feed. It is positive."""
    reboiler_duty: float
    """The heat that the reboiler adds, in J per mole of feed. It is positive."""
    profile: Profile
    """What leaves each stage, as arrays from the top down.

    They are `T` in K, `P` in Pa, `liquid_flow` and `vapor_flow` per mole of feed, and the mole fractions `x` and `y`,
    which have a column for each compound.
    """
    shortcut: Shortcut | None
    """The design by Fenske, Underwood, Gilliland and Kirkbride, or None for two compounds.

    It has `minimum_reflux`, `minimum_stages`, `reflux`, `stages` and `feed_stage`. Its `reached` holds the two
    purities or recoveries that this column gives when it is solved stage by stage.
    """
    uncertainty: Uncertainty | None
    """How far the design moves with the error of the model, or None if nothing is known of that error.

    Its `minimum_reflux` and `stages` are (low, high), and are meant to hold the true value in the share `coverage` of
    cases. `source` is "covariance" for a fitted package, or "volatility", with the `volatility_error` that was used.
    `may_be_impossible` says that an azeotrope or another limit lies within the error. The ranges then end at infinity.
    """
    notes: tuple[str, ...]
    """Remarks on how the request was met."""
    doubts: tuple[Doubt, ...]
    """What may be far off in the equilibria or in the design, worst first. Each was also given as a warning."""

    @property
    def package(self) -> Package:
        """The package on which the column was designed."""
        return self._request.package

    @property
    def condenser(self) -> str:
        """ "total" or "partial"."""
        return self._request.condenser

    @property
    def purity(self) -> tuple[float, float]:
        """The light key's mole fraction in the distillate and the heavy key's in the bottoms, as the column gives."""
        return self.distillate.z.item(self._request.light), self.bottoms.z.item(self._request.heavy)

    @property
    def recovery(self) -> tuple[float, float]:
        """The share of the light key that reaches the distillate, and of the heavy key that reaches the bottoms."""
        z, (top, bottom) = self.feed.z, self.purity
        light, heavy = z.item(self._request.light), z.item(self._request.heavy)
        return self.distillate.flow * top / light, self.bottoms.flow * bottom / heavy

    def to_dict(self) -> dict[str, Any]:
        """Everything, in SI units and ready for `json.dumps`. An infinite number is None."""
        request = self._request
        head = {"model": self.package.model.name, "compounds": self.package.names}
        head |= {"light": request.keys[0], "heavy": request.keys[1], "method": request.method}
        reached = {"condenser": self.condenser, "purity": self.purity, "recovery": self.recovery}
        doubts = [
            {name: getattr(each, name) for name in ("quantity", "message", "error", "phase")} for each in self.doubts
        ]
        return {**plain(head | reached), **plain(self), "doubts": doubts}

    def to_frame(self) -> Any:
        """The profile as a pandas frame in SI units, indexed by the stage, with the doubts in `attrs["doubts"]`."""
        return data_frame(self.profile._columns(), index="stage", doubts=self.doubts)

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write the profile as CSV or .xlsx. `units` is "si", "metric" or "field"."""
        self._profile_table(as_units(units)).save_csv(Path(path))

    def plot(
        self, path: str | os.PathLike[str] | None = None, *, kind: str = "mccabe-thiele", units: str = "metric"
    ) -> "Figure":
        """Draw the design.

        Args:
            path: A .png, .svg or .pdf file to save the figure in, if any.
            kind: "mccabe-thiele" for the steps, "profiles" for the compositions, temperatures and flows by stage, or
                "reflux" for the stages against the reflux ratio.
            units: "metric", "field" or "si".
        """
        file, shown = plot_path(path), as_units(units)
        if kind == "mccabe-thiele":
            return drawing.draw_steps(file, self._request, self.profile, self.feed_stage, self.q, shown)
        if kind == "profiles":
            return drawing.draw_profiles(file, self._request, self.profile, self.feed_stage, shown)
        if kind == "reflux":
            return drawing.draw_stages(file, self._request, self.reflux, self.stages, shown)
        raise InputError(f"kind must be 'mccabe-thiele', 'profiles' or 'reflux', not {kind!r:.80}.")

    def _profile_table(self, units: Units) -> Table:
        columns, T, P = self.profile._columns(), units["temperature"], units["pressure"]
        columns["T"], columns["P"] = T.from_si(columns["T"]), P.from_si(columns["P"])
        titles = {"stage": "Stage", "T": f"T ({T.name})", "P": f"P ({P.name})"}
        titles |= {"liquid_flow": "Liquid / feed", "vapor_flow": "Vapour / feed"}
        rows = list(zip(*map(plain, columns.values()), strict=True))
        return Table([titles.get(name, name) for name in columns], rows)

    def __repr__(self) -> str:
        return self._describe(Units("si"))

    def _repr_html_(self) -> str:
        units = Units("si")
        sizes, streams = _without_empty_columns(self._sizes(units, None)), self._streams(units, None)
        return html_table(self._understood(units), sizes[0], sizes[1:]) + html_table(
            "", streams[0], streams[1:], notes=self._remarks(), doubts=self.doubts
        )

    def _describe(self, units: Units, flow: float | None = None) -> str:
        """With a `flow` of feed in mol/s, flows and duties are for that."""
        parts = [_wrapped(self._understood(units)), _aligned(self._sizes(units, flow))]
        parts += [_aligned(self._streams(units, flow)), "\n".join(map(_wrapped, self._remarks()))]
        return "\n\n".join(part for part in parts if part)

    def _understood(self, units: Units) -> str:
        request, P = self._request, units["pressure"]
        kind, (top, bottom) = request.specified
        method = "constant molar overflow" if request.method == "mccabe-thiele" else "enthalpy balances"
        drop = f" to {P.format(self.bottoms.P)}" if request.pressure_drop else ""
        return (
            f"Column at {P.format(request.P)}{drop}, by {self.package.model.name} with {method}.\n"
            f"{kind.capitalize()} of {request.keys[0]} {top:.12g} and of {request.keys[1]} {bottom:.12g}; "
            f"feed with q = {self.q:.4g}; {self.condenser} condenser."
        )

    def _sizes(self, units: Units, flow: float | None) -> list[list[str]]:
        labels = {
            "minimum_reflux": "Minimum reflux ratio",
            "minimum_stages": "Minimum stages",
            "reflux": "Reflux ratio",
        }
        labels |= {"stages": "Ideal stages, with the reboiler", "feed_stage": "Feed stage, from the top"}
        rows = [["", "Design", "Range" if self.uncertainty else "", "Shortcut" if self.shortcut else ""]]
        for name, label in labels.items():
            ends, estimate = getattr(self.uncertainty, name, None), getattr(self.shortcut, name, None)
            rows.append(
                [label, f"{getattr(self, name):.4g}", span(ends), "" if estimate is None else f"{estimate:.4g}"]
            )
        if self._request.efficiency != 1.0:
            rows.append([f"Trays at {100 * self._request.efficiency:.3g} % efficiency", str(self.trays), "", ""])
            rows.append(["Feed tray", str(self.feed_tray or "reboiler"), "", ""])
        for label, duty in (("Condenser", self.condenser_duty), ("Reboiler", self.reboiler_duty)):
            value, unit = duty_in(units, duty, flow)
            rows.append([f"{label} duty, {unit}", f"{value:.5g}", "", ""])
        return rows

    def _streams(self, units: Units, flow: float | None) -> list[list[str]]:
        streams, T, rate = (self.feed, self.distillate, self.bottoms), units["temperature"], units["molar flow"]
        rows = [["", "Feed", "Distillate", "Bottoms"]]
        flows = [rate.from_si(flow * each.flow) if flow else each.flow for each in streams]
        rows.append([f"Flow, {rate.name if flow else 'mol/mol of feed'}", *(f"{each:.5g}" for each in flows)])
        rows.append([f"T, {T.name}", *(f"{T.from_si(each.T):.2f}" for each in streams)])
        request, z = self._request, self.feed.z
        ranked = sorted(z.nonzero()[0].tolist(), key=lambda i: (i not in (request.light, request.heavy), -z[i]))
        count = len(ranked) if len(ranked) <= MOST_COMPOUNDS_SHOWN + 1 else MOST_COMPOUNDS_SHOWN
        shown, others = sorted(ranked[:count]), ranked[count:]
        rows += [[self.package.names[i], *(fraction(each.z[i]) for each in streams)] for i in shown]
        if others:
            rows.append([f"{len(others)} others", *(fraction(each.z[others].sum()) for each in streams)])
        rows.append(["Recovery of its key", "", *map(fraction, self.recovery)])
        return rows

    def _remarks(self) -> list[str]:
        remarks = [PINCHES[self.pinch]] if self.pinch in PINCHES else []
        if self.shortcut:
            remarks.append(self._of_shortcut(self.shortcut))
        if self.uncertainty is None:
            remarks.append("There is no range: nothing is known of this model's error for these keys.")
        else:
            error = self.uncertainty.volatility_error
            cause = "the covariance of the fit, which leaves out any bias of the data and of the model"
            cause = cause if error is None else describe_error(error)
            same = "reflux ratio" if self._request.reflux else "multiple of the minimum reflux"
            remarks.append(f"The range is for four of five cases, and the same {same}. It follows from {cause}.")
            if self.uncertainty.minimum_reflux[1] >= self.reflux:
                remarks.append(
                    f"At the top of the range, a reflux ratio of {self.reflux:.4g} is too low for any column."
                )
        return [*remarks, *self.notes]

    def _of_shortcut(self, shortcut: Shortcut) -> str:
        text = "The shortcut's column has no solution stage by stage."
        if shortcut.reached:
            asked = self._request.specified[1]
            meets = all(found >= wanted for found, wanted in zip(shortcut.reached, asked, strict=True))
            top, bottom = map(fraction, shortcut.reached)
            verdict = "meets" if meets else "misses"
            text = f"Solved stage by stage, the shortcut's column gives {top} and {bottom}, "
            text += f"and {verdict} the specification."
        if self.minimum_reflux and abs(gap := shortcut.minimum_reflux / self.minimum_reflux - 1.0) > DISAGREEMENT:
            text += (
                f" Underwood's minimum reflux is {100 * abs(gap):.0f} % too {'high' if gap > 0.0 else 'low'}: it takes "
                "the volatilities and the molar flows to be constant."
            )
        return text


def duty_in(units: Units, duty: float, flow: float | None) -> tuple[float, str]:
    """A duty as it is shown, and its unit."""
    unit = units["molar energy"]
    if flow is None:
        return unit.from_si(duty), f"{unit.name} of feed"
    if unit.name.startswith("Btu"):
        return unit.from_si(duty) * Units("field")["molar flow"].from_si(flow) / 1e6, "MMBtu/h"
    return unit.from_si(duty) * flow, unit.name.replace("J/mol", "W")


def _wrapped(text: str) -> str:
    return "\n".join(textwrap.fill(line, WIDTH) for line in text.splitlines())


def _without_empty_columns(rows: list[list[str]]) -> list[list[str]]:
    filled = [k for k in range(len(rows[0])) if any(row[k] for row in rows)]
    return [[row[k] for k in filled] for row in rows]


def _aligned(rows: list[list[str]]) -> str:
    rows = _without_empty_columns(rows)
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ("   ".join([label.ljust(first), *map(str.rjust, cells, widths)]) for label, *cells in rows)
    return "\n".join(line.rstrip() for line in lines)
