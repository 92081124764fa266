"""Refusing the arguments of `train` and `evaluate` that would do nothing."""

import os
import warnings
from typing import Any

from segmenter.base.errors import InputWarning, OptionError

TASKS = ("segment", "pos", "chunk", "classify", "parse")


def reject(rule: str, warn: bool = False, /, **options: Any) -> None:
    """Any that is not None or empty. `warn` is for those that an earlier release allowed."""
    for name in (name for name, value in sorted(options.items()) if value not in (None, [], ())):
        flag = "--" + name.replace("_", "-")
        if not isinstance(options[name], str | os.PathLike) and name == "segmenter":
            flag = "a model or dictionary to cut with"  # `train`'s command makes it of several flags
        if not warn:
            raise OptionError(f"{flag} {rule}. Leave it out.")
        warnings.warn(f"{flag} {rule}, so it is ignored.", InputWarning, 4)


def only_for(tasks: str, task: str, warn: bool = False, /, **options: Any) -> None:
    *others, last = tasks.split()
    if task not in (*others, last):
        reject(f"is for --task {', '.join(others)}{' and ' * bool(others)}{last}", warn, **options)
