"""The templates of word segmentation."""

from collections.abc import Collection

from segmenter.model.features.templates import Template, parse_templates, template_name

FEATURE_GROUPS = {
    "n-grams": parse_templates(
        *(f"char[{offset}]" for offset in range(-2, 3)),
        *(f"char[{offset}] char[{offset + 1}]" for offset in range(-2, 2)),
    ),
    "repeats": parse_templates("repeat[0] repeat[1] repeat[2]"),
    "word lengths": parse_templates("char[0] ends[-1] ends[0]", "char[0] starts[0] starts[1]"),
    "word kinds": parse_templates("ends_kind[-1] starts_kind[0] spans[0]", "ends_kind[0] starts_kind[1]"),
    "character clusters": parse_templates(
        "role[-1] role[0] role[1]", "group[-1] group[0] group[1]", "char[0] group[-1]"
    ),
}
# With counts. Two groups, so that each one's gain can be measured.
COUNT_GROUPS = {
    "frequency": parse_templates("gain2[-2] gain2[-1] gain2[0]", "gain3[-2] gain3[-1] gain3[0]"),
    "unigram cut": parse_templates("margin[0] margin[1]", "margin[0] frequency2[-1] frequency1[0]"),
}
# Without counts, more views of the corpus itself make up a part of what they would have given.
NO_COUNT_GROUPS = {
    "classes": parse_templates("class[-1] class[0] class[1]"),
    "more word lengths": parse_templates(
        "starts[0] spans[0] ends[0]",
        "ends[-1] starts[0] ends[0]",
        "starts[0] ends[0] starts[1]",
        "char[0] spans[0]",
    ),
    "more word kinds": parse_templates(
        "starts_kind[0] ends_kind[0]", "spans_kind[0]", "solo[-1] solo[0] solo[1]"
    ),
    "more clusters": parse_templates(
        "group[-1] group[0]", "group[0] group[1]", "char[0] group[1]", "char[-1] group[0]", "char[1] group[0]"
    ),
    "skip pair": parse_templates("char[-1] char[1]"),
    "accessor variety": parse_templates(
        "variety2[-2] variety2[-1] variety2[0]", "variety2[-1] variety2[0] variety2[1]"
    ),
}


# A model of two stages reads these only after a gap in doubt, so it can afford a group that no other has.
_SECOND_STAGE_GROUPS = ("word lengths", "character clusters", "frequency")
_AROUND_THE_GAP = parse_templates(
    "char[-2]",  # the one n-gram that would cost the first stage a load of its own
    *("char[-1] ends[-1] starts[-1]", "starts_kind[-1] ends_kind[0]"),
    *("char[-1] group[0]", "group[-2] group[-1] group[0]"),
    *("frequency2[-2] frequency2[-1] frequency2[0]", "frequency1[-1] frequency2[-1] frequency1[0]"),
    *("margin[-1] margin[0] margin[1]", "char[0] margin[0]", "char[-1] margin[0]"),
)


def _kept(groups: dict[str, tuple[Template, ...]], without: Collection[str]) -> tuple[Template, ...]:
    """`without` names groups or single templates."""
    kept = (template for name, group in groups.items() if name not in without for template in group)
    return tuple(template for template in kept if template_name(template) not in without)


def default_templates(has_counts: bool, without: Collection[str] = ()) -> tuple[Template, ...]:
    return _kept(FEATURE_GROUPS | (COUNT_GROUPS if has_counts else NO_COUNT_GROUPS), without)


def second_stage_templates(without: Collection[str] = ()) -> tuple[Template, ...]:
    groups = {name: (FEATURE_GROUPS | COUNT_GROUPS)[name] for name in _SECOND_STAGE_GROUPS}
    return _kept(groups | {"around the gap": _AROUND_THE_GAP}, without)


def embedded_templates(has_counts: bool) -> tuple[Template, ...]:
    """For the LSTM, which needs no window and no conjunctions."""
    from_counts = ("margin[0]", "gain2[-1]", "gain2[0]", "frequency1[0]")
    return parse_templates(
        *("char[0]", "char[-1] char[0]", "char[0] char[1]", "class[0]", "group[0]", "repeat[0]", "solo[0]"),
        *("starts_kind[0]", "spans_kind[0]", "ends_kind[0]"),
        *(from_counts if has_counts else ("variety2[-1]", "variety2[0]")),
    )


# Longer strings make the lexicon large, so only raw text, which is rich in them, brings these.
RAW_TEXT_TEMPLATES = parse_templates(
    "variety3[-2] variety3[-1] variety3[0]",
    "variety3[-3] variety3[0] variety3[1]",
    "variety2[0] variety3[0] variety4[0]",
    "variety2[-1] variety3[-2] variety4[-3]",
)
HMM_TEMPLATES = parse_templates("char[0]", "class[0]")
