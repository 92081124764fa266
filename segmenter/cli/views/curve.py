"""A learning curve."""

import math
from typing import Any

from rich.console import Group

from segmenter.cli.views.drawing import ACCENT, QUIET, Sheet, percent, plain

_LONGEST_BAR = 40


def curve_chart(curve: list[dict[str, Any]], measure: str) -> Group:
    """Scores lie close together, so the bars start at a round number below the lowest."""
    scores = [100 * point["score"] for point in curve]
    origin, sheet = 5 * math.ceil(min(scores) / 5) - 5, Sheet(["Share", "Sentences", measure, ""], ">>><")
    for point, score in zip(curve, scores, strict=True):
        bar = "█" * math.ceil(_LONGEST_BAR * (score - origin) / (max(scores) - origin))
        sheet.add(
            f"{point['share']:.1%}", f"{point['sentences']:,}", percent(point["score"]), plain(bar, ACCENT)
        )
    return Group(sheet, plain(f"The bars start at {origin}.", QUIET))


def curve_table(curve: list[dict[str, Any]], measure: str) -> str:
    rows = (f"{point['share']:g}\t{point['sentences']}\t{percent(point['score'])}\n" for point in curve)
    return f"share\tsentences\t{measure}\n" + "".join(rows)
