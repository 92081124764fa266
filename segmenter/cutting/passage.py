"""A block of lines, laid out for cutting."""

from functools import cached_property

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.base.records import record
from segmenter.model.features.templates import MAX_REACH
from segmenter.text.invisible import hide_invisible
from segmenter.text.properties import INVISIBLE, LINE_FEED, properties_of, to_codes, utf8_sizes
from segmenter.text.stray_blanks import StrayBlanks

MARGIN = MAX_REACH + 2  # line feeds around a text, so that no step needs to check bounds


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def decoded(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")


def padded(text: str, reach: int) -> str:
    """Lines that end in LF, with enough line feeds between them to keep each out of the others' sight."""
    return "\n" * MARGIN + text.replace("\n", "\n" * reach) + "\n" * MARGIN


def holds_invisible(codes: Array) -> bool:
    return bool(np.bitwise_or.reduce(properties_of(codes)) & INVISIBLE)


@record
class Passage:
    """Arrays are by *position*: one for each visible character, and some spare ones between lines."""

    data: bytes  # the original UTF-8; each line ends in LF
    codes: I32
    offsets: I32  # into `data`
    line_starts: I32
    line_ends: I32  # the position of each line's LF
    hides: bool = False  # whether invisible characters were left out
    stray_blanks: StrayBlanks | None = None  # that were taken out of `data`

    @classmethod
    def of(cls, text: str, reach: int = 1, hiding: bool = False) -> "Passage":
        data, codes = encoded(text), to_codes(padded(text, reach))
        real, size = codes != LINE_FEED, len(codes)
        real[(~real).nonzero()[0][MARGIN:-MARGIN:reach]] = True
        starts = np.append(np.frombuffer(data, np.uint8) & 0xC0 != 0x80, True).nonzero()[0]
        offsets = starts.astype(np.int32).take(real.cumsum(dtype=np.int32) - real)
        if hiding and holds_invisible(codes):
            visible, moved = codes.tolist(), offsets.tolist()
            left = hide_invisible(visible, properties_of(codes).tolist(), moved, size)
            codes, offsets = np.array([visible[:left], moved[:left]], np.int32)
        line_ends = (codes == LINE_FEED).nonzero()[0][MARGIN:-MARGIN:reach].astype(np.int32)
        line_starts = np.append(np.int32(MARGIN), line_ends + reach)[:-1]
        return cls(data, codes, offsets, line_starts, line_ends, len(codes) < size)

    @cached_property
    def places(self) -> I32:
        """Each position's index in the text of `data`."""
        places, offsets = np.zeros(len(self.offsets), np.int32), self.offsets
        steps = (offsets[1:] != offsets[:-1]).view(np.uint8)
        if self.hides:
            sizes = utf8_sizes(self.codes)
            wide, steps = (offsets[1:] - offsets[:-1] > sizes[:-1]).nonzero()[0], steps.astype(np.int32)
            steps[wide] = list(map(len, self.texts(wide, wide + 1)))
        np.cumsum(steps, dtype=np.int32, out=places[1:])
        return places

    def original_places(self, positions: Array, are_ends: bool = False) -> Array:
        """`places`, with the stray blanks put back. An end comes before them, and a start after."""
        places, blanks = self.places.take(positions), self.stray_blanks
        return (
            places + blanks.places.searchsorted(places, "left" if are_ends else "right") if blanks else places
        )

    @property
    def original_offsets(self) -> Array:
        """Each position's offset in the bytes as they were before stray blanks were taken out."""
        blanks = self.stray_blanks
        return self.offsets + blanks.offsets.searchsorted(self.offsets, "right") if blanks else self.offsets

    def texts(self, starts: Array, ends: Array) -> list[str]:
        data = self.data
        bounds = zip(self.offsets.take(starts).tolist(), self.offsets.take(ends).tolist(), strict=True)
        return [data[start:end].decode("utf-8", "surrogatepass") for start, end in bounds]
