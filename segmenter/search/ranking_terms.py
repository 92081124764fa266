"""`--mode terms`: what BM25 needs of a document or a query.

Characters give the recall that a short query needs. Words, and pairs of words, give the precision that a long
text needs; and a pair still matches where the other side was cut into one word.
`python -m benchmarks retrieval` scores them.
"""

from dataclasses import replace

import numpy as np

from segmenter.base.arrays import I32, I64, U8, Array, spread
from segmenter.cutting.long_words.table import bundled_table
from segmenter.cutting.passage import Passage
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.trie import Strings
from segmenter.native import item_kernel
from segmenter.search.listing import Terms, Words, add_inner, as_tokens, room_for, words_of
from segmenter.search.parts import latin_parts
from segmenter.text.folding import fold_for_matching
from segmenter.text.memo import CodeMemo
from segmenter.text.properties import HAN, properties_of, to_codes, to_text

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


@item_kernel
def _encode(codes: I32, data: U8, offsets: I32) -> int:
    """As UTF-8. Returns its size."""
    at = 0
    for i in range(len(codes)):
        code, offsets[i] = codes[i], at
        if code < 0x80:
            data[at], at = code, at + 1
            continue
        size = 2 + (code >= 0x800) + (code >= 0x10000)
        data[at] = 0xF00 >> size & 0xFF | code >> 6 * (size - 1)
        for k in range(1, 4):  # one too many does no harm
            data[at + k] = 0x80 | code >> max(6 * (size - 1 - k), 0) & 0x3F
        at += size
    return at


def _folded_passage(passage: Passage) -> Passage:
    """With the same positions. Invisible characters have none, so they are left out."""
    codes = _folded(passage.codes)
    data, offsets = np.empty(4 * len(codes), np.uint8), np.empty(len(codes), np.int32)
    size = _encode(codes, data, offsets)
    return replace(passage, data=data[:size].tobytes(), codes=codes, offsets=offsets, hides=False)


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


@item_kernel
def _list_terms(words: Words, may_pair: U8, terms: Terms) -> int:
    """`may_pair` is by number. A pair is always written, and counted only if there is one."""
    count = pair_start = pair_middle = 0
    for row in range(len(words.starts)):
        start, end, pairs = words.starts[row] + 0, words.ends[row], may_pair[words.numbers[row]]
        terms.firsts[row], terms.starts[count], terms.ends[count] = count, pair_start, end
        count = add_inner(words, row, terms, count + pairs * (pair_middle == start))
        pair_start, pair_middle = start, end * pairs
    terms.firsts[len(words.starts)] = count
    return count


def as_ranking_terms(tokens: Segmentation) -> Segmentation:
    assert tokens.vocabulary
    words = words_of(tokens, "ranking terms", _own_terms)
    terms = room_for(words, len(tokens) + 1)
    _list_terms(words, tokens.vocabulary.column("may pair", _may_pair), terms)
    return replace(as_tokens(terms, tokens), respelled=_folded_passage(tokens.passage))
