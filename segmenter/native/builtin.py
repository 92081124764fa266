"""A kernel as a built-in function of one object. ctypes would take as long as cutting ten characters.

`toolchain/runtime.py` has its code. The function's `self` is a block of int64:

    0 whether the kernel is in use | 1 its address | 2 the fallback | 3 the cell | 4… the kernel's arguments
"""

import ctypes
import struct
from collections.abc import Callable
from functools import cache
from typing import Any

from segmenter.native.library import Library, address_of

FAILED = -1  # a kernel's result when it has set an exception
_ONE_ARGUMENT = 8  # METH_O
_CELL_AT, _ARGUMENTS_AT = 3 * 8, 4 * 8


class _Definition(ctypes.Structure):
    """PyMethodDef, which is part of CPython's stable ABI."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("code", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


class _Block(bytearray):
    owner: object


@cache
def list_items_offset() -> int:
    """Where a list keeps the address of its items. 0 unless a real list bears that out."""
    probe, offset = [object(), object(), object()], list.__basicsize__ - 16
    size, items, capacity = struct.unpack("3q", ctypes.string_at(id(probe) + offset - 8, 24))
    if size != len(probe) or not size <= capacity < 64 or not items:
        return 0
    return offset if struct.unpack("3Q", ctypes.string_at(items, 24)) == tuple(map(id, probe)) else 0


@cache
def _definition(library: Library) -> _Definition:
    definition = _Definition(b"kernel", library.address("segmenter_method"), _ONE_ARGUMENT, None)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(definition))  # a function reads it even as Python exits
    return definition


def holding_the_gil(entry: Callable[[bytes], Any]) -> Callable[[bytes], int]:
    """The same code, for a kernel that calls into Python. An exception that it leaves set is raised."""
    return ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)(address_of(entry))


def as_builtin(
    library: Library,
    entry: Any,
    arguments: Callable[[int], bytes],
    fallback: Callable[[Any], Any],
    owner: object,
) -> Callable[[Any], Any]:
    """A function that puts its object in a cell, runs the kernel, and returns what the cell then holds.

    `arguments` packs the kernel's, given the cell's address, and `owner` keeps alive what they point to.
    `fallback` answers instead if the kernel returns more than 0, or another thread is in it.
    """
    block = _Block(_ARGUMENTS_AT + len(arguments(0)))
    cell = ctypes.addressof(ctypes.c_char.from_buffer(block, _CELL_AT))
    block[:] = struct.pack("4q", 0, address_of(entry), id(fallback), 0) + arguments(cell)
    block.owner = owner, fallback
    kind = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
    return kind(("PyCFunction_NewEx", ctypes.pythonapi))(ctypes.addressof(_definition(library)), block, None)
