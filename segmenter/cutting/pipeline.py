"""The one route from text to a finished Segmentation: decode once, then the stages that were asked for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.errors import OptionError, require_choice
from segmenter.cutting.backend import as_lines
from segmenter.cutting.choosing import Backends
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.jit import Tier
from segmenter.text.properties import SPACE, properties_of
from segmenter.text.stray_blanks import without_stray_blanks

MODES = ("words", "search", "full", "terms")
MOST_ALTERNATIVES = 100
BYTES_A_CHARACTER = 3
_BATCH_CHARACTERS = 1 << 15


@dataclass(frozen=True)
class Request:
    """What is wanted of a text, beside its words."""

    mode: str = "words"
    keep_whitespace: bool = False
    confidence: bool = False
    nbest: int | None = None
    tags: bool = False
    entities: bool = False
    pretokenized: bool = False
    stays_short: bool = False  # whatever the granularity
    drops: bool = True  # whether the pipeline's filter applies
    numbered: bool = False  # for lists of words, which then share one str for each different word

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
        """Terms hold pairs of words in any case, and must not depend on the granularity."""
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


def pretokenized(text: str) -> Segmentation:
    """Of lines whose words have whitespace between them."""
    passage = Passage.of(text)
    blank = properties_of(passage.codes) & SPACE != 0
    return Segmentation.of_cuts(passage, blank | np.roll(blank, 1))


class Wings(Protocol):
    """The stages that lie outside the core. `api.wings` supplies them."""

    def with_tags(self, tokens: Segmentation, pipeline: "Pipeline") -> Segmentation: ...
    def with_chunks(self, tokens: Segmentation, pipeline: "Pipeline") -> Segmentation: ...
    def with_terms(self, tokens: Segmentation, mode: str, pipeline: "Pipeline") -> Segmentation: ...


class Pipeline:
    """Stands for one state of a dictionary. Many threads may share it."""

    def __init__(
        self,
        settings: Settings,
        tier: Tier,
        word_filter: WordFilter | None = None,
        wings: Wings | None = None,
    ) -> None:
        self.settings, self.tier, self.backends = settings, tier, Backends(settings, tier)
        self.filter, self._wings = word_filter or WordFilter(), wings

    def is_bare(self, request: Request) -> bool:
        """Whether one of the backend's quick ways gives all that is wanted."""
        return request in (BARE, WORDS) and not self.filter.drops_any and not self.settings.needs_stages

    def numbered(self, tokens: Segmentation) -> Segmentation:
        return self.backends.current.numbered(tokens)

    def segment(self, data: bytes, keep_chart: bool = False, from_file: bool = False) -> Segmentation:
        backend = self.backends.for_work(len(data) // BYTES_A_CHARACTER)
        if not self.settings.ignore_spaces:
            return backend.segment(data, keep_chart, from_file)
        data, blanks = without_stray_blanks(data, "strict" if from_file else "surrogatepass")
        tokens = backend.segment(data, keep_chart, from_file)
        return replace(tokens, passage=replace(tokens.passage, stray_blanks=blanks))

    def run(
        self, data: bytes, request: Request = BARE, line_counts: Array | None = None, from_file: bool = False
    ) -> Segmentation:
        """Lines of UTF-8. `line_counts` says how many make each text, if some text has several."""
        is_long = self.settings.joins_long_words and request.may_be_long
        if request.pretokenized:
            self.tier.spend(len(data))
            tokens = pretokenized(data.decode(errors="strict" if from_file else "surrogatepass"))
        else:
            needs_chart = request.wants_probabilities or request.mode == "search" or is_long
            tokens = self.segment(data, needs_chart, from_file)
        if request.entities:  # of short words, from which chunkers learn
            assert self._wings
            tokens = self._wings.with_chunks(self.numbered(tokens), self)
        if is_long and request.mode == "words":
            from segmenter.cutting.long_words.stage import with_long_words

            tokens = with_long_words(tokens, self.settings, self.tier)
        if request.confidence:
            from segmenter.cutting.stages.probabilities import with_confidences

            tokens = with_confidences(tokens, self.settings, self.tier)
        if request.tags and not tokens.tags:
            assert self._wings
            tokens = self._wings.with_tags(self.numbered(tokens), self)
        tokens = tokens.grouped(line_counts)
        if request.nbest:
            from segmenter.cutting.stages.probabilities import with_alternatives

            tokens = with_alternatives(tokens, request.nbest, self.settings, self.tier, self.filter.kept)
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
        return self.backends.current.numbered(tokens, if_many=True) if request.numbered else tokens

    def run_texts(self, texts: Sequence[str], request: Request = BARE) -> Segmentation:
        """A line of the result for each text, whatever line feeds it holds."""
        data, line_counts = as_lines(texts)
        return self.run(data, request, line_counts)

    def cut(self, text: str) -> list[str]:
        self.backends.expect_a_loop()
        if self.settings.needs_stages:
            return self.run_texts([text], WORDS).words()
        backend = self.backends.for_work(len(text))
        if self.filter.drops_any:
            return self.filter.kept(backend.cut(text))
        if backend.is_compiled:  # nothing is left to decide, so later calls go straight to it
            self.cut = backend.cutter()  # type: ignore[method-assign, assignment]
        return backend.cut(text)

    def cut_batch(self, texts: list[str], request: Request = WORDS) -> Iterable[list[str]]:
        if self.is_bare(request):
            return (self.backends.compiled or self.backends.for_work(sum(map(len, texts)))).cut_many(texts)
        tokens = self.run_texts(texts, request)
        return tokens.by_line(tokens.words())

    def cut_all(self, texts: Iterable[str]) -> list[list[str]]:
        return [words for batch in batches(texts) for words in self.cut_batch(batch)]
