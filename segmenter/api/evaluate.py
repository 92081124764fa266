"""`segmenter.evaluate`."""

import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from segmenter.analysis.classes.labelled_texts import Columns, class_counts, read_labelled_texts
from segmenter.analysis.classes.scores import score_classes
from segmenter.api.classifier import Classifier
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError, InputWarning, OptionError, require_choice
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import atomic_write, check_output, check_suffix
from segmenter.cutting.pipeline import Pipeline, batches
from segmenter.evaluation.gold_corpus import GoldCorpus, prediction_path
from segmenter.evaluation.word_scores import Comparison, compare, differing_sentences
from segmenter.files.corpora.catalog import expand_groups, locate
from segmenter.files.corpora.reading import TASKS
from segmenter.model.finding import load_parser, model_path
from segmenter.tagging.scores import score_chunker, score_tagger


def _pipeline_for(segmenter: Segmenter, adapt: bool, texts: list[str]) -> Pipeline:
    return (segmenter._adapted(map("\n".join, batches(texts))) if adapt else segmenter)._pipeline()


def _classifiers(
    names: Sequence[StrPath],
    models: Sequence[StrPath],
    cutter: Segmenter,
    columns: Columns,
    encoding: str | None,
) -> list[dict[str, Any]]:
    if not models:
        raise OptionError("no classifier is bundled. Train one with --task classify, and give it with -m.")
    records = []
    for name in names:
        texts, gold = zip(*read_labelled_texts(locate(name, "dev"), columns, encoding), strict=True)
        for model in models:
            classifier = Classifier(model, cutter)
            if unknown := [label for label in gold if label not in classifier.labels]:
                cause = f"{name}: {model} has no class for {class_counts(unknown)}"
                if len(unknown) == len(gold):
                    raise InputError(f"{cause} Check --label-column.")
                warnings.warn(cause, InputWarning, 3)
            output = list(classifier.classify_many(texts))
            records.append({"corpus": str(name), "system": str(model), **score_classes(gold, output)})
    return records


def _parsers(
    corpora: list[GoldCorpus], models: Sequence[StrPath], *choices: str | None
) -> list[dict[str, Any]]:
    from segmenter.parsing.clauses import Method
    from segmenter.parsing.parser import parser_of
    from segmenter.parsing.scores import score_parser

    method = Method.of(*choices)
    return [
        {"corpus": corpus.name, "system": str(model), "search": method.search}
        | score_parser(corpus.sentences, parser_of(load_parser(model)), method)
        for corpus in corpora
        for model in models
    ]


def evaluate(
    gold: Paths,
    model: Paths = None,
    *,
    predicted: Paths = None,
    train_words: StrPath | None = None,
    baseline: bool = False,
    skip_mismatched: bool = False,
    errors: int = 0,
    diff: StrPath | None = None,
    seed: int = 0,
    task: str = "segment",
    segmenter: StrPath = "general",
    tagger: StrPath = "pos",
    format: str | None = None,
    encoding: str | None = None,
    join_names: bool = False,
    engine: str = "crf",
    fallback: bool = True,
    rules: bool = True,
    user_dict: Paths = None,
    hints: Paths = None,
    adapt: bool = False,
    column: str | int | None = None,
    label_column: str | int | None = None,
    sheet: str | int | None = None,
    search: str | None = None,
    islands: str | None = None,
    guide: str | None = None,
) -> list[dict[str, Any]]:
    """Score systems on gold corpora. Returns what `segmenter evaluate --json` prints."""
    require_choice("task", task, (*TASKS, "classify"))
    if not (names := expand_groups(as_paths(gold))) or seed < 0 or errors < 0:
        raise OptionError("give at least one gold corpus, and no negative seed or number of errors.")
    cutting: dict[str, Any] = {"fallback": fallback, "rules": rules}
    cutting |= {"user_dict": list(map(Path, as_paths(user_dict))), "hints": list(map(Path, as_paths(hints)))}
    columns = Columns(column, label_column, sheet)
    if columns != Columns() and task != "classify":
        raise OptionError("--column, --label-column and --sheet are for --task classify.")
    if (search or islands or guide) and task != "parse":
        raise OptionError("--search, --islands and --guide are for --task parse.")
    corpora = [
        GoldCorpus.read(name, format, encoding, task, join_names) for name in names if task != "classify"
    ]
    if task != "segment":
        if predicted or baseline or diff or train_words or errors or adapt:
            raise OptionError(
                "--predicted, --baseline, --train-words, --errors, --diff and --adapt are for --task segment."
            )
        if task == "parse":
            return _parsers(corpora, as_paths(model) or ["sinica"], search, islands, guide)
        if task == "classify":
            return _classifiers(names, as_paths(model), Segmenter(segmenter, **cutting), columns, encoding)
        cutter, models = (
            Segmenter(segmenter, **cutting)._pipeline(),
            as_paths(model) or ["pos" if task == "pos" else "ner"],
        )
        if task == "pos":
            return [score_tagger(corpus, name, engine, cutter) for corpus in corpora for name in models]
        return [score_chunker(corpus, name, engine, cutter, tagger) for corpus in corpora for name in models]
    models, predictions = as_paths(model) or ([] if predicted else ["general"]), as_paths(predicted)
    if diff:
        read = [
            *map(model_path, [*models, segmenter, tagger]),
            train_words,
            *cutting["user_dict"],
            *cutting["hints"],
        ]
        for corpus in corpora:
            read += [*corpus.paths(), *(prediction_path(each, corpus, len(corpora)) for each in predictions)]
        check_output(diff, read)
        check_suffix(diff, is_table=False)
    cutting["engine"] = engine
    pipelines = [(name, partial(_pipeline_for, Segmenter(name, **cutting), adapt)) for name in models]
    cutting |= {"adapt": adapt or None}
    comparison = Comparison(pipelines, predictions, baseline, train_words, skip_mismatched, seed, cutting)
    results = compare(corpora, comparison)
    if diff:
        with atomic_write(diff) as file:
            file.writelines(text.encode("utf-8", "replace") for text in differing_sentences(results))
    return [result.record(errors) for result in results]
