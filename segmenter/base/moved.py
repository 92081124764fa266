"""Modules of earlier releases that stored pickles name, and where their classes are now."""

from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_NEW_HOMES = {
    "segmenter.corpus": "segmenter.files.corpora",
    "segmenter.corpus.trees": "segmenter.files.corpora.trees",
    "segmenter.errors": "segmenter.base.errors",
    "segmenter.progress": "segmenter.base.progress",
    "segmenter.model.classifier": "segmenter.analysis.classes.model",
    "segmenter.model.engines": "segmenter.engines",
    "segmenter.model.engines.hcrf": "segmenter.engines.hcrf.model",
}


class MovedModules:
    """A finder and loader for `sys.meta_path`. It stands last, so it sees only what is not found."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in _NEW_HOMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        contents = vars(import_module(_NEW_HOMES[module.__name__]))
        vars(module).update({name: value for name, value in contents.items() if not name.startswith("__")})
