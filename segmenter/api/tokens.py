"""What a Segmenter returns. Offsets count code points, so `text[start:end]` is the token."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from segmenter.corpus.sentence import Chunk


class Token(NamedTuple):
    text: str
    start: int
    end: int


class ScoredToken(NamedTuple):
    text: str
    start: int
    end: int
    confidence: float


class Tagged(NamedTuple):
    text: str
    tag: str


class Entity(NamedTuple):
    text: str
    start: int
    end: int
    type: str


def locate(text: str, words: Iterable[str]) -> list[Token]:
    """`words` must cover all of `text` but its whitespace, so each is the next occurrence of itself."""
    tokens, end = [], 0
    for word in words:
        start = text.find(word, end)
        end = start + len(word)
        tokens.append(Token(word, start, end))
    return tokens


def with_whitespace(text: str, tokens: Iterable[Token]) -> list[Token]:
    """`tokens`, and a token for each stretch between them."""
    filled, end = [], 0
    for token in tokens:
        if token.start > end:
            filled.append(Token(text[end : token.start], end, token.start))
        filled.append(token)
        end = token.end
    return [*filled, Token(text[end:], end, len(text))] if end < len(text) else filled


def entities_of(text: str, tokens: Sequence[Token], chunks: Iterable[Chunk]) -> list[Entity]:
    spans = [(tokens[first].start, tokens[end - 1].end, kind) for first, end, kind in chunks]
    return [Entity(text[start:end], start, end, kind) for start, end, kind in spans]
