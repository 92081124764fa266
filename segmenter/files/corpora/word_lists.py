"""Word lists to train with: a word a line, a table, a Rime dictionary, or CC-CEDICT."""

from dataclasses import dataclass, field
from pathlib import Path

from segmenter.base.errors import InputError, line_error
from segmenter.base.storage import StrPath
from segmenter.files.corpora import cedict
from segmenter.files.dictionaries.fields import BadLine, Lines, Row, number
from segmenter.files.dictionaries.pronounced import pronounced_row
from segmenter.files.dictionaries.reading import filled_lines, structured_rows
from segmenter.files.reading import Reader

_SAMPLE = 100  # lines


@dataclass(eq=False)
class WordList:
    words: list[str]
    counts: list[float]  # 0 where unknown
    types: list[str]  # such as a field or a part of speech; "" where unknown
    simplified: dict[str, str] = field(default_factory=dict)  # by traditional character
    name: str = ""  # of its file, without the suffix

    def of_types(self, *types: str) -> list[str]:
        return [word for word, own in zip(self.words, self.types, strict=True) if own in types]


def _plain_row(line: int, text: str) -> Row:
    if row := pronounced_row(line, text):
        return row
    word, *fields = text.split()
    numbers = list(map(number, fields))
    count = next((each for each in numbers if each is not None), None)
    return Row(line, word, count, fields[numbers.index(None)] if None in numbers else "")


def _read_cedict(lines: Lines, name: str) -> WordList:
    pairs, types = [], []
    for at, line in lines:
        if not (entry := cedict.ENTRY.match(line)):
            raise line_error(name, at, "not a CC-CEDICT entry: 傳統 传统 [chuan2 tong3] /tradition/.")
        pairs.append((entry[1], entry[2]))
        types += [cedict.type_of(entry[3], entry[4])] * 2
    return WordList(
        [word for pair in pairs for word in pair], [0.0] * len(types), types, cedict.simplified_forms(pairs)
    )


def read_word_list(path: StrPath, encoding: str | None = None) -> WordList:
    """In a plain list a line has a word, then perhaps its count and its type, in either order."""
    reader = Reader(path, encoding)
    if not (lines := filled_lines(reader)):
        raise InputError(f"{reader.name}: holds no words. Give one word a line, or CC-CEDICT.")
    entries = [(n, line) for n, line in lines if not line.startswith("#")]
    if any(cedict.ENTRY.match(line) for _, line in entries[:_SAMPLE]):
        return _read_cedict(entries, reader.name)
    try:
        found = structured_rows(lines, reader.name) or (_plain_row(*line) for line in lines)
        rows = [row for row in found if isinstance(row, Row) and len(row.word.split()) == 1]
    except BadLine as error:
        raise line_error(reader.name, error.line, str(error)) from None
    words, counts = [row.word.strip() for row in rows], [row.frequency or 0 for row in rows]
    return WordList(words, counts, [row.tag for row in rows], name=Path(path).stem)
