"""What every format is made of: fields, each with a piece of bytes for every row or line, joined in order."""

import sys
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Array, Matrix, spread
from segmenter.native import inlined, is_loaded, kernel, step
from segmenter.native.intrinsics import copy_sixteen, load_int32, pointer_to, shifted

_SLACK = bytes(16)  # pieces are copied sixteen bytes at a time
_CHUNK = 4 << 20
_STRIP = 128  # rows whose pieces are looked up together
_ROWS_AT_ONCE = 1 << 15  # on the plain path
_SAME, _IN_TURN, _CHOSEN = range(3)


class Field(NamedTuple):
    """Piece k is pool[starts[k]:ends[k]]. Rows take the pieces in turn, or those that `choices` names."""

    pool: U8
    starts: I32
    ends: I32
    choices: I32 | None = None

    @classmethod
    def slices(cls, data: bytes, starts: Array, ends: Array) -> "Field":
        return cls(np.frombuffer(data + _SLACK, np.uint8), _int32(starts), _int32(ends))

    @classmethod
    def of(cls, strings: Sequence[str]) -> "Field":
        pieces = [string.encode("utf-8", "surrogateescape") for string in strings]
        bounds = np.cumsum([0, *map(len, pieces)])
        return cls.slices(b"".join(pieces), bounds[:-1], bounds[1:])

    def chosen(self, choices: Array) -> "Field":
        return self._replace(choices=_int32(choices))

    def replaced(self, rows: Array, strings: Sequence[str]) -> "Field":
        new, starts, ends = Field.of(strings), self.starts.copy(), self.ends.copy()
        starts[rows], ends[rows] = new.starts + len(self.pool), new.ends + len(self.pool)
        return Field(np.append(self.pool, new.pool), starts, ends)


Fields = Sequence[Field | str]  # a string is the same in every row


def _int32(values: Array) -> I32:
    return np.ascontiguousarray(values, np.int32)


@lru_cache(maxsize=256)
def table(*strings: str) -> Field:
    return Field.of(strings)


@cache
def _small_numbers() -> Field:
    return Field.of([form % number for form in ("%d", "%04d") for number in range(10_000)])


def numbers(values: Array) -> list[Field]:
    """Whole numbers in decimal."""
    most = int(values.max(initial=0))
    if most < 100:
        return [table(*map(str, range(100))).chosen(values)]
    if most < 10_000:
        return [_small_numbers().chosen(values)]
    high, low = np.divmod(values, 10_000)
    least = int(high.min())
    highs = Field.of([str(number or "") for number in range(least, most // 10_000 + 1)])
    return [highs.chosen(high - least), _small_numbers().chosen(low + 10_000 * (high > 0))]


@inlined
def _copy(source: int, size: int, output: U8, at: int) -> None:
    copy_sixteen(output, at, pointer_to(source), 0)
    copied = 16
    while copied < size:
        copy_sixteen(output, at + copied, pointer_to(source), copied)
        copied += 16


@step
def _look_up(plan: I64, first: int, end: int, row: int, rows: int, pieces: I64) -> None:
    """The address and size of some fields' pieces, in the order of writing, for `rows` rows or lines.

    Each row of `plan` has a field's four addresses and its way of choosing.
    """
    for field in range(first, end):
        pool = plan[field, 0]
        starts = plan[field, 1]
        ends = plan[field, 2]
        choices = plan[field, 3]
        way = plan[field, 4]
        own, pitch = shifted(pieces, 2 * (field - first)), 2 * (end - first)
        for k in range(rows):
            piece = load_int32(choices, row + k) if way == _CHOSEN else (row + k) * (way == _IN_TURN)
            start = load_int32(starts, piece)
            own[k * pitch], own[k * pitch + 1] = pool + start, load_int32(ends, piece) - start


@step
def _put(pieces: I64, count: int, output: U8, at: int) -> int:
    """Sizes are loaded ahead of the stores whose addresses they decide."""
    size, following = pieces[1], pieces[3]
    for k in range(count):
        ahead = pieces[2 * k + 5]
        _copy(pieces[2 * k], size, output, at)
        at, size, following = at + size, following, ahead
    return at


@kernel
def _join(
    plan: Matrix[I64],
    bounds: tuple[int, int],
    line_rows: I32,
    resume: I64,
    buffer: U8,
    enough: int,
    scratch: I64,
) -> int:
    """Write until there are `enough` bytes. `resume` is the next line and row, or -1 for a line's opening."""
    output, (between, closing), written = pointer_to(buffer), bounds, 0
    of_line = pointer_to(scratch)
    of_rows = shifted(pointer_to(scratch), 2 * len(plan))
    each = closing - between
    line, row, known, known_end = resume[0], resume[1], 0, 0
    while line < len(line_rows) - 1 and written < enough:
        first, end = line_rows[line], line_rows[line + 1]
        if row < 0:
            _look_up(plan, 0, between, line, 1, of_line)
            written, row = _put(of_line, between, output, written), first
        while row < end and written < enough:
            if row >= known_end:
                known, known_end = row, min(row + _STRIP, line_rows[-1])
                _look_up(plan, between, closing, known, known_end - known, of_rows)
            stop, skipped = min(end, known_end), np.int64(row == first)
            pieces = shifted(of_rows, 2 * ((row - known) * each + skipped))
            written, row = _put(pieces, (stop - row) * each - skipped, output, written), stop
        if row == end:
            _look_up(plan, closing, len(plan), line, 1, of_line)
            written = _put(of_line, len(plan) - closing, output, written)
            line, row = line + 1, -1
    resume[0], resume[1] = line, row
    return written


class _Joiner:
    def __init__(self, opening: Fields, each: Fields, closing: Fields, line_rows: Array) -> None:
        given = [*opening, *each, *closing]
        self.fields = [table(field) if isinstance(field, str) else field for field in given]
        self.ways = [
            _SAME if isinstance(f, str) else _IN_TURN if f.choices is None else _CHOSEN for f in given
        ]
        self.bounds, self.line_rows = (len(opening), len(opening) + len(each)), _int32(line_rows)

    def compiled(self) -> Iterator[memoryview]:
        plan = np.array(
            [
                [*(0 if a is None else a.ctypes.data for a in f), w]
                for f, w in zip(self.fields, self.ways, strict=True)
            ]
        )
        resume, scratch = np.array([0, -1]), np.zeros(2 * (_STRIP + 2) * len(plan) + 8, np.int64)
        # The most that a strip of rows can add.
        longest = sum(
            min(_STRIP * int(sizes.max(initial=0)), int(sizes.sum()) if way == _IN_TURN else sys.maxsize)
            for way, sizes in zip(
                self.ways, (field.ends - field.starts for field in self.fields), strict=True
            )
        )
        while resume[0] < len(self.line_rows) - 1:
            buffer = np.empty(_CHUNK + longest + len(_SLACK), np.uint8)
            size = _join(plan, self.bounds, self.line_rows, resume, buffer, _CHUNK, scratch)
            yield buffer[:size].data

    def _plain_piece(self, lines: Array, rows: Array, opens: Array, closes: Array) -> memoryview:
        """Each step is one row, perhaps with its line's opening and closing. Row -1 is none."""
        (between, closing), pieces = self.bounds, []
        for at, (field, way) in enumerate(zip(self.fields, self.ways, strict=True)):
            wanted = (
                opens if at < between else closes if at >= closing else ~opens if at == between else rows >= 0
            )
            index = (rows if between <= at < closing else lines)[wanted] * (way != _SAME)
            index = index if field.choices is None else field.choices[index]
            pieces.append((wanted, field.starts[index], field.ends[index]))
        sizes = np.zeros((len(rows), len(pieces)), np.int64)
        for at, (wanted, starts, ends) in enumerate(pieces):
            sizes[wanted, at] = ends - starts
        places, output = sizes.cumsum().reshape(sizes.shape), np.empty(sizes.sum(), np.uint8)
        for at, (wanted, starts, ends) in enumerate(pieces):
            stops = places[wanted, at]
            output[spread(stops - (ends - starts), stops)] = self.fields[at].pool[spread(starts, ends)]
        return output.data

    def plain(self) -> Iterator[memoryview]:
        line_rows, counts = self.line_rows, np.diff(self.line_rows)
        step_ends = np.cumsum(np.maximum(counts, 1))
        for first in range(0, int(step_ends[-1]) if len(counts) else 0, _ROWS_AT_ONCE):
            steps = np.arange(first, min(first + _ROWS_AT_ONCE, step_ends[-1]))
            lines = step_ends.searchsorted(steps, "right")
            left = step_ends[lines] - steps
            rows = np.where(counts[lines] > 0, line_rows[lines + 1] - left, -1)
            yield self._plain_piece(lines, rows, left >= counts[lines], left == 1)


def join(
    line_rows: Array,
    opening: Fields = (),
    each: Fields = (),
    between: str = "",
    closing: Fields = (),
) -> Iterator[memoryview]:
    """For each line: its `opening`, `each` for its rows with `between` between them, and its `closing`."""
    joiner = _Joiner(opening, [between, *each], closing, line_rows)
    return joiner.compiled() if is_loaded() else joiner.plain()


def joined_lines(line_rows: Array, each: Fields, between: str = "") -> Field:
    """Each line's rows as one piece. They must hold no line feed."""
    data = b"".join(join(line_rows, (), each, between, ["\n"]))
    ends = (np.frombuffer(data, np.uint8) == ord("\n")).nonzero()[0]
    return Field.slices(data, np.append(0, ends + 1)[:-1], ends)
