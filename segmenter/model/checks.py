"""Every shape and index of a model is checked here, because kernels do not check bounds."""

import math
from collections.abc import Collection

import numpy as np

from segmenter.base.arrays import Array
from segmenter.model.chain.viterbi import IMPOSSIBLE
from segmenter.model.features.columns import COLUMNS
from segmenter.model.features.default_templates import HMM_TEMPLATES
from segmenter.model.features.lexicon import FIELDS, MAX_WORD_LENGTH, Lexicon
from segmenter.model.features.templates import MAX_REACH
from segmenter.model.features.trie import Trie
from segmenter.model.model import Model
from segmenter.model.weights import MAX_TEMPLATES, MAX_TRANSITION, Weights
from segmenter.text.gaps import POSSIBLE_TRANSITIONS, TAGS, S
from segmenter.text.memo import CODE_SPACE

MAX_LABELS = 1000
_AT_ONCE = 1 << 13
_MOST_CHARACTERS, _MOST_LATER_KEYS = 1 << 16, 1 << 22


def require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what}")


def require_array(array: Array, dtype: type, shape: tuple[int, ...], what: str) -> None:
    require(array.dtype == dtype and array.shape == shape, f"shape of {what}")


def require_sorted(array: Array, dtype: type, what: str) -> None:
    require_array(array, dtype, (len(array),), what)
    require((array[1:] > array[:-1]).all(), f"order of {what}")


def require_below(array: Array, limit: int, what: str) -> None:
    require(array.min(initial=0) >= 0 and array.max(initial=0) < limit, what)


def check_weights(weights: Weights, columns: Collection[str], possible: Array) -> None:
    """`possible` says which transitions must be, and `columns` which the templates may read."""
    labels = len(possible)
    require(0 < len(weights.templates) <= MAX_TEMPLATES and all(weights.templates), "templates")
    require(len(set(weights.templates)) == len(weights.templates), "templates")
    require(weights.columns <= set(columns), "template columns")
    require(weights.reach <= MAX_REACH and 0 < weights.scale < np.inf, "template offsets or scale")
    require(0 <= weights.sure_lead < 1 << 16, "sure lead")
    for keys, rows in zip(weights.keys, weights.rows, strict=True):
        require_sorted(keys, np.int64, "feature keys")
        require_array(rows, np.int8, (len(keys), labels), "weights")
    for keys, support in zip(weights.keys, weights.support, strict=False):
        require_array(support, np.uint8, keys.shape, "feature counts")
        require_below(support, 48, "feature counts")
    require_array(weights.transitions, np.int32, (labels, labels), "transitions")
    require(((weights.transitions != IMPOSSIBLE) == possible).all(), "transitions")
    require_below(weights.transitions[possible] + MAX_TRANSITION, 2 * MAX_TRANSITION + 1, "transitions")


def _check_second_stage(model: Model, weights: Weights) -> None:
    """Only the CRF of a segmenter has one. Its templates become plain arrays, so they must have few keys."""
    later = weights.second_stage
    require(model.task == "segment" and weights is model.crf and not model.scorer, "second stage")
    require(set(later) < set(weights.templates), "second stage")
    for template in later:
        keys = math.prod(min(COLUMNS[column].size, _MOST_CHARACTERS) for column, _ in template)
        require(len(set(template)) == len(template) <= 3 and keys <= _MOST_LATER_KEYS, "second stage")


def _check_lexicon(lexicon: Lexicon) -> None:
    trie = lexicon.trie
    require_sorted(trie.edges, np.int64, "the lexicon")
    for first in range(0, len(trie), _AT_ONCE):  # large arrays would cost more to allocate than to fill
        part = Trie(trie.edges[first : first + _AT_ONCE])
        require_below(part.codes, CODE_SPACE, "characters in the lexicon")
        parents = part.parents
        require(
            parents[0] >= -1 and (parents < np.arange(first, first + len(part))).all(), "links in the lexicon"
        )
    require(len(trie.level_ends()) <= MAX_WORD_LENGTH + 1, "word lengths")
    for name, values in lexicon.values.items():
        require_array(values, np.uint8, (lexicon.size_of(name),), "the lexicon's values")
        require_below(values, FIELDS[name].size, "values in the lexicon")


def check_model(model: Model) -> None:
    """Raises ValueError."""
    require(
        all(isinstance(label, str) for label in model.labels) and len(model.labels) <= MAX_LABELS, "labels"
    )
    require(isinstance(model.edge, int) and 0 <= model.edge < len(model.labels), "edge label")
    require(model.task != "segment" or (model.labels, model.edge) == (TAGS, S), "labels")
    require(0 < model.temperature < np.inf, "temperature")
    for weights in filter(None, (model.crf, model.hmm)):
        require_array(weights.transitions, np.int32, (len(model.labels),) * 2, "transitions")
        possible = POSSIBLE_TRANSITIONS if model.task == "segment" else weights.transitions != IMPOSSIBLE
        check_weights(weights, model.COLUMN_NAMES, possible)
        # A chunker's labels constrain each other, so none can be sure alone.
        require(model.task != "chunk" or not weights.sure_lead, "sure lead")
        if weights.second_stage:
            _check_second_stage(model, weights)
    require(model.task != "segment" or model.hmm.templates == HMM_TEMPLATES, "HMM")
    _check_lexicon(model.lexicon)
    require_sorted(model.folding.variants, np.int32, "the folding")
    require_array(model.folding.standards, np.int32, model.folding.variants.shape, "the folding")
    require_sorted(model.seen, np.int32, "the characters")
    for codes in (model.folding.variants, model.folding.standards, model.seen):
        require_below(codes, CODE_SPACE, "characters")
    require_array(model.packed_words, np.uint8, (len(model.packed_words),), "the training words")
