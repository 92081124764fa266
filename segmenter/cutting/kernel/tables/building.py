"""Turning a model's weights and lexicon into the tables that the kernel reads.

Templates go four ways. The nearest characters, and adjacent pairs, each have one row that
holds their weights for every offset. Templates with few possible keys become plain arrays. Other
pairs share a double array. The rest, such as trigrams, share one hash table. A second stage has only arrays.
"""

import numpy as np

from segmenter.base.arrays import I8, I32, I64, U8, Array, aligned_zeros
from segmenter.base.errors import ModelError
from segmenter.cutting.kernel.tables.dense import MOST_ATOMS, Feature, dense_tables, is_dense, second_stage
from segmenter.cutting.kernel.tables.distant_pairs import distant_pairs, is_pair
from segmenter.cutting.kernel.tables.hashing import HashTable, build_table, salted_keys
from segmenter.cutting.kernel.tables.layout import (
    BASES,
    BASES_AT,
    BLOCK,
    CHAR_ROW,
    FIRST_PLANE,
    FOLDED_SHIFT,
    FORMULAS,
    HMM_AT,
    ID_SHIFT,
    PACKED_AT,
    Tables,
)
from segmenter.cutting.kernel.tables.lexicon import PAIR_WINDOW, lexicon_tables
from segmenter.cutting.kernel.tables.packed_columns import PackedColumn, packing_of, unpacking_plan
from segmenter.cutting.kernel.workspace import COLUMN_AT
from segmenter.model.features.classes import CLASSES, classes_of
from segmenter.model.features.columns import CharacterColumn, needed_for
from segmenter.model.features.extraction import Extractor
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.templates import MAX_REACH, RADIX, Template, values_of
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.text.folding import BLANK
from segmenter.text.memo import CODE_SPACE
from segmenter.text.properties import HAN, UNSEEN, properties_of

_CHAR_WINDOW: list[Template] = [(("char", offset),) for offset in (2, 1, 0, -1)]


def _character_atoms(features: list[Feature]) -> list[I64]:
    return [
        values[values < CODE_SPACE]
        for template, keys, _ in features
        if len(template) <= MOST_ATOMS
        for (column, _), values in zip(template, values_of(template, keys), strict=True)
        if column == "char"
    ]


def _alphabet(features: list[Feature], lexicon: Lexicon, hmm: Weights, first: I64) -> I64:
    """The characters that get an id of their own. Any other has the id of its class."""
    parts: list[Array] = [
        np.array([BLANK]),
        hmm.keys[0] % RADIX,
        lexicon.trie.codes,
        *_character_atoms(features),
    ]
    mentions = np.bincount(np.concatenate(parts))[:CODE_SPACE]
    alphabet = np.flatnonzero(mentions)
    mentions[first] += mentions.max()
    alphabet = alphabet[np.argsort(-mentions[alphabet], kind="stable")]  # common ones share pages
    if len(alphabet) + len(CLASSES) > 0x10000:
        raise ModelError("this model has over 65,000 different characters. Train it on fewer.")
    return alphabet


def _packed_characters(packing: list[PackedColumn], lexicon: Lexicon, alphabet: I64) -> I32:
    """By id. The first ids are the classes, for characters of which the lexicon knows nothing."""
    own = [each for each in packing if each.length == 1]
    columns = Extractor(lexicon, [each.column.name for each in own])(alphabet)
    classes, packed = np.arange(len(CLASSES)), np.zeros(len(CLASSES) + len(alphabet), np.int64)
    for column, _, shift, _ in own:
        unknown = column.compute(classes, 0 * classes) if isinstance(column, CharacterColumn) else 0 * classes
        packed |= np.append(unknown, columns[column.name]) << shift
    return packed.astype(np.int32)


def _char_rows(features: list[Feature], packed: I32, bases: I64, hmm_rows: I8, ids: I64) -> I8:
    rows = aligned_zeros(len(packed) * CHAR_ROW, np.int8).reshape(-1, CHAR_ROW)
    rows.view(np.int32)[:, PACKED_AT // 4], rows[:, HMM_AT:BASES_AT] = packed, hmm_rows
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


def _sparse_table(features: list[Feature]) -> tuple[HashTable, I64]:
    plan: list[int] = []
    for template, _, _ in features:
        plan.append(len(template))
        for column, offset in template:
            plan += [offset, 1] if column == "char" else [COLUMN_AT[column] + offset, 0]
    weights = np.concatenate([np.zeros((0, 4), np.int8), *(weights for _, _, weights in features)])
    values = weights.view(np.int32).astype(np.int64)
    table = build_table(salted_keys([keys for _, keys, _ in features]), values)
    return table, np.array([*plan, 0], np.int64)


def _without_repeats(characters: I64) -> tuple[I64, I32]:
    """`Tables.characters` and `Tables.blocks`."""
    kept: dict[bytes, int] = {}
    numbers = [
        kept.setdefault(block.tobytes(), len(kept)) for block in characters[FIRST_PLANE:].reshape(-1, BLOCK)
    ]
    blocks = np.append(np.arange(0, FIRST_PLANE, BLOCK), FIRST_PLANE + BLOCK * np.array(numbers))
    return np.append(characters[:FIRST_PLANE], np.frombuffer(b"".join(kept), np.int64)), blocks.astype(
        np.int32
    )


def build_tables(model: Model, weights: Weights) -> Tables:
    lexicon = model.lexicon if weights is model.crf else Lexicon()
    features = list(zip(weights.templates, weights.keys, weights.rows, strict=True))
    later = [feature for feature in features if feature[0] in weights.second_stage]
    in_second_stage = np.unique(np.concatenate([np.zeros(0, np.int64), *_character_atoms(later)]))
    alphabet = _alphabet(features, lexicon, model.hmm, first=in_second_stage)
    every: Array = np.arange(CODE_SPACE)
    folded, flags = model.folding(every).astype(np.int64), properties_of(every)
    ids = classes_of(every).astype(np.int64)
    ids[alphabet] = len(CLASSES) + np.arange(len(alphabet))
    seen: U8 = np.zeros(CODE_SPACE, np.uint8)
    seen[model.seen] = 1
    flags |= ((flags & HAN != 0) & (seen[folded] == 0)) * np.int32(UNSEEN)

    needed = {column.name for column in needed_for(weights.columns)}
    packing, used = packing_of(needed), [column for column in FORMULAS if column.name in needed]
    size = len(CLASSES) + len(alphabet)
    first = [feature for feature in features if feature[0] not in weights.second_stage]
    others = [feature for feature in first if feature[0] not in _CHAR_WINDOW + PAIR_WINDOW]
    large = [feature for feature in others if not is_dense(feature[0], size)]
    sparse = [feature for feature in large if not is_pair(feature[0])]
    bases, index, pairs, weighted_end, words = lexicon_tables(weights, lexicon, packing, ids, size)
    characters, blocks = _without_repeats(ids[folded] << ID_SHIFT | (folded ^ every) << FOLDED_SHIFT | flags)
    dense, dense_plans, dense_count = dense_tables(
        [each for each in others if is_dense(each[0], size)], ids, size
    )
    return Tables(
        characters,
        blocks,
        _char_rows(
            first,
            _packed_characters(packing, lexicon, alphabet),
            bases,
            _hmm_rows(model.hmm, alphabet),
            ids,
        ),
        index,
        pairs,
        weighted_end,
        words,
        dense,
        dense_plans,
        dense_count,
        distant_pairs([feature for feature in large if is_pair(feature[0])], ids, size),
        *_sparse_table(sparse),
        len(sparse),
        second_stage(later, weights.sure_lead, ids, len(CLASSES) + len(in_second_stage)),
        unpacking_plan(packing),
        len(packing),
        sum(1 << FORMULAS.index(column) for column in used),
        weights.transitions.ravel(),
        model.hmm.transitions.ravel(),
        weights.reach,
        len(lexicon.trie.level_ends())
        + 2 * MAX_REACH
        + sum(max(abs(at) for _, at in column.inputs) for column in used),
    )
