"""Reading a corpus, whose format is told by its content."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from segmenter.base.errors import InputError, line_error, require_choice
from segmenter.base.storage import StrPath
from segmenter.files.corpora import formats, treebanks
from segmenter.files.corpora.chunk_labels import OUTSIDE, is_chunk_label
from segmenter.files.corpora.names import join_names, tagged_entities
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.dictionaries.fields import has_han
from segmenter.files.reading import Reader

TASKS = ("segment", "pos", "chunk", "parse")
_PARSERS: dict[str, Callable[[formats.Lines, str], Iterator[Sentence]]] = {
    "words": formats.parse_words,
    "tagged": formats.parse_tagged,
    "conllu": formats.parse_conllu,
    "bmes": formats.parse_bmes,
    "partial": formats.parse_partial,
    "columns": formats.parse_columns,
    "uner": formats.parse_uner,
    "sinica": treebanks.parse_sinica,
    "penn": treebanks.parse_penn,
}
FORMATS = tuple(_PARSERS)
_SAMPLE_LINES = 500
_LONGER_THAN_WORDS, _LONGER_THAN_MOST_WORDS = 7, 3  # characters, on average; Chinese words have under two


def _most(truths: list[bool]) -> bool:
    """Most rather than all, so that one bad line is reported instead of changing the guess."""
    return 2 * sum(truths) > len(truths)


def guess_format(lines: list[str]) -> str:
    filled = [line for line in lines if line.strip()]
    rows = [line.split() for line in filled]
    for format, pattern in (("sinica", treebanks.SINICA_LINE), ("penn", treebanks.PENN_LINE)):
        if _most([bool(pattern.match(line)) for line in filled]):
            return format
    if _most(
        [
            bool(re.fullmatch(r"\d+\t[^\t]+\t(O|[BI]-\w+)(\t[^\t]*){2}", line))
            for line in filled
            if line[0] != "#"
        ]
    ):
        return "uner"
    if _most([bool(re.match(r"[\d.-]+\t[^\t]+\t.*\t", line)) for line in filled if line[0] != "#"]):
        return "conllu"
    if _most(
        [len(row) > 1 and len(row[0]) == 1 and row[-1].upper() in formats.POSITION_TAGS for row in rows]
    ):
        return "bmes"
    if _most([len(row) > 1 and is_chunk_label(row[-1]) for row in rows]):
        return "columns"
    if _most([bool(formats.TAGGED_WORD.fullmatch(item)) for row in rows for item in row[:50]]):
        return "tagged"
    return "words"


class _CorpusReader(Reader):
    remedy = "Mend that line or, if the file is in another encoding, pass --encoding."


def _parse(reader: Reader, format: str | None, partial: bool, task: str) -> tuple[str, Iterator[Sentence]]:
    lines = enumerate(reader.lines(), 1)
    head = list(islice(lines, _SAMPLE_LINES))
    guess = format or guess_format([line for _, line in head])
    if task == "parse" and not format and guess != "sinica":
        guess = (
            "penn" if next((line for _, line in head if line.strip()), "").lstrip()[:1] in "(<" else "sinica"
        )
    require_choice("format", guess, FORMATS)
    everything = list(chain(head, lines)) if guess == "words" and partial and not format else None
    if everything and any(formats.UNLABELLED_OPEN in line for _, line in everything):
        guess = "partial"
    return guess, _PARSERS[guess](everything or chain(head, lines), reader.name)


def _looks_uncut(sentences: list[Sentence]) -> bool:
    sample = sentences[:_SAMPLE_LINES]
    words = [word for sentence in sample for word in sentence.words if not word.isascii()]
    length = sum(map(len, words)) / max(len(words), 1)
    is_line_a_word = all(len(sentence.words) == 1 for sentence in sample)
    return length > (_LONGER_THAN_MOST_WORDS if is_line_a_word else _LONGER_THAN_WORDS)


def _is_by_character(sentences: list[Sentence]) -> bool:
    """As most corpora of names are published. Some keep a Latin word or a number on one row."""
    words = {word for sentence in sentences for word in sentence.words}
    lengths = {len(word) for word in words if has_han(word)}
    return lengths == {1}


def read_corpus(
    path: StrPath,
    format: str | None = None,
    encoding: str | None = None,
    *,
    task: str = "segment",
    whole_names: bool = False,
    partial: bool = False,
    is_gold: bool = True,
) -> list[Sentence]:
    """The sentences of a corpus, each with the labels that `task` needs. Only training wants `partial`."""
    reader = _CorpusReader(path, encoding)
    format, parsed = _parse(reader, format, partial, task)
    derived_chunks = task == "chunk" and format == "tagged"
    sentences = list(map(join_names, parsed) if whole_names or derived_chunks else parsed)
    if not sentences:
        raise InputError(f"{reader.name}: holds no sentences. Give a corpus with one sentence a line.")
    if is_gold and format == "words" and _looks_uncut(sentences):
        remedy = "For raw text, use `segmenter adapt` or --unlabelled" if partial else "Give gold that is cut"
        raise InputError(f"{reader.name}: has no spaces between its words. {remedy}.")
    if format == "columns" and _is_by_character(sentences):
        if task != "chunk" and is_gold:
            cause = "has a character and a name's label on each row, so it marks no words"
            raise InputError(f"{reader.name}: {cause}. Pass --task chunk.")
        for sentence in sentences:
            sentence.by_character, sentence.tags = True, None
    for sentence in sentences:
        if derived_chunks:
            sentence.chunks = tagged_entities(sentence.tags or [], sentence.chunks)
            sentence.chunks_from_tags = True
        elif task == "parse" and sentence.tree is None:
            raise line_error(reader.name, sentence.line, "no tree. Give Penn brackets or Sinica's format.")
        elif task == "pos" and sentence.tags is None:
            cause = "a word has no part of speech. Give word/tag text, or CoNLL-U with UPOS."
            raise line_error(reader.name, sentence.line, cause)
        elif task == "chunk" and sentence.chunks is None:
            cause = (
                f"no chunk labels. Give columns that end in {OUTSIDE}, B-TYPE or I-TYPE, or word/tag text."
            )
            raise line_error(reader.name, sentence.line, cause)
    return sentences
