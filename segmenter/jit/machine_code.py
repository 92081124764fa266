"""A kernel's machine code as a file, which came with the package or lies in the cache.

    SHA-256 of the name and of the rest | a line of JSON | an object file for each instruction set

Code that fails that check is never run.
"""

import hashlib
import json
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from segmenter.base.cache import place_for, places
from segmenter.base.errors import OutputError
from segmenter.base.writing import atomic_write
from segmenter.jit.arguments import Shape
from segmenter.jit.host import ABI
from segmenter.jit.stamp import code_stamp

ENTRY = "segmenter_entry"  # the one symbol of each object file
COMPILER = "segmenter.jit.compiler"
_FILES_KEPT = 300
_DIGEST_SIZE = 32


class MachineCode(NamedTuple):
    returns_float: bool
    object_files: dict[str, bytes]  # by `Level.cpu`
    path: Path | None = None  # from which it was read


def file_name(module: str, function: str, shape: Shape) -> str:
    key = module, code_stamp(module), code_stamp(COMPILER), shape, ABI
    return f"code/{function.strip('_')}-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}"


def _digest(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def read(name: str) -> MachineCode | None:
    for path in places(name):
        with suppress(OSError):
            stored = path.read_bytes()
            if stored[:_DIGEST_SIZE] == _digest(name, stored[_DIGEST_SIZE:]):
                header, _, objects = stored[_DIGEST_SIZE:].partition(b"\n")
                returns_float, sizes = json.loads(header)
                ends = dict(zip(sizes, accumulate(sizes.values()), strict=True))
                return MachineCode(
                    returns_float, {cpu: objects[end - sizes[cpu] : end] for cpu, end in ends.items()}, path
                )
    return None


def write(name: str, code: MachineCode) -> None:
    sizes = {cpu: len(content) for cpu, content in code.object_files.items()}
    content = b"".join([json.dumps([code.returns_float, sizes]).encode(), b"\n", *code.object_files.values()])
    if path := place_for(name, _FILES_KEPT):
        with suppress(OutputError), atomic_write(path) as file:
            file.write(_digest(name, content) + content)
