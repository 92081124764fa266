"""Building the library and the bundled tables. `build/` keeps each kernel's code for the next time."""

import json
import os
import shutil
import sys
import tempfile
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from unittest.mock import patch

from segmenter.api.loading import load_model
from segmenter.base.storage import PACKAGE
from segmenter.cutting.kernel.tables import building, cache
from segmenter.model.bundled import DEFAULT
from segmenter.native import library
from toolchain.catalog import GROUPS, KERNELS
from toolchain.fingerprints import fingerprint
from toolchain.objects import best_cpu, kernel_object, levels, runtime_object
from toolchain.signatures import Kernel
from toolchain.targets import Target, host, link

ROOT = PACKAGE.parent
_MOST_WORKERS = 3  # the cutting kernel alone takes a third of the time
# All that kernels and tables can depend on: what has been imported so far, and the data that it reads.
_MODULES = [
    Path(module.__file__ or "") for name, module in sys.modules.items() if name.startswith("segmenter.")
]
SOURCES = sorted(path.relative_to(PACKAGE).as_posix() for path in [*_MODULES, *PACKAGE.glob("text/*.txt")])


def _write(path: Path, content: bytes) -> None:
    """Whole or not at all, since a build may be interrupted."""
    path.with_suffix(".part").write_bytes(content)
    path.with_suffix(".part").replace(path)


def kernel_objects(kernel: Kernel, target: Target, work: Path) -> list[Path]:
    """One for each instruction set. Only those that are missing are made."""
    bitcode, objects = work / f"{kernel.symbol}.{fingerprint(kernel)}.bc", []
    if not bitcode.exists():
        # numba optimises for a named processor, so that the result does not depend on this machine's.
        os.environ.update(NUMBA_CPU_NAME=best_cpu(host()), NUMBA_CPU_FEATURES="", NUMBA_DISABLE_JIT="0")
        from toolchain.compiler import compile_kernel

        print(f"Compiling {kernel.symbol}", flush=True)
        for outdated in work.glob(f"{kernel.symbol}.*"):
            outdated.unlink()
        _write(bitcode, compile_kernel(kernel))
    for level, cpu in levels(target).items():
        objects.append(path := bitcode.with_suffix(f".{target.triple}.{level}.o"))
        if not path.exists():
            _write(path, kernel_object(bitcode.read_bytes(), f"{kernel.symbol}_{level}", target, cpu))
    return objects


def link_library(objects: list[Path], folder: Path, target: Target) -> None:
    """With its manifest."""
    sources = {source: library.checksum_of(source) for source in SOURCES}
    stamp = f"segmenter-{zlib.crc32(str(sources).encode()):08x}"
    with tempfile.TemporaryDirectory() as scratch:
        runtime, linked = Path(scratch, "runtime.o"), Path(scratch, target.file_name)
        runtime.write_bytes(runtime_object(target, stamp))
        link([*objects, runtime], linked, target)
        content = linked.read_bytes()
    manifest = {"file": linked.name, "size": len(content), "checksum": zlib.crc32(content), "stamp": stamp}
    folder.mkdir(parents=True, exist_ok=True)
    _write(folder / linked.name, content)
    _write(folder / library.MANIFEST, json.dumps(manifest | {"sources": sources}).encode())


def _group_objects(number: int, target: Target, work: Path) -> list[Path]:
    return [path for kernel in GROUPS[number] for path in kernel_objects(kernel, target, work)]


def _build_library(folder: Path, target: Target, work: Path) -> None:
    with ProcessPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS)) as pool:
        groups = pool.map(partial(_group_objects, target=target, work=work), range(len(GROUPS)))
        link_library([path for group in groups for path in group], folder, target)


def _build_tables(folder: Path, work: Path) -> None:
    """Of `general` and `open`. They suit every target, but building them takes this machine's kernels."""
    own = library.Library(work / "host")
    with patch.object(library, "current", lambda: own):
        models = {cache.file_name(model, "crf"): model for model in map(load_model, {DEFAULT.model, "open"})}
        for name, model in models.items():
            if not (work / name).exists():
                cache.write_tables(work / name, building.build_tables(model, model.crf))
            shutil.copyfile(work / name, folder / name)
    for path in [*folder.glob("*.npz"), *work.glob("*.npz")]:
        if own.stamp not in path.name or (path.parent == folder and path.name not in models):
            path.unlink()


def build(folder: Path, target: Target) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        work = ROOT / "build" if os.access(ROOT, os.W_OK) else Path(scratch)
        work.mkdir(exist_ok=True)
        _build_library(work / "host", host(), work)
        _build_library(folder, target, work)
        _build_tables(folder, work)
    print(f"Built {len(KERNELS)} kernels into {folder / target.file_name}")
