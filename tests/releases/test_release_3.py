"""What release 3 promised. The files in fixtures/release-3 were written by it, and never change."""

import json
import pickle
import shutil
import sqlite3

from whoosh import index, qparser

from segmenter.api.loading import read_model
from segmenter.compat.sqlite import match
from tests.support import FIXTURES

FOLDER = FIXTURES / "release-3"


def test_its_models_keep_their_stages():
    cutter, tagger = (read_model(FOLDER / f"format-3-{task}.model").crf for task in ("segment", "pos"))
    assert len(cutter.stages) == 2 and cutter.sure_lead and tagger.sure_lead


def test_its_pickled_segmenter():
    words = pickle.loads((FOLDER / "segmenter.pickle").read_bytes()).cut("中国工商银行的订单AB-12号到了")
    assert {"中国工商银行", "AB-12号"} <= set(words)


def test_its_whoosh_index_of_terms(tmp_path):
    opened = index.open_dir(shutil.copytree(FOLDER / "whoosh", tmp_path / "index"))
    with opened.writer() as writer:
        writer.add_document(text="电脑坏了")
    with opened.searcher() as searcher:
        queries = map(qparser.QueryParser("text", opened.schema).parse, ("电脑", "猫"))
        assert [len(searcher.search(query)) for query in queries] == [2, 1]


def test_its_sqlite_index_answers_as_it_did(tmp_path):
    database = sqlite3.connect(shutil.copyfile(FOLDER / "notes.sqlite", tmp_path / "notes"))
    for query, wants_all, rows in json.loads((FOLDER / "notes.json").read_bytes()):
        found = database.execute(
            "SELECT rowid FROM notes WHERE notes MATCH ?", (match(query, all=wants_all),)
        )
        assert sorted(row for (row,) in found) == rows
