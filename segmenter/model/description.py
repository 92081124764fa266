"""What `models show` tells of a segmenter or a tagger, as plain data."""

from typing import Any

import numpy as np

from segmenter.model.features.columns import COLUMNS
from segmenter.model.features.templates import template_name, values_of
from segmenter.model.model import Model

_STRONGEST = 15
# A tagger's words are only hashes, so of its columns these alone can be spelled out.
_SPELLINGS = {name: column.spell for name, column in COLUMNS.items()} | {"length": str}
_SPELLINGS |= dict.fromkeys(("first", "second", "penultimate", "last"), COLUMNS["char"].spell)


def _strongest_features(model: Model) -> list[dict[str, Any]]:
    """By how far a weight stands above the feature's mean over labels."""
    weights, found = model.weights_by_label(), []
    for template, keys, rows in zip(weights.templates, weights.keys, weights.rows, strict=True):
        if len(template) <= 3 and all(column in _SPELLINGS for column, _ in template):
            leads = (rows.max(axis=1) - rows.mean(axis=1)) / weights.scale
            for at in np.argsort(-leads, kind="stable")[:_STRONGEST]:
                values = zip(template, values_of(template, keys[at]), strict=True)
                spelled = " ".join(_SPELLINGS[column](int(value)) for (column, _), value in values)
                found.append(
                    (float(leads[at]), model.labels[rows[at].argmax()], template_name(template), spelled)
                )
    ranked = sorted(found, key=lambda feature: -feature[0])[:_STRONGEST]
    return [dict(zip(("weight", "label", "template", "value"), row, strict=True)) for row in ranked]


def chain_description(model: Model) -> dict[str, Any]:
    weights = model.weights_by_label()
    transitions = [
        [w if np.isfinite(w) else None for w in row] for row in weights.real_transitions().tolist()
    ]
    return {
        "labels": list(model.labels),
        "engines": list(dict.fromkeys([model.engine, "hmm"])),
        "features": weights.feature_count,
        "templates": list(map(template_name, weights.templates)),
        "training_words": len(model.vocabulary),
        "lexicon_words": int(np.count_nonzero(model.lexicon.kinds)),
        "temperature": model.temperature,
        "transitions": transitions,
        "strongest_features": _strongest_features(model),
    }
