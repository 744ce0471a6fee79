"""The material streams of a solved flowsheet, as plain values."""

import contextlib
import functools
import math
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import thermo_core as tc
from capeopen_bridge.dwsim.compounds import valid_cas

SUFFIXES = (".dwxmz", ".dwxml")
VAPOR = 2
"""The key of the vapour among a stream's phases."""
UNIT_NAMESPACES = ("DWSIM.UnitOperations.UnitOperations", "DWSIM.UnitOperations.Reactors")


@dataclass(frozen=True)
class Stream:
    """`flows` holds the mol/s of each compound that is there, without the salts and ions, which are named apart."""

    name: str
    solved: bool
    T: float
    P: float
    flows: dict[tc.Compound, float]
    salts: tuple[str, ...]
    inner: Any


def checked_path(file: str | os.PathLike[str]) -> Path:
    path = Path(file)
    if path.suffix.casefold() not in SUFFIXES:
        raise tc.InputError(f"'{path}' is not a DWSIM flowsheet, whose name ends in {' or '.join(SUFFIXES)}.")
    if not path.is_file():
        raise tc.InputError(f"There is no file '{path}'.")
    return path


def cause_of(error: Any) -> str:
    """The first line of the innermost message of an error, .NET's or Python's, with no full stop."""
    first: Any = next(iter(getattr(error, "InnerExceptions", ())), error)
    text = first.GetBaseException().Message if hasattr(first, "GetBaseException") else str(error)
    return str(text).strip().partition("\n")[0].rstrip(". \r")


def real(thing: Any) -> Any:
    """pythonnet gives an object the type of the interface by which it was returned."""
    return getattr(thing, "__implementation__", thing)


def give_package(thing: Any, package: Any) -> None:
    """A material stream hides the property by which other objects get theirs, and setting that changes nothing."""
    if hasattr(real(thing), "SetPropertyPackage"):
        real(thing).SetPropertyPackage(package)
    else:
        thing.PropertyPackage = package


def is_material_stream(thing: Any) -> bool:
    return hasattr(thing, "GetOverallComposition")


def is_unit(thing: Any) -> bool:
    """Whether it is a unit operation, DWSIM's or an add-on's, and not a logical block or an indicator."""
    space = thing.GetType().Namespace or ""
    is_add_on = not space.startswith("DWSIM.") and hasattr(thing, "PropertyPackage")
    return is_add_on or (space.startswith(UNIT_NAMESPACES) and not hasattr(thing, "SelectedObjectID"))


def read_streams(flowsheet: Any) -> list[Stream]:
    return [_read(each) for each in material_streams(flowsheet)]


def material_streams(flowsheet: Any) -> list[Any]:
    if not hasattr(flowsheet, "SimulationObjects"):
        raise tc.InputError(f"Give a DWSIM flowsheet or the path of its file, not {flowsheet!r:.80}.")
    objects = map(real, flowsheet.SimulationObjects.Values)
    return [each for each in objects if is_material_stream(each) and each.GraphicObject.Active]


def _read(stream: Any) -> Stream:
    flows, salts, total = {}, [], stream.GetMolarFlow()
    for each in stream.Phases[0].Compounds.Values:
        flow, c = total * (each.MoleFraction or 0.0), each.ConstantProperties
        if flow > 0.0 and (c.IsSalt or c.IsIon):
            salts.append(c.Name)
        elif flow > 0.0:
            constants = (c.Critical_Temperature, c.Critical_Pressure, c.Acentric_Factor, c.Molar_Weight / 1000.0)
            flows[_compound(c.Name, "" if c.IsPF else c.CAS_Number or "", *constants)] = flow
    T, P = stream.GetTemperature(), stream.GetPressure()
    solved = stream.Calculated and math.isfinite(T + P + total)
    return Stream(stream.GraphicObject.Tag, solved, T, P, flows, tuple(salts), stream)


@functools.lru_cache(maxsize=1024)
def _compound(name: str, cas: str, Tc: float, Pc: float, omega: float, molar_mass: float) -> tc.Compound:
    """The databank's where it has one, since a hydrate model was fitted with those constants."""
    if number := valid_cas(cas):
        with contextlib.suppress(tc.InputError):
            return tc.compound(number, name=name)
    return tc.Compound(name, Tc=Tc, Pc=Pc, omega=omega, molar_mass=molar_mass)
