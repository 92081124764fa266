"""A pretrained encoder that says, of each gap, how likely it is cut. Importing this imports PyTorch."""

from typing import Any

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.base.storage import StrPath
from segmenter.engines.bert.encoder import GapEncoder
from segmenter.engines.safetensors_file import write_safetensors
from segmenter.model.archive import Archive
from segmenter.model.checks import require
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.weights import Weights
from segmenter.text.gaps import TAGS


class EncoderScorer(Scorer):
    engine = "bert"
    defers_to_hmm = False  # it knows more characters than the HMM does

    def __init__(self, network: GapEncoder) -> None:
        self.network = network.eval()

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        """A cut's logit is the score of B and of S."""
        assert sequences.codes is not None
        logits = self.network.cut_logits(sequences.codes, sequences.columns["char"])
        return np.rint(logits * chain.scale).astype(np.int32)[:, None] * np.array([t in "BS" for t in TAGS])

    def write(self, path: StrPath, metadata: dict[str, Any], arrays: dict[str, Array]) -> None:
        write_safetensors(path, metadata | {"encoder": self.network.config()}, arrays, self.network.tensors())


def restored(archive: Archive, model: Model) -> Scorer:
    require(archive.tensors, "encoder")
    return EncoderScorer(GapEncoder.stored(archive.metadata["encoder"], archive.tensors))
