"""Counts of one sentence, from which every score is derived."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

Span = tuple[int, int]


def spans_of(words: Iterable[str]) -> list[Span]:
    return list(pairwise(accumulate(map(len, words), initial=0)))


def ratio(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def crossing_words(gold: Sequence[Span], predicted: Iterable[Span]) -> int:
    """Output words that overlap a gold word while neither holds the other. Only those at its ends can."""
    starts, total = [start for start, _ in gold], 0
    for start, end in predicted:
        first, last = gold[bisect_right(starts, start) - 1], gold[bisect_right(starts, end - 1) - 1]
        total += (first[0] < start and first[1] < end) or (last[0] > start and last[1] > end)
    return total


def f1_of(correct: Any, gold: Any, predicted: Any) -> Any:
    """Of numbers, or of arrays."""
    return 2 * correct / np.maximum(gold + predicted, 1)


class Counts(NamedTuple):
    gold: int = 0
    predicted: int = 0
    correct: int = 0
    unknown: int = 0  # gold words outside the vocabulary
    unknown_correct: int = 0
    crossing: int = 0  # output words

    @classmethod
    def total(cls, each: Iterable["Counts"]) -> "Counts":
        return cls(*map(sum, zip(*each, strict=True)))

    @classmethod
    def of_sets(cls, gold: Iterable[object], predicted: Iterable[object]) -> "Counts":
        wanted, found = set(gold), set(predicted)
        return cls(len(wanted), len(found), len(wanted & found))

    @classmethod
    def of_bags(cls, gold: Sequence[object], predicted: Sequence[object]) -> "Counts":
        """An item counts as often as it occurs."""
        return cls(len(gold), len(predicted), (Counter(gold) & Counter(predicted)).total())

    @classmethod
    def of_words(
        cls, gold: Sequence[str], predicted: Sequence[str], vocabulary: Container[str] | None
    ) -> "Counts":
        """A word is right when both of its ends are."""
        wanted, found = spans_of(gold), set(spans_of(predicted))
        right = [span in found for span in wanted]
        unknown = (
            []
            if vocabulary is None
            else [hit for w, hit in zip(gold, right, strict=True) if w not in vocabulary]
        )
        crossing = crossing_words(wanted, found.difference(wanted))
        return cls(len(gold), len(predicted), sum(right), len(unknown), sum(unknown), crossing)

    @property
    def precision(self) -> float:
        return ratio(self.correct, self.predicted)

    @property
    def recall(self) -> float:
        return ratio(self.correct, self.gold)

    @property
    def f1(self) -> float:
        return float(f1_of(self.correct, self.gold, self.predicted))

    def scores(self) -> dict[str, float]:
        return {"precision": self.precision, "recall": self.recall, "f1": self.f1}

    @property
    def crossings(self) -> float:
        """For each 1,000 gold words."""
        return 1000 * ratio(self.crossing, self.gold)

    @property
    def oov_rate(self) -> float:
        return ratio(self.unknown, self.gold)

    @property
    def oov_recall(self) -> float:
        return ratio(self.unknown_correct, self.unknown)

    @property
    def iv_recall(self) -> float:
        return ratio(self.correct - self.unknown_correct, self.gold - self.unknown)
