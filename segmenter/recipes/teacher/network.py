"""A pretrained encoder with three heads. Tags and names are predicted for each character."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import nn

from segmenter.engines.bert.encoder import GapEncoder
from segmenter.recipes.distilling.kept_labels import NAME_LABELS, TAGS


class Logits(NamedTuple):
    gaps: torch.Tensor  # (texts, longest)
    tags: torch.Tensor  # (texts, longest, tags)
    names: torch.Tensor  # (texts, longest, labels)


class Teacher(GapEncoder):
    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)  # type: ignore[arg-type]
        width = self.encoder.config.hidden_size
        self.tags, self.names = nn.Linear(width, len(TAGS)), nn.Linear(width, len(NAME_LABELS))

    def logits(self, texts: Sequence[str]) -> Logits:
        states = self.states(texts)
        heads = self.gap_logits(states), self.tags(states[:, 1:-1]), self.names(states[:, 1:-1])
        return Logits(*(each.float() for each in heads))

    def use_8_bits(self) -> None:
        """For labelling on a processor, which is then several times as fast. The heads keep their 32."""
        with warnings.catch_warnings(action="ignore"):  # PyTorch is moving this to another package
            scheme = {nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}
            torch.ao.quantization.quantize_dynamic(self.cpu().encoder, scheme, inplace=True)
