"""Loading machine code into this process. Importing this imports llvmlite, but not numba."""

import ctypes
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import binding as llvm

from segmenter.jit.host import level
from segmenter.jit.machine_code import ENTRY, MachineCode

# All that kernels call outside themselves. Elsewhere LLVM finds these among the process's own symbols.
_WINDOWS_RUNTIME = {"ucrtbase": "exp log memcpy memmove memset sqrt", "ntdll": "__chkstk"}
_engines: list[Any] = []  # each owns the memory that its code runs in


def target_machine(cpu: str) -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "pic" if "ppc" in target.name else "default"
    return target.create_target_machine(cpu, "", 3, relocation, "jitdefault", jit=True)


def code_address(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


@cache
def _provide_runtime() -> None:
    for library, names in _WINDOWS_RUNTIME.items() if sys.platform == "win32" else ():
        for name in names.split():
            llvm.add_symbol(name, code_address(ctypes.CDLL(library)[name]))


def address_in(engine: Any, name: str) -> int:
    """Of a function, which stays for as long as the process."""
    engine.finalize_object()
    _engines.append(engine)
    return engine.get_function_address(name)


def link(code: MachineCode) -> Callable[[bytes], Any]:
    """A function of the packed arguments, which runs without the GIL."""
    _provide_runtime()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(level().cpu))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_files[level().cpu]))
    kind = ctypes.CFUNCTYPE(ctypes.c_double if code.returns_float else ctypes.c_int64, ctypes.c_char_p)
    return kind(address_in(engine, ENTRY))


def holding_the_gil(entry: Callable[[bytes], Any]) -> Callable[[bytes], int]:
    """The same code, for a kernel that calls into Python. An exception that it leaves set is raised."""
    return ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)(code_address(entry))
