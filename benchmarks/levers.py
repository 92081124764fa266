"""What each part of `general`'s recipe is worth out of domain, and its temperature."""

from statistics import fmean

import segmenter
from benchmarks.common import SCRATCH, sentences, table, with_dev, write_words
from segmenter.api.loading import load_model
from segmenter.recipes.reading import recipe_of, written_recipe
from segmenter.recipes.tables.own_words import NO_TEACHER

DEV = ["sxu:train", "gsd:train", "medical:train"]


def variant(tuning=None, **changes):
    recipe = recipe_of("general", SCRATCH / "general") | changes
    return segmenter.train(**recipe | {"_tuning": recipe["_tuning"] | (tuning or {})})


def row(label, model):
    records = segmenter.evaluate(DEV, model)[: len(DEV)]
    return label, 100 * fmean(r["f1"] for r in records), fmean(r["crossings"] for r in records)


def rows():
    recipe, old = written_recipe("general"), {"vocabulary": "", "fillings": 0}
    news = {"corpora": recipe["corpora"][:2], "lexicon": recipe["lexicon"][:5]}
    yield row("People's Daily and CC-CEDICT", variant(old, **news | NO_TEACHER | {"lexicon": "cedict"}))
    yield row("+ counts", variant(old, **news, **NO_TEACHER))
    yield row("+ the teacher's labels", variant(old, **news))
    yield row("+ the vocabulary, sentences and frames: `general`", "general")


def temperature():
    """Fitted to the dev splits of People's Daily and SXU together, for the recipe without the former."""
    january, held = with_dev("peoples-daily", whole_names=True)
    dev = write_words("dev", held + sentences("sxu")[-len(held) :])
    others = recipe_of("general", SCRATCH / "general")["corpora"][1:]
    # The dev set keeps a few kept labels out, and no teacher need make up for them.
    model = variant(corpora=[write_words("january", january), *others], dev=dev, label_limit=1)
    return load_model(model).temperature


def main():
    print(f"Temperature: {temperature():.2f}")
    table("The levers, as means over SXU, GSD and the medical corpus", ["", "F1", "X"], rows())
