"""The machine forms of the functions in `lanes`."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from thermo_core.jit.intrinsics import DOUBLE, INTEGER, MATRIX, VECTOR, data_of, machine_form
from thermo_core.jit.lanes import add_multiple, binary_exponent, combine_rows, power_of_two, rough_cube_root


@machine_form(power_of_two, lambda k: types.float64 if k == types.float64 else None)
def _power_of_two(context: Any, builder: Any, kinds: Any, k: Any) -> Any:
    exponent = builder.add(builder.sext(builder.fptosi(k, ir.IntType(32)), INTEGER), INTEGER(1023))
    return builder.bitcast(builder.shl(exponent, INTEGER(52)), DOUBLE)


def _in_lanes(builder: Any, size: Any, emit: Callable[[Any, int], None]) -> None:
    """Cover `size` elements eight at a time, and then four, two and one."""
    with cgutils.for_range(builder, builder.lshr(size, INTEGER(3))) as loop:
        emit(builder.shl(loop.index, INTEGER(3)), 8)
    for width in (4, 2, 1):
        with builder.if_then(cgutils.is_not_null(builder, builder.and_(size, INTEGER(width)))):
            emit(builder.and_(size, INTEGER(-2 * width)), width)


def _spread(builder: Any, lanes: Any, number: Any) -> Any:
    first = builder.insert_element(lanes(None), number, INTEGER(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), lanes.count)(None))


@machine_form(add_multiple, lambda a, f, b: types.none if (a, f, b) == (VECTOR, types.float64, VECTOR) else None)
def _add_multiple(context: Any, builder: Any, kinds: Any, target: Any, factor: Any, source: Any) -> Any:
    def emit(start: Any, width: int) -> None:
        lanes = ir.VectorType(DOUBLE, width)
        to, of = (
            builder.bitcast(builder.gep(data_of(context, builder, a), [start]), lanes.as_pointer())
            for a in (target, source)
        )
        term = builder.fmul(_spread(builder, lanes, factor), builder.load(of, align=8))
        builder.store(builder.fadd(builder.load(to, align=8), term), to, align=8)

    _in_lanes(builder, context.make_array(VECTOR)(context, builder, target).nitems, emit)
    return context.get_dummy_value()


@machine_form(combine_rows, lambda w, rows, out: types.none if (w, rows, out) == (VECTOR, MATRIX, VECTOR) else None)
def _combine_rows(context: Any, builder: Any, kinds: Any, weights: Any, matrix: Any, out: Any) -> Any:
    rows, factors = context.make_array(MATRIX)(context, builder, matrix), data_of(context, builder, weights)
    (count, n), target = cgutils.unpack_tuple(builder, rows.shape, 2), data_of(context, builder, out)

    def emit(start: Any, width: int) -> None:
        lanes = ir.VectorType(DOUBLE, width)
        total = cgutils.alloca_once_value(builder, lanes(None))
        with cgutils.for_range(builder, count) as loop:
            at = builder.gep(rows.data, [builder.add(builder.mul(loop.index, n), start)])
            spread = _spread(builder, lanes, builder.load(builder.gep(factors, [loop.index])))
            term = builder.fmul(spread, builder.load(builder.bitcast(at, lanes.as_pointer()), align=8))
            builder.store(builder.fadd(builder.load(total), term), total)
        builder.store(builder.load(total), builder.bitcast(builder.gep(target, [start]), lanes.as_pointer()), align=8)

    _in_lanes(builder, n, emit)
    return context.get_dummy_value()


@machine_form(rough_cube_root, lambda x: types.float64 if x == types.float64 else None)
def _rough_cube_root(context: Any, builder: Any, kinds: Any, x: Any) -> Any:
    bias = round((2 * 1023 / 3 - 0.033) * 2**52)
    return builder.bitcast(builder.add(builder.udiv(builder.bitcast(x, INTEGER), INTEGER(3)), INTEGER(bias)), DOUBLE)


@machine_form(binary_exponent, lambda x: types.float64 if x == types.float64 else None)
def _binary_exponent(context: Any, builder: Any, kinds: Any, x: Any) -> Any:
    field = builder.trunc(builder.lshr(builder.bitcast(x, INTEGER), INTEGER(52)), ir.IntType(32))
    return builder.sitofp(builder.sub(field, field.type(1023)), DOUBLE)
