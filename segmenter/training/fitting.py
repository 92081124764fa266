"""Training a linear model: run the optimiser, and keep its best point."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple, Protocol

from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.training.optimisers.problem import Point, Problem
from segmenter.training.optimisers.running import optimise, report
from segmenter.training.options import Options
from segmenter.training.prepared import Prepared

PATIENCE = 4  # reports without a better dev score


class _Best(NamedTuple):
    report: int
    passes: int
    dev_score: float | None
    model: Callable[[], Model]  # made only if it is wanted


class Interrupted(KeyboardInterrupt):
    """Ctrl-C after at least one epoch. `model` holds the best so far."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model


@contextmanager
def without_rescue() -> Iterator[None]:
    """For a model that is only a means to the one that was asked for: it must not be saved in its place."""
    try:
        yield
    except Interrupted:
        raise KeyboardInterrupt from None


def dev_note(score: float, task: str) -> str:
    return f"dev {'accuracy' if task == 'pos' else 'F1'} {100 * score:.2f}"


def scored_and_calibrated(model: Model, prepared: Prepared, on_progress: OnProgress) -> Model:
    """For an engine that is trained without a look at the dev set."""
    if not prepared.score_on_dev:
        return model
    on_progress(Progress("Scoring and calibrating"))
    on_progress(Progress("", note=dev_note(score := prepared.score_on_dev(model), model.task)))
    temperature = prepared.calibrate(model) if prepared.calibrate else model.temperature
    return replace(model, temperature=temperature, provenance={"dev_score": score})


def _recorded(best: _Best) -> Model:
    provenance = {"epoch": best.passes} | ({} if best.dev_score is None else {"dev_score": best.dev_score})
    return replace(best.model(), provenance=provenance)


class Variant(Protocol):
    """A relative of the CRF that the same optimisers train. Its module has these functions."""

    def problem_for(self, problem: Problem, options: Options, on_progress: OnProgress) -> Problem: ...
    def with_weights(self, model: Model, weights: Weights, options: Options) -> Model: ...


def fit(
    prepared: Prepared, options: Options, on_progress: OnProgress = unwatched, variant: Variant | None = None
) -> Model:
    problem, score = prepared.problem, prepared.score_on_dev
    if problem is None:  # an HMM, which is counted already
        provenance = {"dev_score": score(prepared.model)} if score else {}
        return replace(prepared.model, temperature=1.0, provenance=provenance)
    problem = variant.problem_for(problem, options, on_progress) if variant else problem

    def model_at(point: Point) -> Model:
        crf = problem.weights_at(point, options.least_weight)
        return (
            variant.with_weights(prepared.model, crf, options)
            if variant
            else replace(prepared.model, crf=crf)
        )

    best: _Best | None = None
    try:
        for number, point in enumerate(optimise(problem, options, on_progress)):
            model = cache(partial(model_at, point))
            dev_score = score(model()) if score else None
            if best is None or (dev_score or 0) >= (best.dev_score or 0):
                best = _Best(number, point.passes, dev_score, model)
            more = (
                ""
                if dev_score is None
                else f"  {dev_note(dev_score, options.task)}" + "  best" * (best.report == number)
            )
            on_progress(report(point, options, more))
            if number - best.report >= PATIENCE:
                break
        assert best
        if prepared.calibrate:
            on_progress(Progress("Calibrating"))
            return replace(_recorded(best), temperature=prepared.calibrate(best.model()))
        return _recorded(best)
    except KeyboardInterrupt:
        if best:
            raise Interrupted(_recorded(best)) from None
        raise
