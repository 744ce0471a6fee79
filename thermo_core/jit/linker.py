"""Object code, and how it is loaded into this process. It takes llvmlite alone."""

import contextlib
import ctypes
import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from llvmlite import binding

from thermo_core.errors import PluginError


@dataclass(frozen=True)
class Symbols:
    """The names by which an object file is linked."""

    entry: str
    callees: list[str]
    """One for each routine that it may call. They are bound anew for each object, so only their order matters."""
    externals: list[str]
    """Functions of the C library. A plugin's code may also use those of numba's runtime."""


@dataclass(frozen=True)
class ObjectCode:
    """One compiled routine."""

    content: bytes
    symbols: Symbols
    is_storable: bool = True
    """False if it holds an address of this process or uses Python's objects, as `print` does."""
    python_objects: Mapping[str, Any] = field(default_factory=dict)
    """What each of its global variables that stands for a Python object is to point to."""


_alive: list[Any] = []
"""Callers hold bare addresses, so nothing that has been linked is ever freed."""


@functools.cache
def _native_target() -> Any:
    with contextlib.suppress(RuntimeError):  # newer versions of llvmlite do it themselves, and refuse the call
        binding.initialize()
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding.Target.from_triple(binding.get_process_triple())


def new_engine(assembly: str = "") -> Any:
    """An engine that holds this LLVM assembly. Each piece of code has its own, so that no two share a name."""
    machine = _native_target().create_target_machine(opt=1, jit=True)
    module = binding.parse_assembly(assembly)
    engine = binding.create_mcjit_compiler(module, machine)
    if not assembly:  # compiling an empty module would take longer than linking a routine does
        engine.remove_module(module)
    _alive.append(engine)
    return engine


@functools.cache
def _open_process() -> None:
    """LLVM looks for symbols in the libraries of this process only once an engine has been made."""
    new_engine()


def missing_symbols(code: ObjectCode) -> list[str]:
    """What the code needs that this process lacks. LLVM would end the process rather than report them."""
    _open_process()
    return [name for name in code.symbols.externals if not binding.address_of_symbol(name)]


def link(code: ObjectCode, symbol: str, callee_addresses: Sequence[int]) -> int:
    """Load the code as `symbol`, and return its address. The caller holds the lock: LLVM has one table of symbols."""
    if missing := missing_symbols(code):
        raise PluginError(f"Compiled code calls {', '.join(missing)}, which this process does not have.")
    for callee, address in zip(code.symbols.callees, callee_addresses, strict=True):
        binding.add_symbol(callee, address)
    engine = new_engine()
    engine.add_object_file(binding.ObjectFileRef.from_data(code.content))
    engine.finalize_object()
    for variable, value in code.python_objects.items():
        _alive.append(value)
        ctypes.c_void_p.from_address(engine.get_global_value_address(variable)).value = id(value)
    entry = int(engine.get_function_address(code.symbols.entry))
    binding.add_symbol(symbol, entry)  # for a plain numba function that calls the routine
    return entry
