"""What kind of mistakes a system makes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from segmenter.text.gaps import spell_tags
from segmenter.training.counts import spans_of

KINDS = ("wrongly split", "wrongly joined", "crossing")
LONG_WORD = 5
_CONTEXT = 6  # characters

Words = tuple[str, ...]


def differences(gold: Sequence[str], predicted: Sequence[str]) -> Iterator[tuple[int, Words, Words]]:
    """The shortest stretches on which two cuts of one text differ: where each starts, and both cuts of it."""
    gold_at = {end: index for index, (_, end) in enumerate(spans_of(gold), 1)}
    start = gold_start = predicted_start = 0
    for predicted_end, (_, end) in enumerate(spans_of(predicted), 1):
        if gold_end := gold_at.get(end):
            if gold_end - gold_start > 1 or predicted_end - predicted_start > 1:
                yield start, tuple(gold[gold_start:gold_end]), tuple(predicted[predicted_start:predicted_end])
            start, gold_start, predicted_start = end, gold_end, predicted_end


@dataclass
class Mistake:
    gold: Words
    output: Words
    before: str  # the context of its first occurrence
    after: str
    count: int = 0

    @property
    def kind(self) -> str:
        return KINDS[0 if len(self.gold) == 1 else 1 if len(self.output) == 1 else 2]


@dataclass
class Mistakes:
    found: dict[tuple[Words, Words], Mistake] = field(default_factory=dict)
    words_by_length: Counter[int] = field(default_factory=Counter)  # LONG_WORD stands for that and more
    missed_by_length: Counter[int] = field(default_factory=Counter)
    confusion: Counter[tuple[str, str]] = field(default_factory=Counter)  # gold tag, output tag

    def add(self, gold: Sequence[str], predicted: Sequence[str]) -> None:
        text = "".join(gold)
        self.words_by_length.update(min(len(word), LONG_WORD) for word in gold)
        self.confusion.update(
            zip("".join(map(spell_tags, gold)), "".join(map(spell_tags, predicted)), strict=True)
        )
        for start, wanted, got in differences(gold, predicted):
            end = start + sum(map(len, wanted))
            first = Mistake(wanted, got, text[max(start - _CONTEXT, 0) : start], text[end : end + _CONTEXT])
            self.found.setdefault((wanted, got), first).count += 1
            self.missed_by_length.update(min(len(word), LONG_WORD) for word in wanted)

    def commonest(self, kind: str, limit: int) -> list[Mistake]:
        return sorted((m for m in self.found.values() if m.kind == kind), key=lambda m: -m.count)[:limit]

    def total(self, kind: str) -> int:
        return sum(mistake.count for mistake in self.found.values() if mistake.kind == kind)

    def recall_by_length(self) -> dict[int, float]:
        return {n: 1 - self.missed_by_length[n] / count for n, count in sorted(self.words_by_length.items())}
