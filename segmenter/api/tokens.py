"""What a Segmenter returns."""

from typing import NamedTuple


class Token(NamedTuple):
    """A word's `text`, with its `start` and `end` in code points.

    The source's [start:end] is the word or, in the mode "terms", what it was folded from. With
    `ignore_spaces` it may hold blanks that the word does not.
    """

    text: str
    start: int
    end: int


class ScoredToken(NamedTuple):
    """A Token's `text`, `start` and `end`, and its `confidence`: the probability that it is right."""

    text: str
    start: int
    end: int
    confidence: float


class Tagged(NamedTuple):
    """A word's `text`, and its `tag`: its part of speech."""

    text: str
    tag: str


class Entity(NamedTuple):
    """A name's `text`, its `start` and `end` as in a Token, and its `type`, such as nr for a person."""

    text: str
    start: int
    end: int
    type: str
