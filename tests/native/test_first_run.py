"""The first run as a user gets it: a new process, with only the machine code that the build made."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT, run_process, write

# It fails if the job started a process, needed numba, or warned.
WATCHED = """
import sys, warnings
warnings.simplefilter("error")
started, starts = [], ("subprocess.Popen", "os.fork", "os.exec")
sys.addaudithook(lambda event, _: event in starts and started.append(event))
import io, segmenter
lines = ["王小红在北京研究自然语言，我爱北京天安门。"] * 4000
def is_compiled(cutter):
    return cutter._pipeline().backends.current.fast_cutter is not None
{job}
assert not started and not {{"numba", "llvmlite"}} & set(sys.modules), started
"""
FORBID_EXECUTABLE_MEMORY = "import ctypes, sys; ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) and sys.exit(77)\n"
JOBS = {
    "a loop": "cutter = segmenter.Segmenter(); list(map(cutter.cut, lines)); assert is_compiled(cutter)",
    "every stage": """
cutter = segmenter.Segmenter(user_dict=["爱北"], hints=["自然语言"], punctuation=False)
cutter.remove_word("天安门")
for options in ({"mode": "search"}, {"format": "bmes"}, {"entities": True, "confidence": True}):
    segmenter.cut_files(None, io.BytesIO(), cutter, text="\\n".join(lines), **options)
segmenter.count(lines, None, cutter, pos="n")
assert is_compiled(cutter)
""",
    "a model trained with the defaults": """
cutter = segmenter.Segmenter(segmenter.train(sys.argv[1], sys.argv[2]))
list(cutter.cut_many(lines * 2))
assert is_compiled(cutter)
""",
    "the open set, long words, terms and patterns": """
cutter = segmenter.Segmenter("open", granularity="long", patterns="天安")
for options in ({}, {"mode": "terms"}, {"mode": "search"}, {"entities": True}):
    segmenter.cut_files(None, io.BytesIO(), cutter, text="\\n".join(lines), **options)
assert is_compiled(cutter)
""",
    "the parser": "segmenter.Segmenter().parse('我们是邻居')",
}


@pytest.fixture
def no_cache(tmp_path):
    """A cache that no one can write, not even root."""
    return {"SEGMENTER_CACHE": str(write(tmp_path / "file", "") / "cache")}


def python(code, variables, *arguments):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | variables, capture_output=True, encoding="utf-8", timeout=300
    )


@pytest.mark.parametrize("job", JOBS)
def test_it_needs_no_compiler_and_no_cache(job, no_cache, toy_corpus, tmp_path):
    result = python(WATCHED.format(job=JOBS[job]), no_cache, toy_corpus, tmp_path / "m")
    assert (result.returncode, result.stderr) == (0, "")


def test_the_version_says_what_is_in_use(no_cache):
    assert b"in use, for " in run_process("--version", env=no_cache).stdout
    assert (
        b"not in use, since NUMBA_DISABLE_JIT"
        in run_process("--version", env={"NUMBA_DISABLE_JIT": "1"}).stdout
    )


def test_every_instruction_set_gives_the_same_output(no_cache, tmp_path):
    text = write(
        tmp_path / "text", (ROOT / "corpora/story.txt").read_bytes() * 200 + (ROOT / "README.md").read_bytes()
    )
    settings = {}, {"NUMBA_CPU_NAME": "generic"}, {"NUMBA_DISABLE_JIT": "1"}
    best, baseline, plain = (run_process("tag", text, env=no_cache | each).stdout for each in settings)
    assert best == baseline == plain != b""


def test_without_executable_memory_the_kernels_still_run(no_cache):
    job = WATCHED.format(job=JOBS["a loop"] + "; print(*cutter.cut('我爱北京'))")
    if (
        sys.platform != "linux"
        or (result := python(FORBID_EXECUTABLE_MEMORY + job, no_cache)).returncode == 77
    ):
        pytest.skip("needs Linux 6.3")
    assert (result.returncode, result.stdout, result.stderr) == (0, "我 爱 北京\n", "")


def test_warm_fills_the_cache_with_what_the_package_lacks(toy_model, tmp_path):
    assert b"is warm" in run_process("warm", toy_model, env={"SEGMENTER_CACHE": str(tmp_path)}).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["tables"]
