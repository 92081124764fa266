"""A BiLSTM under a CRF (Huang, Xu and Yu, 2015), run with numpy alone.

    x_t = each template's embedding at t, end to end
    i, f, g, o = W x_t + U h_{t-1} + b;    c_t = σ(f) c_{t-1} + σ(i) tanh(g);    h_t = σ(o) tanh(c_t)
    s[t] = V [h_t forward; h_t backward] + a

The CRF's transitions and Viterbi do the rest.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from segmenter.base.arrays import F32, I32, I64, Array, spread
from segmenter.model.archive import Archive
from segmenter.model.checks import require, require_array, require_sorted
from segmenter.model.features.templates import find, keys_of
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.weights import Weights

_PIECE, _OVERLAP = 192, 32  # a longer sequence is read in pieces, each with this much of its neighbours
_PIECES_AT_ONCE = 256
_BLANKS = 2  # around each sequence, as in training
_LARGEST_SCORE = 100


def _sigmoid(values: F32) -> F32:
    return 0.5 * np.tanh(0.5 * values) + 0.5


def _pieces(spans: I64) -> Iterator[I64]:
    """Batches, the longest first. Each row is a piece's start and end, and then its sequence's."""
    counts = -(-(spans[:, 1] - spans[:, 0]) // _PIECE)
    firsts, lasts = spans.repeat(counts, axis=0).T
    starts = firsts + _PIECE * spread(0 * counts, counts)
    pieces = np.stack([starts, np.minimum(starts + _PIECE, lasts), firsts, lasts], axis=1)
    widths = np.minimum(pieces[:, 1] + _OVERLAP, lasts + _BLANKS) - np.maximum(
        starts - _OVERLAP, firsts - _BLANKS
    )
    pieces = pieces[np.argsort(-widths, kind="stable")]
    return (pieces[at : at + _PIECES_AT_ONCE] for at in range(0, len(pieces), _PIECES_AT_ONCE))


@dataclass(frozen=True, eq=False)
class RecurrentScorer(Scorer):
    engine = "lstm"
    keys: list[I64]  # for each template, sorted
    embeddings: list[Array]  # for each template, (1 + keys, width); row 0 stands for any other key
    gates: Array  # (2 directions, inputs + units + 1, 4 · units): W, U and b, transposed
    output: Array  # (2 · units + 1, labels): V and a

    @cached_property
    def _single(self) -> tuple[list[F32], F32, F32]:
        """They are stored in half precision, in which numpy is slow."""
        *tables, gates, output = (a.astype(np.float32) for a in (*self.embeddings, self.gates, self.output))
        return tables, gates, output

    def _read(self, inputs: F32, firsts: I64, lengths: I64, direction: int) -> F32:
        """h_t for sequences that lie end to end in `inputs`, the longest first. All take a step together."""
        gates, width, units = self._single[1][direction], inputs.shape[1], self.gates.shape[2] // 4
        states, driven = np.empty((len(inputs), units), np.float32), inputs @ gates[:width] + gates[-1]
        state = cell = np.zeros((len(lengths), units), np.float32)
        for t in range(lengths[0]):
            alive = int((lengths > t).sum())
            at = firsts[:alive] + (lengths[:alive] - 1 - t if direction else t)
            i, f, g, o = (
                (driven[at] + state[:alive] @ gates[width:-1]).reshape(alive, 4, units).swapaxes(0, 1)
            )
            cell = _sigmoid(f) * cell[:alive] + _sigmoid(i) * np.tanh(g)
            states[at] = state = _sigmoid(o) * np.tanh(cell)
        return states

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        (tables, _, output), reach, scores = self._single, chain.reach, np.zeros(own.shape, np.float32)
        rows = [
            np.pad(1 + find(keys, keys_of(template, sequences.columns, reach)), reach)
            for template, keys in zip(chain.templates, self.keys, strict=True)
        ]
        for pieces in _pieces(sequences.spans):
            seen_from = np.maximum(pieces[:, 0] - _OVERLAP, pieces[:, 2] - _BLANKS)
            lengths = np.minimum(pieces[:, 1] + _OVERLAP, pieces[:, 3] + _BLANKS) - seen_from
            at, firsts = spread(seen_from, seen_from + lengths), lengths.cumsum() - lengths
            start, end, first, last = pieces.repeat(lengths, axis=0).T
            inside, wanted = (first <= at) & (at < last), (start <= at) & (at < end)
            inputs = np.hstack([t[r.take(at) * inside] for t, r in zip(tables, rows, strict=True)])
            states = np.hstack([self._read(inputs, firsts, lengths, direction) for direction in (0, 1)])
            scores[at[wanted]] = states[wanted] @ output[:-1] + output[-1]
        return own + np.rint(scores.clip(-_LARGEST_SCORE, _LARGEST_SCORE) * chain.scale).astype(np.int32)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        arrays = {f"lstm.{at}.keys": keys for at, keys in enumerate(self.keys)}
        arrays |= {f"lstm.{at}.embeddings": table for at, table in enumerate(self.embeddings)}
        return {}, arrays | {"lstm.gates": self.gates, "lstm.output": self.output}


def restored(archive: Archive, model: Model) -> Scorer:
    arrays, templates = archive.arrays, range(len(model.weights().templates))
    keys, tables = ([arrays[f"lstm.{at}.{part}"] for at in templates] for part in ("keys", "embeddings"))
    gates, output = arrays["lstm.gates"], arrays["lstm.output"]
    for own, table in zip(keys, tables, strict=True):
        require_sorted(own, np.int64, "feature keys")
        require_array(table, np.float16, (1 + len(own), table.shape[-1]), "embeddings")
    units, inputs = gates.shape[-1] // 4, sum(table.shape[1] for table in tables)
    require_array(gates, np.float16, (2, inputs + units + 1, 4 * units), "the LSTM")
    require_array(output, np.float16, (2 * units + 1, len(model.labels)), "the LSTM's output")
    require(all(np.isfinite(each).all() for each in (*tables, gates, output)), "weights")
    return RecurrentScorer(keys, tables, gates, output)
