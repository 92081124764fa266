"""Inverse document frequencies in place of the bundled ones: a file's, or the documents' own."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from segmenter.analysis.hashes import string_hashes
from segmenter.analysis.keywords.background import IDF_STEPS, bundled_background, word_keys
from segmenter.base.arrays import F64, I64
from segmenter.base.errors import InputError, line_error
from segmenter.base.storage import StrPath
from segmenter.cutting.segmentation import Segmentation
from segmenter.files.reading import Reader
from segmenter.model.features.templates import find
from segmenter.model.features.trie import Strings
from segmenter.text.folding import Folding

UNKNOWN_IDF = 11.5  # in the bundled table: of a word in one document of 100,000


class Idf(NamedTuple):
    hashes: I64  # sorted
    values: F64  # and a last one for all other words

    @classmethod
    def of(cls, by_hash: dict[int, float], otherwise: float) -> "Idf":
        hashes = sorted(by_hash)
        return cls(np.array(hashes, np.int64), np.array([*map(by_hash.__getitem__, hashes), otherwise]))

    def of_words(self, hashes: I64) -> F64:
        return self.values.take(find(self.hashes, hashes))


def bundled_idf(words: Sequence[str], folding: Folding) -> list[float | None]:
    """None for a word that the table lacks."""
    background = bundled_background()
    rows = find(background.words, word_keys(string_hashes(Strings.of(words), folding)))
    values = (background.properties[rows, 0] / IDF_STEPS).tolist()
    return [None if row < 0 else value for row, value in zip(rows.tolist(), values, strict=True)]


def read_idf_values(path: StrPath) -> dict[str, float]:
    """jieba's format: a word and its IDF on each line."""
    reader, values = Reader(path), {}
    for number, line in enumerate(reader.lines(), 1):
        try:
            if line.strip():
                word, value = line.strip().rsplit(None, 1)
                values[word] = float(value)
                if not 0 <= values[word] < math.inf:
                    raise ValueError
        except ValueError:
            raise line_error(reader.name, number, "expected a word and its IDF, as in: 北京 4.7") from None
    if not values:
        raise InputError(f"{reader.name}: holds no words. Give a word and its IDF on each line.")
    return values


def read_idf(path: StrPath, folding: Folding) -> Idf:
    """Words that the file lacks get its median."""
    values = read_idf_values(path)
    hashes = string_hashes(Strings.of(list(values)), folding).tolist()
    return Idf.of(dict(zip(hashes, values.values(), strict=True)), sorted(values.values())[len(values) // 2])


def counted_idf(batches: Iterable[Segmentation], folding: Folding) -> Idf:
    """Smoothed as scikit-learn does: 1 + ln((1 + documents) / (1 + those with the word))."""
    holding, documents = Counter[int](), 0
    for tokens in batches:
        assert tokens.vocabulary and tokens.numbers is not None
        lines = len(tokens.line_rows) - 1
        pairs = np.unique(tokens.by_row(np.arange(lines)) << 32 | tokens.numbers)
        hashes = tokens.vocabulary.column(folding, lambda words: string_hashes(words, folding))
        holding.update(hashes.take(pairs & 0xFFFFFFFF).tolist())
        documents += lines
    values = {word: 1 + math.log((1 + documents) / (1 + count)) for word, count in holding.items()}
    return Idf.of(values, 1 + math.log(1 + documents))
