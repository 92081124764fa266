"""A user's entries, in the order given. Of two for the same word, the later one counts."""

import json
import re
import zlib
from array import array
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

from segmenter.base.errors import OptionError, quoted
from segmenter.text.folding import matching_key
from segmenter.text.invisible import without_invisible

MAX_ENTRY_LENGTH = 256
FORCE, FORBID, HINT = 1, 2, 3
HINT_STRENGTH = 2.0  # what a hint adds to the log-potential of each tag that spells it
USUAL_STRENGTH, MAX_USUAL_LENGTH = 30.0, 32
_USUAL_FREQUENCY = 6000  # of 60 million words: a usual word counts as a common one

_TAG = re.compile(r"[A-Za-z][\w-]*", re.ASCII)
_ODD_SPACE = re.compile(r"[^\S \u00a0\u2002\u2003\u2009\u202f\u3000]")


class Entry(NamedTuple):
    word: str
    action: int = FORCE
    tag: str = ""
    frequency: float = 0  # 0 if unknown
    parts: tuple[str, ...] = ()  # of a dictated split
    strength: float = HINT_STRENGTH


class Usual(NamedTuple):
    """How a string is usually cut."""

    text: str
    parts: tuple[str, ...]  # none if it is no word
    tag: str = ""  # of one that is a word
    strength: float = USUAL_STRENGTH  # it gives way where the model prefers its own cut by more nats


def _checked(word: str) -> str:
    word = without_invisible(word.strip())
    if not word:
        raise OptionError("the word is empty. Put the word first on its line.")
    if len(word) > MAX_ENTRY_LENGTH:
        raise OptionError(f"{quoted(word)} has {len(word)} characters; the limit is {MAX_ENTRY_LENGTH}.")
    if _ODD_SPACE.search(word):
        raise OptionError(f"{quoted(word)} holds a TAB or a line break. Only spaces may stand inside a word.")
    return word


@dataclass
class Dictionary:
    """In columns, since there may be millions of entries. It only ever grows."""

    words: list[str] = field(default_factory=list)
    actions: bytearray = field(default_factory=bytearray)
    tags: list[str] = field(default_factory=list)
    counts: "array[float]" = field(default_factory=lambda: array("d"))
    strengths: "array[float]" = field(default_factory=lambda: array("d"))
    splits: dict[int, tuple[str, ...]] = field(default_factory=dict)  # by entry
    guessed: int = 0  # so many entries at the start were found in a text, and not given by the user
    usual: list[Usual] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, at: int) -> Entry:
        parts = self.splits.get(at, ())
        return Entry(
            self.words[at], self.actions[at], self.tags[at], self.counts[at], parts, self.strengths[at]
        )

    def add(
        self,
        word: str,
        action: int = FORCE,
        tag: str = "",
        frequency: float = 0,
        parts: tuple[str, ...] = (),
        strength: float = HINT_STRENGTH,
    ) -> None:
        if not (word.isalnum() and len(word) <= MAX_ENTRY_LENGTH):
            word = _checked(word)
        if parts:
            parts = tuple(map(without_invisible, parts))
            if matching_key("".join(word.split())) != matching_key("".join(parts)):
                raise OptionError(f"the parts do not spell {quoted(word)}. Write it as 高速公路 = 高速 公路.")
            self.splits[len(self)] = parts
        self.counts.append(frequency)
        self.strengths.append(strength)
        self.actions.append(action)
        self.tags.append(tag)
        self.words.append(word)  # last, since it gives the length that readers trust

    def add_usual(self, usual: Usual) -> None:
        """A word is a hint too."""
        text, parts = usual.text, usual.parts
        if not 1 < len(text) <= MAX_USUAL_LENGTH or len(text.split()) > 1 or _checked(text) != text:
            raise OptionError(
                f"{quoted(text)}: a usual cut is of 2 to {MAX_USUAL_LENGTH} characters, with no blank."
            )
        if parts and ("".join(parts) != text or not all(parts)):
            raise OptionError(f"{quoted(' '.join(parts))} does not spell {quoted(text)}.")
        if usual.tag and (len(parts) != 1 or not _TAG.fullmatch(usual.tag)):
            raise OptionError(
                f"{quoted(usual.tag)}: only one word can have a tag, and a tag is letters, such as nr."
            )
        if len(parts) == 1:
            self.add(text, HINT, usual.tag, _USUAL_FREQUENCY)
        self.usual.append(usual)

    def extend(self, other: "Dictionary") -> None:
        self.usual += other.usual
        self.splits |= {len(self) + entry: parts for entry, parts in other.splits.items()}
        self.counts.extend(other.counts)
        self.strengths.extend(other.strengths)
        self.actions.extend(other.actions)
        self.tags.extend(other.tags)
        self.words.extend(other.words)

    def copy(self) -> "Dictionary":
        return Dictionary(*map(copy, vars(self).values()))

    def is_firm_hint(self, entry: int) -> bool:
        """Stronger than usual, as the words are that jieba's interface adds."""
        return entry >= self.guessed and self.actions[entry] == HINT and self.strengths[entry] > HINT_STRENGTH

    def cuts_within(self, entry: int) -> list[bool]:
        """For each character of a dictated split, whether the gap before it is cut."""
        word = self.words[entry]
        starts = iter([offset == 0 for part in self.splits[entry] for offset in range(len(part))])
        return [c.isspace() or next(starts) or word[at - 1].isspace() for at, c in enumerate(word)]

    def packed(self) -> bytes:
        fields = [self.words, list(self.actions), self.tags, list(self.splits.items())]
        numbers = [self.counts.tolist(), self.strengths.tolist(), self.usual]
        return zlib.compress(
            json.dumps(fields + numbers, ensure_ascii=False).encode("utf-8", "surrogatepass"), 1
        )

    @classmethod
    def unpacked(cls, packed: bytes) -> "Dictionary":
        """Release 1 packed no counts or strengths, and releases before 4 no usual cuts."""
        words, actions, tags, splits, *later = json.loads(zlib.decompress(packed))
        counts, strengths = later[:2] or ([0] * len(words), [HINT_STRENGTH] * len(words))
        parts = {entry: tuple(parts) for entry, parts in splits}
        usual = [Usual(text, tuple(own), *rest) for rows in later[2:] for text, own, *rest in rows]
        return cls(
            words, bytearray(actions), tags, array("d", counts), array("d", strengths), parts, 0, usual
        )
