"""Libraries that only some jobs need."""

from importlib.util import find_spec

from segmenter.base.errors import OptionError

_MODULES = {
    "neural": ("torch", "transformers", "safetensors"),
    "cloud": ("wordcloud",),
    "arrow": ("pyarrow",),
}


def require_extra(extra: str, job: str) -> None:
    if missing := [name for name in _MODULES[extra] if find_spec(name) is None]:
        raise OptionError(
            f"{job} needs {missing[0]}, from the extra `{extra}`. In a clone, run: pip install '.[{extra}]'"
        )
