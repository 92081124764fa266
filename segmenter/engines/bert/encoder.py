"""A pretrained encoder with a classifier on each gap.

logit(cut before i) = w · gelu(U h[i-1] + V h[i]), where h are the encoder's last states.
"""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import torch
import transformers
from torch import nn

from segmenter.base.arrays import F32, I32, Array
from segmenter.base.errors import ModelError
from segmenter.engines.devices import best_device
from segmenter.text.folding import BLANK
from segmenter.text.pieces import LONGEST, STOPS, batches, pieces
from segmenter.text.properties import LINE_FEED, PUNCTUATION, properties_of, to_codes, to_text

_PLANE = 0x10000
_START, _END, _PAD = _PLANE + 1, _PLANE + 2, _PLANE + 3  # in the table of token ids, after "unknown"
_HIDDEN = 128
_LEAD_IN = 8  # characters before a piece that does not follow a stop
_SURE = 12.0
_TOKENS_AT_ONCE = {"cpu": 768}


def _token_ids(tokenizer: Any) -> I32:
    """One token for each character, so that offsets hold. A mark that it lacks borrows a like one's."""
    vocabulary, ids = tokenizer.get_vocab(), np.full(_PAD + 1, tokenizer.unk_token_id, np.int32)
    ids[:_PLANE][properties_of(np.arange(_PLANE)) & PUNCTUATION != 0] = vocabulary.get("-", ids[0])
    for quote, corner in zip("“”‘’", "「」『』", strict=True):
        ids[ord(quote)] = vocabulary.get(corner, ids[ord(quote)])
    for token, number in vocabulary.items():
        if len(token) == 1 and ord(token) < _PLANE:
            ids[ord(token)] = number
    ids[_START:] = tokenizer.cls_token_id, tokenizer.sep_token_id, tokenizer.pad_token_id
    return ids


class GapEncoder(nn.Module):  # type: ignore[misc]
    def __init__(self, encoder: Any, token_ids: Array) -> None:
        super().__init__()
        width = encoder.config.hidden_size
        self.encoder, self.token_ids = encoder, token_ids
        self.encoder.pooler = None
        self.before = nn.Linear(width, _HIDDEN)
        self.after = nn.Linear(width, _HIDDEN)
        self.output = nn.Linear(_HIDDEN, 1)

    @classmethod
    def pretrained(cls, name: str, layers: int) -> Self:
        """From the model hub or a folder, with at most `layers` layers."""
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        try:
            config = transformers.AutoConfig.from_pretrained(name)
            config.num_hidden_layers = min(layers, config.num_hidden_layers)
            # An epoch or two cannot overfit.
            config.hidden_dropout_prob = config.attention_probs_dropout_prob = 0.0
            ids = _token_ids(transformers.AutoTokenizer.from_pretrained(name))
            return cls(transformers.AutoModel.from_pretrained(name, config=config).float(), ids)
        except (OSError, ValueError, AttributeError, TypeError) as error:
            cause = str(error).strip().partition("\n")[0].partition(". ")[0]
            raise ModelError(
                f"{name}: no encoder could be loaded ({cause}). Give a BERT's name on the hub, or its folder."
            ) from None

    @classmethod
    def stored(cls, config: dict[str, Any], tensors: dict[str, Array]) -> Self:
        """The inverse of `config` and `tensors`. Raises ValueError."""
        ids, settings = tensors["token_ids"], transformers.AutoConfig.for_model(**config)
        if ids.shape != (_PAD + 1,) or not 0 <= ids.min() <= ids.max() < settings.vocab_size:
            raise ValueError("bad token ids")
        network = cls(transformers.AutoModel.from_config(settings), ids)
        try:
            network.load_state_dict(
                {name: torch.tensor(t) for name, t in tensors.items() if name != "token_ids"}
            )
        except RuntimeError:
            raise ValueError("its tensors do not fit its encoder") from None
        return network.to(best_device()).eval()

    def config(self) -> dict[str, Any]:
        return {key: value for key, value in self.encoder.config.to_diff_dict().items() if key[0] != "_"}

    def tensors(self) -> dict[str, Array]:
        return {"token_ids": self.token_ids} | {
            name: t.detach().cpu().numpy() for name, t in self.state_dict().items()
        }

    def states(self, texts: Sequence[str]) -> torch.Tensor:
        """(texts, longest + 2, width), of some folded pieces and the tokens that frame them."""
        codes = np.full((len(texts), max(map(len, texts)) + 2), _PAD)
        for row, text in zip(codes, texts, strict=True):
            row[: len(text) + 2] = _START, *np.minimum(to_codes(text), _PLANE), _END
        ids, mask = (
            torch.tensor(a, dtype=torch.long, device=self.encoder.device)
            for a in (self.token_ids[codes], codes != _PAD)
        )
        return self.encoder(input_ids=ids, attention_mask=mask).last_hidden_state

    def gap_logits(self, states: torch.Tensor) -> torch.Tensor:
        """(texts, longest): the logit of a cut before each character."""
        hidden = nn.functional.gelu(self.before(states[:, :-2]) + self.after(states[:, 1:-1]))
        return self.output(hidden)[..., 0]

    def forward(self, texts: Sequence[str]) -> torch.Tensor:
        return self.gap_logits(self.states(texts))

    def cut_logits(self, codes: Array, folded: Array) -> F32:
        """For each position of some lines. The encoder sees each line without its blanks."""
        shown = (folded != BLANK).nonzero()[0]
        text, logits, spans = to_text(folded[shown]), np.full(len(shown), _SURE, np.float32), []
        ends = shown.searchsorted((codes == LINE_FEED).nonzero()[0]).tolist()
        for first, last in zip([0, *ends], ends, strict=False):
            for start, end in pieces(text[first:last]):
                follows_stop = not start or text[first + start - 1] in "".join(STOPS)
                spans.append(
                    (first + start - _LEAD_IN * (not follows_stop), first + start + follows_stop, first + end)
                )
        room = _TOKENS_AT_ONCE.get(self.output.weight.device.type, 128 * LONGEST)
        with torch.inference_mode():
            for batch in batches([end - seen for seen, _, end in spans], room):
                rows = self([text[spans[at][0] : spans[at][2]] for at in batch]).cpu().numpy()
                for row, (seen, start, end) in zip(rows, (spans[at] for at in batch), strict=True):
                    logits[start:end] = row[start - seen : end - seen]
        everywhere = np.zeros(len(codes), np.float32)
        everywhere[shown] = logits
        return everywhere
