"""`segmenter.models`: listing, describing and rebuilding models."""

import tomllib
from pathlib import Path
from typing import Any

from segmenter.api.loading import load_model
from segmenter.api.train import train
from segmenter.base.errors import require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import StrPath, bundled_folder
from segmenter.model.bundled import BUNDLED, model_path
from segmenter.model.description import chain_description
from segmenter.model.model import Model

__all__ = ["build", "bundled", "describe"]


def bundled() -> dict[str, dict[str, Any]]:
    """Returns, by name, each bundled model's `task`, `size` in bytes and `summary`."""
    return {
        name: {"task": task, "size": model_path(name).stat().st_size, "summary": summary}
        for name, (task, summary) in BUNDLED.items()
    }


def describe(model: StrPath) -> dict[str, Any]:
    """Say what is in a model.

    Args:
        model: A bundled name, or a model file.
    Returns:
        What `segmenter models show` shows.
    Raises:
        ModelError: It is missing or damaged.
    """
    loaded = load_model(model)
    common = {"task": loaded.task, "checksum": loaded.checksum, "size": model_path(model).stat().st_size}
    common |= {"options": loaded.provenance.get("options", {}), "data": loaded.provenance.get("data", [])}
    return common | (chain_description(loaded) if isinstance(loaded, Model) else loaded.description())


def recipe_of(name: str) -> dict[str, Any]:
    """The arguments of `train` that make a bundled model."""
    require_choice("the model", name, tuple(BUNDLED))
    return tomllib.loads((bundled_folder("models") / f"{name}.toml").read_text("utf-8"))


def build(name: str, output: StrPath, *, on_progress: OnProgress = unwatched) -> Path:
    """Train a bundled model again from its recipe.

    Args:
        name: Which.
        output: The model file to write. A recipe's teacher is kept beside it, with the suffix .teacher.
        on_progress: As for `train`.
    Returns:
        That file's path.
    Raises:
        OptionError: No such model is bundled.
        InputError: A corpus that it needs is not on disk.
    """
    recipe = recipe_of(name)
    if isinstance(recipe.get("teacher"), dict):
        teacher = Path(output).with_suffix(".teacher")
        if not teacher.exists():
            train(output=teacher, on_progress=on_progress, **recipe["teacher"])
        recipe["teacher"] = teacher
    return train(output=output, on_progress=on_progress, **recipe)
