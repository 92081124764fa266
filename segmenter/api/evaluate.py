"""`segmenter.evaluate`."""

from typing import Any

from segmenter.api import evaluation_tasks as tasks
from segmenter.api.tasks import TASKS, only_for
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import refuse_overwriting
from segmenter.files.corpora.catalog import expand_groups
from segmenter.model.bundled import model_path
from segmenter.model.model import ENGINES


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
    output: StrPath | None = None,
    seed: int = 0,
    task: str = "segment",
    segmenter: StrPath | None = None,
    tagger: StrPath | None = None,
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
    granularity: str = "short",
    patterns: list[str] | None = None,
) -> list[dict[str, Any]]:
    """Do `segmenter evaluate`: score each system on each gold corpus.

    Args:
        gold: Files, names such as "pku", or the group "suite".
        model: Models to score. By default, the task's bundled one, unless `predicted` is given. For pos
            and chunk, "general", "open" and "cantonese" stand for their own.
        task: "segment", "pos", "chunk", "classify" or "parse".
        format, encoding: Of the gold. By default they are detected.
        join_names: In word/tag gold, make each person's name one word.
        predicted: Other segmenters' output: files, or folders with a NAME.txt for each corpus.
        skip_mismatched: Leave out the sentences whose characters differ there from the gold's.
        baseline: Add forward maximum matching.
        train_words: The vocabulary that tells OOV words. By default, the corpus's own or the model's.
        errors: List so many of the commonest mistakes of each kind.
        diff: Write every differing sentence to this file.
        output: Write the scores to this .csv or .xlsx file too.
        seed: Of the bootstrap.
        engine, fallback, rules, user_dict, hints, granularity, patterns: As for `Segmenter`.
        adapt: As for `Segmenter.cut_many`.
        segmenter: For pos, chunk and classify: cuts the raw text. By default it follows `model`.
        tagger: For chunk: the model that tags the words. Likewise.
        column, label_column, sheet: For classify: where a table has its texts and their labels.
        search, islands, guide: For parse: as for `Segmenter.parse`.
    Returns:
        What `--json` prints: a record for each corpus and system. docs/evaluating.md lists the keys.
    Raises:
        InputError, ModelError, OutputError: A corpus or a model cannot be read, or a file written.
        OptionError: An option is out of range, or of no use to the task. Some only give an InputWarning.
    """
    corpora = tasks.Gold(task, expand_groups(as_paths(gold)), format, encoding, join_names)
    models = as_paths(model)
    if not corpora.gold or seed < 0 or errors < 0:
        raise OptionError("give at least one gold corpus, and no negative seed or number of errors.")
    require_choice("engine", engine, ENGINES)
    require_choice("task", task, TASKS)
    helpers = list(map(model_path, filter(None, (segmenter, tagger))))
    refuse_overwriting([diff], helpers)  # even where those are ignored
    if output is not None:
        lists = [*as_paths(predicted), *as_paths(user_dict), *as_paths(hints), train_words]
        tasks.check_table(output, corpora, [diff, *helpers, *map(model_path, models), *lists])

    only_for("segment", task, predicted=predicted, train_words=train_words, baseline=baseline or None)
    only_for("segment", task, adapt=adapt or None, errors=errors or None, diff=diff)
    only_for("segment", task, True, skip_mismatched=skip_mismatched or None, seed=seed or None)
    only_for("segment pos chunk", task, True, engine=None if engine == "crf" else engine)
    only_for("segment pos chunk parse", task, True, format=format, join_names=join_names or None)
    cutters = "segment pos chunk classify"
    only_for(cutters, task, granularity=None if granularity == "short" else granularity, patterns=patterns)
    only_for(cutters, task, True, no_fallback=not fallback or None, no_rules=not rules or None)
    only_for(cutters, task, True, user_dict=user_dict, hints=hints)
    only_for("pos chunk classify", task, True, segmenter=segmenter)
    only_for("chunk", task, True, tagger=tagger)
    only_for("classify", task, column=column, label_column=label_column, sheet=sheet)
    only_for("parse", task, search=search, islands=islands, guide=guide)

    cutting = tasks.Cutting(fallback, rules, user_dict, hints, granularity, patterns)
    match task:
        case "segment":
            rivals = tasks.Rivals(predicted, skip_mismatched, baseline, train_words)
            records = tasks.score_segmenters(
                corpora, models, rivals, cutting, engine, adapt, errors, diff, seed
            )
        case "pos":
            records = tasks.score_taggers(corpora, models, segmenter, cutting, engine)
        case "chunk":
            records = tasks.score_chunkers(corpora, models, segmenter, cutting, engine, tagger)
        case "parse":
            records = tasks.score_parsers(corpora, models, search, islands, guide)
        case _:
            records = tasks.score_classifiers(
                corpora, models, (column, label_column, sheet), segmenter, cutting
            )
    if output is not None:
        tasks.write_scores(output, records)
    return records
