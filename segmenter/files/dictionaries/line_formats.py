"""Lists with an entry on each line: ours, jieba's, pkuseg's, THULAC's, HanLP's, ansj's, IK's and THUOCL's.

A space may part two fields or lie inside a word, so the whole file votes on what its lines look like.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from segmenter.base.errors import quoted
from segmenter.files.dictionaries.entries import MAX_ENTRY_LENGTH
from segmenter.files.dictionaries.fields import (
    BadLine,
    Doubt,
    Lines,
    Row,
    Rows,
    Run,
    has_han,
    is_any_tools_tag,
    is_known_tag,
    is_negative,
    is_whole,
    most,
    number,
)
from segmenter.files.dictionaries.pronounced import cedict_row, pronounced_row

_JIEBA_LINE = re.compile(r"(\w+) ([0-9]{1,18})(?: ([a-z]+))?")
# Nearly all lines of a large file are a plain word or jieba's. Any other line matches with empty groups.
_USUAL_LINE = re.compile(
    rf"^(?:([^\W_]{{1,{MAX_ENTRY_LENGTH}}})(?: ([0-9]{{1,18}})(?: ([a-z]+))?)?|.*)$", re.M
)
_AT_ONCE = 4096  # lines
_SPLIT = re.compile(r"\s+=\s+")
_LOWER_CASE = re.compile("[a-z]+")
_NEGATIVE = "a frequency cannot be negative. To forbid a word, give it frequency 0."
_USE_TABS = "To say otherwise, part the fields with TABs, or end a whole entry with one."


def _tag_count_pairs(fields: list[str]) -> bool:
    """As in HanLP: `nz 1024 n 1`."""
    numbers = [number(field) is not None for field in fields]
    return bool(fields) and numbers == [False, True] * (len(fields) // 2)


def _hanlp_row(line: int, word: str, fields: list[str]) -> Row:
    counts = [number(field) or 0 for field in fields[1::2]]
    return Row(line, word, sum(counts), fields[2 * counts.index(max(counts))], zero_forbids=False)


def _tabbed_row(line: int, text: str) -> Row:
    word, *rest = (part.strip() for part in text.split("\t"))
    fields = [part for part in rest if part]
    if any(map(is_negative, fields)):
        raise BadLine(line, _NEGATIVE)
    if _tag_count_pairs(spread := " ".join(fields).split()):
        return _hanlp_row(line, word, spread)
    count = number(fields[0]) if fields else None
    tags = fields[count is not None :]
    if len(tags) > 1 or (tags and (number(tags[0]) is not None or len(tags[0].split()) > 1)):
        raise BadLine(line, "expected a word, then at most a frequency and a tag, with TABs between them.")
    return Row(line, word, count, "".join(tags))


def _looks_like_tag(word: str, field: str) -> bool:
    """Names of products (华为 Mate 60, iPhone 15 PRO) seldom look like this."""
    is_label = (field.isupper() and len(field) > 1 and not re.search(r"\d", field)) or has_han(field)
    return is_any_tools_tag(field) or (has_han(word) and is_label)


@dataclass(frozen=True)
class _Habits:
    """What a file's lines with spaces in them look like."""

    tag_first: bool  # word tag count
    own_tags: frozenset[str]  # tags of no tool, which the file uses
    counted: bool  # most lines have a number
    decimals: bool

    @classmethod
    def of(cls, rows: list[list[str]], jieba_lines: int, total: int) -> "_Habits":
        before = [row for row in rows if _tag_count_pairs(row[1:])]
        after = [
            row for row in rows if len(row) == 3 and number(row[1]) is not None and number(row[2]) is None
        ]
        numbered = [row for row in rows if any(number(field) is not None for field in row[1:])]
        words_by_tag = defaultdict(set)
        for word, tag in [row[:2] for row in before] + [row[::2] for row in after]:
            words_by_tag[tag].add(word)
        counted = most(len(numbered) + jieba_lines, total)
        likely = {t for t, words in words_by_tag.items() if any(_looks_like_tag(word, t) for word in words)}
        recurring = {t for t, words in words_by_tag.items() if sum(map(has_han, words)) > 2}
        own_tags = frozenset(likely | recurring if counted else ())
        tagged_first = sum(row[1] in own_tags or is_any_tools_tag(row[1]) for row in before)
        decimals = counted and (jieba_lines > 0 or any(has_han(row[0]) for row in numbered))
        return cls(most(tagged_first, len(numbered) + jieba_lines), own_tags, counted, decimals)


def _spaced_row(line: int, text: str, habits: _Habits) -> Row:
    fields, tag, count = text.split(), "", None
    size = len(fields)

    def is_count(field: str) -> bool:
        return is_whole(field) or (habits.decimals and number(field) is not None)

    if _tag_count_pairs(fields[1:]):
        is_tag = is_any_tools_tag(fields[1])
        if (habits.tag_first and (is_tag or fields[1] in habits.own_tags)) or (is_tag and has_han(fields[0])):
            return _hanlp_row(line, fields[0], fields[1:])
    last = fields[-1]
    after_count = size > 2 and is_count(fields[-2]) and _LOWER_CASE.fullmatch(last)
    if size > 1 and (is_known_tag(last) or after_count or last in habits.own_tags):
        tag = fields.pop()
    if len(fields) > 1 and is_count(fields[-1]):
        count = number(fields.pop())
    if len(fields) > 1 and is_negative(fields[-1]):
        raise BadLine(line, _NEGATIVE)
    return Row(line, text.strip().rsplit(None, size - len(fields))[0] if size > 1 else last, count, tag)


def _doubt_about(row: Row, text: str, habits: _Habits, total: int) -> Doubt | None:
    word_has_number = any(number(field) is not None for field in row.word.split()[1:])
    odd_count = (
        bool(row.frequency) and not row.tag and (" " in row.word or not (habits.counted or has_han(row.word)))
    )
    lone_tag = total == 1 and bool(row.tag) and not row.tag.islower() and not is_any_tools_tag(row.tag)
    if not ((word_has_number and (habits.decimals or has_han(row.word))) or odd_count or lone_tag):
        return None
    notes = [f"frequency {row.frequency or 0:g}"] * (row.frequency is not None) + [
        f"tag {quoted(row.tag)}"
    ] * bool(row.tag)
    reading = f"the word {quoted(row.word)}" + f" with {' and '.join(notes)}" * bool(notes)
    return Doubt(row.line, f"{quoted(text.strip())} is read as {reading}. {_USE_TABS}")


def _dictated_split(line: int, text: str) -> Row | None:
    if "=" in text and len(sides := _SPLIT.split(f" {text} ", 1)) == 2 and text.strip() != "=":
        return Row(line, sides[0].strip(), parts=tuple(sides[1].split()) or ("",))
    return None


def _habits_of(other_lines: list[str], jieba_lines: int, total: int) -> _Habits:
    unusual = []
    for text in other_lines:
        if "\t" in text:
            total -= 1
        elif _JIEBA_LINE.fullmatch(text):
            jieba_lines += 1
        elif not text.isalnum():
            unusual.append(text.split())
    return _Habits.of(unusual, jieba_lines, total)


def _rows_of(line: int, text: str, habits: _Habits, total: int) -> Rows:
    if habits.counted and (usual := _JIEBA_LINE.fullmatch(text)):
        yield Row(line, usual[1], int(usual[2]), usual[3] or "")
    elif rows := cedict_row(line, text) or list(filter(None, [pronounced_row(line, text)])):
        yield from rows
    elif "\t" in text:
        yield _tabbed_row(line, text)
    elif split := _dictated_split(line, text):
        yield split
    else:
        yield (row := _spaced_row(line, text, habits))
        yield from filter(None, [_doubt_about(row, text, habits, total)])


def _usual_columns(texts: list[str]) -> tuple[list[str], list[str], list[str]]:
    """Each line's word, frequency and tag."""
    columns: tuple[list[str], list[str], list[str]] = [], [], []
    for first in range(0, len(texts), _AT_ONCE):
        fields = _USUAL_LINE.split("\n".join(texts[first : first + _AT_ONCE]))
        for at, column in enumerate(columns, 1):
            column += [field or "" for field in fields[at::4]]
    return columns


def list_rows(lines: Lines) -> Rows:
    if not lines:
        return
    texts = [text for _, text in lines]
    words, counts, tags = _usual_columns(texts)
    others = [at for at, word in enumerate(words) if not word]
    habits = _habits_of([texts[at] for at in others], len(counts) - counts.count(""), len(lines))
    if len(lines) > 1 and all("," in text and not text.isascii() for text in texts):
        yield Doubt(lines[0][0], "each line is read as one entry, commas and all. Name a table NAME.csv.")
    if not habits.counted:
        others = [at for at, word in enumerate(words) if counts[at] or not word]
    for before, at in pairwise([-1, *others, len(lines)]):
        for first in range(before + 1, at, _AT_ONCE):
            part = slice(first, min(first + _AT_ONCE, at))
            yield Run(words[part], counts[part], tags[part])
        if at < len(lines):
            yield from _rows_of(*lines[at], habits, len(lines))
