"""A long word's tag follows from what it is. A tagger has met few, and takes many for people."""

from collections.abc import Sequence

import numpy as np

from segmenter.base.arrays import Array
from segmenter.cutting.long_words import table as t
from segmenter.cutting.segmentation import Segmentation
from segmenter.text.properties import NAME_SOUND, properties_of

# By why it was joined: the tags that the tagger may give it. Any other gives way to the first.
_FITTING = {
    t.TITLE: "n nz nr ns nt i l j t",
    t.TERM_LIST: "n nz nr ns nt i l j",
    t.PLACE_LIST: "ns nt",
    t.LIKE_A_NAME: "nz nr ns nt",
    t.LIKE_A_TERM: "n ns nt",
}
_LONGEST_HAN_NAME = 4


def _may_be_people(tokens: Segmentation, rows: Array) -> Array:
    """A longer name is a foreign one, so most of it spells sounds."""
    sounds = np.append(0, np.cumsum(properties_of(tokens.passage.codes) & NAME_SOUND != 0))
    starts, ends = tokens.starts[rows], tokens.ends[rows]
    return (ends - starts <= _LONGEST_HAN_NAME) | (2 * (sounds[ends] - sounds[starts]) > ends - starts)


def mend_long_words(tokens: Segmentation, labels: Sequence[str], numbers: Array) -> None:
    """`numbers` are each row's label. Another tag set than Peking University's is left alone."""
    if tokens.reasons is None or not {"n", "nz", "nr", "ns"} <= set(labels):
        return
    rows = ((tokens.reasons != 0) & (numbers == labels.index("nr"))).nonzero()[0]
    numbers[rows[~_may_be_people(tokens, rows)]] = labels.index("n")
    for reason, tags in _FITTING.items():
        fits = np.isin(labels, tags.split())
        numbers[(tokens.reasons == reason) & ~fits.take(numbers)] = labels.index(tags.split()[0])
