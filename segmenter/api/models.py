"""`segmenter.models`: listing, describing and rebuilding models."""

import tomllib
from pathlib import Path
from typing import Any

from segmenter.api.train import train
from segmenter.base.errors import require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import StrPath, bundled_folder
from segmenter.model.description import description_of
from segmenter.model.finding import BUNDLED, load_any_model, model_path

__all__ = ["build", "bundled", "describe"]


def bundled() -> dict[str, dict[str, Any]]:
    """By name: each bundled model's `task`, `size` in bytes and `summary`."""
    return {
        name: {"task": task, "size": model_path(name).stat().st_size, "summary": summary}
        for name, (task, summary) in BUNDLED.items()
    }


def describe(model: StrPath) -> dict[str, Any]:
    """What `segmenter models show` shows."""
    return description_of(load_any_model(model)) | {"size": model_path(model).stat().st_size}


def recipe_of(name: str) -> dict[str, Any]:
    """The arguments of `train` that make a bundled model."""
    require_choice("the model", name, tuple(BUNDLED))
    return tomllib.loads((bundled_folder("models") / f"{name}.toml").read_text("utf-8"))


def build(name: str, output: StrPath, *, on_progress: OnProgress = unwatched) -> Path:
    """Train a bundled model again from its recipe.

    A recipe's own teacher is kept beside `output`, with the suffix `.teacher`, and trained if missing.
    """
    recipe = recipe_of(name)
    if isinstance(recipe.get("teacher"), dict):
        teacher = Path(output).with_suffix(".teacher")
        if not teacher.exists():
            train(output=teacher, on_progress=on_progress, **recipe["teacher"])
        recipe["teacher"] = teacher
    return train(output=output, on_progress=on_progress, **recipe)
