"""The machine forms of blocks and scratch memory, as numba extensions."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr

from thermo_core.jit import blocks, scratch
from thermo_core.jit.blocks import HEADER, Block

VECTOR = types.Array(types.float64, 1, "C")
MATRIX = types.Array(types.float64, 2, "C")
INTEGER = ir.IntType(64)
DOUBLE = ir.DoubleType()


class BlockType(types.Type):
    """A block in compiled code."""

    def __init__(self, cls: type[Block]) -> None:
        self.cls = cls
        super().__init__(cls.__name__)

    @property
    def key(self) -> Any:
        return self.cls


class _BlockClassType(types.Dummy):
    def __init__(self, cls: type[Block]) -> None:
        self.instance = BlockType(cls)
        super().__init__(f"type[{cls.__name__}]")

    @property
    def key(self) -> Any:
        return self.instance


extending.register_model(_BlockClassType)(extending.models.OpaqueModel)
extending.typeof_impl.register(blocks.BlockClass)(lambda cls, _: _BlockClassType(cls))


@extending.register_model(BlockType)
class _BlockModel(extending.models.StructModel):
    def __init__(self, manager: Any, block: BlockType) -> None:
        super().__init__(
            manager, block, [("at", types.CPointer(types.float64)), ("n", types.int64), ("m", types.int64)]
        )


@infer_getattr
class _BlockAttributes(AttributeTemplate):
    key = BlockType

    def generic_resolve(self, block: BlockType, name: str) -> Any:
        if name in block.cls._arrays:
            return types.Array(types.float64, len(block.cls._arrays[name].extents), "C")
        if name in block.cls._scalars:
            return types.int64 if block.cls._scalars[name] is int else types.float64
        return {"n": types.int64, "m": types.int64, "buffer": VECTOR}.get(name)


def _extents(shape: blocks.Shape, n: Any, m: Any) -> list[Any]:
    return [INTEGER(extent) if isinstance(extent, int) else extent for extent in shape.at(n, m)]


def _offset(builder: Any, cls: type[Block], field: str | None, n: Any, m: Any) -> Any:
    offset = INTEGER(HEADER + len(cls._scalars))
    for name, shape in cls._arrays.items():
        if name == field:
            break
        size = INTEGER(1)
        for extent in _extents(shape, n, m):
            size = builder.mul(size, extent)
        offset = builder.add(offset, size)
    return offset


def _scalar_pointer(builder: Any, cls: type[Block], name: str, value: Any) -> Any:
    return builder.gep(builder.extract_value(value, 0), [INTEGER(HEADER + list(cls._scalars).index(name))])


def _array_at(context: Any, builder: Any, pointer: Any, shape: list[Any]) -> Any:
    strides = [INTEGER(8)]
    for extent in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], extent))
    result = context.make_array(types.Array(types.float64, len(shape), "C"))(context, builder)
    context.populate_array(result, data=pointer, shape=shape, strides=strides, itemsize=INTEGER(8), meminfo=None)
    return result._getvalue()


def _view(builder: Any, pointer: Any) -> Any:
    sizes = [builder.fptosi(builder.load(builder.gep(pointer, [INTEGER(k)])), INTEGER) for k in range(HEADER)]
    return cgutils.make_anonymous_struct(builder, [pointer, *sizes])


def _place(builder: Any, pointer: Any, n: Any, m: Any) -> Any:
    for k, size in enumerate((n, m)):
        builder.store(builder.sitofp(size, DOUBLE), builder.gep(pointer, [INTEGER(k)]))
    return cgutils.make_anonymous_struct(builder, [pointer, n, m])


def data_of(context: Any, builder: Any, memory: Any) -> Any:
    return context.make_array(VECTOR)(context, builder, memory).data


@extending.lower_getattr_generic(BlockType)
def _read_field(context: Any, builder: Any, block: BlockType, value: Any, name: str) -> Any:
    cls = block.cls
    pointer, n, m = cgutils.unpack_tuple(builder, value, 3)
    if name in cls._scalars:
        number = builder.load(_scalar_pointer(builder, cls, name, value))
        return builder.fptosi(number, INTEGER) if cls._scalars[name] is int else number
    if name in cls._arrays:
        start = builder.gep(pointer, [_offset(builder, cls, name, n, m)])
        return _array_at(context, builder, start, _extents(cls._arrays[name], n, m))
    if name == "buffer":
        return _array_at(context, builder, pointer, [_offset(builder, cls, None, n, m)])
    return {"n": n, "m": m}[name]


@extending.lower_setattr_generic(BlockType)
def _write_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    block, kind = signature.args
    if name not in block.cls._scalars:
        raise TypeError(f"{block}.{name} is not a scalar field: assign to its elements")
    number = context.cast(builder, arguments[1], kind, types.float64)
    builder.store(number, _scalar_pointer(builder, block.cls, name, arguments[0]))


def machine_form(function: Callable[..., Any], result: Callable[..., Any]) -> Callable[[Callable[..., Any]], None]:
    """Let compiled code call `function`. `result` gives its type from those of the arguments, or None to refuse."""

    def register(emit: Callable[..., Any]) -> None:
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            values = [
                context.cast(builder, value, kind, types.int64) if isinstance(kind, types.Integer) else value
                for value, kind in zip(arguments, signature.args, strict=True)
            ]
            return emit(context, builder, signature.args, *values)

        extending.type_callable(function)(lambda _: result)
        extending.lower_builtin(function, types.VarArg(types.Any))(lower)

    return register


def _whole(*sizes: Any) -> bool:
    return all(size is None or isinstance(size, types.Integer) for size in sizes)


@machine_form(blocks.size_of, lambda cls, n, m=None: types.int64 if _whole(n, m) else None)
def _size_of(context: Any, builder: Any, kinds: Any, _: Any, n: Any, m: Any = None) -> Any:
    return _offset(builder, kinds[0].instance.cls, None, n, m or INTEGER(0))


@machine_form(blocks.view, lambda cls, memory: cls.instance if memory == VECTOR else None)
def _view_of(context: Any, builder: Any, kinds: Any, _: Any, memory: Any) -> Any:
    return _view(builder, data_of(context, builder, memory))


@machine_form(blocks.place, lambda cls, memory, n, m=None: cls.instance if memory == VECTOR and _whole(n, m) else None)
def _place_in(context: Any, builder: Any, kinds: Any, _: Any, memory: Any, n: Any, m: Any = None) -> Any:
    return _place(builder, data_of(context, builder, memory), n, m or INTEGER(0))


@machine_form(blocks.following, lambda cls, block: cls.instance if isinstance(block, BlockType) else None)
def _following(context: Any, builder: Any, kinds: Any, _: Any, block: Any) -> Any:
    pointer, n, m = cgutils.unpack_tuple(builder, block, 3)
    return _view(builder, builder.gep(pointer, [_offset(builder, kinds[1].cls, None, n, m)]))


@machine_form(blocks.flat, lambda table: VECTOR if table == MATRIX else None)
def _flat(context: Any, builder: Any, kinds: Any, table: Any) -> Any:
    whole = context.make_array(MATRIX)(context, builder, table)
    return _array_at(context, builder, whole.data, [whole.nitems])


@machine_form(blocks.new, lambda cls, n, m=None: cls.instance if _whole(n, m) else None)
def _new(context: Any, builder: Any, kinds: Any, _: Any, n: Any, m: Any = None) -> Any:
    m = m or INTEGER(0)
    size = _offset(builder, kinds[0].instance.cls, None, n, m)
    return _place(builder, scratch.allocate(context, builder, size), n, m)


@machine_form(blocks.vector, lambda size: VECTOR if _whole(size) else None)
def _vector(context: Any, builder: Any, kinds: Any, size: Any) -> Any:
    return _array_at(context, builder, scratch.allocate(context, builder, size), [size])


@machine_form(blocks.matrix, lambda rows, columns: MATRIX if _whole(rows, columns) else None)
def _matrix(context: Any, builder: Any, kinds: Any, rows: Any, columns: Any) -> Any:
    pointer = scratch.allocate(context, builder, builder.mul(rows, columns))
    return _array_at(context, builder, pointer, [rows, columns])


@machine_form(blocks.memory_at, lambda address, size: VECTOR if _whole(address, size) else None)
def _memory_at(context: Any, builder: Any, kinds: Any, address: Any, size: Any) -> Any:
    return _array_at(context, builder, builder.inttoptr(address, DOUBLE.as_pointer()), [size])
