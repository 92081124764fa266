"""Forward maximum matching, the bakeoffs' baseline."""

from collections.abc import Collection


class MaximumMatcher:
    def __init__(self, words: Collection[str]) -> None:
        self._words = words
        self._prefixes = {word[:end] for word in words for end in range(1, len(word) + 1)}

    def cut(self, text: str) -> list[str]:
        words, start = [], 0
        while start < len(text):
            best = end = start + 1
            while end <= len(text) and text[start:end] in self._prefixes:
                best = end if text[start:end] in self._words else best
                end += 1
            words.append(text[start:best])
            start = best
        return words
