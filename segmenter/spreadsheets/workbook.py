"""A workbook's sheet as a table: xlsx, xlsm, xlsb, xls or ods."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, time
from itertools import chain, islice
from typing import Any
from xml.etree import ElementTree

from segmenter.base.errors import InputError, InputWarning, SegmenterError, quoted
from segmenter.base.storage import StrPath
from segmenter.spreadsheets.books import ODS_TABLE, Book, Sheet, SheetTooLarge
from segmenter.spreadsheets.headers import MOST_TITLES, find_header, index_among
from segmenter.spreadsheets.rows import Rows, Table
from segmenter.spreadsheets.sheet_xml import column_letters, spelled_number

_ROWS_AT_ONCE = 2000
Range = tuple[tuple[int, int], tuple[int, int]]  # the first and last (row, column), from 0


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else spelled_number(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _merged_in_ods(path: str, title: str) -> Iterator[Range]:
    """The library does not tell those."""

    def count(element: ElementTree.Element, name: str) -> int:
        return int(element.get(f"{ODS_TABLE}number-{name}", 1))

    with zipfile.ZipFile(path) as archive:
        tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{ODS_TABLE}table")
    row = 0
    for element in next(t for t in tables if t.get(f"{ODS_TABLE}name") == title).iter(
        f"{ODS_TABLE}table-row"
    ):
        column = 0
        for cell in element:
            if (rows := count(cell, "rows-spanned")) > 1:
                yield (row, column), (row + rows - 1, column + count(cell, "columns-spanned") - 1)
            column += count(cell, "columns-repeated")
        row += count(element, "rows-repeated")


class WorkbookTable(Table):
    def __init__(self, path: StrPath, column: str, kind: str, sheet: str | None = None) -> None:
        super().__init__(path, column)
        self.kind, self._wanted_sheet = kind, sheet
        self.sheet: Sheet | None = None  # once it is read
        self.index = 0  # of the column, likewise
        self._uncomputed: list[tuple[int, int]] = []

    @contextmanager
    def reporting_damage(self) -> Iterator[None]:
        """Whatever the libraries make of a damaged workbook becomes one line."""
        from python_calamine import PasswordError

        try:
            yield
        except (SegmenterError, MemoryError, InputWarning):
            raise
        except PasswordError:
            raise InputError(f"{self.name}: has a password. Save a copy without one.") from None
        except Exception as error:
            cause = quoted(str(error), 60)
            raise InputError(f"{self.name}: damaged workbook ({cause}). Save it again.") from None

    def _merit(self, book: Book, title: str) -> tuple[tuple[bool, bool, bool], Sheet | SheetTooLarge]:
        """Whether it has the column, is visible and is filled. One that is too large may be filled."""
        try:
            sheet = book.sheet(title)
        except SheetTooLarge as error:
            return (False, book.is_visible[title], True), error
        head = self.spelled(list(islice(sheet.rows(), MOST_TITLES)))
        has_column = any(index_among(row, self.column, 0) is not None for row in head)
        return (has_column, book.is_visible[title] and any(head), any(head)), sheet

    def _choose(self, book: Book) -> Sheet:
        """Without a name: the first sheet of those with most merit."""
        titles = list(book.is_visible)
        if self._wanted_sheet is not None:
            if (index := index_among(titles, self._wanted_sheet, len(titles))) is None:
                cause = f"no sheet {quoted(self._wanted_sheet)}"
                raise InputError(
                    f"{self.name}: {cause}. Choose by name or number: {', '.join(map(quoted, titles))}."
                )
            return book.sheet(titles[index])
        if not titles:
            raise InputError(f"{self.name}: has no worksheet. Name a workbook that holds the texts.")
        merits, best = {}, None
        for title in titles:
            merits[title], sheet = self._merit(book, title)
            best = (title, sheet) if best is None or merits[title] > merits[best[0]] else best
        assert best
        title, sheet = best
        if isinstance(sheet, SheetTooLarge):
            raise sheet
        others = [other for other in titles if merits[other] == merits[title] and other != title]
        if not book.is_visible[title]:
            warnings.warn(
                f"{self.name}: read the hidden sheet {quoted(title)}. For another, pass --sheet.",
                InputWarning,
                2,
            )
        elif others and (merits[title][0] or self.column.isdigit()):
            remedy = f"For {', '.join(map(quoted, others))}, pass --sheet."
            warnings.warn(f"{self.name}: read the sheet {quoted(title)}. {remedy}", InputWarning, 2)
        return sheet

    def rows(self) -> Iterator[Rows]:
        with self.reporting_damage():
            book = Book(self.path, self.kind)
            self.sheet = sheet = self._choose(book)
            self._uncomputed = sheet.xml.formulas_without_values() if sheet.xml else []
        values = sheet.rows()
        head = list(islice(values, _ROWS_AT_ONCE))
        source = f"{self.name}, sheet {quoted(sheet.title)}" if len(book.is_visible) > 1 else self.name
        above, self.header, index = find_header(
            self.spelled(head), self.column, source, self.weighs_first_row
        )
        self.index = index
        self.width = sheet.xml.width if sheet.xml else max(map(len, head))
        line, values = above + 1, chain(head[above:], values)
        yield Rows(b"", 1, head[:above], is_heading=True)
        while cells := list(islice(values, _ROWS_AT_ONCE)):
            yield Rows.of(self._texts_at(cells, index), line, cells, ())
            line += len(cells)
        self.warn_of_formulas(index)
        self.position = self.size() or 0

    def spelled(self, cells: Sequence[Sequence[Any]]) -> list[list[str]]:
        rows = [list(map(_text, row)) for row in cells]
        for row in rows:
            while row and not row[-1]:
                row.pop()
        return rows

    def _texts_at(self, cells: Sequence[Sequence[Any]], index: int) -> list[str]:
        return [_text(row[index]) if index < len(row) else "" for row in cells]

    def texts_in(self, rows: Rows, column: str) -> list[str]:
        self.warn_of_formulas(index := self.index_of(column, rows))
        return self._texts_at(rows.cells, index)

    def merged_rows(self, column: str, rows: Rows) -> list[range]:
        assert self.sheet
        with self.reporting_damage():
            ranges = self.sheet.cells.merged_cell_ranges or []
            ranges = list(_merged_in_ods(self.path, self.sheet.title)) if self.kind == "ods" else ranges
        index = self.index_of(column, rows)
        return [range(top + 1, bottom + 2) for (top, left), (bottom, _) in ranges if left == index]

    def warn_of_formulas(self, index: int | None = None) -> None:
        """Once, of those without a value in a column, or in any."""
        if found := [cell for cell in self._uncomputed if index in (cell[1], None)]:
            self._uncomputed = [cell for cell in self._uncomputed if index not in (cell[1], None)]
            first = f"{column_letters(found[0][1])}{found[0][0]}"
            cause = (
                f"{len(found):,} formula(s) have no stored value, and count as empty. The first is {first}"
            )
            warnings.warn(f"{self.name}: {cause}. Open the workbook and save it again.", InputWarning, 2)
