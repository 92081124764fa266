"""A terminal's screen as SVG. Each run is pinned to its cells, or wide characters would drift."""

import re
from html import escape

from rich.cells import cell_len
from rich.text import Text

CELL, LINE, BORDER = 8.4, 20, 14
COLOURS = {1: "#f47067", 2: "#6bc46d", 5: "#dcbdfb", 6: "#56d4dd"}
RUNS = re.compile(r"[!-~]+|─+|\S")


def _attributes(style):
    colour = f' fill="{COLOURS[style.color.number]}"' if style.color else ""
    return colour + ' font-weight="bold"' * bool(style.bold) + ' opacity=".6"' * bool(style.dim)


def terminal_svg(console, output):
    lines, elements = Text.from_ansi(output.rstrip("\n")).split("\n"), []
    for row, line in enumerate(lines):
        column = 0
        for text, style, _ in line.render(console):
            for run in RUNS.finditer(text):
                x, width = BORDER + CELL * (column + cell_len(text[: run.start()])), CELL * cell_len(run[0])
                place = f'x="{x:.1f}" y="{BORDER + LINE * row + 14}" textLength="{width:.1f}"'
                elements.append(f"<text {place}{_attributes(style) if style else ''}>{escape(run[0])}</text>")
            column += cell_len(text)
    width, height = round(2 * BORDER + CELL * console.width), 2 * BORDER + LINE * len(lines)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" viewBox="0 0 {width} {height}">\n'
        '<rect width="100%" height="100%" rx="8" fill="#22272e"/>\n'
        '<g font-family="Menlo,Consolas,DejaVu Sans Mono,monospace" font-size="14" fill="#d1d7e0">\n'
        + "\n".join(elements)
        + "\n</g>\n</svg>\n"
    )
