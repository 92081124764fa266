"""Write a loop once, run it interpreted or compiled.

A function marked `@step` is plain Python. `compiled(function)` imports numba and compiles the
function with every step that it calls. Steps never allocate, so they need no reference counts.
"""

import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
Function_co = TypeVar("Function_co", bound=Callable[..., Any], covariant=True)

# Called before a compilation that the cache could not spare, so that a terminal can say why it waits.
on_compile: ContextVar[Callable[[], None] | None] = ContextVar("on_compile", default=None)

_unregistered: list[tuple[Callable[..., Any], bool]] = []
_kernels: dict[Callable[..., Any], Any] = {}
_lock = threading.RLock()


def step(function: Function) -> Function:
    """Let compiled code call `function`."""
    _unregistered.append((function, False))
    return function


def inlined(function: Function) -> Function:
    """A step that is always inlined into its caller."""
    _unregistered.append((function, True))
    return function


def compiled(function: Function) -> Function:
    """The machine-code version of `function`: cached on disk, and run without the GIL."""
    if function not in _kernels:
        with _lock:
            from segmenter.jit import compiler

            while _unregistered:
                compiler.register(*_unregistered.pop())
            if function not in _kernels:
                _kernels[function] = compiler.kernel(function, lambda: (on_compile.get() or bool)())
    return _kernels[function]


class Tiered(Generic[Function_co]):
    """Interprets a function until it has had enough work to pay for loading numba."""

    def __init__(self, function: Function_co, budget: float) -> None:
        self._function = function
        self._budget = budget

    def given(self, work: int) -> Function_co:
        self._budget -= work
        return compiled(self._function) if self._budget < 0 else self._function
