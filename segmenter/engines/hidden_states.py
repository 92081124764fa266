"""The CRF, the MEMM and the latent-dynamic CRF: how each poses its problem, and what its weights become."""

from dataclasses import replace

import numpy as np

from segmenter.base.errors import OptionError
from segmenter.base.progress import OnProgress, unwatched
from segmenter.engines.ldcrf import LatentScorer, hidden_moves
from segmenter.engines.memm import LocalScorer, local_loss
from segmenter.model.checks import MAX_LABELS
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.training.optimisers.problem import Problem
from segmenter.training.optimisers.running import optimise
from segmenter.training.options import Options


def check_states(labels: int, hidden: int) -> None:
    if labels * hidden > MAX_LABELS:
        raise OptionError(
            f"{labels} labels of {hidden} hidden states pass the limit of {MAX_LABELS}. Lower --hidden."
        )


def with_hidden_start(problem: Problem, options: Options) -> Problem:
    """States tend to stay as they are at first. Else nothing would reward one that remembers."""
    numbers = np.arange(len(problem.possible_moves)) % options.hidden
    return replace(
        problem,
        first_moves=problem.first_moves + options.stickiness * (numbers[:, None] == numbers),
        noise=options.noise,
    )


def posed(problem: Problem, options: Options, on_progress: OnProgress = unwatched) -> Problem:
    if options.engine == "memm":
        return replace(problem, loss=local_loss)
    if options.engine == "ldcrf":
        check_states(len(problem.possible_moves), options.hidden)
        # From zero, one state of each label would take all its weight while the CRF's part is being learned.
        *_, crf = optimise(problem, replace(options, epochs=-(-options.epochs // 3)), on_progress)
        wider = replace(
            problem,
            allowed=problem.allowed.repeat(options.hidden, axis=1),
            possible_moves=hidden_moves(problem.possible_moves, options.hidden),
            first_states=crf.states.repeat(options.hidden, axis=1),
            first_moves=hidden_moves(np.where(problem.possible_moves, crf.moves, 0), options.hidden),
            edge=problem.edge * options.hidden,
        )
        return with_hidden_start(wider, options)
    return problem


def with_weights(model: Model, weights: Weights, options: Options) -> Model:
    if options.engine == "ldcrf":
        scorer = LatentScorer(weights, options.hidden, model.edge)
        return replace(model, crf=scorer.chain(), scorer=scorer)
    return replace(model, crf=weights, scorer=LocalScorer(model.edge) if options.engine == "memm" else None)
