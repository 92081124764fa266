"""A pretrained encoder that says, of each gap, how likely it is cut. Importing this imports PyTorch."""

import numpy as np

from segmenter.base.arrays import I32
from segmenter.engines.bert.encoder import GapEncoder
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.weights import Weights
from segmenter.text.gaps import TAGS


class EncoderScorer(Scorer):
    engine = "bert"

    def __init__(self, network: GapEncoder) -> None:
        self.network = network.eval()

    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        """A cut's logit is the score of B and of S."""
        assert sequences.codes is not None
        logits = self.network.cut_logits(sequences.codes, sequences.columns["char"])
        return np.rint(logits * chain.scale).astype(np.int32)[:, None] * np.array([t in "BS" for t in TAGS])
