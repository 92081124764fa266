"""What the kernel makes of a batch's cuts: rows of a Segmentation, or the bare cut's bytes."""

import numpy as np

from segmenter.base.arrays import I32, U8
from segmenter.cutting.kernel.bit_lists import list_bits
from segmenter.cutting.kernel.workspace import LANES, LINES, WORDS, Batch, Rows
from segmenter.cutting.passage import MARGIN
from segmenter.native import inlined, step
from segmenter.native.intrinsics import shifted
from segmenter.native.vectors import bitcast, bits, gather, load, splat, store
from segmenter.text.properties import LINE_FEED, SPACE


@step
def find_bounds(batch: Batch, end: int) -> int:
    """List where each word or blank starts, and last `end`. Returns how many there are before that."""
    count = 0
    for i in range(MARGIN, end, LANES):
        starts = bits(load(batch.cuts, i, LANES) != 0) & (1 << min(end - i, LANES)) - 1
        count = list_bits(starts, i, batch.bounds, count)
    store(batch.bounds, count, splat(end, np.int32, 16))
    return count


@step
def _copy_rest(word: U8, width: int, output: U8) -> None:
    at = 16
    while at < width:
        store(output, at, load(word, at, 16))
        at += 16


@inlined
def _copy(word: U8, width: int, output: U8) -> None:
    """Copy a word in blocks of 16 bytes, so up to 15 bytes after it are overwritten."""
    store(output, 0, load(word, 0, 16))
    if width > 16:
        _copy_rest(word, width, output)


@step
def _locate(batch: Batch, end: int) -> tuple[int, I32]:
    """Returns the count of words and blanks, and for each: 2 × its offset, plus 1 if it is a blank."""
    count, places = find_bounds(batch, end), bitcast(batch.scratch, np.int32)
    for k in range(0, count + 4, 8):
        is_blank = gather(batch.flags, batch.bounds, k, 8) & SPACE
        store(places, k, gather(batch.offsets, batch.bounds, k, 8) << 1 | is_blank)
    return count, places


@step
def write_separated(source: U8, batch: Batch, end: int, separator: int, output: U8) -> int:
    """Write each word and a separator. At a line's end, the line feed overwrites the last separator."""
    count, places = _locate(batch, end)
    written = line_start = 0
    # Loads run ahead of the stores whose addresses they decide.
    own, following, further = places[0] + 0, places[1] + 0, places[2] + 0
    for k in range(count):
        at, width, furthest = own >> 1, (following >> 1) - (own >> 1), places[k + 3] + 0
        if not own & 1:
            _copy(shifted(source, at), width, shifted(output, written))
            output[written + width] = separator
            written += width + 1
        elif batch.codes[batch.bounds[k]] == LINE_FEED:
            written -= written > line_start
            output[written] = LINE_FEED
            written = line_start = written + (width > 0)
        own, following, further = following, further, furthest
    return written


@step
def write_packed(source: U8, batch: Batch, end: int, output: U8, written: int, rows: Rows) -> int:
    """The words end to end, after `written` bytes. `rows` gets their ends there, and each line's last row."""
    (count, places), words, lines = _locate(batch, end), rows.counts[WORDS], rows.counts[LINES]
    own, following, further = places[0] + 0, places[1] + 0, places[2] + 0
    for k in range(count):
        at, width, furthest = own >> 1, (following >> 1) - (own >> 1), places[k + 3] + 0
        if not own & 1:
            _copy(shifted(source, at), width, shifted(output, written))
            words, written = words + 1, written + width
            rows.ends[words] = written
        elif width and batch.codes[batch.bounds[k]] == LINE_FEED:
            lines += 1
            rows.line_rows[lines] = words
        own, following, further = following, further, furthest
    rows.counts[WORDS], rows.counts[LINES], rows.ends[0], rows.line_rows[0] = words, lines, 0, 0
    return written


@step
def collect_rows(batch: Batch, base: int, end: int, reach: int, rows: Rows) -> None:
    """`base` is the batch's first position in the passage."""
    count, lines, k, bounds = rows.counts[WORDS], rows.counts[LINES], 0, find_bounds(batch, end)
    while k < bounds:
        start = batch.bounds[k]
        rows.line_starts[lines], rows.line_rows[lines] = base + start, count
        while batch.codes[start] != LINE_FEED:
            k += 1
            rows.starts[count], rows.ends[count] = base + start, base + batch.bounds[k]
            count, start = count + (~batch.flags[start] & SPACE), batch.bounds[k]
        rows.line_ends[lines] = base + start
        k, lines = k + reach, lines + 1
    rows.counts[WORDS], rows.counts[LINES], rows.line_rows[lines] = count, lines, count
