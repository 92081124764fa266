"""A row for each character. Any part of speech and chunk label stand between it and its tag."""

from collections.abc import Iterable, Iterator

import numpy as np

from segmenter.base.arrays import spread
from segmenter.cutting.output import token_fields
from segmenter.cutting.output.fields import Field, join, table
from segmenter.cutting.output.long_lines import Piece
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.text.properties import SPACE, properties_of

_ROWS_AT_ONCE = 1 << 16  # so that a long line takes little memory


def _write_rows(
    tokens: Segmentation, labels: list[Labels], rows: slice, ends_line: bool
) -> Iterator[memoryview]:
    passage, starts, ends = tokens.passage, tokens.starts[rows], tokens.ends[rows]
    positions, bounds = spread(starts, ends), np.append(0, np.cumsum(ends - starts))
    blank = (properties_of(passage.codes.take(positions)) & SPACE).nonzero()[0]
    if len(blank):
        positions, bounds = np.delete(positions, blank), bounds - blank.searchsorted(bounds)
    tags = np.zeros(len(positions), np.int32)
    tags[bounds[:-1]] = 1
    tags[bounds[1:] - 1] += 2
    line_ends = tokens.line_rows[slice(*tokens.line_rows.searchsorted([rows.start, rows.stop], "right"))]
    tags[bounds[line_ends - rows.start] - 1] += 4 * ends_line  # once, even where blank lines follow
    offsets, first = passage.offsets, passage.offsets[starts[0]]
    data = passage.data[first : offsets[ends[-1]]]
    each = [Field.slices(data, offsets.take(positions) - first, offsets[1:].take(positions) - first)]
    each += [
        token_fields.labels(Labels(c.names, np.repeat(c.numbers[rows], np.diff(bounds))), "\t{}")
        for c in labels
    ]
    endings = table(*(f"\t{tag}{ending}" for ending in ("\n", "\n\n") for tag in "MBES"))
    return join(np.array([0, len(positions)]), each=[*each, endings.chosen(tags)])


def write(pieces: Iterable[Piece]) -> Iterator[bytes | memoryview]:
    for piece in pieces:
        tokens = piece.tokens.with_invisible()
        labels = [*filter(None, [tokens.tags, tokens.chunks and token_fields.chunk_labels(tokens)])]
        for first in range(0, len(tokens), _ROWS_AT_ONCE):
            rows = slice(first, min(first + _ROWS_AT_ONCE, len(tokens)))
            yield from _write_rows(tokens, labels, rows, piece.ends_line)
        if piece.ends_line and piece.words_before and not len(tokens):
            yield b"\n"
