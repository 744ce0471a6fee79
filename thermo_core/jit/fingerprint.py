"""The keys under which object code is stored.

numba's own cache misses an edit in another file. A key here covers a function's code and all that is compiled into it:
the constants, blocks and inline functions that it names, and the signatures of the routines that it calls.

There are two ways to identify a function's own code. The cache goes `by_bytecode`, which is what really runs. The
wheel goes `by_source`, so that its code serves every version of Python.
"""

import functools
import hashlib
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from thermo_core.jit.blocks import Block

Identify = Callable[[CodeType], str]

_STARTED = time.time()
_MACHINERY = (
    *("blocks", "compiler", "entries", "fingerprint", "intrinsics", "lane_forms", "lanes", "linker", "scratch"),
    *("store", "translation"),
)
"""The modules that decide what the code is, or how it is stored and linked."""
_KNOWN_BY_NAME = ("builtins", "math", "numba", "numpy")
"""Libraries whose functions numba has built in, so that their Python code does not matter."""


class Inlined:
    """Something whose whole function is compiled into its callers."""

    _function: Callable[..., Any]


class Called:
    """Something of which its callers know only the signature."""

    def _seen_by_callers(self) -> tuple[Any, ...]:
        raise NotImplementedError


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def by_bytecode(code: CodeType) -> str:
    def text(each: CodeType) -> str:
        constants = [constant for constant in each.co_consts if not isinstance(constant, CodeType)]
        return repr((each.co_code, each.co_names, each.co_varnames, each.co_freevars, constants))

    return repr((sys.version, [text(each) for each in _codes(code)]))


def by_source(code: CodeType) -> str:
    """A file that has been touched since this process began may not be what Python read, so it is not trusted."""
    try:
        status = os.stat(code.co_filename)
        if not any(_STARTED <= moment <= time.time() + 2.0 for moment in (status.st_mtime, status.st_ctime)):
            return repr((_digest_of_file(code.co_filename), code.co_name, code.co_firstlineno))
    except (OSError, ValueError):  # a notebook's code has no file
        pass
    return by_bytecode(code)


@functools.cache
def _digest_of_file(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


_MACHINERY_DIGEST = repr([_digest_of_file(str(Path(__file__).with_name(f"{name}.py"))) for name in _MACHINERY])


def references(function: Callable[..., Any]) -> dict[str, Any]:
    """The closure's values, and the globals that the function names, directly or as attributes of modules."""
    names = sorted({name for code in _codes(function.__code__) for name in code.co_names})
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    found = {f"closure {name}": cell.cell_contents for name, cell in sorted(cells)}
    found |= {name: function.__globals__[name] for name in names if name in function.__globals__}
    modules = list(dict.fromkeys(value for value in found.values() if isinstance(value, ModuleType)))
    for module in modules:  # grows while it is read
        is_known = _is_known_by_name(module.__name__)
        loaded_on_use = () if is_known else vars(module).get("__all__", ())
        for name in names:
            value = getattr(module, name, None) if name in loaded_on_use else vars(module).get(name)
            if value is None or (is_known and not isinstance(value, int | float)):
                continue
            found[f"{module.__name__}.{name}"] = value
            if isinstance(value, ModuleType) and value not in modules:
                modules.append(value)
    return found


def flattened(values: Iterable[Any]) -> Iterator[Any]:
    """The values, with the items of each tuple in its place."""
    for value in values:
        if isinstance(value, tuple):
            yield from flattened(value)
        else:
            yield value


def _is_known_by_name(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _KNOWN_BY_NAME


def key(function: Callable[..., Any], more: tuple[Any, ...], identify: Identify) -> str:
    """A digest of the function, of all that it refers to, and of `more`."""
    reader = _Reader(identify)
    text = repr((_MACHINERY_DIGEST, reader.function(function), reader.value(more)))
    return hashlib.sha256(text.encode()).hexdigest()[:24]


class _Reader:
    """Describes what compiled code takes from a value, in words that are the same in every process."""

    def __init__(self, identify: Identify) -> None:
        self._identify = identify
        self._seen: dict[Callable[..., Any], int] = {}

    def function(self, function: Callable[..., Any]) -> str:
        if function in self._seen:
            return f"function {self._seen[function]} again"
        self._seen[function] = len(self._seen)
        named = [f"{name}={self.value(value)}" for name, value in references(function).items()]
        return f"function({self._identify(function.__code__)}, {self.value(function.__defaults__)}, {', '.join(named)})"

    def value(self, value: Any) -> str:
        if isinstance(value, ModuleType):
            return value.__name__
        if isinstance(value, type) and issubclass(value, Block):
            return repr((value.__module__, value.__qualname__, value._scalars, value._arrays))
        if isinstance(value, np.ndarray | np.generic):
            return repr((value.shape, str(value.dtype), hashlib.sha256(value.tobytes()).hexdigest()))
        if isinstance(value, tuple):
            return f"({getattr(value, '_fields', '')}{', '.join(map(self.value, value))})"
        if isinstance(value, Inlined):
            return self.function(value._function)
        if isinstance(value, Called):
            return self.value(value._seen_by_callers())
        if hasattr(value, "py_func"):  # numba.njit
            return self.function(value.py_func)
        if isinstance(value, np.ufunc) or (callable(value) and _is_known_by_name(getattr(value, "__module__", None))):
            return f"{type(value).__name__} {getattr(value, '__name__', value)}"
        if isinstance(value, FunctionType):
            is_machinery = (value.__module__ or "").startswith("thermo_core.jit.")
            return value.__qualname__ if is_machinery else self.function(value)
        return repr(value)
