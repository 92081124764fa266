"""The parts of tokens: 2024 of 2024年, Boot of SpringBoot, v2.3 of v2.3.1, 拜登 of 乔·拜登."""

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.model.features.trie import Strings
from segmenter.text.memo import CodeMemo
from segmenter.text.properties import DIGIT, EXTEND, HAN, LETTER, PUNCTUATION, SPACE, properties_of, to_text

_POINTS = ord("."), ord("．")
_MOST_PIECES = 6  # a run of more is a hash or a key, whose pieces no one asks for
_LOWER, _UPPER = 1, 2
_case_of = CodeMemo(lambda codes: np.array([c.islower() + _UPPER * c.isupper() for c in to_text(codes)]))


def distinct_rows(rows: Array) -> Array:
    """Sorted. Many times as fast as `np.unique(rows, axis=0)`."""
    rows = rows[np.lexsort(rows.T[::-1])]
    return rows[np.diff(rows, axis=0, prepend=-1).any(axis=1)]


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


def _compounds(words: Strings, letters: Array, digits: Array, points: Array) -> I64:
    """Likewise, runs of the pieces that a change of case, a number or a version's point sets off."""
    cases, owners = _case_of(words.codes), np.repeat(np.arange(len(words)), words.lengths)
    inside = letters | digits | points
    goes_on = inside & np.roll(inside, 1) & (owners == np.roll(owners, 1))
    goes_on[0] = False
    firsts = inside & ~goes_on
    runs = np.cumsum(firsts)
    # Spring|Boot and XML|Parser, but not i|Phone.
    is_hump = (cases == _UPPER) & (np.roll(cases == _LOWER, 1) | np.roll((cases == _LOWER) & goes_on, -1))
    changes = goes_on & ((is_hump & ~np.roll(firsts, 1)) | (letters != np.roll(letters, 1)))
    is_version = (np.bincount(runs, points) > 1) | (np.bincount(runs, letters) > 0)  # unlike 3.14
    is_last = inside & ~np.roll(goes_on, -1)
    starts = (firsts | changes).nonzero()[0]
    lasts = (is_last | np.roll(changes | (points & is_version[runs]), -1)).nonzero()[0]
    starts = starts[np.bincount(runs[lasts])[runs[starts]] <= _MOST_PIECES]
    ahead = lasts.searchsorted(starts)[:, None] + np.arange(_MOST_PIECES)
    ends = np.append(lasts, -1).take(ahead, mode="clip")
    rows, columns = ((ends >= 0) & (runs[ends] == runs[starts, None])).nonzero()
    owner, spans = owners[starts[rows]], np.stack([starts[rows], ends[rows, columns] + 1], axis=1)
    parts = np.column_stack([owner, spans - words.starts[owner, None]])
    return parts[parts[:, 2] - parts[:, 1] < words.lengths[owner]]


def _han_parts(words: Strings) -> I64:
    """Likewise, the runs of Han characters in a token with punctuation."""
    flags = properties_of(words.codes)
    chosen = (words.any_of(flags & PUNCTUATION != 0) & words.any_of(flags & HAN != 0)).nonzero()[0]
    if not len(chosen):
        return np.zeros((0, 3), np.int64)
    own = words.taken(chosen)
    parts = _runs(own, properties_of(own.codes) & HAN != 0)
    parts[:, 0] = chosen[parts[:, 0]]
    return parts


def parts_of(words: Strings) -> I64:
    """(parts, 3): each one's word, start and end."""
    return np.vstack([latin_parts(words), _han_parts(words)])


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
        _compounds(own, letters, digits, points),
        bare_digits[has_letters[bare_digits[:, 0]]],
    ]
    parts = distinct_rows(np.concatenate(found))
    has_han = own.any_of(flags & (LETTER | DIGIT | EXTEND | PUNCTUATION | SPACE) == 0)
    parts = parts[(parts[:, 2] - parts[:, 1] > 1) | has_han[parts[:, 0]]]
    parts[:, 0] = chosen[parts[:, 0]]
    return parts
