from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import UsageError, keywords_for, run_on_lines, segmenter_of


def command(
    *,
    input: groups.Input,
    classifier: Annotated[
        str | None, Option(metavar="MODEL", help="A model trained with --task classify. Required.")
    ] = None,
    explain: Annotated[bool, Option("--explain", help="Add the words that decided.")] = False,
    pretokenized: o.Pretokenized = False,
    output: groups.Output,
    dropping: groups.Dropping,
    model: groups.Model,
    words: groups.Words,
    adapt: o.Adapt = False,
) -> None:
    """Give each line, or each row of a table, a label.

    \b
    Examples:
      segmenter train labelled.tsv --task classify -o topics.model
      segmenter classify --classifier topics.model titles.txt --explain
      segmenter classify --classifier topics.model reviews.xlsx --column 评论 -o out.xlsx
    """
    if classifier is None:
        remedy = "Train one with `segmenter train TABLE --task classify -o FILE`, and pass --classifier FILE"
        raise UsageError(f"no classifier is bundled. {remedy}.")
    job = segmenter.Classifier(classifier, segmenter_of(model, words, dropping)).classify_files
    run_on_lines(job, **keywords_for(input, output, explain=explain, adapt=adapt, pretokenized=pretokenized))
