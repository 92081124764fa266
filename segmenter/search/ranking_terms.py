"""`--mode terms`: what BM25 needs of a document or a query.

Characters give the recall that a short query needs. Words, and pairs of words, give the precision that a long
text needs; and a pair still matches where the other side was cut into one word.
`python -m benchmarks retrieval` scores them.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Array, Matrix, spread
from segmenter.cutting.long_words.table import bundled_table
from segmenter.cutting.passage import Passage, encoded
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.trie import Strings
from segmenter.native import item_kernel
from segmenter.search.parts import latin_parts
from segmenter.text.folding import fold_for_matching
from segmenter.text.memo import CodeMemo
from segmenter.text.properties import HAN, properties_of, to_codes, to_text, utf8_sizes

# A word of only these, such as 的, 什么 or 一个, gives its characters and nothing more. Model-labelled.
_GRAMMATICAL = to_codes(
    "的了是在和与有也就都而及或着被把为这那哪个些什么谁我你他她它们其此该一于以之从对向由等中上里不吗呢吧"
)
# The folding table's simplified forms keep these pairs apart, though writers use either for the other.
_VARIANTS = str.maketrans("著藉夥餈覆薹麴菸钜噁羶彷昇谘汙俬", "着借伙糍复苔曲烟巨恶膻仿升咨污私")


def _fold(codes: Array) -> I32:
    """Not by the model's own folding, so that an index does not depend on the model."""
    table, codes = bundled_table().folded, fold_for_matching(codes)
    simplified = np.where(codes < len(table), table.take(codes, mode="clip"), codes)
    for variant, usual in _VARIANTS.items():
        simplified[simplified == variant] = usual
    return simplified.astype(np.int32)


_folded = CodeMemo(_fold)
_is_alphanumeric = CodeMemo(lambda codes: np.array([each.isalnum() for each in to_text(codes)], np.int32))


def _folded_passage(passage: Passage) -> Passage:
    """With the same positions. Invisible characters have none, so they are left out."""
    codes = _folded(passage.codes)
    offsets = np.zeros(len(codes), np.int32)
    np.cumsum(utf8_sizes(codes)[:-1], dtype=np.int32, out=offsets[1:])
    return replace(passage, data=encoded(to_text(codes)), codes=codes, offsets=offsets, hides=False)


def _is_content(words: Strings) -> Array:
    codes = _folded(words.codes)
    return words.any_of(~np.isin(codes, _GRAMMATICAL) & (_is_alphanumeric(codes) != 0)) != 0


def _may_pair(words: Strings) -> U8:
    return (_is_content(words) & ~words.any_of(properties_of(words.codes) & HAN == 0)).view(np.uint8)


def _own_terms(words: Strings) -> tuple[I64, I32]:
    """How many each word gives, and their offsets: itself, its Latin parts, its Han pairs and characters."""
    owners = np.repeat(np.arange(len(words)), words.lengths)
    at = spread(np.zeros_like(words.lengths), words.lengths)
    is_han, lengths = properties_of(words.codes) & HAN != 0, words.lengths[owners]
    is_pair = is_han & np.roll(is_han, -1) & (at + 1 < lengths) & (lengths > 2)
    whole = np.column_stack([np.arange(len(words)), np.zeros_like(words.lengths), words.lengths])
    pairs, characters = (np.column_stack([owners, at, at + size]) for size in (2, 1))
    rows = np.vstack([whole[_is_content(words)], latin_parts(words), pairs[is_pair], characters[is_han]])
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    return np.bincount(rows[:, 0], minlength=len(words)), rows[:, 1:].astype(np.int32)


class _Words(NamedTuple):
    starts: I32
    ends: I32
    numbers: I32
    may_pair: U8  # by number
    bounds: Matrix[I32]  # by number: its rows of `offsets`
    offsets: Matrix[I32]


@item_kernel
def _list_terms(words: _Words, starts: I32, ends: I32, firsts: I32) -> int:
    """`firsts` gets each row's first term. A pair is always written, and counted only if there is one."""
    count = pair_start = pair_middle = 0
    for row in range(len(words.starts)):
        start, number, firsts[row] = words.starts[row] + 0, words.numbers[row], count
        starts[count], ends[count] = pair_start, words.ends[row]
        count += words.may_pair[number] * (pair_middle == start)
        pair_start, pair_middle = start, words.ends[row] * words.may_pair[number]
        for own in range(words.bounds[number, 0], words.bounds[number, 1]):
            starts[count], ends[count] = start + words.offsets[own, 0], start + words.offsets[own, 1]
            count += 1
    firsts[len(words.starts)] = count
    return count


def as_ranking_terms(tokens: Segmentation) -> Segmentation:
    assert tokens.vocabulary and tokens.numbers is not None
    bounds, offsets = tokens.vocabulary.ragged_column("ranking terms", _own_terms)
    may_pair = tokens.vocabulary.column("may pair", _may_pair)
    own = bounds.take(tokens.numbers, axis=0)
    room = len(tokens) + 1 + int(own[:, 1].sum() - own[:, 0].sum())
    (starts, ends), firsts = np.empty((2, room), np.int32), np.empty(len(tokens) + 1, np.int32)
    words = _Words(tokens.starts, tokens.ends, tokens.numbers, may_pair, bounds, offsets)
    count = _list_terms(words, starts, ends, firsts)
    spans = starts[:count], ends[:count], firsts.take(tokens.line_rows)
    return Segmentation(tokens.passage, *spans, respelled=_folded_passage(tokens.passage))
