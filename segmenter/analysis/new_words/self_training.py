"""Adapting a model to a field from its raw text alone.

The recurring new words, and the accessor variety of pairs, join the lexicon. The text is cut again
with their help, and the model is fine-tuned on its own cut, which spreads what is clear in one
sentence to the others.
"""

from dataclasses import replace

from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.raw_text import RawText
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.features.lexicon import KNOWN
from segmenter.model.model import Model
from segmenter.text.properties import to_codes
from segmenter.training.data.known_words import with_words
from segmenter.training.data.variety import with_variety
from segmenter.training.options import SegmenterOptions
from segmenter.training.prepared import Data
from segmenter.training.segmenting import fit_segmenter

_SELF_TRAINING = SegmenterOptions(epochs=2, min_count=2, inertia=100, least_weight=0)
_SELF_TRAINING_CHARACTERS = 1_500_000


def adapted(raw: RawText, base: Model, words: list[str]) -> Model:
    lines = raw.lines[:: 1 + sum(map(len, raw.lines)) // _SELF_TRAINING_CHARACTERS]
    lexicon = with_words(base.lexicon, words, base.folding, KNOWN)
    if base.crf and "variety2" in base.crf.columns:
        lexicon = with_variety(lexicon, base.folding(to_codes(" ".join(["", *lines, "  "]))), 2)
    model = replace(base, lexicon=lexicon, checksum="")
    own_cut = list(map(Sentence, Pipeline(Settings(model)).cut_all(lines)))
    tuned = fit_segmenter(Data(own_cut, folding=model.folding, base=model), _SELF_TRAINING)
    # No one labelled these words, so they stay out of the vocabulary that tells OOV words.
    return replace(tuned, packed_words=base.packed_words)
