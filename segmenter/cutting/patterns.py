"""A user's regular expressions, whose matches come out whole."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import regex

from segmenter.base.arrays import I32, U8, Array
from segmenter.base.errors import OptionError, quoted
from segmenter.cutting.lattice import word_lattice
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.native import item_kernel
from segmenter.text.gaps import BY_USER, CUT, JOIN
from segmenter.text.properties import SPACE, properties_of, to_text

_PATIENCE, _PATIENCE_A_CHARACTER = 2.0, 2e-6  # seconds, for one pattern on one line
_LINE = re.compile(r"[^\n\r\v]+")  # the last stands for a break inside a table's cell
_FLAGS = {"a": re.ASCII, "i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL, "x": re.VERBOSE}


def _source(pattern: Any) -> str:
    if isinstance(pattern, re.Pattern) and isinstance(pattern.pattern, str):
        letters = "".join(letter for letter, flag in _FLAGS.items() if pattern.flags & flag)
        return f"(?{letters}){pattern.pattern}" if letters else pattern.pattern
    if not isinstance(pattern, str):
        raise TypeError(f"a pattern is a str or an re.Pattern, not {type(pattern).__name__}")
    return pattern


def checked_patterns(given: Any) -> tuple[str, ...]:
    """One, or any number."""
    sources = tuple(
        map(_source, given if isinstance(given, Iterable) and not isinstance(given, str) else [given])
    )
    for source in sources:
        try:
            regex.compile(source)
        except (regex.error, ValueError, OverflowError, RecursionError) as error:
            remedy = "Put \\ before a bracket or a sign that stands for itself"
            raise OptionError(f"the pattern {quoted(source)} is not valid: {error}. {remedy}.") from None
    return sources


def _matches(source: str, text: str) -> Iterator[tuple[int, int]]:
    find = regex.compile(source).finditer
    for start, line in ((found.start(), found[0]) for found in _LINE.finditer(text)):
        try:
            for match in find(line, timeout=_PATIENCE + _PATIENCE_A_CHARACTER * len(line)):
                yield start + match.start(), start + match.end()
        except (TimeoutError, MemoryError):
            raise OptionError(
                f"the pattern {quoted(source)} backtracks without end on the line {quoted(line)}. "
                "Avoid a repeat inside a repeat, such as (a+)+."
            ) from None


def _constrain(gaps: U8, spans: list[tuple[int, int]], is_blank: Array) -> None:
    """The leftmost wins, then the longest. It loses its outer blanks, and splits no grapheme cluster."""
    done = 0
    for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
        while start < end and is_blank[start]:
            start += 1
        while start < end and is_blank[end - 1]:
            end -= 1
        if start == end:
            continue
        while gaps[start] == JOIN:
            start -= 1
        while gaps[end] == JOIN:
            end += 1
        if start >= done:
            gaps[start + 1 : end], gaps[[start, end]], done = JOIN | BY_USER, CUT | BY_USER, end


@item_kernel
def _cut_again(scores: I32, transitions: I32, gaps: U8, cuts: U8) -> int:
    best_cuts(scores, transitions, gaps, cuts, 0, len(cuts) - 1)
    return 0


def with_matches_whole(tokens: Segmentation, settings: Settings) -> Segmentation:
    """Patterns are the last constraints, so they win over rules and a user's words."""
    assert tokens.chart
    passage, text = tokens.passage, to_text(tokens.passage.codes)
    spans = [span for source in settings.patterns for span in _matches(source, text)]
    if not spans:
        return tokens
    chart = tokens.chart._replace(gaps=tokens.chart.gaps.copy(), cuts=tokens.chart.cuts.copy())
    _constrain(chart.gaps, spans, properties_of(passage.codes) & SPACE != 0)
    weights = chart.scores.astype(np.int32).ravel(), settings.weights.transitions.ravel()
    if chart.pairs is None:
        _cut_again(*weights, chart.gaps, chart.cuts)
    else:
        chart.cuts[:] = word_lattice(
            chart._replace(forbidden=chart.forbidden[:0]), 0, len(chart.cuts) - 1, settings
        ).best_cuts()
    return Segmentation.of_cuts(passage, chart.cuts, chart)
