"""Writers take *pieces*. A block of ordinary lines is one piece, and a line that is too long is several.

Cutting takes some 50 bytes a character, and tagging five times that. So a long line is cut in pieces, which
end between two words and if possible after a sentence.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from segmenter.cutting.pipeline import Pipeline, Request
from segmenter.cutting.segmentation import Segmentation
from segmenter.files.reading import Block, Reader

# In bytes.
PIECE = 2 << 20
_LONGEST_WORD = 8 << 20  # a longer run of letters or digits is broken
_CONTEXT = 1 << 10  # is cut along on each side, so that the words are those of the whole line

_CHARACTER_START = re.compile(rb"[^\x80-\xbf]|$")
_SENTENCE_ENDS = tuple(mark.encode() for mark in "。！？")
_ALL_WORDS = Request(drops=False)


class Piece(NamedTuple):
    tokens: Segmentation
    words_before: int = 0  # in its line
    characters_before: int = 0
    ends_line: bool = True


class LongLine:
    """Its pieces, which are cut anew each time that it is read."""

    def __init__(self, data: bytes, pipeline: Pipeline, request: Request) -> None:
        """`data` is valid UTF-8 without a line feed."""
        self._data, self._pipeline, self._request, self._bounds = data, pipeline, request, [0]
        while len(data) - self._bounds[-1] > 2 * PIECE:
            self._bounds.append(self._piece_end(self._bounds[-1]))
        self._bounds.append(len(data))

    def _character_start(self, at: int) -> int:
        found = _CHARACTER_START.search(self._data, max(at, 0))
        assert found
        return found.start()

    def _cut(self, start: int, end: int, context: int, request: Request) -> tuple[Segmentation, int]:
        """Also where in the line the text that was cut begins."""
        first, last = self._character_start(start - context), self._character_start(end + context)
        return self._pipeline.run(self._data[first:last] + b"\n", request), first

    def _piece_end(self, start: int) -> int:
        at, last = start + PIECE, min(start + _LONGEST_WORD, len(self._data) - _CONTEXT)
        for end in (at + _CONTEXT, last):  # nearly always, a word starts close by
            tokens, first = self._cut(at, end, _CONTEXT, _ALL_WORDS)
            starts = first + tokens.passage.original_offsets.take(tokens.starts)
            if inner := starts[(at <= starts) & (starts < end)][:_CONTEXT].tolist():
                return max(inner, key=lambda each: self._data.endswith(_SENTENCE_ENDS, 0, each))
        return self._character_start(last)

    def _cut_piece(self, start: int, end: int, request: Request) -> Segmentation:
        tokens, first = self._cut(start, end, _CONTEXT, request)
        words = tokens if request.mode == "words" else self._cut(start, end, _CONTEXT, _ALL_WORDS)[0]
        offsets, bounds = tokens.passage.original_offsets, np.array([start, end]) - first
        if (
            offsets.take(words.starts).searchsorted(bounds)
            != offsets.take(words.ends).searchsorted(bounds, "right")
        ).any():
            return self._cut(start, end, 0, request)[0]  # a word runs across an end of the piece
        own = np.maximum(offsets.searchsorted(bounds), tokens.passage.line_starts[0]).astype(np.int32)
        tokens = tokens.where((tokens.starts >= own[0]) & (tokens.starts < own[1]))
        return replace(tokens, passage=replace(tokens.passage, line_starts=own[:1], line_ends=own[1:]))

    def __iter__(self) -> Iterator[Piece]:
        words = characters = 0
        for (start, end), text in zip(pairwise(self._bounds), self.texts(), strict=True):
            tokens = self._cut_piece(start, end, self._request)
            yield Piece(tokens, words, characters, end == len(self._data))
            words, characters = words + len(tokens), characters + len(text)

    def texts(self) -> Iterator[str]:
        return (self._data[start:end].decode() for start, end in pairwise(self._bounds))


def split_long_line(
    block: Block, reader: Reader, pipeline: Pipeline, request: Request
) -> tuple[LongLine | None, Block]:
    """A block's first line if that is long, and the other lines.

    A reader ends a block soon after a long line ends, so no other line can be long.
    """
    if (end := block.data.find(b"\n")) <= 2 * PIECE or request.nbest:
        return None, block
    valid = reader.decode(Block(block.data[:end], block.first_line)).encode()
    return LongLine(valid, pipeline, request), Block(block.data[end + 1 :], block.first_line + 1)
