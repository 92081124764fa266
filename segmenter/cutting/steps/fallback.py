"""The HMM decides inside runs of Han characters of which the CRF knows nothing."""

from segmenter.base.arrays import Ints
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.native import step
from segmenter.text.gaps import BY_HMM, CUT, JOIN, OPEN
from segmenter.text.properties import UNSEEN
from segmenter.text.scanning import next_with


@step
def defer_to_hmm(
    flags: Ints, hmm_scores: Ints, hmm_transitions: Ints, gaps: Ints, cuts: Ints, start: int, end: int
) -> None:
    """Settle the open gaps inside each run. Those at its ends stay the CRF's, which sees the context."""
    at = next_with(flags, start, end, UNSEEN)
    while at < end:
        run_end = at
        while flags[run_end] & UNSEEN:
            run_end += 1
        if run_end - at > 1:
            best_cuts(hmm_scores, hmm_transitions, gaps, cuts, at, run_end)
            for i in range(at + 1, run_end):
                if gaps[i] == OPEN:
                    gaps[i] = (CUT if cuts[i] else JOIN) | BY_HMM
        at = next_with(flags, run_end, end, UNSEEN)
