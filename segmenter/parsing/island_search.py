"""The island-driven search (after Ageno and Rodríguez, 2000): best first, outward from the surest words.

The agenda holds an edge with a direction. Taking B rightward opens every `A → • B • C`: it predicts each C,
and C's left corners, at B's end, and joins each C there that was taken leftward. Leftward is the mirror.
An edge that holds an island grows bottom-up. One in a gap waits until something predicts it.
An edge whose score improves is offered again, so a search that runs to the end is exact.
"""

from typing import Annotated, NamedTuple

import numpy as np

from segmenter.base.arrays import F32, I16, I32, I64, Bools, Cube, Matrix
from segmenter.native import inlined, kernel, step
from segmenter.parsing.agenda import Agenda, new_agenda, offer, take_best
from segmenter.parsing.chart import ABSENT, Charts, RuleIndex

LEFT, RIGHT = 0, 1


class Rules(NamedTuple):
    by_left: RuleIndex
    by_right: RuleIndex
    starts: Matrix[I32]  # (2, 2 · symbols + 1) by direction, ranges of `wanted`
    wanted: I16  # for each symbol the siblings that it may want that way; then for each its corner children
    roots: F32
    tops: I64  # the symbols that a tree may have at its top


class Guide(NamedTuple):
    """The merit of an edge and a direction is its score plus `growth` plus `spans`."""

    islands: I64  # (words + 1,) how many island words come before each place
    growth: Cube[F32]  # (2, words + 1, symbols) for an edge that would grow from that place
    spans: Matrix[F32]  # (words, words + 1)
    beam: float  # the search ends when no merit is within this of the best whole tree's


class Search(NamedTuple):
    chart: Cube[F32]
    agenda: Agenda
    taken: Annotated[Bools, 4]  # (2, words, words + 1, symbols)
    cells_taken: Cube[Bools]  # (2, words, words + 1) whether any was
    predicted: Cube[Bools]  # (2, words + 1, symbols) by direction: it may grow that way from that place
    expanded: Cube[Bools]  # likewise: its siblings are predicted there
    stack: I32  # (symbols,)


def rules_of(charts: Charts) -> Rules:
    symbols, (_, parents, lefts, rights, _) = len(charts.roots), charts.by_left
    starts, wanted = [], list[I16]()
    for own, sibling, corner in ((rights, lefts, rights), (lefts, rights, lefts)):
        keys = np.append(own, parents.astype(np.int64) + symbols)
        pairs = np.unique(keys * symbols + np.append(sibling, corner))
        starts.append(sum(map(len, wanted)) + pairs.searchsorted(np.arange(2 * symbols + 1) * symbols))
        wanted.append((pairs % symbols).astype(np.int16))
    return Rules(
        charts.by_left,
        charts.by_right,
        np.array(starts, np.int32),
        np.concatenate(wanted),
        charts.roots,
        (charts.roots > ABSENT).nonzero()[0],
    )


def new_search(chart: F32) -> Search:
    predicted, expanded = np.zeros((2, 2, *chart.shape[1:]), np.bool_)
    taken, cells_taken = np.zeros((2, *chart.shape), np.bool_), np.zeros((2, *chart.shape[:2]), np.bool_)
    stack = np.empty(chart.shape[2] + 1, np.int32)
    return Search(chart, new_agenda(2 * chart.size), taken, cells_taken, predicted, expanded, stack)


@step
def _offer_edge(search: Search, guide: Guide, first: int, end: int, symbol: int) -> None:
    words, _, symbols = search.chart.shape
    is_wanted = search.predicted[RIGHT, first, symbol] or search.predicted[LEFT, end, symbol]
    if is_wanted or guide.islands[end] > guide.islands[first]:
        for direction in range(2):
            growth = guide.growth[direction, end if direction == RIGHT else first, symbol]
            if growth > ABSENT:
                item = ((first * (words + 1) + end) * symbols + symbol) * 2 + direction
                offer(
                    search.agenda, item, search.chart[first, end, symbol] + growth + guide.spans[first, end]
                )


@inlined
def _wake(search: Search, guide: Guide, direction: int, place: int, symbol: int) -> None:
    """Offer the edges in the gap that waited for this prediction."""
    for width in range(1, (len(search.chart) - place if direction == RIGHT else place) + 1):
        first = place if direction == RIGHT else place - width
        if guide.islands[first + width] > guide.islands[first]:
            break
        was_offered = search.predicted[1 - direction, first + width if direction == RIGHT else first, symbol]
        if search.chart[first, first + width, symbol] > ABSENT and not was_offered:
            _offer_edge(search, guide, first, first + width, symbol)


@step
def _predict(search: Search, rules: Rules, guide: Guide, direction: int, place: int, symbol: int) -> None:
    """Top-down, from the siblings that `symbol` wants at `place` through their corners."""
    search.expanded[direction, place, symbol], search.stack[0], size = True, symbol, 1
    while size:
        size -= 1
        key = search.stack[size]
        for at in range(rules.starts[direction, key], rules.starts[direction, key + 1]):
            wanted = rules.wanted[at] + 0
            if not search.predicted[direction, place, wanted]:
                search.predicted[direction, place, wanted] = True
                _wake(search, guide, direction, place, wanted)
                search.stack[size] = wanted + len(rules.roots)
                size += 1


@step
def _join(
    search: Search, rules: Rules, guide: Guide, direction: int, first: int, end: int, symbol: int
) -> None:
    chart, index = search.chart, rules.by_left if direction == RIGHT else rules.by_right
    own, siblings = chart[first, end, symbol], index.rights if direction == RIGHT else index.lefts
    for width in range(1, (len(chart) - end if direction == RIGHT else first) + 1):
        near, far = (end, end + width) if direction == RIGHT else (first - width, first)
        if search.cells_taken[1 - direction, near, far]:
            start, stop = min(first, near), max(end, far)
            ready, others, cell = search.taken[1 - direction, near, far], chart[near, far], chart[start, stop]
            for rule in range(index.starts[symbol], index.starts[symbol + 1]):
                if ready[siblings[rule]]:
                    score, parent = own + others[siblings[rule]] + index.scores[rule], index.parents[rule] + 0
                    if score > cell[parent]:
                        cell[parent] = score
                        _offer_edge(search, guide, start, stop, parent)


@kernel
def grow_islands(search: Search, rules: Rules, guide: Guide) -> None:
    (words, _, symbols), chart, agenda, best = search.chart.shape, search.chart, search.agenda, ABSENT
    for first in range(words):
        for symbol in range(symbols):
            if chart[first, first + 1, symbol] > ABSENT:
                _offer_edge(search, guide, first, first + 1, symbol)
    while agenda.size[0] and agenda.merits[1] >= best + guide.spans[0, words] - guide.beam:
        item = take_best(agenda)
        direction, symbol, cell = item % 2, item // 2 % symbols, item // 2 // symbols
        first, end = cell // (words + 1), cell % (words + 1)
        search.taken[direction, first, end, symbol] = search.cells_taken[direction, first, end] = True
        place, beside = (end, end) if direction == RIGHT else (first, first - 1)
        if (
            guide.islands[beside + 1] == guide.islands[beside]
            and not search.expanded[direction, place, symbol]
        ):
            _predict(search, rules, guide, direction, place, symbol)
        _join(search, rules, guide, direction, first, end, symbol)
        if first == 0 if direction == RIGHT else end == words:  # only then can a whole tree have come of it
            for top in rules.tops:
                best = max(best, chart[0, words, top] + rules.roots[top])
