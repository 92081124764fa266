"""One question, as a concordance."""

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from segmenter import Question
from segmenter.cli.reviewing.replies import REPLIES
from segmenter.cli.views.drawing import ACCENT, QUIET, plain
from segmenter.cli.views.terminal import visible

_WIDEST = 76


def _fitting(text: str, cells: int) -> str:
    """As much of its beginning as fits."""
    while cell_len(text) > max(cells, 0):
        text = text[:-1]
    return text


def times(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


class Screen:
    def __init__(self, question: Question, shows_keys: bool = True) -> None:
        self._question, self._shows_keys = question, shows_keys

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        text, count, cuts, examples = self._question
        width = min(options.max_width, _WIDEST)
        yield Text("\n") + plain(text, f"bold {ACCENT}") + plain(f"  {times(count, 'time')}", QUIET)
        ways = (plain(" / ".join(words)) + plain(f" ×{own:,}", QUIET) for words, own in cuts)
        yield plain("Cut now as  ", QUIET) + Text("   ").join(ways) + "\n"
        side = (width - cell_len(text) - 2) // 2
        for before, _, after in examples:
            left, right = _fitting(visible(before)[::-1], side)[::-1], _fitting(visible(after), side)
            yield (
                Text(" " * (side - cell_len(left)) + f"{left} ") + plain(text, f"bold {ACCENT}") + f" {right}"
            )
        if self._shows_keys:
            yield Text()
            for row in (REPLIES[:5], REPLIES[5:]):
                yield Text("  ").join(
                    plain(each.digit, "bold") + plain(f" {each.label}", QUIET) for each in row
                )
