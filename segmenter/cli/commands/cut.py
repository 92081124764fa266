from typing import Annotated

from typer import Option

from segmenter.cli import options as o
from segmenter.cli.cutting import run_cutting


def command(
    files: o.Inputs = None,
    text: o.Text = None,
    column: o.Column = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    errors: o.Errors = "strict",
    output: o.Output = None,
    format: o.Format = "text",
    delimiter: o.Delimiter = " ",
    output_encoding: o.OutputEncoding = "utf-8",
    mode: Annotated[
        str,
        Option(
            metavar="words|search|full",
            help="search adds the words inside long words; full gives every known word.",
        ),
    ] = "words",
    confidence: o.Confidence = False,
    nbest: Annotated[int | None, Option(metavar="N", help="Give the N best cuts, up to 100.")] = None,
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
    """Cut text into words: one line out for each line in.

    \b
    Examples:
      segmenter cut -t 我爱北京天安门
      segmenter cut book.txt -u names.txt -o words.txt
      segmenter cut reviews.xlsx --column 评论 -o words.xlsx
      segmenter cut articles/ -o words/ --format jsonl
    """
    run_cutting(locals(), mode=mode, confidence=confidence, nbest=nbest)
