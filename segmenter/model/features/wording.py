"""What the columns' values mean, in words that a user knows."""

from collections.abc import Callable
from typing import NamedTuple

from segmenter.model.features.classes import CLASSES
from segmenter.model.features.lexicon import KIND_NAMES, KINDS, LONG
from segmenter.model.features.unigram import MARGINS


class Sight(NamedTuple):
    """A character of a text, and the gap that is being explained."""

    text: str
    at: int
    gap: int  # before this character

    def string(self, offset: int = 0, length: int = 1) -> str:
        start = self.at + offset
        return self.text[max(start, 0) : start + length].strip() or "a blank"


Tell = Callable[[int, Sight], str]

_WORDS = (
    "",
    "phrase that is usually split",
    "listed word",
    "word that is often split",
    "word that is at times split",
)
_KINDS = (*_WORDS, "rare word", "known word", "common word")
_CLASSES = (
    "blank",
    "a Han character",
    "a numeral",
    "a date unit",
    "a digit",
    "a letter",
    "punctuation",
    "unusual",
)


def spell_character(value: int) -> str:
    return "␣" if value == ord(" ") else chr(value)


def spell_class(value: int) -> str:
    return CLASSES[value] if value < len(CLASSES) else f"#{value - len(CLASSES)}"


def spell_match(value: int) -> str:
    length = "" if value < KINDS else f"{value // KINDS}{'+' * (value // KINDS == LONG)}:"
    return length + KIND_NAMES[value % KINDS]


def character(value: int, sight: Sight) -> str:
    return habit(sight, 1)


def habit(sight: Sight, length: int) -> str:
    """Of a run of characters."""
    side = "after" if sight.at + length <= sight.gap else "before" if sight.at >= sight.gap else "inside"
    distance = max(sight.gap - sight.at - length, sight.at - sight.gap, 0)
    steps = f"{distance} character{'s' * (distance > 1)} " * (distance > 0)
    return f"what is usual {steps}{side} {sight.string(0, length)}"


def of_class(value: int, sight: Sight) -> str:
    return f"{sight.string()} is {_CLASSES[value]}" if value else "the text has an edge or a space there"


def cluster(value: int, sight: Sight) -> str:
    return f"how characters like {sight.string()} behave" if value >= len(CLASSES) else of_class(value, sight)


def of_string(length: int, tell: Callable[[str, int], str]) -> Tell:
    return lambda value, sight: tell(sight.string(0, length), value)


def kind_alone(string: str, kind: int) -> str:
    return f"{string} alone is " + (f"a {_KINDS[kind]}" if kind else "no known word")


def variety(string: str, rank: int) -> str:
    return f"{string} is seen among {'many' if rank > 3 else 'some' if rank else 'few'} different neighbours"


def frequency(string: str, step: int) -> str:
    rank = "very common" if step > 10 else "common" if step > 7 else "uncommon" if step > 4 else "rare"
    return f"{string} is {rank} as a word today" if step else f"{string} is in no list of today's words"


def gain(string: str, step: int) -> str:
    rank = "far likelier" if step > 8 else "likelier" if step > 4 else "no likelier"
    return f"{string} is {rank} whole than split, by today's counts" if step else frequency(string, 0)


def worth(string: str, nats: int) -> str:
    return f"{string} is {'likelier' if nats else 'no likelier'} as a word than as single characters"


def unigram(margin: int, sight: Sight) -> str:
    pair = sight.string(-1, 2)
    if not margin:
        return f"no word of today's lists runs through {pair}"
    return f"by today's counts alone, {pair} would be {'joined' if margin >= MARGINS // 2 else 'cut'}"


def _match(place: str, length: int, kind: str, sight: Sight) -> str:
    is_here = sight.at + (place == "ends") == sight.gap
    verb = f"runs through {sight.string()}"
    if place != "spans":
        verb = f"{place} here" if is_here else f"{place} at {sight.string()}"
    if not length:
        return f"no known word {verb}"
    if length == LONG or (place == "spans" and length > 3):
        return f"a long {kind} {verb}"
    offset = {"starts": 0, "spans": -1, "ends": 1 - length}[place]
    return f"{sight.string(offset, length)} is a {kind} that {verb}".replace("split that", "split, and")


def match(place: str) -> Tell:
    return lambda value, sight: _match(place, value // KINDS, _KINDS[value % KINDS], sight)


def match_length(place: str) -> Tell:
    return lambda value, sight: _match(place, value, "known word", sight)


def repeat(value: int, sight: Sight) -> str:
    return f"{sight.string()} {'repeats' if value else 'does not repeat'} a character just before it"
