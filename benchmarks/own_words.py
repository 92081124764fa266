"""Fits own_words.txt, and scores `--adapt` on dev sets: python -m benchmarks.own_words

It is fitted on open data alone: the converted GSD, each half cut by a model of the other. That is no fiction,
so its pronouns give way to invented names, of the shapes that names have in novels.
"""

import random
import sys
from itertools import product
from statistics import fmean

import numpy as np

from benchmarks.common import SCRATCH, sentences, table, write_words
from benchmarks.levers import NO_TEACHER
from segmenter import Segmenter, train
from segmenter.analysis.new_words import own_words
from segmenter.analysis.new_words.census import Census
from segmenter.api.recipes import recipe_of
from segmenter.base.storage import PACKAGE
from segmenter.evaluation.counts import Counts
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.text.properties import to_text
from segmenter.training.natural.corpus import natural_corpus

CORPORA = ("sxu", "gsd")
PRONOUNS = {"他", "她", "我", "你", "他们", "他們", "我们", "记者", "它", "自己", "您"}
SIZES = (8_000, 15_000, 40_000, 75_000, 75_000, 75_000)  # characters of a document
PENALTY = 2.0


def invented_names(pick, count):
    def words(name, length):
        return [
            w
            for w in read_word_list(locate(name, "words")).words
            if len(w) == length and min(w) >= "一" and w.isalpha()
        ]

    surnames, people, pairs = words("surnames", 1)[:300], words("historical-names", 3), words("cedict", 2)
    characters = words("wordfreq", 1)[150:2500]
    shapes = [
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


def with_names(document, names, pick):
    shares = [1 / rank for rank in range(1, len(names) + 1)]
    return [[pick.choices(names, shares)[0] if word in PRONOUNS else word for word in s] for s in document]


def stretches(corpus, size):
    document, filled = [], 0
    for words in corpus:
        document.append(words)
        if (filled := filled + sum(map(len, words))) >= size:
            yield document
            document, filled = [], 0
    if filled > size / 3:
        yield document


def dev_half(name):
    corpus = [sentence.words for sentence in sentences(name) if sentence.text.isprintable()]
    return corpus[len(corpus) // 2 :]


def examples(document, pipeline):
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
        length, missed = tally.length, {}
        for at in np.flatnonzero((gold == length) & (found != length)).tolist():
            missed[text[at : at + length]] = missed.get(text[at : at + length], 0) + 1
        hits = np.array([missed.get(text[at : at + length], 0) for at in tally.first.tolist()])
        places = np.rint(tally.counts * (1 - tally.whole))
        yield own_words.evidence(census, tally, pipeline.settings.model.lexicon), hits / places, places**0.5


def fit():
    pick, parts, recipe = random.Random(0), [], recipe_of("open", SCRATCH / "half")
    names, gold = iter(invented_names(pick, 5000)), read_corpus(natural_corpus("train"))
    first, second = gold[: len(gold) // 2], gold[len(gold) // 2 :]
    for seen, unseen in ((first, second), (second, first)):
        corpora = [write_words("seen", seen), *recipe["corpora"][1:]]
        model = train(**recipe | {"corpora": corpora, **NO_TEACHER})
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
        PACKAGE / own_words.WEIGHTS_FILE, matrix, "%.2f", header="Written by python -m benchmarks.own_words"
    )


def scores(segmenter, documents, adapt):
    cuts = (segmenter.cut_many(["".join(s) for s in each], adapt=adapt) for each in documents)
    pairs = (pair for each, cut in zip(documents, cuts, strict=True) for pair in zip(each, cut, strict=True))
    return Counts.total(Counts.of_words(gold, words, None) for gold, words in pairs)


def names_whole(segmenter, adapt):
    """In the second half of SXU and in chat, with names that each recur a hundred times or more."""
    pick, shares = random.Random(1), []
    prose = ["".join(words) for words in next(stretches(dev_half("sxu"), 60_000))]
    chat = locate("kdconv", "raw").read_text("utf-8").splitlines()[:6000]
    names = iter(invented_names(pick, 200))
    for lines, size in [(prose, 4)] * 6 + [(chat, 12)] * 3:
        cast, words = [next(names) for _ in range(size)], list(segmenter.cut_many(lines))
        texts = ["".join(pick.choice(cast) if w in PRONOUNS else w for w in line) for line in words]
        cut = [word for line in segmenter.cut_many(texts, adapt=adapt) for word in line]
        shares += [cut.count(name) / "\n".join(texts).count(name) for name in cast]
    return 100 * fmean(shares), 100 * fmean(share >= 0.9 for share in shares)


def dev_scores(segmenter, adapt):
    """F1 on the dev halves as they are, and with invented names; and how many names come out whole."""
    pick = random.Random(2)
    names = iter(invented_names(pick, 500))
    documents = [each for name in CORPORA for each in list(stretches(dev_half(name), 50_000))[:4]]
    with_casts = [with_names(each, [next(names) for _ in range(12)], pick) for each in documents]
    f1 = [100 * scores(segmenter, each, adapt).f1 for each in (documents, with_casts)]
    return *f1, fmean(f1), *names_whole(segmenter, adapt)


def dev_rows(model):
    """The settings with the best mean F1 are the ones to keep."""
    segmenter = Segmenter(model)
    yield "Without", *dev_scores(segmenter, False)
    for least, slope, common in product((-1, -0.5, 0, 0.5), (1, 2), (3, 6, 9)):
        own_words.LEAST_LOGIT, own_words.STRENGTH_PER_LOGIT, own_words.COMMON = least, slope, common
        yield f"Least logit {least}, strength {slope}, common from {common}", *dev_scores(segmenter, True)


if __name__ == "__main__":
    chosen = sys.argv[1] if sys.argv[1:] else "general"
    fit()
    headers = ["", "F1", "F1 with names", "Mean", "Names whole, %", "Names at nine in ten, %"]
    table("`--adapt` on dev", headers, dev_rows(chosen))
