"""Learning from raw text: `segmenter.discover` and `segmenter.adapt`."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from segmenter.analysis.new_words import discovery
from segmenter.analysis.new_words.own_words import SAMPLE_CHARACTERS, own_words
from segmenter.api.loading import load_model
from segmenter.api.segmenter import Segmenter
from segmenter.api.word_sources import own_words_of
from segmenter.base.errors import InputWarning, ModelError, OptionError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import atomic_write, check_output, check_suffix
from segmenter.files.corpora.catalog import expand_groups, locate
from segmenter.files.corpora.raw_text import read_raw_text
from segmenter.files.dictionaries.entries import Dictionary
from segmenter.model.bundled import DEFAULT, model_path
from segmenter.model.file import save_model
from segmenter.training.sources import describe_files


class NewWord(NamedTuple):
    """A `word`, its `count` in the text, and an `example` of it in context.

    `cohesion` is the least mutual information between two parts of it, and `entropy` that of its neighbours
    on the side where they vary less. Both are in bits.
    """

    word: str
    count: int  # type: ignore[assignment]
    cohesion: float
    entropy: float
    example: str


def _located(files: Paths, output: StrPath | None, model: StrPath) -> list[Path]:
    paths = [locate(file, "raw") for file in expand_groups(as_paths(files))]
    if not paths:
        raise OptionError("give at least one file of raw text.")
    if output:
        check_output(output, [*paths, model_path(model)])
    return paths


def discover(
    files: Paths,
    output: StrPath | None = None,
    *,
    model: StrPath = DEFAULT.model,
    top: int | None = None,
    min_count: int = discovery.LEAST_COUNT,
    encoding: str | None = None,
    on_progress: OnProgress = unwatched,
) -> list[NewWord]:
    """Find the words of a raw text that a model does not know.

    Args:
        files: Raw text: files, or the names of corpora.
        output: Write `word TAB count` lines there too, as a dictionary.
        model: A bundled segmenter's name, or a model file.
        top: Keep only so many.
        min_count: Ignore rarer words. At least 2.
        encoding, on_progress: As for `cut_files`.
    Returns:
        The words, best first.
    Raises:
        InputError, OutputError, ModelError, OptionError: A file, the model or a number cannot be used.
    """
    if min_count < discovery.LEAST_COUNT or (top is not None and top < 1):
        raise OptionError(f"min_count must be {discovery.LEAST_COUNT} or more, and top 1 or more.")
    base, paths = load_model(model, "segment"), _located(files, output, model)
    check_suffix(output, is_table=False)
    raw = read_raw_text(paths, encoding)
    on_progress(Progress("Counting strings"))
    found = discovery.discover(raw, base, min_count)[:top]
    if raw.share < 1:
        warnings.warn(
            f"counts are estimated from an even sample of {raw.share:.1%} of the text.", InputWarning, 2
        )
    if output:
        with atomic_write(output) as file:
            file.writelines(f"{new.word}\t{new.count}\n".encode() for new in found)
    return [NewWord(new.word, new.count, new.cohesion, new.entropy, new.example) for new in found]


def adapt(
    files: Paths,
    output: StrPath,
    *,
    model: StrPath = DEFAULT.model,
    encoding: str | None = None,
    on_progress: OnProgress = unwatched,
) -> list[str]:
    """Make a model that keeps the names and terms which `adapt=True` finds in a raw text.

    Args:
        files, encoding, on_progress: As for `discover`.
        output: The model file to write.
        model: The CRF to start from.
    Returns:
        The words that it has learned.
    Raises:
        InputError, OutputError, ModelError: A file or the model cannot be used.
    """
    base, paths = load_model(model, "segment"), _located(files, output, model)
    if base.engine != "crf" or base.scorer:
        raise ModelError(f"{model}: only a CRF can be adapted. Choose a model trained without --engine.")
    on_progress(Progress("Adapting"))
    found = own_words(read_raw_text(paths, encoding, SAMPLE_CHARACTERS).lines, Segmenter(model)._pipeline())
    kept = own_words_of(base) if base.own_words else Dictionary()
    kept.extend(found)
    data = base.provenance.get("data", []) + describe_files("adapted to", paths)
    save_model(replace(base, own_words=kept.packed(), provenance=base.provenance | {"data": data}), output)
    return list(dict.fromkeys(found.words))
