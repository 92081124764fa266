"""A token for each stretch of whitespace."""

import numpy as np

from segmenter.cutting.segmentation import Segmentation


def with_whitespace(found: Segmentation) -> Segmentation:
    """Every word gets a row before it, and every line one at its end. Those that hold nothing go."""
    passage, lines = found.passage, np.arange(len(found.line_rows))
    line_rows = 2 * found.line_rows + lines
    words, ends = 2 * np.arange(len(found)) + 1 + found.by_row(lines[:-1]), np.empty(line_rows[-1], np.int32)
    starts = np.empty_like(ends)
    starts[line_rows[:-1]], ends[line_rows[1:] - 1] = passage.line_starts, passage.line_ends
    ends[words - 1] = starts[words] = found.starts
    starts[words + 1] = ends[words] = found.ends
    confidences = None
    if found.confidences is not None:
        confidences = np.ones(len(starts))
        confidences[words] = found.confidences
    spaced = Segmentation(passage, starts, ends, line_rows, found.chart, confidences=confidences)
    return spaced.where(passage.offsets.take(starts) < passage.offsets.take(ends))
