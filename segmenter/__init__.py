"""A fast and accurate Chinese word segmenter.

>>> import segmenter
>>> segmenter.cut("我爱北京")
['我', '爱', '北京']
"""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from segmenter.errors import DownloadError, InputError, ModelError, OptionError, OutputError, SegmenterError

if TYPE_CHECKING:
    from segmenter.api.evaluating import evaluate
    from segmenter.api.segmenter import Segmenter
    from segmenter.api.tokens import Entity, ScoredToken, Tagged, Token
    from segmenter.training.trainer import train

__version__ = "1.0.0"
__all__ = [
    "DownloadError",
    "Entity",
    "InputError",
    "ModelError",
    "OptionError",
    "OutputError",
    "ScoredToken",
    "Segmenter",
    "SegmenterError",
    "Tagged",
    "Token",
    "cut",
    "evaluate",
    "train",
]

_HOMES = {
    "Segmenter": "api.segmenter",
    "evaluate": "api.evaluating",
    "train": "training.trainer",
} | dict.fromkeys(("Entity", "ScoredToken", "Tagged", "Token"), "api.tokens")


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'segmenter' has no attribute {name!r}")
    return getattr(import_module(f"segmenter.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


@cache
def _default() -> "Segmenter":
    return __getattr__("Segmenter")()


def cut(text: str) -> list[str]:
    """The words of `text`, by the bundled model `general`."""
    return _default().cut(text)
