"""The data that several tables are made from."""

from functools import cache

from segmenter.base.storage import bundled_folder
from segmenter.files.corpora.catalog import expand_groups, locate
from segmenter.files.corpora.raw_text import read_raw_text
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList, read_word_list
from segmenter.files.reading import Reader
from segmenter.recipes.distilling.choosing import HeldOut, sentences_of
from segmenter.recipes.distilling.labelling import as_sentence
from segmenter.recipes.distilling.open_labels import open_labels, tagged, with_names
from segmenter.tagging.span_counts import in_characters
from segmenter.text.folding import Folding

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


@cache
def taught_sentences() -> list[Sentence]:
    """The raw text that the open teacher has labelled, with its own words, tags and names."""
    raw = read_raw_text(
        [locate(name, "raw") for name in expand_groups(["raw", "speech-and-fiction"])], None, 1 << 30, True
    )
    labels, taught = open_labels(sentences_of(raw.lines, HeldOut([], Folding()))), []
    for text, own in labels.items():
        words = as_sentence(text, own.cuts, 0.5).words
        taught.append(with_names(words, tagged(words, own).tags or [], own))
    return taught
