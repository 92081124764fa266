"""Saying whether fine-tuning has helped."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace

from segmenter.base.errors import InputWarning
from segmenter.base.progress import OnProgress, Progress
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.model import Model
from segmenter.training.counts import Counts
from segmenter.training.fitting import without_rescue
from segmenter.training.prepared import Data

_EVERY, _FEWEST, _MOST = 5, 4, 1000  # one line in so many is held out; if that makes so many


def _score(model: Model, held: Sequence[Sentence]) -> float:
    if model.task == "segment":
        cuts = Pipeline(Settings(model)).cut_all(sentence.text for sentence in held)
        return Counts.total(
            Counts.of_words(each.words, cut, None) for each, cut in zip(held, cuts, strict=True)
        ).f1
    from segmenter.tagging.training.problem import score_on

    return score_on(held, model)


def with_gain_shown(learn: Callable[[Data], Model], on_progress: OnProgress, data: Data) -> Model:
    """Without dev data, a first model learns from all but some lines, and is scored on those."""
    assert data.base
    whole = [at for at, sentence in enumerate(data.sentences) if not sentence.unlabelled]
    rows = set(whole[_EVERY - 1 :: max(_EVERY, len(whole) // _MOST)])
    held = [each for each in data.dev if not each.unlabelled] or [data.sentences[at] for at in sorted(rows)]
    if not data.dev and len(held) < _FEWEST:
        on_progress(
            Progress("", note=f"With under {_EVERY * _FEWEST} whole lines, none is held out to score on.")
        )
        return learn(data)
    if data.dev:
        tried = model = learn(data)
    else:
        on_progress(Progress("", note=f"First without {len(held):,} lines, to score on them"))
        with without_rescue():
            tried = learn(
                replace(data, sentences=[s for at, s in enumerate(data.sentences) if at not in rows])
            )
        on_progress(Progress("", note="Then on all lines"))
        model = learn(data)
    before, after = (100 * _score(each, held) for each in (data.base, tried))
    measure = "Accuracy" if model.task == "pos" else "F1"
    on_progress(
        Progress(
            "", note=f"{measure} on {len(held):,} held-out lines: {before:.2f} before, {after:.2f} after"
        )
    )
    if round(after, 2) < round(before, 2):
        remedy = "Check that the lines agree with each other, or try `segmenter review`"
        warnings.warn(
            f"fine-tuning has made the model worse: {before:.2f} became {after:.2f}. {remedy}.",
            InputWarning,
            2,
        )
    return model
