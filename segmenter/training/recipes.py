"""The recipes of the bundled models: TOML files of `train`'s arguments."""

import tomllib
from pathlib import Path
from typing import Any

from segmenter.errors import require_choice
from segmenter.model.finding import BUNDLED
from segmenter.storage import StrPath, bundled_folder
from segmenter.training.progress import Watcher
from segmenter.training.trainer import train


def recipe_of(name: str) -> dict[str, Any]:
    require_choice("the model", name, tuple(BUNDLED))
    return tomllib.loads((bundled_folder("models") / f"{name}.toml").read_text("utf-8"))


def build(name: str, output: StrPath, watcher: Watcher | None = None) -> Path:
    return train(output=output, _watcher=watcher, **recipe_of(name))
