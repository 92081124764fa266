"""Working through inputs a block at a time, on several threads but in order."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Generic, TypeVar

from segmenter.files.reading import Block, Reader

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

MOST_THREADS = 8  # beyond this one reader and one writer cannot keep up, and each thread has its own memory
_LARGE_BLOCK = 2 << 20  # bytes; such a block is one long line, whose output is written as it is made

Result = TypeVar("Result")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


Work = Callable[[Block, Reader, int], Iterable[Result]]  # … and how many lines came before that reader's
Blocks = Callable[[Reader], Iterable[Block]]


class Streamer(Generic[Result]):
    def __init__(
        self,
        work: Work[Result],
        gains_from_threads: Callable[[], object],
        jobs: int | None,
        on_progress: Callable[[Reader], None],
    ) -> None:
        self._work, self._gains_from_threads, self._on_progress = work, gains_from_threads, on_progress
        self._jobs = min(jobs or usable_cores(), MOST_THREADS)
        self._pool: ThreadPoolExecutor | None = None

    def _submit(self, block: Block, reader: Reader, lines_before: int) -> "Future[list[Result]]":
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._jobs)
        return self._pool.submit(lambda: list(self._work(block, reader, lines_before)))

    def run(
        self, readers: Sequence[Reader], take: Callable[[Result], object], blocks: Blocks | None = None
    ) -> None:
        pending: deque[Future[list[Result]]] = deque()

        def drain(keep: int = 0) -> None:
            while len(pending) > keep:
                for result in pending.popleft().result():
                    take(result)

        lines_before = 0
        for reader in readers:
            reader.before_waiting, block = drain, None
            for block in blocks(reader) if blocks else reader.blocks():
                if self._jobs > 1 and len(block.data) < _LARGE_BLOCK and self._gains_from_threads():
                    pending.append(self._submit(block, reader, lines_before))
                    drain(self._jobs + 2)
                else:
                    drain()
                    for result in self._work(block, reader, lines_before):
                        take(result)
                self._on_progress(reader)
            drain()
            lines_before += block.first_line - 1 + block.data.count(b"\n") if block else 0

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
