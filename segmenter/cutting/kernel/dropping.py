"""Dropping punctuation and stop words from a bare cut: `stages.dropping`, compiled.

A dropped word is flagged as a blank, which no writer writes.
"""

from segmenter.cutting.kernel.results import find_bounds
from segmenter.cutting.kernel.tables.dropped import Dropped, longer_hash
from segmenter.cutting.kernel.tables.hashing import confirmed, home
from segmenter.cutting.kernel.workspace import Batch
from segmenter.cutting.passage import MARGIN
from segmenter.cutting.stages.dropping import is_punctuation
from segmenter.native import step
from segmenter.native.intrinsics import select
from segmenter.text.properties import SPACE


@step
def drop_words(dropped: Dropped, batch: Batch, end: int) -> None:
    """Each position gets the hash of its word so far, and in bit 0 whether all that is punctuation."""
    so_far, hashed, is_marks = batch.scratch, 0, 0
    for i in range(MARGIN, end):
        code, starts = batch.codes[i] + 0, batch.cuts[i] != 0
        code = dropped.matching[code] + 0 if code < dropped.matched else code
        hashed = longer_hash(select(starts, 0, hashed), code)
        is_marks = (is_marks | starts) & is_punctuation(batch.flags[i])
        so_far[i] = hashed << 1 | is_marks
    for k in range(find_bounds(batch, end)):
        word = so_far[batch.bounds[k + 1] - 1]
        is_listed = confirmed(dropped.stopwords, word >> 1, home(dropped.stopwords, word >> 1)) != 0
        batch.flags[batch.bounds[k]] |= SPACE * (word & dropped.punctuation | is_listed)
