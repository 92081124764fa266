"""Reading CSV and TSV, a block at a time, and keeping each row as the file spells it."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from segmenter.base.errors import InputWarning, line_error
from segmenter.files.reading import STDIN, Reader
from segmenter.spreadsheets.headers import MOST_TITLES, cells_at, find_header, index_among
from segmenter.spreadsheets.quoting import first_misread_line
from segmenter.spreadsheets.rows import Rows, Table

_DELIMITERS = ",\t;|"
_DECLARATION = re.compile(r"sep=(.)\r?\n")  # Excel's own
_LONGEST_ROW = 1 << 24  # characters
_SAMPLE = 200  # lines
_UNCLOSED = "a quotation mark is never closed, or text follows it. Inside a quoted cell, write it twice."


class _Parsed(NamedTuple):
    first_line: int
    cells: list[list[str]]
    sources: list[str]


def lines_of(text: str) -> list[str]:
    return io.StringIO(text, newline="").readlines()


def guess_delimiter(lines: list[str], column: str, name: str) -> str:
    """The one that gives the column, and else the one that gives most rows the same several cells."""

    def merit(delimiter: str) -> tuple[bool, float]:
        rows = list(csv.reader(lines[:_SAMPLE], delimiter=delimiter))
        width, count = (Counter(map(len, filter(None, rows))).most_common(1) or [(0, 0)])[0]
        widths = [len(row) for row in rows[:MOST_TITLES] if index_among(row, column, 0) is not None]
        if widths:
            return True, sum(len(row) == widths[0] for row in rows) if widths[0] > 1 else 0
        return False, (width > 1) * (count + 0.5 * (delimiter == "\t"))

    # Lines of a text and a label may have as many commas as TABs.
    if column.isdigit() and sum(1 if "\t" in line else -1 for line in lines[:_SAMPLE] if line.strip()) > 0:
        return "\t"
    return max("\t" * name.endswith((".tsv", ".tsv.gz")) + _DELIMITERS, key=merit)


class DelimitedTable(Table):
    delimiter = ","
    is_quoted: bool | None = None  # for a TSV, that is decided at its first quotation mark

    def _all_lines(self) -> Iterator[str]:
        twin = Reader(self.path, self.encoding, "replace")
        twin.keeps_line_ends = True
        return (line for block in twin.blocks() for line in lines_of(twin.decode(block)))

    def _decide_on_quoting(self, lines: list[str], first_line: int, is_last: bool) -> None:
        """Once, from the whole of a file. Of a pipe, only the lines at hand can be seen."""
        is_stored = self.path != STDIN and self.size() is not None
        if (
            self.is_quoted is False
            or (self.is_quoted and is_stored)
            or not any('"' in line for line in lines)
        ):
            return
        at = first_misread_line(self._all_lines() if is_stored else lines, is_stored or is_last)
        self.is_quoted = at is None
        if at is not None:
            place = f"{self.name}, line {at + (1 if is_stored else first_line)}"
            cause = "a quotation mark opens no cell here, so every line is read as a row, quotes and all"
            warnings.warn(
                f"{place}: {cause}. If cells hold line breaks, save it as CSV or xlsx.", InputWarning, 2
            )

    def _parse(self, lines: list[str], first_line: int, is_last: bool) -> tuple[_Parsed, list[str]]:
        """The whole rows, and the lines of one that goes on in the next block."""
        if self.delimiter == "\t":
            self._decide_on_quoting(lines, first_line, is_last)
        if self.is_quoted is False:
            plain = [line.rstrip("\r\n").split("\t") if line.strip("\r\n") else [] for line in lines]
            return _Parsed(first_line, plain, lines), []
        reader, cells, ends = csv.reader(lines, delimiter=self.delimiter, strict=True), [], [0]
        try:
            for row in reader:
                cells.append(row)
                ends.append(reader.line_num)
        except csv.Error as error:
            goes_on = "end of data" in str(error) and sum(map(len, lines[ends[-1] :])) < _LONGEST_ROW
            if is_last or not goes_on:
                raise line_error(self.name, first_line + ends[-1], _UNCLOSED) from None
        sources = (
            lines[: len(cells)]
            if ends[-1] == len(cells)
            else ["".join(lines[a:b]) for a, b in pairwise(ends)]
        )
        return _Parsed(first_line, cells, sources), lines[ends[-1] :]

    def _parsed(self) -> Iterator[_Parsed]:
        csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_ROW))
        texts = map(self.decode, Reader.blocks(self))
        head = ""
        while head.count("\n") < _SAMPLE and (more := "".join(islice(texts, 1))):
            head += more
        declared = _DECLARATION.match(head)
        self.delimiter = (
            declared[1] if declared else guess_delimiter(lines_of(head), self.column, self.name.lower())
        )
        line, waiting = 1 + bool(declared), list[str]()
        for text in chain([head[declared.end() if declared else 0 :]], texts, [None]):
            lines = waiting + lines_of(text or "")
            parsed, waiting = self._parse(lines, line, text is None)
            line += len(lines) - len(waiting)
            if parsed.cells:
                yield parsed

    def _check_width(self, parsed: _Parsed) -> None:
        if max(map(len, parsed.cells)) > self.width:
            at = next(at for at, row in enumerate(parsed.cells) if len(row) > self.width)
            line = parsed.first_line + len(lines_of("".join(parsed.sources[:at])))
            cause = f"has {len(parsed.cells[at])} cells, and the table {self.width}"
            raise line_error(
                self.name, line, f"{cause}. Put quotes around a cell that holds {self.delimiter!r}."
            )

    def rows(self) -> Iterator[Rows]:
        blocks = self._parsed()
        line, cells, sources = next(blocks, _Parsed(1, [], []))
        above, self.header, index = find_header(
            cells[:_SAMPLE], self.column, self.name, self.weighs_first_row
        )
        # Cells beyond the header are empty if a spreadsheet wrote them, and else a sign of a lost quote.
        spare = [len(row) for row in cells if not (self.header and any(row[len(self.header) :]))]
        self.width = max(spare)
        yield Rows(b"", line, cells[:above], sources[:above], is_heading=True)
        rest = _Parsed(line + len(lines_of("".join(sources[:above]))), cells[above:], sources[above:])
        for parsed in chain([rest] * bool(rest.cells), blocks):
            self._check_width(parsed)
            yield Rows.of(cells_at(parsed.cells, index), *parsed)
