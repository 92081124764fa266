"""Compiling a model's weights and lexicon into the tables that the kernel reads.

Templates go four ways. Characters within two places, and adjacent pairs, each have one row that
holds their weights for every offset. Templates with few possible keys become plain arrays. Other
pairs share a double array. The rest, such as trigrams, share one hash table.
"""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I8, I32, I64, U8, Array, aligned_zeros
from segmenter.base.errors import ModelError
from segmenter.cutting.kernel.tables.dense import MOST_ATOMS, Feature, dense_tables, is_dense
from segmenter.cutting.kernel.tables.distant_pairs import DistantPairs, distant_pairs, is_pair
from segmenter.cutting.kernel.tables.hashing import HashTable, build_table
from segmenter.cutting.kernel.tables.lexicon import BASES, PAIR_WINDOW, lexicon_tables
from segmenter.cutting.kernel.tables.packed_columns import Slot, slots_of, unpacking_plan
from segmenter.cutting.kernel.workspace import COLUMN_AT
from segmenter.jit import Tier
from segmenter.model.features.classes import CLASSES, classes_of
from segmenter.model.features.columns import COLUMNS, CharacterColumn, FormulaColumn, needed_for
from segmenter.model.features.extraction import Extractor
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.templates import MAX_REACH, RADIX, Template, values_of
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.text.folding import BLANK, matching_table
from segmenter.text.memo import CODE_SPACE
from segmenter.text.properties import HAN, STRANGE, properties_of

# A character's entry in `characters`: its flags, then these two fields.
FOLDED_SHIFT, ID_SHIFT = 25, 46
# Bytes: weights for offsets 2, 1, 0, -1, -2; its facts; the HMM's weights; its bases in `pair_index`.
CHAR_ROW, FACTS_AT, HMM_AT, BASES_AT = 64, 20, 24, 32
FORMULAS = [column for column in COLUMNS.values() if isinstance(column, FormulaColumn)]
TEMPLATE_SALT = 0x5851F42D4C957F2D
_CHAR_WINDOW: list[Template] = [(("char", offset),) for offset in (2, 1, 0, -1, -2)]


class Tables(NamedTuple):
    characters: I64  # by code point
    matching: I32  # the same, for a user's words
    char_rows: I8  # by character id
    pair_index: I32  # a double array
    pairs: I8  # rows; the first is empty
    words: I64  # a double array of links: the lexicon from its third level on
    dense: I8  # four weights a key
    dense_plan: I64
    dense_count: int
    distant: DistantPairs
    sparse: HashTable  # salted key, weights
    sparse_plan: I64  # for each template: its atoms' number, then whether each is a character, and its place
    sparse_count: int
    slot_plan: I64
    slot_count: int
    formulas: int  # a bit for each that is needed
    moves: I32
    hmm_moves: I32
    reach: int
    context: int  # how far a score can depend on the text around it


def _character_atoms(features: list[Feature]) -> list[I64]:
    return [
        values[values < CODE_SPACE]
        for template, keys, _ in features
        if len(template) <= MOST_ATOMS
        for (column, _), values in zip(template, values_of(template, keys), strict=True)
        if column == "char"
    ]


def _alphabet(features: list[Feature], lexicon: Lexicon, hmm: Weights) -> I64:
    """The characters that get an id of their own. Any other has the id of its class."""
    parts: list[Array] = [
        np.array([BLANK]),
        hmm.keys[0] % RADIX,
        lexicon.trie.codes,
        *_character_atoms(features),
    ]
    mentions = np.bincount(np.concatenate(parts))[:CODE_SPACE]
    alphabet = np.flatnonzero(mentions)
    alphabet = alphabet[np.argsort(-mentions[alphabet], kind="stable")]  # common ones share pages
    if len(alphabet) + len(CLASSES) > 0x10000:
        raise ModelError("this model has over 65,000 different characters. Train it on fewer.")
    return alphabet


def _character_facts(slots: list[Slot], lexicon: Lexicon, alphabet: I64) -> I32:
    """By id. The first ids are the classes, for characters of which the lexicon knows nothing."""
    own = [slot for slot in slots if slot.length == 1]
    columns = Extractor(lexicon, [slot.column.name for slot in own])(alphabet)
    classes, facts = np.arange(len(CLASSES)), np.zeros(len(CLASSES) + len(alphabet), np.int64)
    for column, _, shift, _ in own:
        unknown = column.compute(classes, 0 * classes) if isinstance(column, CharacterColumn) else 0 * classes
        facts |= np.append(unknown, columns[column.name]) << shift
    return facts.astype(np.int32)


def _char_rows(features: list[Feature], facts: I32, bases: I64, hmm_rows: I8, ids: I64) -> I8:
    rows = aligned_zeros(len(facts) * CHAR_ROW, np.int8).reshape(-1, CHAR_ROW)
    rows.view(np.int32)[:, FACTS_AT // 4], rows[:, HMM_AT:BASES_AT] = facts, hmm_rows
    rows.view(np.int32)[:, BASES_AT // 4 :] = bases.reshape(-1, BASES)
    for template, keys, weights in features:
        if template in _CHAR_WINDOW:
            known = (keys >= 0) & (keys < CODE_SPACE)
            rows.reshape(len(rows), -1, 4)[ids[keys[known]], _CHAR_WINDOW.index(template)] = weights[known]
    return rows.ravel()


def _hmm_rows(hmm: Weights, alphabet: I64) -> I8:
    classes = np.append(np.arange(len(CLASSES)), classes_of(alphabet))
    every = {"char": np.append(np.full(len(CLASSES), -1), alphabet), "class": classes}
    padded = {name: np.pad(values, hmm.reach) for name, values in every.items()}
    return np.hstack([hmm.contribution(index, padded) for index in range(len(hmm.templates))])


def salted_keys(keys: list[I64]) -> I64:
    """The keys of several templates, made distinct from one another."""
    return np.concatenate(
        [np.zeros(0, np.int64), *(key * TEMPLATE_SALT + k + 1 for k, key in enumerate(keys))]
    )


def _sparse_table(features: list[Feature], tier: Tier) -> tuple[HashTable, I64]:
    plan: list[int] = []
    for template, _, _ in features:
        plan.append(len(template))
        for column, offset in template:
            plan += [1, offset] if column == "char" else [0, COLUMN_AT[column] + offset]
    weights = np.concatenate([np.zeros((0, 4), np.int8), *(weights for _, _, weights in features)])
    values = weights.view(np.int32).astype(np.int64)
    return build_table(salted_keys([keys for _, keys, _ in features]), values, tier), np.array(
        [*plan, 0], np.int64
    )


def compile_tables(model: Model, weights: Weights, tier: Tier) -> Tables:
    lexicon = model.lexicon if weights is model.crf else Lexicon()
    features = list(zip(weights.templates, weights.keys, weights.rows, strict=True))
    alphabet = _alphabet(features, lexicon, model.hmm)
    every: Array = np.arange(CODE_SPACE)
    folded, flags = model.folding(every).astype(np.int64), properties_of(every)
    ids = classes_of(every).astype(np.int64)
    ids[alphabet] = len(CLASSES) + np.arange(len(alphabet))
    seen: U8 = np.zeros(CODE_SPACE, np.uint8)
    seen[model.seen] = 1
    flags |= ((flags & HAN != 0) & (seen[folded] == 0)) * np.int32(STRANGE)

    needed = {column.name for column in needed_for(weights.columns)}
    slots, used = slots_of(needed), [column for column in FORMULAS if column.name in needed]
    size = len(CLASSES) + len(alphabet)
    others = [feature for feature in features if feature[0] not in _CHAR_WINDOW + PAIR_WINDOW]
    large = [feature for feature in others if not is_dense(feature[0], size)]
    sparse = [feature for feature in large if not is_pair(feature[0])]
    bases, index, pairs, words = lexicon_tables(weights, lexicon, slots, ids, size, tier)
    return Tables(
        ids[folded] << ID_SHIFT | folded << FOLDED_SHIFT | flags,
        matching_table(),
        _char_rows(
            features, _character_facts(slots, lexicon, alphabet), bases, _hmm_rows(model.hmm, alphabet), ids
        ),
        index,
        pairs,
        words,
        *dense_tables([feature for feature in others if is_dense(feature[0], size)], ids, size),
        distant_pairs([feature for feature in large if is_pair(feature[0])], ids, size, tier),
        *_sparse_table(sparse, tier),
        len(sparse),
        unpacking_plan(slots),
        len(slots),
        sum(1 << FORMULAS.index(column) for column in used),
        weights.transitions.ravel(),
        model.hmm.transitions.ravel(),
        weights.reach,
        len(lexicon.trie.level_ends())
        + 2 * MAX_REACH
        + sum(max(abs(at) for _, at in column.inputs) for column in used),
    )
