"""Linear-chain maths for any label set. Knows only scores and labels.

Throughout: `scores[t, y]` is the score of label y at position t, and `transitions[x, y]` that of
y after x. A sequence behaves as if the label `edge` stood before and after it.
"""

from collections.abc import Sized

import numpy as np


def label_set(size: int, constant: bool) -> Sized:
    """A tuple's length is a constant of compiled code: faster, but each size is compiled anew."""
    return (0,) * size if constant else np.empty(size, np.uint8)
