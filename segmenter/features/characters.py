"""The columns and templates of word segmentation."""

from collections.abc import Collection

import numpy as np

from segmenter.arrays import U8, Array
from segmenter.features import lexicon
from segmenter.features.templates import Template, parse_templates, template_name
from segmenter.text.folding import BLANK
from segmenter.text.properties import CODE_SPACE, HAN, PUNCTUATION, properties_of, to_codes

CLASSES = ("blank", "Han", "numeral", "date unit", "digit", "letter", "punctuation", "other")
_HAN_CLASS, _PUNCTUATION_CLASS, _OTHER_CLASS = (
    CLASSES.index(name) for name in ("Han", "punctuation", "other")
)
_MEMBERS = {
    "blank": " ",
    "numeral": "〇○零一二两兩三四五六七八九十百千万萬亿億",
    "date unit": "年月日时時分秒",
    "digit": "0",
    "letter": "a",
}
_NAMED_CLASSES = np.full(0x10000, _OTHER_CLASS, np.uint8)
for _name, _characters in _MEMBERS.items():
    _NAMED_CLASSES[to_codes(_characters)] = CLASSES.index(_name)

# Each column, and how many values it has. The kernel keeps them in this order.
COLUMN_SIZES = {
    "char": CODE_SPACE,  # the folded character
    "class": len(CLASSES),
    "role": len(CLASSES) + lexicon.ROLES + 1,  # the lexicon's role, or else the class
    "group": len(CLASSES) + lexicon.GROUPS + 1,  # likewise
    "solo": lexicon.KINDS,  # the character's kind as a word of its own
    "repeat": 4,  # 1: the same as the one before; 2: the same as the one before that
    "starts_kind": lexicon.MATCH_STATES,  # the longest known word that starts here
    "spans_kind": lexicon.MATCH_STATES,  # … that runs through here
    "ends_kind": lexicon.MATCH_STATES,  # … that ends here
    "starts": lexicon.LONG + 1,  # only their lengths
    "spans": lexicon.LONG + 1,
    "ends": lexicon.LONG + 1,
    **{
        f"variety{n}": lexicon.VARIETY_RANKS for n in lexicon.VARIETY_LENGTHS
    },  # of the string that starts here
}

FEATURE_GROUPS = {
    "n-grams": parse_templates(
        *(f"char[{offset}]" for offset in range(-2, 3)),
        *(f"char[{offset}] char[{offset + 1}]" for offset in range(-2, 2)),
    ),
    "classes": parse_templates("class[-1] class[0] class[1]", "repeat[0] repeat[1] repeat[2]"),
    "word lengths": parse_templates(
        "starts[0] spans[0] ends[0]",
        "ends[-1] starts[0] ends[0]",
        "starts[0] ends[0] starts[1]",
        "char[0] spans[0]",
        "char[0] ends[-1] ends[0]",
        "char[0] starts[0] starts[1]",
    ),
    "word kinds": parse_templates(
        "starts_kind[0] ends_kind[0]",
        "spans_kind[0]",
        "ends_kind[-1] starts_kind[0]",
        "ends_kind[0] starts_kind[1]",
        "solo[-1] solo[0] solo[1]",
    ),
    "character clusters": parse_templates(
        "role[-1] role[0] role[1]",
        "group[-1] group[0]",
        "group[0] group[1]",
    ),
    "characters with clusters": parse_templates(
        "char[0] group[-1]", "char[0] group[1]", "char[-1] group[0]", "char[1] group[0]"
    ),
    "skip pair": parse_templates("char[-1] char[1]"),
    "accessor variety": parse_templates(
        "variety2[-2] variety2[-1] variety2[0]", "variety2[-1] variety2[0] variety2[1]"
    ),
}


def templates_without(names: Collection[str]) -> tuple[Template, ...]:
    """`names` are of groups or of single templates."""
    kept = (template for name, group in FEATURE_GROUPS.items() if name not in names for template in group)
    return tuple(template for template in kept if template_name(template) not in names)


# Longer strings make the lexicon large, so only raw text, which is rich in them, brings these.
RAW_TEXT_TEMPLATES = parse_templates(
    "variety3[-2] variety3[-1] variety3[0]",
    "variety3[-3] variety3[0] variety3[1]",
    "variety2[0] variety3[0] variety4[0]",
    "variety2[-1] variety3[-2] variety4[-3]",
)
HMM_TEMPLATES = parse_templates("char[0]", "class[0]")


def classes_of(folded: Array) -> U8:
    flags, named = properties_of(folded), _NAMED_CLASSES.take(folded, mode="clip")
    general = np.where(
        flags & HAN, _HAN_CLASS, np.where(flags & PUNCTUATION, _PUNCTUATION_CLASS, _OTHER_CLASS)
    )
    return np.where(named == _OTHER_CLASS, general, named).astype(np.uint8)


def character_columns(folded: Array, word_columns: dict[str, Array]) -> dict[str, Array]:
    """Every column, given those of `Lexicon.columns`."""
    classes, repeat = classes_of(folded), np.zeros(len(folded), np.uint8)
    repeat[2:] = ((folded[2:] == folded[1:-1]) + 2 * (folded[2:] == folded[:-2])) * (folded[2:] != BLANK)
    columns = {"char": folded, "class": classes, "repeat": repeat, **word_columns}
    for name in ("role", "group"):
        columns[name] = np.where(
            (classes == _HAN_CLASS) & (columns[name] > 0), columns[name] + len(CLASSES), classes
        )
    for place in ("starts", "spans", "ends"):
        columns[place] = columns[f"{place}_kind"] // lexicon.KINDS
    return columns
