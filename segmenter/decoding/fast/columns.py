"""The columns of a tile: what `features.characters` and `features.lexicon` define, compiled."""

import numpy as np

from segmenter.arrays import I32, U16
from segmenter.decoding.fast.hashing import confirmed, home
from segmenter.decoding.fast.tables import CHAR_ROW, FOLDED_SHIFT, ID_SHIFT, TRAITS_AT, Tables
from segmenter.decoding.fast.walking import advance, enlist, value_of
from segmenter.decoding.fast.workspace import COLUMN_AT, Tile
from segmenter.features.lexicon import KINDS, LONG
from segmenter.features.templates import RADIX
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import address_of, load_word, prefetch, select
from segmenter.text.folding import BLANK

CHAR, CLASS, ROLE, GROUP, SOLO, REPEAT = (
    COLUMN_AT[n] for n in ("char", "class", "role", "group", "solo", "repeat")
)
STARTS, SPANS, ENDS = (COLUMN_AT[name] for name in ("starts", "spans", "ends"))
STARTS_KIND, SPANS_KIND, ENDS_KIND = (COLUMN_AT[f"{name}_kind"] for name in ("starts", "spans", "ends"))
VARIETY2, VARIETY3, VARIETY4 = (COLUMN_AT[f"variety{length}"] for length in (2, 3, 4))


@step
def look_up_characters(tables: Tables, codes: I32, tile: Tile, size: int) -> None:
    """Also starts fetching each pair's entry, which is the load most likely to miss the cache."""
    columns = tile.columns
    for i in range(size):
        entry = tables.characters[codes[i]]
        tile.folded[i], columns[CHAR + i] = entry >> FOLDED_SHIFT & 0x1FFFFF, entry >> ID_SHIFT
        tile.indices[i] = load_word(tables.char_rows, (entry >> ID_SHIFT) * CHAR_ROW + TRAITS_AT)
    for i in range(size - 1):
        tile.pairs[i] = home(tables.pairs, tile.folded[i] * RADIX + tile.folded[i + 1])
        prefetch(address_of(tables.pairs.entries, tile.pairs[i]))
    for i in range(size):
        traits = tile.indices[i]
        columns[CLASS + i], columns[ROLE + i] = traits & 0xFF, traits >> 8 & 0xFF
        columns[GROUP + i], columns[SOLO + i] = traits >> 16 & 0xFF, traits >> 24 & 0xFF
    for i in range(size - 2):
        here = tile.folded[i + 2]
        repeats = (here == tile.folded[i + 1]) + 2 * (here == tile.folded[i])
        columns[REPEAT + i + 2] = repeats * (here != BLANK)


@inlined
def note_match(columns: U16, start: int, length: int, kind: int) -> None:
    state = np.uint16(select(kind > 0, min(length, LONG) * KINDS + kind, 0))
    last = start + length - 1
    columns[STARTS_KIND + start] = max(columns[STARTS_KIND + start], state)
    columns[ENDS_KIND + last] = max(columns[ENDS_KIND + last], state)
    inner = start + 1
    while inner < last:
        columns[SPANS_KIND + inner] = max(columns[SPANS_KIND + inner], state)
        inner += 1


@step
def match_lexicon(tables: Tables, tile: Tile, size: int) -> None:
    """The pair probe is the walk's first step. The last two positions start no word."""
    columns, folded, walkers, count = tile.columns, tile.folded, tile.walkers, 0
    for i in range(size):
        columns[SPANS_KIND + i] = columns[VARIETY3 + i] = columns[VARIETY4 + i] = 0
    for i in range(size - 2):
        pair = confirmed(tables.pairs, folded[i] * RADIX + folded[i + 1], tile.pairs[i])
        link = tables.pairs.entries[pair + 1]
        tile.pairs[i], columns[VARIETY2 + i] = pair, value_of(link)
        count = enlist(walkers, count, i, link, folded[i + 2])
    for i in range(size - 2):
        kind = columns[VARIETY2 + i] & KINDS - 1
        columns[STARTS_KIND + i] = columns[ENDS_KIND + i + 1] = 2 * KINDS + kind if kind else 0
        columns[VARIETY2 + i] //= KINDS
    length = 3
    while count:
        advance(tables.words, folded, walkers, count, length)
        walking, count = count, 0
        for k in range(walking):
            start, link = walkers.starts[k], walkers.links[k]
            note_match(columns, start, length, link & KINDS - 1)
            if length <= 4:
                columns[(VARIETY3 if length == 3 else VARIETY4) + start] = value_of(link) // KINDS
            if start + length < size:
                count = enlist(walkers, count, start, link, folded[start + length])
        length += 1


@step
def derive_lengths(columns: U16, size: int) -> None:
    for i in range(size):
        columns[STARTS + i] = columns[STARTS_KIND + i] // KINDS
        columns[SPANS + i] = columns[SPANS_KIND + i] // KINDS
        columns[ENDS + i] = columns[ENDS_KIND + i] // KINDS
