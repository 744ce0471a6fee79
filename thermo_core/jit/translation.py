"""A Python function as object code, by numba. Only a process that has something to compile imports this."""

import contextlib
import functools
import gc
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numba
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, codegen, compiler, compiler_machinery, environment, event, registry, typed_passes

import thermo_core.jit.lane_forms  # noqa: F401  (it tells numba of the functions in `lanes`)
from thermo_core.errors import PluginError
from thermo_core.jit import interrupts, scratch, target
from thermo_core.jit.blocks import Matrix, Vector
from thermo_core.jit.entries import RAISED
from thermo_core.jit.intrinsics import MATRIX, VECTOR, BlockType
from thermo_core.jit.linker import ObjectCode, Symbols

_TYPES = {float: types.float64, int: types.int64, type(None): types.none, Vector: VECTOR, Matrix: MATRIX}
_ROUTINE_SYMBOL = re.compile(r"thermo_core_routine_\d+")
_USED_ENVIRONMENT = re.compile(r'= load [^\n]*@"?(_ZN08NumbaEnv[^\s",]+)')


class _Library(codegen.JITCodeLibrary):
    """The LLVM code of one function. Unlike numba's own, it is neither optimised as a whole nor loaded unasked.

    That would be wasted on an inline function, which is optimised as part of each routine that calls it.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_specific(self) -> None:
        pass

    def optimised_module(self, entry: str) -> Any:
        module = self._final_module
        for function in module.functions:
            if not function.is_declaration and function.name != entry:
                function.linkage = "internal"
        super()._optimize_final_module()
        return module


class _Codegen(codegen.JITCPUCodegen):
    """numba's optimisations for this family of processors, with nothing put into numba's engine.

    So a wheel's code and the cache's are the same. Code for the very processor, with AVX-512, was 4 % slower.
    """

    _library_class = _Library

    def _get_host_cpu_name(self) -> str:
        return str(numba.config.CPU_NAME or target.processor_families()[0])

    def _get_host_cpu_features(self) -> str:
        return str(numba.config.CPU_FEATURES or "")

    def _add_module(self, module: Any) -> None:
        pass

    def set_env(self, name: str, value: Any) -> None:
        pass


@functools.cache
def _codegen() -> Any:
    return _Codegen("thermo_core")


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "thermo_core_lowering"
    lowering_class = scratch.Lower

    def run_pass(self, state: Any) -> Any:
        state.library = _codegen().create_library(state.func_id.func_qualname)
        return super().run_pass(state)


class _Compiler(compiler.CompilerBase):
    """numba's nopython pipeline, with our last step."""

    def define_pipelines(self) -> list[Any]:
        manager = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        manager.passes = [(_Lowering if p is typed_passes.NativeLowering else p, text) for p, text in manager.passes]
        manager.finalize()
        return [manager]


def _dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    return numba.njit(
        function,
        error_model="numpy",
        fastmath={"arcp", "contract", "nsz", "reassoc"},
        pipeline_class=_Compiler,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
        **options,
    )


def _signature(annotations: Sequence[Any]) -> Any:
    *arguments, result = (_TYPES.get(kind) or BlockType(kind) for kind in annotations)
    return result(*arguments)


class _BetweenPasses(event.Listener):
    def on_start(self, happening: Any) -> None:
        interrupts.deliver()

    def on_end(self, happening: Any) -> None:
        pass


@contextlib.contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """numba makes millions of objects, and looking through them again and again takes a tenth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def object_code(function: Callable[..., Any], annotations: Sequence[Any], callees: list[str]) -> ObjectCode:
    """Compile a routine. `callees` are the symbols of the routines that it names."""
    dispatcher, signature = _dispatcher(function), _signature(annotations)
    try:
        with _no_garbage_collection(), event.install_listener("numba:run_pass", _BetweenPasses()):
            dispatcher.compile(signature)
    except numba.core.errors.NumbaError as error:
        raise PluginError(f"{function.__qualname__} cannot be compiled.\n{error}") from error
    result = dispatcher.overloads[signature.args]
    entry = result.fndesc.llvm_func_name
    module = result.library.optimised_module(entry)
    interrupts.deliver()

    # Routines that call different ones may share this code, so it knows its callees by their places alone.
    places = [f"thermo_core_callee_{callees.index(symbol)}" for symbol in callees]
    for each in module.functions:
        if each.name in callees:
            each.name = places[callees.index(each.name)]
    declared = [each.name for each in (*module.functions, *module.global_variables) if each.is_declaration]
    externals = [name for name in declared if name not in places and not name.startswith("llvm.")]
    if any(map(_ROUTINE_SYMBOL.fullmatch, externals)):
        raise PluginError(f"{function.__qualname__} must name each routine that it calls, or an inline function must.")
    objects = {name: environment.lookup_environment(name) for name in _USED_ENVIRONMENT.findall(str(module))}
    is_storable = not objects and not result.library.has_dynamic_globals
    return ObjectCode(_codegen()._tm.emit_object(module), Symbols(entry, places, externals), is_storable, objects)


class _CallType(types.Callable, types.Opaque):
    """Something that compiled code can call, with one fixed signature. `emit` writes the call."""

    def __init__(self, name: str, signature: Any, emit: Callable[..., Any]) -> None:
        self.signature, self.emit = signature, emit
        super().__init__(f"{name}{signature.args}")
        extending.lower_builtin(emit, types.VarArg(types.Any))(emit)

    @property
    def key(self) -> Any:
        return self.emit

    def get_call_type(self, context: Any, arguments: Any, keywords: Any) -> Any:
        expected = self.signature.args
        fits = len(arguments) == len(expected) and all(map(context.can_convert, arguments, expected))
        return self.signature if fits and not keywords else None

    def get_call_signatures(self) -> Any:
        return [self.signature], False

    def get_impl_key(self, signature: Any) -> Any:
        return self.emit


extending.register_model(_CallType)(extending.models.OpaqueModel)


def _call(context: Any, builder: Any, function: Any, result: Any, kinds: Any, values: Any) -> Any:
    status, value = context.call_conv.call_function(builder, function, result, kinds, values)
    if result == types.none:
        return context.get_dummy_value()
    return builder.select(status.is_error, value.type(RAISED if result == types.int64 else float("nan")), value)


def _declare(context: Any, builder: Any, signature: Any, symbol: str) -> Any:
    kind = context.call_conv.get_function_type(signature.return_type, signature.args)
    return cgutils.get_or_insert_function(builder.module, kind, symbol)


def load_runtime() -> None:
    """Make the functions of numba's runtime known to the linker."""
    registry.cpu_target.target_context.refresh()


def inlined(function: Callable[..., Any]) -> Any:
    """numba's type for an inline function."""
    dispatcher = _dispatcher(function, forceinline=True)
    kind = types.Dispatcher(dispatcher)
    kind.kept_alive = dispatcher  # the type refers to it only weakly
    return kind


def called_by_symbol(name: str, annotations: Sequence[Any], symbol: str) -> Any:
    """numba's type for a routine."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function = _declare(context, builder, signature, symbol)
        return _call(context, builder, function, signature.return_type, signature.args, values)

    return _CallType(name, _signature(annotations), emit)


def called_by_address(name: str, annotations: Sequence[Any]) -> Any:
    """numba's type for a call whose first argument is the address of a routine."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result, kinds = signature.return_type, signature.args[1:]
        pointer = builder.inttoptr(values[0], ir.PointerType(context.call_conv.get_function_type(result, kinds)))
        return _call(context, builder, pointer, result, kinds, values[1:])

    return _CallType(name, _signature(annotations), emit)


def address_of_symbol(name: str, annotations: Sequence[Any], symbol: str) -> Any:
    """numba's type for a function that returns the address of a routine."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ptrtoint(_declare(context, builder, _signature(annotations), symbol), ir.IntType(64))

    return _CallType(name, types.int64(), emit)
