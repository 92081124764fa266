"""What is learned from, and what a task makes of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList
from segmenter.model.chain.viterbi import Viterbi
from segmenter.model.features.frequencies import LONGEST_COUNTED
from segmenter.model.features.templates import Template
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.text.folding import Folding
from segmenter.training.crfpp_templates import UserTemplates
from segmenter.training.data.word_counts import mixed_counts
from segmenter.training.optimisers.problem import Problem


@dataclass(frozen=True)
class Data:
    sentences: Sequence[Sentence]
    dev: Sequence[Sentence] = ()
    word_lists: Sequence[WordList] = ()
    folding: Folding = field(default_factory=Folding)
    raw_lines: Sequence[str] = ()
    templates: UserTemplates = field(default_factory=UserTemplates)
    base: Model | None = None
    model_labelled: Sequence[Sentence] = ()

    @cached_property
    def listed_words(self) -> list[str]:
        """A count alone says how common a string is, not that it is a word. A long term is a phrase."""
        listed: list[str] = []
        for words in self.word_lists:
            if not any(words.counts):
                listed += words.words
            elif any(words.types):
                listed += [word for word in words.words if len(word) <= LONGEST_COUNTED]
        return listed

    @cached_property
    def word_counts(self) -> dict[str, float]:
        return mixed_counts(self.word_lists, self.folding)


@dataclass(frozen=True)
class Prepared:
    """What a task makes of the data, for any engine."""

    data: Data
    model: Model  # whole, but for what is to be learned
    problem: Problem | None = None  # None for an engine without features
    score_on_dev: Callable[[Model], float] | None = None
    calibrate: Callable[[Model], float] | None = None
    tag_templates: tuple[Template, ...] = ()  # those of the problem's that score tags, and not only pairs


def best_labels(weights: Weights, scores: Array, spans: I64, edge: int) -> Array:
    return Viterbi(weights.transitions, edge)(scores, spans).astype(np.int64)
