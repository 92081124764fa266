import json
from pathlib import Path
from typing import Annotated

from typer import Option

from segmenter.cli import options as o
from segmenter.storage import atomic_write, check_writable, refuse_overwriting
from segmenter.training.defaults import DEFAULT_MIN_COUNT
from segmenter.ui.terminal import note

_SHOWN = 50


def command(
    files: o.RawFiles,
    output: Annotated[
        Path | None, Option("-o", "--output", help="Write the words for --hints or --user-dict.")
    ] = None,
    top: Annotated[
        int | None, Option(min=1, help=f"Keep this many. Default: show {_SHOWN}, write all.")
    ] = None,
    min_count: Annotated[int, Option(min=2, help="Ignore rarer words.")] = DEFAULT_MIN_COUNT,
    as_json: o.Json = False,
    model: o.Model = "general",
    encoding: o.Encoding = None,
) -> None:
    """List the words of a raw text that the model does not know, best first.

    \b
    Examples:
      segmenter discover novel.txt
      segmenter discover patents.txt --top 500 -o terms.txt
    """
    from segmenter.model.finding import load_model
    from segmenter.training.discovery import discover
    from segmenter.training.raw_text import read_raw_text
    from segmenter.ui.catalog_view import new_words_view
    from segmenter.ui.drawing import new_console

    base = load_model(model, "segment")
    if output:
        check_writable(output)
        refuse_overwriting(output, [*files, model])
    raw = read_raw_text(files, encoding)
    found = discover(raw, base, min_count)
    words = found[:top]
    if as_json:
        print(json.dumps([new.record() for new in words], ensure_ascii=False, indent=2))
    else:
        new_console().print(new_words_view(words[: top or _SHOWN]))
    if raw.share < 1:
        note(f"Counts are estimated from an even sample of {raw.share:.1%} of the text.")
    if output:
        with atomic_write(output) as file:
            file.writelines(f"{new.word}\t{new.count}\n".encode() for new in words)
    note(f"Found {len(found):,} new words." + (f" Wrote {len(words):,} to {output}." if output else ""))
