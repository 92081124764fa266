"""Batch training, for any loss over a chain: the whole corpus's gradient, handed to L-BFGS."""

from collections.abc import Iterator

import numpy as np

from segmenter.base.arrays import F32, F64, I32, I64, Bools, Matrix
from segmenter.engines.lbfgs.quasi_newton import minimise
from segmenter.model.chain.forward_backward import Lattice
from segmenter.model.chain.losses import Gradient, Loss, new_gradient
from segmenter.native import kernel
from segmenter.native.intrinsics import prefetch
from segmenter.training.optimisers.problem import Advance, Point, Problem
from segmenter.training.options import Options
from segmenter.training.threads import THREADS, in_threads

_REPORT_EVERY = 10
_CURVATURE = 0.02  # about what each occurrence of a feature adds to the Hessian's diagonal
_LARGEST_TRANSITION = 60  # a trial step beyond it would overflow


@kernel
def _add_gradients(
    loss_of: Loss,
    examples: tuple[Matrix[I32], Matrix[Bools], Matrix[I64]],
    states: Matrix[F32],
    margin: float,
    scratch: tuple[Lattice, Gradient, Matrix[F64]],
    totals: tuple[Matrix[F32], Matrix[F64]],
) -> float:
    (features, allowed, spans) = examples
    (lattice, gradient, scores) = scratch
    (by_state, by_transition) = totals
    labels, loss = len(lattice.labels), 0.0
    for index in range(len(spans)):
        start, end = spans[index, 0], spans[index, 1]
        for t in range(end - start):
            for y in range(labels):
                scores[t, y] = 0
            for k in range(features.shape[1]):
                row = np.uint32(features[start + t, k])
                prefetch(by_state.ctypes.data + int(row) * labels * 4)
                for y in range(labels):
                    scores[t, y] += states[row, y]
        loss += loss_of(lattice, scores, allowed[start:end], margin, gradient)
        for t in range(end - start):
            for k in range(features.shape[1]):
                row = np.uint32(features[start + t, k])
                for y in range(labels):
                    by_state[row, y] += gradient.states[t, y]
        for x in range(labels):
            for y in range(labels):
                by_transition[x, y] += gradient.transitions[x, y]
    return loss


class Objective:
    """The loss of all labelled sequences. A point is the features' rows, and then the transitions' rows."""

    def __init__(self, problem: Problem, margin: float) -> None:
        self._problem, self._margin, self._labels = problem, float(margin), len(problem.possible_transitions)
        self.size = (problem.numbering.bounds[-1] + self._labels) * self._labels
        self._second_gradient = np.zeros(self.size, np.float32)

    def parts(self, x: F32) -> tuple[F32, F32]:
        rows = x.reshape(-1, self._labels)
        return rows[: -self._labels], rows[-self._labels :]

    def transitions(self, x: F32) -> F64:
        return np.where(self._problem.possible_transitions, self.parts(x)[1].astype(np.float64), -np.inf)

    def _share(self, x: F32, part: int, gradient: F32) -> float:
        problem, longest = self._problem, int(self._problem.lengths.max())
        examples = (
            problem.numbering.features,
            problem.allowed,
            problem.spans[part : problem.labelled : THREADS].copy(),
        )
        lattice = problem.lattice(self.transitions(x))
        scratch = lattice, new_gradient(longest, self._labels), np.zeros((longest, self._labels))
        gradient.fill(0)
        (by_state, by_transition), transitions = self.parts(gradient), np.zeros_like(lattice.factors)
        loss = _add_gradients(
            problem.loss, examples, self.parts(x)[0], self._margin, scratch, (by_state, transitions)
        )
        by_state[0], by_transition[:] = 0, transitions
        return loss

    def __call__(self, x: F32, gradient: F32) -> float:
        if np.abs(self.parts(x)[1]).max() > _LARGEST_TRANSITION:
            return np.inf
        losses = in_threads(lambda part: self._share(x, *part), enumerate((gradient, self._second_gradient)))
        gradient += self._second_gradient
        return sum(losses)


def descend(problem: Problem, options: Options, advance: Advance) -> Iterator[Point]:
    """Yields every tenth iteration, and the last. The loss includes the penalty."""
    objective, positions = Objective(problem, options.margin), int(problem.lengths[: problem.labelled].sum())
    labels, x = len(problem.possible_transitions), np.zeros(objective.size, np.float32)
    problem.start(*objective.parts(x), options.seed)  # type: ignore[arg-type]
    counts = np.concatenate([[0], *problem.numbering.counts, [positions / labels] * labels])
    scales = (1 / (max(options.l2, _CURVATURE) + _CURVATURE * counts)).astype(np.float32).repeat(labels)
    path, done, value = minimise(objective, x, scales, float(options.l1), float(options.l2)), 0, 0.0
    for done, (x, value) in zip(range(1, options.epochs + 1), path, strict=False):
        advance(done, 1)
        if done % _REPORT_EVERY == 0:
            yield Point(done, objective.parts(x)[0].copy(), objective.transitions(x), value / positions)
    if done % _REPORT_EVERY or not done:
        yield Point(done, objective.parts(x)[0], objective.transitions(x), value / positions)
