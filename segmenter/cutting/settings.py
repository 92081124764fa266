"""Everything that decides a cut."""

from functools import cached_property
from typing import TYPE_CHECKING

from segmenter.base.records import record
from segmenter.cutting.user_words import UserWords
from segmenter.model.model import Model
from segmenter.model.scorer import Scorer
from segmenter.model.weights import Weights

if TYPE_CHECKING:
    from segmenter.cutting.usual_cuts import UsualCuts

GRANULARITIES = ("short", "long")


@record
class Settings:
    model: Model
    engine: str = "crf"
    fallback: bool = True
    rules: bool = True
    user: UserWords | None = None
    granularity: str = "short"
    patterns: tuple[str, ...] = ()
    ignore_spaces: bool = False
    usual: "UsualCuts | None" = None

    @cached_property
    def weights(self) -> Weights:
        return self.model.weights(self.engine)

    @property
    def joins_long_words(self) -> bool:
        return self.granularity == "long"

    @cached_property
    def needs_stages(self) -> bool:
        """Whether even a bare cut takes more than the kernel does."""
        has_firm_hints = self.joins_long_words and self.user is not None and self.user.has_firm_hints
        return bool(self.patterns or self.usual) or self.ignore_spaces or has_firm_hints

    @property
    def uses_crf(self) -> bool:
        return self.weights is self.model.crf

    @property
    def scorer(self) -> Scorer | None:
        return self.model.scorer_for(self.engine)

    @property
    def engine_in_use(self) -> str:
        return self.model.engine if self.uses_crf else "hmm"

    @property
    def joins_doubled_words(self) -> bool:
        """Whether the rule for AABB words applies. It reads the lexicon, which the HMM does not use."""
        return self.rules and self.uses_crf

    @property
    def falls_back(self) -> bool:
        return self.fallback and self.uses_crf and (not self.scorer or self.scorer.defers_to_hmm)

    @property
    def nat(self) -> float:
        """The score that makes a path e times as likely."""
        return self.weights.scale * (self.model.temperature if self.uses_crf else 1.0)
