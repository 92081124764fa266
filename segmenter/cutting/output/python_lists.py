"""A Python list for each line."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise, repeat
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from segmenter.base.arrays import Array
from segmenter.cutting.pipeline import WORDS, Pipeline, Request, batches
from segmenter.cutting.segmentation import Segmentation

if TYPE_CHECKING:
    from segmenter.cutting.kernel.backend import Engine

Item = TypeVar("Item")
_AT_ONCE = 96  # texts; few, so that their words are still in the cache when the caller takes them


def by_line(items: list[Item], line_rows: Array) -> list[list[Item]]:
    return [items[first:end] for first, end in pairwise(line_rows.tolist())]


def _staged_words(pipeline: Pipeline, batch: list[str], request: Request) -> list[list[str]]:
    found = pipeline.run_texts(batch, request)
    return by_line(found.words(), found.line_rows)


def _fused_words(pipeline: Pipeline, engine: "Engine", texts: list[Any]) -> list[list[str]]:
    if engine.replace_by_words(texts):
        left = iter(_staged_words(pipeline, [text for text in texts if isinstance(text, str)], WORDS))
        return [next(left) if isinstance(words, str) else words for words in texts]
    return texts


def _words(pipeline: Pipeline, batch: list[str], request: Request) -> Iterable[list[str]]:
    engine = pipeline.decoder.engine
    if not engine or request != WORDS or pipeline.filter.drops_any:
        return _staged_words(pipeline, batch, request)
    parts = (batch[at : at + _AT_ONCE] for at in range(0, len(batch), _AT_ONCE))
    return chain.from_iterable(_fused_words(pipeline, engine, part) for part in parts)


def words(
    pipeline: Callable[[], Pipeline], texts: Iterable[str], request: Request = WORDS
) -> Iterator[list[str]]:
    """The pipeline is asked for again at each batch, since a dictionary may change meanwhile."""
    return chain.from_iterable(_words(pipeline(), batch, request) for batch in batches(texts))


def cut_all(pipeline: Pipeline, texts: Iterable[str]) -> list[list[str]]:
    return list(words(lambda: pipeline, texts))


def records(kind: Any, *columns: Iterable[object]) -> list[Any]:
    """Named tuples, without running Python code for each."""
    return list(map(tuple.__new__, repeat(kind), zip(*columns, strict=True)))


def offsets(found: Segmentation, starts: Array, ends: Array, line_rows: Array) -> tuple[list[int], list[int]]:
    """In code points of each line's own text."""
    places = found.passage.places
    origins = np.repeat(places.take(found.passage.line_starts), line_rows[1:] - line_rows[:-1])
    return (places.take(starts) - origins).tolist(), (places.take(ends) - origins).tolist()


def tokens(found: Segmentation, kind: Any) -> list[list[Any]]:
    columns = found.words(), *offsets(found, found.starts, found.ends, found.line_rows)
    extra = [] if found.confidences is None else [found.confidences.tolist()]
    return by_line(records(kind, *columns, *extra), found.line_rows)


def tagged(found: Segmentation, kind: Any) -> list[list[Any]]:
    assert found.tags
    return by_line(records(kind, found.words(), found.tags.spelled()), found.line_rows)


def entities(found: Segmentation, kind: Any) -> list[list[Any]]:
    assert found.chunks
    firsts, ends, types = found.chunks
    starts, ends, line_rows = found.starts[firsts], found.ends[ends - 1], firsts.searchsorted(found.line_rows)
    columns = found.passage.texts(starts, ends), *offsets(found, starts, ends, line_rows), types.spelled()
    return by_line(records(kind, *columns), line_rows)
