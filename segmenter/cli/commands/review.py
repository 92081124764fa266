import os
from pathlib import Path
from typing import Annotated

from typer import Option

import segmenter
from segmenter.cli import groups
from segmenter.cli.running import UsageError, documents_of, segmenter_of


def command(
    *,
    input: groups.Input,
    output: Annotated[
        str,
        Option("-o", "--output", metavar="FILE", help="The dictionary of answers. A second run resumes it."),
    ],
    model: groups.Model,
    words: groups.Words,
) -> None:
    """Put the cut of your own text right, by answering about the strings that matter most.

    \b
    Examples:
      segmenter review novel.txt -o my.dict
      segmenter cut novel.txt --hints my.dict
    """
    from segmenter.cli.reviewing.session import run_review

    if input.text is None and "-" in (input.files or ["-"]):
        raise UsageError("the answers come from standard input, so name a file to review.")
    documents = documents_of(input)
    for read in (*(input.files or ()), model.model, *(words.user_dict or ()), *(words.hints or ())):
        if os.path.exists(read) and os.path.exists(output) and os.path.samefile(read, output):
            raise segmenter.OutputError(f"{output}: is both an input and the output. Name another file.")
    earlier = [Path(output)] if os.path.isfile(output) else []
    cutter = segmenter_of(model, words._replace(hints=[*(words.hints or ()), *earlier]))
    run_review(segmenter.Review(documents, cutter), output)
