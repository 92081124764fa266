"""Each writer against the obvious Python, on awkward text."""

import io
import json

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

import segmenter
from segmenter import Segmenter
from tests.support import on_path

PIECES = [*'我在北京研究，。"\\\t\x01 \u3000\u200b𠮷a1', "王建国", "中华人民共和国", "nova pad", "👍🏽", "的"]
lines = st.lists(st.lists(st.sampled_from(PIECES), max_size=8).map("".join), min_size=1, max_size=4)
cutters = st.builds(
    on_path,
    st.sampled_from(["plain", "kernel"]),
    user_dict=st.just(["nova pad"]),
    punctuation=st.booleans(),
    stopwords=st.sampled_from([[], ["的"]]),
)


def written(cutter, lines, **options):
    output = io.BytesIO()
    segmenter.cut_files(None, output, cutter, text="".join(f"{line}\n" for line in lines), **options)
    return output.getvalue().decode()


@given(cutters, lines, st.sampled_from(["words", "search", "full"]))
def test_text_and_jsonl(cutter, lines, mode):
    tokens = [cutter.tokenize(line, mode=mode) for line in lines]
    assert written(cutter, lines, mode=mode, delimiter="｜") == "".join(
        "｜".join(t.text for t in row) + "\n" for row in tokens
    )
    records = [
        {"text": line, "tokens": [t._asdict() for t in row]} for line, row in zip(lines, tokens, strict=True)
    ]
    expected = "".join(
        json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n" for record in records
    )
    assert written(cutter, lines, mode=mode, format="jsonl") == expected


@given(cutters, lines)
def test_everything_at_once(cutter, lines):
    output = written(cutter, lines, format="jsonl", entities=True, confidence=True, nbest=2)
    for line, record in zip(lines, map(json.loads, output.split("\n")[:-1]), strict=True):
        scored = cutter.tokenize(line, confidence=True)
        assert [(t["text"], t["tag"]) for t in record["tokens"]] == cutter.tag(line)
        assert [t["confidence"] for t in record["tokens"]] == pytest.approx(
            [t.confidence for t in scored], abs=1e-6
        )
        assert record["nbest"][0]["words"] == cutter.cut(line)
        assert all(line[e["start"] : e["end"]] == e["text"] for e in record["entities"])


@given(cutters, lines)
def test_bmes(cutter, lines):
    expected = ""
    for words in cutter.cut_many(lines):
        for word in ("".join(word.split()) for word in words):
            tags = f"B{'M' * (len(word) - 2)}E" if word[1:] else "S"
            expected += "".join(f"{character}\t{tag}\n" for character, tag in zip(word, tags, strict=True))
        expected += "\n" * bool(words)
    assert written(cutter, lines, format="bmes") == expected


@given(cutters, lines)
def test_conllus_text_is_what_its_words_spell(cutter, lines):
    sentences = conllu.parse(written(cutter, lines, format="conllu", entities=True, confidence=True))
    filled = [(str(n), words) for n, words in enumerate(cutter.cut_many(lines), 1) if words]
    assert [(s.metadata["sent_id"], [t["form"] for t in s]) for s in sentences] == [
        (n, [" ".join(word.split()) for word in words]) for n, words in filled
    ]
    for sentence in sentences:
        assert [token["id"] for token in sentence] == list(range(1, len(sentence) + 1))
        assert (
            "".join(t["form"] + " " * ("SpaceAfter" not in t["misc"]) for t in sentence).rstrip()
            == sentence.metadata["text"]
        )


@pytest.mark.parametrize("format", ["jsonl", "bmes", "conllu"])
def test_a_long_line_is_written_in_pieces(monkeypatch, each_path, format):
    cutter, text = Segmenter(), ["", "我爱北京。" * 3000, "", "好"]
    whole = written(cutter, text, format=format)
    assert format != "jsonl" or json.loads(whole.split("\n")[1])["tokens"][-1]["end"] == 15_000
    for name in ("fields._CHUNK", "fields._ROWS_AT_ONCE", "bmes._ROWS_AT_ONCE"):
        monkeypatch.setattr(f"segmenter.cutting.output.{name}", 1000)
    assert written(cutter, text, format=format) == whole
