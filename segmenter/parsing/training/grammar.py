"""From trees to a Grammar."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from segmenter.base.arrays import I8, I64, U8, Array
from segmenter.base.errors import InputError
from segmenter.files.corpora.chunk_labels import bioes_labels
from segmenter.files.corpora.sentence import Sentence
from segmenter.parsing.grammar import GAPS, ISLANDS, MOST_SYMBOLS, NEIGHBOUR_SCALE, NOTHING, PLACES, Grammar
from segmenter.parsing.guides import in_chunks, nearest_islands, sibling_counts
from segmenter.parsing.island_search import LEFT, RIGHT
from segmenter.parsing.training.binarising import PHRASE, Nodes, binarised
from segmenter.parsing.training.refining import Refinement, Refiner
from segmenter.parsing.words import WordScorer, word_hashes
from segmenter.text.folding import Folding

_LEAST_OCCURRENCES = 2  # for a word to have an entry, or to be an island
_SURE = 0.95  # the share of a word's occurrences that its one likely tag has
_BACK_OFF = 5.0  # counts, added to what was seen and to what the local model expects


def _sure_words(hashes: I64, tags: I64) -> I64:
    words, numbers, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    pairs, together = np.unique(np.stack([numbers, tags]), axis=1, return_counts=True)
    return words[pairs[0][together >= np.maximum(_SURE * counts[pairs[0]], _LEAST_OCCURRENCES)]]


def _in_255ths(shares: Array, width: int) -> U8:
    return np.rint(255 * shares[:, :width]).astype(np.uint8)


def _rules(refiner: Refiner, least_uses: float) -> tuple[Array, Array]:
    """The treebank's own rules all survive, each in its likeliest refinement at least."""
    symbols = np.append(0, refiner.sizes.cumsum())[refiner.categories] + refiner.indices
    symbols[refiner.categories == NOTHING] = NOTHING
    uses = refiner.chances * refiner.counts[refiner.categories[:, 0], refiner.indices[:, 0]]
    firsts = np.flatnonzero(~refiner.indices.any(axis=1))
    best = np.maximum.reduceat(uses, firsts).repeat(np.diff(firsts, append=len(uses)))
    kept = (uses >= np.minimum(least_uses, best)).nonzero()[0]
    kept = kept[np.argsort(symbols[kept, 1], kind="stable")]
    chances = refiner.chances[kept] / np.bincount(symbols[kept, 0], refiner.chances[kept]).take(
        symbols[kept, 0]
    )
    return symbols[kept].astype(np.int16), np.log(chances).astype(np.float16).astype(np.float32)


def _place_shares(posteriors: Array, nodes: Nodes, sentences: Sequence[Sentence]) -> Array:
    """(PLACES, families, most symbols)."""
    places = [
        PLACES.index(label[0]) for s in sentences for label in bioes_labels(s.chunks or [], len(s.words))
    ]
    counts = np.full((len(PLACES), nodes.families.max() + 1, posteriors.shape[1]), 0.1)
    np.add.at(counts, (np.array(places), nodes.families[nodes.word_tags]), posteriors)
    return (counts / counts.sum(axis=0)).astype(np.float32)


def _neighbours(grammar: Grammar, nodes: Nodes, sentences: Sequence[Sentence], folding: Folding) -> I8:
    """Seen over expected, for each kind of island, direction, nearest island, gap and category."""
    shape, scorer = grammar.neighbours.shape, WordScorer(grammar, folding)
    ratios, contexts = np.zeros((*shape[:4], grammar.tag_symbols)), []
    for sentence, first in zip(sentences, nodes.spans[nodes.tops, 0], strict=True):
        scores, is_sure = scorer.scores(sentence.words, [{tag: 1.0} for tag in sentence.tags or ()])
        families = nodes.families[nodes.word_tags[first : first + len(scores)]]
        kinds = is_sure, in_chunks(sentence.chunks or (), len(scores))
        contexts.append(np.array([nearest_islands(own, families, shape[2] - 1) for own in kinds]))
        for kind, (family, gap) in enumerate(contexts[-1][..., 1:-1]):
            np.add.at(ratios[kind, LEFT], (family[LEFT], gap[LEFT]), np.exp(scores[:-1]))
            np.add.at(ratios[kind, RIGHT], (family[RIGHT], gap[RIGHT]), np.exp(scores[1:]))
    by_category = np.add.reduceat(sibling_counts(grammar), grammar.first_symbols[:-1], axis=2)
    expected, seen = ratios @ by_category[:, None], np.zeros(shape)
    at_words = np.concatenate([each[..., :-1] for each in contexts], axis=3)
    lefts, rights = nodes.children[nodes.children[:, 1] != NOTHING].T
    for kind, (family, gap) in enumerate(at_words[..., nodes.spans[rights, 0]]):
        np.add.at(seen[kind, LEFT], (family[LEFT], gap[LEFT], nodes.categories[rights]), 1)
        np.add.at(seen[kind, RIGHT], (family[RIGHT], gap[RIGHT], nodes.categories[lefts]), 1)
    return (
        np.rint(NEIGHBOUR_SCALE * np.log((seen + _BACK_OFF) / (expected + _BACK_OFF)))
        .clip(-127, 127)
        .astype(np.int8)
    )


def read_grammar(
    sentences: Sequence[Sentence],
    folding: Folding,
    settings: Refinement,
    seed: int = 0,
    advance: Callable[[float], object] = bool,
) -> Grammar:
    nodes = binarised([sentence.tree for sentence in sentences if sentence.tree])
    hashes = word_hashes([word for sentence in sentences for word in sentence.words], folding)
    keys, numbers, counts = np.unique(
        hashes * len(nodes.tags) + nodes.word_tags, return_inverse=True, return_counts=True
    )
    is_kept = counts >= _LEAST_OCCURRENCES
    refiner = Refiner(nodes, np.where(is_kept, is_kept.cumsum() - 1, -1)[numbers], settings, seed)
    refiner.refine(advance)
    sizes, families = refiner.sizes[:-1], nodes.families.max() + 1
    if sizes.sum() > MOST_SYMBOLS:
        raise InputError(f"the treebank needs more than {MOST_SYMBOLS} symbols. Give it fewer labels.")
    exists, widest = np.arange(sizes.max()) < sizes[:, None], sizes[:families].max()
    grammar = Grammar(
        [list(name[1:]) if name[0] == PHRASE else [] for name in nodes.names],
        nodes.tags,
        nodes.families.astype(np.int16),
        exists.nonzero()[0].astype(np.int16),
        *_rules(refiner, settings.least_uses),
        roots=refiner.roots[exists].astype(np.float32),
        counts=(refiner.counts[exists] / len(hashes)).astype(np.float32),
        tag_shares=_in_255ths(refiner.tag_shares, widest),
        entries=keys[is_kept],
        entry_shares=_in_255ths(refiner.entry_shares, widest),
        place_shares=_place_shares(refiner.word_posteriors, nodes, sentences)[:, exists[:families]],
        sure_words=_sure_words(hashes, nodes.word_tags),
        neighbours=np.zeros((len(ISLANDS), 2, families + 1, GAPS, len(sizes)), np.int8),
    )
    return replace(grammar, neighbours=_neighbours(grammar, nodes, sentences, folding))
