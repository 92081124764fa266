"""AdamW for any PyTorch network, with a warm-up, a linear decay, and checkpoints from which a run resumes."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch

from segmenter.base.progress import OnProgress, Progress
from segmenter.engines.safetensors_file import read_safetensors, write_safetensors

_WARM_UP = 0.04  # of all steps
CHECKPOINT_SECONDS = 180.0
_REPORTS = 20  # lines in a run


@dataclass(frozen=True)
class Checkpoint:
    path: Path
    fingerprint: str  # of the data and options; a checkpoint of another run is ignored


class _State:
    def __init__(self, groups: list[dict[str, Any]], weight_decay: float) -> None:
        self.parameters = [parameter for group in groups for parameter in group["params"]]
        self.optimiser = torch.optim.AdamW(groups, weight_decay=weight_decay, fused=True)
        self.rates, self.step = [group["lr"] for group in groups], 0

    def save(self, checkpoint: Checkpoint) -> None:
        tensors = {f"{at}.value": parameter for at, parameter in enumerate(self.parameters)}
        for at, moments in self.optimiser.state_dict()["state"].items():
            tensors |= {f"{at}.{name}": tensor for name, tensor in moments.items()}
        arrays = {name: tensor.detach().cpu().numpy() for name, tensor in tensors.items()}
        write_safetensors(checkpoint.path, {"step": self.step, "run": checkpoint.fingerprint}, {}, arrays)

    def restore(self, checkpoint: Checkpoint) -> None:
        with suppress(OSError, ValueError):
            stored = read_safetensors(checkpoint.path)
            if stored.metadata.get("run") != checkpoint.fingerprint:
                return
            moments: dict[int, dict[str, torch.Tensor]] = {}
            for key, array in stored.tensors.items():
                at, name = key.split(".")
                moments.setdefault(int(at), {})[name] = torch.tensor(array)
            for number, parameter in enumerate(self.parameters):
                parameter.data.copy_(moments[number].pop("value"))
            self.optimiser.load_state_dict(self.optimiser.state_dict() | {"state": moments})
            self.step = stored.metadata["step"]

    def take_step(self, loss: torch.Tensor, steps: int) -> None:
        self.optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self.parameters, 1.0)
        share = min((self.step + 1) / (_WARM_UP * steps), (steps - self.step) / ((1 - _WARM_UP) * steps), 1)
        for group, rate in zip(self.optimiser.param_groups, self.rates, strict=True):
            group["lr"] = rate * share
        self.optimiser.step()
        self.step += 1


def minimise(
    groups: list[dict[str, Any]],
    batches: Sequence[Any],
    loss_of: Callable[[Any], torch.Tensor],
    checkpoint: Checkpoint,
    on_progress: OnProgress,
    weight_decay: float = 0.01,
) -> None:
    """One step for each batch. `groups` are parameters with their rates, as PyTorch takes them."""
    state, steps, losses, saved_at = _State(groups, weight_decay), len(batches), [], time.monotonic()
    state.restore(checkpoint)
    if state.step:
        on_progress(
            Progress(
                "Training", state.step, steps, note=f"Resuming at step {state.step} from {checkpoint.path}."
            )
        )
    try:
        while state.step < steps:
            loss = loss_of(batches[state.step])
            state.take_step(loss, steps)
            losses.append(loss.item())
            note = ""
            if state.step * _REPORTS // steps > (state.step - 1) * _REPORTS // steps:
                note = f"step {state.step:>{len(str(steps))}}/{steps}  loss {sum(losses) / len(losses):.4f}"
                losses = []
            if time.monotonic() > saved_at + CHECKPOINT_SECONDS:
                state.save(checkpoint)
                saved_at = time.monotonic()
            on_progress(Progress("Training", state.step, steps, note=note))
    except KeyboardInterrupt:
        state.save(checkpoint)
        raise KeyboardInterrupt(
            f"Interrupted at step {state.step} of {steps}. The same command resumes from {checkpoint.path}."
        ) from None
