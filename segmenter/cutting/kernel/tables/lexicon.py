"""The kernel's tables of pairs of characters, and of the lexicon's longer words.

A pair has one row for its weights and for its node in the lexicon. Rows lie in the order of how common they
are, so that those in use share cache lines and pages, and a double array of small entries leads to them.
"""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I8, I32, I64, aligned_zeros
from segmenter.cutting.kernel.tables.dense import Feature
from segmenter.cutting.kernel.tables.double_array import links_of, place_edges
from segmenter.cutting.kernel.tables.layout import BASES, HALF_ROW, LINK_AT, PAIR_ROW, ROW_SHIFT, STEP_MASK
from segmenter.cutting.kernel.tables.packed_columns import PackedColumn, packed_values
from segmenter.model.features.lexicon import FIELDS, Lexicon
from segmenter.model.features.templates import RADIX, Template, find
from segmenter.model.weights import Weights
from segmenter.text.memo import CODE_SPACE, distinct

PAIR_WINDOW: list[Template] = [(("char", offset), ("char", offset + 1)) for offset in (1, 0, -1, -2)]


class LexiconTables(NamedTuple):
    bases: I64  # in `pair_index`: BASES for each id
    pair_index: I32
    pairs: I8
    weighted_end: int
    words: I64


def _longer_words(lexicon: Lexicon, packing: list[PackedColumn], ids: I64, size: int) -> tuple[I64, I64]:
    """`words`, and for each of the lexicon's pairs its packed columns, base and followers."""
    trie, depths = lexicon.trie, lexicon.trie.depths()
    fields = {name: lexicon.field(name) for name, field in FIELDS.items() if not field.only_characters}
    second = slice(trie.first_level_size(), np.count_nonzero(depths <= 2))
    own = ids[trie.codes]
    parents, deeper = trie.parents[second.stop :], own[second.stop :]
    bases, room = place_edges(parents, deeper, len(trie), size)
    packed, words = packed_values(packing, depths, fields), np.zeros(room, np.int64)
    words[bases[parents] + deeper] = links_of(own, packed, bases)[second.stop :]
    followers = np.zeros(len(trie), np.int64)
    np.bitwise_or.at(followers, parents, 1 << (deeper & 31))
    return words, np.stack([packed, bases, followers], axis=1)[second]


def known_pairs(feature: Feature) -> tuple[I64, I8]:
    """Of a template of two characters: the keys that a text can have, and their weights."""
    _, keys, weights = feature
    valid = (keys >= 0) & (keys // RADIX < CODE_SPACE) & (keys % RADIX < CODE_SPACE)
    return keys[valid], weights[valid]


def _pair_rows(weights: Weights, word_pairs: I64, links: I64, ids: I64) -> tuple[I64, I8]:
    """The keys of all pairs, sorted, and their rows."""
    features = zip(weights.templates, weights.keys, weights.rows, strict=True)
    windows = {PAIR_WINDOW.index(f[0]): known_pairs(f) for f in features if f[0] in PAIR_WINDOW}
    keys = distinct(np.concatenate([word_pairs, *(keys for keys, _ in windows.values())]))
    rows = np.zeros((len(keys), PAIR_ROW), np.int8)
    rows.view(np.int32)[:, LINK_AT // 4] = ids[keys % RADIX]
    rows.view(np.int32)[np.searchsorted(keys, word_pairs), LINK_AT // 4 + 1 :] = links
    for place, (known, own) in windows.items():
        rows.reshape(-1, PAIR_ROW // 4, 4)[np.searchsorted(keys, known), place] = own
    return keys, rows


def _commonest_first(keys: I64, weights: Weights, ids: I64) -> I64:
    """By their counts in training, which are coarse, and then by their characters."""
    counts = np.zeros(len(keys) + 1, np.int64)  # the last is for keys that no text can have
    for template, known, support in zip(weights.templates, weights.keys, weights.support, strict=False):
        if template in PAIR_WINDOW:
            np.maximum.at(counts, find(keys, known), support)
    return np.lexsort(((ids[keys // RADIX] + 1) * (ids[keys % RADIX] + 1), -counts[:-1]))


def lexicon_tables(
    weights: Weights, lexicon: Lexicon, packing: list[PackedColumn], ids: I64, size: int
) -> LexiconTables:
    """`size` is the number of ids."""
    words, links = _longer_words(lexicon, packing, ids, size)
    keys, rows = _pair_rows(weights, lexicon.trie.pair_keys(), links, ids)
    firsts, seconds = ids[keys // RADIX], ids[keys % RADIX]
    order = _commonest_first(keys, weights, ids)
    has_weights = rows[order, :LINK_AT].any(axis=1)
    weighted, bare = order[has_weights], order[~has_weights]
    order, weighted_end = np.append(weighted, bare), PAIR_ROW * len(weighted) + 1
    pairs = aligned_zeros(PAIR_ROW * (len(weighted) + 1) + HALF_ROW * len(bare), np.int8)
    pairs[PAIR_ROW:] = np.append(rows[weighted], rows[bare, LINK_AT:])
    places = np.cumsum(np.repeat([2, 1], [len(weighted), len(bare)]))
    nodes, steps = (firsts * BASES + seconds % BASES)[order], seconds[order] // BASES
    bases, room = place_edges(nodes, steps, size * BASES, size)
    index = np.zeros(room, np.int32)
    index[bases[nodes] + steps] = places << ROW_SHIFT | steps & STEP_MASK
    return LexiconTables(bases, index, pairs, weighted_end, words)
