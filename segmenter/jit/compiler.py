"""numba's options and its cache on disk."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

from segmenter.jit.stamp import code_stamp
from segmenter.storage import cache_folder

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Cache(FunctionCache):  # type: ignore[misc]
    """A cache whose failures only cost a compilation."""

    on_miss: Callable[[], object]

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # The public method first imports all of numba's typing rules, which only compiling needs.
            found = self._load_overload(signature, context)
        except Exception:
            found = None
            with suppress(OSError):
                self.flush()
        # Two processes that compile different signatures at once can write over each other's file.
        if found is not None and tuple(found.signature.args) != tuple(signature):
            found = None
        if found is None:
            self.on_miss()
        return found

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)


def register(function: Callable[..., Any], inline: bool) -> None:
    register_jitable(forceinline=inline, **_OPTIONS)(function)


def kernel(function: Callable[..., Any], on_miss: Callable[[], object]) -> Any:
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    folder = cache_folder(f"kernels/{code_stamp()}-{numba.__version__}")
    if folder is None:
        on_miss()
        return dispatcher
    # numba reads this setting when a cache is made. Other users of numba keep their own.
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        with suppress(RuntimeError):
            dispatcher._cache = _Cache(function)
            dispatcher._cache.on_miss = on_miss
    finally:
        numba.config.CACHE_DIR = usual
    return dispatcher
