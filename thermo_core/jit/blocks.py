"""Blocks: named fields over one flat array of doubles, read alike by Python and by compiled code.

A block has two sizes, `n` (by convention the number of compounds) and `m`, which its array fields may use:

    class Pairs(Block):
        scale: float
        kij: Matrix = array("n", "n")

Its memory is n, m, the scalars, then the arrays. So a block describes itself, blocks can be laid end to end, and
compiled code passes one as a pointer and two integers.
"""

import inspect
import math
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from thermo_core.errors import PluginError

Vector = Annotated[NDArray[np.float64], 1]
Matrix = Annotated[NDArray[np.float64], 2]
Extent = int | Literal["n", "m"]
HEADER = 2
_SCALARS: dict[Any, type] = {int: int, "int": int, float: float, "float": float}


class Shape(NamedTuple):
    extents: tuple[Extent, ...]

    def at(self, n: Any, m: Any) -> list[Any]:
        return [n if extent == "n" else m if extent == "m" else extent for extent in self.extents]


def array(*extents: Extent) -> Any:
    """Declare an array field of a block. An extent is a whole number, "n" or "m"."""
    if not extents or not all(each in ("n", "m") or (isinstance(each, int) and each >= 0) for each in extents):
        raise PluginError(f'Each extent of an array is a whole number, "n" or "m", not {extents}.')
    return Shape(extents)


class BlockClass(type):
    """The type of block classes, by which compiled code recognises one that is passed as an argument."""


class Block(metaclass=BlockClass):
    """Base of blocks. `Pairs(n, m, kij=...)` makes one in Python, with zeros in the fields left out."""

    _scalars: ClassVar[dict[str, type | None]]
    _arrays: ClassVar[dict[str, Shape]]
    n: int
    m: int
    _memory: Vector
    """From the block's start to the end of the array that holds it. Python only."""

    def __init_subclass__(cls) -> None:
        annotations = inspect.get_annotations(cls)
        cls._arrays = {name: value for name, value in vars(cls).items() if isinstance(value, Shape)}
        cls._scalars = {name: _SCALARS.get(kind) for name, kind in annotations.items() if name not in cls._arrays}
        _check_fields(cls)
        for offset, (name, kind) in enumerate(cls._scalars.items(), HEADER):
            setattr(cls, name, _scalar_field(offset, int if kind is int else np.float64))
        for name in cls._arrays:
            setattr(cls, name, _array_field(name))

    def __init__(self, n: int, m: int = 0, **fields: Any) -> None:
        self.n, self.m, self._memory = n, m, np.zeros(size_of(type(self), n, m))
        self._memory[:HEADER] = n, m
        for name, value in fields.items():
            if name in self._arrays:
                getattr(self, name)[...] = value
            elif name in self._scalars:
                setattr(self, name, value)
            else:
                raise TypeError(f"{type(self).__name__} has no field {name!r}")

    @property
    def buffer(self) -> Vector:
        """The whole block as one array."""
        return self._memory[: size_of(type(self), self.n, self.m)]


def _check_fields(cls: type[Block]) -> None:
    """Refuse a declaration that Python and compiled code would read differently."""
    if cls.__bases__ != (Block,):
        raise PluginError(f"{cls.__name__} must derive from Block alone. Join two blocks to extend one.")
    for name in (*cls._scalars, *cls._arrays):
        if name in ("n", "m", "buffer", "_memory", "_scalars", "_arrays"):
            raise PluginError(f"Every block has {name!r} already. Rename that field of {cls.__name__}.")
        if name in cls._scalars and (cls._scalars[name] is None or name in vars(cls)):
            raise PluginError(f"{cls.__name__}.{name} must be a float or an int with no default, or be = array(...).")


def _scalar_field(offset: int, kind: Any) -> property:
    def write(block: Block, value: float) -> None:
        block._memory[offset] = value

    return property(lambda block: kind(block._memory[offset]), write)


def _array_field(name: str) -> property:
    def read(block: Block) -> Any:
        start = offset_of(type(block), name, block.n, block.m)
        shape = block._arrays[name].at(block.n, block.m)
        return block._memory[start : start + math.prod(shape)].reshape(shape)

    return property(read)


def offset_of(cls: type[Block], field: str | None, n: int, m: int) -> int:
    """Where a field starts; for None, where the block ends."""
    if field in cls._scalars:
        return HEADER + list(cls._scalars).index(field)
    offset = HEADER + len(cls._scalars)
    for name, shape in cls._arrays.items():
        if name == field:
            break
        offset += math.prod(shape.at(n, m))
    return offset


def join(*parts: Block | Vector) -> Vector:
    """Lay blocks end to end in a new array. Python only."""
    return np.concatenate([part.buffer if isinstance(part, Block) else part for part in parts])


# The functions below also run in compiled code; `intrinsics` holds their machine forms.

B = TypeVar("B", bound=Block)


def size_of(cls: type[Block], n: int, m: int = 0) -> int:
    """The number of doubles in a block."""
    return offset_of(cls, None, n, m)


def view(cls: type[B], memory: Vector) -> B:
    """The block that stands at the start of `memory`."""
    block = cls.__new__(cls)
    block.n, block.m, block._memory = int(memory[0]), int(memory[1]), memory
    return block


def place(cls: type[B], memory: Vector, n: int, m: int = 0) -> B:
    """Start a block in `memory`, which must be long enough. Its fields are not set."""
    memory[:HEADER] = n, m
    return view(cls, memory)


def following(cls: type[B], block: Block) -> B:
    """The block that was joined after `block`."""
    return view(cls, block._memory[block.buffer.size :])


def flat(table: Matrix) -> Vector:
    """The same memory as one vector."""
    return table.reshape(-1)


def new(cls: type[B], n: int, m: int = 0) -> B:
    """A block in scratch memory: see `vector`."""
    return place(cls, vector(size_of(cls, n, m)), n, m)


def vector(size: int) -> Vector:
    """Scratch memory. It is not set, and lasts until the function that asked for it returns or asks here again."""
    return np.full(size, np.nan)


def matrix(rows: int, columns: int) -> Matrix:
    """Scratch memory: see `vector`."""
    return np.full((rows, columns), np.nan)


def memory_at(address: int, size: int) -> Vector:
    """A host's array of doubles. Compiled code only."""
    raise NotImplementedError("a host's memory can be read by compiled code only")
