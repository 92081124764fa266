"""Calling a kernel: in the library if that is loaded, and else in Python."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from segmenter.native import library
from segmenter.native.arguments import pack

Result = TypeVar("Result")


def _callable(function: Callable[..., Result], interpreted: Callable[..., Result]) -> Callable[..., Result]:
    name, returns_float = (
        f"{function.__module__}.{function.__name__}",
        function.__annotations__["return"] is float,
    )

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if loaded := library.current():
            signature, words = pack(arguments)
            return loaded.entry(name, signature, returns_float)(words)
        with np.errstate(over="ignore"):  # hashes wrap around, as they do in machine code
            return interpreted(*arguments)

    return call


def kernel(function: Callable[..., Result]) -> Callable[..., Result]:
    """Its annotations are its signature. One that works on raw memory may be called only if `is_loaded()`."""
    return _callable(function, function)


def _viewed(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_viewed, value))
    return getattr(value, "data", value)


def item_kernel(function: Callable[..., Result]) -> Callable[..., Result]:
    """One that only reads and writes items. Interpreted, it gets Python's numbers, which never wrap."""
    return _callable(function, lambda *arguments: function(*map(_viewed, arguments)))
