"""What a reviewer's key or line means. Each has a digit too, which a Chinese input method lets through."""

from typing import NamedTuple
from unicodedata import normalize


class Reply(NamedTuple):
    digit: str
    letter: str
    label: str
    tag: str | None = None


WORD, NO_WORD = Reply("1", "w", "word"), Reply("5", "n", "no word")
NAMES = Reply("2", "p", "person", "nr"), Reply("3", "l", "place", "ns"), Reply("4", "o", "organisation", "nt")
SKIP, UNDO, QUIT = Reply("6", "s", "skip"), Reply("7", "u", "undo"), Reply("0", "q", "quit")
CUT = Reply("8", "c", "cut it")
REPLIES = WORD, *NAMES, NO_WORD, SKIP, UNDO, CUT, QUIT


def reply_of(typed: str) -> Reply | None:
    """Wide characters and capitals count too, and so does a label."""
    typed = normalize("NFKC", typed).strip().lower()
    return next((each for each in REPLIES if typed in (each.digit, each.letter, each.label)), None)


def words_of(typed: str) -> list[str]:
    """An input method takes the space bar, so any mark parts two words."""
    return "".join(
        character if character.isalpha() or character == "〇" else " " for character in typed
    ).split()
