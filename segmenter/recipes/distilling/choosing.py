"""Which sentences of raw text a teacher labels first."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

from segmenter.cutting.pipeline import Pipeline, Request, batches
from segmenter.text.folding import Folding
from segmenter.text.pieces import pieces
from segmenter.text.properties import to_codes, to_text

_SENTENCE = re.compile("[^。！？；]+[。！？；]*[”’」』）]*")
_NOT_HAN = re.compile("[^\u4e00-\u9fff]")
_SHORTEST, _QUOTE = 5, 16  # characters: of a sentence, and of Han ones that make a quotation
_DOUBTFUL, _ENOUGH_EXAMPLES = 0.9, 8

Doubts = list[tuple[str, float]]


class HeldOut:
    """Sentences that nothing may be learned from."""

    def __init__(self, texts: Iterable[str], folding: Folding) -> None:
        self._folding = folding
        parts = (_NOT_HAN.sub("", part) for text in texts for part in re.split("[。!?]", self._folded(text)))
        self._beginnings = {part[:_QUOTE] for part in parts if len(part) >= _QUOTE}

    def _folded(self, text: str) -> str:
        return to_text(self._folding(to_codes(text)))

    def is_quoted_in(self, line: str) -> bool:
        han = _NOT_HAN.sub("", self._folded(line)) if self._beginnings else ""
        return any(han[at : at + _QUOTE] in self._beginnings for at in range(len(han) - _QUOTE + 1))


def sentences_of(lines: Iterable[str], held_out: HeldOut) -> list[str]:
    found = (s.strip() for line in lines if not held_out.is_quoted_in(line) for s in _SENTENCE.findall(line))
    return list(
        dict.fromkeys(s[start:end] for s in found for start, end in pieces(s) if end - start >= _SHORTEST)
    )


def _doubts(sentences: Sequence[str], student: Pipeline) -> list[Doubts]:
    doubts = []
    for batch in batches(sentences):
        tokens = student.run_texts(batch, Request(confidence=True))
        assert tokens.confidences is not None
        tokens = tokens.where(
            (tokens.confidences < _DOUBTFUL) & (tokens.passage.codes.take(tokens.starts) >= 0x2E80)
        )
        assert tokens.confidences is not None
        doubts += tokens.by_line(list(zip(tokens.words(), (1 - tokens.confidences).tolist(), strict=True)))
    return doubts


def _least_sure_first(sentences: Sequence[str], student: Pipeline) -> list[str]:
    """A sentence whose doubtful words have had their examples goes to the back."""
    ranked = [
        (s, doubts, sum(d for _, d in doubts))
        for s, doubts in zip(sentences, _doubts(sentences, student), strict=True)
    ]
    examples, first, later = Counter[str](), [], []
    for sentence, doubts, total in sorted(ranked, key=lambda row: -row[2] / (len(row[0]) + 8)):
        if sum(doubt for word, doubt in doubts if examples[word] < _ENOUGH_EXAMPLES) >= total / 2 > 0:
            first.append(sentence)
            examples.update(word for word, _ in doubts)
        else:
            later.append(sentence)
    return first + later


def labelling_order(by_file: Sequence[Sequence[str]], student: Pipeline) -> list[str]:
    """Files take turns, each by the square root of its size, so that small fields are not drowned."""
    turns = []
    for sentences in by_file:
        ordered, share = _least_sure_first(sentences, student), math.sqrt(sum(map(len, sentences)))
        turns += [(size / share, s) for size, s in zip(accumulate(map(len, ordered)), ordered, strict=True)]
    return list(dict.fromkeys(sentence for _, sentence in sorted(turns)))
