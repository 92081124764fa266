"""Building the lexicon from a corpus and word lists.

The corpus is jackknifed: each block of it sees only the words of the other blocks. Otherwise the
model would learn that the lexicon is never wrong, and fail on new words.
"""

import numpy as np

from segmenter.base.arrays import I64, U8, Array
from segmenter.model.features import lexicon as kinds
from segmenter.model.features.extraction import KindsAt
from segmenter.model.features.lexicon import MAX_WORD_LENGTH, Lexicon
from segmenter.model.features.trie import flatten
from segmenter.text.folding import Folding
from segmenter.training.data.flat_corpus import FlatCorpus


def with_words(lexicon: Lexicon, words: list[str], folding: Folding, kind: int = kinds.LISTED) -> Lexicon:
    """`lexicon` with `words` too. Those that it has already keep their kinds."""
    codes, lengths = flatten([word for word in words if len(word) <= MAX_WORD_LENGTH])
    grown, nodes = lexicon.extended(folding(codes), lengths)
    grown.kinds[nodes[grown.kinds[nodes] == kinds.NO_WORD]] = kind
    return grown


def _kinds(as_word: Array, as_string: Array, before: U8) -> U8:
    """From how often each string was a word, how often it occurred at all, and its kind until now."""
    share = as_word / np.maximum(as_string, 1)
    cases = [
        (before > kinds.LISTED, before),  # a base model's evidence; overruling it costs more than it gains
        ((as_word == 0) & ((before == kinds.NO_WORD) | (as_string == 0)), before),
        (as_word == 0, kinds.ALWAYS_SPLIT),
        (share < 0.3, kinds.SELDOM),
        (share < 0.75, kinds.OFTEN),
        (as_word < 3, kinds.RARE),
        (as_word < 10, kinds.KNOWN),
    ]
    choices = [np.asarray(kind, np.uint8) for _, kind in cases]
    return np.select([case for case, _ in cases], choices, np.uint8(kinds.COMMON))


def with_corpus(
    lexicon: Lexicon, corpus: FlatCorpus, labelled_end: int, blocks: int
) -> tuple[Lexicon, KindsAt]:
    """`lexicon` with the corpus's words; and the kinds that training sees at each place."""
    short = (corpus.word_lengths <= MAX_WORD_LENGTH) & (corpus.word_starts < labelled_end)
    starts = corpus.word_starts[short]
    grown, nodes = lexicon.extended(corpus.folded, corpus.word_lengths[short], starts)
    size, labelled = len(grown.trie), corpus.labelled

    def block_of(positions: I64) -> I64:
        return np.minimum(positions * blocks // labelled_end, blocks)

    def count(positions: I64, found: I64) -> Array:
        return np.bincount(block_of(positions) * size + found, minlength=(blocks + 1) * size).reshape(
            -1, size
        )

    as_word, as_string = count(starts, nodes), np.zeros((blocks + 1, size), np.int64)
    for length, at, found in grown.trie.walk(corpus.folded[:labelled_end]):
        judged = labelled[at] & labelled[at + length - 1]
        as_string += count(at[judged], found[judged])
    words, strings = as_word.sum(axis=0), as_string.sum(axis=0)
    # The last row leaves nothing out. It serves unlabelled text, and the finished model.
    table = np.stack(
        [_kinds(words - w, strings - s, grown.kinds) for w, s in zip(as_word, as_string, strict=True)]
    )
    return grown.with_values(kinds=table[blocks].copy()), lambda at, found: table[block_of(at), found]
