"""Loading a model of any kind, by name or path. The core and each wing restore their own kinds."""

import os
from functools import lru_cache
from pathlib import Path
from typing import Any

from segmenter.base.errors import ModelError, OptionError
from segmenter.base.storage import StrPath
from segmenter.model.archive import Archive, ForeignArchiveError, read_archive
from segmenter.model.bundled import (
    BUNDLED,
    HAS_RESTRICTED,
    IS_OPEN_ONLY,
    RESTRICTED,
    is_restricted,
    model_path,
)
from segmenter.model.file import FORMAT_VERSION, restored_segmenter

_SAFETENSORS = b'\0\0\0\0{"'  # the high bytes of its header's size, and the header's start
_PURPOSES = {
    "segment": "cuts words",
    "pos": "tags parts of speech",
    "chunk": "marks chunks",
    "classify": "classifies texts",
    "parse": "parses phrases",
}


def _restored(archive: Archive) -> Any:
    match archive.metadata["task"]:
        case "segment":
            model = restored_segmenter(archive)
        case "pos" | "chunk":
            from segmenter.tagging.model import restored_tagger

            model = restored_tagger(archive)
        case "classify" if archive.metadata["engine"] == "hcrf":
            from segmenter.engines.hcrf.model import HiddenChains

            return HiddenChains.restored(archive)
        case "classify":
            from segmenter.analysis.classes.model import NaiveBayes

            return NaiveBayes.restored(archive)
        case "parse":
            from segmenter.parsing.model import restored_parser

            return restored_parser(archive)
        case _:
            raise ValueError("bad task")
    if "scorer" in archive.metadata:
        from segmenter.engines.catalog import with_scorer

        return with_scorer(model, archive)
    return model


def _archive_at(path: StrPath, is_bundled: bool) -> Archive:
    if is_bundled:  # trusted as the package's code is: checking would take a tenth of a short run
        return read_archive(path, None)
    with open(path, "rb") as file:
        if file.read(10)[4:] != _SAFETENSORS:
            return read_archive(path)
    from segmenter.engines.safetensors_file import read_safetensors

    return read_safetensors(path)


def read_model(path: StrPath, is_bundled: bool = False) -> Any:
    try:
        archive = _archive_at(path, is_bundled)
        if (version := archive.metadata["format_version"]) > FORMAT_VERSION:
            raise ModelError(
                f"{path}: a newer segmenter wrote this model (format {version}; this one reads up to "
                f"{FORMAT_VERSION}). Upgrade segmenter."
            )
        return _restored(archive)
    except OSError as error:
        raise ModelError(f"{path}: cannot be read: {error.strerror}. Name a model file.") from None
    except ForeignArchiveError:
        raise ModelError(f"{path}: not a segmenter model. Make one with `segmenter train`.") from None
    except OptionError as error:
        raise ModelError(str(error)) from None
    except (ValueError, KeyError, TypeError, IndexError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ModelError(f"{path}: damaged model ({cause}). Copy it again, or retrain it.") from None


@lru_cache(maxsize=8)
def _read_once(path: Path, is_bundled: bool, identity: tuple[int, ...]) -> Any:
    return read_model(path, is_bundled)


def _refusal(name: StrPath, others: str) -> ModelError:
    cause, remedy = (
        ("SEGMENTER_OPEN_ONLY is set", "unset that")
        if HAS_RESTRICTED
        else ("this package was built with SEGMENTER_OPEN_ONLY", "install the full package")
    )
    choices = f" or one of {others}" * bool(others)
    return ModelError(
        f"{name}: this model is restricted, and {cause}. Give an open model's file{choices}, or {remedy}."
    )


def load_model(name: StrPath, task: str | None = None) -> Any:
    """Of the class that `task` has. A file that has not changed is read once."""
    path = model_path(name)
    bundled = ", ".join(each for each, (own, _) in BUNDLED.items() if task in (own, None))
    if not os.path.exists(path):
        if name in RESTRICTED and IS_OPEN_ONLY:
            raise _refusal(name, bundled)
        raise ModelError(f"{name}: no such model. Give a model file{bundled and f', or one of: {bundled}'}.")
    status = path.stat()
    identity = status.st_dev, status.st_ino, status.st_size, status.st_ctime_ns
    model = _read_once(path, name in BUNDLED, identity)
    if IS_OPEN_ONLY and name not in BUNDLED and is_restricted(model.checksum):
        raise _refusal(name, bundled)
    if task and model.task != task:
        raise ModelError(
            f"{name}: this model {_PURPOSES[model.task]}, but one that {_PURPOSES[task]} is needed here. "
            f"Choose another, or train one with --task {task}."
        )
    return model
