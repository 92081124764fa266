"""The plain path is the kernel's oracle."""

import random

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import segmenter
from segmenter.base.arrays import spread
from segmenter.cutting.kernel.tables.packed_columns import packing_of
from segmenter.cutting.steps.constraints import UNTIED
from segmenter.files.dictionaries.entries import FORBID, FORCE, HINT
from segmenter.files.reading import Reader
from segmenter.model.features.columns import COLUMNS
from segmenter.text.folding import matching_key, matching_table
from tests.support import ROOT, corpus, on_path, write

PIECES = [
    *"我们在北京研究生命的起源，。乌鲁木齐看看𠮷龘靐齉爩",
    *'１aZ3.-:@%/ \t\n\u3000\r\x1f\x00\u0301\u200d👍🏽\ud800\U000e0fff"\\',
    *[
        "·",
        "⼈",
        "\u200b",
        "\ufe0f",
        "#",
        "++",
        "研究生",
        "安安稳稳",
        "₂",
        "大学",
        "http://a.cn",
        "中华人民共和国",
        "2020-01-02",
    ],
]
texts = st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.text(max_size=20)
words = st.lists(st.sampled_from([p for p in PIECES if p not in "\t\n\r\x1f"]), min_size=1, max_size=3).map(
    "".join
)
entries = st.lists(
    st.tuples(
        words.filter(lambda word: word.strip(" \u3000\u200b\u200d\ufe0f\U000e0fff")),
        st.sampled_from([FORCE, FORBID, HINT]),
    ),
    max_size=6,
)
options = st.fixed_dictionaries(
    {"engine": st.sampled_from(["crf", "hmm"]), "rules": st.booleans(), "fallback": st.booleans()},
    optional={"granularity": st.just("long"), "patterns": st.just("北.|命.{3}")},
)


def both_paths(entries, *arguments, **options):
    pair = [on_path(path, *arguments, **options) for path in ("plain", "kernel")]
    for each in pair:
        for word, action in entries:
            if action == HINT:
                each.add_hint(word, frequency=len(word) % 3 * 5000, strength=len(word) % 4)
            else:
                (each.add_word if action == FORCE else each.remove_word)(word)
    return pair


@given(st.data(), texts, entries, options)
def test_any_text_and_dictionary(toy_model, data, text, entries, options):
    text += "".join(data.draw(st.permutations([word for word, _ in entries]))) + text
    plain, kernel = both_paths(entries, data.draw(st.sampled_from(["general", toy_model])), **options)
    tokens = kernel.tokenize(text)
    assert tokens == plain.tokenize(text) and kernel.cut(text) == plain.cut(text) == [t.text for t in tokens]
    for mode in ("search", "full", "terms"):
        assert kernel.tokenize(text, mode=mode) == plain.tokenize(text, mode=mode)
    assert "".join(kernel.cut(text, keep_whitespace=True)) == text
    assert (
        kernel._pipeline().backends.current.fast_cutter and not plain._pipeline().backends.current.fast_cutter
    )
    end = 0
    for token in tokens:
        assert token.text == text[token.start : token.end] == token.text.strip() != ""
        assert token.start >= end and not text[end : token.start].strip()
        end = token.end
    assert not text[end:].strip()


@given(
    texts,
    st.booleans(),
    st.sets(words | st.sampled_from(["的", "A", "研究"])),
    st.sampled_from(["short", "long"]),
)
def test_dropping_words(text, punctuation, stopwords, granularity):
    stopwords = [word for word in stopwords if "\0" not in word and "\ud800" not in word]
    plain, kernel = both_paths([], punctuation=punctuation, stopwords=stopwords, granularity=granularity)
    text = text.replace("\ud800", "")
    assert kernel.cut(text) == plain.cut(text) == kernel.cut_arrow(pa.array([text]))[0].as_py()
    line = text.replace("\n", "")
    written = kernel._pipeline().backends.current.separated(f"{line}\n".encode(), ord("\t"))
    assert written.decode() == "\t".join(plain.cut(line)) + "\n"


@given(st.lists(texts, max_size=6))
def test_a_text_does_not_depend_on_its_batch(batch):
    plain, kernel = both_paths([])
    assert list(kernel.cut_many(batch)) == list(plain.cut_many(batch)) == [plain.cut(text) for text in batch]


@given(st.lists(texts.map(lambda text: text.replace("\ud800", "")) | st.none(), max_size=6), entries)
def test_an_arrow_column(column, entries):
    plain, kernel = both_paths(entries)
    expected = [None if text is None else plain.cut(text) for text in column]
    assert kernel.cut_arrow(pa.array(column, pa.string())).to_pylist() == expected


@pytest.mark.parametrize("seed", range(3))
def test_a_line_of_many_tiles(seed):
    pick = random.Random(seed)
    text = "".join(pick.choices([piece for piece in PIECES if piece != "\n"], k=20_000))
    pieces = [text[at : at + pick.choice([1, 2, 3, 9, 40])] for at in range(0, len(text), 23)]
    usable = [piece for piece in pieces if piece.strip() and not set(piece) & set("\t\r\x1f")]
    plain, kernel = both_paths([(piece, pick.choice([FORCE, FORBID, HINT])) for piece in usable])
    assert kernel.cut(text) == plain.cut(text)


def test_wide_templates(toy_corpus, tmp_path):
    templates = "U0:%x[-4,0]\nU1:%x[-1,0]/%x[0,0]/%x[1,0]\nU2:%x[-1,0]/%x[1,0]\nU3:%x[0,1]/%x[1,0]\n"
    templates += "U4:%x[0,0]/%x[1,0]/%x[2,0]/%x[3,0]/%x[4,0]\nB\n"
    model = segmenter.train(toy_corpus, tmp_path / "m", templates=write(tmp_path / "t", templates))
    plain, kernel = both_paths([], model)
    pick, characters = random.Random(0), "".join(toy_corpus.read_text("utf-8").split())[:300]
    lines = ["".join(pick.choices([c for c in characters if not c.isascii()], k=n % 20)) for n in range(300)]
    lines += (ROOT / "corpora/sample.txt").read_text("utf-8").split("\n")
    assert list(kernel.cut_many(lines)) == list(plain.cut_many(lines))


@pytest.mark.parametrize("name", ["msr", "cityu"])
def test_real_text(name):
    lines = list(Reader(corpus(name, "raw")).lines())
    plain, kernel = both_paths([])
    assert list(kernel.cut_many(lines)) == list(plain.cut_many(lines))


@given(texts)
def test_tags_and_entities(text):
    plain, kernel = both_paths([])
    assert (kernel.tag(text), kernel.entities(text)) == (plain.tag(text), plain.entities(text))
    assert [word for word, _ in plain.tag(text)] == plain.cut(text)


@given(
    st.lists(
        st.sampled_from(
            [
                b"a",
                b"\xe4",
                b"\xb8",
                b"\xad",
                b"\xc0",
                b"\xc2",
                b"\xe0",
                b"\xed",
                b"\xf0",
                b"\xf4",
                b"\x80",
                b"\x90",
            ]
        ),
        max_size=5,
    )
)
def test_the_kernel_rejects_the_bytes_that_python_rejects(pieces):
    data = b"".join(pieces) + b"\n"
    output = on_path("kernel")._pipeline().backends.for_work(0).separated(data, ord(" "))
    assert (output is not None) == (data.decode(errors="ignore").encode() == data)


def test_every_strings_facts_fit_their_bits():
    assert all(
        slot.mask << slot.shift < 1 << (31 if slot.length == 1 else 20) for slot in packing_of(COLUMNS)
    )


def test_every_character_that_folds_is_matched_alike():
    changed = np.flatnonzero(matching_table() != np.arange(len(matching_table())))
    text = "".join(filter(str.isalnum, map(chr, changed)))
    plain, kernel = both_paths(
        [(matching_key(text[at : at + 7]), FORCE) for at in range(0, len(text), 7)], rules=False
    )
    assert kernel.cut(text) == plain.cut(text)


def test_the_kernels_tables_give_the_same_scores(toy_model, toy_corpus):
    """Up to a constant at each position. The default templates include a pair of distant characters."""
    data = (ROOT / "corpora/sample.txt").read_bytes() + toy_corpus.read_bytes().replace(b" ", b"")[:30_000]
    data = data[: data.rindex(b"\n") + 1]
    for model in ("general", toy_model):
        found = [each._pipeline().segment(data, keep_chart=True) for each in both_paths([], model)]
        plain, kernel = (each.chart.scores[spread(each.starts, each.ends)].astype(int) for each in found)
        scored = plain[:, 0] != UNTIED
        assert scored.sum() > 5000 and (np.diff(plain) == np.diff(kernel))[scored].all()


def test_characters_of_the_high_planes(tmp_path):
    """Their table is shortened, but not where a model knows a private character from its neighbour."""
    known, neighbour = "\U000f0005", "\U000f0006"
    corpus = write(tmp_path / "corpus", f"我 爱{known}你 好\n我 爱 {neighbour} 你 好\n" * 30)
    text = "".join(f"爱{chr(code)}你" for code in (*range(0x30000, 0x110000, 509), *range(0xE0000, 0xE0200)))
    for model in ("general", segmenter.train(corpus, tmp_path / "m")):
        pair = both_paths([], model)
        plain, kernel = (each.tokenize(f"{text}爱{known}你爱{neighbour}你", confidence=True) for each in pair)
        assert [t.end for t in plain] == [t.end for t in kernel]
        assert [t.confidence for t in plain] == pytest.approx([t.confidence for t in kernel])
