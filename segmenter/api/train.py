"""`segmenter.train`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from segmenter.base.errors import OptionError, require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import Paths, StrPath

if TYPE_CHECKING:
    from segmenter.api.segmenter import Segmenter


def _check_use(given: dict[str, Any]) -> None:
    """An option that would do nothing is a mistake."""
    classifies, engine = given["task"] == "classify", given["engine"]
    counts_classes = classifies and engine != "hcrf"
    uses = (
        ("column label_column sheet segmenter ngrams", classifies, "is for --task classify"),
        ("vectors smoothing", counts_classes, "is for --task classify with naive Bayes"),
        ("optimizer epochs l1 l2", not counts_classes, "is not for naive Bayes, which counts in one pass"),
        (
            "dev lexicon join_names format templates init unlabelled tagger teacher",
            not classifies,
            "is not for --task classify",
        ),
        (
            "join_names templates init unlabelled tagger teacher",
            given["task"] != "parse",
            "is not for --task parse",
        ),
        ("hidden", engine in ("ldcrf", "hcrf"), "is for --engine ldcrf and hcrf"),
        ("encoder layers", engine == "bert", "is for --engine bert"),
    )
    for names, is_used, rule in uses:
        for name in () if is_used else names.split():
            if given[name] is not None and given[name] is not False:
                option = (
                    "a model or dictionary to cut with"
                    if name == "segmenter"
                    else f"--{name.replace('_', '-')}"
                )
                raise OptionError(f"{option} {rule}. Leave it out.")


def train(
    corpora: Paths,
    output: StrPath,
    *,
    dev: StrPath | None = None,
    lexicon: Paths = None,
    join_names: bool = False,
    task: str = "segment",
    engine: str = "crf",
    optimizer: str | None = None,
    hidden: int | None = None,
    epochs: int | None = None,
    l1: float | None = None,
    l2: float | None = None,
    seed: int = 0,
    format: str | None = None,
    encoding: str | None = None,
    templates: StrPath | None = None,
    init: StrPath | None = None,
    unlabelled: Paths = None,
    entropy: float | None = None,
    tagger: StrPath | None = None,
    teacher: StrPath | None = None,
    label_limit: int | None = None,
    held_out: Paths = None,
    encoder: StrPath | None = None,
    layers: int | None = None,
    column: str | int | None = None,
    label_column: str | int | None = None,
    sheet: str | int | None = None,
    vectors: str | None = None,
    ngrams: int | None = None,
    smoothing: float | None = None,
    segmenter: "Segmenter | None" = None,  # cuts a classifier's texts
    on_progress: OnProgress = unwatched,
    _tuning: dict[str, Any] | None = None,  # the other fields of Options, for recipes and benchmarks
) -> Path:
    """Train a model, write it to `output`, and return that path. The arguments are `segmenter train`'s."""
    require_choice("task", task, ("segment", "pos", "chunk", "classify", "parse"))
    _check_use(locals())
    chosen: dict[str, Any] = {"task": task, "engine": engine, "optimizer": optimizer, "hidden": hidden}
    chosen |= {"epochs": epochs, "l1": l1, "l2": l2, "seed": seed, **(_tuning or {})}
    if task == "classify":
        from segmenter.analysis.classes.labelled_texts import Columns
        from segmenter.api.classifier import train_classifier
        from segmenter.api.segmenter import shared_segmenter

        bayes = {
            "engine": None if engine == "crf" else engine,
            "vectors": vectors,
            "ngrams": ngrams,
            "smoothing": smoothing,
        }
        cutter, columns = segmenter or shared_segmenter(), Columns(column, label_column, sheet)
        return train_classifier(corpora, output, cutter, columns, encoding, bayes, chosen, on_progress)
    from segmenter.training.options import Options
    from segmenter.training.sources import Sources
    from segmenter.training.trainer import train_to_file

    more = {"entropy": entropy, "join_names": join_names, "label_limit": label_limit}
    options = Options.of(**more | {"encoder": encoder and os.fspath(encoder), "layers": layers} | chosen)
    files = {"train": corpora, "dev": dev, "lexicon": lexicon, "unlabelled": unlabelled}
    files |= {"templates": templates, "held out": held_out}
    sources = Sources.find(files, {"init": init, "tagger": tagger, "teacher": teacher}, format, encoding)
    return train_to_file(sources, options, output, on_progress)
