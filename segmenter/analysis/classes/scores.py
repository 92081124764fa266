"""Scoring a classifier."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from segmenter.training.counts import Counts


def score_classes(gold: Sequence[str], output: Sequence[str]) -> dict[str, Any]:
    pairs, wanted, found = Counter(zip(gold, output, strict=True)), Counter(gold), Counter(output)
    labels = sorted(wanted.keys() | found.keys())
    counts = {label: Counts(wanted[label], found[label], pairs[label, label]) for label in labels}
    return {
        "accuracy": Counts.total(counts.values()).recall,
        "macro_f1": sum(each.f1 for each in counts.values()) / len(counts),
        "texts": len(gold),
        "classes": {label: c.scores() | {"texts": c.gold} for label, c in counts.items()},
        "confusion": {a: {b: pairs[a, b] for b in labels} for a in labels},
    }
