"""Adding up the weights of positions `start` to `end` of a tile, four tags at a time."""

from segmenter.arrays import I32, I64, U16
from segmenter.decoding.fast.columns import CHAR
from segmenter.decoding.fast.hashing import confirmed, home
from segmenter.decoding.fast.tables import CHAR_ROW, DENSE_STEP, TEMPLATE_SALT, Tables
from segmenter.decoding.fast.workspace import DENSE_AT_ONCE, TILE_ROOM, Tile
from segmenter.features.templates import RADIX
from segmenter.jit import step
from segmenter.jit.intrinsics import add_lanes, address_of, combine_sixteen, prefetch, shifted, widened


@step
def score_windows(tables: Tables, tile: Tile, start: int, end: int) -> None:
    """The pair at j and the character at j + 1 add to positions j − 1 … j + 3, whose sums are a … d."""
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
def _index(plan: I64, columns: U16, indices: I32, size: int) -> None:
    first, second, third = shifted(columns, plan[1]), shifted(columns, plan[3]), shifted(columns, plan[5])
    base, by_first, by_second = plan[0], plan[2], plan[4]
    for i in range(0, size, 16):
        terms = shifted(first, i), shifted(second, i), shifted(third, i)
        combine_sixteen(shifted(indices, i), terms, (by_first, by_second), base)


@step
def score_dense(tables: Tables, tile: Tile, totals: I64, start: int, end: int) -> None:
    """totals = tile.scores + the dense templates, which come in sets of DENSE_AT_ONCE.

    Computing indices vectorises across positions, and adding weights across tags.
    """
    so_far, totals = shifted(tile.scores, start), shifted(totals, start)
    for first in range(0, tables.dense_count, DENSE_AT_ONCE):
        for k in range(DENSE_AT_ONCE):
            plan = shifted(tables.dense_plan, (first + k) * DENSE_STEP)
            _index(plan, shifted(tile.columns, start), shifted(tile.indices, k * TILE_ROOM), end - start)
        for i in range(end - start):
            total = so_far[i]
            for k in range(DENSE_AT_ONCE):
                total = add_lanes(total, widened(tables.dense, tile.indices[k * TILE_ROOM + i]))
            totals[i] = total
        so_far = totals


@step
def score_sparse(tables: Tables, tile: Tile, start: int, end: int) -> None:
    plan, keys, entries = tables.sparse_plan, tile.walkers.links, tile.walkers.entries
    for template in range(tables.sparse_count):
        for i in range(start, end):
            keys[i] = 0
        for atom in range(plan[0]):
            place = plan[2 + 2 * atom]
            for i in range(start, end):
                value = tile.folded[i + place] if plan[1 + 2 * atom] else tile.columns[i + place] + 0
                keys[i] = keys[i] * RADIX + value
        for i in range(start, end):
            keys[i] = keys[i] * TEMPLATE_SALT + template + 1
            entries[i] = home(tables.sparse, keys[i])
            prefetch(address_of(tables.sparse.entries, entries[i]))
        for i in range(start, end):
            weights = shifted(tables.sparse.entries, confirmed(tables.sparse, keys[i], entries[i]) + 1)
            tile.scores[i] = add_lanes(tile.scores[i], widened(weights, 0))
        plan = shifted(plan, 1 + 2 * plan[0])
