"""The pythonnet layer over the host's CapeOpen.dll. It converts arguments, results and errors, and nothing else."""

import contextlib
import ctypes
import functools
import importlib
import math
from collections.abc import Callable
from typing import Any

import thermo_core as tc
from capeopen_bridge.capeopen import interfaces
from capeopen_bridge.capeopen.errors import CapeError, ErrorKind, hresult
from capeopen_bridge.capeopen.manager import Manager
from capeopen_bridge.capeopen.package import PropertyPackage

_INTERFACES = {Manager: interfaces.OF_MANAGER, PropertyPackage: interfaces.OF_PACKAGE}
_ERROR_DETAILS: dict[str, Callable[[CapeError], object]] = {
    "Name": lambda error: f"ECape{error.kind.name}",
    "description": lambda error: error.description,
    "scope": lambda error: interfaces.SCOPE,
    "interfaceName": lambda error: error.interface,
    "operation": lambda error: error.operation,
    "moreInfo": lambda error: interfaces.MORE_INFO,
}
_PERSISTENCE = "DWSIM.Interfaces.Interfaces2"
"""IPersistStream belongs to COM and is not in CapeOpen.dll. A host declares it for itself, and DWSIM does so here."""
_PIECE = 65536
_handed_out: list[Any] = []
"""Kept until the process ends: collecting a Python subclass of a .NET type, once .NET has held it, crashes it."""


def to_dotnet(component: PropertyPackage | Manager) -> Any:
    """Wrap a property package or a manager as a .NET object with the CAPE-OPEN interfaces.

    The host must have loaded its CapeOpen.dll in this process. The object is kept until the process ends, so reuse it.
    """
    if not isinstance(component, PropertyPackage | Manager):
        raise tc.InputError(f"Expected a PropertyPackage or a Manager, not {component!r}.")
    wrapper = _wrapper_class(Manager if isinstance(component, Manager) else PropertyPackage)()
    wrapper.component, wrapper.material_class = component, HostMaterial
    _handed_out.append(wrapper)
    return wrapper


@functools.cache
def _namespaces() -> tuple[Any, Any]:
    try:
        return importlib.import_module("System"), importlib.import_module("CapeOpen")
    except ImportError:
        raise tc.InputError("CapeOpen.dll is not loaded. Start the host first, as with dwsim.start().") from None


def _outward(value: Any, mixed: bool = False) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_outward, value))
    if isinstance(value, PropertyPackage):
        return to_dotnet(value)
    if not isinstance(value, list):
        return value
    system, _ = _namespaces()
    if mixed:
        return system.Array[system.Object]([system.Double(each) if type(each) is float else each for each in value])
    return system.Array[float if value and isinstance(value[0], float) else str](value)


def _inward(value: Any) -> Any:
    return list(value) if isinstance(value, _namespaces()[0].Array) else value


class HostMaterial:
    """The host's material object as a `Material`."""

    def __init__(self, material: Any) -> None:
        self._host = material

    @functools.cached_property
    def _material(self) -> Any:
        return _namespaces()[1].ICapeThermoMaterial(self._host)

    def GetCompoundList(self) -> list[Any]:
        return [_inward(each) for each in _namespaces()[1].ICapeThermoCompounds(self._host).GetCompoundList()]

    def SetPresentPhases(self, labels: list[str], status: list[int]) -> None:
        self._material.SetPresentPhases(_outward(labels), _namespaces()[0].Array[int](status))

    def __getattr__(self, name: str) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            result = getattr(self._material, name)(*map(_outward, arguments))
            return tuple(map(_inward, result)) if isinstance(result, tuple) else _inward(result)

        return call


class HostStream:
    """The host's COM IStream as a binary file."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def write(self, content: bytes) -> None:
        system, _ = _namespaces()
        self._stream.Write(system.Array[system.Byte](content), len(content), system.IntPtr.Zero)

    def read(self, size: int) -> bytes:
        """In pieces, because `size` may come from a damaged stream."""
        system, _ = _namespaces()
        content, piece, count = b"", system.Array[system.Byte](_PIECE), ctypes.c_int32()
        while len(content) < size:
            self._stream.Read(piece, min(_PIECE, size - len(content)), system.IntPtr(ctypes.addressof(count)))
            if not count.value:
                break
            content += bytes(piece)[: count.value]
        return content


def _exception(error: CapeError) -> Any:
    details = {
        ErrorKind.InvalidArgument: (0,),
        ErrorKind.OutOfBounds: (0, math.nan, math.nan, math.nan, ""),
        ErrorKind.BadInvOrder: ("SetMaterial",),
    }
    exception = getattr(_namespaces()[1], f"Cape{error.kind.name}Exception")
    raised = exception(error.description, *details.get(error.kind, ()))
    raised.HResult = hresult(error.kind)
    return raised


def _forward(name: str, inputs: int, outputs: int) -> Callable[..., Any]:
    mixed = name in interfaces.METHODS and interfaces.METHODS[name].result is interfaces.VALUES

    def method(self: Any, *arguments: Any) -> Any:
        given = [_inward(argument) for argument in arguments[:inputs]]
        if name == "SetMaterial" and given[0] is not None:
            given = [self.material_class(given[0])]
        elif name in ("Save", "Load"):
            given[0] = HostStream(given[0])
        try:
            result = _outward(getattr(self.component, name)(*given), mixed)
        except CapeError as error:
            raise _exception(error) from None
        return (result,) if outputs == 1 else result

    return method


def _error_detail(read: Callable[[CapeError], object], default: object) -> Callable[[Any], object]:
    return lambda self: read(self.component.last_error) if self.component.last_error else default


@functools.cache
def _wrapper_class(kind: type) -> Any:
    system, cape = _namespaces()
    members: dict[str, Any] = {
        "__namespace__": "CapeOpenBridge.CapeOpen",
        "get_ComponentName": lambda self: self.component.ComponentName,
        "set_ComponentName": lambda self, value: setattr(self.component, "ComponentName", value),
        "get_ComponentDescription": lambda self: self.component.ComponentDescription,
        "set_ComponentDescription": lambda self, value: setattr(self.component, "ComponentDescription", value),
        "get_parameters": lambda self: None,
        "set_simulationContext": lambda self, value: None,
        "get_code": _error_detail(lambda error: hresult(error.kind), 0),
        **{f"get_{name}": _error_detail(read, "") for name, read in _ERROR_DETAILS.items()},
    }
    served = (*_INTERFACES[kind], *interfaces.COMMON)
    for interface in served:
        for method in interface.methods:
            members.setdefault(method.name, _forward(method.name, len(method.inputs), len(method.outputs)))
    bases = (system.Object, *(getattr(cape, interface.name) for interface in served))
    if kind is PropertyPackage:
        with contextlib.suppress(ImportError):
            persistence = importlib.import_module(_PERSISTENCE).IPersistStream
            bases += (persistence,)
            members["IsDirty"] = lambda self: 0 if self.component.IsDirty() else 1  # S_OK or S_FALSE
            for method in importlib.import_module("clr").GetClrType(persistence).GetMethods():
                outputs = [parameter.IsOut for parameter in method.GetParameters()]
                members.setdefault(method.Name, _forward(method.Name, outputs.count(False), outputs.count(True)))
    metaclass: Any = type(system.Object)
    return metaclass(kind.__name__, bases, members)
