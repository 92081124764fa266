"""Joining personal names in a corpus that has no tags, by what a tagged one teaches."""

from collections.abc import Sequence
from dataclasses import replace

from segmenter.files.corpora.names import PERSON, join_names
from segmenter.files.corpora.sentence import Sentence
from segmenter.tagging.training.cross_fitting import retagged
from segmenter.tagging.training.options import TaggerOptions
from segmenter.tagging.training.problem import fit_tagger
from segmenter.text.folding import Folding
from segmenter.training.fitting import without_rescue
from segmenter.training.prepared import Data


def _joined(sentences: Sequence[Sentence], folding: Folding) -> list[Sentence]:
    """The tagger only has to tell names from other words, which makes it quick to train."""
    tagged = [
        replace(s, tags=[tag if tag == PERSON else "other" for tag in s.tags]) for s in sentences if s.tags
    ]
    bare = [sentence for sentence in sentences if not sentence.tags and not sentence.unlabelled]
    if not bare or not any(PERSON in (sentence.tags or ()) for sentence in tagged):
        return list(map(join_names, sentences))
    guessed = retagged(bare, fit_tagger(Data(tagged, folding=folding), TaggerOptions(epochs=3, min_count=2)))
    joined = {id(old): replace(join_names(new), tags=None) for old, new in zip(bare, guessed, strict=True)}
    return [joined.get(id(sentence)) or join_names(sentence) for sentence in sentences]


def with_whole_names(data: Data) -> Data:
    with without_rescue():
        return replace(
            data, sentences=_joined(data.sentences, data.folding), dev=list(map(join_names, data.dev))
        )
