"""`segmenter.corpora`: the standard corpora."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from segmenter.base.errors import OptionError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import StrPath
from segmenter.files.corpora import catalog
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.statistics import statistics_of

__all__ = ["fetch", "folder", "listing", "statistics", "texts"]


def folder() -> Path:
    """Where corpora are kept."""
    return catalog.data_folder()


def listing() -> dict[str, dict[str, Any]]:
    """By name: each corpus's `title`, `credit` and `terms`, and whether each of its `splits` is on disk."""
    return {
        name: {key: getattr(corpus, key) for key in ("title", "credit", "terms")}
        | {"splits": {each: bool(split.on_disk()) for each, split in corpus.splits.items()}}
        for name, corpus in catalog.catalog().items()
    }


def statistics(corpus: str, *, format: str | None = None, encoding: str | None = None) -> dict[str, Any]:
    """A corpus's size, and its words by length."""
    return asdict(statistics_of(corpus, format, encoding))


def texts(corpus: StrPath, *, format: str | None = None, encoding: str | None = None) -> list[str]:
    """A gold corpus without its spaces: the right input for any segmenter."""
    return [
        sentence.text for sentence in read_corpus(catalog.locate(corpus, "test", "train"), format, encoding)
    ]


def fetch(*names: str, on_progress: OnProgress = unwatched) -> None:
    """Download corpora, splits such as `pku:train`, or a group such as `suite`. Notes give their terms."""
    from segmenter.files.corpora import fetching

    wanted = []
    for given in catalog.expand_groups(names):
        if not (found := catalog.lookup(given)) or found[1] not in ("", *found[0].splits):
            raise OptionError(f"{given}: no such corpus or split. See `segmenter corpora list`.")
        wanted.append(found)
    for corpus, chosen in wanted:
        on_progress(
            Progress("", note=f"{corpus.name}: {corpus.title}. By {corpus.credit}. Terms: {corpus.terms}")
        )
        for name, split in corpus.splits.items():
            if name == chosen or not (chosen or split.on_request):
                fetched = fetching.fetch(corpus, split, on_progress)
                on_progress(
                    Progress("", note=f"  {'fetched' if fetched else 'already have'} {folder() / split.path}")
                )
