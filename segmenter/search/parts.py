"""The parts of tokens that hold letters or digits: 2024 of 2024年, ESP32 of ESP32-S3, RTX of RTX4090."""

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.model.features.trie import Strings
from segmenter.text.properties import DIGIT, EXTEND, LETTER, PUNCTUATION, SPACE, properties_of

_POINTS = ord("."), ord("．")


def _runs(words: Strings, kinds: Array) -> I64:
    """(runs, 3): the word, start and end of each run of one kind but 0, unless it fills its word."""
    begins = np.diff(kinds.astype(np.int8), prepend=-1) != 0
    begins[words.starts] = True
    starts = begins.nonzero()[0]
    sizes, owners = np.diff(starts, append=len(kinds)), words.starts.searchsorted(starts, "right") - 1
    offsets = starts - words.starts[owners]
    return np.stack([owners, offsets, offsets + sizes], axis=1)[
        (kinds[starts] > 0) & (sizes < words.lengths[owners])
    ]


def latin_parts(words: Strings) -> I64:
    """(parts, 3): each one's word, start and end, sorted. A lone letter or digit counts only beside Han."""
    chosen = words.any_of(properties_of(words.codes) & (LETTER | DIGIT)).nonzero()[0]
    if not len(chosen):
        return np.zeros((0, 3), np.int64)
    own = words.taken(chosen)
    flags = properties_of(own.codes)
    digits, letters = flags & DIGIT != 0, flags & (LETTER | EXTEND) != 0
    points = np.isin(own.codes, _POINTS) & np.roll(digits, 1) & np.roll(digits, -1)
    points[own.starts] = points[own.starts + own.lengths - 1] = False
    numbers, has_letters = digits | points, own.any_of(flags & LETTER) != 0
    bare_digits = _runs(own, digits)  # as of v1.20, but not of 3.14
    found = [
        _runs(own, letters | numbers),
        _runs(own, letters + 2 * numbers),
        bare_digits[has_letters[bare_digits[:, 0]]],
    ]
    parts = np.unique(np.concatenate(found), axis=0)
    has_han = own.any_of(flags & (LETTER | DIGIT | EXTEND | PUNCTUATION | SPACE) == 0)
    parts = parts[(parts[:, 2] - parts[:, 1] > 1) | has_han[parts[:, 0]]]
    parts[:, 0] = chosen[parts[:, 0]]
    return parts
