"""jieba's interface: `import segmenter.compat.jieba as jieba`. docs/jieba.md lists the differences."""

from importlib import import_module
from typing import Any

from segmenter.compat.jieba.tokenizer import Tokenizer

# jieba's functions share one tokenizer, so these must too.
dt = Tokenizer()

add_word = dt.add_word
cut = dt.cut
cut_for_search = dt.cut_for_search
del_word = dt.del_word
initialize = dt.initialize
lcut = dt.lcut
lcut_for_search = dt.lcut_for_search
load_userdict = dt.load_userdict
set_dictionary = dt.set_dictionary
suggest_freq = dt.suggest_freq
tokenize = dt.tokenize


def setLogLevel(log_level: int | str) -> None:
    """Accepted for jieba's sake: segmenter logs nothing."""


def __getattr__(name: str) -> Any:
    if name == "posseg":
        return import_module(f"{__name__}.posseg")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
