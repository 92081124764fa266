"""Reading workbooks: xlsx, xlsm, xlsb, xls and ods. python-calamine gives the values."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, time
from itertools import chain, islice
from typing import Any
from xml.etree import ElementTree

from segmenter.base.errors import InputError, InputWarning, SegmenterError, quoted
from segmenter.base.storage import StrPath
from segmenter.files.tables.headers import MOST_TITLES, find_header, index_among
from segmenter.files.tables.rows import Rows, Table
from segmenter.files.tables.sheet_xml import SheetXml, column_letters
from segmenter.files.tables.xlsx_archive import WORKBOOK_PART, sheet_part

MOST_BYTES = 256 << 20  # unpacked
MOST_CELLS = 32_000_000  # from A1 to the last row and column in use; the library holds each, even if empty
_ROWS_AT_ONCE = 2000
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # xls, and any workbook with a password
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Range = tuple[tuple[int, int], tuple[int, int]]  # the first and last (row, column), from 0


def workbook_kind(path: StrPath) -> str | None:
    """By its content: many a file named .xls is text."""
    with suppress(OSError, zipfile.BadZipFile, ValueError), open(path, "rb") as file:
        if (head := file.read(8)) == _COMPOUND_FILE:
            return "xls"
        if head.startswith(b"PK\3\4"):
            names = zipfile.ZipFile(file).namelist()
            kinds = {WORKBOOK_PART: "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
            return next((kind for name, kind in kinds.items() if name in names), None)
    return None


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _merged_in_ods(path: str, title: str) -> Iterator[Range]:
    """The library does not tell those."""

    def count(element: ElementTree.Element, name: str) -> int:
        return int(element.get(f"{_ODS_TABLE}number-{name}", 1))

    with zipfile.ZipFile(path) as archive:
        tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{_ODS_TABLE}table")
    row = 0
    for element in next(t for t in tables if t.get(f"{_ODS_TABLE}name") == title).iter(
        f"{_ODS_TABLE}table-row"
    ):
        column = 0
        for cell in element:
            if (rows := count(cell, "rows-spanned")) > 1:
                yield (row, column), (row + rows - 1, column + count(cell, "columns-spanned") - 1)
            column += count(cell, "columns-repeated")
        row += count(element, "rows-repeated")


class _Sheet:
    def __init__(self, table: "WorkbookTable", book: Any, title: str) -> None:
        self.title, self.part, self.xml = title, "", None
        if table.kind == "xlsx":
            with zipfile.ZipFile(table.path) as archive:
                self.part = sheet_part(archive, title)
                self.xml = SheetXml(archive.read(self.part))
            if self.xml.height * self.xml.width > MOST_CELLS:
                corner = f"{column_letters(self.xml.width - 1)}{self.xml.height}"
                cause = f"the sheet {quoted(title)} reaches to {corner}, which is over {MOST_CELLS:,} cells"
                raise InputError(f"{table.name}: {cause}. Clear any stray cell, or save it as CSV.")
        self.cells, self._errors = book.get_sheet_by_name(title), dict[int, dict[int, str]]()
        for (row, column), error in self.xml.error_values().items() if self.xml else ():
            self._errors.setdefault(row, {})[column] = error

    def rows(self) -> Iterator[list[Any]]:
        """From A1 on. An empty cell is ""."""
        margin = [""] * (self.cells.start or (0, 0))[1]
        rows: Iterator[list[Any]] = chain(self.cells.iter_rows(), [[]] * (self.xml.height if self.xml else 0))
        height = max((self.cells.end or (-1, 0))[0] + 1, *self._errors, 0)
        for number, values in enumerate(islice(rows, height), 1):
            row = margin + values
            for column, error in self._errors.get(number, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = error
            yield row


class WorkbookTable(Table):
    def __init__(self, path: StrPath, column: str, kind: str, sheet: str | None = None) -> None:
        super().__init__(path, column)
        self.kind, self._wanted_sheet = kind, sheet
        self.sheet: _Sheet | None = None  # once it is read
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

    def _open(self) -> Any:
        from python_calamine import CalamineWorkbook

        with open(self.path, "rb") as file:
            if self.kind != "xls" and sum(m.file_size for m in zipfile.ZipFile(file).infolist()) > MOST_BYTES:
                raise InputError(f"{self.name}: unpacks to over {MOST_BYTES >> 20} MiB. Save it as CSV.")
            file.seek(0)
            return CalamineWorkbook.from_filelike(file)

    def _choose(self, book: Any, titles: list[str]) -> _Sheet:
        """Without a name: the first sheet that has the column, or else the first that is not empty."""
        if self._wanted_sheet is not None:
            if (index := index_among(titles, self._wanted_sheet, len(titles))) is None:
                cause = f"no sheet {quoted(self._wanted_sheet)}"
                raise InputError(
                    f"{self.name}: {cause}. Choose by name or number: {', '.join(map(quoted, titles))}."
                )
            return _Sheet(self, book, titles[index])
        best, merits = None, dict[str, int]()
        for sheet in (_Sheet(self, book, title) for title in titles):
            head = self.spelled(list(islice(sheet.rows(), MOST_TITLES)))
            has_column = any(index_among(row, self.column, 0) is not None for row in head)
            merits[sheet.title] = has_column + any(head)
            best = sheet if best is None or merits[sheet.title] > merits[best.title] else best
        if best is None:
            raise InputError(f"{self.name}: has no worksheet. Name a workbook that holds the texts.")
        others = [title for title in titles if merits[title] == merits[best.title] and title != best.title]
        if others and (merits[best.title] == 2 or self.column.isdigit()):
            remedy = f"For {', '.join(map(quoted, others))}, pass --sheet."
            warnings.warn(f"{self.name}: read the sheet {quoted(best.title)}. {remedy}", InputWarning, 2)
        return best

    def rows(self) -> Iterator[Rows]:
        from python_calamine import SheetTypeEnum

        with self.reporting_damage():
            book = self._open()
            titles = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
            self.sheet = sheet = self._choose(book, titles)
            self._uncomputed = sheet.xml.formulas_without_values() if sheet.xml else []
        values = sheet.rows()
        head = list(islice(values, _ROWS_AT_ONCE))
        source = f"{self.name}, sheet {quoted(sheet.title)}" if len(titles) > 1 else self.name
        above, self.header, index = find_header(self.spelled(head), self.column, source)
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
