"""Train the teacher into FOLDER, and write its labels there. The same command resumes."""

import sys
import tomllib
from dataclasses import replace
from itertools import accumulate, takewhile
from pathlib import Path
from typing import Any

import torch

from segmenter import Progress, Segmenter
from segmenter.base.storage import bundled_folder
from segmenter.engines.devices import best_device
from segmenter.engines.safetensors_file import read_safetensors, write_safetensors
from segmenter.files.corpora.catalog import expand_groups, locate
from segmenter.files.corpora.raw_text import read_raw_text
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList, read_word_list
from segmenter.recipes.distilling.choosing import HeldOut, labelling_order, sentences_of
from segmenter.recipes.distilling.kept_labels import read_labels, write_labels
from segmenter.recipes.frames import with_slots_filled
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.reading import resolved
from segmenter.recipes.teacher.labelling import label
from segmenter.recipes.teacher.network import Teacher
from segmenter.recipes.teacher.training import examples_of, fit
from segmenter.text.folding import Folding

_SENTENCES_AT_ONCE = 8000  # between two saves


def report(progress: Progress) -> None:
    if progress.note:
        print(progress.note, flush=True)


def gsd() -> list[Sentence]:
    """Its tags and its names come from two conversions."""
    tagged, named = read_corpus(natural_corpus("train")), read_corpus(natural_corpus("names"), task="chunk")
    return [replace(b, tags=a.tags) if a.words == b.words else b for a, b in zip(tagged, named, strict=True)]


def trained(recipe: dict[str, Any], lists: list[WordList], folding: Folding, path: Path) -> Teacher:
    if not path.exists():
        gold = gsd() + [each for corpus in recipe["with_names"] for each in read_corpus(corpus, task="chunk")]
        gold += [each for corpus in recipe["words_alone"] for each in read_corpus(corpus, partial=True)]
        epochs = (with_slots_filled(gold, lists, 1, True, seed) for seed in range(recipe["epochs"]))
        examples = ([each for s in epoch for each in examples_of(s, folding)] for epoch in epochs)
        torch.manual_seed(0)
        teacher = Teacher.pretrained(recipe["encoder"], recipe["layers"]).to(best_device())
        fit(teacher, examples, path.with_suffix(".checkpoint"), report)
        write_safetensors(path, {"encoder": teacher.config()}, {}, teacher.tensors())
    stored = read_safetensors(path)
    return Teacher.stored(stored.metadata["encoder"], stored.tensors)


def chosen_sentences(recipe: dict[str, Any], folding: Folding) -> list[str]:
    """The small corpora whole, then the others' hardest sentences."""
    kept_out = (
        each for name in expand_groups(recipe["held_out"]) for each in read_corpus(locate(name, "test"))
    )
    held_out = HeldOut((sentence.text for sentence in kept_out), folding)
    by_file = {
        name: sentences_of(read_raw_text([locate(name, "raw")], None, whole_lines=True).lines, held_out)
        for name in expand_groups(recipe["unlabelled"])
    }
    first = [sentence for name in recipe["labelled_whole"] for sentence in by_file.pop(name)]
    order = list(
        dict.fromkeys(first + labelling_order(list(by_file.values()), Segmenter("open")._pipeline()))
    )
    return order[: len(list(takewhile(recipe["label_limit"].__ge__, accumulate(map(len, order)))))]


def main(folder: Path) -> None:
    recipe = resolved(tomllib.loads((bundled_folder("models") / "teacher.toml").read_text("utf-8")))
    lists = [read_word_list(locate(name, "words")) for name in recipe["lexicon"]]
    folding = Folding.of({old: new for words in lists for old, new in words.simplified.items()})
    folder.mkdir(exist_ok=True)
    teacher, sentences = (
        trained(recipe, lists, folding, folder / "open.teacher"),
        chosen_sentences(recipe, folding),
    )
    if best_device().type == "cpu":
        teacher.use_8_bits()
    labels = read_labels(folder / "open.labels", sentences)
    waiting = [sentence for sentence in sentences if sentence not in labels]
    for start in range(0, len(waiting), _SENTENCES_AT_ONCE):
        labels |= label(teacher, waiting[start : start + _SENTENCES_AT_ONCE], folding)
        write_labels(folder / "open.labels", labels)
        print(f"{sum(map(len, labels)):,} characters are labelled", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1])) if sys.argv[1:] else sys.exit("usage: python -m segmenter.recipes.teacher FOLDER")
