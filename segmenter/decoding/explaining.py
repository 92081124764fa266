"""Why a text was cut as it was."""

from dataclasses import dataclass

import numpy as np

from segmenter.decoding.doubt import Doubt
from segmenter.decoding.plain import MARGIN, Analysis
from segmenter.decoding.setup import Setup
from segmenter.features.characters import CLASSES
from segmenter.features.lexicon import KIND_NAMES, KINDS, LONG
from segmenter.features.templates import Template, template_name
from segmenter.text.gaps import AUTHOR, BY_HMM, BY_RULE, BY_USER, JOIN, OPEN, TAGS, B, S, tags_of
from segmenter.text.properties import SPACE


@dataclass(frozen=True)
class Character:
    text: str
    tag: str
    probabilities: dict[str, float]


@dataclass(frozen=True)
class Word:
    text: str
    confidence: float
    decided_by: str  # crf, hmm, hmm fallback, rule or user word


@dataclass(frozen=True)
class Alternative:
    words: list[str]
    probability: float


@dataclass(frozen=True)
class Feature:
    character: str  # at which it fired
    template: str
    value: str
    weight: float  # for the decision taken, against the other


@dataclass(frozen=True)
class Decision:
    before: str
    after: str
    cut: bool
    probability: float
    features: list[Feature]


@dataclass(frozen=True)
class Explanation:
    text: str
    words: list[Word]
    characters: list[Character]
    alternatives: list[Alternative]
    closest_decision: Decision | None


def _describe_atom(column: str, value: int) -> str:
    if column == "char":
        return "␣" if value == ord(" ") else chr(value)
    if column in ("class", "role", "group"):
        return CLASSES[value] if value < len(CLASSES) else f"#{value - len(CLASSES)}"
    if column == "solo" or column.endswith("_kind"):
        length = "" if value < KINDS else f"{value // KINDS}{'+' * (value // KINDS == LONG)}:"
        return length + KIND_NAMES[value % KINDS]
    return str(value)


def describe_values(template: Template, values: list[int]) -> str:
    return " ".join(
        _describe_atom(column, value) for (column, _), value in zip(template, values, strict=True)
    )


def _author(gaps: list[int], setup: Setup) -> str:
    """From the gaps in and around a word."""
    inner = {gap & AUTHOR for gap in gaps[1:-1] if gap != OPEN}
    if BY_USER in inner or (gaps[0] & AUTHOR == gaps[-1] & AUTHOR == BY_USER and OPEN not in gaps):
        return "user word"
    if BY_HMM in {gap & AUTHOR for gap in gaps}:
        return "hmm fallback"
    fenced = len(gaps) == 2 and OPEN not in gaps and BY_RULE in {gap & AUTHOR for gap in gaps}
    return "rule" if inner or JOIN in gaps or fenced else "crf" if setup.uses_crf else "hmm"


def _features_at(analysis: Analysis, setup: Setup, gap: int, limit: int) -> list[Feature]:
    """What each feature beside `gap` adds to the path taken, over the same path with that gap reversed."""
    weights, cuts = setup.weights, analysis.cuts[gap - 1 : gap + 2].astype(np.int64)
    taken, other = tags_of(cuts), tags_of(cuts ^ np.array([0, 1, 0]))
    around = {
        name: column[gap - 1 - weights.reach : gap + 1 + weights.reach]
        for name, column in analysis.columns.items()
    }
    features = []
    for index, template in enumerate(weights.templates):
        for side, row in enumerate(weights.contribution(index, around).tolist()):
            values = [int(around[column][weights.reach + side + offset]) for column, offset in template]
            weight = (row[taken[side]] - row[other[side]]) / weights.scale
            where = analysis.padded[gap - 1 + side]
            features.append(
                Feature(where, template_name(template), describe_values(template, values), weight)
            )
    return sorted((f for f in features if f.weight), key=lambda feature: -abs(feature.weight))[:limit]


def explain(text: str, analysis: Analysis, doubt: Doubt, setup: Setup, alternatives: int = 5) -> Explanation:
    probabilities, tags, gaps = doubt.tag_probabilities(), tags_of(analysis.cuts), analysis.gaps.tolist()
    places = range(MARGIN, MARGIN + len(probabilities))
    characters = [
        Character(analysis.padded[at], TAGS[tags[at]], dict(zip(TAGS, row, strict=True)))
        for at, row in zip(places, probabilities.tolist(), strict=True)
        if not (analysis.flags[at] & SPACE and analysis.cuts[at])
    ]
    words = [
        Word(analysis.padded[start:end], confidence, _author(gaps[start : end + 1], setup))
        for (start, end), confidence in zip(analysis.spans().tolist(), doubt.confidences(), strict=True)
    ]
    cut_chances = probabilities[:, B] + probabilities[:, S]
    chances = {
        at: p if analysis.cuts[at] else 1 - p
        for at, p in zip(places, cut_chances, strict=True)
        if gaps[at] == OPEN
    }
    decision = None
    if chances:
        gap = min(chances, key=lambda at: chances[at])
        before, after = analysis.padded[gap - 1], analysis.padded[gap]
        decision = Decision(
            before,
            after,
            bool(analysis.cuts[gap]),
            float(chances[gap]),
            _features_at(analysis, setup, gap, 8),
        )
    return Explanation(
        text, words, characters, [Alternative(*pair) for pair in doubt.best(alternatives)], decision
    )
