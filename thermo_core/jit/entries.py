"""The small functions through which Python and C call a routine. They take llvmlite alone.

A routine follows numba's calling convention. It takes the address of its result, the address of a pointer to an
exception, and then its arguments with every array and block spread into its fields. It returns a status.
"""

import ctypes
import pickle
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from llvmlite import ir

from thermo_core.jit import linker
from thermo_core.jit.blocks import HEADER, Matrix, Vector
from thermo_core.jit.interrupts import exclusively

RAISED = -1
"""What a compiled caller gets from a routine that returns int and raised an exception. A float one gives NaN."""

BYTE, INT, INTEGER, DOUBLE = ir.IntType(8), ir.IntType(32), ir.IntType(64), ir.DoubleType()
POINTER = BYTE.as_pointer()
_RANKS = {Vector: 1, Matrix: 2}
_RESULTS = {float: DOUBLE, int: INTEGER, type(None): POINTER}

# numba's statuses. A positive one stands for an exception that compiled code raised.
_RETURNED = 0
_PYTHON_ERROR = -1
_RETURNED_NONE = -2

# Where fields lie in a numpy array and in its dtype, in bytes. They are part of numpy's binary interface, in 1 and 2.
_HEAD = object.__basicsize__
_TYPE = _HEAD - 8
_DATA = _HEAD
_RANK = _HEAD + 8
_SHAPE = _HEAD + 16
_DTYPE = _HEAD + 40
_FLAGS = _HEAD + 48
_BYTE_ORDER = _HEAD + 10
_TYPE_NUMBER = _HEAD + 12

_C_CONTIGUOUS = 1
_SWAPPED = ord(np.dtype(np.float64).newbyteorder().byteorder)
_METH_FASTCALL = 0x80


class _MethodDefinition(ctypes.Structure):
    """Python's PyMethodDef."""

    _fields_ = (("name", ctypes.c_char_p), ("code", ctypes.c_void_p), ("flags", ctypes.c_int), ("doc", ctypes.c_char_p))


class _PickledException(ctypes.Structure):
    """The start of what numba's code points to when it raises."""

    _fields_ = (("content", ctypes.c_void_p), ("size", ctypes.c_int))


def _raise_from(address: int) -> NoReturn:
    pickled = _PickledException.from_address(address)
    kind, arguments, *_ = pickle.loads(ctypes.string_at(pickled.content, pickled.size))
    raise (kind or RuntimeError)(*(arguments or ()))


def _expectation(kind: Any) -> str:
    return f"a contiguous {_RANKS[kind]}-dimensional array of doubles" if kind in _RANKS else f"a {kind.__name__}"


def check_arguments(name: str, kinds: Sequence[Any], arguments: Sequence[Any], keywords: Mapping[str, Any]) -> None:
    """Refuse a call whose memory compiled code would misread. It holds also when the routine is interpreted."""
    if keywords or len(arguments) != len(kinds):
        raise TypeError(f"{name} takes {len(kinds)} positional arguments")
    for value, kind in zip(arguments, kinds, strict=True):
        if kind is float or kind is int:
            continue
        if isinstance(kind, type):
            fits = isinstance(value, kind)
        else:
            is_doubles = isinstance(value, np.ndarray) and value.dtype == np.float64
            fits = is_doubles and value.flags.c_contiguous and value.ndim == _RANKS[kind]
        if not fits:
            raise TypeError(f"{name} takes {_expectation(kind)}, not {value!r}")


class _Entry:
    """Builds one function, which calls a routine."""

    def __init__(self, result: Any, arguments: Sequence[Any]) -> None:
        self.function = ir.Function(ir.Module(), ir.FunctionType(result, arguments), "entry")
        self.builder = ir.IRBuilder(self.function.append_basic_block())
        self._result_slot, self.exception = self.builder.alloca(INTEGER), self.builder.alloca(POINTER)

    def call(self, address: int | None, result: Any, *values: Any) -> Any:
        kind = ir.FunctionType(result, [value.type for value in values])
        return self.builder.call(self.builder.inttoptr(INTEGER(address), kind.as_pointer()), values)

    def call_routine(self, address: int, values: Sequence[Any]) -> Any:
        """Returns the status."""
        return self.call(address, INT, self._result_slot, self.exception, *values)

    def has_returned(self, status: Any) -> Any:
        return self.builder.or_(*(self.equal(status, each) for each in (_RETURNED, _RETURNED_NONE)))

    def result(self, kind: Any) -> Any:
        return self.field(self.builder.bitcast(self._result_slot, POINTER), 0, _RESULTS[kind])

    def field(self, structure: Any, offset: int, kind: Any) -> Any:
        at = self.builder.gep(structure, [INTEGER(offset)])
        return self.builder.load(self.builder.bitcast(at, kind.as_pointer()))

    def equal(self, value: Any, number: float) -> Any:
        compare = self.builder.fcmp_ordered if value.type == DOUBLE else self.builder.icmp_signed
        return compare("==", value, value.type(number))

    def finish(self) -> int:
        """Compile it, and return its address."""
        with exclusively():
            engine = linker.new_engine(str(self.function.module))
            engine.finalize_object()
            return int(engine.get_function_address(self.function.name))


class _PythonEntry(_Entry):
    """A function of Python's C interface, which takes an array of arguments and their number."""

    def __init__(self) -> None:
        super().__init__(POINTER, [POINTER, POINTER, INTEGER])
        self.constants: list[object] = []
        """The objects whose addresses are written into the code."""

    def python(self, name: str, result: Any, *values: Any) -> Any:
        """Call a function of Python's C interface."""
        return self.call(ctypes.cast(getattr(ctypes.pythonapi, name), ctypes.c_void_p).value, result, *values)

    def constant(self, value: object) -> Any:
        self.constants.append(value)
        return self.builder.inttoptr(INTEGER(id(value)), POINTER)

    def is_null(self, pointer: Any) -> Any:
        return self.builder.icmp_unsigned("==", pointer, POINTER(None))

    def require(self, condition: Any, message: str) -> None:
        with self.builder.if_then(self.builder.not_(condition), likely=False):
            self.python("PyErr_SetObject", ir.VoidType(), self.constant(TypeError), self.constant(message))
            self.builder.ret(POINTER(None))

    def stop_if(self, has_failed: Any) -> None:
        """Python has set the exception already."""
        with self.builder.if_then(has_failed, likely=False):
            self.builder.ret(POINTER(None))

    def checked_number(self, number: Any) -> Any:
        """Python's conversions return -1 both for that number and for an error."""
        with self.builder.if_then(self.equal(number, -1), likely=False):
            self.stop_if(self.builder.not_(self.is_null(self.python("PyErr_Occurred", POINTER))))
        return number

    def spread(self, argument: Any, kind: Any, complaint: str) -> list[Any]:
        """The values that the routine takes for one Python object."""
        if kind is float:
            return [self.checked_number(self.python("PyFloat_AsDouble", DOUBLE, argument))]
        if kind is int:
            whole = self.python("PyNumber_Long", POINTER, argument)
            self.stop_if(self.is_null(whole))
            number = self.python("PyLong_AsLongLong", INTEGER, whole)
            self.python("Py_DecRef", ir.VoidType(), whole)
            return [self.checked_number(number)]
        if kind in _RANKS:
            return self.spread_array(argument, _RANKS[kind], complaint)
        memory = self.python("PyObject_GetAttr", POINTER, argument, self.constant("_memory"))
        self.stop_if(self.is_null(memory))
        self.python("Py_DecRef", ir.VoidType(), memory)  # the block keeps it alive
        data = self.checked_data(memory, 1, complaint)
        return [data, *(self.builder.fptosi(self.field(data, 8 * k, DOUBLE), INTEGER) for k in range(HEADER))]

    def checked_data(self, array: Any, rank: int, complaint: str) -> Any:
        builder = self.builder
        is_array = self.python("PyType_IsSubtype", INT, self.field(array, _TYPE, POINTER), self.constant(np.ndarray))
        self.require(builder.not_(self.equal(is_array, 0)), complaint)
        dtype = self.field(array, _DTYPE, POINTER)
        is_double = self.equal(self.field(dtype, _TYPE_NUMBER, INT), np.dtype(np.float64).num)
        is_swapped = self.equal(self.field(dtype, _BYTE_ORDER, BYTE), _SWAPPED)
        is_contiguous = self.equal(builder.and_(self.field(array, _FLAGS, INT), INT(_C_CONTIGUOUS)), _C_CONTIGUOUS)
        has_layout = builder.and_(is_contiguous, self.equal(self.field(array, _RANK, INT), rank))
        self.require(builder.and_(builder.and_(is_double, builder.not_(is_swapped)), has_layout), complaint)
        return self.field(array, _DATA, POINTER)

    def spread_array(self, array: Any, rank: int, complaint: str) -> list[Any]:
        """numba's fields of an array: two owners, the number of items, their size, the data, the shape, the strides."""
        data = self.checked_data(array, rank, complaint)
        shape = [self.field(self.field(array, _SHAPE, POINTER), 8 * k, INTEGER) for k in range(rank)]
        items = shape[0] if rank == 1 else self.builder.mul(*shape)
        strides = [INTEGER(8)] if rank == 1 else [self.builder.mul(shape[1], INTEGER(8)), INTEGER(8)]
        return [POINTER(None), POINTER(None), items, INTEGER(8), data, *shape, *strides]

    def raise_unless_returned(self, status: Any) -> None:
        self.stop_if(self.equal(status, _PYTHON_ERROR))
        with self.builder.if_then(self.builder.not_(self.has_returned(status)), likely=False):
            address = self.python("PyLong_FromVoidPtr", POINTER, self.builder.load(self.exception))
            failure = self.python("PyObject_CallOneArg", POINTER, self.constant(_raise_from), address)
            self.python("Py_DecRef", ir.VoidType(), address)
            self.builder.ret(failure)

    def python_result(self, kind: Any) -> Any:
        if kind is type(None):
            self.python("Py_IncRef", ir.VoidType(), self.constant(None))
            return self.constant(None)
        return self.python("PyFloat_FromDouble" if kind is float else "PyLong_FromLongLong", POINTER, self.result(kind))


def for_python(name: str, annotations: Sequence[Any], address: int) -> Callable[..., Any]:
    """A built-in function that calls the routine at this address without the GIL."""
    *kinds, result = annotations
    entry = _PythonEntry()
    _, arguments, count = entry.function.args
    entry.require(entry.equal(count, len(kinds)), f"{name} takes {len(kinds)} positional arguments")
    values = []
    for k, kind in enumerate(kinds):
        complaint = f"Argument {k + 1} of {name} must be {_expectation(kind)}."
        values += entry.spread(entry.field(arguments, 8 * k, POINTER), kind, complaint)
    thread = entry.python("PyEval_SaveThread", POINTER)
    status = entry.call_routine(address, values)
    entry.python("PyEval_RestoreThread", ir.VoidType(), thread)
    entry.raise_unless_returned(status)
    entry.builder.ret(entry.python_result(result))

    definition = _MethodDefinition(name.encode(), entry.finish(), _METH_FASTCALL, None)
    prototype = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
    new_function = prototype(("PyCFunction_NewEx", ctypes.pythonapi))
    # Python reads the definition even as it frees the function at exit, so that reference is never given back.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object((definition, entry.constants)))
    function: Callable[..., Any] = new_function(ctypes.byref(definition), None, None)
    return function


def for_c(annotations: Sequence[Any], address: int) -> int:
    """The address of a C function for the routine at this address, which takes numbers and returns an int."""
    entry = _Entry(INTEGER, [_RESULTS[kind] for kind in annotations[:-1]])
    status = entry.call_routine(address, entry.function.args)
    entry.builder.ret(entry.builder.select(entry.has_returned(status), entry.result(int), INTEGER(RAISED)))
    return entry.finish()
