"""What the two latent models share."""

from dataclasses import replace

import numpy as np

from segmenter.base.errors import OptionError
from segmenter.model.checks import MAX_LABELS
from segmenter.training.optimisers.problem import Problem
from segmenter.training.options import Options


def check_states(labels: int, hidden: int) -> None:
    if labels * hidden > MAX_LABELS:
        raise OptionError(
            f"{labels} labels of {hidden} hidden states pass the limit of {MAX_LABELS}. Lower --hidden."
        )


def with_hidden_start(problem: Problem, options: Options) -> Problem:
    """States tend to stay as they are at first. Else nothing would reward one that remembers."""
    numbers = np.arange(len(problem.possible_transitions)) % options.own.hidden
    return replace(
        problem,
        first_transitions=problem.first_transitions + options.own.stickiness * (numbers[:, None] == numbers),
        noise=options.own.noise,
    )
