"""What the readers of dictionary files share: telling numbers and tags from words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_KNOWN_TAGS = frozenset(
    "a ad ag an b bg c d df dg e eng f g h i j k l m mg mq n ng nr nrfg nrt ns nt nx nz o "
    "p q r rg rr rz s t tg u ud ug uj ul uv uz v vd vg vi vn vq w x y yg z zg".split()
)
_OTHER_TOOLS_TAGS = re.compile(r"userDefine|uw|n[b-z][a-z]?\d?|nr\d|g[a-z]{1,2}|[avdrz][fglx]|[A-Z]g")
_NUMBER = re.compile(r"\+?(\d{1,3}(,\d{3})+|\d*\.?\d+)(\.\d*)?([eE][-+]?\d+)?", re.ASCII)
_HAN = re.compile("[\u2e80-\u2fd5\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")


class Row(NamedTuple):
    line: int
    word: str
    frequency: float | None = None
    tag: str = ""
    zero_forbids: bool = True  # as it does in jieba's files and in ours
    parts: tuple[str, ...] | None = None


class Run(NamedTuple):
    """Many rows whose words are letters and digits alone, in columns."""

    words: list[str]
    frequencies: list[str]  # digits, or empty
    tags: list[str]


class Doubt(NamedTuple):
    """A line that could be read in two ways."""

    line: int
    reading: str  # the one taken, and how to ask for the other


Rows = Iterator[Row | Run | Doubt]
Lines = list[tuple[int, str]]


class BadLine(Exception):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def is_known_tag(text: str) -> bool:
    """Of Peking University or jieba."""
    return text in _KNOWN_TAGS


def is_any_tools_tag(text: str) -> bool:
    """Of HanLP, ansj and THULAC too."""
    return text in _KNOWN_TAGS or bool(_OTHER_TOOLS_TAGS.fullmatch(text))


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit()


def number(text: str) -> float | None:
    if is_whole(text):
        return min(float(text), 1e18)
    if not _NUMBER.fullmatch(text) or text.count(".") > 1:
        return None
    return min(float(text.replace(",", "")), 1e18)


def is_negative(text: str) -> bool:
    return text[:1] == "-" and number(text[1:]) is not None


def has_han(text: str) -> bool:
    return bool(_HAN.search(text))


def most(count: int, total: int) -> bool:
    return 2 * count > total
