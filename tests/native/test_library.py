"""Loading the library, in a copy of the package that a test may harm."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from segmenter import Segmenter
from segmenter.cutting.kernel import arguments, backend
from segmenter.native import Struct, kernel
from segmenter.native.builtin import list_items_offset
from tests.support import ROOT, run_process

JOB = "import segmenter; [print(*segmenter.Segmenter().cut(text)) for text in ('我爱北京', '上海天气')]"


@pytest.fixture
def package(tmp_path):
    copy = shutil.copytree(ROOT / "segmenter", tmp_path / "segmenter", ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copytree(ROOT / "compiled", copy / "bundled/compiled", ignore=shutil.ignore_patterns("*.npz"))
    (copy / "bundled/models").symlink_to(ROOT / "models")
    return copy


def warnings_of(package):
    result = subprocess.run([sys.executable, "-c", JOB], cwd=package.parent, capture_output=True, text=True)
    assert result.stdout == "我 爱 北京\n上海 天气\n", result.stderr
    return [line for line in result.stderr.splitlines() if "Warning: " in line]


def library_in(package):
    folder = package / "bundled/compiled"
    return folder / json.loads((folder / "kernels.json").read_text())["file"]


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 1
    path.write_bytes(content)


HARMS = {
    "missing": lambda package: library_in(package).unlink(),
    "damaged": lambda package: flip_a_bit(library_in(package)),
    "is damaged": lambda package: os.truncate(library_in(package), 100_000),
    "stale": lambda package: (package / "text/gaps.py").write_text(
        (ROOT / "segmenter/text/gaps.py").read_text("utf-8") + "# edited\n", "utf-8"
    ),
}


@pytest.mark.parametrize("cause", HARMS)
def test_an_unusable_library_gives_the_plain_path_and_one_warning(package, cause):
    assert warnings_of(package) == []
    HARMS[cause](package)
    (warning,) = warnings_of(package)
    assert cause in warning and "Install segmenter again" in warning


@pytest.mark.skipif(not shutil.which("strip"), reason="needs strip")
def test_a_stripped_library_still_serves(package):
    subprocess.run(["strip", library_in(package)], check=True)
    assert warnings_of(package) == []


def test_with_the_jit_disabled(toy_corpus, tmp_path):
    variables = {"NUMBA_DISABLE_JIT": "1", "SEGMENTER_CACHE": str(tmp_path / "cache")}
    trained = run_process("train", toy_corpus, "--epochs", 1, "-o", tmp_path / "m", env=variables)
    assert trained.returncode == 0 and b"warning" not in trained.stderr
    result = run_process("cut", "-m", tmp_path / "m", stdin="我们在北京。\n".encode() * 9000, env=variables)
    assert (result.stdout.decode(), result.stderr) == ("我们 在 北京 。\n" * 9000, b"")
    assert not (tmp_path / "cache").exists()


def test_a_python_whose_lists_are_laid_out_otherwise_is_not_written_into(monkeypatch):
    assert list_items_offset() > 0
    monkeypatch.setattr(arguments, "list_items_offset", lambda: 0)
    monkeypatch.setattr(backend, "_NO_STRINGS", Struct(arguments.new_string_scratch(False)[0]))
    cutter = Segmenter()
    assert [cutter.cut("我爱北京"), *cutter.cut_many(["上海天气"])] == [
        ["我", "爱", "北京"],
        ["上海", "天气"],
    ]


def test_a_kernel_that_is_not_listed_says_where_to_list_it():
    @kernel
    def doubled(value: int) -> int:
        return 2 * value

    with pytest.raises(TypeError, match=r"catalog\.py does not list"):
        doubled(1)
