"""`Weights.scores` and Viterbi for words, compiled, for any label set.

What a word adds to its own labels is summed once for each different word. So are the rows that it gives its
neighbours. Only templates that read several words, or a word's context, are looked up at each position.

So each different word has a *record* of int32, padded to whole cache lines:

    | its own scores: `width` int16 | a row's offset for each neighbour's template | its columns |
    0                       width / 2                                   + len(places)
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I8, I16, I32, I64, Array, aligned_zeros
from segmenter.cutting.kernel.tables.hashing import (
    TEMPLATE_SALT,
    HashTable,
    build_table,
    confirmed,
    home,
    salted_keys,
)
from segmenter.jit import Struct, Tier, inlined, step
from segmenter.jit.intrinsics import address_of, pointer_to, prefetch, shifted
from segmenter.jit.vectors import bitcast, convert, load, splat, store
from segmenter.model.chain.viterbi import IMPOSSIBLE, Trellis, Viterbi, decode
from segmenter.model.features.templates import RADIX, Template
from segmenter.model.weights import Weights
from segmenter.tagging.features import CONTEXT_COLUMNS, TOKEN_REACH, WORD_COLUMNS

_STRIP = 64  # positions whose cache misses are overlapped
_ROOM = _STRIP + 2 * TOKEN_REACH + 4  # of a column, for a strip
_LANES, _CONTEXTS = 16, len(CONTEXT_COLUMNS)
# Of the bundled taggers. All other widths share one kernel, which is a little slower.
_COMPILED_WIDTHS = (16, 48, 96)
_SALT, _ATOM_COUNT, _FIRST_ATOM = range(3)  # in a row of `_Plan.templates`
_ROWS_AHEAD, _RECORDS_AHEAD = 6, _ROOM  # words by which fetching leads


class _Tables(NamedTuple):
    hashed: HashTable  # salted key, offset into `rows`
    rows: I8  # row 0 stands for no feature
    width: int  # of a row: the labels, rounded up to whole vectors
    pitch: int  # from one row to the next


class _Plan(NamedTuple):
    """What `_find_rows` reads, and its working memory."""

    templates: I64  # a row each:  | salt | atoms | each atom's place in `columns` …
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


def _fill_records(tables: _Tables, plan: _Plan, own: int, records: I32) -> None:
    """The first `own` templates are summed at the start of each record, and the others' offsets follow."""
    offsets, half = pointer_to(plan.offsets), tables.width // 2
    for first in range(0, len(records), _STRIP):
        size = min(_STRIP, len(records) - first)
        _find_rows(tables, plan, first, size, offsets)
        for i in range(size):
            record = pointer_to(records[first + i])
            sums = bitcast(record, np.int16)
            _add_rows(tables, shifted(offsets, i), own, sums, sums)
            for k in range(own, len(plan.templates)):
                record[half + k - own] = offsets[k * _STRIP + i]


class _Words(NamedTuple):
    numbers: I32  # by position
    records: I32  # by number
    places: I64  # of each neighbour whose offset a record holds
    joint_columns: int  # how many of its columns follow those, for the templates of several words
    context: I32  # a row for each of the first CONTEXT_COLUMNS, by position
    fixed: I64  # by position: a label, or -1


@step
def _score(tables: _Tables, plan: _Plan, words: _Words, first: int, size: int, scores: I32) -> None:
    records, pitch, half = pointer_to(words.records), words.records.shape[1], tables.width // 2
    offsets, numbers = pointer_to(plan.offsets), shifted(pointer_to(words.numbers), first)
    near, seen, values = shifted(numbers, -TOKEN_REACH), size + 2 * TOKEN_REACH, half + len(words.places)
    for column in range(words.joint_columns):
        own = shifted(pointer_to(plan.columns), (_CONTEXTS + column) * _ROOM)
        for i in range(seen):
            own[i] = records[near[i] * pitch + values + column]
    for column in range(len(words.context)):
        for i in range(seen):
            plan.columns[column * _ROOM + i] = words.context[column, first - TOKEN_REACH + i]
    _find_rows(tables, plan, TOKEN_REACH, size, offsets)
    for k in range(len(words.places)):
        near, own = shifted(numbers, words.places[k]), shifted(offsets, (len(plan.templates) + k) * _STRIP)
        for i in range(size):
            own[i] = records[near[i] * pitch + half + k]
    count = len(plan.templates) + len(words.places)
    for i in range(-_ROWS_AHEAD, size):
        for k in range(count if i + _ROWS_AHEAD < size else 0):
            prefetch(address_of(tables.rows, offsets[k * _STRIP + i + _ROWS_AHEAD]))
        if i < 0:
            continue
        coming = words.numbers[min(first + i + _RECORDS_AHEAD, len(words.numbers) - 1)]
        for line in range(0, pitch, 16):
            prefetch(address_of(records, coming * pitch + line))
        sums, own = bitcast(shifted(records, numbers[i] * pitch), np.int16), shifted(scores, i * tables.width)
        _add_rows(tables, shifted(offsets, i), count, sums, own)
        if words.fixed[first + i] >= 0:
            for label in range(0, tables.width, _LANES):
                store(own, label, splat(IMPOSSIBLE, np.int32, _LANES))
            own[words.fixed[first + i]] = 0


def _label(
    tables: _Tables, plan: _Plan, words: _Words, trellis: Trellis, spans: I64, scores: I32, path: I16
) -> None:
    """A few lines are scored and then decoded, so that their scores never leave the cache."""
    done = 0
    while done < len(spans):
        start, stop = spans[done, 0], done + 1
        while stop < len(spans) and spans[stop, 1] - start <= 2 * _STRIP:
            stop += 1
        for first in range(start, spans[stop - 1, 1], _STRIP):
            size = min(_STRIP, spans[stop - 1, 1] - first)
            _score(tables, plan, words, first, size, pointer_to(scores[first - start]))
        for line in range(done, stop):
            decode(trellis, scores[spans[line, 0] - start :], path[spans[line, 0] : spans[line, 1]])
        done = stop


def _place(template: Template) -> int | None:
    """The offset of the one word that a template reads, if it reads no more."""
    names, offsets = map(set, zip(*template, strict=True))
    return template[0][1] if len(offsets) == 1 and names.isdisjoint(CONTEXT_COLUMNS) else None


class CompiledLabeller:
    def __init__(self, weights: Weights, viterbi: Viterbi, tier: Tier) -> None:
        """Raises NoKernel, as its methods do."""
        build_table(
            np.zeros(1, np.int64), np.zeros((1, 1), np.int64), tier
        )  # so that it fails before long work
        self._templates, self._viterbi, labels = weights.templates, viterbi, len(weights.transitions)
        places = list(map(_place, weights.templates))
        self._own = [k for k, place in enumerate(places) if place == 0]
        self._for_neighbours = [k for k, place in enumerate(places) if place]
        self._joint = [k for k, place in enumerate(places) if place is None]
        self._places = np.array([places[k] for k in self._for_neighbours], np.int64)
        self._joint_columns = sorted(
            {name for k in self._joint for name, _ in weights.templates[k]} - set(CONTEXT_COLUMNS)
        )
        self._width = width = viterbi.width
        self.has_own_kernel = width in _COMPILED_WIDTHS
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
        self._single_tables, self._joint_tables = (
            Struct(_Tables(build_table(keys[which], pitch * row_of[which, None], tier), rows, width, pitch))
            for which in (~is_joint, is_joint)
        )
        self._joint_plans = self._template_plans(
            self._joint, [*CONTEXT_COLUMNS, *self._joint_columns], _ROOM, shifts=True
        )

    def _template_plans(self, chosen: list[int], names: Sequence[str], room: int, shifts: bool) -> I64:
        templates = np.zeros((len(chosen), _FIRST_ATOM + max(map(len, self._templates))), np.int64)
        for row, k in zip(templates, chosen, strict=True):
            atoms = [names.index(name) * room + offset * shifts for name, offset in self._templates[k]]
            row[: _FIRST_ATOM + len(atoms)] = k + 1, len(atoms), *atoms
        return templates

    def _plan(self, templates: I64, columns: I32) -> _Plan:
        keys, entries = np.empty((2, len(self._templates) * _STRIP), np.int64)
        return _Plan(templates, columns, keys, entries, np.empty(len(keys), np.int32))

    def records(self, table: I32, tier: Tier) -> I32:
        """From the WORD_COLUMNS of some different words: all that the kernel needs of each, padded."""
        values = self._width // 2 + len(self._for_neighbours)
        records = np.zeros((len(table), -(-(values + len(self._joint_columns)) // 16) * 16), np.int32)
        records[:, values : values + len(self._joint_columns)] = table[
            :, list(map(WORD_COLUMNS.index, self._joint_columns))
        ]
        templates = self._template_plans(
            self._own + self._for_neighbours, WORD_COLUMNS, len(table), shifts=False
        )
        plan = self._plan(templates, np.append(table.T, np.zeros(4, np.int32)))
        tier.require(_fill_records, self._single_tables, plan, len(self._own), records)
        return records

    def label(self, numbers: I32, records: I32, context: I32, spans: I64, fixed: I64, tier: Tier) -> I16:
        longest = int((spans[:, 1] - spans[:, 0]).max(initial=0))
        scores = aligned_zeros(max(longest, 2 * _STRIP) * self._width, np.int32).reshape(-1, self._width)
        plan = self._plan(
            self._joint_plans, np.zeros((_CONTEXTS + len(self._joint_columns)) * _ROOM, np.int32)
        )
        words = _Words(numbers, records, self._places, len(self._joint_columns), context, fixed)
        path, trellis = np.zeros(len(numbers), np.int16), self._viterbi.trellis(longest, self.has_own_kernel)
        tier.require(_label, self._joint_tables, plan, words, trellis, spans, scores, path)
        return path
