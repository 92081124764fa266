"""Around any training: reading its sources before, and saving its model after."""

from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from segmenter import __version__
from segmenter.base.progress import OnProgress, Progress
from segmenter.base.storage import StrPath
from segmenter.base.writing import check_output
from segmenter.model.file import save_model
from segmenter.training.fitting import Interrupted
from segmenter.training.options import Options
from segmenter.training.prepared import Data
from segmenter.training.sources import Sources


def _rescue_path(output: StrPath, sources: Sources) -> Path:
    """Beside the output. A run that resumes from an earlier rescue must not replace it."""
    taken, rescue = {path.resolve() for path in sources.paths()}, Path(output)
    while (rescue := rescue.with_stem(f"{rescue.stem}.interrupted")).resolve() in taken:
        pass
    return rescue


def train_to_file(
    sources: Sources,
    options: Options,
    other_settings: dict[str, Any],
    output: StrPath,
    learn: Callable[[Data], Any],
    on_progress: OnProgress,
    save: Callable[[Any, StrPath], None] = save_model,
) -> Path:
    """Read the sources, `learn` a model, and save it with its provenance. Ctrl-C saves the best so far."""
    check_output(output, sources.paths())
    on_progress(Progress("Reading"))
    data = sources.read(options)
    inherited = data.base.provenance if data.base else {}
    settings = asdict(options) | other_settings
    settings |= settings.pop("own") or {}
    del settings["descend"]
    settings["join_names"] = sources.join_names or inherited.get("options", {}).get("join_names", False)
    if data.base:
        settings["init"] = Path(sources.models["init"]).name
    if "encoder" in settings:
        settings["encoder"] = Path(settings["encoder"]).name
    provenance = {
        "segmenter": __version__,
        "options": settings,
        "template_names": inherited.get("template_names", {}) | data.templates.names(),
        "data": inherited.get("data", []) + sources.described(),
    }
    try:
        model = learn(data)
    except Interrupted as interruption:
        best, rescue = interruption.model, _rescue_path(output, sources)
        save(replace(best, provenance=provenance | best.provenance), rescue)
        epoch = best.provenance["epoch"]
        raise KeyboardInterrupt(
            f"Interrupted. The best epoch so far ({epoch}) is saved in {rescue}."
        ) from None
    save(replace(model, provenance=provenance | model.provenance), output)
    return Path(output)
