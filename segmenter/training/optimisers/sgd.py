"""Training a CRF by stochastic gradient descent. It minimises

    Σ_sequences −log P(y | x)  +  l1·|w|  +  l2·w²/2,        P(y | x) = exp(score(x, y)) / Z(x)

A weight's gradient g is how often its feature is expected under P, less how often it occurs with the true y.
After each sequence, AdaGrad moves the weights of its features, each by a step that shrinks as it learns:

    G ← G + g²,        w ← w − rate · g / √G

The penalties take one proximal step after each epoch, and the result is the average of the epochs' weights.
`sgd_epoch` has the loop over sequences, and `chain.losses` the gradient, where a margin may join the score.
"""

from collections.abc import Iterator

import numpy as np

from segmenter.base.arrays import F32, F64, I64, aligned_zeros
from segmenter.model.chain.losses import new_gradient
from segmenter.training.optimisers import sgd_epoch as kernel
from segmenter.training.optimisers.problem import Advance, Point, Problem
from segmenter.training.optimisers.sgd_epoch import SQUARES, WEIGHT
from segmenter.training.optimisers.sgd_memory import Scratch, padded
from segmenter.training.options import Options
from segmenter.training.threads import halves, in_threads

_FIRST_SQUARES = 0.1  # keeps a feature's first step in proportion to its gradient
_FROZEN = 1e9  # squared gradients that keep a weight where it is
_SLICE = 1024  # sequences between two chances to report progress or be interrupted
_ENTROPY_FROM = 3  # the epoch; before it the model's guesses are not worth sharpening


def _starting_point(problem: Problem, options: Options) -> kernel.Parameters:
    numbering, base, labels = problem.numbering, problem.base, problem.allowed.shape[1]
    width, transitions = padded(labels), np.zeros((2, labels, labels))
    states = aligned_zeros(numbering.bounds[-1] * 2 * width, np.float32).reshape(-1, 2, width)
    states[:, SQUARES], transitions[SQUARES] = _FIRST_SQUARES, 1
    problem.start(states[:, WEIGHT, :labels], transitions[WEIGHT], options.seed)
    if base:
        known, new_counts = len(base.transitions), np.concatenate([[0], *numbering.counts])
        for index, template in enumerate(base.templates):
            own = numbering.templates.index(template)
            at = numbering.bounds[own] + numbering.keys[own].searchsorted(base.keys[index])
            states[at, WEIGHT, :known] = base.rows[index] / base.scale
            # A weight's steps shrink by how much more the old data said of it than the new does.
            states[at, SQUARES] += options.inertia * (base.counts(index) / (1 + new_counts[at]))[:, None] ** 2
        transitions[WEIGHT, :known, :known] = base.real_transitions()
        transitions[SQUARES, :known, :known] = _FROZEN
    transitions[WEIGHT][~problem.possible_transitions] = -np.inf
    return kernel.Parameters(states, transitions)


def _regularise_and_average(states: F32, origin: F32, average: F32, share: float, options: Options) -> None:
    """The penalty is one more term of the objective, stepped once an epoch. It pulls toward `origin`."""
    settings = tuple(map(float, (share, options.rate, options.l1, options.l2)))
    in_threads(
        lambda rows: kernel.regularise(states[rows], origin[rows], average[rows], *settings),
        halves(len(states)),
    )


def _epoch_order(problem: Problem, teacher_weight: float, random: np.random.Generator) -> I64:
    gold = problem.labelled - problem.model_labelled
    drawn = np.resize(
        random.permutation(problem.model_labelled), round(teacher_weight * problem.model_labelled)
    )
    return random.permutation(np.append(np.arange(gold), gold + drawn))


def descend(problem: Problem, options: Options, advance: Advance) -> Iterator[Point]:
    """After each epoch, yield the weights averaged over epochs.

    A new first stage has one epoch alone, which settles where the second learns. If the doubts were found
    again each epoch, the first stage would leave ever more to the second.
    """
    features, labels, lengths = problem.numbering.features, problem.allowed.shape[1], problem.lengths
    parameters = _starting_point(problem, options)
    average = parameters.states[:, WEIGHT].copy()
    origin = average.copy() if problem.base else average[:0]
    average_transitions: F64 = np.zeros((labels, labels))
    longest, random = int(lengths.max()), np.random.default_rng(options.seed)
    kept, scores = np.zeros((longest, features.shape[1]), np.int32), np.zeros((longest, labels))
    examples = kernel.Examples(
        problem.counted_features(average if problem.base else None), problem.allowed, problem.spans
    )
    state = (
        parameters,
        kernel.Rates(*map(float, (options.rate, options.margin, options.dropout, options.entropy))),
        problem.lattice(parameters.transitions[WEIGHT]),
        new_gradient(longest, labels),
        Scratch(kept, scores, np.zeros(average.shape[1], np.float32), random.integers(1 << 62, size=1)),
    )
    for number in range(1, options.epochs + 1):
        if number == 2 and not problem.base:
            examples = examples._replace(features=problem.counted_features(average))
        slices = -(-problem.labelled // _SLICE)
        labelled = np.array_split(_epoch_order(problem, options.teacher_weight, random), slices)
        unlabelled = np.array_split(
            problem.labelled + random.permutation(len(lengths) - problem.labelled), slices
        )
        loss = 0.0
        for index in range(slices):
            if len(unlabelled[index]) and number >= _ENTROPY_FROM:
                kernel.learn_unlabelled(examples, unlabelled[index], *state)
            loss += kernel.learn_labelled(problem.loss, examples, labelled[index], *state)
            advance(number, (index + 1) / slices)
        share = 3 / (number + 2)  # later epochs count for more
        _regularise_and_average(parameters.states, origin, average, share, options)
        average_transitions += share * (
            np.where(problem.possible_transitions, parameters.transitions[WEIGHT], 0) - average_transitions
        )
        transitions = np.where(problem.possible_transitions, average_transitions, -np.inf)
        yield Point(number, average[:, :labels], transitions, loss / lengths[: problem.labelled].sum())
