"""How to train. The defaults were tuned on the dev splits of People's Daily, SXU and GSD.

A task adds its own in a subclass, and an engine has its own in `Options.own`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeVar

from segmenter.base.errors import OptionError, require_choice

OPTIMIZERS = ("sgd", "lbfgs")
Group = TypeVar("Group")


def require_at_least(least: int, options: object, *names: str) -> None:
    for name in names:
        if not least <= getattr(options, name) < math.inf:
            raise OptionError(f"{name} must be {least} or more; got {getattr(options, name)}.")


def taken(group: type[Group], settings: dict[str, Any]) -> Group:
    """Take the fields of a dataclass out of `settings`, and make one. None means the default."""
    own = {field.name: settings.pop(field.name, None) for field in fields(group)}  # type: ignore[arg-type]
    return group(**{name: value for name, value in own.items() if value is not None})


@dataclass(frozen=True)
class Options:
    """Of any linear chain."""

    task: str = "segment"
    engine: str = "crf"
    optimizer: str = "sgd"
    epochs: int = 12  # or iterations of L-BFGS
    seed: int = 0
    # The objective
    l1: float = 0.02
    l2: float = 0.3
    margin: float = 3.0  # added to each wrong label while training
    entropy: float = 0.5  # the weight of unlabelled sequences
    teacher_weight: float = 1.0  # how often each of a teacher's sentences is seen in an epoch
    # The steps of SGD
    rate: float = 0.1  # of AdaGrad
    dropout: float = 0.05
    inertia: float = 0.03  # how much old weights resist fine-tuning
    # The features
    min_count: int = 1  # rarer ones are left out
    least_weight: float = 0.04  # those with only smaller weights are pruned
    without: Sequence[str] = ()  # groups of features, or templates, to leave out
    sure_lead: float = 0  # if set, what leads by less is in doubt, and only that is scored in full
    temperature: float = 2.6  # unless there is dev data to fit it to
    hmm_sentences: int = 0  # if set, the HMM counts only so many of the first: it cannot tell fields apart
    own: Any = None  # the engine's
    descend: Any = None  # the function of an optimiser that is not SGD

    def __post_init__(self) -> None:
        require_choice("optimizer", self.optimizer, OPTIMIZERS)
        require_at_least(1, self, "epochs")
        require_at_least(0, self, "l1", "l2", "entropy", "seed")
        if self.sure_lead and (self.task == "chunk" or (self.engine, self.optimizer) != ("crf", "sgd")):
            raise OptionError("only a CRF that cuts or tags can have two stages, and only SGD trains them.")

    @property
    def has_features(self) -> bool:
        return self.engine not in ("hmm", "bert")

    @property
    def sees_neighbours(self) -> bool:
        """Then its templates need no window."""
        return self.engine == "lstm"


@dataclass(frozen=True)
class SegmenterOptions(Options):
    only_templates: bool = False  # the user's, and none of ours
    blocks: int = 4  # of the jackknife
    least_count: float = 0  # for each billion words; rarer ones get no frequency
    teacher_words: bool = True  # whether a teacher's words join the lexicon
    second_stage_characters: int = 0  # if set, only so many of the commonest have weights there
    join_letter_words: bool = False
    vocabulary: str = ""  # the name of a typed word list to trust: see `data.vocabulary`
