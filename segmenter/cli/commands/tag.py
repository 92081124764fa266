from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import keywords_for, run_on_lines, segmenter_of


def command(
    *,
    input: groups.Input,
    output: groups.Output,
    style: groups.Style,
    tagger: o.Tagger = None,
    chunker: Annotated[str | None, Option(metavar="MODEL", help="Mark spans with this model.")] = None,
    entities: Annotated[bool, Option("--entities", help="Mark persons, places and organisations.")] = False,
    pretokenized: o.Pretokenized = False,
    dropping: groups.Dropping,
    model: groups.Model,
    granularity: o.Granularity = "short",
    words: groups.Words,
    adapt: o.Adapt = False,
) -> None:
    """Cut text and tag each word's part of speech, as word/tag.

    \b
    Examples:
      segmenter tag -t 我爱北京天安门
      segmenter tag news.txt --entities --format jsonl
    """
    cutter = segmenter_of(model, words, dropping, tagger=tagger, chunker=chunker, granularity=granularity)
    options = keywords_for(input, output, style, pretokenized=pretokenized, adapt=adapt)
    run_on_lines(
        segmenter.cut_files, segmenter=cutter, tags=True, entities=entities or bool(chunker), **options
    )
