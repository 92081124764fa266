"""Finding a kernel's machine code: in this process, in the package, in the cache, or by compiling."""

import os
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, cast

import numpy as np

from segmenter.base.progress import OnProgress, Progress
from segmenter.jit import host, machine_code
from segmenter.jit.arguments import Shape, pack
from segmenter.jit.machine_code import MachineCode
from segmenter.jit.steps import Function

# Called before a wait for the compiler, so that a terminal can say why.
on_compile: ContextVar[Callable[[], object] | None] = ContextVar("on_compile", default=None)

Kernel = Callable[..., Any] | str  # or its full name, so that it is imported only to be compiled
Entry = Callable[[bytes], Any]
NOT_COMPILED = "no machine code for this job came with the package or is cached (see `segmenter warm`)"
origins: set[Path | None] = set()  # the folders from which kernels were loaded
_linked: dict[tuple[Kernel, Shape], Entry] = {}
_missing: dict[tuple[Kernel, Shape], str] = {}  # and why, so that each is looked for once
llvm_lock = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child must not inherit LLVM in the middle of a call
    os.register_at_fork(
        before=llvm_lock.acquire,
        after_in_parent=llvm_lock.release,
        after_in_child=llvm_lock._at_fork_reinit,  # type: ignore[attr-defined]
    )


class NoKernel(Exception):
    """Machine code is not at hand, and the plain path must do. The message says why."""


@contextmanager
def announcing_compilations(on_progress: OnProgress) -> Iterator[None]:
    token = on_compile.set(lambda: on_progress(Progress("Compiling for this machine; the result is cached")))
    try:
        yield
    finally:
        on_compile.reset(token)


@cache
def warn_once(message: str) -> None:
    if not host.is_disabled():  # that was the user's choice
        warnings.warn(message, RuntimeWarning, 2)


def _compile(module: str, function: str, shape: Shape, name: str) -> MachineCode:
    if reason := host.library_obstacle("numba"):
        raise NoKernel(reason)
    if announce := on_compile.get():
        announce()
    else:
        warn_once(f"compiling once, for up to a minute, since {NOT_COMPILED}.")
    from segmenter.jit.compiler import compile_kernel

    code = compile_kernel(getattr(import_module(module), function), shape)
    machine_code.write(name, code)
    return code


def _load(kernel: Kernel, shape: Shape, may_compile: bool) -> Entry:
    if reason := host.obstacle():
        raise NoKernel(reason)
    from segmenter.jit.linking import link

    module, function = (
        kernel.rsplit(".", 1) if isinstance(kernel, str) else (kernel.__module__, kernel.__name__)
    )
    name = machine_code.file_name(module, function, shape)
    if code := machine_code.read(name) or (may_compile and _compile(module, function, shape, name)):
        origins.add(code.path and code.path.parent)
        return link(code)
    raise NoKernel(NOT_COMPILED)


def entry_of(kernel: Kernel, shape: Shape, may_compile: bool) -> Entry:
    """Raises NoKernel."""
    key = kernel, shape
    if entry := _linked.get(key):
        return entry
    if (reason := _missing.get(key)) and not (may_compile and reason == NOT_COMPILED):
        raise NoKernel(reason)
    with llvm_lock:
        try:
            return _linked.get(key) or _linked.setdefault(key, _load(kernel, shape, may_compile))
        except NoKernel as error:
            _missing[key] = str(error)
            raise


def interpret(function: Callable[..., Any], *arguments: Any) -> Any:
    with np.errstate(over="ignore"):  # hashes wrap around, as they do in machine code
        return function(*arguments)


def compiled(function: Function) -> Function:
    """`function` as machine code, compiled first if it must be. For work that is long in any case."""

    def call(*arguments: Any) -> Any:
        shape, words = pack(arguments)
        try:
            return entry_of(function, shape, may_compile=True)(words)
        except NoKernel as reason:
            warn_once(f"running many times slower, since {reason}.")
        return interpret(function, *arguments)

    return cast(Function, call)
