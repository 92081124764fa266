"""What release 2 promised. The files in fixtures/release-2 were written by it, and never change."""

import inspect
import json
import pickle
import shutil
from functools import reduce

import pytest
import typer
from whoosh import index, qparser

import segmenter
from segmenter import Segmenter
from segmenter.cli.app import build_app
from tests.support import FIXTURES

FOLDER = FIXTURES / "release-2"
FLAGS, SIGNATURES = (json.loads((FOLDER / f"{name}.json").read_bytes()) for name in ("flags", "signatures"))
# These defaults now follow the model. For the models of release 2 they come to the same.
FOLLOWING = {"*chunker=None": "*chunker='ner'", "*tagger=None": "*tagger='pos'"}
FOLLOWING["*segmenter=None"] = "*segmenter='general'"
TEXT = "大学生在北京的小红书上学轻断食。"


def stored(name):
    return pickle.loads((FOLDER / f"{name}.pickle").read_bytes())


def test_every_command_keeps_its_flags():
    for name, flags in FLAGS.items():
        command = reduce(
            lambda group, part: group.commands[part], name.split(), typer.main.get_command(build_app())
        )
        assert set(flags) <= {flag for parameter in command.params for flag in parameter.opts}


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_function_keeps_its_parameters(name):
    """Each is written as `name` or `name=default`, after * if it is a keyword alone."""
    now = [
        f"{'*' * (p.kind == p.KEYWORD_ONLY)}{p.name}"
        + f"={p.default!r}" * (p.default is not p.empty and not callable(p.default))
        for p in inspect.signature(reduce(getattr, name.split("."), segmenter)).parameters.values()
    ]
    now += [FOLLOWING[each] for each in now if each in FOLLOWING]
    positional = [each for each in SIGNATURES[name] if each[0] != "*"]
    assert set(SIGNATURES[name]) <= set(now) and now[: len(positional)] == positional


def test_its_pickled_segmenter():
    words = stored("segmenter").cut(TEXT)
    assert "学生" not in Segmenter().cut(TEXT)  # so it is the stored words that cut it so
    assert {"大", "学生", "轻断食"} <= set(words) and not {"北京", "的", "。"} & set(words)
    assert stored("segmenter").tag("多巴胺") == [("多巴胺", "nz")]


def test_its_pickled_classifiers():
    for classifier in stored("classifiers"):
        assert list(classifier.classify_many(["味道不错", "难吃"])) == ["好评", "差评"]


def test_its_pickled_results():
    results = stored("results")
    kinds = {"tree": "Tree", "explanation": "Explanation", "error": "InputError", "progress": "Progress"}
    assert all(type(results[key]) is getattr(segmenter, name) for key, name in kinds.items())
    assert results["tokens"][0] == segmenter.Token("大", 0, 1) and list(results["documents"]) == [TEXT + "\n"]


def test_its_whoosh_index(tmp_path):
    opened = index.open_dir(shutil.copytree(FOLDER / "whoosh", tmp_path / "index"))
    with opened.writer() as writer:
        writer.add_document(text="今天开始轻断食")
    with opened.searcher() as searcher:
        queries = map(qparser.QueryParser("text", opened.schema).parse, ("轻断食", "冰箱"))
        assert [len(searcher.search(query)) for query in queries] == [2, 1]
