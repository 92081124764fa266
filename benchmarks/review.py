"""`review`, with the gold giving the answers. The weights are chosen on the novel."""

import time
from collections import Counter
from itertools import accumulate, pairwise
from random import Random

from benchmarks.common import sentences, table
from segmenter import Documents, Review, Segmenter
from segmenter.analysis.review import asking
from segmenter.cutting import usual_cuts
from segmenter.files.corpora.catalog import locate
from segmenter.training.counts import Counts

CORPORA = {"novel": "dev", "dl": "test", "pt": "test"}
STEPS = 0, 10, 20, 50, 100


class Gold:
    def __init__(self, name):
        self.sentences = sentences(name, CORPORA[name])
        self.texts = [each.text for each in self.sentences]
        self._text = "\n".join(self.texts)
        self._cuts = {0, *accumulate(len(word) for each in self.sentences for word in (*each.words, "\n"))}

    def answer(self, string):
        """Its commonest cut, or None if it mostly runs across words."""
        ways, at = Counter(), -1
        while (at := self._text.find(string, at + 1)) >= 0:
            cuts = [offset for offset in range(len(string) + 1) if at + offset in self._cuts]
            is_aligned = cuts[:1] == [0] and cuts[-1] == len(string)
            ways[tuple(string[a:b] for a, b in pairwise(cuts)) if is_aligned else None] += 1
        return ways.most_common(1)[0][0]

    def scores(self, cutter, **options):
        pairs = zip(self.sentences, cutter.cut_many(self.texts, **options), strict=True)
        counts = Counts.total(Counts.of_words(gold.words, cut, None) for gold, cut in pairs)
        return f"{100 * counts.f1:.2f}, {counts.crossings:.2f}"


def random_questions(review):
    """Of all the strings that could be asked about."""
    sample = review._sample
    strings = [sample.text[start:end] for start, end in sample.spans[review._ranking.worths() > 0]]
    return map(review._question, Random(0).sample(strings, max(STEPS)))


def curve(gold, choose=iter):
    review = Review(gold.texts, cutter := Segmenter())
    questions = choose(review)
    for done in range(max(STEPS) + 1):
        if done in STEPS:
            yield gold.scores(cutter)
        if question := next(questions, None):
            review.answer(question, gold.answer(question.text))


def rows():
    for name in CORPORA:
        yield f"`{name}`", *curve(gold := Gold(name)), gold.scores(Segmenter(), adapt=True)
        yield "… with random questions", *curve(gold, random_questions), ""


def tuning_rows():
    gold, usual = Gold("novel"), asking.WEIGHTS
    for name, value in usual._asdict().items():
        for factor in (0.5, 2):
            asking.WEIGHTS = usual._replace(**{name: value * factor})
            yield f"`{name}` {value * factor:g}", *curve(gold)
    asking.WEIGHTS = usual
    for limit in (usual_cuts.ACROSS_A_WORD / 2, usual_cuts.ACROSS_A_WORD * 2):
        usual_cuts.ACROSS_A_WORD = limit
        yield f"`ACROSS_A_WORD` {limit:g}", *curve(gold)


def waits():
    """In seconds, on 红楼梦 and Lu Xun, which have over a million characters."""
    times = [time.perf_counter()]
    review = Review(Documents([locate(name, "raw") for name in ("hongloumeng", "luxun")]), Segmenter())
    for _, question in zip(range(100), review, strict=False):
        times.append(time.perf_counter())
        review.answer(question, [question.text])
    first, *later = (b - a for a, b in pairwise(times))
    return first, sorted(later)[len(later) // 2], max(later)


def main():
    headers = [f"{count} answers" for count in STEPS]
    table("F1 and X", ["", *headers, "`--adapt`"], rows())
    table("Waiting", ["For the first question", "For a later one: median", "Longest"], [waits()])
    table("Other weights", ["", *headers], tuning_rows())
