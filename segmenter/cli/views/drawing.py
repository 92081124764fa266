"""What the rich views share.

Colours are the terminal's own, from those that show on light and dark alike, and every colour
has a sign beside it. The user's text goes in only through `plain`, so it is never markup.
"""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.table import Table
from rich.text import Text

from segmenter.cli.views.terminal import visible

ACCENT, GOOD, BAD, DOUBT, QUIET = "cyan", "green", "red", "magenta", "dim"
DOUBTFUL_BELOW = 0.8
NONE = "–"
_PIPE_WIDTH = 160


def new_console(stderr: bool = False, **options: Any) -> Console:
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False, **options)
    if not console.is_terminal and console.width == 80 and "width" not in options:
        console.width = _PIPE_WIDTH  # 80 is only rich's guess
    return console


def plain(text: object, style: str = "") -> Text:
    return Text(visible(str(text)), style)


def heading(text: str) -> Text:
    return Text("\n").append(plain(text, "bold"))


def percent(fraction: float | None) -> str:
    return NONE if fraction is None else f"{100 * fraction:.2f}"


def painted(words: Iterable[str], marked: Iterable[bool] = (), sign: str = "{}?") -> Text:
    """Words in alternating colours. Marked ones stand out by `sign` as well as by colour."""
    marks = iter(marked)
    pieces = [
        plain(sign.format(word), f"underline {DOUBT}") if next(marks, False) else plain(word, style)
        for word, style in zip(words, cycle(["", ACCENT]), strict=False)
    ]
    return Text(" ").join(pieces)


def definitions(pairs: Iterable[tuple[object, object]]) -> Table:
    """Names on the left, values on the right."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style=QUIET, overflow="fold")
    grid.add_column(overflow="fold")
    for pair in pairs:
        grid.add_row(*(cell if isinstance(cell, Text) else plain(cell) for cell in pair))
    return grid


class Sheet:
    """A table that loses nothing on a narrow terminal: columns that do not fit go on in another table below.

    `aligns` has `<` or `>` for each column. The first `keys` columns are repeated in every part.
    """

    def __init__(self, headers: Sequence[str], aligns: str, keys: int = 1) -> None:
        self._headers, self._aligns, self._keys = list(map(plain, headers)), aligns, keys
        self._rows: list[list[Text]] = []
        self._breaks: set[int] = set()

    def add(self, *cells: object, style: str = "") -> None:
        self._rows.append([cell if isinstance(cell, Text) else plain(cell, style) for cell in cells])

    def end_section(self) -> None:
        self._breaks.add(len(self._rows) - 1)

    def _table(self, columns: list[int]) -> Table:
        table = Table(
            box=box.HORIZONTALS, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0), border_style=QUIET
        )
        for at in columns:
            right = self._aligns[at] == ">"
            table.add_column(
                self._headers[at], justify="right" if right else "left", no_wrap=right, overflow="fold"
            )
        for number, row in enumerate(self._rows):
            table.add_row(*(row[at] for at in columns), end_section=number in self._breaks)
        return table

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        widths = [
            max(cell_len(cell.plain) for cell in column) + 2
            for column in zip(self._headers, *self._rows, strict=True)
        ]
        room = options.max_width + 2 - min(sum(widths[: self._keys]), options.max_width * 2 // 3)
        parts: list[list[int]] = [[]]
        for at in range(self._keys, len(widths)):
            if parts[-1] and sum(widths[each] for each in parts[-1]) + widths[at] > room:
                parts.append([])
            parts[-1].append(at)
        for number, part in enumerate(parts):
            yield from [Text()] * (number > 0)
            yield self._table([*range(self._keys), *part])

    def markdown(self) -> str:
        rule = [Text("---:" if align == ">" else "---") for align in self._aligns]
        rows = [self._headers, rule, *self._rows]
        return "".join(
            "| " + " | ".join(cell.plain.replace("|", "\\|") for cell in row) + " |\n" for row in rows
        )
