"""Word lists: one word a line, or CC-CEDICT."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from segmenter.errors import InputError, line_error
from segmenter.storage import StrPath
from segmenter.text.reading import Reader

_CEDICT_ENTRY = re.compile(r"(\S+) (\S+) \[([^\]]*)\] /")


@dataclass
class WordList:
    words: list[str]
    simplified: dict[str, str] = field(default_factory=dict)  # by traditional character


def _simplified_forms(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """Each character's commonest simplified form, followed to a character that is its own."""
    forms: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for traditional, simplified in pairs:
        for old, new in zip(traditional, simplified, strict=False):
            forms[old][new] += 1
    commonest = {old: counts.most_common(1)[0][0] for old, counts in forms.items()}
    settled = {old: commonest.get(new, new) for old, new in commonest.items()}
    return {old: new for old, new in settled.items() if old != new and settled.get(new, new) == new}


def read_word_list(path: StrPath, encoding: str | None = None) -> WordList:
    """In a plain list, whatever follows a line's first field (a frequency, a tag) is ignored."""
    reader = Reader(path, encoding)
    lines = [(n, line) for n, line in enumerate(reader.lines(), 1) if line.strip()]
    entries = [(n, line) for n, line in lines if not line.startswith("#")]
    if not lines:
        raise InputError(f"{reader.name}: holds no words. Give one word a line, or CC-CEDICT.")
    if not entries or not _CEDICT_ENTRY.match(entries[0][1]):
        return WordList([line.split()[0] for _, line in lines])
    pairs = []
    for number, line in entries:
        if not (entry := _CEDICT_ENTRY.match(line)):
            raise line_error(
                reader.name, number, "not a CC-CEDICT entry: 傳統 传统 [chuan2 tong3] /tradition/."
            )
        pairs.append((entry[1], entry[2]))
    return WordList([word for pair in pairs for word in pair], _simplified_forms(pairs))
