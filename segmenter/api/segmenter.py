"""The Segmenter."""

import os
import threading
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, overload

from segmenter.api.replaying import replayable
from segmenter.api.tokens import Entity, ScoredToken, Tagged, Token
from segmenter.api.word_sources import Words, add_entries, sources_of, stopword_keys
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.extras import require_extra
from segmenter.base.storage import StrPath
from segmenter.cutting.output import python_lists as lists
from segmenter.cutting.pipeline import Pipeline, Request, batches, checked
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.cutting.steps.constraints import known_words
from segmenter.cutting.user_words import UserWords
from segmenter.files.dictionaries.entries import FORBID, FORCE, HINT, HINT_STRENGTH, Dictionary
from segmenter.jit import Tier
from segmenter.model.finding import BUNDLED, OWN_TAGGERS, load_model, load_parser, model_path
from segmenter.model.model import ENGINES
from segmenter.tagging.taggers import Taggers

if TYPE_CHECKING:
    from segmenter.analysis.explanation import Explanation
    from segmenter.files.corpora.trees import Tree


def _portable(model: StrPath) -> str:
    return str(model) if model in BUNDLED else os.path.abspath(model)


class Segmenter:
    """Cuts Chinese text into words. One instance may serve many threads.

    `model`, `tagger` and `chunker` are bundled names or paths. `user_dict`, `hints` and
    `stopwords` each take a path, or a list of paths and words.
    """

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
        tagger: StrPath | None = None,
        chunker: StrPath = "ner",
    ) -> None:
        require_choice("engine", engine, ENGINES)
        self._settings = Settings(load_model(model, "segment"), engine, bool(fallback), bool(rules))
        if engine not in ("crf", "hmm", own := self._settings.model.engine):
            raise OptionError(
                f"the engine of {model} is {own}. For {engine}, train a model with that --engine."
            )
        tagger = tagger or OWN_TAGGERS.get(os.fspath(model), "pos")
        for name, task in ((tagger, "pos"), (chunker, "chunk")):
            if name not in BUNDLED or BUNDLED[str(name)][0] != task:
                load_model(name, task)
        self._models = {"model": _portable(model), "tagger": _portable(tagger), "chunker": _portable(chunker)}
        hinted, forced, dropped = map(sources_of, (hints, user_dict, stopwords))
        self._files: list[StrPath] = [os.path.abspath(s.text) for s in hinted + forced + dropped if s.is_file]
        self._dictionary = Dictionary()
        add_entries(self._dictionary, hinted, HINT)
        add_entries(self._dictionary, forced, FORCE)
        self._filter = WordFilter(bool(punctuation), stopword_keys(dropped))
        self._taggers = Taggers(self._models["tagger"], self._models["chunker"])
        self._lock, self._tier = threading.Lock(), Tier()
        self._current: Pipeline | None = None
        self._matcher: UserWords | None = None

    def _pipeline(self) -> Pipeline:
        if current := self._current:
            return current
        with self._lock:
            if self._current is None:
                self._matcher = UserWords.of(self._dictionary, self._matcher) if self._dictionary else None
                settings = replace(self._settings, user=self._matcher)
                self._current = Pipeline(settings, self._tier, self._filter, self._taggers)
            return self._current

    def _inputs(self) -> list[StrPath]:
        """Every file that this was made from."""
        return [*map(model_path, self._models.values()), *self._files]

    def _adapted(self, texts: Iterable[str]) -> "Segmenter":
        """A copy that has the own words of `texts` as hints. The user's words come after them, and so win."""
        from segmenter.analysis.new_words.own_words import own_words

        hints, twin = own_words(texts, self._pipeline()), self.copy()
        hints.extend(twin._dictionary)
        twin._dictionary, twin._matcher = hints, None
        return twin

    def _for_texts(self, texts: Iterable[str], adapt: bool) -> tuple["Segmenter", Iterable[str]]:
        if isinstance(texts, str):
            raise TypeError("expected an iterable of texts; for one text, use the method without _many")
        if not adapt:
            return self, texts
        replay = replayable(texts)
        return self._adapted(map("\n".join, batches(replay()))), replay()

    def _run(self, texts: Iterable[str], request: Request, adapt: bool = False) -> Iterator[Segmentation]:
        cutter, texts = self._for_texts(texts, adapt)
        return (cutter._pipeline().run_texts(batch, request) for batch in batches(texts))

    def cut(self, text: str, *, mode: str = "words", keep_whitespace: bool = False) -> list[str]:
        """The words of `text`. `mode="search"` also gives the known words inside long ones."""
        if type(text) is str and mode == "words" and not keep_whitespace:
            pipeline = self._current or self._pipeline()
            if (shortcut := pipeline.shortcut) and (words := shortcut(text)) is not text:
                return words
            return pipeline.words(text)
        return next(self.cut_many([text], mode=mode, keep_whitespace=keep_whitespace))

    def cut_many(
        self, texts: Iterable[str], *, mode: str = "words", keep_whitespace: bool = False, adapt: bool = False
    ) -> Iterator[list[str]]:
        """The words of each text, in order. Reads ahead by a batch, which makes it faster than `cut`.

        With `adapt`, all texts are read first, to find their own recurring names and terms.
        """
        request, (cutter, texts) = (
            Request(mode, keep_whitespace, numbered=True),
            self._for_texts(texts, adapt),
        )
        return lists.words(cutter._pipeline, texts, request)

    def cut_arrow(self, array: Any, *, mode: str = "words", keep_whitespace: bool = False) -> Any:
        """An Arrow array of each text's words. Nulls stay null. Takes a pandas or Polars column too."""
        require_extra("arrow", "cut_arrow")
        from segmenter.cutting.output.arrow import cut_column

        return cut_column(array, self._pipeline(), Request(mode, keep_whitespace))

    @overload
    def tokenize(
        self, text: str, *, mode: str = ..., keep_whitespace: bool = ..., confidence: Literal[False] = ...
    ) -> list[Token]: ...
    @overload
    def tokenize(
        self, text: str, *, keep_whitespace: bool = ..., confidence: Literal[True]
    ) -> list[ScoredToken]: ...
    def tokenize(
        self, text: str, *, mode: str = "words", keep_whitespace: bool = False, confidence: bool = False
    ) -> list[Token] | list[ScoredToken]:
        """The words with their offsets and, if asked, the probability that each is right."""
        return next(
            self.tokenize_many([text], mode=mode, keep_whitespace=keep_whitespace, confidence=confidence)
        )

    def tokenize_many(
        self,
        texts: Iterable[str],
        *,
        mode: str = "words",
        keep_whitespace: bool = False,
        confidence: bool = False,
        adapt: bool = False,
    ) -> Iterator[list[Any]]:
        found = self._run(texts, Request(mode, keep_whitespace, confidence, numbered=True), adapt)
        return (
            tokens for each in found for tokens in lists.tokens(each, ScoredToken if confidence else Token)
        )

    def tag(self, text: str) -> list[Tagged]:
        """Each word with its part of speech."""
        return next(self.tag_many([text]))

    def tag_many(self, texts: Iterable[str], *, adapt: bool = False) -> Iterator[list[Tagged]]:
        found = self._run(texts, Request(tags=True), adapt)
        return (line for each in found for line in lists.tagged(each, Tagged))

    def entities(self, text: str) -> list[Entity]:
        """The chunker's spans: with `ner`, persons (nr), places (ns) and organisations (nt)."""
        return next(self.entities_many([text]))

    def entities_many(self, texts: Iterable[str], *, adapt: bool = False) -> Iterator[list[Entity]]:
        found = self._run(texts, Request(entities=True, drops=False), adapt)
        return (line for each in found for line in lists.entities(each, Entity))

    def nbest(self, text: str, n: int) -> list[tuple[list[str], float]]:
        """Up to `n` ways to cut `text`, as (words, probability), best first."""
        alternatives = next(self._run([text], Request(nbest=0 if n is None else n))).alternatives
        return alternatives[0] if alternatives else []

    def explain(self, text: str) -> "Explanation":
        """Each word's probability and author, other cuts, and the reasons for the closest decision."""
        from segmenter.analysis.explanation import explain

        if not checked(text).strip():
            raise OptionError("there is nothing to explain. Give a sentence.")
        return explain(text, self._pipeline())

    def parse(
        self,
        text: str,
        *,
        parser: StrPath = "sinica",
        search: str | None = None,
        islands: str | None = None,
        guide: str | None = None,
    ) -> "Tree":
        """Its phrase structure. The parser cuts it in its treebank's convention, with the user's words."""
        from segmenter.parsing.clauses import Method
        from segmenter.parsing.parser import parser_of

        own, method = parser_of(load_parser(parser)), Method.of(search, islands, guide)
        return next(own.parse(own.cutter(self._pipeline().settings)([checked(text)]), None, method)).tree

    def known_words(self) -> dict[str, int]:
        """The model's words and counted strings, simplified, with frequencies as `add_hint` takes them."""
        return known_words(self._settings.model.lexicon)

    def _add(self, word: str, action: int, tag: str | None = None, **details: Any) -> None:
        with self._lock:
            self._dictionary.add(checked(word), action, tag or "", **details)
            self._current = None

    def add_word(self, word: str, tag: str | None = None) -> None:
        """Force `word` to come out whole. Without `tag`, it keeps any that it was given before."""
        self._add(word, FORCE, tag)

    def add_hint(
        self, word: str, tag: str | None = None, *, frequency: float = 0, strength: float = HINT_STRENGTH
    ) -> None:
        """Count `word` as evidence that context can overrule. `strength` is in nats for each character."""
        if not (0 <= frequency < float("inf") and 0 <= strength < float("inf")):
            raise OptionError(f"frequency and strength must be 0 or more; got {frequency} and {strength}.")
        self._add(word, HINT, tag, frequency=frequency, strength=strength)

    def remove_word(self, word: str) -> None:
        """Forbid `word`, whether it came from the user or from the model."""
        self._add(word, FORBID)

    def split_word(self, parts: Sequence[str]) -> None:
        """Force the string that `parts` spell to be cut into them."""
        self._add("".join(parts), FORCE, parts=tuple(parts))

    def load_dictionary(self, path: StrPath, *, hints: bool = False) -> None:
        """Add a file's entries: all of them or, on an error, none."""
        with self._lock:
            add_entries(self._dictionary, sources_of(path), HINT if hints else FORCE)
            self._files.append(os.path.abspath(path))
            self._current = None

    def save_dictionary(self, path: StrPath, *, replacing: Collection[str] = ()) -> list[str]:
        """Append to a file the entries that it lacks, but for hints, and return the new lines.

        What the file held stays as it was, except the lines in `replacing`, as from an earlier call.
        """
        from segmenter.base.writing import check_output
        from segmenter.files.dictionaries.reading import add_to_file

        check_output(path, map(model_path, self._models.values()))
        with self._lock:
            return add_to_file(self._dictionary, path, replacing)

    def copy(self, **changes: Any) -> "Segmenter":
        """One with the same words, and with some of the constructor's arguments changed."""
        if changes.keys() & {"user_dict", "hints"}:
            raise OptionError("a copy keeps its words. To add some, call load_dictionary on it.")
        options: dict[str, Any] = {**self._options(), "punctuation": self._filter.punctuation, **changes}
        if "tagger" not in changes and options["tagger"] == OWN_TAGGERS.get(self._models["model"], "pos"):
            options["tagger"] = None  # it follows the model
        twin = Segmenter(**options)
        if "stopwords" not in changes:
            twin._filter = WordFilter(twin._filter.punctuation, self._filter.stopwords)
        with self._lock:
            twin._dictionary, twin._matcher, twin._tier = self._dictionary.copy(), self._matcher, self._tier
            twin._files += self._files
        return twin

    def _options(self) -> dict[str, Any]:
        return self._models | {
            name: getattr(self._settings, name) for name in ("engine", "fallback", "rules")
        }

    def __getstate__(self) -> dict[str, Any]:
        """Models go by name or path; the user's words go along."""
        with self._lock:
            entries = self._dictionary.packed()
        dropping = {"punctuation": self._filter.punctuation, "stopwords": sorted(self._filter.stopwords)}
        return {"options": self._options(), "filter": dropping, "entries": entries}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Segmenter.__init__(self, **state["options"])
        self._filter = WordFilter(state["filter"]["punctuation"], frozenset(state["filter"]["stopwords"]))
        self._dictionary = Dictionary.unpacked(state["entries"])

    def __repr__(self) -> str:
        return f"Segmenter({self._models['model']!r}, engine={self._settings.engine!r})"


@cache
def shared_segmenter() -> Segmenter:
    """For functions that are given none. No one may add words to it."""
    return Segmenter()
