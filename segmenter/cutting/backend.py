"""What every backend does: from text to its best cut, under one set of Settings."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.base.errors import InputError
from segmenter.cutting.passage import encoded
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.files.reading import MAX_LINE_BYTES
from segmenter.jit import Tier

_FEW_WORDS = 200  # for so few, a str each costs less than numbering them


def as_lines(texts: Sequence[str]) -> tuple[bytes, Array | None]:
    """UTF-8 that ends in LF; and how many lines make each text, if some text has several."""
    joined = "\n".join(texts) + "\n"
    is_line_a_text = joined.count("\n") == len(texts)
    return encoded(joined), None if is_line_a_text else np.array([text.count("\n") + 1 for text in texts])


class Backend(ABC):
    """Only `best_path` is required. A backend overrides the rest where it has a quicker way.

    Many threads may share one.
    """

    is_compiled: ClassVar[bool] = False

    def __init__(self, settings: Settings, tier: Tier) -> None:
        self.settings, self.tier, self._local = settings, tier, threading.local()

    @abstractmethod
    def best_path(self, data: bytes, keep_chart: bool, from_file: bool) -> Segmentation:
        """Patterns and forbidden words aside. It has a chart if asked, or if the text holds such a word."""

    def segment(self, data: bytes, keep_chart: bool = False, from_file: bool = False) -> Segmentation:
        """The short words of lines of UTF-8 that end in LF.

        Raises UnicodeDecodeError; only a str may hold surrogates.
        """
        if len(data) > MAX_LINE_BYTES and max(map(len, data.split(b"\n"))) > MAX_LINE_BYTES:
            raise InputError("a line is longer than 256 MiB. Break it into shorter lines.")
        tokens = self.best_path(data, keep_chart or bool(self.settings.patterns), from_file)
        if self.settings.patterns:
            from segmenter.cutting.patterns import with_matches_whole

            tokens = with_matches_whole(tokens, self.settings, self.tier)
        if tokens.chart and len(tokens.chart.forbidden):
            from segmenter.cutting.forbidding import without_forbidden

            tokens = without_forbidden(tokens, tokens.chart, self.settings, self.tier)
        return tokens if keep_chart or not tokens.chart else replace(tokens, chart=None)

    def numbered(self, tokens: Segmentation, if_many: bool = False) -> Segmentation:
        """With each word's number in this thread's Vocabulary."""
        if tokens.numbers is not None or (if_many and len(tokens) <= _FEW_WORDS):
            return tokens
        vocabulary = getattr(self._local, "vocabulary", None)
        if vocabulary is None or vocabulary.is_full:
            vocabulary = self._local.vocabulary = Vocabulary()
        return tokens.numbered(vocabulary, self.tier)

    def _words(self, data: bytes) -> Segmentation:
        tokens = self.segment(data, keep_chart=self.settings.joins_long_words)
        if self.settings.joins_long_words:
            from segmenter.cutting.long_words.stage import with_long_words

            tokens = with_long_words(tokens, self.settings, self.tier)
        return self.numbered(tokens, if_many=True)

    def cut(self, text: str) -> list[str]:
        return self._words(encoded(text + "\n")).words()

    def cutter(self) -> Callable[[str], list[str]]:
        """`cut`, for a caller who will keep it and call it often."""
        return self.cut

    def cut_many(self, texts: list[str]) -> Iterable[list[str]]:
        data, line_counts = as_lines(texts)
        tokens = self._words(data).grouped(line_counts)
        return tokens.by_line(tokens.words())

    def separated(self, data: bytes, separator: int) -> bytes | None:
        """A file's lines with a byte between words, or None to leave that to the writer of text."""
        return None

    def packed(self, data: bytes) -> tuple[U8, I32, I32] | None:
        """What `output.packing` makes of a file's lines, or None to leave it to that."""
        return None
