import os
import shutil
import subprocess
import sys

from tests.support import ROOT

SCRIPT = """
import numpy as np
from segmenter.jit import on_compile
from segmenter.training.numbering import distinct_keys
on_compile.set(lambda: print("compiled"))
assert distinct_keys(np.array([7, 3, 7]))[1].tolist() == [0, 1, 0]
"""


def start(cache, folder=ROOT):
    environment = os.environ | {"SEGMENTER_CACHE": str(cache)}
    return subprocess.Popen(
        [sys.executable, "-c", SCRIPT], env=environment, cwd=folder, stdout=subprocess.PIPE
    )


def compiles(process):
    output, _ = process.communicate(timeout=100)
    assert process.returncode == 0
    return b"compiled" in output


def test_the_cache_is_shared_mended_and_never_stale(tmp_path):
    cache, package = tmp_path / "cache", tmp_path / "segmenter"
    shutil.copytree(ROOT / "segmenter", package, ignore=shutil.ignore_patterns("__pycache__"))
    assert True in [compiles(process) for process in [start(cache, tmp_path) for _ in range(3)]]
    assert not compiles(start(cache, tmp_path))
    assert not list(package.rglob("*.nbi"))
    for file in cache.rglob("*.nb?"):
        file.write_bytes(b"damaged")
    assert [compiles(start(cache, tmp_path)) for _ in range(2)] == [True, False]
    with (package / "text" / "rules.py").open("a") as source:
        source.write("# upgraded\n")
    assert compiles(start(cache, tmp_path))


def test_without_a_writable_cache_it_only_compiles_again(tmp_path):
    (tmp_path / "file").touch()
    assert compiles(start(tmp_path / "file" / "cache"))
