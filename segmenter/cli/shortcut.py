"""The commonest command lines, run without typer. `python -m benchmarks first_run` shows what that saves."""

from pathlib import Path
from typing import Any

import segmenter
from segmenter.cli.running import run_on_lines

_FLAGS = {"-t": "text", "-o": "output", "-m": "model", "--granularity": "granularity"}


def ran_plain_cut(arguments: list[str]) -> bool:
    """`cut` or `tag` with files, -u and the flags above. Anything else is left to typer."""
    if arguments[:1] not in (["cut"], ["tag"]):
        return False
    options: dict[str, Any] = {"files": []}
    rest, dictionaries = iter(arguments[1:]), []
    for argument in rest:
        if not argument.startswith("-"):
            options["files"].append(argument)
        elif not (value := next(rest, None)):
            return False
        elif argument == "-u":
            dictionaries.append(Path(value))
        elif argument in _FLAGS and _FLAGS[argument] not in options:
            options[_FLAGS[argument]] = value
        else:
            return False
    cutting = {name: options.pop(name) for name in ("model", "granularity") if name in options}
    cutter = segmenter.Segmenter(user_dict=dictionaries, **cutting)
    run_on_lines(segmenter.cut_files, segmenter=cutter, tags=arguments[0] == "tag", delimiter=" ", **options)
    return True
