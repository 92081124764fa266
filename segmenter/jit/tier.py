"""When to leave the plain path: once it has cost as much as the next step would."""

import math
from collections.abc import Callable
from typing import Any

from segmenter.jit.arguments import Shape, pack
from segmenter.jit.kernels import Entry, Kernel, NoKernel, entry_of, interpret, warn_once

# Work is counted in microseconds of the plain path.
LOADING: float = 20_000  # machine code that came with the package, or is cached
BUILDING_TABLES: float = 300_000  # of a model whose tables are neither
COMPILING: float = 20_000_000
_LARGE_JOB = 2_000_000  # on the plain path, it is worth a warning
_MISSED_KERNEL = 10_000  # roughly what a call loses without its kernel


class Tier:
    """Counts the work that one segmenter has done."""

    def __init__(self, work: float = 0) -> None:
        self.work = work

    @classmethod
    def patient(cls) -> "Tier":
        """For work that is long in any case: always machine code, even if that means compiling."""
        return cls(math.inf)

    @classmethod
    def plain(cls) -> "Tier":
        """Never machine code."""
        return cls(-math.inf)

    @property
    def is_patient(self) -> bool:
        return self.work == math.inf

    def spend(self, work: float) -> bool:
        """Whether machine code is worth loading, with `work` more to do."""
        self.work += work
        return self.work > LOADING

    def missed(self, reason: NoKernel) -> NoKernel:
        """Take note that the plain path must do."""
        if self.work > _LARGE_JOB:
            warn_once(f"running many times slower, since {reason}.")
        self.work += _MISSED_KERNEL
        return reason

    def entry(self, kernel: Kernel, shape: Shape) -> Entry:
        """Raises NoKernel."""
        try:
            return entry_of(kernel, shape, may_compile=self.work > COMPILING)
        except NoKernel as reason:
            raise self.missed(reason) from None

    def require(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """For a kernel that cannot be interpreted. Raises NoKernel."""
        shape, words = pack(arguments)
        return self.entry(function, shape)(words)

    def attempt(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """The kernel's result, or None if it is not worth loading or not at hand."""
        try:
            return self.require(function, *arguments) if self.spend(0) else None
        except NoKernel:
            return None

    def run(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """`function` as machine code if that is at hand, else interpreted."""
        result = self.attempt(function, *arguments)
        return interpret(function, *arguments) if result is None else result

    def run_on_items(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """The same for a loop that only reads and writes items, which Python then gets as its own numbers."""
        result = self.attempt(function, *arguments)
        return function(*map(_viewed, arguments)) if result is None else result


def _viewed(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_viewed, value))
    return getattr(value, "data", value)
