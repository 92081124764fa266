"""The commonest command lines, run without typer. `python -m benchmarks first_run` shows what that saves."""

from pathlib import Path
from typing import Any

import segmenter
from segmenter.cli.running import run_on_lines

# Each flag's keyword in the library.
_WITH_VALUE = {"-t": "text", "-o": "output", "-m": "model", "--granularity": "granularity", "--mode": "mode"}
_WITH_FILES = {"-u": "user_dict", "--stopwords": "stopwords"}
_SWITCHES = {"--no-punct": ("punctuation", False), "--entities": ("entities", True)}
_NOT_FOR = {"cut": "entities", "tag": "mode"}
_OF_THE_SEGMENTER = ("model", "granularity", "user_dict", "stopwords", "punctuation")


def _keywords(arguments: list[str]) -> dict[str, Any] | None:
    options: dict[str, Any] = {"files": []}
    for argument in (rest := iter(arguments)):
        if not argument.startswith("-"):
            options["files"].append(argument)
        elif argument in _SWITCHES:
            options.update([_SWITCHES[argument]])
        elif not (value := next(rest, None)):
            return None
        elif argument in _WITH_FILES:
            options.setdefault(_WITH_FILES[argument], []).append(Path(value))
        elif argument in _WITH_VALUE and _WITH_VALUE[argument] not in options:
            options[_WITH_VALUE[argument]] = value
        else:
            return None
    return options


def ran_plain_cut(arguments: list[str]) -> bool:
    """`cut` or `tag` with files and the flags above. Anything else is left to typer."""
    command, options = "".join(arguments[:1]), _keywords(arguments[1:])
    if command not in _NOT_FOR or not options or _NOT_FOR[command] in options:
        return False
    cutter = segmenter.Segmenter(**{name: options.pop(name) for name in _OF_THE_SEGMENTER if name in options})
    run_on_lines(segmenter.cut_files, segmenter=cutter, tags=command == "tag", delimiter=" ", **options)
    return True
