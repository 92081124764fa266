"""From an Arrow array of texts to an Arrow array of their words, with no Python object for a word."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import compute

from segmenter.base.arrays import I32, U8
from segmenter.base.errors import InputError, quoted
from segmenter.cutting.output.packing import packed
from segmenter.cutting.pipeline import BYTES_A_CHARACTER, Pipeline, Request
from segmenter.files.blocks import MAX_LINE_BYTES, count_lines

WORDS = pa.list_(pa.string())
_MISSING = ("nan", "<NA>", "NaT")  # as pandas spells them
_BLOCK = 1 << 17  # bytes of text that are cut at once
_MOST_BYTES = 1 << 30  # in a chunk of the result, whose offsets have 32 bits


def _as_chunks(given: Any) -> Any:
    try:
        if hasattr(given, "__arrow_c_stream__") or isinstance(given, pa.ChunkedArray):
            return pa.chunked_array(given)
        return pa.chunked_array([given if isinstance(given, pa.Array) else pa.array(given)])
    except (pa.ArrowException, OverflowError, UnicodeEncodeError) as error:
        for row, value in enumerate(given, 1):
            if not (isinstance(value, str) or value is None or str(value) in _MISSING):
                cause = f"row {row} holds the {type(value).__name__} {quoted(str(value))}, not text"
                raise InputError(f"{cause}. Cast the column to string first.") from None
        raise InputError(f"the column is not plain text: {error}. Cast it to string first.") from None


def as_texts(given: Any) -> Any:
    """Anything that Arrow can take for a column of text, as a ChunkedArray."""
    texts = _as_chunks(given)
    kind = texts.type.value_type if pa.types.is_dictionary(texts.type) else texts.type
    if kind not in (pa.string(), pa.large_string(), pa.string_view(), pa.null()):
        raise InputError(f"the column holds {kind}, not text. Cast it to string first.")
    if kind != texts.type:
        texts = texts.cast(pa.dictionary(texts.type.index_type, pa.large_string()))
    return texts.cast(pa.large_string())


def _cut(lines: Any, pipeline: Pipeline, request: Request) -> tuple[U8, I32, I32]:
    """Of texts that end in LF: see `packing`."""
    data = lines.buffers()[2][: np.frombuffer(lines.buffers()[1], np.int64)[len(lines)]].to_pybytes()
    counts = None if count_lines(data) == len(lines) else compute.count_substring(lines, "\n").to_numpy()
    cutter = pipeline.fast_cutter(request)
    if cutter and len(data) <= MAX_LINE_BYTES and (fused := cutter.packed(data)):
        return fused if counts is None else (*fused[:2], fused[2][np.append(0, np.cumsum(counts))])
    return packed(pipeline.run(data, request, counts, from_file=True))


def _blocks(texts: Any, pipeline: Pipeline, request: Request) -> Iterator[Any]:
    empty, feed = (pa.scalar(text, pa.large_string()) for text in ("", "\n"))
    filled = texts.fill_null(empty)
    sizes = np.cumsum(compute.binary_length(filled).to_numpy() + 1)
    pipeline.backends.for_work(int(sizes[-1]) // BYTES_A_CHARACTER)
    for first, end in pairwise([0, *(np.flatnonzero(np.diff(sizes // _BLOCK)) + 1).tolist(), len(sizes)]):
        lines = compute.binary_join_element_wise(filled[first:end], empty, feed)
        try:
            values, bounds, line_rows = _cut(lines, pipeline, request)
        except UnicodeDecodeError:
            raise InputError(f"rows {first + 1} to {end}: one is not valid UTF-8. Mend the column.") from None
        words = pa.StringArray.from_buffers(len(bounds) - 1, pa.py_buffer(bounds), pa.py_buffer(values))
        yield pa.ListArray.from_arrays(
            line_rows, words, mask=texts[first:end].is_null() if texts.null_count else None
        )


def cut_column(given: Any, pipeline: Pipeline, request: Request) -> Any:
    """A ChunkedArray for a ChunkedArray, and else an Array."""
    blocks = [
        block for texts in as_texts(given).chunks if len(texts) for block in _blocks(texts, pipeline, request)
    ]
    words = pa.chunked_array(blocks, WORDS)
    if isinstance(given, pa.ChunkedArray):
        return words
    return (
        words if words.nbytes < _MOST_BYTES else words.cast(pa.large_list(pa.large_string()))
    ).combine_chunks()
