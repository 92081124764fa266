"""Sorting characters into roles and groups, so that a rare one can borrow what its like have learned.

Surnames, transliteration characters and measure words each end up in groups of their own.
"""

import numpy as np

from segmenter.base.arrays import F32, I64, U8, Array
from segmenter.model.features.lexicon import FIELDS, Lexicon
from segmenter.text.gaps import CUT
from segmenter.text.memo import CODE_SPACE
from segmenter.training.data.flat_corpus import FlatCorpus

_CONTEXTS = 1000  # the commonest characters, as neighbours
_DIMENSIONS = 32
_GROUPS, _ROUNDS = FIELDS["groups"].size - 1, 25
_FEWEST_CONTEXTS = 3


def _roles(lexicon: Lexicon, corpus: FlatCorpus, ids: Array) -> U8:
    """Five steps of how often a character is a word alone, by three of whether it starts or ends words."""
    trie, size = lexicon.trie, lexicon.trie.first_level_size()
    alone = np.bincount(ids[corpus.folded[corpus.word_starts[corpus.word_lengths == 1]]], minlength=size)
    total = np.bincount(ids[corpus.folded[corpus.labelled]], minlength=size)
    first, parents = np.arange(len(trie)), trie.parents
    while (deeper := parents[first] >= 0).any():
        first[deeper] = parents[first[deeper]]
    words = size + np.flatnonzero(lexicon.kinds[size:])
    starting = np.bincount(first[words], minlength=size)
    ending = np.bincount(ids[trie.codes[words]], minlength=size)
    freedom = np.digitize((alone + 0.2) / (total + 1), [0.03, 0.15, 0.4, 0.75])
    return (1 + 3 * freedom + np.digitize((starting + 1) / (starting + ending + 2), [0.35, 0.65])).astype(
        np.uint8
    )


def _context_counts(lexicon: Lexicon, corpus: FlatCorpus, ids: Array) -> F32:
    """(characters, contexts). A context is a neighbour, its side, and whether a cut lies between."""
    trie, size, text = lexicon.trie, lexicon.trie.first_level_size(), ids[corpus.folded]
    inner = size + np.flatnonzero(lexicon.kinds[size:])
    left = np.concatenate([text[:-1], ids[trie.codes[trie.parents[inner]]]])
    right = np.concatenate([text[1:], ids[trie.codes[inner]]])
    cut = np.append(corpus.gaps[1:-1] == CUT, np.zeros(len(inner), np.bool_))
    rank = np.argsort(np.argsort(-np.bincount(text, minlength=size), kind="stable"))
    counts = np.zeros((size, 4 * min(_CONTEXTS, size)), np.float32)
    for side, (character, neighbour) in enumerate([(left, right), (right, left)]):
        common = rank[neighbour] < _CONTEXTS
        cells = character[common] * counts.shape[1] + rank[neighbour[common]] * 4 + 2 * side + cut[common]
        np.add.at(counts.ravel(), cells, np.float32(1))
    return counts


def _embed(counts: F32, random: np.random.Generator) -> F32:
    """Unit vectors, by a randomised SVD of the damped and normalised counts."""
    matrix = np.log1p(counts, out=counts)
    rows, columns = matrix.sum(axis=1, keepdims=True), matrix.sum(axis=0)
    matrix /= np.sqrt(rows + 5)
    matrix /= np.sqrt(columns + 5)
    basis = random.standard_normal((matrix.shape[1], _DIMENSIONS), np.float32)
    for _ in range(6):
        basis = np.linalg.qr(matrix.T @ (matrix @ basis))[0]
    vectors = matrix @ basis
    return vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9)


def _k_means(vectors: F32, weights: Array, random: np.random.Generator) -> I64:
    centres = vectors[random.choice(len(vectors), min(_GROUPS, len(vectors)), False, weights / weights.sum())]
    for _ in range(_ROUNDS):
        nearest = (vectors @ centres.T).argmax(axis=1)
        centres = (np.eye(len(centres))[nearest].T * weights) @ vectors
        centres /= np.linalg.norm(centres, axis=1, keepdims=True) + 1e-9
    return nearest


def with_clusters(lexicon: Lexicon, corpus: FlatCorpus, seed: int) -> Lexicon:
    size, random = lexicon.trie.first_level_size(), np.random.default_rng(seed)
    ids = np.zeros(CODE_SPACE, np.int32)
    ids[lexicon.trie.codes[:size]] = np.arange(size)
    counts = _context_counts(lexicon, corpus, ids)
    evidence, groups = counts.sum(axis=1, dtype=np.float64), np.zeros(size, np.uint8)
    if (known := evidence >= 2 * _FEWEST_CONTEXTS).any():
        groups[known] = 1 + _k_means(_embed(counts, random)[known], np.log1p(evidence[known]), random)
    return lexicon.with_values(roles=_roles(lexicon, corpus, ids), groups=groups)
