"""What `models show` tells of a model."""

from dataclasses import dataclass

import numpy as np

from segmenter.features.templates import Template
from segmenter.model.model import Model


@dataclass(frozen=True)
class StrongFeature:
    template: Template
    key: int
    label: str
    weight: float  # above the feature's mean over labels


def strongest_features(model: Model, columns: set[str], limit: int) -> list[StrongFeature]:
    """Of the templates that use only `columns`, and whose keys are exact."""
    weights, found = model.weights("crf"), []
    for template, keys, rows in zip(weights.templates, weights.keys, weights.rows, strict=True):
        if len(template) <= 3 and all(column in columns for column, _ in template):
            leads = (rows.max(axis=1) - rows.mean(axis=1)) / weights.scale
            for at in np.argsort(-leads, kind="stable")[:limit]:
                found.append(
                    StrongFeature(template, int(keys[at]), model.labels[rows[at].argmax()], float(leads[at]))
                )
    return sorted(found, key=lambda feature: -feature.weight)[:limit]
