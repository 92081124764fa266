"""Which string to ask about next, and how firmly to hold to an answer.

A string is worth the sum of the doubts where it stands, as one word or as a few. A name that the model
splits with confidence shows no doubt, so what `--adapt` would join is worth its places too.
`python -m benchmarks review` tries other weights.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from segmenter.analysis.new_words.cast import Cast
from segmenter.analysis.new_words.census import Census
from segmenter.analysis.new_words.own_words import likely_words
from segmenter.analysis.review.sample import LONGEST, Sample, spaced
from segmenter.base.arrays import F64
from segmenter.cutting.pipeline import Pipeline, as_lines
from segmenter.cutting.usual_cuts import cuts_of, regrets, regrets_of_splitting
from segmenter.files.dictionaries.entries import USUAL_STRENGTH
from segmenter.text.properties import to_text


class Weights(NamedTuple):
    sure_word: float = 0.01  # what each place of a word is worth without any doubt
    sure_run: float = 0.005  # … and of a run of words
    run: float = 1.0  # of the least doubt in a run
    likely: float = 1.0  # of a place where `--adapt` would make the string a word
    named: float = 0.1  # of each place of a person or a place, whose tag may be wrong
    margin: float = 4.0  # nats that an answer's strength has to spare


WEIGHTS = Weights()
_MOST_PARTS, _WEIGHED = 3, 300  # words of a run; places by which a strength is set


class Ranking:
    def __init__(self, sample: Sample, pipeline: Pipeline) -> None:
        self._sample, self._is_closed = sample, np.zeros(len(sample.spans), np.bool_)
        self._is_closed[0], self._worth_of_joining = True, np.zeros(len(sample.spans))
        census, model = Census(sample.text.split(), pipeline), pipeline.settings.model
        for tally, logits in likely_words(census, model.lexicon):
            worth = WEIGHTS.likely * tally.counts * (1 - tally.whole) / (1 + np.exp(-logits))
            for at, own in zip(tally.first.tolist(), worth.tolist(), strict=True):
                self._worth_of_joining[sample.number_of(to_text(census.codes[at : at + tally.length]))] = own
        for at, length, *_ in Cast(census, model).members():
            places = sample.places_of(name := to_text(census.codes[at : at + length]))
            is_whole = (sample.cuts[places[:, None] + np.arange(length + 1)] == cuts_of([name])).all(axis=1)
            self._worth_of_joining[sample.number_of(name)] = (~is_whole).sum() + WEIGHTS.named * len(places)

    def close(self, string: str) -> None:
        """It will not be offered again."""
        self._is_closed[self._sample.number_of(string)] = True

    def worths(self) -> F64:
        """By the strings' numbers."""
        sample = self._sample
        bounds = sample.cuts.nonzero()[0]
        doubts = sample.doubts.take(bounds[:-1])
        least, numbers, values = doubts, [], []
        for parts in range(1, _MOST_PARTS + 1):
            starts, least = bounds[:-parts], np.minimum(least[: len(bounds) - parts], doubts[parts - 1 :])
            lengths = bounds[parts:] - starts
            own = sample.numbers.ravel().take(
                np.where(lengths > LONGEST, 0, lengths) * len(sample.doubts) + starts
            )
            numbers.append(own[kept := own > 0])
            values.append(
                (least + WEIGHTS.sure_word if parts == 1 else WEIGHTS.run * least + WEIGHTS.sure_run)[kept]
            )
        worths = np.bincount(np.concatenate(numbers), np.concatenate(values), len(sample.spans))
        return np.where(self._is_closed, 0, worths + self._worth_of_joining)

    def best_first(self) -> Iterator[str]:
        worths = self.worths()
        while worths[number := worths.argmax()] > 0:
            worths[number], (start, end) = 0, self._sample.spans[number]
            yield self._sample.text[start:end]


def strength_for(string: str, parts: tuple[str, ...], sample: Sample, pipeline: Pipeline) -> float:
    """Enough for the places where the model has another habit, and no more.

    If it never gives the answer's cut, the answer takes every place. The more often it does, the more it is
    trusted where it gives another, since it evidently knows both readings.
    """
    contexts = [sample.context(at, len(string)) for at in spaced(sample.places_of(string), _WEIGHED)]
    if not contexts:
        return USUAL_STRENGTH
    tokens = pipeline.segment(as_lines(list(map("".join, contexts)))[0], keep_chart=True)
    assert tokens.chart
    chart, weights = tokens.chart, pipeline.settings.weights
    starts = tokens.passage.line_starts + np.array([len(before) for before, _, _ in contexts])
    gaps = chart.cuts[starts[:, None] + np.arange(len(string) + 1)]
    if parts:
        lost = regrets(chart, weights, starts, np.array([cuts_of(parts)]))[(gaps[:, 0] & gaps[:, -1]) != 0]
    else:
        lost = regrets_of_splitting(chart, weights, starts, len(string)) * (gaps == cuts_of([string])).all(
            axis=1
        )
    needed = np.quantile(lost, (lost > 0).mean()) if len(lost) else 0
    return round(min(max(float(needed), 0) + WEIGHTS.margin, 999), 1)
