from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from segmenter import OptionError
from segmenter.cli import options as o
from segmenter.cli.views.terminal import print_json


def command(
    gold: Annotated[list[str], Argument(metavar="GOLD...", help="Files, names such as pku, or suite.")],
    model: Annotated[list[str] | None, Option("-m", "--model", help="A model to score. Repeatable.")] = None,
    predicted: Annotated[
        list[Path] | None, Option(help="Any segmenter's output, or a folder of NAME.txt. Repeatable.")
    ] = None,
    baseline: Annotated[bool, Option("--baseline", help="Add forward maximum matching.")] = False,
    train_words: Annotated[Path | None, Option(help="The vocabulary that tells OOV words.")] = None,
    skip_mismatched: Annotated[
        bool, Option("--skip-mismatched", help="Skip sentences whose characters differ.")
    ] = False,
    errors: Annotated[int, Option(metavar="N", help="Show the N commonest mistakes of each kind.")] = 0,
    diff: Annotated[str | None, Option(metavar="FILE", help="Write every differing sentence here.")] = None,
    seed: Annotated[int, Option(help="Of the bootstrap.")] = 0,
    task: o.Task = "segment",
    segmenter: Annotated[
        str, Option(metavar="MODEL", help="For other tasks: cuts the raw text.")
    ] = "general",
    tagger: Annotated[str, Option(metavar="MODEL", help="For chunk: tags the words.")] = "pos",
    as_json: o.Json = False,
    markdown: Annotated[bool, Option("--markdown", help="Print Markdown.", rich_help_panel="Output")] = False,
    format: o.CorpusFormat = None,
    encoding: o.Encoding = None,
    join_names: o.JoinNames = False,
    column: o.Column = None,
    label_column: o.LabelColumn = None,
    sheet: o.Sheet = None,
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    adapt: o.Adapt = False,
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    no_rules: o.NoRules = False,
    search: o.Search = None,
    islands: o.Islands = None,
    guide: o.Guide = None,
) -> None:
    """Score models, or any segmenter's output, against gold corpora.

    \b
    Examples:
      segmenter evaluate pku --baseline --errors 10
      segmenter evaluate suite -m general -m my.model
      segmenter evaluate gold.txt --predicted theirs.txt --json
    """
    from segmenter import evaluate
    from segmenter.cli.views.drawing import new_console
    from segmenter.cli.views.evaluation import evaluation_markdown, evaluation_view

    if as_json and markdown:
        raise OptionError("give either --json or --markdown, not both.")
    records = evaluate(
        gold,
        model,
        predicted=predicted,
        train_words=train_words,
        baseline=baseline,
        skip_mismatched=skip_mismatched,
        errors=errors,
        diff=diff,
        seed=seed,
        task=task,
        segmenter=segmenter,
        tagger=tagger,
        format=format,
        encoding=encoding,
        join_names=join_names,
        engine=engine,
        fallback=not no_fallback,
        rules=not no_rules,
        user_dict=user_dict,
        hints=hints,
        adapt=adapt,
        column=column,
        label_column=label_column,
        sheet=sheet,
        search=search,
        islands=islands,
        guide=guide,
    )
    if as_json:
        print_json(records)
    elif markdown:
        print(evaluation_markdown(records, task), end="")
    else:
        new_console().print(evaluation_view(records, task))
