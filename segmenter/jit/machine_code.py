"""A kernel's machine code: its file in the cache, and loading it into this process.

The file is the SHA-256 of its own name and content, then a line of JSON, then an object file.
Code that fails that check is never run.
"""

import ctypes
import hashlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import llvmlite
from llvmlite import binding as llvm

from segmenter.cache import place_for, places
from segmenter.errors import OutputError
from segmenter.jit.arguments import Shape
from segmenter.jit.stamp import code_stamp
from segmenter.writing import atomic_write

ENTRY = "segmenter_entry"
_FILES_KEPT = 300
_engines: list[Any] = []  # each owns the memory that its code runs in


class MachineCode(NamedTuple):
    returns_float: bool
    needs: list[str]  # symbols from outside it
    object_file: bytes


@cache
def processor() -> tuple[str, str]:
    """Its name and features. numba's variables choose another, such as `generic`."""
    name = os.environ.get("NUMBA_CPU_NAME") or llvm.get_host_cpu_name()
    features = os.environ.get("NUMBA_CPU_FEATURES", "" if name == "generic" else None)
    with suppress(RuntimeError):
        features = llvm.get_host_cpu_features().flatten() if features is None else features
    return name, features or ""


def target_machine(cpu: tuple[str, str]) -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "pic" if "ppc" in target.name else "default"
    return target.create_target_machine(*cpu, 3, relocation, "jitdefault", jit=True)


def file_name(function: Callable[..., Any], shape: Shape, cpu: tuple[str, str]) -> str:
    stamps = code_stamp(function.__module__), code_stamp("segmenter.jit.compiler")
    key = function.__module__, stamps, shape, cpu, llvm.get_process_triple(), llvmlite.__version__
    return f"code/{function.__name__.strip('_')}-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}"


def _digest(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def read(name: str) -> MachineCode | None:
    for path in places(name):
        with suppress(OSError):
            stored = path.read_bytes()
            if stored[:32] == _digest(name, stored[32:]):
                header, _, object_file = stored[32:].partition(b"\n")
                returns_float, needs = json.loads(header)
                return MachineCode(returns_float, needs, object_file)
    return None


def write(name: str, code: MachineCode) -> None:
    content = json.dumps(code[:2]).encode() + b"\n" + code.object_file
    if path := place_for(name, _FILES_KEPT):
        with suppress(OutputError), atomic_write(path) as file:
            file.write(_digest(name, content) + content)


def address_in(engine: Any, name: str) -> int:
    """Of a function, which stays for as long as the process."""
    engine.finalize_object()
    _engines.append(engine)
    return engine.get_function_address(name)


def link(code: MachineCode) -> Callable[[bytes], Any]:
    """A function of the packed arguments, which runs without the GIL."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(processor()))
    if os.name == "nt" or not all(map(llvm.address_of_symbol, code.needs)):
        from segmenter.jit.compiler import provide_runtime

        provide_runtime()
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
    kind = ctypes.CFUNCTYPE(ctypes.c_double if code.returns_float else ctypes.c_int64, ctypes.c_char_p)
    return kind(address_in(engine, ENTRY))


def code_address(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def holding_the_gil(entry: Callable[[bytes], Any]) -> Callable[[bytes], int]:
    """The same code, for a kernel that calls into Python. An exception that it leaves set is raised."""
    return ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)(code_address(entry))
