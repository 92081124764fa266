"""Machine operations that numba does not offer. `toolchain/lowering.py` has their code.

A *lanes* value is an int64 that holds four int16, one for each BMES tag.
In steps, `item + 0` widens an array's small integer to int64, so that a variable keeps one type.
"""

import math
from typing import Any, NoReturn


def _only_compiled() -> NoReturn:
    raise TypeError("this operation works on raw memory, and exists only in compiled code")


def prefetch(address: int) -> int:
    """Start loading a cache line."""
    return address


def select(condition: bool, if_true: int, if_false: int) -> int:
    """A conditional move, never a branch."""
    return if_true if condition else if_false


def wrapping_product(left: Any, right: Any) -> Any:
    """For hashes. With `*`, LLVM may assume that nothing overflows, and drop a product that always does."""
    return left * right


def exponential(value: float) -> float:
    """For values from -700 to 0. Inline, so that a loop of them becomes vector code; good to 1e-12."""
    return math.exp(value)


def address_of(pointer: Any, index: int) -> int:
    """&pointer[index], as an integer."""
    _only_compiled()


def shifted(pointer: Any, index: int) -> Any:
    """&pointer[index], as a pointer."""
    _only_compiled()


def pointer_to(source: Any) -> Any:
    """To an array's data, or to the bytes at an address. A pointer stays as it is."""
    _only_compiled()


def load_word(pointer: Any, index: int) -> int:
    """Eight bytes at any alignment."""
    _only_compiled()


def load_int32(address: int, index: int) -> int:
    """Of the array at an address."""
    _only_compiled()


def copy_sixteen(target: Any, at: int, source: Any, start: int) -> int:
    """Sixteen bytes at any alignment."""
    _only_compiled()


def widened(pointer: Any, index: int) -> int:
    """The index-th four int8 from a pointer, as lanes."""
    _only_compiled()


def add_lanes(left: int, right: int) -> int:
    _only_compiled()


def trailing_zeros(value: int) -> int:
    """Of a value that is not 0."""
    return (value & -value).bit_length() - 1


def highest_bit(value: int) -> int:
    """Of a positive value."""
    return value.bit_length() - 1


def count_ones(value: int) -> int:
    return value.bit_count()


def call(address: int, arguments: tuple[int, ...]) -> int:
    """The C function at `address`, whose arguments and result are pointers or sizes."""
    _only_compiled()
