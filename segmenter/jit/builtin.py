"""A kernel as a built-in function of one object. ctypes would take as long as cutting ten characters."""

import ctypes
import struct
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import binding as llvm

from segmenter.jit.kernels import llvm_lock
from segmenter.jit.linking import address_in, code_address, target_machine

FAILED = -1  # a kernel's result when it has set an exception
_ONE_ARGUMENT = 8  # METH_O
# The function's `self` is a _Block of int64:
#     0 whether the kernel is in use | 1 its address | 2 the fallback | 3 the cell | 4… the kernel's arguments
_CELL_AT, _ARGUMENTS_AT = 3 * 8, 4 * 8
_METHOD = """
define i64 @method(i64 %self, i64 %object) {{
    %block = call ptr inttoptr (i64 {PyByteArray_AsString} to ptr)(i64 %self)
    %entry_at = getelementptr i64, ptr %block, i64 1
    %fallback_at = getelementptr i64, ptr %block, i64 2
    %cell = getelementptr i64, ptr %block, i64 3
    %arguments = getelementptr i64, ptr %block, i64 4
    %was_in_use = atomicrmw xchg ptr %block, i64 1 acquire
    %is_free = icmp eq i64 %was_in_use, 0
    br i1 %is_free, label %run, label %fall_back
run:
    call void inttoptr (i64 {Py_IncRef} to ptr)(i64 %object)
    store i64 %object, ptr %cell
    %entry = load ptr, ptr %entry_at
    %status = call i64 %entry(ptr %arguments)
    %result = load i64, ptr %cell
    store atomic i64 0, ptr %block release, align 8
    %is_done = icmp eq i64 %status, 0
    br i1 %is_done, label %done, label %not_done
done:
    ret i64 %result
not_done:
    call void inttoptr (i64 {Py_DecRef} to ptr)(i64 %result)
    %has_failed = icmp eq i64 %status, {FAILED}
    br i1 %has_failed, label %failed, label %fall_back
failed:
    ret i64 0
fall_back:
    %fallback = load i64, ptr %fallback_at
    %answer = call i64 inttoptr (i64 {PyObject_CallOneArg} to ptr)(i64 %fallback, i64 %object)
    ret i64 %answer
}}"""


class _Definition(ctypes.Structure):
    """PyMethodDef."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("code", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


class _Block(bytearray):
    owner: object


def address_of_function(name: str) -> int:
    """Of CPython's C API."""
    return code_address(getattr(ctypes.pythonapi, name))


@cache
def _definition() -> _Definition:
    names = "PyByteArray_AsString", "Py_IncRef", "Py_DecRef", "PyObject_CallOneArg"
    code = _METHOD.format(FAILED=FAILED, **{name: address_of_function(name) for name in names})
    with llvm_lock:
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(code), target_machine(""))
        definition = _Definition(b"kernel", address_in(engine, "method"), _ONE_ARGUMENT, None)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(definition))  # a function reads it even as Python exits
    return definition


def as_builtin(
    entry: Any, arguments: Callable[[int], bytes], fallback: Callable[[Any], Any], owner: object
) -> Callable[[Any], Any]:
    """A function that puts its object in a cell, runs the kernel, and returns what the cell then holds.

    `arguments` packs the kernel's, given the cell's address, and `owner` keeps alive what they point to.
    `fallback` answers instead if the kernel returns more than 0, or another thread is in it.
    """
    block = _Block(_ARGUMENTS_AT + len(arguments(0)))
    cell = ctypes.addressof(ctypes.c_char.from_buffer(block, _CELL_AT))
    block[:] = struct.pack("4q", 0, code_address(entry), id(fallback), 0) + arguments(cell)
    block.owner = owner, fallback
    kind = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
    return kind(("PyCFunction_NewEx", ctypes.pythonapi))(ctypes.addressof(_definition()), block, None)
