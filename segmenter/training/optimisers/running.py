"""Running the optimiser that the options name, and reporting on it."""

from collections.abc import Iterator

from segmenter.base.progress import OnProgress, Progress
from segmenter.training.optimisers import sgd
from segmenter.training.optimisers.problem import Point, Problem
from segmenter.training.options import Options

_PASSES = {"sgd": "Epoch", "lbfgs": "Iteration"}


def _stage(passes: int, done: float, options: Options, note: str = "") -> Progress:
    return Progress(
        f"{_PASSES[options.optimizer]} {passes}/{options.epochs}", done, options.epochs, note=note
    )


def optimise(problem: Problem, options: Options, on_progress: OnProgress) -> Iterator[Point]:
    descend = sgd.descend if options.optimizer == "sgd" else options.descend
    return descend(problem, options, lambda at, share: on_progress(_stage(at, at - 1 + share, options)))


def report(point: Point, options: Options, more: str = "") -> Progress:
    name, width = _PASSES[options.optimizer].lower(), len(str(options.epochs))
    line = f"{name} {point.passes:>{width}}/{options.epochs}  loss {point.loss:.4f}{more}"
    return _stage(point.passes, point.passes, options, line)
