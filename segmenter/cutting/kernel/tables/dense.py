"""Templates with few possible keys, as plain arrays of weights.

Each array costs a load at every position. So small ones are summed into one, and two that read the same
columns one place apart share their rows.
"""

import math
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I8, I16, I64
from segmenter.cutting.kernel.tables.layout import DIGIT_SIZE, FIRST_ATOM, NARROW, SHARED, WIDE, SecondStage
from segmenter.cutting.kernel.workspace import COLUMN_AT
from segmenter.model.features.columns import COLUMNS
from segmenter.model.features.templates import RADIX, Template, values_of

MOST_ATOMS = 3  # beyond that a key is a hash
_MOST_KEYS, _MOST_SUMMED_KEYS, _BYTE = 1 << 21, 1 << 17, 1 << 8

Feature = tuple[Template, I64, I8]


class _Block(NamedTuple):
    atoms: Template
    weights: I16  # an axis for each atom, and one for the tags: of this position, and perhaps of the next

    @property
    def form(self) -> int:
        return SHARED if self.weights.shape[-1] == 8 else WIDE if np.abs(self.weights).max() > 127 else NARROW


def _ordered(atoms: Template) -> Template:
    """The column with most values comes last, so that keys which are common together share cache lines."""
    return tuple(sorted(set(atoms), key=lambda atom: (COLUMNS[atom[0]].size, atom)))


def _shape(atoms: Template, alphabet: int) -> list[int]:
    return [alphabet if column == "char" else COLUMNS[column].size for column, _ in atoms]


def _digits(atoms: Template) -> tuple[Template, Template] | None:
    """All atoms but the last, as two groups whose keys each fit a byte."""
    sizes = [COLUMNS[column].size for column, _ in atoms[:-1]]
    for at in reversed(range(max(len(sizes), 1))):
        if max(math.prod(sizes[:at]), math.prod(sizes[at:])) <= _BYTE:
            return atoms[:at], atoms[at:-1]
    return None


def is_dense(template: Template, alphabet: int) -> bool:
    atoms = _ordered(template)
    is_small = math.prod(_shape(atoms, alphabet)) <= _MOST_KEYS and _digits(atoms) is not None
    return is_small and len(atoms) == len(template) <= MOST_ATOMS


def _block(feature: Feature, ids: I64, alphabet: int) -> _Block:
    (template, keys, weights), indices = feature, {}
    atoms, valid = _ordered(template), (keys >= 0) & (keys < RADIX ** len(template))
    for atom, values in zip(template, values_of(template, keys), strict=True):
        valid &= values < COLUMNS[atom[0]].size
        indices[atom] = ids.take(values, mode="clip") if atom[0] == "char" else values
    block = np.zeros((*_shape(atoms, alphabet), 4), np.int16)
    block[tuple(indices[atom][valid] for atom in atoms)] = weights[valid]
    return _Block(atoms, block)


def _over(atoms: Template, block: _Block) -> I16:
    return np.expand_dims(block.weights, [at for at, atom in enumerate(atoms) if atom not in block.atoms])


def _sum(first: _Block, second: _Block) -> _Block:
    atoms = _ordered(first.atoms + second.atoms)
    total = _over(atoms, first) + _over(atoms, second)
    middle = total.max(axis=-1, keepdims=True) + total.min(axis=-1, keepdims=True) >> 1
    return _Block(atoms, total - middle)  # only differences count


def _merged(blocks: list[_Block], alphabet: int) -> list[_Block]:
    """Those that grow least go first."""

    def size(*pair: _Block) -> int:
        return math.prod(_shape(_ordered(pair[0].atoms + pair[-1].atoms), alphabet))

    pairs = [(size(a, b), max(size(a), size(b)), a, b) for a, b in combinations(blocks, 2)]
    for joint, largest, first, second in sorted(pairs, key=lambda pair: pair[0] - pair[1]):
        is_small = joint <= max(largest, _MOST_SUMMED_KEYS) and _digits(_ordered(first.atoms + second.atoms))
        if is_small and not ((both := _sum(first, second)).form == WIDE and joint > _MOST_SUMMED_KEYS):
            return _merged([*(b for b in blocks if b is not first and b is not second), both], alphabet)
    return blocks


def _shared(blocks: list[_Block]) -> list[_Block]:
    for own, following in permutations([block for block in blocks if block.form == NARROW], 2):
        later = following._replace(atoms=tuple((column, offset + 1) for column, offset in following.atoms))
        if (atoms := _ordered(own.atoms + later.atoms)) in (own.atoms, later.atoms):
            weights = np.concatenate(np.broadcast_arrays(_over(atoms, own), _over(atoms, later)), axis=-1)
            return _shared(
                [*(b for b in blocks if b is not own and b is not following), _Block(atoms, weights)]
            )
    return blocks


def _last_atom(atoms: Template) -> list[int]:
    column, offset = atoms[-1]
    return [1, offset] if column == "char" else [0, COLUMN_AT[column] + offset]


def _plan(block: _Block, place: int) -> list[int]:
    """`layout` draws it."""
    digits, plan = _digits(block.atoms), [place, block.form, *_last_atom(block.atoms)]
    assert digits
    plan += [math.prod(block.weights.shape[len(digits[0]) : -2]), block.weights.shape[-2]]
    for digit in digits:
        atoms = [each for name, at in digit for each in (COLUMN_AT[name] + at, COLUMNS[name].size)]
        plan += [len(digit), *atoms] + [0] * (DIGIT_SIZE - FIRST_ATOM - len(atoms))
    return plan


def dense_tables(features: list[Feature], ids: I64, alphabet: int) -> tuple[I8, I64, int]:
    """The arrays end to end, their plans likewise, and their number."""
    nothing = _Block((("class", 0),), np.zeros((COLUMNS["class"].size, 4), np.int16))  # the kernel needs one
    blocks = _shared(_merged([_block(feature, ids, alphabet) for feature in features], alphabet)) or [nothing]
    plan, arrays = list[int](), list[I8]()
    for block in sorted(blocks, key=lambda block: block.form == NARROW):  # so that all are aligned
        plan += _plan(block, sum(map(len, arrays)))
        arrays.append(block.weights.astype(np.int16 if block.form == WIDE else np.int8).ravel().view(np.int8))
    return np.concatenate(arrays), np.array(plan, np.int64), len(blocks)


def second_stage(features: list[Feature], sure_lead: int, ids: I64, other_id: int) -> SecondStage:
    """Few positions read these, so each template keeps an array of its own."""
    plan, arrays = list[int](), [np.zeros(1, np.int32)]
    for atoms, weights in (_block(feature, ids, other_id + 1) for feature in features):
        plan.append(sum(map(len, arrays)))
        for at, (column, offset) in enumerate(atoms[:-1]):
            plan += [COLUMN_AT[column] + offset, math.prod(weights.shape[at + 1 : -1])]
        plan += [0, 0] * (MOST_ATOMS - len(atoms)) + _last_atom(atoms)
        arrays.append(weights.astype(np.int8).view(np.int32).ravel())
    return SecondStage(
        np.concatenate(arrays), np.array([*plan, 0], np.int64), len(features), sure_lead, other_id
    )
