"""The two ways to mark a function for compiling.

A `routine` is compiled on its own, and called by address, so that its callers neither recompile nor re-link it. Its
code comes with the wheel, or is compiled when first needed and cached on disk. An `inline` function is compiled into
each routine that calls it.

Compiled code counts no references: it cannot make arrays with numpy, and takes scratch memory from `vector`, `matrix`
and `new`. Division by zero gives inf or NaN. With NUMBA_DISABLE_JIT=1 everything runs as plain Python.
"""

import functools
import itertools
import logging
import sys
import typing
import weakref
from collections.abc import Callable, Iterator
from typing import Any, Generic, ParamSpec, TypeVar

from thermo_core.errors import PluginError
from thermo_core.jit import entries, fingerprint, linker, store, target
from thermo_core.jit.blocks import Block, Matrix, Vector
from thermo_core.jit.interrupts import exclusively
from thermo_core.support import progress, storage
from thermo_core.support.lazy import lazy

P = ParamSpec("P")
R = TypeVar("R")

INTERPRETED = target.is_interpreted()
RAISED = entries.RAISED

_PLAIN_KINDS = (float, int, type(None), Vector, Matrix)
_routines: weakref.WeakValueDictionary[int, "Routine[..., Any]"] = weakref.WeakValueDictionary()
_serial_numbers = itertools.count()
_interpreted_routines: dict[int, Callable[..., Any]] = {}
_log = logging.getLogger("thermo_core.compile")


def _pickled(marked: Any, argument: Any) -> str | tuple[Any, ...]:
    """By name if it can be imported, or else made anew. What it has compiled and linked holds only in this process."""
    module = sys.modules.get(marked.__module__) if marked.__module__ != "__main__" else None
    is_importable = getattr(module, marked.__qualname__, None) is marked
    return str(marked.__qualname__) if is_importable else (type(marked), (argument,))


class Inline(fingerprint.Inlined, Generic[P, R]):
    """Made by `inline`: compiled into its callers, for the types that they pass. From Python it is interpreted."""

    def __init__(self, function: Callable[P, R]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._compiled_as: object = None

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        result: R = self._function(*arguments, **keywords)
        return result

    def __reduce__(self) -> str | tuple[Any, ...]:
        return _pickled(self, self._function)

    @lazy
    def _numba_type_(self) -> Any:
        from thermo_core.jit import translation

        return translation.inlined(self._function)

    def _forget_if_outdated(self) -> None:
        """numba keeps what it compiled, though a global that the function names may have been assigned since."""
        now = (fingerprint.key(self._function, (), fingerprint.by_bytecode), _routines_named_by(self._function))
        if now != self._compiled_as:
            self._compiled_as = now
            vars(self).pop("_numba_type_", None)


class _Annotated(fingerprint.Called):
    """A function whose annotations are its compiled signature."""

    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)  # type: ignore[arg-type]
        self._function = function

    def __reduce__(self) -> str | tuple[Any, ...]:
        return _pickled(self, self._function)

    @lazy
    def _annotations(self) -> list[Any]:
        """Of each argument, then of the result."""
        hints = typing.get_type_hints(self._function, include_extras=True)
        code = self._function.__code__
        kinds = [hints.get(name) for name in (*code.co_varnames[: code.co_argcount], "return")]
        if not all(kind in _PLAIN_KINDS or _is_block(kind) for kind in kinds):
            raise PluginError(f"Annotate all of {self._function.__name__} with float, int, Vector, Matrix or blocks.")
        return kinds

    def _seen_by_callers(self) -> tuple[Any, ...]:
        return (type(self).__name__, *(kind if _is_block(kind) else _name_of(kind) for kind in self._annotations))


def _is_block(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Block)


def _name_of(kind: Any) -> str:
    return "Vector" if kind == Vector else "Matrix" if kind == Matrix else kind.__name__


class Routine(_Annotated, Generic[P, R]):
    """Made by `routine`: compiled on its own. Python and compiled code call it alike, with positional arguments."""

    def __init__(self, function: Callable[P, R]) -> None:
        super().__init__(function)
        serial_number = next(_serial_numbers)
        self._symbol = f"thermo_core_routine_{serial_number}"
        self._linked_address: int | None = None
        _routines[serial_number] = self

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        entries.check_arguments(self._function.__name__, self._annotations[:-1], arguments, keywords)
        return self.unchecked(*arguments, **keywords)

    def compile(self) -> None:
        """Load its machine code now, with that of the routines that it calls, and compile what is missing."""
        _ = self._address

    @lazy
    def unchecked(self) -> Callable[P, R]:
        """The machine code as a Python function that releases the GIL. Arrays must be contiguous doubles.

        It skips the checks that a plain call makes in Python, such as that a block is of the annotated class.
        """
        if INTERPRETED:
            return self._function
        return entries.for_python(self._function.__name__, self._annotations, self._address)

    @lazy
    def _address_for_c(self) -> int:
        return self._address if INTERPRETED else entries.for_c(self._annotations, self._address)

    @property
    def _address(self) -> int:
        """Where the code is, for `by_address`."""
        if INTERPRETED:
            _interpreted_routines[id(self)] = self._function
            return id(self)
        if self._linked_address is None:
            _make_ready(self)
        return typing.cast(int, self._linked_address)

    @lazy
    def _callees(self) -> list["Routine[..., Any]"]:
        """The routines that its code names, in an order that is the same in every process."""
        return _routines_named_by(self._function)

    def _key(self, identify: fingerprint.Identify) -> str:
        """Routines that differ only in which routines they call have one key, and share their object code."""
        # Where two names mean one routine, the code has one symbol for both, and so cannot serve two routines.
        first_mentions = tuple(map(self._callees.index, self._callees))
        return fingerprint.key(self._function, (self._seen_by_callers(), first_mentions), identify)

    def _stored_code(self) -> linker.ObjectCode | None:
        code = store.find(self._function.__name__, self._key)
        if code is not None and linker.missing_symbols(code):
            from thermo_core.jit import translation

            translation.load_runtime()
            return None if linker.missing_symbols(code) else code
        return code

    def _translate(self) -> linker.ObjectCode:
        from thermo_core.jit import translation

        for each in _named_by(self._function):
            if isinstance(each, Inline):
                each._forget_if_outdated()
        return translation.object_code(self._function, self._annotations, [each._symbol for each in self._callees])

    def _link(self, code: linker.ObjectCode) -> None:
        self._linked_address = linker.link(code, self._symbol, [callee._address for callee in self._callees])

    @lazy
    def _numba_type_(self) -> Any:
        from thermo_core.jit import translation

        return translation.called_by_symbol(self._function.__name__, self._annotations, self._symbol)


def _named_by(function: Callable[..., Any]) -> Iterator[Any]:
    """Every value that the function names, or that an inline function in it does."""
    for value in fingerprint.flattened(fingerprint.references(function).values()):
        yield value
        if isinstance(value, Inline):
            yield from _named_by(value._function)


def _routines_named_by(function: Callable[..., Any]) -> list[Routine[..., Any]]:
    values = (value.target if isinstance(value, _AddressOf) else value for value in _named_by(function))
    return [value for value in values if isinstance(value, Routine)]


def _unlinked(wanted: Routine[..., Any], found: dict[Routine[..., Any], None]) -> dict[Routine[..., Any], None]:
    """Add to `found` what has to be linked for `wanted` to run, each routine after those that it calls."""
    if wanted._linked_address is None and wanted not in found:
        vars(wanted).pop("_callees", None)  # after a failure to compile, its globals may have been mended
        for callee in wanted._callees:
            _unlinked(callee, found)
        found[wanted] = None
    return found


def _make_ready(wanted: Routine[..., Any]) -> None:
    """Link a routine and all that it calls. The lock is taken for one at a time, so that a fork waits little."""
    needed = list(_unlinked(wanted, {}))
    with progress.stage() as report:
        for done, each in enumerate(needed):
            with exclusively():
                if each._linked_address is not None:  # another thread came first
                    continue
                code = each._stored_code()
                if code is None:
                    _log.info("compiling %s", each._function.__name__)
                    if not _log.handlers:
                        _say_compiling()
                        report(f"compiling routine {done + 1} of {len(needed)} for {wanted._function.__name__}")
                    code = each._translate()
                    store.keep(each._function.__name__, each._key, code)
                each._link(code)


@functools.cache
def _say_compiling() -> None:
    settings = ", ".join(target.numba_settings())
    start = f"thermo-core: compiling for this machine{f' with your {settings}' if settings else ''}"
    if storage.cache_can_be_written():
        progress.say(f"{start}; later runs use the cache.")
    else:
        progress.say(
            f"{start}, as every run must: the cache folder '{storage.cache_folder()}' cannot be written. Set "
            "THERMO_CORE_CACHE to a folder that can."
        )


def all_routines() -> list[Routine[..., Any]]:
    """Those that exist in this process, in the order in which they were made."""
    return list(_routines.values())


class _ByAddress(_Annotated):
    def __call__(self, address: int, *arguments: Any) -> Any:
        return _interpreted_routines[address](*arguments)

    @lazy
    def _numba_type_(self) -> Any:
        from thermo_core.jit import translation

        return translation.called_by_address(self._function.__name__, self._annotations)


class _AddressOf(_Annotated):
    def __init__(self, target: Routine[..., Any]) -> None:
        super().__init__(target._function)
        self.target = target

    def __call__(self) -> int:
        return self.target._address

    def __reduce__(self) -> str | tuple[Any, ...]:
        return _pickled(self, self.target)

    @lazy
    def _numba_type_(self) -> Any:
        from thermo_core.jit import translation

        return translation.address_of_symbol(self._function.__name__, self._annotations, self.target._symbol)


def inline(function: Callable[P, R]) -> Inline[P, R]:
    """Mark a small function to be compiled into its callers. It may return numbers, tuples and blocks, not arrays."""
    return Inline(function)


def routine(function: Callable[P, R]) -> Routine[P, R]:
    """Mark a function to be compiled on its own. It returns a float, an int or nothing, and does not call itself.

    Annotate each argument as `float`, `int`, `Vector`, `Matrix` or a class of blocks.
    """
    return Routine(function)


def by_address(prototype: Callable[P, R]) -> Callable[P, R]:
    """A call to the routine whose address is the prototype's first argument, with the remaining arguments."""
    return typing.cast(Callable[P, R], _ByAddress(prototype))


def address_for(prototype: Callable[..., Any], given: Callable[..., Any]) -> int:
    """The address of a plugin's routine, if it can be called as the `by_address` prototype is."""
    expected = typing.cast(_ByAddress, prototype)._annotations[1:]
    if not isinstance(given, Routine) or given._annotations != expected:
        *arguments, result = map(_name_of, expected)
        name = getattr(given, "__qualname__", given)
        raise PluginError(f"{name} must be a @routine annotated ({', '.join(arguments)}) -> {result}.")
    return given._address


def address_of(target: Routine[..., Any]) -> Callable[[], int]:
    """A function that gives compiled code the address of `target`."""
    return _AddressOf(target)
