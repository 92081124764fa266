"""The exhaustive search, and the oracle of the other: every edge that the grammar allows."""

from segmenter.base.arrays import F32, Cube
from segmenter.native import kernel
from segmenter.parsing.chart import ABSENT, RuleIndex


@kernel
def fill_chart(chart: Cube[F32], by_left: RuleIndex) -> None:
    """chart[i, k, A] = max over j and A → B C of chart[i, j, B] + chart[j, k, C] + log P(A → B C)."""
    for width in range(2, len(chart) + 1):
        for first in range(len(chart) - width + 1):
            cell = chart[first, first + width]
            for split in range(first + 1, first + width):
                lefts, rights = chart[first, split], chart[split, first + width]
                for left in range(len(lefts)):
                    if lefts[left] > ABSENT:
                        for rule in range(by_left.starts[left], by_left.starts[left + 1]):
                            score = lefts[left] + rights[by_left.rights[rule]] + by_left.scores[rule]
                            if score > cell[by_left.parents[rule]]:
                                cell[by_left.parents[rule]] = score
