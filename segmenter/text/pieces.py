"""Cutting lines into pieces that a network can take, and grouping those into batches."""

from collections.abc import Iterator, Sequence

import numpy as np

LONGEST = 126  # characters; two more tokens frame each piece
STOPS = ("。!?;", ",、:")  # as they are when folded; the best to break at come first


def pieces(text: str) -> Iterator[tuple[int, int]]:
    start = 0
    while start < len(text):
        end = min(start + LONGEST, len(text))
        if end < len(text):
            breaks = (
                max(text.rfind(stop, start + LONGEST // 4, end) for stop in stops) + 1 for stops in STOPS
            )
            end = next(filter(None, breaks), end)
        yield start, end
        start = end


def batches(lengths: Sequence[int], tokens: int) -> Iterator[list[int]]:
    """The indices of pieces of like length, as many as fit in `tokens` with their padding."""
    batch: list[int] = []
    for index in np.argsort(lengths, kind="stable").tolist():
        if batch and (len(batch) + 1) * (lengths[index] + 2) > tokens:
            yield batch
            batch = []
        batch.append(index)
    if batch:
        yield batch
