"""From a Python function to LLVM's code. Importing this module imports numba."""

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

from segmenter.native.arguments import Signature
from segmenter.native.steps import STEPS
from toolchain import lowering, vector_lowering
from toolchain.objects import ENTRY, best_cpu, target_machine
from toolchain.signatures import Kernel
from toolchain.targets import host

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
_WORD = ir.IntType(64)
_registered: set[Callable[..., Any]] = set()

lowering.register()
vector_lowering.register()


def _type_of(signature: Signature) -> Any:
    match signature:
        case ("array", dtype, dimensions):
            return types.Array(numba.from_dtype(np.dtype(dtype)), dimensions, "C")
        case ("pointer", dtype):
            return types.CPointer(numba.from_dtype(np.dtype(dtype)))
        case ("tuple", kind, fields):
            return types.BaseTuple.from_types(list(map(_type_of, fields)), None if kind is tuple else kind)
        case ("struct", inner):
            return _type_of(inner)
        case ("count", 0):
            return types.Array(types.uint8, 1, "C")  # it has a length, and no items
        case ("count", size):
            return types.UniTuple(types.int64, size)  # its length is a constant
        case ("step", module, name):
            cpu_target.typing_context.refresh()
            return cpu_target.typing_context.resolve_value_type(getattr(sys.modules[module], name))
    return types.float64 if signature == "float" else types.int64


def _words_at(builder: Any, address: Any) -> Iterator[Any]:
    words = builder.inttoptr(address, ir.PointerType())
    return (lowering.load_item(builder, words, _WORD(index), _WORD) for index in count())


def _rebuild(context: Any, builder: Any, signature: Signature, words: Iterator[Any]) -> Any:
    """The inverse of `arguments.flatten`."""
    kind = _type_of(signature)
    match signature:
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
        case ("count", 0):
            return _rebuild(context, builder, ("array", "|u1", 1), iter([_WORD(0), next(words)]))
        case ("count", size):
            return context.make_tuple(builder, kind, [next(words)] * size)
        case ("step", *_):
            return context.get_dummy_value()
    return builder.bitcast(next(words), context.get_value_type(kind))


def _register(function: Callable[..., Any], body: Callable[..., Any], inline: bool) -> None:
    if function not in _registered:
        _registered.add(function)
        options = _OPTIONS | {"forceinline": inline}
        overload(function, jit_options=options, strict=False)(lambda *arguments, **keywords: body)


def _entry_for(function: Callable[..., Any], signature: Signature, returns_float: bool) -> Any:
    def type_unpack(typing_context: Any, address: Any) -> Any:
        def emit(context: Any, builder: Any, types_given: Any, values: Any) -> Any:
            return _rebuild(context, builder, signature, _words_at(builder, values[0]))

        return _type_of(signature)(types.int64), emit

    unpack = intrinsic(type_unpack)

    def with_result(address: int) -> Any:
        return function(*unpack(address))

    def without_result(address: int) -> int:
        function(*unpack(address))
        return 0

    entry = without_result if inspect.signature(function).return_annotation is None else with_result
    entry_type = (types.float64 if returns_float else types.int64)(types.int64)
    return numba.njit(entry_type, **_OPTIONS)(entry).overloads[types.int64,]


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
    module.link_in(llvm.parse_assembly(wrapper))
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != ENTRY:
            value.linkage = "internal"


def compile_kernel(kernel: Kernel) -> bytes:
    """Bitcode whose one public function is ENTRY. It is optimised, but not yet for any one system."""
    function, signature = kernel
    for step, (body, is_inlined) in STEPS.items():
        _register(step, body, is_inlined)
    _register(function, function, False)
    returns_float = inspect.signature(function).return_annotation is float
    result = _entry_for(function, signature, returns_float)
    module = llvm.parse_assembly(result.library.get_llvm_str())
    _with_c_entry(module, result.fndesc.mangled_name, "double" if returns_float else "i64")
    machine, passes = target_machine(host(), best_cpu(host())), llvm.create_new_module_pass_manager()
    passes.add_global_dead_code_eliminate_pass()
    passes.add_dead_arg_elimination_pass()  # a step is passed whole structs, and reads little of each
    passes.add_aggressive_dce_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    return module.as_bitcode()
