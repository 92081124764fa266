"""Finding the gaps of a tile that are in doubt, and adding the second stage's weights after each."""

import numpy as np

from segmenter.base.arrays import I32, I64
from segmenter.cutting.kernel.bit_lists import list_bits
from segmenter.cutting.kernel.scoring import as_scores
from segmenter.cutting.kernel.tables.layout import (
    FIRST_AT,
    FIRST_FACTOR,
    ROWS_AT,
    SECOND_AT,
    SECOND_FACTOR,
    SECOND_STAGE_PLAN_SIZE,
    THIRD_AT,
    THIRD_IS_CHARACTER,
    SecondStage,
)
from segmenter.cutting.kernel.workspace import LANES, Tile
from segmenter.model.doubts import ending_lead, is_in_doubt, starting_lead
from segmenter.native import inlined, step
from segmenter.native.intrinsics import add_lanes, address_of, prefetch, shifted
from segmenter.native.vectors import (
    Vector,
    bitcast,
    bits,
    gather,
    load,
    max_of_lanes,
    shuffle,
    splat,
    store,
    window,
)

_AT_ONCE = 32  # doubts whose rows are fetched together; a tile has room for so many of every template


@inlined
def _by_tag(totals: I64, i: int) -> tuple[Vector, Vector, Vector, Vector]:
    """The scores of B, M, E and S at eight positions."""
    halves = load(bitcast(totals, np.int32), 2 * i, 16)
    low, high = shuffle(halves, "0 2 4 6 8 10 12 14"), shuffle(halves, "1 3 5 7 9 11 13 15")
    return low << 16 >> 16, low >> 16, high << 16 >> 16, high >> 16


@inlined
def _list_doubts(
    sure_lead: int, tile: Tile, totals: I64, start: int, end: int, ended: int, doubts: I32
) -> int:
    count, earlier = 0, splat(ended, np.int32, 8)
    for first in range(start, end, LANES):
        found = 0
        for shift in range(0, LANES, 8):
            i = first + shift
            b, m, e, s = _by_tag(totals, i)
            ending = ending_lead(b, m, e, s)
            leads, earlier = window(earlier, ending, 7) + starting_lead(b, m, e, s), ending
            before, after = load(tile.folded, i - 1, 8), load(tile.folded, i, 8)
            found |= bits(is_in_doubt(leads, sure_lead, before, after)) << shift
        count = list_bits(found & (1 << min(end - first, LANES)) - 1, first, doubts, count)
    return count


@inlined
def _find_rows(stage: SecondStage, plan: I64, tile: Tile, doubts: I32, count: int, places: I32) -> None:
    firsts, seconds = shifted(tile.columns, plan[FIRST_AT]), shifted(tile.columns, plan[SECOND_AT])
    rows_at, first_factor, second_factor = plan[ROWS_AT], plan[FIRST_FACTOR], plan[SECOND_FACTOR]
    is_character, third_at = plan[THIRD_IS_CHARACTER], plan[THIRD_AT]
    for k in range(count):
        at = doubts[k]
        third = (
            min(tile.ids[at + third_at] + 0, stage.other_id)
            if is_character
            else tile.columns[at + third_at] + 0
        )
        place = rows_at + firsts[at] * first_factor + seconds[at] * second_factor + third
        prefetch(address_of(stage.rows, place))
        places[k] = place


@step
def score_doubts(stage: SecondStage, tile: Tile, totals: I64, start: int, end: int, ended: int) -> int:
    """`ended` is the first stage's `ending_lead` before `start`. Returns the same for the next tile."""
    doubts, places, sums = tile.scratch.positions, tile.scratch.int32s, tile.scratch.int64s
    count = _list_doubts(stage.sure_lead, tile, totals, start, end, ended, doubts)
    b, m, e, s = _by_tag(totals, end - 1)
    ended = max_of_lanes(shuffle(ending_lead(b, m, e, s), "0")) + 0
    store(doubts, count, splat(start, np.int32, 4))  # so that the last vector reads real rows
    for first in range(0, count, _AT_ONCE):
        own, size = shifted(doubts, first), min(count - first, _AT_ONCE)
        for template in range(stage.templates):
            plan = shifted(stage.plan, template * SECOND_STAGE_PLAN_SIZE)
            _find_rows(stage, plan, tile, own, size + 3 & ~3, shifted(places, template * _AT_ONCE))
        for k in range(0, size, 4):
            total = splat(0, np.int16, 16)
            for template in range(stage.templates):
                total += as_scores(gather(stage.rows, places, template * _AT_ONCE + k, 4))
            store(bitcast(sums, np.int16), 4 * k, total)
        for k in range(size):
            totals[own[k]] = add_lanes(totals[own[k]], sums[k])
    return ended
