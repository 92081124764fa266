"""The unit in which all input is read and worked on."""

import numpy as np

from segmenter.base.records import record

MAX_LINE_BYTES = 256 << 20


@record
class Block:
    """Whole lines, each ending in LF. `data` is meant to be UTF-8, but only `Reader.decode` checks."""

    data: bytes
    first_line: int


def count_lines(data: bytes) -> int:
    """Several times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


# A table's rows pass for lines, so the core need know no more of them than this.
TEXT_TABLE_SUFFIXES = (".csv", ".tsv", ".jsonl", ".ndjson")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
ITEM_BREAK = "\x1f"  # between the items of a new cell; it is whitespace, so never part of a word
CELL_BREAK = "\v"  # stands for a line break inside a cell, since a row takes one line
