"""How to train. The defaults were tuned on the dev splits of People's Daily, SXU and GSD."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from segmenter.base.errors import OptionError, require_choice
from segmenter.files.corpora.reading import TASKS
from segmenter.model.model import ENGINES

OPTIMIZERS = ("sgd", "lbfgs")
NEURAL_ENGINES = ("lstm", "bert")
# Where an engine or an optimiser departs from the defaults below.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "bert": {"epochs": 1},
    "lstm": {"margin": 2.0, "dropout": 0.2, "min_count": 3, "temperature": 3.5},
    "memm": {"temperature": 1.9},
    "ldcrf": {"temperature": 5.2},
    "hcrf": {"hidden": 3, "rate": 0.3},
    "lbfgs": {"epochs": 100},
}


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
    temperature: float = 2.6  # unless there is dev data to fit it to
    least_count: float = 0  # for each billion words; rarer ones get no frequency
    blocks: int = 4  # of the jackknife
    inertia: float = 0.03  # how much old weights resist fine-tuning
    label_limit: int = 0  # characters for a teacher to label; 0 for all
    sure: float = 0.9  # a gap of which the teacher is less sure stays unlabelled
    teacher_weight: float = 1.0  # how often each of its sentences is seen in an epoch
    teacher_words: bool = True  # whether its words join the lexicon
    encoder: str = "google-bert/bert-base-chinese"
    layers: int = 6  # of the encoder, at most
    most_characters: int = 0  # that an encoder sees in an epoch; 0 for all

    @classmethod
    def of(cls, **given: Any) -> "Options":
        """From arguments of which None stands for the default."""
        defaults = _DEFAULTS.get(given["engine"], {}) | _DEFAULTS.get(given.get("optimizer") or "", {})
        if given.get("optimizer") == "lbfgs":  # without dropout or averaging, it ends up surer of itself
            defaults["temperature"] = round(1.35 * defaults.get("temperature", cls.temperature), 2)
        return cls(**defaults | {name: value for name, value in given.items() if value is not None})

    def __post_init__(self) -> None:
        if (self.task, self.engine) != ("classify", "hcrf"):
            require_choice("task", self.task, TASKS)
            if self.engine == "hcrf":
                raise OptionError("--engine hcrf is only for --task classify.")
            require_choice("engine", self.engine, ENGINES)
        require_choice("optimizer", self.optimizer, OPTIMIZERS)
        if self.optimizer != "sgd" and self.engine in ("hmm", *NEURAL_ENGINES):
            raise OptionError("--optimizer lbfgs is for the engines crf, memm, ldcrf and hcrf.")
        if self.engine == "bert" and self.task != "segment":
            raise OptionError("--engine bert is only for --task segment.")
        if self.task == "parse" and self.engine != "crf":
            raise OptionError("the parts of a parser are CRFs. Leave --engine out.")
        for name, least in (
            ("epochs", 1),
            ("hidden", 1),
            ("layers", 1),
            ("label_limit", 0),
            ("l1", 0),
            ("l2", 0),
            ("entropy", 0),
            ("seed", 0),
        ):
            if not least <= getattr(self, name) < math.inf:
                raise OptionError(f"{name} must be {least} or more; got {getattr(self, name)}.")
