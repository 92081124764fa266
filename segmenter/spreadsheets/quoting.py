"""Whether a TSV quotes its cells. Spreadsheets do and most programs do not, yet a text may start with `"`."""

import csv
from collections.abc import Iterable, Iterator


def first_misread_line(lines: Iterable[str], is_whole: bool) -> int | None:
    """The index of the first line that shows quotation marks to be plain text, if any does.

    That is one where the quoting is broken, or where a quoted cell would swallow lines that are whole rows.
    """
    held: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            held.append(line)
            yield line

    done = width = 0
    try:
        for cells in csv.reader(remembered(), delimiter="\t", strict=True):
            width = width or (len(cells) if len(held) == 1 else 0)
            counts = {line.count("\t") + 1 for line in held if line.strip()}
            is_escaped = any('"' in cell for cell in cells)  # only a program that quotes doubles them
            if len(held) > 1 and counts == {width or min(counts, default=0)} and not is_escaped:
                return done
            done += len(held)
            held.clear()
    except csv.Error as error:
        return None if "end of data" in str(error) and not is_whole else done
    return None
