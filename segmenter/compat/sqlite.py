"""SQLite's FTS5, with its default tokenizer: store `document(text)`, ask `match(query)`."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from segmenter import Segmenter, Token

__all__ = ["document", "highlight", "hits", "match"]

_SYMBOL = re.compile(r"[\W_]")
_HAN_RANGES = "\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_HAN = re.compile(f"[{_HAN_RANGES}]+")
_PIECE = re.compile(rf"[{_HAN_RANGES}]+|\d+(?:\.\d+)*|[^\W\d_{_HAN_RANGES}]+")  # Han, a number, or letters
_RUN = re.compile(rf"[{_HAN_RANGES}]+|(?:(?<=\d)\.(?=\d)|[^\W_{_HAN_RANGES}])+")  # Han, or letters and digits
# FTS5 takes private-use characters for letters. Stored documents depend on these.
_ESCAPE, _BREAK, _SEAM = "\ue000", "\ue001", "\ue002"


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


def _seams(text: str, terms: list[Token]) -> Iterator[str]:
    """A term for each place where letters or a number touch a Han character, however it is cut there."""
    folded = {term.start: term.text for term in terms if _is_character(term)}
    for left, right in pairwise(_PIECE.finditer(text)):
        at = left.end()
        if at == right.start() and (at - 1 in folded) != (at in folded):
            sides = folded.get(at - 1, left[0]), folded.get(at, right[0])
            yield _SEAM.join(_escaped(unicodedata.normalize("NFKC", side).lower()) for side in sides)


def document(text: str, segmenter: Segmenter | None = None) -> str:
    """The string to store in an FTS5 column. Keep the text itself in an UNINDEXED one."""
    terms = _terms(text, segmenter)
    return " ".join([*_stored(terms), *_seams(text, terms)])


def _words(query: str, segmenter: Segmenter | None) -> list[str]:
    """Folded. Function words count only if there are no others."""
    terms = _terms(query, segmenter)
    spans = {word[1:] for word in (segmenter or _default()).tokenize(query)}
    # A character that is a word of its own is a term twice, unless it is a function word.
    words = [t for t, times in Counter(terms).items() if t[1:] in spans and times > _is_character(t)]
    return [term.text for term in words or terms]


def _substring(word: str, segmenter: Segmenter | None) -> str:
    """A mixed word such as T恤 is found whole or, inside a longer one, by its pieces and their seams."""
    if _HAN.fullmatch(word):
        return f'"{" ".join(word)}"'
    if not _HAN.search(word):
        return f'"{_escaped(word)}"'
    pieces, seams = _RUN.findall(word), list(_seams(word, _terms(word, segmenter)))
    in_seams = {side for seam in seams for side in seam.split(_SEAM)}
    wanted = [" ".join(piece) if _HAN.match(piece) else _escaped(piece) for piece in pieces]
    by_pieces = " AND ".join(f'"{each}"' for each in [*seams, *wanted] if each not in in_seams)
    return f'("{_escaped(word)}" OR ({by_pieces}))'


def match(query: str, segmenter: Segmenter | None = None, *, all: bool = False) -> str:
    """The right side of MATCH. It finds any term of the query or, with `all`, all of its words."""
    if all:
        return " AND ".join(_substring(word, segmenter) for word in _words(query, segmenter)) or '""'
    return " OR ".join(f'"{_escaped(term.text)}"' for term in _terms(query, segmenter)) or '""'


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
