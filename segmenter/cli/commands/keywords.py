from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import documents_of, keywords_for, segmenter_of, standard_output
from segmenter.cli.views.progress import progress_display


def command(
    *,
    input: groups.Input,
    top: Annotated[int, Option(metavar="N", help="How many for each document.")] = 10,
    lines: Annotated[bool, Option("--lines", help="Each line is a document.")] = False,
    together: Annotated[bool, Option("--together", help="Rank all rows or files as one document.")] = False,
    method: Annotated[str, Option(metavar="tfidf|textrank", help="How words are weighed.")] = "tfidf",
    idf: Annotated[
        str | None,
        Option(metavar="own|FILE", help="Count the IDF in these documents, or read jieba's table."),
    ] = None,
    single: Annotated[bool, Option("--words", help="Single words, not phrases.")] = False,
    pos: o.Pos = None,
    pretokenized: o.Pretokenized = False,
    output: o.TableOutput = None,
    format: Annotated[
        str, Option(metavar="text|jsonl", help="jsonl has the weights too.", rich_help_panel="Output")
    ] = "text",
    stopwords: o.Stopwords = None,
    model: groups.Model,
    tagger: o.Tagger = None,
    words: groups.Words,
    adapt: o.Adapt = False,
) -> None:
    """Find each document's keywords. A document is a file, a table's row, or with --lines a line.

    \b
    Examples:
      segmenter keywords paper.txt --top 5
      segmenter keywords abstracts.csv --column 摘要 --format jsonl
    """
    documents = documents_of(input, lines)
    cutter = segmenter_of(model, words, stopwords=stopwords, tagger=tagger)
    options = keywords_for(
        top=top, method=method, idf=idf, pos=pos, adapt=adapt, together=together, format=format
    )
    options["pretokenized"] = pretokenized
    with progress_display(wanted=bool(output)) as show:
        target = output or standard_output(" ")
        segmenter.keywords(documents, target, cutter, phrases=not single, on_progress=show, **options)
