"""Cuts, alternatives and confidences against every possible cut of a short text."""

import itertools

import numpy as np
import pytest

from segmenter import OptionError, Segmenter
from segmenter.cutting.passage import MARGIN, Passage
from segmenter.cutting.plain.chart import chart_of
from segmenter.evaluation.calibration import expected_calibration_error
from segmenter.files.corpora.reading import read_corpus
from segmenter.text.gaps import S, allowed_tags, tags_of
from segmenter.training.counts import spans_of
from tests.support import corpus, on_path

CASES = [
    ("乒乓球拍卖完了", []),
    ("结婚的和尚未结婚", []),
    ("涨了3.5%还多", []),
    ("研究生命的起源", ["研究", "起源"]),
    ("中华人民共和国", ["中华人民共和国", "共和国", "人民", "中华"]),
    ("他的书在桌上", ["的", "在"]),
    ("哈哈哈哈哈哈哈哈", ["哈哈", "哈哈哈", "哈哈哈哈哈"]),
    ("这条高速公路通车", ["高速公路", "高速", "通车"]),
]


def prepared(path, forbidden):
    segmenter = on_path(path)
    for word in forbidden:
        segmenter.remove_word(word)
    return segmenter


def every_cut(text, segmenter, forbidden):
    """(words, probability), best first."""
    settings = segmenter._pipeline().settings
    chart, at, found = chart_of(Passage.of(text + "\n").codes, settings)[0], MARGIN + np.arange(len(text)), []
    for inner in itertools.product([0, 1], repeat=len(text) - 1):
        cuts = np.array([1, *inner, 1])
        tags, words = tags_of(cuts), [text[a:b] for a, b in itertools.pairwise(np.flatnonzero(cuts))]
        if allowed_tags(chart.gaps)[at, tags].all() and not set(words) & set(forbidden):
            score = chart.scores[at, tags].sum() + settings.weights.transitions[[S, *tags], [*tags, S]].sum()
            found.append((words, np.exp(score / settings.weights.scale / settings.model.temperature)))
    total = sum(weight for _, weight in found)
    return sorted(((words, weight / total) for words, weight in found), key=lambda pair: -pair[1])


@pytest.mark.parametrize("path", ["plain", "kernel"])
@pytest.mark.parametrize(("text", "forbidden"), CASES)
def test_best_cut_nbest_and_confidence(text, forbidden, path):
    segmenter = prepared(path, forbidden)
    expected, found = every_cut(text, segmenter, forbidden), segmenter.nbest(text, 100)
    assert segmenter.cut(text) == found[0][0] == expected[0][0]
    assert [p for _, p in found] == pytest.approx([p for _, p in expected[:100]], rel=1e-6)
    probability_of = {tuple(words): p for words, p in expected}
    assert [probability_of.pop(tuple(words)) for words, _ in found] == pytest.approx(
        [p for _, p in found], rel=1e-6
    )
    for token in segmenter.tokenize(text, confidence=True):
        holding = sum(p for words, p in expected if (token.start, token.end) in spans_of(words))
        assert token.confidence == pytest.approx(holding)


@pytest.mark.parametrize("seed", range(40))
def test_forbidding_the_best_words_again_and_again(seed):
    random, text, forbidden = np.random.default_rng(seed), "国务院总理昨天下午"[seed % 3 :], []
    segmenter = on_path("plain")
    for _ in range(4):
        forbidden.append(
            str(random.choice([word for word in segmenter.cut(text) if len(word) > 1] or ["无"]))
        )
        segmenter.remove_word(forbidden[-1])
    best = every_cut(text, segmenter, forbidden)
    assert segmenter.cut(text) in [words for words, p in best if p == pytest.approx(best[0][1])]


def test_edge_cases():
    segmenter = Segmenter()
    assert segmenter.nbest("", 3) == [([], pytest.approx(1))]
    assert segmenter.tokenize(" ", confidence=True) == []
    for n in (0, 101):
        with pytest.raises(OptionError):
            segmenter.nbest("你好", n)


def test_calibration_on_pku():
    segmenter, confidences, correct = Segmenter(), [], []
    for sentence in read_corpus(corpus("pku")):
        gold = set(spans_of(sentence.words))
        for token in segmenter.tokenize(sentence.text, confidence=True):
            confidences.append(token.confidence)
            correct.append((token.start, token.end) in gold)
    assert expected_calibration_error(confidences, correct) <= 0.02


@pytest.mark.parametrize("path", ["plain", "kernel"])
def test_the_fallbacks_guesses_are_not_sure(path):
    segmenter, text = on_path(path), "我们研究龘靐齉爩鱻麤龗灪吁"
    tokens, ranked = segmenter.tokenize(text, confidence=True), segmenter.nbest(text, 100)
    assert "hmm fallback" in {word.decided_by for word in segmenter.explain(text).words}
    assert all(token.confidence < 0.99 for token in tokens if 4 <= token.start < 11)
    chances = [p for _, p in ranked]
    assert (
        ranked[0][0] == segmenter.cut(text)
        and chances == sorted(chances, reverse=True)
        and sum(chances) < 1.001
    )
    assert len(ranked) == 100


def test_no_guess_of_the_fallback_reaches_95_percent():
    tokens = on_path("kernel").tokenize("我们研究龘靐齉爩鱻麤龗灪吁", confidence=True)
    assert all(token.confidence < 0.95 for token in tokens if 4 <= token.start < 11)


@pytest.mark.parametrize(
    ("word", "extra"), [("长江" * 128, "看"), ("长" * 256, "长" * 20)], ids=["once", "often"]
)
def test_the_longest_forbidden_word(word, extra):
    segmenter = prepared("kernel", [word])
    ranked = segmenter.nbest(extra + word, 100)
    assert len(ranked) == 100 and not any(word in words for words, _ in ranked)


def test_a_long_line_is_weighed_in_windows_that_change_next_to_nothing(monkeypatch):
    segmenter, text = prepared("kernel", ["研究生"]), "研究生命的起源，乒乓球拍卖完了。" * 300
    whole = segmenter.tokenize(text, confidence=True)
    monkeypatch.setattr("segmenter.cutting.lattice._WINDOW", 100)
    windowed = segmenter.tokenize(text, confidence=True)
    assert [token[:3] for token in windowed] == [token[:3] for token in whole]
    assert [t.confidence for t in windowed] == pytest.approx([t.confidence for t in whole], abs=0.01)
