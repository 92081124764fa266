"""Walks every command's options, so that a new one which names a file cannot escape the guard."""

import os
import shutil
from pathlib import Path

import pytest
import typer

from segmenter.cli.app import build_app
from tests.support import FIXTURES, write

WRITTEN = {"output", "diff", "cloud"}
NOT_FILES = set(
    "text sentence encoding errors format delimiter output_encoding mode engine task name"
    " column label_column sheet pos method vectors optimizer search islands guide"
    " granularity patterns".split()
)
MODELS = {
    "model": "segment",
    "init": "segment",
    "teacher": "segment",
    "segmenter": "segment",
    "classifier": "classify",
    "tagger": "pos",
    "chunker": "chunk",
    "parser": "parse",
}
ALSO_NEEDED = {
    **{("train", name): ["--task", "classify"] for name in ("model", "user_dict", "hints", "stopwords")},
    ("train", "tagger"): ["--task", "chunk"],
    ("train", "encoder"): ["--engine", "bert"],
    ("train", "held_out"): ["--teacher", "general", "--unlabelled", __file__],
    ("train", "teacher"): ["--unlabelled", __file__],
}


def fixture(task):
    return FIXTURES / f"release-2/format-2-{task}.model"


def commands(group, path=()):
    for name, command in group.commands.items():
        yield from (
            commands(command, (*path, name)) if hasattr(command, "commands") else [((*path, name), command)]
        )


def takes_text(parameter):
    """Before 0.29, typer kept click's types."""
    if hasattr(parameter, "type"):
        return parameter.type.name in ("text", "str", "path")
    return parameter.type_descriptor.annotation in (str, Path, list[str], list[Path])


def cases():
    for path, command in commands(typer.main.get_command(build_app())):
        strings = [p for p in command.params if takes_text(p) and p.name not in NOT_FILES]
        for written in (p for p in strings if p.name in WRITTEN):
            for read in (p for p in strings if p.name not in WRITTEN):
                yield pytest.param(
                    path, command, read, written, id=f"{' '.join(path)}-{read.name}-{written.name}"
                )


def test_the_walk_finds_the_options():
    assert {"evaluate-train_words-diff", "train-tagger-output", "cut-files-output"} <= {c.id for c in cases()}


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize(("path", "command", "read", "written"), list(cases()))
def test_no_output_replaces_an_input(cli, toy_corpus, tmp_path, link, path, command, read, written):
    precious = tmp_path / "precious.png"
    shutil.copy(fixture(MODELS[read.name]) if read.name in MODELS else toy_corpus, precious)
    if read.name in ("user_dict", "hints", "stopwords", "train_words"):
        write(precious, "北京\n")
    before = precious.read_bytes()
    link(precious, tmp_path / "link.png")
    positional = [toy_corpus for p in command.params if p.param_type_name == "argument" and p is not read]
    given = [precious] if read.param_type_name == "argument" else [read.opts[0], precious]
    extra = ALSO_NEEDED.get((*path, read.name), [])
    if path == ("classify",) and read.name != "classifier":
        extra = ["--classifier", fixture("classify")]
    outcome = cli(*path, *positional, *given, *extra, written.opts[0], tmp_path / "link.png")
    assert outcome.failed_with("both an input and the output") and precious.read_bytes() == before


def test_nor_one_that_was_given_by_its_name(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("SEGMENTER_DATA", str(tmp_path))
    gold, raw = (write(tmp_path / f"domains/pt_{name}.txt", "我 爱\n") for name in ("test_gold", "full"))
    assert cli("discover", "pt", "-o", raw).failed_with("both an input")
    predicted = write(tmp_path / "theirs/pt.txt", "我爱\n")
    for target in (gold, predicted):
        assert cli("evaluate", "pt", "--predicted", predicted.parent, "--diff", target).failed_with(
            "both an input"
        )
