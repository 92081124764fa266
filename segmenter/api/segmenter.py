"""The Segmenter."""

import os
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, overload

from segmenter.api.annotating import Annotator
from segmenter.api.filtering import WordFilter
from segmenter.api.pipeline import MODES, Pipeline
from segmenter.api.tokens import Entity, ScoredToken, Tagged, Token, entities_of, locate
from segmenter.api.word_sources import Words, add_entries, stopword_keys
from segmenter.decoding.decoder import PLAIN_BUDGET, Decoder
from segmenter.decoding.dictionary import FORBID, FORCE, HINT, Dictionary
from segmenter.decoding.setup import Setup
from segmenter.decoding.user_words import HINT_BONUS, UserWords
from segmenter.errors import OptionError, require_choice
from segmenter.model.finding import BUNDLED, load_model
from segmenter.model.model import ENGINES
from segmenter.storage import StrPath

_BATCH_CHARACTERS = 1 << 15


def _require_text(text: object) -> None:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, got {type(text).__name__}")


def _batches(texts: Iterable[str]) -> Iterator[list[str]]:
    batch, size = [], 0
    for text in texts:
        if type(text) is not str:
            _require_text(text)
        batch.append(text)
        size += len(text) + 1
        if size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    yield batch


def _portable(model: StrPath) -> str:
    return str(model) if model in BUNDLED else os.path.abspath(model)


class Segmenter:
    """Cuts Chinese text into words. One instance may serve many threads.

    `model`, `tagger` and `chunker` are bundled names or paths. `user_dict`, `hints` and
    `stopwords` each take a path, or a list of paths and words.
    """

    _hint_bonus = HINT_BONUS

    def __init__(
        self,
        model: StrPath = "general",
        *,
        user_dict: Words = None,
        hints: Words = None,
        engine: str = "crf",
        fallback: bool = True,
        rules: bool = True,
        punctuation: bool = True,
        stopwords: Words = None,
        tagger: StrPath = "pos",
        chunker: StrPath = "ner",
    ) -> None:
        require_choice("engine", engine, ENGINES)
        self._model = load_model(model, "segment")
        for name, task, default in ((tagger, "pos", "pos"), (chunker, "chunk", "ner")):
            if name != default:
                load_model(name, task)
        self._options: dict[str, Any] = {"engine": engine, "fallback": bool(fallback), "rules": bool(rules)}
        self._models = {"model": _portable(model), "tagger": _portable(tagger), "chunker": _portable(chunker)}
        self._dictionary = Dictionary()
        add_entries(self._dictionary, hints, HINT)
        add_entries(self._dictionary, user_dict, FORCE)
        self._filter = WordFilter(punctuation, stopword_keys(stopwords))
        self._annotator = Annotator(self._models["tagger"], self._models["chunker"])
        self._lock = threading.Lock()
        self._budget: float = PLAIN_BUDGET
        self._current: Pipeline | None = None

    def _pipeline(self) -> Pipeline:
        if current := self._current:
            return current
        with self._lock:
            if self._current is None:
                user = UserWords.compile(self._dictionary, self._hint_bonus) if self._dictionary else None
                decoder = Decoder(Setup(self._model, user=user, **self._options), self._budget)
                self._current = Pipeline(decoder, self._filter, self._annotator)
            return self._current

    @contextmanager
    def _editing(self) -> Iterator[Dictionary]:
        with self._lock:
            self._current = None
            yield self._dictionary

    def cut(self, text: str, *, mode: str = "words", keep_whitespace: bool = False) -> list[str]:
        """The words of `text`. `mode="search"` also gives the known words inside long ones."""
        if type(text) is str and mode == "words" and not keep_whitespace and not self._filter.drops_any:
            return (self._current or self._pipeline()).decoder.words(text)
        return [token.text for token in self.tokenize(text, mode=mode, keep_whitespace=keep_whitespace)]

    def cut_many(
        self, texts: Iterable[str], *, mode: str = "words", keep_whitespace: bool = False
    ) -> Iterator[list[str]]:
        """The words of each text, in order. Reads ahead by a batch, which makes it faster than `cut`."""
        require_choice("mode", mode, MODES)
        if isinstance(texts, str):
            raise TypeError("cut_many takes an iterable of texts; for one text, use cut")
        return self._cut_batches(texts, mode, keep_whitespace)

    def _cut_batches(self, texts: Iterable[str], mode: str, keep_whitespace: bool) -> Iterator[list[str]]:
        for batch in _batches(texts):
            pipeline = self._pipeline()
            each = pipeline.decoder.words_of_each(batch)
            if mode == "words" and not keep_whitespace:
                yield from map(pipeline.kept, each) if self._filter.drops_any else each
                continue
            for text, words in zip(batch, each, strict=True):
                yield [token.text for token in pipeline.tokens(text, words, mode, keep_whitespace)]

    @overload
    def tokenize(
        self, text: str, *, mode: str = ..., keep_whitespace: bool = ..., confidence: Literal[False] = ...
    ) -> list[Token]: ...
    @overload
    def tokenize(self, text: str, *, confidence: Literal[True]) -> list[ScoredToken]: ...
    def tokenize(
        self, text: str, *, mode: str = "words", keep_whitespace: bool = False, confidence: bool = False
    ) -> list[Token] | list[ScoredToken]:
        """The words with their offsets and, if asked, the probability that each is right."""
        _require_text(text)
        require_choice("mode", mode, MODES)
        pipeline = self._pipeline()
        if not confidence:
            return pipeline.tokens(text, pipeline.decoder.words(text), mode, keep_whitespace)
        if mode != "words" or keep_whitespace:
            raise OptionError("only words have a confidence. Leave out mode and keep_whitespace.")
        return [token for token in pipeline.scored(text) if self._filter.keeps(token.text)]

    def nbest(self, text: str, n: int) -> list[tuple[list[str], float]]:
        """Up to `n` ways to cut `text`, as (words, probability), best first."""
        _require_text(text)
        return self._pipeline().nbest(text, n)

    def tag(self, text: str) -> list[Tagged]:
        """Each word with its part of speech."""
        _require_text(text)
        pipeline = self._pipeline()
        lines = pipeline.decoder.words_of_each(text.split("\n"))
        pairs = (
            pair for row in zip(lines, pipeline.tags(lines), strict=True) for pair in zip(*row, strict=True)
        )
        return [Tagged(word, tag) for word, tag in pairs if self._filter.keeps(word)]

    def entities(self, text: str) -> list[Entity]:
        """The chunker's spans: with `ner`, persons (nr), places (ns) and organisations (nt)."""
        _require_text(text)
        pipeline = self._pipeline()
        lines = pipeline.decoder.words_of_each(text.split("\n"))
        tokens, found, first = locate(text, (word for words in lines for word in words)), [], 0
        tags = pipeline.tags(lines) if self._annotator.chunker.needs_tags else None
        for words, chunks in zip(lines, self._annotator.chunks(lines, tags), strict=True):
            found += entities_of(text, tokens[first : first + len(words)], chunks)
            first += len(words)
        return found

    def add_word(self, word: str, tag: str | None = None) -> None:
        """Force `word` to come out whole."""
        _require_text(word)
        with self._editing() as dictionary:
            dictionary.add(word, FORCE, tag or "")

    def remove_word(self, word: str) -> None:
        """Forbid `word`, whether it came from the user or from the model."""
        _require_text(word)
        with self._editing() as dictionary:
            dictionary.add(word, FORBID)

    def __getstate__(self) -> dict[str, Any]:
        """Models go by name or path; the user's words go along."""
        with self._lock:
            entries = self._dictionary.packed()
        filtering = {"punctuation": self._filter.punctuation, "stopwords": sorted(self._filter.stopwords)}
        return {"options": self._models | self._options, "filter": filtering, "entries": entries}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Segmenter.__init__(self, **state["options"])
        self._filter = WordFilter(state["filter"]["punctuation"], frozenset(state["filter"]["stopwords"]))
        self._dictionary = Dictionary.unpacked(state["entries"])

    @classmethod
    def _from_state(cls, state: dict[str, Any], **changes: str) -> "Segmenter":
        """The segmenter that `__getstate__` described, with some of its options changed."""
        segmenter = cls.__new__(cls)
        segmenter.__setstate__(state | {"options": state["options"] | changes})
        return segmenter

    def __repr__(self) -> str:
        return f"Segmenter({self._models['model']!r}, engine={self._options['engine']!r})"
