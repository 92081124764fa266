"""Fits own_words.txt, by which `--adapt` judges a string.

It is fitted on open data alone: the converted GSD, each half cut by a model of the other. That is no fiction,
so its pronouns give way to invented names, of the shapes that names have in novels.
"""

import random
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from segmenter import Segmenter, train
from segmenter.analysis.new_words import own_words
from segmenter.analysis.new_words.census import Census
from segmenter.base.arrays import Array
from segmenter.base.storage import PACKAGE
from segmenter.cutting.pipeline import Pipeline
from segmenter.files.corpora.reading import read_corpus
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.reading import recipe_of
from segmenter.recipes.tables.sources import word_list
from segmenter.text.properties import to_text

Document = list[list[str]]
NO_TEACHER: dict[str, Any] = {"teacher": None, "unlabelled": None, "label_limit": None, "held_out": None}
PRONOUNS = {"他", "她", "我", "你", "他们", "他們", "我们", "记者", "它", "自己", "您"}
SIZES = (8_000, 15_000, 40_000, 75_000, 75_000, 75_000)  # characters of a document
PENALTY = 2.0


def invented_names(pick: random.Random, count: int) -> list[str]:
    def words(name: str, length: int) -> list[str]:
        return [w for w in word_list(name).words if len(w) == length and min(w) >= "一" and w.isalpha()]

    surnames, people, pairs = words("surnames", 1)[:300], words("historical-names", 3), words("cedict", 2)
    characters = words("wordfreq", 1)[150:2500]
    shapes: list[Callable[[], str]] = [
        lambda: pick.choice(people)[1:],
        lambda: pick.choice(people),
        lambda: pick.choice(surnames) + pick.choice(characters),
        lambda: pick.choice(surnames) + pick.choice(pairs),
        lambda: pick.choice(characters) + pick.choice(characters),
        lambda: pick.choice(characters) + pick.choice("儿姐哥娘"),
        lambda: pick.choice("小阿老") + pick.choice(characters),
        lambda: pick.choice(pairs),
    ]
    return [pick.choice(shapes)() for _ in range(count)]


def with_names(document: Document, names: list[str], pick: random.Random) -> Document:
    shares = [1 / rank for rank in range(1, len(names) + 1)]
    return [[pick.choices(names, shares)[0] if word in PRONOUNS else word for word in s] for s in document]


def stretches(corpus: Document, size: int) -> Iterator[Document]:
    document, filled = [], 0
    for words in corpus:
        document.append(words)
        if (filled := filled + sum(map(len, words))) >= size:
            yield document
            document, filled = [], 0
    if filled > size / 3:
        yield document


def examples(document: Document, pipeline: Pipeline) -> Iterator[tuple[Array, Array, Array]]:
    """Each doubtful string's evidence, and the share of its missed places in which the gold has it."""
    census = Census(["".join(words) for words in document], pipeline)
    shown = np.flatnonzero(census.folded != ord(" "))
    lengths = np.array([len(word) for words in document for word in words])
    gold = np.zeros(len(census.folded), int)
    gold[shown[np.cumsum(lengths) - lengths]] = lengths
    text, bounds = to_text(census.folded), np.flatnonzero(census.cuts)
    found = np.zeros_like(gold)
    found[bounds[:-1]] = np.diff(bounds)
    for tally in own_words.tallies_in_doubt(census):
        length, missed = tally.length, dict[str, int]()
        for at in np.flatnonzero((gold == length) & (found != length)).tolist():
            missed[text[at : at + length]] = missed.get(text[at : at + length], 0) + 1
        hits = np.array([missed.get(text[at : at + length], 0) for at in tally.first.tolist()])
        places = np.rint(tally.counts * (1 - tally.whole))
        yield own_words.evidence(census, tally, pipeline.settings.model.lexicon), hits / places, places**0.5


def fit(scratch: Path) -> None:
    pick, parts, recipe = (
        random.Random(0),
        list[tuple[Array, Array, Array]](),
        recipe_of("open", scratch / "half"),
    )
    names, gold = iter(invented_names(pick, 5000)), read_corpus(natural_corpus("train"))
    first, second = gold[: len(gold) // 2], gold[len(gold) // 2 :]
    for seen, unseen in ((first, second), (second, first)):
        (scratch / "seen").write_text("".join(" ".join(each.words) + "\n" for each in seen), "utf-8")
        recipe["corpora"][0] = scratch / "seen"
        model = train(**recipe | NO_TEACHER)
        pipeline = Segmenter(model)._pipeline()
        corpus = [sentence.words for sentence in unseen if sentence.text.isprintable()]
        for document in (each for size in SIZES for each in stretches(corpus, size)):
            cast = [next(names) for _ in range(pick.choice([8, 30]))]
            parts += examples(with_names(document, cast, pick), pipeline)
    rows, shares, importance = map(np.concatenate, zip(*parts, strict=True))
    left, right = np.triu_indices(rows.shape[1])
    products, weights = (rows[:, left] * rows[:, right]).astype(np.float32), np.zeros(len(left))
    for _ in range(12):  # Newton's method
        chances = 1 / (1 + np.exp(-products @ weights))
        curvature = (products.T * (importance * chances * (1 - chances)).astype(np.float32)) @ products
        slope = products.T @ (importance * (shares - chances)) - PENALTY * weights
        weights += np.linalg.solve(curvature + PENALTY * np.eye(len(weights)), slope)
    matrix = np.zeros((rows.shape[1],) * 2)
    matrix[left, right] = weights
    np.savetxt(
        PACKAGE / own_words.WEIGHTS_FILE,
        matrix,
        "%.2f",
        header=f"Written by python -m {__package__}.own_words",
    )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        fit(Path(scratch))
