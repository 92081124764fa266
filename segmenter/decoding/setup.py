"""Everything that decides a cut."""

from dataclasses import dataclass

from segmenter.decoding.user_words import UserWords
from segmenter.model.model import Model
from segmenter.model.weights import Weights


@dataclass(frozen=True)
class Setup:
    model: Model
    engine: str = "crf"
    fallback: bool = True
    rules: bool = True
    user: UserWords | None = None

    @property
    def weights(self) -> Weights:
        return self.model.weights(self.engine)

    @property
    def uses_crf(self) -> bool:
        return self.weights is self.model.crf

    @property
    def falls_back(self) -> bool:
        return self.fallback and self.uses_crf
