"""`segmenter.evaluate`."""

from typing import Any

from segmenter.api.evaluation_tasks import TASKS
from segmenter.api.tasks import hand_over
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import refuse_overwriting
from segmenter.engines.catalog import ENGINES
from segmenter.files.corpora.catalog import expand_groups
from segmenter.model.bundled import model_path

_ONLY_WARNED = "skip_mismatched seed segmenter tagger format join_names engine fallback rules user_dict hints"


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
        InputError, ModelError, OutputError: A corpus or a model cannot be read, or `diff` written.
        OptionError: An option is out of range, or of no use to the task. Some only give an InputWarning.
    """
    given = dict(locals(), gold=expand_groups(as_paths(gold)), model=as_paths(model))
    if not given["gold"] or seed < 0 or errors < 0:
        raise OptionError("give at least one gold corpus, and no negative seed or number of errors.")
    require_choice("engine", engine, tuple(ENGINES))
    refuse_overwriting(
        [diff], map(model_path, filter(None, (segmenter, tagger)))
    )  # even where those are ignored
    return hand_over(evaluate, given, TASKS, _ONLY_WARNED.split())
