"""Computing the columns of a text with numpy, for training and for the plain path."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I64, U8, Array
from segmenter.model.features.classes import classes_of
from segmenter.model.features.columns import (
    FORMULA_REACH,
    CharacterColumn,
    FormulaColumn,
    StringColumn,
    needed_for,
)
from segmenter.model.features.lexicon import KINDS, LONG, Lexicon
from segmenter.model.features.templates import find
from segmenter.text.folding import BLANK
from segmenter.text.memo import CodeMemo

KindsAt = Callable[[I64, I64], U8]  # from where matches start, and their nodes
_BLANKS = np.full(FORMULA_REACH, BLANK, np.int32)
_ALWAYS = ("class", "starts_kind", "spans_kind", "ends_kind")  # the HMM fallback reads these


class HintedWord(NamedTuple):
    """Places where a word from outside the lexicon stands, and its values of some of the lexicon's fields."""

    length: int
    starts: I64
    values: Mapping[str, int]


def _note_words(columns: dict[str, Array], length: int, starts: I64, kinds: Array | np.uint8) -> None:
    """At each character, the longest and then most trusted word counts."""
    states = kinds + min(length, LONG) * KINDS
    np.maximum.at(columns["starts_kind"], starts, states)
    np.maximum.at(columns["ends_kind"][length - 1 :], starts, states)
    for offset in range(1, length - 1):
        np.maximum.at(columns["spans_kind"][offset:], starts, states)


class Extractor:
    def __init__(self, lexicon: Lexicon, names: Collection[str]) -> None:
        wanted = needed_for({*names, *_ALWAYS})
        self._lexicon = lexicon
        self._of_characters = [column for column in wanted if isinstance(column, CharacterColumn)]
        self._formulas = [column for column in wanted if isinstance(column, FormulaColumn)]
        self._of_strings: dict[int, list[StringColumn]] = {}
        for column in wanted:
            if isinstance(column, StringColumn):
                self._of_strings.setdefault(column.length, []).append(column)
        self._blank = [column.name for column in wanted if column.name != "char"]
        self._characters = CodeMemo(self._describe_characters, len(self._of_characters) + 1)

    def _describe_characters(self, folded: Array) -> Array:
        """Each one's columns, and last its node or -1."""
        lexicon = self._lexicon
        nodes = find(lexicon.trie.edges[: lexicon.trie.first_level_size()], folded.astype(np.int64))
        classes, rows = classes_of(folded), []
        for column in self._of_characters:
            values = np.zeros(len(folded), np.int64)
            values[nodes >= 0] = lexicon.field(column.field)[nodes[nodes >= 0]]
            rows.append(column.compute(classes, values))
        return np.stack([*rows, nodes], axis=1)

    def __call__(
        self, folded: Array, kinds_at: KindsAt | None = None, hinted: Iterable[HintedWord] = ()
    ) -> dict[str, Array]:
        """`folded` ends in blanks. `kinds_at` stands in for the lexicon's own kinds."""
        rows = np.zeros((len(self._blank), len(folded) + 2 * FORMULA_REACH), np.uint8)
        columns = dict(zip(self._blank, rows[:, FORMULA_REACH:-FORMULA_REACH], strict=True))
        columns["char"], characters = folded, self._characters(folded).T
        for column, values in zip(self._of_characters, characters, strict=False):
            columns[column.name][:] = values
        for length, starts, nodes in self._lexicon.trie.walk(folded, characters[-1]):
            kinds = kinds_at(starts, nodes) if kinds_at else self._lexicon.kinds.take(nodes)
            for string in self._of_strings.get(length, ()):
                values = kinds if string.field == "kinds" else self._lexicon.field(string.field).take(nodes)
                columns[string.name][starts] = values
            if length > 1 and len(words := kinds.nonzero()[0]):
                _note_words(columns, length, starts.take(words), kinds.take(words))
        for length, starts, given in hinted:
            if length > 1:
                _note_words(columns, length, starts, np.uint8(given["kinds"]))
            for string in self._of_strings.get(length, ()):
                if string.field != "kinds" and string.field in given:
                    columns[string.name][starts] = given[string.field]
        padded = dict(
            zip(self._blank, rows.view(np.int8), strict=True), char=np.concatenate([_BLANKS, folded, _BLANKS])
        )
        for formula in self._formulas:
            inputs = [
                padded[name][FORMULA_REACH + at : FORMULA_REACH + at + len(folded)]
                for name, at in formula.inputs
            ]
            columns[formula.name][:] = formula.formula(*inputs)
        return columns
