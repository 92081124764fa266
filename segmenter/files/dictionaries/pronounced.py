"""Entries that carry their pinyin: CC-CEDICT's, and those that input methods export."""

import re
import unicodedata

from segmenter.files.corpora.cedict import ENTRY
from segmenter.files.dictionaries.fields import BadLine, Lines, Row, Rows, has_han, is_known_tag, most, number

_SYLLABLE = re.compile(
    r"(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])?"
    r"(?:[iu]?(?:a(?:ng?|[io])?|e(?:ng?|[ir])?|o(?:ng|u)?)|i(?:ng?|u)?|u[ni]?|v(?:an|[en])?|ng?|m|r)[0-5]?"
)
_LATIN = re.compile("[A-Za-z]")
_SAMPLE = 100  # lines


def _syllables(field: str) -> int:
    """How many a field spells, with apostrophes between; 0 if it is not pinyin."""
    bare = "".join(c for c in unicodedata.normalize("NFD", field.lower()) if not unicodedata.combining(c))
    parts = bare.replace("u:", "v").replace("’", "'").strip("'").split("'")
    return len(parts) if all(map(_SYLLABLE.fullmatch, parts)) else 0


def pronounced_row(line: int, text: str) -> Row | None:
    """A Han word with a syllable for each character, and perhaps a count, in any order."""
    if not _LATIN.search(text):
        return None
    fields = text.split()
    words = [field for field in fields if has_han(field)]
    if len(words) != 1 or len(fields) < 2 or any(map(is_known_tag, fields[1:] if len(words[0]) == 1 else ())):
        return None
    counts = [count for field in fields if (count := number(field)) is not None]
    syllables = [_syllables(field) for field in fields if field != words[0] and number(field) is None]
    if len(counts) > 1 or not all(syllables) or sum(syllables) != len(words[0]):
        return None
    return Row(line, words[0], counts[0] if counts else None, zero_forbids=False)


def cedict_row(line: int, text: str) -> list[Row]:
    """Its traditional and its simplified form, if the line is such an entry."""
    return (
        [Row(line, word) for word in dict.fromkeys(entry.group(1, 2))] if (entry := ENTRY.match(text)) else []
    )


def is_cedict(lines: Lines) -> bool:
    entries = [text for _, text in lines[:_SAMPLE] if not text.startswith("#")]
    return most(sum(ENTRY.match(text) is not None for text in entries), len(entries))


def cedict_rows(lines: Lines) -> Rows:
    for line, text in lines:
        if not (rows := cedict_row(line, text)) and not text.startswith("#"):
            raise BadLine(line, "not a CC-CEDICT entry: 傳統 传统 [chuan2 tong3] /tradition/.")
        yield from rows
