"""Everything that decides a cut."""

from dataclasses import dataclass
from functools import cached_property

from segmenter.cutting.user_words import UserWords
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer
from segmenter.model.weights import Weights


@dataclass(frozen=True)
class Settings:
    model: Model
    engine: str = "crf"
    fallback: bool = True
    rules: bool = True
    user: UserWords | None = None

    @cached_property
    def weights(self) -> Weights:
        return self.model.weights(self.engine)

    @property
    def uses_crf(self) -> bool:
        return self.weights is self.model.crf

    @property
    def scorer(self) -> Scorer | None:
        return self.model.scorer if self.uses_crf else None

    @property
    def engine_in_use(self) -> str:
        return self.model.engine if self.uses_crf else "hmm"

    @property
    def joins_doubled_words(self) -> bool:
        """That rule reads the lexicon, which the HMM does without."""
        return self.rules and self.uses_crf

    @property
    def falls_back(self) -> bool:
        """A pretrained encoder knows more characters than the HMM does."""
        return self.fallback and self.engine_in_use not in ("hmm", "bert")
