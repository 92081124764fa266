"""How much an F1 owes to the choice of test sentences."""

from collections.abc import Sequence

import numpy as np

from segmenter.base.arrays import F64
from segmenter.training.counts import Counts, f1_of

RESAMPLES = 1000


def resampled_f1(systems: Sequence[Sequence[Counts]], seed: int) -> F64:
    """(systems, RESAMPLES). Every system is scored on the same draws of sentences, which pairs them."""
    table = np.array([[(c.correct, c.gold, c.predicted) for c in system] for system in systems], np.float64)
    size, random = table.shape[1], np.random.default_rng(seed)
    draws = (np.bincount(random.integers(size, size=size), minlength=size) for _ in range(RESAMPLES))
    totals = np.stack([times_drawn @ table for times_drawn in draws], axis=1)
    return f1_of(*np.moveaxis(totals, -1, 0))


def interval(samples: F64) -> tuple[float, float]:
    low, high = np.percentile(samples, [2.5, 97.5])
    return float(low), float(high)


def p_value(samples: F64, reference: F64, observed_difference: float) -> float:
    """Two-sided: how often the difference strays from its observed value by as much as that value."""
    strays = np.abs(samples - reference - observed_difference) >= abs(observed_difference)
    return float((strays.sum() + 1) / (len(strays) + 1))
