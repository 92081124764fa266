"""Word lists saved from a spreadsheet: CSV, or TSV with a header or further columns."""

import csv
import re
from typing import NamedTuple

from segmenter.base.errors import quoted
from segmenter.files.dictionaries.fields import (
    BadLine,
    Doubt,
    Lines,
    Row,
    Rows,
    is_any_tools_tag,
    is_negative,
    most,
    number,
)

_HEADINGS = {
    "word": r"(key ?)?words?|terms?|text|tokens?|phrases?|names?|entry|"
    r"(关键|關鍵|自定义|单|單|新)?[词詞][语語汇彙条條组組]?|[术術][语語]|名[称稱]",
    "count": r"freq\w*|counts?|weights?|df|tf|score|"
    r"[词詞][频頻]|[频頻][率次数數]|[权權]重|(出现)?次[数數]|[数數]量",
    "tag": r"tags?|pos|flag|nature|type|label|category|[词詞]性|[类類][别別型]|[标標][签籤注]",
}
_SAMPLE, _MOST_TITLES = 2000, 5  # lines

Cells = list[tuple[int, list[str]]]


class Table(NamedTuple):
    rows: Cells
    columns: dict[str, int]  # where the word, count and tag are
    doubt: Doubt | None


def _split(lines: Lines, delimiter: str) -> Cells:
    reader, rows, start = csv.reader((line + "\n" for _, line in lines), delimiter=delimiter), [], 0
    try:
        for cells in reader:
            rows.append((lines[start][0], [cell.strip() for cell in cells]))
            start = reader.line_num
    except csv.Error:
        raise BadLine(lines[start][0], "a quotation mark is never closed. Close it, or double it.") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _headings(cells: list[str]) -> dict[str, int]:
    if any(number(cell) is not None for cell in cells):
        return {}
    named = [
        (role, at)
        for at, cell in enumerate(cells)
        for role, names in _HEADINGS.items()
        if re.fullmatch(names, cell, re.IGNORECASE)
    ]
    return dict(reversed(named))


def _column(rows: Cells, at: int) -> list[str]:
    return [cells[at] for _, cells in rows[:_SAMPLE] if at < len(cells) and cells[at]]


def _is_numeric(cells: list[str]) -> bool:
    return most(sum(number(cell) is not None for cell in cells), len(cells))


def _columns_by_content(rows: Cells) -> dict[str, int]:
    """The first text is the word; after it, the first number is the count and the first tags are the tag."""
    found: dict[str, int] = {}
    for at in range(max((len(cells) for _, cells in rows[:_SAMPLE]), default=0)):
        cells = _column(rows, at)
        if cells and "word" not in found and not _is_numeric(cells):
            found["word"] = at
        elif cells and "word" in found and _is_numeric(cells):
            found.setdefault("count", at)
        elif cells and "word" in found and all(len(cell.split()) == 1 for cell in cells):
            found.setdefault("tag", at)
    return {"word": 0} | found


def _find_header(rows: Cells, width: int) -> tuple[int, dict[str, int]]:
    """How many rows stand above the data, titles included, and the columns that they name."""
    for at, (_, cells) in enumerate(rows[:_MOST_TITLES]):
        filled = [cell for cell in cells if cell]
        if len(filled) < min(width, 2):
            continue
        named = {} if any(map(is_any_tools_tag, cells[1:])) else _headings(cells)
        return (at + 1, named) if named else (0, {})
    return 0, {}


def _table(rows: Cells, width: int) -> Table:
    above, named = _find_header(rows, width)
    data, doubt = rows[above:], None
    if "word" in named:
        return Table(data, named, None)
    columns = _columns_by_content(data) | named
    line, first = data[0] if data else (0, [])
    counts = columns.get("count", len(first))
    if (
        not above
        and len(data) > 1
        and counts < len(first)
        and first[counts]
        and number(first[counts]) is None
    ):
        data, doubt = data[1:], Doubt(line, "read as a header, since it has no number. Else give it one.")
    return Table(data, columns, doubt)


def as_table(lines: Lines, suffix: str) -> Table | None:
    """None for lines that are not a table, such as phrases with commas in them."""
    if declared := re.fullmatch(r"sep=(.)", lines[0][1]):  # Excel's own first line
        return _table(_split(lines[1:], declared[1]), 1) if lines[1:] else None
    sample = lines[:_SAMPLE]
    delimiter = max("\t,;", key=lambda each: sum(each in line for _, line in sample))
    if not most(sum(delimiter in line for _, line in sample), len(sample)):
        return _table(_split(lines, delimiter), 1) if suffix == ".csv" else None
    try:
        rows = _split(sample, delimiter)
    except BadLine:
        rows = []
    widths = sorted(len(cells) for _, cells in rows) or [0]
    width = widths[len(widths) // 2]
    named = _find_header(rows, width)[1]
    if delimiter == "\t":
        wide = widths[0] == widths[-1] > 3 and not is_any_tools_tag(rows[0][1][1])
        indexed = width > 2 and _columns_by_content(rows)["word"] > 0
        quotes = any(re.match(r'"[^\t]*"\t', line) for _, line in sample) and suffix in (".tsv", ".csv")
        is_table = (
            len(named) > 1 or "count" in named or (bool(named) and width > 2) or wide or indexed or quotes
        )
        is_table = is_table or (bool(named) and suffix in (".tsv", ".csv"))
    else:
        later = [_column(rows, at) for at in range(1, width)]
        typed = any(not c or _is_numeric(c) or most(sum(map(is_any_tools_tag, c)), len(c)) for c in later)
        numerals = all(number(line) is not None for _, line in sample)  # 1,280,000
        is_table = suffix == ".csv" or bool(named) or (typed and not numerals)
    return _table(_split(lines, delimiter), width) if is_table else None


def table_rows(table: Table) -> Rows:
    yield from filter(None, [table.doubt])
    for line, cells in table.rows:
        word, count, tag = (
            cells[at] if (at := table.columns.get(role, len(cells))) < len(cells) else ""
            for role in _HEADINGS
        )
        weight = number(count) if count else None
        if weight is None and count:
            weight = number(count.replace(",", ".").removesuffix("%"))  # as some locales write decimals
            if weight is None:
                cause = "cannot be negative" if is_negative(count) else f"is {quoted(count)}, not a number"
                raise BadLine(line, f"the weight {cause}. Mend that cell, or empty it.")
        if weight == 0:
            yield Doubt(line, f"{quoted(word)} has weight 0, and is added. To forbid it, use a plain list.")
        if word:
            yield Row(line, word, weight, "_".join(tag.split()), zero_forbids=False)
