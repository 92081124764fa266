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
    mode: Annotated[
        str,
        Option(
            metavar="words|search|full|terms",
            help="search adds the words inside long ones; full gives every known word; terms are for BM25.",
        ),
    ] = "words",
    nbest: Annotated[int | None, Option(metavar="N", help="Give the N best cuts, up to 100.")] = None,
    sentences: Annotated[bool, Option("--sentences", help="Write a line for each sentence.")] = False,
    dropping: groups.Dropping,
    model: groups.Model,
    granularity: o.Granularity = "short",
    words: groups.Words,
    adapt: o.Adapt = False,
) -> None:
    """Cut text into words: one line out for each line in.

    \b
    Examples:
      segmenter cut -t 我爱北京天安门
      segmenter cut book.txt -u names.txt -o words.txt
      segmenter cut reviews.xlsx --column 评论 -o words.xlsx
      segmenter cut articles/ -o words/ --format jsonl
    """
    options = keywords_for(input, output, style, mode=mode, nbest=nbest, sentences=sentences, adapt=adapt)
    cutter = segmenter_of(model, words, dropping, granularity=granularity)
    run_on_lines(segmenter.cut_files, segmenter=cutter, **options)
