"""Fine-tuning the teacher. A sentence trains only the heads for which it has labels."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from segmenter.base.arrays import I64
from segmenter.base.progress import OnProgress
from segmenter.engines.adamw import Checkpoint, minimise
from segmenter.engines.bert.training import parameter_groups
from segmenter.files.corpora.sentence import Sentence
from segmenter.recipes.distilling.kept_labels import NAME_LABELS, TAGS
from segmenter.recipes.teacher.network import Teacher
from segmenter.text.folding import Folding
from segmenter.text.pieces import batches, pieces
from segmenter.text.properties import to_codes, to_text

_UNKNOWN = -100  # which `cross_entropy` ignores
_TOKENS_A_STEP = 896
_WEIGHTS = 2.0, 0.5, 1.0  # of the three losses


class Example(NamedTuple):
    text: str  # folded
    labels: I64  # (characters, 3): whether a cut comes before it, its word's tag, and its name label


def examples_of(sentence: Sentence, folding: Folding) -> Iterator[Example]:
    text, bounds = to_text(folding(to_codes(sentence.text))), [0, *accumulate(map(len, sentence.words))]
    labels = np.full((len(text), 3), _UNKNOWN)
    for at in range(len(sentence.words)):
        own = labels[bounds[at] : bounds[at + 1]]
        own[1:, 0], own[0, 0] = _UNKNOWN if at in sentence.unlabelled else 0, 1
        if sentence.tags and sentence.tags[at] in TAGS:
            own[:, 1] = TAGS.index(sentence.tags[at])
    if sentence.chunks is not None:
        labels[:, 2] = 0
        for first, end, kind in sentence.chunks:
            labels[bounds[first] : bounds[end], 2] = NAME_LABELS.index(f"I-{kind}")
            labels[bounds[first], 2] = NAME_LABELS.index(f"B-{kind}")
    return (Example(text[start:end], labels[start:end]) for start, end in pieces(text))


def _steps(epochs: Iterable[Sequence[Example]]) -> Iterator[list[Example]]:
    random = np.random.default_rng(0)
    for examples in epochs:
        shuffled = [examples[at] for at in random.permutation(len(examples))]
        grouped = list(batches([len(each.text) for each in shuffled], _TOKENS_A_STEP))
        yield from ([shuffled[at] for at in grouped[index]] for index in random.permutation(len(grouped)))


def _loss(teacher: Teacher, batch: list[Example]) -> torch.Tensor:
    device = teacher.encoder.device
    has_bfloat16 = device.type == "cpu" and torch.cpu._is_avx512_bf16_supported()
    with torch.autocast(device.type, torch.bfloat16, has_bfloat16):
        logits = teacher.logits([each.text for each in batch])
    padded = torch.nn.utils.rnn.pad_sequence([torch.tensor(each.labels) for each in batch], True, _UNKNOWN)
    gaps, tags, names = padded.to(device).unbind(2)
    known = gaps != _UNKNOWN
    losses = (
        binary_cross_entropy_with_logits(logits.gaps[known], gaps[known].float(), reduction="sum"),
        cross_entropy(logits.tags.mT, tags, reduction="sum"),
        cross_entropy(logits.names.mT, names, reduction="sum"),
    )
    return sum(weight * loss for weight, loss in zip(_WEIGHTS, losses, strict=True)) / _TOKENS_A_STEP


def fit(teacher: Teacher, epochs: Iterable[Sequence[Example]], checkpoint: Path, report: OnProgress) -> None:
    steps = list(_steps(epochs))
    run = hashlib.sha256(b"".join(each.text.encode() + each.labels.tobytes() for s in steps for each in s))
    groups, resumable = parameter_groups(teacher.train()), Checkpoint(checkpoint, run.hexdigest())
    minimise(groups, steps, lambda batch: _loss(teacher, batch), resumable, report)
