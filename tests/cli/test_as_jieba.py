import os
import signal
import subprocess
import sys

import pytest

from segmenter import Segmenter
from tests.support import COMMAND, run_process, write

CUT = "print(*jieba.cut('他学习自然语言处理'))"


def python(code, *options, env=None):
    return run_process("as-jieba", *options, "--", sys.executable, "-W", "error", "-c", code, env=env)


@pytest.mark.parametrize("imports", ["jieba", "jieba_fast as jieba", "jieba.posseg, jieba_fast.analyse"])
def test_the_program_gets_our_interface_and_the_options(imports):
    expected = {each: Segmenter(granularity=each).cut("他学习自然语言处理") for each in ("short", "long")}
    assert expected["short"] != expected["long"]
    for granularity, words in expected.items():
        assert (
            python(f"import {imports}; {CUT}", "--granularity", granularity).stdout.decode().split() == words
        )


def test_so_do_its_children_in_any_folder(toy_model, tmp_path):
    child = "import jieba; print(jieba.Tokenizer().lcut('他在北京大学图书馆'))"
    parent = (
        f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}], cwd={str(tmp_path)!r})"
    )
    expected = run_process("cut", "-m", toy_model, "-t", "他在北京大学图书馆").stdout.decode().split()
    assert python(parent, "-m", os.path.relpath(toy_model)).stdout.decode() == f"{expected}\n"


def test_the_rest_of_its_environment_is_left_alone(tmp_path, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    write(
        tmp_path / "own.py",
        "import os, sys; print(os.getenv('OPENBLAS_NUM_THREADS'), 'numpy' in sys.modules)",
    )
    assert python("import own", env={"PYTHONPATH": str(tmp_path)}).stdout == b"None False\n"


def test_a_python_without_segmenter_says_so(tmp_path):
    command = [*COMMAND, "as-jieba", sys.executable, "-S", "-c", "import jieba"]
    assert (
        b"Install segmenter for this Python"
        in subprocess.run(command, cwd=tmp_path, capture_output=True).stderr
    )


def test_the_exit_status_is_passed_on():
    assert python("raise SystemExit(7)").returncode == 7
    missing = run_process("as-jieba", "--", "no-such-program")
    assert missing.returncode == 127 and missing.stderr.count(b"\n") == 1


@pytest.mark.parametrize("name", ["SIGTERM", "SIGPIPE", "SIGHUP"])
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_signals_reach_the_program(name):
    command = [*COMMAND, "as-jieba", "--", "sh", "-c", "echo ready; exec sleep 60"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(number := getattr(signal, name))
        assert process.wait(30) == -number


def test_a_wrong_model_fails_before_the_program_starts(cli):
    assert cli("as-jieba", "-m", "nothing.model", "--", "true").failed_with("nothing.model")


def test_sphinx_unchanged(tmp_path):
    write(tmp_path / "conf.py", "language = 'zh_CN'\nimport jieba\nassert 'segmenter' in jieba.__file__\n")
    write(tmp_path / "index.rst", "手册\n====\n\n这里讲磁控溅射薄膜。\n")
    built = run_process("as-jieba", "--", sys.executable, "-m", "sphinx", "-q", tmp_path, tmp_path / "out")
    assert built.returncode == 0, built.stderr
    assert "薄膜".encode("unicode_escape") in (tmp_path / "out/searchindex.js").read_bytes()
