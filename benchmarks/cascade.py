"""What two stages save and cost, beside other ways to a faster model; and the leads that count as sure."""

from dataclasses import replace
from unittest.mock import patch

import segmenter
from benchmarks.common import SCRATCH, table
from benchmarks.levers import row, variant
from benchmarks.stages import stage_times
from benchmarks.timing import varied_lines
from segmenter import Segmenter
from segmenter.api.loading import load_model
from segmenter.cutting.passage import Passage
from segmenter.model.features.default_templates import (
    FEATURE_GROUPS,
    default_templates,
    second_stage_templates,
)
from segmenter.model.features.extraction import Extractor
from segmenter.model.file import save_model
from segmenter.recipes.natural.corpus import natural_corpus
from toolchain.trials import compiling_on_demand

LARGEST = ["word lengths", "char[0] group[-1]"]


def with_lead(name, lead):
    model, path = load_model(name), SCRATCH / f"{name}-{lead}"
    save_model(replace(model, crf=replace(model.crf, sure_lead=round(lead * model.crf.scale))), path)
    return path


def kept(path, name):
    return path.rename(SCRATCH / name)


def segmenters():
    models = {"One stage": kept(variant({"sure_lead": 0}), "one")}
    smaller = {"sure_lead": 0, "without": LARGEST, "min_count": 5}
    models["… without its three largest arrays and the features seen under 5 times"] = kept(
        variant(smaller), "few"
    )
    all_others = tuple(t for t in default_templates(True) if t not in FEATURE_GROUPS["n-grams"])
    later = tuple(dict.fromkeys(all_others + second_stage_templates()))
    with patch("segmenter.training.segmenting.second_stage_templates", lambda without: later):
        models["Two stages, with only n-grams in the first"] = kept(variant(), "n-grams")
    models["Two stages: `general`"] = "general"
    return models | {f"… with a sure lead of {lead}": with_lead("general", lead) for lead in (0, 6, 14)}


def doubts(name, lines):
    model, codes = load_model(name), Passage.of("".join(f"{line}\n" for line in lines), 2).codes
    if not model.crf.second_stage:
        return ""
    columns = Extractor(model.lexicon, model.crf.columns)(model.folding(codes))
    return 100 * model.crf.doubts(columns).sum() / sum(map(len, lines))


def segmenter_rows():
    models, lines = segmenters(), varied_lines()[:40_000]
    with compiling_on_demand():  # once for all
        rounds = [[sum(stage_times(lines, model).values()) for model in models.values()] for _ in range(3)]
    for (label, model), times in zip(models.items(), zip(*rounds, strict=True), strict=True):
        yield *row(label, model), doubts(model, lines[:5000]), f"{min(times):.1f}"


def tagger_rows():
    def tags(tagger):
        return [tag for line in Segmenter(tagger=tagger).tag_many(varied_lines()[:10_000]) for _, tag in line]

    in_full = tags(with_lead("pos", 0))
    for lead in (0, 8, 7, 6, 5):
        changed = sum(a != b for a, b in zip(in_full, tags(with_lead("pos", lead)), strict=True))
        dev = segmenter.evaluate(natural_corpus("dev"), with_lead("open-pos", lead), task="pos")[0]
        yield lead or "None", 100 * changed / len(in_full), 100 * dev["accuracy"]


def main():
    table(
        "Taggers", ["Sure lead", "`pos`: tags that change, %", "`open-pos`: accuracy on dev"], tagger_rows()
    )
    table("Segmenters", ["", "F1", "X", "Gaps in doubt, %", "ns a character"], segmenter_rows())
