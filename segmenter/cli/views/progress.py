"""Progress on stderr: a bar on a terminal, and notes as plain lines anywhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from segmenter import Progress
from segmenter.cli.views.terminal import note, visible

if TYPE_CHECKING:
    import rich.progress


def _new_bar(in_bytes: bool) -> "rich.progress.Progress":
    from rich import progress

    from segmenter.cli.views.drawing import new_console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.DownloadColumn() if in_bytes else progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=new_console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    bar.add_task("", total=None)
    bar.start()
    return bar


@contextmanager
def progress_display(after: float = 1.0, wanted: bool = True) -> Iterator[Callable[[Progress], None]]:
    """Gives the function to report to. A job that is done within `after` seconds shows no bar."""
    bar, shown_from = None, time.monotonic() + after

    def show(progress: Progress) -> None:
        nonlocal bar
        if progress.note:
            note(progress.note)
        if not (progress.description and wanted and time.monotonic() >= shown_from and sys.stderr.isatty()):
            return
        bar = bar or _new_bar(progress.in_bytes)
        task = bar.tasks[0]
        if task.total != progress.total or progress.done < task.completed:
            bar.remove_task(task.id)  # another piece of work, with its own clock
            bar.add_task("", total=progress.total)
        bar.update(bar.task_ids[0], description=visible(progress.description), completed=progress.done)

    try:
        yield show
    finally:
        if bar:
            bar.stop()
