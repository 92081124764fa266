"""Raw text in bounded memory: all of it if it fits, else an even sample."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random

from segmenter.base.errors import InputError
from segmenter.base.storage import StrPath
from segmenter.files.corpora.catalog import locate
from segmenter.files.reading import Reader

SAMPLE_CHARACTERS = 4_000_000
_PIECE = 1 << 13  # characters; the unit of sampling, and the longest line kept whole
_LINES = re.compile(rf"(?s).{{1,{_PIECE}}}(?:\n|\Z)|.{{1,{_PIECE}}}")


@dataclass(frozen=True)
class RawText:
    lines: list[str]  # broken at whitespace, unless whole ones were asked for
    share: float  # of the whole input


def sample_of(texts: Iterable[str], limit: int, whole_lines: bool = False) -> RawText:
    """Each piece draws a lot. Whenever too many are kept, the bar that a lot must pass is lowered."""
    random, kept, size, total, bar = Random(0), list[tuple[float, str]](), 0, 0, 1.0
    for text in texts:
        total += len(text)
        for match in _LINES.finditer(text):
            if (lot := random.random()) < bar:
                kept.append((lot, match[0]))
                size += len(match[0])
            while size > limit:
                bar *= 0.9
                kept = [(lot, piece) for lot, piece in kept if lot < bar]
                size = sum(len(piece) for _, piece in kept)
    lines = [line for _, piece in kept for line in (piece.splitlines() if whole_lines else piece.split())]
    return RawText(lines, size / max(total, 1))


def read_raw_text(
    paths: Sequence[StrPath], encoding: str | None, limit: int = SAMPLE_CHARACTERS, whole_lines: bool = False
) -> RawText:
    readers = (Reader(locate(path, "raw"), encoding) for path in paths)
    raw = sample_of(
        (reader.decode(block) for reader in readers for block in reader.blocks()), limit, whole_lines
    )
    if not raw.lines:
        raise InputError(f"{', '.join(map(str, paths))}: no text in there. Give raw Chinese text.")
    return raw
