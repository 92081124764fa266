"""jieba's Tokenizer, over a Segmenter in which added words are strong hints."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import IO, Any

import regex

from segmenter.api.pipeline import Pipeline
from segmenter.api.segmenter import Segmenter
from segmenter.api.tokens import Token, locate, with_whitespace
from segmenter.decoding.dictionary import FORBID, FORCE, HINT, Dictionary
from segmenter.decoding.subwords import known_words
from segmenter.decoding.user_words import STRONG_HINT_BONUS
from segmenter.errors import OptionError, line_error
from segmenter.storage import StrPath
from segmenter.text.reading import Reader

_ENTRY = re.compile(r"(.+?)(?: ([0-9]+))?(?: ([a-z]+))?")  # jieba's rule: a word, a frequency, a tag
_ALL_HAN = regex.compile(r"\p{Han}+")
_SPACES = re.compile(r"\r\n|\s")


class _HintedSegmenter(Segmenter):
    _hint_bonus = STRONG_HINT_BONUS


def as_text(sentence: str | bytes) -> str:
    if isinstance(sentence, str):
        return sentence
    try:
        return sentence.decode()
    except UnicodeDecodeError:
        return sentence.decode("gbk", "ignore")


def _add(dictionary: Dictionary, word: str, freq: int | str | None, tag: str | None) -> None:
    # Rules and spaces would overrule a mere hint in a word such as C++.
    action = FORBID if freq is not None and int(freq) == 0 else HINT if _ALL_HAN.fullmatch(word) else FORCE
    dictionary.add(word, action, tag or "")


def split_whitespace(text: str, words: list[str]) -> list[Token]:
    """The tokens of `words`, and as in jieba one for each whitespace character between them."""
    tokens = []
    for token in with_whitespace(text, locate(text, words)):
        if token.text[0].isspace():
            tokens += [
                Token(m[0], m.start(), m.end()) for m in _SPACES.finditer(text, token.start, token.end)
            ]
        else:
            tokens.append(token)
    return tokens


class Tokenizer:
    def __init__(self, dictionary: StrPath | None = None) -> None:
        self.dictionary = dictionary

    @cached_property
    def _segmenter(self) -> Segmenter:
        segmenter = _HintedSegmenter()
        if self.dictionary:
            self._load(segmenter, self.dictionary)
        return segmenter

    def _pipeline(self, hmm: bool) -> Pipeline:
        pipeline = self._segmenter._pipeline()
        return pipeline if hmm else pipeline.without_fallback

    def initialize(self, dictionary: StrPath | None = None) -> None:
        if dictionary:
            self.set_dictionary(dictionary)
        self._pipeline(True)

    def set_dictionary(self, dictionary_path: StrPath) -> None:
        self.load_userdict(dictionary_path)
        self.dictionary = dictionary_path

    def _tokens(self, text: str, hmm: bool, search: bool) -> list[Token]:
        pipeline = self._pipeline(hmm)
        tokens = split_whitespace(text, pipeline.decoder.words(text))
        return pipeline.with_subwords(tokens) if search else tokens

    def _all_words(self, text: str) -> list[str]:
        """Every known word, and each token of the best cut that they leave uncovered."""
        spans = set(known_words(text, self._pipeline(True).setup))
        covered = {at for start, end in spans for at in range(start, end)}
        spans |= {
            (start, end)
            for _, start, end in self._tokens(text, True, False)
            if not covered.issuperset(range(start, end))
        }
        return [text[start:end] for start, end in sorted(spans)]

    def cut(
        self, sentence: str | bytes, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> Iterator[str]:
        text = as_text(sentence)
        if cut_all:
            yield from self._all_words(text)
        elif _SPACES.search(text):
            yield from (token.text for token in self._tokens(text, HMM, False))
        else:
            yield from self._pipeline(HMM).decoder.words(text)

    def cut_for_search(self, sentence: str | bytes, HMM: bool = True) -> Iterator[str]:
        yield from (token.text for token in self._tokens(as_text(sentence), HMM, True))

    def lcut(self, *args: Any, **kwargs: Any) -> list[str]:
        return list(self.cut(*args, **kwargs))

    def lcut_for_search(self, *args: Any, **kwargs: Any) -> list[str]:
        return list(self.cut_for_search(*args, **kwargs))

    def tokenize(
        self, unicode_sentence: str, mode: str = "default", HMM: bool = True
    ) -> Iterator[tuple[str, int, int]]:
        if not isinstance(unicode_sentence, str):
            raise OptionError("tokenize takes a str, since its offsets count characters.")
        yield from (
            (text, start, end) for text, start, end in self._tokens(unicode_sentence, HMM, mode != "default")
        )

    def load_userdict(self, f: StrPath | IO[Any]) -> None:
        self._load(self._segmenter, f)

    def _load(self, segmenter: Segmenter, file: StrPath | IO[Any]) -> None:
        if isinstance(file, str | os.PathLike):
            os.stat(file)  # programs written for jieba expect FileNotFoundError
            name, lines = os.fspath(file), Reader(file).lines()
        else:
            name, lines = getattr(file, "name", "the dictionary"), map(as_text, file)
        with segmenter._editing() as dictionary:
            for number, line in enumerate(lines, 1):
                if entry := _ENTRY.fullmatch(line.strip().lstrip("\ufeff").replace("\t", " ")):
                    try:
                        _add(dictionary, *entry.groups())
                    except OptionError as error:
                        raise line_error(name, number, str(error)) from None

    def add_word(self, word: str | bytes, freq: int | None = None, tag: str | None = None) -> None:
        if text := as_text(word).strip():
            with self._segmenter._editing() as dictionary:
                _add(dictionary, text, freq, tag)

    def del_word(self, word: str | bytes) -> None:
        self.add_word(word, 0)

    def suggest_freq(self, segment: str | Sequence[str], tune: bool = False) -> int:
        """Returns the frequency that does this in `add_word`: 1 keeps a word whole, 0 splits it."""
        parts = [as_text(segment)] if isinstance(segment, str | bytes) else list(map(as_text, segment))
        if tune:
            with self._segmenter._editing() as dictionary:
                if len(parts) == 1:
                    dictionary.add(parts[0], FORCE)
                else:
                    dictionary.add_split("".join(parts), parts)
        return int(len(parts) == 1)
