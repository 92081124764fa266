"""How often the words that people mean come out as one."""

import re
from functools import cache
from itertools import product
from random import Random
from statistics import fmean

from benchmarks.common import sentences, table
from benchmarks.long_words.fitting import keyword_spans
from benchmarks.long_words.lists import raw_list
from segmenter import Segmenter, evaluate, read_lines
from segmenter.evaluation.counts import spans_of
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus
from segmenter.tagging.span_counts import in_characters
from segmenter.training.natural.corpus import natural_corpus

HEADERS = [
    f"{name}: {what}"
    for name in ("Keywords", "UNER", "People's Daily", "Vocabulary")
    for what in ("whole", "ends")
]
HAN = re.compile("[一-鿿]+")


def abstracts():
    rows = [line.split("\t") for line in read_lines(locate("csl:keywords", "test"))]
    return [("".join(text.split()), keys.split("_")) for text, keys in rows]


def name_spans(sentence):
    return {(start, end) for start, end, _ in in_characters(sentence.words, sentence.chunks)}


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
        for text, keys in abstracts()[500:]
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
    for word in raw_list("vocabulary").words:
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


def rows():
    import jieba

    jieba.setLogLevel("ERROR")
    yield "jieba", *shares(lambda texts: map(jieba.lcut, texts)), ""
    for model, granularity in product(("general", "open"), ("short", "long")):
        crossings = fmean(each["crossings"] for each in evaluate("suite", model, granularity=granularity))
        yield (
            f"`{model}`, {granularity}",
            *shares(Segmenter(model, granularity=granularity).cut_many),
            crossings,
        )


def main():
    table("Long words", ["", *HEADERS, "Suite X"], rows())
