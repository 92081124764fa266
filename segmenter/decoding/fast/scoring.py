"""Adding up the weights of positions `start` to `end` of a tile, four tags at a time."""

from segmenter.arrays import I64
from segmenter.decoding.fast.columns import CHAR
from segmenter.decoding.fast.hashing import confirmed, home
from segmenter.decoding.fast.tables import CHAR_ROW, DENSE_STEP, TEMPLATE_SALT, Tables
from segmenter.decoding.fast.workspace import Tile
from segmenter.features.templates import RADIX
from segmenter.jit import step
from segmenter.jit.intrinsics import add_lanes, shifted, widened


@step
def score_windows(tables: Tables, tile: Tile, start: int, end: int) -> None:
    """The pair at j and the character at j + 1 add to positions j − 1 … j + 3; a, b, c, d are the sums so far."""
    a = b = c = d = 0
    for j in range(start - 3, end + 1):
        char = shifted(tables.char_rows, tile.columns[CHAR + j + 1] * CHAR_ROW)
        pair = shifted(tables.pairs.entries, tile.pairs[j] + 2)
        tile.scores[j - 1] = add_lanes(a, add_lanes(widened(char, 0), widened(pair, 0)))
        a = add_lanes(b, add_lanes(widened(char, 1), widened(pair, 1)))
        b = add_lanes(c, add_lanes(widened(char, 2), widened(pair, 2)))
        c = add_lanes(d, add_lanes(widened(char, 3), widened(pair, 3)))
        d = widened(char, 4)


@step
def score_dense(tables: Tables, tile: Tile, totals: I64, start: int, end: int) -> None:
    """Two passes a template: the first vectorises across positions, the second across tags."""
    indices, scores = shifted(tile.indices, start), shifted(tile.scores, start)
    for template in range(tables.dense_count):
        plan: I64 = shifted(tables.dense_plan, template * DENSE_STEP)
        first, second = shifted(tile.columns, start + plan[1]), shifted(tile.columns, start + plan[3])
        third, weights = shifted(tile.columns, start + plan[5]), shifted(tables.dense, 4 * plan[0])
        by_first, by_second, by_third = plan[2], plan[4], plan[6]
        for i in range(end - start):
            indices[i] = first[i] * by_first + second[i] * by_second + third[i] * by_third
        for i in range(end - start):
            scores[i] = add_lanes(scores[i], widened(weights, indices[i]))
    for i in range(start, end):
        totals[i] = tile.scores[i]


@step
def score_sparse(tables: Tables, tile: Tile, start: int, end: int) -> None:
    plan = tables.sparse_plan
    for template in range(tables.sparse_count):
        for i in range(start, end):
            key = 0
            for atom in range(plan[0]):
                place = i + plan[2 + 2 * atom]
                key = key * RADIX + (tile.folded[place] if plan[1 + 2 * atom] else tile.columns[place] + 0)
            key = key * TEMPLATE_SALT + template + 1
            entry = confirmed(tables.sparse, key, home(tables.sparse, key))
            tile.scores[i] = add_lanes(tile.scores[i], widened(shifted(tables.sparse.entries, entry + 1), 0))
        plan = shifted(plan, 1 + 2 * plan[0])
