from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import options as o
from segmenter.cli.cutting import UsageError, run_on_lines, segmenter_of


def command(
    files: o.Inputs = None,
    classifier: Annotated[
        str | None, Option(metavar="MODEL", help="A model trained with --task classify. Required.")
    ] = None,
    explain: Annotated[bool, Option("--explain", help="Add the words that decided.")] = False,
    text: o.Text = None,
    column: o.Column = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    errors: o.Errors = "strict",
    output: o.Output = None,
    output_encoding: o.OutputEncoding = "utf-8",
    no_punct: o.NoPunct = False,
    stopwords: o.Stopwords = None,
    model: o.Model = "general",
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    adapt: o.Adapt = False,
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    no_rules: o.NoRules = False,
    jobs: o.Jobs = None,
) -> None:
    """Give each line, or each row of a table, a label.

    \b
    Examples:
      segmenter train labelled.tsv --task classify -o topics.model
      segmenter classify --classifier topics.model titles.txt --explain
      segmenter classify --classifier topics.model reviews.xlsx --column 评论 -o out.xlsx
    """
    options = locals()
    if classifier is None:
        remedy = "Train one with `segmenter train TABLE --task classify -o FILE`, and pass --classifier FILE"
        raise UsageError(f"no classifier is bundled. {remedy}.")
    run_on_lines(
        options, segmenter.Classifier(classifier, segmenter_of(options)).classify_files, explain=explain
    )
