"""The columns of word segmentation. Each is defined here once: its name, range and source.

Training, the plain path, the kernel and the model's checks all follow from COLUMNS.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import numpy as np

from segmenter.base.arrays import Array, Ints
from segmenter.base.records import record
from segmenter.model.features import lexicon, unigram
from segmenter.model.features.classes import CLASSES, HAN_CLASS
from segmenter.model.features.frequencies import MOST_WORTH
from segmenter.model.features.lexicon import FIELDS, KIND_BITS, KIND_NAMES, KINDS, LONG
from segmenter.model.features.templates import Template, parse_templates
from segmenter.native import inlined
from segmenter.text.folding import BLANK
from segmenter.text.memo import CODE_SPACE

LONGEST_STRING = 4
FORMULA_REACH = 4  # how far a formula may look to either side


@record
class Column:
    name: str
    size: int  # its values are below this


@record
class CharacterColumn(Column):
    """Depends on one character: on its class, and on its value of a lexicon's `field`."""

    field: str
    compute: Callable[[Array, Array], Array]


@record
class StringColumn(Column):
    """The lexicon's `field` for the string of `length` characters that starts here."""

    field: str
    length: int


@record
class MatchColumn(Column):
    """The length and kind of the longest known word that starts at, spans, or ends at a character."""


@record
class FormulaColumn(Column):
    """A step over the values of earlier columns. It gets vectors of int8, or of int32 for characters."""

    inputs: Template
    formula: Callable[..., Any]


def _cluster_or_class(classes: Array, clusters: Array) -> Array:
    return np.where((classes == HAN_CLASS) & (clusters > 0), clusters + len(CLASSES), classes)


@inlined
def _repeats(here: Ints, before: Ints, before_that: Ints) -> Ints:
    return ((here == before) + 2 * (here == before_that)) * (here != BLANK)


@inlined
def _match_length(state: Ints) -> Ints:
    return state >> KIND_BITS


def _formula(name: str, size: int, inputs: str, formula: Any) -> Column:
    return FormulaColumn(name, size, parse_templates(inputs)[0], formula)


def _unigram_rounds(side: str, words: str, sign: int) -> Iterator[Column]:
    yield _formula(f"{side}1", MOST_WORTH + 1, words, unigram.first_round)
    for done in range(1, unigram.ROUNDS):
        steps = " ".join(f"{side}{done}[{sign * away}]" for away in (1, 2, 3))
        yield _formula(f"{side}{done + 1}", MOST_WORTH + 1, f"{words} {steps}", unigram.later_round)


def _clusters(name: str, field: str) -> Column:
    return CharacterColumn(name, len(CLASSES) + FIELDS[field].size, field, _cluster_or_class)


def _strings(field: str, lengths: Iterable[int]) -> Iterator[Column]:
    return (StringColumn(f"{field}{length}", FIELDS[field].size, field, length) for length in lengths)


_LEFT, _RIGHT = f"left{unigram.ROUNDS}", f"right{unigram.ROUNDS}"
_PLACES = ("starts", "spans", "ends")
_DEFINITIONS = (
    Column("char", CODE_SPACE),  # the folded text itself
    CharacterColumn("class", len(CLASSES), "kinds", lambda classes, _: classes),
    _clusters("role", "roles"),
    _clusters("group", "groups"),
    StringColumn("solo", FIELDS["kinds"].size, "kinds", 1),
    *_strings("variety", lexicon.VARIETY_LENGTHS),
    *_strings("frequency", range(1, LONGEST_STRING + 1)),
    *_strings("gain", range(2, LONGEST_STRING + 1)),
    *_strings("worth", range(2, LONGEST_STRING + 1)),
    *(MatchColumn(f"{place}_kind", (LONG + 1) * KINDS) for place in _PLACES),
    *(_formula(place, LONG + 1, f"{place}_kind[0]", _match_length) for place in _PLACES),
    _formula("repeat", 4, "char[0] char[-1] char[-2]", _repeats),
    *_unigram_rounds("left", "worth2[-2] worth3[-3] worth4[-4]", -1),
    *_unigram_rounds("right", "worth2[0] worth3[0] worth4[0]", 1),
    _formula(
        "margin",
        unigram.MARGINS,
        "worth2[-1] worth3[-2] worth3[-1] worth4[-3] worth4[-2] worth4[-1] "
        f"{_LEFT}[0] {_LEFT}[-1] {_LEFT}[-2] {_RIGHT}[0] {_RIGHT}[1] {_RIGHT}[2]",
        unigram.margin,
    ),
)
COLUMNS: dict[str, Column] = {column.name: column for column in _DEFINITIONS}


def needed_for(names: Collection[str]) -> list[Column]:
    """Those columns and all that they are computed from, in order."""
    needed = set(names)
    for column in reversed(_DEFINITIONS):
        if column.name in needed and isinstance(column, FormulaColumn):
            needed |= {name for name, _ in column.inputs}
    return [column for column in _DEFINITIONS if column.name in needed]


def spelled(column: str, value: int) -> str:
    """A column's value, briefly."""
    if column == "char":
        return "␣" if value == ord(" ") else chr(value)
    if column in ("class", "role", "group"):
        return CLASSES[value] if value < len(CLASSES) else f"#{value - len(CLASSES)}"
    if column == "solo" or column.endswith("_kind"):
        length = "" if value < KINDS else f"{value // KINDS}{'+' * (value // KINDS == LONG)}:"
        return length + KIND_NAMES[value % KINDS]
    return str(value)
