"""`segmenter.corpora`: the standard corpora."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from segmenter.base.errors import DownloadError, OptionError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import StrPath
from segmenter.evaluation.statistics import statistics_of
from segmenter.files.corpora import catalog
from segmenter.files.corpora.reading import read_corpus

__all__ = ["fetch", "folder", "listing", "statistics", "texts"]


def folder() -> Path:
    """Returns where corpora are kept: `SEGMENTER_DATA`, or else the user's data folder."""
    return catalog.data_folder()


def listing() -> dict[str, dict[str, Any]]:
    """Returns each corpus's `title`, `credit` and `terms`, and which of its `splits` are on disk."""
    return {
        name: {key: getattr(corpus, key) for key in ("title", "credit", "terms")}
        | {"splits": {each: bool(split.on_disk()) for each, split in corpus.splits.items()}}
        for name, corpus in catalog.catalog().items()
    }


def statistics(corpus: str, *, format: str | None = None, encoding: str | None = None) -> dict[str, Any]:
    """Measure a corpus.

    Args:
        corpus: A file, a name such as "pku", or a split such as "gsd:dev".
        format, encoding: By default they are detected.
    Returns:
        Its size, and its words by length.
    Raises:
        InputError: It is not on disk, or is malformed.
    """
    return asdict(statistics_of(corpus, format, encoding))


def texts(corpus: StrPath, *, format: str | None = None, encoding: str | None = None) -> list[str]:
    """Take the spaces out of a gold corpus, which makes the right input for any segmenter.

    Args:
        corpus, format, encoding: As for `statistics`.
    Returns:
        Its sentences.
    Raises:
        InputError: As `statistics` does.
    """
    return [
        sentence.text for sentence in read_corpus(catalog.locate(corpus, "test", "train"), format, encoding)
    ]


def fetch(*names: str, on_progress: OnProgress = unwatched) -> None:
    """Download corpora into `folder()`.

    Args:
        names: Corpora, splits such as "pku:train", or a group such as "suite".
        on_progress: Its notes give each one's terms.
    Raises:
        OptionError: There is no such corpus.
        DownloadError: A file cannot be fetched, or is not the one expected. The others are fetched first.
    """
    from segmenter.evaluation import fetching

    wanted = []
    for given in catalog.expand_groups(names):
        if not (found := catalog.lookup(given)) or found[1] not in ("", *found[0].splits):
            raise OptionError(f"{given}: no such corpus or split. See `segmenter corpora list`.")
        wanted.append(found)
    failures = []
    for corpus, chosen in wanted:
        on_progress(
            Progress("", note=f"{corpus.name}: {corpus.title}. By {corpus.credit}. Terms: {corpus.terms}")
        )
        for name, split in corpus.splits.items():
            if name == chosen or not (chosen or split.on_request):
                try:
                    done = "fetched" if fetching.fetch(corpus, split, on_progress) else "already have"
                    on_progress(Progress("", note=f"  {done} {folder() / split.path}"))
                except DownloadError as error:
                    failures.append(str(error))
    *earlier, last = dict.fromkeys(failures) or [""]
    for failure in earlier:
        on_progress(Progress("", note=f"error: {failure}"))
    if last:
        raise DownloadError(last)
