"""The tables that the kernel reads, and where each thing lies in them. The other modules here build them.

A character has an *id*, by frequency. *Weights* are four int8, one for each tag.
"""

from typing import NamedTuple

from segmenter.base.arrays import I8, I32, I64
from segmenter.cutting.kernel.tables.hashing import HashTable
from segmenter.model.features.columns import COLUMNS, FormulaColumn

# A value of `characters`, in bits:    | id | folded ^ own code point | flags |
#                                     62   46                        25       0
# Most characters fold to themselves, so long stretches are the same. Beyond the first plane, equal blocks are
# kept once: code point c is at blocks[c // BLOCK] + c % BLOCK.
FIRST_PLANE, BLOCK_SHIFT = 0x10000, 5
BLOCK = 1 << BLOCK_SHIFT
FOLDED_SHIFT, ID_SHIFT = 25, 46
FLAGS_MASK, FOLDED_MASK, ID_MASK = (1 << FOLDED_SHIFT) - 1, (1 << ID_SHIFT - FOLDED_SHIFT) - 1, 0xFFFF

# A row of `char_rows`, in bytes, is one cache line. Its weights are those of the character when it stands at
# that offset from the one that is scored:
#     | +2 | +1 | 0 | −1 | packed columns | unused | the HMM's weights, twice | BASES int32 |
#     0                  16               20       24                         32            64
CHAR_ROW, PACKED_AT, HMM_AT, BASES_AT = 64, 16, 24, 32

# A pair of ids (a, b) is at pair_index[a's base number b % BASES + b // BASES]. With one base each, common
# characters would have too many pairs to fit among the others'. There, in bits:
#     | its row, in HALF_ROWs | b // BASES, which rules out most other pairs |
#    32                       8                                              0
BASES_SHIFT = 3
BASES = 1 << BASES_SHIFT
ROW_SHIFT, STEP_MASK = 8, 0xFF

# A row of `pairs`, in bytes. Its last four int32 are its node in the lexicon:
#     | +1 | 0 | −1 | −2 | b | packed columns | base in `words` | a bit for each id % 32 that may follow |
#     0                  16  20               24                28                                       32
# Half of all pairs have no weights. Their rows come last and overlap, so that each keeps only its node.
PAIR_ROW, LINK_AT, HALF_ROW = 32, 16, 16

# A *plan* is a list of int64 that tells a loop what to read. That of a dense array:
#     | place in `dense` | form | last atom: is it a character, place | two factors | high digit | low digit |
# A digit is the joint value of some atoms, and fits a byte:    | atoms | place, size | place, size | …
# The key is (high · HIGH_FACTOR + low) · LOW_FACTOR + last. An atom's place is in `Tile.columns`, or for a
# character its offset.
ARRAY_AT, FORM, LAST_IS_CHARACTER, LAST_AT, HIGH_FACTOR, LOW_FACTOR, HIGH_DIGIT = range(7)
ATOM_COUNT, FIRST_ATOM, ATOM_SIZE, DIGIT_SIZE = 0, 1, 2, 17
LOW_DIGIT, DENSE_PLAN_SIZE = HIGH_DIGIT + DIGIT_SIZE, HIGH_DIGIT + 2 * DIGIT_SIZE
# The forms of its rows: four int8; four int16; or four int8, and four more for the next position.
NARROW, WIDE, SHARED = range(3)
# The plan of a sparse template:    | atoms | place, is it a character | place, is it a character | …
# That of a template in the second stage, whose key is first · its factor + second · its factor + third:
#     | place in `rows` | first atom: place, factor | second: likewise | third: is it a character, place |
ROWS_AT, FIRST_AT, FIRST_FACTOR, SECOND_AT, SECOND_FACTOR, THIRD_IS_CHARACTER, THIRD_AT = range(7)
SECOND_STAGE_PLAN_SIZE = 7
# The plan of a distant pair, and that of a packed column:
FIRST_OFFSET, SECOND_OFFSET, FIRST_BASE, DISTANT_PLAN_SIZE = range(4)
SOURCE_AT, TARGET_AT, SHIFT, MASK, UNPACKING_PLAN_SIZE = range(5)

FORMULAS = [column for column in COLUMNS.values() if isinstance(column, FormulaColumn)]


class DistantPairs(NamedTuple):
    """A double array for the templates of two characters that have no rows in `pairs`."""

    bases: I32  # BASES for each template and id
    entries: I64  # | weights | the second id |, 32 bits each
    plan: I64
    templates: int


class SecondStage(NamedTuple):
    """The templates that count only after a gap in doubt."""

    rows: I32  # weights: an array for each template, end to end
    plan: I64
    templates: int
    sure_lead: int
    other_id: int  # stands for all from it on: those characters have no weights here


class Tables(NamedTuple):
    characters: I64
    blocks: I32
    char_rows: I8  # by id
    pair_index: I32
    pairs: I8  # the first row is empty
    weighted_end: int  # the last row with weights lies before this
    words: I64  # a double array of links: the lexicon from its third level on
    dense: I8  # the arrays of templates with few possible keys, end to end
    dense_plan: I64
    dense_count: int
    distant: DistantPairs
    sparse: HashTable  # of all other templates: salted key, weights
    sparse_plan: I64
    sparse_count: int
    second_stage: SecondStage
    unpacking_plan: I64
    packed_count: int
    formulas: int  # a bit for each of FORMULAS that is needed
    transitions: I32
    hmm_transitions: I32
    reach: int  # blanks between two lines
    context: int  # how far a score can depend on the text around it
