"""Finding the header of a table, and a column in it."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Collection, Sequence

from segmenter.base.errors import InputError, InputWarning, quoted

MOST_TITLES = 20  # rows above the header
_MOST_LISTED = 30
_LONGEST_HEADING, _SHORT_HEADING = 30, 6  # characters
_SAMPLE = 200  # rows
_NUMBER = re.compile(r"[-+]?[\d.,:/ -]+")
_USUAL_HEADING = re.compile(
    r"(?i)^.{0,4}(?:评论|評論|评价|評價|内容|內容|文本|正文|原文|标题|標題|题目|題目|摘要|句子|留言|反馈|描述|备注|備註|名称|名稱|姓名|"
    r"标签|標籤|类别|類別|分类|分類|编号|編號|序号|序號|日期|评分|評分|字段|列)\d*$|^(?:问题|問題|回答|答案|意见|意見|时间|時間|用户)$"
)
_NO_HEADING = re.compile(r"^[-+]?[\d.,:/ -]+$|[，。！!；]")

Cells = Sequence[Sequence[str]]


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()


def index_among(names: Sequence[str], column: str, width: int) -> int | None:
    """A name wins over a number, which counts from 1."""
    if column in names:
        return names.index(column)
    if _plain(column) in (plain := list(map(_plain, names))) and column.strip():
        return plain.index(_plain(column))
    return int(column) - 1 if column.isascii() and column.isdigit() and 0 < int(column) <= width else None


def listed_columns(names: Sequence[str]) -> str:
    listed = [f"{at} {quoted(name)}" for at, name in enumerate(names, 1) if name.strip()]
    return ", ".join(listed[:_MOST_LISTED]) + "…" * (len(listed) > _MOST_LISTED) or "it has none"


def no_such_column(source: str, column: str, names: Sequence[str]) -> InputError:
    cause = f"no column {quoted(column)}. Choose" if column else "is a table. Choose a --column"
    return InputError(f"{source}: {cause} by name or number: {listed_columns(names)}.")


def _first_full_row(rows: Cells) -> int:
    """A title fills one cell where the table's rows fill more."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    usual = Counter(count for count in filled if count).most_common(1)
    least = min(usual[0][0], 2) if usual else 0
    return next((at for at, count in enumerate(filled[:MOST_TITLES]) if count >= least), 0)


def _is_surely_header(names: Sequence[str], below: Cells) -> bool | None:
    """For a first row of short cells. None if neither it nor the rows below it tell."""
    columns = [[cell for cell in cells_at(below, at) if cell.strip()] for at in range(len(names))]
    filled = [(name.strip(), cells) for name, cells in zip(names, columns, strict=True) if name.strip()]
    if list(names) not in map(list, below) and any(name in cells for name, cells in filled):
        return False  # as a label does, it recurs
    for name, cells in filled:
        numbers, foreign = (sum(map(bool, map(kind, cells))) for kind in (_NUMBER.fullmatch, str.isascii))
        if (
            _USUAL_HEADING.search(name)
            or 2 * numbers > len(cells)
            or (name.isascii() and 2 * foreign < len(cells))
        ):
            return True
    return True if not filled else None if below else False


def _weigh_first_row(names: Sequence[str], below: Cells, index: int, source: str) -> bool:
    """Whether it is a header. A guess is said aloud."""
    if (is_header := _is_surely_header(names, below)) is None:
        cell, lengths = cells_at([names], index)[0].strip(), sorted(map(len, cells_at(below, index)))
        is_header = (
            bool(lengths) and len(cell) <= _SHORT_HEADING and 4 * len(cell) < lengths[len(lengths) // 2]
        )
        reading = (
            "is taken for a header. If it is a text, put a header above it"
            if is_header
            else "is taken for a text. If it is a header, give --column that name"
        )
        warnings.warn(f"{source}: the first row, with {quoted(cell)}, {reading}.", InputWarning, 2)
    return is_header


def find_header(rows: Cells, column: str, source: str, weighs: bool) -> tuple[int, list[str], int]:
    """From a table's first rows: how many come before the data, the header if any, and the column's index."""
    first, width = _first_full_row(rows), max(map(len, rows), default=0)
    for at in (first, *range(min(len(rows), MOST_TITLES))) if rows and not column.isdigit() else ():
        if (index := index_among(rows[at], column, 0)) is not None:
            return at + 1, list(rows[at]), index
    names = list(rows[first]) if rows else []
    looks_like_data = any(len(cell) > _LONGEST_HEADING or _NO_HEADING.search(cell.strip()) for cell in names)
    is_header = not looks_like_data or (column in names and int(column) > width)
    if (index := index_among(names if is_header else [], column, width)) is None:
        raise no_such_column(source, column, names)
    if is_header and weighs and column not in names:
        is_header = _weigh_first_row(names, rows[first + 1 :][:_SAMPLE], index, source)
    return (first + 1, names, index) if is_header else (first, [], index)


def cells_at(rows: Cells, index: int) -> list[str]:
    return [row[index] if index < len(row) else "" for row in rows]


def unused_name(name: str, taken: Collection[str]) -> str:
    return next(each for n in range(1, len(taken) + 2) if (each := name + f"_{n}" * (n > 1)) not in taken)
