"""Scratch memory that belongs to one call of a compiled function, with no reference counting.

A small request lies on the stack. A large one comes from `malloc`, and `Lower` frees it at each return.
"""

from typing import Any

from llvmlite import ir
from numba.core import analysis, cgutils, lowering

STACK_DOUBLES = 640
_BYTES = ir.IntType(8).as_pointer()
_NULL = ir.Constant(_BYTES, None)


def allocate(context: Any, builder: Any, size: Any) -> Any:
    """Emit a request for `size` doubles, and return the pointer to them."""
    stack = cgutils.alloca_once(builder, ir.DoubleType(), size=STACK_DOUBLES)
    with builder.goto_entry_block():
        heap = builder.alloca(_BYTES)
        builder.store(_NULL, heap)
    vars(builder).setdefault("heap_slots", []).append(heap)
    large = builder.icmp_signed(">", size, size.type(STACK_DOUBLES))
    with builder.if_then(large, likely=False):
        _free(builder, heap)
        malloc = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_BYTES, [size.type]), "malloc")
        builder.store(builder.call(malloc, [builder.mul(size, size.type(8))]), heap)
        with builder.if_then(cgutils.is_null(builder, builder.load(heap)), likely=False):
            context.call_conv.return_user_exc(builder, MemoryError, ())
    return builder.select(large, builder.bitcast(builder.load(heap), stack.type), stack)


def _free(builder: Any, slot: Any) -> None:
    release = cgutils.get_or_insert_function(builder.module, ir.FunctionType(ir.VoidType(), [_BYTES]), "free_scratch")
    if release.is_declaration:
        release.linkage = "internal"
        release.attributes.add("alwaysinline")
        body = ir.IRBuilder(release.append_basic_block())
        with body.if_then(cgutils.is_not_null(body, release.args[0]), likely=False):
            body.call(cgutils.get_or_insert_function(builder.module, release.ftype, "free"), release.args)
        body.ret_void()
    builder.call(release, [builder.load(slot)])


class _LoopHints(ir.values.MDValue):
    """Tells LLVM that a loop is short, as those over compounds are. Code made for long loops is 4 to 15 % slower."""

    __eq__, __hash__ = object.__eq__, object.__hash__  # LLVM wants the node to hold itself

    def __init__(self, module: Any) -> None:
        hints = (["llvm.loop.interleave.count", ir.IntType(32)(1)], ["llvm.loop.unroll.runtime.disable"])
        operands = [module.add_metadata(hint) for hint in hints]
        super().__init__(module, [self, *operands], name=str(len(module.metadata)))


class Lower(lowering.Lower):
    """numba's writer of LLVM code, with every loop marked as short, and scratch memory freed at each return."""

    def pre_lower(self) -> None:
        super().pre_lower()
        self._last_jumps: dict[Any, Any] = {}

    def lower_block(self, block: Any) -> None:
        super().lower_block(block)
        self._last_jumps[id(block)] = self.builder.block.terminator

    def post_lower(self) -> None:
        for header, loop in analysis.compute_cfg_from_blocks(self.blocks).loops().items():
            hints = _LoopHints(self.module)
            for jump in (self._last_jumps[id(self.blocks[label])] for label in loop.body):
                if self.blkmap[header] in jump.operands:
                    jump.set_metadata("llvm.loop", hints)
        for block in self.function.blocks:
            if isinstance(block.terminator, ir.Ret):
                self.builder.position_before(block.terminator)
                for slot in vars(self.builder).get("heap_slots", ()):
                    _free(self.builder, slot)
        super().post_lower()
