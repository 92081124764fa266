"""Writing a table back with a column added, and writing new ones. No cell that we add is a formula."""

import codecs
import csv
import json
import math
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from types import SimpleNamespace
from typing import Any

from segmenter.base.errors import InputWarning, OptionError, quoted
from segmenter.files.blocks import ITEM_BREAK
from segmenter.spreadsheets.delimited import DelimitedTable
from segmenter.spreadsheets.headers import unused_name
from segmenter.spreadsheets.json_lines import JsonTable
from segmenter.spreadsheets.new_column import add_column
from segmenter.spreadsheets.rows import Rows, Table
from segmenter.spreadsheets.workbook import WorkbookTable
from segmenter.spreadsheets.xlsx_archive import copy_of, new_workbook, parts_of

_FORMULA_START = re.compile("^(?=[=+@＝＋－＠-])", re.MULTILINE)
_CONTROLS = re.compile("[\0-\x09\x0b-\x1e]")
Write = Callable[[bytes], object]


def _quoted_cells(lines: str, delimiter: str, quotes_marks: bool) -> list[str]:
    cells = _FORMULA_START.sub("'", lines).split("\n")[:-1]
    needs_quotes = re.compile("[" + re.escape(delimiter + "\r" + '"' * quotes_marks) + "]").search
    return ['"' + cell.replace('"', '""') + '"' if needs_quotes(cell) else cell for cell in cells]


def _csv_lines(rows: Iterable[Sequence[object]], delimiter: str) -> list[str]:
    lines: list[str] = []
    sink: Any = SimpleNamespace(write=lines.append)
    csv.writer(sink, delimiter=delimiter).writerows(rows)
    return lines


class TableWriter:
    """Takes rows, with a line for each one's new cell. Cells with a `joiner` are lists of items."""

    def __init__(self, table: Table, name: str, joiner: str | None, write: Write, suffix: str) -> None:
        """`suffix` is the output's."""
        self._table, self._name, self._joiner, self._write, self._suffix = table, name, joiner, write, suffix
        self._has_begun = False

    def add(self, rows: Rows | None, lines: str = "") -> None:
        table = self._table
        if not self._has_begun and (heading := table.heading):
            names = [""] * len(heading.cells)
            names[-1:] = [unused_name(self._name, table.header)] if table.header else names[-1:]
            self._add(heading, "".join(f"{name}\n" for name in names))
        self._has_begun = True
        if rows:
            self._add(rows, lines)

    def _add(self, rows: Rows, lines: str) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        self.add(None)
        if isinstance(self._table, WorkbookTable) and not isinstance(self, WorkbookCopier):
            self._table.warn_of_formulas()


class DelimitedWriter(TableWriter):
    marks_encoding = True  # without a byte-order mark, Excel takes UTF-8 for the local code page

    def _add(self, rows: Rows, lines: str) -> None:
        table = self._table
        own = table.delimiter if isinstance(table, DelimitedTable) else None
        # Excel splits a file named .csv at TABs only if it is UTF-16.
        fitting = {".tsv": "\t", ".csv": "," if own == "\t" else own}.get(self._suffix, own)
        delimiter, width = fitting or ",", table.width + 1
        spelled = table.spelled(rows.cells)
        sources = rows.sources if delimiter == own else _csv_lines(spelled, delimiter)
        is_unquoted = isinstance(table, DelimitedTable) and delimiter == own and table.is_quoted is False
        added = _quoted_cells(lines.replace(ITEM_BREAK, self._joiner or " "), delimiter, not is_unquoted)
        end = "\r\n" if sources and sources[0].endswith("\r\n") else "\n"
        written = [
            source.rstrip("\r\n") + (delimiter * (width - len(cells)) + new if cells else "") + end
            for source, cells, new in zip(sources, spelled, added, strict=True)
        ]
        if rows.is_heading and self.marks_encoding:
            is_for_excel = delimiter != "\t" or table.encoding not in (None, "utf-8")
            written.insert(0, "\ufeff" * is_for_excel)
        self._write("".join(written).encode("utf-8", "replace"))


class JsonWriter(TableWriter):
    def _add(self, rows: Rows, lines: str) -> None:
        """The new key goes in before the closing brace, so that the rest stays as it was spelled."""
        escaped = _CONTROLS.sub(
            lambda m: json.dumps(m[0])[1:-1], lines.replace("\\", "\\\\").replace('"', '\\"')
        )
        values = escaped.replace(ITEM_BREAK, '","').split("\n")[:-1]
        key = f'"{unused_name(self._name, self._table.header)}":'
        before, after, empty = ('"', '"}\n', "null}\n") if self._joiner is None else ('["', '"]}\n', "[]}\n")
        written = [
            f"{source[:-1]}{',' * bool(cells)}{key}{before + value + after if value else empty}"
            if source
            else "\n"
            for source, cells, value in zip(rows.sources, rows.cells, values, strict=True)
        ]
        self._write("".join(written).encode())


class NewWorkbookWriter(TableWriter):
    """One sheet of values. Text from a CSV stays text."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._rows: list[list[str | float]] = []

    def _add(self, rows: Rows, lines: str) -> None:
        added = lines.replace(ITEM_BREAK, self._joiner or " ").split("\n")[:-1]
        for values, texts, new in zip(rows.cells, self._table.spelled(rows.cells), added, strict=True):
            pairs = zip(values, texts, strict=False)
            row = [v if type(v) in (int, float) and math.isfinite(v) else text for v, text in pairs]
            self._rows.append([*row, *[""] * (self._table.width - len(row)), new])

    def finish(self) -> None:
        super().finish()
        self._write(new_workbook(self._rows, self._suffix))
        if isinstance(self._table, WorkbookTable):
            cause = "only the values of one sheet were copied. To keep the rest, save it as xlsx first."
            warnings.warn(f"{self._table.name}: {cause}", InputWarning, 2)


class WorkbookCopier(TableWriter):
    """An xlsx workbook gains a column on one sheet. Every other part of it is copied as it is."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._added: dict[int, str] = {}  # by row

    def _add(self, rows: Rows, lines: str) -> None:
        texts = lines.replace(ITEM_BREAK, self._joiner or " ").split("\n")[:-1]
        self._added.update(enumerate(texts, rows.first_line))

    def finish(self) -> None:
        super().finish()
        table = self._table
        assert isinstance(table, WorkbookTable) and table.sheet and table.sheet.xml
        with table.reporting_damage():
            parts = parts_of(table.path)
            left_out = add_column(parts, table.sheet.part, table.sheet.xml, self._added, table.index)
        if left_out:
            cause = (
                f"the new column lies outside the table {quoted(left_out)}, and would not be sorted with it"
            )
            warnings.warn(f"{table.name}: {cause}. Resize that table in Excel first.", InputWarning, 2)
        self._write(copy_of(parts, self._suffix))


def writer_kind(table: Table, suffix: str) -> type[TableWriter]:
    """The output's suffix may ask for another kind than the table's own. A stream has the suffix ""."""
    is_json, is_workbook = isinstance(table, JsonTable), isinstance(table, WorkbookTable)
    if suffix in ((".csv", ".tsv", ".xlsx", ".xlsm") if is_json else (".jsonl",)):
        raise OptionError(f"{table.name}: cannot be written as {suffix}. Give the output the input's suffix.")
    if suffix in (".xlsx", ".xlsm") or (is_workbook and suffix not in ("", ".csv", ".tsv", ".txt")):
        is_xlsx = isinstance(table, WorkbookTable) and table.kind == "xlsx"
        return WorkbookCopier if is_xlsx else NewWorkbookWriter
    return JsonWriter if is_json else DelimitedWriter


def new_table(
    header: Sequence[str], rows: Sequence[Sequence[str | float]], suffix: str, write: Write
) -> None:
    """As xlsx or CSV, by the suffix."""
    if suffix in (".xlsx", ".xlsm"):
        write(new_workbook([header, *rows], suffix))
    else:
        safe = (
            [_FORMULA_START.sub("'", c) if isinstance(c, str) else c for c in row] for row in [header, *rows]
        )
        write(codecs.BOM_UTF8 + "".join(_csv_lines(safe, ",")).encode("utf-8", "replace"))
