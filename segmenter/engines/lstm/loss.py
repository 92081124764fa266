"""The CRF's loss over the scores that a network gives."""

from segmenter.base.arrays import F64, I64, Bools, Matrix
from segmenter.model.chain.forward_backward import Lattice
from segmenter.model.chain.losses import Gradient, likelihood_loss
from segmenter.native import kernel


@kernel
def sum_losses(
    lattice: Lattice,
    scores: Matrix[F64],
    allowed: Matrix[Bools],
    spans: Matrix[I64],
    margin: float,
    one: Gradient,
    total: Gradient,
) -> float:
    loss, labels = 0.0, len(lattice.labels)
    for index in range(len(spans)):
        start, end = spans[index, 0], spans[index, 1]
        loss += likelihood_loss(lattice, scores[start:end], allowed[start:end], margin, one)
        for y in range(labels):
            for t in range(start, end):
                total.states[t, y] = one.states[t - start, y]
            for x in range(labels):
                total.transitions[x, y] += one.transitions[x, y]
    return loss
