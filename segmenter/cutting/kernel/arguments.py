"""What Python passes to the kernel, beside a Workspace. With this alone, a run need not import the steps."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.cutting.kernel.tables.dropped import Dropped
from segmenter.cutting.kernel.tables.layout import Tables
from segmenter.cutting.kernel.tables.user import UserTables
from segmenter.cutting.kernel.workspace import BATCH
from segmenter.cutting.long_words.table import LongTable
from segmenter.native.builtin import list_items_offset
from segmenter.native.library import python_function

PADDING = 64  # bytes after the source and the output, so that whole vectors can be loaded and stored
DECLINED = -1  # the source is not UTF-8, or a bare cut met a forbidden word
# A call's options. Bits 0 to 7 are the separator, for the default result: lines of separated words.
SEPARATOR_MASK = 0xFF
ROWS, CHART, PACKED = 1 << 8, 1 << 9, 1 << 10  # the result is a Segmentation; with its chart; Arrow's buffers
SURROGATES = 1 << 11  # the source may hold surrogates, as a str's bytes may
STRING, STRINGS = 1 << 12, 1 << 13  # the source is a cell with a str; a list of them. See `strings`
SLOT_BITS = 16  # the cache of words in StringScratch has 2 to this many slots


class Setup(NamedTuple):
    """Settings, as the kernel reads them."""

    tables: Tables
    user: UserTables
    rules: int
    falls_back: int
    joins_doubled_words: int
    joins_dotted_names: int
    joins_long_words: int
    long_words: LongTable
    dropped: Dropped


class PythonApi(NamedTuple):
    """Addresses of functions."""

    PyList_New: int
    PyUnicode_GetLength: int
    PyUnicode_AsUCS4: int
    PyUnicode_FromKindAndData: int
    Py_IncRef: int
    Py_DecRef: int
    PyEval_SaveThread: int
    PyEval_RestoreThread: int


class StringScratch(NamedTuple):
    python: PythonApi
    items_offset: int  # where a list keeps the address of its items; 0 if this Python's layout is unknown
    slots: int  # the address of a cache:  | key | str | key | str | …
    text_ends: I32  # in a batch


def new_string_scratch(is_used: bool) -> tuple[StringScratch, Array]:
    """Also returns the array behind `slots`, which owns the cached words. An unused one is empty."""
    slots = np.zeros(is_used << SLOT_BITS, [("key", np.int64), ("word", object)])
    python = PythonApi(*map(python_function, PythonApi._fields))
    return StringScratch(python, list_items_offset(), slots.ctypes.data, np.zeros(BATCH, np.int32)), slots
