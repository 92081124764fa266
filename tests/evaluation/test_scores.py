import random

import numpy as np
import pytest
from seqeval.metrics import classification_report

import segmenter
from segmenter.evaluation.bootstrap import interval, p_value, resampled_f1
from segmenter.evaluation.calibration import expected_calibration_error
from segmenter.evaluation.mistakes import Mistakes
from segmenter.files.corpora.chunk_labels import chunks_of
from segmenter.tagging.span_counts import counts_by_type
from segmenter.training.counts import Counts, spans_of
from tests.support import corpus


def test_a_word_is_right_only_in_its_place():
    counts = Counts.of_words(["天", "天天", "好"], ["天天", "天", "好"], {"好", "天"})
    assert counts == Counts(gold=3, predicted=3, correct=1, unknown=1, unknown_correct=0, crossing=1)
    assert (counts.oov_rate, counts.iv_recall) == (1 / 3, 1 / 2)


def test_the_bakeoffs_figures_for_maximum_matching():
    corpus("pku", "words")
    row = segmenter.evaluate("pku", baseline=True)[1]
    assert (row["gold_words"], row["predicted_words"]) == (104_372, 112_281)
    keys = ("recall", "precision", "f1", "oov_rate", "oov_recall", "iv_recall")
    assert [round(row[key], 3) for key in keys] == [0.907, 0.843, 0.874, 0.058, 0.069, 0.958]


def test_the_interval_is_that_of_a_binomial():
    system = [Counts(1, 1, int(at < 800)) for at in range(1000)]
    low, high = interval(resampled_f1([system], 0)[0])
    half_width = 1.96 * np.sqrt(0.8 * 0.2 / 1000)
    assert (low, high) == pytest.approx((0.8 - half_width, 0.8 + half_width), abs=0.004)


def test_the_bootstrap_is_paired_and_seeded():
    first = [Counts(10, 10, at % 10) for at in range(300)]
    better = [counts._replace(correct=counts.correct + (at % 20 == 0)) for at, counts in enumerate(first)]
    samples = resampled_f1([first, first, better], 3)
    assert (samples == resampled_f1([first, first, better], 3)).all()
    assert p_value(samples[1], samples[0], 0) == 1
    assert p_value(samples[2], samples[0], 0.005) < 0.01 and interval(samples[2])[0] < interval(samples[0])[1]


def test_mistakes_are_sorted_by_kind():
    mistakes = Mistakes()
    mistakes.add(["图书馆", "里", "有", "研究", "生命", "的"], ["图书", "馆", "里有", "研究生", "命", "的"])
    assert [(m.kind, m.gold) for m in mistakes.found.values()] == [
        ("wrongly split", ("图书馆",)),
        ("wrongly joined", ("里", "有")),
        ("crossing", ("研究", "生命")),
    ]
    assert mistakes.recall_by_length() == pytest.approx({1: 1 / 3, 2: 0, 3: 0})
    assert mistakes.confusion["M", "E"] == 1 and mistakes.confusion.total() == 10


def test_calibration_error():
    assert expected_calibration_error([1.0, 0.9, 0.2, 0.2], [True, False, False, False]) == pytest.approx(
        1.3 / 4
    )


@pytest.mark.parametrize("prefixes", ["BI", "BIES"])
def test_span_scores_agree_with_seqeval(prefixes):
    pick = random.Random(0)
    labels = ["O", *(f"{prefix}-{kind}" for prefix in prefixes for kind in ("PER", "LOC"))]
    gold = [pick.choices(labels, k=12) for _ in range(100)]
    output = [[pick.choice(labels) if pick.random() < 0.2 else label for label in row] for row in gold]
    report = classification_report(gold, output, output_dict=True)
    ours = counts_by_type(map(chunks_of, gold), map(chunks_of, output))
    for name, counts in (ours | {"micro avg": Counts.total(ours.values())}).items():
        expected = [report[name][key] for key in ("precision", "recall", "f1-score", "support")]
        assert [counts.precision, counts.recall, counts.f1, counts.gold] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(30))
def test_crossings_follow_their_definition(seed):
    pick = random.Random(seed)
    gold, output = ("字".join(pick.choices(["", " "], k=20)).split() for _ in range(2))
    expected = sum(
        any(a < c < b < d or c < a < d < b for c, d in spans_of(gold)) for a, b in spans_of(output)
    )
    assert Counts.of_words(gold, output, None).crossings == pytest.approx(1000 * expected / len(gold))
