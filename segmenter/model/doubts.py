"""Which gaps the first stage of a model leaves in doubt. Training and both backends share these steps.

A gap's *lead* is how much the two positions beside it favour cutting it, transitions aside.
"""

import numpy as np

from segmenter.base.arrays import Array, Bools, Ints
from segmenter.native import inlined
from segmenter.native.vectors import maximum
from segmenter.text.folding import BLANK


@inlined
def starting_lead(b: Ints, m: Ints, e: Ints, s: Ints) -> Ints:
    return maximum(b, s) - maximum(m, e)


@inlined
def ending_lead(b: Ints, m: Ints, e: Ints, s: Ints) -> Ints:
    return maximum(e, s) - maximum(b, m)


@inlined
def is_in_doubt(lead: Ints, sure_lead: float, before: Ints, after: Ints) -> Ints:
    """Never beside a blank, whose scores may depend on another line."""
    return (lead < sure_lead) & (lead > -sure_lead) & (before != BLANK) & (after != BLANK)


def leads_of(scores: Array) -> Array:
    """Of the gaps between some positions."""
    return ending_lead(*scores[:-1].T) + starting_lead(*scores[1:].T)


def doubts_of(scores: Array, characters: Array, sure_lead: float) -> Bools:
    """For each position: whether the gap before it is in doubt."""
    return np.append(False, is_in_doubt(leads_of(scores), sure_lead, characters[:-1], characters[1:]))
