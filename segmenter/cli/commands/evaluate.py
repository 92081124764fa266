from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from segmenter import OptionError
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import keywords_for
from segmenter.cli.views.terminal import print_json


def command(
    *,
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
    segmenter: Annotated[
        str | None, Option(metavar="MODEL", help="For other tasks: cuts the raw text.")
    ] = None,
    tagger: Annotated[str | None, Option(metavar="MODEL", help="For chunk: tags the words.")] = None,
    as_json: o.Json = False,
    markdown: Annotated[bool, Option("--markdown", help="Print Markdown.", rich_help_panel="Output")] = False,
    corpus: groups.Corpus,
    words: groups.Words,
    adapt: o.Adapt = False,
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
    options = dict(locals())
    from segmenter import evaluate
    from segmenter.cli.views.drawing import new_console
    from segmenter.cli.views.evaluation import evaluation_markdown, evaluation_view

    if options.pop("as_json") & options.pop("markdown"):
        raise OptionError("give either --json or --markdown, not both.")
    blocks = [options.pop(name) for name in ("corpus", "words", "parsing")]
    records = evaluate(**keywords_for(*blocks, **options))
    if as_json:
        print_json(records)
    elif markdown:
        print(evaluation_markdown(records, corpus.task), end="")
    else:
        new_console().print(evaluation_view(records, corpus.task))
