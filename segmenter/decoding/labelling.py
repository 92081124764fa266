"""Labelling words with a tagger or a chunker."""

from typing import TYPE_CHECKING

from segmenter.arrays import I16, I64
from segmenter.chain.viterbi import IMPOSSIBLE, decode_all, viterbi
from segmenter.features.tokens import TokenColumns, Tokens
from segmenter.jit import compiled
from segmenter.model.model import Model

if TYPE_CHECKING:
    from segmenter.decoding.fast.token_scoring import TokenScorer

# Work is counted in words, as `decoder` counts it in characters.
PLAIN_BUDGET = 4000
_CALL_COST = 6


class Labeller:
    def __init__(self, model: Model, engine: str = "crf", budget: float = PLAIN_BUDGET) -> None:
        self.model, self.weights, self.budget = model, model.weights(engine), budget
        self._columns = TokenColumns(model.folding)
        self._scorer: TokenScorer | None = None

    @property
    def needs_tags(self) -> bool:
        return "tag" in self.weights.columns

    def label(self, tokens: Tokens, tags: I64 | None = None, fixed: I64 | None = None) -> I16:
        """The label of each word. Where `fixed` is not -1 it is that, and its neighbours take note."""
        columns = self._columns(tokens, tags)
        self.budget -= len(tokens.starts) + _CALL_COST
        if self._scorer is None and self.budget < 0:
            from segmenter.decoding.fast.token_scoring import TokenScorer

            self._scorer = TokenScorer(self.weights)
        scores = (self._scorer or self.weights).scores(columns)
        if fixed is not None:
            (at,) = (fixed >= 0).nonzero()
            scores[at] = IMPOSSIBLE
            scores[at, fixed[at]] = 0
        run = compiled(decode_all) if self._scorer else decode_all
        return viterbi(scores, tokens.spans, self.weights.transitions, self.model.edge, run)
