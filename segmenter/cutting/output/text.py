"""A line of words for each line, as `word`, `word/tag`, `word/0.98` or `[word/tag word/tag]type`."""

from collections.abc import Iterable, Iterator

import numpy as np

from segmenter.cutting.output import token_fields
from segmenter.cutting.output.fields import Field, Fields, join, table
from segmenter.cutting.segmentation import Labels, Segmentation


def item_fields(tokens: Segmentation) -> Fields:
    each: list[Field] = [token_fields.words(tokens)]
    if tokens.tags:
        each.append(token_fields.labels(tokens.tags, "/{}"))
    if tokens.confidences is not None:
        each.append(token_fields.fractions(tokens.confidences, 2, "/"))
    if not tokens.chunks:
        return each
    (firsts, ends, types), (opens, closes) = tokens.chunks, np.zeros((2, len(tokens)), np.int32)
    opens[firsts], closes[ends - 1] = 1, types.numbers + 1
    closings = Labels(["", *(f"]{name}" for name in types.names)], closes)
    return [table("", "[").chosen(opens), *each, token_fields.labels(closings)]


def write(tokens: Segmentation, delimiter: str) -> Iterator[bytes | memoryview]:
    if tokens.alternatives is None:
        yield from join(tokens.line_rows, each=item_fields(tokens), between=delimiter, closing=["\n"])
    for ranked in tokens.alternatives or ():
        lines = [f"{probability:.6g}\t{delimiter.join(words)}\n" for words, probability in ranked]
        yield "".join([*lines, "\n"]).encode("utf-8", "surrogateescape")


def write_pieces(pieces: Iterable[Segmentation], delimiter: str) -> Iterator[bytes | memoryview]:
    """The pieces of one long line."""
    for at, tokens in enumerate(filter(len, pieces)):
        yield from join(tokens.line_rows, [delimiter * (at > 0)], item_fields(tokens), delimiter)
    yield b"\n"
