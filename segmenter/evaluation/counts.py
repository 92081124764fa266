"""Counts of one sentence, from which every score is derived."""

from collections.abc import Container, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

Span = tuple[int, int]


def spans_of(words: Iterable[str]) -> list[Span]:
    return list(pairwise(accumulate(map(len, words), initial=0)))


def ratio(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


class Counts(NamedTuple):
    gold: int = 0
    predicted: int = 0
    correct: int = 0
    unknown: int = 0  # gold words outside the vocabulary
    unknown_correct: int = 0

    @classmethod
    def total(cls, each: Iterable["Counts"]) -> "Counts":
        return cls(*map(sum, zip(*each, strict=True)))

    @classmethod
    def of_sets(cls, gold: Iterable[object], predicted: Iterable[object]) -> "Counts":
        wanted, found = set(gold), set(predicted)
        return cls(len(wanted), len(found), len(wanted & found))

    @classmethod
    def of_words(
        cls, gold: Sequence[str], predicted: Sequence[str], vocabulary: Container[str] | None
    ) -> "Counts":
        """A word is right when both of its ends are."""
        found = set(spans_of(predicted))
        right = [span in found for span in spans_of(gold)]
        unknown = (
            []
            if vocabulary is None
            else [hit for w, hit in zip(gold, right, strict=True) if w not in vocabulary]
        )
        return cls(len(gold), len(predicted), sum(right), len(unknown), sum(unknown))

    @property
    def precision(self) -> float:
        return ratio(self.correct, self.predicted)

    @property
    def recall(self) -> float:
        return ratio(self.correct, self.gold)

    @property
    def f1(self) -> float:
        return ratio(2 * self.correct, self.gold + self.predicted)

    @property
    def oov_rate(self) -> float:
        return ratio(self.unknown, self.gold)

    @property
    def oov_recall(self) -> float:
        return ratio(self.unknown_correct, self.unknown)

    @property
    def iv_recall(self) -> float:
        return ratio(self.correct - self.unknown_correct, self.gold - self.unknown)
