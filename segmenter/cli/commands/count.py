import sys
from pathlib import Path
from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import documents_of, keywords_for, segmenter_of
from segmenter.cli.views.progress import progress_display

_CHARTED = 20


def command(
    *,
    input: groups.Input,
    top: Annotated[
        int | None, Option(metavar="N", help="Only the N commonest. Default: all; in a chart, 20.")
    ] = None,
    min_length: Annotated[int, Option(metavar="N", help="Only words of N characters or more.")] = 1,
    pos: o.Pos = None,
    negation: Annotated[
        bool, Option("--negation", help="Count a negated verb or adjective as one item: 不满意.")
    ] = False,
    ignore_case: Annotated[bool, Option("--ignore-case", help="Count WiFi and wifi together.")] = False,
    cloud: Annotated[str | None, Option(metavar="FILE.png", help="Draw a word cloud too.")] = None,
    font: Annotated[
        Path | None, Option(help="For the cloud. Default: a Chinese font of this system.")
    ] = None,
    output: o.TableOutput = None,
    pretokenized: o.Pretokenized = False,
    stopwords: o.Stopwords = None,
    model: groups.Model,
    granularity: o.Granularity = "short",
    tagger: o.Tagger = None,
    words: groups.Words,
    adapt: o.Adapt = False,
    jobs: o.Jobs = None,
) -> None:
    """Count words, commonest first: a chart on a terminal, and `word TAB count` when piped.

    \b
    Examples:
      segmenter count novel.txt --adapt --pos nr --top 20
      segmenter count reviews.xlsx --column 评论 --stopwords default --negation -o counts.xlsx
      segmenter count reviews.csv --column 2 --min-length 2 --cloud cloud.png
    """
    documents = documents_of(input)
    cutter = segmenter_of(model, words, stopwords=stopwords, tagger=tagger, granularity=granularity)
    options = keywords_for(
        top=top, min_length=min_length, pos=pos, negation=negation, ignore_case=ignore_case
    )
    options |= keywords_for(adapt=adapt, pretokenized=pretokenized, cloud=cloud, font=font, jobs=jobs)
    charts = output is None and sys.stdout.isatty()
    with progress_display() as show:
        target = None if charts else output or sys.stdout.buffer
        counts = segmenter.count(documents, target, cutter, on_progress=show, **options)
    if charts:
        from segmenter.cli.views.counts import BarChart
        from segmenter.cli.views.drawing import new_console

        new_console().print(BarChart(counts, top or _CHARTED))
