"""What a backend is: one way from text to its best cut, under one set of Settings. Threads may share one."""

from collections.abc import Callable
from typing import Any, Protocol

from segmenter.base.arrays import I32, U8
from segmenter.cutting.segmentation import Segmentation

Cut = Callable[[str], list[str]]


class FastCutter(Protocol):
    """The kept words alone, with no Segmentation between. A text that it declines goes to `best_path`."""

    def replace_by_words(self, texts: list[Any]) -> int:
        """Put each str's words in its place. Returns how many it has declined, and left as they were."""

    def as_function(self, fallback: Cut) -> Cut:
        """For a caller who cuts a text at a time. `fallback` takes those that it declines."""

    def separated(self, data: bytes, separator: int) -> bytes | None:
        """A file's lines with a byte between words."""

    def packed(self, data: bytes) -> tuple[U8, I32, I32] | None:
        """What `output.packing` makes of a file's lines."""


class Backend(Protocol):
    @property
    def fast_cutter(self) -> FastCutter | None: ...

    def best_path(self, data: bytes, keep_chart: bool, from_file: bool) -> Segmentation:
        """The short words of lines of UTF-8 that end in LF, before patterns and forbidden words apply.

        It has a chart if asked, or if the text holds a forbidden word. Raises UnicodeDecodeError: only the
        bytes of a str, and not those of a file, may hold surrogates.
        """
