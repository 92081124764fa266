"""The kernel, with its tables and working memory, as a Backend that is its own FastCutter."""

import struct
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.cutting.backend import Cut
from segmenter.cutting.kernel.arguments import (
    CHART,
    DECLINED,
    PACKED,
    PADDING,
    ROWS,
    STRING,
    STRINGS,
    SURROGATES,
    Setup,
    StringScratch,
    new_string_scratch,
)
from segmenter.cutting.kernel.tables.cache import tables_for
from segmenter.cutting.kernel.tables.dropped import dropped_by
from segmenter.cutting.kernel.tables.user import build_user_tables, forbidden_spans
from segmenter.cutting.kernel.workspace import most_positions, new_workspace
from segmenter.cutting.long_words.table import bundled_table, empty_table
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Chart, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.files.blocks import count_lines
from segmenter.native import Struct, library
from segmenter.native.arguments import pack
from segmenter.native.builtin import as_builtin, holding_the_gil

_USUAL_POSITIONS = 3 << 17
_MOST_POSITIONS = 4 * _USUAL_POSITIONS  # memory up to this size is reused; a larger source gets its own
_NO_STRINGS = Struct(new_string_scratch(is_used=False)[0])
_arguments = struct.Struct("7q").pack


class _Memory:
    """All that one call writes to. A thread borrows one, and gives it back when it has read the result."""

    def __init__(self, positions: int) -> None:
        self.workspace, self.positions = Struct(new_workspace(positions)), positions
        self.is_reused = positions <= _MOST_POSITIONS
        source, output = np.empty(positions + PADDING, np.uint8), np.empty(2 * positions + PADDING, np.uint8)
        self.source, self.source_address = source.data, source.ctypes.data
        self.output, self.output_address = output.data, output.ctypes.data

    @cached_property
    def strings(self) -> Struct[StringScratch]:
        strings, self._cached_words = new_string_scratch(is_used=True)
        return Struct(strings)

    def kept(self, array: Array) -> Array:
        return array.copy() if self.is_reused else array


class KernelBackend:
    def __init__(self, settings: Settings, word_filter: WordFilter) -> None:
        tables, memory = tables_for(settings.model, settings.weights), _Memory(_USUAL_POSITIONS)
        switches = (
            settings.rules,
            settings.falls_back,
            settings.joins_doubled_words,
            settings.model.joins_dotted_names,
            settings.joins_long_words,
        )
        long_words = bundled_table() if settings.joins_long_words else empty_table()
        user, dropped = build_user_tables(settings), dropped_by(word_filter)
        self._setup = Struct(Setup(tables, user, *switches, long_words, dropped))
        self._idle = [memory]
        signature, _ = pack((self._setup, memory.workspace, _NO_STRINGS, 0, 0, 0, 0))
        self._library = library.loaded()
        self._entry = self._library.entry(f"{__package__}.entry.cut", signature)
        self._entry_with_gil = holding_the_gil(self._entry)

    @property
    def fast_cutter(self) -> "KernelBackend":
        return self

    def _borrow(self) -> _Memory:
        try:
            return self._idle.pop()
        except IndexError:
            return _Memory(_USUAL_POSITIONS)

    def _run(self, data: bytes, options: int, read: Callable[[_Memory, int], Any]) -> Any:
        """What `read` makes of the kernel's result, or None if the kernel declined."""
        size, needed = len(data), 0
        if size >= _USUAL_POSITIONS // 5:  # any shorter source fits, however many lines it has
            needed = most_positions(size, count_lines(data) if options & ROWS else 1024)
        memory = self._borrow() if needed <= _MOST_POSITIONS else _Memory(needed)
        if needed > memory.positions:
            memory = _Memory(_MOST_POSITIONS)
        memory.source[:size] = data
        addresses = self._setup.address, memory.workspace.address, _NO_STRINGS.address, memory.source_address
        size = self._entry(_arguments(*addresses, size, memory.output_address, options))
        result = None if size == DECLINED else read(memory, size)
        if memory.is_reused:
            self._idle.append(memory)
        return result

    def best_path(self, data: bytes, keep_chart: bool, from_file: bool) -> Segmentation:
        user = self._setup.fields.user

        def read(memory: _Memory, size: int) -> Segmentation:
            (batch, rows, _), kept, chart = memory.workspace.fields, memory.kept, None
            count, lines, hidden = rows.counts.tolist()
            bounds = kept(rows.line_starts[:lines]), kept(rows.line_ends[:lines])
            passage = Passage(data, kept(batch.codes[:size]), kept(batch.offsets[:size]), *bounds, hidden > 0)
            if keep_chart or user.forbids:
                forbidden = forbidden_spans(user, batch.forbidden[: size * user.forbids])
                if keep_chart or len(forbidden):
                    scores = kept(batch.tag_scores[: 4 * size]).reshape(-1, 4)
                    chart = Chart(scores, kept(batch.gaps[:size]), kept(batch.cuts[:size]), forbidden)
            words = kept(rows.starts[:count]), kept(rows.ends[:count])
            return Segmentation(passage, *words, kept(rows.line_rows[: lines + 1]), chart)

        options = ROWS | SURROGATES * (not from_file) | CHART * (keep_chart or user.forbids)
        if (tokens := self._run(data, options, read)) is None:
            data.decode()  # the kernel declines only what is not UTF-8, and this says where
        return tokens

    def separated(self, data: bytes, separator: int) -> bytes | None:
        return self._run(data, separator, lambda memory, size: bytes(memory.output[:size]))

    def packed(self, data: bytes) -> tuple[U8, I32, I32] | None:
        def read(memory: _Memory, size: int) -> tuple[U8, I32, I32]:
            rows = memory.workspace.fields.rows
            words, lines, _ = rows.counts.tolist()
            return (
                np.array(memory.output[:size]),
                rows.ends[: words + 1].copy(),
                rows.line_rows[: lines + 1].copy(),
            )

        return self._run(data, PACKED, read)

    def replace_by_words(self, texts: list[Any]) -> int:
        if not _NO_STRINGS.fields.items_offset:
            return len(texts)
        memory = self._borrow()
        addresses = self._setup.address, memory.workspace.address, memory.strings.address
        left = self._entry_with_gil(_arguments(*addresses, id(texts), len(texts), 0, STRINGS))
        self._idle.append(memory)
        return left

    def as_function(self, fallback: Cut) -> Cut:
        """With memory of its own, and no Python between the caller and the kernel."""
        if not _NO_STRINGS.fields.items_offset:
            return fallback
        memory = self._borrow()
        addresses = self._setup.address, memory.workspace.address, memory.strings.address

        def arguments(cell: int) -> bytes:
            return _arguments(*addresses, cell, 1, 0, STRING)

        return as_builtin(self._library, self._entry, arguments, fallback, owner=(self, memory))
