"""The engines beside the CRF and the HMM. Each is imported only when it is used, since two need PyTorch.

A scorer's module has `restored(archive, model)`, which checks what a file holds and raises ValueError.
A trainer's is a `training.fitting.Variant` or, if neural, has a `fit` of its own that takes a checkpoint.
"""

from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, NamedTuple

from segmenter.model.archive import Archive
from segmenter.model.model import Model
from segmenter.training.options import require_at_least


@dataclass(frozen=True)
class HiddenStates:
    hidden: int = 2  # for each label
    noise: float = 0.3  # of the first weights
    stickiness: float = 2.0  # the first weight of a move that keeps the hidden state

    def __post_init__(self) -> None:
        require_at_least(1, self, "hidden")


@dataclass(frozen=True)
class Encoder:
    encoder: str = "google-bert/bert-base-chinese"
    layers: int = 6  # at most
    most_characters: int = 0  # that it sees in an epoch; 0 for all

    def __post_init__(self) -> None:
        require_at_least(1, self, "layers")


class Engine(NamedTuple):
    defaults: dict[str, Any]  # where it departs from those of `Options`
    scorer: str  # modules of this package
    trainer: str
    own_options: type | None = None


_LSTM = {"margin": 2.0, "dropout": 0.2, "min_count": 3, "temperature": 3.5}
CATALOG = {
    "crf": Engine({}, "transition_features", ""),  # it has a scorer only for B templates with macros
    "memm": Engine({"temperature": 1.9}, "memm", "memm"),
    "ldcrf": Engine({"temperature": 5.2}, "ldcrf", "ldcrf", HiddenStates),
    "lstm": Engine(_LSTM, "lstm.scorer", "lstm.training"),
    "bert": Engine({"epochs": 1}, "bert.scorer", "bert.training", Encoder),
}


def with_scorer(model: Model, archive: Archive) -> Model:
    if not (model.crf and (module := CATALOG[archive.metadata["scorer"]["engine"]].scorer)):
        raise ValueError("bad engine")
    return replace(model, scorer=import_module(f"{__package__}.{module}").restored(archive, model))


def trainer_of(engine: str) -> Any:
    """Its module; None for the CRF."""
    module = CATALOG[engine].trainer
    return import_module(f"{__package__}.{module}") if module else None
