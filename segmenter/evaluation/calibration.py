"""Whether confidences can be taken at their word."""

from collections.abc import Sequence

import numpy as np


def expected_calibration_error(
    confidences: Sequence[float], correct: Sequence[bool], bins: int = 10
) -> float:
    """The gap between confidence and accuracy, averaged over bins of equal width by their sizes."""
    sure = np.asarray(confidences)
    gaps = np.bincount(np.minimum(sure * bins, bins - 1).astype(np.int64), sure - np.asarray(correct))
    return float(np.abs(gaps).sum() / len(sure))
