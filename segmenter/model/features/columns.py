"""The columns of word segmentation. Each is defined here once: its name, range, source and meaning.

Training, the plain path, the kernel, the model's checks and `explain` all follow from COLUMNS.
"""

from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np

from segmenter.base.arrays import Array, Ints
from segmenter.base.records import record
from segmenter.model.features import lexicon, unigram, wording
from segmenter.model.features.classes import CLASSES, HAN_CLASS
from segmenter.model.features.frequencies import MOST_WORTH
from segmenter.model.features.lexicon import FIELDS, KIND_BITS, KINDS, LONG
from segmenter.model.features.templates import Template, parse_templates
from segmenter.model.features.wording import Place
from segmenter.native import inlined
from segmenter.text.folding import BLANK
from segmenter.text.memo import CODE_SPACE

LONGEST_STRING = 4
FORMULA_REACH = 4  # how far a formula may look to either side


@record
class Column:
    name: str
    size: int  # its values are below this
    tell: Callable[[int, Place], str]  # what a value means, in a user's words
    spell: Callable[[int], str]  # a value, briefly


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


def _formula(name: str, size: int, inputs: str, formula: Any, tell: wording.Tell = wording.unigram) -> Column:
    return FormulaColumn(name, size, tell, str, parse_templates(inputs)[0], formula)


def _unigram_rounds(side: str, words: str, sign: int) -> Iterator[Column]:
    yield _formula(f"{side}1", MOST_WORTH + 1, words, unigram.first_round)
    for done in range(1, unigram.ROUNDS):
        steps = " ".join(f"{side}{done}[{sign * away}]" for away in (1, 2, 3))
        yield _formula(f"{side}{done + 1}", MOST_WORTH + 1, f"{words} {steps}", unigram.later_round)


def _clusters(name: str, field: str) -> Column:
    size = len(CLASSES) + FIELDS[field].size
    return CharacterColumn(name, size, wording.cluster, wording.spell_class, field, _cluster_or_class)


def _strings(name: str, field: str, length: int, tell: Callable[[str, int], str], spell: Any = str) -> Column:
    return StringColumn(name, FIELDS[field].size, wording.of_string(length, tell), spell, field, length)


_LEFT, _RIGHT = f"left{unigram.ROUNDS}", f"right{unigram.ROUNDS}"
_PLACES = ("starts", "spans", "ends")
_DEFINITIONS = (
    Column("char", CODE_SPACE, wording.character, wording.spell_character),  # the folded text itself
    CharacterColumn("class", len(CLASSES), wording.of_class, wording.spell_class, "kinds", lambda c, _: c),
    _clusters("role", "roles"),
    _clusters("group", "groups"),
    _strings("solo", "kinds", 1, wording.kind_alone, wording.spell_match),
    *(_strings(f"variety{n}", "variety", n, wording.variety) for n in lexicon.VARIETY_LENGTHS),
    *(_strings(f"frequency{n}", "frequency", n, wording.frequency) for n in range(1, LONGEST_STRING + 1)),
    *(_strings(f"gain{n}", "gain", n, wording.gain) for n in range(2, LONGEST_STRING + 1)),
    *(_strings(f"worth{n}", "worth", n, wording.worth) for n in range(2, LONGEST_STRING + 1)),
    *(MatchColumn(f"{p}_kind", (LONG + 1) * KINDS, wording.match(p), wording.spell_match) for p in _PLACES),
    *(_formula(p, LONG + 1, f"{p}_kind[0]", _match_length, wording.match_length(p)) for p in _PLACES),
    _formula("repeat", 4, "char[0] char[-1] char[-2]", _repeats, wording.repeat),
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
