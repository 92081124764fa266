"""A worksheet's XML (ECMA-376, part 1, 18.3), searched and spliced as bytes.

A parser would take ten times as long, and would not give the rest back as it was. Rows count from 1, and
columns from 0. Any element may have a namespace prefix, and a row or a cell may leave out its address.
"""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from segmenter.base.errors import OutputError

MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT = 1_048_576, 16_384, 32_767  # Excel's limits; the last in UTF-16 units

_NOT_MARKUP = re.compile(rb"<!\[CDATA\[(.*?)]]>|<!--.*?-->", re.DOTALL)
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Z]*)(\d+)""")
_SPANS = re.compile(rb"""\sspans\s*=\s*["'][^"']*["']""")  # an optional hint, which a new cell would falsify
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w+)["']""")
# XML cannot hold these characters, so the format spells them _xHHHH_. A text that looks so escapes its `_`.
_NEEDS_ESCAPE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@cache
def column_letters(column: int) -> str:
    return (
        column_letters(column // 26 - 1) * (column >= 26) + chr(ord("A") + column % 26) if column >= 0 else ""
    )


@cache
def column_of(letters: bytes) -> int:
    return 26 * (column_of(letters[:-1]) + 1) + letters[-1] - ord("A") if letters else -1


def spelled_number(value: float) -> str:
    """A whole one in digits, since it may be an id."""
    return (
        f"{Decimal(repr(value)).to_integral():f}" if value.is_integer() and abs(value) < 1e30 else str(value)
    )


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def cell_xml(row: int, column: int, value: str | float, prefix: str = "") -> str:
    """A text is never taken for a formula or a number."""
    if row > MOST_ROWS or column >= MOST_COLUMNS:
        cause = f"a workbook has at most {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns"
        raise OutputError(f"row {row:,}, column {column + 1:,}: {cause}. Name the output .csv.")
    address, p = f"{column_letters(column)}{row}", prefix
    if not isinstance(value, str):
        return f'<{p}c r="{address}"><{p}v>{value!r}</{p}v></{p}c>'
    if 2 * len(value) > LONGEST_TEXT and len(value.encode("utf-16-le", "replace")) > 2 * LONGEST_TEXT:
        raise OutputError(
            f"cell {address}: a workbook's cell holds {LONGEST_TEXT:,} characters. Name the output .csv."
        )
    text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", _escaped(value))
    return f'<{p}c r="{address}" t="inlineStr"><{p}is><{p}t xml:space="preserve">{text}</{p}t></{p}is></{p}c>'


class _Row(NamedTuple):
    number: int
    start: int  # of its tag
    cells_start: int
    cells_end: int


class _Cell(NamedTuple):
    column: int
    start: int
    end: int
    attributes: bytes
    content: bytes  # empty if the cell only has a format


class SheetXml:
    def __init__(self, data: bytes) -> None:
        """Raises ValueError if it is no worksheet."""
        if b"<!" in data:
            data = _NOT_MARKUP.sub(lambda match: _escaped((match[1] or b"").decode()).encode(), data)
        if not (found := re.search(rb"<([\w.-]+:)?sheetData\b", data)):
            raise ValueError("a sheet has no sheetData")
        self._data, self._prefix = data, found[1] or b""
        self._cell = self._pattern(rb"<~c(\s[^>]*?)?(?:/>|>(.*?)</~c>)")
        self._rows = list(self._find_rows())
        filled = [(row.number, column) for row in self._rows if (column := self._last_filled(row)) >= 0]
        self.height = max((number for number, _ in filled), default=0)
        self.width = max((column + 1 for _, column in filled), default=0)

    def _spelled(self, markup: bytes) -> bytes:
        """`~` stands for the namespace prefix."""
        return markup.replace(b"~", self._prefix)

    def _pattern(self, markup: bytes) -> re.Pattern[bytes]:
        return re.compile(self._spelled(markup), re.DOTALL)

    def _find_rows(self) -> Iterator[_Row]:
        """Those that may hold cells."""
        number, closing = 0, self._spelled(b"</~row>")
        for tag in self._pattern(rb"<~row(?:\s[^>]*|/)?>").finditer(self._data):
            number = int(address[2]) if (address := _ADDRESS.search(tag[0])) else number + 1
            if not tag[0].endswith(b"/>"):
                yield _Row(number, *tag.span(), self._data.index(closing, tag.end()))

    def _cells(self, row: _Row) -> Iterator[_Cell]:
        column = -1
        for cell in self._cell.finditer(self._data, row.cells_start, row.cells_end):
            column = column_of(address[1]) if (address := _ADDRESS.search(cell[1] or b"")) else column + 1
            yield _Cell(column, *cell.span(), cell[1] or b"", cell[2] or b"")

    def _last_cell(self, row: _Row, end: int) -> _Cell | None:
        """Of those that start before `end`, without reading the others. None if that cannot be told."""
        start = self._data.rfind(b"<" + self._prefix + b"c ", row.cells_start, end)
        cell = self._cell.match(self._data, start) if start >= 0 else None
        if cell and cell.end() >= end and (address := _ADDRESS.search(cell[1])):
            return _Cell(column_of(address[1]), *cell.span(), cell[1], cell[2] or b"")
        return None

    def _last_filled(self, row: _Row) -> int:
        closing = self._data.rfind(b"</" + self._prefix + b"c>", row.cells_start, row.cells_end)
        if closing >= 0 and (last := self._last_cell(row, closing)) and last.content:
            return last.column
        return max((cell.column for cell in self._cells(row) if cell.content), default=-1)

    def _cells_near(self, markup: bytes) -> Iterator[tuple[int, _Cell]]:
        """The cells, with their rows' numbers, of each row in which a pattern is found."""
        pattern = self._pattern(markup)
        for row in self._rows if pattern.search(self._data) else ():
            if pattern.search(self._data, row.cells_start, row.cells_end):
                yield from ((row.number, cell) for cell in self._cells(row))

    def formulas_without_values(self) -> list[tuple[int, int]]:
        """Programs other than spreadsheets write those. An empty text is a value."""
        markup = rb"<~f\b[^>]*(?:/>|>[^<]*</~f>)\s*(?:</~c>|<~v\s*/>|<~v></~v>)"
        formula, is_text = self._pattern(markup), re.compile(rb"""\st=["']str["']""").search
        return [
            (number, cell.column)
            for number, cell in self._cells_near(markup)
            if formula.search(self._data, cell.start, cell.end)
            and not (is_text(cell.attributes) and self._spelled(b"<~v") in cell.content)
        ]

    def error_values(self) -> dict[tuple[int, int], str]:
        """Such as #N/A."""
        value, is_error = self._pattern(rb"<~v>(#[^<]*)"), re.compile(rb"""\st=["']e["']""").search
        return {
            (number, cell.column): found[1].decode()
            for number, cell in self._cells_near(rb"<~v>#")
            if is_error(cell.attributes) and (found := value.search(cell.content))
        }

    def with_long_numbers_as_text(self) -> bytes | None:
        """The XML again, if it has a number that a double would round, or that no date or duration can be.

        The library would lose the first kind's digits, and crash on the second in a cell with such a format.
        """
        if not self._pattern(rb"<~v>-?(?:\d{10}|[\d.]+[eE]\+?\d)").search(self._data):
            return None
        cell = self._pattern(
            rb"<~c((?:\s[^>]*)?)>((?:<~f\b[^>]*(?:/>|>[^<]*</~f>))?<~v>)(-?(?:\d{10,}[.\d]*|[\d.]+[eE]\+?\d+))<"
        )

        def as_text(found: re.Match[bytes]) -> bytes:
            if (kind := _TYPE.search(found[1])) and kind[1] != b"n":
                return found[0]
            text = found[3] if found[3].lstrip(b"-").isdigit() else spelled_number(float(found[3])).encode()
            return b'<%bc%b t="str">%b%b<' % (self._prefix, _TYPE.sub(b"", found[1]), found[2], text)

        return cell.sub(as_text, self._data)

    def first_free_column(self) -> int:
        merged = self._pattern(rb"""<~mergeCell\s[^>]*?:([A-Z]+)\d+["']""").findall(self._data, self._tail())
        beyond = (column_of(letters) + 1 for letters in merged)
        return max([self.width, *(column for column in beyond if column < MOST_COLUMNS)])

    def _tail(self) -> int:
        return self._rows[-1].cells_end if self._rows else 0

    def _place_for(self, row: _Row, column: int) -> tuple[int, int]:
        """What a new cell replaces: one that only has a format, or nothing before the cells that follow."""
        if not ((last := self._last_cell(row, row.cells_end)) and last.column < column):
            for cell in self._cells(row):
                if cell.column >= column:
                    return cell.start, cell.end if cell.column == column else cell.start
            return (max((cell.end for cell in self._cells(row)), default=row.cells_start),) * 2
        return row.cells_end, row.cells_end

    def with_column(self, texts: Mapping[int, str]) -> Iterator[bytes]:
        """The XML in pieces, with a text in the first free column of some rows that have cells."""
        data, column, prefix = self._data, self.first_free_column(), self._prefix.decode()
        done = self._rows[0].start if self._rows else len(data)
        dimension = self._pattern(rb"""(<~dimension\s+ref\s*=\s*["'])(?:[A-Z]+\d+:)?([A-Z]+)(\d+)""")

        def widened(old: re.Match[bytes]) -> bytes:
            last = column_letters(max(column_of(old[2]), column))
            return old[1] + f"A1:{last}{max(int(old[3]), self.height)}".encode()

        yield dimension.sub(widened, data[:done])
        for row in self._rows:
            if text := texts.get(row.number):
                start, end = self._place_for(row, column)
                tag = _SPANS.sub(b"", data[row.start : row.cells_start])
                cell = cell_xml(row.number, column, text, prefix).encode()
                yield b"".join([data[done : row.start], tag, data[row.cells_start : start], cell])
                done = end
        yield data[done:]
