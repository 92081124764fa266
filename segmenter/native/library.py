"""Loading the shared library of kernels, or saying why the plain path must do.

The library needs no other, not even a C runtime, and no particular Python. What it calls outside itself is
handed to it as addresses. Beside it lies a manifest, by which a damaged or stale one is never run.
"""

import ctypes
import json
import os
import sys
import warnings
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from segmenter.base.storage import IS_CHECKOUT, PACKAGE, bundled_folder
from segmenter.native.arguments import Signature, for_any_count

MANIFEST = "kernels.json"
C_FUNCTIONS = ("exp", "log", "memcpy", "memmove", "memset")
PYTHON_FUNCTIONS = ("PyByteArray_AsString", "PyObject_CallOneArg", "Py_DecRef", "Py_IncRef")
AVX2, BASELINE = "avx2", "baseline"  # the instruction sets of x86-64; other processors have only the second
_REMEDY = "Run `python -m toolchain` in the clone" if IS_CHECKOUT else "Install segmenter again"


class Unusable(Exception):
    """The message says why."""


def symbol_of(name: str, signature: Signature) -> str:
    return f"{name.rpartition('.')[2].strip('_')}_{zlib.crc32(f'{name}{signature}'.encode()):08x}"


def checksum_of(source: str) -> int | None:
    """Of a file of the package. None if it is not there: a wing may be deleted, or the program frozen."""
    try:
        with open(f"{PACKAGE}/{source}", "rb", buffering=0) as file:
            return zlib.crc32(file.readall())
    except OSError:
        return None


def address_of(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def python_function(name: str) -> int:
    """The address of one of CPython's C API."""
    return address_of(ctypes.pythonapi[name])


def _checked(folder: Path) -> tuple[Path, str]:
    """The library's path, and the stamp of its sources."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        path, stamp = folder / manifest["file"], manifest["stamp"]
        content = path.read_bytes()
        # Signing or stripping changes its size. The stamp lies near its end, so a cut-off file lacks it.
        is_resized = len(content) != manifest["size"] and stamp.encode() in content
        if not is_resized and zlib.crc32(content) != manifest["checksum"]:
            raise ValueError
    except OSError:
        raise Unusable(f"the library of kernels is missing from {folder}") from None
    except (ValueError, KeyError, TypeError):
        raise Unusable(f"the library of kernels in {folder} is damaged") from None
    if any(checksum_of(source) not in (built, None) for source, built in manifest["sources"].items()):
        raise Unusable("the library of kernels is stale: the source has changed since it was built")
    return path, stamp


class Library:
    def __init__(self, folder: Path) -> None:
        """Raises Unusable."""
        path, self.stamp = _checked(folder)
        try:
            self._file = ctypes.CDLL(str(path))
        except OSError as error:
            raise Unusable(f"the library of kernels cannot be loaded ({error})") from None
        runtime = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
        imports = [
            *(address_of(runtime[name]) for name in C_FUNCTIONS),
            *map(python_function, PYTHON_FUNCTIONS),
        ]
        has_avx2 = self._file.segmenter_start((ctypes.c_void_p * len(imports))(*imports))
        self.level = AVX2 if has_avx2 and os.environ.get("NUMBA_CPU_NAME") != "generic" else BASELINE
        self._entries: dict[tuple[str, Signature], Any] = {}

    def address(self, symbol: str) -> int:
        return address_of(self._file[symbol])

    def entry(self, name: str, signature: Signature, returns_float: bool = False) -> Callable[[bytes], Any]:
        """A kernel, as a function of its packed arguments. It runs without the GIL."""
        if (name, signature) not in self._entries:
            symbols = (
                f"{symbol_of(name, each)}_{self.level}" for each in (signature, for_any_count(signature))
            )
            if not (symbol := next((each for each in symbols if hasattr(self._file, each)), None)):
                raise TypeError(f"toolchain/catalog.py does not list {name} for {signature}")
            kind = ctypes.CFUNCTYPE(ctypes.c_double if returns_float else ctypes.c_int64, ctypes.c_char_p)
            self._entries[name, signature] = kind(self.address(symbol))
        return self._entries[name, signature]


@cache
def _bundled() -> Library | str:
    """Or why there is none. numba's variable still chooses the plain path."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return "NUMBA_DISABLE_JIT is set"
    try:
        return Library(bundled_folder("compiled"))
    except Unusable as reason:
        warnings.warn(f"running many times slower, since {reason}. {_REMEDY}.", RuntimeWarning, 2)
        return str(reason)


def current() -> Library | None:
    found = _bundled()
    return None if isinstance(found, str) else found


def loaded() -> Library:
    """For a caller who has seen that it is."""
    found = current()
    assert found
    return found


def is_loaded() -> bool:
    return current() is not None


def status() -> str:
    if isinstance(found := _bundled(), str):
        return f"compiled code is not in use, since {found}"
    import platform

    machine = platform.machine().lower().replace("amd64", "x86-64").replace("x86_64", "x86-64")
    processors = f"{machine} with AVX2" if found.level == AVX2 else f"any {machine}"
    return f"compiled code is in use, for {processors}; it came with the package"
