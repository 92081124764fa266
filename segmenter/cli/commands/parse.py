import sys
from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import options as o
from segmenter.cli.cutting import run_on_lines, segmenter_of


def command(
    files: o.Inputs = None,
    parser: Annotated[str, Option(metavar="MODEL", help="A model trained with --task parse.")] = "sinica",
    pretokenized: o.Pretokenized = False,
    pretagged: Annotated[
        bool, Option("--pretagged", help="The input is word/tag, in the treebank's tags.")
    ] = False,
    noun_phrases: Annotated[bool, Option("--noun-phrases", help="List the base noun phrases.")] = False,
    search: o.Search = None,
    islands: o.Islands = None,
    guide: o.Guide = None,
    text: o.Text = None,
    column: o.Column = None,
    sheet: o.Sheet = None,
    encoding: o.Encoding = None,
    errors: o.Errors = "strict",
    output: o.Output = None,
    format: Annotated[
        str | None,
        Option(
            metavar="tree|penn|jsonl",
            help="Default: a drawn tree on a terminal, else penn.",
            rich_help_panel="Output",
        ),
    ] = None,
    output_encoding: o.OutputEncoding = "utf-8",
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    no_rules: o.NoRules = False,
    jobs: o.Jobs = None,
) -> None:
    """Find each line's phrase structure.

    \b
    Examples:
      segmenter parse -t 我们常常一起上学
      segmenter parse story.txt --noun-phrases
      segmenter parse tagged.txt --pretagged --format jsonl
    """
    format = format or ("tree" if sys.stdout.isatty() and not output and column is None else "penn")
    options = locals()
    passed = ("parser", "pretokenized", "pretagged", "noun_phrases", "search", "islands", "guide")
    run_on_lines(
        options,
        segmenter.parse_files,
        segmenter=segmenter_of(options),
        **{name: options[name] for name in passed},
    )
