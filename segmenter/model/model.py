"""A trained model: immutable, and so shared freely among threads and instances."""

from collections.abc import Collection
from dataclasses import field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from segmenter.base.arrays import I32, U8, Array
from segmenter.base.records import record
from segmenter.model.features.columns import COLUMNS
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.scorer import Scorer, Sequences
from segmenter.model.weights import Weights
from segmenter.text.folding import Folding

ENGINES = ("crf", "hmm", "memm", "ldcrf", "lstm", "bert")  # the core has the first two
_ENOUGH_EXAMPLES = 10  # fewer may be slips of whoever labelled it


@record
class Model:
    COLUMN_NAMES: ClassVar[Collection[str]] = COLUMNS  # that its templates may read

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
    scorer: Scorer | None = None  # of another engine; `crf` then has its transitions
    own_words: bytes = b""  # of the text that it was adapted to, as a packed Dictionary

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        return frozenset(self.packed_words.tobytes().decode("utf-8", "replace").split())

    @cached_property
    def joins_dotted_names(self) -> bool:
        """Whether its training text keeps a name such as 卡尔·马克思 as one word."""
        return self.packed_words.tobytes().count("·".encode()) >= _ENOUGH_EXAMPLES

    @property
    def engine(self) -> str:
        return self.scorer.engine if self.scorer else "crf" if self.crf else "hmm"

    def weights(self, engine: str = "crf") -> Weights:
        """Any engine but `hmm` stands for the model's own. One that was trained as an HMM has no other."""
        return self.crf if engine != "hmm" and self.crf else self.hmm

    def scorer_for(self, engine: str) -> Scorer | None:
        """None if the weights alone give the scores."""
        return None if engine == "hmm" else self.scorer

    def weights_by_label(self, engine: str = "crf") -> Weights:
        scorer = self.scorer_for(engine)
        return scorer.by_label(self.weights()) if scorer else self.weights(engine)

    def scores(self, sequences: Sequences, engine: str = "crf") -> I32:
        weights, scorer = self.weights(engine), self.scorer_for(engine)
        linear = weights.scores(sequences.columns)
        return scorer.scores(weights, linear, sequences) if scorer else linear

    def own_arrays(self) -> dict[str, Array]:
        """What a subclass adds to the model file."""
        return {}


def pack_words(words: set[str] | frozenset[str]) -> U8:
    return np.frombuffer("\n".join(sorted(words)).encode("utf-8", "replace"), np.uint8)
