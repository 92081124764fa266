"""Code points, and the Unicode properties of each as bit flags."""

from functools import cache

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.base.storage import package_text
from segmenter.text.memo import CodeMemo

LINE_FEED = 10

SPACE = 1 << 0
HAN = 1 << 1
DIGIT = 1 << 2
LETTER = 1 << 3  # of a script that spells its words
KANA = 1 << 4
PUNCTUATION = 1 << 5  # symbols too
EMOJI = 1 << 6  # shown as a picture even without a variation selector
# The rest serve grapheme clusters (Unicode Standard Annex 29).
PICTOGRAPH = 1 << 7
CONTROL = 1 << 8
EXTEND = 1 << 9
SPACING_MARK = 1 << 10
PREPEND = 1 << 11
FLAG_HALF = 1 << 12
JAMO_LEAD = 1 << 13
JAMO_VOWEL = 1 << 14
JAMO_TAIL = 1 << 15
OPEN_SYLLABLE = 1 << 16
CLOSED_SYLLABLE = 1 << 17
CONSONANT = 1 << 18
LINKER = 1 << 19
# These serve the rules.
INVISIBLE = 1 << 20
MARK = 1 << 21  # punctuation of which Chinese corpora teach too little
NAME_SOUND = 1 << 22  # spells foreign names
STOP = 1 << 23  # everyday punctuation: stops, commas, brackets and quotes, which join no word
# These are added while a text is cut.
UNSEEN = 1 << 24  # Han, not in the model's training text, and in no known word here
TIED = 1 << 25  # joins both of its neighbours or neither
IN_NAME = 1 << 26  # a tied dot that surely stands between the parts of a foreign name
DOUBLED = 1 << 27  # starts an AABB word

PROPERTIES_FILE = "text/properties.txt"  # `recipes.tables.character_properties` writes it
NAME_SOUNDS_FILE = "text/name_sounds.txt"


def to_codes(text: str) -> I32:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4")


def to_text(codes: Array) -> str:
    return codes.astype("<i4").tobytes().decode("utf-32-le", "surrogatepass")


def utf8_sizes(codes: Array) -> U8:
    return 1 + (codes >= 0x80).view(np.uint8) + (codes >= 0x800) + (codes >= 0x10000)


@cache
def _runs() -> I32:
    """Two rows: the first code point of each run, and its flags."""
    numbers = package_text(PROPERTIES_FILE).partition("\n")[2]
    return np.fromstring(numbers, np.int32, sep=" ").reshape(-1, 2).T.copy()


@cache
def _name_sounds() -> I32:
    return np.sort(to_codes(package_text(NAME_SOUNDS_FILE).partition("\n")[2].strip()))


def _look_up(codes: Array) -> I32:
    (starts, flags), sounds = _runs(), _name_sounds()
    spells_names = sounds.take(sounds.searchsorted(codes), mode="clip") == codes
    return flags.take(starts.searchsorted(codes, "right") - 1) | spells_names * np.int32(NAME_SOUND)


properties_of = CodeMemo(_look_up)
