"""A training run's progress."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from rich.progress import Progress

from segmenter.training.progress import Epoch, Watcher
from segmenter.ui.progress import new_bar
from segmenter.ui.terminal import note


class _Display(Watcher):
    def __init__(self, bar: Progress | None, score_name: str) -> None:
        self._bar, self._score_name = bar, score_name

    def stage(self, description: str) -> None:
        if self._bar:
            self._bar.update(self._bar.task_ids[0], description=description)

    def advance(self, epoch: int, epochs: int, fraction: float) -> None:
        if self._bar:
            done = epoch - 1 + fraction
            self._bar.update(
                self._bar.task_ids[0], description=f"Epoch {epoch}/{epochs}", total=epochs, completed=done
            )

    def finish(self, epoch: Epoch) -> None:
        line = f"epoch {epoch.number:>{len(str(epoch.total))}}/{epoch.total}  loss {epoch.loss:.4f}"
        if epoch.dev_score is not None:
            line += f"  dev {self._score_name} {100 * epoch.dev_score:.2f}" + "  best" * epoch.is_best
        note(line)


@contextmanager
def training_display(task: str = "segment") -> Iterator[Watcher]:
    bar = new_bar(in_bytes=False) if sys.stderr.isatty() else None
    with bar or nullcontext():
        if bar:
            bar.add_task("", total=None)
        yield _Display(bar, "accuracy" if task == "pos" else "F1")
