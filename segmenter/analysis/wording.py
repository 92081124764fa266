"""What the columns' values mean, in words that a user knows."""

from itertools import takewhile
from string import digits
from typing import NamedTuple

from segmenter.model.features.classes import CLASSES
from segmenter.model.features.lexicon import KINDS, LONG
from segmenter.model.features.unigram import MARGINS


class Place(NamedTuple):
    """A character of a text, and the gap that is being explained."""

    text: str
    at: int
    gap: int  # before this character

    def string(self, offset: int = 0, length: int = 1) -> str:
        start = self.at + offset
        return self.text[max(start, 0) : start + length].strip() or "a blank"


_WORDS = (
    "",
    "phrase that is usually split",
    "listed word",
    "word that is often split",
    "word that is sometimes split",
)
_ORDINALS = dict(enumerate(("second", "third", "fourth", "fifth"), 2))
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


def told(column: str, value: int, place: Place) -> str:
    """A column's value, as a clause."""
    name = column.rstrip(digits)
    string = place.string(0, int(column.removeprefix(name) or 1))
    match name:
        case "char":
            return habit(place, 1)
        case "class" | "role" | "group":
            return _cluster(value, place)
        case "solo":
            return f"{string} alone is " + (f"a {_KINDS[value]}" if value else "no known word")
        case "variety" | "frequency" | "gain" | "worth":
            return {"variety": _variety, "frequency": _frequency, "gain": _gain, "worth": _worth}[name](
                string, value
            )
        case "starts" | "spans" | "ends":
            return _match(name, value, "known word", place)
        case "starts_kind" | "spans_kind" | "ends_kind":
            return _match(name.removesuffix("_kind"), value // KINDS, _KINDS[value % KINDS], place)
        case "repeat":
            return f"{string} {'repeats' if value else 'does not repeat'} a character just before it"
    return _unigram(value, place)


def habit(place: Place, length: int) -> str:
    """What the training text showed of a run of characters, and of the gap that lies where this one does."""
    string, gap = place.string(0, length), place.gap - place.at
    if string == "a blank":
        return "how often words break this near to an edge or a space"
    if 0 < gap < length:
        return f"how often a word breaks between {place.string(0, gap)} and {place.string(gap, length - gap)}"
    if gap in (0, length):
        return f"how often {string} {'ends' if gap else 'starts'} a word"
    distance = max(-gap, gap - length)
    neighbour = "the character" if distance == 1 else f"the {_ORDINALS[distance]} character"
    side, verb = ("after", "ends") if gap > 0 else ("before", "starts")
    return f"how often {neighbour} {side} {string} {verb} a word"


def _cluster(value: int, place: Place) -> str:
    if value >= len(CLASSES):
        return f"where characters that behave like {place.string()} stand in words"
    return f"{place.string()} is {_CLASSES[value]}" if value else "the text has an edge or a space there"


def _variety(string: str, rank: int) -> str:
    return f"{string} occurs in {'many' if rank > 3 else 'some' if rank else 'few'} different contexts"


def _frequency(string: str, step: int) -> str:
    rank = "very common" if step > 10 else "common" if step > 7 else "uncommon" if step > 4 else "rare"
    return f"{string} is {rank} as a word today" if step else f"{string} is in no list of today's words"


def _gain(string: str, step: int) -> str:
    rank = "far likelier" if step > 8 else "likelier" if step > 4 else "no likelier"
    return f"{string} is {rank} whole than split, by word frequencies" if step else _frequency(string, 0)


def _worth(string: str, nats: int) -> str:
    return f"{string} is {'likelier' if nats else 'no likelier'} as a word than as single characters"


def _unigram(margin: int, place: Place) -> str:
    pair = place.string(-1, 2)
    if not margin:
        return f"no listed word contains {pair} here"
    verb = "join" if margin >= MARGINS // 2 else "separate"
    return f"word frequencies alone would {verb} {' and '.join(pair)}"


def _match(relation: str, length: int, kind: str, place: Place) -> str:
    is_here = place.at + (relation == "ends") == place.gap
    verb = f"runs through {place.string()}"
    if relation != "spans":
        verb = f"{relation} here" if is_here else f"{relation} at {place.string()}"
    if not length:
        return f"no known word {verb}"
    if length == LONG or (relation == "spans" and length > 3):
        return f"a long {kind} {verb}"
    offset = {"starts": 0, "spans": -1, "ends": 1 - length}[relation]
    word = f"{place.string(offset, length)} is a {kind}"
    return f"{word}, and {verb}" if is_here and relation != "spans" else word


def _shared(lists: list[list[str]]) -> int:
    """How many items they start with alike."""
    return sum(takewhile(bool, (len(set(items)) == 1 for items in zip(*lists, strict=False))))


def in_one_sentence(clauses: list[str]) -> str:
    """Clauses that begin and end alike say that only once."""
    words = [clause.split() for clause in clauses]
    start, end = _shared(words), _shared([each[::-1] for each in words])
    if len(clauses) < 2 or start < 3:
        return "; ".join(clauses)
    middles = ", ".join(" ".join(each[start : len(each) - end]) for each in words)
    return " ".join([*words[0][:start], middles, *words[0][len(words[0]) - end :]])
