"""Finding the best path again from the same scores, under constraints that came after the first cut."""

import numpy as np

from segmenter.base.arrays import I32, U8
from segmenter.cutting.lattice import word_lattice
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Chart, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.native import item_kernel


@item_kernel
def _cut_again(scores: I32, transitions: I32, gaps: U8, cuts: U8) -> int:
    best_cuts(scores, transitions, gaps, cuts, 0, len(cuts) - 1)
    return 0


def recut(passage: Passage, chart: Chart, settings: Settings) -> Segmentation:
    """Forbidden words are left to a later step."""
    if chart.pairs is None:
        cuts = chart.cuts.copy()
        _cut_again(
            chart.scores.astype(np.int32).ravel(), settings.weights.transitions.ravel(), chart.gaps, cuts
        )
    else:
        cuts = word_lattice(
            chart._replace(forbidden=chart.forbidden[:0]), 0, len(chart.cuts) - 1, settings
        ).best_cuts()
    return Segmentation.of_cuts(passage, cuts, chart._replace(cuts=cuts))
