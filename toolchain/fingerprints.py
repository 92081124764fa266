"""A name for all that a kernel is compiled from, so that a build repeats only what has changed."""

import hashlib
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from segmenter.native.steps import STEPS
from toolchain.signatures import Kernel

_COMPILER_FILES = ("compiler.py", "lowering.py", "vector_lowering.py")


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        yield from _codes(constant) if isinstance(constant, CodeType) else ()


def _read_by(function: FunctionType) -> Iterator[Any]:
    """Its code, and every value that it names. numba freezes those into the machine code."""
    for code in _codes(function.__code__):
        yield code.co_code, code.co_names
        yield [each for each in code.co_consts if not isinstance(each, CodeType) and each != function.__doc__]
        for value in (function.__globals__[name] for name in code.co_names if name in function.__globals__):
            is_ours = isinstance(value, ModuleType) and value.__name__.startswith("segmenter")
            yield [getattr(value, name, None) for name in code.co_names] if is_ours else value
    yield [cell.cell_contents for cell in function.__closure__ or ()], function.__defaults__


def _described(value: Any, seen: set[FunctionType]) -> Iterator[bytes]:
    if isinstance(value, FunctionType):
        yield value.__qualname__.encode()
        if value not in seen:
            seen.add(value)
            body, is_inlined = STEPS.get(value, (value, False))
            assert isinstance(body, FunctionType)
            yield from _described([is_inlined, *_read_by(body)], seen)
    elif isinstance(value, tuple) and value[:1] == ("step",):
        yield from _described(getattr(sys.modules[value[1]], value[2]), seen)
    elif isinstance(value, tuple | list):
        for each in value:
            yield from _described(each, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype.str.encode() + value.tobytes()
    else:
        yield repr((getattr(value, "__name__", value), getattr(value, "_fields", ()))).encode()


def fingerprint(kernel: Kernel) -> str:
    compiler = [(Path(__file__).parent / name).read_bytes() for name in _COMPILER_FILES]
    tools = sys.version_info[:2], version("numba"), version("llvmlite"), compiler
    return hashlib.sha256(b"\0".join(_described([*tools, *kernel], set()))).hexdigest()[:16]
