"""Texts with a class each: two columns of a table. Lines of `text TAB label` are such a table."""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from segmenter.base.errors import InputError, InputWarning, OptionError, line_error, quoted
from segmenter.base.storage import StrPath
from segmenter.spreadsheets.headers import listed_columns
from segmenter.spreadsheets.json_lines import JsonTable
from segmenter.spreadsheets.opening import open_table
from segmenter.spreadsheets.rows import Rows, Table

# The usual headings, by which a header is known where no column is named.
_OF_TEXTS = "text text_a sentence content review comment title 文本 内容 句子 评论 标题 正文 內容 評論 標題"
_OF_LABELS = "label labels class category tag target sentiment 标签 类别 分类 类型 情感 標籤 類別 分類"
_CHOOSE = "Choose --column and --label-column by name or number"
_MOST_LISTED = 30


class LabelledColumns(NamedTuple):
    column: str | int | None = None
    label_column: str | int | None = None
    sheet: str | int | None = None


class _Example(NamedTuple):
    row: int
    text: str
    label: str


def _examples(table: Table, blocks: Sequence[Rows], text: str, label: str) -> list[_Example]:
    """A merged label cell labels all its rows."""
    found: list[_Example] = []
    for rows in blocks:
        pairs = zip(table.texts_in(rows, text), table.texts_in(rows, label), strict=True)
        found += (
            _Example(number, own.replace("\n", " "), " ".join(name.split()))
            for number, (own, name) in enumerate(pairs, rows.first_line)
        )
    labels = {each.row: each.label for each in found}
    for merged in table.merged_rows(label, blocks[-1]):
        labels |= {row: labels.get(merged[0], "") for row in merged if row in labels}
    return [each._replace(label=labels[each.row]) for each in found]


def _header_row(table: Table) -> Rows:
    """What the table's reader has taken for the header, as a row of data."""
    assert table.heading
    cells = table.heading.cells
    return Rows(b"", table.heading.first_line + len(cells) - 1, cells[-1:])


def _from_chosen_columns(table: Table, blocks: list[Rows], text: str, label: str) -> list[_Example]:
    if table.index_of(text, blocks[0]) == table.index_of(label, blocks[0]):
        raise OptionError(f"{table.name}: --column and --label-column are one column. Choose two.")
    examples = _examples(table, blocks, text, label)
    if table.heading and table.header and not {text, label} & set(table.header) and (text + label).isdigit():
        (first,) = _examples(table, [_header_row(table)], text, label)
        if first.label in {each.label for each in examples}:  # no heading is a class too
            return _examples(table, [_header_row(table), *blocks], text, label)
        if first.label.lower() not in _OF_LABELS.split():
            cause = f"took the row with {quoted(first.label)} for a header. If it is none, add one above it."
            warnings.warn(f"{table.name}: {cause}", InputWarning, 2)
    return examples


def _check_first_row(table: Table, examples: list[_Example]) -> None:
    """A short first row whose label is the only one that does not recur may be a header."""
    counts, first = Counter(each.label for each in examples), examples[0]
    if table.header and list(counts.values()).count(1) == counts[first.label] == 1 < len(counts) - 1:
        options = f"--column {quoted(first.text)} --label-column {quoted(first.label)}"
        raise line_error(table.name, first.row, f"may be a header. If so, pass {options}; if not, add one.")


def _check_order(table: Table, examples: list[_Example]) -> None:
    """Labels are fewer than texts or, where each is used once, shorter."""

    def variety(column: Iterable[str]) -> tuple[int, int]:
        return len(distinct := set(column)), sum(map(len, distinct))

    if variety(each.label for each in examples) > variety(each.text for each in examples):
        cause = "the first column looks like labels, and the second like texts"
        raise InputError(f"{table.name}: {cause}. If so, pass --column 2 --label-column 1.")


def _from_both_columns(table: Table, blocks: list[Rows]) -> list[_Example]:
    """Nothing is guessed: it is a text and then its label, or the header says which is which."""
    names = table.header or table.spelled(blocks[0].cells[:1])[0]
    width = max(
        (at + 1 for b in blocks for row in table.spelled(b.cells) for at, c in enumerate(row) if c), default=0
    )
    width = max(width, len(list(filter(None, table.header))))
    if width < 2:
        raise line_error(table.name, 1, "expected a text, a TAB and its label.")
    if width > 2:
        raise InputError(f"{table.name}: has more than two columns. {_CHOOSE}: {listed_columns(names)}.")
    headings = [name.strip().lower() for name in [*table.header, "", ""]]
    for text, label in ((0, 1), (1, 0)):
        is_named = headings[text] in _OF_TEXTS.split() or headings[label] in _OF_LABELS.split()
        if is_named:
            examples = _examples(table, blocks, str(text + 1), str(label + 1))
            if table.header[label].strip() not in {each.label for each in examples}:
                return examples
    if isinstance(table, JsonTable):
        raise InputError(f"{table.name}: {_CHOOSE}: {listed_columns(names)}.")
    assert table.heading
    examples = _examples(table, [table.heading] * bool(table.heading.cells) + blocks, "1", "2")
    examples = [each for each in examples if each.text.strip() or each.label]
    if incomplete := next((each for each in examples if not (each.text.strip() and each.label)), None):
        raise line_error(table.name, incomplete.row, f"expected a text, a TAB and its label. {_CHOOSE}.")
    _check_order(table, examples)
    _check_first_row(table, examples)
    return examples


def read_labelled_texts(
    path: StrPath, columns: LabelledColumns, encoding: str | None
) -> list[tuple[str, str]]:
    """Each text with its label."""
    if (columns.column is None) != (columns.label_column is None):
        raise OptionError("a table needs both --column and --label-column.")
    text, label, sheet = (None if each is None else str(each) for each in columns)
    table = open_table(path, text or "1", sheet, encoding, "strict")
    table.weighs_first_row = False  # the labels tell a header better
    blocks = [rows for rows in table.blocks() if isinstance(rows, Rows)]
    if not blocks and table.heading and table.header and text is None:  # a single line
        blocks, table.header, table.heading = [table.heading], [], Rows(b"", 1, [])
    examples = (
        []
        if not blocks
        else _from_both_columns(table, blocks)
        if text is None or label is None
        else _from_chosen_columns(table, blocks, text, label)
    )
    if unlabelled := sum(bool(each.text.strip()) and not each.label for each in examples):
        warnings.warn(f"{table.name}: left out {unlabelled:,} row(s) with no label.", InputWarning, 2)
    if not (pairs := [(each.text, each.label) for each in examples if each.text.strip() and each.label]):
        raise InputError(f"{table.name}: holds no labelled text. Give lines of a text, a TAB and its label.")
    return pairs


def class_counts(labels: Iterable[str]) -> str:
    """A line from which a user can see that the table was read as it was meant."""
    counts = Counter(labels).most_common()
    listed = ", ".join(f"{quoted(label)} {count:,}" for label, count in counts[:_MOST_LISTED])
    rest = f", and {len(counts) - _MOST_LISTED:,} smaller ones" * (len(counts) > _MOST_LISTED)
    return f"{sum(count for _, count in counts):,} texts in {len(counts):,} classes: {listed}{rest}."
