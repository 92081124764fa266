"""What a training run tells whoever is watching."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Epoch:
    number: int
    total: int
    loss: float  # a position
    dev_score: float | None
    is_best: bool


class Watcher:
    """Does nothing. A terminal overrides these."""

    def stage(self, description: str) -> None:
        """Work other than an epoch begins."""

    def advance(self, epoch: int, epochs: int, fraction: float) -> None:
        """Part of an epoch is done."""

    def finish(self, epoch: Epoch) -> None:
        """An epoch is done."""
