"""`dwsim convert`: a flowsheet on our packages, and what has moved in it."""

import math
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import thermo_core as tc
from capeopen_bridge.dwsim import opening, packages, runtime, solving, streams
from capeopen_bridge.dwsim.exchange import Exchange, exchange, restate
from capeopen_bridge.dwsim.host import start
from thermo_core.cli import Table, Units
from thermo_core.plugin import did_you_mean

TOLERANCES = {"T": 1.0, "P": 0.02, "flow": 0.02, "duty": 0.03}
"""In K; of the stream's pressure; of the stream's flow, for any compound; and of the flowsheet's largest duty."""
TRICKLE = 1e-3
"""Of the largest flow. The state of a smaller stream is not compared."""
MOST_ROWS = 10
UNMOVED = 1e-4
"""Of its tolerance. A smaller change is a solver's noise, and is not printed unless all rows are asked for."""


class Results(NamedTuple):
    """Of a solved flowsheet, by name. The streams are as `dwsim run` gives them, and the duties in W."""

    streams: dict[str, dict[str, Any]]
    duties: dict[str, float]


@dataclass(frozen=True)
class Change:
    """`size` is the change over its tolerance. Of a stream, `quantity` is the one in which that is largest."""

    name: str
    quantity: str
    before: float
    after: float
    size: float


@dataclass(frozen=True)
class Conversion:
    """`errors` are the solver's with our packages, and `errors_before` those with the flowsheet's own.

    `skipped` names the units that DWSIM passed over in both solves.
    """

    packages: list[Exchange]
    errors_before: list[str]
    errors: list[str]
    warnings: list[str]
    streams: list[Change]
    duties: list[Change]
    skipped: tuple[str, ...] = ()

    @property
    def agrees(self) -> bool | None:
        """None if there was nothing to compare, or if what agrees is only a part of the flowsheet."""
        if self.errors or self.errors_before:
            return None
        if not all(change.size <= 1.0 for change in (*self.streams, *self.duties)):
            return False
        return None if self.skipped else True


def convert(file: Path, output: Path, model: str | None, folder: Path | None) -> Conversion:
    """`output` is written only if our packages solve the flowsheet."""
    path = streams.checked_path(file)
    _check_output(path, output)
    if model is not None and model not in (names := packages.entries()):
        hint = did_you_mean(model, names) or f" The models are: {', '.join(names)}."
        raise tc.InputError(f"There is no model '{model}'.{hint}")
    host = start(folder)
    runtime.divert_console()
    # Each solve starts from the file, so that neither has the other's result as its start.
    warnings: list[str] = []
    original, flowsheet = opening.load(host.automation, path), opening.load(host.automation, path, warnings)
    solving.listen(flowsheet, warnings)
    exchanged = exchange(host, flowsheet, model)
    if not any(each.model for each in exchanged):
        kept = ", ".join(each.package for each in exchanged) or "it has none in use"
        raise tc.InputError(f"No package of '{path}' has a counterpart ({kept}). Name a model with --model.")
    errors_before = solving.calculate(host, original)
    try:
        restate(flowsheet)
        errors = solving.calculate(host, flowsheet)
    except tc.ConvergenceError as error:
        errors = [str(error)]
    if not errors:
        _save(host.automation, flowsheet, output)
    changes = ([], []) if errors or errors_before else compare(results(original), results(flowsheet))
    skipped = tuple(solving.skipped_units(flowsheet))
    warnings[:0] = map(solving.describe_skipped, skipped)
    return Conversion(exchanged, errors_before, errors, warnings, *changes, skipped)


def results(flowsheet: Any) -> Results:
    duties = {}
    for each in map(streams.real, flowsheet.SimulationObjects.Values):
        duty = {"EnergyStream": "EnergyFlow", "HeatExchanger": "Q"}.get(each.GetType().Name)
        if duty and each.GraphicObject.Active:
            duties[each.GraphicObject.Tag] = 1000.0 * (getattr(each, duty) or 0.0)
    described = map(solving.describe, streams.material_streams(flowsheet))
    return Results({each["name"]: each for each in described}, duties)


def compare(before: Results, after: Results) -> tuple[list[Change], list[Change]]:
    """The change of each stream and of each duty, the largest first."""
    least = TRICKLE * max(map(_flow, before.streams.values()), default=0.0) or TRICKLE
    changes = (list(_changes(each, after.streams[name], least)) for name, each in before.streams.items())
    moved = [max(each, key=lambda change: change.size) for each in changes if each]
    known = {name: duty for name, duty in before.duties.items() if math.isfinite(duty)}
    allowed = TOLERANCES["duty"] * max([*map(abs, known.values()), 1e-3])
    duties = [_change(name, "duty", duty, after.duties[name], allowed) for name, duty in known.items()]
    return sorted(moved, key=lambda change: -change.size), sorted(duties, key=lambda change: -change.size)


def tabulate(conversion: Conversion, units: Units, most: int | None = None) -> Table:
    """The `most` streams and then duties that moved most, or else all. Flows are in mol/s and duties in kW."""
    rows: list[list[str | float]] = []
    for change in (*conversion.streams[:most], *conversion.duties[:most]):
        if most is not None and change.size < UNMOVED:
            continue
        values = [change.before, change.after]
        if change.quantity in ("T", "P"):
            unit = units[solving.KINDS[change.quantity]]
            label, values = f"{change.quantity} ({unit.name})", [unit.from_si(value) for value in values]
        elif change.quantity == "duty":
            label, values = "Duty (kW)", [value / 1000.0 for value in values]
        else:
            label = f"{change.quantity} (mol/s)"
        verdict = "differs" if change.size > 1.0 else "agrees"
        rows.append([change.name, label, *values, values[1] - values[0], verdict])
    return Table(["Stream or unit", "Quantity", "Before", "After", "Change", "Verdict"], rows)


def summarize(conversion: Conversion) -> str:
    if conversion.errors_before:
        return f"There is nothing to compare, as its own packages do not solve it: {conversion.errors_before[0]}"
    limits = "{T:g} K, {P:.0%} of a pressure, {flow:.0%} of a flow and {duty:.0%} of the largest duty"
    counts = [sum(change.size > 1.0 for change in each) for each in (conversion.streams, conversion.duties)]
    if any(counts):
        found = (
            f"{counts[0]} of {len(conversion.streams)} streams and {counts[1]} of {len(conversion.duties)} duties "
            f"moved by more than {limits.format(**TOLERANCES).replace(' and ', ' or ')}."
        )
    else:
        found = f"The {'other ' if conversion.skipped else ''}results agree within {limits.format(**TOLERANCES)}."
    if conversion.skipped:
        return f"The comparison is INCOMPLETE, as DWSIM did not calculate {', '.join(conversion.skipped)}.\n{found}"
    return found


def explain_failure(conversion: Conversion) -> str:
    """Whether the errors came with our packages."""
    if not conversion.errors_before:
        return "Its own packages solve it, and ours do not. Nothing was written."
    how = (
        ", with the same error."
        if conversion.errors_before == conversion.errors
        else f": {conversion.errors_before[0]}"
    )
    return f"Nothing was written. Its own packages do not solve it here either{how}"


def _flow(stream: dict[str, Any]) -> float:
    """DWSIM can give an empty outlet 1e-16 kg/s, and from that an infinite molar flow."""
    flow: float = stream["molar_flow"]
    return flow if abs(stream["mass_flow"]) > 1e-12 and math.isfinite(flow) else 0.0


def _compound_flow(stream: dict[str, Any], compound: str) -> float:
    """An empty stream's mole fractions may be NaN."""
    flow = _flow(stream)
    return flow * (stream["mole_fractions"][compound] or 0.0) if flow else 0.0


def _changes(before: dict[str, Any], after: dict[str, Any], least: float) -> Iterator[Change]:
    name, flows = before["name"], (_flow(before), _flow(after))
    if min(flows) > least and math.isfinite(before["T"] + before["P"]):
        yield _change(name, "T", before["T"], after["T"], TOLERANCES["T"])
        yield _change(name, "P", before["P"], after["P"], TOLERANCES["P"] * before["P"])
    for compound in before["mole_fractions"]:
        old, new = _compound_flow(before, compound), _compound_flow(after, compound)
        if math.isfinite(old):
            yield _change(name, compound, old, new, TOLERANCES["flow"] * max(*flows, 10.0 * least))


def _change(name: str, quantity: str, before: float, after: float, allowed: float) -> Change:
    return Change(name, quantity, before, after, abs(after - before) / allowed if math.isfinite(after) else math.inf)


def _check_output(path: Path, output: Path) -> None:
    if output.suffix.casefold() not in streams.SUFFIXES:
        raise tc.InputError(f"The name of the output, '{output}', must end in {' or '.join(streams.SUFFIXES)}.")
    if output.exists() and output.samefile(path):
        raise tc.InputError(f"The output '{output}' is the flowsheet itself. Choose another name.")
    if output.is_dir() or not output.parent.is_dir():
        raise tc.InputError(f"'{output}' cannot be written: it is a folder, or its folder does not exist.")


def _save(automation: Any, flowsheet: Any, output: Path) -> None:
    """A failure leaves an earlier file of that name as it was."""
    try:
        with tempfile.TemporaryDirectory(dir=output.parent) as folder:
            draft = Path(folder, output.name).resolve()
            automation.SaveFlowsheet(flowsheet, str(draft), output.suffix.casefold() == ".dwxmz")
            os.replace(draft, output)
    except Exception as error:  # .NET's errors share no other base
        raise tc.InputError(f"'{output}' cannot be written: {streams.cause_of(error)}.") from None
