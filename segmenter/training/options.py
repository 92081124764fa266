"""How to train. The defaults were tuned on the dev splits of People's Daily, SXU and GSD."""

import math
from dataclasses import dataclass

from segmenter.corpus.formats import TASKS
from segmenter.errors import OptionError, require_choice
from segmenter.model.model import ENGINES

DEFAULT_EPOCHS, DEFAULT_L1, DEFAULT_L2, DEFAULT_ENTROPY = 12, 0.02, 0.3, 0.0


@dataclass(frozen=True)
class Options:
    task: str = "segment"
    engine: str = "crf"
    epochs: int = DEFAULT_EPOCHS
    l1: float = DEFAULT_L1
    l2: float = DEFAULT_L2
    entropy: float = DEFAULT_ENTROPY
    seed: int = 0
    rate: float = 0.1  # of AdaGrad
    margin: float = 3.0  # added to each wrong label while training
    dropout: float = 0.05
    min_count: int = 2  # rarer features are left out
    blocks: int = 4  # of the jackknife
    inertia: float = 30.0  # when fine-tuning, the squared gradients that an old weight starts with

    def __post_init__(self) -> None:
        require_choice("task", self.task, TASKS)
        require_choice("engine", self.engine, ENGINES)
        for name, least in (("epochs", 1), ("l1", 0), ("l2", 0), ("entropy", 0), ("seed", 0)):
            if not least <= getattr(self, name) < math.inf:
                raise OptionError(f"{name} must be {least} or more; got {getattr(self, name)}.")
