"""What every kind of table gives: blocks of rows, which the rest of the program takes for blocks of lines."""

from collections.abc import Iterator, Sequence
from typing import Any

from segmenter.base.records import record
from segmenter.base.storage import StrPath
from segmenter.files.blocks import CELL_BREAK
from segmenter.files.reading import Block, TextReader
from segmenter.spreadsheets.headers import cells_at, index_among, no_such_column


@record
class Rows(Block):
    """`data` has a line for each row: the text of its chosen cell. `first_line` is a place in the table."""

    cells: Sequence[Any]  # by row: a list, or for JSONL a dict
    sources: Sequence[str] = ()  # each row as the file spells it
    is_heading: bool = False  # titles, and last the header; `data` is then empty

    @classmethod
    def of(
        cls, texts: Sequence[str], first_line: int, cells: Sequence[Any], sources: Sequence[str]
    ) -> "Rows":
        joined = "\n".join(texts) + "\n"
        if joined.count("\n") != len(texts):
            joined = "".join(text.replace("\n", CELL_BREAK) + "\n" for text in texts)
        return cls(joined.encode("utf-8", "replace"), first_line, cells, sources)


class Table(TextReader):
    is_table = keeps_line_ends = True
    weighs_first_row = True  # else any row of short cells is a header, where the column is given by number

    def __init__(
        self, path: StrPath, column: str, encoding: str | None = None, errors: str = "strict"
    ) -> None:
        super().__init__(path, encoding, errors)
        self.column = column
        self.header: list[str] = []  # empty if there is none
        self.width = 0
        self.heading: Rows | None = None

    def rows(self) -> Iterator[Rows]:
        raise NotImplementedError

    def blocks(self) -> Iterator[Block]:
        for rows in self.rows():
            if rows.is_heading:
                self.heading = rows
            else:
                yield rows

    def index_of(self, column: str, rows: Rows) -> int:
        if (index := index_among(self.header, column, self.width)) is None:
            raise no_such_column(self.name, column, self.header or self.spelled(rows.cells[:1])[0])
        return index

    def texts_in(self, rows: Rows, column: str) -> list[str]:
        """Another column's cells."""
        return cells_at(rows.cells, self.index_of(column, rows))

    def spelled(self, cells: Sequence[Any]) -> Sequence[Sequence[str]]:
        """Some rows' cells as text."""
        return cells

    def merged_rows(self, column: str, rows: Rows) -> list[range]:
        """The numbers of the rows that each merged cell of a column covers."""
        return []
