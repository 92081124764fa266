"""Marking the functions that kernels may call."""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

# For the compiler: what it compiles for each step, and whether inline.
STEPS: dict[Callable[..., Any], tuple[Callable[..., Any], bool]] = {}


def step(function: Function) -> Function:
    """Let compiled code call `function`."""
    STEPS[function] = function, False
    return function


def inlined(function: Function) -> Function:
    """A step that is always inlined into its caller."""
    STEPS[function] = function, True
    return function


def twin_of(plain: Callable[..., Any], is_inlined: bool = False) -> Callable[[Function], Function]:
    """Compiled code runs this in place of `plain`. It does the same, with vectors."""

    def register(twin: Function) -> Function:
        STEPS[plain] = twin, is_inlined
        return twin

    return register
