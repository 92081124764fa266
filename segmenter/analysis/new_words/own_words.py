"""A text's own names and terms, for `cut --adapt`.

A logistic regression over the census of a first cut says how likely a recurring string is to be a word in
the places where the model did not make it one. The likely ones become hints for the second cut.
`recipes.tables.own_words` fits its weights. The text's `cast` become usual words, with their tags.
"""

from collections.abc import Container, Iterable, Iterator
from functools import cache

import numpy as np

from segmenter.analysis.new_words.cast import Cast
from segmenter.analysis.new_words.census import Census, Tally
from segmenter.base.arrays import F64, Bools
from segmenter.base.storage import package_text
from segmenter.cutting.pipeline import Pipeline
from segmenter.files.corpora.raw_text import sample_of
from segmenter.files.dictionaries.entries import HINT, Dictionary, Usual
from segmenter.model.features import lexicon as kinds
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.trie import Strings
from segmenter.text.properties import to_text

SAMPLE_CHARACTERS = 1_000_000
LONGEST, LEAST_COUNT = 4, 2
WEIGHTS_FILE = "analysis/new_words/own_words.txt"
LEAST_LOGIT, STRENGTH_PER_LOGIT, MOST_STRENGTH = 0.0, 2.0, 8.0
COMMON = 6  # in the lexicon's steps of frequency: once in a million words
NAME_STRENGTH = 3.0
_NEARLY_ALWAYS, _ALWAYS = 0.9, 100.0  # a share, and a usual cut's strength
_WORDS_OF_A_FREQUENCY = 1e8  # in characters: a hint's frequency is out of 60 million words


def _evidence_of_characters(census: Census, lexicon: Lexicon) -> F64:
    """By character: how common it is as a word today, and the share of it that stands alone here."""
    present, counts = census.character_counts.nonzero()[0], census.character_counts
    alone = np.bincount(census.folded[:-1][census.cuts[:-1] & census.cuts[1:]], minlength=len(counts))
    common = np.zeros(len(counts))
    common[present] = lexicon.look_up("frequency", Strings(present, np.ones_like(present)))
    return np.stack([common / 8, alone / (counts + 1)])


def evidence(census: Census, tally: Tally, lexicon: Lexicon) -> F64:
    """A row for each string. The regression sees the product of each two columns."""
    codes = census.folded[tally.first[:, None] + np.arange(tally.length)]

    def known(name: str, start: int = 0, end: int = tally.length) -> F64:
        parts = Strings(codes[:, start:end].ravel(), np.full(len(codes), end - start))
        return lexicon.look_up(name, parts).astype(np.float64)

    kind, times, ones = known("kinds"), np.log2(tally.counts), np.ones(len(codes))
    characters = _evidence_of_characters(census, lexicon)
    columns = [
        *(ones, ones * (tally.length == 2), ones * (tally.length == 4), np.minimum(times, 8) / 4),
        *(tally.aligned, tally.whole, tally.whole > 0, tally.scattered, tally.regret / 15),
        np.minimum(tally.left_entropy, tally.right_entropy).clip(max=4) / 2,
        *(tally.bond, np.sqrt(tally.of_prefix), np.sqrt(tally.of_suffix)),
        *(kind == kinds.LISTED, (kind == kinds.ALWAYS_SPLIT) | (kind == kinds.SELDOM), kind >= kinds.OFTEN),
        *(known("frequency") / 8, known("gain") / 8),
        *(known("frequency", end=tally.length - 1) / 8, known("frequency", start=1) / 8),
        *characters[:, codes[:, 0]],
        *characters[:, codes[:, -1]],
    ]
    return np.stack(columns, axis=1)


def tallies_in_doubt(census: Census) -> list[Tally]:
    """Strings that are always whole need no help, and those that never stand free deserve none."""
    return [
        tally.where((tally.whole < 1) & ((tally.whole > 0) | (tally.left_entropy * tally.right_entropy > 0)))
        for tally in census.tallies(LONGEST, LEAST_COUNT)
    ]


def _is_phrase(census: Census, tally: Tally, lexicon: Lexicon) -> Bools:
    """A common word and one more character, as in 李小姐 and 内部票, is no word however often it recurs."""
    size, frequencies = tally.length - 1, []
    for start in (0, 1):
        codes = census.folded[tally.first[:, None] + start + np.arange(size)]
        frequencies.append(lexicon.look_up("frequency", Strings(codes.ravel(), np.full(len(codes), size))))
    return (size > 1) & (tally.aligned > _NEARLY_ALWAYS) & (np.maximum(*frequencies) >= COMMON)


@cache
def _weights() -> F64:
    return np.loadtxt(package_text(WEIGHTS_FILE).splitlines())


def likely_words(census: Census, lexicon: Lexicon) -> Iterator[tuple[Tally, F64]]:
    """The strings that the regression takes for words, and its logits."""
    for tally in tallies_in_doubt(census):
        rows = evidence(census, tally, lexicon)
        logits = (rows @ _weights() * rows).sum(axis=1)
        likely = (logits > LEAST_LOGIT) & ~_is_phrase(census, tally, lexicon)
        yield tally.where(likely), logits[likely]


def _holds_a_name(word: str, names: Container[str]) -> bool:
    """And one more character, which is seldom part of it."""
    return word[:-1] in names or word[1:] in names


def own_words(texts: Iterable[str], pipeline: Pipeline) -> Dictionary:
    census, found = Census(sample_of(texts, SAMPLE_CHARACTERS).lines, pipeline), Dictionary()
    lexicon, text = pipeline.settings.model.lexicon, to_text(census.codes)
    cast = Cast(census, pipeline.settings.model)
    names = {text[each.place : each.place + each.length]: each for each in cast.members()}
    with_said = {text[start:end] for start, end in cast.words_with_said()}
    for tally, logits in likely_words(census, lexicon):
        strengths = np.minimum((logits - LEAST_LOGIT) * STRENGTH_PER_LOGIT, MOST_STRENGTH)
        for at, strength in zip(tally.first.tolist(), strengths.tolist(), strict=True):
            word = text[at : at + tally.length]
            if word not in with_said and not _holds_a_name(word, names) and not cast.is_mostly_said(word):
                found.add(word, HINT, strength=strength)
    found.usual += [Usual(word, (word[:-1], word[-1])) for word in sorted(with_said) if word.isalpha()]
    for name, member in names.items():
        found.add(
            name, HINT, frequency=_WORDS_OF_A_FREQUENCY * member.count / census.size, strength=NAME_STRENGTH
        )
        found.usual.append(Usual(name, (name,), member.tag, _ALWAYS))
    return found
