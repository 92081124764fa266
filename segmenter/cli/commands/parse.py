import sys
from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import keywords_for, run_on_lines, segmenter_of


def command(
    *,
    input: groups.Input,
    parser: Annotated[str, Option(metavar="MODEL", help="A model trained with --task parse.")] = "sinica",
    pretokenized: o.Pretokenized = False,
    pretagged: Annotated[
        bool, Option("--pretagged", help="The input is word/tag, in the treebank's tags.")
    ] = False,
    noun_phrases: Annotated[bool, Option("--noun-phrases", help="List the base noun phrases.")] = False,
    parsing: groups.Parsing,
    output: groups.Output,
    format: Annotated[
        str | None,
        Option(
            metavar="tree|penn|jsonl",
            help="Default: a drawn tree on a terminal, else penn.",
            rich_help_panel="Output",
        ),
    ] = None,
    words: groups.Words,
) -> None:
    """Find each line's phrase structure.

    \b
    Examples:
      segmenter parse -t 我们常常一起上学
      segmenter parse story.txt --noun-phrases
      segmenter parse tagged.txt --pretagged --format jsonl
    """
    format = format or (
        "tree" if sys.stdout.isatty() and not output.output and input.column is None else "penn"
    )
    options = keywords_for(input, output, parsing, parser=parser, format=format, noun_phrases=noun_phrases)
    options |= {"pretokenized": pretokenized, "pretagged": pretagged}
    run_on_lines(segmenter.parse_files, segmenter=segmenter_of(words), **options)
