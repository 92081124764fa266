"""Finding a model by name or path."""

import os
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from segmenter.analysis.classes.model import TextClassifier
from segmenter.base.errors import ModelError
from segmenter.base.storage import StrPath, bundled_folder
from segmenter.model.file import read_any_model
from segmenter.model.model import Model

if TYPE_CHECKING:
    from segmenter.model.file import AnyModel
    from segmenter.parsing.model import ParserModel

BUNDLED = {  # each one's task and summary
    "general": (
        "segment",
        "Peking University's words, with whole personal names. Its data is for research use.",
    ),
    "ud": ("segment", "Universal Dependencies' words. From open data alone: CC BY-SA."),
    "cantonese": ("segment", "Written and spoken Cantonese. From open data alone: CC BY-SA."),
    "pos": ("pos", "Peking University's parts of speech. Its data is for research use."),
    "cantonese-pos": ("pos", "HKCanCor's parts of speech, for Cantonese. From open data alone: CC BY-SA."),
    "ner": ("chunk", "Persons, places and organisations. Its data is for research use."),
    "sinica": ("parse", "Phrase structure, as in the Sinica Treebank. For non-commercial use: CC BY-NC-SA."),
}
OWN_TAGGERS = {"cantonese": "cantonese-pos"}  # other models go with `pos`
SUFFIX = ".model"
_PURPOSES = {
    "segment": "cuts words",
    "pos": "tags parts of speech",
    "chunk": "marks chunks",
    "classify": "classifies texts",
    "parse": "parses phrases",
}


def model_path(model: StrPath) -> Path:
    """A bundled name wins over a file of that name; write `./general` for the file."""
    return bundled_folder("models") / f"{model}{SUFFIX}" if model in BUNDLED else Path(model)


@lru_cache(maxsize=8)
def _read_once(path: Path, identity: tuple[int, ...]) -> "AnyModel":
    return read_any_model(path)


def load_any_model(name: StrPath, task: str | None = None) -> "AnyModel":
    path = model_path(name)
    if not os.path.exists(path):
        bundled = ", ".join(each for each, (own, _) in BUNDLED.items() if task in (own, None))
        raise ModelError(f"{name}: no such model. Give a model file{bundled and f', or one of: {bundled}'}.")
    status = path.stat()
    model = _read_once(path, (status.st_dev, status.st_ino, status.st_size, status.st_ctime_ns))
    if task and model.task != task:
        raise ModelError(
            f"{name}: this model {_PURPOSES[model.task]}, but one that {_PURPOSES[task]} is needed here. "
            f"Choose another, or train one with --task {task}."
        )
    return model


def load_model(name: StrPath, task: str | None = None) -> Model:
    model = load_any_model(name, task)
    return cast(Model, model if isinstance(model, Model) else load_any_model(name, "segment"))


def load_classifier(name: StrPath) -> TextClassifier:
    return cast(TextClassifier, load_any_model(name, TextClassifier.task))


def load_parser(name: StrPath) -> "ParserModel":
    return cast("ParserModel", load_any_model(name, "parse"))
