"""BM25 over each way to make terms, by nDCG@10; and what `--mode terms` costs."""

import json
import math
from collections import Counter, defaultdict
from functools import cache
from itertools import chain
from statistics import fmean

import numpy as np

from benchmarks.common import table
from segmenter import Segmenter, read_lines
from segmenter.compat.jieba import Tokenizer
from segmenter.files.corpora.catalog import locate

K1, B, TOP = 1.5, 0.75, 10
SETS = ("captions", "passages")


@cache
def collection(name):
    """Its texts by id, and its queries with their graded texts."""
    texts, queries = (list(map(json.loads, read_lines(locate(name, split)))) for split in ("raw", "dev"))
    return {text["id"]: text["text"] for text in texts}, queries


def ndcg(name, index, ask, convert=str):
    """`index` and `ask` make the terms of a text and of a query. `convert` is applied to the texts first."""
    texts, queries = collection(name)
    ids, counts = list(texts), [Counter(index(convert(text))) for text in texts.values()]
    sizes, postings = np.array([each.total() for each in counts]), defaultdict(list)
    norms = K1 * (1 - B + B * sizes / sizes.mean())
    for number, own in enumerate(counts):
        for term, count in own.items():
            postings[term].append((number, count))

    @cache
    def weights(term):
        numbers, times = np.array(postings[term]).T
        idf = math.log(1 + (len(ids) - len(numbers) + 0.5) / (len(numbers) + 0.5))
        return numbers, idf * times * (K1 + 1) / (times + norms[numbers])

    def gain(grades):
        return sum(grade / math.log2(rank + 2) for rank, grade in enumerate(grades[:TOP]))

    def score(query):
        totals, grades = np.zeros(len(ids)), query["relevant"]
        for numbers, own in map(weights, filter(postings.__contains__, ask(query["query"]))):
            totals[numbers] += own
        ranked = [grades.get(ids[at], 0) for at in np.argsort(-totals, stable=True)[:TOP] if totals[at] > 0]
        return gain(ranked) / gain(sorted(grades.values(), reverse=True))

    return 100 * fmean(map(score, queries))


def words_only(cut):
    return lambda text: [word for word in cut(text) if any(map(str.isalnum, word))]


def characters(text):
    return [f"#{character}" for character in text if "\u3400" <= character <= "\u9fff"]


def systems():
    """Each with what indexes, and what asks."""
    import jieba

    jieba.setLogLevel("ERROR")
    general, index, ask = Segmenter(), words_only(jieba.cut_for_search), words_only(jieba.cut)

    def jieba_with_characters(text):
        return [*map(str.lower, index(text)), *characters(text)]

    yield "jieba", index, ask
    yield "jieba, with characters added", jieba_with_characters, jieba_with_characters
    yield "Characters alone", *[words_only(str.lower)] * 2
    yield (
        "`--mode search`, asked with words",
        words_only(lambda t: general.cut(t, mode="search")),
        words_only(general.cut),
    )
    for granularity in ("short", "long"):
        ours = Tokenizer(granularity=granularity)
        yield f"Our jieba interface, `{granularity}`", words_only(ours.cut_for_search), words_only(ours.cut)
    for label, cutter in (("`--mode terms`", general), ("`--mode terms -m open`", Segmenter("open"))):
        yield label, *[lambda text, cutter=cutter: cutter.cut(text, mode="terms")] * 2


def rows():
    from opencc import OpenCC

    traditional = cache(OpenCC("s2tw").convert)
    texts = list(chain.from_iterable(collection(name)[0].values() for name in SETS))
    for label, index, ask in systems():
        scores = [ndcg(name, index, ask, convert) for convert in (str, traditional) for name in SETS]
        yield label, *scores, sum(len(index(text)) for text in texts) / sum(map(len, texts))


def main():
    headers = [
        "",
        "Captions",
        "Passages",
        "Captions, traditional",
        "Passages, traditional",
        "Terms a character",
    ]
    table("Retrieval", headers, rows())
