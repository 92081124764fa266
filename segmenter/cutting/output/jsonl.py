"""A JSON object for each line."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from segmenter.base.arrays import F64, Array
from segmenter.cutting.output import token_fields
from segmenter.cutting.output.fields import Field, Fields, join, joined_lines, numbers, table
from segmenter.cutting.output.long_lines import LongLine, Piece
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Labels, Segmentation

dumps = partial(json.dumps, ensure_ascii=False, separators=(",", ":"))


class Escaped:
    """A passage's text as it stands inside JSON strings."""

    def __init__(self, passage: Passage) -> None:
        self._offsets, data = passage.offsets, passage.data
        bytes_ = np.frombuffer(data, np.uint8)
        special = ((bytes_ < 32) | (bytes_ == ord('"')) | (bytes_ == ord("\\"))).nonzero()[0]
        special = special[bytes_[special] != ord("\n")]
        growth = np.zeros(128, np.int32)
        for byte in sorted(set(bytes_[special].tolist()), reverse=True):  # the backslash first
            escape = dumps(chr(byte))[1:-1].encode()
            data, growth[byte] = data.replace(bytes([byte]), escape), len(escape) - 1
        self._data = data
        self._special = special.astype(np.int32)
        self._shifts = growth[bytes_[special]].cumsum()

    def _moved(self, positions: Array) -> Array:
        offsets = self._offsets.take(positions)
        if not len(self._special):
            return offsets
        if (offsets[1:] >= offsets[:-1]).all():
            counts = np.diff(offsets.searchsorted(self._special, "right"), append=len(offsets))
            offsets[len(offsets) - counts.sum() :] += np.repeat(self._shifts.astype(np.int32), counts)
            return offsets
        return offsets + np.append(0, self._shifts).take(self._special.searchsorted(offsets))

    def between(self, starts: Array, ends: Array) -> Field:
        return Field.slices(self._data, self._moved(starts), self._moved(ends))


@cache
def _millionths() -> tuple[Field, Field]:
    """Three decimals and three more, each without the zeros that would end the number."""
    high = [f"{n / 1000:.3f}" for n in range(1001)] + [repr(n / 1000) for n in range(1001)]
    return Field.of(high), Field.of([f"{n:03d}".rstrip("0") for n in range(1000)])


def _confidences(values: F64) -> list[Field]:
    high, low = np.divmod(np.rint(values * 1e6).astype(np.int32), np.int32(1000))
    return [_millionths()[0].chosen(high + 1001 * (low == 0)), _millionths()[1].chosen(low)]


def _named(key: str, column: Labels) -> Field:
    return token_fields.labels(Labels([f',"{key}":{dumps(name)}' for name in column.names], column.numbers))


def _spans(
    text: Escaped, passage: Passage, starts: Array, ends: Array, line_starts: Array, shift: int
) -> Fields:
    """`shift` is how many characters of the line came in earlier pieces."""
    if passage.hides or passage.stray_blanks:
        places = passage.original_places
        starts_at, ends_at, line_starts = places(starts), places(ends, True), places(line_starts)
    else:
        starts_at, ends_at = starts, ends
    first, last = starts_at - line_starts, ends_at - line_starts
    return [
        text.between(starts, ends),
        '","start":',
        *numbers(first + shift),
        ',"end":',
        *numbers(last + shift),
    ]


def _token_fields(tokens: Segmentation, text: Escaped, shift: int) -> Fields:
    text = Escaped(tokens.respelled) if tokens.respelled else text
    line_starts = tokens.by_row(tokens.passage.line_starts)
    each = [*_spans(text, tokens.passage, tokens.starts, tokens.ends, line_starts, shift)]
    if tokens.tags:
        each.append(_named("tag", tokens.tags))
    if tokens.confidences is not None:
        each += [',"confidence":', *_confidences(tokens.confidences)]
    return each


def _entities(tokens: Segmentation, text: Escaped, shift: int) -> Field:
    assert tokens.chunks
    firsts, ends, types = tokens.chunks
    line_rows = firsts.searchsorted(tokens.line_rows)
    line_starts = np.repeat(tokens.passage.line_starts, np.diff(line_rows))
    spans = _spans(text, tokens.passage, tokens.starts[firsts], tokens.ends[ends - 1], line_starts, shift)
    return joined_lines(line_rows, ['{"text":"', *spans, _named("type", types), "}"], ",")


def _line_texts(passage: Passage, text: Escaped) -> Field:
    if blanks := passage.stray_blanks:
        text = Escaped(
            replace(passage, data=blanks.original, offsets=passage.original_offsets.astype(np.int32))
        )
    return text.between(passage.line_starts, passage.line_ends)


def write(pieces: Iterable[Piece]) -> Iterator[bytes | memoryview]:
    if isinstance(pieces, LongLine):
        yield b'{"text":"'
        yield from (dumps(own)[1:-1].encode() for own in pieces.texts())
        yield b'","tokens":['
    entities: list[Field] = []
    for tokens, words_before, shift, ends_line in pieces:
        text, filled = Escaped(tokens.passage), np.diff(tokens.line_rows) > 0
        opening: list[Field | str] = [table("", "," * bool(words_before) + '{"text":"').chosen(filled)]
        closing: list[Field | str] = [table("]" * ends_line, "}" + "]" * ends_line).chosen(filled)]
        if not isinstance(pieces, LongLine):
            opening[:0] = '{"text":"', _line_texts(tokens.passage, text), '","tokens":['
        if tokens.alternatives is not None:
            ranked = (
                [{"words": words, "probability": p} for words, p in line] for line in tokens.alternatives
            )
            closing += [',"nbest":', Field.of(list(map(dumps, ranked)))]
        if tokens.chunks and (len(tokens.chunks.firsts) or (ends_line and not entities)):
            entities.append(_entities(tokens, text, shift))
        if entities and ends_line:
            closing += [',"entities":[', *[part for each in entities for part in (",", each)][1:], "]"]
        each = _token_fields(tokens, text, shift)
        yield from join(tokens.line_rows, opening, each, '},{"text":"', [*closing, "}\n" * ends_line])
