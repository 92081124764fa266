"""How to train. The defaults were tuned on the dev splits of People's Daily, SXU and GSD."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from segmenter.base.errors import OptionError, require_choice

OPTIMIZERS = ("sgd", "lbfgs")


@dataclass(frozen=True)
class Options:
    task: str = "segment"
    engine: str = "crf"
    optimizer: str = "sgd"
    epochs: int = 12  # or iterations of L-BFGS
    hidden: int = 2  # states for each label of a latent model
    noise: float = 0.3  # of its first weights
    stickiness: float = 2.0  # its first weight of a move that keeps the hidden state
    l1: float = 0.02
    l2: float = 0.3
    entropy: float = 0.5
    seed: int = 0
    join_names: bool = False
    join_letter_words: bool = False
    rate: float = 0.1  # of AdaGrad
    margin: float = 3.0  # added to each wrong label while training
    dropout: float = 0.05
    min_count: int = 1  # rarer features are left out
    least_weight: float = 0.04  # features with only smaller weights are pruned
    without: Sequence[str] = ()  # groups of features, or templates, to leave out
    sure_lead: float = 0  # if set, what leads by less is in doubt, and only that is scored in full
    temperature: float = 2.6  # unless there is dev data to fit it to
    least_count: float = 0  # for each billion words; rarer ones get no frequency
    blocks: int = 4  # of the jackknife
    inertia: float = 0.03  # how much old weights resist fine-tuning
    label_limit: int = 0  # characters for a teacher to label; 0 for all
    sure: float = 0.9  # a gap of which the teacher is less sure stays unlabelled
    teacher_weight: float = 1.0  # how often each of its sentences is seen in an epoch
    teacher_words: bool = True  # whether its words join the lexicon
    settles_doubts: bool = False  # whether a dictionary decides for it: see `distilling.settling`
    vocabulary: str = ""  # the name of a typed word list to trust: see `data.vocabulary`
    fillings: int = 0  # sentences to make of each that has slots: see `data.frames`
    reads_runs: bool = False  # whether a chunker looks runs of words up: see `tagging.listed_runs`
    renames: bool = False  # whether it learns from copies too: see `tagging.training.renaming`
    encoder: str = "google-bert/bert-base-chinese"
    layers: int = 6  # of the encoder, at most
    most_characters: int = 0  # that an encoder sees in an epoch; 0 for all
    # Set by the engine.
    has_features: bool = True
    sees_neighbours: bool = False  # then its templates need no window

    @classmethod
    def of(cls, defaults: dict[str, Any], **given: Any) -> "Options":
        """From an engine's `defaults`, and arguments of which None stands for the default."""
        if given.get("optimizer") == "lbfgs":  # without dropout or averaging, it ends up surer of itself
            temperature = round(1.35 * defaults.get("temperature", cls.temperature), 2)
            defaults = defaults | {"epochs": 100, "temperature": temperature}
        return cls(**defaults | {name: value for name, value in given.items() if value is not None})

    def __post_init__(self) -> None:
        require_choice("optimizer", self.optimizer, OPTIMIZERS)
        if self.sure_lead and (self.task == "chunk" or (self.engine, self.optimizer) != ("crf", "sgd")):
            raise OptionError("only a CRF that cuts or tags can have two stages, and only SGD trains them.")
        at_least = dict.fromkeys(("epochs", "hidden", "layers"), 1)
        for name, least in (
            at_least | dict.fromkeys(("label_limit", "l1", "l2", "entropy", "seed"), 0)
        ).items():
            if not least <= getattr(self, name) < math.inf:
                raise OptionError(f"{name} must be {least} or more; got {getattr(self, name)}.")
