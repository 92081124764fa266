"""How common a string is as a word, in the few steps that columns can hold."""

from collections.abc import Callable

import numpy as np

from segmenter.base.arrays import F64, U8, Array
from segmenter.model.features.trie import Strings

BILLION = 1e9  # counts are for each billion words
STEPS, MOST_WORTH = 16, 31
LONGEST_COUNTED = 4  # characters
_UNKNOWN_CHARACTER = 10.0  # its count


def frequency_steps(counts: Array) -> U8:
    """A step for each factor of e; 0 for a string that is not counted."""
    steps = np.clip(np.rint(np.log(np.maximum(counts, 1)) - 1), 1, STEPS - 1)
    return np.where(counts > 0, steps, 0).astype(np.uint8)


def counts_of_steps(steps: Array) -> F64:
    return np.where(steps > 0, np.exp(steps + 1.0), 0)


def frequency_fields(words: Strings, counts: Array, count_of: Callable[[Strings], Array]) -> dict[str, U8]:
    """The lexicon's fields for folded words of up to LONGEST_COUNTED characters; `count_of` knows the parts.

    Under a unigram model, *worth* is how much likelier a word is than its characters alone, and *gain*
    how much likelier than its best split, both in nats.
    """

    def log_chances(which: Array, start: int, end: int) -> F64:
        codes = words.codes.take(words.starts[which, None] + np.arange(start, end)).ravel()
        found = count_of(Strings(codes, np.full(len(which), end - start)))
        return np.log(np.maximum(found, _UNKNOWN_CHARACTER if end == start + 1 else 1e-99) / BILLION)

    worth, gain = np.zeros((2, len(words)), np.uint8)
    for length in range(2, LONGEST_COUNTED + 1):
        which = ((words.lengths == length) & (counts > 0)).nonzero()[0]
        best, scattered = [np.zeros(len(which))], np.zeros(len(which))
        for end in range(1, length + 1 if len(which) else 0):
            last_words = [log_chances(which, start, end) for start in range(end == length, end)]
            best.append(np.max(np.add(best[end == length :], last_words), axis=0))
            scattered += last_words[-1]
        whole = np.log(counts[which] / BILLION)
        worth[which] = np.clip(np.rint(whole - scattered), 0, MOST_WORTH)
        gain[which] = np.clip(np.rint((whole - best[-1]) / 1.25 + 4), 1, STEPS - 1)
    return {"frequency": frequency_steps(counts), "gain": gain, "worth": worth}
