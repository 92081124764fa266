"""The engines by name. A module is imported only when its engine is used, since two of them need PyTorch.

A scorer's module has `restored(archive, model)`, which checks what a file holds and raises ValueError.
A trainer's is a `training.fitting.Variant` or, if neural, has a `fit` of its own that takes a checkpoint.
"""

from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from segmenter.model.archive import Archive
from segmenter.model.model import Model


class Engine(NamedTuple):
    defaults: dict[str, Any]  # where it departs from those of `Options`
    scorer: str = ""  # modules of this package; the core has the CRF and the HMM
    trainer: str = ""
    is_neural: bool = False


_LSTM = {"margin": 2.0, "dropout": 0.2, "min_count": 3, "temperature": 3.5, "sees_neighbours": True}
ENGINES = {
    "crf": Engine({}),
    "hmm": Engine({"has_features": False}),
    "memm": Engine({"temperature": 1.9}, "memm", "memm"),
    "ldcrf": Engine({"temperature": 5.2}, "ldcrf", "ldcrf"),
    "lstm": Engine(_LSTM, "lstm.scorer", "lstm.training", is_neural=True),
    "bert": Engine({"epochs": 1, "has_features": False}, "bert.scorer", "bert.training", is_neural=True),
}


def with_scorer(model: Model, archive: Archive) -> Model:
    if not (model.crf and (module := ENGINES[archive.metadata["scorer"]["engine"]].scorer)):
        raise ValueError("bad engine")
    return replace(model, scorer=import_module(f"{__package__}.{module}").restored(archive, model))


def trainer_of(engine: str) -> Any:
    """Its module; None for the core's engines."""
    module = ENGINES[engine].trainer
    return import_module(f"{__package__}.{module}") if module else None
