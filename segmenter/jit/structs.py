"""Pass a NamedTuple of arrays to a kernel as one address.

numba unboxes each array argument on every call, which would cost more than cutting a sentence.
Inside the kernel the arrays are bare pointers: no length, no negative indices, no checks.
"""

from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar, get_args, get_type_hints

import numpy as np
from numba import from_dtype, types
from numba.extending import intrinsic

Fields = TypeVar("Fields", bound=tuple[Any, ...])


def _element_type(annotation: Any) -> Any:
    return (
        get_args(get_args(annotation)[-1])[0] if annotation.__name__ == "ndarray" else get_args(annotation)[0]
    )


def _numba_type(annotation: Any) -> Any:
    if annotation is int:
        return types.int64
    if hasattr(annotation, "_fields"):
        return types.BaseTuple.from_types(
            list(map(_numba_type, get_type_hints(annotation).values())), annotation
        )
    return types.CPointer(from_dtype(np.dtype(_element_type(annotation))))


def _words(value: Any, annotation: Any) -> Iterator[int]:
    if annotation is int:
        yield int(value)
    elif hasattr(annotation, "_fields"):
        for field, field_annotation in zip(value, get_type_hints(annotation).values(), strict=True):
            yield from _words(field, field_annotation)
    elif value.dtype == _element_type(annotation) and value.flags.c_contiguous:
        yield value.ctypes.data
    else:
        raise TypeError(f"expected a contiguous {annotation}, got {value.dtype}")


class Struct(Generic[Fields]):
    """`address` is valid for as long as this object lives."""

    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self._words = np.array(list(_words(fields, type(fields))), np.int64)
        self.address: int = self._words.ctypes.data


def struct_loader(kind: type[Fields]) -> Callable[[int], Fields]:
    """For compiled code: the inverse of `Struct(fields).address`."""

    def load(typing_context: Any, address: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            layout = context.get_value_type(signature.return_type)
            return builder.load(builder.inttoptr(values[0], layout.as_pointer()))

        return _numba_type(kind)(types.int64), emit

    return intrinsic(load)
