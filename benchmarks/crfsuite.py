"""Our L-BFGS against CRFsuite's, on the very same objective."""

import math
import time
from dataclasses import replace

import numpy as np

from benchmarks.common import SCRATCH
from segmenter.engines.lbfgs.descent import descend
from segmenter.model.chain.losses import likelihood_loss
from segmenter.native import step
from segmenter.training.options import Options, SegmenterOptions
from segmenter.training.prepared import Data
from segmenter.training.segmenting import prepare_segmenting
from toolchain.trials import compiling_on_demand


@step
def loss_without_edges(lattice, scores, allowed, margin, gradient):
    """CRFsuite has no move into a sequence or out of it, so ours are cancelled."""
    last, edge = len(allowed) - 1, lattice.edge
    for y in range(len(lattice.labels)):
        scores[0, y] -= math.log(lattice.factors[edge, y])
        scores[last, y] -= math.log(lattice.factors[y, edge])
    loss = likelihood_loss(lattice, scores, allowed, margin, gradient)
    for y in range(len(lattice.labels)):
        gradient.transitions[edge, y] -= gradient.states[0, y]
        gradient.transitions[y, edge] -= gradient.states[last, y]
    return loss


def shared_problem(sentences):
    problem = prepare_segmenting(Data(sentences), SegmenterOptions()).problem
    return replace(problem, loss=loss_without_edges, possible_transitions=np.ones((4, 4), np.bool_))


def their_path(problem, l1, l2):
    """(seconds, objective) after each iteration, until it stops by its own rule. Loading is not timed."""
    import pycrfsuite

    everything = {"feature.possible_states": True, "feature.possible_transitions": True}
    trainer = pycrfsuite.Trainer("lbfgs", {"c1": l1, "c2": l2 / 2, **everything}, verbose=False)
    for first, end in problem.spans.tolist():
        rows = [[str(row) for row in each if row] for each in problem.numbering.features[first:end].tolist()]
        trainer.append(rows, list(map(str, problem.allowed[first:end].argmax(axis=1))))
    trainer.train(str(SCRATCH / "crfsuite"))
    iterations = trainer.logparser.iterations
    return list(
        zip(
            np.cumsum([each["time"] for each in iterations]),
            (each["loss"] for each in iterations),
            strict=True,
        )
    )


@compiling_on_demand()
def our_path(problem, l1, l2):
    options = Options(optimizer="lbfgs", epochs=10_000, margin=0, l1=l1, l2=l2)
    next(descend(problem, replace(options, epochs=1), lambda *_: None))  # compiles our loss
    start = time.perf_counter()
    points = descend(problem, options, lambda *_: None)
    return [(time.perf_counter() - start, point.loss * problem.lengths.sum()) for point in points]


def comparison_rows(sentences):
    problem = shared_problem(sentences)
    for l1, l2 in ((0, 2), (0.2, 2)):
        theirs, ours = their_path(problem, l1, l2), our_path(problem, l1, l2)
        goal = theirs[-1][1] * 1.001
        seconds = [next((at for at, value in path if value <= goal), math.inf) for path in (theirs, ours)]
        yield (
            str(l1),
            str(l2),
            theirs[-1][1],
            ours[-1][1],
            *map(float, seconds),
            f"{seconds[0] / seconds[1]:.1f}×",
        )
