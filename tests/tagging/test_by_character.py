"""Names that are labelled character by character."""

import pytest

import segmenter
from tests.support import toy_sentences, write

TYPES = {"nr": "PER", "ns": "LOC"}


@pytest.fixture(scope="module")
def gold(tmp_path_factory):
    rows = [
        [
            f"{character} {'BI'[at > 0]}-{TYPES[tag]}\n" if tag in TYPES else f"{character} O\n"
            for word, tag in sentence
            for at, character in enumerate(word)
        ]
        for sentence in toy_sentences()
    ]
    return write(tmp_path_factory.mktemp("names") / "a.bio", "\u3000 O\n\n".join(map("".join, rows)))


def test_a_chunker_trained_on_them_finds_names_in_raw_text(gold, tmp_path):
    model = segmenter.train(
        gold, tmp_path / "m", task="chunk", dev=gold, segmenter=segmenter.Segmenter("open")
    )
    found = segmenter.Segmenter("open", chunker=model).entities("王小红在乌鲁木齐学习历史。")
    assert [name[::3] for name in found] == [("王小红", "PER"), ("乌鲁木齐", "LOC")]
    assert segmenter.evaluate(gold, model, task="chunk", segmenter="open")[0]["f1"] > 0.99


def test_a_bundled_chunker_is_scored_on_them(gold):
    (record,) = segmenter.evaluate(gold, "ner", task="chunk")
    assert record["f1"] == record["from_raw_text"]["f1"] > 0.9 and {"nr", "ns"} <= set(record["types"])


def test_they_teach_no_words(gold, cli, tmp_path):
    assert cli("train", gold, "-o", tmp_path / "m").failed_with("--task chunk")
