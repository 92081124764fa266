"""The kernel, with its tables and scratch memory, behind Python methods. Safe to share among threads."""

from codecs import utf_8_decode
from typing import Any

import numpy as np

from segmenter.decoding.fast.kernel import FROM_STR, JSON, PADDING, Job, cut_lines
from segmenter.decoding.fast.table_cache import tables_for
from segmenter.decoding.fast.user_tables import compile_user_tables
from segmenter.decoding.fast.utf8 import INVALID
from segmenter.decoding.fast.workspace import new_workspace
from segmenter.decoding.fast.writing import JSON_GROWTH, SEPARATED_GROWTH, json_pieces
from segmenter.decoding.separator import FIELD_SEPARATOR
from segmenter.decoding.setup import Setup
from segmenter.jit import compiled
from segmenter.jit.structs import Struct

_USUAL_SIZE = 3 << 17  # bytes; a larger source gets scratch memory of its own
_PAD = bytes(PADDING)
_LAST_LINE = b"\n" + _PAD
_SEPARATE_FIELDS = FROM_STR + ord(FIELD_SEPARATOR)


class _Scratch:
    def __init__(self, source_size: int) -> None:
        self._workspace = Struct(new_workspace(source_size))
        self.workspace_address = self._workspace.address
        output = np.empty(source_size * SEPARATED_GROWTH + PADDING, np.uint8)
        self.output, self.output_address = output.data, output.ctypes.data


class Engine:
    def __init__(self, setup: Setup) -> None:
        self._kernel = compiled(cut_lines)
        tables, user = (
            tables_for(setup.model, setup.weights),
            compile_user_tables(setup.user, setup.weights.scale),
        )
        self._job = Struct(Job(tables, user, json_pieces(), setup.rules, setup.falls_back))
        self._job_address = self._job.address
        self._idle: list[_Scratch] = []
        self.separate("")  # so that any compiling happens here, on the caller's thread
        # The types never change, and working them out on each call would cost more than a short sentence.
        dispatcher: Any = self._kernel
        self._kernel = dispatcher.get_overload(dispatcher.signatures[0])

    def _borrow(self, source_size: int) -> _Scratch:
        try:
            return self._idle.pop() if source_size <= _USUAL_SIZE else _Scratch(source_size)
        except IndexError:
            return _Scratch(_USUAL_SIZE)

    def separate(self, text: str) -> str:
        """`text` with FIELD_SEPARATOR between words, and no whitespace but its line feeds."""
        source = text.encode("utf-8", "surrogatepass") + _LAST_LINE
        scratch = self._borrow(len(source))
        size = self._kernel(
            source, self._job_address, scratch.workspace_address, scratch.output_address, _SEPARATE_FIELDS
        )
        separated = utf_8_decode(scratch.output[: size - 1], "surrogatepass", True)[0]
        if len(source) <= _USUAL_SIZE:
            self._idle.append(scratch)
        return separated

    def render(self, lines: bytes, separator: int | None) -> memoryview | None:
        """Lines that end in LF, as words with a byte between them, or else as JSON. None for bad UTF-8."""
        source = lines + _PAD
        scratch = self._borrow(len(source))
        output = np.empty(len(source) * (JSON_GROWTH if separator is None else SEPARATED_GROWTH), np.uint8)
        style = JSON if separator is None else separator
        size = self._kernel(source, self._job_address, scratch.workspace_address, output.ctypes.data, style)
        if len(source) <= _USUAL_SIZE:
            self._idle.append(scratch)
        return None if size == INVALID else output[:size].data
