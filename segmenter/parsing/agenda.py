"""A priority queue of numbered items, as a binary heap in which an item's merit can be raised."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, I32, I64
from segmenter.native import inlined, step


class Agenda(NamedTuple):
    size: I64  # (1,)
    items: I32  # the heap, from index 1
    merits: F32  # likewise
    places: I32  # of each item in the heap, or 0


def new_agenda(items: int) -> Agenda:
    heap = np.empty(items + 1, np.int32), np.empty(items + 1, np.float32)
    return Agenda(np.zeros(1, np.int64), *heap, np.zeros(items, np.int32))


@inlined
def _put(agenda: Agenda, place: int, item: int, merit: float) -> None:
    agenda.items[place], agenda.merits[place], agenda.places[item] = item, merit, place


@step
def offer(agenda: Agenda, item: int, merit: float) -> None:
    """Add an item or, if it is waiting already, raise its merit."""
    place = agenda.places[item] + 0
    if not place:
        agenda.size[0] += 1
        place = agenda.size[0]
    while place > 1 and agenda.merits[place // 2] < merit:
        _put(agenda, place, agenda.items[place // 2], agenda.merits[place // 2])
        place //= 2
    _put(agenda, place, item, merit)


@step
def take_best(agenda: Agenda) -> int:
    best, size, place = agenda.items[1], agenda.size[0] - 1, 1
    item, merit = agenda.items[size + 1], agenda.merits[size + 1]
    while 2 * place <= size:
        child = 2 * place + (2 * place < size and agenda.merits[2 * place + 1] > agenda.merits[2 * place])
        if agenda.merits[child] <= merit:
            break
        _put(agenda, place, agenda.items[child], agenda.merits[child])
        place = child
    _put(agenda, place, item, merit)
    agenda.size[0], agenda.places[best] = size, 0
    return best + 0
