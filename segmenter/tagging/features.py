"""The columns and templates of tasks that label words: parts of speech and chunks."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.model.features.classes import classes_of
from segmenter.model.features.templates import Template, parse_templates
from segmenter.model.features.trie import Strings
from segmenter.tagging.word_types import TYPE_COLUMNS, WordTypes
from segmenter.text.folding import Folding

WORD_COLUMNS = ("word", "first", "second", "penultimate", "last", "length", "shape", *TYPE_COLUMNS)
CONTEXT_COLUMNS = ("tag", "run")  # which a word has only in its sentence
TOKEN_COLUMNS = (*WORD_COLUMNS, *CONTEXT_COLUMNS)
TOKEN_REACH = 2
NO_TAG = 0

POS_TEMPLATES = parse_templates(
    *(f"word[{offset}]" for offset in range(-2, 3)),
    "word[-1] word[0]",
    "word[0] word[1]",
    "word[-1] word[1]",
    "first[0] length[0]",
    "last[0] length[0]",
    "first[0]",
    "last[0]",
    "second[0]",
    "first[0] second[0]",
    "penultimate[0] last[0]",
    "shape[0] length[0]",
    "last[-1] length[-1]",
    "last[1] length[1]",
    "word[0] length[-1] length[1]",
)
TAG_TEMPLATES = parse_templates(
    "tag[0]",
    "tag[-2] tag[-1]",
    "tag[-1] tag[0]",
    "tag[0] tag[1]",
    "tag[1] tag[2]",
    "tag[-1] tag[0] tag[1]",
    "tag[0] length[0] tag[1] length[1]",
    "tag[-1] length[-1] tag[0] length[0]",
    "tag[0] word[0]",
    "tag[0] word[1]",
    "tag[0] word[-1]",
    "tag[0] last[0]",
)
TYPE_TEMPLATES = parse_templates(
    "type[0]",
    "type[0] shape[0]",
    "type[0] length[0]",
    "type[0] frequency[0] length[0]",
    "type[-1] type[0]",
    "type[1] length[1]",
)
RUN_TEMPLATES = parse_templates(
    "run[0]", "run[0] tag[0]", "run[0] last[0]", "run[0] type[0]", "run[0] run[1] tag[0]"
)
TOKEN_HMM_TEMPLATES = parse_templates("word[0]", "first[0]", "last[0]", "shape[0] length[0]")

_POWERS = np.cumprod(np.full(64, 0x2545F4914F6CDD1D, np.int64))
_LONG_WORD = 6


@dataclass(frozen=True)
class Tokens:
    """The words of many sentences, with TOKEN_REACH blank words around each sentence."""

    words: Strings
    spans: I64  # (sentences, 2) first word and one past the last

    @classmethod
    def of(cls, sentences: Sequence[Sequence[str]]) -> "Tokens":
        blanks = [" "] * TOKEN_REACH
        flat = Strings.of(blanks + [word for words in sentences for word in (*words, *blanks)])
        sizes = np.fromiter(map(len, sentences), np.int64, len(sentences))
        ends = np.cumsum(sizes + TOKEN_REACH)
        return cls(flat, np.stack([ends - sizes, ends], axis=1))

    def spread(self, values: Sequence[Sequence[int]], blank: int) -> I64:
        """One value for each word, from a list for each sentence."""
        blanks = [blank] * TOKEN_REACH
        return np.array(blanks + [value for row in values for value in (*row, *blanks)], np.int64)


def place_of(template: Template) -> int | None:
    """The offset of the one word that a template reads, if it reads no more."""
    names, offsets = map(set, zip(*template, strict=True))
    return template[0][1] if len(offsets) == 1 and names.isdisjoint(CONTEXT_COLUMNS) else None


def tag_value(tag: str) -> int:
    return zlib.crc32(tag.encode("utf-8", "replace")) >> 1


def word_columns(words: Strings, folding: Folding, types: WordTypes) -> dict[str, Array]:
    """The WORD_COLUMNS. Each depends on one word alone."""
    folded, starts, lengths = folding(words.codes), words.starts, words.lengths
    ends, longer = starts + lengths - 1, lengths > 1
    first, second = folded.take(starts), folded.take(starts + longer) * longer
    last, penultimate = folded.take(ends), folded.take(ends - longer) * longer
    word = first * _POWERS[0] + second * _POWERS[1]
    alive, offset = np.flatnonzero(lengths > 2), 2
    while len(alive) and offset < len(_POWERS):
        word[alive] += folded[starts[alive] + offset] * _POWERS[offset]
        offset += 1
        alive = alive[lengths[alive] > offset]
    doubling = (first == second) + 2 * (last == penultimate)
    word = word >> 33 & 0x7FFFFFFF
    return types.columns(word) | {
        "word": word,
        "first": first,
        "second": second,
        "penultimate": penultimate,
        "last": last,
        "length": np.minimum(lengths, _LONG_WORD),
        "shape": doubling * 64 + classes_of(first) * 8 + classes_of(last),
    }
