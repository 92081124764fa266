"""Training the BiLSTM with PyTorch. Its loss is the CRF's own compiled one."""

import hashlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import nn

from segmenter.base.arrays import I32, I64, Array, Bools, spread
from segmenter.base.progress import OnProgress
from segmenter.engines.adamw import Checkpoint, minimise
from segmenter.engines.devices import best_device
from segmenter.engines.lstm.loss import sum_losses
from segmenter.engines.lstm.scorer import RecurrentScorer
from segmenter.model.chain.forward_backward import new_lattice
from segmenter.model.chain.losses import new_gradient
from segmenter.model.features.templates import Template
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.training.fitting import scored_and_calibrated
from segmenter.training.optimisers.problem import Problem
from segmenter.training.options import Options
from segmenter.training.prepared import Prepared

_UNITS = 128
_WINDOW, _MOST_WINDOWS, _FEWEST_STEPS = 96, 32, 40  # an epoch of a small corpus takes smaller steps
_EMBEDDING_RATE, _RATE, _DECAY = 1e-2, 4e-3, 0.05
_DROPOUT = 0.5  # of embeddings and of states; `Options.dropout` is that of whole features
_PAIR_DROPOUT = 0.6  # instead, for a conjunction: the network would learn those by heart
_BLANK_SCORE = -50.0


def _width(template: Template, keys: int) -> int:
    return 8 if keys < 200 else 64 if template in ((("char", 0),), (("word", 0),)) else 32


class Network(nn.Module):  # type: ignore[misc]
    def __init__(self, templates: tuple[Template, ...], keys: list[I64], labels: int) -> None:
        super().__init__()
        widths = [_width(template, len(own)) for template, own in zip(templates, keys, strict=True)]
        self.keys = keys
        self.tables = nn.ModuleList(map(nn.Embedding, [1 + len(own) for own in keys], widths))
        for table in self.tables:
            nn.init.normal_(table.weight, std=0.1)
        self.lstm = nn.LSTM(sum(widths), _UNITS, bidirectional=True)
        self.output, self.dropout = nn.Linear(2 * _UNITS, labels), nn.Dropout(_DROPOUT)
        self.transitions = nn.Parameter(torch.zeros(labels, labels))

    def forward(self, rows: torch.Tensor) -> torch.Tensor:
        """From (sequences, positions, templates) to (sequences, positions, labels)."""
        inputs = torch.cat([table(rows[..., at].T) for at, table in enumerate(self.tables)], dim=2)
        return self.output(self.dropout(self.lstm(self.dropout(inputs))[0])).transpose(0, 1)

    def scorer(self) -> RecurrentScorer:
        def halved(*parts: torch.Tensor) -> Array:
            return torch.cat(parts).detach().cpu().numpy().astype(np.float16)

        gates = [halved(w.T, u.T, (b + c)[None]) for w, u, b, c in self.lstm.all_weights]
        output = halved(self.output.weight.T, self.output.bias[None])
        return RecurrentScorer(self.keys, [halved(t.weight) for t in self.tables], np.stack(gates), output)


def chain_loss(
    scores: torch.Tensor, transitions: torch.Tensor, allowed: Bools, problem: Problem, margin: float
) -> torch.Tensor:
    """Of (windows, positions, labels). A window counts from where a path may start to where one may end."""
    (windows, length, labels), possible, edge = allowed.shape, problem.possible_transitions, problem.edge
    starts, ends = allowed @ possible[edge], allowed @ possible[:, edge]
    spans = np.stack([starts.argmax(axis=1), length - ends[:, ::-1].argmax(axis=1)], axis=1)
    usable = starts.any(axis=1) & ends.any(axis=1) & (spans[:, 0] < spans[:, 1])
    spans = (spans + length * np.arange(windows)[:, None])[usable]
    plain = [
        each.detach().cpu().numpy().astype(np.float64, "C").reshape(-1, labels)
        for each in (scores, transitions)
    ]
    lattice = new_lattice(length, np.where(possible, plain[1], -np.inf), edge)
    total = new_gradient(windows * length, labels)
    loss = sum_losses(
        lattice,
        plain[0],
        allowed.reshape(-1, labels),
        spans,
        float(margin),
        new_gradient(length, labels),
        total,
    )
    # A linear function with that gradient, and then that value.
    linear = (scores * scores.new_tensor(total.states).view_as(scores)).sum() + (
        transitions * transitions.new_tensor(total.transitions)
    ).sum()
    return (linear - linear.detach() + loss) / (windows * length)


def _schedule(problem: Problem, options: Options) -> list[tuple[int, I32]]:
    """Each step's seed and positions. Shuffled sentences, with blanks (0) between, are cut in windows."""
    random, batches = np.random.default_rng(options.seed), list[I32]()
    for _ in range(options.epochs):
        starts, ends = random.permutation(problem.spans[: problem.labelled]).T
        stream = spread(starts - 2, ends).astype(np.int32)
        stream[stream < starts.repeat(ends - starts + 2)] = 0
        windows = np.pad(stream, (0, -len(stream) % _WINDOW)).reshape(-1, _WINDOW)
        steps = min(max(-(-len(windows) // _MOST_WINDOWS), _FEWEST_STEPS), len(windows))
        batches += np.array_split(random.permutation(windows), steps)
    return list(enumerate(batches, options.seed << 32))


def fit(prepared: Prepared, options: Options, on_progress: OnProgress, checkpoint: Path) -> Model:
    problem, device = prepared.problem, best_device()
    assert problem
    numbering, labels = problem.numbering, len(problem.possible_transitions)
    rows = np.maximum(numbering.features - np.array(numbering.bounds[:-1], np.int32) + 1, 0)
    is_edge, allowed = np.arange(labels) == problem.edge, problem.allowed.copy()
    rows[0], allowed[0] = 0, is_edge
    torch.manual_seed(options.seed)
    network = Network(numbering.templates, numbering.keys, labels).to(device).train()
    at_blanks = torch.tensor(np.where(is_edge, 0, _BLANK_SCORE), dtype=torch.float32, device=device)
    dropouts = at_blanks.new_tensor(
        [_PAIR_DROPOUT if t[1:] else options.dropout for t in numbering.templates]
    )

    def loss_of(batch: tuple[int, I32]) -> torch.Tensor:
        seed, positions = batch
        torch.manual_seed(seed % 2**63)  # so that a run that resumes drops the same units
        seen = torch.from_numpy(rows[positions]).to(device)
        scores = network(seen * (torch.rand(seen.shape, device=device) >= dropouts))
        scores = torch.where(torch.from_numpy(positions[..., None] == 0).to(device), at_blanks, scores)
        return chain_loss(scores, network.transitions, allowed[positions], problem, options.margin)

    rest = [parameter for name, parameter in network.named_parameters() if not name.startswith("tables.")]
    groups = [
        {"params": list(network.tables.parameters()), "lr": _EMBEDDING_RATE},
        {"params": rest, "lr": _RATE},
    ]
    run = hashlib.sha256(repr(options).encode() + rows.tobytes() + allowed.tobytes()).hexdigest()
    minimise(groups, _schedule(problem, options), loss_of, Checkpoint(checkpoint, run), on_progress, _DECAY)
    transitions = np.where(problem.possible_transitions, network.transitions.detach().cpu().numpy(), -np.inf)
    model = replace(
        prepared.model, crf=Weights.of_transitions(numbering.templates, transitions), scorer=network.scorer()
    )
    return scored_and_calibrated(model, prepared, on_progress)
