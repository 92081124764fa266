"""The unit in which all input is read and worked on."""

from segmenter.base.records import record


@record
class Block:
    """Whole lines, each ending in LF. `data` is meant to be UTF-8, but only `Reader.decode` checks."""

    data: bytes
    first_line: int


# A table's rows pass for lines, so the core need know no more of them than this.
TEXT_TABLE_SUFFIXES = (".csv", ".tsv", ".jsonl", ".ndjson")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
ITEM_BREAK = "\x1f"  # between the items of a new cell; it is whitespace, so never part of a word
CELL_BREAK = "\v"  # stands for a line break inside a cell, since a row takes one line
