"""Training data for a chunker that looks like what it will meet.

A chunker that learned from perfect words and tags would copy its input. So each part of the
corpus is cut and tagged by models that saw only the other parts, and the chunker learns to
mend their mistakes: to join the pieces of a name, and to doubt the tag of an unknown word.
"""

from collections.abc import Sequence
from dataclasses import replace

from segmenter.base.progress import OnProgress, Progress
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.sentence import Sentence
from segmenter.tagging.model import TaggerModel
from segmenter.tagging.sentences import tags_of
from segmenter.tagging.span_counts import in_characters
from segmenter.tagging.taggers import Taggers
from segmenter.tagging.training.options import TaggerOptions
from segmenter.tagging.training.problem import fit_tagger
from segmenter.tagging.training.renaming import Renamer
from segmenter.training.counts import spans_of
from segmenter.training.fitting import without_rescue
from segmenter.training.options import SegmenterOptions
from segmenter.training.prepared import Data
from segmenter.training.segmenting import fit_segmenter

_FOLDS = 4
_EPOCHS = 4
_LONGEST_LIST = 250_000  # words; a longer one without counts is of names, and no segmenter would have it


def retagged(sentences: Sequence[Sentence], tagger: TaggerModel) -> list[Sentence]:
    tags = tags_of([sentence.words for sentence in sentences], Taggers(lambda task: tagger))
    return [replace(sentence, tags=own) for sentence, own in zip(sentences, tags, strict=True)]


def _recut(sentence: Sentence, words: list[str]) -> Sentence:
    """A chunk is lost if a word now crosses one of its ends."""
    spans = spans_of(words)
    first = {start: at for at, (start, _) in enumerate(spans)}
    last = {end: at for at, (_, end) in enumerate(spans)}
    chunks = in_characters(sentence.words, sentence.chunks or [])
    kept = [
        (first[start], last[end] + 1, kind) for start, end, kind in chunks if start in first and end in last
    ]
    return Sentence(words, sentence.line, None, kept)


def cross_fitted(data: Data, options: TaggerOptions, on_progress: OnProgress) -> Data:
    """Sentences without tags may follow another convention, so no model learns from their words."""
    sentences = [sentence for sentence in data.sentences if sentence.tags]
    untagged, folds = [s for s in data.sentences if not s.tags], min(_FOLDS, len(sentences))
    if folds < 2:
        return replace(data, sentences=[replace(sentence, tags=None) for sentence in data.sentences])
    result, seed = list[Sentence](), options.seed
    renamer = Renamer(data.word_lists, seed) if options.renames else None
    for_cutting = [
        words for words in data.word_lists if len(words.words) <= _LONGEST_LIST or any(words.counts)
    ]
    for fold in range(folds):
        on_progress(Progress(f"Cutting and tagging part {fold + 1} of {folds} as unseen text", fold, folds))
        start, end = len(sentences) * fold // folds, len(sentences) * (fold + 1) // folds
        others = Data(sentences[:start] + sentences[end:], word_lists=data.word_lists, folding=data.folding)
        with without_rescue():
            segmenter = fit_segmenter(
                replace(others, word_lists=for_cutting), SegmenterOptions(epochs=_EPOCHS, seed=seed)
            )
            tagger = fit_tagger(others, TaggerOptions(epochs=_EPOCHS, seed=seed))
        own = sentences[start:end] + untagged[fold::folds]
        own += list(renamer.copies(own)) if renamer else []
        cuts = Pipeline(Settings(segmenter)).cut_all(sentence.text for sentence in own)
        result += retagged(list(map(_recut, own, cuts)), tagger)
    return replace(data, sentences=result, dev=retagged(data.dev, tagger))


def with_tags_for_chunking(
    data: Data, tagger: TaggerModel | None, options: TaggerOptions, on_progress: OnProgress
) -> Data:
    """The tags of the user's tagger, if any. Tags that give the chunks away are replaced too."""
    if tagger:
        return replace(data, sentences=retagged(data.sentences, tagger), dev=retagged(data.dev, tagger))
    if options.engine != "hmm" and any(sentence.chunks_from_tags for sentence in data.sentences):
        return cross_fitted(data, options, on_progress)
    return data
