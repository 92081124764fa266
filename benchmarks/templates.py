"""The classic templates alone, against CRFsuite with the same ones."""

from itertools import pairwise
from pathlib import Path

from benchmarks.common import SCRATCH, f1, table, train, with_dev, write_lines, write_words
from segmenter.text.gaps import spell_tags
from segmenter.training.counts import Counts, spans_of
from segmenter.training.crfpp_templates import read_templates

FILES = {
    name: Path(__file__).parent.parent / f"corpora/templates/{name}.txt" for name in ("one", "five", "ten")
}


def crfsuite_f1(templates_file, corpus, dev):
    """With its default trainer, L-BFGS, run until it converges."""
    import pycrfsuite

    templates = read_templates(templates_file).named

    def features(text):
        padded = f"    {text}    "
        return [
            [name + "".join(padded[at + offset] for _, offset in atoms) for name, atoms in templates]
            for at in range(4, len(text) + 4)
        ]

    trainer, tagger = pycrfsuite.Trainer(verbose=False), pycrfsuite.Tagger()
    for sentence in corpus:
        trainer.append(features(sentence.text), list("".join(map(spell_tags, sentence.words))))
    trainer.train(str(SCRATCH / "crfsuite"))
    tagger.open(str(SCRATCH / "crfsuite"))

    def counts(sentence):
        starts = [at for at, tag in enumerate(tagger.tag(features(sentence.text))) if tag in "BS" or not at]
        return Counts.of_sets(spans_of(sentence.words), pairwise([*starts, len(sentence.text)]))

    return 100 * Counts.total(map(counts, dev)).f1


def own_f1(corpus, dev, **options):
    return f1(
        write_words("dev", dev), train(write_words("train", corpus), **options), rules=False, fallback=False
    )


def rows():
    corpus, dev = with_dev("sxu")
    corpus = corpus[:4000]
    yield "An HMM", own_f1(corpus, dev, engine="hmm"), ""
    for name, path in FILES.items():
        yield (
            f"`{name}.txt`",
            own_f1(corpus, dev, templates=path, only_templates=True),
            crfsuite_f1(path, corpus, dev),
        )
    with_moves = write_lines("moves", [FILES["ten"].read_text(), "B01:%x[0,0]"])
    yield "… and `B01:%x[0,0]`", own_f1(corpus, dev, templates=with_moves, only_templates=True), ""
    yield "The built-in features", own_f1(corpus, dev), ""


def main():
    table("Templates", ["Features", "F1", "CRFsuite's"], rows())
