from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import options as o
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import note, print_json

_SHOWN = 50


def command(
    files: o.RawFiles,
    output: Annotated[
        str | None,
        Option("-o", "--output", metavar="FILE", help="Write the words for --hints or --user-dict."),
    ] = None,
    top: Annotated[
        int | None, Option(min=1, help=f"Keep this many. Default: show {_SHOWN}, write all.")
    ] = None,
    min_count: Annotated[int, Option(min=2, help="Ignore rarer words.")] = 2,
    as_json: o.Json = False,
    model: o.Model = o.DEFAULT_MODEL,
    encoding: o.Encoding = None,
) -> None:
    """List the words of a raw text that the model does not know, best first.

    \b
    Examples:
      segmenter discover novel.txt
      segmenter discover patents.txt --top 500 -o terms.txt
    """
    from segmenter.cli.views.corpora import new_words_view
    from segmenter.cli.views.drawing import new_console

    with progress_display(after=0) as show:
        words = segmenter.discover(
            files, output, model=model, top=top, min_count=min_count, encoding=encoding, on_progress=show
        )
    if as_json:
        print_json([new._asdict() for new in words])
    else:
        new_console().print(new_words_view(words[: top or _SHOWN]))
    note(f"Listed {len(words):,} new words." + f" Wrote them to {output}." * bool(output))
