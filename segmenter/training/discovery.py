"""Finding the new words of a raw text."""

from dataclasses import dataclass

import numpy as np

from segmenter.arrays import F64, I64, Array, Bools
from segmenter.corpus.sentence import Sentence
from segmenter.decoding.decoder import Decoder
from segmenter.decoding.setup import Setup
from segmenter.features.characters import CLASSES, classes_of
from segmenter.features.lexicon import NO_WORD
from segmenter.features.templates import RADIX
from segmenter.model.model import Model
from segmenter.text.gaps import CUT
from segmenter.text.properties import HAN, properties_of
from segmenter.training.layout import Layout
from segmenter.training.numbering import distinct_keys
from segmenter.training.raw_text import RawText

LONGEST = 6
_CONTEXT = 8  # characters of an example, on each side
_BATCH = 4096


@dataclass(frozen=True)
class NewWord:
    word: str
    count: int
    cohesion: float  # in bits: the least pointwise mutual information between two parts of it
    entropy: float  # in bits: of its neighbours, on the side where they vary less
    whole: float  # the share of its occurrences that the model cut as one word
    aligned: float  # … that the model cut at both ends
    longest_piece: int  # in the model's cut of its first occurrence
    example: str

    @property
    def score(self) -> float:
        return self.whole


def cut_raw_text(lines: list[str], model: Model) -> list[Sentence]:
    decoder, words = Decoder(Setup(model)), dict[str, str]()
    batches = (decoder.words_of_each(lines[at : at + _BATCH]) for at in range(0, len(lines), _BATCH))
    return [Sentence([words.setdefault(word, word) for word in line]) for batch in batches for line in batch]


def _entropy(numbers: I64, neighbours: Array, is_han: Bools, counts: I64) -> F64:
    """Each neighbour that is not Han counts as a different one, since it marks a boundary."""
    pairs, pair_numbers = distinct_keys(numbers[is_han] * RADIX + neighbours[is_han])
    sizes = np.bincount(pair_numbers, minlength=len(pairs))
    return np.log2(counts) - np.bincount(pairs // RADIX, sizes * np.log2(sizes), len(counts)) / counts


def _known_starts(model: Model, folded: Array, firsts: I64, length: int) -> Bools:
    strings = folded[firsts[:, None] + np.arange(length)].ravel()
    known = np.zeros(len(firsts), np.bool_)
    for depth, starts, nodes in model.lexicon.trie.walk(strings):
        if depth == length:
            hits = starts[(starts % length == 0) & (model.lexicon.kinds[nodes] != NO_WORD)]
            known[hits // length] = True
    return known


def candidates(raw: RawText, model: Model, min_count: int) -> list[NewWord]:
    """Every recurring Han string that the model does not know, and that it has at times cut at both ends."""
    layout = Layout.of(cut_raw_text(raw.lines, model), model.folding, _CONTEXT)
    text, folded, cut = (" " * _CONTEXT).join(["", *raw.lines, ""]), layout.folded, layout.gaps == CUT
    is_han, cuts_before = properties_of(folded) & HAN != 0, np.cumsum(cut, dtype=np.int32)
    is_numeral = np.cumsum(classes_of(folded) == CLASSES.index("numeral"), dtype=np.int32)
    starts = np.flatnonzero(is_han)
    size, numbers = len(starts), folded[starts].astype(np.int64)
    counts_at = {1: np.bincount(folded).astype(np.int32)[folded]}  # by length and position
    found = []
    for length in range(2, LONGEST + 1):
        # A string recurs only if the one that is a character shorter does.
        grows = is_han[starts + length - 1] & (counts_at[length - 1][starts] >= min_count)
        starts = starts[grows]
        distinct, inverse = distinct_keys(numbers[grows] * RADIX + folded[starts + length - 1])
        numbers, ends = inverse.astype(np.int64), starts + length
        counts = np.bincount(numbers, minlength=len(distinct))
        counts_at[length] = np.zeros(len(folded), np.int32)
        counts_at[length][starts] = counts[numbers]
        aligned = cut[starts] & cut[ends]
        whole = aligned & (cuts_before[ends] - cuts_before[starts] == 1)
        shares = [np.bincount(numbers[hits], minlength=len(counts)) / counts for hits in (whole, aligned)]
        entropy = np.minimum(*(_entropy(numbers, folded[at], is_han[at], counts) for at in (starts - 1, ends)))
        first = np.full(len(counts), len(folded))
        np.minimum.at(first, numbers[aligned], starts[aligned])
        chosen = np.flatnonzero((counts >= min_count) & (shares[1] >= 0.3))
        chosen = chosen[~_known_starts(model, folded, first[chosen], length)]
        chosen = chosen[2 * (is_numeral[first[chosen] + length - 1] - is_numeral[first[chosen] - 1]) < length]
        at = first[chosen]
        by_chance = np.max([counts_at[k][at] / size * counts_at[length - k][at + k] for k in range(1, length)], axis=0)
        cohesion = np.log2(counts[chosen] / by_chance)
        run = longest_piece = np.ones(len(at), np.int64)
        for offset in range(1, length):
            run = np.where(cut[at + offset], 1, run + 1)
            longest_piece = np.maximum(longest_piece, run)
        table = (at, counts[chosen], cohesion, entropy[chosen], shares[0][chosen], shares[1][chosen], longest_piece)
        for start, count, *measures in zip(*(column.tolist() for column in table), strict=True):
            example = text[start - _CONTEXT : start + length + _CONTEXT].strip()
            found.append(NewWord(text[start : start + length], round(count / raw.share), *measures, example))
    return found
