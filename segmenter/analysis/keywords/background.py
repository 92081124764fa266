"""What is known of words before a document is seen. `recipes.tables.keywords` makes the file."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from segmenter.analysis.hashes import mixed
from segmenter.base.arrays import F32, F64, I32, I64, U8, Array, Bools
from segmenter.model.archive import sha256
from segmenter.model.bundled import read_bundled
from segmenter.model.features.templates import find

FILE_NAME = "keywords.table"
USES = ("noun", "verb", "modifier", "function")  # a word's shares of these follow its IDF in `properties`
IDF_STEPS = 16  # in a nat
_PROBES = 3


def word_keys(hashes: I64) -> I32:
    return (mixed(hashes) >> 32).astype(np.int32)


def bloom_places(hashes: I64, bits: int) -> list[Array]:
    scattered = mixed(hashes)
    return [(scattered >> 36) + probe * (scattered >> 8 | 1) & bits - 1 for probe in range(_PROBES)]


def in_bloom(bloom: U8, hashes: I64) -> Bools:
    found = [bloom.take(at >> 3) >> (at & 7).astype(np.uint8) for at in bloom_places(hashes, 8 * len(bloom))]
    return np.bitwise_and.reduce(found) & 1 != 0


@dataclass(frozen=True, eq=False)
class Background:
    words: I32  # sorted keys
    properties: U8  # a row for each word, and a last one for all others
    terms: U8  # Bloom filters: of the term lists
    titles: U8  # … and of an encyclopedia's titles
    weights: dict[str, F64]  # by method

    def of_words(self, hashes: I64) -> F32:
        """(words, IDF and USES)."""
        scale = np.array([1 / IDF_STEPS] + [1 / 255] * len(USES), np.float32)
        return self.properties.take(find(self.words, word_keys(hashes)), axis=0) * scale


@cache
def bundled_background() -> Background:
    archive = read_bundled(FILE_NAME, sha256)
    arrays, weights = archive.arrays, archive.metadata["weights"]
    by_method = {method: np.array(values) for method, values in weights.items()}
    return Background(arrays["words"], arrays["properties"], arrays["terms"], arrays["titles"], by_method)
