"""The first run as a user gets it: a new process, with only the machine code that the build made."""

import os
import subprocess
import sys
import tomllib

import pytest

from segmenter.jit.host import NEWEST
from tests.support import ROOT, run_process, write

# It fails if the job started a process, needed numba, warned, or did without some kernel.
WATCHED = """
import sys, warnings
warnings.simplefilter("error")
started, starts = [], ("subprocess.Popen", "os.fork", "os.exec")
sys.addaudithook(lambda event, _: event in starts and started.append(event))
import io, segmenter
lines = ["王小红在北京研究自然语言，我爱北京天安门。"] * 4000
def is_compiled(cutter):
    return cutter._pipeline().backends.compiled is not None
{job}
from segmenter.jit import kernels
assert not started and "numba" not in sys.modules and not kernels._missing, (started, kernels._missing)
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


@pytest.fixture(scope="module", autouse=True)
def current_build():
    from hatch_build import is_current

    if not is_current(ROOT / "compiled"):
        pytest.skip("the source has changed since the kernels were built: run `pip install -e .` again")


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


def test_without_executable_memory_a_large_job_is_plain_and_warns_once(no_cache):
    job = "import segmenter; print(sum(len(segmenter.cut('我爱北京。' * 60_000)) for _ in range(5)))"
    if (
        sys.platform != "linux"
        or (result := python(FORBID_EXECUTABLE_MEMORY + job, no_cache)).returncode == 77
    ):
        pytest.skip("needs Linux 6.3")
    assert (result.returncode, result.stdout) == (0, "1200000\n")
    assert result.stderr.count("forbidden executable memory") == 1


def test_warm_fills_the_cache_with_what_the_package_lacks(toy_model, tmp_path):
    assert b"is warm" in run_process("warm", toy_model, env={"SEGMENTER_CACHE": str(tmp_path)}).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["tables"]


def test_the_declared_bounds_are_those_that_were_tested():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    for requirements in (project["project"]["dependencies"], project["build-system"]["requires"]):
        for name, (major, minor) in NEWEST.items():
            assert any(
                each.startswith(name) and each.endswith(f",<{major}.{minor + 1}") for each in requirements
            )
