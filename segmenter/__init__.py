"""A fast and accurate Chinese word segmenter.

>>> import segmenter
>>> segmenter.cut("我爱北京")
['我', '爱', '北京']
"""

import gc
import sys
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from segmenter.base.errors import (
    DownloadError,
    InputError,
    InputWarning,
    ModelError,
    OptionError,
    OutputError,
    SegmenterError,
)
from segmenter.base.moved import MovedModules
from segmenter.base.progress import Progress

if TYPE_CHECKING:
    from segmenter.analysis.explanation import Explanation
    from segmenter.analysis.keywords.ranking import Keyword
    from segmenter.api import corpora, models
    from segmenter.api.adapt import NewWord, adapt, discover
    from segmenter.api.classifier import Classifier
    from segmenter.api.count import count
    from segmenter.api.documents import Documents
    from segmenter.api.evaluate import evaluate
    from segmenter.api.files import cut_files, read_lines
    from segmenter.api.keywords import keywords
    from segmenter.api.parsing import parse_files
    from segmenter.api.review import Question, Review
    from segmenter.api.segmenter import Segmenter
    from segmenter.api.tokens import Entity, ScoredToken, Tagged, Token
    from segmenter.api.train import train
    from segmenter.api.warm import warm
    from segmenter.files.corpora.trees import Tree

__version__ = "4.0.0"
__all__ = [
    "Classifier",
    "Documents",
    "DownloadError",
    "Entity",
    "Explanation",
    "InputError",
    "InputWarning",
    "Keyword",
    "ModelError",
    "NewWord",
    "OptionError",
    "OutputError",
    "Progress",
    "Question",
    "Review",
    "ScoredToken",
    "Segmenter",
    "SegmenterError",
    "Tagged",
    "Token",
    "Tree",
    "adapt",
    "corpora",
    "count",
    "cut",
    "cut_files",
    "discover",
    "evaluate",
    "explain",
    "keywords",
    "models",
    "parse_files",
    "read_lines",
    "train",
    "warm",
]

# Each is imported when it is first used, so that importing the package costs nothing.
_HOMES = {
    "analysis.explanation": "Explanation",
    "analysis.keywords.ranking": "Keyword",
    "api.adapt": "NewWord adapt discover",
    "api.classifier": "Classifier",
    "api.count": "count",
    "api.documents": "Documents",
    "api.evaluate": "evaluate",
    "api.files": "cut_files read_lines",
    "api.keywords": "keywords",
    "api.parsing": "parse_files",
    "api.review": "Question Review",
    "api.segmenter": "Segmenter",
    "api.tokens": "Entity ScoredToken Tagged Token",
    "api.train": "train",
    "api.warm": "warm",
    "files.corpora.trees": "Tree",
}
sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> Any:
    if name in ("corpora", "models"):
        return import_module(f"segmenter.api.{name}")
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"segmenter.{home}"), name)
    raise AttributeError(f"module 'segmenter' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


@cache
def _default() -> "Segmenter":
    """Loaded with the collector paused, since it would trace the new modules again and again, to no end."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        cutter = import_module("segmenter.api.segmenter").shared_segmenter()
        cutter.cut("")
        return cutter
    finally:
        if was_enabled:
            gc.enable()


def cut(text: str) -> list[str]:
    """Cut a text with the default model.

    Args:
        text: Any string.
    Returns:
        Its words, without whitespace.
    Raises:
        TypeError: It is not a str.
    """
    return _default().cut(text)


def explain(text: str) -> "Explanation":
    """Say why the default model cuts a text as it does.

    Args:
        text: A sentence or two.
    Returns:
        What `Segmenter.explain` does.
    Raises:
        OptionError: The text is blank.
    """
    return _default().explain(text)
