"""The learning curve: how the score on held-out data grows with the corpus."""

from collections.abc import Callable
from dataclasses import replace

from segmenter.base.progress import OnProgress, Progress
from segmenter.model.model import Model
from segmenter.training.fitting import without_rescue
from segmenter.training.prepared import Data


def with_curve(learn: Callable[[Data], Model], on_progress: OnProgress, data: Data) -> Model:
    """The model of the whole corpus. Each smaller part is every n-th sentence, so it lies within the next."""
    curve = []
    for every in (8, 4, 2, 1):
        part = data.sentences[::every]
        on_progress(Progress("", note=f"Training on {len(part):,} of {len(data.sentences):,} sentences"))
        with without_rescue():
            model = learn(replace(data, sentences=part))
        curve.append({"share": 1 / every, "sentences": len(part), "score": model.provenance["dev_score"]})
    return replace(model, provenance=model.provenance | {"curve": curve})
