"""What a unigram model of today's counts would cut, as formulas that look only a few characters away.

Let w2, w3, w4 be the worth of the word of each length that starts at a position, and f[i] the worth of the
best cut of the text before gap i. Its steps d[i] = f[i] - f[i-1] obey

    d[i] = max(0, w2[i-2] - d[i-1], w3[i-3] - d[i-1] - d[i-2], w4[i-4] - d[i-1] - d[i-2] - d[i-3])

and likewise from the right. Solving that in order would be a slow chain. A few rounds over all positions
at once are vector code, and are exact unless more words than that overlap one another in a row.
"""

from segmenter.base.arrays import Ints
from segmenter.native import inlined
from segmenter.native.vectors import maximum, minimum

ROUNDS = 3
MARGINS = 16


@inlined
def first_round(two: Ints, three: Ints, four: Ints) -> Ints:
    return maximum(maximum(two, three), four)


@inlined
def later_round(two: Ints, three: Ints, four: Ints, near: Ints, middle: Ints, far: Ints) -> Ints:
    return maximum(maximum(two, maximum(three, four - far) - middle) - near, 0)


@inlined
def margin(
    two: Ints,
    three_early: Ints,
    three_late: Ints,
    four_early: Ints,
    four_middle: Ints,
    four_late: Ints,
    left: Ints,
    further_left: Ints,
    furthest_left: Ints,
    right: Ints,
    further_right: Ints,
    furthest_right: Ints,
) -> Ints:
    """How much better the best cut does if it joins this gap than if it cuts it. 0 if no word spans it.

    Where some word does, the pair at the gap counts as a word too, of worth 0 if it is not listed.
    """
    early = maximum(three_early, four_early - furthest_left) - further_left
    late = (
        maximum(three_late, maximum(four_late - furthest_right, four_middle - further_left)) - further_right
    )
    lead = maximum(maximum(two, early), late) - left - right
    spanned = (two | three_early | three_late | four_early | four_middle | four_late) != 0
    return minimum(maximum((lead >> 1) + MARGINS // 2, 1), MARGINS - 1) * spanned
