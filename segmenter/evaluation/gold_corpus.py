"""Gold corpora, and lining another segmenter's output up with them."""

from dataclasses import dataclass
from itertools import takewhile
from operator import eq
from pathlib import Path

from segmenter.base.errors import InputError, line_error, quoted
from segmenter.base.storage import StrPath, file_checksum
from segmenter.files.corpora.catalog import locate, named
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import read_word_list


@dataclass(frozen=True)
class GoldCorpus:
    name: str  # as the user gave it
    path: Path
    sentences: list[Sentence]

    @classmethod
    def read(
        cls,
        name: StrPath,
        format: str | None,
        encoding: str | None,
        task: str = "segment",
        whole_names: bool = False,
    ) -> "GoldCorpus":
        path = locate(name, "test", "train")
        return cls(str(name), path, read_corpus(path, format, encoding, task=task, whole_names=whole_names))

    @property
    def signature(self) -> str:
        return f"{Path(self.name).name}@{file_checksum(self.path)[:8]}"

    def _training_file(self, split: str) -> Path | None:
        splits = found[0].splits if (found := named(self.name)) else {}
        return splits[split].on_disk() if split in splits else None

    def paths(self) -> list[Path | None]:
        return [self.path, self._training_file("words"), self._training_file("train")]

    def training_words(self) -> frozenset[str] | None:
        """A named corpus's word list, or else the words of its training split, where that is on disk."""
        if path := self._training_file("words"):
            return frozenset(read_word_list(path).words)
        if path := self._training_file("train"):
            return frozenset(word for sentence in read_corpus(path) for word in sentence.words)
        return None


def prediction_path(predicted: StrPath, gold: GoldCorpus, corpora: int) -> Path:
    if Path(predicted).is_dir():
        return Path(predicted, f"{Path(gold.name).stem}.txt")
    if corpora > 1:
        raise InputError(
            f"{predicted}: not a folder. With several corpora, give a folder with a NAME.txt for each."
        )
    return Path(predicted)


def read_prediction(path: Path, gold: GoldCorpus, skip_mismatched: bool) -> list[list[str] | None]:
    """The words for each gold sentence; None where the characters differ. Blank lines do not count."""
    predicted = read_corpus(path, is_gold=False)
    remedy = f"Cut the output of `segmenter corpora raw {gold.name}`"
    same_count = len(predicted) == len(gold.sentences)
    for wanted, got in zip(gold.sentences, predicted, strict=False):
        if wanted.text != got.text and not (skip_mismatched and same_count):
            at = sum(takewhile(bool, map(eq, wanted.text, got.text)))
            cause = (
                f"the characters differ from line {wanted.line} of {gold.name}: "
                f"{quoted(got.text[at:], 8)} for {quoted(wanted.text[at:], 8)}"
            )
            if skip_mismatched:
                raise line_error(path, got.line, f"{cause}, and the files differ in length. {remedy}.")
            raise line_error(path, got.line, f"{cause}. {remedy}, or pass --skip-mismatched.")
    if not same_count:
        line = predicted[min(len(gold.sentences), len(predicted) - 1)].line
        raise line_error(
            path, line, f"{len(predicted)} sentences, but {gold.name} has {len(gold.sentences)}. {remedy}."
        )
    return [
        got.words if got.text == wanted.text else None
        for wanted, got in zip(gold.sentences, predicted, strict=True)
    ]
