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
from segmenter.errors import InputError, OutputError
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
def file_writer(path: Path, make_folder: bool = False) -> Iterator[Write]:
    if make_folder:
        path.parent.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        file: Any = stack.enter_context(atomic_write(path))
        if path.suffix == ".gz":
            file = stack.enter_context(GzipFile("", "wb", 4, file, mtime=0))
        yield file.write


def _refuse_folder(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot be read: {error.strerror}.")


def mirrored_files(source: Path, target: Path) -> list[tuple[Path, Path]]:
    """Each file below `source` that is not hidden, and its place below `target`."""
    if target.exists() and not target.is_dir():
        raise OutputError(f"{target}: is a file. The output for a folder must be a folder.")
    files = []
    for root, folders, names in os.walk(source, onerror=_refuse_folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and Path(root, f).resolve() != target.resolve())
        files += [Path(root, name) for name in sorted(names) if name[0] != "." and Path(root, name).is_file()]
    if not files:
        raise InputError(f"{source}: holds no files. Name a folder of text files.")
    pairs = [(file, target / file.relative_to(source)) for file in files]
    if {file.resolve() for file in files} & {mirror.resolve() for _, mirror in pairs}:
        raise OutputError(f"{target}: writing there would replace the input. Choose another folder.")
    return pairs


class Streamer:
    def __init__(self, renderer: Renderer, jobs: int, on_progress: Callable[[int], None]) -> None:
        """`on_progress` is told how many input bytes have been read, over all runs."""
        self._bytes_before = 0
        self._renderer, self._jobs, self._on_progress = renderer, min(jobs, MOST_THREADS), on_progress
        self._pool: ThreadPoolExecutor | None = None

    def run(self, readers: Sequence[Reader], write: Write) -> None:
        pending: deque[Future[Output]] = deque()

        def drain(keep: int = 0) -> None:
            while len(pending) > keep:
                write(pending.popleft().result())

        lines_before = 0
        for reader in readers:
            reader.before_waiting, block = drain, None
            for block in reader.blocks():
                if self._renderer.prepare(len(block.data)) and self._jobs > 1:
                    pending.append(self._threads().submit(self._renderer.render, block, reader, lines_before))
                    drain(2 * self._jobs)
                else:
                    write(self._renderer.render(block, reader, lines_before))
                self._on_progress(self._bytes_before + reader.position)
            drain()
            self._bytes_before += reader.position
            lines_before += block.first_line - 1 + block.data.count(b"\n") if block else 0

    def _threads(self) -> "ThreadPoolExecutor":
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._jobs)
        return self._pool
