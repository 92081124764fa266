"""A kernel's arguments as 64-bit words, and the *signature* that says how to read them back.

| Argument      | Signature                           | Words                                            |
| int, float    | "int", "float"                      | itself                                           |
| array         | ("array", dtype, dimensions)        | its address and shape                            |
| tuple         | ("tuple", class, signatures)        | its fields'                                      |
| Struct        | ("struct", signature)               | the address of its fields' words                 |
| array in one  | ("pointer", dtype)                  | its address: no length, and no negative indices  |
| range(n)      | ("count", n)                        | n. A kernel may be compiled for that very n      |
| step          | ("step", module, name)              | none: it is compiled into the kernel             |
"""

import struct
from typing import Annotated, Any, Generic, TypeVar

import numpy as np

Signature = Any
Fields = TypeVar("Fields", bound=tuple[Any, ...])
Packed = Annotated[Fields, "struct"]  # a parameter for which the caller passes a Struct


def flatten(value: Any, words: list[int], in_struct: bool = False) -> Signature:
    """Append the words of `value`, and return its signature."""
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise TypeError("kernels take only contiguous arrays")
        words.append(value.ctypes.data)
        if in_struct:
            return "pointer", value.dtype.str
        words += value.shape
        return "array", value.dtype.str, value.ndim
    if isinstance(value, Struct):
        words.append(value.address)
        return value.signature
    if isinstance(value, tuple):
        return "tuple", type(value), tuple([flatten(field, words, in_struct) for field in value])
    if isinstance(value, float):
        words += struct.unpack("q", struct.pack("d", value))
        return "float"
    if isinstance(value, range):
        words.append(len(value))
        return "count", len(value)
    if callable(value):
        return "step", value.__module__, value.__name__
    words.append(int(value))
    return "int"


def pack(arguments: tuple[Any, ...]) -> tuple[Signature, bytes]:
    words: list[int] = []
    return flatten(arguments, words), struct.pack(f"{len(words)}q", *words)


class Struct(Generic[Fields]):
    """A named tuple that is flattened once and then passed as one address."""

    def __init__(self, fields: Fields) -> None:
        words: list[int] = []
        self.fields, self.signature = fields, ("struct", flatten(fields, words, in_struct=True))
        self._words = np.array(words, np.int64)
        self.address: int = self._words.ctypes.data


def for_any_count(signature: Signature) -> Signature:
    if not isinstance(signature, tuple):
        return signature
    return ("count", 0) if signature[:1] == ("count",) else tuple(map(for_any_count, signature))
