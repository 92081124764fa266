"""A trained model: immutable, and so shared freely among threads and instances."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from segmenter.base.arrays import I32, U8
from segmenter.base.errors import require_choice
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.weights import Weights
from segmenter.tagging.word_types import WordTypes
from segmenter.text.folding import Folding

SCORERS = ("memm", "ldcrf", "lstm", "bert")
ENGINES = ("crf", "hmm", *SCORERS)


@dataclass(frozen=True, eq=False)
class Model:
    task: str  # segment, pos or chunk
    labels: tuple[str, ...]
    edge: int  # the label that stands before and after every sequence
    crf: Weights | None
    hmm: Weights
    folding: Folding
    lexicon: Lexicon
    seen: I32  # the folded characters of the training text, sorted
    packed_words: U8  # the training words as UTF-8, one a line
    temperature: float = 1.0  # divides the CRF's scores, to calibrate probabilities
    provenance: dict[str, Any] = field(default_factory=dict)  # data and options; informative only
    checksum: str = ""  # of the file, once there is one
    path: str = ""
    word_types: WordTypes = field(default_factory=WordTypes)
    scorer: Scorer | None = None  # of another engine; `crf` then has its transitions

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        return frozenset(self.packed_words.tobytes().decode("utf-8", "replace").split())

    @property
    def engine(self) -> str:
        return self.scorer.engine if self.scorer else "crf" if self.crf else "hmm"

    def weights(self, engine: str = "crf") -> Weights:
        """Any engine but `hmm` stands for the model's own. One that was trained as an HMM has no other."""
        require_choice("engine", engine, ENGINES)
        return self.crf if engine != "hmm" and self.crf else self.hmm

    def weights_by_label(self, engine: str = "crf") -> Weights:
        weights = self.weights(engine)
        return self.scorer.by_label(weights) if self.scorer and weights is self.crf else weights

    def scores(self, sequences: Sequences, engine: str = "crf") -> I32:
        weights = self.weights(engine)
        own = weights.scores(sequences.columns)
        return self.scorer.scores(weights, own, sequences) if self.scorer and weights is self.crf else own


def pack_words(words: set[str] | frozenset[str]) -> U8:
    return np.frombuffer("\n".join(sorted(words)).encode("utf-8", "replace"), np.uint8)
