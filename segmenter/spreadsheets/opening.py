"""Telling what kind of table a file is."""

import os
import warnings

from segmenter.base.errors import InputWarning, OptionError
from segmenter.base.storage import StrPath
from segmenter.files.blocks import TEXT_TABLE_SUFFIXES, WORKBOOK_SUFFIXES
from segmenter.files.reading import TextReader
from segmenter.spreadsheets.books import workbook_kind
from segmenter.spreadsheets.delimited import DelimitedTable
from segmenter.spreadsheets.json_lines import JsonTable
from segmenter.spreadsheets.rows import Table
from segmenter.spreadsheets.workbook import WorkbookTable


def open_table(path: StrPath, column: str, sheet: str | None, encoding: str | None, errors: str) -> Table:
    if os.path.isfile(path) and (kind := workbook_kind(path)):
        return WorkbookTable(path, column, kind, sheet)
    if sheet is not None:
        raise OptionError(f"{path}: --sheet is for workbooks. Leave it out.")
    probe = TextReader(path, encoding, errors)
    is_json = probe.beginning().lstrip().startswith('{"') or os.fspath(path).lower().endswith(
        (".jsonl", ".ndjson")
    )
    table = (JsonTable if is_json else DelimitedTable)(path, column, encoding, errors)
    table.take_over(probe)
    return table


def hint_at_column(path: StrPath) -> None:
    """For a file that is about to be read as text."""
    name = os.fspath(path).lower().removesuffix(".gz")
    if name.endswith(WORKBOOK_SUFFIXES) and os.path.isfile(path) and (kind := workbook_kind(path)):
        next(WorkbookTable(path, "", kind).rows())  # fails, with the names of its columns
    if name.endswith(TEXT_TABLE_SUFFIXES) and os.path.isfile(path):
        warnings.warn(f"{path}: read as plain text. For one column, pass --column NAME.", InputWarning, 2)
