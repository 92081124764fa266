"""SQLite's FTS5, with its default tokenizer: store `document(text)`, ask `match(query)`."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

from segmenter import Segmenter, Token

__all__ = ["document", "highlight", "hits", "match"]

_SYMBOL = re.compile(r"[\W_]")
_HAN = re.compile("[\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]+")
# FTS5 takes private-use characters for letters. Stored documents depend on these.
_ESCAPE, _BREAK = "\ue000", "\ue001"


@cache
def _default() -> Segmenter:
    return Segmenter()


def _terms(text: str, segmenter: Segmenter | None) -> list[Token]:
    return (segmenter or _default()).tokenize(text, mode="terms")


def _escaped(term: str) -> str:
    """As one token, so that C++ and C# stay apart."""
    return _SYMBOL.sub(lambda symbol: f"{_ESCAPE}{ord(symbol[0]):x}{_ESCAPE}", term)


def _is_character(term: Token) -> bool:
    return len(term.text) == 1 and _HAN.match(term.text) is not None


def _stored(terms: list[Token]) -> Iterator[str]:
    """Han characters come first and in order, so that any string of them can be asked for as a phrase."""
    others, end = [], 0
    for term in terms:
        if not _is_character(term):
            others.append(_escaped(term.text))
        elif term.start >= end:  # else it is a word of one character, which came as a character too
            yield from [_BREAK] * (0 < end < term.start) + [term.text]
            end = term.end
    yield from others


def document(text: str, segmenter: Segmenter | None = None) -> str:
    """The string to store in an FTS5 column. Keep the text itself in an UNINDEXED one."""
    return " ".join(_stored(_terms(text, segmenter)))


def _words(query: str, segmenter: Segmenter | None) -> list[str]:
    """Folded. Function words count only if there are no others."""
    terms = _terms(query, segmenter)
    spans = {word[1:] for word in (segmenter or _default()).tokenize(query)}
    # A character that is a word of its own is a term twice, unless it is a function word.
    words = [t for t, times in Counter(terms).items() if t[1:] in spans and times > _is_character(t)]
    return [term.text for term in words or terms]


def match(query: str, segmenter: Segmenter | None = None, *, all: bool = False) -> str:
    """The right side of MATCH. It finds any term of the query or, with `all`, all of its words."""

    def phrase(word: str) -> str:
        return " ".join(word) if _HAN.fullmatch(word) else _escaped(word)

    wanted = (
        map(phrase, _words(query, segmenter)) if all else (_escaped(t.text) for t in _terms(query, segmenter))
    )
    return (" AND " if all else " OR ").join(f'"{each}"' for each in wanted) or '""'


def hits(text: str, query: str, segmenter: Segmenter | None = None) -> list[Token]:
    """The stretches of `text` that match. A lone character counts only if no longer match holds it."""
    wanted = {term.text for term in _terms(query, segmenter)}
    found = [term for term in _terms(text, segmenter) if term.text in wanted]
    longer = [term for term in found if not _is_character(term)]
    lone = {*"".join(_words(query, segmenter))} - {*"".join(term.text for term in longer)}
    spans: list[list[int]] = []
    for start, end in sorted(term[1:] for term in longer + [term for term in found if term.text in lone]):
        if spans and start <= spans[-1][1]:
            spans[-1][1] = max(end, spans[-1][1])
        else:
            spans.append([start, end])
    return [Token(text[start:end], start, end) for start, end in spans]


def highlight(
    text: str, query: str, segmenter: Segmenter | None = None, *, marks: tuple[str, str] = ("[", "]")
) -> str:
    """`text` with `marks` around its hits. Nothing is escaped, so for HTML build on `hits`."""
    pieces, done = list[str](), 0
    for hit in hits(text, query, segmenter):
        pieces += text[done : hit.start], marks[0], hit.text, marks[1]
        done = hit.end
    return "".join([*pieces, text[done:]])
