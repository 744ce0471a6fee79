"""The hydrate risk and the inhibitor dose of every stream of a flowsheet."""

import functools
import math
import os
import warnings
from typing import Any

import thermo_core as tc
from capeopen_bridge.dwsim import opening, streams
from capeopen_bridge.dwsim.host import Host, start
from capeopen_bridge.dwsim.scan_report import WORST_FIRST, HydrateScan, StreamScan
from thermo_core.plugin import HydrateModel, number


def scan_hydrates(
    flowsheet: Any,
    *,
    margin: float = 3.0,
    allowance: float = 0.5,
    inhibitor: str = "methanol",
    lean: float = 1.0,
    model: str | HydrateModel | None = None,
    folder: str | os.PathLike[str] | None = None,
) -> HydrateScan:
    """Find the hydrate risk of every material stream of a solved flowsheet, whatever its property package.

    Only T, P and the compounds' flows are read. The phases are found anew, with the hydrate model's own fluid model.

    Args:
        flowsheet: A solved DWSIM flowsheet, or the path of its .dwxmz or .dwxml file.
        margin: How far above its hydrate temperature a stream has to be, in K.
        allowance: How far beyond the margin a dose aims, in K. Injecting it changes the stream's temperature a little.
        inhibitor: The name of the inhibitor, such as "methanol" or "MEG".
        lean: The mass fraction of inhibitor in the solution that is injected.
        model: A hydrate model or its name. By default it is chosen by each stream's compounds.
        folder: DWSIM's folder, as for `start`.

    Returns:
        The streams, worst first, each with its verdict and its dose.

    Raises:
        InputError: An argument is wrong, the file cannot be opened, or no stream is solved.
        HostError: DWSIM or .NET is missing or does not start.
    """
    path = streams.checked_path(flowsheet) if isinstance(flowsheet, str | os.PathLike) else None
    margin, allowance = number("margin", margin), number("allowance", allowance)
    if min(margin, allowance) < 0.0:
        raise tc.InputError(f"margin is {margin:g} K and allowance {allowance:g} K. Neither may be negative.")
    options = {"margin": margin + allowance, "inhibitor": inhibitor, "lean": lean, "model": model}
    _check(options)
    host = start(folder)
    read = streams.read_streams(opening.load(host.automation, path) if path else flowsheet)
    if not any(stream.solved for stream in read):
        raise tc.InputError("The flowsheet has no solved material stream. Solve it first, and save it if it is a file.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)  # they are in each stream's notes
        judged = [_judge(host, stream, margin, options) for stream in read]
    return HydrateScan(tuple(sorted(judged, key=_rank)), margin, allowance, inhibitor, float(lean), model)


def _check(options: dict[str, Any]) -> None:
    """Refuse a bad option at once, by trying it on a stream that needs no dose, rather than blame every stream."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tc.ThermoWarning)
        dry = tc.package("srk", ["methane"]).flash([1.0], T=300.0, P=1e5)
        tc.hydrate_dose(dry, options["margin"], inhibitor=options["inhibitor"], lean=options["lean"])
    name, known = options["model"], list(tc.hydrate_models())
    if not (name is None or isinstance(name, HydrateModel) or name in known):
        raise tc.InputError(f"Unknown hydrate model {name!r}. The hydrate models are {', '.join(sorted(known))}.")


def _rank(stream: StreamScan) -> tuple[int, float, str]:
    subcooling = -math.inf if stream.subcooling is None else stream.subcooling
    return WORST_FIRST.index(stream.verdict), -subcooling, stream.name


def _judge(host: Host, stream: streams.Stream, margin: float, options: dict[str, Any]) -> StreamScan:
    """`options` are those of the dose."""
    flow = sum(stream.flows.values(), 0.0)
    result = functools.partial(StreamScan, stream.name, stream.T, stream.P, flow)
    if not stream.solved:
        return result("not checked", notes=("It is not solved.",))
    if not flow:
        return result("no flow")
    if not any(each.is_water for each in stream.flows):
        return result("no water")
    try:
        state = _state(host, stream, options["model"])
        risk = tc.hydrate_risk(state, margin=margin, model=options["model"])
    except tc.ThermoError as error:
        return result("not checked", notes=(str(error),))
    notes, dose = list(risk.notes), None
    if stream.salts:
        notes.append(f"No credit is taken for {', '.join(stream.salts)}.")
    if not risk.safe:
        try:
            dose = tc.hydrate_dose(state, flow=flow, **options)
            notes += dose.notes
        except tc.ThermoError as error:
            notes.append(f"There is no dose. {error}")
    return result(risk.verdict, risk, dose, tuple(dict.fromkeys(notes)), state)


def _state(host: Host, stream: streams.Stream, model: str | HydrateModel | None) -> "tc.State":
    """A hydrate model with no fluid model for water, such as that of THF, relies on the stream's own package."""
    known = tc.hydrate_models()
    if model is None:
        present = {each.cas for each in stream.flows}
        fitting = (each for each in known.values() if each.automatic and each.needs <= present)
        model = max(fitting, key=lambda each: len(each.needs))
    chosen = known[model] if isinstance(model, str) else model
    if chosen.partition:
        package = _package(chosen.partition, tuple(stream.flows))
    else:
        try:
            package = host.package_of(stream.inner)
        except tc.InputError:
            raise tc.InputError(
                f"{chosen.name} needs the stream to have a thermo-core package, such as nrtl."
            ) from None
    return package.flash({each.cas or each.name: flow for each, flow in stream.flows.items()}, T=stream.T, P=stream.P)


@functools.lru_cache(maxsize=64)
def _package(model: str, compounds: "tuple[tc.Compound, ...]") -> "tc.Package":
    return tc.package(model, compounds)
