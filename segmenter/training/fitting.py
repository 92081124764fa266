"""Training a linear model: run the optimiser, and keep its best point."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.engines.hidden_states import posed, with_weights
from segmenter.model.model import Model
from segmenter.tagging.training.problem import prepare_tagging
from segmenter.training.optimisers.problem import Point
from segmenter.training.optimisers.running import optimise, report
from segmenter.training.options import Options
from segmenter.training.prepared import Data, Prepared
from segmenter.training.segmenting import prepare_segmenting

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


def dev_note(score: float, task: str) -> str:
    return f"dev {'accuracy' if task == 'pos' else 'F1'} {100 * score:.2f}"


def prepare(data: Data, options: Options, on_progress: OnProgress) -> Prepared:
    on_progress(Progress("Collecting features"))
    return (prepare_segmenting if options.task == "segment" else prepare_tagging)(data, options)


def scored_and_calibrated(model: Model, prepared: Prepared, on_progress: OnProgress) -> Model:
    """For an engine that is trained without a look at the dev set."""
    if not prepared.score_on_dev:
        return model
    on_progress(Progress("Scoring and calibrating"))
    on_progress(Progress("", note=dev_note(score := prepared.score_on_dev(model), model.task)))
    temperature = prepared.calibrate(model) if prepared.calibrate else model.temperature
    return replace(model, temperature=temperature, provenance={"dev_score": score})


def _recorded(best: _Best) -> Model:
    facts = {"epoch": best.passes} | ({} if best.dev_score is None else {"dev_score": best.dev_score})
    return replace(best.model(), provenance=facts)


def fit(data: Data, options: Options, on_progress: OnProgress = unwatched) -> Model:
    prepared = prepare(data, options, on_progress)
    score = prepared.score_on_dev
    if prepared.problem is None:
        facts = {"dev_score": score(prepared.model)} if score else {}
        return replace(prepared.model, temperature=1.0, provenance=facts)
    problem = posed(prepared.problem, options, on_progress)

    def model_at(point: Point) -> Model:
        return with_weights(prepared.model, problem.weights_at(point, options.least_weight), options)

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
