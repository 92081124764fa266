"""A user's regular expressions, whose matches come out whole."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import regex

from segmenter.base.arrays import U8, Array
from segmenter.base.errors import OptionError, quoted
from segmenter.cutting.recutting import recut
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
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


def with_matches_whole(tokens: Segmentation, settings: Settings) -> Segmentation:
    """Patterns are the last constraints, so they win over rules and a user's words."""
    assert tokens.chart
    passage, text = tokens.passage, to_text(tokens.passage.codes)
    spans = [span for source in settings.patterns for span in _matches(source, text)]
    if not spans:
        return tokens
    chart = tokens.chart._replace(gaps=tokens.chart.gaps.copy())
    _constrain(chart.gaps, spans, properties_of(passage.codes) & SPACE != 0)
    return recut(passage, chart, settings)
