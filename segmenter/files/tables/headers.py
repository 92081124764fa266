"""Finding the header of a table, and a column in it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence

from segmenter.base.errors import InputError, quoted

MOST_TITLES = 20  # rows above the header
_MOST_LISTED = 30
_LONGEST_HEADING = 30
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


def find_header(rows: Cells, column: str, source: str) -> tuple[int, list[str], int]:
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
    return (first + 1, names, index) if is_header else (first, [], index)


def cells_at(rows: Cells, index: int) -> list[str]:
    return [row[index] if index < len(row) else "" for row in rows]


def unused_name(name: str, taken: Collection[str]) -> str:
    return next(each for n in range(1, len(taken) + 2) if (each := name + f"_{n}" * (n > 1)) not in taken)
