"""The runs of words that could be keywords, and the evidence for each.

A phrase's weight is exp(weights · evidence). The evidence has its frequency, its words' salience by TF-IDF
or TextRank, and signs that it is a whole term: the uses of its end words, its neighbours, and lists.

The weights were fitted on abstracts. So in a longer document, the evidence is what a passage of an abstract's
length would show, and the weight is multiplied by the number of such passages that hold the phrase.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from segmenter.analysis.hashes import joined_hashes, mixed, string_hashes
from segmenter.analysis.keywords.background import Background, in_bloom
from segmenter.analysis.keywords.function_words import are_function_words, are_loose_ends
from segmenter.analysis.keywords.idf import Idf
from segmenter.analysis.keywords.textrank import text_ranks
from segmenter.base.arrays import F32, F64, I64, Array, Bools
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.model.features.trie import Strings
from segmenter.text import properties as p
from segmenter.text.folding import Folding

METHODS = ("tfidf", "textrank")
MOST_WORDS, LONGEST = 4, 16  # in a phrase; characters in one of several words
IDF, NOUN, VERB, MODIFIER, FUNCTION, SINGLE, LATIN, BARRED, LOOSE_END = range(9)
_PASSAGE = 300  # words; 99 in 100 of the abstracts have fewer
_MOST_FUNCTION = 0.6  # the share of its uses beyond which a word is part of no phrase


class Phrases(NamedTuple):
    """A row for each different phrase of each document."""

    documents: Array
    firsts: Array  # the rows of its first occurrence
    lasts: Array
    evidence: F32  # (signs, phrases)
    passages: F64  # that hold it; 1 in a short document


def _grouped(hashes: I64, documents: Array) -> tuple[Array, Array, Array]:
    """The group of each (hash, document); and each group's first member and size."""
    bits = len(hashes).bit_length()
    packed = np.sort(mixed(hashes, documents * 0x1E3779B97F4A7C15) >> bits << bits | np.arange(len(hashes)))
    order, is_new = packed & (1 << bits) - 1, np.ones(len(hashes), np.bool_)
    is_new[1:] = packed[1:] >> bits != packed[:-1] >> bits
    groups, firsts = np.empty(len(hashes), np.int64), is_new.nonzero()[0]
    groups[order] = np.cumsum(is_new) - 1
    return groups, order.take(firsts), np.diff(firsts, append=len(hashes))


@dataclass(frozen=True, eq=False)
class Finder:
    background: Background
    folding: Folding
    dropped: WordFilter
    method: str
    idf: Idf | None = None
    is_ordered: bool = True  # whether coming early in a document says anything

    def _describe(self, words: Strings) -> F32:
        hashes, flags = string_hashes(words, self.folding), words.any_of(p.properties_of(words.codes))
        properties = self.background.of_words(hashes)
        if self.idf:
            properties[:, IDF] = self.idf.of_words(hashes)
        is_wordy = (flags & (p.HAN | p.LETTER) != 0) & ((flags & p.HAN == 0) | (flags & p.DIGIT == 0))
        barred = ~is_wordy | (words.lengths > 2 * LONGEST) | (properties[:, FUNCTION] > _MOST_FUNCTION)
        barred |= are_function_words(words, self.folding) | ~self.dropped.keeps(words)
        more = [words.lengths == 1, flags & p.LETTER != 0, barred, are_loose_ends(words, self.folding)]
        return np.column_stack([properties, *more]).astype(np.float32)

    def _rows(self, tokens: Segmentation) -> tuple[F32, I64, I64]:
        properties = tokens.by_word(self, self._describe)
        hashes = tokens.by_word(self.folding, lambda words: string_hashes(words, self.folding))
        return properties, hashes, tokens.by_row(np.arange(len(tokens.line_rows) - 1))

    def _salience(
        self, rows: Array, properties: F32, hashes: I64, documents: I64
    ) -> tuple[F64, Array, Array, Array]:
        """Of each different word among `rows`; and their groups, first members and counts."""
        groups, firsts, counts = _grouped(hashes.take(rows), documents.take(rows))
        if self.method == "textrank":
            return text_ranks(rows, groups, documents.take(rows), len(counts)), groups, firsts, counts
        return counts * properties[rows.take(firsts), IDF].astype(np.float64), groups, firsts, counts

    def words(self, tokens: Segmentation, allowed: Bools | None) -> tuple[Array, Array, F64]:
        """The textbook methods: the documents, first rows and weights of words of two characters or more."""
        properties, hashes, documents = self._rows(tokens)
        usable = (properties[:, BARRED] + properties[:, SINGLE] == 0) & (True if allowed is None else allowed)
        salience, _, firsts, counts = self._salience(
            rows := usable.nonzero()[0], properties, hashes, documents
        )
        owners = documents.take(firsts := rows.take(firsts))
        if self.method == "tfidf":
            return owners, firsts, salience / np.bincount(owners, counts).take(owners)
        np.maximum.at(best := np.zeros(len(tokens.line_rows)), owners, salience)
        return owners, firsts, salience / best.take(owners)

    def _runs(self, tokens: Segmentation, usable: Bools, hashes: I64) -> tuple[Array, Array, I64]:
        """The first row, last row and hash of every occurrence."""
        starts, ends = tokens.starts, tokens.ends
        goes_on = np.append(usable[1:] & (starts[1:] == ends[:-1]), False)
        firsts = usable.nonzero()[0]
        runs = [(firsts, firsts, hashes.take(firsts))]
        for _ in range(1, MOST_WORDS):
            firsts, lasts, so_far = runs[-1]
            fits = ends.take(lasts + 1, mode="clip") - starts.take(firsts) <= LONGEST
            kept = (goes_on.take(lasts) & fits).nonzero()[0]
            lasts = lasts.take(kept) + 1
            grown = joined_hashes(
                so_far.take(kept), hashes.take(lasts), ends.take(lasts) - starts.take(lasts)
            )
            runs.append((firsts.take(kept), lasts, grown))
        firsts, lasts, whole = map(np.concatenate, zip(*runs, strict=True))
        long = (ends.take(lasts) - starts.take(firsts) > 1).nonzero()[0]
        return firsts.take(long), lasts.take(long), whole.take(long)

    def phrases(self, tokens: Segmentation, allowed: Bools | None) -> Phrases:
        """With `allowed`, a phrase must end in such a row."""
        properties, hashes, documents = self._rows(tokens)
        rows = (usable := properties[:, BARRED] == 0).nonzero()[0]
        salience, word_groups, word_firsts, word_counts = self._salience(rows, properties, hashes, documents)
        passage_shares = np.minimum(_PASSAGE / np.maximum(np.diff(tokens.line_rows), 1), 1)
        shares = np.maximum(passage_shares.take(documents.take(rows.take(word_firsts))), 1 / word_counts)
        by_row = np.zeros((2, len(tokens)), np.float32)
        by_row[:, rows] = np.log([salience * shares + 0.1, word_counts * shares]).take(word_groups, axis=1)
        firsts, lasts, whole = self._runs(tokens, usable, hashes)
        kept = properties[lasts, LOOSE_END] == 0
        loose = (~kept & (lasts > firsts)).nonzero()[0]
        kept[loose] = in_bloom(self.background.terms, whole.take(loose))  # 太阳 能
        kept &= True if allowed is None else allowed.take(lasts)
        firsts, lasts, whole = firsts[kept], lasts[kept], whole[kept]
        groups, examples, counts = _grouped(whole, documents.take(firsts))

        apart = np.append(True, tokens.starts[1:] != tokens.ends[:-1]) | ~usable
        beside = np.pad(
            np.stack(
                [usable * properties[:, NOUN], usable * properties[:, VERB], usable * properties[:, SINGLE]]
            ),
            ((0, 0), (1, 1)),
        )
        neighbours = [side.take(firsts) for side in beside] + [side.take(lasts + 2) for side in beside]
        neighbours += [np.append(True, ~usable).take(firsts), np.append(apart, True).take(lasts + 1)]
        signs: list[Array] = [np.bincount(groups, values, len(counts)) / counts for values in neighbours]

        firsts, lasts, whole = firsts.take(examples), lasts.take(examples), whole.take(examples)
        owners, words = documents.take(firsts), lasts - firsts + 1
        in_a_passage = np.maximum(counts * passage_shares.take(owners), 1)
        times, opening_share = np.log(in_a_passage), passage_shares.take(owners) * self.is_ordered
        length = tokens.ends.take(lasts) - tokens.starts.take(firsts)
        sums = np.pad(
            np.vstack([by_row, properties[:, [IDF, NOUN]].T]).cumsum(axis=1, dtype=np.float64),
            ((0, 0), (1, 0)),
        )
        place = firsts - tokens.line_rows.take(owners)
        is_title = in_bloom(self.background.titles, whole)
        signs += [
            times,
            np.minimum(in_a_passage - 1, 1),
            times * (words == 1),
            opening_share * np.log1p(place),
            opening_share * place / np.diff(tokens.line_rows).take(owners),
        ]
        signs += (
            [words == n for n in range(1, MOST_WORDS + 1)]
            + [length == n for n in (2, 3, 4, 5)]
            + [length > 7]
        )
        signs += [in_bloom(self.background.terms, whole), is_title, is_title & (words == 1)]
        signs += [*(sums.take(lasts + 1, axis=1) - sums.take(firsts, axis=1)) / words]
        for end in (firsts, lasts):
            signs += [
                *properties.take(end, axis=0).T[:BARRED],
                by_row[1].take(end),
                properties[end, IDF] * (words == 1),
            ]
        return Phrases(owners, firsts, lasts, np.array(signs, np.float32), counts / in_a_passage)
