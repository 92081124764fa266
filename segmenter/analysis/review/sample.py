"""The text under review: its Han strings, numbered, and how it is cut at the moment."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from segmenter.analysis.new_words.census import numbered_pairs
from segmenter.base.arrays import I32, I64, Array, spread
from segmenter.cutting.pipeline import Pipeline, as_lines
from segmenter.cutting.stages.probabilities import with_confidences
from segmenter.text.properties import HAN, LINE_FEED, properties_of, to_text

LONGEST = 5
_CHARACTERS_AT_ONCE = 1 << 16
_CONTEXT, _CUTS = 20, 3  # characters on each side of an example; ways of cutting that are listed
_LOOKED_AT = 2000  # places


class Sample:
    """Arrays are by position in `text`: the lines' visible characters, and a line feed around each line."""

    def __init__(self, lines: list[str], pipeline: Pipeline) -> None:
        self._lines = np.array(lines, object)
        passages = (
            pipeline.segment(as_lines(self._lines[part].tolist())[0]).passage
            for part in self._parts(np.arange(len(lines)))
        )
        shown = [each.codes.take(spread(each.line_starts, each.line_ends + 1)) for each in passages]
        codes = np.concatenate(
            [np.array([LINE_FEED], np.int32), *shown, np.full(LONGEST, LINE_FEED, np.int32)]
        )
        self.text, self._line_starts = to_text(codes), 1 + (codes == LINE_FEED).nonzero()[0][: len(lines) + 1]
        self.cuts, self.doubts = np.ones(len(codes) + 1, np.bool_), np.zeros(len(codes), np.float32)
        self._number_strings(codes)
        self._cut(np.arange(len(lines)), pipeline)

    def _number_strings(self, codes: I32) -> None:
        """`numbers[n, at]` is of the n characters from there, or 0 unless they are Han."""
        is_han = (properties_of(codes) & HAN != 0) & (codes < 1 << 18)
        self.numbers, starts = np.zeros((LONGEST + 1, len(codes)), np.int32), is_han.nonzero()[0]
        own, self.spans = codes.take(starts).astype(np.int64), np.zeros((1, 2), np.int32)
        for length in range(2, LONGEST + 1):
            grows = is_han.take(starts + length - 1)
            starts = starts[grows]
            own, firsts, _ = numbered_pairs(own[grows], codes.take(starts + length - 1))
            self.numbers[length, starts] = len(self.spans) + own
            self.spans = np.vstack([self.spans, starts[firsts, None] + [0, length]], dtype=np.int32)

    def _parts(self, rows: I64) -> list[I64]:
        batch = (
            np.cumsum([len(line) + 1 for line in self._lines[rows]], dtype=np.int64) // _CHARACTERS_AT_ONCE
        )
        return np.split(rows, 1 + np.diff(batch).nonzero()[0]) if len(rows) else []

    def _cut(self, rows: I64, pipeline: Pipeline) -> None:
        short = replace(pipeline.settings, granularity="short")
        for part in self._parts(rows):
            tokens = pipeline.segment(as_lines(self._lines[part].tolist())[0], keep_chart=True)
            confidences, firsts = with_confidences(tokens, short).confidences, self._line_starts[part]
            assert confidences is not None
            shifts = tokens.by_row(firsts - tokens.passage.line_starts)
            own = spread(firsts, self._line_starts[part + 1])
            self.cuts[own], self.doubts[own] = False, 0
            self.cuts[firsts] = self.cuts[self._line_starts[part + 1] - 1] = True
            self.cuts[tokens.starts + shifts] = self.cuts[tokens.ends + shifts] = True
            self.doubts[tokens.starts + shifts] = 1 - confidences

    def number_of(self, string: str) -> int:
        """0 if it is not in the text, or is not numbered."""
        at = self.text.find(string)
        return int(self.numbers[len(string), at]) if at >= 0 and len(string) <= LONGEST else 0

    def places_of(self, string: str) -> I64:
        if number := self.number_of(string):
            return (self.numbers[len(string)] == number).nonzero()[0]
        return np.array([found.start() for found in re.finditer(re.escape(string), self.text)], np.int64)

    def cut_again(self, string: str, pipeline: Pipeline) -> int:
        """After a change that concerns `string`. Returns in how many of its places the cut has changed."""
        places = self.places_of(string)
        gaps = places[:, None] + np.arange(len(string) + 1)
        before = self.cuts[gaps]
        self._cut(np.unique(self._line_starts.searchsorted(places, "right") - 1), pipeline)
        return int((self.cuts[gaps] != before).any(axis=1).sum())

    def _words_over(self, start: int, end: int) -> tuple[str, ...]:
        while not self.cuts[start]:
            start -= 1
        while not self.cuts[end]:
            end += 1
        bounds = (start + self.cuts[start : end + 1].nonzero()[0]).tolist()
        return tuple(self.text[a:b] for a, b in pairwise(bounds))

    def ways_of_cutting(self, places: Array, length: int) -> list[tuple[list[str], float]]:
        """The commonest, as the words that cover the string, with their shares."""
        some = spaced(places, _LOOKED_AT)
        ways = Counter(self._words_over(at, at + length) for at in some)
        return [(list(words), times / len(some)) for words, times in ways.most_common(_CUTS)]

    def context(self, at: int, length: int) -> tuple[str, str, str]:
        before, after = self.text[max(at - _CONTEXT, 0) : at], self.text[at + length : at + length + _CONTEXT]
        return before.rpartition("\n")[2], self.text[at : at + length], after.partition("\n")[0]

    def varied_contexts(self, places: Array, length: int, count: int) -> list[tuple[str, str, str]]:
        """Each next one shares the fewest neighbours and cuts with those before it."""

        def traits(at: int) -> set[object]:
            gaps = self.cuts[at : at + length + 1].tobytes()
            return {
                gaps,
                ("before", self.text[at - 1]),
                ("after", self.text[at + length]),
                at * count // len(self.text),
            }

        waiting, seen, chosen = {at: traits(at) for at in spaced(places, 60)}, set[object](), list[int]()
        while waiting and len(chosen) < count:
            chosen.append(max(waiting, key=lambda at: len(waiting[at] - seen)))
            seen |= waiting.pop(chosen[-1])
        return [self.context(at, length) for at in sorted(chosen)]


def spaced(places: Array, most: int) -> list[int]:
    return places[:: 1 + (len(places) - 1) // most].tolist() if len(places) else []
