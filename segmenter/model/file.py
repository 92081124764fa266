"""The model file. docs/models.md describes the format."""

from typing import Any

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.storage import StrPath
from segmenter.model.archive import Archive, write_archive
from segmenter.model.features.lexicon import FIELDS, Lexicon
from segmenter.model.features.trie import Trie
from segmenter.model.model import Model
from segmenter.model.stored_weights import restored_weights, stored_weights
from segmenter.text.folding import Folding

FORMAT_VERSION = 3


def stored_model(model: Model) -> tuple[dict[str, Any], dict[str, Array]]:
    metadata: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "task": model.task,
        "labels": model.labels,
        "edge": model.edge,
        "temperature": model.temperature,
        "provenance": model.provenance,
    }
    arrays: dict[str, Array] = {
        "folding.variants": model.folding.variants,
        "folding.standards": model.folding.standards,
        "lexicon.edges": model.lexicon.trie.edges,
        **{f"lexicon.{name}": values for name in FIELDS if (values := model.lexicon.field(name)).any()},
        **model.own_arrays(),
        "seen": model.seen,
        "words": model.packed_words,
    }
    if model.own_words:
        arrays["own_words"] = np.frombuffer(model.own_words, np.uint8)
    for engine, weights in (("crf", model.crf), ("hmm", model.hmm)):
        if weights:
            metadata[engine], own = stored_weights(weights, engine)
            arrays |= own
    if model.scorer:
        settings, own = model.scorer.stored()
        metadata["scorer"] = {"engine": model.scorer.engine, **settings}
        arrays |= own
    return metadata, arrays


def save_model(model: Model, path: StrPath) -> None:
    (model.scorer.write if model.scorer else write_archive)(path, *stored_model(model))


def model_fields(archive: Archive) -> dict[str, Any]:
    """The fields of a Model but for its scorer, unchecked."""
    metadata, arrays, labels = archive.metadata, archive.arrays, tuple(archive.metadata["labels"])
    values = {name: arrays[key] for name in FIELDS if (key := f"lexicon.{name}") in arrays}
    return {
        "task": metadata["task"],
        "labels": labels,
        "edge": metadata["edge"],
        "crf": restored_weights(metadata["crf"], arrays, "crf", len(labels)) if "crf" in metadata else None,
        "hmm": restored_weights(metadata["hmm"], arrays, "hmm", len(labels)),
        "folding": Folding(arrays["folding.variants"], arrays["folding.standards"]),
        "lexicon": Lexicon(Trie(arrays["lexicon.edges"]), values),
        "seen": arrays["seen"],
        "packed_words": arrays["words"],
        "temperature": float(metadata["temperature"]),
        "provenance": dict(metadata["provenance"]),
        "checksum": archive.checksum,
        "path": archive.path,
        "own_words": arrays["own_words"].tobytes() if "own_words" in arrays else b"",
    }


def restored_segmenter(archive: Archive) -> Model:
    """Raises ValueError or KeyError, as all that restore a model do."""
    model = Model(**model_fields(archive))
    if not archive.is_trusted:
        from segmenter.model.checks import check_model

        check_model(model)
    return model
