"""Finding a kernel's machine code: in this process, else in the cache, else by compiling."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, cast

import numpy as np

from segmenter.jit.arguments import Shape, pack
from segmenter.jit.steps import Function
from segmenter.progress import OnProgress, Progress

# Called before a wait for the compiler, so that a terminal can say why.
on_compile: ContextVar[Callable[[], object]] = ContextVar("on_compile", default=bool)

Entry = Callable[[bytes], Any]
_linked: dict[tuple[Callable[..., Any], Shape], Entry] = {}
llvm_lock = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child must not inherit LLVM in the middle of a call
    os.register_at_fork(
        before=llvm_lock.acquire,
        after_in_parent=llvm_lock.release,
        after_in_child=llvm_lock._at_fork_reinit,  # type: ignore[attr-defined]
    )


@contextmanager
def announcing_compilations(on_progress: OnProgress) -> Iterator[None]:
    token = on_compile.set(lambda: on_progress(Progress("Compiling for this machine; the result is cached")))
    try:
        yield
    finally:
        on_compile.reset(token)


def is_disabled() -> bool:
    return os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")


def entry_of(function: Callable[..., Any], shape: Shape, wait: bool = True) -> Entry | None:
    """None if it would have to be compiled and the caller will not `wait`."""
    if entry := _linked.get((function, shape)):
        return entry
    if not llvm_lock.acquire(blocking=wait):
        return None
    try:
        from segmenter.jit import machine_code

        cpu = machine_code.processor()
        name = machine_code.file_name(function, shape, cpu)
        if (code := machine_code.read(name)) is None:
            if not wait:
                return None
            on_compile.get()()
            from segmenter.jit.compiler import compile_kernel

            code = compile_kernel(function, shape, cpu)
            machine_code.write(name, code)
        return _linked.setdefault((function, shape), machine_code.link(code))
    finally:
        llvm_lock.release()


def interpret(function: Callable[..., Any], *arguments: Any) -> Any:
    with np.errstate(over="ignore"):  # hashes wrap around, as they do in machine code
        return function(*arguments)


def compiled(function: Function) -> Function:
    """`function` as machine code, compiled first if it must be. For work that is long in any case."""

    def call(*arguments: Any) -> Any:
        if is_disabled():
            return interpret(function, *arguments)
        shape, words = pack(arguments)
        return cast(Entry, entry_of(function, shape))(words)

    return cast(Function, call)
