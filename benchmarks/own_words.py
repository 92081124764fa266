"""`--adapt` on dev sets, with other settings: python -m benchmarks.own_words [MODEL]"""

import random
import sys
from itertools import product
from statistics import fmean

from benchmarks.common import sentences, table
from segmenter import Segmenter
from segmenter.analysis.new_words import own_words
from segmenter.files.corpora.catalog import locate
from segmenter.recipes.tables.own_words import PRONOUNS, invented_names, stretches, with_names
from segmenter.training.counts import Counts

CORPORA = ("sxu", "gsd")


def dev_half(name):
    corpus = [sentence.words for sentence in sentences(name) if sentence.text.isprintable()]
    return corpus[len(corpus) // 2 :]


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
    headers = ["", "F1", "F1 with names", "Mean", "Names whole, %", "Names at nine in ten, %"]
    table("`--adapt` on dev", headers, dev_rows(chosen))
