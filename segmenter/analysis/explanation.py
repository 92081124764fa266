"""Why a text was cut as it was."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from segmenter.analysis import wording
from segmenter.base.arrays import Array
from segmenter.cutting.lattice import word_lattice
from segmenter.cutting.long_words.stage import joined_in, with_long_words
from segmenter.cutting.long_words.table import REASONS
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.plain.chart import chart_of
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.probabilities import with_alternatives, word_confidences
from segmenter.model.features.columns import spelled
from segmenter.model.features.templates import Template, template_name
from segmenter.text.gaps import AUTHOR, BY_HMM, BY_RULE, BY_USER, JOIN, OPEN, TAGS, B, S, tags_of
from segmenter.text.properties import SPACE, properties_of, to_text

_ALTERNATIVES, _FEATURES = 5, 8


@dataclass(frozen=True)
class Character:
    text: str
    tag: str
    probabilities: dict[str, float]


@dataclass(frozen=True)
class Word:
    text: str
    confidence: float
    decided_by: str  # the engine, hmm fallback, rule, user word or long word


@dataclass(frozen=True)
class LongWord:
    text: str
    parts: list[str]
    reason: str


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
    reason: str
    name: str = ""  # of the template, if a user gave it one


@dataclass(frozen=True)
class Decision:
    before: str
    after: str
    cut: bool
    probability: float
    features: list[Feature]


@dataclass(frozen=True)
class Explanation:
    """Why a `text` was cut into its `words`. docs/repl.md lists the fields of each part.

    `characters` has each one's probability of B, M, E and S, and `alternatives` the best cuts.
    `closest_decision` is the gap of which the model was least sure, or None if it decided none.
    `long_words` says why each run of short words was joined.
    """

    text: str
    words: list[Word]
    characters: list[Character]
    alternatives: list[Alternative]
    closest_decision: Decision | None
    long_words: list[LongWord] = field(default_factory=list)


def _reason(template: Template, values: list[int], place: wording.Place) -> str:
    offsets = [offset for _, offset in template]
    if {column for column, _ in template} == {"char"} and max(offsets) - min(offsets) == len(offsets) - 1:
        return wording.habit(place._replace(at=place.at + min(offsets)), len(offsets))
    # Of a conjunction, a user wants to hear what is there rather than what is not.
    atoms = [(column, value, offset) for (column, offset), value in zip(template, values, strict=True)]
    telling = [atom for atom in atoms if atom[1] and atom[0] != "char"] or atoms
    clauses = (wording.told(column, value, place._replace(at=place.at + at)) for column, value, at in telling)
    return wording.in_one_sentence(list(dict.fromkeys(clauses)))


def _features_at(codes: Array, cuts: Array, settings: Settings, gap: int) -> list[Feature]:
    """What each feature beside `gap` adds to the path taken, over the same path with that gap reversed."""
    model, near = settings.model, cuts[gap - 2 : gap + 3].astype(np.int64)
    names = model.provenance.get("template_names", {}) if settings.uses_crf else {}
    text, columns, features = to_text(codes), chart_of(codes, settings)[1], []
    paths = near, near ^ np.array([0, 0, 1, 0, 0])
    # The labels of both paths, from the character before the gap on.
    kinds = [("U", model.weights_by_label(settings.engine), [tags_of(path[1:4]) for path in paths])]
    if settings.scorer and settings.scorer.pairs:
        kinds.append(("B", settings.scorer.pairs, [4 * path[:3] + tags_of(path[1:]) for path in paths]))
    for kind, weights, (taken, other) in kinds:
        reach, in_doubt = weights.reach, weights.doubts(columns) if weights.second_stage else ()
        around = {
            name: each[gap - 1 - reach : gap - 1 + len(taken) + reach] for name, each in columns.items()
        }
        for index, template in enumerate(weights.templates):
            for side, row in enumerate(weights.contribution(index, around).tolist()):
                place, atoms = wording.Place(text, gap - 1 + side, gap), template_name(template)
                weight = (row[taken[side]] - row[other[side]]) / weights.scale
                if weight and (template not in weights.second_stage or in_doubt[place.at]):
                    values = [int(columns[column][place.at + offset]) for column, offset in template]
                    value = " ".join(spelled(c, v) for (c, _), v in zip(template, values, strict=True))
                    reason, name = _reason(template, values, place), names.get(f"{kind} {atoms}", "")
                    features.append(Feature(text[place.at], atoms, value, weight, reason, name))
    ranked = sorted(features, key=lambda feature: -abs(feature.weight))
    return [feature for rank, feature in enumerate(ranked) if rank < _FEATURES or feature.name]


def _author(gaps: list[int], settings: Settings) -> str:
    """From the gaps in and around a word."""
    inner = {gap & AUTHOR for gap in gaps[1:-1] if gap != OPEN}
    if BY_USER in inner or (gaps[0] & AUTHOR == gaps[-1] & AUTHOR == BY_USER and OPEN not in gaps):
        return "user word"
    if BY_HMM in {gap & AUTHOR for gap in gaps}:
        return "hmm fallback"
    fenced = len(gaps) == 2 and OPEN not in gaps and BY_RULE in {gap & AUTHOR for gap in gaps}
    return "rule" if inner or JOIN in gaps or fenced else settings.engine_in_use


def _closest_decision(
    tokens: Segmentation, cut_chances: Array, first: int, settings: Settings
) -> Decision | None:
    assert tokens.chart
    codes, (_, gaps, cuts, *_) = tokens.passage.codes, tokens.chart
    open_gaps = first + (gaps[first : first + len(cut_chances)] == OPEN).nonzero()[0]
    if not len(open_gaps):
        return None
    chances = np.abs(1 - cuts[open_gaps] - cut_chances[open_gaps - first])
    gap = int(open_gaps[chances.argmin()])
    features = _features_at(codes, cuts, settings, gap)
    return Decision(chr(codes[gap - 1]), chr(codes[gap]), bool(cuts[gap]), float(chances.min()), features)


def _long_words(short: Segmentation, long: Segmentation, settings: Settings) -> list[LongWord | None]:
    """For each row of `long`."""
    words, firsts = short.words(), [*short.starts.searchsorted(long.starts).tolist(), len(short)]
    rows = zip(long.words(), pairwise(firsts), joined_in(short, settings).reasons(long.starts), strict=True)
    return [LongWord(text, words[a:b], REASONS[why]) if why else None for text, (a, b), why in rows]


def explain(text: str, pipeline: Pipeline) -> Explanation:
    settings = pipeline.settings
    tokens = pipeline.segment((text + "\n").encode("utf-8", "surrogatepass"), keep_chart=True)
    tokens = tokens.grouped(np.array([text.count("\n") + 1]))
    assert tokens.chart
    codes = tokens.passage.codes
    first = int(tokens.passage.line_starts[0])
    end = int(tokens.passage.line_ends[0])
    lattice, (_, gaps, cuts, *_) = word_lattice(tokens.chart, first, end, settings), tokens.chart
    probabilities, tags, blank = lattice.tag_probabilities(), tags_of(cuts), properties_of(codes) & SPACE
    characters = [
        Character(chr(codes[at]), TAGS[tags[at]], dict(zip(TAGS, row, strict=True)))
        for at, row in enumerate(probabilities.tolist(), first)
        if not (blank[at] and cuts[at])
    ]
    words, joins = tokens, list[LongWord | None]([None] * len(tokens))
    if settings.joins_long_words:
        joins = _long_words(tokens, words := with_long_words(tokens, settings), settings)
    confidences = word_confidences(lattice, words.starts - first, words.ends - first, settings).tolist()
    authors = [
        "long word" if join else _author(gaps[start : end + 1].tolist(), settings)
        for join, start, end in zip(joins, words.starts, words.ends, strict=True)
    ]
    ranked = with_alternatives(tokens, _ALTERNATIVES, settings).alternatives
    assert ranked
    return Explanation(
        text,
        list(map(Word, words.words(), confidences, authors)),
        characters,
        [Alternative(*pair) for pair in ranked[0]],
        _closest_decision(tokens, probabilities[:, B] + probabilities[:, S], first, settings),
        list(filter(None, joins)),
    )
