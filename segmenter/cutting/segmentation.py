"""The one result type: the words of a block of lines, in columns."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from segmenter.base.arrays import F64, I32, I64, U8, Array, Bools
from segmenter.base.records import record
from segmenter.cutting.passage import Passage, decoded
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.model.features.trie import Strings
from segmenter.text.properties import SPACE, properties_of


class Chart(NamedTuple):
    """What the best path was chosen from, by position."""

    scores: Array  # (positions, 4)
    gaps: U8
    cuts: U8  # 1 where a word or a blank starts
    forbidden: I64  # (n, 2) the start and length of each forbidden word in the text, sorted
    pairs: I32 | None = None  # see `Scorer.pair_scores`


class Labels(NamedTuple):
    names: Sequence[str]
    numbers: Array  # into `names`

    def spelled(self) -> list[str]:
        return np.array(self.names, object).take(self.numbers).tolist()


class Chunks(NamedTuple):
    firsts: Array  # rows
    ends: Array  # one past each last row
    types: Labels


Alternatives = list[list[tuple[list[str], float]]]  # for each line: its best cuts and their probabilities


@record
class Segmentation:
    """A *row* is a token. Stages add the optional columns."""

    passage: Passage
    starts: I32  # positions
    ends: I32
    line_rows: I32  # the first row of each line, and last the number of rows
    chart: Chart | None = None
    vocabulary: Vocabulary | None = None
    numbers: I32 | None = None  # in `vocabulary`
    confidences: F64 | None = None
    tags: Labels | None = None
    chunks: Chunks | None = None
    alternatives: Alternatives | None = None
    respelled: Passage | None = None  # has the same positions, and the tokens' texts if those are folded
    reasons: U8 | None = None  # why each long word was joined: see `long_words.table`

    @classmethod
    def of_cuts(cls, passage: Passage, cuts: Array, chart: Chart | None = None) -> "Segmentation":
        bounds = cuts.nonzero()[0].astype(np.int32)
        is_word = properties_of(passage.codes.take(bounds[:-1])) & SPACE == 0
        starts = bounds[:-1][is_word]
        line_rows = np.append(0, starts.searchsorted(passage.line_ends)).astype(np.int32)
        return cls(passage, starts, bounds[1:][is_word], line_rows, chart)

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def spelling(self) -> Passage:
        return self.respelled or self.passage

    def by_row(self, by_line: Array) -> Array:
        """Each line's value, for each of its rows."""
        return np.repeat(by_line, np.diff(self.line_rows))

    def by_line(self, by_row: list[Any]) -> list[list[Any]]:
        """An item for each row, as a list for each line."""
        return [by_row[first:end] for first, end in pairwise(self.line_rows.tolist())]

    def numbered(self, vocabulary: Vocabulary) -> "Segmentation":
        numbers = vocabulary.number(self.spelling, self.starts, self.ends)
        return replace(self, vocabulary=vocabulary, numbers=numbers)

    def by_word(self, key: Hashable, describe: Callable[[Strings], Array]) -> Array:
        """For each row: what `describe` makes of its word. The vocabulary remembers that under `key`."""
        assert self.vocabulary and self.numbers is not None
        return self.vocabulary.column(key, describe).take(self.numbers, axis=0)

    def words(self) -> list[str]:
        if self.vocabulary is None or self.numbers is None:
            return self.spelling.texts(self.starts, self.ends)
        return self.vocabulary.texts(self.numbers)

    def taken(self, rows: Array, line_rows: Array) -> "Segmentation":
        """Some rows, in order and perhaps repeated. A chunk keeps those of its rows that are left."""
        chunks = self.chunks
        if chunks:
            firsts, ends = rows.searchsorted(chunks.firsts), rows.searchsorted(chunks.ends)
            types = Labels(chunks.types.names, chunks.types.numbers[firsts < ends])
            chunks = Chunks(firsts[firsts < ends], ends[firsts < ends], types)
        return Segmentation(
            self.passage,
            self.starts.take(rows),
            self.ends.take(rows),
            line_rows.astype(np.int32),
            self.chart,
            self.vocabulary,
            None if self.numbers is None else self.numbers.take(rows),
            None if self.confidences is None else self.confidences.take(rows),
            self.tags and Labels(self.tags.names, self.tags.numbers.take(rows)),
            chunks,
            self.alternatives,
            self.respelled,
        )

    def where(self, kept: Bools) -> "Segmentation":
        rows = kept.nonzero()[0]
        return self.taken(rows, rows.searchsorted(self.line_rows))

    def grouped(self, line_counts: Array | None) -> "Segmentation":
        """With each run of lines as one line, as where a text has line feeds of its own."""
        if line_counts is None:
            return self
        bounds, passage = np.append(0, np.cumsum(line_counts)), self.passage
        starts, ends = passage.line_starts.take(bounds[:-1]), passage.line_ends.take(bounds[1:] - 1)
        passage = replace(passage, line_starts=starts, line_ends=ends)
        return replace(self, passage=passage, line_rows=self.line_rows.take(bounds))

    def with_invisible(self) -> "Segmentation":
        """The same tokens, over a passage in which invisible characters have positions too."""
        if not self.passage.hides:
            return self
        whole = Passage.of(decoded(self.passage.data))
        own, first = self.passage, whole.line_starts[0]
        starts, ends, line_starts, line_ends = (
            own.places.take(at) + first for at in (self.starts, self.ends, own.line_starts, own.line_ends)
        )
        whole = replace(whole, line_starts=line_starts, line_ends=line_ends, stray_blanks=own.stray_blanks)
        return replace(self, passage=whole, starts=starts, ends=ends, chart=None)
