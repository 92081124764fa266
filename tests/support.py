"""Data and helpers that tests in several folders share."""

import os
import random
import subprocess
import sys
from collections.abc import Iterator
from functools import wraps
from pathlib import Path
from unittest.mock import patch

import pytest

from segmenter import Segmenter
from segmenter.base.errors import InputError
from segmenter.files.corpora.catalog import locate
from segmenter.model.archive import read_archive, write_archive

ROOT = Path(__file__).parent.parent
FIXTURES = Path(__file__).parent / "fixtures"
COMMAND = [sys.executable, "-m", "segmenter"]

_NAMES = ["李明/nr", "王小红/nr", "张伟/nr", "我们/r", "学生/n", "他/r", "老师/n", "研究员/n"]
_PLACES = ["北京/ns", "上海/ns", "图书馆/n", "学校/n", "乌鲁木齐/ns"]
_VERBS = ["研究/v", "看/v", "喜欢/v", "讨论/v", "学习/v"]
_THINGS = ["历史/n", "书/n", "生命/n", "自然/n 语言/n", "3/m 本/q 书/n", "新/a 问题/n"]


def toy_sentences(count=200, seed=0):
    """Sentences of a tiny grammar, as lists of (word, tag)."""
    pick = random.Random(seed).choice
    lines = [f"{pick(_NAMES)} 在/p {pick(_PLACES)} {pick(_VERBS)} {pick(_THINGS)} 。/w" for _ in range(count)]
    return [[tuple(item.split("/")) for item in line.split()] for line in lines]


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return path


def write_words(path, sentences):
    return write(path, "".join(" ".join(word for word, _ in sentence) + "\n" for sentence in sentences))


def write_tagged(path, sentences):
    return write(path, "".join("  ".join(map("/".join, sentence)) + "\n" for sentence in sentences))


def plain_path():
    """Inside, there is no library of kernels."""
    return patch("segmenter.native.library._bundled", lambda: "a test has set it aside")


def _without_the_library(method):
    @wraps(method)
    def call(*arguments, **options):
        with plain_path():
            result = method(*arguments, **options)
            return iter(list(result)) if isinstance(result, Iterator) else result

    return call


class PlainSegmenter(Segmenter):
    pass


for _name in ("_pipeline", *(name for name in vars(Segmenter) if not name.startswith("_"))):
    setattr(PlainSegmenter, _name, _without_the_library(getattr(Segmenter, _name)))


class KernelSegmenter(Segmenter):
    """It builds the tables of a user's words at once."""

    def _pipeline(self):
        pipeline = super()._pipeline()
        pipeline.backends.for_work(1 << 30)
        return pipeline


def on_path(path, *arguments, **options):
    """A Segmenter that keeps to the "plain" or the "kernel" path."""
    return (PlainSegmenter if path == "plain" else KernelSegmenter)(*arguments, **options)


def corpus(name, split="test"):
    try:
        return locate(name, split)
    except InputError:
        pytest.skip(f"needs the corpus {name}: set SEGMENTER_DATA, or run `segmenter corpora fetch`")


def run_process(*arguments, stdin=b"", env=None):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, env=os.environ | (env or {}), timeout=200
    )


def damaged_copies(path, target):
    """Writes a model with each array left out and then cut short, under a checksum that is right."""
    archive = read_archive(path)
    for name, array in archive.arrays.items():
        others = {key: value for key, value in archive.arrays.items() if key != name}
        for arrays in (others, others | {name: array[1:]})[: 1 + bool(len(array))]:
            write_archive(target, archive.metadata, arrays)
            yield name
