"""The other engines' constants and temperatures, on GSD's dev split."""

from benchmarks.common import table, train
from segmenter.api.loading import load_model


def engine_rows():
    variants = [
        {"engine": engine, "optimizer": how}
        for engine in ("crf", "memm", "ldcrf")
        for how in ("sgd", "lbfgs")
    ]
    variants += [{"engine": "ldcrf", **change} for change in ({"hidden": 3}, {"stickiness": 0}, {"noise": 1})]
    variants += [{"engine": "lstm", **change} for change in ({}, {"dropout": 0.05}, {"min_count": 2})]
    for variant in variants:
        named = {name: variant[name] for name in ("engine", "optimizer") if name in variant}
        model = load_model(train("gsd", dev="gsd", **named, _tuning=variant))
        yield variant, 100 * model.provenance["dev_score"], model.temperature


def main():
    table("Engines on GSD's dev split", ["Options", "F1", "Temperature"], engine_rows())
