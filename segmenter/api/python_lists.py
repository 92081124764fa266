"""A Python list for each line."""

from collections.abc import Iterable, Iterator
from itertools import islice, repeat
from typing import Any

import numpy as np

from segmenter.cutting.segmentation import Segmentation


def records(tokens: Segmentation, kind: Any, *columns: Iterable[object]) -> Iterator[list[Any]]:
    """Named tuples, without running Python code for each.

    A line's are made only when it is asked for. Thousands at once would set off the garbage collector.
    """
    made = map(tuple.__new__, repeat(kind), zip(*columns, strict=True))
    return map(list, map(islice, repeat(made), np.diff(tokens.line_rows).tolist()))


def offsets(tokens: Segmentation) -> tuple[list[int], list[int]]:
    """In code points of each line's own text."""
    places = tokens.passage.original_places
    origins = tokens.by_row(places(tokens.passage.line_starts))
    return (places(tokens.starts) - origins).tolist(), (places(tokens.ends, True) - origins).tolist()


def with_offsets(tokens: Segmentation, kind: Any) -> Iterator[list[Any]]:
    columns = tokens.words(), *offsets(tokens)
    confidences = [] if tokens.confidences is None else [tokens.confidences.tolist()]
    return records(tokens, kind, *columns, *confidences)


def tagged(tokens: Segmentation, kind: Any) -> Iterator[list[Any]]:
    assert tokens.tags
    return records(tokens, kind, tokens.words(), tokens.tags.spelled())


def entities(tokens: Segmentation, kind: Any) -> Iterator[list[Any]]:
    assert tokens.chunks
    firsts, ends, types = tokens.chunks
    line_rows = firsts.searchsorted(tokens.line_rows).astype(np.int32)
    spans = Segmentation(tokens.passage, tokens.starts[firsts], tokens.ends[ends - 1], line_rows)
    return records(spans, kind, spans.words(), *offsets(spans), types.spelled())
