"""Scoring parts of speech and chunks."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field

from segmenter.training.counts import Counts, ratio, spans_of

TypedSpan = tuple[int, int, str]


@dataclass
class TagScores:
    pairs: Counter[tuple[str, str]] = field(default_factory=Counter)  # gold tag, output tag
    unknown: Counter[bool] = field(default_factory=Counter)  # by whether the tag was right

    def add(
        self, words: Sequence[str], gold: Sequence[str], output: Sequence[str], known: Container[str]
    ) -> None:
        self.pairs.update(zip(gold, output, strict=True))
        self.unknown.update(
            a == b for word, a, b in zip(words, gold, output, strict=True) if word not in known
        )

    @property
    def accuracy(self) -> float:
        return ratio(sum(count for (a, b), count in self.pairs.items() if a == b), self.pairs.total())

    @property
    def unknown_accuracy(self) -> float | None:
        return self.unknown[True] / self.unknown.total() if self.unknown else None

    def confusions(self, limit: int) -> list[tuple[str, str, int]]:
        return [(a, b, count) for (a, b), count in self.pairs.most_common() if a != b][:limit]


def in_characters(words: Sequence[str], chunks: Iterable[TypedSpan]) -> list[TypedSpan]:
    """Chunks of words as spans of characters, which different cuts of one text can share."""
    spans = spans_of(words)
    return [(spans[start][0], spans[end - 1][1], kind) for start, end, kind in chunks]


def counts_by_type(
    gold: Iterable[Iterable[TypedSpan]], output: Iterable[Iterable[TypedSpan]]
) -> dict[str, Counts]:
    sides: defaultdict[str, tuple[list[object], list[object]]] = defaultdict(lambda: ([], []))
    for side, sentences in enumerate((gold, output)):
        for number, spans in enumerate(sentences):
            for start, end, kind in spans:
                sides[kind][side].append((number, start, end))
    return {kind: Counts.of_sets(*sides[kind]) for kind in sorted(sides)}
