"""jieba.analyse's interface: single words by the textbook methods. For phrases, see `segmenter.keywords`."""

import os
from collections import ChainMap, Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, MutableMapping
from statistics import median_high
from typing import Any, ClassVar

import numpy as np

import segmenter
from segmenter.analysis.keywords.idf import UNKNOWN_IDF, bundled_idf, read_idf_values
from segmenter.analysis.keywords.textrank import text_ranks
from segmenter.api.loading import load_model
from segmenter.compat import jieba
from segmenter.compat.jieba import posseg_installed
from segmenter.compat.jieba.posseg import POSTokenizer, pair
from segmenter.compat.jieba.tokenizer import StrPath, as_text

_ENGLISH = (
    "all an and are as at be by can for from has have if in is it not of on one or that the then this to we "
    "which with you"
)


class KeywordExtractor:
    STOP_WORDS: ClassVar[set[str]] = set(_ENGLISH.split())

    def __init__(self) -> None:
        self.tokenizer: Any = jieba.dt
        self.postokenizer: Any = posseg_installed.dt
        self.stop_words: Any = self.STOP_WORDS.copy()  # programs also assign lists and frozen sets

    def set_stop_words(self, stop_words_path: StrPath) -> None:
        os.stat(stop_words_path)
        self.stop_words.update(map(str.strip, segmenter.read_lines(stop_words_path)))

    def _may_be_keyword(self, word: str) -> bool:
        return len(word.strip()) > 1 and word not in self.stop_words and word.lower() not in self.stop_words


def _best(weights: Iterable[tuple[Any, float]], most: int | None, with_weight: bool) -> list[Any]:
    ranked = sorted(weights, key=lambda item: -item[1])[: most or None]
    return ranked if with_weight else [word for word, _ in ranked]


class _BundledIdf(Mapping[str, float]):
    """The bundled table has only hashes, so a word's value is found when it is asked for."""

    def __init__(self) -> None:
        self._values: dict[str, float | None] = {}

    def look_up(self, words: Iterable[str]) -> None:
        """Many at once are quicker."""
        if new := [word for word in words if word and word not in self._values]:
            values = bundled_idf(new, load_model("open").folding)
            self._values.update(zip(new, values, strict=True))

    def __getitem__(self, word: str) -> float:
        self.look_up([word])
        if (value := self._values.get(word)) is None:
            raise KeyError(word)
        return value

    def __iter__(self) -> Iterator[str]:
        self.look_up(jieba.dt.FREQ)
        return (word for word in jieba.dt.FREQ if self._values[word] is not None)

    def __len__(self) -> int:
        return sum(1 for _ in self)


_BUNDLED = _BundledIdf()


class IDFLoader:
    """Without a path it has the bundled values. `median_idf` is then what the table gives unknown words."""

    def __init__(self, idf_path: StrPath | None = None) -> None:
        self.path: StrPath = ""
        self.idf_freq: MutableMapping[str, float] = ChainMap({}, _BUNDLED)  # type: ignore[arg-type]
        self.median_idf = UNKNOWN_IDF
        if idf_path:
            self.set_new_path(idf_path)

    def set_new_path(self, new_idf_path: StrPath) -> None:
        os.stat(new_idf_path)
        self.path, self.idf_freq = new_idf_path, read_idf_values(new_idf_path)
        self.median_idf = median_high(self.idf_freq.values())

    def get_idf(self) -> tuple[MutableMapping[str, float], float]:
        return self.idf_freq, self.median_idf


class TFIDF(KeywordExtractor):
    def __init__(self, idf_path: StrPath | None = None) -> None:
        super().__init__()
        self.idf_loader = IDFLoader(idf_path)
        self.idf_freq, self.median_idf = self.idf_loader.get_idf()

    def set_idf_path(self, idf_path: StrPath) -> None:
        self.idf_loader.set_new_path(os.path.abspath(idf_path))
        self.idf_freq, self.median_idf = self.idf_loader.get_idf()

    def _content_words(self, text: str) -> list[Any]:
        """Unlike jieba, without numbers and Chinese function words. English is for `stop_words` to decide."""
        (found,) = segmenter.keywords(
            [text], None, self.tokenizer._segmenter(), top=len(text) + 1, phrases=False
        )
        content = {word for word, _ in found}
        return [
            word
            for word in self.tokenizer.cut(text)
            if word in content or (word.isascii() and word.isalpha())
        ]

    def extract_tags(
        self,
        sentence: str | bytes,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: Collection[str] | None = (),
        withFlag: bool = False,
    ) -> list[Any]:
        text, flags = as_text(sentence), frozenset(allowPOS or ())
        if flags:
            items = [
                each if withFlag else each.word for each in self.postokenizer.cut(text) if each.flag in flags
            ]
        else:
            items = self._content_words(text)
        counts = Counter[Any](item for item in items if self._may_be_keyword(getattr(item, "word", item)))
        words, total = [getattr(item, "word", item) for item in counts], counts.total()
        _BUNDLED.look_up(words)
        weights = [
            n * (self.idf_freq.get(w, self.median_idf) / total)
            for w, n in zip(words, counts.values(), strict=True)
        ]
        return _best(zip(counts, weights, strict=True), topK, withWeight)


class TextRank(KeywordExtractor):
    def __init__(self) -> None:
        super().__init__()
        self.tokenizer = self.postokenizer
        self.pos_filt, self.span = frozenset(("ns", "n", "vn", "v")), 5

    def pairfilter(self, wp: pair) -> bool:
        return (wp.flag in self.pos_filt or not self.pos_filt) and self._may_be_keyword(wp.word)

    def textrank(
        self,
        sentence: str | bytes,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: Collection[str] | None = ("ns", "n", "vn", "v"),
        withFlag: bool = False,
    ) -> list[Any]:
        self.pos_filt = frozenset(allowPOS or ())
        tagger = self.tokenizer if isinstance(self.tokenizer, POSTokenizer) else self.postokenizer
        pairs = {at: each for at, each in enumerate(tagger.cut(as_text(sentence))) if self.pairfilter(each)}
        node_of: dict[Any, int] = {}
        items = (each if allowPOS and withFlag else each.word for each in pairs.values())
        nodes = np.array([node_of.setdefault(item, len(node_of)) for item in items], np.int64)
        ranks = text_ranks(np.array(list(pairs), np.int64), nodes, 0 * nodes, len(node_of), self.span)
        return _best(zip(node_of, (ranks / ranks.max(initial=0)).tolist(), strict=True), topK, withWeight)

    extract_tags = textrank


default_tfidf, default_textrank = TFIDF(), TextRank()
extract_tags = tfidf = default_tfidf.extract_tags
set_idf_path = default_tfidf.set_idf_path
textrank = default_textrank.textrank


def set_stop_words(stop_words_path: StrPath) -> None:
    default_tfidf.set_stop_words(stop_words_path)
    default_textrank.set_stop_words(stop_words_path)


def __getattr__(name: str) -> Any:
    """Without Whoosh there is no ChineseAnalyzer, as in jieba."""
    if name != "ChineseAnalyzer":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from segmenter.compat.jieba.whoosh_analyzer import ChineseAnalyzer

    return ChineseAnalyzer
