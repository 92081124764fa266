"""The commonest command lines, read without typer, whose import takes a sixth of a short run."""

from pathlib import Path
from typing import Any

_FLAGS = {"-t": "text", "-o": "output", "-m": "model"}


def plain_cut(arguments: list[str]) -> dict[str, Any] | None:
    """The options of `cut|tag [FILE…] [-t TEXT] [-o OUTPUT] [-m MODEL] [-u WORDS]…`, or else None."""
    if arguments[:1] not in (["cut"], ["tag"]):
        return None
    options: dict[str, Any] = {"files": [], "user_dict": [], "text": None, "output": None, "delimiter": " "}
    rest = iter(arguments[1:])
    for argument in rest:
        if (
            argument in _FLAGS
            and options.get(_FLAGS[argument]) is None
            and (value := next(rest, None)) is not None
        ):
            options[_FLAGS[argument]] = value
        elif argument == "-u" and (value := next(rest, None)) is not None:
            options["user_dict"].append(Path(value))
        elif argument.startswith("-"):
            return None
        else:
            options["files"].append(argument)
    return options
