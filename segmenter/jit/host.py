"""What this process can run: its Python, its processor, and whether it may run machine code at all."""

import ctypes
import mmap
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from typing import NamedTuple

# Python's version, its build (free-threaded or not), the system and the architecture. Kernels read lists.
ABI = max(EXTENSION_SUFFIXES, key=len).rpartition(".")[0].strip(".")
# The newest that were tested. pyproject.toml has the same bounds, but pip lets another package lift them.
NEWEST = {"llvmlite": (0, 50), "numba": (0, 68)}
_MEM_COMMIT, _MEM_RELEASE, _PAGE_EXECUTE_READ = 0x1000, 0x8000, 0x20  # Windows


class Level(NamedTuple):
    """An instruction set for which code is made."""

    cpu: str  # LLVM's name
    features: tuple[str, ...]  # that a processor must have
    description: str


_X86_64 = (
    Level("x86-64-v3", ("avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe"), "x86-64 with AVX2"),
    Level("x86-64", (), "any x86-64"),
)


@cache
def levels() -> tuple[Level, ...]:
    """Of this architecture, best first."""
    from llvmlite import binding as llvm

    architecture = llvm.get_process_triple().partition("-")[0]
    return _X86_64 if architecture == "x86_64" else (Level("generic", (), f"any {architecture}"),)


@cache
def level() -> Level:
    """The best that this processor has. numba's `NUMBA_CPU_NAME=generic` asks for the baseline."""
    from llvmlite import binding as llvm

    with suppress(RuntimeError):  # LLVM cannot tell on every system
        if len(levels()) > 1 and os.environ.get("NUMBA_CPU_NAME") != "generic":
            present = llvm.get_host_cpu_features()
            return next(each for each in levels() if all(map(present.get, each.features)))
    return levels()[-1]


def is_disabled() -> bool:
    return os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")


def _allows_executable_memory() -> bool:
    """LLVM makes pages executable without checking that it could, and the first call would then crash."""
    if sys.platform == "win32":
        kernel32, size = ctypes.WinDLL("kernel32"), ctypes.c_size_t
        kernel32.VirtualAlloc.restype = ctypes.c_void_p
        start = kernel32.VirtualAlloc(None, size(1), _MEM_COMMIT, _PAGE_EXECUTE_READ)
        return bool(start and kernel32.VirtualFree(ctypes.c_void_p(start), size(0), _MEM_RELEASE))
    with mmap.mmap(-1, mmap.PAGESIZE, mmap.MAP_PRIVATE) as page:
        address = ctypes.c_void_p(ctypes.addressof(ctypes.c_char.from_buffer(page)))
        return ctypes.CDLL(None).mprotect(address, ctypes.c_size_t(1), mmap.PROT_READ | mmap.PROT_EXEC) == 0


def library_obstacle(name: str) -> str | None:
    """Why llvmlite or numba cannot be used, if so."""
    try:
        version = __import__(f"{name}.binding" if name == "llvmlite" else name).__version__
    except (ImportError, OSError) as error:
        return f"{name} cannot be imported ({error})"
    if tuple(map(int, version.split(".")[:2])) > NEWEST[name]:
        return "{0} {1} is newer than any that was tested (install {0}=={2}.{3}.*)".format(
            name, version, *NEWEST[name]
        )
    return None


def obstacle() -> str | None:
    """Why no machine code can be loaded now, if so."""
    if is_disabled():
        return "NUMBA_DISABLE_JIT is set"
    if not _allows_executable_memory():
        return "this process is forbidden executable memory"
    return library_obstacle("llvmlite")
