"""A line of words for each line, as `word`, `word/tag`, `word/0.98` or `[word/tag word/tag]type`."""

from collections.abc import Iterable, Iterator

import numpy as np

from segmenter.cutting.output import token_fields
from segmenter.cutting.output.fields import Field, Fields, join, table
from segmenter.cutting.output.long_lines import Piece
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


def write(pieces: Iterable[Piece], delimiter: str) -> Iterator[bytes | memoryview]:
    for tokens, words_before, _, ends_line in pieces:
        if tokens.alternatives is None:
            opening = [delimiter] if words_before and len(tokens) else []
            yield from join(tokens.line_rows, opening, item_fields(tokens), delimiter, ["\n" * ends_line])
        for ranked in tokens.alternatives or ():
            lines = [f"{probability:.6g}\t{delimiter.join(words)}\n" for words, probability in ranked]
            yield "".join([*lines, "\n"]).encode("utf-8", "surrogateescape")
