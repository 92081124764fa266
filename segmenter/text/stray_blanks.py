"""Blanks between two Han characters, as text from PDFs and OCR has them: 我 们."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I64
from segmenter.text.properties import HAN, INVISIBLE, SPACE, properties_of, to_codes, to_text, utf8_sizes

_LINE_BREAKS = to_codes("\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029")


class StrayBlanks(NamedTuple):
    """What was taken out of a text, and where from. Both arrays are sorted, and point into what is left."""

    original: bytes
    places: I64  # for each blank: the index of the character that followed it
    offsets: I64  # for each byte of a blank: that character's offset


def without_stray_blanks(data: bytes, errors: str) -> tuple[bytes, StrayBlanks | None]:
    """Of UTF-8 that ends in a line feed."""
    codes = to_codes(data.decode("utf-8", errors))
    flags = properties_of(codes)
    is_blank = (flags & SPACE != 0) & ~np.isin(codes, _LINE_BREAKS)
    blanks, solid = is_blank.nonzero()[0], (~is_blank & (flags & INVISIBLE == 0)).nonzero()[0]
    following = solid.searchsorted(blanks)  # before the first comes, by wrapping, the last line feed
    stray = blanks[flags[solid[following - 1]] & flags[solid[following]] & HAN != 0]
    if not len(stray):
        return data, None
    kept, places = np.delete(codes, stray), stray - np.arange(len(stray))
    offsets = np.repeat(utf8_sizes(kept).cumsum(dtype=np.int64)[places - 1], utf8_sizes(codes[stray]))
    return to_text(kept).encode("utf-8", "surrogatepass"), StrayBlanks(data, places, offsets)
