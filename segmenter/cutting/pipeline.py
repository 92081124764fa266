"""The one route from text to a finished Segmentation: decode once, then the stages that were asked for."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Protocol

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.errors import InputError, OptionError, require_choice
from segmenter.cutting.backend import FastCutter
from segmenter.cutting.choosing import Backends
from segmenter.cutting.passage import Passage, encoded
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.files.blocks import MAX_LINE_BYTES
from segmenter.text.properties import SPACE, properties_of
from segmenter.text.stray_blanks import without_stray_blanks

MODES = ("words", "search", "full", "terms")
MOST_ALTERNATIVES = 100
BYTES_A_CHARACTER = 3
_BATCH_CHARACTERS = 1 << 15
_TEXTS_AT_ONCE = (
    96  # for the fast cutter: few, so that their words are in the cache when the caller takes them
)
_FEW_WORDS = 200  # for so few, a str each costs less than numbering them


@dataclass(frozen=True)
class Request:
    """Which stages to run after the cut."""

    mode: str = "words"
    keep_whitespace: bool = False
    confidence: bool = False
    nbest: int | None = None
    tags: bool = False
    entities: bool = False
    pretokenized: bool = False
    stays_short: bool = False  # leave short words unjoined, whatever the granularity
    drops: bool = True  # whether the pipeline's filter applies
    numbered: bool = False  # number the words, so that equal ones share one str

    def __post_init__(self) -> None:
        require_choice("mode", self.mode, MODES)
        if self.nbest is not None and not (
            isinstance(self.nbest, int) and 1 <= self.nbest <= MOST_ALTERNATIVES
        ):
            raise OptionError(
                f"--nbest must be a whole number from 1 to {MOST_ALTERNATIVES}; got {self.nbest!r}."
            )
        if self.mode != "words" and (self.wants_probabilities or self.tags or self.entities):
            raise OptionError(
                f"--mode {self.mode} gives words that have no probability or tag. Leave one option out."
            )
        if self.pretokenized and self.wants_probabilities:
            raise OptionError("--pretokenized words have no probability. Leave one option out.")

    @property
    def may_be_long(self) -> bool:
        """An index's terms must not depend on the granularity, so that mode never joins long words."""
        return not (self.pretokenized or self.stays_short or self.mode == "terms")

    @property
    def wants_probabilities(self) -> bool:
        return self.confidence or self.nbest is not None


BARE, WORDS = Request(), Request(numbered=True)


def checked(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, got {type(text).__name__}")
    return text


def batches(texts: Iterable[str]) -> Iterator[list[str]]:
    batch, size = [], 0
    for text in texts:
        batch.append(text if type(text) is str else checked(text))
        size += len(text) + 1
        if size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def as_lines(texts: Sequence[str]) -> tuple[bytes, Array | None]:
    """UTF-8 that ends in LF; and how many lines make each text, if some text has several."""
    joined = "\n".join(texts) + "\n"
    is_line_a_text = joined.count("\n") == len(texts)
    return encoded(joined), None if is_line_a_text else np.array([text.count("\n") + 1 for text in texts])


def pretokenized(text: str) -> Segmentation:
    """The Segmentation of lines that are cut already, with whitespace between their words."""
    passage = Passage.of(text)
    blank = properties_of(passage.codes) & SPACE != 0
    return Segmentation.of_cuts(passage, blank | np.roll(blank, 1))


class Wings(Protocol):
    """The stages that lie outside the core. `api.wings` supplies them."""

    def with_tags(self, tokens: Segmentation, pipeline: "Pipeline") -> Segmentation: ...
    def with_chunks(self, tokens: Segmentation, pipeline: "Pipeline") -> Segmentation: ...
    def with_terms(self, tokens: Segmentation, mode: str, pipeline: "Pipeline") -> Segmentation: ...


class Pipeline:
    """Cuts text with one model and one set of user words. Many threads may share it."""

    def __init__(
        self, settings: Settings, word_filter: WordFilter | None = None, wings: Wings | None = None
    ) -> None:
        self.settings, self.filter = settings, word_filter or WordFilter()
        self.backends, self._wings, self._local = Backends(settings, self.filter), wings, threading.local()

    def fast_cutter(self, request: Request) -> FastCutter | None:
        """The backend's, if it has one and no stage is wanted."""
        is_bare = request in (BARE, WORDS) and not self.settings.needs_stages
        return self.backends.current.fast_cutter if is_bare else None

    def numbered(self, tokens: Segmentation) -> Segmentation:
        """With each word's number in this thread's Vocabulary."""
        if tokens.numbers is not None:
            return tokens
        vocabulary = getattr(self._local, "vocabulary", None)
        if vocabulary is None or vocabulary.is_full:
            vocabulary = self._local.vocabulary = Vocabulary()
        return tokens.numbered(vocabulary)

    def segment(self, data: bytes, keep_chart: bool = False, from_file: bool = False) -> Segmentation:
        """The short words: the backend's best path, mended for usual cuts, patterns and forbidden words."""
        settings, blanks = self.settings, None
        if len(data) > MAX_LINE_BYTES and max(map(len, data.split(b"\n"))) > MAX_LINE_BYTES:
            raise InputError("a line is longer than 256 MiB. Break it into shorter lines.")
        if settings.ignore_spaces:
            data, blanks = without_stray_blanks(data, "strict" if from_file else "surrogatepass")
        backend = self.backends.for_work(len(data) // BYTES_A_CHARACTER)
        tokens = backend.best_path(data, keep_chart or bool(settings.patterns or settings.usual), from_file)
        if settings.usual and (chart := tokens.chart):
            from segmenter.cutting.recutting import recut

            gaps, forbidden = settings.usual.constraints(tokens.passage.codes, chart, settings.weights)
            tokens = recut(tokens.passage, chart._replace(gaps=gaps, forbidden=forbidden), settings)
        if settings.patterns:
            from segmenter.cutting.patterns import with_matches_whole

            tokens = with_matches_whole(tokens, settings)
        if tokens.chart and len(tokens.chart.forbidden):
            from segmenter.cutting.forbidding import without_forbidden

            tokens = without_forbidden(tokens, tokens.chart, settings)
        if blanks:
            tokens = replace(tokens, passage=replace(tokens.passage, stray_blanks=blanks))
        return tokens if keep_chart or not tokens.chart else replace(tokens, chart=None)

    def run(
        self, data: bytes, request: Request = BARE, line_counts: Array | None = None, from_file: bool = False
    ) -> Segmentation:
        """Cut lines of UTF-8, and run the stages. `line_counts` groups the lines into texts."""
        is_long = self.settings.joins_long_words and request.may_be_long
        if request.pretokenized:
            tokens = pretokenized(data.decode(errors="strict" if from_file else "surrogatepass"))
        else:
            needs_chart = request.wants_probabilities or request.mode == "search" or is_long
            tokens = self.segment(data, needs_chart, from_file)
        if request.entities:  # before long words are joined, since chunkers learn from short ones
            assert self._wings
            tokens = self._wings.with_chunks(self.numbered(tokens), self)
        if is_long and request.mode == "words":
            from segmenter.cutting.long_words.stage import with_long_words

            tokens = with_long_words(tokens, self.settings)
        if request.confidence:
            from segmenter.cutting.stages.probabilities import with_confidences

            tokens = with_confidences(tokens, self.settings)
        if request.tags and not tokens.tags:
            tokens = self.with_tags(tokens)
        tokens = tokens.grouped(line_counts)
        if request.nbest:
            from segmenter.cutting.stages.probabilities import with_alternatives

            tokens = with_alternatives(tokens, request.nbest, self.settings, self.filter.kept)
        if request.keep_whitespace and request.mode != "terms":
            from segmenter.cutting.stages.whitespace import with_whitespace

            tokens = with_whitespace(tokens)
        if request.mode != "words" and len(tokens):
            assert self._wings
            tokens = self._wings.with_terms(tokens, request.mode, self)
        if request.drops and self.filter.drops_any:
            tokens = self.filter.apply(self.numbered(tokens))
        if request.mode in ("search", "full") and tokens.passage.hides:
            from segmenter.cutting.stages.invisible_ends import without_invisible_ends

            return without_invisible_ends(tokens)
        return self.numbered(tokens) if request.numbered and len(tokens) > _FEW_WORDS else tokens

    def with_tags(self, tokens: Segmentation) -> Segmentation:
        assert self._wings
        return self._wings.with_tags(self.numbered(tokens), self)

    def run_texts(self, texts: Sequence[str], request: Request = BARE) -> Segmentation:
        """Like `run`, but each text makes one line of the result, even if it holds line feeds."""
        data, line_counts = as_lines(texts)
        return self.run(data, request, line_counts)

    def _words_by_text(self, texts: list[str], request: Request) -> list[list[str]]:
        tokens = self.run_texts(texts, request)
        return tokens.by_line(tokens.words())

    def _cut_fast(self, cutter: FastCutter, texts: list[Any]) -> list[list[str]]:
        if not cutter.replace_by_words(texts):
            return texts
        declined = iter(self._words_by_text([text for text in texts if isinstance(text, str)], WORDS))
        return [next(declined) if isinstance(words, str) else words for words in texts]

    def cut(self, text: str) -> list[str]:
        if not (cutter := self.fast_cutter(WORDS)):
            return self.run_texts([text], WORDS).words()
        twin = copy(self)  # with `self`, a cycle would keep old tables in memory
        # Nothing is left to decide, so later calls go straight to the cutter.
        self.cut = cutter.as_function(lambda text: twin._cut_fast(cutter, [text])[0])  # type: ignore[method-assign, assignment]
        return self.cut(text)

    def cut_batch(self, texts: list[str], request: Request = WORDS) -> Iterable[list[str]]:
        if not (cutter := self.fast_cutter(request)):
            return self._words_by_text(texts, request)
        parts = (texts[at : at + _TEXTS_AT_ONCE] for at in range(0, len(texts), _TEXTS_AT_ONCE))
        return chain.from_iterable(self._cut_fast(cutter, part) for part in parts)

    def cut_all(self, texts: Iterable[str]) -> list[list[str]]:
        return [words for batch in batches(texts) for words in self.cut_batch(batch)]
