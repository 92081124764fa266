"""Training data for a chunker that looks like what it will meet.

A chunker that learned from perfect words and tags would copy its input. So each part of the
corpus is cut and tagged by models that saw only the other parts, and the chunker learns to
mend their mistakes: to join the pieces of a name, and to doubt the tag of an unknown word.
"""

from collections.abc import Sequence
from dataclasses import replace

from segmenter.corpus.sentence import Sentence
from segmenter.decoding.decoder import Decoder
from segmenter.decoding.labelling import Labeller
from segmenter.decoding.setup import Setup
from segmenter.evaluation.counts import spans_of
from segmenter.evaluation.labels import in_characters
from segmenter.features.tokens import Tokens
from segmenter.model.model import Model
from segmenter.training.fitting import Interrupted, fit
from segmenter.training.options import Options
from segmenter.training.progress import Watcher
from segmenter.training.task import Data

_FOLDS = 4
_EPOCHS = 4


def retagged(sentences: Sequence[Sentence], tagger: Model) -> list[Sentence]:
    tokens = Tokens.of([sentence.words for sentence in sentences])
    tags = [tagger.labels[label] for label in Labeller(tagger).label(tokens).tolist()]
    return [
        replace(s, tags=tags[start:end])
        for s, (start, end) in zip(sentences, tokens.spans.tolist(), strict=True)
    ]


def _recut(sentence: Sentence, words: list[str]) -> Sentence:
    """A chunk is lost if a word now crosses one of its ends."""
    spans = spans_of(words)
    first, last = (
        {start: at for at, (start, _) in enumerate(spans)},
        {end: at for at, (_, end) in enumerate(spans)},
    )
    chunks = in_characters(sentence.words, sentence.chunks or [])
    kept = [
        (first[start], last[end] + 1, kind) for start, end, kind in chunks if start in first and end in last
    ]
    return Sentence(words, sentence.line, None, kept)


def cross_fitted(data: Data, seed: int, watcher: Watcher) -> Data:
    sentences, folds = list(data.sentences), min(_FOLDS, len(data.sentences))
    if folds < 2:
        return replace(data, sentences=[replace(sentence, tags=None) for sentence in sentences])
    result: list[Sentence] = []
    for fold in range(folds):
        watcher.stage(f"Cutting and tagging part {fold + 1} of {folds} as unseen text")
        start, end = len(sentences) * fold // folds, len(sentences) * (fold + 1) // folds
        others = Data(
            sentences[:start] + sentences[end:], listed_words=data.listed_words, folding=data.folding
        )
        try:
            segmenter, tagger = (
                fit(others, Options(task, epochs=_EPOCHS, seed=seed)) for task in ("segment", "pos")
            )
        except Interrupted:
            raise KeyboardInterrupt from None  # those are not the model that was asked for
        cuts = Decoder(Setup(segmenter)).words_of_each([sentence.text for sentence in sentences[start:end]])
        result += retagged(list(map(_recut, sentences[start:end], cuts)), tagger)
    return replace(data, sentences=result, dev=data.dev and retagged(data.dev, tagger))
