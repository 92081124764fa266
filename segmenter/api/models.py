"""`segmenter.models`: listing, describing and rebuilding models."""

from pathlib import Path
from typing import Any

from segmenter.api.description import chain_description, options_in_effect
from segmenter.api.loading import load_model
from segmenter.api.train import train
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import StrPath
from segmenter.model.bundled import BUNDLED, model_path
from segmenter.model.bundled import DEFAULT as DEFAULT_SET
from segmenter.model.model import Model

__all__ = ["DEFAULT", "build", "bundled", "describe"]

DEFAULT = DEFAULT_SET.model  # "general"; or "open", under SEGMENTER_OPEN_ONLY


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
    common["options_in_effect"] = options_in_effect(
        common["options"], {file["role"] for file in common["data"]}
    )
    return common | (chain_description(loaded) if isinstance(loaded, Model) else loaded.description())


def build(name: str, output: StrPath, *, on_progress: OnProgress = unwatched) -> Path:
    """Train a bundled model again from its recipe.

    Args:
        name: Which.
        output: The model file to write. If the bundled labels of a teacher fall short, the teacher and all
            the labels are put beside it, with the suffixes .teacher and .labels.
        on_progress: As for `train`.
    Returns:
        That file's path.
    Raises:
        OptionError: No such model is bundled.
        InputError: A corpus that it needs is not on disk.
    """
    from segmenter.recipes.reading import recipe_of

    return train(**recipe_of(name, output, on_progress))
