"""Every engine and optimiser, closed and with its defaults. The LSTM takes most of an hour.

With MODELS set to a folder, models are kept there with their training times, and a later run uses them.
"""

import os
from pathlib import Path

import segmenter
from benchmarks.common import SCRATCH, sentences, table
from benchmarks.crfsuite import comparison_rows
from benchmarks.timing import exhaust, seconds_of

FOLDER = Path(os.environ.get("MODELS", SCRATCH))
TESTS = {"sxu": "sxu", "peoples-daily": "pku"}
ENGINES = [("crf", "sgd"), ("crf", "lbfgs"), ("hmm", None), ("memm", "sgd"), ("memm", "lbfgs")]
ENGINES += [("ldcrf", "sgd"), ("ldcrf", "lbfgs"), ("lstm", None)]
CLASSIFIERS = [("complement", None), ("hcrf", "sgd"), ("hcrf", "lbfgs")]


def trained(corpus, engine, optimizer, **options):
    """The model, and the seconds that it took."""
    model = FOLDER / "-".join(filter(None, (corpus, engine, optimizer)))
    if not (timing := model.with_suffix(".seconds")).exists():
        timing.write_text(
            str(
                seconds_of(
                    lambda: segmenter.train(corpus, model, engine=engine, optimizer=optimizer, **options)
                )
            )
        )
    return model, round(float(timing.read_text()))


def verdict(record, crf):
    if (p := record["p_value"]) is None:
        return ""
    return (
        f"{'no different' if p >= 0.05 else 'better' if record['f1'] > crf['f1'] else 'worse'}, p = {p:.3f}"
    )


def speed(model, test):
    """Millions of characters a second, into Python lists."""
    segmenter.warm(model)
    texts, cutter = [sentence.text for sentence in sentences(test, "test")], segmenter.Segmenter(model)
    return (
        sum(map(len, texts))
        / min(seconds_of(lambda: exhaust(cutter.cut_many(texts))) for _ in range(2))
        / 1e6
    )


def word_rows():
    for corpus, test in TESTS.items():
        models = [trained(corpus, *choice) for choice in ENGINES]
        records = segmenter.evaluate(test, [model for model, _ in models])
        for (engine, optimizer), (model, seconds), record in zip(ENGINES, models, records, strict=True):
            scores = 100 * record["f1"], 100 * record["oov_recall"], record["crossings"]
            costs = seconds, f"{model.stat().st_size / 1e6:.1f}", speed(model, test)
            yield test, engine, optimizer or "", *scores, *costs, verdict(record, records[0])


def class_rows():
    for engine, optimizer in CLASSIFIERS:
        model, seconds = trained("csl", engine, optimizer, task="classify")
        (record,) = segmenter.evaluate("csl", model, task="classify")
        yield (
            engine,
            optimizer or "",
            f"{100 * record['accuracy']:.1f}",
            seconds,
            f"{model.stat().st_size / 1e6:.1f}",
        )


def main():
    headers = [
        "Test",
        "Engine",
        "Optimiser",
        "F1",
        "OOV recall",
        "X",
        "Training, s",
        "MB",
        "Mchar/s",
        "Against the CRF",
    ]
    table("Words", headers, word_rows())
    table("Classes of CSL's titles", ["Engine", "Optimiser", "Accuracy", "Training, s", "MB"], class_rows())
    headers = [
        "L1",
        "L2",
        "CRFsuite's objective",
        "Ours",
        "Its seconds to within 0.1%",
        "Ours",
        "Speed ratio",
    ]
    table("L-BFGS on 500 sentences of GSD", headers, comparison_rows(sentences("gsd")[:500]))
