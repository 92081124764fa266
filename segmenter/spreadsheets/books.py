"""Opening a workbook's sheets with python-calamine, and naming what keeps one from being read."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from itertools import chain, count, islice
from typing import Any
from xml.etree import ElementTree

from segmenter.base.errors import InputError, quoted
from segmenter.base.storage import StrPath
from segmenter.files.blocks import TEXT_TABLE_SUFFIXES
from segmenter.spreadsheets.sheet_xml import SheetXml, column_letters
from segmenter.spreadsheets.xlsx_archive import WORKBOOK_PART, parts_of, sheet_parts, stored

MOST_BYTES = 256 << 20  # unpacked
MOST_CELLS = 32_000_000  # from A1 to the last row and column in use; the library holds each, even if empty
ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # xls, and any workbook with a password
_ROWS_AT_ONCE = 2000
_NOT_WORKBOOKS = {  # what web sites and company systems export under a workbook's name
    rb"(?is).{0,400}urn:schemas-microsoft-com:office:spreadsheet(?!.*<html)": "Excel 2003's XML",
    rb"(?i)(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|meta|body|table|style|div)\b": "a web page (HTML)",
    rb"(?i)MIME-Version:": "a web archive (MHTML)",
}


class SheetTooLarge(InputError):
    def __init__(self, name: str, title: str, reach: str) -> None:
        super().__init__(
            f"{name}: the sheet {quoted(title)} reaches {reach}. Clear any stray cell, or save it as CSV."
        )


def workbook_kind(path: StrPath) -> str | None:
    """By its content: many a file named .xls is text. Raises InputError for one that is markup."""
    with suppress(OSError, zipfile.BadZipFile, ValueError), open(path, "rb") as file:
        if (head := file.read(1024)).startswith(_COMPOUND_FILE):
            return "xls"
        if head.startswith(b"PK\3\4"):
            names = {name.replace("\\", "/") for name in zipfile.ZipFile(file).namelist()}
            kinds = {WORKBOOK_PART: "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
            return next((kind for name, kind in kinds.items() if name in names), None)
        text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        for start, kind in (
            _NOT_WORKBOOKS.items() if not os.fspath(path).lower().endswith(TEXT_TABLE_SUFFIXES) else ()
        ):
            if re.match(start, text):
                raise InputError(
                    f"{path}: this is {kind}, not a workbook. Open it in Excel, and save it as xlsx."
                )
    return None


@contextmanager
def _without_stderr() -> Iterator[None]:
    """Rust prints a panic there before Python hears of it."""
    kept, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 2)
    try:
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
        os.close(nowhere)


def _opened(file: io.BytesIO) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(file)


class Sheet:
    def __init__(
        self, name: str, title: str, cells: Any, part: str = "", xml: SheetXml | None = None
    ) -> None:
        self._name, self.title, self.cells, self.part, self.xml = name, title, cells, part, xml
        self._errors = dict[int, dict[int, str]]()
        for (row, column), error in xml.error_values().items() if xml else ():
            self._errors.setdefault(row, {})[column] = error

    def _values(self) -> Iterator[list[Any]]:
        rows = self.cells.iter_rows()
        for done in count(0, _ROWS_AT_ONCE):
            some: list[Any] = []
            try:
                with nullcontext() if self.xml else _without_stderr():
                    some.extend(islice(rows, _ROWS_AT_ONCE))
            except BaseException as error:
                if type(error).__name__ not in ("PanicException", "OverflowError"):
                    raise
                place = f"{self._name}, sheet {quoted(self.title)}, row {done + len(some) + 1}"
                cause = "a number is too large for its format as a date or time"
                raise InputError(
                    f"{place}: {cause}. Format that cell as a number, or save as xlsx."
                ) from None
            yield from some
            if len(some) < _ROWS_AT_ONCE:
                return

    def rows(self) -> Iterator[list[Any]]:
        """From A1 on. An empty cell is ""."""
        margin = [""] * (self.cells.start or (0, 0))[1]
        rows: Iterator[list[Any]] = chain(self._values(), [[]] * (self.xml.height if self.xml else 0))
        height = max((self.cells.end or (-1, 0))[0] + 1, *self._errors, 0)
        for number, values in enumerate(islice(rows, height), 1):
            row = margin + values
            for column, error in self._errors.get(number, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = error
            yield row


class Book:
    def __init__(self, path: str, kind: str) -> None:
        self._path, self._kind, self._parts = path, kind, dict[str, bytes]()
        with open(path, "rb") as file:
            content = file.read()
        if kind != "xls":
            if (
                sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
                > MOST_BYTES
            ):
                raise InputError(f"{path}: unpacks to over {MOST_BYTES >> 20} MiB. Save it as CSV.")
            self._parts = parts_of(path)
        is_encrypted = kind == "xls" and "EncryptedPackage".encode("utf-16-le") in content
        if is_encrypted or b"encryption-data" in self._parts.get("META-INF/manifest.xml", b""):
            raise InputError(f"{path}: has a password. Save a copy without one.")
        self._is_partial = False
        try:
            self._book = _opened(stored(self._parts) if kind == "xlsb" else io.BytesIO(content))
        except Exception:
            if kind != "ods":
                raise
            self._book, self._is_partial = self._ods_with_only(None), True

    def _ods_with_only(self, title: str | None) -> Any:
        """The library reads all of an ods at once, and gives up on it if one sheet is too large."""
        titles = iter(self._ods_titles)

        def emptied(table: re.Match[bytes]) -> bytes:
            return table[0] if next(titles) == title else table[1] + b"</table:table>"

        content = re.sub(rb"(?s)(<table:table\s[^>]*>).*?</table:table>", emptied, self._parts["content.xml"])
        return _opened(stored(self._parts | {"content.xml": content}))

    @cached_property
    def _ods_titles(self) -> list[str | None]:
        tables = ElementTree.fromstring(self._parts["content.xml"]).iter(f"{ODS_TABLE}table")
        return [table.get(f"{ODS_TABLE}name") for table in tables]

    @cached_property
    def is_visible(self) -> dict[str, bool]:
        """By each worksheet's title, in their order."""
        from python_calamine import SheetTypeEnum, SheetVisibleEnum

        sheets = (each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet)
        return {each.name: each.visible == SheetVisibleEnum.Visible for each in sheets}

    def _xlsx_sheet(self, title: str) -> Sheet:
        part = sheet_parts(self._parts)[title]
        xml = SheetXml(self._parts[part])
        if xml.height * xml.width > MOST_CELLS:
            corner = f"{column_letters(xml.width - 1)}{xml.height}"
            raise SheetTooLarge(self._path, title, f"to {corner}, which is over {MOST_CELLS:,} cells")
        safe = xml.with_long_numbers_as_text()
        book = _opened(stored(self._parts | {part: safe})) if safe else self._book
        return Sheet(self._path, title, book.get_sheet_by_name(title), part, xml)

    def sheet(self, title: str) -> Sheet:
        """Raises SheetTooLarge."""
        if self._kind == "xlsx":
            return self._xlsx_sheet(title)
        try:
            book = self._ods_with_only(title) if self._is_partial else self._book
        except Exception:
            raise SheetTooLarge(self._path, title, "over more cells than can be read from an ods") from None
        return Sheet(self._path, title, book.get_sheet_by_name(title))
