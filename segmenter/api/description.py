"""What `models show` tells of a segmenter or a tagger, as plain data."""

from functools import partial
from typing import Any

import numpy as np

from segmenter.model.features.columns import COLUMNS, spelled
from segmenter.model.features.templates import template_name, values_of
from segmenter.model.model import Model

_STRONGEST = 15
_NEVER_OFF = ("seed", "l1", "l2", "margin")  # for other options, 0 means that they are not in use
# A tagger's words are only hashes, so of its columns these alone can be spelled out.
_SPELLINGS = {name: partial(spelled, name) for name in COLUMNS} | {"length": str}
_SPELLINGS |= dict.fromkeys(("first", "second", "penultimate", "last"), _SPELLINGS["char"])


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


def options_in_effect(options: dict[str, Any], roles: set[str]) -> dict[str, Any]:
    """Of a model's stored options, those that shaped it. `roles` are those of its data."""
    task, engine = options.get("task"), options.get("engine")
    is_linear = engine not in ("hmm", "lstm", "bert")
    is_sgd = is_linear and options.get("optimizer") == "sgd"
    applies = {
        "epochs seed": engine != "hmm",
        "optimizer l1 l2 least_weight": is_linear,
        "margin min_count": engine not in ("hmm", "bert"),
        "rate": is_sgd,
        "dropout": is_sgd or engine == "lstm",
        "inertia": bool(options.get("init")),
        "hidden noise stickiness": engine in ("ldcrf", "hcrf"),
        "encoder layers most_characters": engine == "bert",
        "entropy": is_sgd and "unlabelled" in roles,
        "label_limit sure": "model-labelled" in roles,
        "teacher_weight teacher_words": "model-labelled" in roles and task == "segment",
        "blocks": task == "segment" and is_linear and not options.get("only_templates"),
        "temperature has_features sees_neighbours": False,  # shown by itself, or implied by the engine
    }
    idle = {name for names, is_used in applies.items() if not is_used for name in names.split()}
    return {
        name: value for name, value in options.items() if name not in idle and (value or name in _NEVER_OFF)
    }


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
        "curve": model.provenance.get("curve", []),
        "strongest_features": _strongest_features(model),
    }
