from typing import Annotated

from typer import Option

from segmenter.cli import options as o
from segmenter.cli.cutting import run_cutting


def command(
    files: o.Inputs = None,
    tagger: o.Tagger = None,
    chunker: Annotated[str | None, Option(metavar="MODEL", help="Mark spans with this model.")] = None,
    entities: Annotated[bool, Option("--entities", help="Mark names with the bundled chunker, ner.")] = False,
    pretokenized: o.Pretokenized = False,
    confidence: o.Confidence = False,
    text: o.Text = None,
    column: o.Column = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    errors: o.Errors = "strict",
    output: o.Output = None,
    format: o.Format = "text",
    delimiter: o.Delimiter = " ",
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
    """Cut text and tag each word's part of speech, as word/tag.

    \b
    Examples:
      segmenter tag -t 我爱北京天安门
      segmenter tag news.txt --entities --format jsonl
    """
    marks_spans = entities or bool(chunker)
    run_cutting(locals(), tags=True, entities=marks_spans, pretokenized=pretokenized, confidence=confidence)
