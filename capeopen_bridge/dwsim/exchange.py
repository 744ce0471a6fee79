"""Giving a flowsheet's objects our packages in place of DWSIM's."""

from collections.abc import Collection
from typing import Any, NamedTuple

import thermo_core as tc
from capeopen_bridge.dwsim import packages, streams
from capeopen_bridge.dwsim.host import Host
from capeopen_bridge.dwsim.menu import PREFIX
from capeopen_bridge.dwsim.streams import VAPOR, real


class Exchange(NamedTuple):
    """One of the packages that were in use, by its name in the flowsheet. `model` is None if it has stayed."""

    package: str
    model: str | None


def exchange(host: Host, flowsheet: Any, model: str | None = None, *, keep: Collection[str] = ()) -> list[Exchange]:
    """Put `model`, or else its counterpart, in the place of each package that is in use, with that one's settings.

    A package whose counterpart is in `keep` stays.
    """
    users: dict[str, list[Any]] = {}
    for each in map(real, flowsheet.SimulationObjects.Values):
        if (package := _package_of(each)) is not None:
            users.setdefault(package.UniqueID, []).append(each)
    offered = packages.entries().keys() - keep
    done = []
    for old in [real(each) for each in flowsheet.PropertyPackages.Values if each.UniqueID in users]:
        label, name = old.Tag or old.ComponentName, model or host._shim.Package.CounterpartOf(old)
        if name not in offered:
            done.append(Exchange(label, None))
            continue
        done.append(Exchange(label, name))
        new = real(flowsheet.CreateAndAddPropertyPackage(PREFIX + name))
        if len(users) > 1:
            new.Tag = f"{new.ComponentName} (for {label})"
        new.TakeOver(old, flowsheet)
        for each in users[old.UniqueID]:
            streams.give_package(each, new)
        flowsheet.PropertyPackages.Remove(old.UniqueID)
    return done


def restate(flowsheet: Any) -> None:
    """Give the streams from which a solve starts the enthalpy that their state has in their new package.

    Packages count enthalpy from different zeros: the steam tables from the liquid, and ours from the ideal gas.
    """
    for stream in streams.material_streams(flowsheet):
        inlet, given = stream.GraphicObject.InputConnectors[0], stream.SpecType
        kinds = type(given)
        if inlet.IsAttached:
            is_start = str(inlet.AttachedConnector.AttachedFrom.ObjectType) == "OT_Recycle"
        else:
            is_start = given in (kinds.Pressure_and_Enthalpy, kinds.Pressure_and_Entropy)
        if not is_start:
            continue
        overridden, is_boiling = stream.OverrideSingleCompoundFlashBehavior, _is_boiling(stream)
        stream.SpecType = kinds.Pressure_and_VaporFraction if is_boiling else kinds.Temperature_and_Pressure
        stream.OverrideSingleCompoundFlashBehavior = True
        try:
            stream.Calculate(True, True)
        except Exception as error:  # .NET's errors share no other base
            raise tc.ConvergenceError(streams.cause_of(error)) from None
        finally:
            stream.SpecType, stream.OverrideSingleCompoundFlashBehavior = given, overridden


def _is_boiling(stream: Any) -> bool:
    """Whether T and P cannot tell its state, as it is one compound in two phases."""
    vapor_fraction = stream.Phases[VAPOR].Properties.molarfraction or 0.0
    return max(stream.GetOverallComposition()) > 0.999 and 0.0 < vapor_fraction < 1.0


def _package_of(thing: Any) -> Any:
    """None for an energy stream, a controller and the like."""
    if hasattr(thing, "GetPropertyPackageObject"):
        return real(thing.GetPropertyPackageObject())
    return real(thing.PropertyPackage) if streams.is_unit(thing) else None
