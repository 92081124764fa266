"""The models that come with the package."""

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from segmenter.base.errors import ModelError
from segmenter.base.storage import StrPath, bundled_folder
from segmenter.model.archive import Archive, Digest, read_archive

SUFFIX = ".model"
OPEN = {  # each one's task and summary
    "open": ("segment", "Words close to general's. From open data alone: CC BY-SA."),
    "open-pos": ("pos", "The commoner tags of pos, for open. From open data alone: CC BY-SA."),
    "open-ner": ("chunk", "Persons, places and organisations, for open. From open data alone: CC BY-SA."),
    "ud": ("segment", "Universal Dependencies' words. From open data alone: CC BY-SA."),
    "cantonese": ("segment", "Written and spoken Cantonese. From open data alone: CC BY-SA."),
    "cantonese-pos": ("pos", "HKCanCor's parts of speech, for Cantonese. From open data alone: CC BY-SA."),
}
RESTRICTED = {
    "general": (
        "segment",
        "Peking University's words, with whole personal names. Its data is for research use.",
    ),
    "pos": ("pos", "Peking University's parts of speech. Its data is for research use."),
    "ner": ("chunk", "Persons, places and organisations. Its data is for research use."),
    "sinica": ("parse", "Phrase structure, as in the Sinica Treebank. For non-commercial use: CC BY-NC-SA."),
}
# The card counts too, so that a lost model is an error and changes no default.
HAS_RESTRICTED = any((bundled_folder("models") / f"general{end}").exists() for end in (SUFFIX, ".md"))
IS_OPEN_ONLY = not HAS_RESTRICTED or os.environ.get("SEGMENTER_OPEN_ONLY", "") not in ("", "0")
BUNDLED = OPEN if IS_OPEN_ONLY else RESTRICTED | OPEN


class ModelSet(NamedTuple):
    model: str
    tagger: str
    chunker: str


_OPEN_SET = ModelSet("open", "open-pos", "open-ner")
DEFAULT = _OPEN_SET if IS_OPEN_ONLY else ModelSet("general", "pos", "ner")
_SETS = DEFAULT, _OPEN_SET, ModelSet("cantonese", "cantonese-pos", DEFAULT.chunker)


def set_of(model: StrPath) -> ModelSet:
    """The models that go with one of any task. Those that have no set of their own go with the default."""
    return next((each for each in _SETS if os.fspath(model) in each), DEFAULT)


@cache
def _restricted_checksums() -> set[str]:
    """Once, since a wheel's models may have to be inflated for it."""
    paths = (bundled_folder("models") / f"{name}{SUFFIX}" for name in RESTRICTED)
    return {read_archive(path, None).checksum for path in paths if path.is_file()}


def is_restricted(checksum: str) -> bool:
    """Whether a file with this checksum is a copy of a restricted model that this package holds."""
    return checksum in _restricted_checksums()


def read_bundled(name: str, digest: Digest | None = None) -> Archive:
    """A table that is no model. Without a digest it is trusted, as the package's code is."""
    path = bundled_folder("models") / name
    try:
        return read_archive(path, digest)
    except (OSError, ValueError) as error:
        cause = (
            f"cannot be read ({error.strerror})" if isinstance(error, OSError) else "is cut short or damaged"
        )
        raise ModelError(f"{path}: {cause}. Install segmenter again.") from None


def model_path(model: StrPath) -> Path:
    """A bundled name wins over a file of that name; write `./general` for the file."""
    return bundled_folder("models") / f"{model}{SUFFIX}" if model in BUNDLED else Path(model)
