"""From a Python function to machine code. Importing this module imports numba."""

import inspect
import sys
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from llvmlite import ir
from numba import types
from numba.core.registry import cpu_target
from numba.extending import intrinsic, overload

from segmenter.jit import lowering, vector_lowering
from segmenter.jit.arguments import Shape
from segmenter.jit.host import levels
from segmenter.jit.linking import target_machine
from segmenter.jit.machine_code import ENTRY, MachineCode
from segmenter.jit.steps import unregistered

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
_WORD = ir.IntType(64)
_registered: set[Callable[..., Any]] = set()

lowering.register()
vector_lowering.register()


def _type_of(shape: Shape) -> Any:
    match shape:
        case ("array", dtype, dimensions):
            return types.Array(numba.from_dtype(np.dtype(dtype)), dimensions, "C")
        case ("pointer", dtype):
            return types.CPointer(numba.from_dtype(np.dtype(dtype)))
        case ("tuple", kind, fields):
            return types.BaseTuple.from_types(list(map(_type_of, fields)), None if kind is tuple else kind)
        case ("struct", inner):
            return _type_of(inner)
        case ("step", module, name, _):
            cpu_target.typing_context.refresh()
            return cpu_target.typing_context.resolve_value_type(getattr(sys.modules[module], name))
    return types.float64 if shape == "float" else types.int64


def _words_at(builder: Any, address: Any) -> Iterator[Any]:
    words = builder.inttoptr(address, ir.PointerType())
    return (lowering.load_item(builder, words, _WORD(index), _WORD) for index in count())


def _rebuild(context: Any, builder: Any, shape: Shape, words: Iterator[Any]) -> Any:
    """The inverse of `arguments.flatten`."""
    kind = _type_of(shape)
    match shape:
        case ("array", dtype, dimensions):
            array = context.make_array(kind)(context, builder)
            data = builder.inttoptr(next(words), array.data.type)
            sizes, strides = [next(words) for _ in range(dimensions)], [_WORD(np.dtype(dtype).itemsize)]
            for size in reversed(sizes[1:]):
                strides.insert(0, builder.mul(strides[0], size))
            context.populate_array(
                array, data=data, shape=sizes, strides=strides, itemsize=strides[-1], meminfo=None
            )
            return array._getvalue()
        case ("pointer", _):
            return builder.inttoptr(next(words), context.get_value_type(kind))
        case ("tuple", _, fields):
            return context.make_tuple(builder, kind, [_rebuild(context, builder, f, words) for f in fields])
        case ("struct", inner):
            return _rebuild(context, builder, inner, _words_at(builder, next(words)))
        case ("step", *_):
            return context.get_dummy_value()
    return builder.bitcast(next(words), context.get_value_type(kind))


def _register(function: Callable[..., Any], body: Callable[..., Any], inline: bool) -> None:
    if function not in _registered:
        _registered.add(function)
        options = _OPTIONS | {"forceinline": inline}
        overload(function, jit_options=options, strict=False)(lambda *arguments, **keywords: body)


def _entry_for(function: Callable[..., Any], shape: Shape, returns_float: bool) -> Any:
    def type_unpack(typing_context: Any, address: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return _rebuild(context, builder, shape, _words_at(builder, values[0]))

        return _type_of(shape)(types.int64), emit

    unpack = intrinsic(type_unpack)

    def with_result(address: int) -> Any:
        return function(*unpack(address))

    def without_result(address: int) -> int:
        function(*unpack(address))
        return 0

    entry = without_result if inspect.signature(function).return_annotation is None else with_result
    signature = (types.float64 if returns_float else types.int64)(types.int64)
    return numba.njit(signature, **_OPTIONS)(entry).overloads[types.int64,]


def _with_c_entry(module: Any, name: str, result: str) -> None:
    """numba's functions return through a pointer, beside one for an exception. No kernel raises any."""
    wrapper = f"""
        declare i32 @"{name}"(ptr, ptr, i64)
        define {result} @{ENTRY}(i64 %words) {{
            %result = alloca {result}
            %exception = alloca ptr
            %status = call i32 @"{name}"(ptr %result, ptr %exception, i64 %words)
            %value = load {result}, ptr %result
            ret {result} %value
        }}"""
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != name:
            value.linkage = "internal"
    module.link_in(llvm.parse_assembly(wrapper))


def compile_kernel(function: Callable[..., Any], shape: Shape) -> MachineCode:
    """For every instruction set of this architecture."""
    while unregistered:
        _register(*unregistered.pop())
    _register(function, function, False)
    returns_float = inspect.signature(function).return_annotation is float
    result = _entry_for(function, shape, returns_float)
    module = llvm.parse_assembly(result.library.get_llvm_str())
    _with_c_entry(module, result.fndesc.mangled_name, "double" if returns_float else "i64")
    machine, passes = target_machine(levels()[0].cpu), llvm.create_new_module_pass_manager()
    passes.add_global_dead_code_eliminate_pass()
    passes.add_dead_arg_elimination_pass()  # a step is passed whole structs, and reads little of each
    passes.add_aggressive_dce_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    objects = {each.cpu: target_machine(each.cpu).emit_object(module.clone()) for each in levels()}
    return MachineCode(returns_float, objects)
