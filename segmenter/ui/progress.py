"""Progress on stderr: bars on a terminal, plain lines or nothing elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from segmenter.ui.terminal import note, visible

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 1.0  # seconds before a job counts as long


def new_bar(in_bytes: bool) -> "Progress":
    from rich import progress

    from segmenter.ui.drawing import new_console

    amount = progress.DownloadColumn() if in_bytes else progress.TaskProgressColumn()
    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        amount,
        progress.TimeRemainingColumn(),
        console=new_console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )


@contextmanager
def byte_progress(description: str, wanted: bool = True) -> Iterator[Callable[[int, int | None], None]]:
    """Gives a function to call with the bytes done and their total. A short job shows nothing."""
    bar, shown_from = None, time.monotonic() + _PATIENCE

    def update(done: int, total: int | None) -> None:
        nonlocal bar
        if bar is None and wanted and time.monotonic() > shown_from and sys.stderr.isatty():
            bar = new_bar(in_bytes=True)
            bar.add_task(visible(description), total=total)
            bar.start()
        if bar:
            bar.update(bar.task_ids[0], completed=done)

    try:
        yield update
    finally:
        if bar:
            bar.stop()


def compile_notice() -> Callable[[], None]:
    """A function that says, once and only on a terminal, why the user waits."""
    due = sys.stderr.isatty()

    def notify() -> None:
        nonlocal due
        if due:
            note("Compiling for this machine. That takes some seconds, and the result is cached.")
        due = False

    return notify
