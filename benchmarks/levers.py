"""What each part of `general`'s recipe is worth out of domain, and its temperature.

The rows with a teacher need the one that `segmenter models build general` leaves: set TEACHER to its path.
"""

import os
from statistics import fmean

import segmenter
from benchmarks.common import sentences, table, train, with_dev, write_words
from segmenter.api.loading import load_model
from segmenter.api.models import recipe_of

DEV = ["sxu:train", "gsd:train", "medical:train"]
NO_TEACHER = {"teacher": None, "unlabelled": None, "label_limit": None}


def variant(tuning=None, **changes):
    recipe = recipe_of("general") | {"teacher": os.environ.get("TEACHER")} | changes
    return train(**recipe | {"_tuning": recipe["_tuning"] | (tuning or {})})


def row(label, model):
    records = segmenter.evaluate(DEV, model)[: len(DEV)]
    return label, 100 * fmean(r["f1"] for r in records), fmean(r["crossings"] for r in records)


def rows():
    january = {"corpora": "peoples-daily", **NO_TEACHER}
    yield row("January and CC-CEDICT", variant(lexicon="cedict", **january))
    yield row("+ frequency", variant({"without": ["unigram cut"]}, **january))
    yield row("+ the unigram model's cut", variant(**january))
    yield row("+ February", variant(**NO_TEACHER))
    if "TEACHER" in os.environ:
        yield row("+ the teacher's labels", variant({"teacher_words": False}))
        yield row("+ the teacher's words in the lexicon: `general`", variant())
        yield row("The same, with model-labelled text seen twice", variant({"teacher_weight": 2}))


def temperature():
    """Fitted to the dev splits of People's Daily and SXU together, for the recipe without the former."""
    january, held = with_dev("peoples-daily", whole_names=True)
    dev = write_words("dev", held + sentences("sxu")[-len(held) :])
    changes = {} if "TEACHER" in os.environ else NO_TEACHER
    model = variant(corpora=[write_words("january", january), "peoples-daily:february"], dev=dev, **changes)
    return load_model(model).temperature


def main():
    print(f"Temperature: {temperature():.2f}")
    table("The levers, as means over SXU, GSD and the medical corpus", ["", "F1", "X"], rows())
