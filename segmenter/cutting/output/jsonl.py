"""A JSON object for each line."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

import numpy as np

from segmenter.base.arrays import F64, Array
from segmenter.cutting.output import token_fields as columns
from segmenter.cutting.output.fields import Field, Fields, join, joined_lines, numbers
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.jit import Tier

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
        self._data, self._special, self._shifts = (
            data,
            special.astype(np.int32),
            growth[bytes_[special]].cumsum(),
        )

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
    return columns.labels(Labels([f',"{key}":{dumps(name)}' for name in column.names], column.numbers))


def _spans(
    text: Escaped, passage: Passage, starts: Array, ends: Array, line_starts: Array, shift: int
) -> Fields:
    """`shift` is how many characters of the line came in earlier pieces."""
    if not passage.hides:
        first, last = starts - line_starts, ends - line_starts
    else:
        first, last = (passage.places.take(at) - passage.places.take(line_starts) for at in (starts, ends))
    return [
        text.between(starts, ends),
        '","start":',
        *numbers(first + shift),
        ',"end":',
        *numbers(last + shift),
    ]


def _token_fields(found: Segmentation, text: Escaped, shift: int = 0) -> Fields:
    line_starts = found.by_row(found.passage.line_starts)
    each = [*_spans(text, found.passage, found.starts, found.ends, line_starts, shift)]
    if found.tags:
        each.append(_named("tag", found.tags))
    if found.confidences is not None:
        each += [',"confidence":', *_confidences(found.confidences)]
    return each


def _entities(found: Segmentation, text: Escaped, tier: Tier, shift: int = 0) -> Field:
    assert found.chunks
    firsts, ends, types = found.chunks
    line_rows = firsts.searchsorted(found.line_rows)
    line_starts = np.repeat(found.passage.line_starts, np.diff(line_rows))
    spans = _spans(text, found.passage, found.starts[firsts], found.ends[ends - 1], line_starts, shift)
    return joined_lines(line_rows, tier, ['{"text":"', *spans, _named("type", types), "}"], ",")


def write(found: Segmentation, tier: Tier) -> Iterator[memoryview]:
    passage, text = found.passage, Escaped(found.passage)
    each = _token_fields(found, text)
    filled = np.diff(found.line_rows) > 0
    opening = columns.labels(Labels(['","tokens":[', '","tokens":[{"text":"'], filled))
    closing: list[Field | str] = [columns.labels(Labels(["]", "}]"], filled))]
    if found.alternatives is not None:
        ranked = ([{"words": words, "probability": p} for words, p in line] for line in found.alternatives)
        closing += [',"nbest":', Field.of(list(map(dumps, ranked)))]
    if found.chunks:
        closing += [',"entities":[', _entities(found, text, tier), "]"]
    line: Fields = ['{"text":"', text.between(passage.line_starts, passage.line_ends), opening]
    return join(found.line_rows, tier, line, each, '},{"text":"', [*closing, "}\n"])


def write_pieces(
    texts: Callable[[], Iterable[str]], pieces: Iterable[Segmentation], tier: Tier
) -> Iterator[bytes | memoryview]:
    """The pieces of one long line, and the text of each."""
    yield b'{"text":"'
    yield from (dumps(own)[1:-1].encode() for own in texts())
    yield b'","tokens":['
    shift, comma, entities = 0, "", list[bytes]()
    for found, length in zip(pieces, map(len, texts()), strict=True):
        text = Escaped(found.passage)
        if len(found):
            opening, each = [comma + '{"text":"'], _token_fields(found, text, shift)
            yield from join(found.line_rows, tier, opening, each, '},{"text":"', ["}"])
            comma = ","
        if found.chunks:
            spans = _entities(found, text, tier, shift)
            entities.append(spans.pool[: spans.ends[0]].tobytes())
        shift += length
    yield b'],"entities":[' + b",".join(filter(None, entities)) + b"]}\n" if entities else b"]}\n"
