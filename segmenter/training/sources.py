"""The files that a model is trained from."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from segmenter.base.errors import ModelError, OptionError
from segmenter.base.storage import Paths, StrPath, as_paths, file_checksum
from segmenter.files.corpora.catalog import expand_groups, locate
from segmenter.files.corpora.raw_text import read_raw_text
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.model.bundled import model_path
from segmenter.model.model import Model
from segmenter.text.folding import Folding
from segmenter.training.crfpp_templates import UserTemplates, read_templates
from segmenter.training.options import Options
from segmenter.training.prepared import Data

# The split that a corpus's name stands for, in each role.
_SPLITS = {"train": "train", "dev": "dev", "lexicon": "words", "unlabelled": "raw", "held out": "test"}


def describe_files(role: str, paths: Sequence[StrPath]) -> list[dict[str, str]]:
    return [{"role": role, "name": Path(path).name, "sha256": file_checksum(path)} for path in paths]


def _located(given: Paths, role: str) -> list[Path]:
    names = expand_groups(as_paths(given))
    return [locate(name, _SPLITS[role]) if role in _SPLITS else Path(name) for name in names]


class Sources:
    def __init__(
        self,
        files: dict[str, Paths],
        models: dict[str, StrPath | None],
        load: Callable[[StrPath, str], Model],
        format: str | None,
        encoding: str | None,
        join_names: bool,
    ) -> None:
        """Files are given by their roles, and so are models: init, tagger and teacher."""
        self.files = {role: _located(files.get(role), role) for role in (*_SPLITS, "templates")}
        self.models = {role: name for role, name in models.items() if name}
        self.load, self.format, self.encoding, self.join_names = load, format, encoding, join_names
        if not self.files["train"]:
            raise OptionError("give at least one corpus to train on.")

    def model(self, role: str, task: str) -> Any:
        return self.load(self.models[role], task) if role in self.models else None

    def paths(self) -> list[Path]:
        return [path for paths in self.files.values() for path in paths] + list(
            map(model_path, self.models.values())
        )

    def described(self) -> list[dict[str, str]]:
        files = {role: paths for role, paths in self.files.items() if role != "held out"}
        if "teacher" in self.models:
            files |= {
                "teacher": [path for path in [model_path(self.models["teacher"])] if path.exists()],
                "model-labelled": files.pop("unlabelled"),
            }
        return [row for role, paths in files.items() for row in describe_files(role, paths)]

    def _base(self, options: Options) -> Model | None:
        base, init = self.model("init", options.task), self.models.get("init")
        if base and (
            base.scorer or (base.engine, options.engine, options.optimizer) != ("crf", "crf", "sgd")
        ):
            raise ModelError(
                f"{init}: only a CRF can be fine-tuned, and by SGD. For another, train without --init."
            )
        return base

    def _sentences(self, role: str, options: Options) -> list[Sentence]:
        read = (
            read_corpus(path, self.format, self.encoding, task=options.task, partial=True)
            for path in self.files[role]
        )
        return [sentence for corpus in read for sentence in corpus]

    def read(self, options: Options) -> Data:
        """All but what a teacher labels."""
        base, lists = self._base(options), list(map(read_word_list, self.files["lexicon"]))
        simplified = {old: new for word_list in lists for old, new in word_list.simplified.items()}
        folding = base.folding if base else Folding.of(simplified)
        sentences, dev = self._sentences("train", options), self._sentences("dev", options)
        raw = [] if "teacher" in self.models else self.files["unlabelled"]
        return Data(
            sentences,
            dev,
            lists,
            folding,
            read_raw_text(raw, self.encoding).lines if raw else (),
            read_templates(self.files["templates"][0]) if self.files["templates"] else UserTemplates(),
            base,
        )
