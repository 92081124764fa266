"""The cell dictionaries of Sogou's and QQ's input methods: .scel and .qcel.

Numbers are little-endian, and a *string* is a size in bytes (16 bits) and so many bytes. Text is UTF-16.

    0       40 15 00 00
    0x120   the number of groups, and of words: 32 bits each
    0x1540  the number of syllables, 32 bits; each one's id, 16 bits, and its string
    then    each group: its number of words, 16 bits, and a string of syllable ids;
            then for each word, its string, and a string of other data
"""

from segmenter.base.errors import InputError

SUFFIXES = (".scel", ".qcel")
_MAGIC = b"\x40\x15\0\0"
_COUNTS_AT, _SYLLABLES_AT = 0x120, 0x1540


class _Cursor:
    def __init__(self, data: bytes, at: int) -> None:
        self._data, self.at = data, at

    def _take(self, size: int) -> bytes:
        self.at += size
        if self.at > len(self._data):
            raise ValueError("it ends too soon")
        return self._data[self.at - size : self.at]

    def number(self, size: int) -> int:
        return int.from_bytes(self._take(size), "little")

    def string(self) -> bytes:
        return self._take(self.number(2))


def is_cell_dictionary(head: bytes, name: str) -> bool:
    return head.startswith(_MAGIC) or name.lower().endswith(SUFFIXES)


def _words(data: bytes) -> list[str]:
    if not data.startswith(_MAGIC):
        raise ValueError("it does not begin as one does")
    counts, cursor, words = _Cursor(data, _COUNTS_AT), _Cursor(data, _SYLLABLES_AT), []
    groups, total = counts.number(4), counts.number(4)
    for _ in range(cursor.number(4)):
        cursor.number(2), cursor.string()
    for _ in range(groups):
        size, _ = cursor.number(2), cursor.string()
        for _ in range(size):
            start, word, _ = cursor.at, cursor.string().decode("utf-16-le", "replace"), cursor.string()
            if not word.strip() or min(word) < " " or "\ufffd" in word:
                raise ValueError(f"byte {start:,} starts no word")
            words.append(word)
    if len(words) != total:
        raise ValueError(f"it has {len(words):,} words, and says {total:,}")
    return words  # a list of deleted words may follow


def as_word_list(data: bytes, name: str) -> bytes:
    """UTF-8, with a word on each line. A TAB ends one that holds a space."""
    try:
        return "".join(word + "\t" * (" " in word) + "\n" for word in _words(data)).encode()
    except ValueError as error:
        raise InputError(f"{name}: damaged cell dictionary: {error}. Download it again.") from None
