"""The LLVM code of each operation in `vectors`, and of operators on them. Importing this imports numba."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from segmenter.native import vectors
from toolchain.lowering import item_at, store_at

_I32 = ir.IntType(32)
# The builder's method for integers, and for floats.
_ARITHMETIC = {
    "add": ("add", "fadd"),
    "sub": ("sub", "fsub"),
    "mul": ("mul", "fmul"),
    "truediv": ("", "fdiv"),
}
_ARITHMETIC |= {"and": ("and_", ""), "or": ("or_", ""), "xor": ("xor", "")}
_ARITHMETIC |= {"lshift": ("shl", ""), "rshift": ("ashr", "")}
_COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, lanes: int) -> None:
        self.element, self.lanes = dtype, lanes
        super().__init__(f"{lanes}x{dtype}")

    @property
    def is_float(self) -> bool:
        return isinstance(self.element, types.Float)

    @property
    def is_signed(self) -> bool:
        return getattr(self.element, "signed", False)


@register_model(VectorType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: VectorType) -> None:
        super().__init__(manager, kind, ir.VectorType(manager[kind.element].get_value_type(), kind.lanes))


class _Call:
    """One call that is being lowered."""

    def __init__(self, context: Any, builder: Any, signature: Any, values: Any) -> None:
        self.context, self.builder, self.values = context, builder, values
        self.kinds, self.result = signature.args, signature.return_type

    def type_of(self, kind: Any) -> Any:
        return self.context.get_value_type(kind)

    def scalar(self, at: int, kind: Any = types.int64) -> Any:
        return self.context.cast(self.builder, self.values[at], self.kinds[at], kind)

    def data(self, at: int) -> Any:
        if isinstance(self.kinds[at], types.Array):
            return self.context.make_array(self.kinds[at])(self.context, self.builder, self.values[at]).data
        return self.values[at]

    def place(self, at: int, index: Any) -> Any:
        """&argument[index]."""
        return item_at(self.builder, self.data(at), index, self.context.get_data_type(self.kinds[at].dtype))

    def load(self, at: int, index: Any, kind: Any) -> Any:
        return self.builder.load(self.place(at, index), align=1, typ=self.type_of(kind))

    def assembled(self, items: list[Any], kind: VectorType) -> Any:
        vector = self.type_of(kind)(None)
        for lane, item in enumerate(items):
            vector = self.builder.insert_element(vector, item, _I32(lane))
        return vector

    def shuffled(self, first: Any, second: Any, lanes: Any) -> Any:
        return self.builder.shuffle_vector(first, second, ir.VectorType(_I32, len(lanes))(list(lanes)))

    def vector(self, at: int, kind: VectorType) -> Any:
        """An argument as `kind`: a vector converted, or a number repeated."""
        value, own, target = self.values[at], self.kinds[at], self.type_of(kind)
        if not isinstance(own, VectorType):
            one = self.assembled([self.scalar(at, kind.element)], kind)
            return self.shuffled(one, one, [0] * kind.lanes)
        if value.type == target:
            return value
        grows = _width(kind) > _width(own)
        if own.is_float:
            method = ("fpext" if grows else "fptrunc") if kind.is_float else "fptosi"
        elif kind.is_float:
            method = "sitofp" if own.is_signed else "uitofp"
        else:
            method = ("sext" if own.is_signed else "zext") if grows else "trunc"
        return getattr(self.builder, method)(value, target)

    def compared(self, sign: str, kind: VectorType) -> Any:
        builder = self.builder
        method = builder.icmp_signed if kind.is_signed else builder.icmp_unsigned
        return (builder.fcmp_ordered if kind.is_float else method)(
            sign, self.vector(0, kind), self.vector(1, kind)
        )

    def built_in(self, name: str) -> Any:
        """One of LLVM's functions, on the first argument."""
        kind = self.kinds[0]
        name = f"llvm.{name}.v{kind.lanes}{'f' if kind.is_float else 'i'}{_width(kind)}"
        signature = ir.FunctionType(self.type_of(self.result), [self.type_of(kind)])
        function = cgutils.get_or_insert_function(self.builder.module, signature, name)
        return self.builder.call(function, self.values[:1])


def _width(kind: VectorType) -> int:
    return getattr(kind.element, "bitwidth", 1)


def _common(*kinds: Any) -> VectorType | None:
    """The widest of the vectors among `kinds`."""
    return max((kind for kind in kinds if isinstance(kind, VectorType)), key=_width, default=None)


def _numeric(*kinds: Any) -> VectorType | None:
    """Masks count as bytes of 0 and 1."""
    kind = _common(*kinds)
    return VectorType(types.int8, kind.lanes) if kind and _width(kind) == 1 else kind


def _mask(*kinds: Any) -> VectorType | None:
    return (kind := _common(*kinds)) and VectorType(types.boolean, kind.lanes)


def _sized(element: Any, lanes: Any) -> VectorType | None:
    return VectorType(element, lanes.literal_value) if isinstance(lanes, types.IntegerLiteral) else None


def _define(function: Any, typer: Callable[..., Any], emit: Callable[[_Call], Any], *takes: Any) -> None:
    """`takes` narrows the arguments' types, for a function that numba knows already."""
    type_callable(function)(lambda context: typer)
    for arguments in takes or [(types.VarArg(types.Any),)]:
        lower_builtin(function, *arguments)(lambda *call: emit(_Call(*call)))


def _store(call: _Call) -> Any:
    kind = VectorType(call.kinds[0].dtype, call.kinds[2].lanes)
    store_at(call.builder, call.place(0, call.scalar(1)), call.vector(2, kind))
    return call.context.get_dummy_value()


def _gather(call: _Call) -> Any:
    builder, first, items = call.builder, call.scalar(2), []
    for lane in range(call.result.lanes):
        index = call.load(1, builder.add(first, first.type(lane)), call.kinds[1].dtype)
        index = call.context.cast(builder, index, call.kinds[1].dtype, types.int64)
        items.append(call.load(0, index, call.kinds[0].dtype))
    return call.assembled(items, call.result)


def _vector_of(call: _Call) -> Any:
    items = zip(cgutils.unpack_tuple(call.builder, call.values[0]), call.kinds[0], strict=True)
    cast = [call.context.cast(call.builder, item, kind, call.result.element) for item, kind in items]
    return call.assembled(cast, call.result)


def _bitcast_type(memory: Any, dtype: Any) -> Any:
    if isinstance(memory, VectorType):
        return VectorType(dtype.dtype, memory.lanes * _width(memory) // dtype.dtype.bitwidth)
    return types.CPointer(dtype.dtype)


def _shuffle_type(vector: Any, pattern: Any) -> VectorType | None:
    is_constant = isinstance(pattern, types.StringLiteral)
    return VectorType(vector.element, len(pattern.literal_value.split())) if is_constant else None


def _window(call: _Call) -> Any:
    start = call.kinds[2].literal_value
    return call.shuffled(call.values[0], call.values[1], range(start, start + call.result.lanes))


def _bits(call: _Call) -> Any:
    packed = call.builder.bitcast(call.values[0], ir.IntType(call.kinds[0].lanes))
    return call.builder.zext(packed, ir.IntType(64))


def _extreme(sign: str) -> Callable[[_Call], Any]:
    return lambda c: c.builder.select(
        c.compared(sign, c.result), c.vector(0, c.result), c.vector(1, c.result)
    )


def _arithmetic(methods: tuple[str, str]) -> Callable[[_Call], Any]:
    def emit(call: _Call) -> Any:
        method = methods[call.result.is_float]
        method = "lshr" if method == "ashr" and not call.result.is_signed else method
        return getattr(call.builder, method)(call.vector(0, call.result), call.vector(1, call.result))

    return emit


def _comparison(sign: str) -> Callable[[_Call], Any]:
    return lambda call: call.compared(sign, _numeric(*call.kinds) or call.result)


def _register_operators() -> None:
    takes = (VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType)
    for name, methods in _ARITHMETIC.items():
        result = _common if name in ("and", "or", "xor") else _numeric
        for function in (getattr(operator, f"__{name}__"), getattr(operator, f"i{name}")):
            _define(function, _of_two(result), _arithmetic(methods), *takes)
    for name, sign in _COMPARISONS.items():
        _define(getattr(operator, name), _of_two(_mask), _comparison(sign), *takes)


def _of_two(result: Callable[..., Any]) -> Callable[[Any, Any], Any]:
    return lambda left, right: result(left, right)  # numba reads a typer's signature


def register() -> None:
    _register_operators()
    v = vectors
    _define(
        v.load,
        lambda source, index, lanes: _sized(source.dtype, lanes),
        lambda c: c.load(0, c.scalar(1), c.result),
    )
    _define(v.store, lambda target, index, vector: types.none, _store)
    _define(v.gather, lambda source, indices, at, lanes: _sized(source.dtype, lanes), _gather)
    _define(v.splat, lambda value, dtype, lanes: _sized(dtype.dtype, lanes), lambda c: c.vector(0, c.result))
    _define(v.vector_of, lambda values, dtype: VectorType(dtype.dtype, len(values)), _vector_of)
    _define(
        v.convert,
        lambda vector, dtype: VectorType(dtype.dtype, vector.lanes),
        lambda c: c.vector(0, c.result),
    )
    _define(v.bitcast, _bitcast_type, lambda c: c.builder.bitcast(c.data(0), c.type_of(c.result)))
    _define(
        v.shuffle,
        _shuffle_type,
        lambda c: c.shuffled(c.values[0], c.values[0], list(map(int, c.kinds[1].literal_value.split()))),
    )
    _define(
        v.concat,
        lambda first, second: VectorType(first.element, 2 * first.lanes),
        lambda c: c.shuffled(c.values[0], c.values[1], range(c.result.lanes)),
    )
    _define(v.window, lambda first, second, start: _sized(first.element, start) and first, _window)
    _define(v.maximum, _of_two(_numeric), _extreme(">"))
    _define(v.minimum, _of_two(_numeric), _extreme("<"))
    _define(
        v.where,
        lambda mask, if_true, if_false: _numeric(if_true, if_false),
        lambda c: c.builder.select(c.values[0], c.vector(1, c.result), c.vector(2, c.result)),
    )
    _define(v.sqrt, lambda vector: vector, lambda c: c.built_in("sqrt"))
    _define(v.max_of_lanes, lambda vector: vector.element, lambda c: c.built_in("vector.reduce.smax"))
    _define(v.or_of_lanes, lambda vector: vector.element, lambda c: c.built_in("vector.reduce.or"))
    _define(v.bits, lambda mask: types.int64, _bits)
