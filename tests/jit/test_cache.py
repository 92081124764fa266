"""Machine code on disk, in a copy of the package that came with none."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, run_process

PRELUDE = """
import os, sys
import numpy as np
from segmenter.jit import announcing_compilations, host, machine_code
from segmenter.training.data.numbering import distinct_keys
"""
JOB = """
with announcing_compilations(lambda progress: print("compiled")):
    assert distinct_keys(np.array([7, 3, 7]))[1].tolist() == [0, 1, 0]
"""


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "segmenter", tmp_path / "segmenter", ignore=shutil.ignore_patterns("__pycache__"))

    def run(before="", cache=tmp_path / "cache"):
        command = [sys.executable, "-c", PRELUDE + before + JOB]
        variables = os.environ | {"SEGMENTER_CACHE": str(cache)}
        result = subprocess.run(
            command, env=variables, cwd=tmp_path, capture_output=True, text=True, timeout=200
        )
        assert result.returncode == 0, result.stderr
        return result.stdout + result.stderr

    return run


def test_the_cache_is_reused_mended_and_never_stale(run, tmp_path):
    assert [run(), run()] == ["compiled\n", ""]
    (file,) = (tmp_path / "cache/code").iterdir()
    content = bytearray(file.read_bytes())
    content[len(content) // 3] ^= 1
    file.write_bytes(content)
    assert [run(), run()] == ["compiled\n", ""]
    assert (
        run("machine_code.ABI += 't'") == "compiled\n"
    )  # a free-threaded Python lays out its lists otherwise
    with (tmp_path / "segmenter/model/features/templates.py").open("a") as source:
        source.write("# upgraded\n")
    assert run() == "compiled\n"


def test_a_cache_that_cannot_be_written(run, tmp_path):
    (tmp_path / "file").touch()
    assert run(cache=tmp_path / "file/cache") == "compiled\n"


@pytest.mark.parametrize("library", ["numba", "llvmlite"])
def test_a_compiler_newer_than_any_that_was_tested_is_not_used(run, library):
    output = run(f"host.NEWEST[{library!r}] = (0, 1)")
    assert "compiled\n" not in output and f"install {library}==0.1.*" in output


def test_with_the_jit_disabled(toy_corpus, tmp_path):
    variables = {"NUMBA_DISABLE_JIT": "1", "SEGMENTER_CACHE": str(tmp_path / "cache")}
    trained = run_process("train", toy_corpus, "--epochs", 1, "-o", tmp_path / "m", env=variables)
    assert trained.returncode == 0 and b"warning" not in trained.stderr
    result = run_process("cut", "-m", tmp_path / "m", stdin="我们在北京。\n".encode() * 9000, env=variables)
    assert (result.stdout.decode(), result.stderr) == ("我们 在 北京 。\n" * 9000, b"")
    assert not (tmp_path / "cache").exists()
