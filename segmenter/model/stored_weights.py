"""Weights as arrays of the model file."""

from typing import Any

import numpy as np

from segmenter.base.arrays import I8, Array
from segmenter.model.features.templates import parse_templates, template_name
from segmenter.model.weights import Weights


def stored_weights(weights: Weights, prefix: str) -> tuple[dict[str, Any], dict[str, Array]]:
    arrays: dict[str, Array] = {f"{prefix}.transitions": weights.transitions}
    for index, (keys, rows) in enumerate(zip(weights.keys, weights.rows, strict=True)):
        name = f"{prefix}.{index}"
        arrays[f"{name}.keys"] = keys.astype(np.int32) if (keys.astype(np.int32) == keys).all() else keys
        if weights.support:
            arrays[f"{name}.support"] = weights.support[index]
        if np.count_nonzero(rows) < rows.size / 2:  # with many labels, most weights are zero
            arrays[f"{name}.mask"], arrays[f"{name}.values"] = np.packbits(rows != 0, axis=1), rows[rows != 0]
        else:
            arrays[f"{name}.rows"] = rows
    settings = {"templates": list(map(template_name, weights.templates)), "scale": weights.scale}
    if weights.sure_lead or weights.second_stage:
        settings["second_stage"] = list(map(template_name, weights.second_stage))
        settings["sure_lead"] = weights.sure_lead
    return settings, arrays


def _rows(arrays: dict[str, Array], name: str, labels: int) -> I8:
    if f"{name}.rows" in arrays:
        return arrays[f"{name}.rows"]
    mask = np.unpackbits(arrays[f"{name}.mask"], axis=1, count=labels).view(np.bool_)
    rows = np.zeros(mask.shape, np.int8)
    rows[mask] = arrays[f"{name}.values"]
    return rows


def restored_weights(settings: dict[str, Any], arrays: dict[str, Array], prefix: str, labels: int) -> Weights:
    templates = parse_templates(*settings["templates"])
    names = [f"{prefix}.{index}" for index in range(len(templates))]
    return Weights(
        templates,
        tuple(arrays[f"{name}.keys"].astype(np.int64, casting="safe", copy=False) for name in names),
        tuple(_rows(arrays, name, labels) for name in names),
        arrays[f"{prefix}.transitions"],
        float(settings["scale"]),
        tuple(arrays[f"{name}.support"] for name in names if prefix != "hmm"),
        parse_templates(*settings.get("second_stage", ())),
        int(settings.get("sure_lead", 0)),
    )
