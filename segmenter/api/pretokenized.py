"""Text that is cut already, and perhaps tagged, as the input of counting, keywords and classes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate

import numpy as np

from segmenter.cutting.passage import Passage
from segmenter.cutting.pipeline import Pipeline, Request, batches
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.files.corpora.formats import TAGGED_WORD
from segmenter.text.invisible import without_invisible

_OPENING = re.compile(r"\[(?=[^\]])")  # of a name, as `tag --entities` writes it


def _words_and_tags(line: str) -> list[tuple[str, str]]:
    """A line has tags only if each item does, since TCP/IP is a word."""
    items = without_invisible(line).split()
    matches = list(map(TAGGED_WORD.fullmatch, items))
    if not all(matches) or (len(items) == 1 and items[0].isascii()):
        return [(item, "") for item in items]
    has_names = any(match and match[3] for match in matches)
    return [
        (match[1][has_names and bool(_OPENING.match(match[1])) and match[1][-1] != "]" :], match[2])
        for match in matches
        if match
    ]


def _spaced(words: list[str]) -> Iterator[str]:
    """As they stood in the text: a space only between two Latin words."""
    for before, word in zip(["", *words], words, strict=False):
        edges = before[-1:] + word[0]
        yield " " * (len(edges) > 1 and edges.isascii() and edges.isalnum()) + word


def _as_cut(lines: list[list[str]]) -> Segmentation:
    spaced = [list(_spaced(words)) for words in lines]
    passage = Passage.of("".join(f"{''.join(words)}\n" for words in spaced))
    firsts = zip(spaced, passage.line_starts.tolist(), strict=True)
    ends = np.array([first + end for words, first in firsts for end in accumulate(map(len, words))], np.int32)
    lengths = np.array([len(word) for words in lines for word in words], np.int32)
    return Segmentation(passage, ends - lengths, ends, np.cumsum([0, *map(len, lines)], dtype=np.int32))


def taken_as_cut(texts: list[str], pipeline: Pipeline, request: Request) -> Segmentation:
    """A line of the result for each text. If tags are wanted, the tagger supplies those that are missing."""
    by_text = [[_words_and_tags(line) for line in text.split("\n")] for text in texts]
    lines = [line for own in by_text for line in own]
    tokens = pipeline.numbered(_as_cut([[word for word, _ in line] for line in lines]))
    if request.tags:
        tags = [tag for line in lines for _, tag in line]
        if not all(tags) and (guessed := pipeline.with_tags(tokens).tags):
            tags = [tag or guess for tag, guess in zip(tags, guessed.spelled(), strict=True)]
        number_of = {tag: number for number, tag in enumerate(dict.fromkeys(tags))}
        tokens = replace(
            tokens, tags=Labels(list(number_of), np.array([number_of[tag] for tag in tags], int))
        )
    tokens = tokens.grouped(np.array(list(map(len, by_text))))
    return pipeline.filter.apply(tokens) if request.drops and pipeline.filter.drops_any else tokens


def all_taken_as_cut(texts: Iterable[str], pipeline: Pipeline, request: Request) -> Iterator[Segmentation]:
    return (taken_as_cut(batch, pipeline, request) for batch in batches(texts))
