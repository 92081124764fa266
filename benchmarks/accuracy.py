"""Word F1 of the trainer and the bundled models, on test sets."""

import os
from functools import partial
from statistics import fmean

from benchmarks.common import SCRATCH, f1, sentences, table, train, write_raw, write_words
from benchmarks.peers import given_simplified, installed_peers
from segmenter import Segmenter, adapt, evaluate
from segmenter.evaluation.calibration import expected_calibration_error
from segmenter.files.corpora.catalog import expand_groups
from segmenter.training.counts import Counts, spans_of

SUITE = expand_groups(["suite"])


def suite_scores(cut_many):
    """F1 on each corpus, their mean, and the mean X."""
    totals = []
    for gold in (sentences(name, "test") for name in SUITE):
        pairs = zip(gold, cut_many([sentence.text for sentence in gold]), strict=True)
        totals.append(Counts.total(Counts.of_words(sentence.words, words, None) for sentence, words in pairs))
    scores = [100 * counts.f1 for counts in totals]
    return [*scores, fmean(scores), fmean(counts.crossings for counts in totals)]


def suite_rows():
    systems = {
        "`general`": Segmenter().cut_many,
        "`general --adapt`": partial(Segmenter().cut_many, adapt=True),
        "`general --no-rules`": Segmenter(rules=False).cut_many,
        "`general --no-fallback`": Segmenter(fallback=False).cut_many,
        "`general --engine hmm`": Segmenter(engine="hmm").cut_many,
        "`open`": Segmenter("open").cut_many,
        "`ud`": Segmenter("ud").cut_many,
    }
    if teacher := os.environ.get("TEACHER"):
        systems["The teacher of `general`"] = Segmenter(teacher).cut_many
    systems |= {name: partial(map, given_simplified(cut)) for name, cut in installed_peers().items()}
    return ((name, *suite_scores(cut_many)) for name, cut_many in systems.items())


def other_text_rows():
    """Dev sets: a web novel, and classical Chinese."""
    for model in ("general", "open"):
        records = evaluate(["novel:dev", "kyoto:dev"], model)
        yield (
            f"`{model}`",
            *(each for record in records for each in (100 * record["f1"], record["crossings"])),
        )
    (own,) = evaluate("kyoto:dev", train("kyoto:2019"))
    yield "Trained on `kyoto`", "", "", 100 * own["f1"], own["crossings"]
    apart = Counts.total(
        Counts.of_words(each.words, list(each.text), None) for each in sentences("kyoto", "dev")
    )
    yield "One word a character", "", "", 100 * apart.f1, apart.crossings


def training_rows():
    for label, corpus, test, lexicon in [
        ("Closed, PKU", "peoples-daily", "pku", None),
        ("Closed, SXU", "sxu", "sxu", None),
        ("Closed, GSD", "gsd", "gsd", None),
        ("With CC-CEDICT and `wordfreq`, PKU", "peoples-daily", "pku", ["cedict", "wordfreq"]),
    ]:
        model = train(corpus, test + str(bool(lexicon)), lexicon=lexicon)
        yield label, f1(test, model), f1(test, model, rules=False)
    for model, test in (
        ("ud", "gsd"),
        ("ud", "gsd-simp"),
        ("cantonese", "hkcancor"),
        ("general", "hkcancor"),
    ):
        yield f"`{model}` on `{test}`", f1(test, model), f1(test, model, rules=False)


def adapting_rows():
    def row(label, gold, model):
        before, after = f1(gold), f1(gold, model)
        return label, before, after, f"{after - before:+.2f}", f"{f1('pku', model) - f1('pku'):+.2f}"

    adapt([write_raw("dl.txt", sentences("dl", "test"))], SCRATCH / "adapted")
    yield row("`adapt` on the raw text of `dl`", "dl", SCRATCH / "adapted")
    adapt(["pt"], SCRATCH / "adapted")
    yield row("`adapt` on `pt_full.txt`, scored on `pt`", "pt", SCRATCH / "adapted")
    patents = sentences("pt", "test")
    tuned = train(write_words("first.txt", patents[:300]), init="general")
    yield row(
        "`--init general` on 300 sentences of `pt`, scored on the rest",
        write_words("rest.txt", patents[300:]),
        tuned,
    )


def fallback_rows():
    small = train(write_words("300.txt", sentences("peoples-daily")[:300]))
    closed = SCRATCH / "pkuFalse"
    for label, model, test in [
        ("300 sentences of People's Daily, on PKU", small, "pku"),
        ("Closed People's Daily (simplified), on AS", closed, "as"),
        ("Closed People's Daily (simplified), on CityU", closed, "cityu"),
    ]:
        yield label, f1(test, model), f1(test, model, fallback=False)


def calibration_error(segmenter, gold):
    confidences, correct = [], []
    for sentence in gold:
        spans = set(spans_of(sentence.words))
        for token in segmenter.tokenize(sentence.text, confidence=True):
            confidences.append(token.confidence)
            correct.append((token.start, token.end) in spans)
    return expected_calibration_error(confidences, correct)


def main():
    table("The suite", ["", *SUITE, "Mean", "X"], suite_rows())
    table("Other text", ["", "Novel: F1", "X", "Classical: F1", "X"], other_text_rows())
    table("Training with the default options", ["", "F1", "`--no-rules`"], training_rows())
    table("Adapting", ["", "Before", "After", "Change", "Change on PKU"], adapting_rows())
    table("The HMM fallback", ["Model", "With", "Without"], fallback_rows())
    errors = [
        (m, test, f"{calibration_error(Segmenter(m), sentences(test, 'test')):.4f}")
        for m, test in (("general", "pku"), ("ud", "gsd"))
    ]
    table("Calibration", ["Model", "Test set", "Expected calibration error"], errors)
