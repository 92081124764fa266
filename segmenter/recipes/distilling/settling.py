"""Letting a dictionary settle what a teacher left open. One that learned from a small corpus leaves much."""

from collections.abc import Sequence
from dataclasses import replace

from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList
from segmenter.training.data.vocabulary import with_words_joined

_LENGTHS = (3, 4)  # a dictionary's entry of two characters is often a phrase, and a longer one a long word


def settled(sentences: Sequence[Sentence], lists: Sequence[WordList]) -> list[Sentence]:
    """An idiom is one word, and so is an unlabelled stretch that CC-CEDICT lists."""
    dictionary = next(words for words in lists if words.simplified)
    entries = {word for word in dictionary.words if len(word) in _LENGTHS}
    idioms = {word for word in dictionary.of_types("idiom") if len(word) == 4}

    def one(sentence: Sentence) -> Sentence:
        still_open = frozenset(at for at in sentence.unlabelled if sentence.words[at] not in entries)
        return with_words_joined(replace(sentence, unlabelled=still_open), idioms)

    return list(map(one, sentences))
