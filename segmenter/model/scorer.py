"""What an engine other than the CRF adds to a model: its own way from features to scores."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, Array
from segmenter.base.storage import StrPath
from segmenter.model.archive import write_archive
from segmenter.model.features.templates import Columns
from segmenter.model.weights import Weights
from segmenter.text.folding import BLANK


class Sequences(NamedTuple):
    """Some lines, with blanks around each."""

    columns: Columns
    spans: I64  # (sequences, 2)
    codes: Array | None = None  # of a text that is to be cut, unfolded

    @classmethod
    def of_text(cls, columns: Columns, codes: Array) -> "Sequences":
        """Whitespace is always the edge label, so it ends a sequence."""
        changes = np.diff(columns["char"] != BLANK, prepend=False, append=False)
        return cls(columns, changes.nonzero()[0].reshape(-1, 2), codes)


class Scorer(ABC):
    """Its scores go to the same Viterbi as a CRF's, so rules, user words and confidence work alike."""

    engine: ClassVar[str]
    defers_to_hmm: ClassVar[bool] = True  # among characters that it never saw
    pairs: Weights | None = None  # of the features of transitions
    lattice: ClassVar[Any] = None  # a subclass of WordLattice that counts those

    @abstractmethod
    def scores(self, chain: Weights, own: I32, sequences: Sequences) -> I32:
        """(positions, labels), in the units of `chain`, whose features gave the scores `own`."""

    def pair_scores(self, columns: Columns) -> I32 | None:
        """(positions, 2, 4), if transitions have features: by whether the last tag is B or S, and by tag."""
        if not self.pairs:
            return None
        return (self.pairs.scores(columns) * (columns["char"] != BLANK)[:, None]).reshape(-1, 2, 4)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """Settings and arrays for the model file."""
        return {}, {}

    def by_label(self, chain: Weights) -> Weights:
        """The weights to show to a user."""
        return chain

    def write(self, path: StrPath, metadata: dict[str, Any], arrays: dict[str, Array]) -> None:
        """Write the whole model's file."""
        write_archive(path, metadata, arrays)
