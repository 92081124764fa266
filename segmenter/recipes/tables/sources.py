"""The data that several tables are made from."""

from functools import cache

from segmenter.base.storage import bundled_folder
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList, read_word_list
from segmenter.files.reading import Reader
from segmenter.tagging.span_counts import in_characters

Span = tuple[int, int]


@cache
def word_list(name: str) -> WordList:
    return read_word_list(
        bundled_folder("models") / "vocabulary.tsv" if name == "vocabulary" else locate(name, "words")
    )


def sentences(name: str) -> list[Sentence]:
    return read_corpus(locate(name, "train"))


def abstracts() -> list[tuple[str, list[str]]]:
    """With their authors' keywords. Tables are fitted on the first 500, and the others are only scored."""
    rows = [line.split("\t") for line in Reader(locate("csl:keywords", "test")).lines()]
    return [(text, keys.split("_")) for text, keys in rows]


def name_spans(sentence: Sentence) -> set[Span]:
    return {(start, end) for start, end, _ in in_characters(sentence.words, sentence.chunks or ())}
