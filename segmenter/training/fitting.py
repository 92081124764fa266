"""From sentences to a model: run the epochs, and keep the best."""

from dataclasses import replace

from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.training.options import Options
from segmenter.training.progress import Epoch, Watcher
from segmenter.training.segmenting import prepare_segmenting
from segmenter.training.sgd import descend
from segmenter.training.tagging import prepare_tagging
from segmenter.training.task import Data

PATIENCE = 4  # epochs without a better dev score


class Interrupted(KeyboardInterrupt):
    """Ctrl-C after at least one epoch. `model` holds the best so far."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model


def fit(data: Data, options: Options, watcher: Watcher | None = None) -> Model:
    watch = watcher or Watcher()
    watch.stage("Collecting features")
    prepared = (prepare_segmenting if options.task == "segment" else prepare_tagging)(data, options)
    score = prepared.score_on_dev
    if prepared.problem is None:
        facts = {"dev_score": score(prepared.model.hmm)} if score else {}
        return replace(prepared.model, temperature=1.0, provenance=facts)

    def model_with(weights: Weights, epoch: Epoch) -> Model:
        facts = {"epoch": epoch.number} | ({"dev_score": epoch.dev_score} if score else {})
        return replace(prepared.model, crf=weights, provenance=facts)

    best: tuple[Weights, Epoch] | None = None
    epochs = descend(
        prepared.problem, options, lambda number, done: watch.advance(number, options.epochs, done)
    )
    try:
        for number, (weights, loss) in enumerate(epochs, 1):
            dev_score = score(weights) if score else None
            is_best = best is None or (dev_score or 0) >= (best[1].dev_score or 0)
            epoch = Epoch(number, options.epochs, float(loss), dev_score, is_best)
            best = best if best and not is_best else (weights, epoch)
            watch.finish(epoch)
            if number - best[1].number >= PATIENCE:
                break
        assert best
        if prepared.calibrate:
            watch.stage("Calibrating")
            return replace(model_with(*best), temperature=prepared.calibrate(best[0]))
    except KeyboardInterrupt:
        if best:
            raise Interrupted(model_with(*best)) from None
        raise
    return model_with(*best)
