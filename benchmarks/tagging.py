"""Parts of speech and names, on the last tenth of People's Daily and on HKCanCor."""

from itertools import chain
from statistics import fmean

import segmenter
from benchmarks.common import SCRATCH, sentences, table, train, write_lines
from segmenter import Segmenter, read_lines
from segmenter.files.corpora.catalog import locate
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.reading import recipe_of
from segmenter.training.counts import spans_of

TRAINING_LINES = 17_535
CLASSES = {tag: tags for tags in ("nr ns nt nz", "n vn an", "v vd", "a ad", "t") for tag in tags.split()}


def split(corpus):
    lines = [line for line in read_lines(locate(corpus, "train")) if line.strip()]
    return write_lines("train", lines[:TRAINING_LINES]), write_lines("test", lines[TRAINING_LINES:])


def like_bundled(name, corpus, **changes):
    """With `corpus` in place of People's Daily."""
    recipe = recipe_of(name, SCRATCH / name)
    others = [each for each in recipe["corpora"] if not str(each).startswith("peoples-daily")]
    return segmenter.train(**recipe | {"corpora": [corpus, *others]} | changes)


def default_rows():
    corpus, test = split("peoples-daily")
    for engine in ("crf", "hmm"):
        result = segmenter.evaluate(test, train(corpus, task="pos", engine=engine), task="pos")[0]
        yield f"{engine.upper()} tagger: accuracy on gold words", 100 * result["accuracy"]
        yield "… on unknown words", 100 * result["unknown_accuracy"]


def recipe_rows():
    corpus, test = split("peoples-daily:brackets")
    cutter = like_bundled("general", corpus, teacher=None, unlabelled=None)
    tagger = like_bundled("pos", corpus, teacher=cutter)
    tags = segmenter.evaluate(test, tagger, task="pos", segmenter=cutter, join_names=True)[0]
    yield "The recipe of `pos`: accuracy on gold words", 100 * tags["accuracy"]
    yield "… joint word-and-tag F1 from raw text", 100 * tags["joint_f1"]
    chunker = like_bundled("ner", corpus, teacher=cutter)
    names = segmenter.evaluate(test, chunker, task="chunk", segmenter=cutter, tagger=tagger)[0]
    yield "The recipe of `ner`: span F1 on gold words", 100 * names["f1"]
    for kind, scores in sorted(names["types"].items()):
        yield f"… of `{kind}`", 100 * scores["f1"]
    yield "… of all names, from raw text", 100 * names["from_raw_text"]["f1"]


def coarse_accuracy(model):
    """On January's last 2,000 lines: of the words that are cut alike, and whose gold tag is in a class."""
    gold, right = sentences("peoples-daily", whole_names=True)[-2000:], []
    for sentence, tagged in zip(gold, Segmenter(model).tag_many(each.text for each in gold), strict=True):
        own = dict(zip(spans_of([word for word, _ in tagged]), (tag for _, tag in tagged), strict=True))
        spans = zip(spans_of(sentence.words), sentence.tags, strict=True)
        right += [
            CLASSES[tag] == CLASSES.get(own[span]) for span, tag in spans if tag in CLASSES and span in own
        ]
    return 100 * fmean(right)


def names_f1(corpus, chunker):
    return 100 * segmenter.evaluate(corpus, chunker, task="chunk")[0]["from_raw_text"]["f1"]


def bundled_rows():
    for name in ("ner", "open-ner"):
        yield f"`{name}` on Universal NER's dev set: span F1 from raw text", names_f1("uner:dev", name)
        yield "… on Weibo's posts", names_f1("weibo-ner:dev", name)
    yield "`open-pos` on People's Daily, by coarse class", coarse_accuracy("open")
    result = segmenter.evaluate(natural_corpus("dev"), "open-pos", task="pos")[0]
    yield "`open-pos` on GSD's dev set, converted: accuracy on gold words", 100 * result["accuracy"]


def cantonese_rows():
    result = segmenter.evaluate("hkcancor", "cantonese-pos", task="pos", segmenter="cantonese")[0]
    yield "`cantonese-pos` on HKCanCor: accuracy on gold words", 100 * result["accuracy"]
    yield "… joint word-and-tag F1 from raw text", 100 * result["joint_f1"]


def main():
    table("Tagging", ["", "%"], chain(recipe_rows(), default_rows(), bundled_rows(), cantonese_rows()))
