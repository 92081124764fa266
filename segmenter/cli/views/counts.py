"""Counts as a bar chart."""

from collections.abc import Sequence
from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from segmenter.cli.views.drawing import ACCENT, QUIET, plain

_EIGHTHS = " ▏▎▍▌▋▊▉"
_LONGEST_BAR = 60


@dataclass(frozen=True)
class BarChart:
    counts: Sequence[tuple[str, int]]
    rows: int

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        if not (shown := self.counts[: self.rows]):
            yield plain("No words.", QUIET)
            return
        words, most = [plain(word) for word, _ in shown], shown[0][1]
        width, digits = min(max(word.cell_len for word in words), options.max_width // 2), len(f"{most:,}")
        room = max(min(options.max_width - width - digits - 3, _LONGEST_BAR), 1)
        for word, (_, count) in zip(words, shown, strict=True):
            word.truncate(width, overflow="ellipsis", pad=True)
            whole, part = divmod(max(8 * room * count // most, 1), 8)
            yield Text.assemble(
                word, f"  {count:>{digits},} ", ("█" * whole + _EIGHTHS[part].strip(), ACCENT)
            )
        if rest := len(self.counts) - len(shown):
            yield plain(f"… and {rest:,} more. Pass --top, or -o FILE for all.", QUIET)
