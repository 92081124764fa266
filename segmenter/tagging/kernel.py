"""`Labeller`'s work, compiled, for any label set.

What a word adds to its own labels is summed once for each different word. So are the rows that it gives its
neighbours. Only templates that read several words, or a word's context, are looked up in the text, and only
at the *doubts*: the words whose label is neither fixed nor sure from their own scores.

So each different word has a *record* of int32, padded to whole cache lines:

    | its own scores: `width` int16 | a row's offset for each neighbour's template | columns | sure label |
    0                       width / 2                                                               pitch
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I8, I16, I32, I64, Array, Matrix, aligned_zeros
from segmenter.cutting.kernel.tables.hashing import (
    TEMPLATE_SALT,
    HashTable,
    build_table,
    confirmed,
    home,
    salted_keys,
)
from segmenter.model.chain.viterbi import Trellis, Viterbi, advance_in_lanes, predecessor_in_lanes
from segmenter.model.features.templates import RADIX, Atom
from segmenter.model.weights import Weights
from segmenter.native import Packed, Struct, inlined, kernel, step
from segmenter.native.intrinsics import (
    address_of,
    count_ones,
    highest_bit,
    pointer_to,
    prefetch,
    select,
    shifted,
)
from segmenter.native.vectors import (
    bitcast,
    bits,
    convert,
    load,
    max_of_lanes,
    splat,
    store,
    vector_of,
    where,
)
from segmenter.tagging.features import CONTEXT_COLUMNS, WORD_COLUMNS, place_of

_STRIP = 64  # positions whose cache misses are overlapped
_LANES = 16
_LANE_NUMBERS = tuple(range(_LANES))
_NO_LABEL = -(1 << 15)  # below every score
_SALT, _ATOM_COUNT, _FIRST_ATOM = range(3)  # in a row of `_Plan.templates`
_OFFSET, _SLOT = range(2)  # in a row of `_Words.reads`
_ROWS_AHEAD = 6  # words by which fetching leads


class _Tables(NamedTuple):
    hashed: HashTable  # salted key, offset into `rows`
    rows: I8  # row 0 stands for no feature
    width: int  # of a row: the labels, rounded up to whole vectors
    pitch: int  # from one row to the next
    labels: int
    sure_lead: int


class _Plan(NamedTuple):
    """What `_find_rows` reads, and its working memory."""

    templates: Matrix[I64]  # a row each:  | salt | atoms | each atom's place in `columns` …
    columns: I32
    keys: I64  # scratch memory, by position in a strip
    entries: I64
    offsets: I32  # … and by template


@step
def _find_rows(tables: _Tables, plan: _Plan, first: int, size: int, offsets: I32) -> None:
    table, keys, entries = tables.hashed, pointer_to(plan.keys), pointer_to(plan.entries)
    for k in range(len(plan.templates)):
        template, own = pointer_to(plan.templates[k]), shifted(keys, k * _STRIP)
        for i in range(0, size, 4):
            key = splat(0, np.int64, 4)
            for atom in range(_FIRST_ATOM, _FIRST_ATOM + template[_ATOM_COUNT]):
                key = key * RADIX + load(plan.columns, template[atom] + first + i, 4)
            store(own, i, key * TEMPLATE_SALT + template[_SALT])
        for at in range(k * _STRIP, k * _STRIP + size):
            entries[at] = home(table, keys[at])
            prefetch(address_of(table.entries, entries[at]))
    for k in range(len(plan.templates)):
        for at in range(k * _STRIP, k * _STRIP + size):
            offsets[at] = table.entries[confirmed(table, keys[at], entries[at]) + 1]


@inlined
def _add_rows(tables: _Tables, offsets: I32, count: int, start: I16, target: Array) -> None:
    """target = start + the rows at every _STRIP-th offset."""
    for label in range(0, tables.width, _LANES):
        total, rows = load(start, label, _LANES), shifted(tables.rows, label)
        for k in range(count):
            total += convert(load(rows, offsets[k * _STRIP], _LANES), np.int16)
        store(target, label, total)


@inlined
def _sure_label(tables: _Tables, sums: I16) -> int:
    """The one label whose score is within the sure lead of the best, or else -1."""
    top, label, rivals = _NO_LABEL, 0, 0
    for first in range(0, tables.width, _LANES):
        is_label = vector_of(_LANE_NUMBERS, np.int16) < tables.labels - first
        top = max(top, max_of_lanes(where(is_label, load(sums, first, _LANES), _NO_LABEL)) + 0)
    for first in range(0, tables.width, _LANES):
        near = bits(convert(load(sums, first, _LANES), np.int32) > top - tables.sure_lead)
        near &= (1 << min(tables.labels - first, _LANES)) - 1
        label, rivals = select(near != 0, first + highest_bit(near | 1), label), rivals + count_ones(near)
    return label if rivals == 1 else -1


@kernel
def _fill_records(tables: Packed[_Tables], plan: _Plan, own: int, records: Matrix[I32]) -> None:
    """The first `own` templates are summed at the start of each record, and the others' offsets follow."""
    offsets, half = pointer_to(plan.offsets), tables.width // 2
    for first in range(0, len(records), _STRIP):
        size = min(_STRIP, len(records) - first)
        _find_rows(tables, plan, first, size, offsets)
        for i in range(size):
            record = pointer_to(records[first + i])
            sums = bitcast(record, np.int16)
            _add_rows(tables, shifted(offsets, i), own, sums, sums)
            record[records.shape[1] - 1] = _sure_label(tables, sums)
            for k in range(own, len(plan.templates)):
                record[half + k - own] = offsets[k * _STRIP + i]


class _Words(NamedTuple):
    numbers: I32  # by position
    records: Matrix[I32]  # by number
    context: Matrix[I32]  # a row for each of the first CONTEXT_COLUMNS, by position
    # A row each:  | offset | slot in a record, or ~ row of `context` |. First the atoms of the templates that
    # are looked up, and then the rows that neighbours give.
    reads: Matrix[I64]
    atoms: int


@step
def _list_doubts(words: _Words, fixed: I16, sure: I16, path: I16, doubts: I32) -> int:
    """Also puts every other word's label in `path`."""
    for at in range(len(path)):
        path[at] = select(fixed[at] >= 0, fixed[at] + 0, sure[np.uint32(words.numbers[at])] + 0)
    count = 0
    for at in range(len(path)):
        doubts[np.uint32(count)] = at
        count += path[at] < 0
    return count


@inlined
def _read(words: _Words, read: int, doubts: I32, size: int, values: I32) -> None:
    offset, slot, pitch = words.reads[read, _OFFSET], words.reads[read, _SLOT], words.records.shape[1]
    if slot < 0:
        column = shifted(pointer_to(words.context[~slot]), offset)
        for i in range(size):
            values[i] = column[doubts[i]]
    else:
        numbers, column = shifted(pointer_to(words.numbers), offset), shifted(pointer_to(words.records), slot)
        for i in range(size):
            values[i] = column[numbers[doubts[i]] * pitch]


@step
def _score(tables: _Tables, plan: _Plan, words: _Words, doubts: I32, size: int, scores: I32) -> None:
    """A strip of doubts. Also starts fetching the records of the next."""
    records, pitch, numbers = pointer_to(words.records), words.records.shape[1], pointer_to(words.numbers)
    offsets, count = pointer_to(plan.offsets), len(plan.templates)
    for read in range(words.atoms):
        _read(words, read, doubts, size, shifted(pointer_to(plan.columns), read * _STRIP))
    _find_rows(tables, plan, 0, size, offsets)
    for read in range(words.atoms, len(words.reads)):
        _read(words, read, doubts, size, shifted(offsets, count * _STRIP))
        count += 1
    for i in range(-_ROWS_AHEAD, size):
        for k in range(count if i + _ROWS_AHEAD < size else 0):
            prefetch(address_of(tables.rows, offsets[k * _STRIP + i + _ROWS_AHEAD]))
        if i < 0:
            continue
        for line in range(0, pitch, 16):
            prefetch(address_of(records, numbers[doubts[i + _STRIP]] * pitch + line))
        sums = bitcast(shifted(records, numbers[doubts[i]] * pitch), np.int16)
        _add_rows(tables, shifted(offsets, i), count, sums, shifted(scores, i * tables.width))


class _Path(NamedTuple):
    fixed: I16  # by position: a label, or -1
    sure: I16  # by number, likewise
    doubts: I32  # their positions; zeros after them, for a strip and one more
    scores: I32  # of a strip
    labels: I16  # by position: the result


@kernel
def _label(tables: Packed[_Tables], plan: _Plan, words: _Words, trellis: Trellis, path: _Path) -> None:
    """Viterbi, through each run of doubts from the label before it to the label after it.

    The way back is taken after a few runs, while their rows of the trellis are still in the cache.
    """
    count, width = _list_doubts(words, path.fixed, path.sure, path.labels, path.doubts), len(trellis.labels)
    doubts, labels, scores = pointer_to(path.doubts), pointer_to(path.labels), pointer_to(path.scores)
    best, settled, last = pointer_to(trellis.best), 0, -1
    for k in range(count):
        if k % _STRIP == 0:
            _score(tables, plan, words, shifted(doubts, k), min(_STRIP, count - k), scores)
        at, row = doubts[k] + 0, k - settled + 1
        before = shifted(best, select(at == last + 1, (row - 1) * width, 0))  # row 0 has no rivals
        own = shifted(scores, k % _STRIP * width)
        labels[at] = advance_in_lanes(trellis, before, labels[at - 1] + 0, own, shifted(best, row * width))
        last = at
        if k + 1 == count or (row >= _STRIP and doubts[k + 1] != at + 1):
            for back in range(row, 0, -1):
                at = doubts[settled + back - 1] + 0
                rivals = shifted(best, back * width)
                labels[at] = predecessor_in_lanes(trellis, rivals, labels[at] + 0, labels[at + 1] + 0)
            settled = k + 1


class CompiledLabeller:
    def __init__(self, weights: Weights, viterbi: Viterbi) -> None:
        self._templates, self._viterbi, labels = weights.templates, viterbi, len(weights.transitions)
        places = list(map(place_of, weights.templates))
        self._own = [k for k, place in enumerate(places) if place == 0]
        self._for_neighbours = [k for k, place in enumerate(places) if place]
        self._joint = [k for k, place in enumerate(places) if place is None]
        atoms = list(dict.fromkeys(atom for k in self._joint for atom in weights.templates[k]))
        self._joint_columns = sorted({name for name, _ in atoms} - set(CONTEXT_COLUMNS))
        self._width = width = viterbi.width
        self._columns_at = width // 2 + len(self._for_neighbours)
        slots = {name: self._columns_at + k for k, name in enumerate(self._joint_columns)}
        slots |= {name: ~row for row, name in enumerate(CONTEXT_COLUMNS)}
        reads = [(offset, slots[name]) for name, offset in atoms]
        given = [(places[k], width // 2 + slot) for slot, k in enumerate(self._for_neighbours)]
        self._reads, self._atoms = np.array([*reads, *given], np.int64).reshape(-1, 2), len(atoms)
        pitch, count = 16 if width == 16 else -(-width // 64) * 64, weights.feature_count
        # Common features share pages.
        support = np.concatenate(weights.support) if weights.support else np.zeros(count, np.uint8)
        row_of = np.empty(count, np.int64)
        row_of[np.argsort(~support, kind="stable")] = np.arange(1, count + 1)
        rows = aligned_zeros((count + 1) * pitch, np.int8)
        rows.reshape(-1, pitch)[row_of, :labels] = np.concatenate(weights.rows)
        keys = salted_keys(list(weights.keys))
        owners = np.repeat(range(len(places)), list(map(len, weights.keys)))
        is_joint = np.isin(owners, self._joint)  # those are probed all the time, so they get a small table
        sizes = width, pitch, labels, weights.sure_lead
        self._single_tables, self._joint_tables = (
            Struct(_Tables(build_table(keys[which], pitch * row_of[which, None]), rows, *sizes))
            for which in (~is_joint, is_joint)
        )
        self._joint_plans = self._template_plans(self._joint, lambda atom: atoms.index(atom) * _STRIP)

    def _template_plans(self, chosen: list[int], place: Callable[[Atom], int]) -> I64:
        templates = np.zeros((len(chosen), _FIRST_ATOM + max(map(len, self._templates))), np.int64)
        for row, k in zip(templates, chosen, strict=True):
            atoms = list(map(place, self._templates[k]))
            row[: _FIRST_ATOM + len(atoms)] = k + 1, len(atoms), *atoms
        return templates

    def _plan(self, templates: I64, columns: I32) -> _Plan:
        keys, entries = np.empty((2, len(self._templates) * _STRIP), np.int64)
        return _Plan(templates, columns, keys, entries, np.empty(len(keys), np.int32))

    def records(self, table: I32) -> I32:
        """From the WORD_COLUMNS of some different words: all that the kernel needs of each, padded."""
        end = self._columns_at + len(self._joint_columns)
        records = np.zeros((len(table), (end // 16 + 1) * 16), np.int32)
        records[:, self._columns_at : end] = table[:, list(map(WORD_COLUMNS.index, self._joint_columns))]
        templates = self._template_plans(
            self._own + self._for_neighbours, lambda atom: WORD_COLUMNS.index(atom[0]) * len(table)
        )
        plan = self._plan(templates, np.append(table.T, np.zeros(4, np.int32)))
        _fill_records(self._single_tables, plan, len(self._own), records)
        return records

    def label(self, numbers: I32, records: I32, sure: I16, context: I32, longest: int, fixed: I16) -> I16:
        """`sure` is by number, and must give the blank the edge label. `longest` is of the lines."""
        trellis = self._viterbi.trellis(longest + _STRIP)
        trellis.best[0] = trellis.best[0].min()
        plan = self._plan(self._joint_plans, np.zeros(self._atoms * _STRIP, np.int32))
        words = _Words(numbers, records, context, self._reads, self._atoms)
        doubts, scores = (
            np.zeros(len(numbers) + _STRIP + 1, np.int32),
            aligned_zeros(_STRIP * self._width, np.int32),
        )
        path = _Path(fixed, sure, doubts, scores, np.empty(len(numbers), np.int16))
        _label(self._joint_tables, plan, words, trellis, path)
        return path.labels
