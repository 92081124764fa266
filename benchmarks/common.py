"""What the benchmarks share."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import segmenter
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus

_folder = TemporaryDirectory(prefix="segmenter-benchmarks-")
SCRATCH = Path(_folder.name)


def table(title, headers, rows: Iterable):
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(headers)} |\n|{' --- |' * len(headers)}", flush=True)
    for row in rows:
        print(
            "| " + " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in row) + " |", flush=True
        )


@cache
def sentences(name, split="train", whole_names=False):
    return read_corpus(locate(name, split), whole_names=whole_names)


def with_dev(name, whole_names=False):
    """A training set without its dev split, and that split."""
    everything = sentences(name, "train", whole_names)
    if name == "gsd":
        return everything, sentences(name, "dev")
    return everything[: len(everything) * 9 // 10], everything[len(everything) * 9 // 10 :]


def write_lines(name, lines):
    path = SCRATCH / name
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path


def write_words(name, corpus):
    return write_lines(name, (" ".join(sentence.words) for sentence in corpus))


def write_raw(name, corpus):
    return write_lines(name, (sentence.text for sentence in corpus))


def train(corpora, name="model", **options):
    return segmenter.train(corpora, SCRATCH / name, **options)


def f1(gold, model="general", **options):
    return 100 * segmenter.evaluate(gold, model, **options)[0]["f1"]
