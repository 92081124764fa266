"""jieba's Tokenizer, over a Segmenter in which added words are strong hints."""

import io
import math
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import IO, Any

import regex

from segmenter import InputError, InputWarning, OptionError, Segmenter, read_lines

StrPath = str | os.PathLike[str]
DEFAULT_DICT_NAME = "dict.txt"
# Programs such as Sphinx load this again, though it is loaded always.
BUILT_IN_DICTIONARY = os.path.join(os.path.dirname(os.path.abspath(__file__)), DEFAULT_DICT_NAME)
_STRENGTH = 3.5  # of an added word; found by `python -m benchmarks tuning`
_STRENGTH_A_DECADE = 2.0
_LONGEST_WORD = 32
_NEVER_BY_CHANCE = 4  # characters; jieba takes so long a word whatever its frequency
_ENTRY = re.compile(r"(.+?)(?: ([0-9]+))?(?: ([a-z]+))?")  # jieba's rule: a word, a frequency, a tag
_HAN = regex.compile(r"\p{Han}+")
_WITH_PINYIN = re.compile(
    r"^'?[a-z]+(?:'[a-z]+)+\s+[\u4e00-\u9fff]|[\u4e00-\u9fff]\s+(?:[a-z]+[ '][a-z]+|\[[A-Za-z]+\d)"
)
_SPACES = re.compile(r"\r\n|\s")


def as_text(sentence: str | bytes) -> str:
    if isinstance(sentence, str):
        return sentence
    try:
        return sentence.decode()
    except UnicodeDecodeError:
        return sentence.decode("gbk", "ignore")


# Those of `install()`. They hold for every tokenizer, so that no other model is loaded unasked.
installed_options: dict[str, Any] = {}


def new_segmenter(**options: Any) -> Segmenter:
    return Segmenter(**installed_options | options)


def _parts_alone(segmenter: Segmenter, word: str) -> list[str]:
    """Two characters can part in only one way, which spares a cut for most of a stop list."""
    parts = list(word) if len(word) == 2 else segmenter.cut(word)
    return parts if "".join(parts) == word else []


def _delete(segmenter: Segmenter, word: str, was_added: bool) -> None:
    """Programs delete whole stop lists. A word that cannot come apart must not be glued to its neighbours."""
    if len(word) == 1 or not _HAN.search(word):
        if was_added:
            segmenter.add_hint(word, strength=0)
        return
    segmenter.remove_word(word)
    if len(parts := _parts_alone(segmenter, word)) > 1:
        segmenter.remove_word(word, parts=parts)


def _add(segmenter: Segmenter, word: str, freq: int | None, tag: str | None, was_added: bool = False) -> None:
    if freq == 0:
        _delete(segmenter, word, was_added)
    elif len(word) < _NEVER_BY_CHANCE and _HAN.fullmatch(word):
        segmenter.add_hint(word, tag, frequency=freq or 0, strength=_strength(freq))
    else:  # rules and spaces would overrule a mere hint in a word such as C++
        segmenter.add_word(word, tag)


def _split(segmenter: Segmenter, parts: list[str]) -> None:
    """Han parts may belong to other words, as 中 and 将 do in 其中将, so only their own word is cut."""
    if _HAN.fullmatch(word := "".join(parts)) and len(word) < _NEVER_BY_CHANCE:
        segmenter.remove_word(word, parts=parts)
    else:
        segmenter.split_word(parts)


def _strength(freq: int | None) -> float:
    """As in jieba, a frequency ten times as high counts for a fixed amount more."""
    return _STRENGTH + _STRENGTH_A_DECADE * max(math.log10(freq or 1) - 1, 0)


class Tokenizer:
    def __init__(self, dictionary: StrPath | None = None, **options: Any) -> None:
        """`options` are those of `Segmenter`."""
        self.dictionary, self.initialized = dictionary, False
        self.tmp_dir: str | None = None  # accepted and unused, like `cache_file`
        self.cache_file: str | None = None
        self.user_word_tag_tab: dict[str, str] = {}
        self._added: dict[str, int | None] = {}
        self._splits: list[list[str]] = []
        if options:
            self._use(new_segmenter(**options))

    def __repr__(self) -> str:
        return f"<Tokenizer dictionary={self.dictionary!r}>"

    @cached_property
    def _both(self) -> dict[bool, Segmenter]:
        """With the HMM fallback and, once that is asked for, without."""
        return self._use(new_segmenter())

    def _use(self, segmenter: Segmenter) -> dict[bool, Segmenter]:
        """Cut with this from now on. The words that were added so far stay."""
        for name in ("FREQ", "total"):
            vars(self).pop(name, None)
        for word, count in self._added.items():
            _add(segmenter, word, count, self.user_word_tag_tab.get(word))
        for parts in self._splits:
            _split(segmenter, parts)
        if self.dictionary and not self.initialized:
            self._load([segmenter], self.dictionary)
        self._both, self.initialized = {True: segmenter}, True
        return self._both

    @cached_property
    def FREQ(self) -> dict[str, int]:
        """For reading: to change a frequency, call `add_word`."""
        known = self._segmenter().known_words()
        return known | {
            word: known.get(word, 1) if freq is None else freq for word, freq in self._added.items()
        }

    @cached_property
    def total(self) -> int:
        return sum(self.FREQ.values())

    def _note(
        self, segmenters: Iterable[Segmenter], word: str, freq: int | str | None, tag: str | None
    ) -> None:
        count = None if freq is None else max(int(freq), 0)
        for segmenter in segmenters:
            _add(segmenter, word, count, tag, self._added.get(word, 0) != 0)
        self._added[word] = count
        if tag:
            self.user_word_tag_tab[word] = tag
        if "FREQ" in vars(self):
            self.FREQ[word] = self._frequency_for([word]) if count is None else count
            vars(self).pop("total", None)

    def check_initialized(self) -> None:
        self._segmenter()

    def get_dict_file(self) -> IO[bytes]:
        if self.dictionary:
            return open(self.dictionary, "rb")
        tags = self.user_word_tag_tab
        return io.BytesIO(
            "".join(f"{w} {n} {tags.get(w, 'x')}\n" for w, n in self.FREQ.items() if n).encode()
        )

    def get_DAG(self, sentence: str) -> dict[int, list[int]]:
        """For each index: the last index of each known word that starts there, or else itself."""
        known = self.FREQ
        ends = (range(at, min(at + _LONGEST_WORD, len(sentence))) for at in range(len(sentence)))
        return {
            at: [end for end in own if known.get(sentence[at : end + 1])] or [at]
            for at, own in enumerate(ends)
        }

    def calc(self, sentence: str, DAG: dict[int, list[int]], route: dict[int, tuple[float, int]]) -> None:
        """Fills `route` with the best unigram path from each index: its log-probability and first end."""
        route[len(sentence)] = (0, 0)
        for at in reversed(range(len(sentence))):
            chances = ((self.FREQ.get(sentence[at : end + 1]) or 1) / self.total for end in DAG[at])
            route[at] = max(
                (math.log(p) + route[end + 1][0], end) for p, end in zip(chances, DAG[at], strict=True)
            )

    def _segmenter(self, hmm: bool = True) -> Segmenter:
        if bool(hmm) not in self._both:
            self._both[False] = self._both[True].copy(fallback=False)
        return self._both[bool(hmm)]

    def initialize(self, dictionary: StrPath | None = None) -> None:
        if dictionary:
            self.set_dictionary(dictionary)
        self._segmenter()

    def set_dictionary(self, dictionary_path: StrPath) -> None:
        self.load_userdict(dictionary_path)
        self.dictionary = dictionary_path

    def _tokens(self, text: str, hmm: bool = True, mode: str = "words") -> Iterator[tuple[str, int, int]]:
        """As in jieba, each whitespace character is a token."""
        for word, start, end in self._segmenter(hmm).tokenize(text, mode=mode, keep_whitespace=True):
            if word.isspace():
                yield from ((m[0], m.start(), m.end()) for m in _SPACES.finditer(text, start, end))
            else:
                yield word, start, end

    def cut(
        self, sentence: str | bytes, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> Iterator[str]:
        text = as_text(sentence)
        if cut_all or _SPACES.search(text):
            yield from (word for word, _, _ in self._tokens(text, HMM, "full" if cut_all else "words"))
        else:
            yield from self._segmenter(HMM).cut(text)

    def cut_for_search(self, sentence: str | bytes, HMM: bool = True) -> Iterator[str]:
        yield from (word for word, _, _ in self._tokens(as_text(sentence), HMM, "search"))

    def lcut(self, *args: Any, **kwargs: Any) -> list[str]:
        return list(self.cut(*args, **kwargs))

    def lcut_for_search(self, *args: Any, **kwargs: Any) -> list[str]:
        return list(self.cut_for_search(*args, **kwargs))

    def tokenize(
        self, unicode_sentence: str, mode: str = "default", HMM: bool = True
    ) -> Iterator[tuple[str, int, int]]:
        if not isinstance(unicode_sentence, str):
            raise OptionError("tokenize takes a str, since its offsets count characters.")
        yield from self._tokens(unicode_sentence, HMM, "words" if mode == "default" else "search")

    def load_userdict(self, f: StrPath | IO[Any]) -> None:
        self._load(list(self._both.values()), f)

    def _load(self, segmenters: list[Segmenter], file: StrPath | IO[Any]) -> None:
        if isinstance(file, str | os.PathLike):
            if os.path.abspath(file) == BUILT_IN_DICTIONARY:
                return
            os.stat(file)  # programs written for jieba expect FileNotFoundError
            name, lines = os.fspath(file), read_lines(file)
        else:
            name, lines = getattr(file, "name", "the dictionary"), map(as_text, file)
        has_warned = False
        for number, line in enumerate(lines, 1):
            if entry := _ENTRY.fullmatch(line.strip().lstrip("\ufeff").replace("\t", " ")):
                try:
                    self._note(segmenters, *entry.groups())
                except OptionError as error:
                    raise InputError(f"{name}, line {number}: {error}") from None
                if not has_warned and (has_warned := _WITH_PINYIN.search(line) is not None):
                    cause = "by jieba's rule the pinyin is a part of the word, which then never matches"
                    remedy = "Give this file as Tokenizer(hints=…) or install(hints=…)"
                    warnings.warn(f"{name}, line {number}: {cause}. {remedy}.", InputWarning, 3)

    def add_word(self, word: str | bytes, freq: int | None = None, tag: str | None = None) -> None:
        if text := as_text(word).strip():
            self._note(self._both.values(), text, freq, tag)

    def del_word(self, word: str | bytes) -> None:
        self.add_word(word, 0)

    def _frequency_for(self, parts: Sequence[str]) -> int:
        """What a unigram model would need to keep one word whole, or to cut a word into several."""
        word, known = "".join(parts), self.FREQ
        pieces = parts if len(parts) > 1 else self._segmenter().cut(word)
        by_parts = int(math.prod((known.get(piece) or 1) / self.total for piece in pieces) * self.total)
        return min(by_parts, known.get(word, 0)) if len(parts) > 1 else max(by_parts + 1, known.get(word, 1))

    def suggest_freq(self, segment: str | Sequence[str], tune: bool = False) -> int:
        """The frequency that keeps a word whole where context allows or, given its parts, splits it."""
        parts = [as_text(segment)] if isinstance(segment, str | bytes) else list(map(as_text, segment))
        freq, word = self._frequency_for(parts), "".join(parts)
        if tune and len(parts) == 1:
            self.add_word(word)
        elif tune:
            self.del_word(word)
            self._splits.append(parts)
            for segmenter in self._both.values():
                _split(segmenter, parts)
        return freq
