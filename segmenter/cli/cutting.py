"""What the commands that cut text share."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import IO, TYPE_CHECKING, Any, cast

import segmenter
from segmenter import InputError
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import WORD_BREAK, ColouredOutput, note

if TYPE_CHECKING:
    from segmenter import Documents, Segmenter

_PASSED_ON = ("model", "user_dict", "hints", "engine", "stopwords", "tagger", "chunker")
_READING = ("text", "column", "sheet", "encoding", "errors")
_WRITING = ("format", "delimiter", "output_encoding", "jobs", "adapt")
_NEGATED = {"fallback": "no_fallback", "rules": "no_rules", "punctuation": "no_punct"}


class SomeFailed(Exception):
    """Each failure has been reported already."""


class UsageError(Exception):
    """A malformed command line. typer's own errors have the same method."""

    def format_message(self) -> str:
        return str(self)


def segmenter_of(options: dict[str, Any]) -> "Segmenter":
    """From a command's parameters, whichever of these it has."""
    given = {name: options[name] for name in _PASSED_ON if options.get(name)}
    given |= {name: not options.get(flag) for name, flag in _NEGATED.items()}
    return segmenter.Segmenter(**given)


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


def documents_of(options: dict[str, Any]) -> "Documents":
    passed = {name: options[name] for name in (*_READING, "lines") if name in options}
    return segmenter.Documents(inputs_of(options["files"], options["text"]), **passed)


def standard_output(delimiter: str) -> IO[bytes]:
    return cast(IO[bytes], ColouredOutput(delimiter)) if sys.stdout.isatty() else sys.stdout.buffer


def run_on_lines(options: dict[str, Any], job: Callable[..., None], **wanted: Any) -> None:
    """From a command's inputs to standard output, a file, or a tree of files."""
    inputs, output, failures = inputs_of(options["files"], options["text"]), options["output"], []
    passed = {name: options[name] for name in (*_READING, *_WRITING) if name in options}
    delimiter, on_terminal = passed.get("delimiter", " "), output is None and sys.stdout.isatty()
    if on_terminal:
        passed["output_encoding"] = "utf-8"
        if "delimiter" in passed and not {"\n", "\r"} & set(delimiter):
            passed["delimiter"] = WORD_BREAK

    def report(error: InputError) -> None:
        note(f"error: {error}")
        failures.append(error)

    # Between two pipes there may be a co-process, which is idle rather than long.
    with progress_display(
        wanted=not on_terminal and bool(output or inputs != ["-"] or os.path.isfile(0))
    ) as show:
        job(
            inputs,
            output or standard_output(delimiter),
            on_progress=show,
            on_error=report,
            **passed,
            **wanted,
        )
    if failures:
        raise SomeFailed


def run_cutting(options: dict[str, Any], **wanted: Any) -> None:
    run_on_lines(options, segmenter.cut_files, segmenter=segmenter_of(options), **wanted)
