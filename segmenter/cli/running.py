"""What the commands that cut text share."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import IO, TYPE_CHECKING, Any, NamedTuple, cast

import segmenter
from segmenter import InputError
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import WORD_BREAK, ColouredOutput, note

if TYPE_CHECKING:
    from segmenter import Documents, Segmenter
    from segmenter.cli.groups import Input

_NEGATED = {"fallback": "no_fallback", "rules": "no_rules", "punctuation": "no_punct"}


class SomeFailed(Exception):
    """Each failure has been reported already."""


class UsageError(Exception):
    """A malformed command line. typer's own errors have the same method."""

    def format_message(self) -> str:
        return str(self)


def keywords_for(*blocks: NamedTuple, **more: Any) -> dict[str, Any]:
    """From blocks of options to the library's keywords. One that is not given keeps the library's default."""
    options = {name: value for block in blocks for name, value in block._asdict().items()} | more
    switches = {name: not options.pop(flag) for name, flag in _NEGATED.items() if flag in options}
    return {name: value for name, value in options.items() if value is not None} | switches


def segmenter_of(*blocks: NamedTuple, **more: Any) -> "Segmenter":
    return segmenter.Segmenter(**keywords_for(*blocks, **more))


def inputs_of(files: Sequence[str] | None, text: str | None) -> Sequence[str]:
    """Standard input by default. A sentence where a file should be is pointed to -t."""
    for name in files or ():
        if not (
            name.isascii()
            or os.path.lexists(name)
            or os.sep in name
            or os.path.splitext(name)[1][1:].isalnum()
        ):
            raise InputError(f"{name}: no such file. If that is the text itself, put -t before it.")
    return files or ([] if text is not None else ["-"])


def documents_of(input: "Input", lines: bool = False) -> "Documents":
    return segmenter.Documents(**keywords_for(input, files=inputs_of(input.files, input.text)), lines=lines)


def standard_output(delimiter: str) -> IO[bytes]:
    return cast(IO[bytes], ColouredOutput(delimiter)) if sys.stdout.isatty() else sys.stdout.buffer


def run_on_lines(
    job: Callable[..., None], files: Sequence[str] | None = None, output: str | None = None, **passed: Any
) -> None:
    """From a command's inputs to standard output, a file, or a tree of files."""
    inputs, failures = inputs_of(files, passed.get("text")), []
    delimiter, on_terminal = passed.get("delimiter", " "), output is None and sys.stdout.isatty()
    if on_terminal:
        passed["output_encoding"] = "utf-8"
        if "delimiter" in passed and not {"\n", "\r"} & set(delimiter):
            passed["delimiter"] = WORD_BREAK

    def report(error: InputError) -> None:
        note(f"error: {error}")
        failures.append(error)

    # Between two pipes there may be a co-process, which is idle rather than long.
    may_be_long = bool(output or inputs != ["-"] or os.path.isfile(0))
    with progress_display(wanted=may_be_long and not on_terminal) as show:
        job(inputs, output or standard_output(delimiter), on_progress=show, on_error=report, **passed)
    if failures:
        raise SomeFailed
