"""Fine-tuning a pretrained encoder to say, of each gap, whether it is cut. The loss is the cross-entropy."""

import hashlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from segmenter.base.arrays import F32
from segmenter.base.progress import OnProgress, Progress
from segmenter.engines.adamw import Checkpoint, minimise
from segmenter.engines.bert.encoder import GapEncoder
from segmenter.engines.bert.scorer import EncoderScorer
from segmenter.engines.devices import best_device
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.text.gaps import CUT, OPEN, POSSIBLE_TRANSITIONS
from segmenter.text.pieces import batches, pieces
from segmenter.text.properties import to_text
from segmenter.training.data.flat_corpus import FlatCorpus
from segmenter.training.fitting import scored_and_calibrated
from segmenter.training.options import Options
from segmenter.training.prepared import Data, Prepared

_TOKENS_A_STEP = 640
_ENCODER_RATE, _HEAD_RATE = 1e-4, 1e-3
_FROZEN_SHARE = 3  # a third of the layers, the lowest, stay as they are: that saves a quarter of the time
_UNKNOWN = -1.0


def _examples(data: Data) -> dict[str, F32]:
    """Each different piece of folded text, with 1 for each gap that is cut and 0 for each that is joined."""
    flat, examples = FlatCorpus.of([*data.sentences, *data.model_labelled], data.folding, 1), dict[str, F32]()
    text = to_text(flat.folded)
    labels = np.where(flat.gaps == OPEN, _UNKNOWN, flat.gaps == CUT).astype(np.float32)
    for first, last in flat.spans.tolist():
        for start, end in pieces(text[first:last]):
            if (labels[first + start + 1 : first + end] != _UNKNOWN).any():
                examples.setdefault(text[first + start : first + end], labels[first + start : first + end])
    return examples


def _schedule(texts: list[str], options: Options) -> list[list[str]]:
    random, schedule = np.random.default_rng(options.seed), []
    for _ in range(options.epochs):
        order = [texts[at] for at in random.permutation(len(texts))]
        order = order[
            : np.searchsorted(np.cumsum(list(map(len, order))), options.own.most_characters or np.inf)
        ]
        grouped = list(batches(list(map(len, order)), _TOKENS_A_STEP))
        schedule += [[order[at] for at in grouped[index]] for index in random.permutation(len(grouped))]
    return schedule


def parameter_groups(network: GapEncoder) -> list[dict[str, object]]:
    frozen = [f".layer.{n}." for n in range(network.encoder.config.num_hidden_layers // _FROZEN_SHARE)]
    for name, parameter in network.encoder.named_parameters(prefix="encoder"):
        parameter.requires_grad = not any(part in name for part in (".embeddings.", *frozen))
    head = [p for name, p in network.named_parameters() if not name.startswith("encoder.")]
    return [
        {"params": [p for p in network.encoder.parameters() if p.requires_grad], "lr": _ENCODER_RATE},
        {"params": head, "lr": _HEAD_RATE},
    ]


def with_network(model: Model, network: GapEncoder) -> Model:
    chain = Weights.of_transitions([(("char", 0),)], np.where(POSSIBLE_TRANSITIONS, 0, -np.inf))
    return replace(model, crf=chain, scorer=EncoderScorer(network), temperature=1.0)


def fit(prepared: Prepared, options: Options, on_progress: OnProgress, checkpoint: Path) -> Model:
    on_progress(Progress(f"Loading {options.own.encoder}"))
    torch.manual_seed(options.seed)
    network = GapEncoder.pretrained(options.own.encoder, options.own.layers).to(best_device()).train()
    examples = _examples(prepared.data)

    def loss_of(texts: list[str]) -> torch.Tensor:
        logits = network(texts)
        labels = np.full(logits.shape, _UNKNOWN, np.float32)
        for row, text in zip(labels, texts, strict=True):
            row[1 : len(text)] = examples[text][1:]
        wanted = torch.from_numpy(labels).to(logits.device)
        return torch.nn.functional.binary_cross_entropy_with_logits(logits[wanted >= 0], wanted[wanted >= 0])

    run = hashlib.sha256(repr((options, list(examples))).encode() + b"".join(map(bytes, examples.values())))
    schedule = _schedule(list(examples), options)
    minimise(
        parameter_groups(network), schedule, loss_of, Checkpoint(checkpoint, run.hexdigest()), on_progress
    )
    return scored_and_calibrated(with_network(prepared.model, network), prepared, on_progress)
