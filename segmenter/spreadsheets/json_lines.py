"""Reading JSONL: an object on each line."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from segmenter.base.errors import line_error, quoted
from segmenter.files.reading import Reader
from segmenter.spreadsheets.headers import index_among, no_such_column
from segmenter.spreadsheets.rows import Rows, Table

_decode = json.JSONDecoder(parse_float=str, parse_int=str).raw_decode  # so that 1.50 stays 1.50


class JsonTable(Table):
    keeps_line_ends = False

    def _object(self, line: str, number: int) -> dict[str, Any]:
        try:
            value, end = _decode(line) if line else ({}, 0)
        except RecursionError:
            raise line_error(self.name, number, "the JSON is nested too deeply. Flatten it.") from None
        except ValueError:
            value, end = None, 0
        if type(value) is not dict or end < len(line):
            raise line_error(self.name, number, "not a JSON object. Give one whole object on each line.")
        return value

    def rows(self) -> Iterator[Rows]:
        for block in Reader.blocks(self):
            sources = [line.strip() for line in self.decode(block).split("\n")[:-1]]
            objects = [self._object(line, number) for number, line in enumerate(sources, block.first_line)]
            if not self.header:
                self.header = list(dict.fromkeys(key for each in objects for key in each))
                self.width = len(self.header)
            rows = Rows(b"", block.first_line, objects, sources)
            yield Rows.of(self.texts_in(rows, self.column), block.first_line, objects, sources)

    def texts_in(self, rows: Rows, column: str) -> list[str]:
        if (index := index_among(self.header, column, self.width)) is None and self.header:
            raise no_such_column(self.name, column, self.header)
        key = column if index is None else self.header[index]
        texts = [each.get(key) for each in rows.cells]
        for at in (at for at, text in enumerate(texts) if type(text) is not str):
            if isinstance(texts[at], list | dict):
                raise line_error(
                    self.name, rows.first_line + at, f"{quoted(key)} is not text. Choose another column."
                )
            texts[at] = "" if texts[at] is None else json.dumps(texts[at])
        return texts

    def spelled(self, cells: Sequence[Any]) -> Sequence[Sequence[str]]:
        return [[str(row.get(key) or "") for key in self.header] for row in cells]
