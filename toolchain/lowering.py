"""The LLVM code of each operation in `intrinsics`, under the same name. Importing this imports numba."""

import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.core.typing.templates import infer_global
from numba.extending import intrinsic

from segmenter.native import intrinsics

_I8, _I16, _I32, _I64 = (ir.IntType(bits) for bits in (8, 16, 32, 64))
_LANES = ir.VectorType(_I16, 4)
_POINTER = ir.PointerType()


def item_at(builder: Any, base: Any, index: Any, item: Any) -> Any:
    """&base[index], for items of the LLVM type `item`."""
    return builder.gep(base, [index], source_etype=item)


def load_item(builder: Any, base: Any, index: Any, item: Any, loaded: Any = None) -> Any:
    """base[index] or, at that place, a value of the type `loaded`. At any alignment."""
    return builder.load(item_at(builder, base, index, item), align=1, typ=loaded or item)


def store_at(builder: Any, place: Any, value: Any) -> None:
    """numba's pointers may still have a type, which llvmlite would compare with the value's."""
    opaque = builder.select(ir.IntType(1)(0), _POINTER(None), place)  # a cast to `ptr` would be dropped
    builder.store(value, opaque, align=1)


def _item_type(pointer: Any) -> Any:
    return cpu_target.target_context.get_data_type(pointer.dtype)


def _operation(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    return result(*arguments), lambda context, builder, signature, values: emit(builder, *values)


def _prefetch(context: Any, address: Any) -> Any:
    def emit(builder: Any, value: Any) -> Any:
        pointer = builder.inttoptr(value, _POINTER)
        kind = ir.FunctionType(ir.VoidType(), [pointer.type, _I32, _I32, _I32])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [pointer, _I32(0), _I32(3), _I32(1)])
        return value

    return _operation(types.int64, (types.int64,), emit)


def _wrapping_product(context: Any, left: Any, right: Any) -> Any:
    return _operation(types.int64, (types.int64, types.int64), lambda builder, a, b: builder.mul(a, b))


def _exponential(context: Any, value: Any) -> Any:
    """e^x = 2^n · e^r, where n is the whole number nearest x / ln 2, and e^r comes from its series."""
    real, magic = ir.DoubleType(), 1.5 * 2.0**52  # adding it rounds, and leaves n in the lowest bits

    def emit(builder: Any, x: Any) -> Any:
        def times_plus(left: Any, right: Any, addend: Any) -> Any:
            return builder.fadd(builder.fmul(left, right), addend)

        rounded = times_plus(x, real(1 / math.log(2)), real(magic))
        rest = times_plus(builder.fsub(rounded, real(magic)), real(-math.log(2)), x)
        terms, power = [real(1 / math.factorial(k)) for k in range(11)], rest
        while len(terms) > 1:  # Estrin's scheme has a shorter chain than Horner's
            pairs = [times_plus(odd, power, even) for even, odd in zip(terms[::2], terms[1::2], strict=False)]
            terms, power = pairs + terms[2 * len(pairs) :], builder.fmul(power, power)
        scale = builder.shl(builder.add(builder.bitcast(rounded, _I64), _I64(1023)), _I64(52))
        return builder.fmul(terms[0], builder.bitcast(scale, real))

    return _operation(types.float64, (types.float64,), emit)


def _address_of(context: Any, pointer: Any, index: Any) -> Any:
    def emit(builder: Any, base: Any, at: Any) -> Any:
        return builder.ptrtoint(item_at(builder, base, at, _item_type(pointer)), _I64)

    return _operation(types.int64, (pointer, types.int64), emit)


def _shifted(context: Any, pointer: Any, index: Any) -> Any:
    def emit(builder: Any, base: Any, at: Any) -> Any:
        return item_at(builder, base, at, _item_type(pointer))

    return _operation(pointer, (pointer, types.int64), emit)


def _pointer_to(context: Any, source: Any) -> Any:
    def emit(target: Any, builder: Any, signature: Any, values: Any) -> Any:
        if isinstance(source, types.Integer):
            return builder.inttoptr(values[0], target.get_value_type(signature.return_type))
        if isinstance(source, types.CPointer):
            return values[0]
        return target.make_array(source)(target, builder, values[0]).data

    return types.CPointer(getattr(source, "dtype", types.uint8))(source), emit


def _widened(context: Any, pointer: Any, index: Any) -> Any:
    def emit(builder: Any, base: Any, at: Any) -> Any:
        return builder.bitcast(
            builder.sext(load_item(builder, base, at, ir.VectorType(_I8, 4)), _LANES), _I64
        )

    return _operation(types.int64, (pointer, types.int64), emit)


def _add_lanes(context: Any, left: Any, right: Any) -> Any:
    def emit(builder: Any, *values: Any) -> Any:
        return builder.bitcast(builder.add(*(builder.bitcast(value, _LANES) for value in values)), _I64)

    return _operation(types.int64, (types.int64, types.int64), emit)


def _trailing_zeros(context: Any, value: Any) -> Any:
    return _operation(types.int64, (types.int64,), lambda builder, bits: builder.cttz(bits, ir.IntType(1)(1)))


def _highest_bit(context: Any, value: Any) -> Any:
    def emit(builder: Any, bits: Any) -> Any:
        return builder.xor(builder.ctlz(bits, ir.IntType(1)(1)), _I64(63))

    return _operation(types.int64, (types.int64,), emit)


def _count_ones(context: Any, value: Any) -> Any:
    return _operation(types.int64, (types.int64,), lambda builder, bits: builder.ctpop(bits))


def _call(context: Any, address: Any, arguments: Any) -> Any:
    def emit(builder: Any, function: Any, packed: Any) -> Any:
        # llvmlite asks a callee for its signature, which an opaque pointer does not have.
        pointer = builder.inttoptr(function, _POINTER)
        signature = ir.FunctionType(_I64, [_I64] * len(arguments))
        callee = SimpleNamespace(type=_POINTER, function_type=signature, get_reference=pointer.get_reference)
        return builder.call(callee, cgutils.unpack_tuple(builder, packed))

    words = types.UniTuple(types.int64, len(arguments)) if len(arguments) else arguments
    return _operation(types.int64, (types.int64, words), emit)


def _select(context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    def emit(builder: Any, *values: Any) -> Any:
        chosen = builder.select(*values)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return _operation(types.int64, (types.boolean, types.int64, types.int64), emit)


def _load_word(context: Any, pointer: Any, index: Any) -> Any:
    def emit(builder: Any, base: Any, at: Any) -> Any:
        return load_item(builder, base, at, _item_type(pointer), _I64)

    return _operation(types.int64, (pointer, types.int64), emit)


def _load_int32(context: Any, address: Any, index: Any) -> Any:
    def emit(builder: Any, base: Any, at: Any) -> Any:
        return builder.sext(load_item(builder, builder.inttoptr(base, _POINTER), at, _I32), _I64)

    return _operation(types.int64, (types.int64, types.int64), emit)


def _copy_sixteen(context: Any, target: Any, at: Any, source: Any, start: Any) -> Any:
    def emit(builder: Any, to: Any, to_index: Any, base: Any, index: Any) -> Any:
        value = load_item(builder, base, index, _item_type(source), ir.VectorType(_I8, 16))
        store_at(builder, item_at(builder, to, to_index, _item_type(target)), value)
        return index

    return _operation(types.int64, (target, types.int64, source, types.int64), emit)


def register() -> None:
    """Make each name in `intrinsics` stand for its code here."""
    operations = {name: intrinsic(code) for name in dir(intrinsics) if (code := globals().get(f"_{name}"))}
    cpu_target.typing_context.refresh()
    for name, operation in operations.items():
        infer_global(getattr(intrinsics, name), cpu_target.typing_context.resolve_value_type(operation))
