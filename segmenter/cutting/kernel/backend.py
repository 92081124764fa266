"""The kernel, with its tables and scratch memory, behind Python methods. Safe to share among threads."""

import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.cutting.kernel.batches import (
    DECLINED,
    PACKED,
    PADDING,
    ROWS,
    SCORES,
    STRING,
    STRINGS,
    SURROGATES,
    Job,
    cut_lines,
)
from segmenter.cutting.kernel.strings import Ready, cut_strings, items_of, new_ready
from segmenter.cutting.kernel.tables.cache import tables_for
from segmenter.cutting.kernel.tables.user import bans_of, compile_user_tables
from segmenter.cutting.kernel.workspace import Workspace, most_positions, new_workspace
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Chart, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.files.reading import count_lines
from segmenter.jit import Struct, Tier
from segmenter.jit.arguments import pack
from segmenter.jit.builtin import replacing
from segmenter.jit.linking import holding_the_gil

_USUAL_POSITIONS = 3 << 17  # a larger source gets scratch memory of its own
_arguments = struct.Struct("7q").pack


def _kernel(
    job: Job, workspace: Workspace, ready: Ready, source: int, size: int, output: int, options: int
) -> int:
    """One entry for both, so that what they share is compiled once."""
    if options & (STRING | STRINGS):
        return cut_strings(job, workspace, ready, items_of(source) if options & STRINGS else source, size)
    return cut_lines(job, workspace, source, size, output, options)


class _Scratch:
    def __init__(self, positions: int) -> None:
        self.workspace, self.is_shared = Struct(new_workspace(positions)), positions == _USUAL_POSITIONS
        source, output = np.empty(positions + PADDING, np.uint8), np.empty(2 * positions + PADDING, np.uint8)
        self.source, self.source_address = source.data, source.ctypes.data
        self.output, self.output_address = output.data, output.ctypes.data
        ready, self._ready_words = new_ready()
        self.ready = Struct(ready)
        self.addresses = self.workspace.address, self.ready.address

    def kept(self, array: Array) -> Array:
        return array.copy() if self.is_shared else array


class Engine:
    def __init__(self, settings: Settings, tier: Tier) -> None:
        """Raises NoKernel."""
        self._job, scratch = self._job_of(settings, tier), _Scratch(_USUAL_POSITIONS)
        self._idle = [scratch]
        entry = tier.entry(_kernel, pack((self._job, scratch.workspace, scratch.ready, 0, 0, 0, 0))[0])
        self._entry, self._entry_with_gil = entry, holding_the_gil(entry)

    @staticmethod
    def _job_of(settings: Settings, tier: Tier) -> Struct[Job]:
        tables = tables_for(settings.model, settings.weights, tier)
        switches = settings.rules, settings.falls_back, settings.joins_doubled_words
        return Struct(Job(tables, compile_user_tables(settings, tier), *switches))

    def _run(self, data: bytes, options: int) -> tuple[_Scratch, int]:
        """The caller gives the scratch memory back when it has read the result."""
        size = len(data)
        if (
            size < _USUAL_POSITIONS // 5
            or (needed := most_positions(size, count_lines(data) if options & ROWS else 1024))
            <= _USUAL_POSITIONS
        ):
            scratch = self._borrow()
        else:
            scratch = _Scratch(needed)
        scratch.source[:size] = data
        addresses = self._job.address, *scratch.addresses, scratch.source_address
        return scratch, self._entry(_arguments(*addresses, size, scratch.output_address, options))

    def _borrow(self) -> _Scratch:
        try:
            return self._idle.pop()
        except IndexError:
            return _Scratch(_USUAL_POSITIONS)

    def _release(self, scratch: _Scratch) -> None:
        if scratch.is_shared:
            self._idle.append(scratch)

    def shortcut(self) -> Callable[[str], Any]:
        """`words` with no Python on the way. It gives the text back if it cannot cut it, or is in use."""
        scratch, job = self._borrow(), self._job
        return replacing(
            self._entry,
            lambda cell: _arguments(job.address, *scratch.addresses, cell, 1, 0, STRING),
            (scratch, job),
        )

    def words(self, text: str) -> list[str] | None:
        holder: list[Any] = [text]
        return None if self.replace_by_words(holder) else holder[0]

    def replace_by_words(self, texts: list[Any]) -> int:
        """Put each `str`'s bare cut in its place. Returns how many are left, which take the staged route."""
        scratch = self._borrow()
        workspace, ready = scratch.addresses
        left = self._entry_with_gil(
            _arguments(self._job.address, workspace, ready, id(texts), len(texts), 0, STRINGS)
        )
        self._idle.append(scratch)
        return left

    def separated(self, data: bytes, separator: int) -> bytes | None:
        """The bare cut of a file's lines, with a byte between words. None if it takes the staged route."""
        scratch, size = self._run(data, separator)
        output = None if size == DECLINED else bytes(scratch.output[:size])
        self._release(scratch)
        return output

    def packed(self, data: bytes) -> tuple[U8, I32, I32] | None:
        """The same as Arrow keeps it: the words' bytes, the words' bounds, and the lines' among those."""
        scratch, size = self._run(data, PACKED)
        rows, found = scratch.workspace.fields.rows, None
        if size != DECLINED:
            words, lines, _ = rows.counts.tolist()
            found = (
                np.array(scratch.output[:size]),
                rows.ends[: words + 1].copy(),
                rows.line_rows[: lines + 1].copy(),
            )
        self._release(scratch)
        return found

    def cut(self, data: bytes, keep_chart: bool, surrogates: bool) -> Segmentation | None:
        """None for bytes that are not UTF-8."""
        may_chart = keep_chart or self._job.fields.user.forbids
        scratch, size = self._run(data, ROWS | SURROGATES * surrogates | SCORES * may_chart)
        found = None if size == DECLINED else self._segmentation(data, scratch, size, keep_chart)
        self._release(scratch)
        return found

    def _segmentation(self, data: bytes, scratch: _Scratch, size: int, keep_chart: bool) -> Segmentation:
        (batch, rows, _), kept, user = scratch.workspace.fields, scratch.kept, self._job.fields.user
        count, lines, hidden = rows.counts.tolist()
        bounds = kept(rows.line_starts[:lines]), kept(rows.line_ends[:lines])
        passage, chart = (
            Passage(data, kept(batch.codes[:size]), kept(batch.offsets[:size]), *bounds, hidden > 0),
            None,
        )
        if keep_chart or user.forbids:
            bans = bans_of(user, batch.forbidden[: size * user.forbids])
            if keep_chart or len(bans):
                scores = kept(batch.tag_scores[: 4 * size]).reshape(-1, 4)
                chart = Chart(scores, kept(batch.gaps[:size]), kept(batch.cuts[:size]), bans)
        words = kept(rows.starts[:count]), kept(rows.ends[:count])
        return Segmentation(passage, *words, kept(rows.line_rows[: lines + 1]), chart)
