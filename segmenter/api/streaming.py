"""Running inputs through a renderer, on several threads but in order."""

import codecs
import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from gzip import GzipFile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from segmenter.api.rendering import Output, Renderer
from segmenter.errors import OutputError
from segmenter.storage import atomic_write
from segmenter.text.encodings import canonical_name
from segmenter.text.reading import Reader

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

MOST_THREADS = 16  # beyond this one reader and one writer cannot keep up
Write = Callable[[Output], object]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def encoding_writer(write: Write, encoding: str, name: str) -> Write:
    """`write`, for UTF-8 that is to be stored in `encoding`."""
    if canonical_name(encoding) == "utf-8":
        return write
    encoder, lines = codecs.getincrementalencoder(encoding)(), 0

    def transcode(data: Output) -> None:
        nonlocal lines
        text = str(data, "utf-8", "replace")
        try:
            write(encoder.encode(text))
        except UnicodeEncodeError as error:
            line = lines + text.count("\n", 0, error.start) + 1
            cause = f"U+{ord(text[error.start]):04X} does not exist in {encoding}"
            raise OutputError(f"{name}, line {line}: {cause}. Choose utf-8 or gb18030.") from None
        lines += text.count("\n")

    return transcode


@contextmanager
def file_writer(path: Path) -> Iterator[Write]:
    with ExitStack() as stack:
        file: Any = stack.enter_context(atomic_write(path))
        if path.suffix == ".gz":
            file = stack.enter_context(GzipFile("", "wb", 4, file, mtime=0))
        yield file.write


def text_files(folder: Path, excluded: Path | None) -> list[Path]:
    """Every file below `folder`, but for hidden ones and those under `excluded`."""
    found, skipped = [], excluded and excluded.resolve()
    for root, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and Path(root, f).resolve() != skipped)
        found += [Path(root, name) for name in sorted(names) if name[0] != "." and Path(root, name).is_file()]
    return found


class Streamer:
    def __init__(self, renderer: Renderer, jobs: int, on_progress: Callable[[int], None]) -> None:
        """`on_progress` is told of each further count of input bytes."""
        self._renderer, self._jobs, self._on_progress = renderer, min(jobs, MOST_THREADS), on_progress
        self._pool: ThreadPoolExecutor | None = None

    def run(self, readers: Sequence[Reader], write: Write) -> None:
        pending: deque[Future[Output]] = deque()

        def drain(keep: int = 0) -> None:
            while len(pending) > keep:
                write(pending.popleft().result())

        lines_before = 0
        for reader in readers:
            reader.before_waiting, position, block = drain, 0, None
            for block in reader.blocks():
                if self._renderer.prepare(len(block.data)) and self._jobs > 1:
                    pending.append(self._threads().submit(self._renderer.render, block, reader, lines_before))
                    drain(2 * self._jobs)
                else:
                    write(self._renderer.render(block, reader, lines_before))
                self._on_progress(reader.position - position)
                position = reader.position
            drain()
            lines_before += block.first_line - 1 + block.data.count(b"\n") if block else 0

    def _threads(self) -> "ThreadPoolExecutor":
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._jobs)
        return self._pool
