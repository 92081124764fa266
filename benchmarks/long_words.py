"""How often the words that people mean come out as one."""

import re
from functools import cache
from itertools import product
from random import Random
from statistics import fmean

import numpy as np

from benchmarks.common import sentences, table
from segmenter import Segmenter, evaluate
from segmenter.cutting.long_words import stage
from segmenter.cutting.long_words import table as t
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.tables.long_words import building
from segmenter.recipes.tables.long_words.fitting import keyword_spans
from segmenter.recipes.tables.sources import abstracts, name_spans, word_list
from segmenter.training.counts import spans_of

HEADERS = [
    f"{name}: {what}"
    for name in ("Keywords", "UNER", "People's Daily", "Vocabulary")
    for what in ("whole", "ends")
]
PHRASAL = set("v d ad r p c u y VV VC VE AD PN P DEC DEG AS".split())  # in two tag sets
HAN = re.compile("[一-鿿]+")


@cache
def dev_sets():
    """Texts with their spans: keywords of 3 to 6 Han characters, each once; and names of 4 or more."""
    keywords = [
        (
            text,
            {
                min(spans)
                for key in keys
                if 3 <= len(key) <= 6 and HAN.fullmatch(key) and (spans := keyword_spans(text, [key]))
            },
        )
        for spaced, keys in abstracts()[500:]
        for text in ["".join(spaced.split())]
    ]
    sets = {"Keywords": keywords}
    for label, corpus in (("UNER's names", sentences("uner", "dev")), ("People's Daily's names", _news())):
        sets[label] = [
            (each.text, {(a, b) for a, b in name_spans(each) if b - a >= 4 and not each.text[a:b].isascii()})
            for each in corpus
        ]
    return sets | {"Vocabulary": list(_with_todays_words())}


def _with_todays_words():
    """Each word of the vocabulary, in place of a noun in a clause of GSD's dev set."""
    corpus, random = read_corpus(natural_corpus("dev")), Random(0)
    nouns = [(s.words, at) for s in corpus for at, tag in enumerate(s.tags) if tag == "n" and s.words[at][1:]]
    for word in word_list("vocabulary").words:
        words, at = random.choice(nouns)
        before, after = "".join(words[max(at - 5, 0) : at]), "".join(words[at + 1 : at + 6])
        yield before + word + after, {(len(before), len(before) + len(word))}


def _news():
    return read_corpus(locate("peoples-daily", "brackets"), task="chunk")[-2000:]


def shares(cut_many):
    """For each dev set, in percent: the spans that come out whole, and those with both ends on a cut."""
    for examples in dev_sets().values():
        whole = aligned = 0
        for (_, wanted), words in zip(examples, cut_many([text for text, _ in examples]), strict=True):
            spans = set(spans_of(words))
            cuts = {0, *(end for _, end in spans)}
            whole, aligned = whole + len(wanted & spans), aligned + sum(set(span) <= cuts for span in wanted)
        total = sum(len(wanted) for _, wanted in examples)
        yield from (100 * whole / total, 100 * aligned / total)


def invented(cutter):
    """Of the joins that no dictionary vouches for, the percentage that hold a verb or a function word."""
    pipeline, joins, phrases = cutter._pipeline(), 0, 0
    for corpus in (_news(), read_corpus(locate("novel", "dev"))):
        tokens = pipeline.run_texts([each.text for each in corpus])
        lines = tokens.by_row(np.arange(len(corpus)))
        for row in np.isin(tokens.reasons, (t.TITLE, t.LIKE_A_NAME, t.LIKE_A_TERM)).nonzero()[0]:
            gold, first = corpus[lines[row]], tokens.passage.line_starts[lines[row]]
            start, end = tokens.starts[row] - first, tokens.ends[row] - first
            held = [
                tag
                for (a, b), tag in zip(spans_of(gold.words), gold.tags, strict=True)
                if a < end and b > start
            ]
            is_name = any(a <= start and end <= b for a, b in name_spans(gold))
            joins, phrases = (
                joins + 1,
                phrases + (len(held) > 1 and not is_name and not PHRASAL.isdisjoint(held)),
            )
    return 100 * phrases / joins


def rows():
    import jieba

    jieba.setLogLevel("ERROR")
    yield "jieba", *shares(lambda texts: map(jieba.lcut, texts)), "", ""
    for model, granularity in product(("general", "open"), ("short", "long")):
        crossings = fmean(each["crossings"] for each in evaluate("suite", model, granularity=granularity))
        yield (
            f"`{model}`, {granularity}",
            *shares(Segmenter(model, granularity=granularity).cut_many),
            crossings,
            invented(Segmenter(model, granularity="long")) if granularity == "long" else "",
        )


def tuning_rows():
    """Keep the thresholds with the most whole words, of those with 90% of both ends on a cut."""
    weights, usual, cutter = building.weights(), building.Thresholds(), Segmenter(granularity="long")
    changes = [{name: value + step} for name, value in usual._asdict().items() for step in (-0.3, 0.3)]
    for thresholds in (usual._replace(**change) for change in [{}, *changes]):
        own = building.table_of(*weights, thresholds)
        stage.bundled_table = lambda own=own: own
        cuts = shares(lambda texts: ([t.text for t in line] for line in cutter.tokenize_many(texts)))
        yield str(thresholds), *cuts


def main():
    table("Long words", ["", *HEADERS, "Suite X", "Phrases"], rows())
    table("Other thresholds", ["", *HEADERS], tuning_rows())
