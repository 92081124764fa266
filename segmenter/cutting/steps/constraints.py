"""What a user's words and tied marks do to gaps and scores. Both paths run these steps."""

from collections.abc import Sequence

import numpy as np

from segmenter.base.arrays import Array, Ints
from segmenter.files.dictionaries.entries import Dictionary
from segmenter.model.features.frequencies import BILLION, LONGEST_COUNTED, counts_of_steps, frequency_fields
from segmenter.model.features.lexicon import KNOWN, Lexicon
from segmenter.model.features.trie import Strings
from segmenter.model.model import Model
from segmenter.native import step
from segmenter.text.folding import fold_for_matching
from segmenter.text.gaps import BY_USER, CUT, JOIN

UNTIED = -8000  # the score of B and E for a mark that joins both neighbours or neither
_USERS_CORPUS = 6e7  # words that a user's frequency is out of, as in jieba's dictionary
_UNCOUNTED = 3
_LARGEST_BONUS = 4000  # so that no score can leave an int16


def hint_values(dictionary: Dictionary, entries: Sequence[int], model: Model) -> dict[str, Array]:
    """What hints say of their words, by the lexicon's fields. -1 leaves a field as the lexicon has it."""
    values = {"kinds": np.full(len(entries), KNOWN)}
    counted = [
        at
        for at, e in enumerate(entries)
        if dictionary.counts[e] and 1 < len(dictionary.words[e]) <= LONGEST_COUNTED
    ]
    if counted and "frequency" in model.lexicon.values:
        words = Strings.of([dictionary.words[entries[at]] for at in counted])
        words = Strings(model.folding(fold_for_matching(words.codes)), words.lengths)
        counts = np.array([dictionary.counts[entries[at]] for at in counted]) * (BILLION / _USERS_CORPUS)
        is_news = counts > model.lexicon.counts_of(words)  # a hint never speaks against its word
        for name, found in frequency_fields(words, counts, model.lexicon.counts_of).items():
            values[name] = np.full(len(entries), -1)
            values[name][counted] = np.where(is_news, found.astype(np.int64), -1)
    return values


def bonus_of(strength: float, scale: float) -> int:
    """A hint's strength in a model's integer units."""
    return min(round(strength * scale), _LARGEST_BONUS)


def split_of(dictionary: Dictionary, entry: int) -> list[int]:
    """A dictated split's length, then whether each gap inside it is cut."""
    cuts = dictionary.cuts_within(entry)
    return [len(cuts), *cuts[1:]]


@step
def force_words(starts: Ints, count: int, longest: Ints, splits: Ints, gaps: Ints, done: int) -> int:
    """Force the leftmost entries among `count` starts, from `done` on. Returns where the last ends.

    `longest` has, at each position, a whole word's length, or minus the place of a `split_of` in `splits`.
    """
    for k in range(count):
        at = starts[k]
        if at < done:
            continue
        split, i = -longest[at], at + 1
        done = at + (splits[split] if split > 0 else -split)
        while i < done:
            if gaps[i] != JOIN:  # not even a user may split a grapheme cluster
                gaps[i] = (CUT if split > 0 and splits[split + i - at] else JOIN) | BY_USER
            i += 1
        gaps[at] = gaps[done] = CUT | BY_USER
    return done


def known_words(lexicon: Lexicon) -> dict[str, int]:
    """In a user's units. A word without a count gets a small one. Folded letters and digits spell no word."""
    steps = lexicon.field("frequency")
    counts = np.maximum(counts_of_steps(steps) * (_USERS_CORPUS / BILLION), _UNCOUNTED).astype(np.int64)
    rows = zip(lexicon.trie.strings(), counts.tolist(), ((lexicon.kinds | steps) != 0).tolist(), strict=True)
    return {word: count for word, count, is_word in rows if is_word and not min(word).isascii()}
