from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import options as o
from segmenter.cli.cutting import documents_of, segmenter_of, standard_output
from segmenter.cli.views.progress import progress_display


def command(
    files: o.Inputs = None,
    top: Annotated[int, Option(metavar="N", help="How many for each document.")] = 10,
    lines: Annotated[bool, Option("--lines", help="Each line is a document.")] = False,
    together: Annotated[bool, Option("--together", help="Rank all rows or files as one document.")] = False,
    method: Annotated[str, Option(metavar="tfidf|textrank", help="How words are weighed.")] = "tfidf",
    idf: Annotated[
        str | None,
        Option(metavar="own|FILE", help="Count the IDF in these documents, or read jieba's table."),
    ] = None,
    words: Annotated[bool, Option("--words", help="Single words, not phrases.")] = False,
    pos: o.Pos = None,
    text: o.Text = None,
    column: o.Column = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    errors: o.Errors = "strict",
    output: o.TableOutput = None,
    format: Annotated[
        str, Option(metavar="text|jsonl", help="jsonl has the weights too.", rich_help_panel="Output")
    ] = "text",
    stopwords: o.Stopwords = None,
    model: o.Model = "general",
    tagger: o.Tagger = None,
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    adapt: o.Adapt = False,
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    no_rules: o.NoRules = False,
) -> None:
    """Find each document's keywords. A document is a file, a table's row, or with --lines a line.

    \b
    Examples:
      segmenter keywords paper.txt --top 5
      segmenter keywords abstracts.csv --column 摘要 --format jsonl
    """
    options = locals()
    passed = {name: options[name] for name in ("top", "method", "idf", "pos", "adapt", "together", "format")}
    with progress_display(wanted=bool(output)) as show:
        target = output or standard_output(" ")
        segmenter.keywords(
            documents_of(options),
            target,
            segmenter_of(options),
            phrases=not words,
            on_progress=show,
            **passed,
        )
