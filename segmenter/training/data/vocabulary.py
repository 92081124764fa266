"""Trusting a list of today's words above a corpus and a teacher that are older than they are."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList
from segmenter.model.features import lexicon as kinds
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.trie import flatten
from segmenter.text.folding import Folding

ORGANISATIONS = ("company", "brand", "app")
_HOMONYM = "homonym"  # a name that is also a common word or phrase
_LONGEST_SHORT = 3


def vocabulary_in(lists: Sequence[WordList], name: str) -> WordList:
    return next((words for words in lists if name and words.name == name), WordList([], [], []))


def short_words(vocabulary: WordList) -> list[str]:
    """Those that are one word at any granularity."""
    typed = zip(vocabulary.words, vocabulary.types, strict=True)
    return [word for word, kind in typed if 1 < len(word) <= _LONGEST_SHORT and kind != _HOMONYM]


def with_words_joined(sentence: Sentence, trusted: Container[str]) -> Sentence:
    """Each run of words, or unlabelled stretch, that spells a trusted word becomes that word."""
    old, words, unlabelled, at = sentence.words, list[str](), set[int](), 0
    while at < len(old):
        size = next((n for n in range(_LONGEST_SHORT, 0, -1) if "".join(old[at : at + n]) in trusted), 0)
        if not size and at in sentence.unlabelled:
            unlabelled.add(len(words))
        words.append("".join(old[at : at + (size or 1)]))
        at += size or 1
    return Sentence(words, sentence.line, unlabelled=frozenset(unlabelled))


def with_words_known(lexicon: Lexicon, words: list[str], folding: Folding) -> Lexicon:
    """They count as known, unless a corpus has shown both that they can be words and that they need not."""
    if not words:
        return lexicon
    codes, lengths = flatten(words)
    grown, nodes = lexicon.extended(folding(codes), lengths)
    stays = np.isin(grown.kinds[nodes], (kinds.SELDOM, kinds.OFTEN, kinds.COMMON))
    grown.kinds[nodes[~stays]] = kinds.KNOWN
    return grown


def with_organisations(sentence: Sentence, names: Container[str]) -> Sentence:
    """A company or a brand that is tagged as some other proper noun becomes an organisation."""
    tags = sentence.tags or []
    found = [at for at, tag in enumerate(tags) if tag == "nz" and sentence.words[at] in names]
    if not found:
        return sentence
    chunks = sentence.chunks
    if chunks is not None:
        free = [at for at in found if not any(start <= at < end for start, end, _ in chunks)]
        chunks = sorted(chunks + [(at, at + 1, "nt") for at in free])
    return replace(
        sentence, tags=["nt" if at in found else tag for at, tag in enumerate(tags)], chunks=chunks
    )
