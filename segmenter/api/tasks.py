"""Handing `train`'s and `evaluate`'s arguments to the function for one task, which takes only its own.

Such a function's parameters have the public names. One that is annotated with a NamedTuple takes a group.
"""

import inspect
import os
import warnings
from collections.abc import Callable, Collection, Mapping
from typing import Any

from segmenter.base.errors import InputWarning, OptionError, require_choice

Task = Callable[..., Any]


def _groups(task: Task) -> dict[str, Any]:
    parameters = inspect.signature(task).parameters
    return {
        name: each.annotation if hasattr(each.annotation, "_fields") else None
        for name, each in parameters.items()
    }


def _options(task: Task) -> set[str]:
    return {
        option for name, group in _groups(task).items() for option in (group._fields if group else [name])
    }


def reject(options: Mapping[str, Any], rule: str, *, warn: bool = False) -> None:
    """For options that would do nothing. `warn` is for those that an earlier release allowed."""
    for name in (name for name, value in options.items() if value not in (None, [], ())):
        flag = ("--no-" if options[name] is False else "--") + name.replace("_", "-")
        if not isinstance(options[name], str | os.PathLike) and name == "segmenter":
            flag = "a model or dictionary to cut with"  # `train`'s command makes it of several flags
        if not warn:
            raise OptionError(f"{flag} {rule}. Leave it out.")
        warnings.warn(f"{flag} {rule}, so it is ignored.", InputWarning, 4)


def hand_over(
    public: Task, given: dict[str, Any], tasks: dict[str, Task], only_warned: Collection[str]
) -> Any:
    """`given` has all the arguments of `public`."""
    require_choice("task", given["task"], tuple(tasks))
    task, defaults = tasks[given["task"]], public.__kwdefaults__ or {}
    for name in sorted(defaults.keys() - _options(task) - {"task"}):
        if given[name] != defaults[name] and not name.startswith("_"):
            *others, last = (each for each in tasks if name in _options(tasks[each]))
            rule = f"is for --task {', '.join(others)}{' and ' * bool(others)}{last}"
            reject({name: given[name]}, rule, warn=name in only_warned)
    arguments = (
        group._make(given[name] for name in group._fields) if group else given[own]
        for own, group in _groups(task).items()
    )
    return task(*arguments)
