"""A user's entries, and the file that holds them. docs/dictionaries.md describes the format."""

import json
import re
import zlib
from dataclasses import dataclass, field

from segmenter.errors import OptionError, line_error, quoted
from segmenter.storage import StrPath
from segmenter.text.folding import matching_key
from segmenter.text.reading import Reader

MAX_ENTRY_LENGTH = 256
FORCE, FORBID, HINT = 1, 2, 3

_KNOWN_TAGS = frozenset(
    "a ad ag an b bg c d df dg e eng f g h i j k l m mg mq n ng nr nrfg nrt ns nt nx nz o "
    "p q r rg rr rz s t tg u ud ug uj ul uv uz v vd vg vi vn vq w x y yg z zg".split()
)
_ODD_SPACE = re.compile(r"[^\S \u00a0\u2002\u2003\u2009\u202f\u3000]")
_LOWER_CASE = re.compile("[a-z]+")
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+")
_USUAL_LINE = re.compile(r"(\w+) [1-9][0-9]*(?: ([a-z]+))?")  # a short cut for large jieba dictionaries
_SPLIT = re.compile(r"\s+=\s+")


def _check_word(word: str) -> None:
    if not word:
        raise OptionError("the word is empty. Put the word first on its line.")
    if len(word) > MAX_ENTRY_LENGTH:
        raise OptionError(f"{quoted(word)} has {len(word)} characters; the limit is {MAX_ENTRY_LENGTH}.")
    if _ODD_SPACE.search(word):
        raise OptionError(f"{quoted(word)} holds a TAB or a line break. Only spaces may stand inside a word.")


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _tabbed_fields(line: str) -> tuple[str, str, str]:
    word, *rest = (part.strip() for part in line.split("\t"))
    rest = [part for part in rest if part]
    frequency = rest.pop(0) if rest and _is_count(rest[0]) else ""
    if len(rest) > 1 or (rest and (_NUMBER.fullmatch(rest[0]) or len(rest[0].split()) > 1)):
        raise OptionError("expected word<TAB>frequency<TAB>tag, where the frequency is a whole number.")
    return word, frequency, "".join(rest)


def _spaced_fields(line: str) -> tuple[str, str, str]:
    fields, tag = line.split(), ""
    count = len(fields)
    if count > 1 and (
        fields[-1] in _KNOWN_TAGS
        or (count > 2 and _is_count(fields[-2]) and _LOWER_CASE.fullmatch(fields[-1]))
    ):
        tag = fields.pop()
    frequency = fields.pop() if len(fields) > 1 and _is_count(fields[-1]) else ""
    if len(fields) > 1 and fields[-1].startswith("-") and _NUMBER.fullmatch(fields[-1]):
        raise OptionError("a frequency cannot be negative. To forbid a word, give it frequency 0.")
    word = fields[0] if len(fields) == 1 else line.strip().rsplit(None, count - len(fields))[0]
    return word, frequency, tag


@dataclass
class Dictionary:
    """Entries in the order given. Of two for the same word, the later one counts."""

    words: list[str] = field(default_factory=list)
    actions: bytearray = field(default_factory=bytearray)
    tags: list[str] = field(default_factory=list)  # "" for none
    splits: dict[int, tuple[str, ...]] = field(default_factory=dict)  # by entry

    def __len__(self) -> int:
        return len(self.words)

    def add(self, word: str, action: int = FORCE, tag: str = "") -> None:
        if not (word.isalnum() and len(word) <= MAX_ENTRY_LENGTH):
            word = word.strip()
            _check_word(word)
        self.words.append(word)
        self.actions.append(action)
        self.tags.append(tag)

    def add_split(self, surface: str, parts: list[str]) -> None:
        if matching_key("".join(surface.split())) != matching_key("".join(parts)):
            raise OptionError(f"the parts do not spell {quoted(surface)}. Write it as 高速公路 = 高速 公路.")
        self.add(surface)
        self.splits[len(self) - 1] = tuple(parts)

    def truncate(self, size: int) -> None:
        del self.words[size:], self.actions[size:], self.tags[size:]
        self.splits = {entry: parts for entry, parts in self.splits.items() if entry < size}

    def read(
        self,
        path: StrPath,
        action: int = FORCE,
    ) -> None:
        """Add a file's entries: all of them or, on an error, none."""
        reader, size, number = Reader(path), len(self), 0
        try:
            for line in reader.lines():
                number += 1
                self._add_line(line, action)
        except BaseException as error:
            self.truncate(size)
            if isinstance(error, OptionError):
                raise line_error(reader.name, number, str(error)) from None
            raise

    def _add_line(self, line: str, action: int) -> None:
        if line.isalnum():
            return self.add(line, action)
        if usual := _USUAL_LINE.fullmatch(line):
            return self.add(usual[1], action, usual[2] or "")
        line = line.lstrip("\ufeff")  # where files were joined end to end
        if not line or line.isspace():
            return None
        if "\t" in line:
            word, frequency, tag = _tabbed_fields(line)
        elif "=" in line and len(sides := _SPLIT.split(f" {line} ", 1)) == 2 and line.strip() != "=":
            return self.add_split(sides[0].strip(), sides[1].split())
        else:
            word, frequency, tag = _spaced_fields(line)
        return self.add(word, FORBID if frequency and not frequency.strip("0") else action, tag)

    def packed(self) -> bytes:
        fields = [self.words, list(self.actions), self.tags, list(self.splits.items())]
        return zlib.compress(json.dumps(fields, ensure_ascii=False).encode("utf-8", "surrogatepass"), 1)

    @classmethod
    def unpacked(cls, packed: bytes) -> "Dictionary":
        words, actions, tags, splits = json.loads(zlib.decompress(packed))
        return cls(words, bytearray(actions), tags, {entry: tuple(parts) for entry, parts in splits})

    def lines(self) -> list[str]:
        """The entries but for hints, as `read` understands them."""
        return [self._line(entry) for entry, action in enumerate(self.actions) if action != HINT]

    def _line(self, entry: int) -> str:
        word = self.words[entry]
        if entry in self.splits:
            return f"{word} = {' '.join(self.splits[entry])}"
        fields = [word, "0" if self.actions[entry] == FORBID else "", self.tags[entry]]
        line = "\t".join(filter(None, fields))
        return line + "\t" if line == word and len(word.split()) > 1 else line
