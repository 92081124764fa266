"""The recipes of the bundled models: `models/NAME.toml` holds arguments of `train`."""

import tomllib
from pathlib import Path
from typing import Any

from segmenter import train
from segmenter.base.errors import require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import StrPath, bundled_folder
from segmenter.model.bundled import BUNDLED
from segmenter.recipes.distilling.kept_labels import KeptTeacher
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.natural.other_corpora import natural_gcdt, natural_kyoto
from segmenter.recipes.written import written_corpus

_MADE = {
    "gsd-natural": natural_corpus,
    "gcdt-natural": natural_gcdt,
    "kyoto-natural": natural_kyoto,
    "written": written_corpus,
}


def written_recipe(name: str) -> dict[str, Any]:
    require_choice("the model", name, tuple(BUNDLED))
    return tomllib.loads((bundled_folder("models") / f"{name}.toml").read_text("utf-8"))


def resolved(value: Any) -> Any:
    """`./FILE` lies beside the recipe, and a corpus such as `gsd-natural:train` is made from others."""
    if isinstance(value, dict):
        return {key: resolved(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(resolved, value))
    if isinstance(value, str) and value.startswith("./"):
        return bundled_folder("models") / value
    if isinstance(value, str) and (make := _MADE.get(value.partition(":")[0])):
        return make(value.partition(":")[2])
    return value


def recipe_of(name: str, output: StrPath, on_progress: OnProgress = unwatched) -> dict[str, Any]:
    """The arguments of `train` that make a bundled model at `output`."""
    recipe = resolved(written_recipe(name)) | {"output": output, "on_progress": on_progress}
    if isinstance(recipe.get("teacher"), Path):
        return recipe | {"teacher": KeptTeacher(recipe["teacher"])}
    if not isinstance(teachers_recipe := recipe.get("teacher"), dict):
        return recipe

    def trained() -> Path:
        path = Path(output).with_suffix(".teacher")
        return path if path.exists() else train(output=path, on_progress=on_progress, **teachers_recipe)

    labels = bundled_folder("models") / f"{name}.labels"
    return recipe | {"teacher": KeptTeacher(labels, Path(output).with_suffix(".labels"), trained)}
