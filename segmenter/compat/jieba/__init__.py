"""jieba's interface: `import segmenter.compat.jieba as jieba`. docs/jieba.md lists the differences."""

import logging
import re
import sys
import warnings
from collections.abc import Iterator
from importlib import import_module
from importlib.machinery import ModuleSpec
from typing import Any

from segmenter.compat.jieba.tokenizer import DEFAULT_DICT_NAME as DEFAULT_DICT_NAME
from segmenter.compat.jieba.tokenizer import Tokenizer, as_text, installed_options

__version__ = "0.42.1"  # of the interface
DEFAULT_DICT = None
default_logger = logging.getLogger("jieba")
# Programs read these to learn which characters jieba takes together. Setting them changes nothing here.
re_han_default = re.compile(r"([\u4e00-\u9fd5a-zA-Z0-9+#&._%-]+)")
re_skip_default = re.compile(r"(\r\n|\s)")
re_userdict = re.compile(r"^(.+?)( [0-9]+)?( [a-z]+)?$")
re_eng = re.compile(r"[a-zA-Z0-9]")
strdecode = as_text

# jieba's functions share one tokenizer, so these must too.
dt = Tokenizer()

add_word = dt.add_word
calc = dt.calc
cut = dt.cut
cut_for_search = dt.cut_for_search
del_word = dt.del_word
get_DAG = dt.get_DAG
get_dict_file = dt.get_dict_file
initialize = dt.initialize
lcut = dt.lcut
lcut_for_search = dt.lcut_for_search
load_userdict = dt.load_userdict
set_dictionary = dt.set_dictionary
suggest_freq = dt.suggest_freq
tokenize = dt.tokenize
user_word_tag_tab = dt.user_word_tag_tab


def get_FREQ(k: str, d: Any = None) -> Any:
    return dt.FREQ.get(k, d)


def setLogLevel(log_level: int | str) -> None:
    default_logger.setLevel(log_level)


def enable_parallel(processnum: int | None = None) -> None:
    """Changes nothing: one process here is faster than jieba's pool."""


def disable_parallel() -> None:
    """Changes nothing."""


def enable_paddle() -> None:
    """Changes nothing: the CRF stands in for that model too."""


def install(**options: Any) -> None:
    """Make `import jieba` and `import jieba_fast` give this. Call it before any package imports those.

    `options` are those of `Segmenter`, for this module's functions and for every tokenizer made later.
    """
    from segmenter import Segmenter
    from segmenter.compat.jieba import analyse, finalseg, posseg_installed

    if options:
        options = {name: list(each) if isinstance(each, Iterator) else each for name, each in options.items()}
        dt._use(Segmenter(**options))
        installed_options.clear()
        installed_options.update(options)
        finalseg._hmm.cache_clear()
    own = sys.modules[__name__]
    modules = {".analyse": analyse, ".finalseg": finalseg, ".posseg": posseg_installed}
    modules |= {f".analyse.{name}": analyse for name in ("analyzer", "tfidf", "textrank")}
    for package in ("jieba", "jieba_fast"):
        if (loaded := sys.modules.get(package)) and getattr(loaded, "dt", None) is not dt:
            cause = f"the real {package} is imported already, and whatever imported it goes on using it"
            warnings.warn(f"{cause}. Call install() before those imports.", RuntimeWarning, 2)
        face = type(own)(package, __doc__)  # not `own`, whose `posseg` keeps its flags
        vars(face).update({name: value for name, value in vars(own).items() if name != "__name__"})
        vars(face).update(
            posseg=posseg_installed, __spec__=ModuleSpec(package, None, is_package=True), __path__=[]
        )
        sys.modules.update({f"{package}{name}": module for name, module in modules.items()} | {package: face})


def __getattr__(name: str) -> Any:
    if name in ("analyse", "finalseg", "posseg"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
