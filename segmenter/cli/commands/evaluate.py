from pathlib import Path
from typing import Annotated, NamedTuple

from typer import Argument, Option

from segmenter import OptionError
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import keywords_for
from segmenter.cli.views.terminal import print_json

_segment = o.in_panel(o.SEGMENT)
_others, _chunk = map(o.in_panel, (o.FOR_TASKS + "pos, chunk or classify", o.FOR_TASKS + "chunk"))


class Comparing(NamedTuple):
    predicted: Annotated[
        list[Path] | None, _segment("PATH", "Any segmenter's output, or a folder of NAME.txt. Repeatable.")
    ] = None
    baseline: Annotated[bool, _segment(None, "Add forward maximum matching.", "--baseline")] = False
    train_words: Annotated[Path | None, _segment("FILE", "The vocabulary that tells OOV words.")] = None
    skip_mismatched: Annotated[
        bool, _segment(None, "Skip sentences whose characters differ.", "--skip-mismatched")
    ] = False
    errors: Annotated[int, _segment("N", "Show the N commonest mistakes of each kind.")] = 0
    diff: Annotated[str | None, _segment("FILE", "Write every differing sentence here.")] = None
    adapt: Annotated[bool, _segment(None, "As for cut.", "--adapt")] = False
    seed: Annotated[int, _segment("N", "Of the bootstrap.")] = 0
    segmenter: Annotated[str | None, _others("MODEL", "Cuts the raw text.")] = None
    tagger: Annotated[str | None, _chunk("MODEL", "Tags the words.")] = None


def command(
    *,
    gold: Annotated[list[str], Argument(metavar="GOLD...", help="Files, names such as pku, or suite.")],
    model: Annotated[list[str] | None, Option("-m", "--model", help="A model to score. Repeatable.")] = None,
    comparing: Comparing,
    output: Annotated[
        str | None, o.in_panel("Output")("FILE", "Write the scores as .csv or .xlsx too.", "-o", "--output")
    ] = None,
    as_json: o.Json = False,
    markdown: Annotated[bool, Option("--markdown", help="Print Markdown.", rich_help_panel="Output")] = False,
    corpus: groups.Corpus,
    words: groups.Words,
    granularity: o.Granularity = "short",
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    parsing: groups.Parsing,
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
    cutting = {"granularity": granularity, "engine": engine, "no_fallback": no_fallback}
    records = evaluate(
        gold, model, output=output, **keywords_for(comparing, corpus, words, parsing, **cutting)
    )
    if as_json:
        print_json(records)
    elif markdown:
        print(evaluation_markdown(records, corpus.task), end="")
    else:
        new_console().print(evaluation_view(records, corpus.task))
