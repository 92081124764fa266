"""Every mode and option, over text with line breaks, invisible characters and stray blanks."""

import io
import json
from itertools import chain

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

import segmenter
from segmenter import Segmenter
from segmenter.compat import sqlite
from segmenter.compat.whoosh import analyzer
from segmenter.cutting.output import long_lines

PIECES = [
    *"\n\n\r\ufeff\u200b\u200d\u00ad\ufe0f  \u3000\t，。（不没好我们a5👍",
    *"北京 中华人民共和国 不满意 SpringBoot [捂脸] 乔·拜登 T恤".split(),
]
texts = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
options = st.fixed_dictionaries(
    {},
    optional={
        "granularity": st.just("long"),
        "punctuation": st.just(False),
        "stopwords": st.just(["我们"]),
        "patterns": st.just("北.{2}"),
        "ignore_spaces": st.just(True),
        "hints": st.just(["好我"]),
    },
)
STRAY = regex.compile(r"(?<=\p{Han}[^\S\n\r]*)[^\S\n\r](?=[^\S\n\r]*\p{Han})")


def visible(text):
    return regex.sub(r"[\s\p{Default_Ignorable_Code_Point}]", "", text)


@given(st.lists(texts, min_size=1, max_size=3), options, st.booleans())
def test_offsets_hold_in_every_mode(batch, options, keep_whitespace):
    cutter = Segmenter(**options)
    for mode in ("words", "search", "full", "terms"):
        found = list(cutter.tokenize_many(batch, mode=mode, keep_whitespace=keep_whitespace))
        assert found == [cutter.tokenize(text, mode=mode, keep_whitespace=keep_whitespace) for text in batch]
        for text, tokens in zip(batch, found, strict=True):
            assert [word for word, _, _ in tokens] == cutter.cut(
                text, mode=mode, keep_whitespace=keep_whitespace
            )
            assert all(visible(text[a:b]).lower() == visible(word).lower() for word, a, b in tokens)


@given(texts, options)
def test_every_other_job_takes_it(text, options):
    cutter = Segmenter(**options)
    words = cutter.cut(text)
    assert [word for word, _ in cutter.tag(text)] == words
    assert [token.text for token in cutter.tokenize(text, confidence=True)] == words
    assert all(visible(text[start:end]) == visible(name) for name, start, end, _ in cutter.entities(text))
    assert all(visible("".join(other)) in visible(text) or options for other, _ in cutter.nbest(text, 3))
    counted = segmenter.count([text], None, cutter, negation=True, ignore_case=True)
    assert sum(count for _, count in counted) <= len(words)
    assert all(
        set(found) - {" "} <= set(text) for found, _ in chain(*segmenter.keywords([text], None, cutter))
    )
    assert all(token.endchar <= len(text) for token in analyzer(cutter)(text, chars=True))
    assert sqlite.highlight(text, "北京", cutter, marks=("", "")) == text


@given(texts, options, st.sampled_from(["words", "search", "full", "terms"]))
def test_jsonl_agrees_with_tokenize(text, options, mode):
    cutter, text = Segmenter(**options), "我" + text.replace("\r", "")
    segmenter.cut_files(None, output := io.BytesIO(), cutter, text=text + "\n", format="jsonl", mode=mode)
    for line, row in zip(text.split("\n"), map(json.loads, output.getvalue().split(b"\n")[:-1]), strict=True):
        assert row == {
            "text": line,
            "tokens": [token._asdict() for token in cutter.tokenize(line, mode=mode)],
        }


@given(texts.filter(lambda text: visible(text) == "".join(text.split())))
def test_ignoring_spaces_is_cutting_without_the_stray_ones(text):
    assert Segmenter(ignore_spaces=True).cut(text) == Segmenter().cut(STRAY.sub("", text))


def test_a_word_lies_between_its_first_and_last_character(each_path, cli):
    tokens = Segmenter(ignore_spaces=True).tokenize(" 我 们 爱　北  京 a b")
    assert tokens == [("我们", 1, 4), ("爱", 5, 6), ("北京", 7, 11), ("a", 12, 13), ("b", 14, 15)]
    assert cli("count", "-t", "北 京，北京", "--ignore-spaces").out == "北京\t2\n"


@pytest.mark.parametrize("format", ["text", "jsonl", "bmes", "conllu"])
def test_stray_blanks_in_a_long_line(monkeypatch, cli, format):
    arguments = (
        "cut",
        "-t",
        "我 们 爱 北 京。他 们 在 上 海 a b。" * 400,
        "--ignore-spaces",
        "--format",
        format,
    )
    whole = cli(*arguments).out
    monkeypatch.setattr(long_lines, "PIECE", 2000)
    assert cli(*arguments).out == whole != ""


def test_a_line_feed_and_an_invisible_character_do_not_cancel_out():
    assert Segmenter(punctuation=False).cut("好\n好\ufeff", keep_whitespace=True) == ["好", "\n", "好\ufeff"]
