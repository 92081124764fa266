import json
import os
import signal
import subprocess
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

import segmenter
from segmenter.cli import options as o
from segmenter.cli.platform import ON_WINDOWS
from segmenter.cli.views.terminal import note

_STAND_INS = Path(__file__).parents[2] / "compat/jieba/stand_ins"
_CANNOT_RUN, _NOT_FOUND = 126, 127  # as a shell reports them


def _hand_over(arguments: list[str], variables: dict[str, str]) -> int:
    """The command takes over this process, and so its signals and its exit status. Windows cannot do that."""
    if ON_WINDOWS:
        signal.signal(signal.SIGINT, lambda number, frame: None)  # the command gets Ctrl+C too
        return subprocess.call(arguments, env=variables)
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    return os.execvpe(arguments[0], arguments, variables)


def command(
    arguments: Annotated[list[str], Argument(metavar="-- COMMAND...", help="A program and its arguments.")],
    model: o.Model = o.DEFAULT_MODEL,
    granularity: o.Granularity = "short",
) -> None:
    """Run a program so that its `import jieba` gives segmenter, with no change to the program.

    \b
    Examples:
      segmenter as-jieba -- mkdocs build
      segmenter as-jieba -m open --granularity long -- python cloud.py
    """
    segmenter.Segmenter(model, granularity=granularity)  # so that a wrong option fails here, in one line
    options = {
        "model": os.path.abspath(model) if os.path.isfile(model) else model,
        "granularity": granularity,
    }
    paths = os.pathsep.join(filter(None, [str(_STAND_INS), os.environ.get("PYTHONPATH")]))
    try:
        raise Exit(
            _hand_over(
                arguments, os.environ | {"PYTHONPATH": paths, "SEGMENTER_AS_JIEBA": json.dumps(options)}
            )
        )
    except OSError as error:
        note(f"error: {arguments[0]}: {error.strerror}. Name a program after --.")
        raise Exit(_NOT_FOUND if isinstance(error, FileNotFoundError) else _CANNOT_RUN) from None
