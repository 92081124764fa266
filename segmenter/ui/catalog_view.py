"""Corpora, and the words found in raw text."""

from collections.abc import Iterable, Sequence

from rich.console import Group

from segmenter.corpus.catalog import Corpus, data_folder
from segmenter.corpus.statistics import LONG_WORD, Statistics
from segmenter.training.discovery import NewWord
from segmenter.ui.drawing import ACCENT, NONE, QUIET, Sheet, facts, heading, percent, plain


def corpora_view(corpora: Iterable[Corpus]) -> Group:
    sheet = Sheet(["Name", "On disk", "Missing", "What", "Terms"], "<<<<<")
    for corpus in corpora:
        present = [name for name, split in corpus.splits.items() if split.on_disk()]
        missing = [name for name in corpus.splits if name not in present]
        sheet.add(
            plain(corpus.name, "bold"),
            " ".join(present) or NONE,
            " ".join(missing) or NONE,
            corpus.title,
            corpus.terms,
        )
    return Group(sheet, plain(f"Data folder: {data_folder()}", QUIET))


def statistics_view(statistics: Statistics) -> Group:
    sizes = {"Sentences": statistics.sentences, "Words": statistics.words}
    sizes |= {"Different words": statistics.word_types, "Characters": statistics.characters}
    lengths = Sheet(["Length", "Words", "%", ""], ">>><")
    for length, count in statistics.lengths.items():
        share = count / statistics.words
        lengths.add(
            f"{length}{'+' * (length == LONG_WORD)}",
            f"{count:,}",
            percent(share),
            plain("█" * round(20 * share), ACCENT),
        )
    return Group(
        plain(statistics.file, "bold"),
        facts((key, f"{size:,}") for key, size in sizes.items()),
        heading("Word lengths"),
        lengths,
    )


def new_words_view(words: Sequence[NewWord]) -> Sheet:
    sheet = Sheet(["Word", "Count", "Cohesion", "Entropy", "Example"], "<>>><")
    for new in words:
        example = plain(new.example, QUIET)
        example.highlight_words([new.word], f"not dim {ACCENT}")
        sheet.add(
            plain(new.word, "bold"), f"{new.count:,}", f"{new.cohesion:.1f}", f"{new.entropy:.2f}", example
        )
    return sheet
