"""The possible tags of the commonest words, from `models/word-tags.tsv`."""

from dataclasses import replace
from functools import cache

from segmenter.base.storage import bundled_folder
from segmenter.files.corpora.names import ENTITY_TAGS
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import read_word_list

_DERIVED = {"a": ["ad", "an"], "v": ["vn"]}  # any adjective or verb may be used so


@cache
def possible_tags() -> dict[str, list[str]]:
    listed = read_word_list(bundled_folder("models") / "word-tags.tsv")
    by_word = zip(listed.words, (tags.split(",") for tags in listed.types), strict=True)
    return {word: own + [new for tag in own for new in _DERIVED.get(tag, ())] for word, own in by_word}


def with_possible_tags(sentence: Sentence) -> Sentence:
    """A tag that the list rules out gives way to the nearest that it allows. Any word may be a name."""

    def mended(word: str, tag: str) -> str:
        allowed = possible_tags().get(word, [tag])
        if tag in allowed or tag in ENTITY_TAGS:
            return tag
        as_noun = ["vn", "an", "t", "f", "s"] if tag in ("n", "vn") else []
        return next((each for each in (tag[0], *as_noun, "a", "d") if each in allowed), allowed[0])

    return replace(sentence, tags=list(map(mended, sentence.words, sentence.tags or ())))
