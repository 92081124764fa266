"""A token for each stretch of whitespace."""

import numpy as np

from segmenter.cutting.segmentation import Segmentation


def with_whitespace(tokens: Segmentation) -> Segmentation:
    """Every word gets a row before it, and every line one at its end. Those that hold nothing go."""
    passage, lines = tokens.passage, np.arange(len(tokens.line_rows))
    line_rows = 2 * tokens.line_rows + lines
    words = 2 * np.arange(len(tokens)) + 1 + tokens.by_row(lines[:-1])
    ends = np.empty(line_rows[-1], np.int32)
    starts = np.empty_like(ends)
    starts[line_rows[:-1]], ends[line_rows[1:] - 1] = passage.line_starts, passage.line_ends
    ends[words - 1] = starts[words] = tokens.starts
    starts[words + 1] = ends[words] = tokens.ends
    confidences = None
    if tokens.confidences is not None:
        confidences = np.ones(len(starts))
        confidences[words] = tokens.confidences
    spaced = Segmentation(passage, starts, ends, line_rows, tokens.chart, confidences=confidences)
    return spaced.where(passage.offsets.take(starts) < passage.offsets.take(ends))
