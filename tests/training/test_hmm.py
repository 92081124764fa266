"""`count_hmm` against counts that can be made by eye."""

import numpy as np
import pytest

from segmenter.text.gaps import POSSIBLE_TRANSITIONS, TAGS, B, E, M, S, spell_tags
from segmenter.training.hmm import count_hmm

# 人 is B 1, E 2 and S 1 times in four; 大 is B 2, M 1, E 1 and S 1.
WORDS = "大人 大人 人大 人 大 中大学".split() * 1000


@pytest.fixture(scope="module")
def hmm():
    codes = np.array(list(map(ord, "".join(WORDS))))
    labels = np.array([TAGS.index(tag) for word in WORDS for tag in spell_tags(word)])
    pairs = np.stack([labels[:-1], labels[1:]], axis=1)
    return count_hmm([(("char", 0),)], [codes], labels, pairs, POSSIBLE_TRANSITIONS, 0.1)


def test_emissions(hmm):
    """Rows are log P(character | tag), up to a constant. In each round there are 4 B, 1 M, 4 E and 2 S."""
    rows = dict(zip(map(chr, hmm.keys[0]), hmm.rows[0] / hmm.scale, strict=True))
    for character, chances in {
        "人": {B: 1 / 4, E: 2 / 4, S: 1 / 2},
        "大": {B: 2 / 4, M: 1, E: 1 / 4, S: 1 / 2},
    }.items():
        differences = [rows[character][tag] - rows[character][B] for tag in chances]
        assert differences == pytest.approx([np.log(p / chances[B]) for p in chances.values()], abs=0.1)
    assert rows["人"][M] < rows["人"][B] - 5


def test_transitions(hmm):
    chances = np.exp(hmm.transitions / hmm.scale)
    expected = [[0, 1 / 4, 3 / 4, 0], [0, 0, 1, 0], [3 / 4, 0, 0, 1 / 4], [1 / 2, 0, 0, 1 / 2]]
    assert chances / chances.sum(axis=1, keepdims=True) == pytest.approx(np.array(expected), abs=0.02)
