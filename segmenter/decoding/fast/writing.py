"""Writing a batch's words as bytes. Stores are whole words; what overshoots is written over next."""

import json
from functools import cache
from typing import NamedTuple

import numpy as np

from segmenter.arrays import I64, U8
from segmenter.decoding.fast.utf8 import LINE_FEED
from segmenter.decoding.fast.workspace import Batch
from segmenter.decoding.plain import MARGIN
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import load_word, store_word
from segmenter.text.properties import SPACE

SEPARATED_GROWTH, JSON_GROWTH = 2, 64  # the most output bytes for one source byte
_NUMBERS = 1000


@step
def write_separated(source: U8, batch: Batch, end: int, separator: int, output: U8) -> int:
    at = written = in_line = 0
    for i in range(MARGIN, end):
        width, cut = batch.widths[i] + 0, batch.cuts[i] + 0
        if batch.flags[i] & cut & SPACE:
            output[written] = LINE_FEED
            ends_line = batch.codes[i] == LINE_FEED
            written += width * ends_line
            in_line *= not ends_line
        else:
            output[written] = separator
            written += cut & in_line
            store_word(output, written, load_word(source, at))
            written, in_line = written + width, 1
        at += width
    return written


def _piece(text: str) -> int:
    """Up to seven bytes, with their count in the eighth."""
    return int.from_bytes(text.encode(), "little") | len(text) << 56


def _pieces(text: str) -> tuple[int, ...]:
    return tuple(_piece(text[at : at + 7]) for at in range(0, len(text), 7))


_TEXT, _TOKENS, _START = _pieces('{"text":"'), _pieces('","tokens":['), _pieces('","start":')
_END, _NEXT, _CLOSE = _piece(',"end":'), _piece("},"), _piece("]}\n")


class JsonPieces(NamedTuple):
    numbers: I64  # each below 1000
    padded_numbers: I64  # likewise, with leading zeros
    escapes: I64  # each byte, as it stands in a JSON string


@cache
def json_pieces() -> JsonPieces:
    escapes = [_piece(json.dumps(chr(b))[1:-1]) if b < 127 else b | 1 << 56 for b in range(256)]
    numbers = [[_piece(form % number) for number in range(_NUMBERS)] for form in ("%d", "%03d")]
    return JsonPieces(*(np.array(pieces, np.int64) for pieces in (*numbers, escapes)))


@inlined
def _put(output: U8, at: int, piece: int) -> int:
    store_word(output, at, piece)
    return at + (piece >> 56)


@inlined
def _put_both(output: U8, at: int, pieces: tuple[int, ...]) -> int:
    return _put(output, _put(output, at, pieces[0]), pieces[1])


@step
def _put_large_number(pieces: JsonPieces, output: U8, at: int, number: int) -> int:
    unit = _NUMBERS if number < _NUMBERS**2 else _NUMBERS**2
    at = _put(output, at, pieces.numbers[number // unit])
    while unit > 1:
        unit //= _NUMBERS
        at = _put(output, at, pieces.padded_numbers[number // unit % _NUMBERS])
    return at


@inlined
def _put_number(pieces: JsonPieces, output: U8, at: int, number: int) -> int:
    if number < _NUMBERS:
        return _put(output, at, pieces.numbers[number])
    return _put_large_number(pieces, output, at, number)


@step
def _put_escaped(pieces: JsonPieces, output: U8, at: int, source: U8, start: int, end: int) -> int:
    for i in range(start, end):
        at = _put(output, at, pieces.escapes[source[i]])
    return at


@inlined
def _put_string(
    pieces: JsonPieces, output: U8, at: int, source: U8, start: int, end: int, escape: bool
) -> int:
    if escape:
        return _put_escaped(pieces, output, at, source, start, end)
    copied = 0
    while True:
        store_word(output, at + copied, load_word(source, start + copied))
        store_word(output, at + copied + 8, load_word(source, start + copied + 8))
        copied += 16
        if copied >= end - start:
            return at + end - start


@step
def write_json(pieces: JsonPieces, source: U8, batch: Batch, end: int, output: U8) -> int:
    """`bounds` lists each cut of a line: its position, and above that its byte in the source."""
    bounds, first, at, written = batch.spare, MARGIN, 0, 0
    while first < end:
        if not batch.widths[first]:
            first += 1
            continue
        i, line_start, count, escape = first, at, 0, False
        while batch.codes[i] != LINE_FEED:
            code = batch.codes[i]
            escape |= (code < 32) | (code == ord('"')) | (code == ord("\\"))
            bounds[count] = (at - line_start) << 32 | i
            count, at, i = count + batch.cuts[i], at + batch.widths[i], i + 1
        bounds[count] = (at - line_start) << 32 | i
        written = _put_string(
            pieces, output, _put_both(output, written, _TEXT), source, line_start, at, escape
        )
        written = opened = _put_both(output, written, _TOKENS)
        for k in range(count):
            start, stop = bounds[k] & 0xFFFFFFFF, bounds[k + 1] & 0xFFFFFFFF
            if batch.flags[start] & SPACE:
                continue
            low, high = line_start + (bounds[k] >> 32), line_start + (bounds[k + 1] >> 32)
            written = _put_string(
                pieces, output, _put_both(output, written, _TEXT), source, low, high, escape
            )
            written = _put_number(pieces, output, _put_both(output, written, _START), start - first)
            written = _put(
                output, _put_number(pieces, output, _put(output, written, _END), stop - first), _NEXT
            )
        written = _put(output, written - (written > opened), _CLOSE)  # over the last comma
        first, at = i + 1, at + 1
    return written
