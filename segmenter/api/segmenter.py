"""The Segmenter."""

import os
import re
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, overload

from segmenter.api import python_lists
from segmenter.api.loading import load_model
from segmenter.api.replaying import replayable
from segmenter.api.tokens import Entity, ScoredToken, Tagged, Token
from segmenter.api.wings import WingStages
from segmenter.api.word_sources import (
    Words,
    add_entries,
    after_guesses,
    own_words_of,
    sources_of,
    stopword_keys,
)
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.extras import require_extra
from segmenter.base.storage import StrPath
from segmenter.cutting.pipeline import Pipeline, Request, batches, checked
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import GRANULARITIES, Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.cutting.steps.constraints import known_words
from segmenter.cutting.user_words import UserWords
from segmenter.files.dictionaries.entries import FORBID, FORCE, HINT, HINT_STRENGTH, Dictionary, Usual
from segmenter.model.bundled import BUNDLED, DEFAULT, model_path, set_of
from segmenter.model.model import ENGINES, Model

if TYPE_CHECKING:
    from segmenter.analysis.explanation import Explanation
    from segmenter.files.corpora.trees import Tree
    from segmenter.parsing.parser import Parser


def _portable(model: StrPath) -> str:
    return str(model) if model in BUNDLED else os.path.abspath(model)


def _checked_model(name: StrPath, task: str) -> Model | None:
    """A bundled model is known to be sound, so it is not read until it is needed."""
    return None if name in BUNDLED and BUNDLED[str(name)][0] == task else load_model(name, task)


class Segmenter:
    """Cuts Chinese text into words. One instance may serve many threads.

    Args:
        model: A bundled segmenter's name, or a model file.
        user_dict: Words to force, forbid or split: a file, or a list of files and words. In a list, a string
            is a file only if it names one and holds a character other than letters and digits.
        hints: Words that the context may overrule, given likewise.
        engine: "hmm" for the model's HMM alone. Any other engine's name stands for the model's own.
        fallback: Whether the HMM decides among characters that the model never saw.
        rules: Whether numbers, URLs and the like stay whole.
        punctuation: False drops punctuation and symbols.
        stopwords: Words to drop, given as `user_dict` is. "default" is the bundled list.
        tagger, chunker: The models for `tag` and `entities`. By default they follow `model`.
        granularity: "long" joins the short words of a name, a term or a dictionary's word.
        patterns: Regular expressions. Each match within a line comes out whole.
        ignore_spaces: A blank between two Han characters is no boundary, and is left out of the word.
    Raises:
        ModelError: A model is missing, damaged or for another task.
        InputError: A dictionary cannot be read.
        OptionError: The model has no such engine, there is no such granularity, or a pattern is not valid.
    """

    def __init__(
        self,
        model: StrPath = DEFAULT.model,
        *,
        user_dict: Words = None,
        hints: Words = None,
        engine: str = "crf",
        fallback: bool = True,
        rules: bool = True,
        punctuation: bool = True,
        stopwords: Words = None,
        tagger: StrPath | None = None,
        chunker: StrPath | None = None,
        granularity: str = "short",
        patterns: "Iterable[str | re.Pattern[str]] | str | None" = None,
        ignore_spaces: bool = False,
    ) -> None:
        require_choice("engine", engine, ENGINES)
        require_choice("granularity", granularity, GRANULARITIES)
        self._switches: dict[str, Any] = {"engine": engine, "fallback": bool(fallback), "rules": bool(rules)}
        self._switches["granularity"] = granularity
        if ignore_spaces:
            self._switches["ignore_spaces"] = True
        if patterns:
            from segmenter.cutting.patterns import checked_patterns

            self._switches["patterns"] = checked_patterns(patterns)
        tagger, chunker = tagger or set_of(model).tagger, chunker or set_of(model).chunker
        self._model: Model | None = _checked_model(model, "segment")
        if engine not in ("crf", "hmm", own := self._model.engine if self._model else "crf"):
            raise OptionError(
                f"the engine of {model} is {own}. For {engine}, train a model with that --engine."
            )
        _checked_model(tagger, "pos")
        _checked_model(chunker, "chunk")
        self._models = {"model": _portable(model), "tagger": _portable(tagger), "chunker": _portable(chunker)}
        hinted, forced, dropped = map(sources_of, (hints, user_dict, stopwords))
        self._files: list[StrPath] = [os.path.abspath(s.text) for s in hinted + forced + dropped if s.is_file]
        self._dictionary = Dictionary()
        add_entries(self._dictionary, hinted, HINT)
        add_entries(self._dictionary, forced, FORCE)
        self._filter = WordFilter(bool(punctuation), stopword_keys(dropped))
        self._wings = WingStages(self._models["tagger"], self._models["chunker"])
        self._lock = threading.Lock()
        self._current: Pipeline | None = None
        self._matcher: UserWords | None = None

    def _settings_for(self, model: Model) -> Settings:
        """With the user's words as they stand. The caller holds the lock."""
        dictionary, usual = self._dictionary, None
        if model.own_words:
            dictionary = after_guesses(own_words_of(model), dictionary)
        matcher = UserWords.of(dictionary, None if model.own_words else self._matcher) if dictionary else None
        self._matcher = None if model.own_words else matcher
        if dictionary.usual:
            from segmenter.cutting.usual_cuts import UsualCuts

            usual = UsualCuts(dictionary.usual)
        return Settings(model, **self._switches, user=matcher, usual=usual)

    def _take_words(self, dictionary: Dictionary) -> None:
        """In place of its own."""
        with self._lock:
            self._dictionary, self._matcher, self._current = dictionary, None, None

    def _add_usual(self, usual: Usual) -> None:
        with self._lock:
            self._dictionary.add_usual(usual)
            self._current = None

    def _pipeline(self) -> Pipeline:
        if current := self._current:
            return current
        with self._lock:
            if self._current is None:
                self._model = self._model or load_model(self._models["model"], "segment")
                self._current = Pipeline(self._settings_for(self._model), self._filter, self._wings)
            return self._current

    def _cutter_for(self, parser: "Parser") -> Callable[[Sequence[str]], list[list[str]]]:
        """A parser cuts with a model of its own, in its treebank's convention."""
        with self._lock:
            settings = self._settings_for(parser.model.segmenter)
            return parser.cutter(replace(settings, engine="crf", granularity="short"))

    def _checked_tags(self, pos: str | Collection[str] | None, pretokenized: bool = False) -> frozenset[str]:
        """From `n,v` or a collection. Text that is cut already may bring tags of its own."""
        tags = frozenset(
            pos.replace("，", ",").replace(",", " ").split() if isinstance(pos, str) else pos or ()
        )
        if not tags or pretokenized:
            return tags
        labels = self._wings.taggers.tagger.model.labels
        if unknown := tags - {*labels, *self._dictionary.tags}:
            raise OptionError(f"--pos: no tag {min(unknown)!r}. The tagger has: {' '.join(sorted(labels))}.")
        return tags

    def _inputs(self) -> list[StrPath]:
        """Every file that this was made from."""
        return [*map(model_path, self._models.values()), *self._files]

    def _adapted(self, texts: Iterable[str]) -> "Segmenter":
        """A copy that knows the own words of `texts`."""
        from segmenter.analysis.new_words.own_words import own_words

        twin = self.copy()
        twin._take_words(after_guesses(own_words(texts, self._pipeline()), twin._dictionary))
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
        """Cut one text.

        Args:
            text: Any string.
            mode: "search" adds the words inside long ones, for an index. "full" gives every known word.
                "terms" gives folded terms for ranking, of a document or a query.
            keep_whitespace: Whether each stretch of whitespace is a word too.
        Returns:
            The words, in order.
        Raises:
            OptionError: There is no such mode.
            TypeError: The text is not a str.
        """
        if type(text) is str and mode == "words" and not keep_whitespace:
            return (self._current or self._pipeline()).cut(text)
        return next(self.cut_many([text], mode=mode, keep_whitespace=keep_whitespace))

    def cut_many(
        self, texts: Iterable[str], *, mode: str = "words", keep_whitespace: bool = False, adapt: bool = False
    ) -> Iterator[list[str]]:
        """Cut many texts. It reads ahead by a batch, which makes it faster than `cut`.

        Args:
            texts: Any iterable of strings.
            mode, keep_whitespace: As for `cut`.
            adapt: Read all texts first, to find their own recurring names and terms.
        Returns:
            Each text's words, in order.
        Raises:
            OptionError, TypeError: As `cut` does, and for one str in place of the texts.
        """
        request = Request(mode, keep_whitespace, numbered=True)
        cutter, texts = self._for_texts(texts, adapt)
        # The pipeline is asked for again at each batch, since the dictionary may change meanwhile.
        return chain.from_iterable(cutter._pipeline().cut_batch(batch, request) for batch in batches(texts))

    def cut_arrow(self, array: Any, *, mode: str = "words", keep_whitespace: bool = False) -> Any:
        """Cut a column of texts, with no Python object for a word.

        Args:
            array: An Arrow array of strings, or a pandas or Polars column.
            mode, keep_whitespace: As for `cut`.
        Returns:
            An Arrow array of lists of words. Nulls stay null.
        Raises:
            InputError: The column holds no text.
            OptionError: The extra `arrow` is not installed.
        """
        require_extra("arrow", "cut_arrow")
        from segmenter.api.arrow import cut_column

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
        """Cut one text, and say where each word lies.

        Args:
            text, mode, keep_whitespace: As for `cut`.
            confidence: Add the probability that each word is right.
        Returns:
            Tokens or, with `confidence`, ScoredTokens.
        Raises:
            OptionError: `confidence` is given with a mode other than "words".
        """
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
        """`tokenize` for many texts.

        Args:
            texts, adapt: As for `cut_many`.
            mode, keep_whitespace, confidence: As for `tokenize`.
        Returns:
            Each text's tokens, in order.
        Raises:
            OptionError, TypeError: As `tokenize` and `cut_many` do.
        """
        results = self._run(texts, Request(mode, keep_whitespace, confidence, numbered=True), adapt)
        kind = ScoredToken if confidence else Token
        return (line for tokens in results for line in python_lists.with_offsets(tokens, kind))

    def tag(self, text: str) -> list[Tagged]:
        """Cut one text, and tag its parts of speech. A tag that the user gave a word wins.

        Args:
            text: Any string.
        Returns:
            Each word with its tag.
        """
        return next(self.tag_many([text]))

    def tag_many(self, texts: Iterable[str], *, adapt: bool = False) -> Iterator[list[Tagged]]:
        """`tag` for many texts.

        Args:
            texts, adapt: As for `cut_many`.
        Returns:
            Each text's tagged words, in order.
        """
        results = self._run(texts, Request(tags=True), adapt)
        return (line for tokens in results for line in python_lists.tagged(tokens, Tagged))

    def entities(self, text: str) -> list[Entity]:
        """Find the chunker's spans: with `ner`, persons (nr), places (ns) and organisations (nt).

        Args:
            text: Any string.
        Returns:
            The spans, in order.
        """
        return next(self.entities_many([text]))

    def entities_many(self, texts: Iterable[str], *, adapt: bool = False) -> Iterator[list[Entity]]:
        """`entities` for many texts.

        Args:
            texts, adapt: As for `cut_many`.
        Returns:
            Each text's spans, in order.
        """
        results = self._run(texts, Request(entities=True, stays_short=True, drops=False), adapt)
        return (line for tokens in results for line in python_lists.entities(tokens, Entity))

    def sentences(self, text: str) -> list[Token]:
        """Split a text into sentences. A line break always ends one, and only blanks are dropped.

        Args:
            text: Any string.
        Returns:
            The sentences, in order.
        """
        from segmenter.search.sentences import sentence_spans

        return [Token(text[start:end], start, end) for start, end in sentence_spans(checked(text))]

    def nbest(self, text: str, n: int) -> list[tuple[list[str], float]]:
        """Find the best ways to cut a text.

        Args:
            text: Any string.
            n: How many, at most.
        Returns:
            (words, probability) pairs, best first.
        Raises:
            OptionError: `n` is not from 1 to 100.
        """
        alternatives = next(self._run([text], Request(nbest=0 if n is None else n))).alternatives
        return alternatives[0] if alternatives else []

    def explain(self, text: str) -> "Explanation":
        """Say why a text is cut as it is.

        Args:
            text: A sentence or two.
        Returns:
            Each word's probability and what decided it, other cuts, and the reasons for the closest decision.
        Raises:
            OptionError: The text is blank.
        """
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
        """Find a text's phrase structure. The parser cuts it its own way, but keeps to the user's words.

        Args:
            text: A sentence.
            parser: A bundled parser's name, or a model file.
            search: "island", the default, or "exhaustive".
            islands: Where the island search starts: "words", the default, or "chunks".
            guide: What ranks its edges: "local", the default, or "neighbouring".
        Returns:
            The tree. Several clauses stand under one ROOT.
        Raises:
            ModelError: The parser cannot be loaded.
            OptionError: There is no such search, islands or guide.
        """
        from segmenter.parsing.clauses import Method
        from segmenter.parsing.parser import parser_of

        own, method = parser_of(load_model(parser, "parse")), Method.of(search, islands, guide)
        return next(own.parse(self._cutter_for(own)([checked(text)]), None, method)).tree

    def known_words(self) -> dict[str, int]:
        """List the model's words and counted strings.

        Returns:
            Each, in simplified characters, with its frequency as `add_hint` takes it.
        """
        return known_words(self._pipeline().settings.model.lexicon)

    def _add(self, word: str, action: int, tag: str | None = None, **details: Any) -> None:
        with self._lock:
            self._dictionary.add(checked(word), action, tag or "", **details)
            self._current = None

    def add_word(self, word: str, tag: str | None = None) -> None:
        """Force a word to come out whole.

        Args:
            word: Case and width do not matter.
            tag: Its part of speech. Without one, it keeps any that it was given before.
        Raises:
            OptionError: The word is blank or too long.
        """
        self._add(word, FORCE, tag)

    def add_hint(
        self, word: str, tag: str | None = None, *, frequency: float = 0, strength: float = HINT_STRENGTH
    ) -> None:
        """Count a word as evidence that the context can overrule.

        Args:
            word, tag: As for `add_word`.
            frequency: How often it occurs in 60 million words, as in jieba's dictionary; 0 if unknown.
            strength: What it adds to the score, in nats for each character. Above the default, it also keeps
                the word out of long words, unless those are a dictionary's.
        Raises:
            OptionError: As `add_word` does, or a number is negative.
        """
        if not (0 <= frequency < float("inf") and 0 <= strength < float("inf")):
            raise OptionError(f"frequency and strength must be 0 or more; got {frequency} and {strength}.")
        self._add(word, HINT, tag, frequency=frequency, strength=strength)

    def remove_word(self, word: str, *, parts: Sequence[str] = ()) -> None:
        """Forbid a word, whether it came from the user or from the model.

        Args:
            word: It may still lie inside a longer one.
            parts: What it is cut into where it would have come out. By default, the next best cut is taken,
                which may join it to a neighbour.
        Raises:
            OptionError: As `add_word` does.
        """
        self._add(word, FORBID, parts=tuple(parts))

    def split_word(self, parts: Sequence[str]) -> None:
        """Dictate how a string is cut.

        Args:
            parts: Its words, in order.
        Raises:
            OptionError: As `add_word` does.
        """
        self._add("".join(parts), FORCE, parts=tuple(parts))

    def load_dictionary(self, path: StrPath, *, hints: bool = False) -> None:
        """Add a file's entries: all of them or, on an error, none.

        Args:
            path: A dictionary in any format that docs/dictionaries.md lists.
            hints: Take its words as hints rather than force them.
        Raises:
            InputError: It cannot be read, or a line is malformed.
        """
        with self._lock:
            add_entries(self._dictionary, sources_of(path), HINT if hints else FORCE)
            self._files.append(os.path.abspath(path))
            self._current = None

    def save_dictionary(self, path: StrPath, *, replacing: Collection[str] = ()) -> list[str]:
        """Append to a file the entries that it lacks, but for hints.

        Args:
            path: It is made if need be. What it held stays as it was.
            replacing: Lines to take out of it first, as an earlier call returned them.
        Returns:
            The new lines.
        Raises:
            InputError, OutputError: The file cannot be read, or written.
        """
        from segmenter.base.writing import check_output
        from segmenter.files.dictionaries.reading import add_to_file

        check_output(path, map(model_path, self._models.values()))
        with self._lock:
            return add_to_file(self._dictionary, path, replacing)

    def copy(self, **changes: Any) -> "Segmenter":
        """Make a Segmenter with the same words, which are its own from then on.

        Args:
            changes: Arguments of the constructor, but for `user_dict` and `hints`.
        Returns:
            The copy.
        Raises:
            OptionError, ModelError: As the constructor does.
        """
        if changes.keys() & {"user_dict", "hints"}:
            raise OptionError("a copy keeps its words. To add some, call load_dictionary on it.")
        options: dict[str, Any] = (
            self._models | self._switches | {"punctuation": self._filter.punctuation} | changes
        )
        for role in {"tagger", "chunker"} - changes.keys():
            if options[role] == getattr(set_of(self._models["model"]), role):
                options[role] = None  # it follows the model
        twin = Segmenter(**options)
        if "stopwords" not in changes:
            twin._filter = WordFilter(twin._filter.punctuation, self._filter.stopwords)
        with self._lock:
            twin._dictionary, twin._matcher = self._dictionary.copy(), self._matcher
            twin._files += self._files
        return twin

    def __getstate__(self) -> dict[str, Any]:
        """Models go by name or path; the user's words go along."""
        with self._lock:
            entries = self._dictionary.packed()
        dropping = {"punctuation": self._filter.punctuation, "stopwords": sorted(self._filter.stopwords)}
        return {"options": self._models | self._switches, "filter": dropping, "entries": entries}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Segmenter.__init__(self, **state["options"])
        self._filter = WordFilter(state["filter"]["punctuation"], frozenset(state["filter"]["stopwords"]))
        self._dictionary = Dictionary.unpacked(state["entries"])

    def __repr__(self) -> str:
        return f"Segmenter({self._models['model']!r}, engine={self._switches['engine']!r})"


@cache
def shared_segmenter() -> Segmenter:
    """For functions that are given none. No one may add words to it."""
    return Segmenter()
