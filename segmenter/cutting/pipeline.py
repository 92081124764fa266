"""The one route from text to a finished Segmentation: decode once, then the stages that were asked for."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.errors import OptionError, require_choice
from segmenter.cutting.decoder import Decoder
from segmenter.cutting.passage import Passage, encoded
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.jit import Tier
from segmenter.tagging.taggers import Taggers
from segmenter.text.properties import SPACE, properties_of

MODES = ("words", "search", "full")
MOST_ALTERNATIVES = 100
_BATCH_CHARACTERS = 1 << 15
_FEW_WORDS = 200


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
        if self.mode != "words" and (self.weighs or self.tags or self.entities):
            raise OptionError(
                f"--mode {self.mode} gives words that have no probability or tag. Leave one option out."
            )
        if self.pretokenized and self.weighs:
            raise OptionError("--pretokenized words have no probability. Leave one option out.")

    @property
    def weighs(self) -> bool:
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


def already_cut(text: str) -> Segmentation:
    """Lines whose words have whitespace between them."""
    passage = Passage.of(text)
    blank = properties_of(passage.codes) & SPACE != 0
    return Segmentation.of_cuts(passage, blank | np.roll(blank, 1))


class Pipeline:
    """Stands for one state of a dictionary. Many threads may share it."""

    def __init__(
        self,
        settings: Settings,
        tier: Tier,
        word_filter: WordFilter | None = None,
        taggers: Taggers | None = None,
    ) -> None:
        self.settings, self.tier, self.decoder = settings, tier, Decoder(settings, tier)
        self.filter, self.taggers = word_filter or WordFilter(), taggers or Taggers("pos")
        self._local = threading.local()
        self.shortcut: Callable[[str], Any] | None = None  # see `Engine.shortcut`

    def numbered(self, found: Segmentation) -> Segmentation:
        if found.numbers is not None:
            return found
        vocabulary = getattr(self._local, "vocabulary", None)
        if vocabulary is None or vocabulary.is_full:
            vocabulary = self._local.vocabulary = Vocabulary()
        return found.with_numbers(
            vocabulary, vocabulary.number(found.passage, found.starts, found.ends, self.tier)
        )

    def run(
        self, data: bytes, request: Request = BARE, line_counts: Array | None = None, from_file: bool = False
    ) -> Segmentation:
        """Lines of UTF-8. `line_counts` says how many make each text, if some text has several."""
        if request.pretokenized:
            self.tier.spend(len(data))
            found = already_cut(data.decode(errors="strict" if from_file else "surrogatepass"))
        else:
            found = self.decoder.cut(data, request.weighs or request.mode == "search", from_file)
        if request.confidence:
            from segmenter.cutting.stages.probabilities import with_confidences

            found = with_confidences(found, self.settings, self.tier)
        if request.tags or (request.entities and self.taggers.chunker.needs_tags):
            found = self.taggers.with_tags(self.numbered(found), self.settings.user, self.tier)
        if request.entities:
            found = self.taggers.with_chunks(self.numbered(found), self.tier)
        if line_counts is not None:
            found = found.grouped(line_counts)
        if request.nbest:
            from segmenter.cutting.stages.probabilities import with_alternatives

            found = with_alternatives(found, request.nbest, self.settings, self.tier, self.filter.kept)
        found = self._with_other_rows(found, request)
        if request.drops and self.filter.drops_any:
            return self.filter.apply(self.numbered(found))
        return self.numbered(found) if request.numbered and len(found) > _FEW_WORDS else found

    def words(self, text: str) -> list[str]:
        """The bare cut stays fused: a Segmentation would cost more than the cutting."""
        if self.decoder.engine and not self.shortcut and not self.filter.drops_any:
            self.shortcut = self.decoder.engine.shortcut()
        if (words := (self.decoder.engine or self.decoder).words(text)) is not None:
            return self.filter.kept(words) if self.filter.drops_any else words
        return self.run(encoded(text + "\n"), WORDS).words()

    def _with_other_rows(self, found: Segmentation, request: Request) -> Segmentation:
        cut, found = found, replace(found, chart=None) if found.chart else found
        if request.keep_whitespace:
            from segmenter.cutting.stages.whitespace import with_whitespace

            found = with_whitespace(found)
        if request.mode == "words" or not len(found):
            return found
        from segmenter.search.rivals import rival_lengths
        from segmenter.search.terms import as_all_words, with_search_terms

        if request.mode == "full":
            return as_all_words(found, self.settings)
        rivals = rival_lengths(cut, self.settings, self.tier)
        return with_search_terms(self.numbered(found), rivals, self.settings, self.tier)

    def run_texts(self, texts: Sequence[str], request: Request = BARE) -> Segmentation:
        """A line of the result for each text, whatever line feeds it holds."""
        joined = "\n".join(texts) + "\n"
        single = joined.count("\n") == len(texts)
        return self.run(
            encoded(joined), request, None if single else np.array([t.count("\n") + 1 for t in texts])
        )
