"""Names that are labelled character by character, as most corpora have them. A chunker works on words."""

from itertools import accumulate, pairwise

from segmenter.cutting.pipeline import Pipeline
from segmenter.files.corpora.sentence import Sentence

# What corpora call persons, places and organisations.
_SYNONYMS = ("nr PER PERSON NAME", "ns LOC GPE LOCATION", "nt ORG ORGANIZATION")


def _over_words(sentence: Sentence, words: list[str]) -> Sentence:
    places = [0, *accumulate(map(len, sentence.words))]
    spans = [(places[first], places[end], kind) for first, end, kind in sentence.chunks or ()]
    bounds = sorted({0, *accumulate(map(len, words)), *(at for span in spans for at in span[:2])})
    index, text = {at: number for number, at in enumerate(bounds)}, sentence.text
    chunks = [(index[start], index[end], kind) for start, end, kind in spans]
    return Sentence([text[start:end] for start, end in pairwise(bounds)], sentence.line, None, chunks)


def in_words(sentences: list[Sentence], pipeline: Pipeline) -> list[Sentence]:
    """Each such sentence as the segmenter cuts it, with a cut added wherever a name starts or ends."""
    cuts = iter(pipeline.cut_all(sentence.text for sentence in sentences if sentence.by_character))
    return [
        _over_words(sentence, next(cuts)) if sentence.by_character else sentence for sentence in sentences
    ]


def synonyms(gold: set[str], own: set[str]) -> dict[str, str]:
    """For each of the gold's types that a model lacks, the model's `own` name for it."""
    renamed: dict[str, str] = {}
    for group in (names.upper().split() for names in _SYNONYMS):
        known = sorted(kind for kind in own if kind.upper() in group)
        renamed |= {
            kind: known[0] for kind in gold - own if known and kind.upper().removesuffix(".NAM") in group
        }
    return renamed
