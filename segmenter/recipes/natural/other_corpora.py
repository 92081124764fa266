"""GCDT and Kyoto's classical Chinese, converted to the same words as GSD."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.recipes.made_files import as_file
from segmenter.recipes.natural.aligning import Token
from segmenter.recipes.natural.corpus import converted
from segmenter.recipes.natural.words import natural_words

_AFFIXES = ("SFN", "SFV", "SFA", "PFA")
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]"}
_LONGEST_PHRASE = 4  # words


def natural_gcdt(split: str) -> Path:
    """It has no tags, so each word gets its usual one in GSD. Its affixes are joined already."""
    (gsd, decisions), tags = converted("train"), defaultdict[str, Counter[str]](Counter)
    for token in (token for tokens in gsd for token in tokens if token.tag not in _AFFIXES):
        tags[token.text][token.tag] += 1

    def tagged(word: str) -> Token:
        return Token(word, max(tags[word], key=tags[word].__getitem__, default="NNP"))

    def quotes_english(words: list[str]) -> bool:
        return any(pair.isascii() and pair.isalpha() for pair in map("".join, pairwise(words)))

    sentences = (each.words for each in read_corpus(locate("gcdt", split)) if not quotes_english(each.words))
    natural = (
        natural_words([tagged(_BRACKETS.get(word, word)) for word in words], decisions) for words in sentences
    )
    return as_file(f"gcdt-natural-{split}", (" ".join(token.text for token in each) for each in natural))


def _partly_labelled(sentence: Sentence, dictionary: set[str]) -> Iterator[str]:
    words, tags = sentence.words, sentence.tags or []
    open_gaps = {at for at, pair in enumerate(pairwise(tags), 1) if pair in (("PROPN",) * 2, ("NUM",) * 2)}
    for start in range(len(words)):
        for end in range(start + 2, min(start + _LONGEST_PHRASE, len(words)) + 1):
            if "".join(words[start:end]) in dictionary and max(map(len, words[start:end])) == 1:
                open_gaps.update(range(start + 1, end))
    for start, end in pairwise(at for at in range(len(words) + 1) if at not in open_gaps):
        yield words[start] if end == start + 1 else f"⟦{''.join(words[start:end])}⟧"


def natural_kyoto(split: str) -> Path:
    """Nearly every character is a word there. A run that is one word or name today stays unlabelled."""
    dictionary = set(read_word_list(locate("cedict", "words")).words)
    lines = (" ".join(_partly_labelled(each, dictionary)) for each in read_corpus(locate("kyoto", split)))
    return as_file(f"kyoto-natural-{split}", lines)
