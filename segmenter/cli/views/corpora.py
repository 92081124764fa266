"""Corpora, and the words found in raw text."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.console import Group

from segmenter import NewWord
from segmenter.cli.views.drawing import ACCENT, NONE, QUIET, Sheet, definitions, heading, percent, plain

_LONG_WORD = 6  # the last row stands for this length and more


def corpora_view(corpora: dict[str, dict[str, Any]], folder: Path) -> Group:
    sheet = Sheet(["Name", "On disk", "Missing", "What", "Terms"], "<<<<<")
    for name, corpus in corpora.items():
        present, missing = (
            " ".join(s for s, is_there in corpus["splits"].items() if is_there == wanted)
            for wanted in (True, False)
        )
        sheet.add(plain(name, "bold"), present or NONE, missing or NONE, corpus["title"], corpus["terms"])
    return Group(sheet, plain(f"Data folder: {folder}", QUIET))


def statistics_view(statistics: dict[str, Any]) -> Group:
    names = {
        "sentences": "Sentences",
        "words": "Words",
        "word_types": "Different words",
        "characters": "Characters",
    }
    lengths = Sheet(["Length", "Words", "%", ""], ">>><")
    for length, count in statistics["lengths"].items():
        share = count / statistics["words"]
        lengths.add(
            f"{length}{'+' * (length == _LONG_WORD)}",
            f"{count:,}",
            percent(share),
            plain("█" * round(20 * share), ACCENT),
        )
    sizes = definitions((name, f"{statistics[key]:,}") for key, name in names.items())
    return Group(plain(statistics["file"], "bold"), sizes, heading("Word lengths"), lengths)


def new_words_view(words: Sequence[NewWord]) -> Sheet:
    sheet = Sheet(["Word", "Count", "Cohesion", "Entropy", "Example"], "<>>><")
    for new in words:
        example = plain(new.example, QUIET)
        example.highlight_words([new.word], f"not dim {ACCENT}")
        sheet.add(
            plain(new.word, "bold"), f"{new.count:,}", f"{new.cohesion:.1f}", f"{new.entropy:.2f}", example
        )
    return sheet
