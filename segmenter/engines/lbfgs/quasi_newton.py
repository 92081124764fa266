"""L-BFGS (Liu and Nocedal, 1989), and OWL-QN (Andrew and Gao, 2007) where there is an L1 penalty.

It minimises f(x) + l1·|x| + l2·x²/2 for any smooth f. Vectors are float32 and long, so each pass over them
is a compiled loop, on both cores.
"""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from segmenter.base.arrays import F32
from segmenter.native import kernel
from segmenter.training.threads import halves, in_threads

Smooth = Callable[[F32, F32], float]  # returns f at the first, and writes its gradient into the second
_MEMORY, _TRIES, _SUFFICIENT = 6, 20, 1e-4
_PERIOD, _SETTLED = 10, 1e-5  # it ends when so many iterations gain less than this share


class _Pair(NamedTuple):
    step: F32  # s
    change: F32  # y, of the gradient
    curvature: float  # s · y


def _over(loop: Callable[..., float], *arguments: Any) -> float:
    def run(part: slice) -> float:
        return loop(*(each[part] if isinstance(each, np.ndarray) else each for each in arguments))

    return sum(in_threads(run, halves(len(arguments[0]))))


@kernel
def _penalise(x: F32, gradient: F32, downhill: F32, l1: float, l2: float) -> float:
    """Adds L2's gradient. `downhill` is the steepest descent: at zero, only what overcomes L1 counts."""
    penalty = 0.0
    for i in range(len(x)):
        gradient[i] += l2 * x[i]
        pull = l1 * np.sign(x[i]) if x[i] else -min(max(gradient[i], -l1), l1)
        downhill[i] = -gradient[i] - pull
        penalty += l1 * abs(x[i]) + l2 / 2 * x[i] * x[i]
    return penalty


@kernel
def _add_then_dot(target: F32, factor: float, added: F32, other: F32) -> float:
    total = 0.0
    for i in range(len(target)):
        target[i] += factor * added[i]
        total += target[i] * other[i]
    return total


@kernel
def _move(x: F32, direction: F32, downhill: F32, length: float, in_orthant: int, trial: F32) -> float:
    """Returns the gain that the slope promises. With L1 a weight stops at zero, and leaves it downhill."""
    promised = 0.0
    for i in range(len(x)):
        moved = x[i] + length * direction[i]
        trial[i] = 0 if in_orthant and moved * (x[i] if x[i] else downhill[i]) <= 0 else moved
        promised += (trial[i] - x[i]) * downhill[i]
    return promised


@kernel
def _subtract(step: F32, x: F32, change: F32, gradient: F32) -> float:
    """Turns the old point and gradient into s and y, and returns s · y."""
    total = 0.0
    for i in range(len(x)):
        step[i], change[i] = x[i] - step[i], gradient[i] - change[i]
        total += step[i] * change[i]
    return total


@kernel
def _scaled_square(change: F32, scales: F32, step: F32) -> float:
    """Over the weights that moved: those that L1 holds at zero say nothing of the curvature."""
    total = 0.0
    for i in range(len(change)):
        total += change[i] * change[i] * scales[i] * (step[i] != 0)
    return total


@kernel
def _scale_then_dot(target: F32, factor: float, scales: F32, downhill: F32, other: F32) -> float:
    total = 0.0
    for i in range(len(target)):
        target[i] *= factor * scales[i] * (downhill[i] != 0)
        total += target[i] * other[i]
    return total


def _find_direction(direction: F32, downhill: F32, pairs: deque[_Pair], scales: F32) -> None:
    """The two-loop recursion, from a first inverse Hessian in proportion to `scales`."""
    direction[:] = downhill
    if not pairs:
        direction *= scales
        return
    alphas, newest = [], pairs[-1]
    dot = _over(_add_then_dot, direction, 0.0, downhill, newest.step)
    for at in reversed(range(len(pairs))):
        alphas.append(dot / pairs[at].curvature)
        dot = _over(_add_then_dot, direction, -alphas[-1], pairs[at].change, pairs[max(at - 1, 0)].step)
    size = newest.curvature / _over(_scaled_square, newest.change, scales, newest.step)
    dot = _over(_scale_then_dot, direction, size, scales, downhill, pairs[0].change)
    for at, pair in enumerate(pairs):
        following = pairs[min(at + 1, len(pairs) - 1)].change
        dot = _over(_add_then_dot, direction, alphas.pop() - dot / pair.curvature, pair.step, following)


def minimise(smooth: Smooth, x: F32, scales: F32, l1: float, l2: float) -> Iterator[tuple[F32, float]]:
    """Yields each iteration's point and value. `scales` guesses the inverse of the Hessian's diagonal."""
    gradient, downhill, direction, trial, new_gradient, new_downhill = (np.zeros_like(x) for _ in range(6))
    pairs: deque[_Pair] = deque()
    values = [smooth(x, gradient) + _over(_penalise, x, gradient, downhill, l1, l2)]
    while len(values) <= _PERIOD or values[-1 - _PERIOD] - values[-1] > _SETTLED * abs(values[-1]):
        _find_direction(direction, downhill, pairs, scales)
        for attempt in range(_TRIES):
            length = 0.5**attempt if pairs else 0.1 * 0.3**attempt
            promised = _over(_move, x, direction, downhill, length, int(l1 > 0), trial)
            value = smooth(trial, new_gradient) + _over(_penalise, trial, new_gradient, new_downhill, l1, l2)
            if promised > 0 and value <= values[-1] - _SUFFICIENT * promised:
                break
        else:
            if not pairs:
                return  # no step gains anything in this precision
            pairs.clear()
            continue
        pair = _Pair(x, gradient, _over(_subtract, x, trial, gradient, new_gradient))
        x, gradient, downhill, new_downhill = trial, new_gradient, new_downhill, downhill
        if pair.curvature > 0:  # a latent model's loss is not convex
            pairs.append(pair)
            pair = pairs.popleft() if len(pairs) > _MEMORY else _Pair(np.empty_like(x), np.empty_like(x), 0)
        trial, new_gradient = pair.step, pair.change
        values.append(value)
        yield x, value
