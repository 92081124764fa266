"""Templates of two characters that have no rows in `pairs`, such as a character's two neighbours."""

import numpy as np

from segmenter.base.arrays import I64
from segmenter.cutting.kernel.tables.dense import Feature
from segmenter.cutting.kernel.tables.double_array import place_edges
from segmenter.cutting.kernel.tables.layout import BASES, DistantPairs
from segmenter.cutting.kernel.tables.lexicon import known_pairs
from segmenter.model.features.templates import RADIX, Template


def is_pair(template: Template) -> bool:
    return [column for column, _ in template] == ["char", "char"]


def distant_pairs(features: list[Feature], ids: I64, size: int) -> DistantPairs:
    """`size` is the number of ids."""
    plan, edges = list[int](), [np.zeros((3, 0), np.int64)]
    for number, feature in enumerate(features):
        (keys, weights), first_base = known_pairs(feature), number * size * BASES
        plan += [*(offset for _, offset in feature[0]), first_base]
        firsts, seconds = ids[keys // RADIX], ids[keys % RADIX]
        nodes = first_base + firsts * BASES + seconds % BASES
        edges.append(np.stack([nodes, seconds, weights.view(np.int32).ravel()]))
    nodes, seconds, values = np.hstack(edges)
    bases, room = place_edges(nodes, seconds // BASES, len(features) * size * BASES, size)
    entries = np.zeros(room, np.int64)
    entries[bases[nodes] + seconds // BASES] = values << 32 | seconds
    return DistantPairs(bases.astype(np.int32), entries, np.array(plan, np.int64), len(features))
