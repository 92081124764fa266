"""A line of words for each line, as `word`, `word/tag`, `word/0.98` or `[word/tag word/tag]type`."""

from collections.abc import Iterable, Iterator

import numpy as np

from segmenter.cutting.output import token_fields as columns
from segmenter.cutting.output.fields import Field, Fields, join, table
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.jit import Tier


def item_fields(found: Segmentation) -> Fields:
    each: list[Field] = [columns.words(found)]
    if found.tags:
        each.append(columns.labels(found.tags, "/{}"))
    if found.confidences is not None:
        each.append(columns.fractions(found.confidences, 2, "/"))
    if not found.chunks:
        return each
    (firsts, ends, types), (opens, closes) = found.chunks, np.zeros((2, len(found)), np.int32)
    opens[firsts], closes[ends - 1] = 1, types.numbers + 1
    closings = Labels(["", *(f"]{name}" for name in types.names)], closes)
    return [table("", "[").chosen(opens), *each, columns.labels(closings)]


def write(found: Segmentation, delimiter: str, tier: Tier) -> Iterator[bytes | memoryview]:
    if found.alternatives is None:
        yield from join(found.line_rows, tier, each=item_fields(found), between=delimiter, closing=["\n"])
    for ranked in found.alternatives or ():
        lines = [f"{probability:.6g}\t{delimiter.join(words)}\n" for words, probability in ranked]
        yield "".join([*lines, "\n"]).encode("utf-8", "surrogateescape")


def write_pieces(pieces: Iterable[Segmentation], delimiter: str, tier: Tier) -> Iterator[bytes | memoryview]:
    """The pieces of one long line."""
    for at, found in enumerate(filter(len, pieces)):
        yield from join(found.line_rows, tier, [delimiter * (at > 0)], item_fields(found), delimiter)
    yield b"\n"
