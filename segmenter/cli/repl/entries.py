"""The words after `:add`, as a person means them."""

import re

from segmenter import OptionError

_TAG = re.compile("n[a-z]?|nrfg|v[dn]?|a[dn]?|[b-z]|eng")
_HAN = re.compile("[\u3400-\u9fff\U00020000-\U0003ffff]")
_LIST_MARKS = re.compile("[，、；]")


def entries_of(typed: str) -> list[tuple[str, str | None]]:
    """With their tags. A space parts Chinese words, and stays inside `machine learning` or `华为 Mate`."""
    entries: list[tuple[str, str | None]] = []
    for item in _LIST_MARKS.split(typed):
        first = len(entries)
        for field in item.split():
            word, tag = entries[-1] if len(entries) > first else ("", None)
            stem, _, after_slash = field.rpartition("/")
            if word and not tag and _TAG.fullmatch(field) and (field[0] in "nva" or _HAN.search(word)):
                entries[-1] = word, field
            elif _HAN.search(stem) and _TAG.fullmatch(after_slash):
                entries.append((stem, after_slash))
            elif field.isdigit() and _HAN.match(word[-1:]):
                raise OptionError(
                    f"is {field} a frequency? :add takes none. Leave it out, or join it to {word}."
                )
            elif word and not tag and not (_HAN.search(word) and _HAN.search(field)):
                entries[-1] = f"{word} {field}", None
            else:
                entries.append((field, None))
    return entries or [(typed, None)]
