"""Chunks as one label a word: IOB1, IOB2 and BIOES in; BIOES out."""

from collections.abc import Iterable, Sequence

import numpy as np

from segmenter.base.arrays import I64, Array

Chunk = tuple[int, int, str]  # first word, one past the last word, type
OUTSIDE = "O"
_PREFIXES = {"B": "B", "I": "I", "M": "I", "E": "E", "L": "E", "S": "S", "U": "S"}


def is_chunk_label(label: str) -> bool:
    return label == OUTSIDE or (len(label) > 2 and label[0] in _PREFIXES and label[1] == "-")


def chunks_of(labels: Iterable[str]) -> list[Chunk]:
    """A chunk starts at B or S, or wherever an I or E has no open chunk of its type to continue."""
    chunks: list[Chunk] = []
    open_type = None
    for at, label in enumerate(labels):
        if label == OUTSIDE:
            open_type = None
            continue
        prefix, kind = _PREFIXES[label[0]], label[2:]
        start = chunks.pop()[0] if prefix in "IE" and kind == open_type else at
        chunks.append((start, at + 1, kind))
        open_type = kind if prefix in "BI" else None
    return chunks


def chunk_bounds(labels: Sequence[str], path: Array) -> tuple[I64, I64]:
    """The first word of each chunk and one past its last, from a well-formed path through BIOES labels."""
    opens, closes = (np.array([label[0] in marks for label in labels]).take(path) for marks in ("BS", "ES"))
    return opens.nonzero()[0], closes.nonzero()[0] + 1


def bioes_labels(chunks: Sequence[Chunk], length: int) -> list[str]:
    labels = [OUTSIDE] * length
    for start, end, kind in chunks:
        prefixes = "S" if end - start == 1 else "B" + "I" * (end - start - 2) + "E"
        labels[start:end] = [f"{prefix}-{kind}" for prefix in prefixes]
    return labels


def may_follow(before: str, after: str) -> bool:
    if before[0] in "BI":
        return after[0] in "IE" and after[2:] == before[2:]
    return after[0] not in "IE"
