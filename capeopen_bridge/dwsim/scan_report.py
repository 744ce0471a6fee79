"""The result of a hydrate scan: in words, as a table and as a plot."""

import contextlib
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import numpy as np

import thermo_core as tc
from thermo_core.cli import Table, Units, plot_to
from thermo_core.plugin import HydrateModel

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

WORST_FIRST = ("hydrate", "within margin", "not checked", "safe", "no water", "no former", "no flow")
FAILING = WORST_FIRST[:3]
COLORS = {"hydrate": "tab:red", "within margin": "tab:orange", "safe": "tab:green", "not checked": "tab:purple"}
ENVELOPE_MODEL = "srk"
HEADROOM = 1.3
T_ROOM = 15.0
MOST_LABELS = 20
OPTIONAL_NUMBERS = ("hydrate_T", "hydrate_P", "subcooling", "mass_fraction", "injection")


@dataclass(frozen=True)
class StreamScan:
    """The hydrate risk of one stream of a flowsheet, with the inhibitor that it needs. Made by `scan_hydrates`."""

    name: str
    """The stream's name in the flowsheet."""
    T: float
    """Temperature, in K."""
    P: float
    """Pressure, in Pa."""
    flow: float
    """Molar flow without any salts and ions, in mol/s."""
    verdict: str
    """The outcome for this stream.

    "hydrate", "within margin" and "not checked" fail. "safe", "no water", "no former" and "no flow" pass.
    The reason for "not checked" is in `notes`.
    """
    risk: "tc.HydrateRisk | None" = None
    """The result of `hydrate_risk`. It is None for a stream that is dry, empty or not checked."""
    dose: "tc.HydrateDose | None" = None
    """The result of `hydrate_dose`. It is None unless the stream lacks the margin and a dose was found."""
    notes: tuple[str, ...] = ()
    """What may make the verdict or the dose inexact, or why there is none."""
    state: "tc.State | None" = field(default=None, repr=False)
    """The phases that were judged, from the hydrate model's fluid model. It is None where `risk` is."""

    @property
    def subcooling(self) -> float | None:
        """The hydrate temperature minus T, in K: positive inside the hydrate region."""
        return self.risk.subcooling if self.risk else None

    def _repr_html_(self) -> str:
        return tabulate([self], "metric")._repr_html_() + _notes_as_html(self.notes)


@dataclass(frozen=True)
class HydrateScan:
    """The hydrate risk of every stream of a flowsheet. `scan[name]` gives one stream. Made by `scan_hydrates`."""

    streams: tuple[StreamScan, ...]
    """The streams, worst first."""
    margin: float
    """How far above its hydrate temperature a stream has to be, in K."""
    allowance: float
    """How far beyond the margin each dose aims, in K."""
    inhibitor: str
    """The name of the inhibitor that the doses are of."""
    lean: float
    """The mass fraction of inhibitor in the solution that is injected."""
    model: "str | HydrateModel | None"
    """The hydrate model that was asked for, or None if it was chosen by each stream's compounds."""

    def __getitem__(self, name: str) -> StreamScan:
        return {stream.name: stream for stream in self.streams}[name]

    @property
    def safe(self) -> bool:
        """Whether every stream was checked and has the margin."""
        return not any(stream.verdict in FAILING for stream in self.streams)

    @property
    def notes(self) -> tuple[str, ...]:
        """Each of the streams' notes once, after the names of the streams that have it."""
        owners: dict[str, list[str]] = {}
        for stream in self.streams:
            for remark in stream.notes:
                owners.setdefault(remark, []).append(stream.name)
        return tuple(f"{', '.join(names)}: {remark}" for remark, names in owners.items())

    @property
    def summary(self) -> str:
        """The verdict on the flowsheet, in words."""
        return summarize(self, "metric")

    def table(self, *, units: str = "metric") -> Table:
        """A table with a row for each stream, which its `show()` prints. `units` is "metric", "field" or "si"."""
        return tabulate(self.streams, units)

    def save_csv(self, path: str | os.PathLike[str], *, units: str = "si") -> None:
        """Write the `table` to a CSV file. `units` is "metric", "field" or "si"."""
        self.table(units=units).save_csv(Path(path))

    def to_frame(self) -> Any:
        """A pandas frame with a row for each stream, indexed by `name`, in SI units.

        Its columns are `verdict`, `T`, `P`, `flow` and `notes` of the stream; `hydrate_T`, `hydrate_P`, `subcooling`
        and `structure` of its risk; and `mass_fraction` and `injection` of its dose. A number that a stream does not
        have is NaN. `attrs["doubts"]` holds the scan's `notes`.
        """
        import pandas

        rows = [_frame_row(stream) for stream in self.streams]
        frame = pandas.DataFrame(rows).set_index("name").astype(dict.fromkeys(OPTIONAL_NUMBERS, float))
        frame.attrs["doubts"] = list(self.notes)
        return frame

    def plot(self, path: str | os.PathLike[str] | None = None, *, units: str = "metric") -> "Figure":
        """Draw the streams over the hydrate curves and the phase envelope of the worst one.

        Returns the matplotlib figure, and saves it if `path` names a .png, .svg, .pdf or .jpg file. `units` is
        "metric", "field" or "si".
        """
        return draw(self, None if path is None else Path(path), units)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_() + _notes_as_html([*self.summary.splitlines(), *self.notes])


def _frame_row(stream: StreamScan) -> dict[str, Any]:
    row = {name: getattr(stream, name) for name in ("name", "verdict", "T", "P", "flow")}
    for name in ("hydrate_T", "hydrate_P", "subcooling", "structure"):
        row[name] = getattr(stream.risk, name) if stream.risk else None
    for name in ("mass_fraction", "injection"):
        row[name] = getattr(stream.dose, name) if stream.dose else None
    return row | {"notes": " ".join(stream.notes)}


def _notes_as_html(notes: Sequence[str]) -> str:
    return Table(["Notes"], [[note] for note in notes])._repr_html_() if notes else ""


def summarize(scan: HydrateScan, system: str) -> str:
    step, verdicts = Units(system)["temperature difference"], [stream.verdict for stream in scan.streams]
    counts = ", ".join(f"{verdicts.count(each)} {each}" for each in FAILING if each in verdicts)
    outcome = "PASSES" if scan.safe else "FAILS"
    streams = f"{len(verdicts)}, of which {counts}" if counts else f"{len(verdicts)}"
    lines = [
        f"{outcome} a margin of {step.format(scan.margin)}. Streams: {streams}.",
        "Subcooling is the hydrate temperature minus the stream's: positive is inside the hydrate region.",
    ]
    if set(verdicts) <= {"no water", "no flow"}:
        lines.append("No stream has water, so none was tested. If the real feed is wet, add its water and solve again.")
    if any(stream.dose for stream in scan.streams):
        aim = step.format(scan.margin + scan.allowance)
        lines.append(f"Each injection is {100 * scan.lean:g} wt% {scan.inhibitor}, for a margin of {aim} there.")
    return "\n".join(lines)


def tabulate(streams: Sequence[StreamScan], system: str) -> Table:
    kinds = ("temperature", "temperature difference", "pressure", "injection")
    T, step, P, rate = (Units(system)[kind] for kind in kinds)
    header = ["Stream", "Verdict", f"T ({T.name})", f"P ({P.name})", f"Hydrate T ({T.name})"]
    header += [f"Subcooling ({step.name})", "Structure"]
    header += [f"Hydrate P ({P.name})", "Dose (wt%)", f"Injection ({rate.name})"]
    rows = []
    for stream in streams:
        risk, dose = stream.risk, stream.dose
        row: list[str | float | None] = [stream.name, stream.verdict, T.from_si(stream.T), P.from_si(stream.P)]
        if risk and risk.hydrate_T:
            row += [T.from_si(risk.hydrate_T), step.from_si(risk.subcooling), risk.structure]
        else:
            row += [None] * 3
        row.append(P.from_si(risk.hydrate_P) if risk and risk.hydrate_P else None)
        row += [100.0 * dose.mass_fraction or None, rate.from_si(dose.injection)] if dose else [None] * 2
        rows.append(row)
    return Table(header, rows)


def draw(scan: HydrateScan, path: Path | None, system: str) -> "Figure":
    units = Units(system)
    T, P = units["temperature"], units["pressure"]
    shown = [stream for stream in scan.streams if stream.verdict != "no flow" and np.isfinite(stream.T + stream.P)]
    if not shown:
        raise tc.InputError("No stream has any flow, so there is nothing to draw.")
    worst = next((stream for stream in shown if stream.subcooling is not None), None)
    top = HEADROOM * max(stream.P for stream in shown)
    title = f"Hydrate scan, with the curves of '{_as_text(worst.name)}'" if worst else "Hydrate scan"
    with plot_to(path, title, f"Temperature ({T.name})", f"Pressure ({P.name})") as axes, warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)
        if worst:
            _draw_curves(axes, scan, worst, top, units)
        _draw_streams(axes, shown, units)
        marks = [each for stream in shown for each in (stream.T, stream.T + (stream.subcooling or 0.0))]
        axes.set_xlim(T.from_si(min(marks) - 2.0 * T_ROOM), T.from_si(max(marks) + T_ROOM))
        axes.set_ylim(P.from_si(0.0), P.from_si(top))
    return cast("Figure", axes.figure)


def _as_text(name: str) -> str:
    """matplotlib would take what stands between two dollar signs for a formula."""
    return name.replace("$", r"\$")


def _draw_curves(axes: "Axes", scan: HydrateScan, stream: StreamScan, top: float, units: Units) -> None:
    T, P, risk = units["temperature"], units["pressure"], stream.risk
    assert risk is not None
    waters: dict[str, dict[str, float]] = {"Hydrate, fresh water": {}}
    if own := {name: w for name, w in risk.aqueous.items() if w > 0.0}:
        waters["Hydrate, " + ", ".join(f"{100 * w:.3g} wt% {name}" for name, w in own.items())] = own
    if stream.dose and stream.dose.mass_fraction:
        dosed = tc.hydrate_risk(stream.dose.state, margin=scan.margin, model=scan.model).aqueous
        waters[f"Dosed to {100 * stream.dose.mass_fraction:.3g} wt% {scan.inhibitor}"] = dict(dosed)
    compounds = [each for each in stream.state.package.compounds if each.name in risk.gas] if stream.state else []
    gas: Any = {each: risk.gas[each.name] for each in compounds}  # not by name: an oil fraction is in no databank
    pressures = np.geomspace(min(1e5, 0.1 * top), top, 80)
    for (label, aqueous), dashes in zip(waters.items(), ("-", "--", ":"), strict=False):
        with contextlib.suppress(tc.ThermoError):  # THF has no curve over fresh water
            curve = tc.hydrate_curve(gas, P=pressures, aqueous=aqueous, model=scan.model)
            axes.plot(T.from_si(curve.T), P.from_si(curve.P), dashes, color="tab:blue", label=_as_text(label))
    if gas:
        with contextlib.suppress(tc.ConvergenceError):
            for k, line in enumerate(tc.package(ENVELOPE_MODEL, compounds).envelope(risk.gas, step=0.5).lines):
                name = "Dry phase envelope" if k == 0 else None
                axes.plot(T.from_si(line.T), P.from_si(line.P), color="gray", linewidth=1.0, label=name)


def _draw_streams(axes: "Axes", streams: list[StreamScan], units: Units) -> None:
    T, P = units["temperature"], units["pressure"]
    labelled: set[str] = set()

    def once(label: str) -> str | None:
        first = label not in labelled
        labelled.add(label)
        return label if first else None

    places: list[tuple[float, float]] = []
    top = max(stream.P for stream in streams)
    for k, stream in enumerate(streams):
        x, y, color = T.from_si(stream.T), P.from_si(stream.P), COLORS.get(stream.verdict, "dimgray")
        if stream.subcooling is not None:
            hydrate = T.from_si(stream.T + stream.subcooling)
            axes.plot([x, hydrate], [y, y], color=color, linewidth=0.7, alpha=0.6)
            axes.plot(hydrate, y, "|", color="black", markersize=9, label=once("Stream's hydrate T"))
        axes.plot(x, y, "o", color=color, zorder=4 - k / len(streams), label=once(f"Stream: {stream.verdict}"))
        if k < MOST_LABELS:
            crowd = sum(abs(stream.T - at) < T_ROOM and abs(stream.P - level) < 0.04 * top for at, level in places)
            places.append((stream.T, stream.P))
            offset = (4, 5 + 10 * crowd)
            axes.annotate(_as_text(stream.name), (x, y), offset, textcoords="offset points", fontsize=8, color=color)
