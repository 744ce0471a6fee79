"""A designed column as a rigorous column of a DWSIM flowsheet."""

import math
from typing import Any

import numpy as np

import thermo_core as tc
from capeopen_bridge.dwsim.host import start
from capeopen_bridge.dwsim.streams import VAPOR, is_material_stream, real

FEWEST_STAGES = 4
"""DWSIM's limit, with the condenser and the reboiler."""
SOLVERS = {"total": "Napthali-Sandholm (Simultaneous Correction)", "partial": "Wang-Henke (Bubble Point)"}
"""By the condenser. DWSIM's Newton solver takes a reflux ratio only to a liquid distillate."""
LEAST_FRACTION = 1e-30
PLACES = {
    "feed": ("MaterialStream", 0, 150),
    "distillate": ("MaterialStream", 400, 100),
    "bottoms": ("MaterialStream", 400, 220),
    "condenser duty": ("EnergyStream", 400, 30),
    "reboiler duty": ("EnergyStream", 400, 290),
}


def add_column(flowsheet: Any, design: tc.ColumnDesign, *, flow: float = 100.0, name: str = "column") -> Any:
    """Build a design in a flowsheet, for a feed of `flow` mol/s, and return DWSIM's column. It is not yet solved.

    The column and its streams, such as "column feed", use the design's package, and other objects keep theirs.
    Compounds that the flowsheet lacks are added. The reflux ratio and the bottoms' flow are specified, and the design's
    profile is the solver's start.

    Args:
        flowsheet: A DWSIM flowsheet, as from `host.automation.CreateFlowsheet()`.
        design: The result of `thermo_core.design_column`.
        flow: The molar flow of the feed, in mol/s.
        name: The column's name in the flowsheet. The names of its streams start with it.

    Returns:
        DWSIM's `DistillationColumn` object.

    Raises:
        InputError: The name is taken, DWSIM lacks a compound, or the design has fewer than four stages with its
            condenser and reboiler. The flowsheet is then unchanged.
    """
    rows = _check(flowsheet, design, flow, name)
    host = start()
    from DWSIM.Interfaces.Enums.GraphicObjects import ObjectType

    places = _add_compounds(flowsheet, design.package)

    def in_order(fractions: Any) -> Any:
        ordered = np.zeros(flowsheet.SelectedCompounds.Count)
        ordered[places] = fractions
        return ordered

    package = host.add_package(flowsheet, design.package, tag=f"{name}: {design.package.model.name}", replace=False)
    top = max((each.GraphicObject.Y + 150 for each in flowsheet.SimulationObjects.Values), default=0)

    def add(tag: str, kind: str, x: int, y: int) -> Any:
        added = real(flowsheet.AddObject(getattr(ObjectType, kind), x, int(top + y), tag))
        added.PropertyPackage = package
        if kind == "MaterialStream":
            added.SetPropertyPackage(package)
        return added

    column = add(name, "DistillationColumn", 150, 80)
    streams = {role: add(f"{name} {role}", *place) for role, place in PLACES.items()}
    _set_feed(streams["feed"], design, in_order(design.feed.z), flow)

    is_total = design.condenser == "total"
    column.SetNumberOfStages(rows)
    # DWSIM counts from 0 at the condenser. A design counts from 1, and leaves a total condenser out.
    column.ConnectFeed(streams["feed"], design.feed_stage if is_total else design.feed_stage - 1)
    if is_total:
        column.ConnectDistillate(streams["distillate"])
    else:
        column.CondenserType = column.condtype.Full_Reflux  # DWSIM's word for a distillate that is all vapour
        column.ConnectVaporProduct(streams["distillate"])
    column.ConnectBottoms(streams["bottoms"])
    column.ConnectCondenserDuty(streams["condenser duty"])
    column.ConnectReboilerDuty(streams["reboiler duty"])
    column.SetTopPressure(design.distillate.P)
    column.ColumnPressureDrop = design.bottoms.P - design.distillate.P
    column.SetCondenserSpec("Reflux Ratio", design.reflux, "")
    column.SetReboilerSpec("Product Molar Flow Rate", flow * design.bottoms.flow, "mol/s")
    column.SolvingMethodName = SOLVERS[design.condenser]
    _set_start(column, design, flow, in_order)
    return column


def _check(flowsheet: Any, design: Any, flow: Any, name: Any) -> int:
    """Refuse before the flowsheet is changed. Returns the number of stages as DWSIM counts them."""
    if not isinstance(design, tc.ColumnDesign):
        raise tc.InputError(f"Give a design, as from design_column, not {design!r:.80}.")
    if not hasattr(flowsheet, "SimulationObjects"):
        raise tc.InputError(
            f"Give a DWSIM flowsheet, as from host.automation.CreateFlowsheet(), not {flowsheet!r:.80}."
        )
    if isinstance(flow, bool) or not isinstance(flow, int | float | np.number) or not 0.0 < flow < math.inf:
        raise tc.InputError(f"flow must be a number of mol/s above 0, not {flow!r:.80}.")
    if not isinstance(name, str) or not name.strip():
        raise tc.InputError(f"name must be text, not {name!r:.80}.")
    for tag in (name, *(f"{name} {role}" for role in PLACES)):
        if flowsheet.GetFlowsheetSimulationObject(tag) is not None:
            raise tc.InputError(f"The flowsheet already has an object {tag!r}. Give the column another name.")
    rows = design.stages + 1 if design.condenser == "total" else design.stages
    if rows < FEWEST_STAGES:
        raise tc.InputError(
            f"A column in DWSIM has at least {FEWEST_STAGES} stages with its condenser and reboiler, and this design "
            f"has {rows}. Build it of separators, or design it for a sharper split."
        )
    return rows


def _add_compounds(flowsheet: Any, package: tc.Package) -> list[int]:
    """The position in the flowsheet of each of the package's compounds."""

    def find(compound: tc.Compound, among: Any) -> str | None:
        known = [(each.Name, each.CAS_Number) for each in among.Values]
        by_name = [name for name, _ in known if name.casefold() == compound.name.casefold()]
        by_number = [name for name, cas in known if compound.cas and (cas or "").strip() == compound.cas]
        return next(iter(by_name + by_number), None)

    names = [
        find(each, flowsheet.SelectedCompounds) or find(each, flowsheet.AvailableCompounds)
        for each in package.compounds
    ]
    if unknown := [each.name for each, name in zip(package.compounds, names, strict=True) if name is None]:
        raise tc.InputError(
            f"DWSIM has no compound {', '.join(unknown)}. Add one of that name to the flowsheet first: the package's "
            "own constants will be used."
        )
    for name in names:
        if not flowsheet.SelectedCompounds.ContainsKey(name):
            _add_compound(flowsheet, name)
    selected = list(flowsheet.SelectedCompounds.Keys)
    return [selected.index(name) for name in names]


def _add_compound(flowsheet: Any, name: Any) -> None:
    """DWSIM leaves it to its caller to give the compound to the streams that are already there."""
    from DWSIM.Thermodynamics.BaseClasses import Compound

    constants = flowsheet.AddCompound(name)
    for stream in map(real, flowsheet.SimulationObjects.Values):
        if not is_material_stream(stream):
            continue
        for phase in stream.Phases.Values:
            added = Compound(name, "")
            added.ConstantProperties = constants
            phase.Compounds.Add(name, added)


def _doubles(values: Any) -> Any:
    from System import Array

    return Array[float]([float(value) for value in values])


def _set_feed(stream: Any, design: tc.ColumnDesign, z: Any, flow: float) -> None:
    from DWSIM.Interfaces.Enums import StreamSpec

    stream.SetOverallComposition(_doubles(z))
    stream.SetTemperature(design.feed.T)
    stream.SetPressure(design.feed.P)
    stream.SetMolarFlow(float(flow))
    if 0.0 <= design.q <= 1.0:  # a temperature hardly fixes the state of a feed that boils over a narrow range
        stream.SpecType = StreamSpec.Pressure_and_VaporFraction
        stream.Phases[VAPOR].Properties.molarfraction = 1.0 - design.q


def _set_start(column: Any, design: tc.ColumnDesign, flow: float, in_order: Any) -> None:
    from System import Array

    profile, distillate = design.profile, design.distillate
    T, L, V, x, y = (list(each) for each in (profile.T, profile.liquid_flow, profile.vapor_flow, profile.x, profile.y))
    if design.condenser == "total":
        bubble = design.package.phase(distillate.z, T=distillate.T, P=distillate.P, kind="liquid")
        vapor = distillate.z * np.exp(bubble.ln_phi)
        condenser = (distillate.T, design.reflux * distillate.flow, 1e-12, distillate.z, vapor / vapor.sum())
        for values, first in zip((T, L, V, x, y), condenser, strict=True):
            values.insert(0, first)
    estimates = column.InitialEstimates
    estimates.LiqCompositions.Clear()
    estimates.VapCompositions.Clear()
    column.SetInitialTemperatureEstimates(_doubles(T))
    column.SetInitialLiquidMolarFlowEstimates(_doubles(flow * np.array(L)))
    column.SetInitialVaporMolarFlowEstimates(_doubles(flow * np.array(V)))
    tables = ([_doubles(np.maximum(in_order(row), LEAST_FRACTION)) for row in table] for table in (x, y))
    column.SetInitialMolarCompositionEstimates(*(Array[Array[float]](table) for table in tables))
